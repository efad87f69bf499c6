//! Rhai, built with the features that its book lists for speed. One of them, `unchecked`, turns off its
//! overflow checks and limits. Every script runs on both the tree walker and the Grain bytecode machine.

use std::hint::black_box;

use rhai::grain::{Compiler, Vm};
use rhai::{AST, Array, CallFnOptions, Dynamic, FuncArgs, ImmutableString, Scope};

use crate::engine::Engine;
use crate::workloads::{
    Config, Fib, HOST_STRUCT, Load, Pipeline, Request, Rule, Service, Strings, Tree, Workload, verdicts,
};

pub fn engine() -> Engine {
    let rhai: &rhai::Engine = Box::leak(Box::new(interpreter()));
    let mut engine = Engine::new(super::RHAI);
    for back_end in [BackEnd::TreeWalker, BackEnd::Grain] {
        let name = back_end.name();
        let compile = |source, function| Function::new(rhai, back_end, source, function);

        let mut verdict = compile(script!("rule/struct.rhai"), "verdict");
        engine.add_rule(&format!("{HOST_STRUCT}, {name}"), move |request| verdict.number((request,)));
        let mut verdict = compile(script!("rule/arguments.rhai"), "verdict");
        engine.add_rule(&format!("arguments, {name}"), move |request| verdict.number(fields(request)));

        let mut fib = compile(script!("fib/fib.rhai"), "fib");
        engine.add::<Fib>(name, move |n| fib.number((n,)));

        let mut sum_even_squares = compile(script!("pipeline/pipeline.rhai"), "sum_even_squares");
        engine.add::<Pipeline>(name, move |numbers| {
            sum_even_squares.number((numbers.iter().copied().map(Dynamic::from_int).collect::<Array>(),))
        });

        let mut tree_sum = compile(script!("tree/tree.rhai"), "tree_sum");
        engine.add::<Tree>(name, move |depth| tree_sum.number((depth,)));

        let mut metric_names = compile(script!("strings/strings.rhai"), "metric_names");
        engine.add::<Strings>(name, move |text| metric_names.call((ImmutableString::from(text),)).cast());

        let mut services = compile(script!("config/config.rhai"), "services");
        engine.add::<Config>(name, move |count| services.call((count,)).into_typed_array().unwrap());
    }
    engine.add_converted::<Load, _>(
        BackEnd::TreeWalker.name(),
        |()| rhai.compile(black_box(script!("rule/arguments.rhai"))).unwrap(),
        |ast| {
            verdicts(Rule::input(), |r| rhai.call_fn(&mut Scope::new(), &ast, "verdict", fields(r)).unwrap())
        },
    );
    engine
}

fn interpreter() -> rhai::Engine {
    let mut rhai = rhai::Engine::new();
    rhai.register_get("method", |r: &mut &'static Request| ImmutableString::from(&r.method))
        .register_get("path", |r: &mut &'static Request| ImmutableString::from(&r.path))
        .register_get("country", |r: &mut &'static Request| ImmutableString::from(&r.country))
        .register_get("port", |r: &mut &'static Request| r.port)
        .register_get("score", |r: &mut &'static Request| r.score)
        .register_fn("service", |name: &str, region: &str, port: i64, replicas: i64, public: bool| Service {
            name: name.to_owned(),
            region: region.to_owned(),
            port,
            replicas,
            public,
        });
    rhai
}

fn fields(r: &Request) -> impl FuncArgs {
    let string = |text: &str| ImmutableString::from(text);
    (string(&r.method), string(&r.path), string(&r.country), r.port, r.score)
}

#[derive(Clone, Copy)]
enum BackEnd {
    TreeWalker,
    Grain,
}

impl BackEnd {
    fn name(self) -> &'static str {
        match self {
            Self::TreeWalker => "tree walker",
            Self::Grain => "Grain",
        }
    }
}

struct Function {
    name: &'static str,
    scope: Scope<'static>,
    code: Code,
}

#[allow(clippy::large_enum_variant, reason = "there are only a few, and a box would slow each call")]
enum Code {
    Tree(&'static rhai::Engine, AST),
    Bytecode(Vm<'static>, rhai::grain::Program<'static>),
}

impl Function {
    fn new(rhai: &'static rhai::Engine, back_end: BackEnd, source: &str, name: &'static str) -> Self {
        let ast = rhai.compile(source).unwrap();
        let code = match back_end {
            BackEnd::TreeWalker => Code::Tree(rhai, ast),
            BackEnd::Grain => Code::Bytecode(Vm::new(rhai), Compiler::new().compile(&ast)),
        };
        Self { name, scope: Scope::new(), code }
    }

    fn call(&mut self, arguments: impl FuncArgs) -> Dynamic {
        let Self { name, scope, code } = self;
        let options = CallFnOptions::new().eval_ast(false);
        let result = match code {
            Code::Tree(rhai, ast) => rhai.call_fn_with_options(options, scope, ast, name, arguments),
            Code::Bytecode(vm, program) => vm.call_fn_with_options(options, scope, program, name, arguments),
        };
        result.unwrap()
    }

    fn number(&mut self, arguments: impl FuncArgs) -> i64 {
        self.call(arguments).as_int().unwrap()
    }
}
