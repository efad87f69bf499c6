//! The types of native code, and their unification.

use std::collections::{BTreeMap, BTreeSet};

use picky_core::runtime::extension::Extension;
use picky_core::runtime::values::Tag;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::rust::extension;
use crate::rust::spelling::marker;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Number,
    Float,
    Boolean,
    Text,
    Json,
    Extension(Extension),
    List,
    Option,
    Pair,
    Map,
    Set,
    /// The crossing instance with this number.
    Opaque(usize),
}

impl Head {
    fn arity(self) -> usize {
        match self {
            Self::List | Self::Option | Self::Set => 1,
            Self::Pair | Self::Map => 2,
            _ => 0,
        }
    }
}

/// A datatype or a function type, as far as the program uses it.
#[derive(Default)]
pub struct Sum {
    /// The number of parameters, if it is a function.
    pub arity: Option<usize>,
    pub parts: BTreeMap<Part, Type>,
    /// What Picky code builds of it.
    pub variants: BTreeSet<Variant>,
    /// Its crossing instance, if Rust sees it.
    pub instance: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// A field, by the first variant that has it at this position.
    Field(Tag, usize),
    Parameter(usize),
    Result,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variant {
    Data(Tag),
    /// A closure of this copy of a function.
    Closure(usize),
}

impl Variant {
    pub fn name(self, prefix: &str) -> Ident {
        match self {
            Self::Data(tag) => format_ident!("{prefix}{tag}"),
            Self::Closure(copy) => format_ident!("{prefix}0{copy}"),
        }
    }
}

pub enum Node {
    Unknown,
    Link(Type),
    Apply(Head, Vec<Type>),
    Sum(Box<Sum>),
}

/// There is no occurs check: a recursive datatype is a cycle.
#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    /// The types that bodies have named before they were solved.
    pub named: BTreeSet<Type>,
    pub has_clashed: bool,
    pub has_json: bool,
}

impl Type {
    pub fn name(self) -> Ident {
        format_ident!("__Type{}", self.0)
    }
}

impl Types {
    pub fn unknown(&mut self) -> Type {
        self.nodes.push(Node::Unknown);
        Type(self.nodes.len() - 1)
    }

    pub fn all(&self) -> impl Iterator<Item = Type> + use<> {
        (0..self.nodes.len()).map(Type)
    }

    pub fn resolve(&self, mut ty: Type) -> (Type, &Node) {
        loop {
            match &self.nodes[ty.0] {
                Node::Link(next) => ty = *next,
                node => return (ty, node),
            }
        }
    }

    /// Demands that a type has this head, and returns its arguments.
    pub fn demand(&mut self, ty: Type, head: Head) -> Vec<Type> {
        let (root, is_unknown) = match self.resolve(ty) {
            (_, Node::Apply(own, arguments)) if *own == head => return arguments.clone(),
            (root, node) => (root, matches!(node, Node::Unknown)),
        };
        let arguments: Vec<Type> = (0..head.arity()).map(|_| self.unknown()).collect();
        self.has_clashed |= !is_unknown;
        self.has_json |= head == Head::Json;
        self.nodes[root.0] = Node::Apply(head, arguments.clone());
        arguments
    }

    /// Demands that a type is a datatype, or a function with this many parameters.
    pub fn demand_sum(&mut self, ty: Type, arity: Option<usize>) -> &mut Sum {
        let root = self.resolve(ty).0;
        let node = &mut self.nodes[root.0];
        if !matches!(node, Node::Sum(sum) if sum.arity == arity) {
            self.has_clashed |= !matches!(node, Node::Unknown);
            *node = Node::Sum(Box::new(Sum { arity, ..Sum::default() }));
        }
        let Node::Sum(sum) = node else { unreachable!("it has just been made one") };
        sum
    }

    pub fn part(&mut self, ty: Type, arity: Option<usize>, part: Part) -> Type {
        let fresh = self.unknown();
        *self.demand_sum(ty, arity).parts.entry(part).or_insert(fresh)
    }

    pub fn unify(&mut self, left: Type, right: Type) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.resolve(left).0, self.resolve(right).0);
            // The older type stays the root, which keeps chains of links short.
            let (root, other) = (left.min(right), left.max(right));
            if root == other {
                continue;
            }
            match (std::mem::replace(&mut self.nodes[other.0], Node::Link(root)), &mut self.nodes[root.0]) {
                (Node::Unknown, _) => {}
                (known, unknown @ Node::Unknown) => *unknown = known,
                (Node::Apply(head, others), Node::Apply(own, arguments)) if head == *own => {
                    pending.extend(others.into_iter().zip(arguments.iter().copied()));
                }
                (Node::Sum(other), Node::Sum(sum)) if other.arity == sum.arity => {
                    self.has_clashed |= sum.instance.zip(other.instance).is_some();
                    sum.instance = sum.instance.or(other.instance);
                    sum.variants.extend(other.variants);
                    for (part, ty) in other.parts {
                        pending.push((ty, *sum.parts.entry(part).or_insert(ty)));
                    }
                }
                _ => self.has_clashed = true,
            }
        }
    }

    /// A name for a type that may not be solved yet.
    pub fn name(&mut self, ty: Type) -> Ident {
        let root = self.resolve(ty).0;
        self.named.insert(root);
        root.name()
    }

    /// A solved type, where `'h` is in scope.
    pub fn spell(&self, ty: Type) -> TokenStream {
        let (head, arguments) = match self.resolve(ty) {
            (_, Node::Apply(head, arguments)) => (*head, arguments.iter().map(|&it| self.spell(it))),
            (root, Node::Sum(_)) => {
                let name = root.name();
                return quote!(#name<'h>);
            }
            _ => return quote!(()),
        };
        match head {
            Head::Number => quote!(i64),
            Head::Float => quote!(f64),
            Head::Boolean => quote!(bool),
            Head::Text => quote!(&'h str),
            Head::Json => quote!(__picky::Json<'h>),
            Head::Extension(it) => extension::held(it, &quote!('h)),
            Head::List => quote!(__picky::List<'h, #(#arguments),*>),
            Head::Option => quote!(__picky::Option<#(#arguments),*>),
            Head::Pair => quote!((#(#arguments),*)),
            Head::Map => quote!(__picky::Map<'h, #(#arguments),*>),
            Head::Set => quote!(__picky::Set<'h, #(#arguments),*>),
            Head::Opaque(instance) => {
                let marker = marker(instance);
                quote!(__picky::Held<'h, #marker>)
            }
        }
    }

    pub fn spell_tuple(&self, types: &[Type]) -> TokenStream {
        let types = types.iter().map(|&ty| self.spell(ty));
        quote!((#(#types,)*))
    }
}
