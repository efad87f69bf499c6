//! The tests that reach an `extern`, as Rust tests of the user's crate.

use std::collections::HashMap;

use picky_core::compiler::program::HostTest;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::front::Front;

/// A module of tests that are named after their lines, where `__PROGRAM` is in scope.
pub fn host_tests(front: &Front, tests: &[HostTest]) -> Option<TokenStream> {
    let mut on_line = HashMap::new();
    let functions = tests.iter().map(|test| {
        let place = front.place(test.span);
        let name = match *on_line.entry(place.line).and_modify(|count| *count += 1).or_insert(1_usize) {
            1 => format_ident!("line_{}", place.line),
            count => format_ident!("line_{}_{count}", place.line),
        };
        let title = format!("`{}` at {place}", front.sources.quote(test.span));
        let (number, sides) = (test.number, test.sides.iter().map(|side| side.0));
        let (instance, sides) = (
            quote!(super::__picky::Instance::new(&super::__PROGRAM)),
            quote!([#(super::__picky::FunctionId(#sides)),*]),
        );
        let mut body = quote!(#instance.assert_test(#sides, #title););
        if cfg!(feature = "why") {
            let explained = quote!(super::__EXPLAINED.assert_test(&#instance, #number, #sides, #title););
            body = quote!(super::__picky::if_why! {{ #explained } else { #body }});
        }
        quote!(#[::core::prelude::v1::test] fn #name() { #body })
    });
    (!tests.is_empty()).then(|| quote!(#[cfg(test)] mod picky_tests { #(#functions)* }))
}
