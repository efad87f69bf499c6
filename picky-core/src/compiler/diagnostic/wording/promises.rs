//! The words for a budget that is not met, and for a failure that cannot be ruled out.

use super::Headline;
use crate::compiler::diagnostic::{
    Ceiling, Ends, Hazard, KnownRange, MayFail, OverBudget, Resource, Setter, Unbounded,
};
use crate::runtime::error::{Fault, Report, describe_fault, shorten};

impl Unbounded {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Number => "it depends on a Number, and a Number is no size",
            Self::Size => "it depends on the size of a value that the proof has lost track of",
            Self::Growth => {
                "a value may be doubled or multiplied each time round, so its size is exponential"
            }
            Self::Recursion => "no size or bounded Number limits how many calls this recursion makes",
            Self::Exponential => {
                "each call makes several more, so the cost is exponential in the depth of this recursion"
            }
            Self::Refilled => {
                "some calls are limited only by a value that others make larger, as with a work list"
            }
            Self::Function => "it depends on a function or a stream that the proof cannot see",
            Self::Primitive => {
                "this function's cost depends on what its arguments say, and not on their sizes alone"
            }
            Self::Intricate => "its formula is too large to work out",
        }
    }

    fn repair(self) -> &'static str {
        match self {
            Self::Number => "bound the Number first, as with `{clamp 0 100 n}` or a test",
            Self::Size => "cut the value short where it is used, as with `{take 100 xs}`",
            Self::Growth => {
                "cut the value short each time round, as with `{take 100 xs}`; to follow links through a Map, use `reachable`"
            }
            Self::Recursion => {
                "recur once on each part of an argument, or count the calls down from a bounded Number; to follow links through a Map, use `reachable`"
            }
            Self::Exponential => {
                "to follow links through a Map, use `reachable`, which visits each key once; or recur once on each part of an argument"
            }
            Self::Refilled => {
                "to follow links through a Map, use `reachable`, which visits each key once; or count every call down"
            }
            Self::Function => "call a function that is defined in the program, by its name",
            Self::Primitive => "write the pattern or the zone as a literal",
            Self::Intricate => "split the function",
        }
    }
}

/// `picky cost` shows a longer one whole.
const LONGEST_FORMULA: usize = 240;

/// `1,234,567`
fn grouped(number: impl ToString) -> String {
    let text = number.to_string();
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{sign}{}", groups.join(","))
}

pub(super) fn over_budget(
    OverBudget { name, size, ceiling, found, loops }: OverBudget,
    headline: Headline<'_>,
) -> Report {
    let mut report = match found {
        Ok((formula, amount)) => {
            let formula = shorten(formula, LONGEST_FORMULA);
            excess(&name, ceiling, (&formula, &grouped(amount), &grouped(size)), headline)
        }
        Err(why) => {
            let what = match ceiling.resource {
                Resource::Steps | Resource::Degree => "steps",
                _ => "memory",
            };
            headline(format!("cannot bound the {what} that `{name}` takes"))
                .note(why.reason())
                .help(why.repair())
        }
    };
    for (span, steps) in loops {
        let label = steps.map(|(formula, steps)| match formula.parse::<f64>() {
            Ok(_) => format!("this takes up to {}", grouped(steps)),
            Err(_) if formula.chars().count() > LONGEST_FORMULA / 2 => {
                format!("this takes up to {}", grouped(steps))
            }
            Err(_) => format!("this takes up to {}: {formula}", grouped(steps)),
        });
        report = report.related(span, label.unwrap_or_else(|_| "this has no bound".to_owned()));
    }
    match (ceiling.setter, ceiling.resource) {
        (Setter::Budget, _) => report,
        (Setter::Infallible, _) => {
            let steps = grouped(ceiling.most).replace(',', "_");
            report.note(format!("`#[infallible]` implies `#[budget(steps = {steps}, size = {size})]`"))
        }
        (Setter::LoadOptions, _) => report
            .note("an infallible function runs with no limits, so it is held to those of `LoadOptions` now"),
        (_, Resource::Length) => {
            report.note("an infallible function could not report that one has reached 2³²")
        }
        (setter, resource) => {
            let key = if matches!(resource, Resource::Degree | Resource::DegreeOfBytes) {
                "degree"
            } else {
                "memory"
            };
            let rule = if setter == Setter::Original {
                "that is what the function that was compiled in takes"
            } else {
                "that is the default for a replacement"
            };
            report.note(format!("{rule}; `{key} = …` in the `#[budget]` that is compiled in sets another"))
        }
    }
}

