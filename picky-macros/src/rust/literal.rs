//! Values that were computed during the build, as Rust expressions.

use picky_core::compiler::boundary::is_constant;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Datum;
use picky_core::runtime::values::Value;
use proc_macro2::TokenStream;
use quote::quote;

use super::plain::constant;
use super::spelling::Speller;
use super::{extension, json};

/// The type of a `const`, if this type can have one.
pub fn constant_type(speller: &Speller<'_>, ty: &Ty) -> Option<TokenStream> {
    is_constant(ty).then(|| match ty {
        Ty::List(element) => {
            let element = speller.borrowed(element);
            quote!(&[#element])
        }
        _ => speller.borrowed(ty),
    })
}

/// A value of any type that can cross. `into` supplies any `Box`, and whichever string type a field has.
pub fn owned(speller: &Speller<'_>, datum: &Datum, ty: &Ty) -> TokenStream {
    let part = |datum, ty| owned(speller, datum, ty);
    let value = match (datum, ty) {
        (Datum::String(text), _) => quote!(#text),
        (Datum::Extended(text), Ty::Extension(it)) => {
            let held = extension::held(*it, &quote!('static));
            return quote!(__picky::parsed::<#held, _>(#text));
        }
        (Datum::Json(..), _) => return json::owned(datum),
        (Datum::List(elements), Ty::List(ty)) => {
            let elements = elements.iter().map(|element| part(element, ty));
            quote!(__picky::vec![#(#elements),*])
        }
        (Datum::List(keys), Ty::Set(ty)) => {
            let keys = keys.iter().map(|key| part(key, ty));
            return quote!(::core::iter::FromIterator::from_iter(__picky::vec![#(#keys),*]));
        }
        (Datum::Map(entries), Ty::Map(keys, values)) => {
            let (keys, values) =
                (entries.iter().map(|it| part(&it.0, keys)), entries.iter().map(|it| part(&it.1, values)));
            return quote!(::core::iter::FromIterator::from_iter(__picky::vec![#((#keys, #values)),*]));
        }
        (Datum::Variant(Value::NONE_TAG, _), _) => return quote!(::core::option::Option::None),
        (Datum::Variant(tag, fields), Ty::Option(_) | Ty::Pair(..)) => {
            let some = (*tag == Value::SOME_TAG).then(|| quote!(::core::option::Option::Some));
            let fields = fields.iter().zip(ty.parts()).map(|(field, ty)| part(field, ty));
            return quote!(#some(#(#fields),*));
        }
        (Datum::Variant(tag, fields), Ty::Data(data, arguments)) => {
            let datatype = &speller.front.interface.datatypes[*data];
            let variant = (tag - datatype.first_tag) as usize;
            let constructor = speller.constructor(*data, variant, &speller.type_path(*data));
            let fields = datatype.variants[variant].fields.iter().zip(fields).enumerate().map(
                |(at, (field, datum))| {
                    let (member, value) = (
                        speller.member(*data, field, at),
                        owned(speller, datum, &field.ty.applied(arguments)),
                    );
                    quote!(#member: #value)
                },
            );
            let rust = speller.owned(ty);
            quote!(::core::convert::identity::<#rust>(#constructor { #(#fields),* }))
        }
        _ => return constant(datum),
    };
    quote!(::core::convert::Into::into(#value))
}
