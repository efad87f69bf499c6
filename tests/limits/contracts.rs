//! Each primitive keeps its contract, which the proofs trust.

use crate::measuring::Call;
use crate::workloads::{LINEAR, QUICK, data, definitions};

const SIZE: usize = 320;

/// The type of some data, and its size.
fn described(name: &str) -> (&'static str, usize) {
    match name {
        "numbers" => ("(List Number)", SIZE),
        "pairs" => ("(List (Pair Number Number))", SIZE),
        "words" => ("(List String)", SIZE),
        "table" => ("(Map Number Number)", SIZE),
        "members" => ("(Set Number)", SIZE),
        "ascii" | "greek" => ("String", 32 * SIZE),
        "escapes" => ("String", 16 * SIZE),
        "object" => ("Json", SIZE + 1),
        "release" => ("Version", 32 * SIZE + 6),
        "flow" => ("(Stream Number)", SIZE),
        "chain" => ("Chain", SIZE + 1),
        _ => unreachable!("{name}"),
    }
}

fn call<'c>(definitions: &'c str, body: &'c str) -> Call<'c> {
    let parameters = data(body).map(|(name, value)| (name, described(name).0, value.to_owned())).collect();
    Call { definitions, parameters, body }
}

#[test]
fn no_workload_takes_more_steps_than_its_bound() {
    let (definitions, mut faults) = (definitions(SIZE), Vec::<&&str>::new());
    for workload in LINEAR.iter().chain(QUICK) {
        let body = format!("{{with {{_ {workload}}} 0}}");
        let call = call(&definitions, &body);
        let size = data(workload).map(|(name, _)| described(name).1).max().unwrap_or(0);
        let is_kept = call.bound(size).is_some_and(|bound| call.is_within(bound as u64));
        faults.extend((!is_kept).then_some(workload));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The size of a value of this type, if it has one.
fn size_of(value: &str, ty: &str) -> Option<String> {
    if let Some(inner) = ty.strip_prefix("(Option ") {
        return Some(format!("{{cases {value} [{{Some it}} {}] [None -1]}}", size_of("it", inner)?));
    }
    let measures = [
        ("Number", "+ 0"),
        ("String", "string-length"),
        ("(List", "length"),
        ("(Map", "dict-size"),
        ("(Set", "set-size"),
    ];
    measures
        .iter()
        .find(|(start, _)| ty.starts_with(start))
        .map(|(_, measure)| format!("{{{measure} {value}}}"))
}

#[test]
fn the_size_of_a_workloads_result_is_never_ruled_out() {
    let (definitions, mut faults, mut tried) = (definitions(SIZE), Vec::<&&str>::new(), 0);
    for workload in LINEAR.iter().chain(QUICK) {
        let whole = call(&definitions, "0");
        let whole = Call { parameters: call(&definitions, workload).parameters, ..whole };
        let computed = |expression: &str| whole.program(expression).run().unwrap().to_string();
        let Some(size) = size_of(workload, whole.program(workload).ty()) else { continue };
        let sizes = whole.parameters.iter().filter_map(|(name, ty, _)| size_of(name, ty));
        let given: String = sizes.map(|size| format!(" {{= {size} {}}}", computed(&size))).collect();
        tried += 1;
        faults.extend(
            (!call(&definitions, &size).may_give(&computed(&size), &format!("true{given}")))
                .then_some(workload),
        );
    }
    assert!(faults.is_empty() && tried > 80, "{faults:#?} of {tried}");
}
