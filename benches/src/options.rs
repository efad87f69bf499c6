//! The command line.

use crate::engine::Case;
use crate::{engines, workloads};

#[derive(Default)]
pub struct Options {
    /// Empty means all, as it does for `engines`.
    workloads: Vec<String>,
    engines: Vec<String>,
    pub chart_path: Option<String>,
    pub shows_every_way: bool,
    /// `--export` and `--import` carry LuaJIT's measurements from its build to the one that reports.
    pub exported_engine: Option<String>,
    pub import_path: Option<String>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let engine_names = engines::TITLES.map(|(name, _)| name);
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or_else(|| format!("{argument} needs a value"));
            match argument.as_str() {
                "--svg" => options.chart_path = Some(value()?),
                "--ways" => options.shows_every_way = true,
                "--export" => options.exported_engine = Some(value()?),
                "--import" => options.import_path = Some(value()?),
                name if workloads::NAMES.contains(&name) => options.workloads.push(argument),
                name if engine_names.contains(&name) => options.engines.push(argument),
                _ => {
                    return Err(format!(
                        "unknown argument `{argument}`\n\
                         usage: run [--quick] [--ways] [--svg PATH] [WORKLOAD...] [ENGINE...]\n\
                         workloads: {}\n\
                         engines: {}",
                        workloads::NAMES.join(" "),
                        engine_names.join(" "),
                    ));
                }
            }
        }
        Ok(options)
    }

    /// A workload's baseline comes along with any engine that is asked for, as ratios need it.
    pub fn selects(&self, case: &Case) -> bool {
        let admits = |names: &[String], name: &str| names.is_empty() || names.iter().any(|n| n == name);
        let is_baseline = case.engine == engines::baseline(case.workload);
        admits(&self.workloads, case.workload)
            && match &self.exported_engine {
                Some(exported) => admits(&self.engines, exported) && (is_baseline || case.engine == exported),
                None => is_baseline || admits(&self.engines, case.engine),
            }
    }
}
