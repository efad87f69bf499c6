//! The reasons of a rule in CEL are about its own text.

use crate::request;
use crate::routing::Any;

fn reasons(text: &str) -> String {
    let rule = Any::from_cel(text).unwrap();
    let answer = |rule: &Any| rule.call(&request()).map_err(|error| error.to_string());
    let (answered, why) = picky::why(&rule, answer);
    assert_eq!(answered, answer(&rule));
    why.to_string().replace("<text>:1  ", "")
}

#[test]
fn show() {
    for text in [
        "request.port > 1024 && request.method == 'POST' && request.path != ''",
        "request.port < 1024 || 'x-user' in request.headers || has(request.body.id)",
        "request.sizes.all(size, size > 0)",
        "request.sizes.exists(size, size > 9)",
        "request.body.items.exists(item, item.n == 2)",
        "request.body.items.all(item, item.n < 3)",
        "request.headers.missing == 'a' || request.port == 1",
        "request.headers.missing == 'a' || request.port > 1",
        "!is_internal(request) || request.?user.hasValue() && size(request.sizes.filter(s, s > 0)) > 2",
        "request.port > 80 ? request.headers[?'a'].orValue('b') : request.path",
        "request.port * 9223372036854775807 > 0",
        "request.user.password == request.path || request.user.password.size() > 20 || request.user.password + 'a' in request.headers",
        "has(request.user) && request.user.name == 'bob'",
        "quota('bob') > 1",
        "true",
    ] {
        println!("{text}\n{}\n", reasons(text));
    }
}
