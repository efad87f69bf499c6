//! The names that an expression takes from outside, which order definitions before they are checked.

use foldhash::HashSet;

use super::syntax::{Call, Expr, ExprKind, IfSome, Pattern, PatternKind};
use super::template::{self, Hole, Piece};
use crate::compiler::read::{Literal, Name, Symbol, Symbols};

/// What an expression takes from outside.
#[derive(Default)]
pub(crate) struct References {
    /// Its free names, once for each use.
    pub names: Vec<Name>,
    /// The constructors that it calls by field name, each with the fields that it gives.
    pub constructions: Vec<(Symbol, Vec<Symbol>)>,
}

impl References {
    /// `if_some` is the name of that form, unless a definition has taken it.
    pub fn of(expr: &Expr, symbols: &Symbols, if_some: Option<Symbol>) -> Self {
        let mut walk =
            Walk { symbols, if_some, bound: HashSet::default(), added: Vec::new(), found: Self::default() };
        walk.expr(expr);
        walk.found
    }
}

struct Walk<'a> {
    symbols: &'a Symbols,
    if_some: Option<Symbol>,
    bound: HashSet<Symbol>,
    /// The members of `bound`, in the order in which they joined it.
    added: Vec<Symbol>,
    found: References,
}

impl Walk<'_> {
    fn bind(&mut self, name: Name) {
        if self.bound.insert(name.symbol) {
            self.added.push(name.symbol);
        }
    }

    fn unbind_to(&mut self, mark: usize) {
        self.added.drain(mark..).for_each(|symbol| _ = self.bound.remove(&symbol));
    }

    fn mention(&mut self, name: Name) {
        if !self.bound.contains(&name.symbol) {
            self.found.names.push(name);
        }
    }

    fn expr(&mut self, expr: &Expr) {
        let mark = self.added.len();
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Capture | ExprKind::Selector(_) | ExprKind::Invalid => {}
            &ExprKind::Name(symbol) => self.mention(Name { symbol, span: expr.span }),
            ExprKind::Select(inner, _) | ExprKind::Ann(inner, _) => self.expr(inner),
            ExprKind::Fun(function) => {
                function.parameters.iter().for_each(|parameter| self.bind(parameter.name));
                self.expr(&function.body);
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.expr(&binding.value);
                    self.bind(binding.name);
                }
                self.expr(body);
            }
            ExprKind::Rec(binding, body) => {
                self.bind(binding.name);
                self.expr(&binding.value);
                self.expr(body);
            }
            ExprKind::If(conditional) => {
                conditional
                    .arms
                    .iter()
                    .flat_map(|(test, result)| [test, result])
                    .for_each(|part| self.expr(part));
                self.expr(&conditional.otherwise);
            }
            ExprKind::Logic(_, operands) => operands.iter().for_each(|operand| self.expr(operand)),
            // Its variants hide nothing for certain, as the expected type may choose an outer one.
            ExprKind::WithType(_, body) => self.expr(body),
            ExprKind::Cases(subject, clauses) => {
                self.expr(subject);
                for clause in clauses {
                    self.pattern(&clause.pattern);
                    clause.guard.iter().for_each(|guard| self.expr(guard));
                    self.expr(&clause.body);
                    self.unbind_to(mark);
                }
            }
        }
        self.unbind_to(mark);
    }

    fn call(&mut self, call: &Call) {
        if matches!(call.callee.kind, ExprKind::Name(callee) if Some(callee) == self.if_some && !self.bound.contains(&callee))
            && let Some(IfSome { bindings, then, otherwise }) = call.as_if_some()
        {
            self.expr(otherwise);
            for (name, _, option) in bindings {
                self.expr(option);
                self.bind(name);
            }
            return self.expr(then);
        }
        self.expr(&call.callee);
        call.arguments.iter().for_each(|argument| self.expr(&argument.value));
        let ExprKind::Name(callee) = call.callee.kind else { return };
        if self.bound.contains(&callee) {
            return;
        }
        let labels: Option<Vec<Symbol>> =
            call.arguments.iter().map(|argument| Some(argument.label?.symbol)).collect();
        self.found.constructions.extend(labels.map(|labels| (callee, labels)));
        if &self.symbols[callee] == "format"
            && let Some(Expr { kind: ExprKind::Literal(Literal::String(text)), span }) =
                call.arguments.first().map(|first| &first.value)
        {
            for piece in template::pieces(text).unwrap_or_default() {
                if let Piece::Hole(Hole { path: Some(path), .. }) = piece
                    && let Some(symbol) = path.split('.').next().and_then(|name| self.symbols.get(name))
                {
                    self.mention(Name { symbol, span: *span });
                }
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Variable(name) => self.bind(*name),
            PatternKind::Constructor(_, fields) => fields.iter().for_each(|field| self.pattern(&field.value)),
            PatternKind::List(items, rest) => {
                items.iter().chain(rest.as_deref()).for_each(|part| self.pattern(part))
            }
            PatternKind::Or(alternatives) => alternatives.iter().for_each(|it| self.pattern(it)),
            PatternKind::Invalid(names) => names.iter().for_each(|name| self.bind(*name)),
        }
    }
}
