//! `define-rule`: expressions that are read at run time, against a module that was compiled in.

mod calls;
mod configuration;
#[path = "../support/counting.rs"]
mod counting;
mod refusals;

use std::collections::HashMap;
use std::panic::RefUnwindSafe;

use picky::{Limits, picky};

struct Request {
    port: u16,
    path: String,
    headers: HashMap<String, String>,
    token: &'static str,
}

fn quota(path: &str) -> Result<i64, &'static str> {
    path.strip_prefix("/quota/").and_then(|digits| digits.parse().ok()).ok_or("no such quota")
}

fn twice(number: i64) -> i64 {
    number.saturating_mul(2)
}

picky! {
    #[bind(Request = crate::Request, quota = crate::quota, twice = crate::twice)]
    mod routing {
        {define-record Request [port : Number] [path : String] [headers : (Map String String)] #[secret] [token : String]}
        {define-type Action [Pass] [Redirect [to : String]]}
        {extern {quota path : String} : Number}
        {extern {twice number : Number} : Number}
        {define prefix "/internal/"}
        pub {define {internal? r : Request} {starts-with? r.path prefix}}
        pub {define {share r : Request} {/ 1000 r.port}}
        pub {define open-ports {map {fun {n} {* 80 n}} {range 1 100}}}

        /// Whether a route matches.
        #[infallible] #[budget(steps = 10_000, size = 100)]
        pub {define-rule {Condition request : Request} : Boolean}
        pub {define-rule {Score request : Request  weight : Number} : Number}
        pub {define-rule {Handler request : Request} : Action}
        pub {define-rule {Label} : String}
    }
}

use routing::{Action, Condition, Handler, Label, Score};

fn request(port: u16, path: &str) -> Request {
    Request {
        port,
        path: path.to_owned(),
        headers: [("x-tenant".to_owned(), "acme".to_owned())].into(),
        token: "hunter2",
    }
}

fn score(text: &str) -> Result<i64, picky::Error> {
    text.parse::<Score>().unwrap().call(&request(0, "/quota/7"), 3)
}

#[test]
fn a_rule_sees_its_parameters_the_library_and_what_the_module_makes_public() {
    let condition: Condition = "{and {internal? request} {> request.port 1024}}".parse().unwrap();
    let answers = [(8080, "/internal/a"), (80, "/internal/a"), (8080, "/")]
        .map(|(port, path)| condition.call(&request(port, path)));
    assert_eq!(answers, [true, false, false]);
    assert_eq!(score("{+ {* weight {quota request.path}} {twice 50} {first open-ports}}").unwrap(), 201);
    assert_eq!(score("{count {fun {port} {member? port open-ports}} {list 80 81 7920 8000}}").unwrap(), 2);

    let handler: Handler =
        r#"{if {= request.port 80} {Redirect {format "https:{request.path}"}} Pass}"#.parse().unwrap();
    assert_eq!(handler.call(&request(80, "/a")).unwrap(), Action::Redirect { to: "https:/a".to_owned() });
    assert_eq!(handler.call(&request(443, "/a")).unwrap(), Action::Pass);
}

#[test]
fn a_rule_is_a_plain_value_that_keeps_its_text() {
    fn is_shareable<T: Clone + Send + Sync + RefUnwindSafe + Eq + std::hash::Hash>(_: &T) {}
    let text = "; a comment\r\n{= request.port\t80} ";
    let condition: Condition = text.parse().unwrap();
    is_shareable(&condition);
    assert_eq!(
        (condition.to_string(), format!("{condition:?}")),
        (text.to_owned(), format!("Condition({text:?})"))
    );
    assert!(condition == text.parse().unwrap() && condition != "true".parse().unwrap());
    assert_eq!(format!("{:?}", Condition::from_cel("true").unwrap()), r#"Condition(cel: "true")"#);
}

#[test]
fn threads_read_and_call_rules_at_once() {
    let work =
        |port: u16| (0..20).all(|at| score(&format!("{{+ {port} {at}}}")).unwrap() == i64::from(port) + at);
    std::thread::scope(|scope| {
        let threads = [1, 2, 3, 4].map(|port| scope.spawn(move || work(port)));
        assert!(threads.into_iter().all(|thread| thread.join().unwrap()));
    });
}

#[test]
fn a_failure_points_into_the_rule_even_from_inside_the_module() {
    for (text, code, blamed) in [
        ("{+ 1 {/ weight request.port}}", "division-by-zero", "{/ weight request.port}"),
        ("{+ 1 {share request}}", "division-by-zero", "{share request}"),
        (r#"{+ {twice 1} {quota "/"}}"#, "failure", r#"{quota "/"}"#),
    ] {
        let error = score(text).unwrap_err();
        let diagnostic = error.diagnostics().next().unwrap();
        assert_eq!((error.code(), &text[diagnostic.range().unwrap()]), (code, blamed));
    }
    assert!(score(r#"{quota "/"}"#).unwrap_err().message().contains("no such quota"));
}

#[test]
fn limits_stop_a_rule_that_has_no_proof() {
    let slow: Score = "{sum {range 0 {* weight 1000}}}".parse().unwrap();
    assert_eq!(slow.call(&request(1, ""), 1).unwrap(), 499_500);
    assert_eq!(
        slow.with_limits(Limits::default().steps(100)).call(&request(1, ""), 1).unwrap_err().code(),
        "step-limit"
    );
}

#[test]
fn one_rule_leaves_nothing_behind_for_the_next() {
    let label = |text: &str| {
        text.parse::<Label>().map(|rule| rule.call().unwrap()).map_err(|error| error.code().to_owned())
    };
    for _ in 0..2 {
        assert_eq!(
            label(r#"{with-type {Pet [Cat [lives : Number]] [Dog]} {format "{}" {Cat 9}}}"#).unwrap(),
            "{Cat lives: 9}"
        );
        assert_eq!(label(r#"{format "{}" Dog}"#).unwrap_err(), "unbound-name");
        assert_eq!(label(r#"{format "{}" {fun {pet} pet.lives}}"#).unwrap_err(), "unknown-field");
        assert_eq!(label(r#"{format "{}" {* {decimal "2"} 1.10}}"#).unwrap(), "2.20");
        assert_eq!(label(r#"{format "{}" {* {decimal "2"} 3.25}}"#).unwrap(), "6.50");
        assert_eq!(label(r#"{regex-replace "a1" "[0-9]" "x"}"#).unwrap(), "ax");
        assert_eq!(
            label(r#"{format "{}" {ann {from-json {to-json Pass}} (Option Action)}}"#).unwrap(),
            "{Some {Pass}}"
        );
    }
}

#[test]
fn a_typical_rule_keeps_under_two_kilobytes() {
    let read = |at: usize| -> Condition {
        format!(r#"{{and {{internal? request}} {{= {{dict-get "x-tenant" request.headers}} {{Some "tenant-{at}"}}}}}}"#).parse().unwrap()
    };
    drop(read(0));
    let rules: Vec<_> = (0..50).map(read).collect();
    // Other tests run meanwhile, so this counts what one thread frees.
    let freed = counting::freed(|| drop(rules)) / 50;
    assert!((500..2_000).contains(&freed), "{freed} bytes");
}

#[test]
fn reasons_lead_from_the_rule_into_the_module_and_keep_its_secrets() {
    let condition: Condition =
        r#"{and {!= request.token ""} {internal? request} {> request.port 1024}}"#.parse().unwrap();
    let (answer, why) = picky::why(&condition, |rule| rule.call(&request(8080, "/public")));
    let expected = "Condition is false
└─ <text>:1  {internal? request} is false
   └─ tests/rule_types/main.rs:LINE  {starts-with? r.path prefix} is false
      ├─ r.path is \"/public\"
      └─ prefix is \"/internal/\"";
    let line =
        1 + include_str!("main.rs").lines().position(|line| line.contains("{starts-with? r.path")).unwrap();
    assert_eq!((answer, why.to_string()), (false, expected.replace("LINE", &line.to_string())));
    let why = picky::why(&condition, |rule| rule.call(&request(8080, "/internal/"))).1.to_string();
    assert!(why.contains("request.token is <secret>") && !why.contains("hunter2"), "{why}");
}

#[test]
fn a_replacement_may_keep_the_rule_types_or_leave_them_out() {
    picky! { mod small { pub {define {one} 1} pub {define-rule {Any n : Number} : Number} } }
    for rules in ["", "pub {define-rule {Any n : Number} : Number}"] {
        assert_eq!(
            small::Module::load(&format!("pub {{define {{one}} 2}} {rules}")).unwrap().one().unwrap(),
            2
        );
    }
    assert_eq!("{+ n {one}}".parse::<small::Any>().unwrap().call(1).unwrap(), 2);
}
