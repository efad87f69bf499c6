//! Nothing is left after a run or a load. This counts the whole process, so it is the only test in its binary.

#[path = "support/counting.rs"]
mod counting;

use picky::{LoadOptions, picky};

const CYCLES: &str = "
    {define rec ones {stream-cons 1 ones}}
    pub {define {total n : Number} : Number
      {rec {twos {stream-cons n twos}}
        {rec {add {fun {i} {if {<= i 0} 0 {+ n {add {- i 1}}}}}}
          {+ {add 3} {sum {stream-take 3 twos}} {sum {stream-take 3 ones}}}}}}";

picky! {
    #[native]
    mod rules {
        pub {define {total n : Number} : Number
          {rec {twos {stream-cons n twos}} {sum {stream-take 3 twos}}}}
    }
}

fn round() {
    assert_eq!(picky::check(&[CYCLES, "{total 2}"].concat()).unwrap().run().unwrap().to_string(), "15");
    assert_eq!(rules::total(2).unwrap(), 6);
    let loaded = rules::Module::load_with(CYCLES, &LoadOptions::default().allow_rec()).unwrap();
    assert_eq!(loaded.total(2).unwrap(), 15);
    assert_eq!(loaded.total(i64::MAX).unwrap_err().code(), "overflow");
    assert_eq!(rules::Module::load(CYCLES).unwrap_err().code(), "termination");
    let step = 3_i64;
    let down = picky! { {rec {down {fun {n} {if {<= n 0} n {down {- n @step}}}}} down} }.unwrap();
    assert_eq!(down(10).unwrap(), -2);
}

#[test]
fn repeated_runs_and_loads_leak_nothing() {
    // The first rounds fill tables and this thread's spare buffers.
    (0..5).for_each(|_| round());
    let before = counting::in_process();
    (0..200).for_each(|_| round());
    // Less than a byte a round allows for a checker's thread that is still ending.
    let growth = (0..1_000).map(|_| {
        std::thread::yield_now();
        counting::in_process() - before
    });
    assert!(growth.min().unwrap() < 200);
}
