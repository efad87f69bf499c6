//! Data of any shape, as a `Json`.

use std::collections::HashSet;

use super::convert::{Built, Converter};
use super::document::{NodeId, Scalar, View};
use super::misfit::{Problem, Step, Stop};
use super::numeral::prefixed;
use crate::compiler::interface::Ty;
use crate::runtime::values::{JsonKind, Value};

impl<'a> Converter<'a, '_, '_> {
    fn part_of_json(&mut self, node: NodeId) -> Built<'a> {
        self.json(node).map(|json| self.located(json, node))
    }

    pub fn json(&mut self, node: NodeId) -> Built<'a> {
        self.machine.heap.charge(1)?;
        self.machine.heap.reserve_now(0)?;
        let (kind, content) = match self.document.view(node) {
            // Any shape fits, so a trial need not walk it.
            _ if self.trials.is_on => return Ok(Value::UNSET),
            View::Scalar(Scalar::Null, _) => return Ok(Value::JSON_NULL),
            View::Object(_) | View::Scalar(Scalar::Blank, _) => return self.json_object(node),
            View::Scalar(Scalar::Integer, spelling) if spelling.parse::<i64>().is_ok() => {
                (JsonKind::Integer, self.scalar(node, &Ty::Number)?)
            }
            View::Scalar(Scalar::Integer, spelling) => {
                return match prefixed(spelling) {
                    Some(integer) => self.make(|heap| heap.new_json_numeral(integer)),
                    None if spelling.contains(['x', 'o']) => {
                        Err(Stop::at(node, Problem::OutOfRange(&Ty::Number)))
                    }
                    None => self.make(|heap| heap.new_json_numeral(spelling.trim_start_matches('+'))),
                };
            }
            View::Scalar(Scalar::Boolean(boolean), _) => (JsonKind::Boolean, Value::boolean(boolean)),
            View::Scalar(Scalar::Float, _) => (JsonKind::Float, self.scalar(node, &Ty::Float)?),
            View::Array(elements) => {
                let values = self.parts(elements.len(), |converter, index| {
                    converter.part_of_json(elements[index]).map_err(|stop| stop.within(Step::Index(index)))
                })?;
                (JsonKind::Array, self.machine.heap.prepend(values.into_iter(), Value::EMPTY_LIST)?)
            }
            View::Scalar(..) | View::Counted(_) => (JsonKind::Text, self.scalar(node, &Ty::String)?),
        };
        let content = self.located(content, node);
        Ok(self.machine.heap.new_json(kind, content))
    }

    /// Nothing in a Json has a default, so no collection can come between its parts.
    fn json_object(&mut self, node: NodeId) -> Built<'a> {
        let (mut names, mut entries) = (HashSet::new(), Vec::new());
        for [key, value] in self.entries(node, Problem::Mismatch(&Ty::Json))? {
            let name = self.key(key)?;
            if !names.insert(name) {
                return Err(Stop::at(key, Problem::RepeatedKey).under(name));
            }
            let text = self.machine.heap.new_text(name)?;
            entries
                .push((self.located(text, key), self.part_of_json(value).map_err(|stop| stop.under(name))?));
        }
        self.make(|heap| heap.new_json_object(entries))
    }
}
