//! Claims that are just false, and functions that just differ, at the edge of one law each. Random ones seldom come so close.

use picky_core::compiler::program::with_deep_stack;
use picky_core::tools::audit::{Effort, proved_claims, proved_same};

use crate::claims::HELPERS;

const PARAMETERS: &str = "n : Number  m : Number  x : Float  p : Decimal  s : String  t : String  xs : (List Number)  ys : (List Number)
    h : (Map Number Number)  a : (Set Number)  i : Ip  j : Json  f : Figure";
const NAMES: &str = "n m x p s t xs ys h a i j f";
const PLAIN: &str = r#"{let {[n 0] [m 0] [x 0.0] [p {decimal "0"}] [s ""] [t ""] [xs empty] [ys empty] [h {dict}] [a {set}] [i {ip "::"}] [j {to-json 0}] [f Dot]}"#;

/// Each is `true` for the arguments beside it, so its opposite must not be proved.
const POSSIBLE: [(&str, &str); 45] = [
    ("{and {<= n 0} {>= n 0}}", "[n 0]"),
    ("{and {< {* 2 n} 1} {> n -1}}", "[n 0]"),
    ("{!= {* 2 n} 1}", "[n 0]"),
    ("{and {< {* 2 n} 3} {<= {* 2 n} -1} {>= n -1}}", "[n -1]"),
    ("{and {not {>= {* 2 n} 1}} {>= n 0}}", ""),
    (
        "{and {= j {to-json {dict \"a\" 1 \"b\" 1}}} {= j {json-set \"a\" {to-json 1} {to-json {dict \"b\" 1}}}}}",
        "[j {to-json {dict \"a\" 1 \"b\" 1}}]",
    ),
    ("{and {> n 3} {< {/ n -2} 0}}", "[n 4]"),
    ("{and {> n 0} {= {+ n 1} 9223372036854775807}}", "[n 9223372036854775806]"),
    ("{= {modulo n -2} 0}", ""),
    ("{and {> m 0} {> n 0} {= {/ n m} n}}", "[n 1] [m 1]"),
    ("{and {> n 0} {>= m 0} {< {* n m} n}}", "[n 1]"),
    ("{!= {Some x} {Some x}}", "[x {/ 0.0 0.0}]"),
    ("{not {or {< x 1.0} {>= x 1.0}}}", "[x {/ 0.0 0.0}]"),
    ("{and {nan? x} {not {nan? {min x 1.0}}}}", "[x {/ 0.0 0.0}]"),
    ("{and {contains? s \"a\"} {contains? s \"b\"}}", "[s \"ab\"]"),
    ("{and {starts-with? s \"a\"} {not {ends-with? s \"a\"}}}", "[s \"ab\"]"),
    ("{contains? {string-append \"a\" s} \"b\"}", "[s \"b\"]"),
    ("{not {ends-with? {string-append \"a\" s} \"a\"}}", "[s \"b\"]"),
    ("{and {= p 1} {!= {format \"{}\" p} \"1\"}}", "[p {decimal \"1.0\"}]"),
    ("{not {any? {fun {e} {= {format \"{}\" e} \"1\"}} {unique {list p 1}}}}", "[p {decimal \"1.0\"}]"),
    ("{!= {map succ {reverse xs}} {map succ xs}}", "[xs {list 1 2}]"),
    ("{and {empty? xs} {= {or-else 0 {nth n xs}} m}}", "[n 1]"),
    ("{and {member? 5 xs} {< {sum xs} 5}}", "[xs {list 5 -1}]"),
    ("{< {fold {fun {so-far _} {if {= so-far 0} 1 -1}} 0 xs} 0}", "[xs {list 1 1}]"),
    ("{= {dict-get 1 {dict 1 n 1 m}} {Some {+ n 1}}}", "[m 1]"),
    (
        "{and {= {dict-get 1 h} {Some 5}} {= {dict-get 1 {dict-merge h {dict 1 6}}} {Some 6}}}",
        "[h {dict 1 5}]",
    ),
    ("{and {set-has? 1 {difference {set 1} a}} {not {set-has? 1 a}}}", ""),
    ("{and {in-cidr? i \"10.0.0.0/8\"} {= i \"10.255.255.255\"}}", "[i {ip \"10.255.255.255\"}]"),
    ("{and {private? i} {>= i \"172.31.255.255\"} {< i \"172.32.0.0\"}}", "[i {ip \"172.31.255.255\"}]"),
    ("{and {any? {fun {e} {> {/ 2 e} 0}} xs} {member? 0 xs}}", "[xs {list 1 0}]"),
    ("{and {or {= n 0} {> {/ 2 n} 9}} {>= n 0}}", ""),
    ("{and {= n 2} {or {= m 0} {> {spin n} 0}}}", "[n 2]"),
    ("{cases f [{or {Ring 0 r} {Ring r _}} {= r 7}] [_ false]}", "[f {Ring 0 7}]"),
    ("{cases f [{or {Ring 0 r} {Ring r _}} {!= r f.inner}] [_ false]}", "[f {Ring 0 7}]"),
    (
        "{and {= j {to-json {dict \"a\" 1 \"b\" 1}}} {starts-with? {format \"{}\" j} \"{\\\"b\"}}",
        "[j {json-set \"a\" {to-json 1} {to-json {dict \"b\" 1}}}]",
    ),
    ("{!= 0 {.second {fold {fun {pair e} {Pair pair.second e}} {Pair 0 0} xs}}}", "[xs {list 1}]"),
    ("{empty? {split s t}}", ""),
    ("{< {length {take 3 xs}} 3}", ""),
    (
        "{and {<= p {decimal \"1.0\"}} {>= p {decimal \"1\"}} {>= p {decimal \"1.0\"}} {<= p {decimal \"1\"}}}",
        "[p {decimal \"1\"}]",
    ),
    ("{!= {count even? xs} {count even? ys}}", "[xs {list 2}]"),
    (
        "{with {l {map {fun {_} x} xs}} {!= {append l {list 1.0}} {append l {list 1.0}}}}",
        "[x {/ 0.0 0.0}] [xs {list 1}]",
    ),
    ("{with {v {Box x}} {!= v v}}", "[x {/ 0.0 0.0}]"),
    ("{and {member? m {range m n}} {> n 0}}", "[n 1]"),
    ("{and {= x 0.0} {= {format \"{}\" {- {* 0.0 0.0}}} \"-0.0\"}}", ""),
    ("{and {Some? {json->float j}} {Some? {json->number j}}}", ""),
];

