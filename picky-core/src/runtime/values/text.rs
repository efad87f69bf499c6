//! Strings. A part of a string shares its bytes, and long strings are joined lazily, so that building one
//! piece by piece takes linear time.

use alloc::string::String;
use alloc::vec;
use core::ops::Range;

use super::{Constants, Heap, Home, Kind, Lent, Value, pool, strings};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff;

/// The length up to which copying is quicker than a rope.
const SHORT: usize = 128;

/// A String's tag says whether it is known to be ASCII, where a position in scalar values is one in bytes.
#[inline]
pub(super) fn text_value(len: usize, is_ascii: bool) -> Value {
    Value::new(Kind::Text, u32::from(is_ascii), len as u32)
}

/// A question about two Strings that the evaluator and native code ask directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextTest {
    /// They are equal.
    Equal,
    /// The first starts with the second.
    StartsWith,
    /// The first ends with the second.
    EndsWith,
    /// The first holds the second.
    Contains,
}

impl TextTest {
    /// Answers the question.
    #[inline(always)]
    pub fn holds(self, subject: &str, other: &str) -> bool {
        match self {
            Self::Equal => subject == other,
            Self::StartsWith => subject.starts_with(other),
            Self::EndsWith => subject.ends_with(other),
            Self::Contains => subject.contains(other),
        }
    }

    /// Whether it can hold for Strings of these lengths.
    #[inline(always)]
    pub(crate) fn is_possible(self, subject: usize, other: usize) -> bool {
        subject == other || subject > other && self != Self::Equal
    }

    /// The steps that it takes for Strings of these lengths.
    #[inline(always)]
    pub fn steps(self, subject: usize, other: usize) -> usize {
        if self == Self::Contains { tariff::pass(subject) } else { tariff::compare(other) }
    }
}

/// A short constant, as an instruction holds it. Its length and last byte tell most Strings from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortText {
    pub len: u8,
    pub last: u8,
    /// Where it is in the constants' text, as bytes so that it needs no padding.
    pub address: [u8; 4],
}

impl ShortText {
    /// Takes a String that is not empty, and takes no step to compare.
    pub fn new(constant: Value, constants: &Constants) -> Option<Self> {
        let text = constants.str(constant).filter(|text| TextTest::Equal.steps(0, text.len()) == 0)?;
        let address = u32::try_from(constant.address()).ok()?.to_le_bytes();
        Some(Self { len: text.len().try_into().ok()?, last: *text.as_bytes().last()?, address })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.into()
    }

    #[inline(always)]
    fn is_start_of(&self, text: &[u8], heap: &Heap<'_>) -> bool {
        let address = u32::from_le_bytes(self.address) as usize;
        text.get(..self.len()).is_some_and(|start| are_same(start, heap.constant_bytes(address, self.len())))
    }
}

/// Compares bytes of one length. Most are few, and two reads that overlap then take less than a call of `memcmp`.
#[inline(always)]
fn are_same(left: &[u8], right: &[u8]) -> bool {
    fn at_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        (left.first_chunk::<N>() == right.first_chunk()) & (left.last_chunk::<N>() == right.last_chunk())
    }
    match left.len() {
        2..4 => at_ends::<2>(left, right),
        4..8 => at_ends::<4>(left, right),
        8..16 => at_ends::<8>(left, right),
        16..=32 => at_ends::<16>(left, right),
        _ => left == right,
    }
}

impl<'h> Heap<'h> {
    /// Makes a String that reads the host's text in place.
    ///
    /// # Errors
    /// The memory has run out.
    #[inline(always)]
    pub fn borrow_text(&mut self, text: &'h str) -> Outcome<Value> {
        self.borrow(Kind::Text, 0, text.len(), Lent::Text(text))
    }

