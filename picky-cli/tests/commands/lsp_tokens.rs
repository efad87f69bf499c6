//! `picky lsp`: semantic tokens.

use crate::lsp_client::{Client, excerpt, range};

/// Each token as `text=type`, with `!` for a declaration and `*` for a name of the library's.
fn tokens(text: &str) -> String {
    let mut client = Client::start();
    client.open("main.picky", text);
    let data = client.ask("semanticTokens/full", "main.picky", (0, 0))["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"];
    assert_eq!(legend["tokenModifiers"], serde_json::json!(["declaration", "defaultLibrary"]));
    let (mut line, mut start) = (0, 0);
    let tokens = data.chunks(5).map(|token| {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let (kind, marks) = (legend["tokenTypes"][token[3]].as_str().unwrap(), ["", "!", "*"][token[4]]);
        format!("{}={kind}{marks}", excerpt(text, &range(line, start, start + token[2])))
    });
    tokens.collect::<Vec<_>>().join(" ")
}

#[test]
fn names_are_coloured_by_what_they_mean() {
    assert_eq!(
        tokens("#![total] {define-type (T 'a) [A [if : Number]]}\n{fun {map} {succ {T::A map}.if}}"),
        "#![total]=decorator define-type=keyword T=type! 'a=typeParameter A=enumMember! if=property! Number=type* \
         fun=keyword map=variable! succ=function* T=type A=enumMember map=variable if=property"
    );
    assert_eq!(
        tokens("{cases true [when when when 1] [_ 0]}"),
        "cases=keyword true=keyword when=variable! when=keyword when=variable 1=number _=variable 0=number"
    );
    assert_eq!(tokens("{test true => 1.5}"), "test=keyword true=keyword =>=keyword 1.5=number");
}

#[test]
fn strings_and_comments_are_split_at_holes_and_lines() {
    assert_eq!(
        tokens("/* 🦀\r\n\r\n*/ {fun {é} {format \"🦀{é}\n!\"}} // end"),
        "/* 🦀=comment */=comment fun=keyword é=variable! format=function* \"🦀{=string é=variable }=string !\"=string // end=comment"
    );
}

#[test]
fn a_text_with_errors_keeps_its_colours() {
    let head = "define=keyword f=function! x=variable!";
    for (text, rest) in [
        ("{define {f x} {succ x\n{f 1}", "succ=function* x=variable f=function 1=number"),
        ("{define {f x} x]} {f 1}", "x=variable f=function 1=number"),
        ("{define {f x} {if {succ x.y}}}", "if=keyword succ=function* x=variable y=property"),
        ("{define {f x} {f \"open", "f=function \"open=string"),
    ] {
        assert_eq!(tokens(text), format!("{head} {rest}"));
    }
}
