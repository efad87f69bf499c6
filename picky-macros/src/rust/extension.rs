//! How generated code names the extension types.

use picky_core::compiler::interface::{Interface, Ty};
use picky_core::runtime::extension::{Extension, Feature, Packed};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::writing::variant;

/// Its usual Rust type.
pub fn rust(extension: Extension) -> TokenStream {
    let name = variant(extension);
    quote!(__picky::extension::rust::#name)
}

/// Its type in picky-core, borrowing for `lifetime`.
pub fn held(extension: Extension, lifetime: &TokenStream) -> TokenStream {
    let name = variant(extension);
    quote!(__picky::extension::types::#name<#lifetime>)
}

pub fn shape(extension: Extension, place: Option<&Ident>) -> TokenStream {
    let (rust, held, place) = (rust(extension), held(extension, &quote!('static)), place.into_iter());
    if extension.is_compiled() {
        quote!(__picky::CompiledOf<#rust>)
    } else {
        quote!(__picky::Of<#held #(, #place)*>)
    }
}

/// For an argument or a capture that may not fit: a marker that names it, and the marker's declaration.
pub fn named_place(ty: &Ty, at: usize, subject: &str) -> Option<(Ident, TokenStream)> {
    let can_misfit = ty.all_parts().iter().any(|part| matches!(part, Ty::Extension(it) if it.can_misfit()));
    let marker = can_misfit.then(|| format_ident!("__Given{at}"))?;
    let declaration = declare_place(&marker, subject);
    Some((marker, declaration))
}

/// Whether its Rust types are `Copy`, and so are passed as they are.
pub fn is_copy(extension: Extension) -> bool {
    !extension.is_compiled() && extension != Extension::Version
}

/// The Rust types that fit it, for an error.
pub fn fitting(extension: Extension) -> &'static str {
    match extension {
        Extension::Decimal => "a `Decimal` is `rust_decimal::Decimal`",
        Extension::Regex => "a `Regex` is `regex::Regex`",
        Extension::Time => "a `Time` is `jiff::Timestamp` or `SystemTime`",
        Extension::Duration => "a `Duration` is `jiff::SignedDuration` or `std::time::Duration`",
        Extension::Zone => "a `Zone` is `jiff::tz::TimeZone`",
        Extension::Ip => "an `Ip` is `IpAddr`, `Ipv4Addr` or `Ipv6Addr`",
        Extension::Cidr => "a `Cidr` is `ipnet::IpNet`, `Ipv4Net` or `Ipv6Net`",
        Extension::Version => "a `Version` is `semver::Version`",
    }
}

/// A constant of native code.
pub fn constant(extension: Extension, Packed { words, texts }: Packed<'_>) -> TokenStream {
    let packed = quote!(__picky::Packed { words: [#(#words),*], texts: [#(#texts),*] });
    let (rust, form) = (rust(extension), format_ident!("{}", extension.form()));
    if !extension.is_compiled() {
        return quote!(const { __picky::extension::constants::#form(#packed) });
    }
    quote!(const {
        __picky::extension::Source::constant(#packed, || {
            static COMPILED: __picky::extension::Once<#rust> = __picky::extension::Once::new();
            COMPILED.get(#packed)
        })
    })
}

/// The calls on `Baked` that demand the features that a program uses.
pub fn demands(interface: &Interface) -> TokenStream {
    let demand = |&(feature, user): &(Feature, &str)| {
        let (name, feature) = (feature.name(), variant(feature));
        let message = format!(
            "[feature] `{user}` needs the feature `{name}` of picky-lang, under `[dependencies]` too"
        );
        quote!(.needing(__picky::Feature::#feature, #message))
    };
    interface.gated.iter().map(demand).collect()
}

/// Declares the marker by which a run's error names `subject`.
pub fn declare_place(marker: &Ident, subject: &str) -> TokenStream {
    quote!(enum #marker {} impl __picky::Crossing for #marker { const PLACE: &'static str = #subject; })
}
