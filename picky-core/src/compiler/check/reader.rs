//! The code that `from-json` stands for at one type, by the mapping of `docs/data.md`. Each datatype gets a hidden
//! function, its *reader*. So the proofs and both back ends see only ordinary terms.

use foldhash::HashMap;

use super::Checker;
use super::build::{Named, apply, cases, conditional, construct, none, only_if, text};
use super::core::{Body, Clause, Pattern, Scheme, Term, TermKind};
use crate::compiler::diagnostic::Unread;
use crate::compiler::graph::{components, is_cyclic};
use crate::compiler::read::{Literal, Name};
use crate::compiler::types::{DataId, Head, Type, VariantId};
use crate::compiler::vocabulary::Tagging;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::library::PrimitiveId;

#[derive(Default)]
pub(super) struct Readers {
    pub all: Vec<Reader>,
    /// The place of each, by the outline of its type.
    places: HashMap<Vec<Option<Head>>, usize>,
    /// The one that is being written, and the Json that it was given.
    current: Option<(usize, Named)>,
}

pub(super) struct Reader {
    pub global: GlobalId,
    pub ty: Type,
    /// The readers that it hands its own Json to, and not a part of that.
    delegates: Vec<usize>,
}

/// A variant of one instance of a datatype.
#[derive(Clone, Copy)]
struct Target {
    variant: VariantId,
    ty: Type,
}

fn is_null(json: Named) -> Term {
    apply("json-null?", [json.term()], Type::BOOLEAN)
}

