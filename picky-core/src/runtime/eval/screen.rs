//! A first try at a call, for rules that only test what they are given.
//!
//! Readying a [`Machine`](super::Machine) takes longer than such a rule does. This runs the same code with no heap,
//! in registers on the thread's stack. At anything that needs more, and at any fault, it gives up. It has had no
//! effect by then, so the machine starts the call afresh.

use core::hint::black_box;

use crate::runtime::code::{Code, Instruction, Layout, Operand};
use crate::runtime::host::{Argument, Glimpse, Slot};
use crate::runtime::values::scalar::NumberOp;
use crate::runtime::values::{Limits, TextTest, Value};

/// Few, as the work is lost if the screening then gives up.
const MOST_STEPS: u64 = 64;
const REGISTERS: usize = Code::SCREEN_REGISTERS;

struct Screen<'h> {
    code: &'h Code,
    slots: [Slot<'h>; REGISTERS],
    /// What is left for loops.
    steps: u64,
}

impl Code {
    /// The result of the nth `pub` function, if a screening finds it. It is a scalar or one of the constants.
    #[inline(always)]
    pub(crate) fn screen<'h>(
        &'h self,
        entry: usize,
        limits: Limits,
        arguments: &[&'h dyn Argument],
    ) -> Option<Value> {
        let function = &self.functions[self.entries[entry].0 as usize];
        if !function.is_screened {
            return None;
        }
        let steps = limits.steps.checked_sub(function.steps.into())?.min(MOST_STEPS);
        let mut screen = Screen { code: self, steps, slots: [Slot::default(); REGISTERS] };
        for (at, (argument, slot)) in arguments.iter().zip(&mut screen.slots).enumerate() {
            argument.glimpse(at, slot).then_some(())?;
        }
        screen.run(function, arguments).filter(|result| !result.is_lent())
    }
}

