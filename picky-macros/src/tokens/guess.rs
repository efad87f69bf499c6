//! Which tokens touch, judged by their shapes alone.

use proc_macro2::Spacing;

use super::{Leaf, Shape};

const LOWERCASE_TYPES: [&str; 5] = ["num", "number", "int", "bool", "string"];

/// Whether the token at `at` is likely to touch the one before it. `bracket` opens the list that they are in.
pub(super) fn touches(leaves: &[Leaf], at: usize, bracket: Option<&str>) -> bool {
    let leaf = |offset: isize| at.checked_add_signed(offset).and_then(|at| leaves.get(at));
    let text = |offset| leaf(offset).map_or("", |leaf| leaf.text.as_str());
    let shape = |offset| leaf(offset).map(|leaf| &leaf.shape);
    let is_word = |offset| matches!(shape(offset), Some(Shape::Word));
    let is_head = |offset: isize| matches!(text(offset - 1), "{" | "(");
    // Between names it is part of one, as in `tree->stream`, and between types it is an arrow.
    let is_in_name = |left: isize| {
        let (from, to) = (text(left), text(left + 3));
        let is_name = |word: &str| word.starts_with(char::is_lowercase);
        let are_types =
            bracket == Some("(") && LOWERCASE_TYPES.contains(&from) && LOWERCASE_TYPES.contains(&to);
        is_word(left) && is_name(from) && is_name(to) && text(left - 1) != "'" && !are_types
    };
    match (text(-1), text(0), text(1)) {
        _ if matches!((shape(-1), shape(0)), (Some(Shape::Mark(Spacing::Joint)), Some(Shape::Mark(_)))) => {
            true
        }
        ("#" | "$" | ".", ..) | ("=", "?", _) => true,
        (_, ":", ":") => is_word(-1),
        (":", ..) => text(-2) == ":",
        ("!", "[", _) => text(-2) == "#",
        (_, "?", _) | (_, "=", "?") => is_word(-1) || matches!(shape(-1), Some(Shape::Number)),
        (_, "-", ">") => is_in_name(-1),
        (">", ..) => text(-2) == "-" && is_in_name(-3),
        (_, "-", _) => is_word(-1) && is_word(1),
        ("-", ..) if is_word(0) => is_word(-2),
        ("-", ..) => matches!(shape(0), Some(Shape::Number)) && !is_head(-1) && text(-2) != "fold",
        (_, ".", _) => matches!(shape(-1), Some(Shape::Close)) || is_word(-1) && !starts_call(leaves, at - 1),
        _ => false,
    }
}

/// Whether the word at `at` ends the first name of a call, as `by` does in `{sort-by .age users}`.
fn starts_call(leaves: &[Leaf], mut at: usize) -> bool {
    while at >= 2 && leaves[at - 1].text == "-" && matches!(leaves[at - 2].shape, Shape::Word) {
        at -= 2;
    }
    at > 0 && matches!(leaves[at - 1].text.as_str(), "{" | "(")
}
