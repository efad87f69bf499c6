//! Json in native code.

use core::fmt::Write;

use super::{Counted, Entries, Gathering, Items, List, Map, Piece, Plain, Run, Visit};
use crate::runtime::values::{Payload, Wrapping, strings};

/// A Json.
#[derive(Clone, Copy)]
pub enum Json<'h> {
    /// `null`.
    Null,
    /// True or false.
    Boolean(bool),
    /// A whole number that is a Number.
    Integer(i64),
    /// A number with a fraction or an exponent.
    Float(f64),
    /// Any other number, in JSON's syntax.
    Numeral(&'h str),
    /// A string.
    Text(&'h str),
    /// Elements.
    Array(&'h [Self]),
    /// Entries in their own order. No key recurs.
    Object(&'h [(&'h str, Self)]),
    /// The host's elements, and their number.
    HostArray(&'h dyn Items<'h, Self>, usize),
    /// The host's entries, which it visits in their own order, and their number.
    HostObject(&'h dyn Entries<'h, &'h str, Self>, usize),
}

impl<'h> Json<'h> {
    #[inline(always)]
    pub(crate) fn elements(self) -> Option<List<'h, Self>> {
        match self {
            Self::Array(elements) => Some(List::Slice(elements, None)),
            Self::HostArray(items, len) => Some(List::Host(items, 0, len)),
            _ => None,
        }
    }

    /// The number of its entries, if it is an object.
    #[inline(always)]
    pub(crate) fn entry_count(self) -> Option<usize> {
        match self {
            Self::Object(entries) => Some(entries.len()),
            Self::HostObject(_, len) => Some(len),
            _ => None,
        }
    }

    /// Visits the entries in their own order, and pays for them all. What is no object has none.
    pub(crate) fn each_entry(
        self,
        run: &mut Run<'h>,
        mut visit: impl FnMut(&'h str, Self, &mut Run<'h>) -> Option<()>,
    ) -> Option<()> {
        run.charge(self.entry_count().unwrap_or(0))?;
        match self {
            Self::Object(entries) => entries.iter().try_for_each(|&(key, value)| visit(key, value, run)),
            Self::HostObject(entries, _) => {
                entries.any(run, &mut |key, value, run| visit(key, value, run).map(|()| false)).map(drop)
            }
            _ => Some(()),
        }
    }

    #[inline(always)]
    pub(super) fn get(self, key: &'h str, run: &mut Run<'h>) -> Option<Option<Self>> {
        match self {
            Self::HostObject(entries, len) => Map::Host(entries, len).get(key, run),
            Self::Object(entries) => {
                run.exceed(entries.len().checked_mul(16 + key.len())?)?;
                Some(entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1))
            }
            _ => Some(None),
        }
    }

    /// A copy of the entries, in which a key has a value or is gone.
    pub(super) fn put(self, key: &'h str, mut new: Option<Self>, run: &mut Run<'h>) -> Option<Self> {
        let count = self.entry_count().unwrap_or(0);
        run.exceed(count.checked_mul(size_of::<(&str, Self)>() + key.len())?)?;
        let mut all = Gathering::expecting(count + 1);
        self.each_entry(run, |own, old, run| {
            let value = if own == key { new.take() } else { Some(old) };
            value.map_or(Some(()), |value| all.push((own, value), run))
        })?;
        new.map_or(Some(()), |value| all.push((key, value), run))?;
        Some(Self::Object(all.into_slice()))
    }

    /// An array of what `to-json` makes of each element.
    pub(super) fn array<T: Plain<'h>>(list: List<'h, T>, run: &mut Run<'h>) -> Option<Self> {
        let mut all = Gathering::expecting(list.count());
        list.each(run, |element, run| all.push(element.to_json(run)?, run))?;
        Some(Self::Array(all.into_slice()))
    }

    /// A field for [`Self::variant`], which is nothing if it is `None`.
    #[inline]
    pub fn field<T: Plain<'h>>(value: T, run: &mut Run<'h>) -> Option<Option<Self>> {
        if value.is_absent() { Some(None) } else { value.to_json(run).map(Some) }
    }

    /// A variant, given the keys of its fields if they have any.
    pub fn variant(
        wrapping: &Wrapping<&'static str>,
        keys: &[&'static str],
        fields: &[Option<Self>],
        run: &mut Run<'h>,
    ) -> Option<Self> {
        run.charge(1 + fields.len())?;
        let inner = |payload, run: &mut Run<'h>| match payload {
            Payload::Only => Some(fields.first()?.unwrap_or(Self::Null)),
            Payload::Array => {
                let elements = run.filled(fields.len(), Self::Null)?;
                elements.iter_mut().zip(fields).for_each(|(to, field)| *to = field.unwrap_or(Self::Null));
                Some(Self::Array(elements))
            }
            Payload::Object => {
                let mut all = Gathering::expecting(fields.len());
                let mut present = keys.iter().zip(fields).filter_map(|(&key, &field)| Some((key, field?)));
                present.try_for_each(|entry| all.push(entry, run))?;
                Some(Self::Object(all.into_slice()))
            }
        };
        match *wrapping {
            Wrapping::Null => Some(Self::Null),
            Wrapping::Name(name) => Some(Self::Text(name)),
            Wrapping::Bare(payload) => inner(payload, run),
            Wrapping::Under(name, payload) => {
                let entry = (name, inner(payload, run)?);
                Some(Self::Object(run.filled(1, entry)?))
            }
            Wrapping::Beside(key, name, payload) => {
                let (object, mut all) = (inner(payload, run)?, Gathering::default());
                all.push((key, Self::Text(name)), run)?;
                object
                    .each_entry(run, |own, value, run| all.push((own, value), run).filter(|()| own != key))?;
                Some(Self::Object(all.into_slice()))
            }
        }
    }

    /// Counts about the memory that the host holds for it.
    pub(super) fn weigh_nodes(self, run: &mut Run<'h>) -> Option<()> {
        run.descend(true).and(run.take(size_of::<Self>()))?;
        if let Self::Text(text) | Self::Numeral(text) = self {
            return run.take(text.len());
        }
        self.elements().map_or(Some(()), |list| list.each(run, Self::weigh_nodes))?;
        self.each_entry(run, |key, value, run| run.take(32 + key.len()).and_then(|()| value.weigh_nodes(run)))
    }

    /// Writes it as JSON, into a string that doubles as it grows.
    pub(super) fn write(self, out: &mut impl Write, run: &mut Run<'h>) -> Option<()> {
        run.descend(true).and(run.take(4 * 32))?;
        let mut gap = "";
        let written = match self {
            Self::Null => out.write_str("null"),
            Self::Boolean(boolean) => write!(out, "{boolean}"),
            Self::Integer(number) => write!(out, "{number}"),
            Self::Float(float) => run.charge(strings::FLOAT_STEPS).map(|()| write!(out, "{float:?}"))?,
            Self::Numeral(digits) => {
                run.scan(digits).and(run.take(4 * digits.len())).map(|()| out.write_str(digits))?
            }
            Self::Text(text) => {
                let (steps, most) = strings::json_quoting_cost(text);
                run.charge(steps).and(run.take(4 * most)).map(|()| strings::quote_as_json(text, out))?
            }
            Self::Array(_) | Self::HostArray(..) => {
                out.write_char('[').ok()?;
                self.elements()?.each(run, |element, run| {
                    out.write_str(core::mem::replace(&mut gap, ",")).ok()?;
                    element.write(out, run)
                })?;
                out.write_char(']')
            }
            Self::Object(_) | Self::HostObject(..) => {
                out.write_char('{').ok()?;
                self.each_entry(run, |key, value, run| {
                    out.write_str(core::mem::replace(&mut gap, ",")).ok()?;
                    Self::Text(key).write(out, run)?;
                    out.write_char(':').ok()?;
                    value.write(out, run)
                })?;
                out.write_char('}')
            }
        };
        written.ok()
    }
}

impl<'h> Plain<'h> for Json<'h> {
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        run.descend(true)?;
        if let Some((left, right)) = self.elements().zip(other.elements()) {
            return left.equal(right, run);
        }
        if self.entry_count().is_some() && self.entry_count() == other.entry_count() {
            let mut is_equal = true;
            self.each_entry(run, |key, value, run| {
                is_equal = is_equal && other.get(key, run)?.equal(Some(value), run)?;
                Some(())
            })?;
            return Some(is_equal);
        }
        Some(match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(left), Self::Boolean(right)) => left == right,
            (Self::Integer(left), Self::Integer(right)) => left == right,
            (Self::Float(left), Self::Float(right)) => left == right,
            (Self::Numeral(left), Self::Numeral(right)) | (Self::Text(left), Self::Text(right)) => {
                left.equal(right, run)?
            }
            _ => false,
        })
    }

    #[inline]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Json(self), run)
    }

    #[inline(always)]
    fn to_json(self, _: &mut Run<'h>) -> Option<Self> {
        Some(self)
    }
}
