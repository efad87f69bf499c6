//! The evaluator reads a record's plain fields early and together, which no rule can tell.

use std::cell::Cell;

use picky::{Limits, picky};

pub struct Cents(i64);

impl picky::AsNumber for Cents {
    type Integer = i64;

    fn integer(&self) -> i64 {
        assert!(self.0 >= 0, "a type of the user's was read before a rule reached it");
        self.0
    }
}

pub struct Item {
    name: String,
    is_sold: bool,
    serial: u64,
    price: Option<Cents>,
    reads: Cell<i64>,
}

picky! {
    #[bind(Item = Item { weight: |item| item.reads.replace(item.reads.get() + 1) + 5 })]
    mod rules {
        {define-record Item
          [name : String] [sold? : Boolean] [serial : Number] [price : (Option Number)] [weight : Number]}

        pub {define {serials items : (List Item)} {sum {map {fun {it : Item} {if it.sold? it.serial 0}} items}}}
        pub {define {prices items : (List Item)}
          {sum {map {fun {it : Item} {if it.sold? {or-else 1 it.price} 0}} items}}}
        pub {define {weights items : (List Item)} {sum {map {fun {it : Item} {if it.sold? it.weight 0}} items}}}
        pub {define {share item : Item  n : Number} {if item.sold? item.serial {/ {string-length item.name} n}}}

        {define {among items : (List Item)  others : (List Item)}
          {count
            {fun {it : Item}
              {any?
                {fun {other : Item}
                  {and {= {upcase other.name} {upcase it.name}} {> {or-else 1 other.price} 0} it.sold?}}
                others}}
            items}}
        pub {define {namesakes items : (List Item)  others : (List Item)}
          {+ {among items others} {among {reverse items} others} {among {append items items} others}}}
    }
}

fn item(is_sold: bool, serial: u64, price: Option<i64>) -> Item {
    Item { name: format!("n{}", serial % 7), is_sold, serial, price: price.map(Cents), reads: Cell::new(0) }
}

#[test]
fn a_field_that_no_rule_reaches_neither_fails_nor_runs_the_users_code() {
    let items =
        [item(true, 3, None), item(false, u64::MAX, Some(-1)), item(true, 4, Some(20)), item(true, 5, None)];
    assert_eq!(rules::serials(&items).unwrap(), 12);
    assert_eq!(rules::prices(&items).unwrap(), 22);
    assert_eq!(rules::weights(&items).unwrap(), 15);
    assert_eq!(items.each_ref().map(|item| item.reads.get()), [1, 0, 1, 1]);
}

#[test]
fn a_field_that_does_not_fit_fails_where_it_is_reached_and_nowhere_else() {
    let error = rules::serials(&[item(true, 1, None), item(true, u64::MAX, None)]).unwrap_err();
    assert!(error.code() == "overflow" && error.to_string().contains("Item.serial"), "{error}");
    let error = rules::share(&item(false, u64::MAX, None), 0).unwrap_err();
    assert!(error.code() == "division-by-zero" && !error.to_string().contains("serial"), "{error}");
}

#[test]
fn fields_that_were_read_early_outlast_collections() {
    let items: Vec<Item> = (0..40).map(|serial| item(serial % 2 == 0, serial, None)).collect();
    for first_price in [0, 20, 99] {
        let others: Vec<Item> = (0..60)
            .map(|at| item(true, if at < 55 { 0 } else { at }, (at >= first_price).then_some(9)))
            .collect();
        let has_namesake = |it: &&Item| it.is_sold && others.iter().any(|other| other.name == it.name);
        let expected = 4 * items.iter().filter(has_namesake).count() as i64;
        for bytes in (12_000..16_000).step_by(250) {
            let module = rules::Module::default().with_limits(Limits::default().memory(bytes));
            assert_eq!(module.namesakes(&items, &others).unwrap(), expected);
        }
    }
}
