//! Whether two versions read and write data alike. The proof cannot tell, as it starts from arguments that have been read.

use foldhash::HashSet;

use crate::compiler::claims::subject::Subject;
use crate::compiler::interface::{Datatype, Tagging, Ty};
use crate::runtime::code::GlobalId;
use crate::runtime::embed::BUILD_LIMITS;
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::Meter;

/// What each version says, where two types that are alike first differ as data.
pub fn difference(both: [(&Subject, &Ty); 2]) -> Option<[String; 2]> {
    let (mut pending, mut seen) = (vec![both.map(|(_, ty)| ty)], HashSet::default());
    while let Some([old, new]) = pending.pop() {
        pending.extend(old.parts().into_iter().zip(new.parts()).map(<[&Ty; 2]>::from));
        let (&Ty::Data(old, _), &Ty::Data(new, _)) = (old, new) else { continue };
        if !seen.insert([old, new]) {
            continue;
        }
        let sides = [(both[0].0, old), (both[1].0, new)];
        let sides = sides.map(|(subject, at)| (subject, &subject.interface.datatypes[at]));
        let [old, new] = sides.map(|(subject, datatype)| statements(subject, datatype));
        if let Some(pair) = old.into_iter().zip(new).find(|(old, new)| old != new) {
            return Some(pair.into());
        }
        let [old, new] = sides.map(|(_, it)| it.variants.iter().flat_map(|variant| &variant.fields));
        pending.extend(old.zip(new).map(|(old, new)| [&old.ty, &new.ty]));
    }
    None
}

/// All that decides how a datatype looks in data.
fn statements(subject: &Subject, datatype: &Datatype) -> Vec<String> {
    let (name, representation) = (&datatype.name.text, &datatype.representation);
    let marked = |name: &str, is_so, attribute| {
        format!("`{name}` is {}`#[{attribute}]`", if is_so { "" } else { "not " })
    };
    let mut all = vec![
        marked(name, representation.is_open, "open"),
        match &representation.tagging {
            Tagging::Internal(tag) => format!("`{name}` has the tag {tag:?}"),
            tagging => marked(name, *tagging == Tagging::Untagged, "untagged"),
        },
    ];
    for (at, variant) in datatype.variants.iter().enumerate() {
        let own = &variant.name.text;
        if !datatype.is_record {
            all.push(format!("`{own}` is {:?} in data", variant.name.in_data()));
            all.push(marked(own, representation.other == Some(at), "other"));
        }
        for (name, default) in variant.fields.iter().filter_map(|it| Some((it.name.as_ref()?, it.default))) {
            let field = format!("`{}` of `{own}`", name.text);
            all.push(format!("{field} is {:?} in data", name.in_data()));
            all.push(match default {
                Some(default) => format!("{field} has the default {}", printed(subject, default)),
                None => format!("{field} has no default"),
            });
        }
    }
    all
}

/// The value of a default, or its text if it cannot be computed here.
fn printed(subject: &Subject, default: GlobalId) -> String {
    let mut machine = Machine::new(&subject.executable.code, no_externs, Meter::new(BUILD_LIMITS));
    let value = machine.call_global(default).ok().and_then(|value| machine.heap.print(value).ok());
    let text = || subject.checked[default].body.term().map(|term| subject.texts.sources.text(term.span));
    value.or_else(|| text().map(str::to_owned)).unwrap_or_default()
}
