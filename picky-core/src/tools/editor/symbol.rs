//! Describing what a name refers to.

use crate::compiler::check::Meaning;
use crate::compiler::check::core::Scheme;
use crate::compiler::program::Analysis;
use crate::compiler::read::{Name, Symbol};
use crate::compiler::types::{DataId, Field, Head, Printer, VariantId};

/// What kind of thing a name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    /// A value that is no function.
    Variable,
    /// A function.
    Function,
    /// A variant.
    Constructor,
    /// A named field.
    Field,
    /// A type.
    Type,
    /// A reserved name or a literal.
    Keyword,
}

#[derive(Clone, Copy)]
pub(super) enum Referent {
    Name(Meaning),
    Field(DataId, Symbol),
}

pub(super) struct Described {
    pub name: String,
    pub kind: NameKind,
    pub signature: String,
    pub doc: String,
}

impl Described {
    pub fn new(name: &str, kind: NameKind, signature: String, doc: &str) -> Self {
        Self { name: name.to_owned(), kind, signature, doc: doc.to_owned() }
    }
}

impl Analysis {
    pub(super) fn describe(&self, referent: Referent) -> Option<Described> {
        let (checked, types) = (&self.checked, &self.checked.types);
        Some(match referent {
            Referent::Name(Meaning::Local(local)) => {
                self.value(checked.locals[local.0].name, checked.locals[local.0].scheme, "")
            }
            Referent::Name(Meaning::Global(global)) => {
                self.value(checked[global].name, checked[global].scheme, &checked[global].doc)
            }
            Referent::Name(Meaning::Constructor(variant)) => self.constructor(variant),
            Referent::Name(Meaning::Predicate(variant)) => {
                let owner = self.applied(variant.data, &mut Printer::brief(types, &self.symbols));
                let constructor = self.constructor(variant);
                let name = format!("{}?", constructor.name);
                let signature = format!("{name} : ({owner} -> Boolean)");
                Described { name, signature, kind: NameKind::Function, ..constructor }
            }
            Referent::Name(Meaning::Primitive(id)) => {
                let (primitive, name) = (id.get(), id.get().names[0]);
                let signature = format!("{name} : {}", primitive.signature());
                Described::new(name, NameKind::Function, signature, primitive.doc)
            }
            Referent::Name(Meaning::Datatype(data)) => {
                // The interface is empty after a type has passed a limit.
                let signature = self.interface.declaration(self.interface.datatypes.get(data.0 as usize)?);
                Described {
                    signature,
                    ..self.declared(types[data].name, NameKind::Type, "", &types[data].doc)
                }
            }
            Referent::Name(Meaning::TypeVariable(_) | Meaning::SharedVariant(_) | Meaning::Ambiguous(..)) => {
                return None;
            }
            Referent::Field(data, symbol) => {
                let field = self.field(data, symbol)?;
                self.declared(field.name?, NameKind::Field, &self.show(field.ty), &field.notes.doc)
            }
        })
    }

    /// A field, as the first variant that has it declares it.
    pub(super) fn field(&self, data: DataId, symbol: Symbol) -> Option<&Field> {
        let mut variants = self.checked.types[data].variants.iter();
        variants.find_map(|variant| variant.fields.get(*variant.positions.get(&symbol)?))
    }

    fn declared(&self, Name { symbol, .. }: Name, kind: NameKind, ty: &str, doc: &str) -> Described {
        let name = &self.symbols[symbol];
        Described::new(name, kind, format!("{name} : {ty}"), doc)
    }

    fn value(&self, name: Name, Scheme { ty, .. }: Scheme, doc: &str) -> Described {
        let is_function = self.checked.types.head(ty) == Some(Head::Function);
        self.declared(
            name,
            if is_function { NameKind::Function } else { NameKind::Variable },
            &self.show(ty),
            doc,
        )
    }

    fn constructor(&self, id: VariantId) -> Described {
        let (types, variant) = (&self.checked.types, &self.checked.types[id]);
        let mut printer = Printer::brief(types, &self.symbols);
        let result = self.applied(id.data, &mut printer);
        let fields: Vec<String> = variant.fields.iter().map(|field| printer.print(field.ty)).collect();
        let ty = if fields.is_empty() { result } else { format!("({} -> {result})", fields.join(" ")) };
        let doc = if types[id.data].is_record { &types[id.data].doc } else { &variant.notes.doc };
        self.declared(variant.name, NameKind::Constructor, &ty, doc)
    }

    /// A datatype applied to its own parameters.
    pub(super) fn applied(&self, data: DataId, printer: &mut Printer<'_>) -> String {
        let datatype = &self.checked.types[data];
        let name = &self.symbols[datatype.name.symbol];
        let parameters: Vec<String> = datatype.parameters.iter().map(|&(_, ty)| printer.print(ty)).collect();
        if parameters.is_empty() { name.to_owned() } else { format!("({name} {})", parameters.join(" ")) }
    }
}
