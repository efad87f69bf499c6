//! Hand-written Rust. Its arithmetic is checked, as Picky's is.

use crate::engine::Engine;
use crate::policies;
use crate::workloads::{Config, Fib, HOST_STRUCT, Pipeline, Request, Service, Strings, Tree};

pub fn engine() -> Engine {
    let mut engine = Engine::new(super::RUST);
    engine.add_rule(HOST_STRUCT, verdict);
    engine.add::<Fib>("recursion", fib);
    engine.add::<Pipeline>("iterators", sum_even_squares);
    engine.add::<Tree>("boxes", |depth| total(&build(depth, 1)));
    engine.add::<Strings>("iterators", metric_names);
    engine.add::<Config>("structs", |count| (0..count).map(service).collect());
    policies::entries().iter().for_each(|entry| (entry.add_to_rust)(&mut engine));
    engine
}

fn verdict(r: &Request) -> i64 {
    if r.country == "KP" || r.country == "IR" || r.score > 90 {
        403
    } else if r.port != 443 && r.port != 80 && r.port != 8443 {
        421
    } else if r.path.starts_with("/admin") && (r.country != "NL" || r.score > 20) {
        401
    } else if (r.method == "POST" || r.method == "PUT") && r.score >= 60 {
        429
    } else if r.method == "TRACE" || r.path == "/.env" {
        405
    } else {
        200
    }
}

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n.strict_sub(1)).strict_add(fib(n.strict_sub(2))) }
}

fn sum_even_squares(numbers: &[i64]) -> i64 {
    numbers.iter().filter(|&n| n % 2 == 0).map(|&n| n.strict_mul(n)).fold(0, i64::strict_add)
}

struct Node {
    value: i64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn build(depth: i64, value: i64) -> Option<Box<Node>> {
    if depth <= 0 {
        return None;
    }
    let left = build(depth.strict_sub(1), value.strict_mul(2));
    let right = build(depth.strict_sub(1), value.strict_mul(2).strict_add(1));
    Some(Box::new(Node { value, left, right }))
}

fn total(tree: &Option<Box<Node>>) -> i64 {
    match tree {
        None => 0,
        Some(node) => node.value.strict_add(total(&node.left)).strict_add(total(&node.right)),
    }
}

fn metric_names(text: &str) -> String {
    let api_paths = text.split(',').map(str::trim).filter(|path| path.starts_with("/api/"));
    api_paths.map(|path| path.replace('/', "_").to_uppercase()).collect::<Vec<_>>().join("\n")
}

fn service(index: i64) -> Service {
    Service {
        name: format!("service-{index}"),
        region: if index % 2 == 0 { "eu-west" } else { "us-east" }.to_owned(),
        port: index.strict_add(8000),
        replicas: (index % 3).strict_add(1),
        public: index % 10 == 0,
    }
}
