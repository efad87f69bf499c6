//! The functions on Lists and Options.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use core::hash::{BuildHasher, Hash, Hasher};

use super::jsons::json_to_dict;
use super::map::sort_entries;
use super::{Counted, Gathering, Json, List, Piece, Plain, Run};
use crate::runtime::values::Ordered;

#[inline(always)]
pub fn equal<'h, T: Plain<'h>>(run: &mut Run<'h>, left: T, right: T) -> Option<bool> {
    left.equal(right, run)
}

#[inline(always)]
pub fn order<T: Ordered>(run: &mut Run<'_>, left: T, right: T) -> Option<i64> {
    run.charge(left.steps().min(right.steps())).map(|()| left.order(right) as i64)
}

#[inline]
pub fn nth<'h, T: Copy>(run: &mut Run<'h>, index: i64, list: List<'h, T>) -> Option<Option<T>> {
    match usize::try_from(index) {
        Ok(index) if index < list.count() => list.skip(index, run)?.next(run),
        _ => Some(None),
    }
}

#[inline]
pub fn append<'h, T: Copy>(run: &mut Run<'h>, front: List<'h, T>, back: List<'h, T>) -> Option<List<'h, T>> {
    match (front.count(), back.count()) {
        (_, 0) => Some(front),
        (0, _) => Some(back),
        (1, _) => List::cons(front.first(run)?, back, run),
        _ => append_both(run, front, back),
    }
}

fn append_both<'h, T: Copy>(run: &mut Run<'h>, front: List<'h, T>, back: List<'h, T>) -> Option<List<'h, T>> {
    let shares_back = back.count() > 8 * front.count();
    let len = front.count() + if shares_back { 0 } else { back.count() };
    run.exceed(len * size_of::<T>().max(8))?;
    let mut all = Gathering::expecting(len);
    for mut list in [front, if shares_back { List::EMPTY } else { back }] {
        while let Some(element) = list.next(run)? {
            all.push(element, run)?;
        }
    }
    if !shares_back {
        return Some(all.finish());
    }
    all.into_slice().iter().rev().try_fold(back, |rest, &first| List::cons(first, rest, run))
}

#[inline(always)]
pub fn reverse<'h, T: Copy>(run: &mut Run<'h>, list: List<'h, T>) -> Option<List<'h, T>> {
    if let List::Host(items, from, to) = list
        && let Some((backwards, len)) = items.backwards()
    {
        return run.charge(to - from).map(|()| List::Host(backwards, len - to, len - from));
    }
    let elements = list.mapped(run, |element| element)?;
    elements.reverse();
    Some(elements.into())
}

#[inline(always)]
pub fn afford_range(run: &mut Run<'_>, from: i64, to: i64) -> Option<bool> {
    run.afford(from, to).map(|()| true)
}

pub fn range<'h>(run: &mut Run<'h>, from: i64, to: i64) -> Option<List<'h, i64>> {
    let len = usize::try_from(to.saturating_sub(from).max(0)).ok()?;
    run.charge(len)?;
    let numbers = run.filled(len, 0)?;
    numbers.iter_mut().zip(from..to).for_each(|(place, number)| *place = number);
    Some(numbers.into())
}

/// Where an element first stands, or -1.
#[inline(always)]
pub fn position<'h, T: Plain<'h>>(run: &mut Run<'h>, wanted: T, mut list: List<'h, T>) -> Option<i64> {
    if let List::Slice(elements, Some(index)) = list {
        wanted.walk(run, &mut |piece, run: &mut Run<'h>| match piece {
            Piece::Text(text) => run.charge(text.steps()),
            _ => Some(()),
        })?;
        let mut outcome = Some(());
        let place = index.find(wanted.hashed_as_key(index.seed), |at| {
            wanted.equal(elements[at], run).unwrap_or_else(|| outcome.take().is_some())
        });
        return outcome.map(|()| place.map_or(-1, |place| place as i64));
    }
    let mut place = 0;
    while let Some(element) = list.next(run)? {
        if wanted.equal(element, run)? {
            return run.charge(place).map(|()| place as i64);
        }
        place += 1;
    }
    run.charge(place).map(|()| -1)
}

#[inline(always)]
pub fn member<'h, T: Plain<'h>>(run: &mut Run<'h>, wanted: T, list: List<'h, T>) -> Option<bool> {
    position(run, wanted, list).map(|place| place >= 0)
}

pub fn sort<'h, T: Ordered>(run: &mut Run<'h>, list: List<'h, T>) -> Option<List<'h, T>> {
    sort_by_keys(run, list, list)
}

pub fn sort_by_keys<'h, K: Ordered, T: Copy>(
    run: &mut Run<'h>,
    keys: List<'h, K>,
    list: List<'h, T>,
) -> Option<List<'h, T>> {
    let entries = pairs(run, keys, list)?;
    sort_entries(entries, run)?;
    List::from(entries).mapped(run, |entry| entry.1).map(List::from)
}

pub(super) fn pairs<'h, A: Copy, B: Copy>(
    run: &mut Run<'h>,
    mut firsts: List<'h, A>,
    mut seconds: List<'h, B>,
) -> Option<&'h mut [(A, B)]> {
    let count = firsts.count().min(seconds.count());
    run.charge(count)?;
    let mut pairs = Gathering::expecting(count);
    for _ in 0..count {
        pairs.push((firsts.next(run)??, seconds.next(run)??), run)?;
    }
    Some(pairs.into_slice())
}

