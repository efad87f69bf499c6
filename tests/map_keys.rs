//! A Map's key is a Number or a String, by whatever way its type is reached.

use std::collections::BTreeMap;

const TABLE: &str = "{define-record (Table 'k) [rows : (Map 'k Number)] [sample : 'k]}";

picky::picky! {
    mod tables {
        {define-record (Table 'k) [rows : (Map 'k Number)]}
        {define {rows-of t : (Table 'k)} t.rows}
        pub {define {show t : (Table String)} {format "{}" {rows-of t}}}
    }
}

#[test]
fn a_parameter_may_be_a_key() {
    let table = tables::Table { rows: BTreeMap::from([("a".to_owned(), 1)]) };
    assert_eq!(tables::show(&table).unwrap(), "{dict \"a\" 1}");
}

#[test]
fn no_other_type_becomes_a_key() {
    for text in [
        "{define {f t : (Table Boolean)} 1}",
        "{define {f t : (Table (List 'a))} 1}",
        "{extern {f} : (Table Float)}",
        "{define-record Holder [table : (Table Boolean)]}",
        "{define-record Holder [outer : (Outer Float)]} {define-type (Outer 'a) [Outer (List (Table 'a))]}",
        "{define-type (Swap 'a 'b) [Here (Map 'a 'b)] [There (Swap 'b 'a)]} {define {f s : (Swap Number Float)} 1}",
        "{define-type (Own 'a) [Here (Map 'a 'a)] [There (Own Boolean)]}",
        "{with-type {(Local 'a) [Local (Map 'a 'a)]} {fun {l : (Local Boolean)} 1}}",
        "pub {define {f t} {not t.sample}}",
        "{fun {t} {not t.sample}}",
        "{define {g m : (Map 'k Number)  k : 'k} 1} pub {define {f m} {g m true}}",
    ] {
        let error = picky::check(&[TABLE, text].concat()).expect_err(text);
        assert_eq!(error.codes().collect::<Vec<_>>(), ["type-mismatch"], "{error}");
        assert!(error.to_string().contains("key"), "{error}");
    }
}
