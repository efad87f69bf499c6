//! Rules in CEL.

mod agreement;
mod manual;
mod reasons;
mod refusals;

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

struct Request {
    port: u16,
    path: String,
    method: Method,
    headers: HashMap<String, String>,
    groups: HashSet<String>,
    sizes: Vec<u32>,
    signed_in_as: Option<User>,
    body: Value,
}

enum Method {
    Get,
    Post,
}

struct User {
    name: &'static str,
    password: &'static str,
}

fn quota(name: &str) -> Result<i64, &'static str> {
    if name == "ann" { Ok(5) } else { Err("no such user") }
}

picky::picky! {
    #[bind(Request = crate::Request, Method = crate::Method, User = crate::User, quota = crate::quota)]
    mod routing {
        #[rename-all = "UPPERCASE"]
        {define-type Method [Get] [Post]}
        {define-record User [name : String] #[secret] [password : String]}
        {define-record Request
          [port : Number]
          [path : String]
          [method : Method]
          [headers : (Map String String)]
          [groups : (Set String)]
          [sizes : (List Number)]
          #[rename = "user"] [signed-in-as : (Option User)]
          [body : Json]}
        {define-type Compression [None] [Gzip]}
        {extern {quota name : String} : Number}

        pub {define {internal? r : Request} {starts-with? r.path "/internal/"}}
        pub {define max-port 9000}
        /// It hides a function of the library's, which translations go on using.
        pub {define {length text : String} -1}

        #[infallible] #[budget(steps = 100_000, size = 100)]
        pub {define-rule {Condition request : Request} : Boolean}
        pub {define-rule {Any request : Request} : Json}
    }
}

use routing::{Any, Condition};

fn request() -> Request {
    Request {
        port: 8080,
        path: "/internal/a".to_owned(),
        method: Method::Get,
        headers: [("x-tenant".to_owned(), "acme".to_owned())].into(),
        groups: ["staff".to_owned()].into(),
        sizes: vec![3, 0, 7],
        signed_in_as: Some(User { name: "ann", password: "hunter2" }),
        body: json!({"items": [{"n": 1}, {}, {"n": 2.0}], "note": null}),
    }
}

/// The value as JSON, or else the message of the error.
fn outcome_on(request: &Request, text: &str) -> String {
    let rule = Any::from_cel(text).unwrap_or_else(|error| panic!("{error}"));
    rule.call(request).map_or_else(|error| error.message().to_owned(), |value| value.to_string())
}

#[track_caller]
fn assert_outcomes(cases: &[(&str, &str)]) {
    let found: Vec<_> = cases.iter().map(|&(text, _)| (text, outcome_on(&request(), text))).collect();
    let wrong: Vec<_> =
        found.iter().zip(cases).filter(|(found, case)| found.1 != case.1).map(|it| it.0).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn both_languages_give_one_answer() {
    let picky: Condition = "{and {internal? request} {> request.port 1024}}".parse().unwrap();
    let cel = Condition::from_cel("is_internal(request) && request.port > 1024").unwrap();
    for (port, answer) in [(8080, true), (80, false)] {
        let request = Request { port, ..request() };
        assert_eq!([picky.call(&request), cel.call(&request)], [answer; 2]);
    }
}

#[test]
fn the_types_and_functions_of_the_host_go_by_their_names_in_rust_or_in_data() {
    assert_outcomes(&[
        ("[request.user.name, request.signed_in_as.name]", r#"["ann","ann"]"#),
        ("request.method == 'GET' && request.method != 'POST' && request.method in ['POST', 'GET']", "true"),
        ("'staff' in request.groups && size(request.groups) == 1 && request.groups.all(g, g != '')", "true"),
        ("request.is_internal() && request.port < MAX_PORT", "true"),
        ("quota(request.user.name)", "5"),
        ("request.headers.exists_one(k, request.headers[k] + k == 'acmex-tenant')", "true"),
        ("[{'a': 'b'}].all(k, k.all(k, k == 'a'))", "true"),
        ("[length('abc'), size(request.sizes)]", "[-1,3]"),
        ("request.sizes[?9].hasValue() || optional.none().hasValue()", "false"),
        ("request.?user.name.orValue('nobody')", r#""ann""#),
    ]);
    let anonymous = Request { signed_in_as: None, method: Method::Post, ..request() };
    let outcomes = ["has(request.user)", "request.user.name", "request.?user.name.orValue('nobody')"];
    assert_eq!(
        outcomes.map(|text| outcome_on(&anonymous, text)),
        ["false", "no such field: user", r#""nobody""#]
    );
}

#[test]
fn an_error_is_absorbed_on_either_side_but_an_overflow_never() {
    assert_outcomes(&[
        ("request.headers.missing == 'a'", "no such key: missing"),
        ("request.headers.missing == 'a' || true", "true"),
        ("1 / request.sizes[1] > 0 && false", "false"),
        ("request.body.items.exists(item, item.n == 2)", "true"),
        ("request.body.items.all(item, item.n < 2)", "false"),
        ("request.body.items.all(item, item.n < 3)", "no such key: n"),
        ("request.body.items.exists_one(item, item.n == 2)", "no such key: n"),
        ("quota('bob') > 0 || request.port > 0", "true"),
    ]);
    let code = |text| Any::from_cel(text).unwrap().call(&request()).unwrap_err().code().to_owned();
    assert_eq!(code("request.headers.missing"), "failure");
    assert_eq!(code("request.port * 9223372036854775807 > 0 || true"), "overflow");
}

#[test]
fn a_failure_points_into_the_expression() {
    let text = "request.port > 0 &&\n  request.headers['x-user'] == 'é'";
    let error = Any::from_cel(text).unwrap().call(&request()).unwrap_err();
    let diagnostic = error.diagnostics().next().unwrap();
    assert_eq!(
        (diagnostic.line(), &text[diagnostic.range().unwrap()]),
        (Some(2), "request.headers['x-user']")
    );
}

#[test]
fn patterns_are_those_of_re2() {
    assert_outcomes(&[
        (
            r"['٣'.matches(r'\d'), 'é'.matches(r'^\w$'), 'é'.matches(r'^\pL$'), 'aé'.matches(r'a\b')]",
            "[false,false,true,true]",
        ),
        (r"['a.b'.matches(r'^\Qa.b\E$'), 'a{'.matches('a{'), '&'.matches('[a&&b]')]", "[true,true,true]"),
        (r"request.path.matches(request.path + '(')", "invalid regular expression"),
        (r"['a1b22'.find('[0-9]+'), 'a1b22'.findAll('[0-9]+'), 'a'.find('b')]", r#"["1",["1","22"],""]"#),
    ]);
}

#[test]
fn the_libraries_of_kubernetes_work() {
    assert_outcomes(&[
        (
            "quantity('1.5Gi').isGreaterThan(quantity('1G')) && quantity('500m').compareTo(quantity('0.5')) == 0",
            "true",
        ),
        ("[quantity('2k').add(1).asInteger(), quantity('-1').sign()]", "[2001,-1]"),
        ("[isQuantity('1x'), quantity('1500m').isInteger()]", "[false,false]"),
        (
            "[isIP('10.0.0.1'), isIP('10.0.0.01'), isIP('::ffff:1.2.3.4'), ip('::1').isLoopback()]",
            "[true,false,false,true]",
        ),
        (
            "cidr('10.0.0.0/8').containsIP('10.1.2.3') && !cidr('10.0.0.0/8').containsCIDR('0.0.0.0/0')",
            "true",
        ),
        ("[ip('10.0.0.1').family(), cidr('10.0.0.0/8').prefixLength()]", "[4,8]"),
        ("ip(request.path) == ip('::1')", "invalid IP address"),
    ]);
}

#[test]
fn nothing_in_a_string_or_a_name_gets_into_the_translation_as_code() {
    for text in [
        r#""} {define x 1} {""#,
        r#"\"#,
        r#"\" {error "x"} ""#,
        "{request.port}",
        "$0 $1",
        "; \n \u{202e} \0",
        "r#\"\"#",
    ] {
        let escaped: String = text.chars().map(|letter| format!("\\U{:08x}", u32::from(letter))).collect();
        let found = outcome_on(&request(), &format!("['{escaped}', string(1) + '{escaped}']"));
        assert_eq!(found, json!([text, format!("1{text}")]).to_string());
        assert_eq!(
            outcome_on(
                &request(),
                &format!("{{'{escaped}': 1}}.all(k, request.headers[?k].orValue(k) == k)")
            ),
            "true"
        );
    }
    assert_outcomes(&[
        ("[1].map(define, [2].map(it, [3].map(fun, define + it + fun)))", "[[[6]]]"),
        ("[1].map(None, [2].map(error, [None, error, request.sizes[error]]))", "[[[1,2,7]]]"),
        ("request.headers.`x-tenant`", r#""acme""#),
    ]);
}
