//! What a run keeps of the host's data is kept apart for each Picky type that reads it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use picky::picky;

pub struct Level(i64);

impl picky::AsNumber for Level {
    type Integer = i64;

    fn integer(&self) -> i64 {
        self.0
    }
}

impl picky::AsString for Level {
    fn text(&self) -> Cow<'_, str> {
        if self.0 > 2 { "warning" } else { "notice" }.into()
    }
}

pub struct Account {
    cents: i64,
    visits: i64,
}

pub struct Books {
    levels: Vec<Level>,
    accounts: BTreeMap<String, Account>,
    by_level: BTreeMap<Key, i64>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(&'static str);

impl picky::AsString for Key {
    fn text(&self) -> Cow<'_, str> {
        self.0.to_lowercase().into()
    }
}

macro_rules! modules {
    ($($name:ident $(#[$native:meta])?),*) => {$(picky! {
        #[bind(Money = Account, Visits = Account, Books = Books { names: |it| &it.levels, guests: |it| &it.accounts })]
        $(#[$native])?
        mod $name {
            {define-record Money [cents : Number]}
            {define-record Visits [visits : Number]}
            {define-record Books
              [levels : (List Number)] [names : (List String)]
              [accounts : (Map String Money)] [guests : (Map String Visits)] [by-level : (Map String Number)]}

            #[infallible]
            pub {define {level b : Books}
              {if {or {empty? b.levels} {empty? b.names}} "" {format "{} {}" {first b.names} {first b.levels}}}}
            pub {define {totals b : Books}
              {Pair
                {map .cents {dict-values {dict-remove "root" b.accounts}}}
                {map .visits {dict-values {dict-remove "root" b.guests}}}}}
            pub {define {counts b : Books} {dict-values b.by-level}}
        }
    })*};
}

modules!(evaluated, native #[native]);

#[test]
fn one_collection_reads_as_each_of_its_types() {
    let books = Books {
        levels: vec![Level(3)],
        accounts: [("ada".to_owned(), Account { cents: 100, visits: 7 })].into(),
        by_level: [(Key("A"), 1), (Key("a"), 2), (Key("b"), 3)].into(),
    };
    assert_eq!([evaluated::level(&books), native::level(&books)], ["warning 3"; 2]);
    for totals in [evaluated::totals(&books), native::totals(&books)] {
        assert_eq!(totals.unwrap(), (vec![100], vec![7]));
    }
    assert_eq!([evaluated::counts(&books).unwrap(), native::counts(&books).unwrap()], [[2, 3]; 2]);
}
