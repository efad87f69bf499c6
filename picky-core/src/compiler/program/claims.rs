//! Holding a text to its own claims, and to those of the module that it replaces.

use super::{Analysis, Texts};
use crate::compiler::check::Role;
use crate::compiler::claims::{Aim, Standing, decide};
use crate::compiler::diagnostic::Diagnostics;
use crate::runtime::error::Error;

fn report_refusals(standings: Vec<Standing>, diagnostics: &mut Diagnostics) {
    for standing in standings {
        if let Standing::Refused(span, mistake) = standing {
            diagnostics.report(span, mistake);
        }
    }
}

impl Analysis {
    /// One for each claim, unless the text is too large for any.
    pub(crate) fn standings(&self) -> Vec<Standing> {
        if self.checked.claims.is_empty() {
            Vec::new()
        } else {
            decide(self.texts(), Aim::Claims, self.build_limits)
        }
    }

    pub(super) fn hold_to_claims(&mut self) {
        report_refusals(self.standings(), &mut self.diagnostics);
    }

    /// Its texts, if its first file has a claim. Those of an import cannot speak of what a replacement changes.
    pub(super) fn legacy(&self) -> Option<Texts> {
        let root =
            &self.sources.files()[self.outlines.iter().find(|outline| outline.role == Role::Root)?.file];
        self.checked
            .claims
            .iter()
            .any(|claim| std::ptr::eq(root, self.sources.file(claim.name.span)))
            .then(|| self.texts())
    }

    pub(super) fn hold_to_claims_of(&self, legacy: &Texts) -> Result<(), Error> {
        let (texts, mut diagnostics) = (self.texts().replacing(legacy), Diagnostics::default());
        let sources = texts.sources.clone();
        report_refusals(decide(texts, Aim::Inherited, self.build_limits), &mut diagnostics);
        if diagnostics.is_empty() {
            Ok(())
        } else {
            Err(Error::in_sources(diagnostics.into_reports(&sources), sources))
        }
    }
}
