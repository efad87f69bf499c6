//! Arithmetic over the metrics of a workload.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Metric {
    used: i64,
    target: i64,
}

pub struct Workload {
    current: i64,
    least: i64,
    most: i64,
    metrics: Vec<Metric>,
}

picky_modules! {
    #[bind(Metric = Metric, Workload = Workload)]
    mod = "policies/replicas.picky";
}

pub struct Replicas;

impl Policy for Replicas {
    const NAME: &str = "replicas";
    type Input = Workload;
    type Output = i64;

    fn input(random: &mut Random) -> Workload {
        let metrics =
            random.several(4, |random| Metric { used: random.below(150), target: 50 + random.below(40) });
        Workload { current: 1 + random.below(30), least: 2, most: 40, metrics }
    }

    fn rust(w: &Workload) -> i64 {
        let wanted = |metric: &Metric| {
            if metric.used.strict_sub(metric.target).strict_abs().strict_mul(10) <= metric.target {
                return w.current;
            }
            w.current.strict_mul(metric.used).strict_add(metric.target).strict_sub(1) / metric.target
        };
        let asked = w.metrics.iter().map(wanted).fold(0, i64::max);
        asked.min(w.current.strict_mul(2).max(4)).min(w.most).max(w.least)
    }

    call_picky!(|workload| rules::desired(workload));
}
