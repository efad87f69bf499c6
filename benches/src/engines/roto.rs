//! Roto, compiled to machine code by Cranelift. It has no recursive types, so no tree.

use std::hint::black_box;

use roto::{FileTree, List, NoCtx, RotoFunc, RotoString, Runtime, TypedFunc, Val, library};

use crate::engine::Engine;
use crate::workloads::{
    Config, Fib, HOST_STRUCT, Load, Pipeline, Request, Rule, Service, Strings, Workload, verdicts,
};

type VerdictOfFields = fn(RotoString, RotoString, RotoString, i64, i64) -> i64;

pub fn engine() -> Engine {
    let runtime = runtime();
    let mut engine = Engine::new(super::ROTO);

    let verdict = compile::<fn(Val<RequestRef>) -> i64>(&runtime, script!("rule/struct.roto"), "verdict");
    engine.add_rule(HOST_STRUCT, move |request| verdict.call(Val(RequestRef(request))));
    for (way, source) in [
        ("arguments, constants", script!("rule/arguments.roto")),
        ("arguments", script!("rule/literals.roto")),
    ] {
        let verdict = compile(&runtime, source, "verdict");
        engine.add_rule(way, move |request| call_with_fields(&verdict, request));
    }

    let fib = compile::<fn(i64) -> i64>(&runtime, script!("fib/fib.roto"), "fib");
    engine.add::<Fib>("recursion", move |n| fib.call(n));

    let sum =
        compile::<fn(List<i64>) -> i64>(&runtime, script!("pipeline/pipeline.roto"), "sum_even_squares");
    engine.add::<Pipeline>("list", move |numbers| sum.call(numbers.into()));

    let names =
        compile::<fn(RotoString) -> RotoString>(&runtime, script!("strings/strings.roto"), "metric_names");
    engine.add_converted::<Strings, _>("loop", move |text| names.call(text.into()), String::from);

    let services =
        compile::<fn(i64) -> List<Val<Service>>>(&runtime, script!("config/config.roto"), "services");
    engine.add_converted::<Config, _>(
        "host constructor",
        move |count| services.call(count),
        |services| services.into_iter().map(|service| service.0).collect(),
    );

    engine.add_converted::<Load, _>(
        "reused runtime",
        move |()| compile(&runtime, black_box(script!("rule/literals.roto")), "verdict"),
        |verdict| verdicts(Rule::input(), |request| call_with_fields(&verdict, request)),
    );
    engine
}

fn compile<F: RotoFunc>(runtime: &Runtime<NoCtx>, source: &str, function: &str) -> TypedFunc<NoCtx, F> {
    let package = FileTree::test_file("script.roto", source, 0).compile(runtime);
    package.unwrap_or_else(|report| panic!("{report}")).get_function(function).unwrap()
}

fn call_with_fields(verdict: &TypedFunc<NoCtx, VerdictOfFields>, r: &Request) -> i64 {
    verdict.call(r.method.as_str().into(), r.path.as_str().into(), r.country.as_str().into(), r.port, r.score)
}

#[derive(Clone, Copy, PartialEq)]
struct RequestRef(&'static Request);

fn runtime() -> Runtime<NoCtx> {
    let library = library! {
        #[copy] type Request = Val<RequestRef>;
        #[clone] type Service = Val<Service>;

        impl Val<RequestRef> {
            fn method(this: Val<RequestRef>) -> RotoString { this.0.0.method.as_str().into() }
            fn path(this: Val<RequestRef>) -> RotoString { this.0.0.path.as_str().into() }
            fn country(this: Val<RequestRef>) -> RotoString { this.0.0.country.as_str().into() }
            fn port(this: Val<RequestRef>) -> i64 { this.0.0.port }
            fn score(this: Val<RequestRef>) -> i64 { this.0.0.score }
        }

        fn service(
            name: RotoString, region: RotoString, port: i64, replicas: i64, public: bool
        ) -> Val<Service> {
            Val(Service { name: name.into(), region: region.into(), port, replicas, public })
        }
    };
    Runtime::from_lib(library).unwrap()
}
