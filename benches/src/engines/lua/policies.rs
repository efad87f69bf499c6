//! The policies in LuaJIT. Each text takes its long-lived table, and returns a function of one input.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use mlua::{
    Function, IntoLua, IntoLuaMulti, Lua, LuaString, MetaMethod, Table, UserData, UserDataMethods, Value,
};

use crate::engine::{Engine, PREPARED};
use crate::engines::hand_off::{self, Builder, FromReply, HandOff, Reply, add_each_policy};
use crate::policies::{accounts, blocklist, headers, logins, router, statements, tariffs};
use crate::policy::Policy;

pub fn add_all(engine: &mut Engine) {
    add_each_policy!(add, engine, "lua");
    add_flat_records(engine);
    add_headers_in_place(engine);
}

fn compile(text: &str, table: &'static impl HandOff) -> (&'static Lua, Function) {
    let lua: &Lua = Box::leak(Box::new(Lua::new()));
    let failures = |_: &Lua, user: LuaString| Ok(logins::HISTORY.failures(&user.to_str()?));
    let country = |_: &Lua, address: LuaString| Ok(logins::country(&address.to_str()?));
    lua.globals().set("failures", lua.create_function(failures).unwrap()).unwrap();
    lua.globals().set("country", lua.create_function(country).unwrap()).unwrap();
    (lua, lua.load(text).call(table.build(lua)).unwrap())
}

fn read<T: FromReply>(reply: mlua::Result<Value>) -> T {
    T::read(reply.unwrap())
}

/// Even the call from Rust is part of the hand-off, so without it the loop is Lua's own.
const DECIDE_ALL: &str = "local decide, inputs = ...
    local results = {}
    return function()
      for i = 1, #inputs do results[i] = decide(inputs[i]) end
      return results
    end";

fn add<P: Policy<Input: HandOff, Output: FromReply>>(
    engine: &mut Engine,
    text: &str,
    table: &'static impl HandOff,
) {
    let (lua, decide) = compile(text, table);
    engine.add_policy::<P>("tables", move |input| read(decide.call(input.build(lua))));

    let (lua, decide) = compile(text, table);
    let inputs = lua.list(P::batch().iter().map(|input| input.build(lua)));
    let decide_all: Function = lua.load(DECIDE_ALL).call((decide, inputs)).unwrap();
    engine.add_whole_batch::<P, Table>(
        PREPARED,
        move || decide_all.call(()).unwrap(),
        |results| results.sequence_values().map(read).collect(),
    );
}

/// Passes a record's `fields` as arguments, which is cheaper than filling a table from Rust.
fn add_arguments<P: Policy<Output: FromReply>, Arguments: IntoLuaMulti>(
    engine: &mut Engine,
    (lua, decide): (&'static Lua, Function),
    fields: &[&str],
    arguments: impl Fn(&'static P::Input) -> Arguments + 'static,
) {
    let entries: String = fields.iter().map(|field| format!("{field} = {field}, ")).collect();
    let text = format!(
        "local decide = ... return function({}) return decide({{ {entries} }}) end",
        fields.join(", ")
    );
    let decide: Function = lua.load(text).call(decide).unwrap();
    engine.add_policy::<P>("arguments", move |input| read(decide.call(arguments(input))));
}

fn add_flat_records(engine: &mut Engine) {
    let policy = compile(policy_text!("lua", blocklist), hand_off::blocked_domains());
    add_arguments::<blocklist::Blocklist, _>(engine, policy, &["domain"], |mail| &*mail.domain);

    let policy = compile(policy_text!("lua", accounts), &accounts::LEDGER.accounts);
    add_arguments::<accounts::Accounts, _>(engine, policy, &["payer", "cents"], |p| (&*p.payer, p.cents));

    let policy = compile(policy_text!("lua", tariffs), hand_off::tariff_index());
    add_arguments::<tariffs::Tariffs, _>(engine, policy, &["country", "service", "grams"], |p| {
        (&*p.country, &*p.service, p.grams)
    });

    let policy = compile(policy_text!("lua", logins), &());
    add_arguments::<logins::Logins, _>(engine, policy, &["user", "address", "home", "second_factor"], |l| {
        (&*l.user, &*l.address, &*l.home, l.second_factor)
    });

    let policy = compile(policy_text!("lua", router), &());
    add_arguments::<router::Router, _>(engine, policy, &["method", "path"], |c| (&*c.method, &*c.path));

    let policy = compile(policy_text!("lua", statements), &());
    add_arguments::<statements::Statements, _>(engine, policy, &["team", "action", "resource"], |o| {
        (&*o.team, &*o.action, &*o.resource)
    });
}

/// Pointed at each request's headers in turn, so that only those which are read are copied.
struct CurrentHeaders(Rc<Cell<&'static HashMap<String, String>>>);

impl UserData for CurrentHeaders {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Index, |_, this, name: LuaString| {
            Ok(this.0.get().get(&*name.to_str()?).map(String::as_str))
        });
    }
}

fn add_headers_in_place(engine: &mut Engine) {
    let policy @ (lua, _) = &compile(policy_text!("lua", headers), &());
    let current = Rc::new(Cell::new(&headers::Headers::batch()[0].headers));
    let userdata: &_ = Box::leak(Box::new(lua.create_userdata(CurrentHeaders(current.clone())).unwrap()));
    add_arguments::<headers::Headers, _>(engine, policy.clone(), &["method", "headers"], move |request| {
        current.set(&request.headers);
        (&*request.method, userdata)
    });
}

impl Builder for Lua {
    type Value = Value;

    fn boolean(&self, value: bool) -> Value {
        Value::Boolean(value)
    }

    fn number(&self, value: i64) -> Value {
        Value::Integer(value)
    }

    fn text(&self, value: &'static str) -> Value {
        value.into_lua(self).unwrap()
    }

    fn list(&self, elements: impl ExactSizeIterator<Item = Value>) -> Value {
        Value::Table(self.create_sequence_from(elements).unwrap())
    }

    fn map(&self, entries: impl Iterator<Item = (&'static str, Value)>) -> Value {
        let table = self.create_table_with_capacity(0, entries.size_hint().1.unwrap_or(0)).unwrap();
        entries.for_each(|(key, value)| table.raw_set(key, value).unwrap());
        Value::Table(table)
    }
}

impl Reply for Value {
    fn boolean(self) -> bool {
        self.as_boolean().unwrap()
    }

    fn number(self) -> i64 {
        self.as_i64().unwrap()
    }

    fn text(self) -> String {
        self.as_string().unwrap().to_str().unwrap().to_owned()
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        let Value::Table(table) = self else { panic!("the result is not a list") };
        (1..=table.raw_len()).map(move |index| table.raw_get(index).unwrap())
    }
}
