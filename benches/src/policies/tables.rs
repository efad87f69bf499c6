//! The rows of the long tables. The build script shares this file.

use std::ops::Range;

pub const DOMAINS: usize = 5000;
pub const TARIFFS: usize = 1000;

/// Distinct, of several lengths, and in no order.
pub fn domains(count: usize) -> impl Iterator<Item = String> {
    const WORDS: [&str; 7] = ["mail", "offers", "win", "newsletter", "promo", "best-deals", "shop"];
    const ENDINGS: [&str; 3] = ["example", "test", "invalid"];
    (0..count).map(|n| format!("{}{}.{}", WORDS[n % 7], n * 7919 % 100_003, ENDINGS[n % 3]))
}

pub struct Tariff {
    pub country: &'static str,
    pub service: &'static str,
    pub grams: Range<i64>,
    #[allow(dead_code, reason = "only the build script and the peers read it")]
    pub cents: i64,
}

/// Fifty countries, by four services, by five bands of weight.
pub fn tariffs(count: usize) -> impl Iterator<Item = Tariff> {
    const COUNTRIES: &str = "NL BE DE FR LU GB IE ES PT IT AT CH DK SE NO FI IS PL CZ SK HU SI HR RO BG \
                             GR EE LV LT TR US CA MX BR AR CL JP KR CN IN SG TH VN ID AU NZ ZA EG MA KE";
    const SERVICES: [&str; 4] = ["economy", "standard", "express", "overnight"];
    const BOUNDS: [i64; 6] = [0, 500, 2000, 5000, 10_000, 30_000];
    (0..count).map(|row| {
        let (country, service, band) = (row / 20, row / 5 % 4, row % 5);
        // Limits and prices are irregular, so that no compiler can fold the table into a formula.
        let stretch = 10 + (country * 7 + service) as i64 % 5;
        Tariff {
            country: &COUNTRIES[country * 3..][..2],
            service: SERVICES[service],
            grams: BOUNDS[band] * stretch / 10..BOUNDS[band + 1] * stretch / 10,
            cents: (400 + 300 * service + 250 * band + row * row % 199) as i64,
        }
    })
}
