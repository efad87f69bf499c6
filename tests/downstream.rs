//! Picky from other crates.

mod support;

use support::scratch::Scratch;

const STRICT: &str = r#"//! A crate that turns every lint on.
#![no_implicit_prelude]
#![deny(warnings, missing_docs, missing_debug_implementations, unused_qualifications, unreachable_pub, clippy::pedantic)]
#![forbid(unsafe_code)]

/// A request.
#[derive(Debug)]
pub struct Request {
    /// Its port.
    pub port: u16,
    /// Its tags.
    pub tags: ::std::vec::Vec<::std::string::String>,
}

fn weight(tag: &str, scale: u8) -> usize {
    tag.len() * <usize as ::core::convert::From<u8>>::from(scale)
}

macro_rules! rules {
    ($($name:ident $(#[$native:meta])?),*) => {$(
        ::rules::picky! { $(#[$native])? #[bind(Request = crate::Request, weight = crate::weight)] pub mod $name = "rules.picky"; }
    )*};
}
rules!(evaluated, native #[native]);

::rules::picky! {
    /// Written in line.
    #[native]
    pub mod inline {
        {define-type (Tree 'a) [Leaf] [Node [left : (Tree 'a)] [value : 'a]]}
        {define-record Option2 [type : (Option String)] [tcpPort : Number]}
        pub {define million 1000000}
        pub {define pi 3.14159}
        pub {define small {Node Leaf {Option2 None 1}}}
        /// The depth.
        pub {define {depth tree : (Tree Float)} : Number {cases tree [Leaf 0] [{Node left _} {+ 1 {depth left}}]}}
        pub {define {wide a : Number b : Number c : Number d : Number e : Number f : Boolean g : Boolean h : (Option Number)} a}
        pub {define {adder n} {fun {m} {+ n m}}}
        pub {define {new} "text"}
    }
}

/// Uses an expression.
///
/// # Errors
/// Overflow.
pub fn double(n: i64) -> ::core::result::Result<i64, ::rules::Error> {
    ::rules::picky! { {fun {k} {* k @n @{n.signum()}}} }?(2)
}
"#;

const RULES: &str = "{define-record Request [port : Number] [tags : (List String)]}
    {define-type Verdict [Allow] [Deny String]}
    {extern {weight tag : String  scale : Number} : Number}
    pub {define {verdict r : Request} {if {> {sum {map {fun {t} {weight t 2}} r.tags}} r.port} {Deny \"heavy\"} Allow}}";

#[test]
fn generated_code_is_clean_under_another_name_and_every_lint() {
    for edition in ["2021", "2024"] {
        let scratch = Scratch::with(&format!("strict{edition}"), edition, "rules");
        scratch.write("src/lib.rs", STRICT);
        scratch.write("rules.picky", RULES);
        assert_eq!(scratch.succeed(&["clippy"]), "");
    }
}

#[test]
fn editing_a_file_that_is_imported_in_turn_rebuilds_the_crate() {
    let scratch = Scratch::new("rebuilds");
    scratch.write(
        "src/main.rs",
        r#"picky::picky! { mod app = "rules/app.picky"; } fn main() { print!("{}", app::PORT); }"#,
    );
    scratch.write("rules/app.picky", r#"{import "lib/web.picky"} pub {define port web}"#);
    scratch.write("rules/lib/web.picky", r#"{import "base.picky"} pub {define web {+ base 80}}"#);
    for base in [8000, 9000] {
        scratch.write("rules/lib/base.picky", &format!("pub {{define base {base}}}"));
        assert_eq!(scratch.succeed(&["run"]), (base + 80).to_string());
    }
    scratch.write("rules/lib/base.picky", "\npub {define base : Number \"none\"}");
    let [(_, error)] = &scratch.diagnostics()[..] else { panic!("{:?}", scratch.diagnostics()) };
    let expected =
        ["[type-mismatch] ", "--> rules/lib/base.picky:2:27", "2 | pub {define base : Number \"none\"}"];
    assert!(expected.iter().all(|words| error.replace('\\', "/").contains(words)), "{error}");
}

#[test]
fn a_file_in_another_encoding_or_with_open_brackets_is_one_error() {
    let scratch = Scratch::new("unreadable");
    scratch.write(
        "src/main.rs",
        r#"picky::picky! { mod app = "app.picky"; } fn main() { app::price(app::BASE).unwrap(); }"#,
    );
    for (end, code) in [("\0", "[encoding]"), ("{", "[syntax]")] {
        scratch.write("app.picky", &format!("pub {{define base 1}} pub {{define {{price n}} n}} {end}"));
        let [(_, error)] = &scratch.diagnostics()[..] else { panic!("{:?}", scratch.diagnostics()) };
        assert!(error.starts_with(code), "{error}");
    }
}

#[test]
fn tokens_with_no_positions_give_no_error() {
    let scratch = Scratch::new("unplaced");
    scratch.depend_on("unplace", "[lib]\nproc-macro = true");
    scratch.write(
        "unplace/src/lib.rs",
        "#[proc_macro]
         pub fn unplace(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input.to_string().parse().unwrap() }",
    );
    scratch.write(
        "src/main.rs",
        r#"unplace::unplace! {
            picky::picky! { mod good { pub {define {next-odd? n} {odd? {- n -1}}} } }
            picky::picky! { mod misjudged { {define-type Plan [Free]} pub {define {price plan : Plan  n-1} : Number {- n-1 1}} } }
            fn main() {
                let guessed: Result<i64, _> = picky::picky! { {with {a-1 1} a-1} };
                let plan = misjudged::Plan::Free;
                print!("{:?} {} {plan:?}", good::is_next_odd(2), guessed.unwrap_err().code());
            }
        }"#,
    );
    assert_eq!(scratch.succeed(&["run"]), "Ok(true) syntax Free");

    // A constant that could not be computed passes a check, but reaches no binary.
    scratch.write(
        "src/main.rs",
        "unplace::unplace! {
            picky::picky! { mod misjudged { pub {define base : Number {with {a-1 1} a-1}} } }
            fn main() { print!(\"{}\", misjudged::BASE); }
        }",
    );
    assert_eq!(scratch.succeed(&["check"]), "");
    let build = String::from_utf8(scratch.cargo(&["build"]).stderr).unwrap();
    assert!(build.contains("error[E0080]: evaluation panicked"), "{build}");
}
