//! A program that is checked again from its texts, so that any of its claims or definitions can be called alone.

use std::sync::Arc;

use foldhash::HashMap;

use super::formula::{Contents, Graph, Id, Sort};
use super::meaning::contents_of_datatypes;
use crate::compiler::check::core::{Body, Checked, Global, Term, TermKind};
use crate::compiler::check::{Role, Sugar, Trace, check};
use crate::compiler::diagnostic::Diagnostics;
use crate::compiler::emit::compile;
use crate::compiler::interface::{Interface, Item, Linkage, Ty, describe, describe_global, link_stubs};
use crate::compiler::lower::lower;
use crate::compiler::program::Texts;
use crate::compiler::read::{Name, Symbols};
use crate::compiler::types::VariantId;
use crate::runtime::code::{Executable, GlobalId};
use crate::runtime::error::{Error, Span};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::library::PrimitiveId;
use crate::runtime::values::{Limits, Meter, Tag, Value};

/// Of the functions that a claim uses, so many are looked at for the one to blame.
const MOST_HEIRS: usize = 16;

/// What is to be called.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Claims,
    /// Those of the file that the program replaces, which then call the program's own `pub` functions.
    Inherited,
    /// The `pub` definitions and the result.
    Exports,
}

pub struct Entry {
    /// It is a function, which takes nothing if it stands for a value.
    pub item: Item,
    pub global: GlobalId,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    Claim { span: Span, is_sampled: bool },
    Function,
    Value,
}

pub struct Draft {
    checked: Checked,
    symbols: Symbols,
    pub interface: Interface,
    pub first_tags: Vec<Tag>,
    entries: Vec<Entry>,
}

pub struct Subject {
    pub checked: Checked,
    pub interface: Interface,
    pub linkage: Linkage,
    pub entries: Vec<Entry>,
    pub executable: Executable,
    pub needs_host: Vec<bool>,
    /// For each datatype.
    pub contents: Vec<Contents>,
    /// What has kept its definitions from being computed, if anything has.
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only a diff reports it"))]
    pub failure: Option<Error>,
    recursive_groups: HashMap<GlobalId, usize>,
    /// Whether two datatypes that share their tags look different in data.
    has_new_names: bool,
    pub texts: Texts,
    #[cfg_attr(not(feature = "why"), expect(dead_code, reason = "only reasons draft it again"))]
    aim: Aim,
    #[cfg(feature = "why")]
    probed: std::cell::OnceCell<Option<Arc<crate::compiler::why::Probed>>>,
}

impl Draft {
    /// The texts have passed the checker, so there is none only if together they are too large.
    pub fn of(texts: &Texts, aim: Aim, sugar: Sugar) -> Option<Self> {
        let (sources, mut symbols, mut diagnostics) =
            (&*texts.sources, Symbols::default(), Diagnostics::default());
        let mut units = texts.units(&mut symbols, &mut diagnostics)?;
        for linked in &mut units {
            linked.unit.tests.clear();
            linked
                .unit
                .claims
                .retain(|_| aim == if linked.role == Role::Replaced { Aim::Inherited } else { Aim::Claims });
        }
        let checked = check(&units, sources, &mut symbols, &mut diagnostics, &mut Trace::new(false), sugar);
        let interface =
            describe(&checked, &symbols, sources.len()).ok().filter(|_| diagnostics.is_empty())?;
        let mut draft = Self {
            first_tags: interface.linkage().first_tags,
            checked,
            symbols,
            interface,
            entries: Vec::new(),
        };
        if let Some(replaced) = texts.outlines.iter().find(|outline| outline.role == Role::Replaced) {
            let file = &sources.files()[replaced.file];
            draft.replace(&|item| std::ptr::eq(file, sources.file(item.name.span)))?;
        }
        let mut wanted = Vec::new();
        for claim in std::mem::take(&mut draft.checked.claims) {
            let kind = EntryKind::Claim { span: claim.function.span, is_sampled: claim.is_sampled };
            wanted.push((draft.checked.define_last(claim.name, claim.function), kind));
        }
        let result = draft.checked.result.take();
        if aim == Aim::Exports {
            wanted = draft.exports(result);
        }
        for (global, kind) in wanted {
            let item = describe_global(&draft.checked, &draft.symbols, sources.len(), global)?;
            draft.entries.push(Entry { item, global, kind });
        }
        Some(draft)
    }

