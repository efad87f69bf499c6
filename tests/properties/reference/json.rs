//! Json, as a plain tree.

use std::fmt;
use std::rc::Rc;

use super::value::Value;
use super::{Halt, Interpreter, Outcome};

#[derive(Clone)]
pub enum Json {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    fn of(value: &Value<'_>) -> Outcome<Self> {
        let array = || value.parts().iter().map(Self::of).collect::<Outcome<_>>().map(Self::Array);
        Ok(match value {
            Value::Json(json) => json.clone(),
            Value::Boolean(boolean) => Self::Boolean(*boolean),
            Value::Number(number) => Self::Integer(*number),
            Value::Float(float) => Self::Float(*float),
            Value::Text(text) => Self::Text(text.to_string()),
            Value::Extension(value) => Self::Text(value.to_string()),
            Value::List(_) | Value::Set(_) => array()?,
            Value::Map(entries) => {
                let key = |key: &Value<'_>| {
                    if let Value::Text(text) = key { text.to_string() } else { key.to_string() }
                };
                Self::Object(
                    entries
                        .iter()
                        .map(|[own, value]| Ok((key(own), Self::of(value)?)))
                        .collect::<Outcome<_>>()?,
                )
            }
            Value::Data(variant, fields) => match (variant.name, &fields[..]) {
                ("None", _) => Self::Null,
                ("Some", [value]) => Self::of(value)?,
                ("Pair", _) => array()?,
                (name, []) => Self::Text(name.to_owned()),
                (name, [only]) if variant.fields[0].0.is_none() => {
                    Self::Object(vec![(name.to_owned(), Self::of(only)?)])
                }
                (name, _) => {
                    let entries = variant.fields.iter().zip(fields.iter());
                    let entries =
                        entries.map(|((key, _), value)| Ok((key.unwrap().to_owned(), Self::of(value)?)));
                    let object = Self::Object(entries.collect::<Outcome<_>>()?);
                    let is_record = variant.datatype.name() == name;
                    if is_record { object } else { Self::Object(vec![(name.to_owned(), object)]) }
                }
            },
            _ => return Halt::wrong("this is no data"),
        })
    }

    /// As in RFC 7386.
    fn merged(&self, patch: &Self) -> Self {
        let Self::Object(changes) = patch else { return patch.clone() };
        let mut entries = self.entries().to_vec();
        for (key, change) in changes {
            match (entries.iter().position(|entry| entry.0 == *key), change) {
                (at, Self::Null) => _ = at.map(|at| entries.remove(at)),
                (Some(at), _) => entries[at].1 = entries[at].1.merged(change),
                (None, _) => entries.push((key.clone(), Self::Null.merged(change))),
            }
        }
        Self::Object(entries)
    }

    fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(entries) = self { entries } else { &[] }
    }
}

/// serde_json's own tree would sort the keys.
impl<'de> serde::Deserialize<'de> for Json {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged)]
        enum Node {
            Boolean(bool),
            Integer(i64),
            Text(String),
            Array(Vec<Json>),
            Object(#[serde(deserialize_with = "entries")] Vec<(String, Json)>),
        }
        fn entries<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Vec<(String, Json)>, D::Error> {
            struct InOrder;
            impl<'de> serde::de::Visitor<'de> for InOrder {
                type Value = Vec<(String, Json)>;

                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("an object")
                }

                fn visit_map<A: serde::de::MapAccess<'de>>(
                    self,
                    mut map: A,
                ) -> Result<Self::Value, A::Error> {
                    std::iter::from_fn(|| map.next_entry().transpose()).collect()
                }
            }
            input.deserialize_map(InOrder)
        }
        Ok(match Node::deserialize(input)? {
            Node::Boolean(boolean) => Self::Boolean(boolean),
            Node::Integer(number) => Self::Integer(number),
            Node::Text(text) => Self::Text(text),
            Node::Array(elements) => Self::Array(elements),
            Node::Object(entries) => Self::Object(entries),
        })
    }
}

impl PartialEq for Json {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Array(a), Self::Array(b)) => a == b,
            (Self::Object(a), Self::Object(b)) => {
                a.len() == b.len() && a.iter().all(|entry| b.contains(entry))
            }
            _ => self.to_string() == other.to_string(),
        }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => write!(f, "null"),
            Self::Boolean(boolean) => write!(f, "{boolean}"),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Float(float) => write!(f, "{float:?}"),
            Self::Text(text) => write!(f, "{}", serde_json::json!(text)),
            Self::Array(elements) => {
                write!(f, "[{}]", Vec::from_iter(elements.iter().map(Self::to_string)).join(","))
            }
            Self::Object(entries) => {
                let entries =
                    entries.iter().map(|(key, value)| format!("{}:{value}", serde_json::json!(key)));
                write!(f, "{{{}}}", Vec::from_iter(entries).join(","))
            }
        }
    }
}

impl<'p> Interpreter<'p> {
    pub(super) fn on_json(&self, name: &str, arguments: &[Value<'p>]) -> Outcome<Value<'p>> {
        let whole = |json: &Json| Value::Json(json.clone());
        let found = match (name, arguments) {
            ("to-json", [value]) => return Json::of(value).map(Value::Json),
            ("json-merge", [Value::Json(json), Value::Json(patch)]) => {
                return Ok(Value::Json(json.merged(patch)));
            }
            ("string->json", [Value::Text(text)]) => serde_json::from_str(text).ok().map(Value::Json),
            // The grammar reads only a Number so, as this interpreter knows no types.
            ("from-json", [option]) => match option.as_json() {
                Some(json) => return self.on_json("json->number", std::slice::from_ref(json)),
                None => None,
            },
            ("json-null?", [Value::Json(json)]) => return Ok(Value::Boolean(matches!(json, Json::Null))),
            ("json-set", [Value::Text(key), Value::Json(value), Value::Json(json)]) => {
                let mut entries = json.entries().to_vec();
                match entries.iter_mut().find(|entry| entry.0 == **key) {
                    Some(entry) => entry.1 = value.clone(),
                    None => entries.push((key.to_string(), value.clone())),
                }
                return Ok(Value::Json(Json::Object(entries)));
            }
            ("json-remove", [Value::Text(key), Value::Json(Json::Object(entries))]) => {
                return Ok(Value::Json(Json::Object(
                    entries.iter().filter(|it| it.0 != **key).cloned().collect(),
                )));
            }
            ("json-get", [Value::Text(key), Value::Json(json)]) => {
                json.entries().iter().find(|entry| entry.0 == **key).map(|entry| whole(&entry.1))
            }
            (_, [Value::Json(json)]) => match (name, json) {
                ("json->string", Json::Text(text)) => Some(Value::text(text)),
                ("json->number", Json::Integer(number)) => Some(Value::Number(*number)),
                ("json->float", Json::Integer(number)) => Some(Value::Float(*number as f64)),
                ("json->float", Json::Float(float)) => Some(Value::Float(*float)),
                ("json->boolean", Json::Boolean(boolean)) => Some(Value::Boolean(*boolean)),
                ("json->list", Json::Array(elements)) => Some(Value::list(elements.iter().map(whole))),
                ("json->dict", Json::Object(entries)) => {
                    let mut entries = entries.clone();
                    entries.sort_by(|a, b| a.0.cmp(&b.0));
                    Some(Value::Map(Rc::new(
                        entries.iter().map(|it| [Value::text(&it.0), whole(&it.1)]).collect(),
                    )))
                }
                _ => None,
            },
            _ => return Halt::wrong(format!("`{name}` takes no such arguments")),
        };
        Ok(self.option(found))
    }
}
