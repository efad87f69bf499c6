//! The texts of a program that has passed the checker, and how they fit together. It can be checked again from these.

use std::sync::Arc;

use super::bundle::{Edge, Outline};
use crate::compiler::bounds::Bound;
use crate::compiler::check::{LinkedUnit, Role};
use crate::compiler::diagnostic::Diagnostics;
use crate::compiler::parse::parse;
use crate::compiler::read::{Dialect, Symbols, read};
use crate::compiler::source::Sources;
use crate::runtime::code::wire::Wire;

#[derive(Clone)]
pub(crate) struct Texts {
    pub sources: Arc<Sources>,
    pub outlines: Vec<Outline>,
    pub dialect: Dialect,
}

impl Texts {
    /// Adds a file that follows the others, and imports none.
    pub fn add(&mut self, name: &str, text: &str, role: Role) {
        self.outlines.push(Outline { file: self.sources.files().len(), imports: Vec::new(), role });
        Arc::make_mut(&mut self.sources).add(name.to_owned(), None, text);
    }

    /// These texts, and after them those of the module that they replace.
    pub fn replacing(mut self, old: &Self) -> Self {
        let (files, units) = (self.sources.files().len(), self.outlines.len());
        for file in old.sources.files() {
            Arc::make_mut(&mut self.sources).add(format!("{}, as compiled in", file.name), None, &file.text);
        }
        self.outlines.extend(old.outlines.iter().map(|Outline { file, imports, role }| Outline {
            file: files + file,
            imports: imports.iter().map(|edge| Edge { unit: units + edge.unit, ..edge.clone() }).collect(),
            role: if *role == Role::Root { Role::Replaced } else { *role },
        }));
        self
    }

    pub fn units(&self, symbols: &mut Symbols, diagnostics: &mut Diagnostics) -> Option<Vec<LinkedUnit>> {
        let unit = |Outline { file, imports, role }: &Outline| {
            let dialect = if *role == Role::Root { self.dialect } else { Dialect::File };
            let forms =
                read(&self.sources.files()[*file], dialect, Bound::Nesting.limit(), symbols, diagnostics)?;
            let unit = parse(&forms, 0, &self.sources, symbols, diagnostics);
            let imports =
                imports.iter().zip(&unit.imports).map(|(edge, import)| (edge.unit, import.span)).collect();
            Some(LinkedUnit { unit, imports, role: *role })
        };
        self.outlines.iter().map(unit).collect()
    }
}

impl Wire for Texts {
    fn put(&self, out: &mut Vec<u8>) {
        let files = self.sources.files().iter().map(|file| (file.name.clone(), file.text.clone()));
        files.collect::<Vec<_>>().put(out);
        self.outlines.put(out);
        (self.dialect == Dialect::Macro).put(out);
    }

    fn get(bytes: &mut &[u8]) -> Self {
        let mut sources = Sources::default();
        for (name, text) in Vec::<(String, String)>::get(bytes) {
            sources.add(name, None, &text);
        }
        let (outlines, is_macro) = (Wire::get(bytes), bool::get(bytes));
        Self {
            sources: Arc::new(sources),
            outlines,
            dialect: if is_macro { Dialect::Macro } else { Dialect::File },
        }
    }
}
