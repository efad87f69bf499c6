//! The contracts of the helpers. Those that show or order any value have one for each kind of it.

use super::contract::{Amount, amount, contract};
use super::{Contract, Helper, lists, maps, text};

/// What a helper's first argument is. The last covers the others too, as a generic function may be given any.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Text,
    /// A Number or a Boolean.
    Plain,
    Float,
    Json,
    Any,
}

/// The most bytes that one part, or eight bytes of text, print as. A part may have the longest of names twice.
const PRINTED_PART: Amount = amount!({+ 96 {* 2 LongestName}});

const SHOW_TEXT: &Contract = contract!(bytes {Bytes 0});
const SHOW_PLAIN: &Contract = contract!(steps 2, bytes 20);
const SHOW_FLOAT: &Contract = contract!(steps 36, bytes 32);
const SHOW_ANY: &Contract = contract!(
    steps {* {Printed 0} {+ 40 {/ (PRINTED_PART) 8}}}, memory {* 3 {Printed 0} (PRINTED_PART)},
    bytes {* {Printed 0} (PRINTED_PART)}
);

/// A node has at most a key and a string, and a byte of those prints as at most six.
const PRINTED_JSON: Amount = amount!({* {Size 0} {+ 40 {* 12 {Bytes 0}}}});
const SHOW_JSON: &Contract = contract!(
    steps {min (SHOW_ANY.steps) {* {Size 0} {+ 52 {* 2 {Bytes 0}} {search 33 {Bytes 0}}}}},
    memory {min (SHOW_ANY.memory) {+ {* 3 (PRINTED_JSON)} {* 512 {Size 0}}}},
    bytes {min (SHOW_ANY.bytes) (PRINTED_JSON)}
);

/// The contract of showing by a spec, given that of showing with none.
macro_rules! padded {
    ($bare:ident, $digits:tt) => {
        contract!(
            steps {+ ($bare.steps) $digits {decode {+ ($bare.bytes) {Padding 1}}}},
            memory {+ ($bare.memory) {* 2 {+ ($bare.bytes) {Padding 1}}}},
            bytes {+ ($bare.bytes) {Padding 1}}
        )
    };
}

impl Helper {
    pub(crate) fn contract(self, subject: Subject) -> &'static Contract {
        match (self, subject) {
            (Self::Equal, _) => {
                contract!(steps {min {Equality 0} {Equality 1}}, memory {* 96 {min {Parts 0} {Parts 1}}})
            }
            (Self::Order, Subject::Text) => contract!(steps {pass {min {Bytes 0} {Bytes 1}}}),
            (Self::Order, _) => contract!(steps {pass {* 4 AllBytes}}),
            (Self::Concatenate, _) => text::JOINING,
            (Self::EqualsPieces | Self::StartsWithPieces, _) => contract!(steps {compare {Bytes 0}}),
            (Self::FirstPart, _) => contract!(steps {pass AllBytes}, bytes {Bytes 0}),
            (Self::Show, Subject::Text) => SHOW_TEXT,
            (Self::Show, Subject::Plain) => SHOW_PLAIN,
            (Self::Show, Subject::Float) => SHOW_FLOAT,
            (Self::Show, Subject::Json) => SHOW_JSON,
            (Self::Show, Subject::Any) => SHOW_ANY,
            (Self::Format, Subject::Text) => padded!(SHOW_TEXT, 0),
            (Self::Format, Subject::Plain) => padded!(SHOW_PLAIN, 0),
            (Self::Format, Subject::Float) => padded!(SHOW_FLOAT, {Padding 1}),
            (Self::Format, Subject::Json) => padded!(SHOW_JSON, 0),
            (Self::Format, Subject::Any) => padded!(SHOW_ANY, 0),
            (Self::Dict | Self::Set, _) => maps::BUILDING,
            (Self::Position, _) => contract!(steps {* {Size 1} {Equality 0}}),
            (Self::Range, _) => {
                contract!(steps {max 0 {- {Size 1} {Size 0}}}, memory {* 32 {max 0 {- {Size 1} {Size 0}}}})
            }
            (Self::SortByKeys, _) => lists::SORTING,
            (Self::GroupByKeys, _) => contract!(steps (lists::SORTING.steps), memory {* 160 {Size 0}}),
            (Self::Values, _) => maps::COLUMN,
            (Self::WithValues, _) => contract!(steps {* 4 {Size 0}}, memory {* 160 {Size 0}}),
            (
                Self::AffordRange | Self::ReverseFresh | Self::ClaimTail | Self::SetTail | Self::MissingField,
                _,
            ) => &Contract::FREE,
        }
    }
}
