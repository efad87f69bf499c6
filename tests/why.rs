//! `picky::why`: what decided a call, and that asking changes nothing.

use std::cell::Cell;
use std::collections::HashSet;

use picky::{Limits, picky};

struct Directory {
    asked: Cell<u32>,
}

impl Directory {
    fn groups(&self, user: &str) -> Result<Vec<String>, &'static str> {
        self.asked.set(self.asked.get() + 1);
        if user == "lost" {
            Err("no such user")
        } else {
            Ok(vec![format!("{user}s"), format!("asked {}", self.asked.get())])
        }
    }
}

struct Login {
    user: &'static str,
    password: &'static str,
    ports: Vec<u16>,
}

const LOGIN: &str = "{define-record Login [user : String] [password : String] [ports : (List Number)]}";

macro_rules! gate {
    ($(#[$attribute:meta])* $name:ident) => {
        picky! {
            $(#[$attribute])*
            #[bind(Login = Login, Directory = Directory, groups = Directory::groups)]
            mod $name {
                {define-record Login [user : String] #[secret] [password : String] [ports : (List Number)]}
                {extern Directory}
                {extern {groups d : Directory  user : String} : (List String)}
                {define lowest {* 4 256}}
                pub {define {allowed? d : Directory  l : Login}
                  {and {!= l.password ""}
                       {member? "admins" {groups d l.user}}
                       {all? {fun {port} {>= port lowest}} l.ports}}}
            }
        }
    };
}
const FIRST_LINE: u32 = line!() - 7;

gate!(evaluated);
gate!(
    #[native]
    native
);

picky! {
    mod sizes {
        pub {define {total ns : (List Number)} {sum {map {fun {n} {* 2 n}} ns}}}
        pub {define {known? n : Number  ns : (Set Number)} {set-has? n ns}}
        #[infallible] pub {define {small? n : Number} {< n 10}}
    }
}

fn login(user: &'static str, ports: &[u16]) -> Login {
    Login { user, password: "hunter2", ports: ports.to_vec() }
}

fn directory() -> Directory {
    Directory { asked: Cell::new(0) }
}

/// The reasons of a program, without the places.
fn reasons(text: &str) -> String {
    picky::why(&picky::check(text).unwrap(), picky::Program::run).1.to_string().replace("<text>:1  ", "")
}

#[test]
fn a_built_module_gives_the_lines_of_its_rust_file_on_both_back_ends() {
    let (people, login) = (directory(), login("admin", &[8080, 80, 22]));
    let (allowed, why) = picky::why(&evaluated::Module::default(), |it| it.is_allowed(&people, &login));
    let (natively, again) = picky::why(&native::Module::default(), |it| it.is_allowed(&people, &login));
    let (lowest, all) = (FIRST_LINE - 2, FIRST_LINE + 2);
    let expected = format!(
        "allowed? is false
└─ tests/why.rs:{all}  {{all? {{fun {{port}} {{>= port lowest}}}} l.ports}} is false, at element 2
   └─ tests/why.rs:{all}  {{>= port lowest}} is false
      ├─ port is 80
      └─ lowest is 1024
         └─ tests/why.rs:{lowest}  {{* 4 256}} is 1024"
    );
    assert_eq!((allowed.unwrap(), natively.unwrap()), (false, false));
    assert_eq!([why.to_string(), again.to_string()], [expected.clone(), expected]);
}

#[test]
fn an_extern_is_called_once_and_its_one_answer_is_shown() {
    let people = directory();
    let (_, why) = picky::why(&native::Module::default(), |it| it.is_allowed(&people, &login("clerk", &[])));
    assert!(why.to_string().contains(r#"{groups d l.user} is {list "clerks" "asked 1"}"#), "{why}");
    assert_eq!(people.asked.get(), 1);

    let (outcome, why) =
        picky::why(&native::Module::default(), |it| it.is_allowed(&people, &login("lost", &[])));
    assert_eq!((outcome.unwrap_err().message(), people.asked.get()), ("no such user", 2));
    let why = why.to_string();
    assert!(
        why.starts_with("allowed? fails with `failure`") && why.ends_with(r#"l.user is "lost""#),
        "{why}"
    );
}

#[test]
fn a_replacement_is_explained_by_its_own_text_and_keeps_the_secrets_of_the_original() {
    let text = format!(
        "{LOGIN} {{extern Directory}}\npub {{define {{allowed? d : Directory  l : Login}} {{> {{string-length {{format \"{{l}}\"}}}} 0}}}}"
    );
    let module = evaluated::Module::load(&text).unwrap();
    let why = picky::why(&module, |it| it.is_allowed(&directory(), &login("ann", &[]))).1.to_string();
    assert!(why.contains(r#"<text>:2  {format "{l}"} is <secret>"#), "{why}");
    assert!(why.ends_with(r#"l is {Login user: "ann" password: <secret> ports: {list}}"#), "{why}");
}

#[test]
fn each_call_has_a_tree_and_a_clone_that_outlives_them_adds_none() {
    let (kept, why) =
        picky::why(&sizes::Module::default(), |it| (it.is_small(3), it.is_small(30), it.clone()).2);
    assert!(kept.is_small(4));
    assert_eq!(
        why.to_string().lines().filter(|line| line.starts_with("small?")).collect::<Vec<_>>(),
        ["small? is true", "small? is false"]
    );
    assert!(picky::why(&kept, |_| ()).1.to_string().starts_with("no reasons were found; "));
}

#[test]
fn a_million_elements_give_a_short_answer_that_says_so() {
    let (module, ones) = (sizes::Module::default(), vec![1; 1_000_000]);
    let (total, why) = picky::why(&module, |it| it.total(&ones));
    assert_eq!((total.unwrap(), why.to_string().lines().count()), (2_000_000, 9));
    assert!(why.to_string().ends_with("… and 999997 more"), "{why}");

    let why = picky::why(&module, |it| it.is_known(-1, &(0..100_000).collect::<HashSet<i64>>())).1;
    assert!(why.to_string().ends_with("ns is {set … 100000 in all}"), "{why}");
}

#[test]
fn a_limit_gives_the_same_outcome_with_reasons_as_without() {
    let (ns, mut outcomes) = (vec![1; 300], HashSet::new());
    for limits in
        (0..40).flat_map(|it| [Limits::default().steps(40 * it), Limits::default().memory(300 * it as usize)])
    {
        let module = sizes::Module::default().with_limits(limits);
        let total = |module: &sizes::Module| module.total(&ns).map_err(|error| error.to_string());
        let (explained, why) = picky::why(&module, total);
        assert_eq!(explained, total(&module));
        outcomes.insert((explained.is_ok(), why.to_string().contains("would pass the run's limits")));
    }
    assert!(
        [(true, false), (true, true), (false, false)].iter().all(|it| outcomes.contains(it)),
        "{outcomes:?}"
    );
}

#[test]
fn only_what_decided_is_shown() {
    for (text, expected) in [
        ("{with {n 5} {or {< n 0} {> n 3} {> n 4}}}", "└─ {> n 3} is true\n   └─ n is 5"),
        ("{with {n 5} {or {< n 0} {odd? 2}}}", "├─ {< n 0} is false\n│  └─ n is 5\n└─ {odd? 2} is false"),
        (
            "{with {n 5} {cond [{< n 0} 1] [{< 0 n 9} 2] [else 3]}}",
            "├─ {< n 0} is false\n├─ {< 0 n 9} is true\n│  └─ n is 5\n└─ gives 2",
        ),
        ("{if {> 1 {abs 2}} 1 2}", "├─ {> 1 {abs 2}} is false\n│  └─ {abs 2} is 2\n└─ gives 2"),
        (
            "{cases {abs 2} [1 0] [n when {> n 5} 1] [_ 2]}",
            "├─ {abs 2} is 2\n├─ {> n 5} is false\n└─ gives 2",
        ),
        (
            "{if-some {[a {nth 0 {list 1}}] [b {nth 1 {list 1}}]} {+ a b} 0}",
            "├─ {nth 1 {list 1}} is {None}\n└─ gives 0",
        ),
        (
            "{with {n {abs 2}} {+ {* n 2} {* n 3}}}",
            "└─ {+ {* n 2} {* n 3}} is 10\n   ├─ {* n 2} is 4\n   │  └─ n is 2\n   │     └─ {abs 2} is 2\n   └─ {* n 3} is 6\n      └─ n is 2",
        ),
        ("{find even? {list 1 2 4}}", "└─ even? is true\n   └─ the element is 2"),
        (
            "{map {fun {n} {- n}} {filter {fun {k} {> k 1}} {list 1 2}}}",
            "└─ {- n} is -2, for element 1\n   ├─ {> k 1} is true\n   │  └─ k is 2\n   └─ n is 2",
        ),
        ("{with {p {Pair {abs 1} {abs 2}}} p.second}", "└─ p.second is 2\n   └─ {abs 2} is 2"),
        (
            "{with {j {to-json 1}} {None? j.a.b}}",
            "└─ {None? j.a.b} is true\n   └─ j.a.b is {None}\n      └─ {to-json 1} is <json 1>",
        ),
    ] {
        assert_eq!(reasons(text).split_once('\n').unwrap().1, expected, "{text}");
    }
    assert_eq!(
        reasons("{any? even? {list 1 3}}"),
        "{any? even? {list 1 3}} is false, after trying 2 elements"
    );
}

#[test]
fn an_annotation_changes_no_reason() {
    for (form, ty) in [
        ("{append {range 0 1} {range 1 2} {range 2 3}}", "(List Number)"),
        ("{if0 {ann {- 1 1} Number} 1 2}", "Number"),
    ] {
        let below = |text: &str| reasons(text).lines().skip(1).collect::<Vec<_>>().join("\n");
        assert_eq!(below(&format!("{{ann {form} {ty}}}")), below(form));
    }
}

#[test]
fn a_run_that_fails_shows_the_way_there() {
    assert_eq!(
        reasons("{any? {fun {n} {and {< n 9} {> {/ 9 n} 20}}} {list 1 0}}"),
        "{any? {fun {n} {and {< n 9} {> {/ 9 n} 20}}} {list 1 0}} fails with `division-by-zero`, at element 2
├─ {< n 9} is true
│  └─ n is 0
└─ {> {/ 9 n} 20} fails
   └─ {/ 9 n} fails
      └─ n is 0"
    );
    let unbound = reasons("{rec {f {with {w {/ 1 0}} {fun {n} {+ n w}}}} {f 1}}");
    assert!(unbound.ends_with("\n└─ {/ 1 0} fails"), "{unbound}");
    let deep = reasons("{define {f n} {if {<= n 0} {/ 1 n} {+ 1 {f {- n 1}}}}} {f 100_000}");
    assert!(
        deep.contains("… 99995 calls cut") && deep.contains("{/ 1 n} fails") && deep.lines().count() < 40,
        "{deep}"
    );
}

#[test]
fn deep_recursion_is_cut_and_a_loop_keeps_its_last_turn() {
    let looped = reasons("{define {f n} {if {<= n 0} \"done\" {f {- n 1}}}} {f 1_000_000}");
    assert!(looped.contains("… 999996 calls cut") && looped.ends_with("gives \"done\""), "{looped}");
    let tree = reasons("{define {f n} {if {< n 2} n {+ {f {- n 1}} {f {- n 2}}}}} {f 24}");
    assert!(
        tree.starts_with("{f 24} is 46368")
            && tree.contains("… the rest is cut")
            && tree.lines().count() < 260,
        "{tree}"
    );
}

#[test]
fn no_detour_spells_out_a_secret() {
    const GIVEN: &str = r#"{define-record User [name : String] #[secret] [key : String] #[secret] [pin : Number]}
        {define user {User "ann" "qzjx" 58213}} {define letters {list "x" "j" "z" "q"}}
        {define {show x} {format "{x}"}} {define {use f x} {f x}}
        {define {guess so-far n} {if-some {[c {find {fun {c} {starts-with? user.key {string-append so-far c}}} letters}]}
          {if {> n 0} {guess {string-append so-far c} {- n 1}} so-far} so-far}}
        {define {climb n} {if {and {< n user.pin} {< n 99_999}} {climb {+ n 1}} n}}
        {define public {string-append "qz" "jx"}}
    "#;
    for body in [
        "{show user}",
        "{use show {list user}}",
        "{use .key user}",
        "{to-json {Some user}}",
        "{format \"{user:>9}\"}",
        "{cases user [{User _ key _} {upcase key}]}",
        "{{fun {} user.key}}",
        "{dict-keys {group-by .key {list user}}}",
        "{error user.key}",
        "{update user name: user.key}",
        "{guess \"\" 9}",
        "{climb 0}",
        "{= public user.key}",
        "{find {fun {n} {= n user.pin}} {range 0 99_999}}",
        "{count {fun {n} {< n user.pin}} {range 0 99_999}}",
        "{any? {fun {n} {>= n user.pin}} {range 1 99_999}}",
        "{fold {fun {n _} {if {< n user.pin} {+ n 1} n}} 0 {range 0 99_999}}",
        "{ann {from-json {to-json {dict \"name\" {to-json \"\"} \"key\" {to-json public} \"pin\" {to-json 1}}}} (Option User)}",
    ] {
        let why = reasons(&format!("{GIVEN} {body}"));
        assert!(!["qzj", "QZJ", "5821"].iter().any(|part| why.contains(part)), "{why}");
    }
    let why = reasons(&format!("{GIVEN} {{and {{!= user.key \"\"}} {{= {{upcase user.name}} \"ANN\"}}}}"));
    assert!(why.contains("user.key is <secret>") && why.contains(r#"{upcase user.name} is "ANN""#), "{why}");
}

#[test]
fn a_failing_test_has_its_reasons_in_the_error() {
    let error = picky::check("{define {adult? age} {>= age 18}}\n{test {adult? 17} => true}").unwrap_err();
    let why = "why:\n{adult? 17} is false\n└─ <text>:1  {>= age 18} is false\n   └─ age is 17";
    assert_eq!(error.diagnostics().next().unwrap().notes().last().unwrap(), why);
    assert!(error.to_string().contains("└─ age is 17"), "{error}");
}
