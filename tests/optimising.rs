//! Joining loops, and leaving out what is built only to be looked at, changes neither the value nor the error.

mod support;

use picky::picky;
use support::outcome;

pub(crate) struct Row {
    id: u64,
}

pub(crate) struct Port {
    number: u16,
}

/// Writes each pipeline twice: as it stands, and with its list named, which keeps the loops apart.
macro_rules! modules {
    ($($(#[$native:meta])? $name:ident)*) => {$(picky! {
        $(#[$native])?
        #[bind(Row = crate::Row)]
        mod $name {
            {define-record Row [id : Number]}
            pub {define {joined rs : (List Row)} {any? zero? {map .id rs}}}
            pub {define {apart rs : (List Row)} {with {ids {map .id rs}} {any? zero? ids}}}
            pub {define {joined-division rs : (List Row)} {count {fun {n} {= 1 {/ 1 n}}} {map .id rs}}}
        }
    })*};
}
modules!(evaluated #[native] native);

picky! {
    #[bind(Port = crate::Port)]
    mod narrow {
        {define-record Port [number : Number]}
        pub {define {has-zero? ps : (List Port)} {any? zero? {map .number ps}}}
    }
}

fn code<T: std::fmt::Debug>(result: Result<T, picky::Error>) -> String {
    result.unwrap_err().code().to_owned()
}

#[test]
fn stopping_early_hides_no_integer_that_does_not_fit() {
    let rows = [Row { id: 0 }, Row { id: u64::MAX }];
    for result in
        [evaluated::joined(&rows), evaluated::apart(&rows), native::joined(&rows), native::apart(&rows)]
    {
        assert_eq!(code(result), "overflow");
    }
    assert_eq!(
        [evaluated::joined_division(&rows), native::joined_division(&rows)].map(code),
        ["overflow"; 2]
    );
    assert!(evaluated::joined(&rows[..1]).unwrap() && native::joined(&rows[..1]).unwrap());
    let ids = [0, u64::MAX];
    assert_eq!(code(picky! { {any? zero? {filter even? @ids}} }), "overflow");
}

#[test]
fn narrow_integers_still_stop_early() {
    let ports: Vec<Port> = (0..10_000).map(|number| Port { number }).collect();
    let module = narrow::Module::default().with_limits(picky::Limits::default().steps(20));
    assert!(module.has_zero(&ports).unwrap());
}

#[test]
fn the_earlier_stage_is_blamed() {
    const STAGES: [&str; 7] = [
        "{map {fun {n} {* n n}} XS}",
        "{map {fun {n} {+ n 9_000_000_000_000_000_000}} XS}",
        "{map {fun {n} {/ 6 n}} XS}",
        "{map {fun {n} {round {* 3e18 {number->float n}}}} XS}",
        "{map abs XS}",
        "{filter {fun {n} {even? {shift-left n 61}}} XS}",
        "{filter odd? XS}",
    ];
    const ENDS: [&str; 8] = [
        "{first {sort-by {fun {n} {* n -2}} XS}}",
        "{nth 0 {sort-by {fun {n} {remainder n 2}} XS}}",
        "{sum XS}",
        "{fold * 4 XS}",
        "{count {fun {n} {> {* n 4} 0}} XS}",
        "{any? even? XS}",
        "{find {fun {n} {> {succ n} 0}} XS}",
        "{flat-map {fun {n} {list {* n 2}}} XS}",
    ];
    let outcome = |text: String| match picky::check(&text).unwrap().run() {
        Ok(value) => value.to_string(),
        // The line says which stage is blamed.
        Err(error) => error
            .to_string()
            .lines()
            .take(2)
            .map(|line| line.rsplit_once(':').map_or(line, |it| it.0))
            .chain([error.message()])
            .collect(),
    };
    for list in ["{list 3 3 0 4}", "{list 2 3_000_000_000 3_000_000_000 -9223372036854775808}", "{list 1 2}"]
    {
        for (first, second, end) in
            STAGES.iter().flat_map(|a| STAGES.iter().flat_map(move |b| ENDS.map(|c| (a, b, c))))
        {
            let joined = end.replace(
                "XS",
                &format!("\n{}", second.replace("XS", &format!("\n{}", first.replace("XS", list)))),
            );
            let named =
                |form: &str, inner: String| form.replace("XS", &format!("\n{{with {{xs {inner}}} xs}}"));
            let apart = named(end, named(second, first.replace("XS", list)));
            assert_eq!(outcome(joined.clone()), outcome(apart), "{joined}");
        }
    }
}

#[test]
fn a_sum_does_not_overflow_before_its_elements_are_made() {
    let error = picky::check("{sum {map round {list 9e18 9e18 {/ 0.0 0.0}}}}").unwrap().run().unwrap_err();
    assert_eq!(error.message(), "no `Number` is near this `Float`");
}

#[test]
fn the_first_in_order_is_the_earliest_of_the_least() {
    for (list, least) in [("{list 7 4 -1 -3 5}", "-1"), ("{list 2 8}", "2"), ("{list 9 8}", "8")] {
        let sorted = format!("{{sort-by {{fun {{n}} {{remainder n 2}}}} {list}}}");
        assert_eq!(outcome(&format!("{{first {sorted}}}")), least);
        assert_eq!(outcome(&format!("{{nth 0 {sorted}}}")), format!("{{Some {least}}}"));
    }
    assert_eq!(outcome("{first {sort-by succ {range 0 0}}}"), "wrong-variant");
    assert_eq!(outcome("{nth 0 {sort-by succ {range 0 0}}}"), "{None}");
}

pub(crate) struct Ids {
    all: Vec<u64>,
}

picky! {
    #[native]
    #[bind(Ids = crate::Ids)]
    mod reversed {
        {define-record Ids [all : (List Number)]}
        pub {define {last-id ids : Ids} {first {reverse ids.all}}}
        pub {define {last-even xs : (List Number)} {find even? {reverse xs}}}
        pub {define {middle xs : (List Number)} {reverse {rest {reverse {rest {reverse xs}}}}}}
        pub {define {best xs : (List Number)} {first {sort-by abs xs}}}
    }
}

#[test]
fn a_list_of_the_hosts_is_read_backwards_in_place() {
    assert_eq!(reversed::last_even(&[2, 4, 5]).unwrap(), Some(4));
    assert_eq!(reversed::middle(&[1, 2, 3, 4, 5]).unwrap(), [4, 3, 2]);
    assert_eq!(reversed::best(&[3, -1, 1]).unwrap(), -1);
    assert_eq!(code(reversed::best(&[])), "wrong-variant");
    assert_eq!(code(reversed::last_id(&Ids { all: vec![u64::MAX, 2] })), "overflow");
}

#[test]
fn a_chain_of_variants_takes_the_first_clause_that_fits() {
    let program = "{define-type T [A Number] [B] [C] [D] [E] [F]}
        {define {f t} {cases t [{A n} when {> n 0} 1] [D 2] [{or F B} 3] [{A _} 4] [else 5]}}
        {map f {list {A 1} {A 0} B C D E F}}";
    assert_eq!(outcome(program), "{list 1 4 3 5 2 5 3}");
}

#[test]
fn texts_of_every_short_length_are_told_apart_at_every_place() {
    for len in 1..=36 {
        let text = "a".repeat(len);
        let others: Vec<String> =
            (0..len).map(|at| format!("\"{}b{}\"", &text[..at], &text[at + 1..])).collect();
        let program = format!(
            "{{with {{texts {{list {text:?} {}}}}}
               {{list {{count {{fun {{t}} {{= t {text:?}}}}} texts}} {{count {{fun {{t}} {{ends-with? t {{first texts}}}}}} texts}}}}}}",
            others.join(" ")
        );
        assert_eq!(outcome(&program), "{list 1 1}", "{len}");
    }
}

