//! Choosing the records whose fields are read all at once, as soon as the record is known.
//!
//! Each such field has a register of its own, so a read of it needs no instruction. But only the run can tell whether
//! the host will give a field early. So such a function is written twice, on the same registers: a hopeful version, and
//! a careful one that tests each field before it is used. The first field that is withheld leads from one to the other.

use foldhash::HashMap;

use super::Compiler;
use crate::compiler::lower::ir::{Atom, Function, Label, Operation, Repr, Statement, Var};
use crate::compiler::lower::liveness::Lifetime;
use crate::compiler::order::Arrange;
use crate::runtime::code::{Fields, Instruction, Operand, Register};
use crate::runtime::values::{Batch, FieldSet};

/// Keeps each register within an instruction's 16 bits, and spares the largest functions a second version.
const MOST_VARIABLES: usize = 4_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    Hopeful,
    Careful,
}

/// What is read early of one record.
#[derive(Clone, Copy)]
pub(super) struct Preload {
    pub fields: Fields,
    /// Those that are no scalars.
    pub pointers: FieldSet,
    pub lifetime: Lifetime,
    /// Whether it is an element of a List that is needed for nothing else.
    pub is_only_fields: bool,
}

impl Preload {
    pub fn register(&self, index: usize) -> Register {
        Register::from(self.fields.first) + (self.fields.wanted.0 & ((1 << index) - 1)).count_ones()
    }
}

#[derive(Default)]
pub(super) struct Preloads {
    /// In the order of their lifetimes' starts.
    pub records: Vec<Var>,
    pub by_record: HashMap<Var, Preload>,
    /// Each variable that is only a name for such a field, with the record and the index.
    pub names: Vec<(Var, Var, usize)>,
}

/// How a variable is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    settings: usize,
    /// The loops around the place where it is set, if a statement follows that one.
    depth: Option<usize>,
    is_element: bool,
    fields: FieldSet,
    pointers: FieldSet,
    is_read_in_a_loop: bool,
    is_used_whole: bool,
}

struct Survey<'s> {
    function: &'s Function,
    is_record: &'s [bool],
    uses: Vec<Uses>,
    reads: Vec<(Var, Var, usize)>,
}

impl Survey<'_> {
    fn block(&mut self, body: &[Statement], depth: usize) {
        for (at, statement) in body.iter().enumerate() {
            match *statement {
                Statement::Set(var, Operation::Field(Atom::Var(record), index, Some(tag)), _)
                    if self.is_record[tag as usize] && index < Batch::MOST_FIELDS =>
                {
                    let uses = &mut self.uses[record.0];
                    uses.fields.0 |= 1 << index;
                    uses.pointers.0 |= u32::from(self.function.variables[var.0] == Repr::Value) << index;
                    uses.is_read_in_a_loop |= uses.depth.is_some_and(|own| own < depth);
                    self.reads.push((var, record, index));
                }
                _ => statement.for_each_read(&mut |var| self.uses[var.0].is_used_whole = true),
            }
            if let Statement::Next { list: changed, .. } | Statement::Accumulate { total: changed, .. } =
                *statement
            {
                self.uses[changed.0].settings += 1;
            }
            if let Some(var) = statement.sets() {
                let uses = &mut self.uses[var.0];
                (uses.settings, uses.depth) = (uses.settings + 1, (at + 1 < body.len()).then_some(depth));
                uses.is_element = matches!(statement, Statement::Next { .. });
            }
            self.block(statement.inner(), depth + usize::from(matches!(statement, Statement::Loop(..))));
        }
    }
}

impl Uses {
    fn preload(self, lifetime: Lifetime) -> Option<Preload> {
        let is_only_fields = self.is_element && !self.is_used_whole;
        let least = if is_only_fields || self.is_read_in_a_loop { 1 } else { 2 };
        let fields = Fields { wanted: self.fields, first: 0, takes_room: self.pointers.0 != 0 };
        (self.settings == 1 && self.depth.is_some() && self.fields.0.count_ones() >= least)
            .then_some(Preload { fields, pointers: self.pointers, lifetime, is_only_fields })
    }
}

