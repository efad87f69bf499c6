//! The typing derivation that the checker followed.

mod svg;

pub use svg::write_svg;

use super::lone::Lone;
use crate::compiler::check::Rule;
use crate::compiler::check::core::LocalId;
use crate::compiler::program::{Analysis, Source};
use crate::compiler::read::Symbol;
use crate::compiler::types::{Printer, Type};
use crate::runtime::error::{Code, Error, Report, Span, shorten};

/// More than anyone could read, and few enough to draw quickly.
const MOST_STEPS: usize = 20_000;
/// How many of the latest bindings of Γ are shown.
const SHOWN_BINDINGS: usize = 3;
const SHOWN_CHARACTERS: usize = 48;

/// One use of a typing rule.
pub struct Derivation {
    /// The rule's name.
    pub rule: String,
    /// Its conclusion, `Γ ⊢ e : τ`.
    pub judgement: String,
    /// The errors that arose here, and not in a premise.
    pub reports: Vec<String>,
    /// In the order in which the checker took them.
    pub premises: Vec<Derivation>,
}

impl Derivation {
    /// Derives each definition, default, side of a test and result of a file, in the order written.
    ///
    /// An ill-typed file has derivations as well as its error.
    pub fn of_file(source: &Source<'_>) -> (Vec<Self>, Result<(), Error>) {
        Analysis::of(&Source { is_traced: true, ..source.clone() }, |mut analysis| {
            let outcome = analysis.take_errors();
            let reports = outcome.as_ref().err().map_or(&[][..], Error::reports);
            match Deriver::new(&analysis, reports) {
                Some(deriver) => (deriver.roots(), outcome),
                None => {
                    let headline = format!("the derivation has more than {MOST_STEPS} steps");
                    let report = Report::new(Code::TooLarge, headline).help("derive a part of the program");
                    (Vec::new(), Err(Error::at_place(report, None)))
                }
            }
        })
    }
}

struct Deriver<'a> {
    analysis: &'a Analysis,
    /// The first file, with spaces for its comments.
    text: String,
    roots: Vec<usize>,
    /// These two are indexed by step.
    premises: Vec<Vec<usize>>,
    reports: Vec<Vec<String>>,
}

impl<'a> Deriver<'a> {
    fn new(analysis: &'a Analysis, reports: &[Report]) -> Option<Self> {
        let (steps, mut text) = (&analysis.trace.steps, analysis.sources.files()[0].text.clone());
        let own: Vec<usize> =
            (0..steps.len()).filter(|&at| steps[at].span.end as usize <= text.len()).collect();
        if own.len() > MOST_STEPS {
            return None;
        }
        for comment in Lone::read("", format!("\u{feff}\u{feff}{text}").as_bytes()).forms.comments {
            text.replace_range(comment.range(), &" ".repeat(comment.range().len()));
        }
        let (mut roots, mut premises) = (Vec::new(), vec![Vec::new(); steps.len()]);
        for &at in &own {
            steps[at].conclusion.map_or(&mut roots, |conclusion| &mut premises[conclusion]).push(at);
        }
        roots.sort_by_key(|&at| steps[at].span.start);
        let mut by_step = vec![Vec::new(); steps.len()];
        for report in reports {
            let holds = |at: &&usize| report.span.is_some_and(|span| steps[**at].span.holds(span));
            if let Some(&at) = own.iter().filter(holds).min_by_key(|&&at| steps[at].span.range().len()) {
                by_step[at].push(format!("{}: {}", report.code, report.headline));
            }
        }
        Some(Self { analysis, text, roots, premises, reports: by_step })
    }

    fn roots(&self) -> Vec<Derivation> {
        let Analysis { checked, symbols, .. } = self.analysis;
        self.roots.iter().map(|&at| self.step(at, &mut Printer::brief(&checked.types, symbols))).collect()
    }

    fn step(&self, at: usize, printer: &mut Printer<'_>) -> Derivation {
        let step = &self.analysis.trace.steps[at];
        let reports = self.reports[at].clone();
        // A failed premise is shown as what had to hold.
        let ty: Type = step.expected.filter(|_| !reports.is_empty()).unwrap_or(step.ty);
        let context = self.context(step.context, printer);
        let judgement = format!("{context} ⊢ {} : {}", self.excerpt(step.span), printer.print(ty));
        let premises = self.premises[at].iter().map(|&premise| self.step(premise, printer)).collect();
        Derivation { rule: rule_name(step.rule), judgement, reports, premises }
    }

    /// `Γ` stands for the library, the definitions and any bindings that are not shown.
    fn context(&self, innermost: Option<LocalId>, printer: &mut Printer<'_>) -> String {
        let Analysis { checked, symbols, .. } = self.analysis;
        let chain = std::iter::successors(innermost, |local| checked.locals[local.0].outer);
        let mut shown: Vec<(Symbol, Type)> = Vec::new();
        for local in chain.take(SHOWN_BINDINGS).map(|local| &checked.locals[local.0]) {
            if shown.iter().all(|&(name, _)| name != local.name.symbol) {
                shown.push((local.name.symbol, local.scheme.ty));
            }
        }
        let bindings = shown.iter().rev().map(|&(name, ty)| {
            format!(", {} : {}", shorten(symbols[name].to_owned(), SHOWN_CHARACTERS), printer.print(ty))
        });
        std::iter::once("Γ".to_owned()).chain(bindings).collect()
    }

    fn excerpt(&self, span: Span) -> String {
        let lines = self.text[span.range()].lines().map(str::trim).filter(|line| !line.is_empty());
        let spaced = lines.flat_map(|line| " ".chars().chain(line.chars())).skip(1);
        let visible = spaced.map(|character| if character.is_control() { ' ' } else { character });
        shorten(visible.take(SHOWN_CHARACTERS + 1).collect(), SHOWN_CHARACTERS)
    }
}

fn rule_name(rule: Rule) -> String {
    format!("T-{rule:?}")
}
