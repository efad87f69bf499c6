//! Running the newest entry of a session.

use std::sync::atomic::AtomicBool;

use crate::compiler::check::core::{Body, Term, TermKind};
use crate::compiler::program::Analysis;
use crate::compiler::read::Name;
use crate::compiler::types::Printer;
use crate::runtime::code::GlobalId;
use crate::runtime::error::{Error, FaultAt, Place, Span};
use crate::runtime::values::Limits;

/// What an input gave.
pub enum Answer {
    /// A datatype was declared.
    Datatype {
        /// Its name.
        name: String,
    },
    /// A name was defined.
    Definition {
        /// The name.
        name: String,
        /// Its type.
        ty: String,
    },
    /// A test was not run, as it reaches an `extern`.
    SkippedTest {
        /// Where it is.
        place: Place,
    },
    /// An expression was evaluated.
    Result {
        /// Its value, as source.
        value: String,
        /// Its type.
        ty: String,
    },
}

/// Computes the new definitions, so that one which fails is refused, and then the result.
///
/// Older definitions are computed only if these use them.
pub fn answers(
    mut analysis: Analysis,
    newest: usize,
    limits: Limits,
    interrupt: &AtomicBool,
) -> Result<Vec<Answer>, Error> {
    analysis.take_errors()?;
    let (mut answers, computed) = declared(&analysis, newest);
    let result = result_as_global(&mut analysis);
    let name = analysis.sources.files()[newest].name.clone();
    let program = analysis.program_under(None)?.ready();
    let skipped = program.skipped_tests.iter().filter(|place| place.file == name);
    answers.extend(skipped.map(|place| Answer::SkippedTest { place: place.clone() }));
    let mut machine = program.machine(limits);
    machine.heap.watch(interrupt);
    let mut run = || -> Result<Option<String>, FaultAt> {
        computed.iter().try_for_each(|&global| machine.global(global).map(drop))?;
        let Some(result) = result else { return Ok(None) };
        let value = machine.global(result)?;
        Ok(Some(machine.heap.print(value)?))
    };
    let value = run().map_err(|stop| program.executable.error(stop, &mut machine.heap))?;
    let ty = program.interface.result.as_ref().map(|result| result.printed.clone());
    answers.extend(value.zip(ty).map(|(value, ty)| Answer::Result { value, ty }));
    Ok(answers)
}

/// What the newest entry declares, in the order written, and those of its definitions that are no `fun`.
fn declared(analysis: &Analysis, newest: usize) -> (Vec<Answer>, Vec<GlobalId>) {
    let Analysis { checked, symbols, sources, .. } = analysis;
    let is_new = |name: Name| {
        name.span != Span::default() && sources.file(name.span).start == sources.files()[newest].start
    };
    let (mut answers, mut computed) = (Vec::new(), Vec::new());
    for datatype in checked.types.datatypes.iter().filter(|it| it.scope.is_none() && is_new(it.name)) {
        answers
            .push((datatype.name.span, Answer::Datatype { name: symbols[datatype.name.symbol].to_owned() }));
    }
    for (at, global) in checked.globals.iter().enumerate().filter(|(_, global)| is_new(global.name)) {
        match &global.body {
            Body::Hidden(_) => continue,
            Body::Term(term) if !matches!(term.kind, TermKind::Fun(..)) => computed.push(GlobalId(at)),
            _ => {}
        }
        let name = symbols[global.name.symbol].to_owned();
        let ty = Printer::brief(&checked.types, symbols).print(global.scheme.ty);
        answers.push((global.name.span, Answer::Definition { name, ty }));
    }
    answers.sort_by_key(|&(span, _)| span);
    (answers.into_iter().map(|(_, answer)| answer).collect(), computed)
}

/// Makes a definition of the result, as a program would otherwise compute every other definition first.
fn result_as_global(analysis: &mut Analysis) -> Option<GlobalId> {
    let checked = &mut analysis.checked;
    let result = checked.result.take()?;
    let (ty, span) = (result.ty, result.span);
    // An empty `let` keeps a `fun` a value to compute, and not a function to call.
    let term = Term { kind: TermKind::Let(Vec::new(), Box::new(result)), ty, span };
    Some(checked.define_last(Name { symbol: analysis.symbols.intern("_"), span }, term))
}
