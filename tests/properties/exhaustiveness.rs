//! What the checker says of a `cases` is what trying every value says.

use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::form::{Form, join};
use crate::support::outcome;

#[derive(Clone)]
enum Type {
    Boolean,
    Number,
    String,
    Colour,
    Option(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    List(Box<Type>),
}

impl Type {
    fn random(dice: &mut Dice, depth: usize) -> Self {
        let inner = |dice: &mut Dice| Box::new(Self::random(dice, depth - 1));
        match dice.roll(if depth == 0 { 4 } else { 10 }) {
            0 => Self::Boolean,
            1 => Self::Colour,
            2 => Self::Number,
            3 => Self::String,
            4 | 5 => Self::Option(inner(dice)),
            6 => Self::List(Box::new(Self::random(dice, 0))),
            _ => Self::Pair(inner(dice), inner(dice)),
        }
    }

    /// Enough values to tell any patterns apart. The last Number, String and length are in no pattern.
    fn values(&self) -> Vec<String> {
        let each = |values: &[&str]| values.iter().map(|&value| value.to_owned()).collect();
        let product = |name: &str, firsts: &[String], seconds: &[String]| -> Vec<String> {
            firsts.iter().flat_map(|a| seconds.iter().map(move |b| format!("{{{name} {a} {b}}}"))).collect()
        };
        match self {
            Self::Boolean => each(&["true", "false"]),
            Self::Number => each(&["0", "-1", "7"]),
            Self::String => each(&["\"\"", "\"a\"", "\"other\""]),
            Self::Colour => each(&["Red", "Green", "Blue"]),
            Self::Option(inner) => {
                inner.values().iter().map(|it| format!("{{Some {it}}}")).chain(each(&["None"])).collect()
            }
            Self::Pair(first, second) => product("Pair", &first.values(), &second.values()),
            Self::List(element) => (0..3).fold(each(&["empty"]), |rests, _| {
                [each(&["empty"]), product("cons", &element.values(), &rests)].concat()
            }),
        }
    }

    fn pattern(&self, dice: &mut Dice) -> String {
        if dice.one_in(5) {
            return format!("{{or {} {}}}", self.pattern(dice), self.pattern(dice));
        }
        match (self, dice.roll(4)) {
            (_, 0) => "_".to_owned(),
            (Self::Option(_), 1) => "None".to_owned(),
            (Self::Option(inner), _) => format!("{{Some {}}}", inner.pattern(dice)),
            (Self::Pair(first, second), _) => {
                format!("{{Pair {} {}}}", first.pattern(dice), second.pattern(dice))
            }
            (Self::List(element), _) => {
                let end = dice.pick(&["_", "empty"]).to_string();
                (0..dice.roll(3)).fold(end, |rest, _| format!("{{cons {} {rest}}}", element.pattern(dice)))
            }
            (Self::Number | Self::String, _) => dice.pick(&self.values()[..2]).clone(),
            _ => dice.pick(&self.values()).clone(),
        }
    }
}

fn matches(pattern: &Form, value: &Form) -> bool {
    let (patterns, values) = (pattern.items(), value.items());
    if pattern.head() == "or" {
        return patterns[1..].iter().any(|alternative| matches(alternative, value));
    }
    pattern.name() == "_"
        || pattern == value
        || !patterns.is_empty()
            && patterns.len() == values.len()
            && patterns.iter().zip(values).all(|(a, b)| matches(a, b))
}

#[test]
fn exhaustiveness_and_reachability_agree_with_enumeration() {
    for_all(600, |dice| {
        let ty = std::iter::repeat_with(|| Type::random(dice, 2)).find(|ty| ty.values().len() < 400).unwrap();
        let patterns: Vec<Form> = (0..=dice.roll(6)).map(|_| Form::read(&ty.pattern(dice))).collect();
        // Each guard fails, so its clause is reached but never taken.
        let is_guarded: Vec<bool> = patterns.iter().map(|_| dice.one_in(6)).collect();
        let values = ty.values();
        let taken: Vec<Option<usize>> = values
            .iter()
            .map(|it| Form::read(it))
            .map(|value| (0..patterns.len()).find(|&at| !is_guarded[at] && matches(&patterns[at], &value)))
            .collect();
        let mut expected = Vec::from_iter(taken.contains(&None).then_some("non-exhaustive"));
        let is_reached = |at: usize| {
            let mut left = values.iter().zip(&taken).filter(|(_, taken)| taken.is_none_or(|by| by >= at));
            left.any(|(value, _)| matches(&patterns[at], &Form::read(value)))
        };
        expected.extend((0..patterns.len()).filter(|&at| !is_reached(at)).map(|_| "unreachable-case"));
        let guard = |at: usize| if is_guarded[at] { "when false" } else { "" };

        let clauses: Vec<String> =
            patterns.iter().enumerate().map(|(at, it)| format!("[{it} {} {at}]", guard(at))).collect();
        let text = format!(
            "{{define-type Colour [Red] [Green] [Blue]}} {{map {{fun {{v}} {{cases v {}}}}} {{list {}}}}}",
            clauses.join(" "),
            values.join(" ")
        );
        let codes = picky::check(&text).err().map(|error| error.codes().collect::<Vec<_>>().join(" "));
        prop_assert_eq!(codes.unwrap_or_default(), expected.join(" "), "for {}\n", clauses.join(" "));
        if let Some(taken) = taken.into_iter().collect::<Option<Vec<usize>>>().filter(|_| expected.is_empty())
        {
            prop_assert_eq!(outcome(&text), format!("{{list {}}}", join(&taken, " ")), "in {}\n", text);
        }
        Ok(())
    });
}
