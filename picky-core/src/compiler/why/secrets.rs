//! Which values the reasons must hide. It is decided once, from the program, and holds for every run.

use super::points::{Binder, Choice, FunctionKind, Points, Routine, Shape, Yields, each_of, turn_of};
use crate::compiler::check::core::Checked;
use crate::compiler::graph::components;
use crate::compiler::read::Symbol;
use crate::compiler::types::{DataId, Head, Type, Types, VariantId};
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;
use crate::runtime::values::{Tag, VariantNames};

/// The fields that are `#[secret]`, in this text or in the one that it replaces.
pub(super) struct SecretFields<'c> {
    types: &'c Types,
    first_tags: &'c [Tag],
    variants: &'c [VariantNames],
    pub exist: bool,
    /// For each datatype, whether it or one that it holds has some.
    are_in: Vec<bool>,
}

/// Of some types and all their parts. A variable has none.
fn heads(types: &Types, mut pending: Vec<Type>) -> impl Iterator<Item = Option<Head>> {
    std::iter::from_fn(move || {
        let ty = pending.pop()?;
        pending.extend(types.arguments(ty));
        Some(types.head(ty))
    })
}

impl<'c> SecretFields<'c> {
    pub fn of(types: &'c Types, first_tags: &'c [Tag], variants: &'c [VariantNames]) -> Self {
        let exist = variants.iter().any(|variant| !variant.secrets.is_empty());
        let mut fields =
            Self { types, first_tags, variants, exist, are_in: vec![false; types.datatypes.len()] };
        let held = |data: usize| {
            let declared = types.datatypes[data].variants.iter().flat_map(|variant| &variant.fields);
            let heads = heads(types, declared.map(|field| field.ty).collect());
            heads
                .filter_map(|head| {
                    if let Some(Head::Data(DataId(data))) = head { Some(data as usize) } else { None }
                })
                .collect()
        };
        let edges: Vec<Vec<usize>> = (0..types.datatypes.len()).filter(|_| exist).map(held).collect();
        for group in components(&edges) {
            let has_some = group.iter().any(|&data| {
                let own = &variants[first_tags[data] as usize..][..types.datatypes[data].variants.len()];
                own.iter().any(|variant| !variant.secrets.is_empty())
                    || edges[data].iter().any(|&it| fields.are_in[it])
            });
            group.into_iter().for_each(|data| fields.are_in[data] = has_some);
        }
        fields
    }

    pub fn has(&self, variant: VariantId, at: usize) -> bool {
        self.variants[self.first_tags[variant.data.0 as usize] as usize + variant.index].secrets.contains(&at)
    }

    pub fn is_selected(&self, receiver: Type, field: Symbol) -> bool {
        self.types.selected(receiver, field).filter(|_| self.exist).is_some_and(|selected| {
            let mut variants = self.types[selected.data].variants.iter().enumerate();
            variants.any(|(index, variant)| {
                variant
                    .positions
                    .get(&field)
                    .is_some_and(|&at| self.has(VariantId { data: selected.data, index }, at))
            })
        })
    }

    /// Whether a value of this type may have one inside it. That of a generic function may.
    pub fn may_be_in(&self, ty: Type) -> bool {
        /// A type may be far larger than its text.
        const MOST_PARTS: usize = 256;
        let has_some = |(count, head)| match head {
            Some(Head::Data(data)) => self.are_in[data.0 as usize],
            head => head.is_none() || count >= MOST_PARTS,
        };
        self.exist && heads(self.types, vec![ty]).enumerate().any(has_some)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    #[default]
    Public,
    /// A Boolean that is computed from a secret, or a value that one has chosen. It is shown, but a String or a Number that
    /// is made of such values is not, as it could spell the secret out.
    Swayed,
    Secret,
}

impl Level {
    fn of(is_secret: bool) -> Self {
        if is_secret { Self::Secret } else { Self::Public }
    }

    /// That of a value that is computed from operands of this level.
    fn computed(self, yields: Yields) -> Self {
        match (yields, self) {
            (Yields::Boolean, _) => self.min(Self::Swayed),
            (Yields::Scalar, Self::Swayed) => Self::Secret,
            _ => self,
        }
    }
}

/// Whose calls a level is for.
#[derive(Clone, Copy, PartialEq)]
enum Calls {
    /// Those whose arguments are public. So a helper that is given a secret in one place hides no result in another.
    Public,
    All,
}

struct Flow<'p> {
    points: &'p Points,
    /// For each global, whether it is an `extern` that may be given a secret field.
    revealing: Vec<bool>,
    levels: [Vec<Level>; 2],
    /// Those of the arguments that each function is known to be given.
    arguments: Vec<Vec<Level>>,
    /// Whether each function is a recursion that a secret steers.
    is_steered: [Vec<bool>; 2],
    /// That of any argument to a function that is not known.
    escaped: Level,
    /// Whether each function may be called where it is not known.
    escapes: Vec<bool>,
    has_changed: bool,
}

