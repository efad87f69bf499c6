//! The last stage: from the lowered program to [`Code`].

mod fuse;
mod preload;
mod registers;
mod select;
mod switch;

use self::preload::{Preloads, Version};
use crate::compiler::lower::Lowered;
use crate::compiler::lower::ir::{self, Atom, Function, Label, Repr, Statement, Var};
use crate::compiler::lower::liveness::{Lifetime, lifetimes};
use crate::compiler::order::Arrange;
use crate::runtime::code::{Address, Code, FunctionId, Instruction, Layout, Register, Root, Site};
use crate::runtime::probe::Probe;
use crate::runtime::values::Value;

/// Takes the constants and the tables out of `lowered`, and leaves its functions.
pub(crate) fn compile(lowered: &mut Lowered) -> Code {
    // Enough for a typical rule, which then loads with no regrowing.
    let mut code = Code {
        instructions: Vec::with_capacity(48),
        sites: Vec::with_capacity(48),
        literals: Vec::with_capacity(32),
        constants: std::mem::take(&mut lowered.constants),
        variants: std::mem::take(&mut lowered.variants),
        globals: std::mem::take(&mut lowered.globals),
        entries: lowered.entries.clone(),
        main: lowered.main,
        first_function: lowered.first_function,
        ..Code::default()
    };
    lowered.functions.iter().for_each(|function| compile_function(function, &lowered.is_record, &mut code));
    code.instructions.push(Instruction::CrossBack);
    code.verify();
    code
}

fn compile_function(function: &Function, is_record: &[bool], code: &mut Code) {
    let lifetimes = lifetimes(function);
    let mut preloads = Preloads::choose(function, &lifetimes, is_record);
    let mut own = lifetimes.clone();
    preloads.names.iter().for_each(|(var, ..)| own[var.0] = None);
    let (mut registers, count) = registers::allocate(&own);
    let count = preloads.place(count, &mut registers);
    let pointers = pointers(function, &own, &registers, &preloads);

    let (start, mut roots, mut most_arguments) = (code.instructions.len() as Address, Vec::new(), 0);
    let mut write = |version, code: &mut Code| {
        let start = code.instructions.len() as Address;
        let mut compiler = Compiler {
            code,
            variables: &function.variables,
            lifetimes: &lifetimes,
            registers: &registers,
            preloads: &preloads,
            version,
            crossings: Vec::new(),
            most_arguments: 0,
            open: Vec::new(),
            addresses: vec![start],
            last_target: start,
            site: Site::NONE,
        };
        compiler.sequence(&function.body, 0, function.arity);
        compiler.addresses.push(compiler.here());
        compiler.seal();
        compiler.shorten_jumps(start);
        compiler.make_switches(start);
        let Compiler { addresses, crossings, .. } = &compiler;
        let root = |&(register, Lifetime { from, to }): &_| Root {
            register,
            start: addresses[from + 1],
            end: addresses[to + 1],
        };
        roots.extend(pointers.iter().map(root).filter(|root| root.start < root.end));
        most_arguments = compiler.most_arguments;
        crossings.clone()
    };
    let ways_out = write(Version::Hopeful, code);
    let ways_in = if ways_out.is_empty() { Vec::new() } else { write(Version::Careful, code) };
    for (from, to) in ways_out.into_iter().zip(ways_in) {
        if let Instruction::Preload { target, .. } | Instruction::PreloadNext { target, .. } =
            &mut code.instructions[from as usize]
        {
            *target = to;
        }
    }
    roots.arrange_by_key(|root| (root.register, root.start));
    let (extent, steps) = (count + most_arguments, ir::steps(&function.body));
    code.widest = code.widest.max(extent);
    code.functions.push(Layout { start, registers: count, extent, steps, roots });
}

/// When each register holds something that the collector must keep.
fn pointers(
    function: &Function,
    lifetimes: &[Option<Lifetime>],
    registers: &[Register],
    preloads: &Preloads,
) -> Vec<(Register, Lifetime)> {
    let variables = lifetimes.iter().zip(registers).zip(&function.variables);
    let variables = variables
        .filter(|(_, repr)| **repr == Repr::Value)
        .filter_map(|((lifetime, &register), _)| Some((register, (*lifetime)?)));
    let fields = preloads
        .by_record
        .values()
        .flat_map(|it| it.pointers.indexes().map(|index| (it.register(index), it.lifetime)));
    variables.chain(fields).filter(|(_, lifetime)| lifetime.from < lifetime.to).collect()
}

struct Compiler<'c> {
    code: &'c mut Code,
    variables: &'c [Repr],
    lifetimes: &'c [Option<Lifetime>],
    registers: &'c [Register],
    preloads: &'c Preloads,
    version: Version,
    /// The places where the hopeful version may give way to the careful one. Each has them in the same order.
    crossings: Vec<Address>,
    most_arguments: u32,
    open: Vec<Open>,
    /// Where each statement starts, by its position in a lifetime.
    addresses: Vec<Address>,
    /// The latest address that is reached by a jump.
    last_target: Address,
    site: Site,
}

