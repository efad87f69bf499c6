//! A diff, for a program.

use std::io::{self, Write};

use picky_core::runtime::error::Place;
use picky_core::tools::diff::{Change, Clause, Difference, Direction, Verdict};
use serde_json::{Value, json};

use super::RESULT;
use super::replay::Replay;

pub fn write(changes: &[Change], replay: Option<&Replay>, out: &mut dyn Write) -> io::Result<()> {
    let mut all: Vec<Value> = changes.iter().map(change).collect();
    if let Some((replay, result)) = replay.zip(all.iter_mut().rfind(|change| change["name"] == RESULT)) {
        let groups = replay.groups.iter().map(|group| {
            with_sides(
                json!({"count": group.count, "first": group.first.as_ref().map(place)}),
                &group.results,
                &group.clauses,
            )
        });
        result["replayed"] =
            json!({"inputs": replay.inputs, "changed": replay.changed(), "groups": Vec::from_iter(groups)});
    }
    writeln!(out, "{:#}", Value::from(all))
}

fn change(Change { name, verdict }: &Change) -> Value {
    let mut change = json!({"name": name, "verdict": verdict.name(), "examples": []});
    match verdict {
        Verdict::Differs { differences, direction } => {
            change["examples"] = differences.iter().map(example).collect();
            if let Some(direction) = direction {
                change["true"] =
                    if *direction == Direction::Looser { "more-often" } else { "less-often" }.into();
            }
        }
        Verdict::Unknown { tried, .. } => change["tried"] = json!(tried),
        _ => {}
    }
    change
}

fn example(Difference { example, results, clauses }: &Difference) -> Value {
    let mut own = json!({"arguments": example.arguments});
    for (name, value) in &example.answers {
        own["externs"][name] = json!(value);
    }
    with_sides(own, results, clauses)
}

fn with_sides(mut object: Value, results: &[String; 2], clauses: &[Option<Clause>; 2]) -> Value {
    for ((side, result), clause) in ["old", "new"].into_iter().zip(results).zip(clauses) {
        object[side] = json!(result);
        if let Some(Clause { place: at, text }) = clause {
            object["clauses"][side] = place(at);
            object["clauses"][side]["text"] = json!(text);
        }
    }
    object
}

fn place(Place { file, line, column }: &Place) -> Value {
    json!({"file": file, "line": line, "column": column})
}
