//! Programs whose functions Rust calls. Their definitions are computed once, and shared by every call.

use super::analysis::Functions;
use super::test_runner::{Host, HostTest};
use super::{Analysis, Bundle, Datum, Texts};
use crate::compiler::diagnostic::ReplacementMistake;
use crate::compiler::interface::{Interface, Item, Linkage, link_replacement};
use crate::compiler::lower::ir::Function;
use crate::compiler::proofs::{Author, Terms, keep_promises};
use crate::runtime::code::wire::Wire;
use crate::runtime::code::{Executable, FunctionId, GlobalId};
use crate::runtime::embed::Baked;
use crate::runtime::error::Error;

use crate::runtime::values::{Constants, Limits};

/// What the macro needs to write a module.
pub struct Module {
    /// The code.
    pub executable: Executable,
    /// The value of each of [`Interface::values`].
    pub values: Vec<Datum>,
    /// The functions from which the code was compiled.
    pub functions: Vec<Function>,
    /// The function of each of [`Interface::functions`].
    pub entries: Vec<FunctionId>,
    /// What `load` will compare new text with, the files that the text may import, and the claims that it must keep.
    pub signature: Vec<u8>,
    /// Each `extern` that an infallible `pub` function may call, after the first such function.
    pub trusted_externs: Vec<(GlobalId, GlobalId)>,
    /// The tests that only the user's crate can run.
    pub host_tests: Vec<HostTest>,
    /// The way to its reasons.
    #[cfg(feature = "why")]
    pub recipe: super::Recipe,
}

impl Module {
    /// The values that the functions' constants point into.
    pub fn constants(&self) -> &Constants {
        &self.executable.code.constants
    }
}

impl Analysis {
    /// Compiles the text as a module.
    ///
    /// # Errors
    /// Every mistake in it.
    pub fn module(mut self) -> Result<Module, Error> {
        let needs_host = self.checked.needs_host();
        let reached =
            self.checked.externs_reached(self.interface.infallible().filter_map(|item| item.global));
        let (mut executable, lowered, host_tests) = self.compile(Functions::Kept, Host::Later)?;
        self.settle(&mut executable, &lowered.computed, &needs_host)?;
        executable.code.make_indexes();
        let values = self.public_values(&executable)?;
        let mut signature = self.interface.to_bytes();
        Bundle::of(&self.outlines, &self.sources).put(&mut signature);
        self.legacy().put(&mut signature);
        Ok(Module {
            executable,
            values,
            functions: lowered.functions,
            entries: lowered.entries,
            signature,
            trusted_externs: reached.into_iter().map(|(function, _, called)| (function, called)).collect(),
            host_tests,
            #[cfg(feature = "why")]
            recipe: self.recipe(),
        })
    }

    /// Compiles the text to stand in for the module with this signature, perhaps under limits that the host has chosen.
    pub(crate) fn replacement(
        mut self,
        (old, legacy): (&Interface, Option<&Texts>),
        baked: &'static Baked,
        limits: Option<Limits>,
    ) -> Result<Executable, Error> {
        self.take_errors()?;
        let (linkage, heirs) =
            link_replacement(old, &baked.executable().code.variants, &self.interface, &mut self.diagnostics);
        self.take_errors()?;
        self.hold_to_promises(heirs, Author::Replacer(Terms { limits, handle_bytes: baked.handle_bytes }));
        self.refuse_fallible_externs(old, &linkage, baked);
        let needs_host = self.checked.needs_host();
        self.linkage = linkage;
        let (mut executable, lowered) = self.code(Functions::Dropped)?;
        self.run_tests(&executable, &lowered.tests, Host::Bound(baked));
        self.take_errors()?;
        self.settle(&mut executable, &lowered.computed, &needs_host)?;
        // The text may have its own copy of a claim, and one error is enough.
        legacy.map_or(Ok(()), |legacy| self.hold_to_claims_of(legacy))?;
        self.hold_to_claims();
        self.take_errors()?;
        executable.code.make_indexes();
        executable.code.constants.compile_all();
        #[cfg(feature = "why")]
        executable.attachment.replace(std::sync::Arc::new(self.recipe()));
        Ok(executable)
    }

    fn hold_to_promises(&mut self, heirs: Vec<Item>, author: Author) {
        if !heirs.is_empty() {
            let mut held = Interface { exports: heirs, promised: Vec::new(), ..self.interface.clone() };
            keep_promises(
                &self.checked,
                &self.symbols,
                (&mut held, author),
                self.sources.len(),
                &mut self.diagnostics,
            );
        }
    }

    /// The build has shown that the old version of an infallible function reaches none.
    fn refuse_fallible_externs(&mut self, old: &Interface, linkage: &Linkage, baked: &Baked) {
        let entries = old.functions().zip(&linkage.entries);
        let roots = entries.filter(|(old, _)| old.promises.is_infallible).map(|(_, &global)| global);
        for (function, span, called) in self.checked.externs_reached(roots) {
            if baked.fallible_externs[linkage.externs[&called] as usize] {
                let [function, name] =
                    [function, called].map(|it| self.symbols[self.checked[it].name.symbol].to_owned());
                self.diagnostics.report(span, ReplacementMistake::FallibleExtern { function, name });
            }
        }
    }
}
