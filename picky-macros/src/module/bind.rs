//! `#[bind]`: the user's own types for datatypes, and their functions for externs.

use std::collections::HashMap;

use picky_core::compiler::diagnostic::nearest;
use picky_core::compiler::interface::{Datatype, Interface};
use picky_core::runtime::error::{Code, Report};

use super::binding::Binding;
use super::members::Listed;
use crate::front::Front;
use crate::report::PlacedReport;
use crate::rust::bound::{Bound, Member};
use crate::rust::names::Case;

#[derive(Default)]
pub struct Bindings {
    /// By datatype.
    pub types: HashMap<usize, Bound>,
    /// By place among the externs.
    pub functions: HashMap<usize, Bound>,
    pub reports: Vec<PlacedReport>,
}

impl Bindings {
    pub fn resolve(written: &[Binding], front: &Front) -> Self {
        let mut bindings = Self::default();
        for binding in written {
            if let Some(report) = bindings.add(binding, &front.interface) {
                bindings.reports.push(PlacedReport::new(&report, binding.tokens));
            }
        }
        for (_, item) in
            front.interface.externs.iter().enumerate().filter(|(at, _)| !bindings.functions.contains_key(at))
        {
            let name = &item.name.text;
            let report = Report::new(Code::UnboundName, format!("the extern `{name}` has no Rust function"));
            let help = format!("put `#[bind({name} = path::to::function)]` on the module");
            bindings.reports.push(front.placed(report.at(item.name.span).help(help)));
        }
        let opaque = front.interface.datatypes.iter().enumerate().filter(|(_, datatype)| datatype.is_opaque);
        for (_, Datatype { name, .. }) in opaque.filter(|(data, _)| !bindings.types.contains_key(data)) {
            let report =
                Report::new(Code::UnknownType, format!("the opaque type `{}` has no Rust type", name.text));
            let help = format!("put `#[bind({} = path::to::Type)]` on the module", name.text);
            bindings.reports.push(front.placed(report.at(name.span).help(help)));
        }
        bindings
    }

    fn add(
        &mut self,
        Binding { name, bound, listed, .. }: &Binding,
        interface: &Interface,
    ) -> Option<Report> {
        let is_type = name.starts_with(char::is_uppercase);
        let (table, case, names): (_, _, Vec<&str>) = if is_type {
            (
                &mut self.types,
                Case::Camel,
                interface.datatypes.iter().map(|it| it.name.text.as_str()).collect(),
            )
        } else {
            (
                &mut self.functions,
                Case::Snake,
                interface.externs.iter().map(|it| it.name.text.as_str()).collect(),
            )
        };
        let is_meant = |at: &usize| names[*at] == name || case.spell(names[*at]).as_ref() == Some(name);
        let meant: Vec<usize> = (0..names.len()).filter(is_meant).collect();
        if meant.is_empty() {
            let (code, kind) =
                if is_type { (Code::UnknownType, "datatype") } else { (Code::UnboundName, "extern") };
            let help = nearest(name, names).map(|nearest| format!("did you mean `{nearest}`?"));
            return Some(
                Report::new(code, format!("this module has no {kind} named `{name}`")).maybe_help(help),
            );
        }
        if is_type && meant.iter().any(|&data| !interface.datatypes[data].parameters.is_empty()) {
            let report =
                Report::new(Code::TypeMismatch, format!("`{name}` is generic, so it cannot be bound"));
            return Some(report.help("leave it out, and use the Rust type that the module declares"));
        }
        if !is_type && !listed.is_empty() {
            return Some(
                Report::new(Code::Syntax, "only a type has braces").help("give a function its path alone"),
            );
        }
        for at in meant {
            let mut bound = bound.clone();
            for listed in listed {
                let added = add_member(&mut bound, listed, &interface.datatypes[at]);
                self.reports.extend(added.err().map(|report| PlacedReport::new(&report, listed.tokens)));
            }
            if table.insert(at, bound).is_some() {
                return Some(Report::new(Code::Duplicate, format!("`{name}` is bound twice")));
            }
        }
        None
    }
}

fn add_member(
    bound: &mut Bound,
    Listed { name, member, .. }: &Listed,
    datatype: &Datatype,
) -> Result<(), Box<Report>> {
    let (owner, is_variant) = (&datatype.name.text, name.starts_with(char::is_uppercase));
    let variants = datatype.variants.iter().filter(|_| !datatype.is_opaque);
    let (kind, code, case, declared): (_, _, _, Vec<&str>) = if is_variant {
        let names =
            variants.clone().filter(|_| !datatype.is_record).map(|variant| variant.name.text.as_str());
        ("variant", Code::UnboundName, Case::Camel, names.collect())
    } else {
        let fields = variants.clone().flat_map(|variant| &variant.fields);
        (
            "field",
            Code::UnknownField,
            Case::Snake,
            fields.filter_map(|it| Some(it.name.as_ref()?.text.as_str())).collect(),
        )
    };
    let Some(&meant) = declared.iter().find(|&it| it == name || case.spell(it).as_ref() == Some(name)) else {
        let help = nearest(name, declared).map(|nearest| format!("did you mean `{nearest}`?"));
        let report = Report::new(code, format!("`{owner}` declares no {kind} named `{name}`"));
        return Err(report
            .help(help.unwrap_or_else(|| "Picky's name goes before the `:`, and Rust's after it".to_owned()))
            .into());
    };
    let refuse =
        |headline: String, help: &str| Err(Report::new(Code::TypeMismatch, headline).help(help).into());
    match (member, is_variant) {
        (Member::Getter(_) | Member::Renamed(syn::Member::Unnamed(_)), true) => {
            return refuse(
                format!("`{name}` is a variant, which can only be renamed"),
                "write `Name: RustName` or `Name: _`",
            );
        }
        (Member::Rest, false) => {
            return refuse(
                format!("`{name}` is a field, and only a variant can be `_`"),
                "write `name: rust_field` or `name: |value| …`",
            );
        }
        (Member::Rest, true) if variants.clone().any(|it| it.name.text == meant && !it.fields.is_empty()) => {
            return refuse(
                format!("`{name}` takes every other variant, so it can have no fields"),
                &format!("declare it as `[{name}]`"),
            );
        }
        (Member::Rest, true) if bound.members.values().any(|other| matches!(other, Member::Rest)) => {
            return Err(Report::new(
                Code::Duplicate,
                format!("`{owner}` already has a variant that takes the others"),
            )
            .into());
        }
        _ => {}
    }
    let earlier = bound.members.insert(meant.to_owned(), member.clone());
    earlier.map_or(Ok(()), |_| Err(Report::new(Code::Duplicate, format!("`{name}` is listed twice")).into()))
}