pub fn zip<'h, A: Copy, B: Copy>(
    run: &mut Run<'h>,
    firsts: List<'h, A>,
    seconds: List<'h, B>,
) -> Option<List<'h, (A, B)>> {
    pairs(run, firsts, seconds).map(List::from)
}

/// How many elements `take` takes.
fn prefix<T: Copy>(count: i64, list: List<'_, T>) -> usize {
    count.clamp(0, list.count() as i64) as usize
}

pub fn take<'h, T: Copy>(run: &mut Run<'h>, count: i64, mut list: List<'h, T>) -> Option<List<'h, T>> {
    let count = prefix(count, list);
    if let List::Slice(elements, _) = list {
        return Some(List::Slice(&elements[..count], None));
    }
    run.charge(count)?;
    let mut taken = Gathering::expecting(count);
    (0..count).try_for_each(|_| taken.push(list.next(run)??, run))?;
    Some(taken.finish())
}

pub fn drop<'h, T: Copy>(run: &mut Run<'h>, count: i64, list: List<'h, T>) -> Option<List<'h, T>> {
    list.skip(prefix(count, list), run)
}

#[inline]
pub fn unique<'h, T: Plain<'h>>(run: &mut Run<'h>, list: List<'h, T>) -> Option<List<'h, T>> {
    /// Comparing an element with so many is quicker than hashing it.
    const FEW: usize = 6;
    let (mut kept, mut rest) = (Gathering::expecting(FEW), list);
    'elements: while let Some(element) = rest.next(run)? {
        // The evaluator reads all of it, which may fail.
        element.walk(run, &mut |_, _: &mut Run<'h>| Some(()))?;
        run.charge(1)?;
        for &other in kept.so_far() {
            if element.equal(other, run)? {
                continue 'elements;
            }
        }
        if kept.so_far().len() == FEW {
            return unique_by_hash(run, list);
        }
        kept.push(element, run)?;
    }
    Some(kept.finish())
}

fn unique_by_hash<'h, T: Plain<'h>>(run: &mut Run<'h>, list: List<'h, T>) -> Option<List<'h, T>> {
    // The kept elements, each at the first free place from where its hash points.
    let seen: &mut [Option<(u64, T)>] = run.filled(2 * list.count(), None)?;
    let (hashing, mut kept) = (foldhash::quality::RandomState::default(), Gathering::expecting(list.count()));
    list.each(run, |element, run| {
        let (mut hasher, mut equals_itself) = (hashing.build_hasher(), true);
        element.walk(run, &mut |piece, run: &mut Run<'h>| {
            equals_itself &= !matches!(piece, Piece::Float(float) if float.is_nan());
            hash(piece, &mut hasher, run)
        })?;
        if equals_itself {
            let (hash, mut place) = (hasher.finish(), hasher.finish() as usize % seen.len());
            while let Some((known, other)) = seen[place] {
                if known == hash && element.equal(other, run)? {
                    return Some(());
                }
                place = (place + 1) % seen.len();
            }
            seen[place] = Some((hash, element));
        }
        kept.push(element, run)
    })?;
    Some(kept.finish())
}

fn hash<'h>(piece: Piece<'h>, hasher: &mut impl Hasher, run: &mut Run<'h>) -> Option<()> {
    match piece {
        Piece::Number(number) => number.hash(hasher),
        // Adding zero turns -0.0 into 0.0, which it equals.
        Piece::Float(float) => (float + 0.0).to_bits().hash(hasher),
        Piece::Boolean(boolean) => boolean.hash(hasher),
        Piece::Text(text) | Piece::Open(text) => run.scan(text).map(|()| text.hash(hasher))?,
        Piece::Extended(extension, packed) => {
            run.charge(packed.text_len() / 16)?;
            (extension.known().canonical)(packed).hash(hasher);
        }
        Piece::Json(json) => hash_json(json, hasher, run)?,
        Piece::Label(_) | Piece::Close => hasher.write_u8(0),
    }
    Some(())
}

/// The order of an object's keys plays no part, as in equality.
fn hash_json<'h>(json: Json<'h>, hasher: &mut impl Hasher, run: &mut Run<'h>) -> Option<()> {
    run.descend(true)?;
    (json.elements().map(Counted::count), json.entry_count()).hash(hasher);
    match json {
        Json::Null => Some(()),
        Json::Boolean(boolean) => hash(Piece::Boolean(boolean), hasher, run),
        Json::Integer(number) => hash(Piece::Number(number), hasher, run),
        Json::Float(float) => hash(Piece::Float(float), hasher, run),
        Json::Numeral(text) | Json::Text(text) => hash(Piece::Text(text), hasher, run),
        Json::Array(_) | Json::HostArray(..) => {
            json.elements()?.each(run, |it, run| hash_json(it, hasher, run))
        }
        Json::Object(_) | Json::HostObject(..) => {
            json_to_dict(run, json)??.entries(run)?.iter().try_for_each(|&(key, value)| {
                hash(Piece::Text(key), hasher, run).and_then(|()| hash_json(value, hasher, run))
            })
        }
    }
}

pub fn enumerate<'h, T: Copy>(run: &mut Run<'h>, list: List<'h, T>) -> Option<List<'h, (i64, T)>> {
    let mut position = -1;
    let numbered = list.mapped(run, |element| {
        position += 1;
        (position, element)
    });
    numbered.map(List::from)
}
