//! The conversions of a datatype, whether its Rust type is generated or the user's own.

use picky_core::compiler::interface::{Datatype, Ty};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::crossing::{Direction, Instance};
use super::names::Case;
use super::spelling::{Speller, accessor, fields_trait, list_trait, marker, reader_trait};
use super::{name_type, relocated};

struct Conversions<'s> {
    speller: &'s Speller<'s>,
    number: usize,
    data: usize,
    datatype: &'s Datatype,
    rust: TokenStream,
    /// Each field's variant, position and type.
    fields: Vec<(usize, usize, Ty)>,
    /// Where the user named the type, if it is theirs.
    bound: Option<Span>,
}

/// Native code, and the user's own types, are read through a trait with a method for each field.
pub fn conversions(speller: &Speller<'_>, number: usize, has_accessors: bool) -> TokenStream {
    let Instance { data, arguments, directions } = &speller.crossing.instances[number];
    let variants = speller.crossing.fields(*data, arguments).into_iter().enumerate();
    let conversions = Conversions {
        speller,
        number,
        data: *data,
        datatype: &speller.front.interface.datatypes[*data],
        rust: speller.owned(&Ty::Data(*data, arguments.clone())),
        fields: variants
            .flat_map(|(variant, all)| all.into_iter().enumerate().map(move |(at, ty)| (variant, at, ty)))
            .collect(),
        bound: speller.bound.get(data).map(|bound| bound.span),
    };
    let marker = marker(number);
    let record = directions.contains(&Direction::In).then(|| conversions.record(has_accessors));
    let build = directions.contains(&Direction::Out).then(|| conversions.build());
    quote!(enum #marker {} #record #build)
}

/// A function that says whether a field of a bound type may hold an integer that is no Number.
pub fn wide_integer_test(speller: &Speller<'_>) -> TokenStream {
    let mut tests = Vec::new();
    for (number, Instance { data, arguments, directions }) in speller.crossing.instances.iter().enumerate() {
        if !directions.contains(&Direction::In) || !speller.bound.contains_key(data) {
            continue;
        }
        let (rust, fields) = (speller.type_name(*data), fields_trait(number));
        for (variant, types) in speller.crossing.fields(*data, arguments).iter().enumerate() {
            for (at, ty) in types.iter().enumerate().filter(|(_, ty)| ty.all_parts().contains(&&Ty::Number)) {
                let (shape, accessor) = (speller.shape(ty), accessor(variant, at));
                tests.push(quote!(__picky::field_has_wide_integers::<#shape, #rust, _>(#fields::#accessor)));
            }
        }
    }
    quote!(#[inline] fn __has_wide_integers() -> bool { false #(|| #tests)* })
}

/// Each list type has a trait of its own, as rustc loses `AsItems<Item: …>` in the result of a trait's method.
pub fn list_reader(speller: &Speller<'_>, list: &Ty) -> TokenStream {
    let (name, shape, element) =
        (list_trait(speller.crossing.number(list)), speller.shape(list), speller.reader(list.parts()[0]));
    quote! {
        trait #name: __picky::Input<#shape> { fn __items(&self) -> &[impl #element]; }
                impl<__T: __picky::AsItems<Item: #element>> #name for __T {
            #[inline]
            fn __items(&self) -> &[impl #element] { __picky::AsItems::items(self) }
        }
    }
}

impl Conversions<'_> {
    fn constructor(&self, variant: usize) -> TokenStream {
        self.speller.constructor(self.data, variant, &quote_spanned!(self.span()=> Self))
    }

    fn span(&self) -> Span {
        self.bound.unwrap_or_else(Span::call_site)
    }

    fn field_span(&self, variant: usize, at: usize) -> Option<Span> {
        self.speller.field_span(self.data, &self.datatype.variants[variant].fields[at])
    }

    fn member(&self, variant: usize, at: usize) -> TokenStream {
        self.speller.member(self.data, &self.datatype.variants[variant].fields[at], at)
    }

    /// A reference to a field of `self`, which is known to be of this variant.
    fn field(&self, variant: usize, at: usize) -> TokenStream {
        let (constructor, member, this) = (self.constructor(variant), self.member(variant, at), quote!(self));
        if self.speller.is_struct(self.data) {
            return quote!(&#this.#member);
        }
        quote!(match #this {
            #constructor { #member: __field, .. } => __field,
            _ => ::core::unreachable!(),
        })
    }

    fn record(&self, has_accessors: bool) -> TokenStream {
        let (marker, rust) = (marker(self.number), &self.rust);
        let variants = self.datatype.variants.iter().zip(self.datatype.first_tag..).enumerate().map(
            |(at, (variant, tag))| {
                let (constructor, count) = (self.constructor(at), variant.fields.len());
                if self.speller.is_struct(self.data) {
                    quote!(_ => (#tag, #count))
                } else {
                    quote!(#constructor { .. } => (#tag, #count))
                }
            },
        );
        let [lend, give, glimpse] = [(quote!(lend), quote!(__heap)), (quote!(give), quote!(__heap)), (quote!(glimpse), quote!())].map(|(method, heap)| {
            let arms = self.fields.iter().map(|&(variant, at, ref ty)| {
                let (tag, shape) = (self.datatype.first_tag + variant as u32, self.speller.shape(ty));
                let (fields, accessor) = (fields_trait(self.number), accessor(variant, at));
                let field = if has_accessors { quote!(#fields::#accessor(self)) } else { self.field(variant, at) };
                quote!((#tag, #at) => __picky::Input::<#shape>::#method(#field, #heap),)
            });
            quote!(match (__picky::Record::<#marker>::variant(self).0, __index) { #(#arms)* _ => ::core::unreachable!() })
        });
        let variant = relocated(quote!(match self { #(#variants),* }), self.span());
        let accessors = has_accessors.then(|| self.accessors());
        quote! {
            impl __picky::Record<#marker> for #rust {
                type Target = Self;
                #[inline]
                fn target(&self) -> &Self { self }
                #[inline]
                fn variant(&self) -> (u32, usize) { #variant }
                #[inline]
                fn field<'h>(&'h self, __index: usize, __heap: &mut __picky::Heap<'h>) -> __picky::Outcome<__picky::Value> { #lend }
                fn give_field(&self, __index: usize, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<__picky::Value> { #give }
                #[inline]
                fn glimpse_field(&self, __index: usize) -> ::core::option::Option<__picky::Glimpse<'_>> { #glimpse }
            }
            #accessors
        }
    }

    /// Nothing else touches the fields, so one that does not fit is one error.
    fn accessors(&self) -> TokenStream {
        let signatures = self.fields.iter().map(|(variant, at, ty)| {
            let (accessor, reader) = (accessor(*variant, *at), self.speller.reader(ty));
            quote!(fn #accessor(&self) -> &impl #reader)
        });
        let signatures: Vec<TokenStream> = signatures.collect();
        let methods = self.fields.iter().zip(&signatures).map(|(&(variant, at, ref ty), signature)| {
            let field = self.field(variant, at);
            let Some(span) = self.field_span(variant, at) else { return quote!(#signature { #field }) };
            let (name, like, shape) =
                (self.field_name(variant, at), self.speller.owned(ty), self.speller.shape(ty));
            let (declaration, check) = (
                name_type(&name),
                relocated(quote!(__picky::ReadField::<#name, #like, #shape, _>::fitting(#field)), span),
            );
            quote!(#signature { #declaration #check })
        });
        let (marker, fields, rust) = (marker(self.number), fields_trait(self.number), &self.rust);
        let reader = reader_trait(self.number);
        quote! {
            trait #reader: __picky::Record<#marker> { fn __target(&self) -> &impl #fields; }
                        impl<__T: __picky::Record<#marker, Target: #fields>> #reader for __T {
                #[inline]
                fn __target(&self) -> &impl #fields { __picky::Record::<#marker>::target(self) }
            }
            trait #fields: __picky::Record<#marker> { #(#signatures;)* }
            impl #fields for #rust { #(#[inline] #methods)* }
        }
    }

    fn field_name(&self, variant: usize, at: usize) -> TokenStream {
        let (field, owner) = (
            self.member(variant, at).to_string().replace("r#", ""),
            &self.datatype.variants[variant].name.text,
        );
        format_ident!("{}_{field}", Case::Camel.spell(owner).unwrap_or_default()).into_token_stream()
    }

    fn build(&self) -> TokenStream {
        let variants = (0..self.datatype.variants.len()).map(|variant| {
            let fields = self.fields.iter().filter(|field| field.0 == variant).map(|&(_, at, ref ty)| {
                let (member, shape) = (self.member(variant, at), self.speller.shape(ty));
                let Some(span) = self.field_span(variant, at) else { return quote!(#member: __heap.take_field::<#shape, _>(__value, #at)?) };
let (name, like) = (self.field_name(variant, at), self.speller.owned(ty));
let take = relocated(quote!(__picky::BuildField::<#name, #like, #shape>::take(__heap.field(__value, #at)?, __heap)), span);
let declaration = name_type(&name);
quote!(#member: { #declaration #take? })
});
let (tag, constructor) = (self.datatype.first_tag + variant as u32, self.constructor(variant));
            quote!(#tag => #constructor { #(#fields),* },)
        });
        let tags = self.datatype.variants.iter().zip(self.datatype.first_tag..).enumerate();
        let bare = tags.filter(|(_, (variant, _))| variant.fields.is_empty()).map(|(at, (_, tag))| {
            let constructor = self.constructor(at);
            quote!(#tag => ::core::option::Option::Some(#constructor {}),)
        });
        let (marker, rust) = (marker(self.number), &self.rust);
        quote! {
            impl __picky::Build<#marker> for #rust {
                #[inline]
                fn bare(__tag: u32) -> ::core::option::Option<Self> {
                    match __tag { #(#bare)* _ => ::core::option::Option::None }
                }
                #[inline]
                fn build(__value: __picky::Value, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<Self> {
                    ::core::result::Result::Ok(match __value.tag() { #(#variants)* _ => ::core::unreachable!() })
                }
            }
        }
    }
}
