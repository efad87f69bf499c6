//! A type checker and an evaluator for spreadsheet formulas, in Picky. Both are proved to end.

use picky::picky;

picky! {
    #[native]
    mod formula {
        {define-type Expr
          [Int Number]
          [Var String]
          [Add Expr Expr]
          [Less Expr Expr]
          [If Expr Expr Expr]
          [Let String Expr Expr]}

        {define-type Type [Integer] [Truth]}
        {define-type (Outcome 'a) [Fine 'a] [Wrong String]}

        {define {then outcome next} {cases outcome [{Fine value} {next value}] [{Wrong why} {Wrong why}]}}

        {define {demand wanted outcome next}
          {then outcome {fun {found} {if {= found wanted} {next} {Wrong {format "expected {wanted}, found {found}"}}}}}}

        {define {type-of expr scope}
          {cases expr
            [{Int _} {Fine Integer}]
            [{Var name} {or-else {Wrong {format "{name} is not defined"}} {option-map Fine {dict-get name scope}}}]
            [{Add a b} {demand Integer {type-of a scope} {fun {} {demand Integer {type-of b scope} {fun {} {Fine Integer}}}}}]
            [{Less a b} {demand Integer {type-of a scope} {fun {} {demand Integer {type-of b scope} {fun {} {Fine Truth}}}}}]
            [{If test yes no}
              {demand Truth {type-of test scope}
                {fun {} {then {type-of yes scope} {fun {ty} {demand ty {type-of no scope} {fun {} {Fine ty}}}}}}}]
            [{Let name value body} {then {type-of value scope} {fun {ty} {type-of body {dict-set name ty scope}}}}]}}

        /// Only checked formulas get here, so a truth can be 1 or 0.
        {define {value-of expr values}
          {cases expr
            [{Int n} n]
            [{Var name} {or-else 0 {dict-get name values}}]
            [{Add a b} {+ {value-of a values} {value-of b values}}]
            [{Less a b} {if {< {value-of a values} {value-of b values}} 1 0}]
            [{If test yes no} {if0 {value-of test values} {value-of no values} {value-of yes values}}]
            [{Let name value body} {value-of body {dict-set name {value-of value values} values}}]}}

        /// Checks a formula, and computes it from the cells.
        pub {define {run expr : Expr  cells : (Map String Number)} : (Outcome Number)
          {with {scope {list->dict {map {fun {name} {Pair name Integer}} {dict-keys cells}}}}
            {demand Integer {type-of expr scope} {fun {} {Fine {value-of expr cells}}}}}}

        {test {run {Let "x" {Int 2} {Add {Var "x"} {Var "x"}}} {dict}} => {Fine 4}}
    }
}

use formula::{Expr, Outcome};

fn results() -> Result<[Outcome<i64>; 3], picky::Error> {
    let cells = [("A1".to_owned(), 40), ("B1".to_owned(), 2)].into();
    let cell = |name: &str| Box::new(Expr::Var(name.to_owned()));
    let is_less = || Box::new(Expr::Less(cell("A1"), cell("B1")));
    Ok([
        formula::run(&Expr::If(is_less(), cell("A1"), Box::new(Expr::Add(cell("A1"), cell("B1")))), &cells)?,
        formula::run(&Expr::Add(is_less(), cell("A1")), &cells)?,
        formula::run(&cell("C1"), &cells)?,
    ])
}

fn main() -> Result<(), picky::Error> {
    println!("{:#?}", results()?);
    Ok(())
}

#[test]
fn only_well_typed_formulas_run() {
    let wrong = |why: &str| Outcome::Wrong(why.to_owned());
    assert_eq!(
        results().unwrap(),
        [Outcome::Fine(42), wrong("expected {Integer}, found {Truth}"), wrong("C1 is not defined")]
    );
}