/// A block or loop whose end has not been reached.
struct Open {
    label: Label,
    /// The instruction that starts another turn, if it is a loop.
    repeat: Option<(Instruction, Site)>,
    /// The instructions that jump to its end.
    exits: Vec<Address>,
}

impl Compiler<'_> {
    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
        self.code.sites.push(self.site);
    }

    /// Every path has returned, but only the flow shows that. So the last instruction, and any target, is made plain.
    fn seal(&mut self) {
        if self.last_target == self.here()
            || !self.code.instructions.last().is_some_and(Instruction::never_goes_on)
        {
            let from = self.operand(Atom::Constant(Value::UNSET));
            self.emit(Instruction::Return { from });
        }
    }

    /// How many open blocks lie inside the one with this label.
    fn distance(&self, label: Label) -> usize {
        self.open.iter().rev().take_while(|open| open.label != label).count()
    }

    fn emit_exit(&mut self, instruction: Instruction, label: Label) {
        let (at, here) = (self.open.len() - 1 - self.distance(label), self.here());
        self.open[at].exits.push(here);
        self.emit(instruction);
    }

    fn emit_repeat(&mut self, label: Label) {
        if let Some((repeat, site)) = self.open[self.open.len() - 1 - self.distance(label)].repeat {
            self.site = site;
            self.emit(repeat);
        }
    }

    /// `ending` is how many of the open blocks end where `body` does, so that leaving them needs no jump.
    /// The whole body of a function has some `parameters`.
    fn sequence(&mut self, body: &[Statement], ending: usize, parameters: usize) {
        let mut statements = body.iter().enumerate();
        while let Some((at, statement)) = statements.next() {
            self.addresses.push(self.here());
            match at.checked_sub(1) {
                Some(before) => body[before].sets().into_iter().for_each(|var| self.preload(var)),
                None => (0..parameters).for_each(|var| self.preload(Var(var))),
            }
            match (statement, &body[at + 1..]) {
                // A jump over a jump is one jump on the opposite answer.
                (&Statement::BreakIf(test, answer, over, site), &[Statement::Break(label)])
                    if self.distance(over) < ending && self.distance(label) >= ending =>
                {
                    self.branch(test, !answer, label, site);
                    return self.addresses.push(self.here());
                }
                (_, rest) => match self.fuse(&body[at..]) {
                    0 => self.statement(statement, if rest.is_empty() { ending } else { 0 }),
                    count => {
                        statements.by_ref().take(count - 1).for_each(|_| self.addresses.push(self.here()))
                    }
                },
            }
        }
    }

    fn statement(&mut self, statement: &Statement, ending: usize) {
        match *statement {
            Statement::Set(var, ref operation, site) => {
                self.site = site;
                self.operation(var, operation);
            }
            Statement::Block(label, ref body) => {
                self.open.push(Open { label, repeat: None, exits: Vec::new() });
                self.sequence(body, ending + 1, 0);
                self.close();
            }
            Statement::Loop(label, ref body, site) => {
                let (steps, target) = (ir::steps(body), self.here());
                self.last_target = target;
                let repeat = Instruction::Repeat { steps, target };
                self.open.push(Open { label, repeat: Some((repeat, site)), exits: Vec::new() });
                self.sequence(body, 0, 0);
                self.addresses.push(self.here());
                self.site = site;
                self.emit(self.repeat_next(label, body, steps, target).unwrap_or(repeat));
                self.close();
            }
            Statement::Break(label) if self.distance(label) < ending => {}
            Statement::Break(label) => self.emit_exit(Instruction::Jump { target: 0 }, label),
            Statement::BreakIf(test, answer, label, site) => self.branch(test, answer, label, site),
            Statement::Continue(label) => self.emit_repeat(label),
            Statement::Next { element, list, done, site } => {
                self.site = site;
                self.next(element, list, done);
            }
            Statement::Accumulate { total, element, added } => {
                let (total, element) = (self.registers[total.0], self.operand(element));
                self.emit_exit(Instruction::Accumulate { total, element, target: 0 }, added);
            }
            Statement::Probe(Probe(event, point), atom) => {
                let value = self.operand(atom);
                self.emit(Instruction::Probe { event, point, value });
            }
            Statement::Return(atom) => {
                let from = self.operand(atom);
                self.emit(Instruction::Return { from });
            }
            Statement::TailCall(callee, ref arguments, site) => {
                self.site = site;
                let call = self.call(None, callee, arguments);
                self.emit(call);
            }
        }
    }

    fn close(&mut self) {
        let end = self.here();
        for exit in self.open.pop().into_iter().flat_map(|open| open.exits) {
            self.last_target = end;
            self.code.instructions[exit as usize].target().into_iter().for_each(|target| *target = end);
        }
    }

    /// Reads a global, and first computes it if this run has not.
    fn global(&mut self, to: Register, global: usize) {
        let function: FunctionId = self.code.globals[global];
        let (global, arguments) = (global as u32, self.operands(&[]));
        self.emit(Instruction::Global { to, global, target: self.here() + 3 });
        self.emit(Instruction::Call { to, function, arguments });
        self.emit(Instruction::Remember { global, from: to });
    }
}
