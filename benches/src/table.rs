//! Turns measurements into ratios, and prints them as Markdown.

use std::fmt;

use crate::engines::{self, baseline};
use crate::measure::Measurement;
use crate::policies;
use crate::workloads::{self, HOST_STRUCT, Rule, Workload};

pub struct Table {
    /// The name and title of each engine that has a figure.
    pub engines: Vec<(&'static str, &'static str)>,
    pub columns: Vec<Column>,
}

pub struct Column {
    pub title: &'static str,
    /// The engine whose time is 1.
    pub baseline: &'static str,
    cells: Vec<(&'static str, Cell)>,
}

pub struct Cell {
    pub seconds: f64,
    /// `None` in a build without the baseline engine.
    pub ratio: Option<f64>,
    allocations: f64,
}

const HOST_STRUCT_TITLE: &str = "rule, host struct";

impl Table {
    /// Takes the measurements of each process. An engine's figures come from the first that has any.
    pub fn new(processes: &[Vec<Measurement>]) -> Self {
        let mut columns = vec![Column::new(HOST_STRUCT_TITLE, Rule::NAME, Some(HOST_STRUCT), processes)];
        for workload in workloads::NAMES {
            let title = if workload == Rule::NAME { "rule, best hand-off" } else { workload };
            columns.push(Column::new(title, workload, None, processes));
        }
        columns.retain(|column| !column.cells.is_empty());
        let has_figure = |name| columns.iter().any(|column| column.cell(name).is_some());
        let engines = engines::TITLES.into_iter().filter(|(name, _)| has_figure(name)).collect();
        Self { engines, columns }
    }
}

impl Column {
    fn new(title: &'static str, workload: &str, way: Option<&str>, processes: &[Vec<Measurement>]) -> Self {
        let baseline = baseline(workload);
        let fastest = |process: &[Measurement], engine: &str| {
            process
                .iter()
                .filter(|m| {
                    m.engine == engine
                        && m.workload == workload
                        && way.is_none_or(|way| m.way.starts_with(way))
                })
                .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
                .map(|m| Cell { seconds: m.seconds, ratio: None, allocations: m.allocations })
        };
        let cell = |engine| {
            let (own, cell) =
                processes.iter().find_map(|process| Some((process, fastest(process, engine)?)))?;
            // Only LuaJIT's load has to look further: it cannot share a process with Lua 5.4.
            let unit = [own].into_iter().chain(processes).find_map(|process| fastest(process, baseline));
            Some((engine, Cell { ratio: unit.map(|unit| cell.seconds / unit.seconds), ..cell }))
        };
        Self { title, baseline, cells: engines::TITLES.iter().filter_map(|(name, _)| cell(name)).collect() }
    }

    pub fn cell(&self, engine: &str) -> Option<&Cell> {
        self.cells.iter().find(|(name, _)| *name == engine).map(|(_, cell)| cell)
    }

    /// A time for the baseline, and a multiple of it for any other engine.
    pub fn text(&self, engine: &str) -> String {
        match self.cell(engine) {
            None => "–".to_owned(),
            Some(Cell { ratio: Some(ratio), .. }) if engine != self.baseline => {
                format!("{}×", rounded(*ratio))
            }
            Some(cell) => duration(cell.seconds),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rule = self.columns.iter().find(|column| column.title == HOST_STRUCT_TITLE);
        let mut titles: Vec<_> = self.columns.iter().map(|column| column.title).collect();
        titles.extend(rule.map(|_| "allocations per rule"));
        writeln!(f, "| | {} |", titles.join(" | "))?;
        writeln!(f, "|---|{}", "--:|".repeat(titles.len()))?;
        for (engine, title) in &self.engines {
            let mut texts: Vec<_> = self.columns.iter().map(|column| column.text(engine)).collect();
            texts.extend(rule.and_then(|rule| rule.cell(engine)).map(|cell| cell.allocations.to_string()));
            writeln!(f, "| {title} | {} |", texts.join(" | "))?;
        }
        writeln!(
            f,
            "\n× is a multiple of the time in the same column; – is a workload that the engine lacks."
        )
    }
}

pub fn print_every_way(processes: &[Vec<Measurement>]) {
    println!("\n| workload | engine | way | time | allocations |\n|---|---|---|--:|--:|");
    for name in workloads::NAMES.into_iter().chain(policies::entries().iter().map(|entry| entry.name)) {
        for measurement in processes.iter().flatten().filter(|m| m.workload == name) {
            let Measurement { engine, way, seconds, allocations, .. } = measurement;
            println!("| {name} | {engine} | {way} | {} | {allocations} |", duration(*seconds));
        }
    }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{} ns", rounded(seconds * 1e9)),
        ..1e-3 => format!("{} µs", rounded(seconds * 1e6)),
        _ => format!("{} ms", rounded(seconds * 1e3)),
    }
}

/// Three significant digits.
pub fn rounded(number: f64) -> String {
    let decimals = match number {
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{number:.decimals$}")
}
