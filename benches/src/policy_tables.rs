//! The policies' figures, as Markdown.

use crate::engine::PREPARED;
use crate::engines::{self, CEL, NATIVE, PICKY, RUST, TRANSLATED, WHY};
use crate::measure::Measurement;
use crate::policies::{SCALINGS, SUITES, Suite};
use crate::table::{duration, rounded};

const DASH: &str = "–";

pub fn print(processes: &[Vec<Measurement>]) {
    let figures = Figures(processes);
    for suite in SUITES {
        figures.print_against_rust(suite);
        figures.print_against_evaluator(suite);
        figures.print_reasons(suite);
        figures.print_translated(suite);
    }
    figures.print_scaling();
}

/// An engine, with or without the time that it takes to hand it each input and to read each result.
#[derive(Clone, Copy)]
struct Entrant {
    engine: &'static str,
    is_prepared: bool,
}

impl Entrant {
    fn whole(engine: &'static str) -> Self {
        Self { engine, is_prepared: false }
    }

    fn title(self) -> String {
        let (_, title) = engines::TITLES.into_iter().find(|(name, _)| *name == self.engine).unwrap();
        if self.is_prepared { format!("{title}, no hand-off") } else { title.to_owned() }
    }

    fn fastest<'a>(self, process: &'a [Measurement], policy: &str) -> Option<&'a Measurement> {
        let is_own = |m: &&Measurement| {
            m.engine == self.engine && m.workload == policy && m.way.starts_with(PREPARED) == self.is_prepared
        };
        process.iter().filter(is_own).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }
}

/// The measurements of each process.
struct Figures<'a>(&'a [Vec<Measurement>]);

