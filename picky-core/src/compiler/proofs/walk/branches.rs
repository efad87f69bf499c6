//! Tests and patterns: what each way through them has shown.

use super::Walker;
use crate::compiler::check::core::{Clause, Connective, LocalId, Pattern, Term};
use crate::compiler::proofs::algebra::{Fact, Linear, Path, Range};
use crate::compiler::proofs::cost::Tally;
use crate::compiler::proofs::knowledge::{Attribute, Knowledge, Source, Value};
use crate::compiler::read::Literal;
use crate::compiler::types::{Head, Type, Types, VariantId};
use crate::runtime::error::Span;
use crate::runtime::values::scalar::Comparison;

/// The branches of one form, as they are walked.
pub(super) struct Fork {
    start: Path,
    ends: Vec<(Path, Value)>,
    tally: Tally,
}

/// The cases in which a pattern does not match. An empty one says nothing.
type Misses = Vec<Vec<Fact>>;

/// The type of a part of a pattern. A field's may name the parameters of its datatype, so the instance goes with it.
#[derive(Clone, Copy)]
struct Typed<'t> {
    ty: Type,
    instance: Option<&'t Typed<'t>>,
}

impl<'t> Typed<'t> {
    fn plain(ty: Type) -> Self {
        Self { ty, instance: None }
    }

    fn field(&'t self, variant: VariantId, at: usize, types: &Types) -> Self {
        Self { ty: types[variant].fields[at].ty, instance: Some(self) }.resolved(types)
    }

    fn argument(self, at: usize, types: &Types) -> Self {
        Self { ty: types.arguments(self.ty).get(at).copied().unwrap_or(Type::ERROR), ..self }.resolved(types)
    }

    fn resolved(self, types: &Types) -> Self {
        let parameter = self.instance.and_then(|instance| {
            let Head::Data(data) = types.head(instance.ty)? else { return None };
            let at = types[data].parameters.iter().position(|it| it.1 == types.resolve(self.ty).0)?;
            Some(instance.argument(at, types))
        });
        parameter.unwrap_or(self)
    }
}

impl<'c> Walker<'c> {
    pub(super) fn fork(&self) -> Fork {
        Fork { start: self.known.path, ends: Vec::new(), tally: Tally::default() }
    }

    /// Walks one branch, and then stands where it did.
    pub(super) fn branch(&mut self, fork: &mut Fork, walk: impl FnOnce(&mut Self) -> Option<Value>) {
        let (end, tally) = self.aside(|walker| walk(walker).map(|value| (walker.known.path, value)));
        fork.ends.extend(end);
        fork.tally.or(tally);
    }

    /// Goes on after whichever branch was taken. If only one can end, all that it has shown still holds.
    pub(super) fn merge(&mut self, Fork { start, ends, tally }: Fork) -> Option<Value> {
        self.tally.then(tally);
        self.known.path = if let [(only, _)] = ends[..] { only } else { start };
        self.known.choice(start, ends)
    }

    /// Merges branches that do not cover every value. A measure carries the result to other paths, where it must not
    /// show that a branch was taken. So it gets one more case, which only this path rules out.
    pub(super) fn merge_partial(&mut self, mut fork: Fork) -> Option<Value> {
        if fork.ends.len() < 2 {
            return self.merge(fork);
        }
        let missed = Linear::from(self.known.atom(Range::NATURAL, Source::Unknown, None));
        self.branch(&mut fork, |walker| {
            walker.known.assume([Linear::default().below(&missed)])?;
            Some(walker.known.unknown(Source::Unknown))
        });
        let value = self.merge(fork)?;
        self.known.assume([missed.at_most(&0.into())]).map(|()| value)
    }

    pub(super) fn assume_truth(&mut self, test: Value, truth: bool) -> Option<()> {
        let cases = self.known.cases(test);
        self.known.assume(cases[usize::from(truth)].iter().cloned())
    }

