//! The host's own data, for random functions with promises: its tables, lists and Json, and values that keep changing.
//!
//! The crate that `hosted` builds includes this file too.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

/// No argument is larger than this.
pub const SIZE: usize = 40;

/// A Number that is different each time that it is read.
#[derive(Default)]
pub struct Gauge(Cell<usize>);

impl Gauge {
    pub fn read(&self) -> i64 {
        const READINGS: [i64; 5] = [1, 0, 3, i64::MAX, i64::MIN];
        READINGS[self.0.replace(self.0.get() + 1) % READINGS.len()]
    }
}

impl picky::AsNumber for Gauge {
    type Integer = i64;

    fn integer(&self) -> i64 {
        self.read()
    }
}

pub enum Tree {
    Leaf,
    Node { left: Box<Tree>, value: i64, right: Box<Tree> },
}

pub struct Dir {
    pub children: Vec<Dir>,
}

pub enum Limit {
    Soft { at: i64 },
    Hard { at: i64 },
    Absent,
}

#[derive(Default)]
pub struct Span {
    pub behind_a_getter: Gauge,
    pub high: Gauge,
}

/// A field for each parameter of the templates.
pub struct Given {
    pub a: i64,
    pub b: i64,
    pub xs: Vec<i64>,
    pub ys: Vec<Gauge>,
    pub s: String,
    pub t: Tree,
    pub d: Dir,
    pub m: Limit,
    pub z: Span,
    pub x: f64,
    pub j: Value,
    pub ws: Vec<String>,
    pub ks: HashSet<i64>,
    pub h: HashMap<String, i64>,
}

/// As large as may be, in two ways, and then as small.
pub fn samples() -> [Given; 3] {
    let word = |at: usize| format!("{at:é>width$}", width = SIZE / 2);
    let full = |a, b, m, j| Given {
        a,
        b,
        xs: (0..SIZE as i64).collect(),
        ys: (0..SIZE).map(|_| Gauge::default()).collect(),
        s: "é,a".repeat(SIZE / 4),
        t: (1..SIZE / 2).fold(Tree::Leaf, |left, _| Tree::Node {
            left: left.into(),
            value: a,
            right: Tree::Leaf.into(),
        }),
        d: (1..SIZE).fold(Dir { children: Vec::new() }, |inner, _| Dir { children: vec![inner] }),
        m,
        z: Span::default(),
        x: f64::MIN,
        j,
        ws: (0..SIZE).map(word).collect(),
        ks: (0..SIZE as i64).collect(),
        h: (0..SIZE).map(|at| (word(at), b)).collect(),
    };
    let object =
        (1..SIZE).map(|at| (if at == 1 { "0".to_owned() } else { word(at) }, json!("\u{1}".repeat(SIZE))));
    let empty = Given {
        xs: Vec::new(),
        ys: Vec::new(),
        s: String::new(),
        t: Tree::Leaf,
        x: f64::NAN,
        ws: Vec::new(),
        ks: HashSet::new(),
        h: HashMap::new(),
        ..full(0, -1, Limit::Absent, Value::Null)
    };
    [
        full(SIZE as i64, 1, Limit::Soft { at: i64::MAX }, object.collect()),
        full(
            i64::MIN,
            i64::MAX,
            Limit::Hard { at: i64::MIN },
            (1..SIZE).map(|at| json!(at as f64 * 1e300)).collect(),
        ),
        empty,
    ]
}
