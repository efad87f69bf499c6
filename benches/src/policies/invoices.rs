//! Adding up a few fields of each of many records.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Line {
    cents: i64,
    quantity: u32,
    discount: i64,
    grams: u32,
}

pub struct Invoice {
    lines: Vec<Line>,
}

picky_modules! {
    #[bind(Line = Line, Invoice = Invoice)]
    mod = "policies/invoices.picky";
}

pub struct Invoices;

impl Policy for Invoices {
    const NAME: &str = "invoices";
    type Input = Invoice;
    type Output = i64;

    fn input(random: &mut Random) -> Invoice {
        let line = |random: &mut Random| Line {
            cents: random.below(20_000),
            quantity: 1 + random.below(5) as u32,
            discount: random.below(300),
            grams: random.below(4_000) as u32,
        };
        Invoice { lines: random.several(30, line) }
    }

    fn rust(invoice: &Invoice) -> i64 {
        let price = |line: &Line| line.cents.strict_mul(line.quantity.into()).strict_sub(line.discount);
        let grams = invoice.lines.iter().map(|line| i64::from(line.grams)).fold(0, i64::strict_add);
        invoice.lines.iter().map(price).fold(0, i64::strict_add).strict_add(grams / 100)
    }

    call_picky!(|invoice| rules::total(invoice));
}
