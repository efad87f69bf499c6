//! The Rust function around each body, once the types are solved.

use picky_core::compiler::graph::components;
use picky_core::compiler::lower::ir::Var;
use proc_macro2::TokenStream;
use quote::quote;

use super::program::{Program, Target, function_name};
use super::statement::{gatherers, variable, weight};
use super::types::{Node, Variant};

/// The weight up to which a function joins its callers, where the types of the host's lists and maps are known.
const INLINED: usize = 250;

/// The weight past which an unoptimised frame could take much of a thread's stack.
const UNOPTIMISED: usize = 3_000;

pub fn definitions(program: &Program<'_>) -> Vec<TokenStream> {
    let callees: Vec<Vec<usize>> = (0..program.copies.len()).map(|copy| callees(program, copy)).collect();
    // The weight of each function that is inlined, with those inside it. One that only Rust calls joins its method.
    let mut inlined: Vec<Option<usize>> = vec![None; callees.len()];
    let mut is_called = vec![false; callees.len()];
    callees.iter().flatten().for_each(|&callee| is_called[callee] = true);
    for component in components(&callees) {
        if let [copy] = component[..]
            && !callees[copy].contains(&copy)
        {
            let own = weight(&program.function(program.copies[copy].id).body);
            let whole = own + callees[copy].iter().filter_map(|&callee| inlined[callee]).sum::<usize>();
            inlined[copy] = (whole <= INLINED || !is_called[copy]).then_some(whole);
        }
    }
    inlined.iter().enumerate().map(|(copy, weight)| definition(program, copy, weight.is_some())).collect()
}

fn callees(program: &Program<'_>, copy: usize) -> Vec<usize> {
    let copies = |target: &Target| match *target {
        Target::Copy(copy) => vec![copy],
        Target::Closure(ty) => {
            let Node::Sum(sum) = program.types.resolve(ty).1 else { return Vec::new() };
            let copy = |it: &Variant| if let Variant::Closure(copy) = *it { Some(copy) } else { None };
            sum.variants.iter().filter_map(copy).collect()
        }
    };
    program.copies[copy].callees.iter().flat_map(copies).collect()
}

fn definition(program: &Program<'_>, number: usize, is_inlined: bool) -> TokenStream {
    let (copy, types) = (&program.copies[number], &program.types);
    let function = program.function(copy.id);
    let gatherers = gatherers(&function.body);
    let mut variables = copy.variables.iter().enumerate().map(|(var, &ty)| {
        let ty = match types.resolve(ty).1 {
            Node::Apply(_, element) if gatherers.contains(&Var(var)) => {
                let element = types.spell(element[0]);
                quote!(__picky::Gathering<'h, #element>)
            }
            _ => types.spell(ty),
        };
        let name = variable(Var(var));
        quote!(mut #name: #ty)
    });
    let mut parameters: Vec<TokenStream> =
        variables.by_ref().take(function.arity + usize::from(function.takes_closure)).collect();
    let captures = types.spell_tuple(&copy.captures);
    parameters.extend(function.takes_closure.then(|| quote!(__captures: #captures)));
    let (name, result, body) = (function_name(number), types.spell(copy.result), &copy.body);
    let header =
        quote!(fn #name<'h>(__run: &mut __picky::Run<'h>, #(#parameters),*) -> __picky::Option<#result>);
    if body.is_empty() {
        return quote!(#header { __picky::None });
    }
    let nests = if is_inlined { quote!(::core::cfg!(debug_assertions)) } else { quote!(true) };
    let whole = quote! {
        #[allow(unreachable_code)]
        #header { const NESTS: bool = #nests; #(let #variables;)* #body __picky::None }
    };
    let inline = if is_inlined {
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    };
    if weight(&function.body) > UNOPTIMISED {
        return quote!(#[cfg(not(debug_assertions))] #inline #whole #[cfg(debug_assertions)] #header { __picky::None });
    }
    quote!(#inline #whole)
}
