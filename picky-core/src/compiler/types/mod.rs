//! Types, and what the checker does to them: unify, generalise, instantiate and print.
//!
//! Types live in one arena and share their parts. Each variable has a *level*, the depth of the binding or
//! `with-type` that made it. A variable is generalised when its level ends, and can never be solved with a type
//! that was made at a deeper level, which is the escape check.

mod datatype;
mod difference;
mod display;
mod keys;
mod scheme;
mod unify;

use std::collections::BTreeSet;

use crate::compiler::vocabulary::Class;
pub(crate) use datatype::{DataId, Datatype, Field, Selected, Usage, Variant, VariantId};
pub(crate) use display::{Printer, variable_name};
pub(crate) use unify::Clash;

use crate::compiler::bounds::{Bound, Budget};
use crate::compiler::read::Symbol;
use crate::runtime::extension::Extension;

/// A type, as an index into [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type(u32);

impl Type {
    pub const NUMBER: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOLEAN: Self = Self(2);
    pub const STRING: Self = Self(3);
    /// The type of what has been reported. It fits anywhere, so that one mistake is one error.
    pub const ERROR: Self = Self(4);
}

pub(crate) type Level = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Number,
    Float,
    Boolean,
    String,
    Json,
    Extension(Extension),
    List,
    Map,
    Set,
    Stream,
    /// Its arguments are the parameters, then the result.
    Function,
    Data(DataId),
}

/// Where the arguments of a type are in the arena.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arguments {
    start: u32,
    len: u32,
}

