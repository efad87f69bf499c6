//! The names that could stand at a position in a text that is still being typed.

use std::collections::HashSet;

use super::symbol::{Described, NameKind, Referent};
use crate::compiler::check::{Meaning, Rule};
use crate::compiler::program::{Analysis, Source};
use crate::compiler::types::{DataId, Head, Type, VariantId};
use crate::compiler::vocabulary::Keyword;
use crate::runtime::extension::Extension;
use crate::runtime::library::PrimitiveId;
use crate::tools::lone::Lone;

/// Each guess at a missing bracket reads the text again.
const MOST_CLOSERS: usize = 32;

/// A name that could stand at the cursor.
pub struct Completion {
    /// The text to put in place of the word that is being typed.
    pub name: String,
    /// What it is.
    pub kind: NameKind,
    /// Its type, or the shape of its form.
    pub signature: String,
    /// Its doc comment, or nothing.
    pub doc: String,
}

/// Where the name that ends `text` starts.
pub fn word_start(text: &str) -> usize {
    text.trim_end_matches(|it: char| !it.is_whitespace() && !"{}()[]\":.;,".contains(it)).len()
}

/// The names in scope that start with the word before the cursor, nearest scope first.
///
/// The text is `before` and then `after`, with `\n` for each line end. `source` gives the rest.
pub fn completions(source: &Source<'_>, before: &str, after: &str) -> Vec<Completion> {
    let start = word_start(before);
    let owner = before[..start].strip_suffix("::").map(|head| &head[word_start(head)..]);
    let place = owner.map_or(start, |owner| start - owner.len() - "::".len());
    let text = mended(&before[..place], after);
    let source = Source { bytes: text.as_bytes(), is_traced: true, ..source.clone() };
    let mut names = Analysis::of(&source, |analysis| {
        if let Some(owner) = owner {
            analysis.variants_at(place, owner)
        } else if before[..start].ends_with('.') {
            analysis.fields_at(start)
        } else {
            analysis.names_at(start)
        }
    });
    let mut seen = HashSet::new();
    names.retain(|it| it.name.starts_with(&before[start..]) && seen.insert(it.name.clone()));
    let completion = |Described { name, kind, signature, doc, .. }| Completion { name, kind, signature, doc };
    names.into_iter().map(completion).collect()
}

/// Puts a name at the cursor, and as few closing brackets after it as make the whole text readable.
fn mended(before: &str, after: &str) -> String {
    let mut head = format!("{before}x");
    for _ in 0..MOST_CLOSERS {
        let Some(bracket) = Lone::read("", head.as_bytes()).unclosed() else { break };
        if !Lone::read("", format!("{head}{after}").as_bytes()).forms.forms.is_empty() {
            break;
        }
        head.push(bracket.close());
    }
    head + after
}

impl Analysis {
    /// The fields of the receiver if its type is known, or else every field.
    fn fields_at(&self, offset: usize) -> Vec<Described> {
        let steps = &self.trace.steps;
        let selection = self.step_at(offset).filter(|&at| steps[at].rule == Rule::Select);
        let receiver = selection.and_then(|at| steps.get(at + 1).filter(|next| next.conclusion == Some(at)));
        let datatypes = match receiver.and_then(|receiver| self.datatype_of(receiver.ty)) {
            Some(data) => vec![data],
            None => (0..self.checked.types.datatypes.len() as u32).map(DataId).collect(),
        };
        datatypes.into_iter().flat_map(|data| self.fields(data)).collect()
    }

    fn datatype_of(&self, ty: Type) -> Option<DataId> {
        let types = &self.checked.types;
        if let Some(Head::Data(data)) = types.head(types.inside_option(ty).unwrap_or(ty)) {
            Some(data)
        } else {
            None
        }
    }

    fn fields(&self, data: DataId) -> impl Iterator<Item = Described> {
        let names = self.checked.types[data].field_types.keys();
        names.filter_map(move |&name| self.describe(Referent::Field(data, name)))
    }

