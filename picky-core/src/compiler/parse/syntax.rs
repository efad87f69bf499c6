//! The parser's output: the program as it was written, with names not yet resolved.

use crate::compiler::read::{Literal, Name, Symbol};
use crate::compiler::vocabulary::{Notes, Promises, Representation};
use crate::runtime::error::Span;

/// One file.
#[derive(Default)]
pub struct Unit {
    /// About how many bytes it takes, together with its core terms.
    pub weight: usize,
    pub is_total: bool,
    /// A form that may have defined names could not be parsed, so an unknown name is no news.
    pub is_incomplete: bool,
    pub imports: Vec<Import>,
    pub datatypes: Vec<Datatype>,
    pub definitions: Vec<Definition>,
    pub rules: Vec<RuleType>,
    pub tests: Vec<Test>,
    pub claims: Vec<Claim>,
    pub result: Option<Expr>,
}

pub struct Import {
    pub path: String,
    pub span: Span,
}

pub struct Definition {
    pub name: Name,
    pub doc: String,
    pub is_public: bool,
    pub promises: Promises,
    pub is_rec: bool,
    pub annotation: Option<TypeExpr>,
    /// `None` for an `extern`, whose annotation is its function type.
    pub value: Option<Expr>,
    /// The parameters of an `extern`.
    pub extern_parameters: Vec<Parameter>,
}

/// A `define-rule`.
pub struct RuleType {
    pub name: Name,
    pub doc: String,
    pub promises: Promises,
    pub parameters: Vec<(Name, TypeExpr)>,
    pub result: TypeExpr,
}

pub struct Test {
    pub actual: Expr,
    pub expected: Expr,
    pub doc: String,
    pub span: Span,
}

pub struct Claim {
    pub name: Name,
    pub is_sampled: bool,
    pub function: Expr,
}

pub struct Datatype {
    pub name: Name,
    pub doc: String,
    pub is_rec: bool,
    pub is_record: bool,
    /// Whether `extern` declared it. Its one variant then only gives it a tag and a printed name.
    pub is_opaque: bool,
    pub representation: Representation,
    /// Where its `#[tag]` is, if it has one.
    pub tag_span: Span,
    pub parameters: Vec<Name>,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Name,
    pub notes: Notes,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: Option<Name>,
    pub notes: Notes,
    pub ty: TypeExpr,
    pub default: Option<Expr>,
}

#[derive(Clone)]
pub struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum TypeKind {
    Named(Name, Vec<TypeExpr>),
    Variable(Symbol),
    Function(Vec<TypeExpr>, Box<TypeExpr>),
    Invalid,
}

impl TypeExpr {
    /// Visits this type and every type inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        if let TypeKind::Named(_, parts) | TypeKind::Function(parts, _) = &self.kind {
            parts.iter().for_each(|part| part.walk(visit));
        }
        if let TypeKind::Function(_, result) = &self.kind {
            result.walk(visit);
        }
    }
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Name(Symbol),
    Capture,
    Selector(Symbol),
    Select(Box<Expr>, Name),
    Fun(Box<Function>),
    Call(Box<Call>),
    /// `let`, and `with` as a `let` of one binding.
    Let(Vec<Binding>, Box<Expr>),
    Rec(Box<Binding>, Box<Expr>),
    If(Box<Conditional>),
    Logic(Connective, Vec<Expr>),
    Ann(Box<Expr>, Box<TypeExpr>),
    WithType(Box<Datatype>, Box<Expr>),
    Cases(Box<Expr>, Vec<Clause>),
    Invalid,
}

pub struct Function {
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeExpr>,
    pub body: Expr,
}

impl Function {
    /// The annotations of the parameters, then of the result.
    pub fn annotations(&self) -> impl Iterator<Item = Option<&TypeExpr>> {
        self.parameters.iter().map(|parameter| parameter.annotation.as_ref()).chain([self.result.as_ref()])
    }
}

pub struct Parameter {
    pub name: Name,
    pub annotation: Option<TypeExpr>,
}

pub struct Call {
    pub callee: Expr,
    pub arguments: Vec<Labelled<Expr>>,
    /// A name and the `(` list that touches it among the arguments. If the call is wrong, `f(x)` is why.
    pub rust_call: Option<(Name, Span)>,
    /// That of `[name : Type value]`, which is right only where this turns out to be a binding of an `if-some`.
    pub annotation: Option<Box<Annotation>>,
}

pub struct Annotation {
    pub colon: Span,
    pub ty: TypeExpr,
}

/// An `if-some`, in a call that has its shape.
pub struct IfSome<'e> {
    pub bindings: Vec<(Name, Option<&'e TypeExpr>, &'e Expr)>,
    pub then: &'e Expr,
    pub otherwise: &'e Expr,
}

impl Call {
    /// A program may define its own `if-some`, so the form is parsed as a call, and its bindings as calls too.
    pub fn as_if_some(&self) -> Option<IfSome<'_>> {
        fn as_call(expr: &Expr) -> Option<&Call> {
            let ExprKind::Call(call) = &expr.kind else { return None };
            call.arguments.iter().all(|argument| argument.label.is_none()).then_some(call)
        }
        fn binding(expr: &Expr) -> Option<(Name, Option<&TypeExpr>, &Expr)> {
            let Call { callee, arguments, annotation, .. } = as_call(expr)?;
            let (&ExprKind::Name(symbol), [option]) = (&callee.kind, &arguments[..]) else { return None };
            Some((Name { symbol, span: callee.span }, annotation.as_ref().map(|it| &it.ty), &option.value))
        }
        let [all, then, otherwise] = &self.arguments[..] else { return None };
        let all = as_call(&all.value).filter(|all| all.annotation.is_none())?;
        let written = std::iter::once(&all.callee).chain(all.arguments.iter().map(|it| &it.value));
        let bindings = written.map(binding).collect::<Option<_>>()?;
        Some(IfSome { bindings, then: &then.value, otherwise: &otherwise.value })
    }
}

/// An argument or a sub-pattern, perhaps given by name.
pub struct Labelled<T> {
    pub label: Option<Name>,
    pub value: T,
}

pub struct Binding {
    pub name: Name,
    pub annotation: Option<TypeExpr>,
    pub value: Expr,
}

/// `if`, `if0` and `cond`.
pub struct Conditional {
    pub tests_zero: bool,
    pub arms: Vec<(Expr, Expr)>,
    pub otherwise: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

pub struct Clause {
    pub span: Span,
    pub pattern: Pattern,
    pub guard: Option<Box<Expr>>,
    pub body: Expr,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Variable(Name),
    Literal(Literal),
    Constructor(Name, Vec<Labelled<Pattern>>),
    /// The first elements, then a pattern for the rest if there may be more: `empty`, `list` and `cons`.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// Two or more alternatives, none of which is itself an `Or`.
    Or(Vec<Pattern>),
    /// Already reported. It keeps the names inside it, so that the clause can use them.
    Invalid(Vec<Name>),
}
