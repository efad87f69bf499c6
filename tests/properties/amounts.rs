//! The ranges that the proofs give to Floats, Decimals, Times and Durations hold on arguments at their edges.

use std::cell::Cell;

use proptest::prelude::*;

use crate::dice::{Dice, for_all};
use crate::support::steps::Call;
use crate::templates::{Rule, expand_by, for_each, named};

const PARAMETERS: [(&str, &str); 11] = [
    ("a", "Number"),
    ("x", "Float"),
    ("y", "Float"),
    ("p", "Decimal"),
    ("q", "Decimal"),
    ("t", "Time"),
    ("u", "Time"),
    ("d", "Duration"),
    ("e", "Duration"),
    ("xs", "(List Float)"),
    ("ps", "(List Decimal)"),
];

const FLOATS: &str =
    "0.0 -0.0 1.0 -1.5 0.1 2.5 100.0 5e-324 1e308 -1e308 9223372036854775807.0 -9223372036854775808.0";
const DECIMALS: &str = "0 1 -1 0.1 0.5 2.345 100 1e-28 -1e-28 3e-28 1.0000000000000000000000000001 0.9999999999999999999999999999 \
    9223372036854775807.5 9223372036854775808 -9223372036854775808.5 39614081257132168796771975168 \
    79228162514264337593543950335 -79228162514264337593543950335";
const TIMES: &str = "2026-03-29T00:30:00.5Z 2026-03-29T00:30:00Z 2000-01-31 1969-12-31T23:59:59.999Z 9999-12-31T23:59:59.999Z \
    9999-12-01 -009999-01-02T01:59:59Z";
const DURATIONS: &str = "0s 500ms -500ms 1s -1s999ms 72h 87660000h 9223372036854775807s -9223372036854775807s -9223372036854775808s";

/// Values of a type, as expressions.
pub fn edges(ty: &str) -> Vec<String> {
    let literals = |form, texts: &str| texts.split(' ').map(|text| format!("{{{form} {text:?}}}")).collect();
    let plain = |texts: &str| texts.split([' ', '|']).map(|it| it.replace('~', " ")).collect::<Vec<_>>();
    match ty {
        "Number" => plain("0 1 -1 2 -90 13 9007199254740993 9223372036854775807 -9223372036854775808"),
        "Float" => [plain(FLOATS), plain("{/~0.0~0.0} {/~1.0~0.0} {/~-1.0~0.0}")].concat(),
        "Decimal" => literals("decimal", DECIMALS),
        "Time" => literals("time", TIMES),
        "Duration" => literals("duration", DURATIONS),
        _ => {
            let elements = edges(&ty["(List ".len()..ty.len() - 1]);
            let lists = elements.chunks(4).map(|some| format!("{{list {0} {0}}}", some.join(" ")));
            lists.chain(["empty".to_owned()]).collect()
        }
    }
}

/// `N`, `F`, `D`, `W`, `U` and `B` are a Number, a Float, a Decimal, a Time, a Duration and a Boolean.
const RULES: [Rule; 7] = [
    (
        "N",
        &["a", "«0|2|-1|28»", "{clamp «0 9|-3 3|-99 0» a}"],
        &[
            "{«round|floor|ceiling» F}",
            "{decimal->number D}",
            "«{time->unix W}|{duration->seconds U}|{duration->millis U}»",
            "{«days-since|months-since» W W Z}",
            "{«year|day-of-year|second» W Z}",
            "{if B N N}",
            "{year {clamp \"«-009999-01-03|1969-12-31T23:00:00Z|2000-01-01»\" \"«2000-12-31T23:00:00Z|9999-12-31»\" W} Z}",
        ],
    ),
    (
        "F",
        &["x", "y", "«0.0|1.0|-1.5|0.1|1e308|1e18»", "{clamp «0.0 100.0|-1.0 1.0|0.1 1e19» «x|y»}"],
        &[
            "{«+|-|*|/|min|max» F F}",
            "{«abs|-|sqrt» F}",
            "{clamp F F F}",
            "{pow F N}",
            "«{number->float N}|{decimal->float D}»",
            "{if B F F}",
            "{if «{nan? x}|{finite? x}|{< x 9.0}|{> x 9.0}|{<= -9.0 x 9.0}|{!= x 0.0}|{= x y}» F F}",
            "{ann {sum {map {fun {x} F} xs}} Float}",
            "{fold {fun {y x} F} F xs}",
        ],
    ),
    (
        "D",
        &[
            "p",
            "q",
            "{decimal \"«0|1|0.2|-1|1.2|100|0.01|1e28»\"}",
            "{clamp «0 1_000_000|-1 1|0.01 100|1 1e20» «p|q»}",
        ],
        &[
            "{«+|-|*|/|min|max» D D}",
            "{«+|*» D D D}",
            "{«abs|-» D}",
            "{clamp D D D}",
            "{pow D N}",
            "{«round-to|round-to-even|floor-to|ceiling-to» «0|2|N» D}",
            "{number->decimal N}",
            "{if B D D}",
            "{if «{> p 0}|{!= p 0}|{>= p 0.01}|{< 0 p q}|{<= 0 p q}|{< p 0.1}|{<= 0 p 1}|{< 0.5 p 100}» D D}",
            "{if «{< 0 p q}|{and {<= 0 p q} {> q 0}}|{< p q}» {/ p q} D}",
            "{ann {sum {map {fun {p} D} ps}} Decimal}",
            "{fold {fun {q p} «D|{+ q D}|{max q {- q D}}»} D ps}",
        ],
    ),
    (
        "W",
        &[
            "t",
            "u",
            "{time \"«2026-03-29T00:30:00.7Z|9999-12-30|1969-12-31T23:59:59.2Z»\"}",
            "{clamp \"2000-01-01\" \"«2200-01-01|9999-12-28»\" t}",
        ],
        &[
            "{time-add W U}",
            "{«min|max» W W}",
            "{«add-days|add-months» W N Z}",
            "«{start-of-day W Z}|{unix->time N}|{or-else W {date N 12 31 Z}}»",
            "{if «B|{< t u}|{< t \"9999-12-01\"}» W W}",
        ],
    ),
    (
        "U",
        &["d", "e", "{duration \"«0s|72h|-500ms|999ms»\"}", "{clamp \"«0s|-1h»\" \"«96h|1500ms»\" d}"],
        &[
            "{«+|-|min|max» U U}",
            "«{- U}|{+ U U U}»",
            "«{time-since W W}|{time-of-day W Z}|{seconds->duration N}|{millis->duration N}»",
            "{if «B|{> d \"0s\"}|{< d e}» U U}",
        ],
    ),
    (
        "B",
        &["{«<|<=|>|>=|=|!=» «x y|p q|t u|d e|x 0.0|p 0|p 0.1|p 1|d \"0s\"»}"],
        &["{«<|<=|>|>=|=|!=» «F F|D D|W W|U U»}", "{«and|or» B B}", "{not B}", "{«nan?|finite?» F}"],
    ),
    ("Z", &["\"«UTC|Europe/Paris|Pacific/Kiritimati|Pacific/Apia»\""], &["Z"]),
];

