//! The variables of a bound: the sizes of the arguments and their parts, by the program's own names.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use super::Part;
use crate::compiler::bounds;
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::interface::{Interface, Ty};
use crate::compiler::order::FlatSet;
use crate::compiler::proofs::algebra::{Bound, Polynomial, Variable};
use crate::runtime::error::shorten;
use crate::runtime::library::Weighing;

/// A part of an argument, or of what an `extern` returns. Its size is the variable with the same number.
pub type Place = Variable;

#[derive(Clone)]
enum Meaning {
    Place {
        name: String,
        ty: Arc<Ty>,
        whole: Option<Place>,
    },
    /// The bits of a size, which is one more than its logarithm, and how many variables that has when written out.
    Bits(Polynomial, usize),
    /// A size that is still to be solved.
    Placeholder,
    /// The nodes of one element of a List, which are at most this many. A loop adds them up to those of the List.
    Share(Polynomial),
}

#[derive(Clone, Default)]
pub struct Sizes {
    meanings: RefCell<Vec<Meaning>>,
    parts: RefCell<HashMap<(Place, Part), Place>>,
    logarithms: RefCell<Vec<(Polynomial, Variable)>>,
    /// The parts that have been looked at since this was last taken.
    pub(super) looks: Cell<usize>,
}

/// What the sizes need to know of the datatypes.
#[derive(Clone, Copy)]
pub struct Shapes<'s> {
    pub interface: &'s Interface,
    pub is_recursive: &'s [bool],
}

impl Sizes {
    /// No recursive value in memory has more nodes than this.
    const LARGEST: f64 = (1_u64 << 48) as f64;
    /// Enough for any length, and for a small sum of multiples of Numbers.
    pub const MOST_BITS: f64 = 100.0;
    const MOST: usize = 20_000;
    /// The bytes of a name in a formula.
    const LONGEST_NAME: usize = 200;

    fn add(&self, meaning: Meaning) -> Variable {
        self.meanings.borrow_mut().push(meaning);
        Variable(self.meanings.borrow().len() - 1)
    }

    pub fn place(&self, name: String, ty: Ty) -> Place {
        self.add(Meaning::Place { name: shorten(name, Self::LONGEST_NAME), ty: ty.into(), whole: None })
    }

    pub fn placeholder(&self) -> Variable {
        self.add(Meaning::Placeholder)
    }

    /// A share of at most `most`, if that is a size that is known.
    pub fn share(&self, most: &Bound) -> Option<Variable> {
        let most =
            most.polynomial().filter(|most| most.as_constant().is_none() && !self.is_unsolved(most))?;
        Some(self.add(Meaning::Share(most.clone())))
    }

    /// Whether a bound rests on a size that is still to be solved.
    pub fn is_unsolved(&self, bound: &Polynomial) -> bool {
        bound.variables().any(|variable| match &self.meanings.borrow()[variable.0] {
            Meaning::Place { .. } | Meaning::Share(_) => false,
            Meaning::Bits(of, _) => self.is_unsolved(of),
            Meaning::Placeholder => true,
        })
    }

    /// Replaces each variable for which `value` has a bound, under logarithms too.
    pub fn substituted(&self, bound: &Bound, value: &dyn Fn(Variable) -> Option<Bound>) -> Bound {
        bound.substituted(&|variable| {
            let of = if let Meaning::Bits(of, _) = &self.meanings.borrow()[variable.0] {
                Some(of.clone())
            } else {
                None
            };
            self.looks.update(|looks| looks + usize::from(of.is_some()));
            of.map_or_else(|| value(variable), |of| Some(self.bits(&self.substituted(&Bound::At(of), value))))
        })
    }

    /// One more than the logarithm of a size.
    pub fn bits(&self, size: &Bound) -> Bound {
        let Some(size) = size.polynomial() else { return Bound::constant(Self::MOST_BITS) };
        if let Some(constant) = size.as_constant() {
            return Bound::constant(bits(constant));
        }
        let written = |it: Variable| {
            if let Meaning::Bits(_, length) = self.meanings.borrow()[it.0] { length } else { 1 }
        };
        let (length, mut logarithms) =
            (size.variables().map(written).sum::<usize>(), self.logarithms.borrow_mut());
        // Logarithms of logarithms could double in length at each level.
        if length > 500 {
            return Bound::constant(Self::MOST_BITS);
        }
        self.looks.update(|looks| looks + logarithms.len() / 32);
        let known = logarithms.iter().find(|known| known.0 == *size).map(|known| known.1);
        let variable = known.unwrap_or_else(|| self.add(Meaning::Bits(size.clone(), length + 1)));
        logarithms.extend(known.is_none().then(|| (size.clone(), variable)));
        variable.into()
    }

