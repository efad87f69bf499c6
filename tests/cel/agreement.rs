//! Random expressions on ragged data give what Google's implementation does, errors included.
//!
//! Its answers to the first cases are in `answers.txt`. With `PICKY_CEL_ORACLE` set to a Python that has it, it is asked
//! again: for `PICKY_PROPERTY_CASES` new cases if that is set too, and else to write that file.

use std::collections::{BTreeMap, HashMap};
use std::io::{Seek, Write};
use std::process::Command;

use serde_json::{Value, json};

picky::picky! {
    mod random {
        pub {define-rule {Any x : Json  y : Json  n : Number  s : String  ns : (List Number)  m : (Map String Number)} : Json}
    }
}

const RECORDED: usize = 6_000;

struct Generator {
    state: u64,
    /// The templates of each type, each as often as its weight.
    templates: HashMap<char, Vec<&'static str>>,
    variables: Vec<char>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut templates = HashMap::<_, Vec<_>>::new();
        for line in include_str!("grammar.txt").lines().filter(|line| line.starts_with(char::is_uppercase)) {
            let (weight, template) = line[2..].split_once(' ').unwrap();
            templates
                .entry(line.chars().next().unwrap())
                .or_default()
                .extend(vec![template; weight.parse().unwrap()]);
        }
        Self { state: seed, templates, variables: Vec::new() }
    }

    /// The recorded answers depend on these very numbers, so they come from no crate.
    fn roll(&mut self, sides: usize) -> usize {
        self.state =
            self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % sides
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())].clone()
    }

    fn expression(&mut self, ty: char, depth: usize) -> String {
        let is_usable = |own: char| own == ty || (own, ty) == ('D', 'P');
        let usable: Vec<usize> =
            (0..self.variables.len()).filter(|&at| is_usable(self.variables[at])).collect();
        if !usable.is_empty() && self.roll(depth + 2) < 2 && self.roll(4) > 0 {
            return format!("v{}", self.pick(&usable));
        }
        let is_last = depth == 0 || self.roll(6) == 0;
        let templates: Vec<_> = self.templates[&ty]
            .iter()
            .filter(|it| !is_last || !it.contains('$') || ty == 'R')
            .copied()
            .collect();
        let (mut letters, outer, mut text) =
            (self.pick(&templates).chars(), self.variables.len(), String::new());
        while let Some(letter) = letters.next() {
            match letter {
                '$' if ty != 'R' => {
                    text += &self.expression(letters.next().unwrap(), depth.saturating_sub(1))
                }
                '@' => {
                    text += &format!("v{}", self.variables.len());
                    let mut own = letters.next().unwrap();
                    if own == '=' {
                        own = letters.next().unwrap();
                        text += &format!(", {}", self.expression(own, depth - 1));
                    }
                    self.variables.push(own);
                }
                _ => text.push(letter),
            }
        }
        self.variables.truncate(outer);
        text
    }

    fn text(&mut self) -> Value {
        self.pick(&["a", "ab", "", "b a", "12", "true", "É a", "90m", "2026-01-31T12:00:00Z"]).into()
    }

    fn object(&mut self, mut value: impl FnMut(&mut Self) -> Value) -> Value {
        let mut object = json!({});
        for key in ["a", "b", "c"] {
            if self.roll(4) > 0 {
                object[key] = value(self);
            }
        }
        object
    }

    fn json(&mut self, depth: usize) -> Value {
        match self.roll(if depth == 0 { 6 } else { 12 }) {
            0 => self.pick(&[json!(null), json!(true), json!(false)]),
            1 | 2 => self.pick(&[0, 1, 2, -1]).into(),
            3 => self.pick(&[1.0, 0.5, 0.0, 2.0]).into(),
            4 | 5 => self.text(),
            6..=8 => (0..self.roll(4)).map(|_| self.json(depth - 1)).collect(),
            _ => self.object(|it| it.json(depth - 1)),
        }
    }

    fn case(&mut self) -> (String, Value) {
        let (ty, depth) = (self.pick(&['B', 'B', 'B', 'B', 'B', 'B', 'I', 'S', 'D', 'L']), 1 + self.roll(4));
        let number = |it: &mut Self| Value::from(it.pick(&[0, 1, 2, -1, 7]));
        let variables = json!({
            "x": self.object(|it| it.json(2)),
            "y": self.json(2),
            "n": number(self),
            "s": self.text(),
            "ns": (0..self.roll(4)).map(|_| number(self)).collect::<Value>(),
            "m": self.object(number),
        });
        (self.expression(ty, depth), variables)
    }
}

