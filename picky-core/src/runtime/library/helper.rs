//! The steps in Rust of the forms and loops that the compiler writes out. No program can name them.

use alloc::format;

use super::{Linking, Sig, lists, maps, sets, sig, text};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::spec::{Shown, Spec};
use crate::runtime::values::{Heap, Kind, TextTest, Value};

/// A routine that only compiled code calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    /// Structural equality.
    Equal,
    /// -1, 0 or 1, as one value is before, the same as or after another.
    Order,
    /// Joins Strings.
    Concatenate,
    /// Whether a String is all the others, end to end.
    EqualsPieces,
    /// Whether it starts with them.
    StartsWithPieces,
    /// What comes before the first separator, which is not empty.
    FirstPart,
    /// A value as `format` shows it.
    Show,
    /// The same, by a spec that is packed in a Number.
    Format,
    /// A Map of a List of Pairs.
    Dict,
    /// A Set of the elements of a List.
    Set,
    /// Where an element first stands in a List, or -1.
    Position,
    /// A List of the Numbers from one up to another.
    Range,
    /// Refuses a loop from one Number up to another that the steps left cannot pay for.
    AffordRange,
    /// Reverses a List that a loop has just built.
    ReverseFresh,
    /// Sorts the second List by the keys in the first.
    SortByKeys,
    /// Groups the second List by the keys in the first.
    GroupByKeys,
    /// The values of a Map, in order of key.
    Values,
    /// A Map with the keys of a Map, and the elements of a List as their values.
    WithValues,
    /// A Stream's tail, or the closure that computes it.
    ClaimTail,
    /// Stores a Stream's tail.
    SetTail,
    /// Fails, as a value has no field of the given name.
    MissingField,
}

impl Helper {
    pub(super) fn description(self) -> Option<(Linking, Sig)> {
        let (name, signature) = match self {
            Self::Equal => ("equal", sig!([eq eq] -> Boolean)),
            Self::Order => ("order", sig!([ord ord] -> Number)),
            Self::Concatenate => {
                return Some((Linking::NativeOnSlice("string-append"), sig!([String] -> String)));
            }
            Self::EqualsPieces => {
                return Some((Linking::NativeOnSlice("equals-pieces"), sig!([String] -> Boolean)));
            }
            Self::StartsWithPieces => {
                return Some((Linking::NativeOnSlice("starts-with-pieces"), sig!([String] -> Boolean)));
            }
            Self::FirstPart => ("first-part", sig!([String String] -> String)),
            Self::Show => ("show", sig!([a] -> String)),
            Self::Format => ("show-as", sig!([a Number] -> String)),
            Self::Dict => ("list->dict", sig!([(List (Pair key a))] -> (Map key a))),
            Self::Set => ("list->set", sig!([(List key)] -> (Set key))),
            Self::Position => ("position", sig!([key (List key)] -> Number)),
            Self::Range => ("range", sig!([Number Number] -> (List Number))),
            Self::AffordRange => ("afford-range", sig!([Number Number] -> Boolean)),
            Self::SortByKeys => ("sort-by-keys", sig!([(List ord) (List a)] -> (List a))),
            Self::GroupByKeys => ("group-by-keys", sig!([(List key) (List a)] -> (Map key (List a)))),
            Self::Values => ("dict-values", sig!([(Map key a)] -> (List a))),
            Self::WithValues => ("with-values", sig!([(Map key a) (List b)] -> (Map key b))),
            Self::ReverseFresh | Self::ClaimTail | Self::SetTail | Self::MissingField => return None,
        };
        Some((Linking::Native(name), signature))
    }

    #[inline(never)]
    pub(super) fn run(self, heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
        match self {
            Self::Equal => heap.equal(args[0], args[1]).map(Value::boolean),
            Self::Order => heap.compare(args[0], args[1]).map(|order| Value::number(order as i64)),
            Self::Concatenate => heap.concatenate(args),
            Self::EqualsPieces => text::test_pieces(heap, TextTest::Equal, args),
            Self::StartsWithPieces => text::test_pieces(heap, TextTest::StartsWith, args),
            Self::FirstPart => text::first_part(heap, args),
            Self::Show => show(heap, args[0]),
            Self::Format => show_as(heap, args[0], Spec::unpack(args[1].as_number())),
            Self::Dict => maps::from_list(heap, args),
            Self::Set => sets::from_list(heap, args),
            Self::Position => Ok(Value::number(heap.position(args[0], args[1])?.map_or(-1, |at| at as i64))),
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
            Self::GroupByKeys => maps::group_by(heap, args[0], args[1]),
            Self::Values => maps::column(heap, args[0], |entry| entry.1),
            Self::WithValues => maps::with_values(heap, args[0], args[1]),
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

fn show(heap: &mut Heap<'_>, value: Value) -> Outcome<Value> {
    match value.kind() {
        Kind::Text | Kind::Rope => Ok(value),
        Kind::Number => text::decimal(heap, value),
        _ => {
            let bare = heap.packed(value).map(|(extension, packed)| extension.bare(packed));
            let printed = match bare {
                Some(bare) => bare,
                None if value.json_kind().is_some() => heap.print_json(value)?,
                None => heap.print(value)?,
            };
            heap.reserve(2 * printed.len())?;
            heap.new_text(&printed)
        }
    }
}

fn show_as(heap: &mut Heap<'_>, value: Value, spec: Spec) -> Outcome<Value> {
    let number = match value.kind() {
        Kind::Number => Some(Shown::Number(value.as_number())),
        Kind::Float => Some(Shown::Float(value.as_float())),
        _ => heap.packed(value).and_then(Shown::of_extended),
    };
    let text =
        if number.is_some() { Value::UNSET } else { show(heap, value).and_then(|it| heap.flat_text(it))? };
    let (steps, most) = spec.cost(number.unwrap_or_else(|| Shown::Text(heap.str(text))));
    heap.charge(steps)?;
    // Writing to a String cannot fail.
    heap.write_text(most, |heap, out| {
        _ = spec.write(number.unwrap_or_else(|| Shown::Text(heap.str(text))), out)
    })
}

fn range_len(args: &[Value]) -> usize {
    let len = i128::from(args[1].as_number()) - i128::from(args[0].as_number());
    usize::try_from(len.max(0)).unwrap_or(usize::MAX)
}
