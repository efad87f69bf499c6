//! Bounds on cost have the right degree, are never passed, and are near what the worst input takes.

mod json;
mod rules;
#[path = "../support/mod.rs"]
mod support;

use picky::Limits;
use picky_core::compiler::program::{Analysis, Cost, Source};

const SIZE: usize = 40;

/// The cost of each `pub` function.
fn costs(text: &str) -> Vec<Cost> {
    Analysis::of(&Source::text("rule", text.as_bytes()), |mut analysis| {
        analysis.take_errors().unwrap_or_else(|error| panic!("{error}"));
        analysis.interface.functions().map(|item| analysis.cost(item)).collect()
    })
}

/// The power of the size that a cost grows with. A logarithm counts for nothing.
fn degree(cost: &Cost) -> Option<u32> {
    Some((cost.steps(1 << 51)? / cost.steps(1 << 50)?).log2().round() as u32)
}

/// A call, with a literal of the full size in place of each of these words.
fn filled(call: &str) -> String {
    let list = |element: &dyn Fn(usize) -> String| {
        format!("{{list {}}}", (0..SIZE).map(element).collect::<Vec<_>>().join(" "))
    };
    let nested = |open: &str, end: &str, close: &str, depth: usize| {
        [open.repeat(depth), end.to_owned(), close.repeat(depth)].concat()
    };
    [
        ("RISING", list(&|at| at.to_string())),
        ("FALLING", list(&|at| (2 * SIZE - at).to_string())),
        ("WORDS", list(&|at| format!("\"{at:a>SIZE$}\""))),
        ("OTHERS", list(&|at| format!("\"{at:b>SIZE$}\""))),
        ("ROWS", list(&|_| list(&|at| at.to_string()))),
        ("TEXT", format!("\"{}\"", "é,".repeat(SIZE / 3))),
        ("TREE", nested("{Node ", "Leaf", " 1 Leaf}", SIZE / 2 - 1)),
        ("DIR", nested("{Dir 1 {list ", "", "}}", SIZE)),
    ]
    .iter()
    .fold(call.to_owned(), |call, (word, literal)| call.replace(word, literal))
}

/// The fewest steps in which a program ends, if that is at most `most`.
fn steps(program: &str, most: u64) -> Option<u64> {
    let ends_in =
        |steps| match picky::check(program).unwrap().with_limits(Limits::default().steps(steps)).run() {
            Ok(_) => true,
            Err(error) if error.code() == "step-limit" => false,
            Err(error) => panic!("{error}"),
        };
    let mut range = ends_in(most).then_some(0..most)?;
    while range.end - range.start > 1 + range.end / 16 {
        let middle = range.start.midpoint(range.end);
        range = if ends_in(middle) { range.start..middle } else { middle..range.end };
    }
    Some(range.end)
}

#[test]
fn ordinary_rules_get_close_bounds() {
    /// The steps of the call itself, and of printing its small result.
    const AROUND: u64 = 4;
    let mut faults = Vec::new();
    for (definitions, worst, wanted) in rules::BOUNDED {
        let text = format!("{}\n{definitions}", rules::TYPES);
        let cost = &costs(&text)[0];
        let bound = cost.steps(SIZE as u64).unwrap_or(0.0) as u64;
        let taken = steps(&format!("{text}\n{{with {{_ {}}} 0}}", filled(worst)), bound + AROUND);
        let line =
            format!("{bound} for {taken:?}, {:?} {:?}: {definitions}", cost.formula(), cost.obstacle());
        println!("{line}");
        faults.extend(
            (degree(cost) != Some(*wanted) || taken.is_none_or(|taken| taken * 20 < bound)).then_some(line),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_has_no_polynomial_bound_gets_none() {
    for (definitions, reason) in rules::UNBOUNDED {
        let cost = &costs(&format!("{}\n{definitions}", rules::TYPES))[0];
        assert!(
            cost.obstacle().is_some_and(|it| it.contains(reason)),
            "{:?} {:?}: {definitions}",
            cost.formula(),
            cost.obstacle()
        );
    }
}

#[test]
fn the_benchmarks_policies_have_their_degrees() {
    for (name, wanted, cannot_fail) in rules::POLICIES {
        let path = format!("{}/benches/policies/{name}.picky", env!("CARGO_MANIFEST_DIR"));
        let rows = match name {
            "blocklist" => (0..50).map(|row| format!("\"{row}.example\" ")).collect(),
            _ => (0..50)
                .map(|row| format!("[{{and {{= p.country \"{row}\"}} {{< p.grams {row}}}}} 1]"))
                .collect::<String>(),
        };
        let text = std::fs::read_to_string(path).unwrap().replace("// ROWS", &rows);
        let cost = &costs(&text)[0];
        println!("{name}: {:?}", cost.formula());
        assert_eq!(degree(cost), Some(wanted), "{name}: {:?}", cost.obstacle());
        let proof = picky::check(&text.replace("pub {", "#[infallible] pub {")).map(drop);
        assert_eq!(
            proof.as_ref().map_err(picky::Error::code),
            if cannot_fail { Ok(&()) } else { Err("may-fail") },
            "{name}: {proof:?}"
        );
    }
}

#[test]
fn the_error_for_a_long_formula_fits_on_a_screen() {
    let lists: Vec<String> = (0..18).map(|at| format!("a-list-with-a-long-name-{at}")).collect();
    let header: String = lists.iter().map(|list| format!(" {list} : (List String)")).collect();
    let all = lists.join(" ");
    let text = format!(
        "#[budget(steps = 1, size = 100)] pub {{define {{f{header}}}\n{{with {{all {{append {all}}}}}\n{{unique {{map length {{map {{fun {{_}} {{sort all}}}} {{list 1 2}}}}}}}}}}}}"
    );
    let error = picky::check(&text).unwrap_err();
    assert_eq!(error.code(), "over-budget");
    assert!(error.to_string().len() < 2_000, "{error}");
}
