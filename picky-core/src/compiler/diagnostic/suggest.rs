//! Guessing what a misspelt name meant.

use super::Hint;
use super::counterparts::counterparts;
use crate::compiler::vocabulary::infix_operator;

/// What was meant by a name that is not in scope.
pub(crate) fn guess<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<Hint> {
    let known = counterparts(name).is_some();
    let foreign = translation(name).map(Hint::Foreign).or(known.then_some(Hint::Counterpart));
    let nearest = nearest(name, candidates).map(Hint::Nearest);
    // A hint drawn from a name's punctuation is a weaker guess than a near miss.
    let is_weak = !known && name.len() > 3 && name.contains(['+', '*', '-']);
    if is_weak { nearest.or(foreign) } else { foreign.or(nearest) }
}

/// The candidate that is nearest to `name`, if one is near enough to be a slip. The first of equals wins.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let plain = |name: &str| name.to_lowercase().replace('_', "-");
    let (wanted, most) = (plain(name), name.chars().count() / 3);
    let similar = candidates
        .into_iter()
        .filter(|candidate| name.len() < 64 && name.len().abs_diff(candidate.len()) <= most);
    // Each comparison takes the square of the length.
    let similar = similar.take(1_000_000 / name.len().clamp(1, 64).pow(2));
    let distances = similar.filter(|&it| it != name).map(|it| (edits(&wanted, &plain(it)), it));
    let (_, nearest) =
        distances.filter(|&(distance, _)| distance <= most).min_by_key(|&(distance, _)| distance)?;
    Some(nearest.to_owned())
}

/// How many letters must be added, dropped, changed or exchanged with a neighbour to make one word of the other.
fn edits(from: &str, to: &str) -> usize {
    let (from, to): (Vec<char>, Vec<char>) = (from.chars().collect(), to.chars().collect());
    let (mut older, mut old) = (Vec::new(), (0..=to.len()).collect::<Vec<usize>>());
    for i in 0..from.len() {
        let mut row = vec![i + 1];
        for j in 0..to.len() {
            let plain = (old[j] + usize::from(from[i] != to[j])).min(1 + old[j + 1].min(row[j]));
            let is_exchanged = i > 0 && j > 0 && (from[i], from[i - 1]) == (to[j - 1], to[j]);
            row.push(if is_exchanged { plain.min(older[j - 1] + 1) } else { plain });
        }
        older = std::mem::replace(&mut old, row);
    }
    old[to.len()]
}

/// What Picky has in place of a name from Rust, or from another language that people bring habits from.
fn translation(name: &str) -> Option<&'static str> {
    Some(match name {
        "==" | "equal?" | "eq?" => "equality is `=`, as in `{= a b}`",
        "&&" => "write `{and a b}`",
        "||" => "write `{or a b}`",
        "!" => "write `{not a}`",
        "%" | "mod" => "use `remainder`, or `modulo` for the sign of the divisor",
        "&" => "use `bit-and`",
        "|" => "use `bit-or`",
        "<<" => "use `shift-left`",
        ">>" => "use `shift-right`",
        "fn" | "def" | "defun" => {
            "a function is `{fun {x} body}`, or `{define {name x} body}` at the top level"
        }
        "match" | "case" | "type-case" => "write `{cases value [pattern result] …}`",
        "let*" => "each binding of `let` already sees those before it",
        "letrec" => "write `{rec {name value} body}`",
        "struct" => "write `{define-record Name [field : Type] …}`",
        "enum" => "write `{define-type Name [Variant field …] …}`",
        "return" => "a function's result is its body, with no `return`",
        "len" | "size" => "use `length` for a List, `string-length` for a String, `dict-size` or `set-size`",
        "now" => "there is no clock; take the Time as an argument",
        "unwrap" | "expect" => "use `{or-else default option}`, `if-some` or `cases`",
        "vec!" | "vec" => "write `{list a b …}`",
        "format!" => "write `{format \"{} {name}\" value}`",
        "panic!" => "write `{error \"message\"}`",
        "null" | "nil" => "an absent value is `None`, and the empty List is `empty`",
        "True" | "False" => "the Booleans are `true` and `false`",
        "car" | "cdr" => "use `first` and `rest`",
        "claim" => "a `claim` stands at the top level: `{claim {name parameter : Type …} body}`",
        "test" => "a `test` stands at the top level: `{test actual => expected}`",
        "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" | "Int"
        | "Integer" => "Picky's integer type is `Number`",
        "f32" | "f64" | "Double" => "Picky's floating-point type is `Float`",
        "str" | "&str" | "Text" => "Picky's text type is `String`",
        "HashMap" | "BTreeMap" => "write `(Map Key Value)`",
        _ if name == "Vec" || name.starts_with("Vec<") => "write `(List Element)`",
        _ if name.starts_with(char::is_uppercase) && name.contains('<') => {
            "a type's arguments go in brackets with it, as in `(Option Number)`"
        }
        _ if name.starts_with('@') => {
            "`@` captures a Rust value, so it works only in the `picky!` macro, and not inside a template"
        }
        _ if name.starts_with('!') => "write `{not a}`",
        _ if name.starts_with('-') && name.len() > 1 => "to negate a value, write `{- x}`",
        _ if name.contains(['+', '*']) || name.contains("==") => {
            "a name runs up to white space or a bracket; operators go first, as in `{+ a b}`"
        }
        _ => return None,
    })
}

/// The names that can take the place of a foreign one, with no other change.
pub(super) fn equivalents(name: &str) -> Vec<&'static str> {
    match name {
        "equal?" | "eq?" => vec!["="],
        "!" => vec!["not"],
        "%" | "mod" => vec!["remainder", "modulo"],
        "&" => vec!["bit-and"],
        "|" => vec!["bit-or"],
        "<<" => vec!["shift-left"],
        ">>" => vec!["shift-right"],
        "match" | "case" => vec!["cases"],
        "fn" => vec!["fun"],
        "let*" => vec!["let"],
        "len" | "size" => vec!["length", "string-length", "dict-size", "set-size"],
        "vec!" | "vec" => vec!["list"],
        "format!" => vec!["format"],
        "panic!" => vec!["error"],
        "null" | "nil" => vec!["None", "empty"],
        "True" => vec!["true"],
        "False" => vec!["false"],
        "car" => vec!["first"],
        "cdr" => vec!["rest"],
        "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" | "Int"
        | "Integer" => vec!["Number"],
        "f32" | "f64" | "Double" => vec!["Float"],
        "str" | "&str" | "Text" => vec!["String"],
        "HashMap" | "BTreeMap" => vec!["Map"],
        "Vec" => vec!["List"],
        _ => counterparts(name).map_or_else(|| infix_operator(name).into_iter().collect(), Iterator::collect),
    }
}

/// Respells `Vec<i64>` as `(List Number)`.
pub(super) fn applied_type(name: &str) -> Option<String> {
    let heads: Vec<&str> = name.trim_end_matches('>').split('<').collect();
    let closers = name.len() - name.trim_end_matches('>').len();
    if closers == 0 || heads.len() != closers + 1 || heads.contains(&"") {
        return None;
    }
    let mut ours = heads.iter().map(|&head| equivalents(head).first().copied().unwrap_or(head));
    let innermost = ours.next_back()?.to_owned();
    Some(ours.rfold(innermost, |argument, head| format!("({head} {argument})")))
}
