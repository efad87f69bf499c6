//! Exact sums, products and rounding.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Item {
    price: Decimal,
    quantity: u32,
    rate: Decimal,
}

pub struct Shipment {
    items: Vec<Item>,
    freight: Decimal,
}

picky_modules! {
    #[bind(Item = Item, Shipment = Shipment)]
    mod = "policies/duties.picky";
}

fn to_cents(amount: Decimal) -> Decimal {
    amount.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero)
}

pub struct Duties;

impl Policy for Duties {
    const NAME: &str = "duties";
    type Input = Shipment;
    type Output = Decimal;

    fn input(random: &mut Random) -> Shipment {
        let item = |random: &mut Random| Item {
            price: Decimal::new(random.below(6_000), 2),
            quantity: 1 + random.below(4) as u32,
            rate: Decimal::new(random.pick(&[0, 27, 120, 150]), 3),
        };
        Shipment { items: random.several(6, item), freight: Decimal::new(random.below(2_500), 2) }
    }

    fn rust(shipment: &Shipment) -> Decimal {
        let value = |item: &Item| item.price * Decimal::from(item.quantity);
        let goods: Decimal = shipment.items.iter().map(value).sum();
        let duties = if goods > Decimal::from(150) {
            shipment.items.iter().map(|item| to_cents(value(item) * item.rate)).sum()
        } else {
            Decimal::ZERO
        };
        to_cents((goods + duties + shipment.freight) * Decimal::new(121, 2))
    }

    call_picky!(|shipment| rules::total(shipment));
}
