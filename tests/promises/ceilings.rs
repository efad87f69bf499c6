//! No limit stops an infallible function, so loaded text is held to ceilings on all that it could run out of.

use picky::{Limits, LoadOptions, picky};

fn weigh(text: &str) -> i64 {
    text.len() as i64
}

pub struct Session([u8; 4096]);

fn open(_: i64) -> Session {
    Session([1; 4096])
}

fn is_live(session: &Session) -> bool {
    session.0[0] == 1
}

picky! {
    mod plain {
        #[infallible] pub {define {f xs : (List Number)} : Number 0}
    }
    mod nested {
        #[infallible] #[budget(steps = 1000, size = 100)] pub {define {f xs : (List (List (List Number)))} true}
    }
    mod fallible {
        #[budget(steps = 1_000_000_000, size = 10)] pub {define {f xs : (List Number)} : Number 0}
    }
    mod chosen {
        #[infallible] #[budget(steps = 1_000_000_000, size = 10, degree = 4, memory = 100_000)]
        pub {define {f xs : (List Number)} : Number 0}
    }
    mod roomy {
        #[infallible] #[budget(steps = 1_000_000_000_000_000, size = 10, memory = 1_000_000_000_000_000)]
        pub {define {f xs : (List Number)} : Number 0}
    }
    mod heavy {
        #[infallible] #[budget(steps = 1_000_000_000, size = 10)]
        pub {define {f xs : (List Number)} : Number
          {if {empty? xs}
            {length {reverse {range 0 30_000_000}}}
            {count {fun {_} {any? {fun {_} {any? {fun {_} {member? 1 xs}} xs}} xs}} xs}}}
    }
    mod tables {
        #[infallible] pub {define {f xs : (List Number)} : (List (List (List (List Number)))) empty}
    }
    #[bind(Session = Session, open = open, live? = is_live)]
    mod holding {
        {extern Session} {extern {open n : Number} : Session} {extern {live? s : Session} : Boolean}
        #[infallible] pub {define {f xs : (List Number)} {count {fun {i} {live? {open i}}} {range 0 300}}}
    }
    #[bind(weigh = weigh)]
    mod calling {
        {extern {weigh text : String} : Number}
        #[infallible] #[budget(steps = 100_000, size = 100)] pub {define {f xs : (List Number)} : Number 0}
    }
}

/// What the manual gives for a stranger's text.
fn strangers() -> LoadOptions {
    LoadOptions::default().max_bytes(64 << 10).limits(Limits::default().steps(100_000).memory(1 << 20))
}

fn function(body: &str) -> String {
    format!("pub {{define {{f xs : (List Number)}} {body}}}")
}

/// So many loops over `xs`, inside one another.
fn loops(count: usize) -> String {
    let inner = (1..count).fold("true".to_owned(), |inner, _| format!("{{any? {{fun {{_}} {inner}}} xs}}"));
    function(&format!("{{count {{fun {{_}} {inner}}} xs}}"))
}

fn reversing(length: u64) -> String {
    function(&format!("{{length {{reverse {{range 0 {length}}}}}}}"))
}

#[track_caller]
fn assert_over<M: std::fmt::Debug>(loaded: Result<M, picky::Error>, words: &str) {
    let error = loaded.unwrap_err();
    assert!(error.code() == "over-budget" && error.to_string().contains(words), "{error}");
}

#[test]
fn text_that_would_abort_panic_or_hang_is_refused() {
    for text in [include_str!("faults/loaded-aborts.picky"), include_str!("faults/loaded-panics.picky")] {
        assert_over(plain::Module::load(text), "bytes of memory, and may have 1,073,741,824");
        assert_over(plain::Module::load_with(text, &strangers()), "its limit is 100,000");
    }
    assert_over(nested::Module::load(include_str!("faults/loaded-hangs.picky")), "degree 12, and may have 3");
}

#[test]
fn each_way_to_fill_the_memory_is_counted() {
    let bodies = [
        "{length {map {fun {n} {Pair n n}} {range 0 50_000_000}}}",
        "{length {flat-map {fun {_} {range 0 7_000}} {range 0 7_000}}}",
        "{length {fold {fun {all n} {cons n all}} empty {range 0 50_000_000}}}",
        "{{fold {fun {g n} {if {> n 0} g g}} {fun {} 0} {reverse {range 0 50_000_000}}}}",
        "{rec {deep {fun {n} {if {<= n 0} 0 {max 1 {deep {- n 1}}}}}} {deep 50_000_000}}",
        "{rec {grow {fun {n all} {if {<= n 0} {length all} {grow {- n 1} {cons n all}}}}} {grow 50_000_000 xs}}",
        r#"{length {map {fun {_} {format "{:65000}" 1}} {range 0 9_000}}}"#,
    ];
    for body in bodies {
        assert_over(plain::Module::load(&function(body)), "bytes of memory");
    }
}