/// Marks the points whose values are hidden.
pub(super) fn hide_secrets(points: &mut Points, checked: &Checked, fields: &SecretFields<'_>) {
    /// A chain of calls takes a pass for each. Past this many, all that might be a secret is taken for one.
    const MOST_PASSES: usize = 64;
    let count = points.all.len();
    let is_given_some = |ty| {
        checked
            .types
            .arguments(ty)
            .split_last()
            .is_some_and(|(_, given)| given.iter().any(|&it| fields.may_be_in(it)))
    };
    let mut flow = Flow {
        points,
        revealing: checked
            .globals
            .iter()
            .map(|it| it.body.term().is_none() && is_given_some(it.scheme.ty))
            .collect(),
        levels: [(); 2].map(|()| vec![Level::Public; count]),
        arguments: vec![Vec::new(); count],
        is_steered: [(); 2].map(|()| vec![false; count]),
        escaped: Level::Public,
        escapes: vec![false; count],
        has_changed: false,
    };
    flow.find_escapes();
    let is_settled = (0..MOST_PASSES).any(|_| !flow.pass());
    let [_, levels] = flow.levels;
    for (point, level) in points.all.iter_mut().zip(levels) {
        point.is_secret = level == Level::Secret || !is_settled && point.shape != Shape::Literal;
    }
}

