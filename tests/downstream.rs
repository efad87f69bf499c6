//! Picky from other crates.

mod support;

use support::scratch::Scratch;

const STRICT: &str = r#"//! A crate that turns every lint on.
#![no_implicit_prelude]
#![deny(warnings, missing_docs, missing_debug_implementations, unused_qualifications, unreachable_pub, clippy::pedantic)]
#![forbid(unsafe_code, unused_imports, dead_code, unused_must_use, unused_variables, unused_mut, unreachable_patterns)]
#![forbid(non_camel_case_types, non_snake_case, non_upper_case_globals)]

::rules::picky! {
    #[native]
    #[derive(Default)]
    mod unused {
        {define-record Spare [never-read : Number]}
        pub {define spare {Spare 1}}
        pub {define limit 1}
        pub {define {ignore spare : Spare  n : Number} {sum {range 0 n}}}
    }
    mod unbuilt {
        {define-type (Choice 'a) [Yes 'a] [No] [Maybe [why : String]]}
        pub {define {ignore choice : (Choice Number)} 1}
    }
}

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
fn a_path_made_with_concat_and_env_follows_its_variables_and_its_file() {
    let scratch = Scratch::new("generated");
    scratch.write(
        "build.rs",
        r#"fn main() {
            let directory = std::env::var("OUT_DIR").unwrap();
            std::fs::copy("seed", format!("{directory}/rules.picky")).unwrap();
            println!("cargo::rerun-if-changed=seed");
        }"#,
    );
    scratch.write(
        "src/main.rs",
        r#"macro_rules! module { ($name:ident, $path:expr) => { picky::picky! { mod $name = $path; } } }
        module!(chosen, ::core::concat!(concat!(env!("PICKY_STAGE", "name a stage"), 1), '.', "picky",));
        picky::picky! { mod made = concat!(env!("OUT_DIR"), "/rules.picky") mod plain = "a1.picky"; }
        fn main() { print!("{} {} {}", made::N, chosen::N, plain::N); }"#,
    );
    scratch.write("a1.picky", "pub {define n 10}");
    scratch.write("b1.picky", "pub {define n 20}");
    let run = |stage: &str| scratch.succeed(&["run", "--config", &format!("env.PICKY_STAGE='{stage}'")]);
    scratch.write("seed", "pub {define n 1}");
    assert_eq!(run("a"), "1 10 10");
    assert_eq!(run("b"), "1 20 10");
    scratch.write("seed", "pub {define n 2}");
    assert_eq!(run("b"), "2 20 10");

    scratch.write(
        "src/main.rs",
        r#"picky::picky! { mod unset = env!("PICKY_STAGE", "name a stage"); mod other = concat!(file!(), "x"); }
        fn main() {}"#,
    );
    let [(_, unset), (_, other)] = &scratch.diagnostics()[..] else { panic!("{:?}", scratch.diagnostics()) };
    assert!(unset.starts_with("[import] the environment variable `PICKY_STAGE` is not set"), "{unset}");
    assert!(unset.contains("help: name a stage"), "{unset}");
    assert!(other.starts_with("[syntax] expected the path of a file"), "{other}");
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
fn tokens_with_no_positions_build_only_if_they_check() {
    let scratch = Scratch::new("unplaced");
    scratch.depend_on("unplace", "[lib]\nproc-macro = true");
    scratch.write(
        "unplace/src/lib.rs",
        "#[proc_macro]
         pub fn unplace(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input.to_string().parse().unwrap() }",
    );
    let write = |items: &str| scratch.write("src/main.rs", &format!("unplace::unplace! {{ {items} }}"));
    write(
        r#"picky::picky! { mod good { pub {define {next-odd? n} {odd? {- n -1}}} } }
           fn main() { print!("{:?}", good::is_next_odd(2)); }"#,
    );
    assert_eq!(scratch.succeed(&["run"]), "Ok(true)");

    for items in [
        "picky::picky! { mod bad { pub {define {f n : Number} : Number {+ n true}} } } fn main() {}",
        "picky::picky! { mod bad { pub {define n : Number true} } } fn main() { let _ = bad::N; }",
        "picky::picky! { mod bad { {define n : Number true} } } fn main() {}",
        "fn main() { let _: Result<i64, _> = picky::picky! { {+ 1 true} }; }",
        "pub fn never_called<T>() -> Result<i64, picky::Error> { picky::picky! { {+ 1 true} } } fn main() {}",
    ] {
        write(items);
        let [(_, error)] = &scratch.diagnostics()[..] else { panic!("{:?}", scratch.diagnostics()) };
        assert!(error.contains("[type-mismatch] ") && error.contains("joined by guess"), "{error}");
    }
}

#[test]
fn every_build_warns_of_an_import_that_a_new_file_could_shadow() {
    let scratch = Scratch::new("shadowed");
    let main = r#"picky::picky! { mod app { {import "base.picky"} pub {define port base} } }
                  fn main() { print!("{}", app::PORT); }"#;
    scratch.write("src/main.rs", main);
    scratch.write("base.picky", "pub {define base 1}");
    assert_eq!(scratch.cargo(&["run"]).stdout, b"1");
    scratch.write("src/base.picky", "pub {define base 2}");
    let stale = String::from_utf8(scratch.cargo(&["build"]).stderr).unwrap();
    assert!(stale.contains("a new `src/base.picky` would shadow it"), "{stale}");
    scratch.write("src/main.rs", &format!("{main}\n"));
    let fresh = scratch.cargo(&["run"]);
    assert_eq!(
        (&fresh.stdout[..], String::from_utf8_lossy(&fresh.stderr).contains("shadow it")),
        (&b"2"[..], false)
    );
}

#[test]
fn code_in_the_comments_of_a_file_is_a_doctest_only_if_it_says_rust() {
    let scratch = Scratch::new("fences");
    scratch.write("src/lib.rs", r#"picky::picky! { pub mod app = "app.picky"; }"#);
    let doc = "```\n{f 1}\n```\n\n    {f 2}\n\n```rust\nassert_eq!(fences::app::f(1).unwrap(), 2);\n```";
    scratch.write(
        "app.picky",
        &format!("/// {}\npub {{define {{f n}} {{+ n 1}}}}", doc.replace('\n', "\n/// ")),
    );
    let output = scratch.succeed(&["test", "--doc"]);
    assert!(output.contains("1 passed; 0 failed"), "{output}");
}
