//! `picky lsp`: quick fixes.

use serde_json::Value;

use crate::lsp_client::Client;

/// The fixes on the line of the one error that a text has.
fn fixes(client: &mut Client, text: &str) -> Vec<Value> {
    client.open("main.picky", text);
    let errors = client.diagnostics("main.picky");
    let [error] = &errors[..] else { panic!("expected one error in {text}: {errors:?}") };
    let line = error["range"]["start"]["line"].as_u64().unwrap() as usize;
    let actions = client.ask("codeAction", "main.picky", (line, 0)).as_array().unwrap().clone();
    assert!(actions.iter().all(|it| it["kind"] == "quickfix" && it["diagnostics"][0] == *error));
    actions
}

/// Each text has `«wrong→right»` where it changes, with one `→` for each fix. Every fix must leave no error.
fn assert_fixed(marked_texts: &[&str]) {
    let mut client = Client::start();
    for marked in marked_texts {
        let (before, rest) = marked.split_once('«').unwrap();
        let (middles, after) = rest.split_once('»').unwrap();
        let texts: Vec<String> = middles.split('→').map(|middle| [before, middle, after].concat()).collect();
        let actions = fixes(&mut client, &texts[0]);
        let fixed: Vec<_> =
            actions.iter().map(|it| client.edited("main.picky", &texts[0], &it["edit"])).collect();
        assert_eq!(fixed, texts[1..], "{marked}");
        for text in fixed {
            client.open("main.picky", &text);
            assert_eq!(client.diagnostics("main.picky"), [Value::Null; 0], "{text}");
        }
    }
}

#[test]
fn misspelt_names() {
    assert_fixed(&[
        "{define length-of 1} /* 🦀 */ {+ «lenght-of→length-of» 1}",
        "{fun {x : «Strng→String»} x}",
        "{define-record R [name : String]} {fun {r : R} r.«nmae→name»}",
        "{define-record R [name : String]} {map .«nmae→name» {list {R \"a\"}}}",
        "{define-record R [name : String]} {R «nmae→name»: \"a\"}",
        "{define-record R [name : String]} {fun {r : R} {format \"{{r}} {r.«nmae→name»}\"}}",
        "{define-type Status [Ready]} {Status::«Raedy→Ready»? Ready}",
        "{define-type Status [Ready]} «Stauts→Status»::Ready",
        "{define-type A [Up]} {define-type B [Up]} «Up→A::Up→B::Up»",
    ]);
}

#[test]
fn names_from_other_languages() {
    assert_fixed(&[
        "{«==→=» 1 2}",
        "{«&&→and» true false}",
        "{«%→remainder→modulo» 7 2}",
        "{«vec!→list» 1 2}",
        "{fun {x} {«len→length→string-length→dict-size→set-size» x}}",
        "{«lower→downcase» \"A\"}",
        "{«startsWith→starts-with?» \"a\" \"b\"}",
        "{«unwrap_or→or-else» 1 None}",
        "{fun {x : «u32→Number»} x}",
        "{fun {x : «Vec<Option<i64>>→(List (Option Number))»} x}",
        "{fun {ok} {if «!ok→{not ok}» 1 2}}",
        "{fun {n} {+ 1 «-n→{- n}»}}",
        "«null→None→empty»",
    ]);
}

#[test]
fn forms_from_other_languages() {
    assert_fixed(&[
        "«{1 + 2}→{+ 1 2}»",
        "{if «1 == 2→{= 1 2}» 3 4}",
        "«{true and false}→{and true false}»",
        "{and «1 < 2→{< 1 2}» true}",
        "{define {bigger? a b} «{a > b}→{> a b}»} {bigger? 1 2}",
        "{define {f x y} x} {succ «f(1, \"a, b\")→{f 1 \"a, b\"}»}",
        "{define x «succ(1)→{succ 1}»}",
        "{define x 1} {+ «{x}→x» 1}",
        "{length «[\"a\", \"b\"]→{list \"a\", \"b\"}»}",
        "{length «[1, 2]→{list 1 2}»}",
        "{length «[]→empty»}",
        "{define xs {list 1}} «{contains? xs 1}→{member? 1 xs}»",
        "{«contains?→member?» 1 {list 1}}",
        "{with {x «= 1→1»} x}",
        "{if true 1 «else 2→2»}",
        "{cases 1 [_ «=> 2→2»]}",
        "{fun {x} «->→:» Number x}",
        "{succ «n: 1→1»}",
        "{fun {«X→x»} 1}",
        "{cases 1 [n «if→when» {> n 0} n] [_ 0]}",
        "{format «1→\"{}\" 1»}",
        "{format \"a «{→{{» b\"}",
        "{string-length «'ab'→\"ab\"»}",
        "{string-length «“a b”→\"a b\"»}",
        "{«su\u{200b}cc→succ» 1}",
    ]);
}

