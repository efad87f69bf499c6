//! Generalisation, instantiation and the numeric default.

use super::{Arguments, DataId, Head, Node, Type, Types};
use crate::compiler::bounds::Bound;
use crate::compiler::vocabulary::Class;
use crate::runtime::library::{Sig, Variable};

/// What to put in place of each generic or rigid variable.
pub(crate) type Substitution = Vec<(Type, Type)>;

impl Types {
    /// Makes generic the variables of `ty` whose level has ended. Returns whether it has generic ones.
    ///
    /// An arithmetic or ordering variable moves out a level instead, so that code is compiled for one type.
    pub fn generalise(&mut self, ty: Type) -> Result<bool, Bound> {
        self.visited = 0;
        self.generalise_at(ty, 0)
    }

    fn generalise_at(&mut self, ty: Type, depth: usize) -> Result<bool, Bound> {
        self.visit(depth)?;
        let (ty, node) = self.resolve(ty);
        let node = match node {
            Node::Unknown { level, class, .. } if level > self.level && class.demands(Class::TEXTUAL) => {
                Node::Link(Type::STRING)
            }
            Node::Unknown { level, class, rank } if level > self.level && class.demands(Class::ORDERED) => {
                Node::Unknown { level: self.level, class, rank }
            }
            Node::Unknown { level, class, .. } if level > self.level => Node::Generic(class),
            Node::Rigid { level, .. } if level > self.level => Node::Generic(Class::ANY),
            Node::Apply(_, arguments) => {
                let mut is_generic = false;
                for at in 0..arguments.len() {
                    is_generic |= self.generalise_at(self.slice(arguments)[at], depth + 1)?;
                }
                return Ok(is_generic);
            }
            other => other,
        };
        self.nodes[ty.0 as usize] = node;
        Ok(matches!(node, Node::Generic(_)))
    }

    /// Lets an `'a` whose `fun` or `ann` has been checked be solved like any variable.
    pub fn release(&mut self, rigid: Type) {
        self.nodes[rigid.0 as usize] = Node::Unknown { level: self.level, class: Class::ANY, rank: 0 };
    }

    /// Copies `ty` under a substitution, to which it adds a fresh variable for each other generic one.
    pub fn instantiate(&mut self, ty: Type, substitution: &mut Substitution) -> Result<Type, Bound> {
        self.visited = 0;
        self.instantiate_at(ty, substitution, 0)
    }

    fn instantiate_at(
        &mut self,
        ty: Type,
        substitution: &mut Substitution,
        depth: usize,
    ) -> Result<Type, Bound> {
        self.visit(depth)?;
        match self.resolve(ty) {
            (ty, node @ (Node::Generic(_) | Node::Rigid { .. })) => {
                self.spend(substitution.len() / 8)?;
                let known = substitution.iter().find(|(variable, _)| *variable == ty).map(|&(_, copy)| copy);
                let (None, Node::Generic(class)) = (known, node) else { return Ok(known.unwrap_or(ty)) };
                let fresh = self.unknown_of(class);
                substitution.push((ty, fresh));
                Ok(fresh)
            }
            (ty, Node::Apply(head, arguments)) if arguments.len() > 0 => {
                let mut copies = self.slice(arguments).to_vec();
                let mut is_changed = false;
                for copy in &mut copies {
                    let original = self.resolve(*copy).0;
                    *copy = self.instantiate_at(original, substitution, depth + 1)?;
                    is_changed |= *copy != original;
                }
                Ok(if is_changed { self.apply(head, &copies) } else { ty })
            }
            (ty, _) => Ok(ty),
        }
    }

    /// The substitution that takes the fields of a datatype to those of `ty`, which applies it.
    pub fn arguments_of(&self, data: DataId, ty: Type) -> Substitution {
        self[data]
            .parameters
            .iter()
            .map(|&(_, parameter)| parameter)
            .zip(self.arguments(ty).iter().copied())
            .collect()
    }

    /// A datatype applied to fresh variables.
    pub fn fresh_instance(&mut self, data: DataId) -> Type {
        let arguments: Vec<Type> = (0..self[data].parameters.len()).map(|_| self.unknown()).collect();
        self.apply(Head::Data(data), &arguments)
    }

