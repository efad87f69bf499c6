//! The exact repairs of each mistake, as changes to the text.

use super::edit::{CLOSERS, Edit, around, declaring_form, insert, remove, replace};
use super::suggest::{applied_type, equivalents};
use super::{Gap, Hint, Mistake, ParseMistake, ReadMistake, Rewrite, Wrapper};
use crate::compiler::source::Sources;
use crate::runtime::error::{Repair, Span};

/// Enough alternatives for a menu.
const MOST: usize = 8;

pub(super) fn repairs(mistake: &Mistake, span: Span, sources: &Sources) -> Vec<Repair> {
    let site = Site { span, sources };
    match mistake {
        Mistake::Read(mistake) => site.read_mistake(mistake).into_iter().collect(),
        Mistake::Parse(mistake) => site.misshape(mistake).into_iter().collect(),
        Mistake::Unbound { name, hint: Some(hint), .. } => site.unbound(name, hint),
        Mistake::Mismatch { wrappers, .. } => wrappers.iter().map(|it| site.wrap(it)).collect(),
        Mistake::AmbiguousVariant { candidates, .. } => {
            candidates.iter().take(MOST).map(|qualified| write(span, qualified)).collect()
        }
        _ => site.only_repair(mistake).into_iter().collect(),
    }
}

fn repair(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Repair {
    let edits = edits.into_iter().filter(|(span, text)| span.start < span.end || !text.is_empty());
    Repair { title: title.into(), edits: edits.collect() }
}

fn write(span: Span, text: &str) -> Repair {
    repair(format!("Write `{text}`"), [(span, text.to_owned())])
}

/// Where a mistake was reported.
struct Site<'a> {
    span: Span,
    sources: &'a Sources,
}

