//! What is refused when it is read, in CEL's words and at its place in the text.

use picky::LoadOptions;

use crate::routing::{Any, Condition};

#[test]
fn each_mistake_has_its_code_its_place_and_its_repair() {
    for (text, code, blamed, words) in [
        ("request.prot > 1", "unknown-field", "prot", "did you mean `port`?"),
        ("reqest.port > 1", "unbound-name", "reqest", "did you mean `request`?"),
        ("request.port = 1", "syntax", "=", "compare with `==`"),
        ("request.port > 1 and true", "syntax", "and", "CEL writes `&&`"),
        ("request.port > 1.5 + 1", "type-mismatch", "1.5 + 1", "`+` applied to `(double, int)`"),
        ("request.path", "type-mismatch", "request.path", "expected `bool`, found `string`"),
        ("request.method == 'Get'", "type-mismatch", "'Get'", "its values are"),
        ("request.path.matches('(')", "bad-literal", "'('", "RE2"),
        ("request.port > 1u", "unsupported", "1u", "`uint`"),
        ("b'a' == b'a'", "unsupported", "b", "`bytes`"),
        ("type(1) == int", "unsupported", "type", "`type`"),
        ("'%d'.format([1]) == ''", "unsupported", "format", "the function `format`"),
        ("math.greatest(1, 2) > 0", "unsupported", "math.greatest(1, 2)", "`math.greatest`"),
        ("a.B{c: 1} == null", "unsupported", "a.B", "protobuf message"),
        (
            "request.headers['k'] == 'a'",
            "may-fail",
            "request.headers['k']",
            "test `'k' in request.headers` first, or write `request.headers[?'k'].orValue(…)`",
        ),
        ("request.user.name == 'a'", "may-fail", "request.user", "test `has(request.user)` first"),
        ("request.sizes[0] > 1", "may-fail", "request.sizes[0]", "test `size(request.sizes)` first"),
        ("request.path.split('/')[1] == ''", "may-fail", "request.path.split('/')[1]", "`cel.bind`"),
        ("ip(request.path).isLoopback()", "may-fail", "ip(request.path)", "test `isIP(request.path)` first"),
        ("isCIDR(request.path) && ip(request.path).isLoopback()", "may-fail", "ip(request.path)", "`isIP("),
        ("int(request.path) > 1", "may-fail", "int(request.path)", "a function that gives an optional"),
        (
            "['a'].all(k, request.headers.all(j, request.headers[k] == j))",
            "may-fail",
            "request.headers[k]",
            "the value of k",
        ),
        ("path == '/'", "unbound-name", "path", "did you mean `request.path`?"),
        ("ip('::1') == '::1'", "type-mismatch", "ip('::1') == '::1'", "with `ip(…)`"),
        ("100 / request.port > 1", "may-fail", "100 / request.port", "test the divisor first"),
        ("quota('a') > 0", "may-fail", "quota('a')", "the extern `quota`"),
    ] {
        let error = Condition::from_cel(text).unwrap_err();
        let range = error.diagnostics().next().unwrap().range().unwrap();
        assert_eq!((error.code(), &text[range]), (code, blamed), "{error}");
        assert!(error.to_string().contains(words) && !error.to_string().contains("{if"), "{error}");
    }
}

#[test]
fn a_guarded_lookup_is_proved() {
    for text in [
        "'k' in request.headers && request.headers['k'] == 'a'",
        "!('k' in request.headers) || request.headers.k == 'a'",
        "request.path in request.headers ? request.headers[request.path] == 'a' : false",
        "request.headers[?'k'].orValue('') == 'a'",
        "has(request.user) && request.port > 1 && request.user.name == 'ann'",
        "size(request.sizes) > 1 && request.sizes[1] > 0",
        "request.sizes.all(size, size > 0 && 100 / size > 1)",
        "request.headers.exists(k, k != '' && request.headers[k] == 'acme')",
        "isIP(request.path) && ip(request.path).isLoopback()",
        "!isCIDR(request.path) || cidr(request.path).containsIP('10.0.0.1')",
        "cel.bind(parts, request.path.split('/'), size(parts) > 1 && parts[1] == 'api')",
        "request.body == null || request.body in ['a', 'b']",
    ] {
        Condition::from_cel(text).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn a_budget_holds_of_a_translation() {
    let text = "request.sizes.all(a, request.sizes.all(b, request.sizes.all(c, a != b || b != c)))";
    let error = Condition::from_cel(text).unwrap_err();
    assert!(error.code() == "over-budget" && error.to_string().contains("nest fewer macros"), "{error}");
    assert_eq!(
        Any::from_cel_with("1 + 1", &LoadOptions::default().max_bytes(4)).unwrap_err().code(),
        "too-large"
    );
}

#[test]
fn a_huge_or_deep_text_is_read_or_refused_on_a_small_stack() {
    let shapes: [(&str, &str, &str); 9] = [
        ("(", "1", ")"),
        ("[", "1", "]"),
        ("!", "true", ""),
        ("", "request.body", ".a"),
        ("", "request.body.a", " + request.body.b"),
        ("request.body.a || ", "true", ""),
        ("request.body.a ? 1 : ", "2", ""),
        ("request.body.all(x, ", "x.a", ")"),
        ("cel.bind(x, [request.body.a], ", "x + x", ")"),
    ];
    let read = move || {
        for (before, middle, after) in shapes {
            let outcome = |depth| {
                Any::from_cel(&[&before.repeat(depth), middle, &after.repeat(depth)].concat()).map(drop)
            };
            outcome(12).unwrap_or_else(|error| panic!("{error}"));
            for depth in [100, 240, 2_000] {
                assert!(
                    outcome(depth).err().is_none_or(|error| error.code() == "too-large"),
                    "{before}{after}: {depth}"
                );
            }
            assert_eq!(outcome(200_000).unwrap_err().code(), "too-large");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(read).unwrap().join().unwrap();
}

#[test]
fn an_expression_that_is_not_marked_as_cel_is_told_so() {
    let error = serde_json::from_str::<Condition>(r#""request.port == 443""#).unwrap_err();
    assert!(
        error.to_string().starts_with("a string is read as Picky, so write this as `{cel: …}`"),
        "{error}"
    );
}
