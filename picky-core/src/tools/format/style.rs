//! How each kind of list is laid out.

use crate::compiler::parse::is_capitalised;
use crate::compiler::read::{Form, FormKind};
use crate::compiler::vocabulary::{Attribute, Keyword};

/// The columns of a line.
pub const WIDTH: usize = 100;
/// A form with a body or with clauses reads better on several lines, unless it is this short.
const SHORT_BODY: usize = 60;
const SHORT_BRANCHES: usize = 76;
/// Atoms up to this length share the lines of a long `list`, or of an `or` of literals.
const SHORT_ATOM: usize = 16;

/// What separates an item from the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// Nothing.
    Touch,
    /// A space. If the item breaks, its lines are indented from the start of this line.
    Space,
    /// A space. If the item breaks, its lines are indented from its own start, clear of the body that follows.
    Header,
    /// A line end if the list is broken, or else a space.
    Line,
    /// A line end if the list is broken, or else two spaces.
    WideLine,
    /// A comma and a space.
    Comma,
    /// A line end if the item would not fit.
    Fill,
}

/// What a list is, as its place tells. Patterns are laid out as code is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Code,
    /// `{f x : T  y}`, with or without the name.
    Parameters,
    /// `{[x v] [y w]}`
    Bindings,
    /// `[x : T v]`, or a field and its default.
    Binding,
    /// `[test result]`, or `[pattern when test result]`
    Clause,
    /// `{Name [Variant …] …}`
    Declaration,
    /// `[Variant field …]`
    Variant,
    Type,
    Attribute,
    /// `(steps = 1, size = 2)`
    Settings,
}

/// The layout of one list.
pub struct Style {
    /// The gap before each item, and its role.
    pub items: Vec<(Gap, Role)>,
    /// The most columns that it may take on one line.
    pub widest: usize,
    /// Whether its lines start under its first item, not two columns in.
    pub is_aligned: bool,
}

/// The items of a list, and the text that they are from.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    pub forms: &'a [Form],
    pub text: &'a str,
}

