//! `picky! { … }` as an expression.

use std::collections::{BTreeMap, HashMap};

use picky::{Error, picky};

#[test]
fn the_result_is_a_rust_value() -> Result<(), Error> {
    let n: i64 = picky! { {with {x : Number 20} {+ x 22}} }?;
    assert_eq!(n, 42);
    assert_eq!(picky! { {* 2 1.5} }?, 3.0);
    assert_eq!(picky! { {map number->string {list 1 -2}} }?, ["1", "-2"]);
    assert_eq!(
        picky! { {Pair {Some #t} {dict "a" {list 1}}} }?,
        (Some(true), BTreeMap::from([("a".to_owned(), vec![1])]))
    );
    let nothing: Vec<u8> = picky! { empty }?;
    assert!(nothing.is_empty());
    Ok(())
}

#[test]
fn captures_are_borrowed() -> Result<(), Error> {
    let (input, name, ports) = (7_i64, String::from("db"), vec![80_u16, 443]);
    assert!(picky! { {<= 5 @input} }?);
    assert_eq!(picky! { {string-append @name ":" {number->string {+ 0 {first @ports}}}} }?, "db:80");
    assert_eq!(picky! { {+ @{ports.len()} @{ let half = input; 2 * half }} }?, 16);
    assert_eq!(picky! { {upcase @{name}} }?, "DB");
    let weights = HashMap::from([("a", 1.5_f32)]);
    assert_eq!(picky! { {or-else 0.0 {dict-get "a" @weights}} }?, 1.5);
    assert_eq!((name.len(), ports.len()), (2, 2));
    Ok(())
}

#[test]
fn rust_decides_the_type_of_a_capture_that_picky_leaves_open() -> Result<(), Error> {
    let (name, sizes, limit) = ("db", vec![1.5, 2.0], 3);
    assert_eq!(picky! { {format "{} {} {}" @name @sizes @limit} }?, "db {list 1.5 2.0} 3");
    assert_eq!(picky! { {length @sizes} }?, 2);
    assert_eq!(picky! { {Pair {reverse @sizes} {if true @name @name}} }?, (vec![2.0, 1.5], "db".to_owned()));
    assert!(picky! { {= @name @{String::from("db")}} }?);
    Ok(())
}

#[test]
fn each_capture_is_evaluated_once_in_order() -> Result<(), Error> {
    let mut calls = 0;
    let mut next = || {
        calls += 1;
        calls
    };
    assert_eq!(picky! { {map {fun {n} {- {* n @{next()}} @{next()}}} {list 10 20}} }?, [8, 18]);
    assert_eq!(calls, 2);
    Ok(())
}

#[test]
fn a_function_is_a_closure() -> Result<(), Error> {
    let double = picky! { {fun {x : Number} : Number {* 2 x}} }?;
    assert_eq!(double(21)?, 42);
    assert_eq!(double(i64::MAX).unwrap_err().code(), "overflow");
    let adder = picky! { {fun {a} {fun {b} {fun {c} {+ a b c}}}} }?;
    assert_eq!(adder(1)?(2)?(3)?, 6);
    Ok(())
}

#[test]
fn a_closure_outlives_what_it_captured_and_crosses_threads() -> Result<(), Error> {
    let allowed = {
        let hosts = vec!["a".to_owned(), "b".to_owned()];
        picky! { {fun {host : String} {member? host @hosts}} }?
    };
    assert_eq!(
        std::thread::spawn(move || [allowed("b").unwrap(), allowed("c").unwrap()]).join().unwrap(),
        [true, false]
    );
    Ok(())
}

#[test]
fn an_error_names_its_file_and_line() {
    let (error, line) = (picky! { {/ 1 {- 2 2}} }.unwrap_err(), line!());
    assert_eq!(error.code(), "division-by-zero");
    assert!(error.to_string().contains(&format!("{}:{line}:", file!())), "{error}");
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert!(boxed.to_string().starts_with("error[division-by-zero]: "));
}

#[test]
fn an_integer_that_does_not_fit_is_overflow() {
    assert_eq!(picky! { {+ 0 @{u64::MAX}} }.unwrap_err().code(), "overflow");
}

#[test]
fn tokens_keep_their_meaning_through_macro_rules() -> Result<(), Error> {
    macro_rules! forward {
        ($($tokens:tt)*) => { picky! { $($tokens)* } };
    }
    macro_rules! scaled {
        ($factor:literal, $value:expr, $name:ident) => {
            picky! { {with {$name $factor} {* $name $name @{$value} @$value}} }
        };
    }
    assert_eq!(forward!({ $car {$cons {if {zero? 0} -1 {- 1}} $nil} })?, -1);
    assert_eq!(scaled!(-2, 1 + 2, n)?, 36);
    Ok(())
}

#[test]
fn an_import_is_found_beside_the_source() -> Result<(), Error> {
    assert_eq!(picky! { {import "rules/lib/ports.picky"} https }?, 443);
    Ok(())
}

#[test]
fn an_await_in_a_later_capture_keeps_a_future_send() {
    fn finish<T>(future: impl Future<Output = T> + Send) -> std::task::Poll<T> {
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }
    let sum = finish(async {
        let first = 1;
        picky! { {+ @first @{async { 2 }.await} @{async { 3 }.await}} }.unwrap()
    });
    assert_eq!(sum, std::task::Poll::Ready(6));
}

#[test]
fn inner_doc_comments_are_comments_anywhere() {
    let sum = picky! {
        //! Before.
        {with {a-1 /*! Within. */ 1}
          //! Between.
          {+ a-1 2}}
        //! After.
    };
    assert_eq!(sum.unwrap(), 3);
}
