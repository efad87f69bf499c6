//! The expressions on the manual's page, each with the value or the error that its comment gives.

use serde_json::{Value, json};

picky::picky! {
    mod page {
        #[rename-all = "UPPERCASE"]
        {define-type Method [Get] [Post]}
        {define-record User [name : String]}
        {define-record Request
          [method : Method]
          [path : String]
          [port : Number]
          [headers : (Map String String)]
          [groups : (List String)]
          [user : (Option User)]
          [body : Json]}
        pub {define {internal? r : Request} {starts-with? r.path "/internal/"}}
        pub {define-rule {Any request : Request} : Json}
        #[infallible]
        pub {define-rule {Sure request : Request} : Boolean}
    }
}

fn outcome(text: &str, is_sure: bool) -> Result<Value, picky::Error> {
    let request = page::Request {
        method: page::Method::Get,
        path: "/api/orders".to_owned(),
        port: 8443,
        headers: [("x-tenant".to_owned(), "acme".to_owned())].into(),
        groups: vec!["staff".to_owned(), "beta".to_owned()],
        user: None,
        body: json!({"items": [{"count": 2}, {}]}),
    };
    if is_sure {
        page::Sure::from_cel(text).map(|rule| rule.call(&request).into())
    } else {
        page::Any::from_cel(text)?.call(&request)
    }
}

#[test]
fn each_expression_gives_what_its_comment_says() {
    let mut count = 0;
    for block in include_str!("../../docs/cel.md").split("```cel").skip(1) {
        let (kind, lines) = block.split("```").next().unwrap().split_once('\n').unwrap();
        for line in lines.lines() {
            let found = outcome(line, kind == " infallible");
            let found = found
                .map_or_else(|error| format!("{}: {}", error.code(), error.message()), |it| it.to_string());
            let expected = line.rsplit_once("// ").unwrap().1;
            assert!(found == expected || found.split(':').next() == Some(expected), "{line} gives {found}");
            count += 1;
        }
    }
    assert!(count > 20);
}
