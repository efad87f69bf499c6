//! A subscription price table with tiers and discounts. The rules, and their tests, are in `pricing.picky`.
//! It needs the feature `decimal`.

picky::picky! { mod pricing = "examples/pricing/pricing.picky"; }

use pricing::{AddOn, Order, Plan, Quote, Term};
use rust_decimal::Decimal;

fn order() -> Order {
    Order {
        plan: Plan::Team,
        seats: 60,
        term: Term::Yearly,
        add_ons: vec![AddOn::Storage { gigabytes: 500 }, AddOn::PrioritySupport],
        coupon: Some("launch".to_owned()),
        country: "DE".to_owned(),
    }
}

fn main() {
    let print = |label: &str, amount: Decimal| println!("{label:<20}{amount:>10.2}");
    match pricing::quote(&order()) {
        Quote::Refused { reason } => println!("refused: {reason}"),
        Quote::Offer(invoice) => {
            invoice.lines.iter().for_each(|line| print(&line.label, line.amount));
            print("total", invoice.total);
        }
    }
}

#[test]
fn tiers_add_ons_the_best_discount_and_tax_add_up() {
    let Quote::Offer(invoice) = pricing::quote(&order()) else { panic!("the order was refused") };
    let amounts: Vec<_> = invoice.lines.iter().map(|line| line.amount.to_string()).collect();
    assert_eq!(amounts, ["1080.00", "3600.00", "720.00", "240.00", "1200.00", "-1368.00", "1039.68"]);
    assert_eq!(invoice.total, Decimal::new(651_168, 2));
}
