//! Which types can cross between Picky and Rust, and which datatypes must therefore exist in Rust.

use std::collections::HashMap;

use picky_core::compiler::interface::{Interface, Item, Ty};
use picky_core::runtime::error::{Code, Report};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From Rust to Picky.
    In,
    /// From Picky to Rust.
    Out,
    /// Written out as Rust source.
    Literal,
}

/// A datatype applied to its arguments. Each has its own marker type, and its own conversions.
pub struct Instance {
    pub data: usize,
    pub arguments: Vec<Ty>,
    pub directions: Vec<Direction>,
}

/// Why a type cannot cross.
#[derive(Clone, Copy)]
pub enum CrossingMistake {
    Function,
    FunctionFromRust,
    Stream,
    Open,
    Endless,
    NeedsModule,
    /// It has an error that has been reported.
    Invalid,
}

impl CrossingMistake {
    pub fn report(self, what: &str, item: &Item) -> Report {
        let (why, repair) = match self {
            Self::Function => {
                ("Rust has no type for a function in this position", "return data, or the function alone")
            }
            Self::FunctionFromRust => (
                "a function from Rust could loop, so only data comes in",
                "in a module, declare an `extern` and supply it with `#[bind]`",
            ),
            Self::Stream => ("a stream may have no end", "use a `List`; `stream-take` makes one"),
            Self::Open => (
                "part of the type is left open, and Rust needs one type",
                "add an annotation that says which type is meant",
            ),
            Self::Endless => (
                "the datatype holds ever larger types of itself",
                "use a datatype whose parameters stay the same as it recurs",
            ),
            Self::NeedsModule => (
                "a datatype needs a Rust type, which an expression cannot declare",
                "use `picky! { mod name { … } }`",
            ),
            Self::Invalid => ("the type has an error", "mend that first"),
        };
        let headline =
            format!("{what} has the type `{}`, which cannot cross between Picky and Rust", item.printed);
        Report::new(Code::TypeMismatch, headline).at(item.name.span).note(why).help(repair)
    }
}

/// The instances that have crossed so far.
pub struct Crossing<'i> {
    pub interface: &'i Interface,
    pub instances: Vec<Instance>,
    /// The list types that come from Rust.
    pub lists: Vec<Ty>,
    numbers: HashMap<Ty, usize>,
}

impl<'i> Crossing<'i> {
    /// A datatype whose arguments grow past this is taken to grow for ever.
    const LARGEST: usize = 100;
    const MOST: usize = 5_000;

    pub fn new(interface: &'i Interface) -> Self {
        Self { interface, instances: Vec::new(), lists: Vec::new(), numbers: HashMap::new() }
    }

    /// The number of an instance, or of a list from Rust, that has been admitted.
    pub fn number(&self, ty: &Ty) -> usize {
        self.numbers[ty]
    }

    /// The types of the fields of an instance, by variant.
    pub fn fields(&self, data: usize, arguments: &[Ty]) -> Vec<Vec<Ty>> {
        let variants = self.interface.datatypes[data].variants.iter();
        variants
            .map(|variant| variant.fields.iter().map(|field| field.ty.applied(arguments)).collect())
            .collect()
    }

    /// Admits a function that Rust calls, or one that calls Rust. The first may return another.
    pub fn admit_function(&mut self, ty: &Ty, parameters_go: Direction) -> Result<(), CrossingMistake> {
        let Ty::Function(parameters, result) = ty else { return Err(CrossingMistake::Invalid) };
        parameters.iter().try_for_each(|parameter| self.admit(parameter, parameters_go))?;
        match (parameters_go, &**result) {
            (Direction::In, Ty::Function(parameters, result)) => {
                parameters.iter().try_for_each(|parameter| self.admit(parameter, Direction::In))?;
                self.admit(result, Direction::Out)
            }
            (Direction::In, result) => self.admit(result, Direction::Out),
            (_, result) => self.admit(result, Direction::In),
        }
    }

    /// Records nothing unless the whole type can cross.
    pub fn admit(&mut self, ty: &Ty, direction: Direction) -> Result<(), CrossingMistake> {
        let (mut pending, mut found) = (vec![ty.clone()], Vec::new());
        while let Some(ty) = pending.pop() {
            match &ty {
                Ty::Function(..) if direction == Direction::In => {
                    return Err(CrossingMistake::FunctionFromRust);
                }
                Ty::Function(..) => return Err(CrossingMistake::Function),
                Ty::Stream(_) => return Err(CrossingMistake::Stream),
                Ty::Open { .. } => return Err(CrossingMistake::Open),
                Ty::Invalid => return Err(CrossingMistake::Invalid),
                Ty::Data(..) if found.contains(&ty) || self.has_crossed(&ty, direction) => {}
                Ty::Data(..) if ty.all_parts().len() > Self::LARGEST || found.len() > Self::MOST => {
                    return Err(CrossingMistake::Endless);
                }
                Ty::Data(data, arguments) => {
                    pending.extend(self.fields(*data, arguments).into_iter().flatten().rev());
                    found.push(ty);
                }
                Ty::List(element) if direction == Direction::In && !found.contains(&ty) => {
                    pending.push((**element).clone());
                    found.push(ty);
                }
                _ => pending.extend(ty.parts().into_iter().cloned()),
            }
        }
        found.into_iter().for_each(|ty| self.record(ty, direction));
        Ok(())
    }

    fn has_crossed(&self, ty: &Ty, direction: Direction) -> bool {
        self.numbers.get(ty).is_some_and(|&number| self.instances[number].directions.contains(&direction))
    }

    fn record(&mut self, ty: Ty, direction: Direction) {
        let Ty::Data(data, arguments) = ty.clone() else {
            self.numbers.entry(ty).or_insert_with_key(|list| {
                self.lists.push(list.clone());
                self.lists.len() - 1
            });
            return;
        };
        let number = *self.numbers.entry(ty).or_insert_with(|| {
            self.instances.push(Instance { data, arguments, directions: Vec::new() });
            self.instances.len() - 1
        });
        self.instances[number].directions.push(direction);
    }

    /// The datatypes of the instances, in the order of their declarations.
    pub fn datatypes(&self) -> Vec<usize> {
        let mut all: Vec<usize> = self.instances.iter().map(|instance| instance.data).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}