impl Checker<'_> {
    /// A term of the type `(Option ty)`.
    pub(super) fn read(&mut self, ty: Type, json: Named) -> Term {
        let parts = self.types.arguments(ty).to_vec();
        let is_json = |part| self.types.head(part) == Some(Head::Json);

        match self.types.head(ty).filter(|_| !self.has_given_up) {
            Some(Head::Json) => self.some(json.term()),
            Some(Head::Number) => self.attempt("json->number", [json.term()], ty),
            Some(Head::Float) => self.attempt("json->float", [json.term()], ty),
            Some(Head::Boolean) => self.attempt("json->boolean", [json.term()], ty),
            Some(Head::String) => self.attempt("json->string", [json.term()], ty),
            Some(Head::Extension(extension)) => {
                let reading = if extension == Extension::Decimal { "json->digits" } else { "json->string" };
                let (text, parser) = (self.attempt(reading, [json.term()], Type::STRING), extension.form());
                self.and_then(text, |it, text| it.attempt(&format!("string->{parser}"), [text.term()], ty))
            }
            Some(Head::List) if is_json(parts[0]) => self.elements_of(json),
            Some(Head::Map) if is_json(parts[1]) && self.types.head(parts[0]) == Some(Head::String) => {
                self.members_of(json)
            }
            Some(Head::List) => {
                let elements = self.elements_of(json);
                self.and_then(elements, |it, all| it.read_each(all.term(), |it, one| it.read(parts[0], one)))
            }
            Some(Head::Set) => {
                let list = self.types.apply(Head::List, &parts);
                let keys = self.read(list, json);
                self.and_then(keys, |it, keys| it.some(apply("list->set", [keys.term()], ty)))
            }
            Some(Head::Map) => self.read_map(ty, [parts[0], parts[1]], json),
            Some(Head::Data(DataId::OPTION)) => {
                let (absent, value) = (self.some(none(ty, json.span)), self.read(parts[0], json));
                let present = self.and_then(value, |it, value| {
                    let inner = it.some(value.term());
                    it.some(inner)
                });
                conditional(is_null(json), absent, present)
            }
            Some(Head::Data(DataId::PAIR)) => self.read_tuple(Target { variant: VariantId::PAIR, ty }, json),
            Some(Head::Data(_)) => self.call_reader(ty, json),
            _ => {
                self.refuse_to_read(ty, json.span, Unread::Unknown);
                Term::invalid(json.span)
            }
        }
    }

    fn elements_of(&mut self, json: Named) -> Term {
        let list = self.types.apply(Head::List, &[json.ty]);
        self.attempt("json->list", [json.term()], list)
    }

    fn members_of(&mut self, json: Named) -> Term {
        let map = self.types.apply(Head::Map, &[Type::STRING, json.ty]);
        self.attempt("json->dict", [json.term()], map)
    }

    /// The entries of a Map from Strings to Json, as a List, and the pattern and the locals for one of them.
    fn entries_of(&mut self, members: Named) -> (Term, Pattern, [Named; 2]) {
        let parts = [0, 1].map(|at| self.types.arguments(members.ty)[at]);
        let (pair, locals) = (
            self.types.apply(Head::Data(DataId::PAIR), &parts),
            parts.map(|ty| self.named(ty, members.span)),
        );
        let pattern = Pattern::Variant(
            VariantId::PAIR,
            locals.iter().map(|it| Pattern::Bind(it.local)).enumerate().collect(),
        );
        (apply("dict->list", [members.term()], self.types.apply(Head::List, &[pair])), pattern, locals)
    }

    /// `Some` of a List, if each element of one is read.
    fn read_each(&mut self, list: Term, read: impl FnOnce(&mut Self, Named) -> Term) -> Term {
        let element = self.named(self.types.arguments(list.ty)[0], list.span);
        let option = read(self, element);
        let value = self.types.inside_option(option.ty).unwrap_or(Type::ERROR);
        let [options, values] = [option.ty, value].map(|ty| self.types.apply(Head::List, &[ty]));
        let function = self.lambda(element, option);
        self.attempt("all-some", [apply("map", [function, list], options)], values)
    }

    fn read_map(&mut self, ty: Type, parts: [Type; 2], json: Named) -> Term {
        let (members, pair) = (self.members_of(json), self.types.apply(Head::Data(DataId::PAIR), &parts));
        self.and_then(members, |it, members| {
            let (entries, pattern, [name, value]) = it.entries_of(members);
            let pairs = it.read_each(entries, |it, entry| {
                let key = match it.types.head(parts[0]) {
                    Some(Head::Number) => it.attempt("string->number", [name.term()], Type::NUMBER),
                    Some(_) => it.some(name.term()),
                    None => it.read(parts[0], value),
                };
                let options = vec![key, it.read(parts[1], value)];
                let body = it.all_fields(VariantId::PAIR, options, pair, json.span);
                let (ty, clause) = (body.ty, Clause { pattern, guard: None, body });
                Term { kind: TermKind::Cases(Box::new(entry.term()), vec![clause]), ty, span: json.span }
            });
            let map = it.and_then(pairs, |it, pairs| it.some(apply("list->dict", [pairs.term()], ty)));
            // Two spellings of one Number are a repeated key.
            it.and_then(map, |it, map| {
                let sizes = [map, members].map(|map| apply("dict-size", [map.term()], Type::NUMBER));
                only_if(apply("=", sizes, Type::BOOLEAN), it.some(map.term()))
            })
        })
    }

    fn call_reader(&mut self, ty: Type, json: Named) -> Term {
        let (span, outline) = (json.span, self.types.outline(ty));
        let Some(outline) = self.within_bounds(span, outline) else { return Term::invalid(span) };
        let (next, option) = (self.json.readers.all.len(), self.option_of(ty));
        let function = self.types.function(&[json.ty], option);
        self.add_hidden_terms(span, 4 + outline.len() / 16);
        let place = *self.json.readers.places.entry(outline).or_insert(next);
        if place == next {
            let name = Name { symbol: self.symbols.intern("from-json"), span };
            let global = self.add_global(name, Body::Hidden(Term::invalid(span)));
            self.globals[global.0].scheme = Scheme::plain(function);
            self.json.readers.all.push(Reader { global, ty, delegates: Vec::new() });
        }
        let Readers { all, current, .. } = &mut self.json.readers;
        if let Some((caller, _)) = current.filter(|(_, given)| given.local == json.local) {
            all[caller].delegates.push(place);
        }
        let callee = Term { kind: TermKind::Global(all[place].global), ty: function, span };
        Term { kind: TermKind::Call(Box::new(callee), vec![json.term()]), ty: option, span }
    }

    /// Writes each reader that has been called, and so those that it calls.
    pub(super) fn write_readers(&mut self) {
        let mut next = 0;
        while let Some(&Reader { global, ty, .. }) =
            self.json.readers.all.get(next).filter(|_| !self.has_given_up)
        {
            let (json, span) = (self.types.apply(Head::Json, &[]), self.globals[global.0].name.span);
            let json = self.named(json, span);
            self.json.readers.current = Some((next, json));
            let body = self.read_datatype(ty, json);
            self.globals[global.0].body = Body::Hidden(self.lambda(json, body));
            next += 1;
        }
        let edges: Vec<_> = self.json.readers.all.iter().map(|reader| reader.delegates.clone()).collect();
        for cycle in components(&edges).into_iter().filter(|component| is_cyclic(component, &edges)) {
            let Reader { global, ty, .. } = self.json.readers.all[cycle[0]];
            self.refuse_to_read(ty, self.globals[global.0].name.span, Unread::Circular);
        }
    }

    fn read_datatype(&mut self, ty: Type, json: Named) -> Term {
        let Some(Head::Data(data)) = self.types.head(ty) else { return Term::invalid(json.span) };
        let target = |index| Target { variant: VariantId { data, index }, ty };
        let (datatype, span) = (&self.types[data], json.span);
        let (count, other) = (datatype.variants.len(), datatype.representation.other);
        if datatype.is_record {
            return self.read_object(target(0), json, None);
        }
        // The variant of a name, as `read` has it. The `#[other]` one takes its own name with all the unknown ones.
        let by_name = |it: &mut Self, name: Named, read: &mut dyn FnMut(&mut Self, Target) -> Term| {
            let clauses = (0..count).filter(|&index| Some(index) != other).map(|index| {
                let variant = &it.types[target(index).variant];
                let name = variant.notes.in_data(&it.symbols[variant.name.symbol]);
                (Pattern::Literal(Literal::String(name.into())), read(it, target(index)))
            });
            let clauses = clauses.collect();
            let otherwise = match other {
                Some(other) => it.bare(target(other), span),
                None => none(it.option_of(ty), span),
            };
            cases(name.term(), clauses, otherwise)
        };
        match datatype.representation.tagging.clone() {
            Tagging::Untagged => {
                let options = (0..count).map(|index| self.read_payload(target(index), json)).collect();
                self.first_some(options)
            }
            Tagging::Internal(tag) => {
                let found = self.attempt("json-get", [text(&tag, span), json.term()], json.ty);
                let name = self.and_then(found, |it, found| it.read(Type::STRING, found));
                self.and_then(name, |it, name| {
                    by_name(it, name, &mut |it, target| it.read_object(target, json, Some(&tag)))
                })
            }
            Tagging::External => {
                let members = self.members_of(json);
                let under_name = self.and_then(members, |it, members| {
                    let (entries, entry, [name, payload]) = it.entries_of(members);
                    let variant = by_name(it, name, &mut |it, target| it.read_payload(target, payload));
                    let otherwise = none(variant.ty, span);
                    cases(entries, vec![(Pattern::List(vec![entry], None), variant)], otherwise)
                });
                let name = self.read(Type::STRING, json);
                self.if_some(name, Some(under_name), |it, name| {
                    by_name(it, name, &mut |it, target| it.bare(target, span))
                })
            }
        }
    }

    /// `Some` of a variant, if it has no fields.
    fn bare(&mut self, Target { variant, ty }: Target, span: Span) -> Term {
        match self.types[variant].fields.is_empty() {
            true => self.some(construct(variant, Vec::new(), ty, span)),
            false => none(self.option_of(ty), span),
        }
    }

    fn field_types(&mut self, Target { variant, ty }: Target, span: Span) -> Vec<Type> {
        let mut arguments = self.types.arguments_of(variant.data, ty);
        let declared: Vec<Type> = self.types[variant].fields.iter().map(|field| field.ty).collect();
        declared.into_iter().map(|field| self.instantiate(span, field, &mut arguments)).collect()
    }

    /// A variant's one record, if that is all that it holds. Its fields are read as if they were the variant's.
    fn sole_record(&mut self, target: Target, span: Span) -> Option<Target> {
        let (&[ty], true) =
            (&self.field_types(target, span)[..], self.types[target.variant].positions.is_empty())
        else {
            return None;
        };
        let Some(Head::Data(data)) = self.types.head(ty) else { return None };
        self.types[data].is_record.then_some(Target { variant: VariantId { data, index: 0 }, ty })
    }

    /// The contents of a variant, with no name among them.
    fn read_payload(&mut self, target: Target, json: Named) -> Term {
        let has_names = !self.types[target.variant].positions.is_empty();
        match self.field_types(target, json.span)[..] {
            [] => only_if(is_null(json), self.bare(target, json.span)),
            _ if has_names || self.sole_record(target, json.span).is_some() => {
                self.read_object(target, json, None)
            }
            [only] => {
                let option = self.read(only, json);
                self.all_fields(target.variant, vec![option], target.ty, json.span)
            }
            _ => self.read_tuple(target, json),
        }
    }

    fn read_tuple(&mut self, target: Target, json: Named) -> Term {
        let (types, elements) = (self.field_types(target, json.span), self.elements_of(json));
        self.and_then(elements, |it, elements| {
            let parts: Vec<Named> = types.iter().map(|_| it.named(json.ty, json.span)).collect();
            let options = types.iter().zip(&parts).map(|(&ty, &part)| it.read(ty, part)).collect();
            let built = it.all_fields(target.variant, options, target.ty, json.span);
            let (pattern, otherwise) =
                (parts.iter().map(|it| Pattern::Bind(it.local)), none(built.ty, json.span));
            cases(elements.term(), vec![(Pattern::List(pattern.collect(), None), built)], otherwise)
        })
    }

    /// Named fields, or those of one record. The object may also hold `tag`.
    fn read_object(&mut self, target: Target, json: Named, tag: Option<&str>) -> Term {
        let is_open = |it: &Self, target: Target| it.types[target.variant.data].representation.is_open;
        let Some(record) = self.sole_record(target, json.span) else {
            return self.read_fields(target, json, (!is_open(self, target)).then_some(tag));
        };
        let is_closed = !is_open(self, target) && !is_open(self, record);
        let option = self.read_fields(record, json, is_closed.then_some(tag));
        self.all_fields(target.variant, vec![option], target.ty, json.span)
    }

    /// `closed` has the one other key that the object may have, unless it may have any.
    fn read_fields(&mut self, target: Target, json: Named, closed: Option<Option<&str>>) -> Term {
        let (span, types) = (json.span, self.field_types(target, json.span));
        let fields = self.types[target.variant].fields.iter().filter_map(|field| {
            Some((field.notes.in_data(&self.symbols[field.name?.symbol]).to_owned(), field.default))
        });
        let (fields, members): (Vec<_>, _) = (fields.collect(), self.members_of(json));
        self.and_then(members, |it, members| {
            let options = fields.iter().zip(types).map(|((name, default), ty)| {
                let given = it.attempt("json-get", [text(name, span), json.term()], json.ty);
                it.read_field(given, ty, *default)
            });
            let options = options.collect();
            let built = it.all_fields(target.variant, options, target.ty, span);
            let Some(tag) = closed else { return built };
            let names = fields.iter().map(|(name, _)| name.as_str()).chain(tag).map(|name| text(name, span));
            let kind = TermKind::Apply(PrimitiveId::own("set"), names.collect());
            let known = Term { kind, ty: it.types.apply(Head::Set, &[Type::STRING]), span };
            only_if(apply("keys-among?", [members.term(), known], Type::BOOLEAN), built)
        })
    }

    fn read_field(&mut self, mut given: Term, ty: Type, default: Option<GlobalId>) -> Term {
        let (span, inner) = (given.span, self.types.inside_option(ty));
        let default = default.map(|default| {
            let callee =
                Term { kind: TermKind::Global(default), ty: self.globals[default.0].scheme.ty, span };
            Term { kind: TermKind::Call(Box::new(callee), Vec::new()), ty, span }
        });
        if default.is_some() && inner.is_none() {
            given = self.and_then(given, |it, json| {
                let present = it.some(json.term());
                conditional(is_null(json), none(present.ty, span), present)
            });
        }
        let absent = default.or(inner.map(|_| none(ty, span))).map(|value| self.some(value));
        self.if_some(given, absent, |it, json| {
            let value = it.read(ty, json);
            // Export leaves out a field that is `None`, and writes null for `{Some None}`.
            let Some(inner) = inner.filter(|&inner| it.types.inside_option(inner).is_some()) else {
                return value;
            };
            let some_none = it.some(none(inner, span));
            conditional(is_null(json), it.some(some_none), value)
        })
    }
}