impl<'h> Screen<'h> {
    #[inline(always)]
    fn slot(&mut self, register: u32) -> &mut Slot<'h> {
        &mut self.slots[register as usize % REGISTERS]
    }

    #[inline(always)]
    fn get(&self, operand: Operand) -> Value {
        match self.slots.get(operand.0 as usize) {
            Some(slot) => Value::from_words(slot.words.0, slot.words.1),
            None => self.code.literals[(operand.0 ^ Operand::LITERAL) as usize],
        }
    }

    #[inline(always)]
    fn number(&self, register: u32) -> i64 {
        self.slots[register as usize % REGISTERS].words.0 as i64
    }

    fn text(&self, operand: Operand) -> &'h str {
        match self.slots.get(operand.0 as usize) {
            Some(slot) => slot.text.unwrap_or_default(),
            None => self.constant(self.get(operand)).1,
        }
    }

    fn constant(&self, value: Value) -> Glimpse<'h> {
        Glimpse(value, self.code.constants.str(value).unwrap_or_default())
    }

    #[inline(always)]
    fn set(&mut self, register: u32, glimpse: Glimpse<'h>) {
        *self.slot(register) = glimpse.into();
    }

    #[inline(always)]
    fn put(&mut self, register: u32, scalar: Value) {
        self.slot(register).words = scalar.words();
    }

    #[inline(always)]
    fn arithmetic(&mut self, to: u32, op: NumberOp, left: i64, right: i64) -> Option<()> {
        op.apply(left, right).ok().map(|result| self.put(to, Value::number(result)))
    }

    fn run(&mut self, function: &Layout, arguments: &[&'h dyn Argument]) -> Option<Value> {
        use Instruction as I;
        let (code, instructions, mut next) =
            (self.code, &self.code.instructions[..], function.start as usize);
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    super::execute::jump(&mut next, $target);
                }
            };
        }
        loop {
            let instruction = instructions.get(next)?;
            next += 1;
            // Most of a rule is these four, and a few direct branches are quicker than one through a table.
            // `black_box` keeps them from being merged into the table.
            if let I::IfShortText { answer, short, left, literal, target } = *instruction {
                let constant = || code.constants.bytes(code.literals[literal as usize]);
                jump_if!(short.matches(self.slot(left).text?.as_bytes(), constant) == answer, target);
                continue;
            }
            black_box(());
            if let I::Field { to, object, index } = *instruction {
                match self.get(object) {
                    record if record.is_lent() => arguments[record.loan().0]
                        .glimpse_field(index as usize, self.slot(to))
                        .then_some(())?,
                    record => {
                        self.set(to, self.constant(code.constants.cells[record.address() + index as usize]))
                    }
                }
                continue;
            }
            black_box(());
            if let I::IfLessSmall { answer, left, right, target } = *instruction {
                jump_if!((self.number(left) < right.into()) == answer, target);
                continue;
            }
            black_box(());
            if let I::IfEqualSmall { answer, left, right, target } = *instruction {
                jump_if!((self.number(left) == right.into()) == answer, target);
                continue;
            }
            black_box(());
            match *instruction {
                I::Return { from } => return Some(self.get(from)),
                I::Move { to, from } => self.set(to, Glimpse(self.get(from), self.text(from))),
                I::Add { to, left, right } => {
                    self.arithmetic(to, NumberOp::Add, self.number(left), self.number(right))?
                }
                I::AddSmall { to, left, right } => {
                    self.arithmetic(to, NumberOp::Add, self.number(left), right.into())?
                }
                I::MaskSmall { to, left, right } => {
                    self.arithmetic(to, NumberOp::And, self.number(left), right.into())?
                }
                I::Subtract { to, left, right } => {
                    self.arithmetic(to, NumberOp::Subtract, self.number(left), self.number(right))?
                }
                I::Multiply { to, left, right } => {
                    self.arithmetic(to, NumberOp::Multiply, self.number(left), self.get(right).as_number())?
                }
                I::Number { op, to, left, right } => {
                    self.arithmetic(to, op, self.get(left).as_number(), self.get(right).as_number())?
                }
                I::Float { op, to, left, right } => self
                    .put(to, Value::float(op.apply(self.get(left).as_float(), self.get(right).as_float()))),
                I::Unary { op, to, from } => self.put(to, op.apply(self.get(from)).ok()?),
                I::Length { to, of } => self.put(to, Value::number(self.get(of).len() as i64)),
                I::Global { to, global, target } => {
                    self.set(to, self.constant(code.constants.global(global as usize)?));
                    next = target as usize;
                }
                I::Next { to, list, target } => match self.get(Operand(list)) {
                    list if list.is_empty() => next = target as usize,
                    link if link.is_linked() => {
                        let cells = &code.constants.cells[link.address()..];
                        self.put(list, cells[1]);
                        self.set(to, self.constant(cells[0]));
                    }
                    _ => return None,
                },
                I::Repeat { steps, target } => {
                    self.steps = self.steps.checked_sub(steps.into())?;
                    next = target as usize;
                }
                I::Jump { target } => next = target as usize,
                I::If { answer, test, target } => jump_if!(self.get(test).as_boolean() == answer, target),
                I::IfLess { answer, left, right, target } => {
                    jump_if!((self.get(left).as_number() < self.get(right).as_number()) == answer, target)
                }
                I::IfEqual { answer, left, right, target } => {
                    jump_if!((self.get(left).as_number() == self.get(right).as_number()) == answer, target)
                }
                I::IfFloats { answer, comparison, left, right, target } => {
                    jump_if!(
                        comparison.holds(self.get(left).as_float(), self.get(right).as_float()) == answer,
                        target
                    );
                }
                I::IfText { answer, test, left, right, target } => {
                    let (left, right) = (self.text(left), self.text(right));
                    let is_free = TextTest::steps(test, left.len(), right.len()) == 0;
                    jump_if!(is_free.then(|| test.holds(left, right))? == answer, target);
                }
                I::IfVariant { answer, value, tag, target } => {
                    jump_if!((self.get(value).tag() == tag) == answer, target)
                }
                I::IfEmpty { answer, value, target } => {
                    jump_if!(self.get(value).is_empty() == answer, target)
                }
                _ => return None,
            }
        }
    }
}