    pub(super) fn conditional(&mut self, arms: &'c [(Term, Term)], otherwise: &'c Term) -> Option<Value> {
        let mut fork = self.fork();
        let all_fail = arms.iter().try_for_each(|(test, result)| {
            let test = self.walk(test)?;
            self.branch(&mut fork, |walker| {
                walker.assume_truth(test, true).and_then(|()| walker.walk(result))
            });
            self.assume_truth(test, false)
        });
        self.branch(&mut fork, |walker| all_fail.and_then(|()| walker.walk(otherwise)));
        self.merge(fork)
    }

    pub(super) fn if_some(
        &mut self,
        bindings: &'c [(LocalId, Term)],
        [then, otherwise]: &'c [Term; 2],
    ) -> Option<Value> {
        let (mut fork, start, mut misses) = (self.fork(), self.known.path, Misses::new());
        let has_all = bindings.iter().try_for_each(|(local, term)| {
            let option = self.walk(term)?;
            let [is_none, is_some] = self.variant_test(option, VariantId::SOME);
            misses.push([self.known.facts_between(start, self.known.path), is_none].concat());
            self.known.assume(is_some).and_then(|()| self.open(option, VariantId::SOME, term.ty))?;
            self.field(option, VariantId::SOME, 0).map(|value| self.bind(*local, value))
        });
        self.branch(&mut fork, |walker| has_all.and_then(|()| walker.walk(then)));
        self.known.path = start;
        self.known.spend(8 * misses.len());
        self.branch(&mut fork, |walker| {
            walker.known.assume([Fact::either(misses)]).and_then(|()| walker.walk(otherwise))
        });
        self.merge(fork)
    }

    /// Each operand is evaluated only if those before it `go_on`.
    pub(super) fn logic(&mut self, connective: Connective, operands: &'c [Term]) -> Option<Value> {
        let (go_on, start) = (connective == Connective::And, self.known.path);
        let (mut stops, mut source) = (Vec::new(), Source::Nothing);
        let passed = operands.iter().try_for_each(|operand| {
            let test = self.walk(operand)?;
            source = source.and(self.known.source(test));
            let stop = self.known.cases(test)[usize::from(!go_on)].clone();
            stops.push([self.known.facts_between(start, self.known.path), stop].concat());
            self.assume_truth(test, go_on)
        });
        let mut through: Vec<Fact> = self.known.facts.since(start, self.known.path).cloned().collect();
        self.known.spend(through.len() + 8 * stops.len());
        through.reverse();
        through.extend(passed.is_none().then(Fact::never));
        self.known.path = start;
        let stopped = vec![Fact::either(stops)];
        Some(self.known.boolean(if go_on { [stopped, through] } else { [through, stopped] }, source))
    }

    pub(super) fn cases(&mut self, subject: &'c Term, clauses: &'c [Clause]) -> Option<Value> {
        let (ty, subject) = (subject.ty, self.walk(subject)?);
        let mut fork = self.fork();
        for Clause { pattern, guard, body } in clauses {
            let (before, mut misses) = (self.known.path, Misses::new());
            let passed = self.matches(pattern, subject, Typed::plain(ty), &mut misses).and_then(|()| {
                let Some(guard) = guard else { return Some(()) };
                let test = self.walk(guard)?;
                misses.push(
                    [self.known.facts_between(before, self.known.path), self.known.cases(test)[0].clone()]
                        .concat(),
                );
                self.assume_truth(test, true)
            });
            self.branch(&mut fork, |walker| passed.and_then(|()| walker.walk(body)));
            self.known.path = before;
            if self.known.assume([Fact::either(misses)]).is_none() {
                break;
            }
        }
        self.merge(fork)
    }

    /// Goes on where one test of a pattern holds.
    fn test(&mut self, [miss, hit]: [Vec<Fact>; 2], misses: &mut Misses) -> Option<()> {
        misses.push(miss);
        self.known.assume(hit)
    }

    /// What holds if two Numbers differ, and if they are equal.
    pub(super) fn equality(&self, left: &Linear, right: &Linear) -> [Vec<Fact>; 2] {
        let holds = self.reading.equality_as.unwrap_or(Comparison::Equal);
        [holds.negated(), holds].map(|comparison| Knowledge::comparison(comparison, left, right))
    }

