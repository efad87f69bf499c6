//! Reading the interface off a checked program, which may have errors.

use foldhash::HashMap;

use super::{Datatype, Field, Interface, Item, Name, Parameter, Ty, Variant};
use crate::compiler::bounds::{Bound, Budget};
use crate::compiler::check::core::{Body, Checked, Term, TermKind};
use crate::compiler::order::Arrange;
use crate::compiler::read::{self, Symbol, Symbols};
use crate::compiler::types::{self, DataId, Head, Node, Printer, Type};
use crate::compiler::vocabulary::{Class, Notes};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::values::Tag;

/// A step here keeps about 16 bytes, so there are fewer than the checker has.
const MOST_STEPS: usize = 20_000_000;

/// The error is a type that has grown past a limit since the checker last walked it.
pub(crate) fn describe(
    checked: &Checked,
    symbols: &Symbols,
    source_len: usize,
) -> Result<Interface, (Span, Bound)> {
    let mut describer = Describer::new(checked, symbols, source_len);
    let mut gated: Vec<_> = checked.types.extensions.iter().map(|it| (it.feature(), it.name())).collect();
    let typeless: Vec<_> =
        checked.gated.iter().filter(|used| gated.iter().all(|it| it.0 != used.0)).copied().collect();
    gated.extend(typeless);
    let mut interface = Interface { gated, ..Interface::default() };
    for (datatype, first_tag) in checked.types.datatypes.iter().zip(super::first_tags(checked)) {
        interface.datatypes.push(describer.datatype(datatype, first_tag)?);
    }
    describer.parameters = &[];
    for (index, global) in checked.globals.iter().enumerate() {
        if global.is_exported {
            interface.exports.push(describer.global(GlobalId(index))?);
        } else if global.promises.allowance().is_some() {
            interface.promised.push(describer.global(GlobalId(index))?);
        }
        match global.body {
            Body::Extern(_) => interface.externs.push(describer.global(GlobalId(index))?),
            Body::Capture => interface.captures.push(describer.global(GlobalId(index))?),
            Body::Term(_) | Body::Hidden(_) => {}
        }
    }
    for rule in &checked.rules {
        let parameters = rule.parameters.iter().map(|name| symbols[name.symbol].to_owned()).collect();
        let item = describer.item(describer.name(rule.name, &rule.doc), rule.ty)?;
        interface.rules.push(Item { parameters, promises: rule.promises, ..item });
    }
    interface.captures.arrange_by_key(|capture| capture.name.span);
    if let Some(result) = &checked.result {
        let item = describer.item(Name { span: result.span, ..Name::default() }, result.ty)?;
        interface.result = Some(Item { parameters: describer.parameters_of(result), ..item });
    }
    Ok(interface)
}

/// Any definition, whether or not the interface has it, unless its type is too large.
pub(crate) fn describe_global(
    checked: &Checked,
    symbols: &Symbols,
    source_len: usize,
    global: GlobalId,
) -> Option<Item> {
    Describer::new(checked, symbols, source_len).global(global).ok()
}

struct Describer<'c> {
    checked: &'c Checked,
    symbols: &'c Symbols,
    open: HashMap<Type, usize>,
    parameters: &'c [(Symbol, Type)],
    /// The parts of the current type so far.
    size: usize,
    /// Types share their parts in the checker, and here each is written out in full.
    budget: Budget,
}

type Described<T> = Result<T, (Span, Bound)>;

impl<'c> Describer<'c> {
    fn new(checked: &'c Checked, symbols: &'c Symbols, source_len: usize) -> Self {
        let budget = Budget::new(MOST_STEPS.min(Bound::CheckerWork.limit() + 20 * source_len));
        Self { budget, checked, symbols, open: HashMap::default(), parameters: &[], size: 0 }
    }

    fn name(&self, name: read::Name, doc: &str) -> Name {
        Name {
            text: self.symbols[name.symbol].to_owned(),
            span: name.span,
            doc: doc.to_owned(),
            rename: None,
        }
    }

    fn noted(&self, name: read::Name, notes: &Notes) -> Name {
        Name { rename: notes.rename.clone(), ..self.name(name, &notes.doc) }
    }

    /// Their names, if the term is a function that is written out, or the name of one.
    fn parameters_of(&self, mut term: &'c Term) -> Vec<String> {
        // Names may be defined in a circle, in a program with errors.
        for _ in 0..Bound::Nesting.limit() {
            term = match &term.kind {
                TermKind::Fun(locals, _) => {
                    return locals
                        .iter()
                        .map(|it| self.symbols[self.checked.locals[it.0].name.symbol].to_owned())
                        .collect();
                }
                TermKind::Let(_, body) => body,
                TermKind::Global(global) => self.checked[*global].body.term().unwrap_or(term),
                _ => break,
            };
        }
        Vec::new()
    }

