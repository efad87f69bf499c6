//! The conversions of a datatype, whether its Rust type is generated or the user's own.

use picky_core::compiler::boundary::{Direction, Instance};
use picky_core::compiler::interface::{Datatype, Field, Ty};
use picky_core::runtime::values::{Batch, Tag};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::bound::{Bound, Member};
use super::fit::{Place, Source};
use super::rule::{checked, under_rule};
use super::spelling::{Speller, marker};

pub struct Record<'s> {
    speller: &'s Speller<'s>,
    number: usize,
    instance: &'s Instance,
    pub datatype: &'s Datatype,
    pub rust: TokenStream,
    pub fields: Vec<Slot<'s>>,
    pub bound: Option<&'s Bound>,
}

/// A field of one variant.
pub struct Slot<'s> {
    pub variant: usize,
    pub at: usize,
    declared: &'s Field,
    pub place: Place<'s>,
}

impl Slot<'_> {
    /// What `bind` says of it.
    fn member<'b>(&self, bound: &'b Bound) -> Option<&'b Member> {
        bound.members.get(&self.declared.name.as_ref()?.text)
    }

    /// The trait whose method gives the field of a bound type.
    fn accessor(&self) -> Ident {
        format_ident!("__Field{}", self.place.id)
    }
}

/// The tag of the first variant that has the same field at the same position. Those variants share its type.
pub fn owner(datatype: &Datatype, variant: usize, at: usize) -> Tag {
    let name = |variant: usize| Some(&datatype.variants[variant].fields.get(at)?.name.as_ref()?.text);
    let first = name(variant).and_then(|own| (0..variant).find(|&other| name(other) == Some(own)));
    datatype.first_tag + first.unwrap_or(variant) as Tag
}

/// The method by which native code reads a field.
pub fn reader(datatype: &Datatype, variant: usize, at: usize) -> Ident {
    format_ident!("__field{}x{at}", owner(datatype, variant, at))
}

/// The name of a crossing instance's type in native code.
pub fn native_type(number: usize) -> Ident {
    format_ident!("__Native{number}")
}

