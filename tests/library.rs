//! The library's reference page, and the example of each function on it.

mod support;

use picky_core::runtime::library::PrimitiveId;
use picky_core::tools::reference_page;

#[test]
fn each_example_gives_its_result() {
    for primitive in PrimitiveId::all().map(PrimitiveId::get) {
        let (example, result) = primitive.example;
        assert!(
            primitive.names.iter().any(|name| example.contains(name)),
            "{example} does not use {:?}",
            primitive.names
        );
        assert_eq!(support::outcome(example), result, "{example}");
    }
}

#[test]
fn the_reference_page_is_current() {
    let path = support::in_checkout("docs/library.md");
    if std::env::var_os("PICKY_BLESS").is_some() {
        std::fs::write(&path, reference_page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == reference_page(),
        "run: PICKY_BLESS=1 cargo test --test library"
    );
}