impl Arguments {
    pub fn len(self) -> usize {
        self.len as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    /// A type that is not known yet. `rank` keeps chains of links short.
    Unknown {
        level: Level,
        class: Class,
        rank: u8,
    },
    /// An annotation's `'a`, inside the code that must work for every type.
    Rigid {
        name: Symbol,
        level: Level,
    },
    /// A variable that each use of a binding replaces with a fresh one.
    Generic(Class),
    /// A variable that has been solved.
    Link(Type),
    Apply(Head, Arguments),
    Error,
}

pub(crate) struct Types {
    nodes: Vec<Node>,
    arguments: Vec<Type>,
    pub datatypes: Vec<Datatype>,
    pub level: Level,
    /// That of the innermost `with-type`. A variable there can be any datatype in scope, and no binding within generalises it.
    pub datatype_level: Level,
    /// What the current unification has overwritten, in case it fails.
    trail: Vec<(Type, Node)>,
    /// The parts that the current operation has visited.
    visited: usize,
    pub budget: Budget,
    /// The extension types that have been met.
    pub extensions: BTreeSet<Extension>,
}

/// The types of a module, to go back to after each of its rules.
pub(crate) struct Checkpoint {
    nodes: Vec<Node>,
    arguments: usize,
    pub datatypes: usize,
}

impl Types {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            nodes: self.nodes.clone(),
            arguments: self.arguments.len(),
            datatypes: self.datatypes.len(),
        }
    }

    /// Only the search for what to blame for an error changes a type that was final.
    pub fn go_back(&mut self, Checkpoint { nodes, arguments, datatypes }: &Checkpoint, had_errors: bool) {
        self.nodes.truncate(nodes.len());
        if had_errors {
            self.nodes.copy_from_slice(nodes);
        }
        self.arguments.truncate(*arguments);
        self.datatypes.truncate(*datatypes);
    }

    pub fn new(budget: Budget) -> Self {
        let scalars = [Head::Number, Head::Float, Head::Boolean, Head::String];
        let mut nodes = Vec::with_capacity(128);
        nodes.extend(scalars.map(|head| Node::Apply(head, Arguments::default())));
        nodes.push(Node::Error);
        let arguments = Vec::with_capacity(128);
        Self {
            nodes,
            arguments,
            datatypes: Vec::new(),
            level: 0,
            datatype_level: 0,
            trail: Vec::new(),
            visited: 0,
            budget,
            extensions: BTreeSet::new(),
        }
    }

    fn add(&mut self, node: Node) -> Type {
        // Doubling a huge arena would set aside more than the limit on memory has to spare.
        if self.nodes.len() == self.nodes.capacity() && self.nodes.len() > 1 << 20 {
            self.nodes.reserve_exact(self.nodes.len() / 8);
        }
        self.nodes.push(node);
        Type(self.nodes.len() as u32 - 1)
    }

    /// The bytes that the arena takes.
    pub fn weight(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + self.arguments.capacity() * size_of::<Type>()
    }

    pub fn unknown(&mut self) -> Type {
        self.unknown_of(Class::ANY)
    }

    pub fn unknown_of(&mut self, class: Class) -> Type {
        self.unknown_at(self.level, class)
    }

    pub fn unknown_at(&mut self, level: Level, class: Class) -> Type {
        self.add(Node::Unknown { level, class, rank: 0 })
    }

    pub fn rigid(&mut self, name: Symbol) -> Type {
        self.add(Node::Rigid { name, level: self.level })
    }

    pub fn generic(&mut self) -> Type {
        self.add(Node::Generic(Class::ANY))
    }

    pub fn apply(&mut self, head: Head, arguments: &[Type]) -> Type {
        if let Head::Extension(extension) = head {
            self.extensions.insert(extension);
        }
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        self.add(Node::Apply(head, Arguments { start, len: arguments.len() as u32 }))
    }

    pub fn function(&mut self, parameters: &[Type], result: Type) -> Type {
        let start = self.arguments.len() as u32;
        self.arguments.extend(parameters.iter().chain([&result]));
        self.add(Node::Apply(Head::Function, Arguments { start, len: parameters.len() as u32 + 1 }))
    }

    /// Follows links to the type that stands for `ty`.
    pub fn resolve(&self, mut ty: Type) -> (Type, Node) {
        loop {
            match self.nodes[ty.0 as usize] {
                Node::Link(next) => ty = next,
                node => return (ty, node),
            }
        }
    }

    pub fn node(&self, ty: Type) -> Node {
        self.resolve(ty).1
    }

    pub fn head(&self, ty: Type) -> Option<Head> {
        if let Node::Apply(head, _) = self.node(ty) { Some(head) } else { None }
    }

    pub fn is_unknown(&self, ty: Type) -> bool {
        matches!(self.node(ty), Node::Unknown { .. })
    }

    pub fn is_error(&self, ty: Type) -> bool {
        matches!(self.node(ty), Node::Error)
    }

    fn slice(&self, arguments: Arguments) -> &[Type] {
        &self.arguments[arguments.start as usize..][..arguments.len()]
    }

    pub fn arguments(&self, ty: Type) -> &[Type] {
        if let Node::Apply(_, arguments) = self.node(ty) { self.slice(arguments) } else { &[] }
    }

    /// The parameters and the result, if `ty` is known to be a function.
    pub fn as_function(&self, ty: Type) -> Option<(Vec<Type>, Type)> {
        let (&result, parameters) =
            self.arguments(ty).split_last().filter(|_| self.head(ty) == Some(Head::Function))?;
        Some((parameters.to_vec(), result))
    }

    /// The head of each part of a type, in order. Two types of data that are known are the same if their outlines are.
    pub fn outline(&mut self, ty: Type) -> Result<Vec<Option<Head>>, Bound> {
        let (mut pending, mut heads) = (vec![(ty, 0)], Vec::new());
        self.visited = 0;
        while let Some((part, depth)) = pending.pop() {
            self.visit(depth)?;
            heads.push(self.head(part));
            pending.extend(self.arguments(part).iter().map(|&argument| (argument, depth + 1)));
        }
        Ok(heads)
    }

    /// Accounts for one step of a walk over a type. Shared parts can make a small program's types huge.
    fn visit(&mut self, depth: usize) -> Result<(), Bound> {
        self.visited += 1;
        if depth > Bound::TypeDepth.limit() {
            Err(Bound::TypeDepth)
        } else if self.visited > Bound::TypeSize.limit() {
            Err(Bound::TypeSize)
        } else {
            self.spend(1)
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Bound> {
        self.budget.spend(steps).map_err(|_| Bound::CheckerWork)
    }
}
