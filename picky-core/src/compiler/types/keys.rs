//! The places in a type that hold the key of a Map.

use super::{Head, Node, Type, Types};
use crate::compiler::bounds::Bound;
use crate::compiler::vocabulary::Class;

impl Types {
    /// Whether the nth argument of `head` becomes the key of a Map or a Set.
    pub fn is_key(&self, head: Head, at: usize) -> bool {
        match head {
            Head::Map | Head::Set => at == 0,
            Head::Data(data) => self[data].usage[at].is_key,
            _ => false,
        }
    }

    pub fn keys_in(&mut self, ty: Type) -> Result<Vec<Type>, Bound> {
        self.visited = 0;
        let mut keys = Vec::new();
        self.find_keys(ty, 0, &mut keys).map(|()| keys)
    }

    fn find_keys(&mut self, ty: Type, depth: usize, keys: &mut Vec<Type>) -> Result<(), Bound> {
        self.visit(depth)?;
        let Node::Apply(head, arguments) = self.node(ty) else { return Ok(()) };
        (0..arguments.len()).try_for_each(|at| {
            let argument = self.slice(arguments)[at];
            keys.extend(self.is_key(head, at).then_some(argument));
            self.find_keys(argument, depth + 1, keys)
        })
    }

    /// If `ty` is a variable, lets it stand only for what can be a key.
    pub fn restrict_to_keys(&mut self, ty: Type) {
        let root = self.resolve(ty).0;
        if let Node::Unknown { class, .. } | Node::Generic(class) = &mut self.nodes[root.0 as usize] {
            *class = class.and(Class::KEY);
        }
    }
}