#[test]
fn a_chain_of_operators_is_not_regrouped() {
    assert_eq!(fixes(&mut Client::start(), "{1 + 2 * 3}"), [Value::Null; 0]);
}

#[test]
fn types_and_patterns() {
    assert_fixed(&[
        "{fun {n : Number} {ann «n→{number->float n}» Float}}",
        "{fun {x : Float} {ann «x→{round x}→{floor x}→{ceiling x}» Number}}",
        "{string-length «{length empty}→{number->string {length empty}}»}",
        "{fun {n : Number} {if «n→{!= n 0}» 1 2}}",
        "{ann «\"a\"→{Some \"a\"}» (Option String)}",
        "{fun {n : Number} {ann «n→{number->decimal n}» Decimal}}",
        "{fun {x : Decimal} {succ «x→{decimal->number x}»}}",
        "{or-else 1 «{ann 2 Number}→{Some {ann 2 Number}}»}",
        "{ann «true» (Option String)}",
        "{cases \"a\" [«1» 1] [_ 2]}",
        "{define {later «a→a : String» b} {if {< a b} b a}} {later \"a\" \"b\"}",
        "{fun {x : «(Number String)→Number»} x}",
        "{cases {Pair 1 2} [«{Pair a}→{Pair a _}» a]}",
        "{cases {Some 1} [«Some→{Some _}» 1] [None 2]}",
        "{cases 1\n  [_ 1]«\n  [2 3]→»}",
        "{cond [else 1] // why\n  «[true 3]→»}",
    ]);
}

#[test]
fn recursion() {
    assert_fixed(&[
        "{«with→rec» {f {fun {n} {if0 n 0 {f {- n 1}}}}} {f 3}}",
        "{let {[a 1] [f «{fun {n} {f n}}→{rec {f {fun {n} {f n}}} f}»]} a}",
        "{«define→define rec» {spin n} {spin n}}",
        "{«define-type→define-type rec» Loop [Loop (Loop -> Number)]}",
        "#![total] {«define» {spin n} {spin n}}",
    ]);
}

#[test]
fn unclosed_brackets() {
    assert_fixed(&[
        "{define {f x}\n  {if {> x «1→1}» // big\n    x\n    0}}\n{f 1}",
        "{define {f x}\n  {+ x «1→1}}»\n\n{f 1}",
        "{define {f «x→x}»\n  {+ x 1}}\n{f 1}",
        "{let {[a 1]\n      [b «2]→2]}»\n  {+ a b}}",
        "{cond\n  [true {+ 1 «2]→2}]»\n  [else 3]}",
        "{cond\n  [true «1→1]»\n  [else 3]}",
        "{list {+ 1 «2→2}}»",
    ]);
}

#[test]
fn a_fix_may_be_in_another_file() {
    let (mut client, library) = (Client::start(), "/// Doc.\n{define rec {hidden} 1}");
    client.folder.write("lib.picky", library);
    let [fix] = &fixes(&mut client, "{import \"lib.picky\"}\n{hidden}")[..] else {
        panic!("expected one fix")
    };
    assert_eq!(fix["title"], "Make `hidden` public");
    let fixed = client.edited("lib.picky", library, &fix["edit"]);
    assert_eq!(fixed, "/// Doc.\npub {define rec {hidden} 1}");
    client.open("lib.picky", &fixed);
    assert!(client.diagnostics("main.picky").is_empty());
}

#[test]
fn only_the_errors_of_the_line_are_fixed() {
    let mut client = Client::start();
    client.open("main.picky", "{list\n  ture\n  flase}");
    assert_eq!(client.ask("codeAction", "main.picky", (0, 0)).as_array().unwrap().len(), 0);
    let actions = client.ask("codeAction", "main.picky", (2, 0));
    assert_eq!((actions.as_array().unwrap().len(), &actions[0]["title"]), (1, &"Write `false`".into()));
}
