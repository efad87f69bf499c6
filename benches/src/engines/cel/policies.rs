//! The policies in CEL. Each reads the variables `input` and `data`, whose strings are lent.

use std::collections::HashMap;
use std::sync::Arc;

use cel::common::types::{CelBool, CelInt, CelList, CelMap, CelMapKey, CelString, STRING_TYPE};
use cel::common::value::{CowVal, Val};
use cel::context::VariableResolver;
use cel::{Context, ExecutionError};

use super::{Root, elements, environment, evaluate, number, parse, string};
use crate::engine::{Engine, PREPARED};
use crate::engines::hand_off::{Builder, FromReply, HandOff, Reply, add_each_policy};
use crate::policies::logins;
use crate::policy::Policy;

pub fn add_all(engine: &mut Engine) {
    add_each_policy!(add, engine, "cel");
    add_each_policy!(add, engine, "cel", patterns::Patterns => &(), windows::Windows => &(),);
}

fn add<P: Policy<Input: HandOff, Output: FromReply>>(
    engine: &mut Engine,
    text: &str,
    table: &'static impl HandOff,
) {
    let root = root();
    let expression: &_ = Box::leak(Box::new(parse(text)));
    let data: &dyn Val = Box::leak(table.build(&Values));
    let decide = move |input: &(dyn Val + 'static)| {
        evaluate(root, expression, &Variables { input, data }, |reply| P::Output::read(reply))
    };
    engine.add_policy::<P>("maps", move |input| decide(&*input.build(&Values)));
    engine.add_prepared::<P, _>(PREPARED, |input| input.build(&Values), move |input| decide(&**input));
}

fn root() -> Root {
    let mut env = environment();
    env.add_overload("failures", "failures_string", vec![STRING_TYPE], failures).unwrap();
    env.add_overload("country", "country_string", vec![STRING_TYPE], country).unwrap();
    Box::leak(Box::new(Context::with_env(Arc::new(env))))
}

fn failures<'b, 'v>(arguments: Vec<CowVal<'b, 'v>>) -> Result<CowVal<'b, 'v>, ExecutionError> {
    let user = arguments[0].as_ref().downcast_ref::<CelString>().unwrap();
    Ok(CowVal::owned(CelInt::from(logins::HISTORY.failures(user.inner()))))
}

fn country<'b, 'v>(arguments: Vec<CowVal<'b, 'v>>) -> Result<CowVal<'b, 'v>, ExecutionError> {
    let address = arguments[0].as_ref().downcast_ref::<CelString>().unwrap();
    Ok(CowVal::owned(CelString::from(logins::country(address.inner()))))
}

struct Variables<'a> {
    input: &'a (dyn Val + 'static),
    data: &'static dyn Val,
}

impl VariableResolver for Variables<'_> {
    fn resolve<'b>(&'b self, name: &str) -> Option<CowVal<'b, 'b>> {
        match name {
            "input" => Some(CowVal::Borrowed(self.input)),
            "data" => Some(CowVal::Borrowed(self.data)),
            _ => None,
        }
    }
}

struct Values;

impl Builder for Values {
    type Value = Box<dyn Val>;

    fn boolean(&self, value: bool) -> Self::Value {
        Box::new(CelBool::from(value))
    }

    fn number(&self, value: i64) -> Self::Value {
        Box::new(CelInt::from(value))
    }

    fn text(&self, value: &'static str) -> Self::Value {
        Box::new(CelString::from(value))
    }

    fn list(&self, elements: impl ExactSizeIterator<Item = Self::Value>) -> Self::Value {
        Box::new(CelList::from(elements.collect::<Vec<_>>()))
    }

    fn map(&self, entries: impl Iterator<Item = (&'static str, Self::Value)>) -> Self::Value {
        let mut map = HashMap::with_capacity(entries.size_hint().1.unwrap_or(0));
        map.extend(entries.map(|(key, value)| (CelMapKey::from(key), value)));
        Box::new(CelMap::from(map))
    }
}

impl<'a> Reply for &'a (dyn Val + 'a) {
    fn boolean(self) -> bool {
        *self.downcast_ref::<CelBool>().unwrap().inner()
    }

    fn number(self) -> i64 {
        number(self)
    }

    fn text(self) -> String {
        string(self)
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        elements(self)
    }
}
