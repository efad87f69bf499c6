//! The checker's output: the typed core. Names are resolved, and sugar is gone.

pub(crate) use crate::compiler::parse::syntax::Connective;
use crate::compiler::read::{Literal, Name, Symbol};
use crate::compiler::types::{Type, Types, VariantId};
use crate::compiler::vocabulary::Promises;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::extension::{Extension, Feature, Packed, Work};
use crate::runtime::library::PrimitiveId;
use crate::runtime::values::spec::Spec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LocalId(pub usize);

/// A whole program, imports included.
pub(crate) struct Checked {
    pub types: Types,
    pub locals: Vec<Local>,
    pub globals: Vec<Global>,
    /// Every global, with each group after those that it uses.
    pub groups: Vec<Group>,
    pub tests: Vec<Test>,
    pub claims: Vec<Claim>,
    pub result: Option<Term>,
    /// The digits of each fraction that is a Decimal, by where it starts.
    pub digits: foldhash::HashMap<u32, String>,
    /// The measures of each pattern that is a literal. Reading one again could take as long as the first time.
    pub patterns: foldhash::HashMap<Box<str>, [i64; 3]>,
    /// Each feature whose functions are used, with one of those.
    pub gated: Vec<(Feature, &'static str)>,
    /// The rule types of the first file.
    pub rules: Vec<RuleType>,
    pub settled: Settled,
}

/// The part of a program that has been through every stage: a module, while one of its rules goes through them.
#[derive(Default)]
pub(crate) struct Settled {
    pub groups: usize,
    /// For each of its globals.
    pub needs_host: Vec<bool>,
}

pub(crate) struct RuleType {
    pub name: Name,
    pub doc: String,
    pub promises: Promises,
    pub parameters: Vec<Name>,
    /// A function.
    pub ty: Type,
    /// Where the type of its result is written.
    pub result: Span,
}

pub(crate) struct Local {
    pub name: Name,
    pub scheme: Scheme,
    /// The local that was bound last before it, of those in its scope.
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only the tools read it"))]
    pub outer: Option<LocalId>,
}

#[derive(Clone, Copy)]
pub(crate) struct Scheme {
    pub ty: Type,
    pub is_generic: bool,
}

impl Scheme {
    pub fn plain(ty: Type) -> Self {
        Self { ty, is_generic: false }
    }
}

pub(crate) struct Global {
    pub name: Name,
    pub doc: String,
    pub scheme: Scheme,
    pub body: Body,
    /// Whether it is `pub` in the first file.
    pub is_exported: bool,
    pub promises: Promises,
    pub is_rec: bool,
    /// Whether it or what it uses has an error, so that anything more said of it could be a follow-on.
    pub is_faulty: bool,
}

pub(crate) enum Body {
    Term(Term),
    /// A function that no program can name. It gives a field its default, or reads one type for `from-json`.
    Hidden(Term),
    Extern(Vec<Name>),
    Capture,
}

impl Body {
    pub fn term(&self) -> Option<&Term> {
        match self {
            Self::Term(term) | Self::Hidden(term) => Some(term),
            Self::Extern(_) | Self::Capture => None,
        }
    }

