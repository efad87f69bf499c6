//! Mistakes in the text, and in the shapes of forms.

use super::Headline;
use crate::diagnostic::{Code, ImportFault, Misread, Misshape, Part, Report};
use crate::parse::Keyword;
use crate::source::LoadFailure;

fn syntax(headline: impl Into<String>) -> Report {
    Report::new(Code::Syntax, headline)
}

pub(super) fn misread(mistake: Misread) -> Report {
    match mistake {
        Misread::BadNumber(word) => syntax(format!("`{word}` is not a number"))
            .help("numbers look like `42`, `-7`, `1_000`, `0xff` or `2.5`, with no suffix; a name cannot start with a digit"),
        Misread::NumberOutOfRange => syntax("this literal is out of range for `Number`")
            .note(format!("a `Number` is from {} to {}", i64::MIN, i64::MAX)),
        Misread::FloatOutOfRange => syntax("this literal is out of range for `Float`"),
        Misread::BadEscape => syntax("unknown escape in a string")
            .help(r#"the escapes are `\n` `\r` `\t` `\0` `\\` `\"` `\x7f` and `\u{1f600}`; a raw string, `r"…"`, has none"#),
        Misread::UnterminatedString => syntax("unterminated string").label("this has no closing quote"),
        Misread::UnterminatedComment => syntax("unterminated comment").label("this has no closing `*/`"),
        Misread::SemicolonInMacro => syntax("`;` has no meaning in the macro")
            .help("write a comment with `//`; nothing needs to end with `;`"),
        Misread::StrayDot => syntax("expected a field name after `.`")
            .help("a field is `value.name`; a Float has digits on both sides, as in `0.5`; a range is `{range from to}`"),
        Misread::CurlyQuote(quote) => syntax(format!("`{quote}` is a curly quote"))
            .help("a string goes between straight quotes, `\"`, which a word processor may have replaced"),
        Misread::SingleQuotes => syntax("single quotes do not make a string").help("use double quotes: `\"text\"`"),
        Misread::Invisible(character) => {
            syntax(format!("this name holds the invisible character U+{:04X}", u32::from(character)))
                .help("delete the name and type it again")
        }
        Misread::Unclosed(bracket) => {
            syntax(format!("unclosed `{}`", bracket.open())).label(format!("this has no `{}`", bracket.close()))
        }
        Misread::Unopened(bracket) => syntax(format!("unexpected `{}`", bracket.close())).label("nothing is open here"),
        Misread::Mismatched { opened, at, found } => {
            syntax(format!("mismatched brackets: expected `{}`, found `{}`", opened.close(), found.close()))
                .related(at, "this is still open")
        }
    }
}

fn noun(part: Part) -> &'static str {
    match part {
        Part::Name => "a name",
        Part::Type => "a type",
        Part::Value => "a value",
        Part::Body => "a body",
        Part::Header => "a name and parameters",
        Part::Parameters => "parameters",
        Part::Function => "a function",
        Part::Binding => "a name and a value",
        Part::Bindings => "bindings",
        Part::Test => "a test",
        Part::Then => "its branches",
        Part::Else => "an else branch",
        Part::Clause => "a clause",
        Part::Pattern => "a pattern",
        Part::Declaration => "a type and its variants",
        Part::Variant => "a variant",
        Part::Path => "a path in quotes",
    }
}

fn with_usage(headline: String, keyword: Keyword) -> Report {
    syntax(headline).help(format!("write `{}`", keyword.usage()))
}

