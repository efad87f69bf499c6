//! The last stage: from the lowered program to [`Code`].

mod fuse;
mod registers;
mod select;

use crate::compiler::lower::Lowered;
use crate::compiler::lower::ir::{self, Function, Label, Repr, Statement};
use crate::compiler::lower::liveness::{Lifetime, lifetimes};
use crate::runtime::code::{Address, Code, FunctionId, Instruction, Layout, Register, Root, Site};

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
        ..Code::default()
    };
    lowered.functions.iter().for_each(|function| compile_function(function, &mut code));
    code
}

fn compile_function(function: &Function, code: &mut Code) {
    let lifetimes = lifetimes(function);
    let (registers, count) = registers::allocate(&lifetimes);
    let start = code.instructions.len() as Address;
    let mut compiler = Compiler {
        code,
        variables: &function.variables,
        lifetimes: &lifetimes,
        registers,
        most_arguments: 0,
        open: Vec::new(),
        addresses: vec![start],
        last_target: start,
        site: Site::NONE,
    };
    compiler.sequence(&function.body, 0);
    compiler.addresses.push(compiler.here());
    compiler.shorten_jumps(start);
    let Compiler { registers, most_arguments, addresses, .. } = compiler;
    let pointers = lifetimes.iter().enumerate().filter(|&(var, _)| function.variables[var] == Repr::Value);
    let roots = pointers.filter_map(|(var, lifetime)| {
        let lifetime = lifetime.filter(|lifetime| lifetime.from < lifetime.to)?;
        Some(Root {
            register: registers[var],
            start: addresses[lifetime.from + 1],
            end: addresses[lifetime.to + 1],
        })
    });
    let mut roots: Vec<Root> = roots.filter(|root| root.start < root.end).collect();
    roots.sort_unstable_by_key(|root| (root.register, root.start));
    let (extent, steps) = (count + most_arguments, ir::steps(&function.body));
    code.widest = code.widest.max(extent);
    code.functions.push(Layout { start, registers: count, extent, steps, roots });
}

struct Compiler<'c> {
    code: &'c mut Code,
    variables: &'c [Repr],
    lifetimes: &'c [Option<Lifetime>],
    registers: Vec<Register>,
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
    fn sequence(&mut self, body: &[Statement], ending: usize) {
        let mut statements = body.iter().enumerate();
        while let Some((at, statement)) = statements.next() {
            self.addresses.push(self.here());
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
                self.sequence(body, ending + 1);
                self.close();
            }
            Statement::Loop(label, ref body, site) => {
                let (steps, target) = (ir::steps(body), self.here());
                self.last_target = target;
                let repeat = Instruction::Repeat { steps, target };
                self.open.push(Open { label, repeat: Some((repeat, site)), exits: Vec::new() });
                self.sequence(body, 0);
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
                let (to, list) = (self.registers[element.0], self.registers[list.0]);
                self.emit_exit(Instruction::Next { to, list, target: 0 }, done);
            }
            Statement::Accumulate { total, element, added } => {
                let (total, element) = (self.registers[total.0], self.operand(element));
                self.emit_exit(Instruction::Accumulate { total, element, target: 0 }, added);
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
