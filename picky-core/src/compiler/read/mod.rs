//! The reader: from text to [`Forms`].
//!
//! The macro writes its Rust tokens out as text for this same reader, so files and tokens cannot disagree.

mod form;
mod layout;
mod lenient;
mod lexer;
mod literal;
mod symbol;

use crate::compiler::vocabulary::Bracket;
pub use form::{Form, FormKind, Forms, Literal, Name};
pub(crate) use lenient::read_leniently;
pub(crate) use literal::number;
pub use literal::string_literal;
pub(crate) use symbol::split_qualified;
pub use symbol::{Symbol, Symbols};

use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Diagnostics, Mistake, ReadMistake};
use crate::compiler::source::File;
use crate::runtime::error::Span;
use lexer::{Lexer, Opener, Token};

/// Where a text came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// A file, where `;` starts a comment.
    #[default]
    File,
    /// The tokens of a macro, where `@` captures a Rust value.
    Macro,
}

/// Reads a file whose forms nest at most `max_nesting` deep. Later stages recurse to that depth.
///
/// Returns `None` after an error that leaves the structure in doubt, as anything more would be a guess.
pub fn read(
    file: &File,
    dialect: Dialect,
    max_nesting: usize,
    symbols: &mut Symbols,
    diagnostics: &mut Diagnostics,
) -> Option<Forms> {
    let mut lexer = Lexer::new(file, dialect, symbols, diagnostics);
    let mut tree = Tree { forms: Vec::with_capacity(24), open: Vec::with_capacity(8), last_height: 0 };
    let mut comments = Vec::new();
    while let Some((token, span)) = lexer.next() {
        match token {
            Token::Comment => comments.push(span),
            Token::Unterminated => return None,
            Token::Atom(kind) => tree.push(Form { kind, span }, 0),
            Token::Field(symbol) => tree.select(symbol, span),
            Token::Open(opener) => tree.open(opener, span),
            Token::Close(bracket) => {
                if let Err(mistake) = tree.close(bracket, span) {
                    let (span, mistake) = unbalanced(file, span, mistake);
                    lexer.diagnostics.report(span, mistake);
                    return None;
                }
            }
        }
        if tree.open.len() + tree.last_height > max_nesting {
            lexer.diagnostics.report(span, Mistake::TooLarge(Bound::Nesting));
            return None;
        }
    }
    if let Some(unclosed) = tree.open.last() {
        let mistake = ReadMistake::Unclosed { innermost: unclosed.opener.bracket(), gaps: Vec::new() };
        let (span, mistake) = unbalanced(file, unclosed.span, mistake);
        diagnostics.report(span, mistake);
        return None;
    }
    Some(Forms { forms: tree.forms, comments })
}

/// Adds to a mistake in the brackets what the indentation says of it, and moves it to the bracket that is left open.
fn unbalanced(file: &File, span: Span, mut mistake: ReadMistake) -> (Span, ReadMistake) {
    let span = match &mut mistake {
        ReadMistake::Unclosed { gaps, .. } | ReadMistake::Mismatched { gaps, .. } => {
            *gaps = layout::gaps(file);
            gaps.first().map_or(span, |gap| gap.opener)
        }
        _ => span,
    };
    (span, mistake)
}

/// The forms read so far, built without recursion.
struct Tree {
    /// The finished forms of the top level, then those of each open list.
    forms: Vec<Form>,
    open: Vec<OpenList>,
    /// How deeply the last finished form nests.
    last_height: usize,
}

struct OpenList {
    opener: Opener,
    span: Span,
    first_item: usize,
    height: usize,
}

impl Tree {
    fn push(&mut self, form: Form, height: usize) {
        self.forms.push(form);
        self.last_height = height;
        if let Some(list) = self.open.last_mut() {
            list.height = list.height.max(height);
        }
    }

    fn open(&mut self, opener: Opener, span: Span) {
        self.open.push(OpenList { opener, span, first_item: self.forms.len(), height: 0 });
        self.last_height = 0;
    }

    fn close(&mut self, found: Bracket, span: Span) -> Result<(), ReadMistake> {
        let list = self.open.pop().ok_or(ReadMistake::Unopened(found))?;
        if list.opener.bracket() != found {
            return Err(ReadMistake::Mismatched {
                opened: list.opener.bracket(),
                at: list.span,
                found,
                gaps: Vec::new(),
            });
        }
        let items = self.forms.drain(list.first_item..).collect();
        let kind = match list.opener {
            Opener::List(bracket) => FormKind::List(bracket, items),
            Opener::Attribute => FormKind::Attribute(items),
            Opener::ProgramAttribute => FormKind::ProgramAttribute(items),
        };
        self.push(Form { kind, span: list.span.to(span) }, list.height + 1);
        Ok(())
    }

    fn select(&mut self, symbol: Symbol, span: Span) {
        let touches = |form: &mut Form| form.span.end == span.start && !form.is_colon();
        let Some(receiver) = self.forms.pop_if(touches) else {
            return self.push(Form { kind: FormKind::Selector(symbol), span }, 0);
        };
        let whole = receiver.span.to(span);
        let field = Name { symbol, span: Span { start: span.start + 1, end: span.end } };
        self.push(
            Form { kind: FormKind::Select(Box::new(receiver), field), span: whole },
            self.last_height + 1,
        );
    }
}