    /// Binds the pattern's locals, and goes on where it matches.
    fn matches(
        &mut self,
        pattern: &'c Pattern,
        value: Value,
        ty: Typed<'_>,
        misses: &mut Misses,
    ) -> Option<()> {
        self.known.spend(1);
        let types = &self.program.checked.types;
        // A part that cannot exist shows that this does not match, and nothing of why.
        let absent = |misses: &mut Misses| {
            misses.push(Vec::new());
            None
        };
        match pattern {
            Pattern::Any => Some(()),
            Pattern::Bind(local) => {
                self.bind(*local, value);
                Some(())
            }
            Pattern::Literal(Literal::Boolean(truth)) => {
                let cases = self.known.cases(value);
                self.test([!truth, *truth].map(|side| cases[usize::from(side)].clone()), misses)
            }
            Pattern::Literal(Literal::Integer(number)) if types.head(ty.ty) == Some(Head::Number) => {
                let own = self.known.attribute(value, Attribute::NUMBER);
                self.test(self.equality(&own, &i128::from(*number).into()), misses)
            }
            Pattern::Literal(Literal::String(text)) if types.head(ty.ty) == Some(Head::String) => {
                let literal = self.text_literal(text);
                let cases = self.text_equality(value, literal, Span::default());
                self.test(cases, misses)
            }
            Pattern::Literal(_) => self.test(Default::default(), misses),
            Pattern::Variant(variant, fields) => {
                let cases = self.variant_test(value, *variant);
                self.test(cases, misses)?;
                self.open(value, *variant, ty.ty).or_else(|| absent(misses))?;
                fields.iter().try_for_each(|(at, pattern)| match self.field(value, *variant, *at) {
                    Some(field) => self.matches(pattern, field, ty.field(*variant, *at, types), misses),
                    None => absent(misses),
                })
            }
            Pattern::List(items, rest) => {
                let (length, count) =
                    (self.known.attribute(value, Attribute::LENGTH), Linear::from(items.len() as i128));
                let comparison = if rest.is_some() { Comparison::GreaterOrEqual } else { Comparison::Equal };
                let cases = match items.is_empty() && rest.is_none() {
                    true => [vec![count.below(&length)], vec![length.at_most(&count)]],
                    false => [comparison.negated(), comparison]
                        .map(|it| Knowledge::comparison(it, &length, &count)),
                };
                self.test(cases, misses)?;
                let element = ty.argument(0, types);
                let left = items.iter().try_fold(value, |list, item| {
                    let Some([first, rest]) = self.uncons(list, element.ty) else {
                        return absent(misses).map(|()| list);
                    };
                    self.matches(item, first, element, misses).map(|()| rest)
                })?;
                rest.as_deref().map_or(Some(()), |rest| self.matches(rest, left, ty, misses))
            }
            Pattern::Or(alternatives) => self.matches_any(alternatives, value, ty, misses),
        }
    }

    /// Each local is the choice of what each alternative binds it to.
    fn matches_any(
        &mut self,
        alternatives: &'c [Pattern],
        value: Value,
        ty: Typed<'_>,
        misses: &mut Misses,
    ) -> Option<()> {
        let (start, mut locals) = (self.known.path, Vec::<(LocalId, Vec<(Path, Value)>)>::new());
        alternatives[0].for_each_local(&mut |local| locals.push((local, Vec::new())));
        let (mut hits, mut all_miss) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            self.known.spend(5);
            let mut own = Misses::new();
            if self.matches(alternative, value, ty, &mut own).is_some() {
                hits.push(self.known.facts_between(start, self.known.path));
                locals.iter_mut().for_each(|(local, ends)| ends.push((self.known.path, self.local(*local))));
            }
            all_miss.push(Fact::either(own));
            self.known.path = start;
        }
        self.test([all_miss, vec![Fact::either(hits)]], misses)?;
        locals
            .into_iter()
            .try_for_each(|(local, ends)| self.known.choice(start, ends).map(|value| self.bind(local, value)))
    }
}
