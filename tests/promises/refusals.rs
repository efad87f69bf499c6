//! What could fail at the boundary stops the build.

use crate::support::linked::Linked;

/// Rust items, bindings, a program whose last function is infallible, and words of the one error.
const CASES: &[[&str; 4]] = &[
    [
        "pub struct In { id: u64 } pub struct Out { inner: Vec<In> }",
        "In = In, Out = Out",
        "{define-record In [id : Number]} {define-record Out [inner : (List In)]} @ {define {f o : Out} 1}",
        "the field `In.id` may hold a value in Rust that does not fit",
    ],
    [
        "pub enum E { A, B(Option<u16>) }",
        "E = E",
        "{define-type E [A] [B (Option Number)]} @ {define {f} A}",
        "the field `B.0` has a Rust type that cannot hold",
    ],
    [
        "pub struct R { wait: std::time::Duration }",
        "R = R",
        "{define-record R [wait : Duration]} @ {define {f d : Duration} {R d}}",
        "the field `R.wait` has a Rust type that cannot hold",
    ],
    [
        "fn g() -> Result<i64, String> { Ok(1) }",
        "g = g",
        "{extern {g} : Number} {define {h} {g}} @ {define {f} {h}}",
        "the result of `g` is a `Result`",
    ],
    ["fn g() -> usize { 1 }", "g = g", "{extern {g} : Number} @ {define {f} {g}}", "the result of `g`"],
    [
        "fn g(_: u8) -> bool { true }",
        "g = g",
        "{extern {g n : Number} : Boolean} @ {define {f} {g 1}}",
        "the parameter `n` of `g` has a Rust type that cannot hold",
    ],
    [
        "fn g() -> rules::T { rules::T::Leaf }",
        "g = g",
        "{define-type T [Leaf] [Node T]} {extern {g} : T} @ {define {f} {Leaf? {g}}}",
        "the extern `g` takes or returns a value with no bound on its depth",
    ],
    ["", "", "{define-type T [Leaf] [Node (List T)]} @ {define {f t : T} t}", "no bound on its depth"],
    ["", "", "@ {define {f n : Number} {fun {m : Number} m}}", "it returns a function"],
    [
        "pub fn call() -> bool { rules::f(&std::collections::BTreeSet::from([1_u64])) }",
        "",
        "@ {define {f s : (Set Number)} true}",
        "a `u64` in its Set",
    ],
];

#[test]
fn each_way_to_fail_at_the_boundary_is_one_error() {
    let scratch = Linked::new("boundary-refusals");
    for (at, [items, bindings, program, _]) in CASES.iter().enumerate() {
        let program = program.replace('@', "#[infallible] pub");
        let text = format!("{items}\npicky::picky! {{ #[bind({bindings})] pub mod rules {{ {program} }} }}");
        scratch.write(&format!("src/case{at}.rs"), &text);
    }
    let modules: Vec<String> = (0..CASES.len()).map(|at| format!("pub mod case{at};")).collect();
    scratch.write("src/lib.rs", &format!("#![allow(dead_code)] {}", modules.concat()));
    let diagnostics = scratch.diagnostics();
    for (at, [.., words]) in CASES.iter().enumerate() {
        let own: Vec<_> =
            diagnostics.iter().filter(|(file, _)| file.ends_with(&format!("case{at}.rs"))).collect();
        let is_right =
            matches!(own[..], [(_, message)] if message.contains("[may-fail]") && message.contains(words));
        assert!(is_right, "case {at} lacks `{words}`: {diagnostics:#?}");
    }
}

#[test]
fn opaque_results_that_pass_a_budgets_memory_stop_the_build() {
    let scratch = Linked::new("large-handles");
    for (name, bytes) in [("small", 8), ("large", 4096)] {
        let text = format!(
            "pub struct Session([u8; {bytes}]);
             fn open(_: i64) -> Session {{ Session([0; {bytes}]) }}
             picky::picky! {{ #[bind(Session = Session, open = open)] pub mod rules {{
                 {{extern Session}} {{extern {{open n : Number}} : Session}}
                 #[budget(steps = 10_000, size = 100, memory = 100_000)]
                 pub {{define {{f xs : (List Number)}} {{length {{map open xs}}}}}}
             }} }}"
        );
        scratch.write(&format!("src/{name}.rs"), &text);
    }
    scratch.write("src/lib.rs", "#![allow(dead_code)] pub mod small; pub mod large;");
    let diagnostics = scratch.diagnostics();
    let is_right = |(file, message): &(String, String)| {
        file.ends_with("large.rs") && message.contains("[over-budget] `f` may keep 100 values")
    };
    assert!(matches!(&diagnostics[..], [only] if is_right(only)), "{diagnostics:#?}");
}
