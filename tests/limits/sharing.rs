//! A small value whose shared parts make it exponentially large when it is written out.

use picky::{Limits, picky};

use crate::counting::peak;
use crate::outcome;

const HUGE: &str = "{define-type Tree [Leaf] [Fork Tree Tree]}
                    {define huge {fold {fun {t _} {Fork t t}} Leaf {range 0 100}}}";
const MEMORY: usize = 1 << 20;

macro_rules! trees {
    ($(#[$attribute:meta])? $name:ident) => {
        picky! {
            $(#[$attribute])?
            #[bind(weigh = crate::sharing::weigh)]
            mod $name {
                {define-type Tree [Leaf] [Fork Tree Tree]}
                {extern {weigh rows : (List (List Number))} : Number}
                pub {define {tree depth} {fold {fun {t _} {Fork t t}} Leaf {range 0 depth}}}
                pub {define {square side} {with {row {range 0 side}} {map {fun {_} row} row}}}
                pub {define {texts side} {with {text {format "{}" {range 0 side}}} {map {fun {_} text} {range 0 side}}}}
                pub {define {lend side} {weigh {square side}}}
            }
        }
    };
}
trees!(evaluated);
trees!(
    #[native]
    native
);

fn weigh(rows: &[Vec<i64>]) -> i64 {
    rows.len() as i64
}

#[test]
fn comparing_it_runs_out_of_steps() {
    for work in ["{= huge huge}", "{member? huge {list huge}}", "{length {unique {list huge}}}"] {
        assert_eq!(outcome(&[HUGE, work].concat(), Limits::default().steps(100_000)), "step-limit", "{work}");
    }
}

#[test]
fn printing_it_meets_whichever_limit_is_nearer() {
    for work in ["huge", r#"{format "{huge}"}"#] {
        let text = [HUGE, work].concat();
        assert_eq!(outcome(&text, Limits::default().steps(100_000)), "step-limit");
        let program = picky::check(&text).unwrap().with_limits(Limits::default().memory(MEMORY));
        let (error, peak) = peak(|| program.run().unwrap_err());
        assert_eq!((error.code(), peak <= 2 * MEMORY), ("memory-limit", true), "{peak}");
    }
}

#[test]
fn a_test_that_differs_shows_only_its_start() {
    let error = picky::check(&[HUGE, "{test huge => Leaf}"].concat()).unwrap_err();
    assert_eq!((error.code(), error.to_string().len() < 3_000), ("test-failed", true));
}

#[cfg(feature = "serde")]
#[test]
fn deserialising_it_runs_out_of_memory() {
    let program = picky::check(&[HUGE.replace("100", "40"), "huge".into()].concat()).unwrap();
    let program = program.with_limits(Limits::default().memory(MEMORY));
    let (error, peak) = peak(|| program.deserialize::<serde_json::Value>().unwrap_err());
    assert_eq!((error.code(), peak <= 2 * MEMORY), ("memory-limit", true), "{peak}");
}

#[test]
fn handing_it_to_rust_runs_out_of_memory() {
    macro_rules! try_module {
        ($name:ident) => {
            let module = $name::Module::default().with_limits(Limits::default().memory(MEMORY));
            assert_eq!(module.square(2).unwrap(), [[0, 1], [0, 1]]);
            let outcomes = [
                peak(|| module.tree(100).err()),
                peak(|| module.square(5_000).err()),
                peak(|| module.texts(5_000).err()),
                peak(|| module.lend(5_000).err()),
            ];
            for (error, peak) in outcomes {
                assert_eq!((error.unwrap().code(), peak <= 2 * MEMORY), ("memory-limit", true), "{peak}");
            }
        };
    }
    try_module!(evaluated);
    try_module!(native);
}
