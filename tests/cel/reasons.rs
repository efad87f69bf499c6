//! The reasons of a rule in CEL are about its own text.

use crate::request;
use crate::routing::Any;

/// Without the first line, which names the rule's type, and without the places.
fn reasons(text: &str) -> String {
    let rule = Any::from_cel(text).unwrap();
    let answer = |rule: &Any| rule.call(&request()).map_err(|error| error.to_string());
    let (answered, why) = picky::why(&rule, answer);
    assert_eq!(answered, answer(&rule));
    why.to_string().replace("<text>:1  ", "").lines().skip(1).map(|line| format!("\n{line}")).collect()
}

#[test]
fn a_chain_gives_the_operand_that_decided_or_else_all() {
    assert_eq!(
        reasons("request.port > 1024 && request.method == 'POST' && request.path != ''"),
        r#"
└─ request.method == 'POST' is false
   └─ request.method is "GET""#
    );
    assert_eq!(
        reasons("'x-user' in request.headers || has(request.user) && request.user.name == 'bob'"),
        r#"
├─ 'x-user' in request.headers is false
│  └─ request.headers is {"x-tenant": "acme"}
└─ request.user.name == 'bob' is false
   └─ request.user.name is "ann""#
    );
}

#[test]
fn a_macro_gives_the_element_that_decided() {
    assert_eq!(
        reasons("request.body.items.exists(item, item.n == 2)"),
        "
└─ request.body.items.exists(item, item.n == 2) is true, at element 3
   └─ item.n == 2 is true
      └─ item.n is 2.0"
    );
    assert_eq!(
        reasons("request.sizes.exists(size, size > 9) || request.sizes.filter(s, s > 0) == []"),
        "
├─ request.sizes.exists(size, size > 9) is false, after trying 3 elements
│  └─ request.sizes is [3, 0, 7]
└─ request.sizes.filter(s, s > 0) == [] is false
   └─ request.sizes.filter(s, s > 0) is [3, 7]
      └─ request.sizes is [3, 0, 7]"
    );
}

#[test]
fn a_failure_is_followed_to_what_was_missing_unless_it_is_absorbed() {
    assert_eq!(
        reasons("request.body.items.all(item, item.n < 3)"),
        "
└─ request.body.items.all(item, item.n < 3) fails, at element 2
   └─ item.n < 3 fails
      └─ item.n fails
         └─ item is {}"
    );
    assert_eq!(
        reasons("request.headers.missing == 'a' || request.port > 1"),
        "
└─ request.port > 1 is true
   └─ request.port is 8080"
    );
}

#[test]
fn a_function_of_the_host_gives_its_own_reasons() {
    let why = reasons("is_internal(request)");
    assert!(why.contains("tests/cel/main.rs:") && why.ends_with(r#"└─ r.path is "/internal/a""#), "{why}");
}

#[test]
fn no_secret_is_shown() {
    for text in [
        "request.user.password == request.path",
        "request.user.password.upperAscii().size() > 20",
        "request.user.password.split('').exists(letter, letter == 'h')",
        "request.?user.password.orValue('') + 'a' in request.headers",
        "cel.bind(word, request.user.password, [word, word + '!'])[1] == ''",
        "request.user == request.user && [request.?user].size() == 1",
        "request.headers[request.user.password] == ''",
        "dyn(request.user.password).a || dyn([request.user.password])[0] == 1",
    ] {
        let why = reasons(text);
        assert!(
            why.contains("<secret>") && !why.to_lowercase().contains("hunter") && !why.contains("\"h\""),
            "{why}"
        );
    }
}

#[test]
fn an_address_is_written_as_cel_reads_it() {
    assert!(reasons("ip('::' + '1').family() == 4").contains(r#"ip('::' + '1') is ip("::1")"#));
}