fn ask(python: &str, cases: &[(String, Value)]) -> String {
    let mut questions = tempfile::tempfile().unwrap();
    cases.iter().for_each(|case| writeln!(questions, "{}", json!(case)).unwrap());
    questions.rewind().unwrap();
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cel/oracle.py");
    let output = Command::new(python).arg(oracle).stdin(questions).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    SameValue,
    BothFail,
    /// By either of them, when it is read.
    Refused,
    Wrong,
}

fn call(rule: &random::Any, variables: &Value) -> Result<Value, picky::Error> {
    let (ns, m): (Vec<i64>, BTreeMap<String, i64>) =
        serde_json::from_value(json!([variables["ns"], variables["m"]])).unwrap();
    let (n, s) = (variables["n"].as_i64().unwrap(), variables["s"].as_str().unwrap());
    rule.call(&variables["x"], &variables["y"], n, s, &ns, &m)
}

fn verdict((expression, variables): &(String, Value), answer: &str) -> (Verdict, String) {
    let Some(rule) = random::Any::from_cel(expression).ok().filter(|_| answer != "refused") else {
        return (Verdict::Refused, String::new());
    };
    let own = call(&rule, variables);
    let verdict = match (&own, serde_json::from_str::<Value>(answer)) {
        (Ok(own), Ok(theirs)) if *own == theirs => Verdict::SameValue,
        (Err(error), Err(_)) if ["failure", "division-by-zero", "overflow"].contains(&error.code()) => {
            Verdict::BothFail
        }
        _ => Verdict::Wrong,
    };
    (
        verdict,
        format!(
            "{expression}\n  on {variables}\n  gives {:?}, not {answer}",
            own.map_err(|it| it.message().to_owned())
        ),
    )
}

#[test]
fn random_expressions_agree_with_an_independent_implementation() {
    let python = std::env::var("PICKY_CEL_ORACLE").ok();
    let count = std::env::var("PICKY_PROPERTY_CASES").ok().filter(|_| python.is_some());
    let seed =
        count.as_ref().map_or(1, |_| std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()));
    let mut generator = Generator::new(seed);
    let cases: Vec<_> = (0..count.as_ref().map_or(RECORDED, |count| count.parse().unwrap()))
        .map(|_| generator.case())
        .collect();
    let answers =
        python.as_ref().map_or_else(|| include_str!("answers.txt").to_owned(), |python| ask(python, &cases));
    if python.is_some() && count.is_none() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cel/answers.txt"), &answers).unwrap();
    }
    assert_eq!(answers.lines().count(), cases.len());

    let mut verdicts = BTreeMap::<_, Vec<_>>::new();
    for (verdict, words) in cases.iter().zip(answers.lines()).map(|(case, answer)| verdict(case, answer)) {
        verdicts.entry(verdict).or_default().push(words);
    }
    let mut wrong = verdicts.remove(&Verdict::Wrong).unwrap_or_default();
    wrong.sort_by_key(String::len);
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong[..wrong.len().min(30)].join("\n"));
    let share = |verdict| 100 * verdicts[&verdict].len() / cases.len();
    let shares = [Verdict::SameValue, Verdict::BothFail, Verdict::Refused].map(share);
    assert!(shares[0] > 40 && shares[1] > 20 && shares[2] < 8, "{shares:?}");
}

/// Each line that speaks of a part with no variable of a macro in it is checked by running that part alone.
#[test]
fn the_reasons_of_a_random_expression_are_true_of_its_parts() {
    let (mut generator, mut checked) = (Generator::new(2), 0);
    for (expression, variables) in std::iter::repeat_with(|| generator.case()).take(250) {
        let Ok(rule) = random::Any::from_cel(&expression) else { continue };
        let why = picky::why(&rule, |rule| drop(call(rule, &variables))).1;
        let Value::Array(mut pending) = json!(why)["because"].take() else { panic!("{why}") };
        while let Some(mut node) = pending.pop() {
            pending.extend(serde_json::from_value::<Vec<Value>>(node["because"].take()).unwrap());
            let (text, shown) = (node["text"].as_str().unwrap(), node["value"].as_str().unwrap());
            let Some(part) = random::Any::from_cel(text).ok().filter(|_| !text.contains('…')) else {
                continue;
            };
            match (call(&part, &variables), serde_json::from_str::<Value>(shown)) {
                (Ok(value), Ok(shown)) => assert_eq!(value, shown, "{text} in\n{why}"),
                (outcome, _) => assert_eq!(outcome.is_err(), shown.starts_with('<'), "{text} in\n{why}"),
            }
            checked += 1;
        }
    }
    assert!(checked > 400, "only {checked} lines were checked");
}