    pub fn term_mut(&mut self) -> Option<&mut Term> {
        match self {
            Self::Term(term) | Self::Hidden(term) => Some(term),
            Self::Extern(_) | Self::Capture => None,
        }
    }
}

/// Globals that refer to one another.
pub(crate) struct Group {
    pub members: Vec<GlobalId>,
    pub is_recursive: bool,
    pub is_total: bool,
    /// Its members are readers of `from-json`. Each cycle of those goes into a part of the Json, so it needs no proof.
    pub only_reads: bool,
}

pub(crate) struct Test {
    pub actual: Term,
    pub expected: Term,
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only the tools read it"))]
    pub doc: String,
    pub span: Span,
}

pub(crate) struct Claim {
    pub name: Name,
    pub is_sampled: bool,
    /// It gives a Boolean, and has the span of the whole form.
    pub function: Term,
}

pub(crate) struct Term {
    pub kind: TermKind,
    pub ty: Type,
    pub span: Span,
}

/// Wide forms stay flat, so a term is only as deep as its source.
pub(crate) enum TermKind {
    Literal(Literal),
    Local(LocalId),
    Global(GlobalId),
    Fun(Vec<LocalId>, Box<Term>),
    Call(Box<Term>, Vec<Term>),
    /// A direct use of a primitive or a form. One used as a value has been wrapped in a `Fun`.
    Apply(PrimitiveId, Vec<Term>),
    /// Every field, with its position, in the order of evaluation.
    Construct(VariantId, Vec<(usize, Term)>),
    /// The receiver's type says which datatype the field is of, and whether an Option holds it.
    Select(Box<Term>, Symbol),
    Update(Box<Term>, Vec<(Symbol, Term)>),
    /// A head, and a `Fun` with no parameters for the tail.
    StreamCons(Box<Term>, Box<Term>),
    Let(Vec<(LocalId, Term)>, Box<Term>),
    /// A `Fun` or a `StreamCons` that names itself, perhaps inside bindings that do not, and then a body.
    Rec(Box<Rec>),
    If(Vec<(Term, Term)>, Box<Term>),
    Logic(Connective, Vec<Term>),
    Cases(Box<Term>, Vec<Clause>),
    /// Options, each with the local for its value; then the term for when all have one, and the term for when not.
    IfSome(Vec<(LocalId, Term)>, Box<[Term; 2]>),
    /// The String for a hole of a `format` that has a spec.
    Formatted(Box<Term>, Spec),
    Invalid,
}

pub(crate) struct Clause {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
}

pub(crate) struct Rec {
    pub name: LocalId,
    pub value: Term,
    pub body: Term,
    pub must_end: bool,
}

pub(crate) enum Pattern {
    Any,
    Bind(LocalId),
    Literal(Literal),
    /// The fields that the pattern names, each with its position.
    Variant(VariantId, Vec<(usize, Pattern)>),
    /// The first elements, then the rest if there may be more.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// Alternatives that bind the same locals, of which the first to match is taken. None is itself an `Or`.
    Or(Vec<Pattern>),
}

impl Pattern {
    /// Visits each local that it binds, once.
    pub fn for_each_local(&self, visit: &mut dyn FnMut(LocalId)) {
        match self {
            Self::Any | Self::Literal(_) => {}
            Self::Bind(local) => visit(*local),
            Self::Variant(_, fields) => fields.iter().for_each(|(_, field)| field.for_each_local(visit)),
            Self::List(items, rest) => {
                items.iter().chain(rest.as_deref()).for_each(|part| part.for_each_local(visit))
            }
            Self::Or(alternatives) => alternatives[0].for_each_local(visit),
        }
    }
}

impl TermKind {
    /// A copy, if it is one that costs nothing to evaluate again.
    pub fn as_atom(&self) -> Option<Self> {
        match self {
            Self::Literal(literal) => Some(Self::Literal(literal.clone())),
            Self::Local(local) => Some(Self::Local(*local)),
            _ => None,
        }
    }
}

/// Visits the terms directly inside one, by shared or by mutable references.
macro_rules! visit_children {
    ($term:expr, $visit:ident, $($borrow:tt)+) => {
        match $($borrow)+ $term.kind {
            TermKind::Literal(_) | TermKind::Local(_) | TermKind::Global(_) | TermKind::Invalid => {}
            TermKind::Fun(_, inner) | TermKind::Select(inner, _) | TermKind::Formatted(inner, _) => $visit(inner),
            TermKind::Call(callee, arguments) => {
                $visit(callee);
                for argument in arguments { $visit(argument) }
            }
            TermKind::Apply(_, parts) | TermKind::Logic(_, parts) => for part in parts { $visit(part) },
            TermKind::Construct(_, fields) => for (_, field) in fields { $visit(field) },
            TermKind::Update(record, fields) => {
                $visit(record);
                for (_, field) in fields { $visit(field) }
            }
            TermKind::StreamCons(head, tail) => for part in [head, tail] { $visit(part) },
            TermKind::Let(bindings, body) => {
                for (_, value) in bindings { $visit(value) }
                $visit(body);
            }
            TermKind::IfSome(bindings, branches) => {
                for (_, option) in bindings { $visit(option) }
                for branch in $($borrow)+ **branches { $visit(branch) }
            }
            TermKind::Rec(rec) => for part in [$($borrow)+ rec.value, $($borrow)+ rec.body] { $visit(part) },
            TermKind::If(arms, otherwise) => {
                for (test, result) in arms {
                    $visit(test);
                    $visit(result);
                }
                $visit(otherwise);
            }
            TermKind::Cases(subject, clauses) => {
                $visit(subject);
                for Clause { guard, body, .. } in clauses {
                    if let Some(guard) = guard { $visit(guard) }
                    $visit(body);
                }
            }
        }
    };
}

impl Term {
    pub fn invalid(span: Span) -> Self {
        Self { kind: TermKind::Invalid, ty: Type::ERROR, span }
    }

