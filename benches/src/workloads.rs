//! What is measured: each workload's input, and the result that all engines must agree on.

use std::hint::black_box;
use std::sync::LazyLock;

use crate::random::Random;

pub const NAMES: [&str; 7] =
    [Rule::NAME, Fib::NAME, Pipeline::NAME, Tree::NAME, Strings::NAME, Config::NAME, Load::NAME];

pub trait Workload {
    const NAME: &str;
    /// How many operations one run performs. Figures are for one operation.
    const OPERATIONS: usize = 1;
    /// Borrowed for `'static`, so that a peer which cannot take a shorter borrow need not copy.
    type Input: Copy + 'static;
    type Output: PartialEq + 'static;

    fn input() -> Self::Input;
}

/// A firewall's verdict, as an HTTP status, from 14 short-circuiting tests.
pub struct Rule;

/// Starts the name of each way of running `Rule` in which the script is given the request whole.
pub const HOST_STRUCT: &str = "host struct";

const REQUEST_COUNT: usize = 1000;
pub type Requests = [Request; REQUEST_COUNT];
/// An array, so that every allocation counted during a run is the engine's.
pub type Verdicts = [u16; REQUEST_COUNT];

#[derive(Debug, Clone, PartialEq)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub country: String,
    pub port: i64,
    pub score: i64,
}

impl Workload for Rule {
    const NAME: &str = "rule";
    const OPERATIONS: usize = REQUEST_COUNT;
    type Input = &'static Requests;
    type Output = Verdicts;

    fn input() -> Self::Input {
        static REQUESTS: LazyLock<Requests> = LazyLock::new(|| {
            let mut random = Random::new();
            std::array::from_fn(|_| random.request())
        });
        &REQUESTS
    }
}

pub fn verdicts(requests: &'static Requests, mut decide: impl FnMut(&'static Request) -> i64) -> Verdicts {
    std::array::from_fn(|index| decide(black_box(&requests[index])) as u16)
}

/// The naive, doubly recursive Fibonacci function.
pub struct Fib;

impl Workload for Fib {
    const NAME: &str = "fib";
    type Input = i64;
    type Output = i64;

    fn input() -> i64 {
        25
    }
}

/// Filters, squares and sums the host's integers.
pub struct Pipeline;

impl Workload for Pipeline {
    const NAME: &str = "pipeline";
    type Input = &'static [i64];
    type Output = i64;

    fn input() -> Self::Input {
        static NUMBERS: LazyLock<Vec<i64>> = LazyLock::new(|| {
            let mut random = Random::new();
            (0..1000).map(|_| random.below(1000)).collect()
        });
        &NUMBERS
    }
}

/// Builds, sums and frees a full binary tree of the given depth. No two nodes are equal, so none is shared.
pub struct Tree;

impl Workload for Tree {
    const NAME: &str = "tree";
    type Input = i64;
    type Output = i64;

    fn input() -> i64 {
        14
    }
}

/// Splits a list of 1,000 paths, then trims, filters, rewrites and joins them.
pub struct Strings;

impl Workload for Strings {
    const NAME: &str = "strings";
    type Input = &'static str;
    type Output = String;

    fn input() -> Self::Input {
        static TEXT: LazyLock<String> = LazyLock::new(|| {
            let mut random = Random::new();
            let mut padded_path =
                || format!("{}{}{}", random.pick(&["", " ", "  "]), random.path(), random.pick(&["", " "]));
            (0..1000).map(|_| padded_path()).collect::<Vec<_>>().join(",")
        });
        &TEXT
    }
}

/// Builds the given number of records and hands them to the host as Rust structs.
pub struct Config;

#[derive(Debug, Clone, PartialEq)]
pub struct Service {
    pub name: String,
    pub region: String,
    pub port: i64,
    pub replicas: i64,
    pub public: bool,
}

impl Workload for Config {
    const NAME: &str = "config";
    type Input = i64;
    type Output = Vec<Service>;

    fn input() -> i64 {
        1000
    }
}

/// Turns the source of `Rule` into something callable. Each engine brings its own source.
pub struct Load;

impl Workload for Load {
    const NAME: &str = "load";
    type Input = ();
    /// What the loaded rule decides, asked outside the timing.
    type Output = Verdicts;

    fn input() {}
}

impl Random {
    fn path(&mut self) -> String {
        let folders = ["/api/users", "/api/orders", "/api/search", "/static/img", "/blog", "/admin/jobs"];
        match self.below(40) {
            0 => "/.env".to_owned(),
            _ => format!("{}/{}", self.pick(&folders), self.below(10_000)),
        }
    }

    /// Weighted like real traffic: most requests pass, and so meet every clause of the rule.
    fn request(&mut self) -> Request {
        let is_odd_one = self.below(5) == 0;
        let (methods, countries, ports): (&[_], &[_], &[_]) = if is_odd_one {
            (&["GET", "PUT", "DELETE", "TRACE"], &["NL", "US", "BR", "KP", "IR"], &[443, 8443, 8443, 22])
        } else {
            (&["GET", "GET", "GET", "POST"], &["NL", "US", "DE", "JP"], &[443, 443, 443, 80])
        };
        Request {
            method: self.pick(methods).to_owned(),
            path: self.path(),
            country: self.pick(countries).to_owned(),
            port: self.pick(ports),
            score: self.below(if is_odd_one { 100 } else { 70 }),
        }
    }
}
