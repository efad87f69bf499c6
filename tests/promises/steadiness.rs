//! The proofs take a value never to change, so a call that rests on them keeps what it has read of the host's.

use std::borrow::Cow;
use std::cell::Cell;

use picky::{Limits, picky};

/// Something that is 1 and 0 by turns, as an atomic may be when another thread writes to it.
#[derive(Default)]
pub struct Flicker(Cell<usize>);

impl Flicker {
    fn read(&self) -> usize {
        1 - self.0.replace(self.0.get() + 1) % 2
    }
}

impl picky::AsNumber for Flicker {
    type Integer = u8;

    fn integer(&self) -> u8 {
        self.read() as u8
    }
}

impl picky::AsString for Flicker {
    fn text(&self) -> Cow<'_, str> {
        "a"[..self.read()].into()
    }
}

impl picky::AsList for Flicker {
    type Item = i64;

    fn len(&self) -> usize {
        self.read()
    }

    fn at(&self, _: usize) -> &i64 {
        &7
    }
}

#[derive(Default)]
pub struct Pool {
    hidden: Flicker,
    level: Flicker,
    name: Flicker,
    queue: Flicker,
    levels: [Flicker; 1],
}

fn word(_: i64) -> &'static str {
    "four"
}

fn numbers(_: i64) -> Vec<i64> {
    vec![1, 2]
}

macro_rules! modules {
    ($($program:tt)*) => {
        picky! {
            #[bind(Pool = Pool { free: |pool| pool.hidden.read() as i64 }, word = word, numbers = numbers)]
            mod evaluated { $($program)* }
            #[bind(Pool = Pool { free: |pool| pool.hidden.read() as i64 }, word = word, numbers = numbers)]
            #[native]
            mod native { $($program)* }
        }
    };
}

modules! {
    {define-record Pool [free : Number] [level : Number] [name : String] [queue : (List Number)] [levels : (List Number)]}
    {extern {word n : Number} : String}
    {extern {numbers n : Number} : (List Number)}

    // A closure keeps the compiler from using one read twice.
    {define {when test : Boolean  now : Boolean  f} {if test {{if now f {fun {} 0}}} 0}}

    #[infallible]
    pub {define {by-getter p : Pool  now : Boolean} {when {> p.free 0} now {fun {} {/ 1000 p.free}}}}
    #[infallible]
    pub {define {by-number p : Pool  now : Boolean} {when {> p.level 0} now {fun {} {/ 1000 p.level}}}}
    #[infallible]
    pub {define {by-text p : Pool  now : Boolean} {when {!= p.name ""} now {fun {} {/ 1000 {string-length p.name}}}}}
    #[infallible]
    pub {define {by-length p : Pool  now : Boolean} {when {not {empty? p.queue}} now {fun {} {first p.queue}}}}
    #[infallible]
    pub {define {by-element p : Pool  now : Boolean}
      {if {empty? p.levels} 0 {when {> {first p.levels} 0} now {fun {} {/ 1000 {first p.levels}}}}}}
    #[infallible]
    pub {define {by-all p : Pool} {if {all? {fun {n} {> n 0}} p.levels} {count {fun {n} {> {/ 1000 n} 0}} p.levels} 0}}
    #[infallible]
    pub {define {by-filter pools : (List Pool)}
      {length {with {open {reverse {filter {fun {p : Pool} {> p.free 0}} pools}}} {map {fun {p : Pool} {/ 1 p.free}} open}}}}
    #[budget(steps = 1_000, size = 10)]
    pub {define {counted p : Pool  now : Boolean}
      {when {> p.free 0} now {fun {} {count even? {range 0 {* 1_000_000 {- 1 p.free}}}}}}}

    #[infallible]
    #[budget(steps = 1_000, size = 10)]
    pub {define {surely-counted p : Pool  now : Boolean}
      {when {> p.free 0} now {fun {} {count even? {range 0 {* 1_000_000 {- 1 {min p.free 1}}}}}}}}

    pub {define {either p : Pool  n : Number}
      {if {> p.free 0} {/ {string-length {word n}} n} {sum {numbers n}}}}
}

#[test]
fn a_test_of_the_hosts_data_holds_for_the_whole_call() {
    let pool = Pool::default;
    macro_rules! check {
        ($rules:ident) => {
            let divisions = [$rules::by_getter, $rules::by_number, $rules::by_text, $rules::by_element];
            assert_eq!(divisions.map(|rule| rule(&pool(), true)), [1000; 4]);
            assert_eq!($rules::by_length(&pool(), true), 7);
            assert_eq!($rules::by_all(&pool()), 1);
            let limited = $rules::Module::default().with_limits(Limits::default().steps(1_000));
            assert_eq!(limited.counted(&pool(), true).unwrap(), 0);
            assert_eq!($rules::surely_counted(&pool(), true), 0);
        };
    }
    check!(evaluated);
    check!(native);
    assert_eq!(evaluated::by_filter(&[(); 100].map(|()| pool())), 100);
    // Native code has read each getter once and the first twice, before it handed the call over.
    assert_eq!(native::by_filter(&[(); 100].map(|()| pool())), 1);
}

#[test]
fn the_evaluator_takes_no_answer_of_one_extern_for_that_of_another() {
    // Native code calls `word`, and fails. The evaluator then finds that the getter has changed.
    assert_eq!(native::either(&Pool::default(), 0).unwrap(), 3);
}
