//! Lua 5.4 or LuaJIT, through mlua's safe interface. That rules out LuaJIT's FFI, with which a script
//! can reach any memory.

#[cfg(feature = "luajit")]
mod policies;

use std::cell::Cell;
use std::hint::black_box;
use std::rc::Rc;

use mlua::{Function, Lua, Table, UserData, UserDataFields};

use crate::engine::Engine;
use crate::workloads::{
    Config, Fib, HOST_STRUCT, Load, Pipeline, Request, Rule, Service, Strings, Tree, Workload, verdicts,
};

pub fn engine() -> Engine {
    let mut engine = Engine::new(if cfg!(feature = "luajit") { super::LUAJIT } else { super::LUA54 });
    add_rule(&mut engine);
    add_load(&mut engine);
    add_config(&mut engine);
    #[cfg(feature = "luajit")]
    policies::add_all(&mut engine);

    let (_, fib) = compile(script!("fib/fib.lua"));
    engine.add::<Fib>("recursion", move |n| fib.call(n).unwrap());

    let (lua, sum_even_squares) = compile(script!("pipeline/pipeline.lua"));
    engine.add::<Pipeline>("table", move |numbers| {
        sum_even_squares.call(lua.create_sequence_from(numbers.iter().copied()).unwrap()).unwrap()
    });

    let (lua, tree_sum) = compile(script!("tree/tree.lua"));
    engine.add::<Tree>("tables", move |depth| {
        // One collection at the end is the least work that frees the tree within the run.
        lua.gc_stop();
        let sum = tree_sum.call(depth).unwrap();
        lua.gc_collect().unwrap();
        sum
    });

    for (way, source) in
        [("patterns", script!("strings/patterns.lua")), ("plain", script!("strings/plain.lua"))]
    {
        let (_, metric_names) = compile(source);
        engine.add::<Strings>(way, move |text| metric_names.call(text).unwrap());
    }
    engine
}

/// Each script has a state of its own, so that none collects another's garbage. The state is leaked because
/// a `Function` does not keep it alive.
fn compile(source: &str) -> (&'static Lua, Function) {
    let lua = Box::leak(Box::new(Lua::new()));
    (lua, lua.load(source).call(()).unwrap())
}

/// Pointed at each request in turn, which is cheaper than a new userdata for each.
struct CurrentRequest(Rc<Cell<&'static Request>>);

impl UserData for CurrentRequest {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("method", |_, this| Ok(this.0.get().method.as_str()));
        fields.add_field_method_get("path", |_, this| Ok(this.0.get().path.as_str()));
        fields.add_field_method_get("country", |_, this| Ok(this.0.get().country.as_str()));
        fields.add_field_method_get("port", |_, this| Ok(this.0.get().port));
        fields.add_field_method_get("score", |_, this| Ok(this.0.get().score));
    }
}

fn add_rule(engine: &mut Engine) {
    let (lua, verdict) = compile(script!("rule/struct.lua"));
    let current = Rc::new(Cell::new(&Rule::input()[0]));
    let userdata = lua.create_userdata(CurrentRequest(current.clone())).unwrap();
    engine.add_rule(HOST_STRUCT, move |request| {
        current.set(request);
        verdict.call(&userdata).unwrap()
    });

    let (_, verdict) = compile(script!("rule/arguments.lua"));
    engine.add_rule("arguments", move |request| call_with_fields(&verdict, request));
}

fn call_with_fields(verdict: &Function, r: &Request) -> i64 {
    verdict.call((r.method.as_str(), r.path.as_str(), r.country.as_str(), r.port, r.score)).unwrap()
}

fn add_load(engine: &mut Engine) {
    let lua = Lua::new();
    engine.add_converted::<Load, Function>(
        "reused state",
        move |()| lua.load(black_box(script!("rule/arguments.lua"))).set_name("rule").call(()).unwrap(),
        |verdict| verdicts(Rule::input(), |request| call_with_fields(&verdict, request)),
    );
}

fn add_config(engine: &mut Engine) {
    let (_, services) = compile(script!("config/config.lua"));
    engine.add::<Config>("tables", move |count| {
        let tables: Table = services.call(count).unwrap();
        tables.sequence_values().map(|table| read_service(&table?)).collect::<Result<_, _>>().unwrap()
    });

    let (lua, emit_services) = compile(script!("config/callback.lua"));
    engine.add::<Config>("callback", move |count| {
        let mut services = Vec::new();
        let add_service = |_: &Lua, (name, region, port, replicas, public)| {
            services.push(Service { name, region, port, replicas, public });
            Ok(())
        };
        lua.scope(|scope| emit_services.call::<()>((count, scope.create_function_mut(add_service)?)))
            .unwrap();
        services
    });
}

fn read_service(table: &Table) -> mlua::Result<Service> {
    Ok(Service {
        name: table.raw_get("name")?,
        region: table.raw_get("region")?,
        port: table.raw_get("port")?,
        replicas: table.raw_get("replicas")?,
        public: table.raw_get("public")?,
    })
}
