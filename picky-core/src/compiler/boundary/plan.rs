//! Which Rust items a module will have, and why any cannot be made.

use super::names::Namespace;
use super::{Case, Crossing, Direction};
use crate::compiler::interface::{Datatype, Item, Ty};
use crate::compiler::order::Arrange;
use crate::runtime::error::{Code, Report};
use crate::runtime::values::Value;

/// What `Module` has besides the `pub` functions.
const METHODS: [&str; 7] =
    ["default", "clone", "load", "load_with", "load_path", "load_path_with", "with_limits"];

pub struct Plan<'f> {
    pub exports: Vec<Export<'f>>,
    /// The rule types, each with its place among them and whether its type has a spelling in Rust.
    pub rules: Vec<(usize, bool)>,
    /// The datatypes to declare.
    pub datatypes: Vec<usize>,
    pub reports: Vec<Report>,
}

pub struct Export<'f> {
    pub item: &'f Item,
    pub case: Case,
    /// Whether its type has a spelling in Rust.
    pub can_cross: bool,
}

impl<'f> Plan<'f> {
    /// After an error, any datatype may be one that a lost function mentions.
    pub fn of(crossing: &mut Crossing<'f>, has_errors: bool) -> Self {
        let interface = crossing.interface;
        let mut plan =
            Self { exports: Vec::new(), rules: Vec::new(), datatypes: Vec::new(), reports: Vec::new() };
        let mut names = Namespace::reserving(&METHODS);
        for item in &interface.exports {
            plan.export(item, crossing, &mut names);
        }
        for item in &interface.externs {
            let mistake = crossing.admit_function(&item.ty, Direction::Out).err();
            plan.reports.extend(mistake.map(|it| it.report(&format!("`{}`", item.name.text), item)));
        }
        let mut names = Namespace::reserving(&["Module"]);
        let crossed: Vec<_> =
            interface.rules.iter().map(|item| crossing.admit_function(&item.ty, Direction::In)).collect();
        let declared = (0..interface.datatypes.len())
            .filter(|&data| interface.datatypes[data].first_tag > Value::PAIR_TAG);
        let wanted = if has_errors { declared.collect() } else { crossing.datatypes() };
        for data in wanted.into_iter().filter(|data| !crossing.bound.contains_key(data)) {
            plan.datatype(data, &interface.datatypes[data], &mut names);
        }
        for (number, (item, crossed)) in interface.rules.iter().zip(crossed).enumerate() {
            match names.claim(&item.name, Case::Camel) {
                None => plan.rules.push((number, crossed.is_ok())),
                Some(report) => plan.reports.push(report),
            }
            plan.reports.extend(crossed.err().map(|it| it.report(&format!("`{}`", item.name.text), item)));
        }
        plan.reports.extend(interface.captures.iter().map(|capture| {
            let report =
                Report::new(Code::Syntax, "a module cannot capture a Rust value").at(capture.name.span);
            report.help("pass it as a parameter, or declare an `extern`")
        }));
        plan.reports.extend(interface.result.iter().map(|result| {
            let report = Report::new(Code::Syntax, "a module has only definitions, and no result")
                .at(result.name.span);
            report.help("give it a name: `pub {define name …}`")
        }));
        plan.reports.arrange_by_key(|report| report.span);
        plan
    }

    fn export(&mut self, item: &'f Item, crossing: &mut Crossing<'f>, names: &mut Namespace<'f>) {
        let crossed = match item.ty {
            Ty::Function(..) => crossing.admit_function(&item.ty, Direction::In),
            _ => crossing.admit(&item.ty, Direction::Literal),
        };
        let can_cross = crossed.is_ok();
        self.reports.extend(crossed.err().map(|it| it.report(&format!("`{}`", item.name.text), item)));
        let is_constant = is_constant(&item.ty) || item.ty == Ty::Invalid && item.parameters.is_empty();
        let case = if is_constant { Case::Screaming } else { Case::Snake };
        match names.claim(&item.name, case) {
            None => self.exports.push(Export { item, case, can_cross }),
            Some(report) => self.reports.push(report),
        }
    }

    fn datatype(&mut self, data: usize, datatype: &'f Datatype, names: &mut Namespace<'f>) {
        if let Some(report) = names.claim(&datatype.name, Case::Camel) {
            return self.reports.push(report);
        }
        let (mut variants, known) = (Namespace::default(), self.reports.len());
        for variant in &datatype.variants {
            let mut fields = Namespace::default();
            self.reports.extend(variants.claim(&variant.name, Case::Camel));
            self.reports.extend(
                variant.fields.iter().filter_map(|field| fields.claim(field.name.as_ref()?, Case::Snake)),
            );
        }
        self.datatypes.extend((self.reports.len() == known).then_some(data));
    }
}

/// Whether a `pub` value of this type is a `const`, and so is named in capitals.
pub fn is_constant(ty: &Ty) -> bool {
    let is_plain = |ty: &Ty| matches!(ty, Ty::Number | Ty::Float | Ty::Boolean | Ty::String);
    is_plain(ty) || matches!(ty, Ty::List(element) if is_plain(element))
}
