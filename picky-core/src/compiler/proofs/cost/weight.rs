//! The most code that a term can become, in the units of `ir::steps`. These numbers are part of what a budget means:
//! lowering may get better, and must never make more of a term than this.

use foldhash::HashMap;

use crate::compiler::check::core::{Body, Checked, Pattern, Term, TermKind};

use crate::compiler::types::Head;
use crate::runtime::code::GlobalId;
use crate::runtime::library::{Form, Implementation, PrimitiveId, Traversal};
use crate::runtime::tariff::{LARGEST_INLINED, WORK_PER_STEP};
use crate::runtime::values::Value;
use crate::runtime::values::scalar::Comparison;

/// A call of the library, without its arguments.
const ROUTINE: usize = 14;
/// What a turn of a loop does beside its function.
const TURN: usize = 16;
const CELL: usize = size_of::<Value>();

#[derive(Clone, Copy, Default)]
struct Weight {
    work: usize,
    /// Its own terms. Lowering counts at least as many.
    terms: usize,
    /// A `map` or a `filter` that joins another loop is compiled twice, for wide integers and for others.
    has_pipeline: bool,
}

/// The functions that may be written out where they are called.
#[derive(Clone, Default)]
pub struct Inlined(HashMap<GlobalId, Weight>);

impl Inlined {
    pub fn of(checked: &Checked) -> Self {
        Self::default().with_new(checked)
    }

    /// Adds those that are not settled yet.
    pub fn with_new(self, checked: &Checked) -> Self {
        let mut inlined = self;
        for global in
            checked.new_groups().iter().filter(|group| !group.is_recursive).map(|group| group.members[0])
        {
            let function = checked[global].body.term().filter(|term| matches!(term.kind, TermKind::Fun(..)));
            let weight = function.map(|function| Weights::new(checked, &inlined).of(function));
            inlined.0.extend(weight.filter(|it| it.terms <= LARGEST_INLINED).map(|weight| (global, weight)));
        }
        inlined
    }
}

pub struct Weights<'c> {
    checked: &'c Checked,
    inlined: &'c Inlined,
    known: HashMap<*const Term, f64>,
    /// The terms that have been looked at since this was last taken.
    pub looks: usize,
}

impl<'c> Weights<'c> {
    pub fn new(checked: &'c Checked, inlined: &'c Inlined) -> Self {
        Self { checked, inlined, known: HashMap::default(), looks: 0 }
    }

    /// The steps for calling a function with this body, or for a turn of a loop over this function.
    pub fn steps(&mut self, term: &Term) -> f64 {
        if let Some(&known) = self.known.get(&std::ptr::from_ref(term)) {
            return known;
        }
        let Weight { work, has_pipeline, .. } = self.of(term);
        let work = work.saturating_add(TURN) as f64 * if has_pipeline { 2.0 } else { 1.0 };
        *self.known.entry(term).or_insert(1.0 + work / WORK_PER_STEP as f64)
    }

    /// The steps for a turn of any of the loops of `reachable`, beside its function.
    pub const REACHING: f64 = 2.0 + (12 * ROUTINE / WORK_PER_STEP) as f64;

    /// The bytes of the frame of a function with this body. Each register is set by some of its work.
    pub fn frame(&mut self, parameters: usize, body: &Term) -> f64 {
        (self.steps(body) * WORK_PER_STEP as f64 + parameters as f64) * CELL as f64
    }

    /// The bytes that a term's own code may take from the heap, beyond what a contract states.
    pub fn bytes(&mut self, term: &Term) -> f64 {
        let head = self.checked.types.head(term.ty);
        // A value of the host's takes a loan, or a copy if it is of an extension type.
        let reading = match head {
            Some(Head::Number | Head::Float | Head::Boolean) => 0,
            Some(Head::Extension(_)) => 6,
            _ => 2,
        };
        let cells = match &term.kind {
            // Each capture is a use of a local, which weighs 3.
            TermKind::Fun(_, body) => (self.steps(body) * WORK_PER_STEP as f64 / 3.0) as usize,
            TermKind::Construct(_, fields) => fields.len(),
            TermKind::Select(..) => reading,
            TermKind::Update(..) => self.own(term),
            TermKind::Cases(_, clauses) => clauses.iter().map(|clause| of_pattern(&clause.pattern)).sum(),
            // As for a pattern `{Some x}`.
            TermKind::IfSome(bindings, _) => 6 * bindings.len(),
            TermKind::StreamCons(..) | TermKind::Rec(_) => 2,
            TermKind::Apply(primitive, arguments) => match primitive.get().implementation {
                Implementation::Form(_) if is_plain(arguments) => 0,
                Implementation::Form(_) | Implementation::Cons => 2 * arguments.len(),
                _ => reading,
            },
            _ => 0,
        };
        (cells * CELL) as f64
    }

    fn of(&mut self, term: &Term) -> Weight {
        self.looks += 1;
        let mut weight = Weight { work: self.own(term), terms: 1, has_pipeline: false };
        let traversal = |term: &Term| {
            let TermKind::Apply(primitive, _) = &term.kind else { return None };
            if let Implementation::Traversal(it) = primitive.get().implementation { Some(it) } else { None }
        };
        if let TermKind::Global(global) = term.kind
            && let Some(inlined) = self.inlined.0.get(&global)
        {
            weight = Weight { work: weight.work.saturating_add(inlined.work), terms: 1, ..*inlined };
        }
        term.for_each_child(&mut |child| {
            let inner = self.of(child);
            weight.work = weight.work.saturating_add(inner.work);
            weight.terms += inner.terms;
            weight.has_pipeline |= inner.has_pipeline
                || traversal(term).is_some()
                    && matches!(traversal(child), Some(Traversal::Map | Traversal::Filter));
        });
        weight
    }

