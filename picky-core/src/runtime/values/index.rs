//! Hash tables over the keys of constants. They are built once, by the compiler, and read by both back ends.

use alloc::vec;
use alloc::vec::Vec;

use super::Ordered;

/// A key of a Map or a Set.
pub trait Key: Ordered + Ord {
    /// The same on every machine, as a table is built on one and read on another.
    fn hashed(self, seed: u64) -> u64;
}

#[inline(always)]
fn fold(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right ^ 0x9e37_79b9_7f4a_7c15);
    product as u64 ^ (product >> 64) as u64
}

impl Key for i64 {
    #[inline(always)]
    fn hashed(self, seed: u64) -> u64 {
        fold(self as u64 ^ seed, 0)
    }
}

impl Key for &str {
    #[inline(always)]
    fn hashed(self, seed: u64) -> u64 {
        self.as_bytes().hashed(seed)
    }
}

impl Key for &[u8] {
    #[inline]
    fn hashed(self, seed: u64) -> u64 {
        let (bytes, mut state) = (self, seed.wrapping_add(self.len() as u64));
        let last = if let Some(last) = bytes.last_chunk() {
            for &word in bytes[..bytes.len() - 1].as_chunks().0 {
                state = fold(state ^ u64::from_le_bytes(word), 0);
            }
            u64::from_le_bytes(*last)
        } else if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))
        } else if let Some((&first, &last)) = bytes.first().zip(bytes.last()) {
            u64::from_le_bytes([first, bytes[bytes.len() / 2], last, 0, 0, 0, 0, 0])
        } else {
            0
        };
        fold(state, last)
    }
}

/// Where each of some keys first stands.
#[derive(Clone, Debug)]
pub struct Index<Slots = &'static [u32]> {
    /// What the keys are hashed with.
    pub seed: u64,
    /// A power of two of them. Each is zero, or a place counted from 1 under eight bits of its key's hash.
    pub slots: Slots,
}

const PLACE: u32 = (1 << 24) - 1;

impl Index {
    /// Fewer keys than this are as quick to compare one by one.
    pub const FEWEST_KEYS: usize = 3;
}

impl<Slots: AsRef<[u32]>> Index<Slots> {
    /// The place of a key, given its hash and a way to tell whether it is at a place.
    #[inline(always)]
    pub(crate) fn find(&self, hash: u64, mut is_at: impl FnMut(usize) -> bool) -> Option<usize> {
        let (slots, mut at) = (self.slots.as_ref(), hash as usize);
        loop {
            let slot = slots[at & (slots.len() - 1)];
            let place = (slot & PLACE).checked_sub(1)? as usize;
            if slot >> 24 == (hash >> 56) as u32 && is_at(place) {
                return Some(place);
            }
            at = at.wrapping_add(1);
        }
    }
}

impl Index<Vec<u32>> {
    /// No search looks at more slots than this.
    const LONGEST_RUN: usize = 96;

    /// Indexes some keys, which may repeat.
    pub fn of<K: Key>(keys: &[K]) -> Option<Self> {
        // A budget counts on the index. The seeds depend on every key, so no keys can be chosen to collide under them.
        let digest = keys.iter().fold(0, |digest, key| key.hashed(digest));
        let seeds = (1..=8).map(|attempt| fold(digest ^ attempt, 0)).filter(|_| keys.len() < PLACE as usize);
        seeds.into_iter().find_map(|seed| Self::seeded(keys, seed))
    }

    fn seeded<K: Key>(keys: &[K], seed: u64) -> Option<Self> {
        let mut slots = vec![0; (3 * keys.len()).next_power_of_two()];
        let mask = slots.len() - 1;
        for (&key, place) in keys.iter().zip(1..) {
            let hash = key.hashed(seed);
            let mut probes = (0..Self::LONGEST_RUN).map(|step| (hash as usize).wrapping_add(step) & mask);
            let at = probes.find(|&at| slots[at] == 0 || keys[(slots[at] & PLACE) as usize - 1] == key)?;
            if slots[at] == 0 {
                slots[at] = ((hash >> 56) as u32) << 24 | place;
            }
        }
        // A run may go round the end, and so be two of these.
        let is_quick = slots.split(|&slot| slot == 0).all(|run| run.len() <= Self::LONGEST_RUN);
        is_quick.then_some(Self { seed, slots })
    }
}

#[test]
fn an_index_finds_the_first_place_of_each_key_and_no_other_key() {
    let words: Vec<_> = (0..40_000).map(|at| alloc::format!("{:x>1$}", at % 30_000, at % 25)).collect();
    let keys: Vec<&str> = words.iter().map(|word| &**word).collect();
    let index = Index::of(&keys).unwrap();
    let find = |key: &str| index.find(key.hashed(index.seed), |at| keys[at] == key);
    assert!(keys.iter().enumerate().all(|(at, key)| find(key) == Some(at % 30_000)));
    assert_eq!([find(""), find("x"), find("30000")], [None; 3]);
}

#[test]
fn keys_that_collide_under_any_seeds_known_beforehand_get_an_index() {
    let seeds = (1..=8).map(|attempt| fold(attempt, 0));
    let colliding = |seed| (0_i64..).filter(move |key| key.hashed(seed) % 4_096 == 0).take(100);
    assert!(Index::of(&seeds.flat_map(colliding).collect::<Vec<_>>()).is_some());
}
