//! A subscription price table with tiers and discounts. The rules, and their tests, are in `pricing.picky`.

picky::picky! { mod pricing = "examples/pricing/pricing.picky"; }

use pricing::{AddOn, Order, Plan, Quote, Term};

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

fn main() -> Result<(), picky::Error> {
    let print = |label: &str, cents: i64| println!("{label:<20}{:>10.2}", cents as f64 / 100.0);
    match pricing::quote(&order())? {
        Quote::Refused { reason } => println!("refused: {reason}"),
        Quote::Offer(invoice) => {
            invoice.lines.iter().for_each(|line| print(&line.label, line.cents));
            print("total", invoice.total);
        }
    }
    Ok(())
}

#[test]
fn tiers_add_ons_the_best_discount_and_tax_add_up() {
    let Quote::Offer(invoice) = pricing::quote(&order()).unwrap() else { panic!("the order was refused") };
    let cents: Vec<i64> = invoice.lines.iter().map(|line| line.cents).collect();
    assert_eq!(cents, [108_000, 360_000, 72_000, 24_000, 120_000, -136_800, 103_968]);
    assert_eq!(invoice.total, 651_168);
}
