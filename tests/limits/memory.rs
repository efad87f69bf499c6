//! What a run really takes from the allocator.

use picky::Limits;

use crate::counting::peak;
use crate::workloads::{LINEAR, program};

const LIMIT: usize = 256 << 10;

fn run(text: &str, memory: usize) -> (Result<String, String>, usize) {
    let program = picky::check(text).unwrap().with_limits(Limits::default().memory(memory));
    let (result, peak) = peak(|| program.run());
    (result.map(|value| value.to_string()).map_err(|error| error.code().to_owned()), peak)
}

/// The largest peak of programs that grow until they no longer fit.
fn worst_peak(program: impl Fn(usize) -> String) -> usize {
    let (mut size, mut worst, mut refusals) = (128, 0, 0);
    while refusals < 6 {
        let (result, peak) = run(&program(size), LIMIT);
        assert!(size < LIMIT && (size > 128 || result.is_ok()), "{result:?} from {}", program(size));
        refusals += usize::from(result == Err("memory-limit".to_owned()));
        (size, worst) = (size + size / if size < 1_000 { 2 } else { 6 }, worst.max(peak));
    }
    worst
}

#[test]
fn no_primitive_takes_more_than_twice_the_limit() {
    let peaks = LINEAR.iter().map(|workload| (worst_peak(|size| program(workload, size, 2)), workload));
    let over: Vec<_> =
        peaks.filter(|(peak, _)| *peak > 2 * LIMIT).map(|(peak, it)| (100 * peak / LIMIT, it)).collect();
    assert!(over.is_empty(), "per cent of the limit: {over:#?}");
}

#[test]
fn nine_tenths_of_the_limit_can_be_live_through_collections() {
    let elements = LIMIT * 9 / 10 / 32;
    let text = format!(
        "{{with {{kept {{range 0 {elements}}}}} {{fold {{fun {{_ n}} {{length {{cons n kept}}}}}} 0 {{range 0 9_000}}}}}}"
    );
    assert_eq!(run(&text, LIMIT).0, Ok((elements + 1).to_string()));
}

#[test]
fn the_message_of_a_failure_counts() {
    let (result, peak) = run(&program("{error ascii}", 6_000, 1), LIMIT);
    assert!(result.is_err() && peak <= 2 * LIMIT, "{peak}");
}

#[test]
fn a_long_loop_runs_in_constant_memory() {
    let loops = [
        "{rec {go {fun {n} {if {<= n 0} 0 {go {- n {length {list n}}}}}}} {go 300_000}}",
        "{define {ping n} {if {<= n 0} 0 {pong {- n 1}}}} {define {pong n} {ping n}} {ping 300_000}",
        "{rec {go {fun {n} {if {<= n 0} 0 {rec {again {fun {m} {if {> m 0} {again 0} {go {- n 1}}}}} {again 1}}}}} {go 100_000}}",
        r#"{fold {fun {_ n} {- {string-length {format "{n}{n}"}} 10}} 0 {range 0 100_000}}"#,
        "{fold {fun {_ n} {rec {s {stream-cons 0 s}} {stream-first {stream-rest s}}}} 0 {range 0 100_000}}",
        "{define rec {from n} {stream-cons n {from {+ n 1}}}}
         {define rec {skip s} {if {< {stream-first s} 100_000} {skip {stream-rest s}} 0}} {skip {from 0}}",
    ];
    for text in loops {
        let (result, peak) = run(text, LIMIT);
        assert_eq!((result.as_deref(), peak <= 2 * LIMIT), (Ok("0"), true), "{peak} bytes for {text}");
        // A roomy limit is no reason to hold garbage.
        assert!(run(text, 1 << 30).1 < 8 << 20, "{text}");
    }
}

picky::picky! {
    mod table {
        {define numbers {range 0 50_000}}
        {define words {map number->string numbers}}
        pub {define {word-after n : Number}
          {with {mark {format "{n}:"}} {fun {x : Number} {string-append mark {or-else "" {nth {+ n x} words}}}}}}
        pub {define {has-one? m : (Map Number Number)} {dict-has? 1 m}}
    }
}

#[test]
fn a_returned_closure_shares_the_constants() {
    let module = table::Module::default().with_limits(Limits::default().memory(64 << 10));
    assert_eq!(module.word_after(1).unwrap()(2).unwrap(), "1:3");
    let (word, peak) = peak(|| module.word_after(7).unwrap()(100).unwrap());
    assert_eq!((word.as_str(), peak < 16 << 10), ("7:107", true), "{peak}");
}

#[test]
fn a_lookup_in_a_large_map_of_the_hosts_copies_nothing() {
    let module = table::Module::default().with_limits(Limits::default().memory(LIMIT));
    assert!(module.has_one(&[(1, 1)].into()).unwrap());
    let map = (0..100_000).map(|key| (key, key)).collect();
    let (result, peak) = peak(|| module.has_one(&map).map_err(|error| error.code().to_owned()));
    assert_eq!((result, peak < 16 << 10), (Ok(true), true), "{peak}");
}