    pub fn type_of(&self, place: Place) -> Arc<Ty> {
        if let Meaning::Place { ty, .. } = &self.meanings.borrow()[place.0] {
            ty.clone()
        } else {
            Ty::Invalid.into()
        }
    }

    /// A part of a place, if its type has one. The nodes within a recursive value are that same place again.
    pub fn part(&self, place: Place, part: Part, shapes: Shapes<'_>) -> Option<Place> {
        if let Some(&known) = self.parts.borrow().get(&(place, part)) {
            return Some(known);
        }
        let Meaning::Place { name, ty, .. } = self.meanings.borrow()[place.0].clone() else { return None };
        let (suffix, ty) = shapes.part(&ty, part)?;
        let (name, type_size) = (shorten(name + &suffix, Self::LONGEST_NAME), ty.all_parts().len());
        let whole = |part: &Place| {
            if let Meaning::Place { whole, .. } = self.meanings.borrow()[part.0] { whole } else { None }
        };
        let wholes = std::iter::successors(Some(place), whole).take_while(|_| shapes.has_nodes(&ty));
        let mut wholes = wholes.inspect(|_| self.looks.update(|looks| looks + type_size / 16));
        let same = wholes.find(|&it| *self.type_of(it) == ty);
        self.looks.update(|looks| looks + type_size / 4);
        let found =
            same.unwrap_or_else(|| self.add(Meaning::Place { name, ty: ty.into(), whole: Some(place) }));
        self.parts.borrow_mut().insert((place, part), found);
        Some(found)
    }

    /// One question may visit a place many times, and is not paid for until it is answered.
    fn is_overworked(&self) -> bool {
        self.looks.get() > 50 * Self::MOST
    }

    /// The nodes of recursive datatypes in a place.
    pub fn nodes(&self, place: Place, shapes: Shapes<'_>) -> Bound {
        let ty = self.type_of(place);
        if shapes.has_nodes(&ty) {
            return place.into();
        }
        if self.meanings.borrow().len() > Self::MOST || self.is_overworked() {
            return Bound::Not(Unbounded::Intricate);
        }
        self.sum_over_parts(place, &ty, shapes, &mut |part| self.nodes(part, shapes))
    }

    /// The bytes of the longest text in a place, however deep.
    pub fn longest_within(&self, place: Place, shapes: Shapes<'_>) -> Bound {
        const MOST_PLACES: usize = 200;
        let (mut seen, mut next, mut longest) = (vec![place], 0, Bound::default());
        while let Some(&place) = seen.get(next) {
            let ty = self.type_of(place);
            if *ty == Ty::Invalid {
                return Bound::Not(Unbounded::Size);
            }
            if shapes.is_text(&ty) || matches!(*ty, Ty::Json | Ty::Open { .. }) {
                longest = longest.or(&place.into());
            }
            for part in shapes.parts(&ty).into_iter().filter_map(|part| self.part(place, part, shapes)) {
                if seen.len() > MOST_PLACES {
                    return Bound::Not(Unbounded::Intricate);
                }
                self.looks.update(|looks| looks + 1);
                seen.extend((!seen.contains(&part)).then_some(part));
            }
            next += 1;
        }
        longest
    }

    /// The parts of a place, however deep.
    pub fn bulk(&self, place: Place, weighing: Weighing, shapes: Shapes<'_>) -> Bound {
        self.bulk_within(place, weighing, shapes, &mut Vec::new())
    }