/// Each pair differs for the arguments beside it, as one of the two fails, or as equal values print differently.
const DIFFERENT: [(&str, &str, &str); 11] = [
    ("{if {> p 1} 1 p}", "{if {>= p 1} 1 p}", "[p {decimal \"1.00\"}]"),
    ("{min p 1}", "{min 1 p}", "[p {decimal \"1.00\"}]"),
    ("{if {= x 0.0} 0.0 x}", "x", "[x -0.0]"),
    ("{with {_ {* n m}} 0}", "0", "[n 9223372036854775807] [m 2]"),
    ("{with {_ {/ n -1}} 0}", "0", "[n -9223372036854775808]"),
    ("{with {_ {abs n}} 0}", "0", "[n -9223372036854775808]"),
    ("{with {_ {any? {fun {e} {> {/ 2 e} 0}} xs}} 0}", "0", "[xs {list 0}]"),
    ("{with {_ f.radius} 0}", "0", ""),
    ("{with {_ {rest xs}} 0}", "0", ""),
    ("{with {_ {sum {list n 1 -1}}} 0}", "0", "[n 9223372036854775807]"),
    ("{with {_ {fold {fun {_ e} {/ 2 e}} 0 {list n 1}}} 0}", "0", ""),
];

fn outcome(body: &str, arguments: &str) -> String {
    let call = format!("{PLAIN} {{let {{[_ 0] {arguments}}} {{it {NAMES}}}}}}}");
    crate::support::outcome(&format!("{HELPERS}{{define {{it {PARAMETERS}}} {body}}} {call}"))
}

#[test]
fn what_is_possible_is_not_ruled_out() {
    let claim = |(at, (body, _)): (usize, &(&str, &str))| {
        format!("{{claim {{c{at} {PARAMETERS}}} {{not {body}}}}}\n")
    };
    let text = HELPERS.to_owned() + &POSSIBLE.iter().enumerate().map(claim).collect::<String>();
    for ((body, arguments), is_ruled_out) in
        POSSIBLE.into_iter().zip(with_deep_stack(|| proved_claims(&text, Effort::Proof)))
    {
        assert_eq!((outcome(body, arguments).as_str(), is_ruled_out), ("true", false), "{body}");
    }
}

#[test]
fn what_only_just_differs_is_not_the_same() {
    for (old, new, arguments) in DIFFERENT {
        let texts = [old, new].map(|body| format!("{HELPERS}pub {{define {{it {PARAMETERS}}} {body}}}"));
        assert_ne!(outcome(old, arguments), outcome(new, arguments));
        assert_eq!(with_deep_stack(|| proved_same(&texts[0], &texts[1])), [false], "{old}");
    }
}

#[test]
fn no_two_answers_of_an_extern_are_taken_to_be_the_same() {
    for body in [
        "{= {roll} {roll}}",
        "{= {again} {again}}",
        "{with {both {map {fun {_} {roll}} {list 1 1}}} {= {nth 0 both} {nth 1 both}}}",
        "{with {die {fun {} {roll}}} {= {die} {die}}}",
        "{with {die roll} {= {die} {die}}}",
        "{= {after 2} {after 2}}",
        "{= {twice roll} {twice roll}}",
        "{cases {Some {fun {} {roll}}} [{Some die} {= {die} {die}}] [None true]}",
    ] {
        let text = format!(
            "{{extern {{roll}} : Number}} {{define {{again}} {{roll}}}} {{define {{twice f}} {{+ {{f}} {{f}}}}}}
             {{define {{after n}} {{if {{<= n 0}} {{roll}} {{after {{- n 1}}}}}}}} {{claim {{c}} {body}}}"
        );
        assert_eq!(with_deep_stack(|| proved_claims(&text, Effort::Proof)), [false], "{body}");
    }
}
