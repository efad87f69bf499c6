//! Native code gets through on its own, and hands a call to the evaluator unnoticed when it cannot.

#[path = "support/counting.rs"]
mod counting;
mod support;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use picky::{Limits, picky};
use picky_core::runtime::library::PrimitiveId;
use support::linked::Linked;

/// Counts the times that a call starts, as each reads `n` first.
#[derive(Default)]
pub struct Probe {
    n: i64,
    starts: Cell<usize>,
    log: RefCell<Vec<i64>>,
}

impl Probe {
    fn new(n: i64) -> Self {
        Self { n, ..Self::default() }
    }

    fn start(&self) -> i64 {
        self.starts.set(self.starts.get() + 1);
        self.n
    }

    fn note(&self, n: i64) -> Result<String, std::fmt::Error> {
        self.log.borrow_mut().push(n);
        if n == 13 { Err(std::fmt::Error) } else { Ok(format!("note {n}")) }
    }
}

#[allow(clippy::ptr_arg, reason = "an extern may take either kind of string")]
fn capacity(text: &String) -> usize {
    text.capacity().min(text.len())
}

fn longer(left: impl AsRef<str>, right: &str) -> bool {
    left.as_ref().len() > right.len()
}

fn ids(n: i64) -> Vec<u64> {
    vec![1, u64::MAX - n as u64]
}

picky! {
    #[native]
    #[bind(
        Call = crate::Probe { n: |probe| probe.start(), log: |probe| probe },
        Log = crate::Probe,
        note = crate::Probe::note,
        capacity = crate::capacity,
        longer? = crate::longer,
        ids = crate::ids,
    )]
    mod calls {
        {extern Log}
        {define-record Call [n : Number] [log : Log]}
        {extern {note log : Log  n : Number} : String}
        {extern {capacity text : String} : Number}
        {extern {longer? left : String  right : String} : Boolean}
        {extern {ids n : Number} : (List Number)}

        pub {define {divide probe : Call}
          {let {[n probe.n] [before {note probe.log 1}] [quotient {/ 10 n}]} {format "{before} {quotient} {}" {note probe.log n}}}}
        {define {deep log : Log  n : Number} : Number
          {if {<= n 0} 0 {+ {string-length {note log {- n}}} {deep log {- n 1}}}}}
        pub {define {descend probe : Call} {deep probe.log probe.n}}
        pub {define {churn probe : Call} {count {fun {n} {!= "" {note probe.log {- n}}}} {range 0 probe.n}}}
        pub {define {grow probe : Call} {length {fold {fun {all n} {append all {list n}}} empty {range 0 probe.n}}}}
        pub {define {texts text : String} {Pair {capacity text} {longer? text "ab"}}}
        pub {define {first-id n : Number} {first {ids n}}}

        {define {twice f} {fun {x} {f {f x}}}}
        pub {define {generic probe : Call}
          {with {n probe.n} {Pair {{twice {twice {fun {m} {+ m n}}}} 0} {{twice {fun {s} {format "{s}{n}"}}} ""}}}}
        pub {define {two-types probe : Call}
          {let {[n probe.n] [tag {fun {x} {Pair n x}}]} {format "{} {}" {tag 1} {tag "a"}}}}

        {define-record Tier [rate : Float] [cap : (Option Number)]}
        pub {define {forms probe : Call}
          {let {[n probe.n]
                [tier {cases n
                  [{or 1 2} when {odd? n} {Some {Tier 0.125 {Some 5}}}] [{or 2 3} {Some {Tier 2.5 None}}]
                  [4 None] [5 None] [6 None] [7 None] [8 None] [{or 9 10 11 12 13 14 15 16} None] [_ {error "no tier"}]}]}
            {cases {Pair tier.rate tier.cap}
              [{or {Pair {Some rate} {Some 5}} {Pair {Some rate} None}} {format "{n:#04b} {rate:+.1} {tier.cap:>9}"}]
              [_ {format "{:-^5}" "no"}]}}}
    }
}

#[test]
fn an_extern_is_called_once_though_the_call_starts_again() {
    let run = |n| {
        let probe = Probe::new(n);
        (calls::divide(&probe).map_err(|error| error.code().to_owned()), probe.starts.get(), probe.log.take())
    };
    assert_eq!(run(5), (Ok("note 1 2 note 5".to_owned()), 1, vec![1, 5]));
    assert_eq!(run(0), (Err("division-by-zero".to_owned()), 2, vec![1]));
    assert_eq!(run(13), (Err("failure".to_owned()), 2, vec![1, 13]));
    let error = calls::divide(&Probe::new(13)).unwrap_err();
    assert!(std::error::Error::source(&error).unwrap().is::<std::fmt::Error>());
}

