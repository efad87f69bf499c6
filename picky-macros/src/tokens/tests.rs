use proc_macro2::{Group, Span, TokenStream, TokenTree};

use super::Transcript;

/// The words of a text, and so which of its tokens touch.
fn words(text: &str) -> Vec<String> {
    let spaced = text.replace(['{', '(', '[', ':'], " ( ").replace(['}', ')', ']'], " )");
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn unplaced(tokens: TokenStream) -> TokenStream {
    let unplace = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), unplaced(group.stream())).into();
        }
        token.set_span(Span::call_site());
        token
    };
    tokens.into_iter().map(unplace).collect()
}

const USUAL: [&str; 9] = [
    "{R a: Status::Unknown b: {Status::Unknown? Option::None}}",
    "{with-type {(Box 'a) [Box 'a]} {if {zero? n} #t {string=? a b}}}",
    "{$cons {- n 1} {tree->stream {- 1 x} -1 {+ x -2.5}}}",
    "{fun {f : (Number -> Number)  g : ('a -> 'b)  h : (num -> num)  x:Number} {<= {f x} 1}}",
    "{list t.value {f x}.y {.value t} {map .name users} {sort-by .age users} a.b.c}",
    "#![total] {define-record R #[rename = \"runs-on\"] [runs-on : String]}",
    "{test {fold - 0 {list 1}} => -1}",
    "{cases n [-1 {!= a b}] [else {number->string {* a b}}]}",
    "{if {< @limit 3} r\"a\\b\" \"c\"}",
];

#[test]
fn positions_tell_which_tokens_touch() {
    for text in USUAL.into_iter().chain(["{f x-1 x -1 a - b a-b t .value}"]) {
        let transcript = Transcript::of(text.parse::<TokenStream>().unwrap());
        assert_eq!((words(&transcript.text), transcript.is_guessed), (words(text), false));
    }
}

#[test]
fn shapes_tell_in_the_usual_cases() {
    for text in USUAL {
        let transcript = Transcript::of(unplaced(text.parse().unwrap()));
        assert_eq!((words(&transcript.text), transcript.is_guessed), (words(text), true));
    }
}

#[test]
fn a_doc_comment_stays_one() {
    let transcript =
        Transcript::of("/// A \"price\".\n/** b\nc*/ {define x 1}".parse::<TokenStream>().unwrap());
    assert_eq!(transcript.text, "/// A \"price\".\n/// b\n/// c\n{define x 1}");
}
