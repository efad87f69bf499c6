//! Programs that try to get much work out of each step.

use crate::Case;
use crate::workloads::{LINEAR, QUICK, program};

const ROOMY: usize = 1 << 30;

/// Work of constant size, to cover each instruction and each library function's own overhead.
const SMALL: &[&str] = &[
    "{+ n n}",
    "{- n 1}",
    "{* n 3}",
    "{/ big n}",
    "{modulo big n}",
    "{remainder big n}",
    "{shift-left n n}",
    "{shift-right n n}",
    "{bit-and n 1}",
    "{min n big}",
    "{abs n}",
    "{round x}",
    "{floor x}",
    "{ceiling x}",
    "{number->float n}",
    "{/ tiny x}",
    "{* tiny x}",
    "{< x tiny}",
    "{< n big}",
    "{= n 3}",
    "{not {zero? n}}",
    "{Some n}",
    "{Pair n n}",
    "{cases p [{Pair a _} a]}",
    "{update p first: n}",
    "{cons n xs}",
    "{first xs}",
    "{rest xs}",
    "{length xs}",
    "{empty? xs}",
    "{fun {} n}",
    "{f n}",
    "{opaque n}",
    "computed",
    "{stream-cons n flow}",
    "{stream-rest flow}",
    "{list n n n n n n n n n n n n}",
    "{dict n n}",
    "{set n big}",
    "{subset? {set n} {set n big}}",
    "{= p p}",
    "{= xs xs}",
    "{= s t}",
    "{< s t}",
    r#"{= s "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"}"#,
    "{starts-with? s t}",
    "{ends-with? s t}",
    r#"{contains? s "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"}"#,
    r#"{contains? u "ab"}"#,
    r#"{glob? u "*?"}"#,
    r#"{glob? u "*ab*"}"#,
    r#"{= u {string-append s s s}}"#,
    r#"{first {split u "ab"}}"#,
    "{string-append s t}",
    "{string-append u u}",
    "{string-length u}",
    "{substring u 1 5}",
    r#"{split u "ab"}"#,
    r#"{replace u "ab" "c"}"#,
    "{trim u}",
    "{upcase u}",
    "{downcase u}",
    "{number->string big}",
    "{string->number u}",
    r#"{format "{x}"}"#,
    r#"{format "{tiny}"}"#,
    r#"{format "{:9.2}" 1.7976931348623157e308}"#,
    r#"{format "{tiny:9.1100}"}"#,
    r#"{format "{x:.60}"}"#,
    r#"{format "{s:>70.60}"}"#,
    r#"{format "{:9.2}" {decimal "1234567890123456789.123456789"}}"#,
    r#"{string->regex r"(?x)( ?i)[\x00-\x{10FFFF}]"}"#,
    r#"{string->regex r"(?i)[[[\x00-\x{FFFF}]a]b]"}"#,
    r#"{string->regex r"(?i)[\x00-\x{800}]"}"#,
    r#"{string->regex r"\p{Age=16.0}{0}"}"#,
    r#"{matches? u r"(?:\B\B\B\B\B\B\B\B\pN?){8}!"}"#,
    r#"{pow {decimal "0.9999999999999999999876543211"} 9_223_372_036_854_775_807}"#,
    r#"{string->regex r"(?i)[\pL&&\w--\d]"}"#,
    r#"{matches? u {or-else {regex "a"} {string->regex {format r"\w{{20}}{n}"}}}}"#,
    r#"{regex-replace s "a" {trim "${${${${${${${${${${${${${${${${$1$1$x$x"}}"#,
    r#"{format "{p}"}"#,
    r#"{format "{}" {Some u}}"#,
    "{nth 0 xs}",
    "{reverse xs}",
    "{append xs xs}",
    "{range 0 1}",
    "{member? n xs}",
    "{sort xs}",
    "{sort-by abs xs}",
    "{zip xs xs}",
    "{take 1 xs}",
    "{drop 1 xs}",
    "{unique xs}",
    "{unique empty}",
    "{map succ xs}",
    "{sum xs}",
    "{dict-get n d}",
    "{dict-set n n d}",
    "{dict-remove n d}",
    "{dict-merge d d}",
    "{dict-keys d}",
    "{dict->list d}",
    "{list->dict {list p}}",
    "{list->stream xs}",
    "{stream-take 1 flow}",
    "{or-else n None}",
    r#"{join {list u} u}"#,
];

