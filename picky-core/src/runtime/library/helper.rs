//! The steps in Rust of the forms and loops that the compiler writes out. No program can name them.

use alloc::format;
use core::cmp::Ordering;

use super::{lists, sets, text};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::{Heap, Kind, Value};

/// A routine that only compiled code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Helper {
    /// Structural equality.
    Equal,
    /// -1, 0 or 1, as one String is before, the same as or after another.
    CompareText,
    /// Joins Strings.
    Concatenate,
    /// A value as `format` shows it.
    Show,
    /// A Map of a List of alternating keys and values.
    Dict,
    /// A Set of the elements of a List.
    Set,
    /// A List of the Numbers from one up to another.
    Range,
    /// Refuses a loop from one Number up to another that the steps left cannot pay for.
    AffordRange,
    /// Reverses a List that a loop has just built.
    ReverseFresh,
    /// Sorts the second List by the keys in the first.
    SortByKeys,
    /// A Stream's tail, or the closure that computes it.
    ClaimTail,
    /// Stores a Stream's tail.
    SetTail,
    /// Fails, as a value has no field of the given name.
    MissingField,
}

impl Helper {
    #[inline]
    pub(super) fn run(self, heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
        match self {
            Self::Equal => heap.equal(args[0], args[1]).map(Value::boolean),
            Self::CompareText => compare_text(heap, args).map(|order| Value::number(order as i64)),
            Self::Concatenate => heap.concatenate(args),
            Self::Show => show(heap, args[0]),
            Self::Dict => dict(heap, args[0]),
            Self::Set => sets::from_list(heap, args),
            Self::Range => {
                heap.reserve_elements(range_len(args))?;
                heap.prepend((args[0].as_number()..args[1].as_number()).map(Value::number), Value::EMPTY_LIST)
            }
            Self::AffordRange if range_len(args) as u64 > (heap.meter.fuel + heap.spare_fuel) as u64 => {
                Err(Fault::StepLimit)
            }
            Self::AffordRange => Ok(Value::UNSET),
            Self::ReverseFresh => Ok(heap.reverse_fresh(args[0], Value::EMPTY_LIST)),
            Self::SortByKeys => lists::sort_by(heap, args[0], args[1]),
            Self::ClaimTail => heap.claim_tail(args[0]),
            Self::SetTail => {
                heap.set_tail(args[0], args[1]);
                Ok(Value::UNSET)
            }
            Self::MissingField => {
                let detail = format!("`{}` has no field `{}`", heap.variant_name(args[0]), heap.str(args[1]));
                Err(heap.fail(Fault::MissingField, detail))
            }
        }
    }
}

fn compare_text(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Ordering> {
    heap.charge_bytes(args[0].len().min(args[1].len()))?;
    let (left, right) = (heap.flat_text(args[0])?, heap.flat_text(args[1])?);
    Ok(heap.order(left, right))
}

fn show(heap: &mut Heap<'_>, value: Value) -> Outcome<Value> {
    match value.kind() {
        Kind::Text | Kind::Rope => Ok(value),
        Kind::Number => text::decimal(heap, value),
        _ => {
            let printed = heap.print(value)?;
            heap.reserve(2 * printed.len())?;
            heap.new_text(&printed)
        }
    }
}

fn dict(heap: &mut Heap<'_>, list: Value) -> Outcome<Value> {
    let parts = heap.elements(list, list.len())?;
    heap.new_map(parts.chunks_exact(2).map(|entry| (entry[0], entry[1])).collect())
}

fn range_len(args: &[Value]) -> usize {
    let len = i128::from(args[1].as_number()) - i128::from(args[0].as_number());
    usize::try_from(len.max(0)).unwrap_or(usize::MAX)
}
