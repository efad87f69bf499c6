//! Which types can cross between Picky and Rust, and which datatypes must therefore exist in Rust.

use std::collections::{BTreeSet, HashMap};

use crate::compiler::interface::{Interface, Item, Ty};
use crate::compiler::order::Arrange;
use crate::runtime::error::{Code, Report};
use crate::runtime::extension::{Extension, Feature};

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
    /// The types of its fields, by variant.
    pub fields: Vec<Vec<Ty>>,
    pub directions: Vec<Direction>,
}

/// Why a type cannot cross.
pub enum CrossingMistake {
    /// It holds this opaque type.
    Opaque(String),
    /// A closure could hold a value of an opaque type.
    OpaqueInClosure,
    /// A datatype that is not bound holds an opaque type.
    OpaqueInGenerated(String),
    /// A datatype that is not bound holds a Regex.
    RegexInGenerated(String),
    /// It holds this datatype, which is only read because of this field or variant.
    OnlyRead(String, String),
    /// It holds a Json, and that feature is off.
    JsonIsOff,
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
        let (why, repair): (&str, &str) = match self {
            Self::Opaque(name) => (
                &format!(
                    "`{name}` is opaque and only lent to Picky, so it goes back only as a whole argument of an `extern`"
                ),
                "use the data that an `extern` reads from it",
            ),
            Self::OpaqueInClosure => (
                "the function that it returns could hold a value of an opaque type, which is only lent for the call",
                "take the opaque value as a parameter of the returned function instead",
            ),
            Self::OpaqueInGenerated(name) => (
                &format!("`{name}` holds an opaque type, so the module cannot declare a Rust type for it"),
                &format!("add `{name} = path` to `bind`"),
            ),
            Self::RegexInGenerated(name) => (
                &format!(
                    "`{name}` holds a `Regex`, which has no `PartialEq`, so the module cannot declare a Rust type for it"
                ),
                &format!("add `{name} = path` to `bind`"),
            ),
            Self::OnlyRead(name, member) => (
                &format!(
                    "`bind` gives `{member}` as a getter or `_`, so a `{name}` can be read but not built"
                ),
                "use a type of its own for what goes to Rust; to hand the value to an `extern`, give it an opaque field such as `raw: |r| r`",
            ),
            Self::JsonIsOff => {
                let headline =
                    format!("{what} has the type `{}`, which needs the feature `json`", item.printed);
                return Report::new(Code::Feature, headline)
                    .at(item.name.span)
                    .note("in Rust, a `Json` is a `serde_json::Value`")
                    .help(Feature::Json.manifest_line());
            }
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
    /// The bound datatypes, each with the getter or the `_` that keeps it from being built, if it has one.
    pub bound: HashMap<usize, Option<String>>,
    numbers: HashMap<Ty, usize>,
}

impl<'i> Crossing<'i> {
    /// A datatype whose arguments grow past this is taken to grow for ever.
    const LARGEST: usize = 100;
    const MOST: usize = 5_000;

    pub fn new(interface: &'i Interface) -> Self {
        Self { interface, instances: Vec::new(), bound: HashMap::new(), numbers: HashMap::new() }
    }

    /// The number of an instance that has been admitted.
    pub fn number(&self, ty: &Ty) -> usize {
        self.numbers[ty]
    }

    /// The types of the fields of an instance, by variant.
    fn fields(&self, data: usize, arguments: &[Ty]) -> Vec<Vec<Ty>> {
        let variants = self.interface.datatypes[data].variants.iter();
        variants
            .map(|variant| variant.fields.iter().map(|field| field.ty.applied(arguments)).collect())
            .collect()
    }

    /// Admits a function that Rust calls, or one that calls Rust. The first may return another.
    pub fn admit_function(&mut self, ty: &Ty, parameters_go: Direction) -> Result<(), CrossingMistake> {
        let Ty::Function(parameters, result) = ty else { return Err(CrossingMistake::Invalid) };
        for parameter in parameters {
            let is_handle =
                matches!(parameter, Ty::Data(data, _) if self.interface.datatypes[*data].is_opaque);
            self.admit(parameter, if is_handle { Direction::In } else { parameters_go })?;
        }
        match (parameters_go, &**result) {
            (Direction::In, Ty::Function(..)) if parameters.iter().any(|it| self.reaches_opaque(it)) => {
                Err(CrossingMistake::OpaqueInClosure)
            }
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
                Ty::Json if !Feature::Json.is_on() => return Err(CrossingMistake::JsonIsOff),
                Ty::Stream(_) => return Err(CrossingMistake::Stream),
                Ty::Open { .. } => return Err(CrossingMistake::Open),
                Ty::Invalid => return Err(CrossingMistake::Invalid),
                Ty::Data(..) if found.contains(&ty) || self.has_crossed(&ty, direction) => {}
                Ty::Data(..) if ty.all_parts().len() > Self::LARGEST || found.len() > Self::MOST => {
                    return Err(CrossingMistake::Endless);
                }
                Ty::Data(data, arguments) => {
                    let fields: Vec<Ty> = self.fields(*data, arguments).into_iter().flatten().collect();
                    self.admit_datatype(*data, &fields, direction)?;
                    pending.extend(fields.into_iter().rev());
                    found.push(ty);
                }
                _ => pending.extend(ty.parts().into_iter().cloned()),
            }
        }
        found.into_iter().for_each(|ty| self.record(ty, direction));
        Ok(())
    }

