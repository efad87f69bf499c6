//! The standards' own examples.

use crate::support::outcome;

#[track_caller]
fn assert_reads(form: &str, examples: &[(&str, &str)]) {
    for (text, bare) in examples {
        assert_eq!(outcome(&format!("{{{form} {text:?}}}")), format!("{{{form} {bare:?}}}"));
    }
}

#[track_caller]
fn assert_refuses(form: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(outcome(&format!("{{{form} {text:?}}}")), "bad-literal", "{text}");
        assert_eq!(outcome(&format!("{{string->{form} {text:?}}}")), "{None}", "{text}");
    }
}

/// Section 5.8.
#[test]
fn the_times_of_rfc_3339() {
    let examples = [
        ("1985-04-12T23:20:50.52Z", "1985-04-12T23:20:50.52Z"),
        ("1996-12-19T16:39:57-08:00", "1996-12-20T00:39:57Z"),
        ("1990-12-31T23:59:60Z", "1990-12-31T23:59:59Z"),
        ("1990-12-31T15:59:60-08:00", "1990-12-31T23:59:59Z"),
        ("1937-01-01T12:00:27.87+00:20", "1937-01-01T11:40:27.87Z"),
    ];
    assert_reads("time", &examples);
    assert_refuses("time", &["1900-02-29", "2026-13-01", "2026-01-01T24:00:00Z", "2026-01-01T10:00:00", ""]);
    assert_refuses("duration", &["1d", "P1M", "5", ""]);
}

#[test]
fn clocks_change_with_daylight_saving() {
    let changes = [
        ("America/New_York", "2026-03-08T07:00:00Z", "8 1:59 8 3:0"),
        ("America/New_York", "2026-11-01T06:00:00Z", "1 1:59 1 1:0"),
        ("Europe/Amsterdam", "2026-10-25T01:00:00Z", "25 2:59 25 2:0"),
        ("Australia/Lord_Howe", "2026-10-03T15:30:00Z", "4 1:59 4 2:30"),
        // Samoa had no 30 December that year.
        ("Pacific/Apia", "2011-12-30T10:00:00Z", "29 23:59 31 0:0"),
    ];
    for (zone, change, clocks) in changes {
        let program = format!(
            r#"{{define here {{zone {zone:?}}}}}
               {{define {{clock t}} {{format "{{}} {{}}:{{}}" {{day t here}} {{hour t here}} {{minute t here}}}}}}
               {{string-append {{clock {{time-add {change:?} "-1s"}}}} " " {{clock {change:?}}}}}"#
        );
        assert_eq!(outcome(&program), format!("{clocks:?}"), "{zone}");
    }
    assert_refuses("zone", &["Etc/Unknown", "+01:00", "Europe", ""]);
}

/// Sections 2.2 and 2.3.
#[test]
fn the_addresses_of_rfc_4291() {
    let examples = [
        ("2001:DB8:0:0:8:800:200C:417A", "2001:db8::8:800:200c:417a"),
        ("FF01:0:0:0:0:0:0:101", "ff01::101"),
        ("0:0:0:0:0:0:0:1", "::1"),
        ("0:0:0:0:0:0:0:0", "::"),
        ("::13.1.68.3", "::d01:4403"),
        ("::FFFF:129.144.52.38", "129.144.52.38"),
    ];
    assert_reads("ip", &examples);
    assert_refuses("ip", &["1::2::3", "1.2.3", "010.0.0.1", "256.0.0.1", "fe80::1%1", " 1.2.3.4"]);

    let prefixes =
        ["2001:0DB8:0000:CD30:0000:0000:0000:0000/60", "2001:0DB8::CD30:0:0:0:0/60", "2001:0DB8:0:CD30::/60"];
    assert_reads("cidr", &prefixes.map(|text| (text, "2001:db8:0:cd30::/60")));
    assert_refuses(
        "cidr",
        &["2001:0DB8:0:CD3/60", "::/129", "10.0.0.0/33", "10.0.0.0", "010.0.0.0/8", "10.0.0.0/+8"],
    );
}

/// Section 3.1.
#[test]
fn the_prefixes_of_rfc_4632() {
    let blocks = [
        ("172.16.0.0/16", ["172.15.255.255", "172.16.0.0", "172.16.255.255", "172.17.0.0"]),
        ("192.168.99.0/24", ["192.168.98.255", "192.168.99.0", "192.168.99.255", "192.168.100.0"]),
        ("0.0.0.0/0", ["::", "0.0.0.0", "255.255.255.255", "::1"]),
    ];
    for (block, addresses) in blocks {
        let tests = addresses.map(|address| format!("{{in-cidr? {address:?} {block:?}}}")).join(" ");
        assert_eq!(outcome(&format!("{{list {tests}}}")), "{list false true true false}", "{block}");
    }
}

/// Item 11 of SemVer 2.0.0.
#[test]
fn the_precedence_of_semver() {
    let ascending = "1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0-rc.1 \
                     1.0.0 2.0.0 2.1.0 2.1.1";
    let mut versions: Vec<_> = ascending.split(' ').map(|text| format!("{{version {text:?}}}")).collect();
    let sorted = format!("{{list {}}}", versions.join(" "));
    versions.reverse();
    assert_eq!(outcome(&format!("{{sort {{list {}}}}}", versions.join(" "))), sorted);

    let labelled =
        ["1.0.0-x-y-z.--", "1.0.0-0.3.7", "1.0.0-beta+exp.sha.5114f85", "1.0.0+21AF26D3----117B344092BD"];
    assert_reads("version", &labelled.map(|text| (text, text)));
    assert_refuses("version", &["v1.2.3", "1.2", "01.2.3", "1.2.3-01", "1.2.3-", "1.2.3-a..b"]);
}
