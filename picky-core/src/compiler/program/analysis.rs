//! The front end as a whole: reading, checking and the proofs.

use std::sync::Arc;

use super::bundle::Outline;
use super::constants::Demand;
use super::link::{Linked, Reach, link};
use super::test_runner::{Host, HostTest};
use super::{Program, Source, Texts, with_deep_stack};
use crate::compiler::bounds::Bound;
use crate::compiler::check::core::Checked;
use crate::compiler::check::{Role, Sugar, Trace, check};
use crate::compiler::diagnostic::{Diagnostics, Mistake};
use crate::compiler::emit::compile;
use crate::compiler::interface::{Interface, Item, Linkage, describe, link_stubs};
use crate::compiler::lower::{Lowered, lower};
use crate::compiler::proofs::{Author, Cost, cost_of, keep_promises, prove_termination};
use crate::compiler::read::Symbols;
use crate::compiler::source::Sources;
use crate::runtime::code::Executable;
use crate::runtime::error::{Error, Span};
use crate::runtime::values::Limits;

/// All that the front end knows of a text, which may have errors.
pub struct Analysis {
    /// Its files.
    pub sources: Arc<Sources>,
    /// Its types, as far as they are known.
    pub interface: Interface,
    pub(crate) symbols: Symbols,
    pub(crate) checked: Checked,
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only the tools read it"))]
    pub(crate) trace: Trace,
    pub(crate) diagnostics: Diagnostics,
    pub(super) outlines: Vec<Outline>,
    pub(crate) build_limits: Limits,
    /// The numbers that its code is to use, unless it stands in for a module.
    pub(crate) linkage: Linkage,
    /// The texts that were checked, which the REPL shows in other pieces.
    pub(super) as_read: (Arc<Sources>, crate::compiler::read::Dialect),
}

/// What becomes of the lowered functions once they are compiled. Only native code needs them.
#[derive(PartialEq)]
pub(crate) enum Functions {
    Kept,
    Dropped,
}

impl Analysis {
    /// Analyses a text, and hands the result to `then` on a stack that is deep enough to walk and drop it.
    pub fn of<T: Send>(source: &Source<'_>, then: impl FnOnce(Self) -> T + Send) -> T {
        if Reach::may_be_shallow(source.bytes.len()) && source.stubs.is_none() {
            let linked = link(source, Reach::Shallow);
            if linked.is_whole() {
                return then(Self::check(linked, source));
            }
        }
        with_deep_stack(|| then(Self::check(link(source, Reach::Full), source)))
    }

    fn check(
        Linked { sources, mut symbols, mut diagnostics, units, outlines, .. }: Linked,
        source: &Source<'_>,
    ) -> Self {
        let mut trace = Trace::new(source.is_traced);
        let checked = check(&units, &sources, &mut symbols, &mut diagnostics, &mut trace, Sugar::Dissolved);
        drop(units);
        prove_termination(&checked, &symbols, sources.len(), &mut diagnostics);
        let mut interface = describe(&checked, &symbols, sources.len()).unwrap_or_else(|(span, bound)| {
            if diagnostics.is_empty() {
                diagnostics.report(span, Mistake::TooLarge(bound));
            }
            Interface::default()
        });
        let file_of_stubs =
            outlines.last().filter(|last| last.role == Role::Stubs).map(|last| &sources.files()[last.file]);
        let is_stub = |item: &mut Item| {
            file_of_stubs.is_some_and(|file| std::ptr::eq(file, sources.file(item.name.span)))
        };
        let stubs: Vec<Item> = interface.exports.extract_if(.., is_stub).collect();
        let linkage =
            link_stubs(&interface, if diagnostics.is_empty() { &stubs } else { &[] }, &mut diagnostics);
        if diagnostics.is_empty() {
            keep_promises(
                &checked,
                &symbols,
                (&mut interface, Author::Promiser),
                sources.len(),
                &mut diagnostics,
            );
        }
        let sources = Arc::new(sources);
        Self {
            as_read: (sources.clone(), source.dialect),
            sources,
            interface,
            symbols,
            checked,
            trace,
            diagnostics,
            outlines,
            build_limits: source.build_limits,
            linkage,
        }
    }