/// The conversions of every datatype that crosses, and a constant that says whether reading a field may fail.
pub fn conversions(speller: &Speller<'_>, has_native: bool) -> TokenStream {
    let records: Vec<Record<'_>> =
        (0..speller.crossing.instances.len()).map(|at| Record::new(speller, at)).collect();
    let (conversions, tests) = (
        records.iter().map(|record| record.conversions(has_native)),
        records.iter().flat_map(Record::width_tests),
    );
    quote!(#(#conversions)* const __HAS_WIDE_INTEGERS: bool = false #(|| #tests)*;)
}

impl<'s> Record<'s> {
    pub fn new(speller: &'s Speller<'s>, number: usize) -> Self {
        let instance = &speller.crossing.instances[number];
        let datatype = &speller.front.interface.datatypes[instance.data];
        let mut fields = Vec::new();
        for (variant, (declaration, types)) in datatype.variants.iter().zip(&instance.fields).enumerate() {
            for (at, (declared, ty)) in declaration.fields.iter().zip(types).enumerate() {
                let name = declared.name.as_ref().map_or(at.to_string(), |name| name.text.clone());
                let (subject, id) = (
                    format!("the field `{}.{name}`", declaration.name.text),
                    format!("{number}x{variant}x{at}"),
                );
                let span = speller.field_span(instance.data, declared).unwrap_or_else(Span::call_site);
                fields.push(Slot { variant, at, declared, place: Place { speller, subject, ty, id, span } });
            }
        }
        let rust = speller.owned(&Ty::Data(instance.data, instance.arguments.clone()));
        Self { speller, number, instance, datatype, rust, fields, bound: speller.bound.get(&instance.data) }
    }

    pub fn goes(&self, direction: Direction) -> bool {
        self.instance.directions.contains(&direction)
    }

    fn conversions(&self, has_native: bool) -> TokenStream {
        let marker = marker(self.number);
        if let (true, Some(bound)) = (self.datatype.is_opaque, self.bound) {
            let (rust, tag) = (bound.for_the_run(), self.datatype.first_tag);
            let this = checked(&quote!(self));
            let item = quote!(impl __picky::AsOpaque<#marker> for #bound { #[inline(always)] fn handle<'h>(&'h self) -> &'h #rust { #this } });
            let item = self.under_rule("an_opaque_type_must_be_covariant_in_its_lifetimes", item, bound.span);
            return quote! {
                enum #marker {}
                impl __picky::Opaque for #marker { type Rust<'h> = #rust; const TAG: u32 = #tag; }
                #item
            };
        }
        let places = self.fields.iter().filter(|_| self.bound.is_some()).map(|slot| slot.place.declaration());
        let (reading, building) = (
            self.goes(Direction::In).then(|| self.reading(has_native)),
            self.goes(Direction::Out).then(|| self.building(has_native)),
        );
        let name = native_type(self.number);
        let native = if has_native { quote!(#name<'h>) } else { quote!(()) };
        quote!(enum #marker {} impl __picky::Marker for #marker { type Native<'h> = #native; } #(#places)* #reading #building)
    }

    fn width_tests(&self) -> impl Iterator<Item = TokenStream> {
        let is_read = self.bound.is_some() && self.goes(Direction::In);
        self.fields
            .iter()
            .filter(move |slot| is_read && slot.place.may_misfit())
            .map(|slot| self.is_wide(slot))
    }

    /// A constant that says whether a field of a bound type that is read may not fit its Picky type.
    pub fn is_wide(&self, slot: &Slot<'_>) -> TokenStream {
        let (shape, rust, accessor) = (slot.place.shape(), &self.rust, slot.accessor());
        quote!(__picky::is_wide::<#shape, #rust, _>(&#accessor::__read))
    }

    /// One that says whether reading it makes a copy.
    pub fn is_copied(&self, slot: &Slot<'_>) -> TokenStream {
        let (shape, rust, accessor) = (slot.place.shape(), &self.rust, slot.accessor());
        quote!(__picky::is_copied::<#shape, #rust, _>(&#accessor::__read))
    }

    /// One that says whether a value may not fit in a field of a bound type that is built.
    pub fn is_narrow(&self, slot: &Slot<'_>) -> TokenStream {
        let (data, rust, shape, member) =
            (self.instance.data, &self.rust, slot.place.shape(), self.member(slot));
        let constructor = self.speller.constructor(data, slot.variant, &self.speller.type_path(data));
        let field = if self.speller.is_struct(data) {
            quote!(&__whole.#member)
        } else {
            quote!(match __whole { #constructor { #member: __field, .. } => __field, _ => __picky::unreached() })
        };
        quote!(__picky::is_real(&|| {
            let __whole: &#rust = __picky::unreached();
            __picky::Narrow::<#shape, _>::of(#field)
        }))
    }

    /// Marks an expression that rustc may refuse, if the type is the user's.
    fn checked(&self, expression: TokenStream) -> TokenStream {
        if self.bound.is_some() { checked(&expression) } else { expression }
    }

    /// An `impl` with such expressions.
    fn under_rule(&self, rule: &str, item: TokenStream, span: Span) -> TokenStream {
        if self.bound.is_none() {
            return item;
        }
        let item = under_rule(rule, &item, span);
        quote!(const _: () = { #item };)
    }

    fn span(&self) -> Span {
        self.bound.map_or_else(Span::call_site, |bound| bound.span)
    }

    pub fn shape(&self, slot: &Slot<'_>) -> TokenStream {
        if self.bound.is_some() { slot.place.shape() } else { self.speller.shape(slot.place.ty) }
    }

    fn constructor(&self, variant: usize) -> TokenStream {
        self.speller.constructor(self.instance.data, variant, &quote_spanned!(self.span()=> Self))
    }

    fn member(&self, slot: &Slot<'_>) -> TokenStream {
        self.speller.member(self.instance.data, slot.declared, slot.at)
    }

    /// A reference to a field of `self`, which is known to be of its variant.
    fn stored(&self, slot: &Slot<'_>) -> TokenStream {
        let (constructor, member) = (self.constructor(slot.variant), self.member(slot));
        if self.speller.is_struct(self.instance.data) {
            return quote!(&self.#member);
        }
        quote!(match self { #constructor { #member: __field, .. } => __field, _ => ::core::unreachable!() })
    }

    /// A `Field` of `self`.
    pub fn field(&self, slot: &Slot<'_>) -> TokenStream {
        let accessor = slot.accessor();
        if self.bound.is_some() { quote!(#accessor::__read(self)) } else { self.stored(slot) }
    }

    /// The evaluator's value for a field, which reads it in place.
    fn lent(&self, slot: &Slot<'_>) -> TokenStream {
        let (shape, field, accessor) = (self.shape(slot), self.field(slot), slot.accessor());
        let Some(bound) = self.bound else { return quote!(__picky::Field::<#shape>::lend(#field, __heap)) };
        let (tag, at) = (self.datatype.first_tag + slot.variant as Tag, slot.at);
        let has_getter = matches!(slot.member(bound), Some(Member::Getter(_)));
        quote!(__picky::lend_bound::<#shape, _, _>(self, (#tag, #at, #has_getter), #accessor::__read, __heap))
    }

    /// The method that reads several fields of a record at once.
    fn offering(&self) -> Option<TokenStream> {
        let offer = |slot: &Slot<'_>| {
            let (at, shape, field) = (slot.at, self.shape(slot), self.field(slot));
            match self.bound.and_then(|bound| slot.member(bound)) {
                Some(Member::Getter(_)) => quote!(__batch.withhold(#at);),
                _ => quote!(__picky::offer::<#shape, _>(__batch, #at, move || #field, __heap);),
            }
        };
        let offers = self.fields.iter().take(Batch::MOST_FIELDS).map(offer);
        (self.datatype.variants.len() == 1).then(|| quote! {
                #[inline(always)]
                fn offer_fields<'h>(&'h self, __batch: &mut __picky::Batch<'_>, __heap: &mut __picky::Heap<'h>) { #(#offers)* }
            })
    }

    /// The evaluator's copy of a field.
    fn given(&self, slot: &Slot<'_>) -> TokenStream {
        let (shape, field) = (self.shape(slot), self.field(slot));
        quote!(__picky::Field::<#shape>::give(#field, __heap))
    }

    /// Nothing else touches the fields of a bound type, so one that does not fit is one error.
    fn accessor(&self, slot: &Slot<'_>, bound: &Bound) -> TokenStream {
        let (accessor, shape) = (slot.accessor(), slot.place.shape());
        let result = slot.place.here(quote!(impl __picky::Field<'h, #shape>));
        let signature = quote!(fn __read<'h>(&'h self) -> #result);
        let member = slot.member(bound);
        let body = match member {
            // The names around the module come before its own.
            Some(Member::Getter(getter)) => {
                slot.place.computed(&quote!({ use super::*; __picky::compute(self, #getter) }))
            }
            _ => {
                let (owner, path) = (&self.datatype.name.text, bound.written());
                let advice = slot.declared.name.as_ref().map(|name| {
                    format!(
                        "a getter in `bind` can convert it: `{owner} = {path} {{ {}: |value| … }}`",
                        name.text
                    )
                });
                slot.place.read(&checked(&self.stored(slot)), advice.as_deref())
            }
        };
        let span = match member {
            Some(Member::Renamed(syn::Member::Named(name))) => name.span(),
            _ => slot.place.span,
        };
        let item = quote!(impl #accessor for #bound { #[inline(always)] #signature #body });
        let item = self.under_rule("bind_needs_a_visible_field_or_a_getter", item, span);
        quote!(trait #accessor { #signature; } #item)
    }

    fn variant(&self) -> TokenStream {
        let mut arms: Vec<(bool, TokenStream)> = Vec::new();
        for (at, (variant, tag)) in self.datatype.variants.iter().zip(self.datatype.first_tag..).enumerate() {
            let member = self.bound.and_then(|bound| bound.members.get(&variant.name.text));
            let takes_all =
                self.speller.is_struct(self.instance.data) || matches!(member, Some(Member::Rest));
            let (constructor, count) = (self.constructor(at), variant.fields.len());
            let pattern = if takes_all { quote!(_) } else { quote!(#constructor { .. }) };
            arms.push((takes_all, quote!(#pattern => (#tag, #count))));
        }
        arms.sort_by_key(|&(takes_all, _)| takes_all);
        let arms = arms.into_iter().map(|(_, arm)| arm);
        self.checked(quote!(match self { #(#arms),* }))
    }

    fn reading(&self, has_native: bool) -> TokenStream {
        let name = native_type(self.number);
        let native = has_native.then(|| {
            quote! {
                #[inline(always)]
                fn native<'h>(&'h self) -> __picky::Option<#name<'h>> { __picky::Some(#name::Host(self)) }
            }
        });
        let (marker, rust, variant) = (marker(self.number), &self.rust, self.variant());
        let [lend, give] = [Self::lent, Self::given].map(|read| {
            let arms = self.fields.iter().map(|slot| {
                let (tag, at) = (self.datatype.first_tag + slot.variant as u32, slot.at);
                let value = read(self, slot);
                quote!((#tag, #at) => #value,)
            });
            quote!(match (__picky::Record::<#marker>::variant(self).0, __index) { #(#arms)* _ => ::core::unreachable!() })
        });
        let offering = self.offering();
        let accessors = self.fields.iter().filter_map(|slot| Some(self.accessor(slot, self.bound?)));
        let item = quote! {
            impl __picky::Record<#marker> for #rust {
                #[inline(always)]
                fn variant(&self) -> (u32, usize) { #variant }
                #[inline(always)]
                fn lend_field<'h>(&'h self, __index: usize, __heap: &mut __picky::Heap<'h>) -> __picky::Outcome<__picky::Value> { #lend }
                #[inline]
                fn give_field(&self, __index: usize, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<__picky::Value> { #give }
                #offering #native
            }
        };
        let item =
            self.under_rule("bind_needs_the_same_variants_or_one_that_takes_the_rest", item, self.span());
        quote!(#item #(#accessors)*)
    }

    /// One variant, made of the fields of `__value`.
    fn built(&self, variant: usize, source: Source) -> TokenStream {
        let (mut conversions, mut fields) = (Vec::new(), Vec::new());
        for slot in self.fields.iter().filter(|slot| slot.variant == variant) {
            let (member, shape, at) = (self.member(slot), self.shape(slot), slot.at);
            let name = format_ident!("__field{at}");
            let reader = reader(self.datatype, variant, at);
            let value = match (self.bound, source) {
                (Some(_), Source::Heap) => slot.place.built(&quote!(__heap.field(__value, #at)?), source),
                (Some(_), Source::Native) => slot.place.built(&quote!(__value.#reader(__run)?), source),
                (None, Source::Heap) => quote!(__heap.take_field::<#shape, _>(__value, #at)),
                (None, Source::Native) => {
                    quote!(__picky::Output::<#shape>::make(__value.#reader(__run)?, __run))
                }
            };
            conversions.push(quote!(let #name = #value?;));
            fields.push(quote!(#member: #name));
        }
        let constructor = self.constructor(variant);
        let whole = self.checked(quote!(#constructor { #(#fields),* }));
        quote!({ #(#conversions)* #whole })
    }

    fn building(&self, has_native: bool) -> TokenStream {
        let variants = |source| {
            (0..self.datatype.variants.len()).zip(self.datatype.first_tag..).map(move |(variant, tag)| {
                let built = self.built(variant, source);
                quote!(#tag => #built,)
            })
        };
        let native = has_native.then(|| {
            let (name, variants) = (native_type(self.number), variants(Source::Native));
            let descent = (!self.fields.is_empty()).then(|| quote!(__run.descend(true)?;));
            quote! {
                #[inline]
                fn assemble<'h>(__value: #name<'h>, __run: &mut __picky::Run<'h>) -> __picky::Option<Self> {
                    #descent
                    __picky::Some(match __value.tag() { #(#variants)* _ => return __picky::None })
                }
            }
        });
        let (marker, rust, variants) = (marker(self.number), &self.rust, variants(Source::Heap));
        let item = quote! {
            impl __picky::Build<#marker> for #rust {
                #[inline]
                fn build(__value: __picky::Value, __heap: &mut __picky::Heap<'_>) -> __picky::Outcome<Self> {
                    ::core::result::Result::Ok(match __value.tag() { #(#variants)* _ => ::core::unreachable!() })
                }
                #native
            }
        };
        self.under_rule("picky_builds_what_goes_to_rust_so_declare_all_its_fields", item, self.span())
    }
}