#[test]
fn garbage_and_loops_that_build_nothing_take_no_memory() {
    let bodies = [
        "{count even? {range 0 100_000_000}}",
        "{count {fun {_} {empty? {reverse {range 0 9_000}}}} {range 0 9_000}}",
        "{rec {down {fun {n} {if {<= n 0} 0 {down {- n 1}}}}} {down 100_000_000}}",
    ];
    for body in bodies {
        plain::Module::load(&function(body)).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn a_strangers_text_is_held_to_the_limits_of_its_options() {
    let load = |text: &str| plain::Module::load_with(text, &strangers());
    assert_over(load(&loops(3)), "its limit is 100,000");
    assert_over(load(&reversing(14_000)), "bytes of memory, and may have 1,048,576");
    assert_eq!(plain::Module::load(&loops(3)).unwrap().f(&[1, 2]), 2);
    assert_eq!(plain::Module::load(&reversing(14_000)).unwrap().f(&[]), 14_000);
    let ordinary = [
        ("{count {fun {x} {member? x xs}} xs}", 3),
        ("{length {unique {sort {map {fun {x} {clamp 0 2 x}} xs}}}}", 2),
        ("{dict-size {fold {fun {all x} {dict-set x {number->string x} all}} {dict} xs}}", 3),
        (r#"{string-length {join {map {fun {x} {format "{x:>4}"}} xs} ","}}"#, 14),
    ];
    for (body, answer) in ordinary {
        assert_eq!(load(&function(body)).unwrap_or_else(|error| panic!("{error}")).f(&[1, 2, 3]), answer);
    }
}

#[test]
fn a_function_that_can_report_a_limit_is_held_only_to_its_steps_and_its_degree() {
    let module = fallible::Module::load_with(&reversing(200_000_000), &strangers()).unwrap();
    assert_eq!(module.f(&[]).unwrap_err().code(), "memory-limit");
    assert_over(fallible::Module::load(&loops(4)), "degree 4, and may have 3");
}

#[test]
fn a_budget_can_set_the_degree_and_the_memory() {
    assert_eq!(chosen::Module::load(&loops(4)).unwrap().f(&[1]), 1);
    assert_over(chosen::Module::load(&loops(5)), "degree 5, and may have 4");
    assert_eq!(chosen::Module::load(&reversing(500)).unwrap().f(&[]), 500);
    assert_over(chosen::Module::load(&reversing(5_000)), "may have 100,000");
    let raised = format!("#[budget(steps = 1_000_000_000, size = 10, degree = 9)] {}", loops(5));
    assert_over(chosen::Module::load(&raised), "may have 4");
}

#[test]
fn a_replacement_may_take_what_the_original_does() {
    for options in [LoadOptions::default(), strangers()] {
        assert_eq!(heavy::Module::load_with(&loops(4), &options).unwrap().f(&[1]), 1);
        assert_over(heavy::Module::load_with(&loops(5), &options), "degree 5, and may have 4");
        heavy::Module::load_with(&reversing(20_000_000), &options).unwrap();
    }
    assert_over(heavy::Module::load(&reversing(40_000_000)), "what the function that was compiled in takes");
}

#[test]
fn no_amount_of_memory_allows_a_length_near_the_greatest() {
    let long_list = function("{length {flat-map {fun {_} {range 0 70_000}} {range 0 70_000}}}");
    for text in [include_str!("faults/loaded-panics.picky"), &reversing(5_000_000_000), &long_list] {
        assert_over(roomy::Module::load(text), "a List or a String of length");
    }
}

#[test]
fn shared_parts_count_each_time_that_they_are_copied_for_rust() {
    let repeated = |length: &str| {
        let each = |inner: &str| format!("{{with {{part {inner}}} {{map {{fun {{_}} part}} r}}}}");
        function(&format!("{{with {{r {{range 0 {length}}}}} {}}}", each(&each(&each("r")))))
    };
    assert_eq!(tables::Module::load(&repeated("1")).unwrap().f(&[]), [[[[0]]]]);
    assert_over(tables::Module::load(&repeated("1_000")), "bytes of memory");
    assert_over(tables::Module::load(&repeated("{/ {length xs} 100}")), "the memory of `f` has degree 4");

    let handing = |bytes: usize| {
        let body =
            format!(r#"{{count {{fun {{_}} {{> {{weigh "{}"}} 0}}}} {{range 0 5_000}}}}"#, "x".repeat(bytes));
        calling::Module::load(&format!("{{extern {{weigh text : String}} : Number}} {}", function(&body)))
    };
    assert_eq!(handing(100).unwrap().f(&[]), 5_000);
    assert_over(handing(1 << 20), "bytes for Rust");
}

#[test]
fn an_opaque_result_counts_at_the_size_of_its_rust_type() {
    let opening = |count: u64| {
        let externs =
            "{extern Session} {extern {open n : Number} : Session} {extern {live? s : Session} : Boolean}";
        externs.to_owned()
            + &function(&format!("{{count {{fun {{i}} {{live? {{open i}}}}}} {{range 0 {count}}}}}"))
    };
    assert_eq!(holding::Module::load_with(&opening(300), &strangers()).unwrap().f(&[]), 300);
    assert_over(holding::Module::load_with(&opening(5_000), &strangers()), "bytes of memory");
    assert_over(holding::Module::load(&opening(2_000_000)), "bytes of memory");
}