    /// The constructors and predicates of the datatype that is called `owner` there.
    fn variants_at(&self, offset: usize, owner: &str) -> Vec<Described> {
        let types = &self.checked.types;
        let data = self.declared_at(offset).into_iter().find_map(|meaning| match meaning {
            Meaning::Datatype(data) if self.symbols[types[data].name.symbol] == *owner => Some(data),
            _ => None,
        });
        let variants = data.into_iter().flat_map(|data| {
            (0..types[data].constructors().len()).map(move |index| VariantId { data, index })
        });
        let meanings = variants.clone().map(Meaning::Constructor).chain(variants.map(Meaning::Predicate));
        meanings.filter_map(|meaning| self.describe(Referent::Name(meaning))).collect()
    }

    /// What the program has declared that is in scope there.
    fn declared_at(&self, offset: usize) -> Vec<Meaning> {
        let (steps, checked) = (&self.trace.steps, &self.checked);
        let step = self.step_at(offset).map(|at| &steps[at]);
        let locals = std::iter::successors(step.and_then(|it| it.context), |it| checked.locals[it.0].outer);
        let mut meanings: Vec<Meaning> = locals.map(Meaning::Local).collect();
        for (data, datatype) in (0..).map(DataId).zip(&checked.types.datatypes) {
            if datatype.scope.is_some_and(|scope| scope.range().contains(&offset)) {
                let variants = (0..datatype.variants.len()).map(|index| VariantId { data, index });
                meanings.extend(variants.map(Meaning::Constructor).chain([Meaning::Datatype(data)]));
            }
        }
        meanings.extend(self.trace.top_level.iter().rev());
        meanings
    }

    fn names_at(&self, offset: usize) -> Vec<Described> {
        let (meanings, checked) = (self.declared_at(offset), &self.checked);
        let predicates = meanings.iter().filter_map(|meaning| match *meaning {
            Meaning::Constructor(id) if !checked.types[id.data].is_record => Some(Meaning::Predicate(id)),
            _ => None,
        });
        let meanings =
            meanings.iter().copied().chain(predicates).chain(PrimitiveId::all().map(Meaning::Primitive));
        let named = meanings.filter_map(|meaning| self.describe(Referent::Name(meaning)));
        self.labels_at(offset).into_iter().chain(named).chain(fixed_names()).collect()
    }

    /// `field:` for each field of the constructor that the cursor is an argument of.
    fn labels_at(&self, offset: usize) -> Vec<Described> {
        let steps = &self.trace.steps;
        let call = self.step_at(offset).and_then(|at| steps[at].conclusion).map(|at| steps[at].span);
        let callee =
            call.and_then(|call| self.trace.uses.iter().find(|(span, _)| span.start == call.start + 1));
        let Some(&(_, Meaning::Constructor(variant))) = callee else { return Vec::new() };
        let names = self.checked.types[variant].fields.iter().filter_map(|field| field.name);
        let fields = names.filter_map(|name| self.describe(Referent::Field(variant.data, name.symbol)));
        fields.map(|field| Described { name: format!("{}:", field.name), ..field }).collect()
    }
}

fn fixed_names() -> impl Iterator<Item = Described> {
    let bare = |kind| move |name: &str| Described::new(name, kind, name.to_owned(), "");
    let keywords = Keyword::ALL.iter().map(|keyword| {
        Described::new(keyword.name(), NameKind::Keyword, keyword.usage().replace('`', ""), "")
    });
    let types = ["Number", "Float", "Boolean", "String", "List", "Map", "Set", "Stream", "Json"]
        .map(bare(NameKind::Type));
    keywords
        .chain(["test", "when", "true", "false"].map(bare(NameKind::Keyword)))
        .chain(types)
        .chain(Extension::ALL.map(Extension::name).map(bare(NameKind::Type)))
}