/// A bound that is too high, given its formula, its value and the size.
fn excess(
    name: &str,
    ceiling: Ceiling,
    (formula, amount, size): (&str, &str, &str),
    headline: Headline<'_>,
) -> Report {
    const NESTING: &str =
        "nest fewer loops, or cut a value short, as with `{take 100 xs}`; a Set finds a key without a loop";
    const BUILDING: &str = "build less; `count`, `any?` and `sum` need no List of results, and a loop over a `range` builds none";
    let most = grouped(ceiling.most);
    let (claim, unit, help) = match ceiling.resource {
        Resource::Steps if ceiling.setter == Setter::LoadOptions => (
            format!("`{name}` may take {amount} steps, and its limit is {most}"),
            "steps",
            "do less in the part that takes most; for a search of a List, use a Set",
        ),
        Resource::Steps => (
            format!("`{name}` may take {amount} steps, and its budget is {most}"),
            "steps",
            "do less in the part that takes most (for a search of a List, use a Set); or have `steps` raised, or `size` lowered",
        ),
        Resource::Degree => {
            (format!("the steps of `{name}` have degree {amount}, and may have {most}"), "steps", NESTING)
        }
        Resource::DegreeOfBytes => {
            (format!("the memory of `{name}` has degree {amount}, and may have {most}"), "bytes", NESTING)
        }
        Resource::Memory => {
            (format!("`{name}` may take {amount} bytes of memory, and may have {most}"), "bytes", BUILDING)
        }
        Resource::Copied => (
            format!("`{name}` may copy {amount} bytes for Rust, and its limit is {most}"),
            "bytes",
            "return less, or hand less to an `extern`; a part that is shared is copied each time that it occurs",
        ),
        Resource::Length => (
            format!("`{name}` may build a List or a String of length {amount}, and its limit is {most}"),
            "elements",
            BUILDING,
        ),
    };
    headline(claim).note(format!("it takes at most {formula} {unit}, and each size may be {size}")).help(help)
}

/// A bound on a Float or a Decimal, to the few digits that a reader needs.
fn roughly(end: f64) -> String {
    let rounded: f64 = format!("{end:.9e}").parse().unwrap_or(end);
    match rounded.abs() {
        ..1e-26 => "0".to_owned(),
        1e-6..1e15 if rounded.fract() == 0.0 => grouped(rounded),
        1e-6..1e15 => rounded.to_string(),
        _ => format!("{end:.1e}"),
    }
}

fn described(ends: Ends) -> String {
    const YEAR: i64 = 31_556_952;
    match ends {
        Ends::Number(ends) => range(ends.map(|end| end.map(grouped)), "any Number"),
        Ends::Length([low, high]) => {
            range([low.or(high.and(Some(0))), high].map(|end| end.map(grouped)), "0")
        }
        Ends::Float { ends, may_be_nan } => {
            let nan = if may_be_nan { ", or `NaN`" } else { "" };
            range(ends.map(|end| end.map(roughly)), "any Float") + nan
        }
        Ends::Decimal(ends) => range(ends.map(|end| end.map(roughly)), "any Decimal"),
        Ends::Time(ends) => range(
            ends.map(|end| {
                end.map(|end| format!("about the year {}", 1970 + (end + YEAR / 2).div_euclid(YEAR)))
            }),
            "any Time",
        ),
        Ends::Duration(ends) => range(ends.map(|end| end.map(|end| grouped(end) + "s")), "any Duration"),
    }
}

fn range([low, high]: [Option<String>; 2], anything: &str) -> String {
    match (low, high) {
        (Some(low), Some(high)) if low == high => format!("is {low}"),
        (Some(low), Some(high)) => format!("is from {low} to {high}"),
        (Some(low), None) => format!("is {low} or more"),
        (None, Some(high)) => format!("is {high} or less"),
        (None, None) => format!("may be {anything}"),
    }
}

