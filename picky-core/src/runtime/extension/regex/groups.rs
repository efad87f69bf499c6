//! The groups that a pattern is written with.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::convert::Infallible;

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Ast, GroupKind, Visitor, visit};

#[derive(Default)]
pub struct Groups {
    pub count: usize,
    names: BTreeSet<String>,
}

impl Groups {
    pub fn of(pattern: &Ast) -> Self {
        let Ok(groups) = visit(pattern, Self::default());
        groups
    }

    #[cfg(feature = "compiler")]
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn read(pattern: &str) -> Option<Self> {
        Parser::new().parse(pattern).ok().map(|parsed| Self::of(&parsed))
    }
}

impl Visitor for Groups {
    type Output = Self;
    type Err = Infallible;

    fn visit_pre(&mut self, part: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = part {
            self.count += usize::from(group.is_capturing());
            if let GroupKind::CaptureName { name, .. } = &group.kind {
                self.names.insert(name.name.clone());
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}
