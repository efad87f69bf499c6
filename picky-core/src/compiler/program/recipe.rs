//! What is kept of a program so that it can be compiled again with probes, when its reasons are first asked for.

use std::sync::{Arc, OnceLock};

use super::{Analysis, Host, Texts, with_deep_stack};
use crate::compiler::check::{Sugar, Trace, check};
use crate::compiler::diagnostic::{Diagnostics, Mistake};
use crate::compiler::interface::{Linkage, describe};
use crate::compiler::read::Symbols;
use crate::compiler::source::Places;
use crate::compiler::why::{Probed, Purpose};
use crate::runtime::code::wire::Wire;
use crate::runtime::error::Place;
use crate::runtime::values::Meter;

/// The texts of a program that has passed the checker, and its code with probes once that has been made.
pub struct Recipe {
    texts: Texts,
    places: Arc<Places>,
    /// That of a program that was compiled in follows from its text.
    linkage: Option<Linkage>,
    probed: [OnceLock<Option<Arc<Probed>>>; Purpose::COUNT],
}

impl Analysis {
    pub(crate) fn recipe(&self) -> Recipe {
        Recipe {
            places: Arc::new(Places::of(self.sources.clone())),
            texts: self.texts(),
            linkage: Some(self.linkage.clone()),
            probed: Default::default(),
        }
    }
}

impl Recipe {
    /// The bytes for the macro to put in the user's binary. `tokens` are where the parts of its own text came from.
    pub fn bake(&self, tokens: impl Iterator<Item = (u32, Place)>) -> Vec<u8> {
        [self.texts.to_bytes(), Places::bake(tokens)].concat()
    }

    pub(crate) fn from_baked(mut bytes: &[u8]) -> Self {
        let texts = Texts::get(&mut bytes);
        Self {
            places: Arc::new(Places::from_baked(texts.sources.clone(), bytes)),
            texts,
            linkage: None,
            probed: Default::default(),
        }
    }

    /// The program with probes, unless they make it too large.
    pub(crate) fn probed(&self, purpose: Purpose) -> Option<&Arc<Probed>> {
        self.probed[purpose as usize]
            .get_or_init(|| with_deep_stack(|| self.compile(purpose).map(Arc::new)))
            .as_ref()
    }

    /// The proofs have been made already.
    fn compile(&self, purpose: Purpose) -> Option<Probed> {
        let (sources, mut symbols, mut diagnostics) =
            (&*self.texts.sources, Symbols::default(), Diagnostics::default());
        let units = self.texts.units(&mut symbols, &mut diagnostics)?;
        let checked =
            check(&units, sources, &mut symbols, &mut diagnostics, &mut Trace::new(false), Sugar::Wrapped);
        drop(units);
        let own = || describe(&checked, &symbols, sources.len()).ok().map(|interface| interface.linkage());
        let linkage = self.linkage.clone().or_else(own).filter(|_| diagnostics.is_empty())?;
        Probed::compile(&checked, &symbols, &linkage, self.places.clone(), purpose, None)
    }

    /// Whether a span is in a file of stubs, or in one that only that imports.
    #[cfg(feature = "tools")]
    pub(crate) fn is_in_stubs(&self, span: crate::runtime::error::Span) -> bool {
        let after_root = self
            .texts
            .outlines
            .iter()
            .skip_while(|outline| outline.role != crate::compiler::check::Role::Root)
            .skip(1);
        after_root
            .map(|outline| self.texts.sources.files()[outline.file].start)
            .any(|start| start <= span.start)
    }

    /// The mistake of a test that has failed, with its reasons. Finding those takes from `meter`.
    pub(crate) fn with_reasons(
        &self,
        mut mistake: Mistake,
        test: usize,
        host: Host,
        meter: &mut Meter,
    ) -> Mistake {
        let (reasons, fault) = match &mut mistake {
            Mistake::TestDiffers { reasons, .. } => (reasons, None),
            Mistake::TestFault { reasons, fault, .. } => (reasons, Some(*fault)),
            _ => return mistake,
        };
        if let Some(probed) = self.probed(Purpose::Program) {
            *reasons = probed.explain_test(test, fault, host, meter).lines();
        }
        mistake
    }
}