    /// The cost of a function of the interface, or of a result that is one. The text must have no type error.
    pub fn cost(&self, item: &Item) -> Cost {
        cost_of(&self.checked, &self.symbols, &self.interface, item, self.sources.len())
    }

    pub(crate) fn texts(&self) -> Texts {
        Texts { sources: self.as_read.0.clone(), outlines: self.outlines.clone(), dialect: self.as_read.1 }
    }

    /// Takes the errors that have been found so far.
    ///
    /// # Errors
    /// There are some.
    pub fn take_errors(&mut self) -> Result<(), Error> {
        if self.diagnostics.is_empty() {
            return Ok(());
        }
        let reports = std::mem::take(&mut self.diagnostics).into_reports(&self.sources);
        Err(Error::in_sources(reports, self.sources.clone()))
    }

    /// Compiles the text, runs its tests, and computes its constants where a module's build or a proof needs them.
    ///
    /// # Errors
    /// Every mistake in it.
    pub fn program(self) -> Result<Program, Error> {
        let demand = self.demand_on_constants();
        self.program_under(demand)
    }

    /// Compiles the text, and asks nothing of its tests and claims.
    ///
    /// # Errors
    /// Every other mistake in it.
    #[cfg(feature = "tools")]
    pub fn untried_program(mut self) -> Result<Program, Error> {
        self.checked.tests.clear();
        self.checked.claims.clear();
        self.program_under(None)
    }

    pub(crate) fn program_under(mut self, demand: Option<Demand>) -> Result<Program, Error> {
        // An expression with captures has no test of its own in Rust.
        let host = if self.interface.captures.is_empty() { Host::Later } else { Host::Never };
        let needs_host = demand.map(|_| self.checked.needs_host());
        let (mut executable, lowered, skipped) = self.compile(Functions::Dropped, host)?;
        if let Some((demand, needs_host)) = demand.zip(needs_host) {
            self.compute_constants(&executable, &lowered.computed, &needs_host, demand)?;
        }
        executable.code.make_indexes();
        let skipped_tests = skipped.iter().map(|test| self.sources.place(test.span)).collect();
        Ok(Program {
            #[cfg(feature = "why")]
            recipe: self.recipe(),
            interface: self.interface,
            executable,
            skipped_tests,
        })
    }

    /// Compiles it, runs its tests, and decides its claims.
    pub(super) fn compile(
        &mut self,
        functions: Functions,
        host: Host,
    ) -> Result<(Executable, Lowered, Vec<HostTest>), Error> {
        let (executable, lowered) = self.code(functions)?;
        let postponed = self.run_tests(&executable, &lowered.tests, host);
        self.hold_to_claims();
        self.take_errors().map(|()| (executable, lowered, postponed))
    }

    pub(crate) fn too_much_code(&self, span: Span) -> Error {
        Error::in_sources(
            vec![Mistake::TooLarge(Bound::CodeSize).describe(&self.sources).at(span)],
            self.sources.clone(),
        )
    }

    /// Frees each form of the program as soon as the next exists, to leave room for the runs that follow.
    pub(crate) fn code(&mut self, functions: Functions) -> Result<(Executable, Lowered), Error> {
        self.take_errors()?;
        let mut lowered = lower(&self.checked, &self.symbols, &self.linkage, None, self.sources.len())
            .map_err(|span| self.too_much_code(span))?;
        self.checked.drop_terms();
        let code = compile(&mut lowered);
        if functions == Functions::Dropped {
            lowered.functions = Vec::new();
        }
        Ok((Executable::new(code, std::mem::take(&mut lowered.sites), self.sources.clone()), lowered))
    }
}
