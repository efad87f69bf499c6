//! A format spec means what it does to Rust's own `format!`.

use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::support::outcome;

/// Rust's `format!` needs its flags at compile time, so this picks one from each list and writes out every choice.
macro_rules! pick {
    ($dice:ident $arguments:tt [$($picked:literal)*] [$($choice:literal)*] $($later:tt)*) => {
        pick!(@each $dice $arguments [$($picked)*] [$($choice)*] [$($later)*])
    };
    (@each $dice:ident $arguments:tt $picked:tt [$($choice:literal)*] $later:tt) => {{
        let chosen = *$dice.pick(&[$($choice),*]);
        $(if chosen == $choice { pick!(@add $dice $arguments $picked $choice $later) } else)* { unreachable!() }
    }};
    (@add $dice:ident $arguments:tt [$($picked:literal)*] $choice:literal [$($later:tt)*]) => {
        pick!($dice $arguments [$($picked)* $choice] $($later)*)
    };
    ($dice:ident ($($argument:tt)*) [$($picked:literal)*]) => {
        (concat!($($picked),*), format!(concat!("{:", $($picked,)* "}"), $($argument)*))
    };
}

/// A value as source, a spec, and what Rust makes of them.
fn sample(dice: &mut Dice) -> (String, String, String) {
    let (w, p) = (*dice.pick(&[0_usize, 1, 2, 5, 8, 13, 70]), *dice.pick(&[0_usize, 1, 2, 3, 17, 400]));
    let bits = (0..=dice.roll(4)).fold(0, |bits: u64, _| bits << 16 | dice.roll(1 << 16) as u64);
    let (source, (spec, shown)) = match dice.roll(4) {
        0 => {
            let n = *dice.pick(&[0, -1, i64::MIN, i64::MAX, bits as i64, (bits as i64).wrapping_neg()]);
            let shown = pick!(dice (n, w = w) [] ["" "<" "é^" "0>"] ["" "+"] ["" "#"] ["" "0"] ["w$"] ["" "x" "X" "o" "b"]);
            (n.to_string(), shown)
        }
        1 => {
            let text = *dice.pick(&["", "a", "año", "🦀 and more"]);
            let shown = if dice.one_in(2) {
                pick!(dice (text, w = w) [] ["" "<" "^" ">" "🦀^" "<<" "}>" ":>"] ["w$"])
            } else {
                pick!(dice (text, w = w, p = p) [] ["" "^" "->"] ["w$.p$"])
            };
            (format!("\"{text}\""), shown)
        }
        kind => {
            let near = bits as i64 as f64 / 1_000.0;
            let x = *dice.pick(&[
                near,
                -near,
                f64::from_bits(bits),
                0.5,
                2.5,
                -0.0,
                f64::MAX,
                f64::NAN,
                f64::NEG_INFINITY,
            ]);
            let shown = if kind == 2 {
                pick!(dice (x, w = w, p = p) [] ["" "<" "*^"] ["" "+" "-"] ["" "0"] ["w$.p$"])
            } else {
                // A Float prints in Picky as it does with Rust's `?`.
                pick!(dice (x, w = w) [] ["" "<" "*^"] ["" "+"] ["" "0"] ["w$?"])
            };
            let source = match x {
                _ if x.is_finite() => format!("{x:?}"),
                _ if x.is_nan() => "{/ 0.0 0.0}".to_owned(),
                _ => format!("{{/ {:?} 0.0}}", x.signum()),
            };
            (source, shown)
        }
    };
    let width = if w == 0 { String::new() } else { w.to_string() };
    (source, spec.replace("w$", &width).replace("p$", &p.to_string()).replace('?', ""), shown)
}

#[test]
fn specs_agree_with_rust() {
    for_all(2_000, |dice| {
        let (source, spec, shown) = sample(dice);
        let program = format!("{{format \"{{:{spec}}}\" {source}}}");
        prop_assert_eq!(outcome(&program), format!("{shown:?}"), "in {}\n", program);
        Ok(())
    });
}

#[test]
fn padding_is_paid_for() {
    let many = "{count {fun {n} {= \"\" {format \"{n:65535}\"}}} {range 0 100}}";
    let run = |limits| picky::check(many).unwrap().with_limits(limits).run().unwrap_err().code().to_owned();
    assert_eq!(run(picky::Limits::default().steps(10_000)), "step-limit");
    assert_eq!(run(picky::Limits::default().memory(50_000)), "memory-limit");
}
