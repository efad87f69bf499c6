//! The evaluator's short cuts change no answer, and reading the host's data takes no memory.

#[path = "support/counting.rs"]
mod counting;

use std::collections::BTreeMap;

use picky::picky;

picky! {
    mod rules {
        {define-record Item [name : String] [note : (Option String)] [size : (Pair Number Number)] [tags : (Map String Number)]}

        pub {define {count-plain items : (List Item)  model : Item} : Number
          {count
            {fun {item : Item}
              {and
                {!= item.name ""}
                {= item.note model.note}
                {= item.size model.size}
                {= {or-else 0 {dict-get "rank" item.tags}} 1}}}
            items}}

        pub {define {has-after? skipped : Number  name : String  names : (List String)} : Boolean
          {member? name {cons "first" {drop skipped names}}}}

        pub {define {listed? skipped : Number  name : String  names : (List String)} : Boolean
          {member? name {drop skipped names}}}

        pub {define {distinct nested : (List (Option (Option String)))} : String
          {format "{}" {unique {append nested {list {Some {Some "a"}} {Some None} None}}}}}

        pub {define {later text : String} : (Number -> (Option (Option String)))
          {with {held {Some {Some {string-append text "!"}}}} {fun {n} {if {> n 0} held None}}}}

        pub {define {survivor text : String} : (Option String)
          {fold
            {fun {kept n} {if {= {format "{n}{text}"} "7x"} {Some {format "{text}{n}"}} kept}}
            None
            {range 0 100_000}}}

        pub {define {matched? text : String  pattern : String} : Boolean {glob? text pattern}}
    }
}

#[test]
fn a_loop_over_a_long_list_of_the_hosts_allocates_nothing() {
    let item = |at: i64| rules::Item {
        name: format!("item {at}"),
        note: (at % 2 == 0).then(|| "even".to_owned()),
        size: (3, 4),
        tags: BTreeMap::from([("rank".to_owned(), 1)]),
    };
    let items: Vec<_> = (0..50_000).map(item).collect();
    let count = || rules::count_plain(&items, &items[0]).unwrap();
    // The thread's buffers grow in the first calls.
    assert_eq!([count(), count()], [25_000; 2]);
    assert_eq!(counting::allocations(count), (25_000, 0));
}

#[test]
fn a_string_is_found_anywhere_in_the_rest_of_a_list_of_the_hosts() {
    let names: Vec<String> = (0..100).map(|at| at.to_string()).collect();
    for at in 0..=100 {
        let is_there = (5..100).contains(&at);
        assert_eq!(rules::is_listed(5, &at.to_string(), &names).unwrap(), is_there);
        assert_eq!(rules::has_after(5, &at.to_string(), &names).unwrap(), is_there);
    }
}

#[test]
fn nested_options_compare_and_print_alike_from_any_source() {
    let nested = [None, Some(None), Some(Some("a".to_owned())), Some(Some("b".to_owned()))];
    let printed = r#"{list {None} {Some {None}} {Some {Some "a"}} {Some {Some "b"}}}"#;
    assert_eq!(rules::distinct(&nested).unwrap(), printed);
}

#[test]
fn an_option_outlasts_collections_and_its_run() {
    assert_eq!(rules::survivor("x").unwrap().as_deref(), Some("x7"));
    assert_eq!(rules::later("a").unwrap()(1).unwrap(), Some(Some("a!".to_owned())));
}

