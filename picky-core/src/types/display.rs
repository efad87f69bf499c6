//! Types as text.

use super::{Class, DataId, Head, Node, Type, Types};
use crate::read::Symbols;

/// Prints types, and names their variables alike in all of them.
pub(crate) struct Printer<'a> {
    types: &'a Types,
    symbols: &'a Symbols,
    variables: Vec<(Type, String)>,
    /// The names that annotations have taken.
    taken: Vec<&'a str>,
    /// The datatypes that have been printed.
    pub datatypes: Vec<DataId>,
    /// The bytes of one type after which the rest is left out. It bounds the recursion too.
    room: usize,
}

impl<'a> Printer<'a> {
    /// A printer for messages.
    pub fn brief(types: &'a Types, symbols: &'a Symbols) -> Self {
        Self { types, symbols, variables: Vec::new(), taken: Vec::new(), datatypes: Vec::new(), room: 300 }
    }

    /// A printer for a type that is known to be within the limits.
    pub fn whole(types: &'a Types, symbols: &'a Symbols) -> Self {
        Self { room: usize::MAX, ..Self::brief(types, symbols) }
    }

    pub fn print(&mut self, ty: Type) -> String {
        let [text] = self.print_all([ty]);
        text
    }

    pub fn print_all<const N: usize>(&mut self, types: [Type; N]) -> [String; N] {
        let print = |printer: &mut Self| {
            types.map(|ty| {
                let mut out = String::new();
                printer.write(ty, &mut out);
                out
            })
        };
        let (named, taken) = (self.variables.len(), self.taken.len());
        let texts = print(self);
        if self.taken.len() == taken {
            return texts;
        }
        // Now that the annotations' names are known, give the other variables different ones.
        self.variables.truncate(named);
        print(self)
    }

    fn write(&mut self, ty: Type, out: &mut String) {
        match self.types.resolve(ty) {
            (_, Node::Unknown { class, .. }) if class.demands(Class::ARITHMETIC) => out.push_str("Number"),
            (ty, Node::Unknown { .. } | Node::Generic(_)) => out.push_str(self.variable(ty)),
            (_, Node::Rigid { name, .. }) => {
                self.taken.push(&self.symbols[name]);
                out.push_str(&self.symbols[name]);
            }
            (ty, Node::Apply(head, _)) => self.write_applied(head, self.types.arguments(ty), out),
            (_, Node::Error | Node::Link(_)) => out.push('_'),
        }
    }

    fn write_applied(&mut self, head: Head, arguments: &[Type], out: &mut String) {
        let name = match head {
            Head::Number => "Number",
            Head::Float => "Float",
            Head::Boolean => "Boolean",
            Head::String => "String",
            Head::List => "List",
            Head::Map => "Map",
            Head::Stream => "Stream",
            Head::Function => "",
            Head::Data(data) => {
                self.datatypes.push(data);
                &self.symbols[self.types[data].name.symbol]
            }
        };
        if arguments.is_empty() {
            return out.push_str(name);
        }
        out.extend(["(", name]);
        for (index, &argument) in arguments.iter().enumerate() {
            if !out.ends_with('(') {
                out.push(' ');
            }
            if out.len() > self.room {
                out.push('…');
                break;
            }
            if head == Head::Function && index + 1 == arguments.len() {
                out.push_str("-> ");
            }
            self.write(argument, out);
        }
        out.push(')');
    }

    fn variable(&mut self, ty: Type) -> &str {
        let index = self.variables.iter().position(|(known, _)| *known == ty).unwrap_or_else(|| {
            let mut names = (self.variables.len()..).map(variable_name);
            let is_free = |name: &String| {
                self.taken.is_empty()
                    || !self.taken.contains(&name.as_str())
                        && self.variables.iter().all(|(_, used)| used != name)
            };
            self.variables.push((ty, names.find(is_free).unwrap_or_default()));
            self.variables.len() - 1
        });
        &self.variables[index].1
    }
}

/// `'a` to `'z`, then `'a1` and so on.
pub(crate) fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
}
