//! Types as text.

use foldhash::{HashMap, HashSet};

use super::{DataId, Head, Node, Type, Types};
use crate::compiler::diagnostic::abridge;
use crate::compiler::read::Symbols;
use crate::compiler::vocabulary::Class;

/// Prints types, and names their variables alike in all of them.
pub(crate) struct Printer<'a> {
    types: &'a Types,
    symbols: &'a Symbols,
    variables: HashMap<Type, String>,
    /// The names that annotations have taken.
    taken: HashSet<&'a str>,
    /// The datatypes that have been printed.
    pub datatypes: Vec<DataId>,
    /// The bytes of one type after which the rest is left out. It bounds the recursion too.
    room: usize,
}

impl<'a> Printer<'a> {
    /// A printer for messages.
    pub fn brief(types: &'a Types, symbols: &'a Symbols) -> Self {
        Self {
            types,
            symbols,
            variables: HashMap::default(),
            taken: HashSet::default(),
            datatypes: Vec::new(),
            room: 300,
        }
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
        let (named, taken) = (self.variables.clone(), self.taken.len());
        let texts = print(self);
        if self.taken.len() == taken {
            return texts;
        }
        // Now that the annotations' names are known, give the other variables different ones.
        self.variables = named;
        print(self)
    }

    fn write(&mut self, ty: Type, out: &mut String) {
        match self.types.resolve(ty) {
            (_, Node::Unknown { class, .. }) if class.demands(Class::TEXTUAL) => out.push_str("String"),
            (_, Node::Unknown { class, .. }) if class.demands(Class::FRACTIONAL) => out.push_str("Float"),
            (_, Node::Unknown { class, .. }) if class.demands(Class::MEASURED) => out.push_str("Number"),
            (ty, Node::Unknown { .. } | Node::Generic(_)) => out.push_str(self.variable(ty)),
            (_, Node::Rigid { name, .. }) => {
                self.taken.insert(&self.symbols[name]);
                out.push_str(&abridge(&self.symbols[name], self.room));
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
            Head::Json => "Json",
            Head::Extension(extension) => extension.name(),
            Head::List => "List",
            Head::Map => "Map",
            Head::Set => "Set",
            Head::Stream => "Stream",
            Head::Function => "",
            Head::Data(data) => {
                self.datatypes.push(data);
                &self.symbols[self.types[data].name.symbol]
            }
        };
        let name = &*abridge(name, self.room);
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
        if !self.variables.contains_key(&ty) {
            let mut names = (self.variables.len()..).map(variable_name);
            let is_free = |name: &String| {
                self.taken.is_empty()
                    || !self.taken.contains(name.as_str())
                        && self.variables.iter().all(|(_, used)| used != name)
            };
            let name = names.find(is_free).unwrap_or_default();
            self.variables.insert(ty, name);
        }
        &self.variables[&ty]
    }
}

/// `'a` to `'z`, then `'a1` and so on.
pub(crate) fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
}
