//! Programs as configuration files, read into Rust types.
#![cfg(feature = "serde")]

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use picky::{Limits, from_path, from_str};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const TYPES: &str = r#"
{define-type Route #[rename = "off"] [Off] [Port Number] [Range Number Number] [Proxy [via-host : String]]}
{define-record Server
  #[rename = "hostName"] [host : String]
  [port : Number 80]
  [max-clients : (Option Number) None]
  [routes : (List Route) empty]}
"#;

#[derive(Debug, PartialEq, Deserialize)]
enum Route {
    #[serde(rename = "off")]
    Off,
    Port(u16),
    Range(u16, u16),
    Proxy {
        via_host: String,
    },
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Server {
    #[serde(rename = "hostName")]
    host: String,
    port: u16,
    max_clients: Option<u32>,
    routes: Vec<Route>,
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(result: &str, code: &str, words: &str) {
    let error = from_str::<T>(&format!("{TYPES}{result}")).unwrap_err();
    assert!(error.code() == code && error.message().contains(words), "{error}");
}

#[test]
fn records_and_variants_fill_structs_and_enums() {
    let result =
        r#"{Server host: "a" max-clients: {Some 9} routes: {list Off {Port 1} {Range 2 3} {Proxy "b"}}}"#;
    let routes = vec![Route::Off, Route::Port(1), Route::Range(2, 3), Route::Proxy { via_host: "b".into() }];
    let expected = Server { host: "a".into(), port: 80, max_clients: Some(9), routes };
    assert_eq!(from_str::<Server>(&format!("{TYPES}{result}")).unwrap(), expected);
}

#[test]
fn names_stay_as_written_for_a_type_that_takes_any() {
    let read: Value = from_str(&format!(r#"{TYPES} {{dict 1 {{Server "a" 1 {{Some 2}} empty}}}}"#)).unwrap();
    assert_eq!(read, json!({ "1": { "hostName": "a", "port": 1, "max-clients": 2, "routes": [] } }));
}

#[test]
fn collections_and_scalars_fill_their_like() {
    let read: HashMap<u8, (Option<f32>, char)> =
        from_str(r#"{dict 1 {Pair None "a"} 2 {Pair {Some 3} "é"}}"#).unwrap();
    assert_eq!(read, [(1, (None, 'a')), (2, (Some(3.0), 'é'))].into());
    assert_eq!(from_str::<BTreeMap<String, bool>>("{dict -1 true}").unwrap(), [("-1".into(), true)].into());
    assert!(from_str::<f64>("{/ 0.0 0}").unwrap().is_nan());
}

#[test]
fn serde_attributes_work() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Number(i64),
        Text(String),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    struct Loose {
        max_age: Either,
        #[serde(flatten)]
        rest: BTreeMap<String, Either>,
    }
    let read = from_str(r#"{define-record R [max-age : Number] [b : String]} {R 1 "x"}"#);
    let expected =
        Loose { max_age: Either::Number(1), rest: [("b".into(), Either::Text("x".into()))].into() };
    assert_eq!(read.ok(), Some(expected));
}

#[test]
fn a_misfit_is_named_by_its_path() {
    assert_refused::<Vec<Server>>(
        r#"{list {Server host: "a" port: 70000}}"#,
        "export",
        "at `[0].port`: invalid value",
    );
    assert_refused::<Server>(
        r#"{Server host: "a" routes: {list {Range 1 -1}}}"#,
        "export",
        "`routes[0].Range[1]`",
    );
    assert_refused::<Server>(r#"{dict "hostName" "a"}"#, "export", "missing field `port`");
    assert_refused::<Server>(r#"{dict "prot" 1}"#, "export", "at `prot`: unknown field");
    assert_refused::<(u8, u8)>("{list 1 2 3}", "export", "invalid length 3");
    assert_refused::<Value>("{list succ}", "export", "at `[0]`: a function");
    assert_refused::<Value>("", "export", "no result");
}

#[test]
fn errors_of_the_program_keep_their_codes() {
    assert_refused::<i64>("{+ 1 true}", "type-mismatch", "");
    assert_refused::<i64>("{/ 1 0}", "division-by-zero", "");
    assert_refused::<i64>(r#"{import "Cargo.toml"} 1"#, "import", "");
}

#[test]
fn a_file_may_import_others() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("base.picky"), "pub {define port 8000}").unwrap();
    std::fs::write(folder.path().join("é.picky"), "\u{feff}{import \"base.picky\"}\r\n{+ port 80}").unwrap();
    assert_eq!(from_path::<u16>(folder.path().join("é.picky")).unwrap(), 8080);
    assert_eq!(from_path::<u16>(folder.path().join("absent.picky")).unwrap_err().code(), "import");
}

#[test]
fn shared_parts_count_in_full_against_the_limits() {
    let program =
        picky::check("{define-type T [L] [N T T]} {fold {fun {t _} {N t t}} L {range 0 60}}").unwrap();
    let error = |limits| program.with_limits(limits).deserialize::<Value>().unwrap_err();
    assert_eq!(error(Limits::default().memory(1 << 22)).code(), "memory-limit");
    assert_eq!(error(Limits::default().steps(100_000)).code(), "step-limit");
}

#[test]
fn a_deep_value_fits_a_small_stack_or_is_refused() {
    let nest =
        |depth| format!("{{define-type T [L] [W T]}} {{fold {{fun {{t _}} {{W t}}}} L {{range 0 {depth}}}}}");
    let on_small_stack = std::thread::Builder::new().stack_size(1 << 20).spawn(move || {
        assert_eq!(from_str::<Value>(&nest(128)).unwrap().pointer(&"/W".repeat(128)), Some(&json!("L")));
        assert_refused::<Value>(&nest(200_000), "export", "nested more than 128 deep");
    });
    on_small_stack.unwrap().join().unwrap();
}

picky::picky! {
    #[derive(serde::Deserialize)]
    mod generated {
        {define-type Mode [Read-only] [Write-to [filePath : String]]}
        {define-record R [enabled? : (Option Boolean)] [apiVersion : (Option String)] [a->b : (Option Number)]
          [self : (Option Number)] [type : (List Mode)]}
        pub {define {same r : R} r}
    }
}

#[test]
fn names_are_spelled_as_the_macro_spells_them() {
    use generated::{Mode, R};
    let text = r#"{define-type Mode [Read-only] [Write-to [filePath : String]]}
        {define-record R [enabled? : Boolean] [apiVersion : String] [a->b : Number] [self : Number] [type : (List Mode)]}
        {R true "v1" 1 2 {list Read-only {Write-to "f"}}}"#;
    let expected = R {
        is_enabled: Some(true),
        api_version: Some("v1".into()),
        a_to_b: Some(1),
        self_: Some(2),
        r#type: vec![Mode::ReadOnly, Mode::WriteTo { file_path: "f".into() }],
    };
    assert_eq!(from_str::<R>(text).unwrap(), expected);
}

#[test]
fn the_closest_spelling_fills_a_field() {
    #[derive(Debug, Deserialize)]
    struct Limit {
        max_n: i64,
    }
    assert_eq!(from_str::<Limit>(r#"{dict "maxN" 1 "max-n" 2 "max_n" 3}"#).unwrap().max_n, 3);
    assert_eq!(from_str::<Limit>(r#"{dict "maxN" 1 "max-n" 2}"#).unwrap().max_n, 2);
    assert_refused::<Limit>(r#"{dict "maxN" 1 "MaxN" 2}"#, "export", "duplicate field `max_n`");
}

#[test]
fn a_variant_fills_the_struct_of_its_name() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Id<T>(T);
    #[derive(Debug, PartialEq, Deserialize)]
    struct Range(u8, u8);
    #[derive(Debug, PartialEq, Deserialize)]
    struct Proxy {
        via_host: String,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Port(Route);
    fn read<T: DeserializeOwned>(result: &str) -> T {
        from_str(&format!("{TYPES} {{define-type (Id 'a) [Id 'a]}} {result}")).unwrap()
    }
    assert_eq!(read::<[Id<u64>; 1]>("{list {Id 7}}"), [Id(7)]);
    assert_eq!(read::<Id<u64>>("7"), Id(7));
    assert_eq!(read::<Id<Option<u8>>>("{Id {Some 7}}"), Id(Some(7)));
    assert_eq!(read::<Id<Route>>("{Id Off}"), Id(Route::Off));
    assert_eq!(read::<Id<BTreeMap<u8, u8>>>("{Id {dict 1 2}}"), Id([(1, 2)].into()));
    assert_eq!(read::<Range>("{Range 1 2}"), Range(1, 2));
    assert_eq!(read::<Proxy>(r#"{Proxy "a"}"#), Proxy { via_host: "a".into() });
    assert_eq!(read::<Port>("{Port 1}"), Port(Route::Port(1)));
    assert_refused::<Id<u8>>("{Port 1}", "export", "invalid type: map");
    assert_refused::<Id<u8>>("{define-type Id [Id Number]} {Id -1}", "export", "at `Id`: invalid value");
}

#[test]
fn digits_fill_an_integer_key() {
    let read: BTreeMap<i16, bool> = from_str(r#"{dict "404" true "-1" false}"#).unwrap();
    assert_eq!(read, [(404, true), (-1, false)].into());
    assert_refused::<BTreeMap<u8, bool>>(r#"{dict "404" true}"#, "export", "invalid value: integer `404`");
    assert_refused::<BTreeMap<u8, bool>>(r#"{dict "01" true}"#, "export", "invalid type: string");
}
