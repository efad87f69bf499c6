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
    assert_refuses(
        "time",
        &[
            "1900-02-29",
            "2026-13-01",
            "2026-01-01T24:00:00Z",
            "2026-01-01T10:00:00",
            "2026-01-01[Mars/Olympus]",
            "2026-01-01[Europe/Paris]",
            "",
        ],
    );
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
        &[
            "2001:0DB8:0:CD3/60",
            "::/129",
            "10.0.0.0/33",
            "10.0.0.0",
            "010.0.0.0/8",
            "10.0.0.0/+8",
            "10.0.0.0/08",
            "::/00",
        ],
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

#[track_caller]
fn assert_gives(function: &str, examples: &[(&str, &str)]) {
    for (text, printed) in examples {
        assert_eq!(outcome(&format!("{{{function} {text:?}}}")), *printed, "{function} {text}");
    }
}

/// Section 10.
#[test]
fn the_encodings_of_rfc_4648() {
    let base64 = ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"];
    for (length, encoded) in base64.into_iter().enumerate() {
        let (plain, hex) = (&"foobar"[..length], &"666F6F626172"[..2 * length]);
        let decoded = format!("{{Some {plain:?}}}");
        assert_gives("base64-encode", &[(plain, &format!("{encoded:?}"))]);
        assert_gives("base64-decode", &[(encoded, &decoded), (encoded.trim_end_matches('='), &decoded)]);
        assert_gives("hex-encode", &[(plain, &format!("{:?}", hex.to_lowercase()))]);
        assert_gives("hex-decode", &[(hex, &decoded)]);
    }
    assert_gives("base64-decode", &[("Pz8_Pj4-", r#"{Some "???>>>"}"#), ("Pz8/Pj4+", r#"{Some "???>>>"}"#)]);
    assert_gives(
        "base64-decode",
        &["Pz8_Pj4+", "Z", "Zg=", "Zg===", "Zh==", "Zm9v\n", "=", "/w=="].map(|it| (it, "{None}")),
    );
    assert_gives("hex-decode", &["6", "6g", "0x66", "ff"].map(|it| (it, "{None}")));
}

/// Sections 2.1 to 2.5.
#[test]
fn the_escapes_of_rfc_3986() {
    let reserved = r#""%3A%2F%3F%23%5B%5D%40%21%24%26%27%28%29%2A%2B%2C%3B%3D""#;
    assert_gives(
        "url-encode",
        &[("aZ09-._~", r#""aZ09-._~""#), (":/?#[]@!$&'()*+,;=", reserved), ("Àア", r#""%C3%80%E3%82%A2""#)],
    );
    assert_gives("url-decode", &[("%c3%80+%20", r#"{Some "À+ "}"#), ("%2541", r#"{Some "%41"}"#)]);
    assert_gives("url-decode", &["%", "%4", "%zz", "%+1", "%C3"].map(|it| (it, "{None}")));
}

/// Appendix A.
#[test]
fn the_patches_of_rfc_7386() {
    let examples = r#"{"a":"b"} {"a":"c"} {"a":"c"}
        {"a":"b"} {"b":"c"} {"a":"b","b":"c"}
        {"a":"b"} {"a":null} {}
        {"a":"b","b":"c"} {"a":null} {"b":"c"}
        {"a":["b"]} {"a":"c"} {"a":"c"}
        {"a":"c"} {"a":["b"]} {"a":["b"]}
        {"a":{"b":"c"}} {"a":{"b":"d","c":null}} {"a":{"b":"d"}}
        {"a":[{"b":"c"}]} {"a":[1]} {"a":[1]}
        ["a","b"] ["c","d"] ["c","d"]
        {"a":"b"} ["c"] ["c"]
        {"a":"foo"} null null
        {"a":"foo"} "bar" "bar"
        {"e":null} {"a":1} {"e":null,"a":1}
        [1,2] {"a":"b","c":null} {"a":"b"}
        {} {"a":{"bb":{"ccc":null}}} {"a":{"bb":{}}}"#;
    for example in examples.lines() {
        let [target, patch, result] = example.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{example}")
        };
        let program = format!(
            "{{if-some {{[a {{string->json {target:?}}}] [b {{string->json {patch:?}}}]}} {{json-merge a b}} {{to-json 0}}}}"
        );
        assert_eq!(outcome(&program), format!("<json {result}>"), "{example}");
    }
}

#[test]
fn json_text_is_that_of_rfc_8259() {
    let valid = [r#" {"é\u00e9\ud83d\ude00":[-0.5e1,true,null,{}]} "#, "0", r#""\/\b""#, "[[],[[]]]"];
    for text in valid {
        let expected: serde_json::Value = serde_json::from_str(text).unwrap();
        let printed = outcome(&format!("{{string->json {text:?}}}"));
        let own = printed.strip_prefix("{Some <json ").and_then(|it| it.strip_suffix(">}"));
        assert_eq!(own.and_then(|it| serde_json::from_str(it).ok()), Some(expected), "{printed}");
    }
    let invalid = [
        "",
        "01",
        "1.",
        "[1,]",
        "{a:1}",
        "'a'",
        "NaN",
        "1e999",
        "1 2",
        r#""\ud800""#,
        "\"\n\"",
        r#"{"a":1,"a":2}"#,
    ];
    assert_gives("string->json", &invalid.map(|it| (it, "{None}")));
    assert_gives("string->json", &[(&["[".repeat(100_000), "]".repeat(100_000)].concat(), "{None}")]);
}

/// The grammar in Kubernetes' reference for `Quantity`.
#[test]
fn the_quantities_of_kubernetes() {
    let examples = [
        ("500m", "0.5"),
        ("1.5Gi", "1610612736"),
        ("128974848", "128974848"),
        ("129e6", "129000000"),
        ("129M", "129000000"),
        ("123Mi", "128974848"),
        ("+1k", "1000"),
        ("-.5Ki", "-512"),
        ("5.", "5"),
        ("100n", "0.0000001"),
        ("7u", "0.000007"),
        ("1E", "1000000000000000000"),
        ("1E3", "1000"),
        ("1e-3", "0.001"),
        ("8Ei", "9223372036854775808"),
    ];
    for (text, value) in examples {
        assert_gives("string->quantity", &[(text, &format!("{{Some {{decimal {value:?}}}}}"))]);
    }
    let invalid =
        ["", "m", "1K", "1ki", "1GB", "1 Gi", " 1", "1e", "1e1.5", "1e3m", "1_000", "0x10", "1e99", "1..5"];
    assert_gives("string->quantity", &invalid.map(|it| (it, "{None}")));
}

#[test]
fn each_special_block_of_addresses_has_its_edges() {
    let blocks = [
        ("private?", "9.255.255.255 10.0.0.0 10.255.255.255 11.0.0.0"),
        ("private?", "172.15.255.255 172.16.0.0 172.31.255.255 172.32.0.0"),
        ("private?", "192.167.255.255 192.168.0.0 ::ffff:192.168.255.255 192.169.0.0"),
        ("private?", "fbff:: fc00:: fdff:: fe00::"),
        ("loopback?", "126.255.255.255 127.0.0.0 ::1 ::2"),
        ("link-local?", "169.253.255.255 169.254.0.0 febf:: fec0::"),
        ("multicast?", "223.255.255.255 224.0.0.0 ff00:: 240.0.0.0"),
    ];
    for (test, addresses) in blocks {
        let addresses: String = addresses.split(' ').map(|address| format!(" {address:?}")).collect();
        assert_eq!(
            outcome(&format!("{{map {test} {{list{addresses}}}}}")),
            "{list false true true false}",
            "{addresses}"
        );
    }
}

#[test]
fn a_loose_version_lacks_only_numbers() {
    for (text, whole) in
        [("1", "1.0.0"), ("v1.29", "1.29.0"), ("V1.2.3", "1.2.3"), ("v1.2-rc.1+b", "1.2.0-rc.1+b")]
    {
        assert_gives("string->loose-version", &[(text, &format!("{{Some {{version {whole:?}}}}}"))]);
    }
    assert_gives(
        "string->loose-version",
        &["", "v", "vv1", "1.", "1.2.3.4", "1.x", " 1"].map(|it| (it, "{None}")),
    );
}