/// Every text of up to four of these.
fn words(letters: &[&str]) -> Vec<String> {
    let mut words = vec![String::new()];
    for at in 0.. {
        if words[at].chars().count() == 4 {
            break;
        }
        let longer: Vec<String> = letters.iter().map(|letter| format!("{}{letter}", words[at])).collect();
        words.extend(longer);
    }
    words
}

fn fits(text: &[char], pattern: &[char]) -> bool {
    match (text, pattern) {
        (_, []) => text.is_empty(),
        (_, ['*', after @ ..]) => (0..=text.len()).any(|at| fits(&text[at..], after)),
        ([], _) => false,
        ([_, rest @ ..], ['?', after @ ..]) => fits(rest, after),
        ([first, rest @ ..], ['\\', wanted, after @ ..] | [wanted, after @ ..]) => {
            first == wanted && fits(rest, after)
        }
    }
}

#[test]
fn a_glob_means_the_same_whether_or_not_its_pattern_is_a_literal() {
    let texts = words(&["a", "é", "\\"]);
    let list: Vec<String> = texts.iter().map(|text| format!("{text:?}")).collect();
    for pattern in words(&["a", "é", "*", "?", "\\"]) {
        let letters = |text: &str| text.chars().collect::<Vec<_>>();
        let count = texts.iter().filter(|text| fits(&letters(text), &letters(&pattern))).count();
        let program = format!(
            "{{with {{texts {{list {}}}}}
               {{list {{count {{fun {{t}} {{glob? t {pattern:?}}}}} texts}} {{count {{fun {{t}} {{glob? t {{trim {pattern:?}}}}}}} texts}}}}}}",
            list.join(" ")
        );
        let counts = picky::check(&program).unwrap().run().unwrap().to_string();
        assert_eq!(counts, format!("{{list {count} {count}}}"), "{pattern}");
    }
}