    fn bulk_within(
        &self,
        place: Place,
        weighing: Weighing,
        shapes: Shapes<'_>,
        open: &mut Vec<Place>,
    ) -> Bound {
        let (ty, one) = (self.type_of(place), Bound::constant(1.0));
        // A node within a recursive value is counted among that value's own.
        if open.contains(&place) && shapes.has_nodes(&ty) {
            return Bound::default();
        }
        if open.len() > 32 || self.meanings.borrow().len() > Self::MOST || self.is_overworked() {
            return Bound::Not(Unbounded::Intricate);
        }
        open.push(place);
        let parts = self
            .sum_over_parts(place, &ty, shapes, &mut |part| self.bulk_within(part, weighing, shapes, open));
        open.pop();
        match *ty {
            _ if shapes.is_text(&ty) => &one + &Bound::from(place).scaled(weighing.per_byte),
            // A generic replacement is given datatypes that its text does not declare.
            Ty::Invalid => Bound::Not(Unbounded::Size),
            Ty::Json => bulk_of_json(&place.into(), &place.into(), weighing),
            Ty::Open { .. } | Ty::Function(..) | Ty::Stream(_) => &one + &place.into(),
            _ if shapes.has_nodes(&ty) => &Bound::from(place) * &(&Bound::constant(2.0) + &parts),
            _ => &one + &parts,
        }
    }

    fn sum_over_parts(
        &self,
        place: Place,
        ty: &Ty,
        shapes: Shapes<'_>,
        of: &mut dyn FnMut(Place) -> Bound,
    ) -> Bound {
        let parts = shapes.parts(ty).into_iter().filter_map(|part| self.part(place, part, shapes));
        let each: Bound = parts.inspect(|_| self.looks.update(|looks| looks + 1)).map(of).sum();
        if matches!(ty, Ty::List(_) | Ty::Map(..) | Ty::Set(_)) { &each * &place.into() } else { each }
    }

    /// The value of a bound when every size is `size`.
    pub fn evaluate(&self, polynomial: &Polynomial, size: f64) -> f64 {
        polynomial.evaluate(&|variable| match &self.meanings.borrow()[variable.0] {
            Meaning::Place { .. } => size,
            Meaning::Bits(of, _) => bits(self.evaluate(of, size)),
            Meaning::Placeholder => f64::INFINITY,
            Meaning::Share(most) => self.evaluate(most, size),
        })
    }

    /// The most sizes that one term multiplies together. Four logarithms count as one size.
    pub fn degree(&self, polynomial: &Polynomial) -> u64 {
        let quarters = |it: Variable| match &self.meanings.borrow()[it.0] {
            Meaning::Bits(..) => 1,
            Meaning::Share(most) => 4 * self.degree(most).max(1),
            Meaning::Place { .. } | Meaning::Placeholder => 4,
        };
        polynomial
            .terms()
            .iter()
            .map(|term| term.0.factors().map(quarters).sum::<u64>() / 4)
            .max()
            .unwrap_or(0)
    }

    /// The most that a bound can be for any arguments at all, with room for rounding.
    pub fn greatest(&self, bound: &Bound) -> f64 {
        let Some(polynomial) = bound.polynomial() else { return f64::INFINITY };
        let greatest = polynomial.evaluate(&|variable| match &self.meanings.borrow()[variable.0] {
            Meaning::Place { ty, .. }
                if matches!(**ty, Ty::List(_) | Ty::Map(..) | Ty::Set(_) | Ty::String) =>
            {
                u32::MAX.into()
            }
            Meaning::Place { .. } => Self::LARGEST,
            Meaning::Bits(..) => f64::from(f64::MAX_EXP),
            Meaning::Share(most) => self.greatest(&Bound::At(most.clone())),
            Meaning::Placeholder => f64::INFINITY,
        });
        greatest * (1.0 + 1e-12)
    }