    /// Makes a String from a copy of `text`.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    pub fn new_text(&mut self, text: &str) -> Outcome<Value> {
        self.make_text_room(text.len())?;
        let value = text_value(text.len(), text.is_ascii()).at(Home::Run, self.arenas.text.len());
        self.arenas.text.push_str(text);
        Ok(value)
    }

    /// Makes a String of what `write` writes, which is at most `most` bytes. The draft of it counts too.
    pub(crate) fn write_text(
        &mut self,
        most: usize,
        write: impl FnOnce(&Self, &mut String),
    ) -> Outcome<Value> {
        self.reserve(most.saturating_mul(2))?;
        let mut draft = pool::take(&pool::DRAFT);
        draft.reserve_exact(most);
        write(self, &mut draft);
        let text = self.new_text(&draft);
        pool::give_text(&pool::DRAFT, draft);
        text
    }

    #[inline]
    fn make_text_room(&mut self, bytes: usize) -> Outcome<()> {
        u32::try_from(bytes).map_err(|_| Fault::MemoryLimit)?;
        self.reserve_now(bytes)?;
        self.charge_bytes(bytes)?;

        let len = self.arenas.text.len();
        if self.arenas.text.capacity() - len < bytes {
            self.arenas.text.reserve_exact(self.next_capacity(len + bytes, 1) - len);
        }
        Ok(())
    }

    /// The text of a String that is not a rope.
    #[inline(always)]
    pub(crate) fn str(&self, text: Value) -> &str {
        match text.home() {
            Home::Run => &self.arenas.text[text.address()..][..text.len()],
            Home::Constant | Home::Host => self.outside_str(text),
        }
    }

    #[inline]
    fn outside_str(&self, text: Value) -> &'h str {
        if text.home() == Home::Constant {
            let (whole, start) = self.constant_text(text);
            return &whole[start..][..text.len()];
        }
        let (loan, offset) = text.loan();
        &self.lent_text(loan)[offset..][..text.len()]
    }

    /// Like [`Self::str`], without the cost of showing that it is text.
    #[inline(always)]
    pub(crate) fn bytes(&self, text: Value) -> &[u8] {
        let (whole, start) = self.surroundings(text);
        &whole.as_bytes()[start..][..text.len()]
    }

    /// The text that a String is part of, and where in it that starts.
    #[inline(always)]
    fn surroundings(&self, text: Value) -> (&str, usize) {
        if text.is_lent() {
            (self.lent_text(text.loan().0), text.loan().1)
        } else if text.home() == Home::Run {
            (&self.arenas.text, text.address())
        } else {
            self.constant_text(text)
        }
    }

    #[inline(always)]
    fn constant_text(&self, text: Value) -> (&'h str, usize) {
        match text.address().checked_sub(self.constants.text.len()) {
            None => (&self.constants.text, text.address()),
            Some(start) => (&self.kept.text, start),
        }
    }

    #[inline(always)]
    fn lent_text(&self, loan: usize) -> &'h str {
        match self.arenas.loans[loan] {
            Lent::Text(whole) => whole,
            _ => unreachable!("the types keep anything else from being read as text"),
        }
    }

    /// The text of any String.
    ///
    /// # Errors
    /// The steps or the memory ran out while its pieces were joined.
    #[inline]
    pub fn text(&mut self, text: Value) -> Outcome<&str> {
        let flat = self.flat_text(text)?;
        Ok(self.str(flat))
    }

    /// Joins the pieces of some Strings and pays for one pass over each, after which [`Self::str`] reads them.
    #[inline]
    pub(crate) fn scan<const N: usize>(&mut self, strings: &[Value]) -> Outcome<[Value; N]> {
        let mut flat = [Value::UNSET; N];
        for (flat, &string) in flat.iter_mut().zip(strings) {
            self.charge_bytes(string.len())?;
            *flat = self.flat_text(string)?;
        }
        Ok(flat)
    }

    /// Whether a String starts with a constant that is no longer than it.
    #[inline(always)]
    pub(crate) fn starts_with(&mut self, subject: Value, short: &ShortText) -> Outcome<bool> {
        // What is lent is no rope, and saying so lets the host's text be reached by one test.
        let (whole, start) = if subject.is_lent() {
            self.surroundings(subject)
        } else {
            let flat = self.flat_text(subject)?;
            self.surroundings(flat)
        };
        let (whole, last) = (whole.as_bytes(), (start + short.len()).wrapping_sub(1));
        Ok(whole.get(last) == Some(&short.last) && short.is_start_of(&whole[start..], self))
    }

    #[inline(always)]
    pub(crate) fn test_text(&mut self, test: TextTest, subject: Value, other: Value) -> Outcome<bool> {
        if !test.is_possible(subject.len(), other.len()) {
            return Ok(false);
        }
        self.charge(test.steps(subject.len(), other.len()))?;
        let (subject, other) = (self.flat_text(subject)?, self.flat_text(other)?);
        let start = match test {
            TextTest::Equal | TextTest::StartsWith => 0,
            TextTest::EndsWith => subject.len() - other.len(),
            TextTest::Contains => return Ok(self.contains(subject, other)),
        };
        Ok(are_same(self.bytes(subject.slice(start, other.len())), self.bytes(other)))
    }

    #[inline(never)]
    fn contains(&self, subject: Value, other: Value) -> bool {
        self.str(subject).contains(self.str(other))
    }

    #[inline]
    pub(crate) fn flat_text(&mut self, text: Value) -> Outcome<Value> {
        if text.is_rope() { self.off_contract(|heap| heap.flatten_rope(text)) } else { Ok(text) }
    }

    /// A rope that has been read holds its text in its first cell, and nothing in its second.
    #[cold]
    fn flatten_rope(&mut self, rope: Value) -> Outcome<Value> {
        if self.cell(rope, 1) == Value::UNSET {
            return Ok(self.cell(rope, 0));
        }
        self.make_text_room(rope.len())?;
        let flat = text_value(rope.len(), rope.tag() != 0).at(Home::Run, self.arenas.text.len());
        let mut pending = vec![rope];
        while let Some(piece) = pending.pop() {
            match piece.kind() {
                Kind::Rope => {
                    // No piece is empty, so the bytes have paid for the nodes.
                    self.make_room(&mut pending, 2)?;
                    pending.extend([self.cell(piece, 1), self.cell(piece, 0)]);
                }
                Kind::Text => self.push_text(piece),
                _ => {}
            }
        }
        self.arenas.cells[rope.address()..][..2].copy_from_slice(&[flat, Value::UNSET]);
        Ok(flat)
    }

    #[inline]
    fn push_text(&mut self, piece: Value) {
        if piece.home() == Home::Run {
            self.arenas.text.extend_from_within(piece.address()..piece.address() + piece.len());
        } else {
            self.arenas.text.push_str(self.outside_str(piece));
        }
    }

    /// Joins Strings end to end.
    pub(crate) fn concatenate(&mut self, pieces: &[Value]) -> Outcome<Value> {
        let len = pieces.iter().map(|piece| piece.len()).sum();
        u32::try_from(len).map_err(|_| Fault::MemoryLimit)?;
        if len <= SHORT {
            return self.copy_together(pieces.iter().copied(), len);
        }
        // Reading a rope will take its full length, so that must fit, though it need not be free yet.
        self.promise(len)?;
        let pieces = pieces.iter().copied().filter(|piece| !piece.is_empty());
        let rope = pieces.reduce(|left, right| {
            let rope = Value::new(Kind::Rope, left.tag() & right.tag(), (left.len() + right.len()) as u32);
            self.allocate(rope, [left, right].into_iter())
        });
        Ok(rope.unwrap_or(text_value(0, true)))
    }

    /// Copies Strings that are not ropes, and whose lengths add up to `len`, into one.
    pub(crate) fn copy_together(
        &mut self,
        pieces: impl Iterator<Item = Value>,
        len: usize,
    ) -> Outcome<Value> {
        self.reserve(len)?;
        self.make_text_room(len)?;
        let start = self.arenas.text.len();
        pieces.for_each(|piece| self.push_text(piece));
        Ok(text_value(len, self.arenas.text[start..].is_ascii()).at(Home::Run, start))
    }

    /// The length of a String in scalar values.
    pub(crate) fn scalar_count(&mut self, text: Value) -> Outcome<usize> {
        if text.tag() != 0 {
            return Ok(text.len());
        }
        self.charge_bytes(text.len())?;
        Ok(self.text(text)?.chars().count())
    }

    /// The part of a String between two positions in scalar values, if it has one.
    pub(crate) fn substring(&mut self, text: Value, part: Range<usize>) -> Outcome<Option<Value>> {
        if part.start > part.end || part.end > text.len() {
            return Ok(None);
        }
        let text = self.flat_text(text)?;
        if text.tag() != 0 {
            return Ok(Some(text.slice(part.start, part.len())));
        }
        self.charge(tariff::decode(part.end))?;
        Ok(strings::substring(self.str(text), part).map(|part| self.part_of(text, part)))
    }

    /// The String for `part`, which is a slice of the text of `whole`.
    #[inline]
    pub(crate) fn part_of(&self, whole: Value, part: &str) -> Value {
        whole.slice(part.as_ptr().addr() - self.str(whole).as_ptr().addr(), part.len())
    }
}
