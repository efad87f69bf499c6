//! What each token is, for colour. A name that an error has kept from being resolved goes by its spelling.

use super::occurrence::{Occurrence, within};
use super::symbol::{NameKind, Referent};
use crate::compiler::check::core::Scheme;
use crate::compiler::check::{Meaning, built_in_type};
use crate::compiler::parse::is_capitalised;
use crate::compiler::program::Analysis;
use crate::compiler::read::{Form, FormKind, Literal};
use crate::compiler::types::Head;
use crate::compiler::vocabulary::Keyword;
use crate::runtime::error::Span;
use crate::runtime::library::{PrimitiveId, Sig};
use crate::tools::lone::Lone;

/// A stretch of text of one colour. It may run over several lines.
pub struct Token {
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub kind: TokenKind,
    /// Whether a name is declared here.
    pub is_declaration: bool,
    /// Whether it is a name of the library's.
    pub is_built_in: bool,
}

/// The kinds of [`Token`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a keyword.
    Name(NameKind),
    /// `'a`
    TypeVariable,
    /// A Number or a Float.
    Number,
    /// A string, apart from the names in its holes.
    String,
    /// A comment.
    Comment,
    /// `#[…]` or `#![…]`
    Attribute,
}

impl Token {
    fn plain(span: Span, kind: TokenKind) -> Self {
        Self { span, kind, is_declaration: false, is_built_in: false }
    }
}

/// The atoms, attributes and selected fields of some forms, in order.
pub(super) fn leaves(forms: &[Form]) -> Vec<(Span, &FormKind)> {
    let (mut leaves, mut pending): (Vec<_>, Vec<_>) = (Vec::new(), forms.iter().collect());
    while let Some(form) = pending.pop() {
        match &form.kind {
            FormKind::List(_, items) => pending.extend(items),
            FormKind::Select(receiver, field) => {
                leaves.push((field.span, &form.kind));
                pending.push(receiver);
            }
            kind => leaves.push((form.span, kind)),
        }
    }
    leaves.sort_unstable_by_key(|&(span, _)| span);
    leaves
}

impl Analysis {
    /// The tokens of the first file, in order and with no overlap. The analysis must be traced.
    pub fn tokens(&self) -> Vec<Token> {
        let (lone, occurrences) = (Lone::read_leniently(&self.sources.files()[0]), self.occurrences());
        let mut tokens: Vec<_> =
            lone.forms.comments.iter().map(|&span| Token::plain(span, TokenKind::Comment)).collect();
        for (span, kind) in leaves(&lone.forms.forms) {
            let names = within(&occurrences, span);
            tokens.extend(names.iter().map(|&name| self.resolved(name)));
            if let FormKind::Literal(Literal::String(_)) = kind {
                let starts = [span.start].into_iter().chain(names.iter().map(|it| it.span.end));
                let ends = names.iter().map(|it| it.span.start).chain([span.end]);
                tokens.extend(
                    starts.zip(ends).map(|(start, end)| Token::plain(Span { start, end }, TokenKind::String)),
                );
            } else if names.is_empty() {
                tokens.extend(unresolved(span, kind, lone.sources.text(span)));
            }
        }
        tokens.sort_by_key(|token| token.span);
        // A comment may stand inside an attribute.
        tokens.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        tokens
    }

    fn resolved(&self, Occurrence { span, referent, is_declaration }: Occurrence) -> Token {
        let value = |scheme: Scheme| match self.checked.types.head(scheme.ty) {
            Some(Head::Function) => NameKind::Function,
            _ => NameKind::Variable,
        };
        let kind = match referent {
            Referent::Name(Meaning::Local(local)) => value(self.checked.locals[local.0].scheme),
            Referent::Name(Meaning::Global(global)) => value(self.checked[global].scheme),
            Referent::Name(Meaning::Primitive(id)) => primitive_kind(id),
            Referent::Name(Meaning::Predicate(_)) => NameKind::Function,
            Referent::Name(Meaning::Constructor(_)) => NameKind::Constructor,
            Referent::Name(_) => NameKind::Type,
            Referent::Field(..) => NameKind::Field,
        };
        Token {
            span,
            kind: TokenKind::Name(kind),
            is_declaration,
            is_built_in: self.declaration_of(referent).is_none(),
        }
    }
}

fn primitive_kind(id: PrimitiveId) -> NameKind {
    if matches!(id.get().signature, Sig::Function(..) | Sig::Form(_)) {
        NameKind::Function
    } else {
        NameKind::Variable
    }
}

fn unresolved(span: Span, form: &FormKind, text: &str) -> Option<Token> {
    let kind = match form {
        FormKind::Name(_) => return Some(unresolved_name(span, text)),
        FormKind::Selector(_) | FormKind::Select(..) => TokenKind::Name(NameKind::Field),
        FormKind::TypeVariable(_) => TokenKind::TypeVariable,
        FormKind::Literal(Literal::Boolean(_)) => TokenKind::Name(NameKind::Keyword),
        FormKind::Literal(_) => TokenKind::Number,
        FormKind::Attribute(_) | FormKind::ProgramAttribute(_) => TokenKind::Attribute,
        FormKind::Invalid if text.starts_with("/*") => TokenKind::Comment,
        FormKind::Invalid if text.contains('"') => TokenKind::String,
        _ => return None,
    };
    Some(Token::plain(span, kind))
}

fn unresolved_name(span: Span, name: &str) -> Token {
    /// Words that have a meaning in some places, though a program may bind them.
    const CONTEXTUAL: [&str; 6] = ["claim", "define-rule", "test", "when", "=>", "->"];
    let (kind, is_built_in) = match PrimitiveId::named(name) {
        _ if Keyword::named(name).is_some() || CONTEXTUAL.contains(&name) => (NameKind::Keyword, false),
        Some(id) => (primitive_kind(id), true),
        None if built_in_type(name).is_some() => (NameKind::Type, true),
        None if is_capitalised(name) => (NameKind::Type, false),
        None => (NameKind::Variable, false),
    };
    Token { is_built_in, ..Token::plain(span, TokenKind::Name(kind)) }
}