    /// A polynomial, with its most common variable taken out of brackets again and again.
    pub fn formula(&self, polynomial: &Polynomial) -> String {
        let count = |variable| {
            polynomial.terms().iter().filter(|term| term.0.factors().any(|it| it == variable)).count()
        };
        let variables: FlatSet<Variable> = polynomial.variables().collect();
        let Some(common) = variables.into_iter().max_by_key(|&it| (count(it), std::cmp::Reverse(it))) else {
            return format!("{}", polynomial.as_constant().unwrap_or(0.0).ceil());
        };
        let (rest, factor) = polynomial.divided_by(common);
        let name = match self.meanings.borrow()[common.0].clone() {
            Meaning::Bits(of, _) => format!("log({})", self.formula(&of)),
            Meaning::Place { name, .. } => format!("|{name}|"),
            Meaning::Placeholder => "|_|".to_owned(),
            Meaning::Share(most) => format!("({})", self.formula(&most)),
        };
        let term = match factor.as_constant() {
            Some(small) if small <= 0.5 => format!("{name} / {}", (1.0 / small).floor()),
            Some(..=1.0) => name,
            Some(times) => format!("{} × {name}", times.ceil()),
            None if factor.terms().len() == 1 => format!("{name} × {}", self.formula(&factor)),
            None => format!("{name} × ({})", self.formula(&factor)),
        };
        if rest.terms().is_empty() { term } else { format!("{} + {term}", self.formula(&rest)) }
    }
}

/// A node is two parts, and has at most a key and a string.
pub(super) fn bulk_of_json(nodes: &Bound, widest: &Bound, weighing: Weighing) -> Bound {
    let each = &Bound::constant(2.0) + &widest.scaled(2.0 * weighing.per_byte);
    if weighing.opens_json { nodes * &each } else { Bound::constant(1.0) }
}

/// The type of a field, unless it is too large, as one that doubles at each level of a datatype soon is.
fn applied(field: &Ty, arguments: &[Ty]) -> Ty {
    let sizes: Vec<usize> = arguments.iter().map(|argument| argument.all_parts().len()).collect();
    let size = |part: &Ty| if let Ty::Parameter(at) = part { sizes[*at] } else { 1 };
    let fits = field.all_parts().into_iter().map(size).sum::<usize>() <= bounds::Bound::TypeSize.limit();
    if fits { field.applied(arguments) } else { Ty::Invalid }
}

fn bits(size: f64) -> f64 {
    (size + 1.0).log2().floor() + 1.0
}

impl Shapes<'_> {
    /// Whether its size is its number of nodes.
    fn has_nodes(self, ty: &Ty) -> bool {
        matches!(ty, Ty::Data(data, _) if self.is_recursive[*data]) || *ty == Ty::Json
    }

    /// Whether its size is its number of bytes.
    fn is_text(self, ty: &Ty) -> bool {
        *ty == Ty::String || matches!(ty, Ty::Extension(it) if it.known().size.1 > 0)
    }

    fn parts(self, ty: &Ty) -> Vec<Part> {
        let fields = |data: usize| {
            let variants = self.interface.datatypes[data].variants.iter().enumerate();
            variants
                .flat_map(|(variant, it)| (0..it.fields.len()).map(move |at| Part::Field(variant, at)))
                .collect()
        };
        match ty {
            Ty::List(_) => vec![Part::Element],
            Ty::Map(..) => vec![Part::Key, Part::Element],
            Ty::Set(_) => vec![Part::Key],
            Ty::Option(_) => vec![Part::SOME],
            Ty::Pair(..) => vec![Part::Field(0, 0), Part::Field(0, 1)],
            Ty::Data(data, _) => fields(*data),
            _ => Vec::new(),
        }
    }

    /// What a part adds to a name, and its type.
    fn part(self, ty: &Ty, part: Part) -> Option<(String, Ty)> {
        let (suffix, own) = match (ty, part) {
            (Ty::List(element) | Ty::Map(_, element) | Ty::Stream(element), Part::Element) => {
                ("[_]", element)
            }
            (Ty::Map(key, _) | Ty::Set(key), Part::Key) => (".key", key),
            (Ty::Option(value), Part::SOME) => ("", value),
            (Ty::Pair(first, _), Part::Field(0, 0)) => (".first", first),
            (Ty::Pair(_, second), Part::Field(0, 1)) => (".second", second),
            (Ty::Data(data, arguments), Part::Field(variant, at)) => {
                let field = self.interface.datatypes[*data].variants.get(variant)?.fields.get(at)?;
                let name = field
                    .name
                    .as_ref()
                    .map_or(at.to_string(), |name| format!("{:.*}", Sizes::LONGEST_NAME, name.text));
                return Some((format!(".{name}"), applied(&field.ty, arguments)));
            }
            _ => return None,
        };
        Some((suffix.to_owned(), (**own).clone()))
    }
}
