//! Picky beside hand-written Rust and other embedded languages. The `run` script builds and starts this.

mod allocations;
mod chart;
mod engine;
mod engines;
mod measure;
mod options;
mod policies;
mod policy;
mod policy_tables;
mod random;
#[cfg(rules)]
mod reading;
mod table;
mod threads;
mod workloads;

use std::fs;
use std::process::ExitCode;

use chart::Chart;
use engine::Case;
use measure::Measurement;
use options::Options;
use table::Table;

fn main() -> ExitCode {
    match Options::parse(std::env::args().skip(1)).and_then(|options| run(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<(), String> {
    #[cfg(why)]
    if options.shows_reasons {
        policies::entries().iter().flat_map(|entry| (entry.reasons)()).for_each(|why| println!("{why}\n"));
        return Ok(());
    }
    let mut cases = engines::cases();
    cases.retain(|case| options.selects(case));
    engines::check_answers(&mut cases)?;
    if let Some(runs) = options.profiled_runs {
        cases.iter_mut().for_each(|case| profiled_runs(case, runs));
        return Ok(());
    }
    let measurements = measure::measure(&mut cases, options.rounds);
    if options.exported_engine.is_some() {
        measurements.iter().for_each(|measurement| println!("{measurement}"));
        return Ok(());
    }

    let mut processes = vec![measurements];
    if let Some(path) = &options.import_path {
        processes.push(import(path)?);
    }
    let table = Table::new(&processes);
    if !table.columns.is_empty() {
        print!("{table}");
    }
    policy_tables::print(&processes);
    if options.selects_alone(threads::NAME) {
        threads::print(options.rounds);
    }
    #[cfg(rules)]
    if options.selects_alone(reading::NAME) {
        reading::print(options.rounds);
    }
    if options.shows_every_way {
        table::print_every_way(&processes);
    }
    if let Some(path) = &options.chart_path {
        let svg = Chart::new(&table).to_string();
        fs::write(path, svg).map_err(|error| format!("cannot write {path}: {error}"))?;
    }
    Ok(())
}

/// Never inlined, so that a profiler can be told to collect only here.
#[inline(never)]
fn profiled_runs(case: &mut Case, runs: u32) {
    case.runner.repeat(runs);
    eprintln!(
        "{} on {} ({}): {} operations",
        case.engine,
        case.workload,
        case.way,
        case.operations * runs as usize
    );
}

fn import(path: &str) -> Result<Vec<Measurement>, String> {
    let text = fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let measurements: Option<_> = text.lines().map(Measurement::parse).collect();
    measurements.ok_or_else(|| format!("{path} is not the output of --export"))
}
