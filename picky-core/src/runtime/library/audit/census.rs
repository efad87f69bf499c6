//! Measuring values as a contract does, with no effect on the run.

use crate::runtime::extension::Extension;
use crate::runtime::values::{Entry, Heap, Home, JsonKind, Kind, Value};

/// What some values hold, however deep.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub parts: usize,
    pub bytes: usize,
    pub scalar_values: usize,
    pub json_nodes: usize,
    pub longest_text: usize,
    /// The parts and the bytes that are inside a Json.
    pub inner_parts: usize,
    pub inner_bytes: usize,
}

/// Each method gives `None` for what it cannot see, or cannot afford to look at.
pub struct Surveyor<'s, 'h> {
    pub heap: &'s mut Heap<'h>,
    /// The parts that it may still visit, so that an audit takes time in proportion to the call.
    looks: usize,
    depth: usize,
}

type Visit<'v, 's, 'h> = dyn FnMut(&mut Surveyor<'s, 'h>, Entry) -> Option<()> + 'v;

impl<'s, 'h> Surveyor<'s, 'h> {
    const DEEPEST: usize = 40;

    /// Lends `work` a surveyor. Reading the host's data takes steps and memory, which are given back.
    pub fn with<T>(heap: &mut Heap<'h>, looks: usize, work: impl FnOnce(&mut Surveyor<'_, 'h>) -> T) -> T {
        let (meter, threshold, arenas) = (heap.meter, heap.threshold, &heap.arenas);
        let (cells, text, loans) = (arenas.cells.len(), arenas.text.len(), arenas.loans.len());
        let cause = heap.take_cause();
        (heap.meter.fuel, heap.meter.memory, heap.threshold) = (i64::MAX / 2, usize::MAX / 4, usize::MAX);
        let result = work(&mut Surveyor { heap, looks, depth: 0 });
        (heap.meter, heap.threshold) = (meter, threshold);
        heap.arenas.cells.truncate(cells);
        heap.arenas.text.truncate(text);
        heap.arenas.loans.truncate(loans);
        heap.set_cause(cause);
        result
    }

    fn deeper(&mut self, look: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.looks = self.looks.checked_sub(1).filter(|_| self.depth < Self::DEEPEST)?;
        self.depth += 1;
        let outcome = look(self);
        self.depth -= 1;
        outcome
    }

    /// Visits the entries of a Map or a Set. Each element of a List is both halves of an entry.
    pub fn each(&mut self, mut collection: Value, visit: &mut Visit<'_, 's, 'h>) -> Option<()> {
        match collection.kind() {
            Kind::Unset => Some(()),
            _ if collection.is_empty() => Some(()),
            Kind::Appended => {
                (0..2).try_for_each(|at| self.deeper(|it| it.each(it.heap.cell(collection, at), visit)))
            }
            Kind::List if collection.is_lent() => {
                self.heap.lent_parts(collection.loan().0).is_plain().then_some(())?;
                (0..collection.len()).try_for_each(|_| {
                    let element = self.heap.advance(&mut collection).ok()?;
                    self.deeper(|it| visit(it, (element, element)))
                })
            }
            Kind::List => {
                while collection.is_linked() && !collection.is_empty() {
                    let element = self.heap.cell(collection, 0);
                    self.deeper(|it| visit(it, (element, element)))?;
                    collection = self.heap.cell(collection, 1);
                }
                self.deeper(|it| it.each(collection, visit))
            }
            Kind::Map | Kind::Set => self.each_entry(collection.as_map(), visit),
            _ => None,
        }
    }

    fn each_entry(&mut self, map: Value, visit: &mut Visit<'_, 's, 'h>) -> Option<()> {
        /// The host's entries are gathered first, on the stack.
        const MOST: usize = 64;
        if !map.is_lent() {
            let [key, value, left, right] = [0, 1, 2, 3].map(|at| self.heap.cell(map, at));
            return self.deeper(|it| {
                visit(it, (key, value))?;
                [left, right].into_iter().try_for_each(|subtree| it.each(subtree, visit))
            });
        }
        (map.len() <= MOST && self.heap.lent_table(map).is_plain()).then_some(())?;
        let (mut entries, mut count) = ([(Value::UNSET, Value::UNSET); MOST], 0);
        let read = self.heap.any_entry(map, &mut |entry, _| {
            entries[count] = entry;
            count += 1;
            Ok(false)
        });
        read.ok()
            .and_then(|_| entries[..count].iter().try_for_each(|&entry| self.deeper(|it| visit(it, entry))))
    }

