//! Strings.

use std::rc::Rc;

use super::{Graph, Id, Known, Op, Sort};
use crate::runtime::values::{TextTest, strings};

impl Graph {
    pub fn text(&mut self, text: &str) -> Id {
        self.spend(text.len() / 16);
        self.make(Op::Text(text.into()), &[], Sort::STRING)
    }

    pub fn as_text(&self, id: Id) -> Option<Rc<str>> {
        if let Op::Text(text) = &self[id].op { Some(text.clone()) } else { None }
    }

    pub fn concatenate(&mut self, pieces: &[Id]) -> Id {
        self.make(Op::Concatenation, pieces, Sort::STRING)
    }

    pub(super) fn simple_concatenation(&mut self, parts: &[Id]) -> Option<Id> {
        let all: Vec<Id> = parts.iter().flat_map(|&part| self.pieces(&Op::Concatenation, part)).collect();
        let (mut pieces, mut pending) = (Vec::new(), String::new());
        for piece in all.into_iter().map(Some).chain([None]) {
            if let Some(text) = piece.and_then(|piece| self.as_text(piece)) {
                self.spend(text.len() / 16).then(|| pending.push_str(&text))?;
                continue;
            }
            if !pending.is_empty() {
                pieces.push(self.text(&std::mem::take(&mut pending)));
            }
            pieces.extend(piece);
        }
        match pieces[..] {
            [] => Some(self.text("")),
            [only] => Some(only),
            _ => (pieces != parts).then(|| self.concatenate(&pieces)),
        }
    }

    /// Leaves out what both start or end with.
    pub(super) fn equality_of_texts(&mut self, left: Id, right: Id) -> Option<Id> {
        for is_start in [true, false] {
            let mut sides = [left, right].map(|side| self.pieces(&Op::Concatenation, side));
            let ends = [0, 1].map(|at| sides[at].remove(if is_start { 0 } else { sides[at].len() - 1 }));
            let rests = match ends.map(|end| self.as_text(end)) {
                _ if ends[0] == ends[1] => [String::new(), String::new()],
                [Some(own), Some(other)] => {
                    let after = |long: &str, short: &str| {
                        (if is_start { long.strip_prefix(short) } else { long.strip_suffix(short) })
                            .map(str::to_owned)
                    };
                    match (after(&own, &other), after(&other, &own)) {
                        (Some(rest), _) if !other.is_empty() => [rest, String::new()],
                        (_, Some(rest)) if !own.is_empty() => [String::new(), rest],
                        // Only a whole String is empty, and the other is not.
                        _ => return Some(Id::FALSE),
                    }
                }
                _ => continue,
            };
            let [left, right] = [0, 1].map(|at| {
                let (rest, place) = (self.text(&rests[at]), if is_start { 0 } else { sides[at].len() });
                sides[at].insert(place, rest);
                self.concatenate(&sides[at])
            });
            return Some(self.same(left, right));
        }
        None
    }

    pub(super) fn simple_test(&mut self, test: TextTest, subject: Id, other: Id) -> Option<Id> {
        if test == TextTest::Equal {
            return Some(self.same(subject, other));
        }
        let (pieces, wanted) = (self.pieces(&Op::Concatenation, subject), self.as_text(other));
        let searched = match test {
            TextTest::StartsWith => &pieces[..1],
            TextTest::EndsWith => &pieces[pieces.len() - 1..],
            _ => &pieces,
        };
        if subject == other || searched.contains(&other) || wanted.as_deref() == Some("") {
            return Some(Id::TRUE);
        }
        let (wanted, texts) =
            (wanted?, searched.iter().filter_map(|&piece| self.as_text(piece)).collect::<Vec<_>>());
        self.spend(texts.iter().map(|text| (text.len() + wanted.len()) / 16).sum());
        if texts.iter().any(|text| test.holds(text, &wanted)) {
            return Some(Id::TRUE);
        }
        let cannot_go_on =
            |text: &Rc<str>| pieces.len() == 1 || test != TextTest::Contains && !test.holds(&wanted, text);
        texts.iter().any(cannot_go_on).then_some(Id::FALSE)
    }

    pub(super) fn simple_text(&mut self, known: Known, parts: &[Id]) -> Option<Id> {
        match (known, parts) {
            (Known::StringLength, &[text]) => {
                let pieces = self.parts_of(&Op::Concatenation, text)?;
                let lengths: Vec<_> =
                    pieces.iter().map(|&piece| (self.known(known, &[piece], Sort::NUMBER), 1)).collect();
                Some(self.sum(&lengths, 0))
            }
            (Known::Glob, &[text, pattern]) => {
                let pattern = self.as_text(pattern)?;
                let (test, literal) = strings::plain_glob(pattern.as_bytes())?;
                let literal = self.text(&pattern[literal]);
                Some(self.holds(Op::Test(test), &[text, literal]))
            }
            _ => None,
        }
    }
}
