//! What it takes to read one-line rules, and to keep many of them.

use std::hint::black_box;
use std::time::Instant;

use cel::parser::PrattParser;

use crate::allocations;
use crate::policy_tables::{multiple, print_table};
use crate::table::duration;

pub const NAME: &str = "reading";

picky::picky! {
    mod routing {
        {define-record Request
          [method : String] [path : String] [port : Number] [headers : (Map String String)] [groups : (List String)]}
        pub {define {internal? r : Request} {starts-with? r.path "/internal/"}}
        pub {define-rule {Plain request : Request} : Boolean}
        #[infallible] #[budget(steps = 10_000, size = 100)]
        pub {define-rule {Proved request : Request} : Boolean}
    }
}

/// Each has a name, and its text in Picky and in CEL. `#` stands for a number that tells one rule from another.
const RULES: [[&str; 3]; 4] = [
    ["helper", "{and {internal? request} {> request.port #}}", "is_internal(request) && request.port > #"],
    [
        "route",
        r#"{and {member? request.method {list "GET" "HEAD"}} {starts-with? request.path "/api/v#/"}}"#,
        r#"request.method in ["GET", "HEAD"] && request.path.startsWith("/api/v#/")"#,
    ],
    [
        "header",
        r#"{or {= {dict-get "x-tenant" request.headers} {Some "tenant-#"}} {= request.port 8443}}"#,
        r#"("x-tenant" in request.headers && request.headers["x-tenant"] == "tenant-#") || request.port == 8443"#,
    ],
    [
        "groups",
        r#"{and {!= request.method "DELETE"} {any? {fun {g} {ends-with? g "-team-#"}} request.groups}}"#,
        r#"request.method != "DELETE" && request.groups.exists(g, g.endsWith("-team-#"))"#,
    ],
];

/// A way to read a rule: its title, which of the texts it takes, and itself.
type Reader = (&'static str, usize, fn(&str) -> Box<dyn Send>);

const PEERS: [Reader; 2] = [
    ("cel 0.15", 2, |text| Box::new(cel::parser::Parser::new().parse(text).unwrap())),
    ("its Pratt parser", 2, |text| Box::new(PrattParser::new().parse(text).unwrap())),
];
const OWN: [Reader; 4] = [
    ("Picky", 1, |text| Box::new(text.parse::<routing::Plain>().unwrap())),
    ("from CEL", 2, |text| Box::new(routing::Plain::from_cel(text).unwrap())),
    ("Picky, proved", 1, |text| Box::new(text.parse::<routing::Proved>().unwrap())),
    ("from CEL, proved", 2, |text| Box::new(routing::Proved::from_cel(text).unwrap())),
];

fn texts(rules: &[[&str; 3]], (_, language, _): Reader, count: usize) -> Vec<String> {
    (0..count).map(|at| rules[at % rules.len()][language].replace('#', &at.to_string())).collect()
}

/// The seconds that reading some texts takes, at the best of some tries. The rules are kept until it ends.
fn seconds((_, _, read): Reader, texts: &[String], tries: u32) -> f64 {
    let once = |_| {
        let start = Instant::now();
        let rules: Vec<_> = texts.iter().map(|text| read(black_box(text))).collect();
        (start.elapsed().as_secs_f64(), black_box(rules)).0
    };
    (0..tries).map(once).fold(f64::INFINITY, f64::min)
}

pub fn print(rounds: u32) {
    const BATCH: usize = 100;
    const MANY: usize = 10_000;
    let once = |reader: Reader, rule| seconds(reader, &texts(&[rule], reader, BATCH), 1) / BATCH as f64;
    let readers: Vec<_> = PEERS.into_iter().chain(OWN).collect();
    // They take turns, so that a slow spell falls on all alike.
    let mut times = vec![[f64::INFINITY; RULES.len()]; readers.len()];
    for (&reader, fastest) in (0..rounds).flat_map(|_| readers.iter().zip(0..)) {
        times[fastest] = std::array::from_fn(|rule| times[fastest][rule].min(once(reader, RULES[rule])));
    }
    let mut columns =
        vec![["rule"].into_iter().chain(RULES.map(|rule| rule[0])).map(str::to_owned).collect()];
    columns.extend(readers.iter().zip(&times).map(|(&(title, ..), own)| {
        let cells = own
            .iter()
            .zip(times[0])
            .map(|(&time, unit)| format!("{}, {}", duration(time), multiple(Some(time / unit))));
        [title.to_owned()].into_iter().chain(cells).collect()
    }));
    print_table("The time to read one rule, and that as a multiple of the `cel` crate's.", &columns);

    let mut columns =
        vec![["10,000 rules", "bytes kept for each", "time, against 1,000"].map(str::to_owned).to_vec()];
    columns.extend(OWN.map(|reader| {
        let (all, mut rules) = (texts(&RULES, reader, MANY), Vec::with_capacity(MANY));
        let bytes = allocations::kept(|| rules.extend(all.iter().map(|text| reader.2(text))));
        let growth = seconds(reader, &all, 3) / seconds(reader, &all[..MANY / 10], 10);
        vec![reader.0.to_owned(), (bytes / MANY).to_string(), multiple(Some(growth))]
    }));
    print_table("Many rules at once.", &columns);
}