#[test]
fn deep_recursion_and_garbage_go_on_in_the_evaluator() {
    let probe = Probe::new(50_000);
    assert_eq!(
        calls::descend(&probe).unwrap(),
        (1..=50_000).map(|n| format!("note -{n}").len() as i64).sum::<i64>()
    );
    assert_eq!((probe.starts.get(), probe.log.take()), (2, (-50_000..0).collect()));

    let (probe, tight) =
        (Probe::new(20_000), calls::Module::default().with_limits(Limits::default().memory(64 << 10)));
    assert_eq!(tight.churn(&probe).unwrap(), 20_000);
    assert_eq!((probe.starts.get(), probe.log.take()), (2, (-19_999..=0).rev().collect()));
}

#[test]
fn a_loop_that_keeps_copying_is_left_to_the_evaluator() {
    for (n, starts) in [(200, 1), (100_000, 2)] {
        let probe = Probe::new(n);
        assert_eq!((calls::grow(&probe).unwrap(), probe.starts.get()), (n, starts));
    }
}

#[test]
fn an_extern_takes_either_kind_of_string_and_all_its_result_must_fit() {
    assert_eq!(calls::texts("abc").unwrap(), (3, true));
    assert_eq!(calls::first_id(0).unwrap_err().code(), "overflow");
}

#[test]
fn guards_alternatives_optional_fields_and_specs_are_native() {
    for (n, text) in [(1, "0b01 +0.1  {Some 5}"), (2, "0b10 +2.5    {None}"), (12, "-no--")] {
        let probe = Probe::new(n);
        assert_eq!((calls::forms(&probe).unwrap().as_str(), probe.starts.get()), (text, 1));
    }
}

#[test]
fn generic_functions_and_closures_are_native_beside_a_function_that_is_not() {
    let probe = Probe::new(3);
    assert_eq!((calls::generic(&probe).unwrap(), probe.starts.get()), ((12, "33".to_owned()), 1));
    assert_eq!(calls::two_types(&probe).unwrap(), r#"{Pair 3 1} {Pair 3 "a"}"#);
}

/// A container, as the host keeps it.
pub struct Container {
    image: String,
    limit: Option<u32>,
}

/// A pod, with one of each kind of collection.
pub struct Pod {
    containers: Vec<Container>,
    labels: HashMap<String, String>,
    roles: HashSet<String>,
}

picky! {
    #[native]
    #[bind(Pod = crate::Pod, Container = crate::Container)]
    mod native = "tests/rules/reading.picky";

    #[bind(Pod = crate::Pod, Container = crate::Container)]
    mod evaluated = "tests/rules/reading.picky";
}

#[test]
fn a_rule_that_only_reads_allocates_nothing() {
    let container = |n: u32| Container { image: format!("registry.example/app:{n}"), limit: Some(n % 100) };
    let pod = Pod {
        containers: (0..2_000).map(container).collect(),
        labels: [("team".to_owned(), "search".to_owned())].into(),
        roles: ["deploy".to_owned()].into(),
    };
    assert_eq!(counting::peak(|| native::is_admitted(&pod).unwrap()), (true, 0));
    // The evaluator's first two runs give the thread the buffers that it collects between.
    assert!((0..2).all(|_| evaluated::is_admitted(&pod).unwrap()));
    assert_eq!(counting::allocations(|| evaluated::is_admitted(&pod).unwrap()), (true, 0));
}

#[test]
fn every_primitive_but_the_streams_runs_natively() {
    let primitives = PrimitiveId::all().map(PrimitiveId::get).filter(|it| !it.names[0].contains("stream"));
    let (mut functions, mut main, mut expected) = (String::new(), String::new(), String::new());
    for (at, primitive) in primitives.enumerate() {
        let (example, result) = primitive.example;
        let body = format!(r#"{{with {{_ probe.n}} {{format "{{}}" {{Some {example}}}}}}}"#);
        writeln!(functions, "pub {{define {{example{at} probe : Probe}} {body}}}").unwrap();
        writeln!(main, "show(examples::example{at});").unwrap();
        writeln!(expected, "1 {{Some {result}}}").unwrap();
    }
    let scratch = Linked::new("native-examples");
    let harness = r#"
        #[derive(Default)] pub struct Probe(std::cell::Cell<i64>);
        fn show(example: fn(&Probe) -> Result<String, picky::Error>) {
            let probe = Probe::default();
            let result = example(&probe).unwrap();
            println!("{} {result}", probe.0.get());
        }"#;
    let module = format!(
        "#[native] #[bind(Probe = crate::Probe {{ n: |it| it.0.replace(it.0.get() + 1) }})]
         mod examples {{ {{define-record Probe [n : Number]}} {functions} }}"
    );
    scratch.write("src/main.rs", &format!("picky::picky! {{ {module} }} {harness} fn main() {{ {main} }}"));
    let printed = scratch.run();
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected.lines().collect::<Vec<_>>());
}