impl Flow<'_> {
    /// The function that a term is sure to be.
    fn known(&self, term: PointId) -> Option<PointId> {
        let function = match self.points[term].shape {
            Shape::Global(global) => self.points.globals[global.0]?,
            Shape::Local(Binder::Value(value)) => value,
            _ => term,
        };
        matches!(
            self.points[function].shape,
            Shape::Function { kind: FunctionKind::Named | FunctionKind::Anonymous, .. }
        )
        .then_some(function)
    }

    fn find_escapes(&mut self) {
        for point in &self.points.all {
            let skipped = match point.shape {
                Shape::Call | Shape::Loop { .. } => 1,
                _ => 0,
            };
            for (at, &part) in point.parts.iter().enumerate().skip(skipped) {
                let is_only_named =
                    point.shape == Shape::Let && at + 1 < point.parts.len() && self.known(part) == Some(part);
                self.known(part)
                    .filter(|_| !is_only_named)
                    .into_iter()
                    .for_each(|function| self.escapes[function.0 as usize] = true);
            }
        }
    }

    /// Says whether any level has risen.
    fn pass(&mut self) -> bool {
        let points = self.points;
        let is_root = |&id: &PointId| {
            matches!(points[id].shape, Shape::Function { kind: FunctionKind::Expression, .. })
        };
        for root in points.globals.iter().flatten().copied().chain(points.ids().filter(is_root)) {
            [Calls::Public, Calls::All].into_iter().for_each(|calls| _ = self.visit(root, calls));
        }
        std::mem::take(&mut self.has_changed)
    }

    fn level(&self, id: PointId, calls: Calls) -> Level {
        self.levels[calls as usize][id.0 as usize]
    }

    fn raise(&mut self, id: PointId, calls: Calls, level: Level) -> Level {
        let own = &mut self.levels[calls as usize][id.0 as usize];
        self.has_changed |= level > *own;
        *own = level.max(*own);
        *own
    }

    fn parameter(&self, PointId(function): PointId, index: usize, calls: Calls) -> Level {
        let function = function as usize;
        let given =
            self.arguments[function].get(index).copied().max(self.escapes[function].then_some(self.escaped));
        let steered = self.is_steered[calls as usize][function].then_some(Level::Swayed);
        given.filter(|_| calls == Calls::All).max(steered).unwrap_or_default()
    }

    fn raise_argument(&mut self, function: PointId, index: usize, level: Level) {
        let own = &mut self.arguments[function.0 as usize];
        own.resize(own.len().max(index + 1), Level::Public);
        self.has_changed |= level > own[index];
        own[index] = level.max(own[index]);
    }

    fn most(&self, ids: &[PointId], calls: Calls) -> Level {
        ids.iter().map(|&id| self.level(id, calls)).max().unwrap_or_default()
    }

    fn visit(&mut self, id: PointId, calls: Calls) -> Level {
        let points = self.points;
        let (point, parts) = (&points[id], &points[id].parts[..]);
        let most = parts.iter().map(|&part| self.visit(part, calls)).max().unwrap_or_default();
        let level = match point.shape {
            Shape::Literal
            | Shape::Attempt
            | Shape::Each
            | Shape::Turn
            | Shape::Field { is_secret: true, .. } => Level::Public,
            Shape::Function { .. } | Shape::Build | Shape::Field { .. } => most,
            Shape::Local(Binder::Value(value)) => self.level(value, calls),
            Shape::Local(Binder::Part { of, is_secret }) => self.level(of, calls).max(Level::of(is_secret)),
            Shape::Local(Binder::Parameter { function, index }) => self.parameter(function, index, calls),
            Shape::Global(global) => points.globals[global.0]
                .map_or(Level::of(self.revealing[global.0]), |it| self.level(it, Calls::Public)),
            Shape::Select { is_secret, .. } => most.max(Level::of(is_secret)),
            Shape::Let => self.level(point.last(), calls),
            Shape::Arm => self.level(point.last(), calls).max(most.min(Level::Swayed)),
            Shape::Choice(choice) => {
                let arms = &parts[parts.partition_point(|&part| points[part].shape != Shape::Arm)..];
                let sway =
                    most.max(Level::of(choice == Choice::Cases { tests_secret: true })).min(Level::Swayed);
                self.sway_recursion(id, sway, calls);
                self.most(arms, calls).max(sway)
            }
            Shape::Logic { .. } => {
                self.sway_recursion(id, most.min(Level::Swayed), calls);
                most.min(Level::Swayed)
            }
            Shape::Wrapper { reveals: true } | Shape::Library(Routine::Revealing) => {
                Level::Secret.computed(point.yields)
            }
            Shape::Library(Routine::Concealing) => {
                parts.iter().for_each(|&part| _ = self.raise(part, Calls::All, Level::Secret));
                most
            }
            Shape::Wrapper { .. } | Shape::Library(_) => most.computed(point.yields),
            Shape::Call => {
                let arguments: Vec<_> = parts[1..].iter().map(|&part| self.level(part, calls)).collect();
                self.call(parts[0], &arguments, point.yields, calls)
            }
            Shape::Loop { traversal, is_over_scalars } => self
                .traversal(id, traversal, is_over_scalars, calls)
                .max(self.most(&parts[1..], calls))
                .computed(point.yields),
        };
        self.raise(id, calls, level)
    }

    /// A recursion that a secret steers can build a copy of it out of public parts.
    fn sway_recursion(&mut self, test: PointId, sway: Level, calls: Calls) {
        let function = self.points[test].function;
        if sway > Level::Public
            && matches!(self.points[function].shape, Shape::Function { is_recursive: true, .. })
        {
            self.has_changed |=
                !std::mem::replace(&mut self.is_steered[calls as usize][function.0 as usize], true);
        }
    }

    fn call(&mut self, callee: PointId, arguments: &[Level], yields: Yields, calls: Calls) -> Level {
        let (own, given) = (self.level(callee, calls), arguments.iter().copied().max().unwrap_or_default());
        let Some(function) = self.known(callee) else {
            self.has_changed |= given > self.escaped;
            self.escaped = self.escaped.max(given);
            return own.max(Level::of(given > Level::Public)).computed(if yields == Yields::Boolean {
                yields
            } else {
                Yields::Other
            });
        };
        arguments.iter().enumerate().for_each(|(index, &level)| self.raise_argument(function, index, level));
        if given > Level::Public { own.max(self.level(function, Calls::All)) } else { own }
    }

    /// The level of what a loop's function gives.
    fn traversal(
        &mut self,
        id: PointId,
        traversal: Option<Traversal>,
        is_over_scalars: bool,
        calls: Calls,
    ) -> Level {
        let (points, each) = (self.points, each_of(id));
        let (parts, so_far) = (&points[id].parts, self.level(each, calls));
        // A search that a secret steers can find its parts among public ones.
        let is_sieved = is_over_scalars && points[each].yields == Yields::Boolean && so_far > Level::Public;
        let element =
            self.raise(turn_of(id), calls, self.level(points.source(id), calls).max(Level::of(is_sieved)));
        let result = match traversal {
            Some(Traversal::Sum) => element,
            Some(Traversal::Fold) => self.call(
                parts[0],
                &[so_far.max(self.level(parts[1], calls)), element],
                points[each].yields,
                calls,
            ),
            _ => self.call(parts[0], &[element], points[each].yields, calls),
        };
        self.raise(each, calls, result).max(element)
    }
}