impl Figures<'_> {
    fn fastest(&self, engine: &'static str, policy: &str) -> Option<&Measurement> {
        self.0.iter().find_map(|process| Entrant::whole(engine).fastest(process, policy))
    }

    /// Both times come from one process.
    fn ratio(&self, entrant: Entrant, unit: &'static str, policy: &str) -> Option<f64> {
        self.0.iter().find_map(|process| {
            Some(
                entrant.fastest(process, policy)?.seconds
                    / Entrant::whole(unit).fastest(process, policy)?.seconds,
            )
        })
    }

    fn policies(&self, suite: &Suite) -> Vec<&'static str> {
        suite
            .entries
            .iter()
            .map(|entry| entry.name)
            .filter(|name| self.fastest(RUST, name).is_some())
            .collect()
    }

    /// A column for each entrant that has a figure: its ratios, their geometric mean, and the `worst` of them.
    fn ratio_columns(
        &self,
        policies: &[&str],
        excluded: &[&str],
        unit: &'static str,
        worst: fn(f64, f64) -> f64,
    ) -> Vec<Vec<String>> {
        let engines = engines::TITLES.into_iter().filter(|(name, _)| !excluded.contains(name));
        let entrants =
            engines.flat_map(|(engine, _)| [false, true].map(|is_prepared| Entrant { engine, is_prepared }));
        let column = |entrant: Entrant| {
            let ratios: Vec<_> = policies.iter().map(|policy| self.ratio(entrant, unit, policy)).collect();
            let known: Vec<_> = ratios.iter().flatten().copied().collect();
            let worst = known.iter().copied().reduce(worst)?;
            let mean = (known.iter().map(|ratio| ratio.ln()).sum::<f64>() / known.len() as f64).exp();
            let cells = ratios.into_iter().chain([Some(mean), Some(worst)]).map(multiple);
            Some([entrant.title()].into_iter().chain(cells).collect())
        };
        entrants.filter_map(column).collect()
    }

    fn print_against_rust(&self, suite: &Suite) {
        let policies = self.policies(suite);
        if policies.is_empty() {
            return;
        }
        let time = |policy: &str| self.fastest(RUST, policy).map_or(DASH.to_owned(), |m| duration(m.seconds));
        let allocations = |policy: &str| {
            let count =
                |engine| self.fastest(engine, policy).map_or(DASH.to_owned(), |m| m.allocations.to_string());
            [RUST, NATIVE, PICKY].map(count).join(" / ")
        };
        let mut columns = vec![labels(suite, &policies, "worst"), column("Rust", &policies, time)];
        columns.extend(self.ratio_columns(&policies, &[RUST], RUST, f64::max));
        columns.push(column("allocations: Rust / native / evaluator", &policies, allocations));
        print_table("Time for one decision, as a multiple of Rust's.", &columns);
    }

    fn print_against_evaluator(&self, suite: &Suite) {
        let policies = self.policies(suite);
        let mut columns =
            self.ratio_columns(&policies, &[RUST, NATIVE, PICKY, WHY, TRANSLATED], PICKY, f64::min);
        if !columns.is_empty() {
            columns.insert(0, labels(suite, &policies, "least"));
            print_table("The peers' time, as a multiple of the evaluator's.", &columns);
        }
    }

    fn print_reasons(&self, suite: &Suite) {
        let policies = self.policies(suite);
        let mut columns = self.ratio_columns(&policies, &all_but(WHY), PICKY, f64::max);
        if !columns.is_empty() {
            columns.insert(0, labels(suite, &policies, "worst"));
            print_table("The time with reasons, as a multiple of the evaluator's.", &columns);
        }
    }

    fn print_translated(&self, suite: &Suite) {
        let mut policies = self.policies(suite);
        policies.retain(|policy| self.fastest(TRANSLATED, policy).is_some());
        if !policies.is_empty() {
            let mut columns = vec![labels(suite, &policies, "worst")];
            columns.extend(self.ratio_columns(&policies, &all_but(TRANSLATED), PICKY, f64::max));
            columns.extend(self.ratio_columns(&policies, &all_but(CEL), TRANSLATED, f64::min));
            print_table(
                "A text in CEL on Picky, against the policy in Picky; and the `cel` crate, against that.",
                &columns,
            );
        }
    }

    fn print_scaling(&self) {
        let scalings: Vec<_> =
            SCALINGS.iter().filter(|s| self.fastest(RUST, s.small.name).is_some()).collect();
        if scalings.is_empty() {
            return;
        }
        let titles = ["scaling"].into_iter().chain(scalings.iter().map(|scaling| scaling.title));
        let mut columns = vec![titles.map(str::to_owned).collect()];
        for engine in [RUST, NATIVE, PICKY] {
            let seconds = |policy| Some(self.fastest(engine, policy)?.seconds);
            let growths = scalings.iter().map(|s| Some(seconds(s.large.name)? / seconds(s.small.name)?));
            columns.push([Entrant::whole(engine).title()].into_iter().chain(growths.map(multiple)).collect());
        }
        print_table(
            "Time on a table 100 times larger, as a multiple of the time on the small one.",
            &columns,
        );
    }
}

fn all_but(engine: &str) -> Vec<&'static str> {
    engines::TITLES.into_iter().map(|(name, _)| name).filter(|&name| name != engine).collect()
}

fn labels(suite: &Suite, policies: &[&str], worst: &str) -> Vec<String> {
    [&[suite.name], policies, &["geometric mean", worst]].concat().into_iter().map(str::to_owned).collect()
}

fn column(title: &str, policies: &[&str], cell: impl Fn(&str) -> String) -> Vec<String> {
    [title.to_owned()].into_iter().chain(policies.iter().map(|policy| cell(policy))).collect()
}

pub fn multiple(ratio: Option<f64>) -> String {
    ratio.map_or(DASH.to_owned(), |ratio| format!("{}×", rounded(ratio)))
}

/// Each column starts with its title. The first is the longest.
pub fn print_table(caption: &str, columns: &[Vec<String>]) {
    let width = |column: &[String]| column.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    println!("\n{caption}\n");
    for row in 0..columns[0].len() {
        print!("| {:1$} |", columns[0][row], width(&columns[0]));
        for column in &columns[1..] {
            print!(" {:>1$} |", column.get(row).map_or("", String::as_str), width(column));
        }
        println!();
        if row == 0 {
            let rules: String =
                columns[1..].iter().map(|column| "-".repeat(width(column) + 1) + ":|").collect();
            println!("|{}|{rules}", "-".repeat(width(&columns[0]) + 2));
        }
    }
}