    pub fn census(&mut self, value: Value) -> Option<Census> {
        let mut census = Census::default();
        self.count(value, &mut census).map(|()| census)
    }

    fn count(&mut self, value: Value, census: &mut Census) -> Option<()> {
        census.parts += 1;
        if let Some(kind) = value.json_kind() {
            let Census { parts, bytes, inner_parts, inner_bytes, .. } = *census;
            self.count_json(kind, value, census)?;
            (census.inner_parts, census.inner_bytes) =
                (inner_parts + census.parts - parts, inner_bytes + census.bytes - bytes);
            return Some(());
        }
        match value.kind() {
            Kind::Text | Kind::Rope => self.count_text(value, census),
            Kind::Data if value.extension().is_some() => {
                census.bytes += self.bytes(value)?;
                Some(())
            }
            // A field of the host's may be a getter.
            Kind::Data if value.is_lent_record() => None,
            Kind::Data => (0..value.field_count()).try_for_each(|at| {
                let field = self.heap.field(value, at).ok()?;
                self.deeper(|it| it.count(field, census))
            }),
            Kind::List | Kind::Appended | Kind::Set => {
                self.each(value, &mut |it, (key, _)| it.count(key, census))
            }
            Kind::Map => {
                self.each(value, &mut |it, (key, value)| it.count(key, census).and(it.count(value, census)))
            }
            _ => Some(()),
        }
    }

    /// A node counts as two parts, with its key.
    fn count_json(&mut self, kind: JsonKind, json: Value, census: &mut Census) -> Option<()> {
        (census.parts, census.json_nodes) = (census.parts + 1, census.json_nodes + 1);
        let (_, content) = self.heap.json(json).ok()?;
        match kind {
            JsonKind::Text | JsonKind::Numeral => self.count_text(content, census),
            JsonKind::Array => self.each(content, &mut |it, (element, _)| it.count(element, census)),
            JsonKind::Object => self.each(content, &mut |it, (key, value)| {
                it.count_text(key, census).and(it.count(value, census))
            }),
            _ => Some(()),
        }
    }

    fn count_text(&mut self, text: Value, census: &mut Census) -> Option<()> {
        (census.bytes, census.longest_text) =
            (census.bytes + text.len(), census.longest_text.max(text.len()));
        self.count_scalar_values(text, &mut census.scalar_values)
    }

    fn count_scalar_values(&mut self, text: Value, count: &mut usize) -> Option<()> {
        match text.kind() {
            Kind::Unset => {}
            _ if text.tag() != 0 => *count += text.len(),
            Kind::Rope => {
                (0..2).try_for_each(|at| {
                    self.deeper(|it| it.count_scalar_values(it.heap.cell(text, at), count))
                })?;
            }
            _ => {
                self.looks = self.looks.checked_sub(text.len() / 256)?;
                *count += self.heap.str(text).chars().count();
            }
        }
        Some(())
    }

    /// As for `Amount::Bytes`.
    pub fn bytes(&mut self, value: Value) -> Option<usize> {
        if let Some((extension, packed)) = self.heap.packed(value) {
            return Some(if value.home() == Home::Constant {
                extension.size_of_literal(packed)
            } else {
                extension.size(packed)
            });
        }
        if value.json_kind().is_some() {
            return self.census(value).map(|census| census.longest_text);
        }
        Some(if value.is_text() { value.len() } else { 0 })
    }

    /// As for `Amount::Size`.
    pub fn size(&mut self, value: Value) -> Option<i128> {
        match value.kind() {
            Kind::Number => Some(value.as_number().into()),
            Kind::Text | Kind::Rope => self.census(value).map(|census| census.scalar_values as i128),
            Kind::List | Kind::Appended | Kind::Map | Kind::Set => Some(value.len() as i128),
            _ => match self.heap.packed(value) {
                Some((extension @ (Extension::Time | Extension::Duration), packed)) => {
                    Some(extension.seconds(packed).into())
                }
                _ => {
                    value.json_kind().and_then(|_| self.census(value)).map(|census| census.json_nodes as i128)
                }
            },
        }
    }
}
