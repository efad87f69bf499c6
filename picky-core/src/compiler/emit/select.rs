//! Choosing the instruction for each operation and test.

use super::Compiler;
use crate::compiler::lower::ir::{Atom, Callee, Label, Operation, Repr, Test, Var};
use crate::runtime::code::{Instruction, Operand, Operands, Register, Site};
use crate::runtime::values::scalar::{Comparison, NumberOp};
use crate::runtime::values::{Kind, ShortText, TextTest, Value};

/// A constant Number that fits in an instruction, as do its negation and its successor.
fn small(atom: Atom) -> Option<i32> {
    let Atom::Constant(value) = atom else { return None };
    i32::try_from(value.as_number()).ok().filter(|&small| small != i32::MIN && small != i32::MAX)
}

impl Compiler<'_> {
    fn register(&self, atom: Atom) -> Option<Register> {
        if let Atom::Var(var) = atom { Some(self.registers[var.0]) } else { None }
    }

    pub(super) fn operand(&mut self, atom: Atom) -> Operand {
        match atom {
            Atom::Var(var) => Operand(self.registers[var.0]),
            Atom::Constant(value) => {
                self.code.literals.push(value);
                Operand((self.code.literals.len() as u32 - 1) | Operand::LITERAL)
            }
        }
    }

    pub(super) fn operands(&mut self, atoms: &[Atom]) -> Operands {
        let list = Operands(self.code.operands.len() as u32);
        self.code.operands.push(Operand(atoms.len() as u32));
        for &atom in atoms {
            let operand = self.operand(atom);
            self.code.operands.push(operand);
        }
        list
    }

    fn arguments(&mut self, atoms: &[Atom]) -> Operands {
        self.most_arguments = self.most_arguments.max(atoms.len() as u32);
        self.operands(atoms)
    }

    pub(super) fn operation(&mut self, var: Var, operation: &Operation) {
        let to = self.registers[var.0];
        let instruction = match *operation {
            Operation::Global(global) => return self.global(to, global.0),
            Operation::Field(object, index, _) if self.take_preloaded(var, object, index) => return,
            Operation::Field(option, ..) if self.unwrap(var, option) => return,
            Operation::Copy(from) if self.register(from) == Some(to) => return,
            Operation::Copy(from) => Instruction::Move { to, from: self.operand(from) },
            Operation::Number(op, left, right) => self.arithmetic(op, to, left, right),
            Operation::Float(op, left, right) => {
                Instruction::Float { op, to, left: self.operand(left), right: self.operand(right) }
            }
            Operation::Unary(op, from) => Instruction::Unary { op, to, from: self.operand(from) },
            Operation::Object(shape, ref parts)
                if (shape.kind(), shape.tag()) == (Kind::Data, Value::SOME_TAG) =>
            {
                Instruction::Some { to, value: self.operand(parts[0]) }
            }
            Operation::Object(shape, ref parts) => Instruction::Object {
                to,
                shape: self.operand(Atom::Constant(shape)),
                parts: self.operands(parts),
            },
            Operation::Field(object, index, _) if self.variables[var.0] != Repr::Value => {
                Instruction::ScalarField { to, object: self.operand(object), index: index as u32 }
            }
            Operation::Field(object, index, _) => {
                Instruction::Field { to, object: self.operand(object), index: index as u32 }
            }
            Operation::Cons(first, rest) => {
                Instruction::Cons { to, first: self.operand(first), rest: self.operand(rest) }
            }
            Operation::First(list) => Instruction::First { to, list: self.operand(list) },
            Operation::Rest(list) => Instruction::Rest { to, list: self.operand(list) },
            Operation::Length(of) => Instruction::Length { to, of: self.operand(of) },
            Operation::Call(callee, ref arguments) => self.call(Some(to), callee, arguments),
            Operation::Routine(routine, ref arguments) => match arguments[..] {
                [left, right] => {
                    Instruction::Binary { routine, to, left: self.operand(left), right: self.operand(right) }
                }
                _ => Instruction::Routine { routine, to, arguments: self.arguments(arguments) },
            },
            Operation::Host(index, ref arguments) => {
                Instruction::Host { to, index, arguments: self.arguments(arguments) }
            }
        };
        self.emit(instruction);
    }

    fn arithmetic(&mut self, op: NumberOp, to: Register, mut left: Atom, mut right: Atom) -> Instruction {
        if matches!((op, left), (NumberOp::Add | NumberOp::Multiply, Atom::Constant(_))) {
            (left, right) = (right, left);
        }
        match (op, self.register(left), self.register(right), small(right)) {
            (NumberOp::Add, Some(left), Some(right), _) => Instruction::Add { to, left, right },
            (NumberOp::Add, Some(left), _, Some(right)) => Instruction::AddSmall { to, left, right },
            (NumberOp::Subtract, Some(left), Some(right), _) => Instruction::Subtract { to, left, right },
            (NumberOp::Subtract, Some(left), _, Some(right)) => {
                Instruction::AddSmall { to, left, right: -right }
            }
            (NumberOp::Divide, Some(left), _, Some(right @ 1..)) => {
                Instruction::DivideSmall { to, left, right }
            }
            (NumberOp::And, Some(left), _, Some(right)) => Instruction::MaskSmall { to, left, right },
            (NumberOp::Multiply, Some(left), ..) => {
                Instruction::Multiply { to, left, right: self.operand(right) }
            }
            _ => Instruction::Number { op, to, left: self.operand(left), right: self.operand(right) },
        }
    }

    /// A call with nowhere to put its result is a tail call.
    pub(super) fn call(&mut self, to: Option<Register>, callee: Callee, arguments: &[Atom]) -> Instruction {
        match callee {
            Callee::Direct(function) => {
                let arguments = self.arguments(arguments);
                to.map_or(Instruction::TailCall { function, arguments }, |to| Instruction::Call {
                    to,
                    function,
                    arguments,
                })
            }
            Callee::Closure(closure) => {
                let (arguments, closure) =
                    (self.arguments(&[arguments, &[closure]].concat()), self.operand(closure));
                let tail_call = Instruction::TailCallClosure { closure, arguments };
                to.map_or(tail_call, |to| Instruction::CallClosure { to, closure, arguments })
            }
        }
    }

    pub(super) fn branch(&mut self, test: Test, answer: bool, label: Label, site: Site) {
        self.foresee(test, answer, label);
        let target = 0;
        let instruction = match test {
            Test::Boolean(test) => Instruction::If { answer, test: self.operand(test), target },
            Test::Numbers(comparison, left, right) => self.compare(comparison, answer, left, right),
            Test::Floats(comparison, left, right) => Instruction::IfFloats {
                answer,
                comparison,
                left: self.operand(left),
                right: self.operand(right),
                target,
            },
            Test::Text(test, left, right) => self.text_test(test, answer, left, right),
            Test::Variant(value, tag) => {
                Instruction::IfVariant { answer, value: self.operand(value), tag, target }
            }
            Test::WideIntegers => Instruction::IfWideIntegers { answer, target },
            Test::Empty(value) => Instruction::IfEmpty { answer, value: self.operand(value), target },
            Test::Delayed(value) => Instruction::IfDelayed { answer, value: self.operand(value), target },
        };
        self.site = site;
        self.emit_exit(instruction, label);
    }

    fn text_test(&mut self, test: TextTest, answer: bool, left: Atom, right: Atom) -> Instruction {
        let constants = &self.code.constants;
        let short = if let Atom::Constant(text) = right { ShortText::new(text, constants) } else { None };
        let target = 0;
        match (test, self.register(left).zip(short)) {
            (TextTest::Equal, Some((left, short))) => {
                Instruction::IfShortText { answer, left, short, target }
            }
            (TextTest::StartsWith, Some((left, short))) => {
                Instruction::IfShortPrefix { answer, left, short, target }
            }
            _ => Instruction::IfText {
                answer,
                test,
                left: self.operand(left),
                right: self.operand(right),
                target,
            },
        }
    }

    /// Every comparison is `<` or `=`, with its sides or its answer exchanged.
    fn compare(&mut self, comparison: Comparison, answer: bool, left: Atom, right: Atom) -> Instruction {
        use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let target = 0;
        match (comparison, self.register(left).zip(small(right))) {
            (NotEqual | GreaterOrEqual | LessOrEqual, _) => {
                self.compare(comparison.negated(), !answer, left, right)
            }
            _ if small(left).is_some() && self.register(right).is_some() => {
                self.compare(comparison.mirrored(), answer, right, left)
            }
            (Equal, Some((left, right))) => Instruction::IfEqualSmall { answer, left, right, target },
            (Less, Some((left, right))) => Instruction::IfLessSmall { answer, left, right, target },
            (Greater, Some((left, right))) => {
                Instruction::IfLessSmall { answer: !answer, left, right: right + 1, target }
            }
            (Equal, None) => {
                Instruction::IfEqual { answer, left: self.operand(left), right: self.operand(right), target }
            }
            (Less, None) => {
                Instruction::IfLess { answer, left: self.operand(left), right: self.operand(right), target }
            }
            (Greater, None) => {
                Instruction::IfLess { answer, left: self.operand(right), right: self.operand(left), target }
            }
        }
    }
}