/// A random expression that names few enough parameters to try in every combination, and those.
fn expression(dice: &mut Dice) -> Option<(String, Vec<(&'static str, &'static str)>)> {
    let symbol = *dice.pick(&["N", "F", "D", "D", "W", "U"]);
    let body = expand_by(&RULES, symbol, 1 + dice.roll(3), dice);
    let parameters = named(&PARAMETERS, &body);
    (parameters.len() <= 4).then_some((body, parameters))
}

#[test]
fn an_infallible_function_on_amounts_never_fails() {
    let accepted = Cell::new(0);
    for_all(400, |dice| {
        let Some((body, parameters)) = expression(dice).filter(|it| it.1.len() <= 3) else { return Ok(()) };
        let call = Call {
            definitions: "",
            parameters: parameters.iter().map(|&(name, ty)| (name, ty, String::new())).collect(),
            body: &body,
        };
        let trials = for_each(&parameters, |ty| edges(ty).join(" "), &call.written());
        match picky::check(&[call.module("#[infallible]"), trials].concat()) {
            Ok(program) => {
                accepted.set(accepted.get() + 1);
                let stop = program.run().err();
                prop_assert!(stop.is_none(), "{}\nin {body}", stop.unwrap());
            }
            Err(error) => prop_assert!(error.codes().all(|code| code == "may-fail"), "{error}\nin {body}"),
        }
        Ok(())
    });
    assert!(accepted.get() > 100, "only {} functions were accepted", accepted.get());
}

#[test]
fn an_amount_that_occurs_is_never_ruled_out() {
    let tried = Cell::new(0);
    for_all(600, |dice| {
        let mut choices = dice.split();
        let Some((body, parameters)) = expression(dice) else { return Ok(()) };
        let parameters: Vec<_> =
            parameters.into_iter().map(|(name, ty)| (name, ty, choices.pick(&edges(ty)).clone())).collect();
        let mut given = "true".to_owned();
        for (name, _, value) in parameters.iter().filter(|it| !it.1.starts_with('(')) {
            given += &match value.as_str() {
                "{/ 0.0 0.0}" => format!(" {{nan? {name}}}"),
                _ => format!(" {{{} {name} {value}}}", choices.pick(&["=", "=", "=", "<=", ">="])),
            };
        }
        let call = Call { definitions: "", parameters, body: &body };
        let Ok(result) = call.program(&call.written()).run().map(|it| it.to_string()) else { return Ok(()) };
        let test = match result.as_str() {
            "NaN" => format!("{{nan? {body}}}"),
            "inf" => format!("{{> {body} 1.7976931348623157e308}}"),
            "-inf" => format!("{{< {body} -1.7976931348623157e308}}"),
            _ => format!("{{= {body} {result}}}"),
        };
        tried.set(tried.get() + 1);
        let trap = Call { body: &format!("{{if {test} 1 0}}"), ..call };
        prop_assert!(trap.may_give("1", &given), "{result} when {given} in {body}");
        Ok(())
    });
    assert!(tried.get() > 300, "only {} functions gave a result", tried.get());
}
