//! `picky! { mod … }`. Each test runs on the evaluator and as native code.

mod net {
    pub struct Header<'a> {
        pub name: &'a str,
        pub value: Box<str>,
    }

    pub struct Request<'a> {
        pub ip: String,
        pub port: u64,
        pub headers: Vec<Header<'a>>,
        #[expect(dead_code, reason = "a struct may have more fields than its record")]
        pub body: std::cell::Cell<u8>,
    }

    pub fn request(ip: &str, port: u64, headers: &[&'static str]) -> Request<'static> {
        let headers = headers.iter().map(|&name| Header { name, value: "1".into() }).collect();
        Request { ip: ip.to_owned(), port, headers, body: 0.into() }
    }

    pub fn country(ip: &str) -> Result<&'static str, String> {
        match ip {
            "" => Err("no address".to_owned()),
            "10.0.0.9" => Ok("AQ"),
            _ => Ok("NL"),
        }
    }

    #[derive(Debug, PartialEq)]
    pub enum Protocol {
        Tcp,
        Udp { port: u16 },
    }

    #[derive(Debug, PartialEq)]
    pub struct Id(pub u32);

    pub fn weigh(port: u8, tags: &[String], protocol: &Protocol) -> Vec<(usize, Option<f32>)> {
        vec![(usize::from(port) + tags.len(), (*protocol == Protocol::Tcp).then_some(0.5))]
    }
}

