//! The dispatch loop.
//!
//! Garbage is collected only before an instruction, when all that it reads is still in registers.
//!
//! Only the instruction's place, the frame and the machine change or are needed throughout, and they fit in the processor's
//! registers that a call preserves. So that nothing else need be saved, an instruction's fields are matched by reference
//! and read where they are used, which is often after a call.
//!
//! Registers and addresses are used unchecked. That is safe because [`Code::verify`] has found each within its function,
//! and because `frame` is never shorter than the running function's extent: `start`, `prepare!` and `cross` make it so long,
//! and a collection leaves room for the widest function above every frame. A debug build checks each use anyway.

#![expect(unsafe_code)]

use super::stack::Frame;
use super::{Machine, call_host, retry};
use crate::runtime::code::{Address, Code, Instruction, Layout, Operand, Operands};
use crate::runtime::error::{Fault, FaultAt};
use crate::runtime::values::scalar::NumberOp;
use crate::runtime::values::{Kind, Value};

#[inline(always)]
pub(super) fn read(operand: Operand, frame: &[Value], code: &Code) -> Value {
    // A literal's index is beyond any frame, so the bounds check tells the two apart.
    match frame.get(operand.0 as usize) {
        Some(value) => *value,
        None => code.literals[(operand.0 ^ Operand::LITERAL) as usize],
    }
}

#[inline(always)]
pub(super) fn operands(list: Operands, code: &Code) -> &[Operand] {
    let at = list.0 as usize;
    // SAFETY: every list that an instruction names has been verified.
    unsafe { code.operands.get_unchecked(at + 1..at + 1 + code.operands.get_unchecked(at).0 as usize) }
}