    fn global(&mut self, id: GlobalId) -> Described<Item> {
        let global = &self.checked[id];
        let spell = |name: read::Name| self.symbols[name.symbol].to_owned();
        let parameters = match (&global.body, global.body.term().map(|term| &term.kind)) {
            (Body::Extern(names), _) => names.iter().copied().map(spell).collect(),
            (_, Some(TermKind::Fun(locals, _))) => {
                locals.iter().map(|it| spell(self.checked.locals[it.0].name)).collect()
            }
            _ => Vec::new(),
        };
        Ok(Item {
            global: Some(id),
            parameters,
            promises: global.promises,
            needs: Default::default(),
            ..self.item(self.name(global.name, &global.doc), global.scheme.ty)?
        })
    }

    fn item(&mut self, name: Name, ty: Type) -> Described<Item> {
        let whole = self.whole(ty, name.span)?;
        let printed = Printer::whole(&self.checked.types, self.symbols).print(ty);
        Ok(Item {
            name,
            global: None,
            ty: whole,
            printed,
            parameters: Vec::new(),
            promises: Default::default(),
            needs: Default::default(),
        })
    }

    fn datatype(&mut self, datatype: &'c types::Datatype, first_tag: Tag) -> Described<Datatype> {
        self.parameters = &datatype.parameters;
        let parameters = datatype.parameters.iter().zip(&datatype.usage);
        let parameters = parameters
            .map(|(it, usage)| Parameter { name: self.symbols[it.0].to_owned(), is_held: usage.is_held });
        Ok(Datatype {
            name: self.name(datatype.name, &datatype.doc),
            is_record: datatype.is_record,
            is_opaque: datatype.is_opaque,
            representation: datatype.representation.clone(),
            parameters: parameters.collect(),
            first_tag,
            variants: datatype
                .variants
                .iter()
                .map(|variant| self.variant(variant))
                .collect::<Described<_>>()?,
        })
    }

    fn variant(&mut self, variant: &types::Variant) -> Described<Variant> {
        let fields = variant.fields.iter().map(|field| {
            let name = field.name.map(|name| self.noted(name, &field.notes));
            Ok(Field { name, ty: self.whole(field.ty, variant.name.span)?, default: field.default })
        });
        let fields = fields.collect::<Described<_>>()?;
        Ok(Variant { name: self.noted(variant.name, &variant.notes), fields })
    }

    fn whole(&mut self, ty: Type, span: Span) -> Described<Ty> {
        self.size = 0;
        self.ty(ty, 0).map_err(|bound| (span, bound))
    }

    fn ty(&mut self, ty: Type, depth: usize) -> Result<Ty, Bound> {
        self.size += 1;
        let passed = [(Bound::TypeDepth, depth), (Bound::TypeSize, self.size)]
            .into_iter()
            .find(|(it, at)| *at > it.limit());
        passed.map_or(Ok(()), |(bound, _)| Err(bound))?;
        self.budget.spend(4 + self.parameters.len() / 16).map_err(|_| Bound::CheckerWork)?;
        let head = match self.checked.types.resolve(ty) {
            (_, Node::Apply(head, _)) => head,
            (ty, Node::Unknown { class, .. } | Node::Generic(class)) => return Ok(self.variable(ty, class)),
            (ty, Node::Rigid { .. }) => return Ok(self.variable(ty, Class::ANY)),
            (_, Node::Error | Node::Link(_)) => return Ok(Ty::Invalid),
        };
        let name = if let Head::Data(data) = head {
            &self.symbols[self.checked.types[data].name.symbol]
        } else {
            ""
        };
        self.budget.spend(name.len() / 4).map_err(|_| Bound::CheckerWork)?;
        let parts = self.checked.types.arguments(ty).iter().map(|&part| self.ty(part, depth + 1));
        let mut parts = parts.collect::<Result<Vec<Ty>, Bound>>()?;
        let mut last = || Box::new(parts.pop().unwrap_or(Ty::Invalid));
        Ok(match head {
            Head::Number => Ty::Number,
            Head::Float => Ty::Float,
            Head::Boolean => Ty::Boolean,
            Head::String => Ty::String,
            Head::Json => Ty::Json,
            Head::Extension(extension) => Ty::Extension(extension),
            Head::List => Ty::List(last()),
            Head::Set => Ty::Set(last()),
            Head::Stream => Ty::Stream(last()),
            Head::Data(DataId::OPTION) => Ty::Option(last()),
            Head::Map | Head::Data(DataId::PAIR) => {
                let (second, first) = (last(), last());
                if head == Head::Map { Ty::Map(first, second) } else { Ty::Pair(first, second) }
            }
            Head::Function => {
                let result = last();
                Ty::Function(parts, result)
            }
            Head::Data(data) => Ty::Data(data.0 as usize, parts),
        })
    }

    fn variable(&mut self, ty: Type, class: Class) -> Ty {
        if let Some(at) = self.parameters.iter().position(|&(_, parameter)| parameter == ty) {
            return Ty::Parameter(at);
        }
        let next = self.open.len();
        Ty::Open { id: *self.open.entry(ty).or_insert(next), is_key: class.demands(Class::KEY) }
    }
}