macro_rules! on_both_back_ends {
    ($($back_end:ident $(#[$native:meta])?),*) => {$(
mod $back_end {
    use std::collections::BTreeMap;

    use picky::{Error, Limits, picky};
    use serde::Serialize;

    use crate::net::{self, Protocol, request};

    picky! {
        $(#[$native])?
        #[derive(Serialize, Debug)]
        pub mod pricing {
            {define-type Plan [Free] [Team #[rename = "n"] [seats : Number]]}
            pub {define max-seats {* 5 100}}
            pub {define regions {map upcase {list "eu" "us"}}}
            pub {define rate {/ 1.0 0.0}}
            pub {define plans {dict "a" {Pair {Team 2} {Some Free}}}}
            /// Monthly price in cents.
            pub {define {monthly-price plan : Plan} : Number
              {cases plan [Free 0] [{Team seats} {* 900 {min seats max-seats}}]}}
            pub {define {valid? plan} {or {Free? plan} {> plan.seats 0}}}
            pub {define {cheapest} Free}
            {define zones {list {Pair "eu-" 1} {Pair "us-" 2}}}
            pub {define {zone region} {fold {fun {found z} {if {starts-with? region z.first} z.second found}} 0 zones}}
            pub {define {steps-to n} {count even? {range 0 n}}}
            pub {define {type self : String  match : Boolean} {if match self "none"}}
            pub {define {discount percent} {fun {cents} {/ {* cents {- 100 percent}} 100}}}
            pub {define half-price {discount 50}}
            pub {define {pick key : String  table : (Map String (Option Number))  pair : (Pair Number Float)}
              {or-else pair.first {or-else None {dict-get key table}}}}
            {test {monthly-price {Team 2}} => 1800}
        }

        $(#[$native])?
        mod shapes {
            {define-type (Tree 'a) [Leaf] [Node (Tree 'a) 'a (Tree 'a)]}
            {define-record Chain [label : String] [next : (Option Chain)] [branches : (List Chain)]}
            {define-type (Id 'owner) [Id Number]}
            pub {define sample {Node Leaf "a" Leaf}}
            pub {define {insert n : Number  tree : (Tree Number)} : (Tree Number)
              {cases tree
                [Leaf {Node Leaf n Leaf}]
                [{Node l x r} {if {< n x} {Node {insert n l} x r} {Node l x {insert n r}}}]}}
            pub {define {size tree : (Tree Number)} : Number {cases tree [Leaf 0] [{Node l _ r} {+ {size l} 1 {size r}}]}}
            pub {define {comb n} {fold {fun {tree x} {Node tree x Leaf}} Leaf {range 0 n}}}
            pub {define {comb-size n} {size {comb n}}}
            pub {define {doubled n} {fold {fun {tree x} {Node tree x tree}} Leaf {range 0 n}}}
            pub {define {labels chain : Chain} : (List String)
              {cons chain.label {append {cases chain.next [None empty] [{Some c} {labels c}]} {flat-map labels chain.branches}}}}
            pub {define {next-id id : (Id Chain)} : (Id Chain) {cases id [{Id n} {Id {+ n 1}}]}}
            pub {define {triangle n} {if {<= n 0} 0 {+ n {triangle {- n 1}}}}}
            pub {define {deep-length n  text : String} {if {<= n 0} {if {= text "x"} 1 0} {+ 1 {deep-length {- n 1} text}}}}
            pub {define {total xs : (List Number)} {cases xs [empty 0] [{cons x rest} {+ x {total rest}}]}}
            pub {define {churn n} {fold {fun {kept i} {take 3 {cons {format "item {i}" } kept}}} empty {range 0 n}}}
            pub {define rec {spin n : Number} : Number {spin n}}
        }

        $(#[$native])?
        #[bind(Request = net::Request<'_>, Header = crate::net::Header<'_>, country = super::net::country)]
        pub mod firewall = "tests/rules/firewall.picky";

        $(#[$native])?
        #[bind(Protocol = self::Protocol, Id = net::Id, weigh-up = net::weigh)]
        mod hosted {
            //! Uses the host's own types.
            {define-type Protocol [Tcp] [Udp [port : Number]]}
            {extern {weigh-up port : Number  tags : (List String)  protocol : Protocol} : (List (Pair Number (Option Float)))}
            {define-type Id [Id Number]}
            pub {define {next-id id} {cases id [{Id n} {Id {+ n 1}}]}}
            {define baseline {weigh-up 1 empty Tcp}}
            pub {define {weights port protocol} {append baseline {weigh-up port {list "a"} protocol}}}
            pub {define {next protocol} {cases protocol [Tcp {Udp 1}] [{Udp port} {Udp {+ port 1}}]}}
        }
    }

    #[test]
    fn values_are_computed_during_the_build() {
        const CAP: i64 = pricing::MAX_SEATS;
        const REGIONS: &[&str] = pricing::REGIONS;
        assert_eq!((CAP, REGIONS, pricing::RATE), (500, &["EU", "US"][..], f64::INFINITY));
        assert_eq!(pricing::plans()["a"], (pricing::Plan::Team { seats: 2 }, Some(pricing::Plan::Free)));
        let leaf = || Box::new(shapes::Tree::Leaf);
        assert_eq!(shapes::sample(), shapes::Tree::Node(leaf(), "a".to_owned(), leaf()));
    }

    #[test]
    fn functions_take_and_return_rust_values() -> Result<(), Error> {
        assert_eq!(pricing::monthly_price(&pricing::Plan::Team { seats: 3 })?, 2700);
        assert!(!pricing::is_valid(&pricing::Plan::Team { seats: 0 })?);
        assert_eq!([pricing::zone("eu-west")?, pricing::zone("us-east")?, pricing::zone("ap")?], [1, 2, 0]);
        assert_eq!([pricing::steps_to(10)?, pricing::steps_to(1_000)?], [5, 500]);
        assert_eq!(pricing::cheapest()?, pricing::Plan::Free);
        assert_eq!([pricing::r#type("a", true)?, pricing::r#type("a", false)?], ["a", "none"]);
        assert_eq!((pricing::discount(10)?(200)?, pricing::half_price(200)?), (180, 100));
        let table = BTreeMap::from([("a".to_owned(), Some(1))]);
        assert_eq!([pricing::pick("a", &table, &(9, 0.0))?, pricing::pick("b", &table, &(9, 0.0))?], [1, 9]);
        Ok(())
    }

    #[test]
    fn attributes_reach_the_types() {
        assert_eq!(serde_json::to_string(&pricing::Plan::Team { seats: 3 }).unwrap(), r#"{"Team":{"n":3}}"#);
    }

    #[test]
    fn recursive_and_generic_types_cross_both_ways() -> Result<(), Error> {
        let tree = [2, 1, 3].into_iter().try_fold(shapes::Tree::Leaf, |tree, n| shapes::insert(n, &tree))?;
        assert!(matches!(tree, shapes::Tree::Node(_, 2, _)));
        assert_eq!(shapes::size(&tree)?, 3);
        let link = |label: &str, next, branches| shapes::Chain { label: label.to_owned(), next, branches };
        let chain = link("a", Some(Box::new(link("b", None, vec![]))), vec![link("c", None, vec![])]);
        assert_eq!(shapes::labels(&chain)?, ["a", "b", "c"]);
        assert_eq!(shapes::next_id(&shapes::Id::Id(1))?, shapes::Id::Id(2));
        Ok(())
    }

    #[test]
    fn bound_structs_are_read_in_place() -> Result<(), Error> {
        let deny = |reason: &str| firewall::Verdict::Deny { reason: reason.to_owned() };
        assert_eq!(firewall::verdict(&request("10.0.0.1", 443, &["host"]))?, firewall::Verdict::Allow);
        assert_eq!(firewall::verdict(&request("10.0.0.1", 22, &[]))?, deny("port 22"));
        assert_eq!(firewall::verdict(&request("10.0.0.1", 443, &["host", "x-debug"]))?, deny("debug"));
        assert_eq!(firewall::verdict(&request("10.0.0.9", 443, &[]))?, deny("country"));
        assert_eq!(firewall::verdict(&request("10.0.0.1", u64::MAX, &[])).unwrap_err().code(), "overflow");
        Ok(())
    }

    #[test]
    fn a_failing_extern_is_a_failure_at_its_place() {
        let error = firewall::verdict(&request("", 443, &[])).unwrap_err();
        assert_eq!((error.code(), error.message()), ("failure", "no address"));
        assert!(error.to_string().contains("tests/rules/firewall.picky:"), "{error}");
    }

    #[test]
    fn externs_and_enums_use_the_hosts_own_types() -> Result<(), Error> {
        assert_eq!(hosted::weights(7, &Protocol::Udp { port: 1 })?, [(1, Some(0.5)), (8, None)]);
        assert_eq!(hosted::next_id(&net::Id(1))?, net::Id(2));
        assert_eq!(hosted::weights(256, &Protocol::Tcp).unwrap_err().code(), "overflow");
        assert_eq!(hosted::next(&Protocol::Udp { port: 1 })?, Protocol::Udp { port: 2 });
        assert_eq!(hosted::next(&Protocol::Udp { port: u16::MAX }).unwrap_err().code(), "overflow");
        Ok(())
    }

    #[test]
    fn recursion_is_bounded_by_memory_and_not_by_the_stack() {
        let work = || {
            assert_eq!(shapes::triangle(300_000).unwrap(), 45_000_150_000);
            assert_eq!(shapes::deep_length(300_000, "x").unwrap(), 300_001);
            assert_eq!(shapes::comb_size(300_000).unwrap(), 300_000);
            assert_eq!(shapes::total(&vec![1; 300_000]).unwrap(), 300_000);
            assert_eq!(shapes::comb(300_000).unwrap_err().code(), "memory-limit");
        };
        std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
    }

    #[test]
    fn limits_hold() {
        let strict = shapes::Module::default().with_limits(Limits::default().steps(100_000).memory(1 << 16));
        assert_eq!(strict.spin(0).unwrap_err().code(), "step-limit");
        assert_eq!(strict.triangle(50_000).unwrap_err().code(), "memory-limit");
        assert_eq!(strict.comb_size(10_000).unwrap_err().code(), "memory-limit");
        assert_eq!(strict.doubled(100).unwrap_err().code(), "memory-limit");
        assert_eq!(strict.churn(5_000).unwrap(), ["item 4999", "item 4998", "item 4997"]);
        assert_eq!(strict.with_limits(Limits::default().steps(0)).triangle(0).unwrap_err().code(), "step-limit");
    }

    #[test]
    fn a_loaded_version_replaces_the_compiled_one() -> Result<(), Error> {
        let next = firewall::Module::load(
            "{define-type Extra [A] [B]}
             {define-type Verdict [Allow] [Deny [reason : String]]}
             {define-record Request [ip : String] [port : Number] [headers : (List Header)]}
             {define-record Header [name : String] [value : String]}
             {extern {country ip : String} : String}
             pub {define {verdict r : Request} {Deny {format \"{} {} {}\" {country r.ip} B {first r.headers}}}}",
        )?;
        let reason = r#"NL {B} {Header name: "host" value: "1"}"#.to_owned();
        let request = request("10.0.0.1", 443, &["host"]);
        assert_eq!(next.verdict(&request)?, firewall::Verdict::Deny { reason });
        assert_eq!(firewall::Module::default().verdict(&request)?, firewall::Verdict::Allow);
        Ok(())
    }
}
    )*};
}

on_both_back_ends!(evaluated, native #[native]);

fn is_root(id: i64) -> bool {
    id == 0
}

#[test]
fn every_part_of_a_header_may_be_a_fragment() {
    macro_rules! declare {
        ($(#[$attribute:meta])* $visibility:vis $name:ident, $function:path, $derive:path, $doc:expr) => {
            picky::picky! {
                $(#[$attribute])* #[doc = $doc] #[derive($derive)]
                #[bind(admin? = $function, id->root = $crate::is_root)]
                $visibility mod $name {
                    {extern {admin? id : Number} : Boolean}
                    {extern {id->root id : Number} : Boolean}
                    {define-record Rights [admin : Boolean] [root : Boolean]}
                    pub {define {rights id} {Rights {admin? id} {id->root 1}}}
                }
            }
        };
    }
    declare!(#[native] #[derive(Eq)] pub(crate) open, crate::is_root, std::fmt::Debug, concat!("A", "."));
    declare!(closed, crate::is_root, Clone, "B.");
    assert_eq!(open::rights(0).unwrap(), open::Rights { admin: true, root: false });
    assert_eq!(closed::rights(2).unwrap(), closed::Rights { admin: false, root: false });
}
