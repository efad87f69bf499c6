//! The command line.

use crate::engine::Case;
use crate::policies::{self, SCALINGS, SUITES};
use crate::{engines, threads, workloads};

const DEFAULT_ROUNDS: u32 = 500;

#[derive(Default)]
pub struct Options {
    /// Empty means all, as it does for `engines`.
    workloads: Vec<String>,
    engines: Vec<String>,
    pub rounds: u32,
    /// Makes this many runs of each case, and times nothing.
    pub profiled_runs: Option<u32>,
    pub chart_path: Option<String>,
    pub shows_every_way: bool,
    #[cfg(why)]
    pub shows_reasons: bool,
    /// `--export` and `--import` carry LuaJIT's measurements from its build to the one that reports.
    pub exported_engine: Option<String>,
    pub import_path: Option<String>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let engine_names = engines::TITLES.map(|(name, _)| name);
        let mut options = Self { rounds: DEFAULT_ROUNDS, ..Self::default() };
        let groups = groups();
        let mut workload_names = workloads::NAMES.to_vec();
        workload_names.extend(policies::entries().iter().map(|entry| entry.name));
        workload_names.push(threads::NAME);
        #[cfg(rules)]
        workload_names.push(crate::reading::NAME);
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or_else(|| format!("{argument} needs a value"));
            match argument.as_str() {
                "--svg" => options.chart_path = Some(value()?),
                "--rounds" => options.rounds = count(&value()?)?,
                "--profile" => options.profiled_runs = Some(count(&value()?)?),
                "--ways" => options.shows_every_way = true,
                #[cfg(why)]
                "--read" => options.shows_reasons = true,
                "--export" => options.exported_engine = Some(value()?),
                "--import" => options.import_path = Some(value()?),
                name if workload_names.contains(&name) => options.workloads.push(argument),
                name if let Some((_, members)) = groups.iter().find(|(group, _)| *group == name) => {
                    options.workloads.extend(members.iter().map(|&member| member.to_owned()));
                }
                name if engine_names.contains(&name) => options.engines.push(argument),
                _ => {
                    return Err(format!(
                        "unknown argument `{argument}`\n\
                         usage: run [--quick | --policy-peers | --why [--read] | --rules] [--ways] [--svg PATH] [--rounds N] [--profile N] [NAME...]\n\
                         groups: {}\n\
                         workloads: {}\n\
                         engines: {}",
                        groups.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" "),
                        workload_names.join(" "),
                        engine_names.join(" "),
                    ));
                }
            }
        }
        Ok(options)
    }

    /// Whether to run a benchmark that has no cases.
    pub fn selects_alone(&self, benchmark: &str) -> bool {
        self.workloads.is_empty() && self.engines.is_empty()
            || self.workloads.iter().any(|name| name == benchmark)
    }

    /// A workload's baseline comes along with any engine that is asked for, as ratios need it.
    pub fn selects(&self, case: &Case) -> bool {
        let admits = |names: &[String], name: &str| names.is_empty() || names.iter().any(|n| n == name);
        let is_baseline = self.profiled_runs.is_none() && case.engine == engines::baseline(case.workload);
        admits(&self.workloads, case.workload)
            && match self.exported_engine.as_deref() {
                // The evaluator comes too, so that its ratio to the exported engine is from one process.
                Some(exported) => {
                    admits(&self.engines, exported)
                        && (is_baseline || [exported, engines::PICKY].contains(&case.engine))
                }
                None => is_baseline || admits(&self.engines, case.engine),
            }
    }
}

/// Names that stand for several workloads.
fn groups() -> Vec<(&'static str, Vec<&'static str>)> {
    let scaled = SCALINGS.iter().flat_map(|scaling| [scaling.small.name, scaling.large.name]);
    let mut groups = vec![("programs", workloads::NAMES.to_vec()), ("scaling", scaled.collect())];
    groups.extend(
        SUITES.iter().map(|suite| (suite.name, suite.entries.iter().map(|entry| entry.name).collect())),
    );
    groups
}

fn count(text: &str) -> Result<u32, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| format!("`{text}` is not a count"))
}