impl Machine<'_> {
    /// Runs a function whose frame `start` has laid out.
    pub(super) fn execute(&mut self, function: &Layout) -> Result<Value, FaultAt> {
        let mut instructions = &self.code.instructions[..];
        let mut current = instructions[function.start as usize..].as_ptr();
        self.stack.size = function.registers as usize;
        let mut frame = &mut self.stack.values[..];
        debug_assert!(frame.len() >= function.extent as usize);

        macro_rules! here {
            () => {
                ((current.addr() - self.code.instructions.as_ptr().addr()) / size_of::<Instruction>())
                    as Address
            };
        }
        macro_rules! go_to {
            ($target:expr) => {
                current = instructions.as_ptr().wrapping_add(*$target as usize)
            };
        }
        macro_rules! jump {
            ($target:expr) => {{
                go_to!($target);
                continue;
            }};
        }
        macro_rules! attempt {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(fault) => return Err(self.stop(fault, here!())),
                }
            };
        }
        /// Runs something that needs the whole machine, and may move the stack.
        macro_rules! leave {
            (|$at:ident| $outcome:expr) => {{
                let $at = self.position(here!());
                attempt!($outcome);
                frame = &mut self.stack.values[self.stack.base..];
            }};
        }
        /// Collects garbage if it is time to, and then starts the instruction again.
        macro_rules! poll {
            () => {
                if self.heap.is_crowded() {
                    leave!(|at| self.collect_at(at));
                    continue;
                }
            };
        }
        macro_rules! get {
            ($operand:expr) => {
                read(*$operand, frame, self.code)
            };
        }
        macro_rules! register {
            ($register:expr) => {
                // SAFETY: see above.
                *unsafe { frame.get_unchecked_mut(*$register as usize) }
            };
        }
        macro_rules! set {
            ($register:expr, $value:expr) => {{
                let value = $value;
                register!($register) = value;
            }};
        }
        macro_rules! number {
            ($register:expr) => {
                (register!($register)).as_number()
            };
        }
        macro_rules! arithmetic {
            ($to:expr, $op:expr, $left:expr, $right:expr) => {
                set!($to, Value::number(attempt!($op.apply($left, $right))))
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $answer:expr, $target:expr) => {
                if ($condition) == *$answer {
                    jump!($target);
                }
            };
        }
        macro_rules! field {
            ($object:expr, $index:expr) => {{
                let object = get!($object);
                if object.is_lent_record() {
                    poll!();
                }
                attempt!(self.heap.field(object, *$index as usize))
            }};
        }
        macro_rules! scalar_field {
            ($object:expr, $index:expr) => {
                attempt!(self.heap.field(get!($object), *$index as usize))
            };
        }
        macro_rules! unwrap {
            ($to:expr, $option:expr, $target:expr) => {{
                let option = $option;
                match self.heap.unwrap(option) {
                    Some(value) => set!($to, value),
                    None => jump!($target),
                }
            }};
        }
        /// Takes the first element off a List that has one.
        macro_rules! advance {
            ($to:expr, $list:expr) => {{
                let list = &mut register!($list);
                if !list.is_linked() {
                    poll!();
                }
                set!($to, attempt!(self.heap.advance(list)));
            }};
        }
        /// Reads fields by a method of the heap's.
        macro_rules! preload {
            ($method:ident, $from:expr, $fields:expr) => {{
                if $fields.takes_room {
                    poll!();
                }
                let from = register!($from);
                // SAFETY: the first is a register.
                let registers = unsafe { frame.get_unchecked_mut($fields.first.into()..) };
                self.heap.$method(from, $fields.wanted, registers)
            }};
        }
        /// Runs a routine, and again after a collection if it asks for one or may have been stopped by garbage.
        macro_rules! routine {
            ($to:expr, $routine:expr, $arguments:expr) => {{
                poll!();
                let mut result = $routine.run(&mut self.heap, $arguments);
                if let Err(Fault::Crowded | Fault::MemoryLimit) = result {
                    leave!(|at| self.collect_at(at));
                    result = retry(&mut self.heap, *$routine, $arguments);
                }
                set!($to, attempt!(result));
            }};
        }
        /// Puts arguments just above the registers, and gives their range.
        macro_rules! gather {
            ($arguments:expr) => {{
                let (operands, size) = (operands(*$arguments, self.code), self.stack.size);
                for (at, operand) in operands.iter().enumerate() {
                    frame[size + at] = get!(operand);
                }
                size..size + operands.len()
            }};
        }
        /// Pays for a call, and makes room for its frame at `offset`. A call of the other code goes no further here.
        macro_rules! prepare {
            ($function:expr, $offset:expr, $result:expr, $arguments:expr) => {{
                let function = $function;
                let Some(callee) = self.code.function(function) else {
                    let start = attempt!(self.cross(function, $result, *$arguments, self.position(here!())));
                    (instructions, frame) =
                        (&self.code.instructions[..], &mut self.stack.values[self.stack.base..]);
                    jump!(&start);
                };
                attempt!(self.heap.charge(callee.steps as usize));
                let extent = $offset + callee.extent as usize;
                if frame.len() < extent {
                    leave!(|at| self.grow_stack(at.base + extent, at));
                }
                callee
            }};
        }
        macro_rules! call {
            ($to:expr, $function:expr, $arguments:expr) => {{
                let callee = prepare!($function, self.stack.size, Some(*$to), $arguments);
                let (size, base) = (gather!($arguments).start, self.stack.base);
                (self.stack.base, self.stack.size) = (base + size, callee.registers as usize);
                frame = &mut frame[size..];
                self.stack.frames.push(Frame { resume: here!() + 1, result: *$to, base });
                jump!(&callee.start);
            }};
        }
        macro_rules! tail_call {
            ($function:expr, $arguments:expr) => {{
                let callee = prepare!($function, 0, None, $arguments);
                for (at, from) in gather!($arguments).enumerate() {
                    frame[at] = frame[from];
                }
                self.stack.size = callee.registers as usize;
                jump!(&callee.start);
            }};
        }

        macro_rules! give_back {
            ($value:expr) => {{
                let value = $value;
                let Some(caller) = self.stack.frames.pop() else { return Ok(value) };
                (self.stack.base, self.stack.size) = (caller.base, self.stack.base - caller.base);
                frame = &mut self.stack.values[caller.base..];
                set!(&caller.result, value);
                jump!(&caller.resume);
            }};
        }

        attempt!(self.heap.charge(function.steps as usize));
        loop {
            debug_assert!(instructions.as_ptr_range().contains(&current));
            // SAFETY: it is a verified address, or follows an instruction that is not the last of its function.
            match unsafe { &*current } {
                Instruction::Move { to, from } => set!(to, get!(from)),
                Instruction::Add { to, left, right } => {
                    arithmetic!(to, NumberOp::Add, number!(left), number!(right))
                }
                Instruction::AddSmall { to, left, right } => {
                    arithmetic!(to, NumberOp::Add, number!(left), i64::from(*right))
                }
                Instruction::Subtract { to, left, right } => {
                    arithmetic!(to, NumberOp::Subtract, number!(left), number!(right));
                }
                Instruction::Multiply { to, left, right } => {
                    arithmetic!(to, NumberOp::Multiply, number!(left), get!(right).as_number());
                }
                Instruction::DivideSmall { to, left, right } => {
                    arithmetic!(to, NumberOp::Divide, number!(left), right.cast_unsigned().into())
                }
                Instruction::MaskSmall { to, left, right } => {
                    arithmetic!(to, NumberOp::And, number!(left), i64::from(*right))
                }
                Instruction::Number { op, to, left, right } => {
                    arithmetic!(to, op, get!(left).as_number(), get!(right).as_number());
                }
                Instruction::Float { op, to, left, right } => {
                    set!(to, Value::float(op.apply(get!(left).as_float(), get!(right).as_float())));
                }
                Instruction::Unary { op, to, from } => set!(to, attempt!(op.apply(get!(from)))),
                Instruction::Object { to, shape, parts } => {
                    poll!();
                    let (registers, code) = (&*frame, self.code);
                    let parts = operands(*parts, code).iter().map(move |&part| read(part, registers, code));
                    set!(to, self.heap.allocate(get!(shape), parts));
                }
                Instruction::Field { to, object, index } => set!(to, field!(object, index)),
                Instruction::ScalarField { to, object, index } => set!(to, scalar_field!(object, index)),
                Instruction::UnwrapField { index, to, object, target } => {
                    unwrap!(to, field!(object, index), target);
                }
                Instruction::UnwrapScalarField { index, to, object, target } => {
                    unwrap!(to, scalar_field!(object, index), target);
                }
                Instruction::Preload { record, fields, target } => {
                    if !preload!(preload, record, fields) {
                        jump!(target);
                    }
                }
                Instruction::PreloadNext { list, fields, target } => {
                    match preload!(preload_first, list, fields) {
                        Some(rest) => set!(list, rest),
                        None => jump!(target),
                    }
                }
                Instruction::FieldIfUnset { to, object, index } => {
                    if register!(to).is_unset() {
                        set!(to, field!(&Operand(*object), index));
                    }
                }
                Instruction::Some { to, value } => {
                    poll!();
                    set!(to, self.heap.option(Some(get!(value))));
                }
                Instruction::Unwrap { to, option, target } => unwrap!(to, get!(option), target),
                Instruction::Cons { to, first, rest } => {
                    poll!();
                    set!(to, attempt!(self.heap.cons(get!(first), get!(rest))));
                }
                Instruction::First { to, list } => {
                    if !get!(list).is_linked() {
                        poll!();
                    }
                    set!(to, attempt!(self.heap.first(get!(list))));
                }
                Instruction::Rest { to, list } => {
                    if !get!(list).is_linked() {
                        poll!();
                    }
                    set!(to, attempt!(self.heap.rest(get!(list))));
                }
                Instruction::Length { to, of } => set!(to, Value::number(get!(of).len() as i64)),
                Instruction::Next { to, list, target } => {
                    if register!(list).is_empty() {
                        jump!(target);
                    }
                    advance!(to, list);
                }
                Instruction::Global { to, global, target } => {
                    if let Some(value) = self.heap.global(*global) {
                        set!(to, value);
                        jump!(target);
                    }
                }
                Instruction::Remember { global, from } => self.heap.set_global(*global, register!(from)),
                Instruction::Call { to, function, arguments } => call!(to, function.0, arguments),
                Instruction::CallClosure { to, closure, arguments } => {
                    call!(to, get!(closure).tag(), arguments)
                }
                Instruction::TailCall { function, arguments } => tail_call!(function.0, arguments),
                Instruction::TailCallClosure { closure, arguments } => {
                    tail_call!(get!(closure).tag(), arguments)
                }
                Instruction::Return { from } => give_back!(get!(from)),
                Instruction::CrossBack => {
                    core::mem::swap(&mut self.code, &mut self.other);
                    instructions = &self.code.instructions[..];
                    give_back!(frame[0]);
                }
                Instruction::Routine { routine, to, arguments } => routine!(to, routine, {
                    let gathered = gather!(arguments);
                    &frame[gathered]
                }),
                Instruction::Binary { routine, to, left, right } => {
                    routine!(to, routine, &[get!(left), get!(right)])
                }
                Instruction::Host { to, index, arguments } => {
                    poll!();
                    let gathered = gather!(arguments);
                    set!(to, attempt!(call_host(&mut self.heap, self.externs, *index, &frame[gathered])));
                }
                Instruction::Accumulate { total, element, target } => {
                    if let Some(sum) = number!(total).checked_add(get!(element).as_number()) {
                        set!(total, Value::number(sum));
                        jump!(target);
                    }
                }
                Instruction::IfWideIntegers { answer, target } => {
                    jump_if!(self.heap.has_wide_integers, answer, target)
                }
                Instruction::Jump { target } => jump!(target),
                Instruction::Repeat { steps, target } => {
                    attempt!(self.heap.charge(*steps as usize));
                    jump!(target);
                }
                Instruction::RepeatNext { steps, to, list, target } => {
                    attempt!(self.heap.charge(usize::from(*steps)));
                    if !register!(list).is_empty() {
                        go_to!(target);
                        advance!(to, list);
                    }
                }
                Instruction::RepeatPreload { steps, list, fields, target } => {
                    attempt!(self.heap.charge(usize::from(*steps)));
                    if !register!(list).is_empty() {
                        go_to!(target);
                        let Some(rest) = preload!(preload_first, list, fields) else { continue };
                        set!(list, rest);
                    }
                }
                Instruction::If { answer, test, target } => jump_if!(get!(test).as_boolean(), answer, target),
                Instruction::IfField { answer, object, index, target } => {
                    jump_if!(scalar_field!(object, index).as_boolean(), answer, target);
                }
                Instruction::IfLess { answer, left, right, target } => {
                    jump_if!(get!(left).as_number() < get!(right).as_number(), answer, target);
                }
                Instruction::IfEqual { answer, left, right, target } => {
                    jump_if!(get!(left).as_number() == get!(right).as_number(), answer, target);
                }
                Instruction::IfLessSmall { answer, left, right, target } => {
                    jump_if!(number!(left) < i64::from(*right), answer, target)
                }
                Instruction::IfEqualSmall { answer, left, right, target } => {
                    jump_if!(number!(left) == i64::from(*right), answer, target)
                }
                Instruction::IfShortText { answer, left, short, target } => {
                    let left = register!(left);
                    let holds = left.len() == short.len() && attempt!(self.heap.starts_with(left, short));
                    jump_if!(holds, answer, target);
                }
                Instruction::IfShortPrefix { answer, left, short, target } => {
                    let left = register!(left);
                    let holds = left.len() >= short.len() && attempt!(self.heap.starts_with(left, short));
                    jump_if!(holds, answer, target);
                }
                Instruction::IfFloats { answer, comparison, left, right, target } => {
                    jump_if!(comparison.holds(get!(left).as_float(), get!(right).as_float()), answer, target);
                }
                Instruction::IfText { answer, test, left, right, target } => {
                    let (left, right) = (get!(left), get!(right));
                    let holds = test.is_possible(left.len(), right.len()) && {
                        if left.is_rope() || right.is_rope() {
                            poll!();
                        }
                        attempt!(self.heap.test_text(*test, left, right))
                    };
                    jump_if!(holds, answer, target);
                }
                Instruction::IfVariant { answer, value, tag, target } => {
                    jump_if!(get!(value).tag() == *tag, answer, target);
                }
                Instruction::Switch { value, table, target } => {
                    let [first, addresses @ ..] = operands(*table, self.code) else { jump!(target) };
                    let address = addresses.get(get!(value).tag().wrapping_sub(first.0) as usize);
                    jump!(address.map_or(target, |address| &address.0));
                }
                Instruction::IfEmpty { answer, value, target } => {
                    jump_if!(get!(value).is_empty(), answer, target)
                }
                Instruction::IfDelayed { answer, value, target } => {
                    jump_if!(get!(value).kind() == Kind::Closure, answer, target);
                }
                #[cfg(feature = "why")]
                Instruction::Probe { event, point, value } => {
                    attempt!(self.heap.probe(crate::runtime::probe::Probe(*event, *point), get!(value)));
                }
                #[cfg(not(feature = "why"))]
                Instruction::Probe { .. } => {}
            }
            current = current.wrapping_add(1);
        }
    }

    #[cold]
    #[inline(never)]
    fn stop(&self, fault: Fault, address: Address) -> FaultAt {
        fault.at(if self.other.link.is_some() {
            self.crossed_at.0
        } else {
            self.code.sites[address as usize].0
        })
    }
}
