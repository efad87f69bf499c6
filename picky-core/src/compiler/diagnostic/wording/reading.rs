//! Mistakes in the text, and in the shapes of forms.

use super::{Headline, counted};
use crate::compiler::diagnostic::{ImportMistake, ParseMistake, Part, ReadMistake};
use crate::compiler::source::{Sources, Unreadable};
use crate::compiler::vocabulary::{Bracket, Keyword};
use crate::runtime::error::{Code, Report};
use crate::runtime::values::spec::Spec;

fn syntax(headline: impl Into<String>) -> Report {
    Report::new(Code::Syntax, headline)
}

pub(super) fn read_mistake(mistake: ReadMistake) -> Report {
    match mistake {
        ReadMistake::BadNumber(word) => syntax(format!("`{word}` is not a number"))
            .help("numbers look like `42`, `-7`, `1_000`, `0xff` or `2.5`, with no suffix; a name cannot start with a digit"),
        ReadMistake::NumberOutOfRange => syntax("this literal is out of range for `Number`")
            .note(format!("a `Number` is from {} to {}; a `Decimal` or a `Float` goes further", i64::MIN, i64::MAX)),
        ReadMistake::FloatOutOfRange => syntax("this literal is out of range for `Float`"),
        ReadMistake::BadEscape => syntax("unknown escape in a string")
            .help(r#"the escapes are `\n` `\r` `\t` `\0` `\\` `\"` `\x7f` and `\u{1f600}`; a raw string, `r"…"`, has none"#),
        ReadMistake::UnterminatedString => syntax("unterminated string").label("this has no closing quote"),
        ReadMistake::UnterminatedComment => syntax("unterminated comment").label("this has no closing `*/`"),
        ReadMistake::SemicolonInMacro => syntax("`;` has no meaning in the macro")
            .help("write a comment with `//`; nothing needs to end with `;`"),
        ReadMistake::StrayDot => syntax("expected a field name after `.`")
            .help("a field is `value.name`; a Float has digits on both sides, as in `0.5`; a range is `{range from to}`"),
        ReadMistake::CurlyQuote(quote) => syntax(format!("`{quote}` is a curly quote"))
            .help("a string goes between straight quotes, `\"`, which a word processor may have replaced"),
        ReadMistake::SingleQuotes => syntax("single quotes do not make a string").help("use double quotes: `\"text\"`"),
        ReadMistake::Invisible(character) => {
            syntax(format!("this name holds the invisible character U+{:04X}", u32::from(character)))
                .help("delete the name and type it again")
        }
        ReadMistake::Unclosed { gaps, .. } | ReadMistake::Mismatched { gaps, .. } if !gaps.is_empty() => {
            let (closer, others) = (gaps[0].bracket.close(), gaps.len() - 1);
            let report = unclosed(gaps[0].bracket).related(gaps[0].after, "by the indentation, it ends after this");
            report.help(match others {
                0 => format!("add `{closer}` there"),
                _ => format!("add `{closer}` there, and close {}", counted(others, "more bracket")),
            })
        }
        ReadMistake::Unclosed { innermost, .. } => unclosed(innermost),
        ReadMistake::Unopened(bracket) => syntax(format!("unexpected `{}`", bracket.close())).label("nothing is open here"),
        ReadMistake::Mismatched { opened, at, found, .. } => {
            syntax(format!("mismatched brackets: expected `{}`, found `{}`", opened.close(), found.close()))
                .related(at, "this is still open")
        }
    }
}

fn unclosed(bracket: Bracket) -> Report {
    syntax(format!("unclosed `{}`", bracket.open())).label(format!("this has no `{}`", bracket.close()))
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

pub(super) fn misshape(mistake: ParseMistake, sources: &Sources) -> Report {
    match mistake {
        ParseMistake::Missing(keyword, Part::Else) => {
            with_usage(format!("this `{}` is missing an else branch", keyword.name()), keyword)
                .note("every expression has a value, so both branches are needed")
        }
        ParseMistake::Missing(keyword, part) => with_usage(format!("this `{}` is missing {}", keyword.name(), noun(part)), keyword),
        ParseMistake::NotBracketed(keyword, part) => with_usage(format!("expected {} in brackets", noun(part)), keyword),
        ParseMistake::Extra(keyword) => with_usage(format!("this `{}` has too many parts", keyword.name()), keyword),
        ParseMistake::Infix { repair } => syntax("an operator goes before its operands").help(format!("write `{}`", repair.spelling(sources))),
        ParseMistake::RustCall { repair } => syntax("a function goes inside the brackets of its call").help(format!("write `{}`", repair.spelling(sources))),
        ParseMistake::EqualsSign { name, value, .. } => {
            syntax("a binding has no `=`").help(format!("write `{} {}`", sources.quote(name), sources.quote(value)))
        }
        ParseMistake::ArrowBeforeResult => syntax("a result type follows `:`, not `->`").help("write `{fun {x} : Type body}`"),
        ParseMistake::ArrowInClause(keyword) => with_usage("a clause has no `=>`".to_owned(), keyword),
        ParseMistake::ElseInIf => with_usage("`if` has no `else` word".to_owned(), Keyword::If),
        ParseMistake::EmptyBrackets => syntax("expected an expression, found empty brackets").help("the empty List is `empty`"),
        ParseMistake::NotAName => syntax("expected a name"),
        ParseMistake::NotAnExpression => syntax("expected an expression"),
        ParseMistake::NotAType => syntax("expected a type").help("types look like `Number`, `(List String)` or `(Number -> Boolean)`"),
        ParseMistake::NotATypeParameter => syntax("expected a type parameter, such as `'a`"),
        ParseMistake::NotAPattern => syntax("expected a pattern")
            .help("a pattern is `{Constructor pattern …}`, `{list …}`, `{cons first rest}`, `{or …}`, `empty`, a literal, a name or `_`"),
        ParseMistake::FloatPattern => syntax("a Float cannot be a pattern").help("compare it in a `cond`"),
        ParseMistake::BoundKeyword(keyword) => {
            syntax(format!("`{}` is a keyword, so it cannot be bound", keyword.name())).help("choose another name")
        }
        ParseMistake::MisplacedKeyword(keyword) => with_usage(format!("`{}` cannot stand here", keyword.name()), keyword),
        ParseMistake::NestedDefinition(keyword) => syntax(format!("`{}` belongs at the top level", keyword.name()))
            .help("inside an expression, use `let`, `rec` or `with-type`"),
        ParseMistake::CapitalisedVariable(name) => syntax(format!("`{name}` starts with a capital, as only types and constructors do"))
            .help(format!("write `{}`; a type annotation needs a `:` before it", name.to_lowercase())),
        ParseMistake::LowercaseType(name) => syntax(format!("`{name}` must start with a capital, as types and constructors do")),
        ParseMistake::QualifiedDeclaration(name) => {
            syntax(format!("cannot declare `{name}`")).help("declare a plain name; `::` is for where a variant is used")
        }
        ParseMistake::ResultNotLast => syntax("this expression is not the last thing in the program")
            .help("a program is definitions, then at most one expression; a call needs brackets, as in `{f x}`"),
                ParseMistake::NotOneExpression => syntax("a rule is one expression")
            .help("a call needs brackets, as in `{f x}`; join tests with `{and …}`, and name a value with `let`"),
        ParseMistake::PrivateRule => syntax("only Rust can use a rule type, so it must be `pub`").help("write `pub` before it"),
ParseMistake::TestShape => syntax("this `test` has the wrong shape").help("write `{test actual => expected}`"),
        ParseMistake::UpdateShape => syntax("this `update` has the wrong shape").help("write `{update record field: value …}`"),
        ParseMistake::IfSomeShape => syntax("this `if-some` has the wrong shape").help("write `{if-some {[name option] …} then otherwise}`"),
        ParseMistake::FieldShape => syntax("expected a named field").help("write `[name : Type]` or `[name : Type default]`"),
        ParseMistake::MixedFields => syntax("some of these fields have names and some do not").help("name all of them, or none"),
        ParseMistake::LocalDefault => {
            syntax("a field of a `with-type` cannot have a default").help("use `define-type` or `define-record`")
        }
        ParseMistake::StrayColon => syntax("unexpected `:`").help("a field is given as `name: value`, and a type as `{ann value Type}`"),
        ParseMistake::MisplacedLabel => syntax("only a constructor or `update` takes arguments by name")
            .help("remove the name; to annotate a value, write `{ann value Type}`"),
        ParseMistake::TemplateNotLiteral => {
            syntax("`format` needs a string literal first").help("write `{format \"{}\" value}`")
        }
        ParseMistake::NeedsLiteral(extension) => syntax(format!("`{}` needs a string literal", extension.form()))
            .help(format!("`string->{}` reads computed text, and returns an Option", extension.form())),
        ParseMistake::TemplateBrace(brace) => syntax(format!("this template has a `{brace}` that is no part of a hole"))
            .help(format!("a hole is `{{}}` or `{{name}}`; write `{brace}{brace}` for the brace itself")),
        ParseMistake::SpecShape(hole) => syntax(format!("cannot read the spec in `{hole}`"))
            .note("after the `:` come a fill and `<`, `^` or `>`, then `+`, `#`, `0`, a width, `.` and a precision, and `x`, `X`, `o` or `b`")
            .help("each part is optional, as in `{:>8}`, `{:.2}` or `{:#06x}`; a plain `{}` shows any value"),
        ParseMistake::SpecTooWide(hole) => syntax(format!("`{hole}` has a width or a precision above {}", Spec::LONGEST)),
        ParseMistake::GuardShape => syntax("this guard has the wrong shape").help("write `[pattern when test result]`"),
    }
}

pub(super) fn import(path: &str, mistake: ImportMistake, headline: Headline<'_>) -> Report {
    match mistake {
        ImportMistake::Load(Unreadable::Unreadable(error)) => {
            headline(format!("cannot read `{path}`: {error}"))
        }
        ImportMistake::Load(Unreadable::Forbidden) => {
            headline(format!("cannot import `{path}`: this program may not read files"))
                .help("load the program from its path, or give the loader a directory to import from")
        }
        ImportMistake::Ambiguous([first, second]) => {
            headline(format!("`{path}` could be either of two files"))
                .note(format!("one is `{first}`, and the other is `{second}`"))
                .help("rename one, or write a path that leads to only one")
        }
        ImportMistake::Cycle(files) => {
            headline(format!("these files import one another: {}", files.join(" → ")))
                .help("move what they share into a file of its own")
        }
    }
}