impl Site<'_> {
    fn text(&self) -> &str {
        self.sources.text(self.span)
    }

    fn only_repair(&self, mistake: &Mistake) -> Option<Repair> {
        match mistake {
            &(Mistake::RustSyntax { repair }
            | Mistake::ContainsOnList { repair, .. }
            | Mistake::InfixCall { repair }
            | Mistake::NotAFunction { repair: Some(repair), .. }
            | Mistake::Arity { repair: Some(repair), .. }) => self.rewrite(repair),
            Mistake::NotRecursive { name, binding, value } => {
                let keyword = declaring_form(self.sources, *binding).map(|(_, keyword)| keyword);
                let edits = match keyword.filter(|&it| self.sources.text(it) == "with") {
                    Some(keyword) => vec![(keyword, "rec".to_owned())],
                    None => vec![
                        insert(value.start, format!("{{rec {{{name} ")),
                        insert(value.end, format!("}} {name}}}")),
                    ],
                };
                Some(repair(format!("Bind `{name}` with `rec`"), edits))
            }
            Mistake::Defaulted { parameter, annotation, .. } => {
                let title = format!("Annotate `{}` as `{annotation}`", self.sources.quote(*parameter));
                Some(repair(title, [insert(parameter.end, format!(" : {annotation}"))]))
            }
            Mistake::NoSuchGroup { name, meant } => {
                let at = self.span.start + 1 + self.text().rfind(&format!("${name}"))? as u32;
                Some(match meant {
                    Some(meant) => {
                        let edits = [insert(at, "{"), insert(at + meant.len() as u32, "}")];
                        repair(format!("Write `${{{meant}}}`"), edits)
                    }
                    None => repair("Write `$$`", [insert(at, "$")]),
                })
            }
            Mistake::TypeArity { name, expected: 0, .. } => Some(write(self.span, name)),
            Mistake::PatternArity { expected, found, .. } if found < expected => {
                let blanks = " _".repeat(expected - found);
                let edits = if self.text().ends_with(CLOSERS) {
                    vec![insert(self.span.end - 1, blanks)]
                } else {
                    vec![insert(self.span.start, "{"), insert(self.span.end, blanks + "}")]
                };
                Some(repair("Add `_` for each missing field", edits))
            }
            &Mistake::UnreachableCase { clause } => {
                Some(repair("Remove the clause", [remove(self.sources, clause)]))
            }
            Mistake::UnknownField { field: wrong, nearest: Some(nearest), .. } => {
                let start = self.span.start + self.text().strip_suffix(wrong)?.len() as u32;
                Some(write(Span { start, ..self.span }, nearest))
            }
            Mistake::UnknownVariant { owner, nearest: Some(nearest), .. } => {
                let mark = if self.text().ends_with('?') { "?" } else { "" };
                Some(write(self.span, &format!("{owner}::{nearest}{mark}")))
            }
            Mistake::Termination { is_total: false, .. } | Mistake::NegativeType { is_total: false, .. } => {
                let (_, keyword) = declaring_form(self.sources, self.span)?;
                Some(repair("Give up the termination proof with `rec`", [insert(keyword.end, " rec")]))
            }
            _ => None,
        }
    }

    fn read_mistake(&self, mistake: &ReadMistake) -> Option<Repair> {
        match mistake {
            ReadMistake::CurlyQuote(_) | ReadMistake::SingleQuotes => {
                let quotes = ['\'', '"', '“', '”', '„', '‘', '’'];
                let body = self.text().strip_prefix(quotes)?.strip_suffix(quotes)?;
                Some(repair("Use straight double quotes", [(self.span, format!("\"{body}\""))]))
            }
            ReadMistake::Unclosed { gaps, .. } | ReadMistake::Mismatched { gaps, .. } if !gaps.is_empty() => {
                let places = gaps.chunk_by(|first, second| first.after == second.after);
                let closers = |run: &[Gap]| run.iter().map(|gap| gap.bracket.close()).collect::<String>();
                Some(repair(
                    format!("Add the missing `{}`", closers(gaps)),
                    places.map(|run| insert(run[0].after.end, closers(run))),
                ))
            }
            &ReadMistake::Invisible(character) => Some(repair(
                "Remove the invisible character",
                [(self.span, self.text().replace(character, ""))],
            )),
            _ => None,
        }
    }

    fn misshape(&self, mistake: &ParseMistake) -> Option<Repair> {
        let without =
            |word| repair(format!("Remove `{}`", self.sources.text(word)), [remove(self.sources, word)]);
        match *mistake {
            ParseMistake::Infix { repair } | ParseMistake::RustCall { repair } => self.rewrite(repair),
            ParseMistake::EqualsSign { sign, .. } => {
                around(self.sources, self.span).1.trim_start().starts_with(CLOSERS).then(|| without(sign))
            }
            ParseMistake::ArrowInClause(_) | ParseMistake::ElseInIf => Some(without(self.span)),
            ParseMistake::ArrowBeforeResult => Some(write(self.span, ":")),
            ParseMistake::GuardShape if self.text() == "if" => Some(write(self.span, "when")),
            ParseMistake::EmptyBrackets => Some(write(self.span, "empty")),
            ParseMistake::CapitalisedVariable(ref name) => Some(write(self.span, &name.to_lowercase())),
            ParseMistake::TemplateNotLiteral => {
                let (before, after) = around(self.sources, self.span);
                let is_only_argument =
                    before.trim_end().ends_with("format") && after.trim_start().starts_with(CLOSERS);
                is_only_argument
                    .then(|| repair("Add the template `\"{}\"`", [insert(self.span.start, "\"{}\" ")]))
            }
            ParseMistake::TemplateBrace(brace) => {
                // Among holes, which brace is the stray one is a guess.
                let (text, other) = (self.text(), if brace == '{' { '}' } else { '{' });
                let is_plain = !text.contains(other) && text.matches(brace).count() == 1;
                let at = self.span.start + text.find(brace).filter(|_| is_plain)? as u32;
                Some(repair(format!("Write `{brace}{brace}`"), [insert(at, brace)]))
            }
            ParseMistake::MisplacedLabel => {
                let after = around(self.sources, self.span).1;
                let end = self.span.end + (after.len() - after.trim_start().strip_prefix(':')?.len()) as u32;
                Some(without(Span { end, ..self.span }))
            }
            _ => None,
        }
    }

    fn unbound(&self, name: &str, hint: &Hint) -> Vec<Repair> {
        // The type of a qualified name is only the start of its span.
        let (span, _) = replace(self.span.start, name.len(), "");
        match hint {
            &Hint::Private(definition) => {
                let form = declaring_form(self.sources, definition);
                let title = format!("Make `{name}` public");
                form.map(|(start, _)| repair(title, [insert(start, "pub ")])).into_iter().collect()
            }
            _ if !self.text().starts_with(name) => Vec::new(),
            Hint::Nearest(nearest) => vec![write(span, nearest)],
            Hint::Foreign(_) | Hint::Counterpart => {
                let built = applied_type(name).or_else(|| self.prefix_operator(name));
                equivalents(name).into_iter().chain(built.as_deref()).map(|it| write(span, it)).collect()
            }
            Hint::OtherNamespace => Vec::new(),
        }
    }

    /// Respells `!x` or `-x`, unless `x` is only the start of the operand, as in `{!f y}` and `!x.field`.
    fn prefix_operator(&self, name: &str) -> Option<String> {
        let (operator, operand) = match name.split_at_checked(1)? {
            ("!", operand) => ("not", operand),
            ("-", operand) => ("-", operand),
            _ => return None,
        };
        let (before, after) = around(self.sources, self.span);
        let is_whole = !before.ends_with(['{', '(']) && !after.starts_with(['.', '(']);
        (is_whole && !operand.is_empty()).then(|| format!("{{{operator} {operand}}}"))
    }

    fn rewrite(&self, rewrite: Rewrite) -> Option<Repair> {
        Some(repair(format!("Write `{}`", rewrite.spelling(self.sources)), rewrite.edits(self.sources)?))
    }

    fn wrap(&self, &Wrapper(before, after): &Wrapper) -> Repair {
        let span = self.span;
        let title = format!("Write `{before}{}{after}`", self.sources.quote(span));
        repair(title, [insert(span.start, before), insert(span.end, after)])
    }
}