pub(super) fn may_fail(
    function: &str,
    MayFail { hazard, known, calls }: MayFail,
    headline: Headline<'_>,
) -> Report {
    let code = |fault| describe_fault(fault, None).code.name();
    let (what, repair) = match &hazard {
        Hazard::Fault(fault) | Hazard::Amount(fault) | Hazard::Untracked(fault) => {
            (format!("may fail with `{}`", code(*fault)), repair(*fault, &hazard, &known).to_owned())
        }
        Hazard::SmallDivisor => ("may fail with `overflow`, as the divisor may be tiny".to_owned(), KEEP_FROM_ZERO.to_owned()),
        Hazard::SumOverflows(Ends::Decimal(_)) => (
            "may fail with `overflow`".to_owned(),
            "a List may have 2³² elements, so keep each within 10¹⁹, as with `{map {fun {x} {clamp 0 1_000_000_000 x}} xs}`".to_owned(),
        ),
        Hazard::SumOverflows(_) => (
            "may fail with `overflow`".to_owned(),
            "a List may have 2³² elements, so keep each within 2³¹, as with `{map {fun {n} {clamp 0 1_000_000 n}} xs}`".to_owned(),
        ),
        Hazard::MissingField { variant, field } => (
            format!("may fail with `{}`", code(Fault::MissingField)),
            format!("`{variant}` has no field `{field}`; match with `cases`, or test `{{not {{{variant}? …}}}}` first"),
        ),
        Hazard::UnknownFunction => ("may fail in a function or a stream that the proof cannot see".to_owned(), Unbounded::Function.repair().to_owned()),
    };
    let mut report = headline(format!("`{function}` is infallible, but this {what}")).help(repair);
    if let Hazard::SumOverflows(ends) = hazard {
        report = report.note(format!("each element {}", described(ends)));
    }
    for KnownRange { span, ends } in known {
        let subject = if let Ends::Length(_) = ends { "the length of this" } else { "this" };
        report = report.related(span, format!("{subject} {}", described(ends)));
    }
    // The first is the infallible function itself.
    calls
        .iter()
        .skip(1)
        .rev()
        .take(6)
        .fold(report, |report, &span| report.related(span, "it is reached through this call"))
}

const KEEP_FROM_ZERO: &str =
    "keep the divisor away from zero, as with `{if {>= d 0.01} … …}` or `{max 0.01 d}`";

fn repair(fault: Fault, hazard: &Hazard, known: &[KnownRange]) -> &'static str {
    let has = |is_wanted: fn(Ends) -> bool| known.iter().any(|operand| is_wanted(operand.ends));
    match fault {
        Fault::Failure => "return an Option or a variant instead, or test so that this is never reached",
        _ if matches!(hazard, Hazard::Untracked(_)) => {
            "the proof cannot rule this out; do without it, or drop `#[infallible]`"
        }
        Fault::Overflow if has(|ends| matches!(ends, Ends::Time(_))) => {
            "bound each operand on both sides, as with `{clamp \"2000-01-01\" \"2200-01-01\" t}`; or compare with `time-since`, which cannot fail"
        }
        Fault::Overflow if has(|ends| matches!(ends, Ends::Duration(_))) => {
            "bound each operand on both sides, as with `{clamp \"0s\" \"8760h\" d}` or a test"
        }
        Fault::FloatOverflow => {
            "bound it on both sides, as with `{clamp 0.0 1e9 x}`, which also takes `NaN` to the upper end"
        }
        Fault::DivisionByZero if matches!(hazard, Hazard::Amount(_)) => KEEP_FROM_ZERO,

        Fault::DivisionByZero => "test the divisor first, as with `{if {> d 0} … …}`",
        Fault::EmptyList => "match with `cases`, or test with `empty?` first",
        Fault::EmptyStream => "test with `stream-empty?` first",
        Fault::NegativeShift => "keep the count from being negative, as with `{clamp 0 16 n}`",
        Fault::OutOfRange => "test that the operands are in range, or bring them there with `clamp`",
        _ => "bound each operand on both sides, as with `{clamp 0 1_000_000 n}` or a test",
    }
}
