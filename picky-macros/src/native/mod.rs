//! `#[native]`: the lowered program as Rust.
//!
//! Each function is written once for each way in which it is called, so that the host's strings, slices and
//! structs reach it as plain references. One that never needs the heap takes only a meter, and is what a Rust
//! programmer would have written. The evaluator's code is still there, and takes over any call that would go too
//! deep for the thread's stack.

mod control;
mod entry;
mod kinds;
mod liveness;
mod operation;
mod writer;

use std::collections::{BTreeSet, HashMap};

use picky_core::compiler::interface::Ty;
use picky_core::compiler::lower::ir::{Function, Statement};
use picky_core::compiler::program::Module;
use picky_core::runtime::code::FunctionId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;
use kinds::Kind;
use writer::Writer;

pub struct Native {
    pub functions: TokenStream,
    /// The body of each `pub` function. One that returns a closure has none, as that runs on the evaluator.
    pub entries: Vec<Option<TokenStream>>,
}

pub fn compile(speller: &Speller<'_>, module: &Module, signatures: &[Signature<'_>]) -> Native {
    let (numbers, counts, closure_arities) = Default::default();
    let mut program = Program { speller, module, versions: Vec::new(), numbers, counts, closure_arities };
    // Writing the code finds the versions, and what each needs. Once that has spread to callers, it is written again.
    program.write(signatures);
    program.spread_needs();
    program.write(signatures)
}

struct Program<'p> {
    speller: &'p Speller<'p>,
    module: &'p Module,
    versions: Vec<Version>,
    numbers: HashMap<(FunctionId, Vec<Kind>), usize>,
    counts: HashMap<FunctionId, usize>,
    /// How many arguments the calls of closures have.
    closure_arities: BTreeSet<usize>,
}

/// A function, for one choice of how its parameters are held.
struct Version {
    id: FunctionId,
    parameters: Vec<Kind>,
    /// Whether it takes the whole machine, and so may collect garbage.
    needs_heap: bool,
    callers: BTreeSet<usize>,
}

impl<'p> Program<'p> {
    /// The most versions of one function that borrow from the host.
    const MOST_VERSIONS: usize = 4;

    fn function(&self, id: FunctionId) -> &'p Function {
        &self.module.functions[id.0 as usize]
    }

    /// The version of a function for arguments of these kinds.
    fn version(&mut self, id: FunctionId, offered: &[Kind]) -> usize {
        let function = self.function(id);
        let mut key = (id, kinds::parameters(function, if is_too_large(function) { &[] } else { offered }));
        if !self.numbers.contains_key(&key) && self.counts.get(&id) >= Some(&Self::MOST_VERSIONS) {
            key.1 = kinds::parameters(function, &[]);
        }
        *self.numbers.entry(key).or_insert_with_key(|(_, parameters)| {
            *self.counts.entry(id).or_default() += 1;
            self.versions.push(Version {
                id,
                parameters: parameters.clone(),
                needs_heap: false,
                callers: BTreeSet::new(),
            });
            self.versions.len() - 1
        })
    }

    fn write(&mut self, signatures: &[Signature<'_>]) -> Native {
        let entries = signatures.iter().zip(&self.module.entries).map(|(signature, &id)| {
            (!matches!(signature.result, Ty::Function(..))).then(|| self.entry(signature, id))
        });
        let entries = entries.collect();
        let (mut functions, mut written, mut dispatched) = (Vec::new(), 0, BTreeSet::new());
        loop {
            if written < self.versions.len() {
                functions.push(Writer::write(self, written));
                written += 1;
            } else if let Some(arity) = self.closure_arities.difference(&dispatched).next().copied() {
                functions.push(self.dispatcher(arity));
                dispatched.insert(arity);
            } else {
                let lints = quote!(#[allow(unreachable_code, clippy::all, clippy::pedantic)]);
                return Native { functions: quote!(#(#lints #functions)*), entries };
            }
        }
    }

    fn spread_needs(&mut self) {
        let mut pending: Vec<usize> =
            (0..self.versions.len()).filter(|&at| self.versions[at].needs_heap).collect();
        while let Some(callee) = pending.pop() {
            for caller in std::mem::take(&mut self.versions[callee].callers) {
                if !std::mem::replace(&mut self.versions[caller].needs_heap, true) {
                    pending.push(caller);
                }
            }
        }
    }
}

/// rustc's time grows faster than a function's size, and its stack with the nesting, so the evaluator keeps these.
fn is_too_large(function: &Function) -> bool {
    fn weight(body: &[Statement], depth: usize, loops: u32) -> usize {
        let own = |statement: &Statement| match statement {
            _ if depth > 100 || loops > 8 => usize::from(u16::MAX),
            Statement::Loop(_, body, _) => 1 + weight(body, depth + 1, loops + 1),
            other => 1 + weight(other.inner(), depth + 1, loops),
        };
        body.iter().map(own).sum()
    }
    function.arity + weight(&function.body, 0, 0) > 3_000
}
