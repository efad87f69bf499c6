//! The host's definitions and datatypes, by the names that CEL knows them by.

use foldhash::{HashMap, HashSet};
use picky_core::compiler::interface::{Interface, Name, Ty};
use picky_core::compiler::naming::{screaming_case, snake_case};
use picky_core::compiler::rule::{Definition, Surroundings};

pub struct Host {
    pub interface: Interface,
    definitions: Vec<Definition>,
    places: HashMap<String, usize>,
    /// What a translation calls the definitions.
    spellings: HashSet<String>,
    /// For each datatype, the name that Picky has for each name of a field.
    fields: Vec<HashMap<String, String>>,
    /// The names that more than one variant has.
    shared_variants: HashSet<String>,
}

impl Host {
    pub fn new(Surroundings { interface, definitions }: Surroundings) -> Self {
        let mut places = HashMap::default();
        for (place, Definition { item, .. }) in definitions.iter().enumerate() {
            let capitals = screaming_case(&item.name.text).filter(|_| !matches!(item.ty, Ty::Function(..)));
            places.entry(item.name.text.clone()).or_insert(place);
            places.extend(snake_case(&item.name.text).into_iter().chain(capitals).map(|name| (name, place)));
        }
        let fields = interface.datatypes.iter().map(|datatype| {
            let names =
                || datatype.variants.iter().flat_map(|it| &it.fields).filter_map(|field| field.name.as_ref());
            let in_rust = names().filter_map(|name| Some((snake_case(&name.text)?, name)));
            // A name in data wins.
            let all = in_rust.chain(names().map(|name: &Name| (name.in_data().to_owned(), name)));
            all.map(|(known_as, name)| (known_as, name.text.clone())).collect()
        });
        let mut seen = HashSet::default();
        let variants =
            interface.datatypes.iter().flat_map(|it| &it.variants).map(|variant| &variant.name.text);
        Self {
            shared_variants: variants.filter(|name| !seen.insert(*name)).cloned().collect(),
            spellings: definitions.iter().map(|definition| definition.spelling.clone()).collect(),
            fields: fields.collect(),
            places,
            definitions,
            interface,
        }
    }

    pub fn definition(&self, name: &str) -> Option<&Definition> {
        self.places.get(name).map(|&place| &self.definitions[place])
    }

    /// In order, so that a suggestion is always the same.
    pub fn names(&self) -> Vec<&str> {
        sorted(self.places.keys())
    }

    pub fn spells(&self, name: &str) -> bool {
        self.spellings.contains(name)
    }

    pub fn field(&self, data: usize, name: &str) -> Option<&str> {
        self.fields[data].get(name).map(String::as_str)
    }

    pub fn field_names(&self, data: usize) -> Vec<&str> {
        sorted(self.fields[data].keys())
    }

    /// How Picky's text names a variant.
    pub fn variant(&self, data: usize, variant: usize) -> String {
        let datatype = &self.interface.datatypes[data];
        let name = &datatype.variants[variant].name.text;
        if self.shared_variants.contains(name) {
            format!("{}::{name}", datatype.name.text)
        } else {
            name.clone()
        }
    }
}

fn sorted<'n>(names: impl Iterator<Item = &'n String>) -> Vec<&'n str> {
    let mut names: Vec<&str> = names.map(String::as_str).filter(|name| !name.contains(['-', '?'])).collect();
    names.sort_unstable();
    names
}
