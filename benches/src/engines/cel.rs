//! CEL, with one root context for all runs and strings lent, not copied. It has no recursion, so no fib
//! and no tree.

mod policies;

use std::hint::black_box;
use std::sync::Arc;

use cel::common::traits::Indexer;
use cel::common::types::{CelBool, CelInt, CelList, CelMap, CelMapKey, CelString, DYN_TYPE, LIST_TYPE, Type};
use cel::common::value::{CowVal, Val};
use cel::context::VariableResolver;
use cel::parser::{Expression, PrattParser};
use cel::{Context, Env, ExecutionError, Value, extensions};

use crate::engine::Engine;
use crate::workloads::{
    Config, HOST_STRUCT, Load, Pipeline, Request, Rule, Service, Strings, Workload, verdicts,
};

type Root = &'static Context<'static, 'static>;

pub fn engine() -> Engine {
    let root: Root = Box::leak(Box::new(Context::with_env(Arc::new(environment()))));
    let mut engine = Engine::new(super::CEL);

    let rule = parse(script!("rule/struct.cel"));
    engine.add_rule(HOST_STRUCT, move |request| {
        evaluate(root, &rule, &Variable("r", Fields::of(request)), number)
    });
    let rule = parse(script!("rule/arguments.cel"));
    engine.add_rule("variables", move |request| evaluate(root, &rule, &Fields::of(request), number));

    let pipeline = parse(script!("pipeline/pipeline.cel"));
    engine.add::<Pipeline>("list", move |numbers| {
        let list: Vec<_> = numbers.iter().map(|&n| Box::new(CelInt::from(n)) as Box<dyn Val>).collect();
        evaluate(root, &pipeline, &Variable("numbers", CelList::from(list)), number)
    });

    let strings = parse(script!("strings/strings.cel"));
    engine.add::<Strings>("macros", move |text| {
        evaluate(root, &strings, &Variable("text", CelString::from(text)), string)
    });

    let config = parse(script!("config/config.cel"));
    engine.add::<Config>("maps", move |count| {
        evaluate(root, &config, &Variable("count", CelInt::from(count)), |list| {
            elements(list).map(read_service).collect()
        })
    });

    engine.add_converted::<Load, _>(
        "Pratt parser",
        |()| parse(black_box(script!("rule/arguments.cel"))),
        move |rule| verdicts(Rule::input(), |request| evaluate(root, &rule, &Fields::of(request), number)),
    );
    policies::add_all(&mut engine);
    engine
}

fn environment() -> Env {
    let mut env = Env::stdlib();
    env.add_extension(extensions::strings).unwrap();
    env.add_extension(extensions::lists).unwrap();
    env.add_overload("sum", "sum_list", vec![LIST_TYPE], sum).unwrap();
    env
}

fn sum<'b, 'v>(arguments: Vec<CowVal<'b, 'v>>) -> Result<CowVal<'b, 'v>, ExecutionError> {
    Ok(CowVal::owned(CelInt::from(elements(arguments[0].as_ref()).map(number).sum::<i64>())))
}

/// The optional Pratt parser is much faster than the default one.
fn parse(source: &str) -> Expression {
    PrattParser::new().parse(source).unwrap()
}

fn evaluate<T>(
    root: Root,
    expression: &Expression,
    variables: &dyn VariableResolver,
    read: impl FnOnce(&dyn Val) -> T,
) -> T {
    let mut scope = root.new_inner_scope();
    scope.set_variable_resolver(variables);
    read(Value::resolve_val(expression, &scope).unwrap().as_ref())
}

fn number(value: &dyn Val) -> i64 {
    *value.downcast_ref::<CelInt>().unwrap().inner()
}

fn string(value: &dyn Val) -> String {
    value.downcast_ref::<CelString>().unwrap().inner().to_owned()
}

fn elements(list: &dyn Val) -> impl Iterator<Item = &dyn Val> {
    list.downcast_ref::<CelList>().unwrap().inner().iter().map(|element| element.as_ref())
}

fn read_service(value: &dyn Val) -> Service {
    let map = value.downcast_ref::<CelMap>().unwrap().inner();
    let field = |name: &'static str| map[&CelMapKey::from(name)].as_ref();
    Service {
        name: string(field("name")),
        region: string(field("region")),
        port: number(field("port")),
        replicas: number(field("replicas")),
        public: *field("public").downcast_ref::<CelBool>().unwrap().inner(),
    }
}

/// A resolver for one variable, which saves inserting it into the context.
struct Variable<T>(&'static str, T);

impl<T: Val> VariableResolver for Variable<T> {
    fn resolve<'b>(&'b self, name: &str) -> Option<CowVal<'b, 'b>> {
        (name == self.0).then(|| CowVal::Borrowed(&self.1))
    }
}

/// A view of a request that serves both as one value with fields and as five variables.
#[derive(Debug, Clone)]
struct Fields {
    method: CelString<'static>,
    path: CelString<'static>,
    country: CelString<'static>,
    port: CelInt,
    score: CelInt,
}

impl Fields {
    fn of(request: &'static Request) -> Self {
        Self {
            method: request.method.as_str().into(),
            path: request.path.as_str().into(),
            country: request.country.as_str().into(),
            port: request.port.into(),
            score: request.score.into(),
        }
    }

    fn named(&self, name: &str) -> Option<&(dyn Val + 'static)> {
        Some(match name {
            "method" => &self.method,
            "path" => &self.path,
            "country" => &self.country,
            "port" => &self.port,
            "score" => &self.score,
            _ => return None,
        })
    }
}

impl VariableResolver for Fields {
    fn resolve<'b>(&'b self, name: &str) -> Option<CowVal<'b, 'b>> {
        Some(CowVal::Borrowed(self.named(name)?))
    }
}

impl Val for Fields {
    fn get_type(&self) -> &Type {
        Self::cel_type()
    }

    fn cel_type() -> &'static Type {
        &DYN_TYPE
    }

    fn as_indexer<'b, 'v>(&'b self) -> Option<&'b (dyn Indexer + 'v)>
    where
        Self: 'v,
    {
        Some(self)
    }

    fn clone_as_boxed<'v>(&self) -> Box<dyn Val + 'v>
    where
        Self: 'v,
    {
        Box::new(self.clone())
    }
}

impl Indexer for Fields {
    fn get<'b, 'v>(&'b self, key: &dyn Val) -> Result<CowVal<'b, 'v>, ExecutionError>
    where
        Self: 'v,
    {
        let name = key.downcast_ref::<CelString>().unwrap().inner();
        Ok(CowVal::Borrowed(self.named(name).ok_or_else(|| ExecutionError::no_such_key(name))?))
    }

    fn steal<'v>(self: Box<Self>, key: &dyn Val) -> Result<Box<dyn Val + 'v>, ExecutionError>
    where
        Self: 'v,
    {
        self.get(key).map(CowVal::into_owned)
    }
}
