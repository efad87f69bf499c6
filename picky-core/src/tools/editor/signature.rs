//! The parameters of the call that the cursor is in.

use std::ops::Range;

use super::symbol::Referent;
use crate::compiler::check::Meaning;
use crate::compiler::check::core::{Body, Global, TermKind};
use crate::compiler::program::Analysis;
use crate::compiler::read::{Form, FormKind, Name};
use crate::compiler::types::{Printer, Type};
use crate::compiler::vocabulary::Keyword;
use crate::runtime::library::{Arity, PrimitiveId, Sig};
use crate::tools::lone::Lone;

/// How something is called.
pub struct Signature {
    /// Its header, such as `{clamp x : Number  limit : Number} : Number`, or the shape of its form.
    pub label: String,
    /// The bytes of `label` that each parameter takes.
    pub parameters: Vec<Range<usize>>,
    /// The parameter that the cursor is at.
    pub active: Option<usize>,
    /// Its doc comment, or nothing.
    pub doc: String,
}

/// The parameters of a callee, each with its name if it has one, and its result.
struct Header<'a> {
    parameters: Vec<(Option<&'a str>, String)>,
    result: String,
    /// Whether the last parameter may be given again.
    repeats: bool,
}

impl Analysis {
    /// Describes the innermost call or special form around an offset. The analysis must be traced and lenient.
    pub fn signature(&self, offset: usize) -> Option<Signature> {
        let lone = Lone::read_leniently(&self.sources.files()[0]);
        let mut lists = lists_around(&lone, offset).into_iter().enumerate().rev();
        lists.find_map(|(depth, items)| {
            let items = match items {
                [first, rest @ ..]
                    if lone.sources.text(first.span) == Keyword::Call.name() && !rest.is_empty() =>
                {
                    rest
                }
                _ => items,
            };
            let (head, arguments) = items.split_first()?;
            let name = self.sources.text(head.name()?.span);
            let shape =
                |label: String, doc| Some(Signature { label, parameters: Vec::new(), active: None, doc });
            let unreserved = [Keyword::Claim, Keyword::DefineRule].into_iter().find(|it| {
                depth == 0 && it.name() == name && self.callee(head.span.end as usize, name).is_none()
            });
            if let Some(keyword) = Keyword::named(name).or(unreserved) {
                return shape(keyword.usage().replace('`', ""), String::new());
            }
            let meaning = self.callee(head.span.end as usize, name)?;
            let doc = self.describe(Referent::Name(meaning))?.doc;
            if let Meaning::Primitive(id) = meaning
                && let Sig::Form(usage) = id.get().signature
            {
                return shape(usage.to_owned(), doc);
            }
            let header = self.header(meaning)?;
            let active = self.active(&header, arguments, offset);
            Some(Signature { active, doc, ..header.written(name) })
        })
    }

    /// What the name that ends at an offset calls. Inside a form of the wrong shape, only its spelling can tell.
    fn callee(&self, end: usize, name: &str) -> Option<Meaning> {
        if let Some(occurrence) = self.occurrence_at(end) {
            let Referent::Name(meaning) = occurrence.referent else { return None };
            return (!occurrence.is_declaration).then_some(meaning);
        }
        let is_named = |&meaning: &Meaning| {
            let declaration = self.declaration_of(Referent::Name(meaning));
            !matches!(meaning, Meaning::Datatype(_))
                && declaration.is_some_and(|span| self.sources.text(span) == name)
        };
        self.trace
            .top_level
            .iter()
            .copied()
            .find(is_named)
            .or_else(|| PrimitiveId::named(name).map(Meaning::Primitive))
    }

    fn header(&self, meaning: Meaning) -> Option<Header<'_>> {
        let (checked, types) = (&self.checked, &self.checked.types);
        let mut printer = Printer::brief(types, &self.symbols);
        let spell = |name: Name| &self.symbols[name.symbol];
        let mut function = |ty: Type, names: &[Name]| {
            let (parameters, result) = types.as_function(ty)?;
            let parameters = parameters
                .iter()
                .enumerate()
                .map(|(at, &ty)| (names.get(at).copied().map(spell), printer.print(ty)));
            Some((parameters.collect(), printer.print(result)))
        };
        let (parameters, result) = match meaning {
            Meaning::Local(local) => function(checked.locals[local.0].scheme.ty, &[])?,
            Meaning::Global(global) => {
                function(checked[global].scheme.ty, &self.parameter_names(&checked[global]))?
            }
            Meaning::Constructor(variant) => {
                let result = self.applied(variant.data, &mut printer);
                (
                    types[variant]
                        .fields
                        .iter()
                        .map(|field| (field.name.map(spell), printer.print(field.ty)))
                        .collect(),
                    result,
                )
            }
            Meaning::Predicate(variant) => {
                (vec![(None, self.applied(variant.data, &mut printer))], printer.print(Type::BOOLEAN))
            }
            Meaning::Primitive(id) => {
                let Sig::Function(parameters, result) = id.get().signature else { return None };
                (parameters.iter().map(|it| (None, it.to_string())).collect(), result.to_string())
            }
            _ => return None,
        };
        let repeats = matches!(meaning, Meaning::Primitive(id) if matches!(id.get().arity, Arity::TwoOrMore | Arity::Repeated));
        Some(Header { parameters, result, repeats })
    }

    fn parameter_names(&self, global: &Global) -> Vec<Name> {
        match (&global.body, global.body.term().map(|term| &term.kind)) {
            (Body::Extern(names), _) => names.clone(),
            (_, Some(TermKind::Fun(locals, _))) => {
                locals.iter().map(|it| self.checked.locals[it.0].name).collect()
            }
            _ => Vec::new(),
        }
    }

    fn active(&self, header: &Header<'_>, arguments: &[Form], offset: usize) -> Option<usize> {
        let done = arguments.partition_point(|it| (it.span.end as usize) < offset);
        let Some(colon) = arguments.iter().take(done + 2).rposition(Form::is_colon) else {
            let last = header.parameters.len().checked_sub(1)?;
            return if done <= last { Some(done) } else { header.repeats.then_some(last) };
        };
        let label = self.sources.text(arguments[colon.checked_sub(1)?].span);
        header.parameters.iter().position(|&(name, _)| name == Some(label)).filter(|_| done <= colon + 1)
    }
}

impl Header<'_> {
    fn written(self, callee: &str) -> Signature {
        let (mut label, mut parameters) = (format!("{{{callee}"), Vec::new());
        for (name, ty) in self.parameters {
            label.push_str(if name.is_some() && !parameters.is_empty() { "  " } else { " " });
            let start = label.len();
            label.extend(name.into_iter().flat_map(|name| [name, " : "]).chain([ty.as_str()]));
            parameters.push(start..label.len());
        }
        label.extend([if self.repeats { " …} : " } else { "} : " }, &self.result]);
        Signature { label, parameters, active: None, doc: String::new() }
    }
}

/// The items of each list that an offset is in, outermost first. One that is not closed runs up to the next token.
fn lists_around(lone: &Lone, offset: usize) -> Vec<&[Form]> {
    let (mut lists, mut forms) = (Vec::new(), &lone.forms.forms[..]);
    while let Some(mut form) = forms[..forms.partition_point(|it| (it.span.start as usize) < offset)].last() {
        while let FormKind::Select(receiver, _) = &form.kind {
            form = receiver;
        }
        let Some(items) = form.list() else { break };
        let is_unclosed = items.last().map_or(form.span.start + 1, |last| last.span.end) == form.span.end;
        if offset >= form.span.end as usize && !is_unclosed {
            break;
        }
        lists.push(items);
        forms = items;
    }
    lists
}