    /// A primitive's type, with fresh variables.
    pub fn of_signature(&mut self, signature: &Sig) -> Type {
        self.signature_part(signature, &mut [None; Variable::COUNT])
    }

    fn signature_part(&mut self, signature: &Sig, variables: &mut [Option<Type>; Variable::COUNT]) -> Type {
        let (head, parts): (Head, &[&Sig]) = match *signature {
            Sig::Number => return Type::NUMBER,
            Sig::Float => return Type::FLOAT,
            Sig::Boolean => return Type::BOOLEAN,
            Sig::String => return Type::STRING,
            Sig::Json => (Head::Json, &[]),
            Sig::Extension(extension) => (Head::Extension(extension), &[]),
            Sig::Form(_) => return Type::ERROR,
            Sig::Variable(variable) => {
                let class = match variable {
                    Variable::A | Variable::B => Class::ANY,
                    Variable::Arithmetic => Class::ARITHMETIC,
                    Variable::Ordered => Class::ORDERED,
                    Variable::Equatable => Class::EQUATABLE,
                    Variable::Measured => Class::MEASURED,
                    Variable::Key => Class::KEY,
                    Variable::Additive => Class::ADDITIVE,
                    Variable::Readable => Class::EQUATABLE,
                };
                let level = if variable == Variable::Readable { self.datatype_level } else { self.level };
                return *variables[variable as usize].get_or_insert_with(|| self.unknown_at(level, class));
            }
            Sig::Function(parameters, result) => {
                return self.signature_applied(Head::Function, parameters.iter().chain([result]), variables);
            }
            Sig::List(element) => (Head::List, &[element]),
            Sig::Set(key) => (Head::Set, &[key]),
            Sig::Stream(element) => (Head::Stream, &[element]),
            Sig::Option(value) => (Head::Data(DataId::OPTION), &[value]),
            Sig::Pair(first, second) => (Head::Data(DataId::PAIR), &[first, second]),
            Sig::Map(key, value) => (Head::Map, &[key, value]),
        };
        self.signature_applied(head, parts.iter().copied(), variables)
    }

    fn signature_applied<'s>(
        &mut self,
        head: Head,
        parts: impl Iterator<Item = &'s Sig>,
        variables: &mut [Option<Type>; Variable::COUNT],
    ) -> Type {
        // No primitive has more than four parameters.
        let (mut arguments, mut count) = ([Type::ERROR; 5], 0);
        for part in parts {
            arguments[count] = self.signature_part(part, variables);
            count += 1;
        }
        self.apply(head, &arguments[..count])
    }

    /// Lets a variable be only what a String literal can. One for arithmetic stays as it is, so that the literal gets the blame.
    pub fn await_text(&mut self, ty: Type) {
        let root = self.resolve(ty).0;
        if let Node::Unknown { class, .. } = &mut self.nodes[root.0 as usize]
            && !class.demands(Class::MEASURED)
        {
            *class = class.and(Class::TEXTUAL);
        }
    }

    /// Makes String of a variable that waits so.
    pub fn default_text(&mut self, ty: Type) {
        let (root, node) = self.resolve(ty);
        if matches!(node, Node::Unknown { class, .. } if class.demands(Class::TEXTUAL)) {
            self.nodes[root.0 as usize] = Node::Link(Type::STRING);
        }
    }

    /// A point in the arena's history, for [`Self::default_numbers`].
    pub fn mark(&self) -> usize {
        self.nodes.len()
    }

    /// Makes Number of every arithmetic or ordering variable since `mark` that is still open, or Float of a fraction's.
    pub fn default_numbers(&mut self, mark: usize) {
        for node in &mut self.nodes[mark..] {
            if let Node::Unknown { class, .. } = *node
                && class.demands(Class::ORDERED)
            {
                // It stays a node of its own, so that an error can take the default back wherever it has spread.
                let head = if class.demands(Class::FRACTIONAL) { Head::Float } else { Head::Number };
                *node = Node::Apply(head, Arguments::default());
            }
        }
    }
}
