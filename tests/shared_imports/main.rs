//! Loaded text that imports the files which the built module imported.

use picky::{LoadOptions, picky};

picky! {
    #[native]
    mod inline {
        {import "declared/types.picky"}
        pub {define {price plan : Plan} : Number 0}
    }

    mod from_file = "tests/shared_imports/pricing.picky";
}

const RULES: &str = r#"{import "declared/types.picky"}
    pub {define {price plan} {cases plan [Free 0] [{Team n} {* n seat.cents}]}}"#;
const TEAM: inline::Plan = inline::Plan::Team { seats: 2 };

#[test]
fn text_gets_the_copy_that_was_compiled_in() {
    assert_eq!(inline::Module::load(RULES).unwrap().price(&TEAM).unwrap(), 1800);
    let team = from_file::Plan::Team { seats: 3 };
    assert_eq!(from_file::Module::load(RULES).unwrap().price(&team).unwrap(), 2700);
}

#[test]
fn a_copy_reached_twice_is_one_file() {
    let text = format!(r#"{{import "money.picky"}} {RULES} {{test seat => {{Money 900}}}}"#);
    assert_eq!(inline::Module::load(&text).unwrap().price(&TEAM).unwrap(), 1800);
}

#[test]
fn no_other_path_is_read() {
    for path in ["./declared/types.picky", "tests/shared_imports/declared/types.picky", "Cargo.toml"] {
        let error = inline::Module::load(&RULES.replace("declared/types.picky", path)).unwrap_err();
        assert_eq!(error.code(), "import", "{error}");
    }
}

#[test]
fn copies_count_towards_the_size_limit() {
    let options = LoadOptions::default().max_bytes(RULES.len() + 10);
    assert_eq!(inline::Module::load_with(RULES, &options).unwrap_err().code(), "too-large");
}

#[test]
fn where_files_may_be_read_one_that_exists_comes_first() {
    let directory = tempfile::tempdir().unwrap();
    let at = |name: &str| directory.path().join(name);
    std::fs::write(at("rules.picky"), RULES).unwrap();
    let options = LoadOptions::default().allow_imports(directory.path());
    let prices = || {
        [inline::Module::load_with(RULES, &options), inline::Module::load_path(at("rules.picky"))]
            .map(|module| module.unwrap().price(&TEAM).unwrap())
    };
    assert_eq!(prices(), [1800, 1800]);

    std::fs::create_dir(at("declared")).unwrap();
    let edited = include_str!("declared/types.picky").replace("900", "5");
    std::fs::write(at("declared/types.picky"), edited).unwrap();
    assert_eq!(prices(), [10, 10]);
}
