//! Strings that may pass the tests that a case makes of them.

use super::Stock;
use crate::compiler::claims::formula::{Graph, Id, Known, Op, Operation, Sort};
use crate::runtime::values::TextTest;

const FILLERS: [&str; 12] = ["", "", "a", "b", "c", "x", "A", "0", "1", "-", " ", "é"];

impl Stock {
    fn filler(&mut self) -> &'static str {
        self.dice.pick(&FILLERS).unwrap_or_default()
    }

    pub fn text(&mut self, graph: &mut Graph, near: &[Id]) -> String {
        let mut literal = |stock: &mut Self| {
            let own = stock.literal(graph, Sort::STRING, near).and_then(|id| graph.as_text(id));
            own.filter(|own| graph.spend(own.len() / 16)).map_or(String::new(), |own| own.to_string())
        };
        let base = literal(self);
        match self.dice.below(19) {
            0..6 => base,
            6..9 => self.filler().to_owned(),
            9 | 10 => base + self.filler(),
            11 => self.filler().to_owned() + &base,
            12 => base + self.filler() + &literal(self),
            13 => self.fitting_glob(&base),
            14 => base.chars().take(self.dice.below(base.len())).collect(),
            15 => self.dice.below(1_000).to_string(),
            _ => (0..1 + self.dice.below(6)).map(|_| char::from(b'a' + self.dice.below(26) as u8)).collect(),
        }
    }

    fn fitting_glob(&mut self, pattern: &str) -> String {
        let (mut text, mut letters) = (String::new(), pattern.chars());
        while let Some(letter) = letters.next() {
            match letter {
                '*' => text.push_str(self.filler()),
                '?' => text.push('a'),
                '\\' => text.extend(letters.next()),
                _ => text.push(letter),
            }
        }
        text
    }

    /// One that is made of what some formulas ask for, and is at least `length` long.
    pub fn text_for(&mut self, graph: &mut Graph, formulas: &[Id], near: &[Id], length: usize) -> String {
        let [mut start, mut middle, mut end] = [const { String::new() }; 3];
        let mut formulas = formulas.to_vec();
        self.dice.shuffle(&mut formulas);
        for formula in formulas {
            let form = graph[formula].clone();
            let wanted = form
                .parts
                .last()
                .and_then(|&last| graph.as_text(last))
                .filter(|text| graph.spend(text.len() / 16));
            match (form.op, wanted) {
                (Op::Test(TextTest::StartsWith), Some(text)) if text.len() > start.len() => {
                    start = text.to_string()
                }
                (Op::Test(TextTest::EndsWith), Some(text)) if text.len() > end.len() => {
                    end = text.to_string()
                }
                (Op::Test(TextTest::Contains), Some(text)) => middle.push_str(&text),
                (Op::Library(Operation::Known(Known::Glob)), Some(text)) => {
                    middle.push_str(&self.fitting_glob(&text))
                }
                #[cfg(feature = "regex")]
                (Op::Library(Operation::Known(Known::Matches)), _) => {
                    if let Op::Extended(pattern) = graph[form.parts[1]].op.clone() {
                        graph.spend(20 * pattern.texts[0].len());
                        middle.push_str(&super::patterns::matching(&pattern.texts[0], &mut self.dice));
                    }
                }
                _ => {}
            }
        }
        // A pattern may spell out the ends too.
        start.truncate(if middle.starts_with(&start) { 0 } else { start.len() });
        end.truncate(if middle.ends_with(&end) { 0 } else { end.len() });
        let is_free = start.is_empty() && middle.is_empty() && end.is_empty();
        let extra = if is_free || self.dice.one_in(3) { self.text(graph, near) } else { String::new() };
        let mut pieces = [start, middle, extra, String::new(), end];
        let missing = length.saturating_sub(pieces.iter().map(|piece| piece.chars().count()).sum());
        pieces[3] = "a".repeat(if graph.spend(missing / 16) { missing } else { 0 });
        pieces.concat()
    }
}