#[test]
fn a_wildcard_takes_whole_scalar_values() {
    for (text, pattern) in [("é", "?"), ("aé語", "*??"), ("é*", r"\é\*"), (r"a\", r"a\"), ("語x", "*x")]
    {
        assert!(rules::is_matched(text, pattern).unwrap(), "{text} fits {pattern}");
    }
    for (text, pattern) in [("é", "*??"), ("語", "??"), (r"\a", r"\a"), ("a", r"\?"), ("", "*?")] {
        assert!(!rules::is_matched(text, pattern).unwrap(), "{text} does not fit {pattern}");
    }
}

picky! {
    mod fused {
        {define-record Limit [most : (Option Number)] [strict : (Option Boolean)]}
        {define-record Order [limit : (Option Limit)] [note : (Option String)] [count : (Option Number)]}

        pub {define {grade order : Order} : Number
          {cases order.limit
            [None 0]
            [{Some limit}
             {cond
               [{or-else false limit.strict} 1]
               [{< {or-else 10 limit.most} 5} 2]
               [{< {or-else 1 order.count} 5} 3]
               [else 4]}]}}

        pub {define {reused order : Order} : String
          {let {[note order.note] [count {or-else 7 order.count}]}
            {format "{} {} {}" {or-else "-" note} note {if {> count 5} count 0}}}}

        pub {define {kind text : String  skipped : Number} : Number
          {with {rest {substring text skipped {string-length text}}}
            {cond
              [{= rest "año"} 1]
              [{starts-with? rest "año"} 2]
              [{starts-with? {string-append rest text text} "xa"} 3]
              [else 4]}}}
    }
}

#[test]
fn an_option_in_a_field_takes_each_of_its_paths() {
    let grade = |limit: Option<(Option<i64>, Option<bool>)>, count| {
        let limit = limit.map(|(most, strict)| fused::Limit { most, strict });
        fused::grade(&fused::Order { limit, note: None, count }).unwrap()
    };
    assert_eq!(grade(None, None), 0);
    assert_eq!(grade(Some((Some(4), Some(true))), None), 1);
    assert_eq!(grade(Some((Some(4), Some(false))), None), 2);
    assert_eq!(grade(Some((None, None)), None), 3);
    assert_eq!(grade(Some((Some(5), None)), Some(4)), 3);
    assert_eq!(grade(Some((None, None)), Some(5)), 4);
}

#[test]
fn an_option_or_a_default_that_is_read_again_keeps_its_value() {
    let reused = |note: Option<&str>, count| {
        fused::reused(&fused::Order { limit: None, note: note.map(str::to_owned), count }).unwrap()
    };
    assert_eq!(reused(None, None), "- {None} 7");
    assert_eq!(reused(Some("a"), Some(2)), r#"a {Some "a"} 0"#);
}

#[test]
fn a_short_constant_is_compared_with_parts_and_with_ropes() {
    let long = format!("xa{}", "-".repeat(200));
    let texts =
        [("año", 0), ("-año", 1), ("-años", 1), ("x", 0), ("ax", 1), (&long, 0), ("oño", 0), ("año", 1)];
    assert_eq!(texts.map(|(text, skipped)| fused::kind(text, skipped).unwrap()), [1, 1, 2, 4, 3, 3, 4, 4]);
}

fn inner(depth: i64) -> i64 {
    assert!(depth >= 0, "the host gives up");
    if depth == 0 { 0 } else { reused::outer(depth - 1, "ab").unwrap() }
}

picky! {
    #[bind(inner = crate::inner)]
    mod reused {
        {extern {inner depth : Number} : Number}
        pub {define {outer depth : Number  text : String} : Number
          {with {twice {string-append text text}} {+ {inner depth} {string-length twice}}}}
        pub {define {hoard count : Number} : Number {/ {length {reverse {range 0 count}}} 0}}
    }
}

#[test]
fn a_call_is_not_touched_by_those_before_it_or_inside_it() {
    let tight = reused::Module::default().with_limits(picky::Limits::default().memory(2_000).steps(100));
    assert_eq!(tight.outer(0, "abc").unwrap(), 6);
    assert_eq!(reused::hoard(200_000).unwrap_err().code(), "division-by-zero");
    assert_eq!(tight.outer(0, "abc").unwrap(), 6);
    assert!(std::panic::catch_unwind(|| reused::outer(-1, "abc")).is_err());
    assert_eq!(tight.outer(3, "abc").unwrap(), 6 + 3 * 4);
}
