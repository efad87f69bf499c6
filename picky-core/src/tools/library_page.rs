//! The manual's page on the library.

use crate::runtime::library::{Cost, Primitive, SECTIONS, Section};

const PREFACE: &str = "\
# The library

<!-- Generated from picky-core/src/runtime/library. After a change there, run: PICKY_BLESS=1 cargo test --test library -->

A program may shadow any of these names. The function comes first and the collection last; text functions take
their subject first. A lookup that can miss returns an `Option`, built with `None` and `{Some v}`. A `{Pair a b}`
has the fields `.first` and `.second`.

| In a type | Stands for |
|---|---|
| `'a` `'b` | any type |
| `'num` | `Number`, `Float` or `Decimal` |
| `'addend` | those, or `Duration` |
| `'amount` | those, or `Time`, `Ip` or `Version` |
| `'ord` | those, or `String` |
| `'key` | `Number` or `String` |
| `'eq` | any type that holds no function or stream |
| `'data` | the same, if the checker can tell which |

Cost is how a call's steps grow with the size *n* of its data, apart from the functions that it is given.
";

/// Writes the reference page, in Markdown.
pub fn reference_page() -> String {
    let section = |section: &Section| {
        let (title, rows) = (section.title, section.named().map(row).collect::<String>());
        let needs =
            section.feature.map(|it| format!("With the feature `{}`.\n\n", it.name())).unwrap_or_default();
        format!(
            "\n## {title}\n\n{needs}| Name | Type | Does | Example | Cost |\n|---|---|---|---|---|\n{rows}"
        )
    };
    PREFACE.to_owned()
        + &SECTIONS.iter().filter(|it| it.named().next().is_some()).map(section).collect::<String>()
}

fn row(primitive: &Primitive) -> String {
    let Primitive { names, signature, doc, example: (example, result), .. } = primitive;
    let cost = match primitive.cost {
        Cost::Constant => "1",
        Cost::Logarithmic => "log n",
        Cost::Linear => "n",
        Cost::Sorting => "n log n",
        Cost::Product => "n × m",
    };
    format!("| `{}` | `{signature}` | {doc} | `{example}` is `{result}` | {cost} |\n", names.join("` `"))
}
