//! Each error as rustc shows it. After a deliberate change, run: TRYBUILD=overwrite cargo test --test ui

#[test]
fn errors_land_on_the_tokens_at_fault() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