    fn admit_datatype(
        &self,
        data: usize,
        fields: &[Ty],
        direction: Direction,
    ) -> Result<(), CrossingMistake> {
        let datatypes = &self.interface.datatypes;
        let is_opaque = |ty: &Ty| matches!(ty, Ty::Data(data, _) if datatypes[*data].is_opaque);
        let name = || datatypes[data].name.text.clone();
        match self.bound.get(&data) {
            _ if direction != Direction::In && datatypes[data].is_opaque => {
                Err(CrossingMistake::Opaque(name()))
            }
            Some(Some(member)) if direction != Direction::In => {
                Err(CrossingMistake::OnlyRead(name(), member.clone()))
            }
            None if fields
                .iter()
                .flat_map(Ty::all_parts)
                .any(|it| *it == Ty::Extension(Extension::Regex)) =>
            {
                Err(CrossingMistake::RegexInGenerated(name()))
            }
            None if direction == Direction::In && fields.iter().flat_map(Ty::all_parts).any(is_opaque) => {
                Err(CrossingMistake::OpaqueInGenerated(name()))
            }
            _ => Ok(()),
        }
    }

    /// Whether a value of a type that has been admitted may hold one of an opaque type.
    pub fn reaches_opaque(&self, ty: &Ty) -> bool {
        self.instances_in(ty)
            .iter()
            .any(|&number| self.interface.datatypes[self.instances[number].data].is_opaque)
    }

    /// The numbers of the instances that a value of a type that has been admitted may hold.
    pub fn instances_in(&self, ty: &Ty) -> BTreeSet<usize> {
        let (mut pending, mut found) = (vec![ty], BTreeSet::new());
        while let Some(ty) = pending.pop() {
            match self.numbers.get(ty) {
                None => pending.extend(ty.parts()),
                Some(&number) if found.insert(number) => {
                    pending.extend(self.instances[number].fields.iter().flatten())
                }
                Some(_) => {}
            }
        }
        found
    }

    /// Whether such a value may nest to any depth, as it may hold a Json or a datatype that holds itself.
    pub fn has_any_depth(&self, ty: &Ty) -> bool {
        // Each type has a mark for when it is entered, and another for when it is left.
        let (mut pending, mut is_open) = (vec![(ty, false)], HashMap::new());
        while let Some((ty, is_left)) = pending.pop() {
            let Some(&number) = self.numbers.get(ty) else {
                if *ty == Ty::Json {
                    return true;
                }
                pending.extend(ty.parts().into_iter().map(|part| (part, false)));
                continue;
            };
            match is_open.get(&number) {
                Some(true) if is_left => _ = is_open.insert(number, false),
                Some(true) => return true,
                Some(false) => {}
                None => {
                    is_open.insert(number, true);
                    pending.push((ty, true));
                    pending
                        .extend(self.instances[number].fields.iter().flatten().map(|field| (field, false)));
                }
            }
        }
        false
    }

    fn has_crossed(&self, ty: &Ty, direction: Direction) -> bool {
        self.numbers.get(ty).is_some_and(|&number| self.instances[number].directions.contains(&direction))
    }

    fn record(&mut self, ty: Ty, direction: Direction) {
        let Ty::Data(data, arguments) = ty.clone() else { return };
        let fields = self.fields(data, &arguments);
        let number = *self.numbers.entry(ty).or_insert_with(|| {
            self.instances.push(Instance { data, arguments, fields, directions: Vec::new() });
            self.instances.len() - 1
        });
        self.instances[number].directions.push(direction);
    }

    /// The datatypes of the instances, in the order of their declarations.
    pub fn datatypes(&self) -> Vec<usize> {
        let mut all: Vec<usize> = self.instances.iter().map(|instance| instance.data).collect();
        all.arrange();
        all.dedup();
        all
    }
}