    /// Visits the terms directly inside this one.
    pub fn for_each_child<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit_children!(self, visit, &);
    }

    /// Changes every term inside this one, and then this one.
    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Self)) {
        let mut visit = |child: &mut Self| child.rewrite(change);
        visit_children!(self, visit, &mut);
        change(self);
    }

    /// Visits this term and every term inside it.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }
}

impl Checked {
    /// The bare text of a literal of an extension type.
    pub fn text_of(&self, literal: &Literal, span: Span) -> String {
        match literal {
            Literal::String(text) => text.to_string(),
            Literal::Integer(number) => number.to_string(),
            _ => self.digits[&span.start].clone(),
        }
    }

    /// A literal of an extension type, which the checker has read.
    pub fn packed<'t>(&self, extension: Extension, text: &'t str) -> Packed<'t> {
        let read = || (extension.known().parse)(text, &mut Work::new(usize::MAX, usize::MAX));
        match self.patterns.get(text).filter(|_| extension == Extension::Regex) {
            Some(&words) => Packed { words, texts: [text, ""] },
            None => read().expect("the checker has read this literal"),
        }
    }

    pub fn new_globals(&self) -> &[Global] {
        &self.globals[self.settled.needs_host.len()..]
    }

    pub fn new_groups(&self) -> &[Group] {
        &self.groups[self.settled.groups..]
    }

    /// Whether each global is an `extern` or a capture, or may reach one.
    pub fn needs_host(&self) -> Vec<bool> {
        let own = self.new_globals().iter().map(|global| global.body.term().is_none());
        let mut needs: Vec<bool> = self.settled.needs_host.iter().copied().chain(own).collect();
        if !needs.contains(&true) {
            return needs;
        }
        for group in self.new_groups() {
            let mut is_needed = group.members.iter().any(|member| needs[member.0]);
            for term in group.members.iter().filter_map(|&member| self[member].body.term()) {
                term.walk(&mut |part| {
                    is_needed |= matches!(part.kind, TermKind::Global(used) if needs[used.0])
                });
            }
            group.members.iter().for_each(|member| needs[member.0] = is_needed);
        }
        needs
    }

    /// Each `extern` that any of `roots` may call: the first root that does, a place that names it, and itself.
    pub fn externs_reached(&self, roots: impl Iterator<Item = GlobalId>) -> Vec<(GlobalId, Span, GlobalId)> {
        let (mut is_seen, mut reached) = (vec![false; self.globals.len()], Vec::new());
        for root in roots {
            let mut pending = vec![(self[root].name.span, root)];
            while let Some((span, global)) = pending.pop() {
                match &self[global].body {
                    _ if std::mem::replace(&mut is_seen[global.0], true) => {}
                    Body::Extern(_) => reached.push((root, span, global)),
                    Body::Capture => {}
                    Body::Term(term) | Body::Hidden(term) => term.walk(&mut |part| {
                        if let TermKind::Global(used) = part.kind {
                            pending.push((part.span, used));
                        }
                    }),
                }
            }
        }
        reached
    }

    /// Makes a definition of a term that nothing names, after all the others.
    pub fn define_last(&mut self, name: Name, term: Term) -> GlobalId {
        let id = GlobalId(self.globals.len());
        self.globals.push(Global {
            name,
            doc: String::new(),
            scheme: Scheme::plain(term.ty),
            body: Body::Term(term),
            is_exported: false,
            promises: Promises::default(),
            is_rec: false,
            is_faulty: false,
        });
        self.groups.push(Group {
            members: vec![id],
            is_recursive: false,
            is_total: false,
            only_reads: false,
        });
        id
    }

    /// Keeps only the names and places that errors in tests and constants refer to.
    pub fn drop_terms(&mut self) {
        let bodies = self.globals.iter_mut().filter_map(|global| global.body.term_mut());
        let sides = self.tests.iter_mut().flat_map(|test| [&mut test.actual, &mut test.expected]);
        let claims = self.claims.iter_mut().map(|claim| &mut claim.function);
        bodies
            .chain(sides)
            .chain(claims)
            .chain(&mut self.result)
            .for_each(|term| *term = Term::invalid(term.span));
        self.locals = Vec::new();
    }
}

impl std::ops::Index<GlobalId> for Checked {
    type Output = Global;

    fn index(&self, global: GlobalId) -> &Global {
        &self.globals[global.0]
    }
}
