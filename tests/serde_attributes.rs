//! The attributes of datatypes, and the extension types, as serde meets them.

use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use serde::Deserialize;
use serde_json::json;

picky::picky! {
    #[derive(serde::Serialize, serde::Deserialize)]
    mod shapes {
        #[rename-all = "camelCase"] #[open] {define-record Limits [max-age : Number] [on? : Boolean]}
        #[untagged] {define-type Port [Numbered Number] [Named String]}
        /// Documented, too.
        #[tag = "kind"] #[rename-all = "kebab-case"]
        {define-type Step #[other] [Unknown] [RunJob Limits] [Listen [on-port : (Option Port)]]}
        pub {define {same step : Step} step}
    }
}

use shapes::{Limits, Port, Step};

#[test]
fn a_derive_follows_the_attributes() {
    let step = shapes::same(&Step::RunJob(Limits { max_age: 1, is_on: true })).unwrap();
    assert_eq!(serde_json::to_value(step).unwrap(), json!({"kind": "run-job", "maxAge": 1, "on": true}));
    assert_eq!(serde_json::from_value::<Step>(json!({"kind": "new", "x": 1})).unwrap(), Step::Unknown);
}

#[test]
fn from_str_fills_the_fields_that_a_tag_hides() {
    let text = r#"#[untagged] {define-type Port [Numbered Number] [Named String]}
        #[tag = "kind"] #[rename-all = "kebab-case"] {define-type Step [Listen [on-port : (Option Port)]]}
        {Listen {Some {Named "http"}}}"#;
    assert_eq!(
        picky::from_str::<Step>(text).unwrap(),
        Step::Listen { on_port: Some(Port::Named("http".into())) }
    );
}

#[test]
fn an_extension_type_fills_its_rust_types() {
    fn shown<T: for<'de> Deserialize<'de> + ToString>(text: &str) -> String {
        picky::from_str::<T>(text).unwrap().to_string()
    }
    assert_eq!(shown::<rust_decimal::Decimal>(r#"{decimal "1.10"}"#), "1.10");
    assert_eq!(shown::<IpAddr>(r#"{ip "::1"}"#), "::1");
    assert_eq!(shown::<ipnet::IpNet>(r#"{cidr "10.0.0.0/8"}"#), "10.0.0.0/8");
    assert_eq!(shown::<semver::Version>(r#"{version "1.2.3-rc.1"}"#), "1.2.3-rc.1");
    assert_eq!(shown::<jiff::Timestamp>(r#"{time "2026-01-31"}"#), "2026-01-31T00:00:00Z");
    assert_eq!(shown::<jiff::SignedDuration>(r#"{duration "-90m"}"#), "-PT1H30M");
    assert_eq!(picky::from_str::<Duration>(r#"{duration "1.5s"}"#).unwrap(), Duration::from_millis(1500));
    let time: SystemTime = picky::from_str(r#"{time "1970-01-02"}"#).unwrap();
    assert_eq!(time, SystemTime::UNIX_EPOCH + Duration::from_secs(86_400));
    let error = picky::from_str::<Duration>(r#"{duration "-1s"}"#).unwrap_err();
    assert_eq!((error.code(), error.message()), ("export", "`-1s` is out of range for a `Duration`"));
}