fn forever(definitions: &str, work: &str) -> String {
    format!(
        r#"{definitions} {{define rec {{opaque n}} {{if {{< n 0}} {{opaque n}} n}}}} {{define computed {{opaque 1}}}}
           {{define rec {{go n big x : Float  tiny : Float  p : (Pair Number Number)  xs d s : String  t u f flow}}
             {{let {{{work}}} {{go n big x tiny p xs d s t u f flow}}}}}}
           {{go 3 9223372036854775807 1.2345678912345e10 2.2250738585072011e-308 {{Pair 1 2}} {{list 1}} {{dict 1 2}}
               "{a}a" "{a}c" "ΐ𞹿ǅΣ𐐀" opaque {{list->stream {{list 1 2}}}}}}"#,
        a = "a".repeat(61)
    )
}

fn wide() -> Vec<(&'static str, String)> {
    const WIDTH: usize = 10_000;
    let many = |word: &str| word.repeat(WIDTH);
    let each = |word: fn(usize) -> String| (0..WIDTH).map(word).collect::<String>();
    let once = |definitions: &str, work: &str| forever(definitions, &format!("[_ {work}]"));
    let parameters = each(|at| format!(" p{at}"));
    let record = format!("{{define-record R{}}}", each(|at| format!(" [f{at} : Number 0]")));
    let name = "N".repeat(100_000);
    vec![
        (
            "a class of many letters",
            once(
                "",
                &format!(r#"{{string->regex "[{}]"}}"#, each(|at| format!("\\u{{{:x}}}", 0x3_0000 - 2 * at))),
            ),
        ),
        (
            "many named groups",
            once(
                "",
                &format!(
                    r#"{{string->regex "{}"}}"#,
                    (0..900).rev().map(|at| format!("(?<g{at:04}>)")).collect::<String>()
                ),
            ),
        ),
        (
            "many alternative classes",
            once(
                "",
                &format!(
                    r#"{{string->regex "{}[ab]"}}"#,
                    each(|at| format!("[a\\u{{{:x}}}]|", 0x3_0000 - 2 * at))
                ),
            ),
        ),
        ("string-append", once("", &format!("{{string-append{}}}", many(" s")))),
        ("string-append of nothing", once("", &format!("{{string-append{}}}", many(r#" """#)))),
        ("a rope of single bytes", once("", &format!("{{trim {{string-append{}}}}}", many(r#" "a""#)))),
        ("format", once("", &format!(r#"{{format "{}"}}"#, many("{n}")))),
        ("+", once("", &format!("{{+{}}}", many(" n")))),
        ("list", once("", &format!("{{list{}}}", many(" n")))),
        ("dict", once("", &format!("{{dict{}}}", many(" n n")))),
        (
            "a call",
            once(
                &format!("{{define rec {{w{parameters}}} {{if true p0 {{w{parameters}}}}}}}"),
                &format!("{{w{}}}", many(" n")),
            ),
        ),
        (
            "a tail call",
            format!(
                "{{define rec {{a{parameters}}} {{b{parameters}}}}} {{define rec {{b{parameters}}} {{a{parameters}}}}} {{a{}}}",
                many(" 1")
            ),
        ),
        (
            "a closure",
            format!(
                "{{define rec {{a{parameters}}} {{with {{_ {{fun {{}} {{+{parameters}}}}}}} {{a{parameters}}}}}}} {{a{}}}",
                many(" 1")
            ),
        ),
        ("a record", once(&record, "{with {r {R f0: n}} {= r {update r f1: n}}}")),
        ("a printed record", once(&record, r#"{format "{}" {R f0: n}}"#)),
        (
            "a long name",
            once(&format!("{{define-type T [{name}]}}"), &format!(r#"{{format "{{}}" {name}}}"#)),
        ),
        ("cases", once("", &format!("{{cases big{} [else 0]}}", each(|at| format!(" [{at} 1]"))))),
        ("unique NaNs", once("", "{unique {map {fun {_} {/ 0.0 0.0}} {range 0 2_000}}}")),
        (
            "a shared rope",
            once(
                "",
                r#"{trim {fold {fun {s _} {string-append s s}} {string-append "a" s s s} {range 0 10}}}"#,
            ),
        ),
    ]
}

/// Garbage is made while ever more of the limit is live, as cells, as text or as stack.
fn near_the_limit() -> Vec<Case> {
    let rope = r#"{define {rope n} {if {<= n 0} "" {with {h {rope {/ n 2}}} {string-append h h {if {odd? n} "x" ""}}}}}"#;
    let mut cases = Vec::new();
    for (memory, percent) in
        [1_usize << 12, 1 << 18, 8 << 20].into_iter().flat_map(|it| [30, 49, 70, 90].map(|part| (it, part)))
    {
        let live = memory * percent / 100 - 1_000;
        let spin = |work: &str| {
            format!("{{rec {{spin {{fun {{n}} {{with {{_ {work}}} {{spin {{succ n}}}}}}}}}} {{spin 0}}}}")
        };
        let beside = |data: String, work| {
            format!("{rope} {{with {{live {data}}} {{+ {} {{length live}}}}}}", spin(work))
        };
        let numbers = format!("{{range 0 {}}}", live / 32);
        let texts = [
            ("cells", beside(numbers.clone(), "{Pair n n}")),
            (
                "text",
                beside(
                    format!(
                        r#"{{map {{fun {{n}} {{number->string {{modulo n 9}}}}}} {{range 0 {}}}}}"#,
                        live / 33
                    ),
                    "{number->string n}",
                ),
            ),
            (
                "stack",
                format!(
                    "{{rec {{deep {{fun {{n}} {{if {{<= n 0}} {} {{succ {{deep {{pred n}}}}}}}}}}}} {{deep {}}}}}",
                    spin("{Pair n n}"),
                    live / 128
                ),
            ),
            (
                "a rope that only just fits",
                format!(
                    "{{define big {{rope {}}}}} {}",
                    (memory - live).saturating_sub(2_500),
                    beside(numbers, r#"{string-append big "x"}"#)
                ),
            ),
        ];
        cases.extend(texts.map(|(name, text)| Case {
            name: format!("{name}, at {percent}% of {memory} bytes"),
            text,
            memory,
        }));
    }
    cases
}

pub fn cases() -> Vec<Case> {
    let case = |name: String, text| Case { name, text, memory: ROOMY };
    let small = SMALL
        .iter()
        .map(|work| case(format!("500 of {work}"), forever("", &format!("[_ {work}]").repeat(500))));
    let wide = wide().into_iter().map(|(name, text)| case(format!("wide: {name}"), text));
    let sized = LINEAR.iter().chain(QUICK).flat_map(|work| {
        // A range that the steps cannot pay for is refused at once, so a function does the repeating.
        let text = |size| {
            program(work, size, 1).replacen(
                "{count {fun {_}",
                "{rec {again {fun {f xs} {with {_ {f 0}} {again f xs}}}} {again {fun {_}",
                1,
            ) + "}"
        };
        [16, 30_000].map(|size| case(format!("{work} at size {size}"), text(size)))
    });
    small.chain(wide).chain(sized).chain(near_the_limit()).collect()
}
