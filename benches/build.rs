//! Writes the policies that hold long tables, each at its full size and at a hundredth of it.

#[path = "src/policies/tables.rs"]
mod tables;

use std::path::Path;
use std::{env, fs};

use tables::Tariff;

fn main() {
    for count in [tables::DOMAINS, tables::DOMAINS / 100] {
        fill_template("blocklist", count, tables::domains(count).map(|domain| format!("{domain:?}")));
    }
    for count in [tables::TARIFFS, tables::TARIFFS / 100] {
        fill_template("tariffs", count, tables::tariffs(count).map(clause));
        let arms: String = tables::tariffs(count).map(arm).collect();
        let table = format!("match (p.country.as_str(), p.service.as_str(), p.grams) {{\n{arms}_ => 0,\n}}");
        write(&format!("tariffs-{count}.rs"), &table);
    }
}

fn clause(Tariff { country, service, grams, cents }: Tariff) -> String {
    let range = format!("{{>= p.grams {}}} {{< p.grams {}}}", grams.start, grams.end);
    format!("[{{and {{= p.country {country:?}}} {{= p.service {service:?}}} {range}}} {cents}]")
}

fn arm(Tariff { country, service, grams, cents }: Tariff) -> String {
    format!("({country:?}, {service:?}, {grams:?}) => {cents},\n")
}

fn fill_template(policy: &str, count: usize, rows: impl Iterator<Item = String>) {
    let path = format!("policies/{policy}.picky");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path).unwrap().replace("// ROWS", &rows.collect::<Vec<_>>().join("\n    "));
    write(&format!("{policy}-{count}.picky"), &text);
}

fn write(name: &str, text: &str) {
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join(name), text).unwrap();
}