    fn own(&self, term: &Term) -> usize {
        let types = &self.checked.types;
        match &term.kind {
            TermKind::Literal(_) | TermKind::Invalid => 1,
            TermKind::Local(_) => 3,
            TermKind::Global(global) => match &self.checked[*global].body {
                Body::Extern(parameters) => ROUTINE + 4 * parameters.len(),
                _ => 6,
            },
            TermKind::Fun(parameters, _) => 3 + parameters.len(),
            TermKind::Call(_, arguments) => 2 + 2 * arguments.len(),
            TermKind::Apply(primitive, arguments) => self.of_primitive(*primitive, arguments),
            TermKind::Construct(_, fields) => 3 + 2 * fields.len(),
            TermKind::Select(receiver, field) => types.selected(receiver.ty, *field).map_or(0, |it| {
                let variants = types[it.data].variants.len();
                10 * usize::from(it.is_through_option)
                    + if variants == 1 { 3 } else { 5 * variants + ROUTINE + 10 }
            }),
            TermKind::Update(record, _) => match types.head(record.ty) {
                Some(Head::Data(data)) => 3 + 4 * types[data].variants[0].fields.len(),
                _ => 0,
            },
            TermKind::StreamCons(..) | TermKind::Rec(_) => 2 * ROUTINE,
            TermKind::Let(bindings, _) => bindings.len(),
            TermKind::Logic(_, operands) => 3 + operands.len(),
            // A long table on literals is searched, with one lookup and a few tests for each row.
            TermKind::If(arms, _) => 2 + arms.len() * if arms.len() > 2 { 10 } else { 3 },
            TermKind::Cases(_, clauses) => clauses.iter().map(|clause| 3 + of_pattern(&clause.pattern)).sum(),
            TermKind::IfSome(bindings, _) => 3 + 4 * bindings.len(),
            TermKind::Formatted(..) => 3 * ROUTINE,
        }
    }

    fn of_primitive(&self, primitive: PrimitiveId, arguments: &[Term]) -> usize {
        let head = arguments.first().and_then(|first| self.checked.types.head(first.ty));
        let is_scalar = matches!(head, Some(Head::Number | Head::Float | Head::Boolean));
        let computed = if is_plain(arguments) { 0 } else { arguments.len() };
        match primitive.get().implementation {
            Implementation::Value(_) | Implementation::Not => 1,
            Implementation::Arithmetic(..) | Implementation::Clamp => {
                arguments.len() * if is_scalar { 2 } else { 2 * ROUTINE }
            }
            Implementation::Compare(_) | Implementation::Unary(..) if is_scalar => 4,
            Implementation::Compare(Comparison::Equal | Comparison::NotEqual)
                if head == Some(Head::String) =>
            {
                7
            }
            Implementation::Number(_) | Implementation::Step(..) | Implementation::Masked(..) => 4,
            Implementation::First
            | Implementation::Rest
            | Implementation::IsEmpty
            | Implementation::Length => 4,
            Implementation::Cons | Implementation::OrElse => 7,
            Implementation::Form(Form::List) => ROUTINE + 4 + 7 * computed,
            Implementation::Form(Form::Format) => ROUTINE + (ROUTINE + 6) * arguments.len(),
            Implementation::Form(_) => 3 * ROUTINE + 7 * computed,
            Implementation::Member(_) | Implementation::StreamRest => 4 * ROUTINE,
            Implementation::Traversal(
                Traversal::Any | Traversal::All | Traversal::Find | Traversal::Count | Traversal::Fold,
            ) => TURN,
            Implementation::Traversal(
                Traversal::Map | Traversal::Filter | Traversal::FlatMap | Traversal::Sum,
            ) => TURN + ROUTINE + 4,
            Implementation::Traversal(Traversal::Reachable) => 12 * ROUTINE,
            Implementation::Traversal(_) | Implementation::StreamTake => 6 * ROUTINE,
            _ => ROUTINE + 2 + 4 * arguments.len(),
        }
    }
}

/// Whether some terms are all literals, so that a collection of them is a constant.
fn is_plain(terms: &[Term]) -> bool {
    terms.iter().all(|term| matches!(term.kind, TermKind::Literal(_)))
}

fn of_pattern(pattern: &Pattern) -> usize {
    match pattern {
        Pattern::Any => 0,
        Pattern::Bind(_) => 2,
        Pattern::Literal(_) => 12,
        Pattern::Variant(_, fields) => {
            2 + fields.iter().map(|(_, field)| 2 + of_pattern(field)).sum::<usize>()
        }
        Pattern::List(items, rest) => {
            2 + items.iter().chain(rest.as_deref()).map(|item| 7 + of_pattern(item)).sum::<usize>()
        }
        Pattern::Or(alternatives) => alternatives.iter().map(|it| 3 + of_pattern(it)).sum(),
    }
}
