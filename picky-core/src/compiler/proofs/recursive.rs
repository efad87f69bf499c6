//! Which datatypes are recursive. Their values are the nodes that structural recursion uses up.

use crate::compiler::graph;
use crate::compiler::types::{DataId, Head, Type, Types, VariantId};

pub struct RecursiveTypes<'c> {
    pub all: &'c Types,
    is_recursive: Vec<bool>,
    /// Whether it is recursive, or has a field that may hold such a value.
    holds_nodes: Vec<bool>,
}

impl<'c> RecursiveTypes<'c> {
    pub fn of(types: &'c Types) -> Self {
        fn mentioned(types: &Types, ty: Type, found: &mut (Vec<usize>, bool)) {
            match types.head(ty) {
                Some(Head::Data(data)) => found.0.push(data.0 as usize),
                head => found.1 |= head == Some(Head::Json),
            }
            types.arguments(ty).iter().for_each(|&argument| mentioned(types, argument, found));
        }
        let fields = types.datatypes.iter().map(|datatype| {
            let mut found = (Vec::new(), false);
            datatype
                .variants
                .iter()
                .flat_map(|it| &it.fields)
                .for_each(|field| mentioned(types, field.ty, &mut found));
            found
        });
        let (edges, mut holds_nodes): (Vec<Vec<usize>>, Vec<bool>) = fields.unzip();
        let mut is_recursive = vec![false; edges.len()];
        for component in graph::components(&edges) {
            let is_cyclic = graph::is_cyclic(&component, &edges);
            for data in component {
                is_recursive[data] = is_cyclic;
                holds_nodes[data] |= is_cyclic || edges[data].iter().any(|&field| holds_nodes[field]);
            }
        }
        Self { all: types, is_recursive, holds_nodes }
    }

    pub fn flags(&self) -> &[bool] {
        &self.is_recursive
    }

    pub fn is_recursive(&self, data: DataId) -> bool {
        self.is_recursive[data.0 as usize]
    }

    /// Whether each value of a type is a node.
    pub fn is_node(&self, ty: Type) -> bool {
        matches!(self.all.head(ty), Some(Head::Json))
            || matches!(self.all.head(ty), Some(Head::Data(data)) if self.is_recursive(data))
    }

    /// Whether it is a List or a Map of nodes.
    pub fn is_forest(&self, ty: Type) -> bool {
        matches!(self.all.head(ty), Some(Head::List | Head::Map))
            && self.all.arguments(ty).last().is_some_and(|&it| self.is_node(it))
    }

    pub fn may_hold_nodes(&self, ty: Type) -> bool {
        self.may_hold_within(ty, 4)
    }

    fn may_hold_within(&self, ty: Type, depth: usize) -> bool {
        match self.all.head(ty) {
            None | Some(Head::Json) => true,
            Some(Head::Function) => false,
            Some(Head::Data(data)) if self.holds_nodes[data.0 as usize] => true,
            _ => self
                .all
                .arguments(ty)
                .iter()
                .enumerate()
                .any(|(at, &it)| depth == 0 || at > 3 || self.may_hold_within(it, depth - 1)),
        }
    }

    pub fn field_may_hold_nodes(&self, variant: VariantId, at: usize) -> bool {
        self.may_hold_nodes(self.all[variant].fields[at].ty)
    }
}