    /// Has every use of an old `pub` function mean the new one, whose datatypes get the tags of the old.
    fn replace(&mut self, is_old: &dyn Fn(&Item) -> bool) -> Option<()> {
        let (old, new): (Vec<Item>, Vec<Item>) = self.interface.functions().cloned().partition(is_old);
        let mut differences = Diagnostics::default();
        let linkage =
            link_stubs(&Interface { externs: old, ..self.interface.clone() }, &new, &mut differences);
        let Checked { globals, claims, .. } = &mut self.checked;
        let bodies = globals.iter_mut().filter_map(|global| global.body.term_mut());
        for root in bodies.chain(claims.iter_mut().map(|claim| &mut claim.function)) {
            root.rewrite(&mut |term| {
                if let TermKind::Global(global) = &mut term.kind {
                    *global = linkage.stubs.get(global).copied().unwrap_or(*global);
                }
            });
        }
        self.first_tags = linkage.first_tags;
        differences.is_empty().then_some(())
    }

    fn exports(&mut self, result: Option<Term>) -> Vec<(GlobalId, EntryKind)> {
        let mut globals: Vec<GlobalId> =
            self.interface.exports.iter().filter_map(|item| item.global).collect();
        let symbol = self.symbols.intern("result");
        globals.extend(
            result.map(|result| self.checked.define_last(Name { symbol, span: result.span }, result)),
        );
        let callable = |global: GlobalId| {
            let (name, ty) = (self.checked[global].name, self.checked[global].scheme.ty);
            if self.checked.types.as_function(ty).is_some() {
                return (global, EntryKind::Function);
            }
            let value = Term { kind: TermKind::Global(global), ty, span: name.span };
            let ty = self.checked.types.function(&[], ty);
            let function = Term { kind: TermKind::Fun(Vec::new(), Box::new(value)), ty, span: name.span };
            (self.checked.define_last(name, function), EntryKind::Value)
        };
        globals.into_iter().map(callable).collect()
    }

    /// A run finds the answer of each `extern` where it would find the value of that global.
    fn linkage(&self, first_tags: Vec<Tag>) -> Linkage {
        let externs = self.interface.externs.iter().filter_map(|item| item.global);
        Linkage {
            first_tags,
            externs: externs.map(|global| (global, global.0 as u32)).collect(),
            entries: self.entries.iter().map(|entry| entry.global).collect(),
            ..Linkage::default()
        }
    }
}

fn has_new_names(interface: &Interface, first_tags: &[Tag]) -> bool {
    let mut seen = HashMap::default();
    interface.datatypes.iter().zip(first_tags).any(|(datatype, tag)| {
        let fields =
            datatype.variants.iter().flat_map(|variant| &variant.fields).flat_map(|field| &field.name);
        let names =
            datatype.variants.iter().map(|variant| &variant.name).chain(fields).map(|name| name.in_data());
        let own = (&datatype.representation.tagging, datatype.is_record, names.collect::<Vec<_>>());
        *seen.entry(tag).or_insert_with(|| own.clone()) != own
    })
}

impl Subject {
    /// Compiles it, and computes its definitions within `limits`. There is none if its code is too large.
    pub fn of(draft: Draft, texts: Texts, aim: Aim, limits: Limits) -> Option<Self> {
        let linkage = draft.linkage(draft.first_tags.clone());
        let (Draft { checked, symbols, interface, entries, .. }, sources) = (draft, &texts.sources);
        let mut lowered = lower(&checked, &symbols, &linkage, None, sources.len()).ok()?;
        let mut executable = Executable::new(compile(&mut lowered), lowered.sites, Arc::clone(sources) as _);
        let needs_host = checked.needs_host();
        let mut machine = Machine::new(&executable.code, no_externs, Meter::new(limits));
        let mut computed = lowered.computed.into_iter().filter(|global| !needs_host[global.0]);
        let kept = computed.try_for_each(|global| machine.global(global).map(drop));
        let kept = kept.and_then(|()| Ok(machine.heap.keep(Value::UNSET)?));
        let kept = kept.map_err(|fault| executable.error(fault, &mut machine.heap));
        drop(machine);
        let failure = kept.map(|(kept, _)| executable.code.constants.adopt(kept)).err();
        executable.code.make_indexes();
        let recursive = checked.groups.iter().enumerate().filter(|(_, group)| group.is_recursive);
        Some(Self {
            recursive_groups: recursive
                .flat_map(|(at, group)| group.members.iter().map(move |&it| (it, at)))
                .collect(),
            contents: contents_of_datatypes(&checked.types),
            has_new_names: has_new_names(&interface, &linkage.first_tags),
            checked,
            interface,
            linkage,
            entries,
            executable,
            needs_host,
            failure,
            texts,
            aim,
            #[cfg(feature = "why")]
            probed: Default::default(),
        })
    }

