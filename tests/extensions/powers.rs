//! Negative powers, against exact arithmetic.

use num_bigint::BigUint;
use rust_decimal::Decimal;

use crate::support::outcome;

/// The Decimal that is nearest to a fraction, with halves to the even digit, unless it is too large.
fn nearest(above: &BigUint, below: &BigUint) -> Option<Decimal> {
    (0..=Decimal::MAX_SCALE).rev().find_map(|places| {
        let scaled = above * BigUint::from(10_u8).pow(places);
        let (whole, twice_left) = (&scaled / below, &scaled % below * 2_u8);
        let goes_up = twice_left > *below || twice_left == *below && whole.bit(0);
        Decimal::try_from_i128_with_scale((whole + u8::from(goes_up)).try_into().ok()?, places).ok()
    })
}

#[test]
fn a_decimal_is_rounded_once() {
    let bases = [
        "0.5",
        "0.1",
        "0.03",
        "0.999",
        "1.0001",
        "1.07",
        "2",
        "3",
        "10",
        "12345.678",
        "0.0000000000000000000000000007",
    ];
    for base in bases.map(|text| text.parse::<Decimal>().unwrap()) {
        let counts = [1, 2, 3, 7, 19, 28, 29, 30, 57, 90, 95, 96, 97, 360, 1_000];
        let exact = counts.map(|count| {
            let [above, below] =
                [10_u128.pow(base.scale()), base.mantissa() as u128].map(|it| BigUint::from(it).pow(count));
            nearest(&above, &below)
        });
        for (count, exact) in counts.into_iter().zip(exact) {
            let expected =
                exact.map_or("overflow".to_owned(), |it| format!("{{decimal \"{}\"}}", it.normalize()));
            assert_eq!(
                outcome(&format!("{{pow {{decimal \"{base}\"}} -{count}}}")),
                expected,
                "{base} to the -{count}"
            );
        }
    }
    assert_eq!(outcome(r#"{pow {decimal "-0.5"} -3}"#), r#"{decimal "-8"}"#);
    assert_eq!(outcome(r#"{pow {decimal "0"} -1}"#), "division-by-zero");
}

#[test]
fn a_float_goes_down_to_the_least_there_is() {
    let power = |base: &str, count: u32| outcome(&format!("{{pow {base} -{count}}}")).parse::<f64>().unwrap();
    for count in [1, 1_022, 1_023, 1_024, 1_060, 1_074] {
        assert_eq!(power("2.0", count), (0..count).fold(1.0, |it, _| it / 2.0), "{count}");
    }
    for count in [22, 300, 308, 309, 315, 323] {
        let exact: f64 = format!("1e-{count}").parse().unwrap();
        assert!((power("10.0", count) - exact).abs() <= (exact * 1e-14).max(5e-324), "{count}");
    }
    assert_eq!(
        (power("2.0", 1_076), power("0.5", 1_023), power("0.5", 1_024)),
        (0.0, 2_f64.powi(1_023), f64::INFINITY)
    );
}
