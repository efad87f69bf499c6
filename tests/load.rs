//! Replacing a module while the program runs.

use picky::{Error, Limits, LoadOptions, picky};

fn seats_in_use(team: &str) -> usize {
    team.len()
}

picky! {
    #[bind(seats-in-use = seats_in_use)]
    mod pricing {
        {define-type Plan [Free] [Team [name : String]]}
        {extern {seats-in-use team : String} : Number}
        pub {define {price plan : Plan} : Number {cases plan [Free 0] [{Team name} {* 900 {seats-in-use name}}]}}
    }
}

const PLAN: &str = "{define-type Plan [Free] [Team [name : String]]}";

fn team() -> pricing::Plan {
    pricing::Plan::Team { name: "ops".to_owned() }
}

fn load(definitions: &str) -> Result<pricing::Module, Error> {
    pricing::Module::load(&format!("{PLAN}\n{definitions}"))
}

#[track_caller]
fn assert_refused(result: Result<pricing::Module, Error>, code: &str, words: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.codes().collect::<Vec<_>>(), [code], "{error}");
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(pricing::price(&team()).unwrap(), 2700);
}

#[test]
fn new_text_may_change_everything_that_is_private() -> Result<(), Error> {
    let next = load(
        "{extern {seats-in-use name : String} : Number}
         {define rates {list->dict {map {fun {n} {Pair n {* n 100}}} {range 0 10}}}}
         pub {define launched 2026}
         pub {define {price p} {if {Free? p} 1 {or-else 0 {dict-get {seats-in-use p.name} rates}}}}
         {test {price Free} => 1}",
    )?;
    assert_eq!((next.price(&team())?, next.price(&pricing::Plan::Free)?), (300, 1));
    assert_eq!(load("pub {define {price _} 5}")?.price(&team())?, 5);
    Ok(())
}

#[test]
fn a_different_signature_is_refused() {
    assert_refused(load(""), "unbound-name", "`price`");
    assert_refused(load("{define {price p : Plan} 1}"), "unbound-name", "`price`");
    assert_refused(load("pub {define {price p : Plan} 1.5}"), "type-mismatch", "(Plan -> Number)");
    assert_refused(load("pub {define {price p : Plan  n} 1}"), "type-mismatch", "(Plan -> Number)");
    assert_refused(load("pub {define {price p} p}"), "type-mismatch", "('a -> 'a)");
    assert_refused(
        load("pub {define {price p} {dict-size {dict p 1}}}"),
        "type-mismatch",
        "(Plan -> Number)",
    );
    assert_refused(load("pub {define price 1}"), "type-mismatch", "(Plan -> Number)");
    assert_refused(load("pub {define {price p} 1} pub {define {extra} 1}"), "type-mismatch", "`extra`");
}

#[test]
fn a_different_datatype_is_refused() {
    for variants in [
        "[Team [name : String]] [Free]",
        "[Free] [Team [name : Number]]",
        "[Free] [Team [title : String]]",
        "[Free] [Team String]",
        "[Free] [Team [name : String] [seats : Number]]",
        "[Free] [Team [name : String]] [Enterprise]",
    ] {
        let text = format!("{{define-type Plan {variants}}} pub {{define {{price p : Plan}} 1}}");
        assert_refused(pricing::Module::load(&text), "type-mismatch", PLAN);
    }
}

#[test]
fn only_the_bound_externs_are_in_reach() {
    assert_refused(
        load("{extern {read-file path : String} : String} pub {define {price p} 1}"),
        "unbound-name",
        "`read-file`",
    );
    assert_refused(
        load("{extern {seats-in-use n : Number} : Number} pub {define {price p} 1}"),
        "type-mismatch",
        "(String -> Number)",
    );
}

#[test]
fn the_error_prints_with_its_excerpt() {
    assert_refused(
        load("pub {define {price p} {+ 1 \"2\"}}"),
        "type-mismatch",
        "2 | pub {define {price p} {+ 1 \"2\"}}",
    );
    assert_refused(load("pub {define {price p} 1} {test {price Free} => 2}"), "test-failed", "expected: 2");
    assert_refused(load("{define base {/ 1 0}} pub {define {price p} base}"), "division-by-zero", "`base`");
    let error = load("pub {define {price p} {error \"closed\"}}").unwrap().price(&team()).unwrap_err();
    assert!(error.to_string().starts_with("error[failure]: closed\n --> <text>:2:23"), "{error}");
}

