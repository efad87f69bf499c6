//! Which types keep their fields behind a pointer: those that hold themselves, and the large.

use std::collections::{HashMap, HashSet};

use super::program::Copy;
use super::types::{Head, Node, Part, Sum, Type, Types, Variant};

pub struct Layout {
    pub boxed: HashSet<Type>,
    /// About how many words each sum takes. One that is being measured has `None`.
    words: HashMap<Type, Option<usize>>,
}

impl Layout {
    const MOST_WORDS: usize = 16;
    const MOST_PARTS: usize = 60;
    const DEEPEST: usize = 100;

    /// Returns `None` if a type is too large for rustc to handle well.
    pub fn of(types: &Types, copies: &[Copy]) -> Option<Self> {
        let mut layout = Self { boxed: HashSet::new(), words: HashMap::new() };
        types.all().try_for_each(|ty| count_parts(types, ty, &mut 0))?;
        types.all().try_for_each(|ty| layout.measure(types, copies, ty, 0).map(drop))?;
        Some(layout)
    }

    fn measure(&mut self, types: &Types, copies: &[Copy], ty: Type, depth: usize) -> Option<usize> {
        let (root, sum) = match types.resolve(ty) {
            _ if depth > Self::DEEPEST => return None,
            (_, Node::Apply(Head::Option | Head::Pair, parts)) => {
                return parts.iter().map(|&part| self.measure(types, copies, part, depth + 1)).sum();
            }
            (_, Node::Apply(Head::List | Head::Map | Head::Set, _)) => return Some(5),
            (_, Node::Apply(Head::Text, _)) => return Some(2),
            (_, Node::Apply(Head::Json | Head::Extension(_), _)) => return Some(4),
            (root, Node::Sum(sum)) => (root, sum),
            _ => return Some(1),
        };
        match self.words.get(&root) {
            Some(&Some(words)) => return Some(words),
            Some(None) => _ = self.boxed.insert(root),
            None => {
                self.words.insert(root, None);
                let mut words = 0;
                for parts in Self::groups(sum, copies) {
                    let each = parts.into_iter().map(|part| self.measure(types, copies, part, depth + 1));
                    words = words.max(each.sum::<Option<usize>>()?);
                }
                self.boxed.extend((words > Self::MOST_WORDS).then_some(root));
                let words = if self.boxed.contains(&root) { 2 } else { 1 + words };
                return *self.words.entry(root).insert_entry(Some(words)).get();
            }
        }
        Some(2)
    }

    /// What each closure captures, or all the fields together, as a variant may share those of an earlier one.
    fn groups(sum: &Sum, copies: &[Copy]) -> Vec<Vec<Type>> {
        let fields =
            || sum.parts.iter().filter(|it| matches!(it.0, Part::Field(..))).map(|it| *it.1).collect();
        let group = |variant: &Variant| match *variant {
            Variant::Closure(copy) => copies[copy].captures.clone(),
            Variant::Data(_) => fields(),
        };
        sum.variants.iter().take(if sum.arity.is_some() { usize::MAX } else { 1 }).map(group).collect()
    }
}

/// Counts the parts of a type as it is spelled, which also finds a cycle that passes through no sum.
fn count_parts(types: &Types, ty: Type, count: &mut usize) -> Option<()> {
    *count += 1;
    match types.resolve(ty).1 {
        _ if *count > Layout::MOST_PARTS => None,
        Node::Apply(_, parts) => parts.iter().try_for_each(|&part| count_parts(types, part, count)),
        _ => Some(()),
    }
}
