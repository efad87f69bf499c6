//! `from-json`, and selectors on a Json. What they mean depends on types, so they are written out when those are final.

use foldhash::HashMap;

use super::Checker;
use super::build::{Named, text};
use super::core::{Group, Term, TermKind};
use super::expect::Expected;
use super::reader::Readers;
use crate::compiler::diagnostic::{Count, Mistake, Reason, Unread};
use crate::compiler::graph::{components, is_cyclic};
use crate::compiler::parse::syntax::{Call, ExprKind};
use crate::compiler::types::{Head, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;
use crate::runtime::library::{Implementation, PrimitiveId};

#[derive(Default)]
pub(super) struct Uses {
    pub is_used: bool,
    /// The arguments of `from-json` in this group that wait for a selector.
    waiting: Vec<(Span, Type, Reason)>,
    pub readers: Readers,
}

impl Checker<'_> {
    /// Whether it is a Json, or an Option of one.
    pub(super) fn is_json(&self, ty: Type) -> bool {
        self.types.head(self.types.inside_option(ty).unwrap_or(ty)) == Some(Head::Json)
    }

    /// Γ ⊢ j ⇒ Json or (Option Json)    τ is data, and one type for all callers
    /// ────────────────────────────────────────────────────────────────────────
    ///                     Γ ⊢ {from-json j} ⇐ (Option τ)
    pub(super) fn check_from_json(
        &mut self,
        id: PrimitiveId,
        call: &Call,
        span: Span,
        expected: Expected,
    ) -> Option<Term> {
        self.positional(call, span, Count::Exactly(1))?;

        let (argument, reason) = (&call.arguments[0].value, Reason::Argument(call.callee.span, 0));
        let given = self.types.unknown_at(self.types.datatype_level, Class::ANY);
        let json = self.check(argument, Expected::new(given, Reason::Context));
        if self.types.is_unknown(given) && matches!(argument.kind, ExprKind::Select(..) | ExprKind::Call(_)) {
            self.json.waiting.push((json.span, given, reason));
        } else {
            self.expect_json(json.span, given, reason);
        }
        let function = self.use_primitive(id);
        let ty = self.types.arguments(function)[1];
        Some(self.subsume(Term { kind: TermKind::Apply(id, vec![json]), ty, span }, expected))
    }

    fn expect_json(&mut self, span: Span, found: Type, reason: Reason) {
        let json = self.types.apply(Head::Json, &[]);
        let wanted = if self.types.inside_option(found).is_some() { self.option_of(json) } else { json };
        self.expect_value(span, found, Expected::new(wanted, reason));
    }

    pub(super) fn settle_json_arguments(&mut self) {
        for (span, found, reason) in std::mem::take(&mut self.json.waiting) {
            self.expect_json(span, found, reason);
        }
    }

    /// Replaces each use by calls of the library and of readers.
    pub(super) fn expand_json(&mut self, result: Option<&mut Term>) {
        if !self.json.is_used || self.has_given_up {
            return;
        }
        for at in self.first_global..self.globals.len() {
            let Some(root) = self.globals[at].body.term_mut() else { continue };
            let mut root = std::mem::replace(root, Term::invalid(Span::default()));
            root.rewrite(&mut |term| self.expand(term));
            self.globals[at].body.term_mut().into_iter().zip([root]).for_each(|(place, root)| *place = root);
        }
        let (mut tests, mut claims) = (std::mem::take(&mut self.tests), std::mem::take(&mut self.claims));
        let sides = tests.iter_mut().flat_map(|test| [&mut test.actual, &mut test.expected]);
        sides
            .chain(claims.iter_mut().map(|claim| &mut claim.function))
            .chain(result)
            .for_each(|root| root.rewrite(&mut |term| self.expand(term)));
        (self.tests, self.claims) = (tests, claims);
        self.write_readers();
        self.place_readers();
    }

    fn expand(&mut self, term: &mut Term) {
        let (ty, span) = (term.ty, term.span);
        let take = |part: &mut Term| std::mem::replace(part, Term::invalid(span));
        let expanded = match &mut term.kind {
            TermKind::Select(receiver, field) if self.is_json(receiver.ty) => {
                let key = text(&self.symbols[*field], span);
                self.on_json(take(receiver), span, |checker, json| {
                    checker.attempt("json-get", [key, json.term()], json.ty)
                })
            }
            TermKind::Apply(id, json) if matches!(id.get().implementation, Implementation::FromJson) => {
                // After another error, a type may be open for no fault of its own.
                let Some(wanted) = self.types.inside_option(ty).filter(|_| self.reports == 0) else {
                    return *term = Term::invalid(span);
                };
                self.on_json(take(&mut json[0]), span, |checker, json| {
                    checker.read(wanted, Named { span, ..json })
                })
            }
            _ => return,
        };
        *term = Term { kind: expanded.kind, ty, span };
    }

    /// What `then` makes of a Json, or `None` if that is in an Option and is absent.
    fn on_json(&mut self, json: Term, span: Span, then: impl FnOnce(&mut Self, Named) -> Term) -> Term {
        self.sugar(vec![json], span, |checker, mut json| checker.on_bare_json(json.remove(0), then))
    }

    fn on_bare_json(&mut self, json: Term, then: impl FnOnce(&mut Self, Named) -> Term) -> Term {
        if self.types.inside_option(json.ty).is_some() {
            return self.and_then(json, then);
        }
        if let TermKind::Local(local) = json.kind {
            return then(self, Named { local, ty: json.ty, span: json.span });
        }
        let name = self.named(json.ty, json.span);
        let body = then(self, name);
        Term { ty: body.ty, span: body.span, kind: TermKind::Let(vec![(name.local, json)], Box::new(body)) }
    }

    /// Puts the readers among the groups, after the defaults that they call and before their own callers.
    fn place_readers(&mut self) {
        let (old, readers) = (self.groups.len(), std::mem::take(&mut self.json.readers).all);
        let alone =
            |global| Group { members: vec![global], is_recursive: false, is_total: true, only_reads: true };
        self.groups.extend(readers.iter().map(|reader| alone(reader.global)));
        let members =
            self.groups.iter().enumerate().flat_map(|(at, it)| it.members.iter().map(move |&it| (it, at)));
        let places: HashMap<_, _> = members.collect();
        let edges = self.groups.iter().map(|group| {
            let mut used = Vec::new();
            for root in group.members.iter().filter_map(|member| self.globals[member.0].body.term()) {
                root.walk(&mut |term| {
                    if let TermKind::Global(global) = term.kind {
                        used.extend(places.get(&global));
                    }
                });
            }
            used
        });
        let edges: Vec<Vec<usize>> = edges.collect();
        let mut groups = std::mem::take(&mut self.groups);
        for component in components(&edges) {
            let (first, last) = (component[0], component[component.len() - 1]);
            let members: Vec<_> =
                component.iter().flat_map(|&at| std::mem::take(&mut groups[at].members)).collect();
            if first < old && last >= old {
                let reader = &readers[last - old];
                self.refuse_to_read(
                    reader.ty,
                    self.globals[reader.global.0].name.span,
                    Unread::ReadByDefault,
                );
            }
            if last >= old && self.reports > 0 {
                members.iter().for_each(|member| self.globals[member.0].is_faulty = true);
            }
            let is_recursive = groups[first].is_recursive || is_cyclic(&component, &edges);
            self.groups.push(Group {
                members,
                is_recursive,
                is_total: groups[first].is_total,
                only_reads: first >= old,
            });
        }
    }

    pub(super) fn refuse_to_read(&mut self, ty: Type, span: Span, why: Unread) {
        self.report(span, Mistake::Unreadable { found: self.show(ty), why });
    }
}
