//! An expression as a whole program, which has a copy of each helper that it needs.

use std::path::PathBuf;
use std::sync::Arc;

use picky_core::compiler::interface::{Item, Ty};
use picky_core::compiler::program::{Analysis, Source};
use picky_core::compiler::rule::{Reach, Surroundings, is_built_in};
use picky_core::compiler::source::{Disk, Sources};
use picky_core::runtime::error::{Error, Report};
use picky_core::tools::format;

use crate::helpers::{PREFIX, names_in, used_by};
use crate::host::Host;
use crate::mistake::{Mistake, Unsupported};
use crate::translate::{Signature, translate};

/// What `picky cel` is asked to translate.
pub struct Request<'r> {
    /// What errors call the expression.
    pub name: &'r str,
    /// Its text.
    pub expression: &'r str,
    /// Each is `NAME : TYPE`, in Picky.
    pub parameters: &'r [String],
    /// Files whose types and `pub` definitions it may use.
    pub imports: &'r [PathBuf],
}

/// The translation as a formatted program. Its result is the expression or, with parameters, a function of them.
///
/// This needs a deep stack.
///
/// # Errors
/// A mistake in the expression, in a parameter or in an import.
pub fn program(request: &Request<'_>) -> Result<String, Error> {
    let imports: String =
        request.imports.iter().map(|path| format!("{{import {:?}}}\n", path.to_string_lossy())).collect();
    let (surroundings, rule) = surroundings(&imports, request.parameters)?;
    let mut sources = Sources::default();
    sources.add(request.name.to_owned(), None, request.expression);
    let (sources, Ty::Function(types, _)) = (Arc::new(sources), &rule.ty) else {
        unreachable!("a rule is a function")
    };
    let refuse = |report: Box<Report>| Error::in_sources(vec![*report], sources.clone());
    let translated = |surroundings| {
        let signature = Signature { names: &rule.parameters, types, result: None };
        translate(
            &sources.files()[0].text,
            &Host::new(surroundings),
            signature,
            Reach::Full,
            |translation, _| translation,
        )
        .map_err(refuse)
    };

    // A program has no second name for an import's definition, so what that hides must not be needed.
    let mut apart = surroundings.clone();
    let hiding = apart
        .definitions
        .iter_mut()
        .filter(|it| is_built_in(&it.spelling) || it.spelling.starts_with(PREFIX));
    let hidden: Vec<String> =
        hiding.map(|it| std::mem::replace(&mut it.spelling, format!("{}*", it.item.name.text))).collect();
    let trial = translated(apart)?.text;
    let helpers = used_by(&trial);
    let mut needed = helpers.iter().chain([&trial]).flat_map(|text| text.lines()).flat_map(names_in);
    if let Some(name) = needed.find(|name| hidden.iter().any(|hidden| hidden == name)) {
        return Err(refuse(Mistake::Unsupported(Unsupported::Hidden(name.to_owned())).describe("").into()));
    }

    let translation = translated(surroundings)?;
    let types =
        request.parameters.iter().map(|parameter| parameter.split_once(':').map_or("", |(_, ty)| ty.trim()));
    let header: Vec<String> =
        translation.parameters.iter().zip(types).map(|(name, ty)| format!("{name} : {ty}")).collect();
    let result = if header.is_empty() {
        translation.text
    } else {
        format!("{{fun {{{}}} {}}}", header.join(" "), translation.text)
    };
    let text = format(
        "<translation>",
        [imports, helpers.join("\n\n"), result].join("\n\n").trim_start().as_bytes(),
    )?;
    let source = Source { loader: &Disk, ..Source::text("<translation>", text.as_bytes()) };
    Analysis::of(&source, |mut analysis| analysis.take_errors()).map(|()| text)
}

/// Asks the checker what the imports define, and what the types of the parameters are.
fn surroundings(imports: &str, parameters: &[String]) -> Result<(Surroundings, Item), Error> {
    let parameters: String = parameters.iter().map(|parameter| format!("\n  [{parameter}]")).collect();
    let text = format!("{imports}pub {{define-rule {{Expression{parameters}\n}} : Boolean}}");
    let source = Source { loader: &Disk, is_traced: true, ..Source::text("<parameters>", text.as_bytes()) };
    Analysis::of(&source, |mut analysis| {
        analysis.take_errors().map(|()| (analysis.surroundings(), analysis.interface.rules[0].clone()))
    })
}
