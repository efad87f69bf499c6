//! `#[native]`: the lowered program as typed Rust.
//!
//! The lowered program has no types, so they are inferred again as its Rust is written. That gives a generic function
//! a copy for each call, and a Rust type to each set of variants or closures that can meet in one variable. The bodies
//! name only methods of those types, whose declarations are written last.
//!
//! The code returns `None` wherever it cannot go on, and the evaluator then makes the call. See `runtime::native`.

mod constant;
mod externs;
mod function;
mod layout;
mod operation;
mod program;
mod statement;
mod sum;
mod types;

use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Module;
use proc_macro2::TokenStream;
use quote::quote;

use crate::rust::externs::Extern;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;
use layout::Layout;
use program::Program;

pub struct Native {
    pub items: TokenStream,
    /// For each `pub` function that has native code, an `Option` of its result, where `__run` is in scope.
    pub entries: Vec<Option<TokenStream>>,
}

/// Returns `None` if even the types that cross are too large.
pub fn compile(
    speller: &Speller<'_>,
    module: &Module,
    signatures: &[Signature<'_>],
    externs: &[Extern<'_>],
) -> Option<Native> {
    let solve = |is_wanted: &dyn Fn(usize) -> bool| {
        let mut program = Program::new(speller, module);
        let entries = signatures.iter().zip(&module.entries).enumerate().map(|(at, (signature, &id))| {
            (is_wanted(at) && !matches!(signature.result, Ty::Function(..)))
                .then(|| program.entry(signature, id))
        });
        let entries: Vec<Option<TokenStream>> = entries.collect();
        program.write_bodies()?;
        Layout::of(&program.types, &program.copies).map(|layout| (program, layout, entries))
    };
    // A local function that is used at two types, or a type that grows too large, spoils only the entries that reach it.
    let without_the_spoilt = || {
        let is_sound: Vec<bool> =
            (0..signatures.len()).map(|entry| solve(&|at| at == entry).is_some()).collect();
        solve(&|at| is_sound[at])
    };
    let (program, layout, entries) =
        solve(&|_| true).or_else(without_the_spoilt).or_else(|| solve(&|_| false))?;
    let items = [
        sum::declarations(&program, &layout),
        function::definitions(&program),
        program.constants.iter().map(|constant| constant.definition(&program.types)).collect(),
        externs.iter().enumerate().map(|(index, it)| externs::definition(index, it)).collect::<Vec<_>>(),
    ]
    .concat();
    Some(Native { items: quote!(#(#items)*), entries })
}
