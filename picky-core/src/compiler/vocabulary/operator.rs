//! The operators that other languages write between their operands.

/// Picky's name for an operator that Rust writes between its operands.
pub(crate) fn infix_operator(name: &str) -> Option<&'static str> {
    match name {
        "==" => Some("="),
        "&&" => Some("and"),
        "||" => Some("or"),
        "%" => Some("remainder"),
        _ => ["+", "-", "*", "/", "<", "<=", ">", ">=", "=", "!=", "and", "or"]
            .into_iter()
            .find(|&it| it == name),
    }
}
