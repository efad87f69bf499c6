//! A rule in a configuration: a string of Picky, or an object whose one key names another notation.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use super::{Language, LoadedRule, Rules};
use crate::compiler::load::LoadOptions;

/// A format that does not describe itself has the key, if there is one, and then the text.
impl Serialize for LoadedRule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = &*self.written.text;
        match self.written.notation().map(|notation| notation.key) {
            key if !serializer.is_human_readable() => (key, text).serialize(serializer),
            Some(key) => serializer.collect_map([(key, text)]),
            None => serializer.serialize_str(text),
        }
    }
}

/// Reads a rule of the nth type. It does so inside the format's own call, which then adds its place to an error.
#[derive(Clone, Copy)]
struct Reader(&'static Rules, usize, Language);

impl Rules {
    /// Reads a rule of the nth type from data.
    ///
    /// # Errors
    /// The data has another shape, or the rule is refused.
    pub fn deserialize<'de, D: Deserializer<'de>>(
        &'static self,
        number: usize,
        deserializer: D,
    ) -> Result<LoadedRule, D::Error> {
        let reader = Reader(self, number, Language::Own);
        if deserializer.is_human_readable() {
            return deserializer.deserialize_any(reader);
        }
        let (key, text) = <(Option<String>, String)>::deserialize(deserializer)?;
        key.map_or(Ok(reader), |key| reader.under(&key))?.visit_str(&text)
    }
}

impl Reader {
    fn under<E: de::Error>(self, key: &str) -> Result<Self, E> {
        match self.0.notation {
            Some(notation) if notation.key == key => Ok(Self(self.0, self.1, Language::Other)),
            Some(notation) => Err(E::unknown_field(key, std::slice::from_ref(&notation.key))),
            None => {
                Err(E::custom(format!("a rule is a string here, as Picky has no feature `{key}` turned on")))
            }
        }
    }
}

impl<'de> de::DeserializeSeed<'de> for Reader {
    type Value = LoadedRule;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<LoadedRule, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader {
    type Value = LoadedRule;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the text of a rule")?;
        let other = self.0.notation.filter(|_| self.2 == Language::Own);
        other.iter().try_for_each(|notation| write!(f, ", or an object with that under `{}`", notation.key))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<LoadedRule, E> {
        let Self(rules, number, language) = self;
        let read = |language| rules.read(number, language, text, &LoadOptions::default());
        // The format goes on with its own words.
        read(language).map_err(|error| match rules.notation {
            Some(notation) if language == Language::Own && read(Language::Other).is_ok() => {
                let key = notation.key;
                E::custom(format_args!("a string is read as Picky, so write this as `{{{key}: …}}`"))
            }
            _ => E::custom(format_args!("{error}\n")),
        })
    }

    // YAML does not take a rule that is only a literal for a string.
    fn visit_bool<E: de::Error>(self, literal: bool) -> Result<LoadedRule, E> {
        self.visit_str(&literal.to_string())
    }

    fn visit_i64<E: de::Error>(self, literal: i64) -> Result<LoadedRule, E> {
        self.visit_str(&literal.to_string())
    }

    fn visit_u64<E: de::Error>(self, literal: u64) -> Result<LoadedRule, E> {
        self.visit_str(&literal.to_string())
    }

    fn visit_f64<E: de::Error>(self, literal: f64) -> Result<LoadedRule, E> {
        self.visit_str(&format!("{literal:?}"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<LoadedRule, A::Error> {
        let key = map.next_key::<String>()?.filter(|_| self.2 == Language::Own);
        let key = key.ok_or_else(|| de::Error::invalid_type(de::Unexpected::Map, &self))?;
        if key.contains(' ') {
            return Err(de::Error::custom(
                "put quotes around a rule that starts with `{`, or it is read as an object",
            ));
        }
        let rule = map.next_value_seed(self.under(&key)?)?;
        match map.next_key::<String>()? {
            Some(other) => {
                Err(de::Error::custom(format!("a rule has one key, but `{other}` follows `{key}`")))
            }
            None => Ok(rule),
        }
    }
}
