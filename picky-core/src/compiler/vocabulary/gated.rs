//! The names that a feature brings, for the error when it is off.

use crate::runtime::extension::Feature;

const GATED: [(Feature, &str); 5] = [
    (
        Feature::Decimal,
        "decimal round-to round-to-even number->decimal decimal->number decimal->float string->decimal",
    ),
    (Feature::Regex, "regex matches? captures regex-replace string->regex"),
    (
        Feature::Time,
        "time duration zone time-add time-since time->unix unix->time duration->seconds seconds->duration \
         duration->millis millis->duration year month day weekday hour minute string->time string->duration string->zone",
    ),
    (Feature::Net, "ip cidr in-cidr? ipv4? string->ip string->cidr"),
    (Feature::Semver, "version string->version"),
];

/// The feature that would bring a function.
pub(crate) fn feature_of(name: &str) -> Option<Feature> {
    GATED.iter().find(|(_, names)| names.split(' ').any(|known| known == name)).map(|&(feature, _)| feature)
}

#[test]
#[cfg(all(feature = "full", feature = "tools"))]
fn these_are_the_names_of_the_library() {
    for section in crate::runtime::library::SECTIONS {
        let names: Vec<&str> = section.named().map(|primitive| primitive.names[0]).collect();
        let listed = GATED.iter().find(|(feature, _)| Some(*feature) == section.feature);
        assert_eq!(listed.map(|(_, names)| names.to_string()), section.feature.map(|_| names.join(" ")));
    }
}
