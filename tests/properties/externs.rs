//! The externs that generated programs may call. `host.rs` has their Rust.

use crate::form::Form;

pub const DECLARATIONS: &str = "
    {extern {host-tenth n : Number} : Number}
    {extern {host-twice s : String} : (List String)}
    {extern {host-ring p : Point} : Shape}
";

/// The same functions, for the reference.
pub const DEFINITIONS: &str = r#"
    {define {host-tenth n} {if {< n 0} {error "negative"} {/ n 10}}}
    {define {host-twice s} {list s s}}
    {define {host-ring p} {Ring p.x p.y}}
"#;

/// Each name, and its type.
pub fn scope() -> impl Iterator<Item = (Form, Form)> {
    [
        ("host-tenth", "(Number -> Number)"),
        ("host-twice", "(String -> (List String))"),
        ("host-ring", "(Point -> Shape)"),
    ]
    .into_iter()
    .map(|(name, ty)| (Form::read(name), Form::read(ty)))
}
