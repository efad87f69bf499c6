//! The calls that are forms of their own: those that bind a variable, `has`, and functions with a dot in their names.

use super::syntax::{Binder, Call, Expr, Key, Kind, Macro, Name};
use crate::mistake::{Mistake, Refused, Unsupported};

const QUALIFIED: [&str; 5] =
    ["optional.of", "optional.ofNonZeroValue", "optional.none", "strings.quote", "ip.isCanonical"];

pub fn recognise(call: Call<'_>) -> Refused<Kind<'_>> {
    let Call { name, is_method, arguments } = call;
    if let ("has", false, [argument]) = (name.text, is_method, arguments) {
        return match *argument.kind {
            Kind::Access { of, key: Key::Field(field), is_optional: false } => Ok(Kind::Has(of, field)),
            _ => Err(Mistake::HasNoField.at(argument.span)),
        };
    }
    let (true, [receiver, rest @ ..]) = (is_method, arguments) else { return Ok(Kind::Call(call)) };
    let namespace = if let Kind::Variable(text) = *receiver.kind { text } else { "" };
    if let Some(text) = QUALIFIED.into_iter().find(|it| it.split_once('.') == Some((namespace, name.text))) {
        let name = Name { text, span: receiver.span.to(name.span) };
        return Ok(Kind::Call(Call { name, is_method: false, arguments: rest }));
    }
    let binder = match (name.text, rest) {
        ("bind", &[variable, subject, body]) if namespace == "cel" => {
            return binding(Binder::Bind, subject, variable, body);
        }
        ("all", [_, _]) => Binder::Quantifier { decisive: false },
        ("exists", [_, _]) => Binder::Quantifier { decisive: true },
        ("exists_one" | "existsOne", [_, _]) => Binder::ExistsOne,
        ("filter", [_, _]) => Binder::Filter,
        ("map", [_, _]) => Binder::Map { filter: None },
        ("map", &[_, filter, _]) => Binder::Map { filter: Some(filter) },
        ("optMap", [_, _]) => Binder::OptMap,
        ("optFlatMap", [_, _]) => Binder::OptFlatMap,
        ("all" | "exists" | "exists_one" | "existsOne", [_, _, _]) => {
            return Err(Mistake::Unsupported(Unsupported::TwoVariables).at(name.span));
        }
        _ => return Ok(Kind::Call(call)),
    };
    binding(binder, *receiver, rest[0], rest[rest.len() - 1])
}

fn binding<'a>(
    binder: Binder<'a>,
    subject: Expr<'a>,
    variable: Expr<'a>,
    body: Expr<'a>,
) -> Refused<Kind<'a>> {
    match *variable.kind {
        Kind::Variable(variable) => Ok(Kind::Macro(Macro { binder, subject, variable, body })),
        _ => Err(Mistake::Expected("a variable's name".to_owned()).at(variable.span)),
    }
}