impl<'a> Items<'a> {
    fn name(self, at: usize) -> Option<&'a str> {
        self.forms.get(at)?.name().map(|name| &self.text[name.span.range()])
    }

    fn keyword(self, at: usize) -> Option<Keyword> {
        self.name(at).and_then(Keyword::named)
    }

    /// Whether the item `back` places before `at` passes a test.
    fn before(self, at: usize, back: usize, test: impl Fn(&Form) -> bool) -> bool {
        at.checked_sub(back).is_some_and(|at| test(&self.forms[at]))
    }

    /// The layout of `: Type`, if the item is part of one.
    fn annotation(self, at: usize) -> Option<(Gap, Role)> {
        (self.forms[at].is_colon() || self.before(at, 1, Form::is_colon)).then_some((Gap::Space, Role::Type))
    }

    /// The layout of a field or a variant, which stays on the line of its attribute.
    fn member(self, at: usize, role: Role) -> (Gap, Role) {
        (if self.before(at, 1, Form::is_attribute) { Gap::Space } else { Gap::Line }, role)
    }

    fn each(self, widest: usize, item: impl Fn(usize) -> (Gap, Role)) -> Style {
        let mut items: Vec<_> = (0..self.forms.len()).map(item).collect();
        if let Some((gap, _)) = items.first_mut() {
            *gap = Gap::Touch;
        }
        let widest = if self.forms.iter().any(Form::is_attribute) { 0 } else { widest };
        Style { items, widest, is_aligned: false }
    }

    /// The forms of a file, each of which starts a line, with its attributes and its `pub`. A function's attributes
    /// have lines of their own.
    pub fn top_level(self) -> Style {
        let follows_pub = |at: usize| at > 0 && self.keyword(at - 1) == Some(Keyword::Pub);
        let is_promise = |form: &Form| {
            let FormKind::Attribute(forms) = &form.kind else { return false };
            let name = Items { forms, text: self.text }.name(0);
            [Attribute::Budget, Attribute::Infallible].iter().any(|it| Some(it.name()) == name)
        };
        self.each(0, |at| match at {
            _ if follows_pub(at) => (Gap::Space, Role::Code),
            _ if self.before(at, 1, is_promise) && !follows_pub(at - 1) => (Gap::Line, Role::Code),
            _ => self.member(at, Role::Code),
        })
    }

    pub fn style(self, role: Role) -> Style {
        let aligned = |style| Style { is_aligned: true, ..style };
        match role {
            Role::Code => self.code(),
            Role::Parameters => aligned(self.each(WIDTH, |at| {
                let gap = if self.before(at, 2, Form::is_colon) { Gap::WideLine } else { Gap::Line };
                self.annotation(at).unwrap_or((gap, Role::Binding))
            })),
            Role::Bindings => {
                let widest = if self.forms.len() > 1 { SHORT_BODY } else { WIDTH };
                aligned(self.each(widest, |_| (Gap::Line, Role::Binding)))
            }
            Role::Binding => self.each(WIDTH, |at| self.annotation(at).unwrap_or((Gap::Space, Role::Code))),
            Role::Clause if self.forms.len() == 4 && self.name(1) == Some("when") => aligned(
                self.each(WIDTH, |at| ([Gap::Touch, Gap::Space, Gap::Header, Gap::Line][at], Role::Code)),
            ),
            Role::Clause => aligned(self.each(WIDTH, |_| (Gap::Line, Role::Code))),
            Role::Declaration => self.each(WIDTH, |at| self.member(at, Role::Variant)),
            Role::Variant => self.each(WIDTH, |at| self.member(at, Role::Binding)),
            Role::Type => self.each(WIDTH, |at| self.annotation(at).unwrap_or((Gap::Fill, Role::Type))),
            Role::Attribute => self.each(usize::MAX, |at| match self.forms[at].list() {
                Some(_) if at == 1 && self.name(0) == Some(Attribute::Budget.name()) => {
                    (Gap::Touch, Role::Settings)
                }
                _ => (Gap::Space, Role::Code),
            }),
            Role::Settings => self.each(usize::MAX, |at| {
                let ends_setting =
                    |form: &Form| self.text[form.span.range()].ends_with(|it: char| it.is_ascii_digit());
                (if self.before(at, 1, ends_setting) { Gap::Comma } else { Gap::Space }, Role::Code)
            }),
        }
    }

    fn code(self) -> Style {
        use Keyword as K;
        let is_if_some =
            self.name(0) == Some("if-some") && self.forms.get(1).is_some_and(|it| it.list().is_some());
        let is_rule_type =
            self.name(0) == Some(K::DefineRule.name()) && self.forms.get(2).is_some_and(Form::is_colon);
        let is_claim = self.name(0) == Some(K::Claim.name())
            && matches!(self.forms, [_, header, _] if header.list().is_some());
        let unreserved = [(is_if_some, K::Let), (is_rule_type, K::DefineRule), (is_claim, K::Claim)];
        let Some(keyword) =
            self.keyword(0).or(unreserved.into_iter().find_map(|(is_it, keyword)| is_it.then_some(keyword)))
        else {
            return self.call();
        };
        // `rec` may stand between the keyword and the header.
        let header = 1 + usize::from(self.keyword(1) == Some(K::Rec));
        let with_header = |widest, header_role, body_role| {
            self.each(widest, |at| match self.annotation(at) {
                _ if at <= header => (Gap::Header, header_role),
                Some(annotation) => annotation,
                None => self.member(at, body_role),
            })
        };
        let defines_function = self.forms.get(header).is_some_and(|form| form.list().is_some());
        match keyword {
            K::Define if defines_function => with_header(SHORT_BODY, Role::Parameters, Role::Code),
            K::Define | K::DefineRule | K::Extern | K::Fun => {
                with_header(WIDTH, Role::Parameters, Role::Code)
            }
            K::Claim => with_header(SHORT_BODY, Role::Parameters, Role::Code),
            K::DefineType => with_header(WIDTH, Role::Type, Role::Variant),
            K::DefineRecord => with_header(WIDTH, Role::Type, Role::Binding),
            K::WithType => with_header(SHORT_BODY, Role::Declaration, Role::Code),
            K::With | K::Rec => with_header(SHORT_BRANCHES, Role::Binding, Role::Code),
            K::Let if is_if_some => with_header(SHORT_BRANCHES, Role::Bindings, Role::Code),
            K::Let => with_header(SHORT_BODY, Role::Bindings, Role::Code),
            K::If | K::If0 => with_header(SHORT_BRANCHES, Role::Code, Role::Code),
            K::Cases => with_header(SHORT_BRANCHES, Role::Code, Role::Clause),
            K::Cond => self.each(SHORT_BODY, |_| (Gap::Line, Role::Clause)),
            K::Ann => self.each(WIDTH, |at| (Gap::Line, if at == 1 { Role::Code } else { Role::Type })),
            K::Import => self.each(WIDTH, |_| (Gap::Space, Role::Code)),
            K::Call | K::And | K::Or | K::Else | K::Pub => self.call(),
        }
    }

    fn call(self) -> Style {
        let head = self.name(0).unwrap_or_default();
        let is_short = |form: &Form| form.list().is_none() && form.span.range().len() <= SHORT_ATOM;
        let is_literal = |form: &Form| matches!(form.kind, FormKind::Literal(_));
        let is_table = head == "list" || head == "or" && self.forms[1..].iter().all(is_literal);
        let is_filled = is_table && self.forms.iter().all(is_short);
        let is_wrapper = self.forms.len() == 2 && is_capitalised(head);
        self.each(WIDTH, |at| {
            let gap = match (head, at) {
                _ if self.forms[at].is_colon() => Gap::Touch,
                _ if self.before(at, 1, Form::is_colon) || is_wrapper => Gap::Space,
                ("update" | "test" | "format" | "call", 1) => Gap::Header,
                ("test", 3) => Gap::Space,
                ("dict", _) if at.is_multiple_of(2) => Gap::Space,
                (_, 2..) if is_filled => Gap::Fill,
                _ => Gap::Line,
            };
            (gap, Role::Code)
        })
    }
}
