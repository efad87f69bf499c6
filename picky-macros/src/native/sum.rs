//! The Rust enum for each datatype and function type.

use picky_core::compiler::boundary::Direction;
use picky_core::compiler::interface::Datatype;
use picky_core::runtime::values::{Tag, Wrapping};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::layout::Layout;
use super::program::{Program, function_name};
use super::types::{Node, Part, Sum, Type, Variant};
use crate::rust::record::{Record, native_type, reader};
use crate::rust::spelling::marker;
use crate::rust::writing::variant;

pub fn declarations(program: &Program<'_>, layout: &Layout) -> Vec<TokenStream> {
    let alias = |name: Ident, ty: Type| {
        let ty = program.types.spell(ty);
        quote!(type #name<'h> = #ty;)
    };
    let instances = program.instances.iter().enumerate().map(|(number, &ty)| alias(native_type(number), ty));
    let types = program.types.all().filter_map(|ty| match program.types.resolve(ty) {
        (root, Node::Sum(sum)) if root == ty => {
            let host = sum.instance.map(|number| Record::new(program.speller, number));
            let host = host.filter(|record| record.goes(Direction::In));
            Some(
                Enum { program, sum, name: ty.name(), is_boxed: layout.boxed.contains(&ty), host }
                    .declaration(),
            )
        }
        _ => program.types.named.contains(&ty).then(|| alias(ty.name(), ty)),
    });
    instances.chain(types).collect()
}

struct Enum<'e, 'p> {
    program: &'e Program<'p>,
    sum: &'e Sum,
    name: Ident,
    is_boxed: bool,
    /// The Rust type that it may read in place.
    host: Option<Record<'p>>,
}

impl Enum<'_, '_> {
    fn declaration(&self) -> TokenStream {
        let name = &self.name;
        let variants = self.sum.variants.iter().map(|&variant| {
            let (name, tuple) = (variant.name("V"), self.tuple(variant));
            if self.is_behind_pointer(variant) { quote!(#name(&'h #tuple)) } else { quote!(#name(#tuple)) }
        });
        let constructors = self.sum.variants.iter().map(|&variant| self.constructors(variant));
        let (host, reading) = self.host.as_ref().map(|record| self.host_variant(record)).unzip();
        let (methods, plain) = match self.sum.arity {
            Some(arity) => (self.call(arity), TokenStream::new()),
            None => (self.readers(), [self.plain(), self.json_conversion()].into_iter().collect()),
        };
        // The last variant takes no room. It uses the lifetime, and lets every `match` end in `_`.
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            enum #name<'h> { #(#variants,)* #host Never(::core::convert::Infallible, ::core::marker::PhantomData<&'h ()>) }
            impl<'h> #name<'h> { #(#constructors)* #methods }
            impl<'h> __picky::Plain<'h> for #name<'h> { #plain }
            #reading
        }
    }

    fn parts(&self, variant: Variant) -> Vec<Type> {
        match variant {
            Variant::Closure(copy) => self.program.copies[copy].captures.clone(),
            Variant::Data(tag) => {
                let (datatype, index) = self.program.datatype(tag);
                let fields = 0..datatype.variants[index].fields.len();
                fields.map(|at| self.sum.parts[&self.program.field_part(tag, at)]).collect()
            }
        }
    }

    fn tuple(&self, variant: Variant) -> TokenStream {
        self.program.types.spell_tuple(&self.parts(variant))
    }

    fn is_behind_pointer(&self, variant: Variant) -> bool {
        self.is_boxed && !self.parts(variant).is_empty()
    }

    fn constructors(&self, variant: Variant) -> TokenStream {
        let (name, constant, build) = (variant.name("V"), variant.name("constant"), variant.name("build"));
        let (lasting, fresh) = match self.is_behind_pointer(variant) {
            true => (quote!(__parts), quote!(__run.hold(__parts)?)),
            false => (quote!(*__parts), quote!(__parts)),
        };
        let tuple = self.tuple(variant);
        quote! {
            const fn #constant(__parts: &'h #tuple) -> Self { Self::#name(#lasting) }
            #[inline(always)]
            fn #build(__parts: #tuple, __run: &mut __picky::Run<'h>) -> __picky::Option<Self> { __picky::Some(Self::#name(#fresh)) }
        }
    }

    fn call(&self, arity: usize) -> TokenStream {
        let spell = |part| self.sum.parts.get(&part).map_or(quote!(()), |&ty| self.program.types.spell(ty));
        let names: Vec<Ident> = (0..arity).map(|at| format_ident!("__argument{at}")).collect();
        let (types, result) = ((0..arity).map(|at| spell(Part::Parameter(at))), spell(Part::Result));
        let arms = self.sum.variants.iter().filter_map(|&variant| {
            let Variant::Closure(copy) = variant else { return None };
            let pointer = self.is_behind_pointer(variant).then(|| quote!(*));
            let closure = self.program.function(self.program.copies[copy].id).takes_closure;
            let (name, function) = (variant.name("V"), function_name(copy));
            let closure = closure.then(|| quote!(self, #pointer __captures));
            Some(quote!(Self::#name(__captures) => #function(__run, #(#names,)* #closure),))
        });
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn call(self, __run: &mut __picky::Run<'h>, #(#names: #types),*) -> __picky::Option<#result> {
                match self { #(#arms)* _ => __picky::None }
            }
        }
    }

    /// The tags that its values may have.
    fn tags(&self) -> Vec<Tag> {
        let built = self
            .sum
            .variants
            .iter()
            .filter_map(|it| if let Variant::Data(tag) = *it { Some(tag) } else { None });
        let all = |datatype: &Datatype| (datatype.first_tag..).take(datatype.variants.len()).collect();
        self.host.as_ref().map_or_else(|| built.collect(), |record| all(record.datatype))
    }

    /// Each field: its reader, its type, its position, and the variants that have it.
    fn fields(&self) -> impl Iterator<Item = (Ident, TokenStream, usize, Vec<Tag>)> {
        let tags = self.tags();
        self.sum.parts.iter().filter_map(move |(&part, &ty)| {
            let Part::Field(first, at) = part else { return None };
            let has_it = |&tag: &Tag| {
                let (datatype, variant) = self.program.datatype(tag);
                at < datatype.variants[variant].fields.len() && self.program.field_part(tag, at) == part
            };
            let (datatype, variant) = self.program.datatype(first);
            let owners = tags.iter().copied().filter(has_it).collect();
            Some((reader(datatype, variant, at), self.program.types.spell(ty), at, owners))
        })
    }

    fn host_trait(&self) -> Ident {
        format_ident!("{}Host", self.name)
    }

    /// The variant for the host's values, and the trait by which they are read.
    fn host_variant(&self, record: &Record<'_>) -> (TokenStream, TokenStream) {
        let (host, rust, marker) = (self.host_trait(), &record.rust, self.sum.instance.map(marker));
        let (signatures, bodies): (Vec<_>, Vec<_>) = self
            .fields()
            .map(|(reader, ty, at, tags)| {
                let tag = |variant: usize| record.datatype.first_tag + variant as Tag;
                let slots =
                    record.fields.iter().filter(|slot| slot.at == at && tags.contains(&tag(slot.variant)));
                let arms = slots.map(|slot| {
                    let (tag, shape, field) = (tag(slot.variant), record.shape(slot), record.field(slot));
                    quote!(#tag => __picky::Field::<#shape>::read(#field, __run),)
                });
                let signature =
                    quote!(fn #reader<'h>(&'h self, __run: &mut __picky::Run<'h>) -> __picky::Option<#ty>);
                (signature, quote!(match #host::__tag(self) { #(#arms)* _ => __picky::None }))
            })
            .unzip();
        let reading = quote! {
            trait #host { fn __tag(&self) -> u32; #(#signatures;)* }
            impl #host for #rust {
                #[inline(always)]
                fn __tag(&self) -> u32 { __picky::Record::<#marker>::variant(self).0 }
                #(#[inline(always)] #signatures { #bodies })*
            }
        };
        // A type that borrows may not let its lifetimes be shortened to the run's.
        let borrows = rust.to_string().contains(['\'', '&']);
        (if borrows { quote!(Host(&'h dyn #host),) } else { quote!(Host(&'h #rust),) }, reading)
    }

    fn readers(&self) -> TokenStream {
        let host = self.host.as_ref().map(|_| self.host_trait());
        let built =
            |tags: Vec<Tag>| tags.into_iter().filter(|&tag| self.sum.variants.contains(&Variant::Data(tag)));
        let readers = self.fields().map(|(reader, ty, at, tags)| {
            let (variants, host) = (built(tags).map(|tag| Variant::Data(tag).name("V")), host.iter());
            let at = Literal::usize_unsuffixed(at);
            quote! {
                #[inline(always)]
                fn #reader(self, __run: &mut __picky::Run<'h>) -> __picky::Option<#ty> {
                    match self {
                        #(Self::#variants(__parts) => __picky::Some(__parts.#at),)*
                        #(Self::Host(__host) => #host::#reader(__host, __run),)*
                        _ => __picky::None,
                    }
                }
            }
        });
        let tags: Vec<Tag> = built(self.tags()).collect();
        let (variants, host) = (tags.iter().map(|&tag| Variant::Data(tag).name("V")), host.iter());
        quote! {
            #[inline(always)]
            fn tag(self) -> u32 {
                match self { #(Self::#variants(_) => #tags,)* #(Self::Host(__host) => #host::__tag(__host),)* _ => 0 }
            }
            #(#readers)*
        }
    }

    /// Only a program that has a Json needs it.
    fn json_conversion(&self) -> TokenStream {
        if !self.program.types.has_json {
            return TokenStream::new();
        }
        let arms = self.tags().into_iter().map(|tag| {
            let (datatype, index) = self.program.datatype(tag);
            let fields = &datatype.variants[index].fields;
            let wrapping = spell_wrapping(&datatype.wrapping(&datatype.variants[index]));
            let keys = fields.iter().filter_map(|field| Some(field.name.as_ref()?.in_data()));
            let readers = (0..fields.len()).map(|at| reader(datatype, index, at));
            quote!(#tag => {
                let __fields = [#(__picky::Json::field(self.#readers(__run)?, __run)?),*];
                __picky::Json::variant(&__picky::Wrapping::#wrapping, &[#(#keys),*], &__fields, __run)
            })
        });
        quote! {
            fn to_json(self, __run: &mut __picky::Run<'h>) -> __picky::Option<__picky::Json<'h>> {
                __run.descend(true)?;
                match self.tag() { #(#arms)* _ => __picky::None }
            }
        }
    }

    /// Like the evaluator, `equal` reads every field of a variant before it looks into any.
    fn plain(&self) -> TokenStream {
        let (mut equal, mut walk) = (Vec::new(), Vec::new());
        for tag in self.tags() {
            let (datatype, index) = self.program.datatype(tag);
            let (variant, places) = (&datatype.variants[index], 0..datatype.variants[index].fields.len());
            let readers: Vec<Ident> = places.map(|at| reader(datatype, index, at)).collect();
            let descent = (!readers.is_empty()).then(|| quote!(__run.descend(true)?;));
            equal.extend(descent.as_ref().map(|descent| quote!(#tag => {
                #descent #(let #readers = (self.#readers(__run)?, __other.#readers(__run)?);)*
                #(if !__picky::Plain::equal(#readers.0, #readers.1, __run)? { return __picky::Some(false); })*
            })));
            let labels = variant.fields.iter().map(|field| {
                let label = field.name.iter().map(|name| &name.text);
                quote!(#(__visit(__picky::Piece::Label(#label), __run)?;)*)
            });
            let name = &variant.name.text;
            walk.push(quote!(#tag => {
                #descent __visit(__picky::Piece::Open(#name), __run)?;
                #(#labels __picky::Plain::walk(self.#readers(__run)?, __run, __visit)?;)*
            }));
        }
        quote! {
            #[inline]
            fn equal(self, __other: Self, __run: &mut __picky::Run<'h>) -> __picky::Option<bool> {
                if self.tag() != __other.tag() { return __picky::Some(false); }
                match self.tag() { #(#equal)* _ => {} }
                __picky::Some(true)
            }
            fn walk(self, __run: &mut __picky::Run<'h>, __visit: &mut impl __picky::Visit<'h>) -> __picky::Option<()> {
                match self.tag() { #(#walk)* _ => {} }
                __visit(__picky::Piece::Close, __run)
            }
        }
    }
}

fn spell_wrapping(wrapping: &Wrapping<&str>) -> TokenStream {
    let (constructor, names, payload): (_, &[&str], _) = match *wrapping {
        Wrapping::Null => return quote!(Null),
        Wrapping::Name(name) => return quote!(Name(#name)),
        Wrapping::Bare(payload) => (quote!(Bare), &[], payload),
        Wrapping::Under(name, payload) => (quote!(Under), &[name], payload),
        Wrapping::Beside(key, name, payload) => (quote!(Beside), &[key, name], payload),
    };
    let payload = variant(payload);
    quote!(#constructor(#(#names,)* __picky::Payload::#payload))
}
