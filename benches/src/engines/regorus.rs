//! Rego, on both of regorus's back ends. Each policy defines `result` from `input` and `data.table`.

use std::collections::BTreeSet;

use regorus::Value;
use regorus::languages::rego::compiler::Compiler;
use regorus::rvm::vm::RegoVM;
use regorus::value::Object;

use super::hand_off::{Builder, FromReply, HandOff, Reply, add_each_policy};
use crate::engine::{Engine, PREPARED};
use crate::policies::logins::{self, Logins};
use crate::policy::Policy;

const RULE: &str = "data.policy.result";

pub fn engine() -> Engine {
    let mut engine = Engine::new(super::REGORUS);
    add_each_policy!(add, &mut engine, "rego");
    add_each_policy! {
        add, &mut engine, "rego",
        patterns::Patterns => &(),
        networks::Networks => &(),
        windows::Windows => &(),
    }
    engine
}

fn add<P: Policy<Input: HandOff, Output: FromReply>>(
    engine: &mut Engine,
    text: &str,
    table: &'static impl HandOff,
) {
    let data = Values.map([("table", table.build(&Values))].into_iter());
    add_back_end::<P, _>(engine, "interpreter", || {
        let mut interpreter = interpreter(text, &data);
        move |input| {
            interpreter.set_input(input);
            interpreter.eval_rule(RULE.to_owned()).unwrap()
        }
    });
    // Only the interpreter calls extensions.
    if P::NAME != Logins::NAME {
        add_back_end::<P, _>(engine, "virtual machine", || {
            let mut machine = machine(text, &data);
            move |input| {
                machine.set_input(input);
                machine.execute_entry_point_by_index(0).unwrap()
            }
        });
    }
}

fn add_back_end<P: Policy<Input: HandOff, Output: FromReply>, Decide: FnMut(Value) -> Value + 'static>(
    engine: &mut Engine,
    way: &str,
    start: impl Fn() -> Decide,
) {
    let mut decide = start();
    engine.add_policy::<P>(way, move |input| P::Output::read(&decide(input.build(&Values))));
    let mut decide = start();
    engine.add_prepared::<P, _>(
        &format!("{PREPARED}, {way}"),
        |input| input.build(&Values),
        move |input| P::Output::read(&decide(input.clone())),
    );
}

fn interpreter(text: &str, data: &Value) -> regorus::Engine {
    let mut interpreter = regorus::Engine::new();
    interpreter.add_policy("policy.rego".to_owned(), text.to_owned()).unwrap();
    interpreter.add_data(data.clone()).unwrap();
    let failures = |arguments: Vec<Value>| Ok(logins::HISTORY.failures(arguments[0].as_string()?).into());
    let country = |arguments: Vec<Value>| Ok(logins::country(arguments[0].as_string()?).into());
    interpreter.add_extension("failures".to_owned(), 1, Box::new(failures)).unwrap();
    interpreter.add_extension("country".to_owned(), 1, Box::new(country)).unwrap();
    interpreter
}

fn machine(text: &str, data: &Value) -> RegoVM {
    let policy = interpreter(text, data).compile_with_entrypoint(&RULE.into()).unwrap();
    let mut machine = RegoVM::new();
    machine.load_program(Compiler::compile_from_policy(&policy, &[RULE]).unwrap());
    machine.set_data(data.clone()).unwrap();
    machine
}

struct Values;

impl Builder for Values {
    type Value = Value;

    fn boolean(&self, value: bool) -> Value {
        value.into()
    }

    fn number(&self, value: i64) -> Value {
        value.into()
    }

    fn text(&self, value: &'static str) -> Value {
        value.into()
    }

    fn list(&self, elements: impl ExactSizeIterator<Item = Value>) -> Value {
        elements.collect::<Vec<_>>().into()
    }

    fn map(&self, entries: impl Iterator<Item = (&'static str, Value)>) -> Value {
        entries.map(|(key, value)| (key.into(), value)).collect::<Object>().into()
    }

    fn set(&self, keys: impl ExactSizeIterator<Item = &'static str>) -> Value {
        keys.map(Value::from).collect::<BTreeSet<_>>().into()
    }
}

impl Reply for &Value {
    fn boolean(self) -> bool {
        *self.as_bool().unwrap()
    }

    fn number(self) -> i64 {
        self.as_i64().unwrap()
    }

    fn text(self) -> String {
        self.as_string().unwrap().to_string()
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        self.as_array().unwrap().iter()
    }
}