impl Preloads {
    /// `is_record` says of each tag whether its datatype has no other.
    pub fn choose(function: &Function, lifetimes: &[Option<Lifetime>], is_record: &[bool]) -> Self {
        let mut chosen = Self::default();
        if function.variables.len() > MOST_VARIABLES {
            return chosen;
        }
        let mut uses = vec![Uses::default(); function.variables.len()];
        uses[..function.arity].fill(Uses { settings: 1, depth: Some(0), ..Uses::default() });
        let mut survey = Survey { function, is_record, uses, reads: Vec::new() };
        survey.block(&function.body, 0);
        for (var, (uses, lifetime)) in survey.uses.iter().zip(lifetimes).enumerate() {
            if let Some(preload) = lifetime.and_then(|lifetime| uses.preload(lifetime)) {
                chosen.records.push(Var(var));
                chosen.by_record.insert(Var(var), preload);
            }
        }
        chosen.records.arrange_by_key(|record| chosen.by_record[record].lifetime.from);
        for (var, record, index) in
            survey.reads.into_iter().filter(|read| survey.uses[read.0.0].settings == 1)
        {
            if let Some((preload, own)) = chosen.by_record.get_mut(&record).zip(lifetimes[var.0]) {
                preload.lifetime.to = preload.lifetime.to.max(own.to);
                chosen.names.push((var, record, index));
            }
        }
        chosen
    }

    /// Gives the fields their registers, from `first` on, and returns how many registers there then are.
    pub fn place(&mut self, first: Register, registers: &mut [Register]) -> u32 {
        // The last statement that needs each run of registers that is taken, and the register after it.
        let (mut taken, mut count) = (Vec::<(usize, Register)>::new(), first);
        for record in &self.records {
            let Some(preload) = self.by_record.get_mut(record) else { continue };
            while taken.pop_if(|top| top.0 < preload.lifetime.from).is_some() {}
            let start = taken.last().map_or(first, |top| top.1);
            let end = start + preload.fields.wanted.0.count_ones();
            (preload.fields.first, count) = (start as u16, count.max(end));
            taken.push((preload.lifetime.to, end));
        }
        for &(var, record, index) in &self.names {
            registers[var.0] = self.by_record[&record].register(index);
        }
        count
    }
}

impl Compiler<'_> {
    /// Reads the fields of a variable that has just been set, if they are to be.
    pub(super) fn preload(&mut self, record: Var) {
        let Some(preload) = self.preloads.by_record.get(&record) else { return };
        if self.skips_element(record).is_some() {
            return;
        }
        if !preload.is_only_fields {
            self.crossings.push(self.here());
        }
        let (record, fields, target) = (self.registers[record.0] as u16, preload.fields, self.here() + 1);
        self.emit(Instruction::Preload { record, fields, target });
    }

    /// The fields of an element, if this version reads them straight from the List.
    pub(super) fn skips_element(&self, element: Var) -> Option<Fields> {
        let preload = self.preloads.by_record.get(&element)?;
        (preload.is_only_fields && self.version == Version::Hopeful).then_some(preload.fields)
    }

    pub(super) fn next(&mut self, element: Var, list: Var, done: Label) {
        let (to, list, target) = (self.registers[element.0], self.registers[list.0], 0);
        let fields = self.skips_element(element);
        if fields.is_some() {
            self.emit_exit(Instruction::IfEmpty { answer: true, value: Operand(list), target }, done);
        }
        if self.preloads.by_record.get(&element).is_some_and(|preload| preload.is_only_fields) {
            self.crossings.push(self.here());
        }
        match fields {
            Some(fields) => self.emit(Instruction::PreloadNext { list: list as u16, fields, target }),
            None => self.emit_exit(Instruction::Next { to, list, target }, done),
        }
    }

    /// The record and the register of a field that has been read early.
    pub(super) fn preloaded(&self, object: Atom, index: usize) -> Option<(Var, Register)> {
        let Atom::Var(record) = object else { return None };
        let preload = self.preloads.by_record.get(&record).filter(|it| it.fields.wanted.has(index))?;
        Some((record, preload.register(index)))
    }

    /// Sets a variable to such a field, and says whether it is one.
    pub(super) fn take_preloaded(&mut self, var: Var, object: Atom, index: usize) -> bool {
        let Some((record, own)) = self.preloaded(object, index) else { return false };
        if self.version == Version::Careful {
            self.emit(Instruction::FieldIfUnset {
                to: own,
                object: self.registers[record.0],
                index: index as u32,
            });
        }
        if self.registers[var.0] != own {
            self.emit(Instruction::Move { to: self.registers[var.0], from: Operand(own) });
        }
        true
    }
}
