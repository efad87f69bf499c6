//! Picky's two back ends on the same programs, with the default limits on.

use std::hint::black_box;

use crate::engine::Engine;
use crate::policies;
use crate::workloads::{
    Config, Fib, HOST_STRUCT, Load, Pipeline, Rule, Service, Strings, Tree, Workload, verdicts,
};

mod evaluator {
    use picky::picky;

    picky! { #[bind(Request = crate::workloads::Request)] pub mod rule = "workloads/rule/rule.picky"; }
    picky! { pub mod fib = "workloads/fib/fib.picky"; }
    picky! { pub mod pipeline = "workloads/pipeline/pipeline.picky"; }
    picky! { pub mod tree = "workloads/tree/tree.picky"; }
    picky! { pub mod strings = "workloads/strings/strings.picky"; }
    picky! { pub mod config = "workloads/config/config.picky"; }
}

mod native {
    use picky::picky;

    picky! {
        #[native]
        #[bind(Request = crate::workloads::Request)]
        pub mod rule = "workloads/rule/rule.picky";
    }
    picky! { #[native] pub mod fib = "workloads/fib/fib.picky"; }
    picky! { #[native] pub mod pipeline = "workloads/pipeline/pipeline.picky"; }
    picky! { #[native] pub mod tree = "workloads/tree/tree.picky"; }
    picky! { #[native] pub mod strings = "workloads/strings/strings.picky"; }
    picky! { #[native] pub mod config = "workloads/config/config.picky"; }
}

/// A macro, because the two sets of generated modules share their names but no types.
macro_rules! engine_over {
    ($modules:ident, $name:expr) => {{
        use $modules::{config, fib, pipeline, rule, strings, tree};

        let mut engine = Engine::new($name);
        engine.add_rule(HOST_STRUCT, |request| rule::verdict(request).unwrap());
        engine.add::<Fib>("recursion", |n| fib::fib(n).unwrap());
        engine.add::<Pipeline>("slice", |numbers| pipeline::sum_even_squares(numbers).unwrap());
        engine.add::<Tree>("datatype", |depth| tree::tree_sum(depth).unwrap());
        engine.add::<Strings>("list functions", |text| strings::metric_names(text).unwrap());
        engine.add_converted::<Config, _>(
            "generated structs",
            |count| config::services(count).unwrap(),
            |services| {
                let convert = |config::Service { name, region, port, replicas, public }| Service {
                    name,
                    region,
                    port,
                    replicas,
                    public,
                };
                services.into_iter().map(convert).collect()
            },
        );
        engine
    }};
}

pub fn evaluator_engine() -> Engine {
    let mut engine = engine_over!(evaluator, super::PICKY);
    engine.add_converted::<Load, _>(
        "check and compile",
        |()| evaluator::rule::Module::load(black_box(script!("rule/rule.picky"))).unwrap(),
        |module| verdicts(Rule::input(), |request| module.verdict(request).unwrap()),
    );
    policies::entries().iter().for_each(|entry| (entry.add_to_evaluator)(&mut engine));
    engine
}

/// It has no load of its own: a module loaded at run time always runs on the evaluator.
pub fn native_engine() -> Engine {
    let mut engine = engine_over!(native, super::NATIVE);
    policies::entries().iter().for_each(|entry| (entry.add_to_native)(&mut engine));
    engine
}

#[cfg(why)]
pub fn explained_engine() -> Engine {
    let mut engine = Engine::new(super::WHY);
    policies::entries().iter().for_each(|entry| (entry.add_to_explained)(&mut engine));
    engine
}
