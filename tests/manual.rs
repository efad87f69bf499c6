//! The Picky programs in the manual. Its Rust examples are doctests.

mod support;

#[test]
fn each_program_checks_and_ends_as_its_last_line_says() {
    let docs = support::in_checkout("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([support::in_checkout("README.md")]);
    let mut count = 0;
    for page in pages {
        for block in std::fs::read_to_string(&page).unwrap().split("```picky\n").skip(1) {
            let program = block.split("```").next().unwrap();
            let last = program.lines().last().unwrap();
            match last.strip_prefix("// => ").or(last.strip_prefix("// error: ")) {
                Some(expected) => {
                    assert_eq!(support::outcome(program), expected, "{}:\n{program}", page.display())
                }
                None => {
                    _ = picky::check(program).unwrap_or_else(|error| panic!("{}:\n{error}", page.display()))
                }
            }
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn the_error_in_the_readme_is_what_rustc_prints() {
    let read = |path| std::fs::read_to_string(support::in_checkout(path)).unwrap();
    let error = read("tests/ui/readme.stderr").replace("tests/ui/readme.rs", "src/main.rs");
    assert!(read("README.md").contains(&error), "{error}");
}

/// It cannot be a doctest, as this workspace does not depend on `http`.
#[test]
fn the_wrapper_of_headers_is_the_one_that_the_gateway_tests() {
    let read = |path| std::fs::read_to_string(support::in_checkout(path)).unwrap();
    let file = read("examples/services/src/bin/gateway/headers.rs");
    let (_, wrapper) = file.split_once("\n\n").unwrap();
    assert!(read("docs/embedding.md").contains(wrapper), "{wrapper}");
}
