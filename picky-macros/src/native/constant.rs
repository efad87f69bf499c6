//! Constants, as Rust's constants.

use picky_core::compiler::program::Datum;
use picky_core::runtime::values::{Index, Kind, Value};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::program::{Constant, Program};
use super::types::{Head, Type, Types, Variant};
use crate::rust::plain;
use crate::rust::{extension, json};

fn name(number: usize) -> Ident {
    format_ident!("__constant{number}")
}

impl Constant {
    /// A function, as a `const` cannot take the lifetime of a run.
    pub fn definition(&self, types: &Types) -> TokenStream {
        let (name, ty, expression) = (name(self.number), types.spell(self.ty), &self.expression);
        quote!(#[inline(always)] fn #name<'h>() -> #ty { const { #expression } })
    }
}

/// The writing of one constant.
struct Writing {
    /// The copy that uses it.
    user: usize,
    parts: usize,
}

impl Program<'_> {
    const LARGE: usize = 64;
    const MOST_PARTS: usize = 60_000;
    const DEEPEST: usize = 60;

    /// An expression of the type `ty`. A stream has none, nor has what would take rustc too long.
    pub fn constant(&mut self, value: Value, ty: Type, user: usize) -> Option<TokenStream> {
        let number = if let Some(&number) = self.large_constants.get(&value) {
            self.types.unify(ty, self.constants.get(number)?.ty);
            number
        } else {
            let mut writing = Writing { user, parts: 0 };
            let expression = self.expression(value, ty, &mut writing, 0);
            if matches!(value.kind(), Kind::Number | Kind::Float | Kind::Boolean | Kind::Text) {
                return expression;
            }
            let number = if expression.is_some() { self.constants.len() } else { usize::MAX };
            self.large_constants.extend((writing.parts > Self::LARGE).then_some((value, number)));
            self.constants.push(Constant { number, ty, expression: expression? });
            self.spend(writing.parts);
            number
        };
        let name = name(number);
        Some(quote!(#name()))
    }

    fn expression(
        &mut self,
        value: Value,
        ty: Type,
        writing: &mut Writing,
        depth: usize,
    ) -> Option<TokenStream> {
        writing.parts += 1;
        if writing.parts > Self::MOST_PARTS || depth > Self::DEEPEST {
            return None;
        }
        if let Some((it, packed)) = self.machine.heap.packed(value) {
            // One that is compiled is written once, so that it is compiled once.
            writing.parts += if it.is_compiled() { Self::LARGE } else { 0 };
            self.types.demand(ty, Head::Extension(it));
            return Some(extension::constant(it, packed));
        }
        if value.json_kind().is_some() {
            let inside = Datum::DEEPEST - (Self::DEEPEST - depth);
            let datum = Datum::of(value, &mut self.machine.heap, inside).ok()?;
            self.types.demand(ty, Head::Json);
            return Some(json::native(&datum, &mut writing.parts))
                .filter(|_| writing.parts <= Self::MOST_PARTS);
        }
        let mut part = |program: &mut Self, value, ty| program.expression(value, ty, writing, depth + 1);
        let (head, scalar) = match value.kind() {
            Kind::Number => (Head::Number, plain::number(value.as_number())),
            Kind::Float => (Head::Float, plain::float(value.as_float())),
            Kind::Boolean => (Head::Boolean, if value.as_boolean() { quote!(true) } else { quote!(false) }),
            Kind::Text => {
                let text = self.module.constants().str(value).unwrap_or_default();
                writing.parts += text.len() / 256;
                (Head::Text, quote!(#text))
            }
            Kind::List => {
                let (element, mut rest) = (self.types.demand(ty, Head::List)[0], value);
                let elements: Vec<Value> =
                    std::iter::from_fn(|| self.machine.heap.next(&mut rest).ok()?).collect();
                let written =
                    elements.iter().map(|&it| part(self, it, element)).collect::<Option<Vec<_>>>()?;
                let index = self.index(&elements);
                return Some(quote!(__picky::List::Slice(&[#(#written),*], #index)));
            }
            kind @ (Kind::Map | Kind::Set) => {
                let types = self.types.demand(ty, if kind == Kind::Map { Head::Map } else { Head::Set });
                let entries = self.machine.heap.entries(value.as_map()).ok()?;
                let written = entries.iter().map(|&(key, value)| {
                    let key = part(self, key, types[0])?;
                    let value = types.get(1).map_or(Some(quote!(())), |&ty| part(self, value, ty))?;
                    Some(quote!((#key, #value)))
                });
                let written = written.collect::<Option<Vec<_>>>()?;
                let index = self.index(&entries.iter().map(|entry| entry.0).collect::<Vec<_>>());
                let map = quote!(__picky::Map::Sorted(&[#(#written),*], #index));
                return Some(if kind == Kind::Map { map } else { quote!(__picky::Set(#map)) });
            }
            Kind::Data | Kind::Closure => return self.object(value, ty, writing, depth),
            _ => return None,
        };
        self.types.demand(ty, head);
        Some(scalar)
    }

    fn object(&mut self, value: Value, ty: Type, writing: &mut Writing, depth: usize) -> Option<TokenStream> {
        let (variant, types) = self.parts_of(ty, value, writing.user);
        let parts = types.into_iter().enumerate().map(|(at, ty)| {
            let part = self.machine.heap.field(value, at).ok()?;
            self.expression(part, ty, writing, depth + 1)
        });
        let parts = parts.collect::<Option<Vec<_>>>()?;
        let Some(variant) = variant else { return Some(built_in(value, &parts)) };
        let (ty, constructor) = (self.types.name(ty), variant.name("constant"));
        // A reference to the result of a call lasts only if the call is a constant of its own.
        Some(quote!(const { #ty::#constructor(&(#(#parts,)*)) }))
    }

    /// As for [`Self::admit`], but an Option or a Pair has no variant of a sum.
    pub fn parts_of(&mut self, ty: Type, shape: Value, user: usize) -> (Option<Variant>, Vec<Type>) {
        if shape.kind() == Kind::Closure || shape.tag() > Value::PAIR_TAG {
            let (variant, parts) = self.admit(ty, shape, user);
            return (Some(variant), parts);
        }
        let parts =
            self.types.demand(ty, if shape.tag() == Value::PAIR_TAG { Head::Pair } else { Head::Option });
        (None, parts[..shape.len()].to_vec())
    }

    fn index(&self, keys: &[Value]) -> TokenStream {
        let index = self.module.constants().index_keys(keys.iter().copied());
        let Some(Index { seed, slots }) = index else { return quote!(__picky::None) };
        let slots = slots.into_iter().map(Literal::u32_unsuffixed);
        quote!(__picky::Some(&__picky::Index { seed: #seed, slots: &[#(#slots),*] }))
    }
}

/// An Option or a Pair.
pub fn built_in(shape: Value, parts: &[TokenStream]) -> TokenStream {
    match shape.tag() {
        Value::NONE_TAG => quote!(__picky::None),
        Value::SOME_TAG => quote!(__picky::Some(#(#parts),*)),
        _ => quote!((#(#parts),*)),
    }
}
