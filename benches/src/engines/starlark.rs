//! Starlark. Modules are frozen, which lets it optimise them, and a run has one heap, freed at its end.

use std::fmt;
use std::hint::black_box;

use allocative::Allocative;
use starlark::environment::{Globals, Module};
use starlark::eval::Evaluator;
use starlark::starlark_simple_value;
use starlark::syntax::{AstModule, Dialect};
use starlark::values::dict::DictRef;
use starlark::values::list::{AllocList, ListRef};
use starlark::values::{
    Heap, NoSerialize, OwnedFrozenValue, ProvidesStaticType, StarlarkValue, Value, starlark_value,
};

use crate::engine::Engine;
use crate::workloads::{
    Config, Fib, HOST_STRUCT, Load, Pipeline, Request, Requests, Rule, Service, Strings, Tree, Verdicts,
    Workload, verdicts,
};

pub fn engine() -> Engine {
    let globals = Globals::standard();
    let mut engine = Engine::new(super::STARLARK);

    let verdict = compile(&globals, script!("rule/struct.star"), "verdict");
    engine.add::<Rule>(HOST_STRUCT, move |requests| {
        with_caller(&verdict, |heap, call| verdicts(requests, |r| number(call(&[heap.alloc(RequestRef(r))]))))
    });
    let verdict = compile(&globals, script!("rule/arguments.star"), "verdict");
    engine.add::<Rule>("arguments", move |requests| verdicts_from_fields(&verdict, requests));

    let fib = compile(&globals, script!("fib/fib.star"), "fib");
    engine.add::<Fib>("recursion", move |n| with_caller(&fib, |heap, call| number(call(&[heap.alloc(n)]))));

    let sum_even_squares = compile(&globals, script!("pipeline/pipeline.star"), "sum_even_squares");
    engine.add::<Pipeline>("list", move |numbers| {
        with_caller(&sum_even_squares, |heap, call| {
            number(call(&[heap.alloc(AllocList(numbers.iter().copied()))]))
        })
    });

    let tree_sum = compile(&globals, script!("tree/tree.star"), "tree_sum");
    engine.add::<Tree>("tuples", move |depth| {
        with_caller(&tree_sum, |heap, call| number(call(&[heap.alloc(depth)])))
    });

    let metric_names = compile(&globals, script!("strings/strings.star"), "metric_names");
    engine.add::<Strings>("comprehensions", move |text| {
        with_caller(&metric_names, |heap, call| string(call(&[heap.alloc(text)])))
    });

    let services = compile(&globals, script!("config/config.star"), "services");
    engine.add::<Config>("dicts", move |count| {
        with_caller(&services, |heap, call| {
            ListRef::from_value(call(&[heap.alloc(count)])).unwrap().iter().map(read_service).collect()
        })
    });

    engine.add_converted::<Load, _>(
        "reused globals",
        move |()| compile(&globals, black_box(script!("rule/arguments.star")), "verdict"),
        |verdict| verdicts_from_fields(&verdict, Rule::input()),
    );
    engine
}

fn compile(globals: &Globals, source: &str, function: &str) -> OwnedFrozenValue {
    let ast = AstModule::parse("script.star", source.to_owned(), &Dialect::Standard).unwrap();
    Module::with_temp_heap(|module| {
        Evaluator::new(&module).eval_module(ast, globals).unwrap();
        module.freeze().unwrap().get(function).unwrap()
    })
}

/// Gives `work` a fresh heap and a way to call `function`. All its calls share one evaluator.
fn with_caller<T>(
    function: &OwnedFrozenValue,
    work: impl for<'v> FnOnce(Heap<'v>, &mut dyn FnMut(&[Value<'v>]) -> Value<'v>) -> T,
) -> T {
    Module::with_temp_heap(|module| {
        let function = module.heap().access_owned_frozen_value(function);
        let mut evaluator = Evaluator::new(&module);
        work(module.heap(), &mut |arguments| evaluator.eval_function(function, arguments, &[]).unwrap())
    })
}

fn verdicts_from_fields(verdict: &OwnedFrozenValue, requests: &'static Requests) -> Verdicts {
    with_caller(verdict, |heap, call| {
        verdicts(requests, |r| {
            let [method, path, country] =
                [&r.method, &r.path, &r.country].map(|text| heap.alloc(text.as_str()));
            number(call(&[method, path, country, heap.alloc(r.port), heap.alloc(r.score)]))
        })
    })
}

fn number(value: Value) -> i64 {
    value.unpack_i32().unwrap().into()
}

fn string(value: Value) -> String {
    value.unpack_str().unwrap().to_owned()
}

fn read_service(value: Value) -> Service {
    let dict = DictRef::from_value(value).unwrap();
    // A dict keeps its order, so no key needs hashing.
    let mut values = dict.values();
    let mut next = || values.next().unwrap();
    Service {
        name: string(next()),
        region: string(next()),
        port: number(next()),
        replicas: number(next()),
        public: next().to_bool(),
    }
}

#[derive(Debug, ProvidesStaticType, NoSerialize, Allocative)]
struct RequestRef(#[allocative(skip)] &'static Request);

starlark_simple_value!(RequestRef);

impl fmt::Display for RequestRef {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

#[starlark_value(type = "request")]
impl<'v> StarlarkValue<'v> for RequestRef {
    fn get_attr(&self, field: &str, heap: Heap<'v>) -> Option<Value<'v>> {
        Some(match field {
            "method" => heap.alloc(self.0.method.as_str()),
            "path" => heap.alloc(self.0.path.as_str()),
            "country" => heap.alloc(self.0.country.as_str()),
            "port" => heap.alloc(self.0.port),
            "score" => heap.alloc(self.0.score),
            _ => return None,
        })
    }
}