    pub fn tag(&self, variant: VariantId) -> Tag {
        self.linkage.first_tags[variant.data.0 as usize] + variant.index as Tag
    }

    /// The definitions that a global is recursive with, if it is recursive.
    pub fn group_of(&self, global: GlobalId) -> Option<&[GlobalId]> {
        self.recursive_groups.get(&global).map(|&at| &self.checked.groups[at].members[..])
    }

    /// A global and all that it may use, the nearest first.
    pub fn reached(&self, root: GlobalId) -> Vec<GlobalId> {
        let (mut reached, mut is_seen, mut next) = (vec![root], vec![false; self.checked.globals.len()], 0);
        is_seen[root.0] = true;
        while let Some(&global) = reached.get(next) {
            next += 1;
            let (Body::Term(body) | Body::Hidden(body)) = &self.checked[global].body else { continue };
            body.walk(&mut |term| {
                if let TermKind::Global(used) = term.kind {
                    reached.extend((!std::mem::replace(&mut is_seen[used.0], true)).then_some(used));
                }
            });
        }
        reached
    }

    /// Whether a definition is of the file that the program replaces, or of an import of that.
    fn is_inherited(&self, global: &Global) -> Option<bool> {
        let replaced = self.texts.outlines.iter().find(|outline| outline.role == Role::Replaced)?;
        Some(global.name.span.start >= self.texts.sources.files()[replaced.file].start)
    }

    /// The name of a function of a replacement that an inherited claim uses: the first whose text is new, if any is.
    pub fn heir(&self, claim: GlobalId) -> Option<Span> {
        let text = |global: &Global| global.body.term().map(|term| self.texts.sources.text(term.span));
        let is_unchanged = |new: &Global| {
            self.checked.globals.iter().any(|old| {
                old.name.symbol == new.name.symbol
                    && self.is_inherited(old) == Some(true)
                    && text(old) == text(new)
            })
        };
        let reached = self.reached(claim).into_iter().map(|global| &self.checked[global]);
        let heirs = reached.filter(|global| global.is_exported && self.is_inherited(global) == Some(false));
        heirs.take(MOST_HEIRS).min_by_key(|global| is_unchanged(global)).map(|global| global.name.span)
    }

    /// A `to-json` of an inherited claim, if the replacement has changed names in data. One tag has only one set of names,
    /// so the claim would not mean what it did.
    pub fn respelt(&self, claim: GlobalId) -> Option<Span> {
        let mut found = None;
        let reached = if self.has_new_names { self.reached(claim) } else { Vec::new() };
        let old =
            reached.into_iter().map(|it| &self.checked[it]).filter(|it| self.is_inherited(it) == Some(true));
        for body in old.filter_map(|global| global.body.term()) {
            body.walk(&mut |term| {
                let is_it = matches!(term.kind, TermKind::Apply(primitive, _) if primitive == PrimitiveId::own("to-json"));
                found = found.or(is_it.then_some(term.span));
            });
        }
        found
    }

    /// The `extern`s and captures that a global may reach, each with the type of what it gives.
    pub fn hosts(&self, root: GlobalId) -> Vec<(&Item, &Ty)> {
        let reached = if self.needs_host[root.0] { self.reached(root) } else { Vec::new() };
        let hosts = self.interface.externs.iter().chain(&self.interface.captures);
        let hosts = hosts.filter(|item| item.global.is_some_and(|global| reached.contains(&global)));
        hosts
            .map(|item| (item, if let Ty::Function(_, result) = &item.ty { &**result } else { &item.ty }))
            .collect()
    }

    /// The value of a definition that has been computed, if it is data.
    pub fn constant(&self, global: GlobalId, sort: Sort, graph: &mut Graph) -> Option<Id> {
        let value = self.executable.code.constants.global(global.0)?;
        let mut machine = Machine::new(&self.executable.code, no_externs, Meter::new(Limits::DEFAULT));
        machine.heap.without_collecting(|heap| graph.constant(value, sort, heap))
    }

    /// The same program with probes, unless they make it too large.
    #[cfg(feature = "why")]
    pub fn probed(&self) -> Option<&Arc<crate::compiler::why::Probed>> {
        use crate::compiler::source::Places;
        use crate::compiler::why::{Probed, Purpose};
        let compile = || {
            let draft = Draft::of(&self.texts, self.aim, Sugar::Wrapped)?;
            let (linkage, places) =
                (draft.linkage(self.linkage.first_tags.clone()), Places::of(self.texts.sources.clone()));
            Probed::compile(&draft.checked, &draft.symbols, &linkage, places.into(), Purpose::Module, None)
                .map(Arc::new)
        };
        self.probed.get_or_init(compile).as_ref()
    }
}
