//! The names that a feature brings, for the error when it is off.

use crate::runtime::extension::Feature;

const GATED: [(Feature, &str); 8] = [
    (Feature::Json, "string->json"),
    (Feature::Codec, "base64-encode base64-decode url-encode url-decode hex-encode hex-decode"),
    (
        Feature::Decimal,
        "decimal round-to round-to-even floor-to ceiling-to number->decimal decimal->number decimal->float string->decimal \
         string->quantity",
    ),
    (Feature::Regex, "regex matches? captures regex-replace regex-find-all string->regex"),
    (
        Feature::Time,
        "time duration zone time-add time-since time->unix unix->time duration->seconds seconds->duration \
         duration->millis millis->duration string->time string->duration string->zone",
    ),
    (
        Feature::Time,
        "year month day day-of-year weekday hour minute second time-of-day start-of-day date add-days add-months \
         days-since months-since",
    ),
    (
        Feature::Net,
        "ip cidr in-cidr? subnet? cidrs-overlap? prefix-length loopback? private? link-local? multicast? ipv4? string->ip string->cidr",
    ),
    (Feature::Semver, "version string->version string->loose-version"),
];

/// The feature that would bring a function.
pub(crate) fn feature_of(name: &str) -> Option<Feature> {
    GATED.iter().find(|(_, names)| names.split(' ').any(|known| known == name)).map(|&(feature, _)| feature)
}

#[test]
#[cfg(all(feature = "full", feature = "tools"))]
fn these_are_the_names_of_the_library() {
    let gated = crate::runtime::library::SECTIONS.iter().filter_map(|section| {
        let names: Vec<&str> = section.named().map(|primitive| primitive.names[0]).collect();
        Some((section.feature?, names.join(" ")))
    });
    assert_eq!(gated.collect::<Vec<_>>(), GATED.map(|(feature, names)| (feature, names.to_owned())));
}
