//! How much more work two threads do than one, when they share a `Module`.

use std::hint::black_box;
use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

use crate::policies::{blocklist, flags, roles, statements, violations};
use crate::policy::Policy;
use crate::policy_tables::{multiple, print_table};

pub const NAME: &str = "threads";

/// Long beside the time that it takes to wake a thread.
const SAMPLE: Duration = Duration::from_millis(5);

/// A policy's name, and its gains in Rust, in a native `Module` and in a loaded one.
macro_rules! row {
    ($samples:expr, $module:ident::$policy:ident, $method:ident, $path:expr) => {{
        let native = $module::native::Module::default();
        let loaded = $module::evaluator::Module::load(include_str!($path)).unwrap();
        [
            $module::$policy::NAME.to_owned(),
            gain::<$module::$policy>($samples, $module::$policy::rust),
            gain::<$module::$policy>($samples, |input| native.$method(input).unwrap()),
            gain::<$module::$policy>($samples, |input| loaded.$method(input).unwrap()),
        ]
    }};
}

pub fn print(rounds: u32) {
    let samples = rounds.div_ceil(10);
    let rows = [
        [NAME, "Rust", "Picky, native", "Picky, loaded"].map(str::to_owned),
        row!(samples, roles::Roles, is_allowed, "../policies/roles.picky"),
        row!(samples, blocklist::Blocklist, is_blocked, concat!(env!("OUT_DIR"), "/blocklist-5000.picky")),
        row!(samples, violations::Violations, violations, "../policies/violations.picky"),
        row!(samples, flags::Flags, is_enabled, "../policies/flags.picky"),
        row!(samples, statements::Statements, is_permitted, "../policies/statements.picky"),
    ];
    let columns: Vec<_> = (0..4).map(|index| rows.iter().map(|row| row[index].clone()).collect()).collect();
    print_table(
        "Work of two threads on one Module, as a multiple of one thread's. Rust shows what the machine allows.",
        &columns,
    );
}

fn gain<P: Policy>(samples: u32, decide: impl Fn(&P::Input) -> P::Output + Sync) -> String {
    let inputs = P::batch();
    assert!(
        inputs.iter().all(|input| decide(input) == P::rust(input)),
        "a Module disagrees with Rust on {}",
        P::NAME
    );
    let run = || inputs.iter().for_each(|input| drop(black_box(decide(black_box(input)))));
    let (mut one, mut two) = (0.0_f64, 0.0_f64);
    for _ in 0..samples {
        one = one.max(runs_per_second(1, &run));
        two = two.max(runs_per_second(2, &run));
    }
    multiple(Some(two / one))
}

/// From the first thread's start to the last one's end, so that threads which take turns gain nothing.
fn runs_per_second(threads: usize, run: &(impl Fn() + Sync)) -> f64 {
    let barrier = Barrier::new(threads);
    let work = || {
        // The first run fills the thread's buffers.
        run();
        barrier.wait();
        let (start, mut runs) = (Instant::now(), 0);
        while start.elapsed() < SAMPLE {
            run();
            runs += 1;
        }
        (start, Instant::now(), runs)
    };
    let (start, end, runs): (_, _, u32) = thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        let spans = workers.into_iter().map(|worker| worker.join().unwrap());
        spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1), a.2 + b.2)).unwrap()
    });
    f64::from(runs) / (end - start).as_secs_f64()
}