pub(super) fn misshape(mistake: Misshape) -> Report {
    match mistake {
        Misshape::Missing(keyword, Part::Else) => {
            with_usage(format!("this `{}` is missing an else branch", keyword.name()), keyword)
                .note("every expression has a value, so both branches are needed")
        }
        Misshape::Missing(keyword, part) => with_usage(format!("this `{}` is missing {}", keyword.name(), noun(part)), keyword),
        Misshape::NotBracketed(keyword, part) => with_usage(format!("expected {} in brackets", noun(part)), keyword),
        Misshape::Extra(keyword) => with_usage(format!("this `{}` has too many parts", keyword.name()), keyword),
        Misshape::Infix { repair } => syntax("an operator goes before its operands").help(format!("write `{repair}`")),
        Misshape::RustCall { repair } => syntax("a function goes inside the brackets of its call").help(format!("write `{repair}`")),
        Misshape::EqualsSign { name, value } => syntax("a binding has no `=`").help(format!("write `{name} {value}`")),
        Misshape::ArrowBeforeResult => syntax("a result type follows `:`, not `->`").help("write `{fun {x} : Type body}`"),
        Misshape::ArrowInClause(keyword) => with_usage("a clause has no `=>`".to_owned(), keyword),
        Misshape::ElseInIf => with_usage("`if` has no `else` word".to_owned(), Keyword::If),
        Misshape::EmptyBrackets => syntax("expected an expression, found empty brackets").help("the empty List is `empty`"),
        Misshape::NotAName => syntax("expected a name"),
        Misshape::NotAnExpression => syntax("expected an expression"),
        Misshape::NotAType => syntax("expected a type").help("types look like `Number`, `(List String)` or `(Number -> Boolean)`"),
        Misshape::NotATypeParameter => syntax("expected a type parameter, such as `'a`"),
        Misshape::NotAPattern => syntax("expected a pattern")
            .help("a pattern is `{Constructor pattern …}`, `{list …}`, `{cons first rest}`, `empty`, a literal, a name or `_`"),
        Misshape::FloatPattern => syntax("a Float cannot be a pattern").help("compare it in a `cond`"),
        Misshape::BoundKeyword(keyword) => {
            syntax(format!("`{}` is a keyword, so it cannot be bound", keyword.name())).help("choose another name")
        }
        Misshape::MisplacedKeyword(keyword) => with_usage(format!("`{}` cannot stand here", keyword.name()), keyword),
        Misshape::NestedDefinition(keyword) => syntax(format!("`{}` belongs at the top level", keyword.name()))
            .help("inside an expression, use `let`, `rec` or `with-type`"),
        Misshape::CapitalisedVariable(name) => syntax(format!("`{name}` starts with a capital, as only types and constructors do"))
            .help(format!("write `{}`; a type annotation needs a `:` before it", name.to_lowercase())),
        Misshape::LowercaseType(name) => syntax(format!("`{name}` must start with a capital, as types and constructors do")),
        Misshape::UnknownAttribute => {
            syntax("unknown attribute").help("the attributes are `#![total]` and `#[rename = \"name\"]`")
        }
        Misshape::MisplacedAttribute => syntax("an attribute cannot stand here")
            .help("`#![total]` starts a program, and `#[rename = \"name\"]` goes before a field or a variant"),
        Misshape::ResultNotLast => syntax("this expression is not the last thing in the program")
            .help("a program is definitions, then at most one expression; a call needs brackets, as in `{f x}`"),
        Misshape::TestShape => syntax("this `test` has the wrong shape").help("write `{test actual => expected}`"),
        Misshape::UpdateShape => syntax("this `update` has the wrong shape").help("write `{update record field: value …}`"),
        Misshape::FieldShape => syntax("expected a named field").help("write `[name : Type]` or `[name : Type default]`"),
        Misshape::MixedFields => syntax("some of these fields have names and some do not").help("name all of them, or none"),
        Misshape::LocalDefault => {
            syntax("a field of a `with-type` cannot have a default").help("use `define-type` or `define-record`")
        }
        Misshape::StrayColon => syntax("unexpected `:`").help("a field is given as `name: value`, and a type as `{ann value Type}`"),
        Misshape::MisplacedLabel => syntax("only a constructor or `update` takes arguments by name")
            .help("remove the name; to annotate a value, write `{ann value Type}`"),
        Misshape::TemplateNotLiteral => {
            syntax("`format` needs a string literal first").help("write `{format \"{}\" value}`")
        }
        Misshape::TemplateBrace(brace) => syntax(format!("this template has a `{brace}` that is no part of a hole"))
            .help(format!("a hole is `{{}}` or `{{name}}`; write `{brace}{brace}` for the brace itself")),
    }
}

pub(super) fn import(path: &str, fault: ImportFault, headline: Headline<'_>) -> Report {
    match fault {
        ImportFault::Load(LoadFailure::Unreadable(error)) => {
            headline(format!("cannot read `{path}`: {error}"))
        }
        ImportFault::Load(LoadFailure::Forbidden) => {
            headline(format!("cannot import `{path}`: this program may not read files"))
                .help("load the program from its path, or give the loader a directory to import from")
        }
        ImportFault::Ambiguous([first, second]) => headline(format!("`{path}` could be either of two files"))
            .note(format!("one is `{first}`, and the other is `{second}`"))
            .help("rename one, or write a path that leads to only one"),
        ImportFault::Cycle(files) => {
            headline(format!("these files import one another: {}", files.join(" → ")))
                .help("move what they share into a file of its own")
        }
    }
}