#[test]
fn unproved_recursion_needs_the_callers_leave() -> Result<(), Error> {
    let text = format!("{PLAN} pub {{define rec {{price p : Plan}} : Number {{price p}}}}");
    assert_refused(pricing::Module::load(&text), "termination", "total");
    let endless = pricing::Module::load_with(&text, &LoadOptions::default().allow_rec())?;
    assert_eq!(
        endless.with_limits(Limits::default().steps(10_000)).price(&team()).unwrap_err().code(),
        "step-limit"
    );
    Ok(())
}

#[test]
fn files_need_the_callers_leave() -> Result<(), Error> {
    let directory = tempfile::tempdir().unwrap();
    let text = "{import \"plan.picky\"} pub {define {price p : Plan} base}";
    std::fs::write(directory.path().join("plan.picky"), format!("{PLAN} pub {{define base 7}}")).unwrap();
    std::fs::write(directory.path().join("main.picky"), text).unwrap();
    assert_refused(pricing::Module::load(text), "import", "plan.picky");
    assert_eq!(
        pricing::Module::load_with(text, &LoadOptions::default().allow_imports(directory.path()))?
            .price(&team())?,
        7
    );
    assert_eq!(pricing::Module::load_path(directory.path().join("main.picky"))?.price(&team())?, 7);
    assert_refused(
        pricing::Module::load_path(directory.path().join("absent.picky")),
        "import",
        "absent.picky",
    );
    std::fs::write(
        directory.path().join("plan.picky"),
        format!("{PLAN} pub {{define base 7}} {{define rec {{f}} {{f}}}}"),
    )
    .unwrap();
    assert_refused(
        pricing::Module::load_path(directory.path().join("main.picky")),
        "termination",
        "plan.picky:1:",
    );
    Ok(())
}

#[test]
fn a_more_general_function_prints_a_datatype_that_its_text_does_not_declare() -> Result<(), Error> {
    for declarations in ["", "{define-type Other [A] [B] [C]}", "{define-type Plan [Paid Number]}"] {
        let text = format!("{declarations} pub {{define {{price p}} {{error {{format \"{{p}}\"}}}}}}");
        let error = pricing::Module::load(&text)?.price(&team()).unwrap_err();
        assert_eq!(error.message(), "{Team name: \"ops\"}");
    }
    Ok(())
}

#[test]
fn the_caller_caps_the_size_of_a_text_with_its_imports() -> Result<(), Error> {
    let text = "pub {define {price p} 1}";
    let capped = |bytes| LoadOptions::default().max_bytes(bytes);
    assert_eq!(pricing::Module::load_with(text, &capped(text.len()))?.price(&team())?, 1);
    assert_refused(pricing::Module::load_with(text, &capped(10)), "too-large", "longer than 10 bytes");
    let huge = " ".repeat(17 << 20);
    assert_refused(pricing::Module::load_with(&huge, &capped(usize::MAX)), "too-large", "16 MiB");

    let directory = tempfile::tempdir().unwrap();
    let main = directory.path().join("main.picky");
    std::fs::write(directory.path().join("long.picky"), " ".repeat(100)).unwrap();
    std::fs::write(&main, format!("{{import \"long.picky\"}} {text}")).unwrap();
    assert_eq!(pricing::Module::load_path_with(&main, &capped(200))?.price(&team())?, 1);
    assert_refused(pricing::Module::load_path_with(&main, &capped(120)), "too-large", "120 bytes");
    Ok(())
}

#[test]
fn the_caller_limits_tests_and_constants() -> Result<(), Error> {
    let within = |limits, form: &str| {
        let text = format!("{form} pub {{define {{price p}} {{sum {{range 0 10_000}}}}}}");
        pricing::Module::load_with(&text, &LoadOptions::default().limits(limits))
    };
    let (few_steps, little_memory) = (Limits::default().steps(1_000), Limits::default().memory(10_000));
    let (constant, test) = ("{define all {range 0 10_000}}", "{test {range 0 10_000} => {range 0 10_000}}");
    assert_refused(within(few_steps, constant), "step-limit", "`all`");
    assert_refused(within(little_memory, constant), "memory-limit", "`all`");
    assert_refused(within(few_steps, test), "test-failed", "step");
    assert_refused(within(little_memory, test), "test-failed", "memory");
    within(Limits::default(), &[constant, test].concat())?;
    assert_eq!(within(few_steps, "")?.price(&team())?, 49_995_000);
    Ok(())
}

#[test]
fn threads_share_a_module() -> Result<(), Error> {
    let module = load("pub {define {price p : Plan} {string-length {format \"{p}\"}}}")?;
    std::thread::scope(|scope| {
        let threads =
            [(); 4].map(|()| scope.spawn(|| (0..1_000).all(|_| module.price(&team()).unwrap() == 18)));
        assert!(threads.into_iter().all(|thread| thread.join().unwrap()));
    });
    Ok(())
}
