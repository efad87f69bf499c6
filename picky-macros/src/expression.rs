//! `picky! { … }` as an expression.

use picky_core::compiler::boundary::{CrossingMistake, Direction};
use picky_core::compiler::interface::{Item, Ty};
use picky_core::compiler::program::{Analysis, Program};
use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Delimiter, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::front::Front;
use crate::report::PlacedReport;
use crate::rust::extension;
use crate::rust::spelling::{Speller, type_parameter};
use crate::tokens::is_mark;

pub fn expand(prelude: &TokenStream, tokens: Vec<TokenTree>) -> TokenStream {
    let anchor = Span::call_site();
    let (front, program) = Front::of_tokens(tokens, anchor, Analysis::program);
    let mut speller = Speller::new(&front);
    speller.inferred = inferred(&front.interface.captures);
    let reports: Vec<PlacedReport> = match &program {
        Ok(_) => misuses(&speller).into_iter().map(|report| front.placed(report)).collect(),
        Err(error) => {
            error.reports().iter().map(|report| front.placed(with_capture_hint(report, &front))).collect()
        }
    };
    // Definitions alone may stand where an item should, and a block cannot.
    if front.interface.result.is_none()
        && !front.transcript.is_guessed
        && let [only] = &reports[..]
    {
        return only.to_error();
    }
    let body = match (&program, &front.interface.result, &reports[..]) {
        (Ok(program), Some(result), []) => run(&speller, program, result),
        _ => stub(&front, &reports),
    };
    let dependencies = front.dependencies();
    quote!({ #prelude #dependencies #body })
}

fn with_capture_hint(report: &Report, front: &Front) -> Report {
    let Some(span) = report.span.filter(|&span| report.helps.is_empty() && front.tokens(span).is_some())
    else {
        return report.clone();
    };
    let (before, name) = (&front.transcript.text[..span.start as usize], front.sources.text(span));
    let receiver = before.rsplit([' ', '{', '(', '[']).next().and_then(|word| word.strip_prefix('@'));
    let is_rust_variable =
        name.chars().all(|letter| letter.is_lowercase() || letter.is_ascii_digit() || letter == '_');
    report.clone().maybe_help(match (report.code, receiver) {
        (Code::UnboundName, _) if is_rust_variable => {
            Some(format!("if it is a Rust variable, write `@{name}`"))
        }
        (Code::UnknownField, Some(receiver)) => {
            Some(format!("for a field of a Rust value, write `@{{{receiver}{name}}}`"))
        }
        _ => None,
    })
}

/// The open types in the captures, which their Rust types decide.
fn inferred(captures: &[Item]) -> Vec<usize> {
    let parts = captures.iter().flat_map(|capture| capture.ty.all_parts());
    let mut ids: Vec<usize> =
        parts.filter_map(|ty| if let Ty::Open { id, .. } = ty { Some(*id) } else { None }).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

fn misuses(speller: &Speller<'_>) -> Vec<Report> {
    let interface = &speller.front.interface;
    let externs = interface.externs.iter().map(|item| {
        Report::new(Code::UnboundName, format!("the extern `{}` has no Rust function", item.name.text))
            .at(item.name.span)
            .help("only a module can supply one: `picky! { #[bind(name = path)] mod rules { … } }`")
    });
    let captures = interface.captures.iter().filter_map(|item| {
        // Rust could choose a type that no key may have.
        let is_loose_key = |ty: &Ty| matches!(ty, Ty::Open { is_key: true, .. });
        let mistake = crossing_mistake(&item.ty, Direction::In, &is_loose_key)?;
        Some(mistake.report(&format!("`{}`", item.name.text), item))
    });
    let result = match &interface.result {
        Some(item) => {
            result_mistake(&item.ty, speller, true).map(|mistake| mistake.report("the result", item))
        }
        None => Some(
            Report::new(Code::Syntax, "this program has no result")
                .help("end it with an expression, or make it a module: `picky! { mod name { … } }`"),
        ),
    };
    externs.chain(captures).chain(result).collect()
}

fn crossing_mistake(
    ty: &Ty,
    direction: Direction,
    is_too_open: &dyn Fn(&Ty) -> bool,
) -> Option<CrossingMistake> {
    ty.all_parts().into_iter().find_map(|part| match part {
        Ty::Function(..) if direction == Direction::In => Some(CrossingMistake::FunctionFromRust),
        Ty::Function(..) => Some(CrossingMistake::Function),
        Ty::Stream(_) => Some(CrossingMistake::Stream),
        Ty::Data(..) => Some(CrossingMistake::NeedsModule),
        Ty::Open { .. } if is_too_open(part) => Some(CrossingMistake::Open),
        _ => None,
    })
}

/// A type that is open in the result alone has no values, so Rust may choose it.
fn result_mistake(ty: &Ty, speller: &Speller<'_>, is_outermost: bool) -> Option<CrossingMistake> {
    let Ty::Function(parameters, result) = ty else {
        let is_allowed =
            |open: &Ty| speller.is_inferred(open) == (is_outermost && follows_captures(ty, speller));
        return crossing_mistake(ty, Direction::Out, &|open| !is_allowed(open));
    };
    parameters
        .iter()
        .find_map(|it| crossing_mistake(it, Direction::In, &|_| true))
        .or_else(|| result_mistake(result, speller, false))
}

/// Whether the Rust types of the captures decide part of this type, as in `{reverse @names}`.
fn follows_captures(ty: &Ty, speller: &Speller<'_>) -> bool {
    ty.all_parts().into_iter().any(|part| speller.is_inferred(part))
}

/// A reference to a capture, at its own span.
fn reference(front: &Front, capture: &Item) -> Option<TokenStream> {
    let mut expression = front.transcript.capture(capture.name.span.start as usize)?.clone();
    // A block would move what it names.
    if let TokenTree::Group(group) = &expression
        && !group.stream().into_iter().any(|token| is_mark(&token, ';'))
    {
        let span = group.span();
        expression = proc_macro2::Group::new(Delimiter::Parenthesis, group.stream()).into();
        expression.set_span(Span::call_site().located_at(span));
    }
    Some(quote_spanned!(Span::call_site().located_at(expression.span())=> &#expression))
}

fn run(speller: &Speller<'_>, program: &Program, result: &Item) -> TokenStream {
    let front = speller.front;
    let code = Literal::byte_string(&program.executable.bake(|span| front.place(span)));
    let references: Vec<_> =
        front.interface.captures.iter().filter_map(|capture| reference(front, capture)).collect();
    let name = |(at, reference): (usize, &TokenStream)| {
        let span = reference.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
        format_ident!("__capture{at}", span = span)
    };
    let names: Vec<_> = references.iter().enumerate().map(name).collect();
    let (shape, take) = if follows_captures(&result.ty, speller) {
        (
            speller.shape(&result.ty),
            quote!(::core::result::Result::Ok(__picky::Usual::take_as(
                __shape,
                __value,
                &mut __machine.heap
            )?)),
        )
    } else {
        (quote!(()), speller.take(&result.ty))
    };
    let (lender, demands) = (lender(speller, &shape), extension::demands(&speller.front.interface));
    // Every capture is evaluated before any becomes a `&dyn`, which could not be held across an `.await` and sent.
    quote! {
        static __PROGRAM: __picky::Baked = __picky::Baked::new(#code, __picky::no_externs)#demands;
        static __INSTANCE: __picky::Instance = __picky::Instance::new(&__PROGRAM);
        #lender
        match (#(#references,)*) {
            (#(#names,)*) => __INSTANCE.evaluate(__lender(#(#names),*), |__instance, __machine, __value, __shape| #take),
        }
    }
}

/// A function whose parameters let rustc check the captures. It pairs each with its global, and returns a witness of
/// the shape `result`.
fn lender(speller: &Speller<'_>, result: &TokenStream) -> TokenStream {
    let (mut parameters, mut pairs, mut places) = (Vec::new(), Vec::new(), Vec::new());
    for (at, capture) in speller.front.interface.captures.iter().enumerate() {
        let is_open = !inferred(std::slice::from_ref(capture)).is_empty();
        let subject = format!("the capture `{}`", capture.name.text);
        // The shape that a Rust type decides names no place.
        let (place, declaration) =
            extension::named_place(&capture.ty, at, &subject).filter(|_| !is_open).unzip();
        places.extend(declaration);
        let (name, shape) = (format_ident!("__capture{at}"), speller.shape_at(&capture.ty, place.as_ref()));
        let like = speller.owned(&capture.ty);
        let input = if is_open { quote!(OpenCapture<#shape>) } else { quote!(Capture<#like, #shape>) };
        parameters.push(quote!(#name: &'h dyn __picky::#input));
        let global = capture.global.map(|global| global.0);
        pairs.push(quote!((__picky::GlobalId(#global), #name.argument())));
    }
    let (generics, count) = (speller.inferred.iter().map(|&id| type_parameter(id)), pairs.len());
    quote! {
        #(#places)*
        fn __lender<'h, #(#generics: 'static),*>(
            #(#parameters),*
        ) -> ([(__picky::GlobalId, &'h dyn __picky::Argument); #count], ::core::marker::PhantomData<#result>) {
            ([#(#pairs),*], ::core::marker::PhantomData)
        }
    }
}

/// The captures are still used, so that rustc calls none of them unused.
fn stub(front: &Front, reports: &[PlacedReport]) -> TokenStream {
    let references = front.interface.captures.iter().filter_map(|capture| reference(front, capture));
    let outcome: TokenStream = if front.transcript.is_guessed {
        let refusal = reports.iter().take(1).map(PlacedReport::to_refusal);
        reports.iter().map(PlacedReport::to_barrier).chain(refusal).collect()
    } else {
        reports.iter().map(PlacedReport::to_error).collect()
    };
    quote!(#(let _ = #references;)* #outcome)
}
