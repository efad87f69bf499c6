//! A diff, for a reader.

use std::io::{self, Write};

use picky_core::tools::diff::{Change, write_changes, write_sides};

use super::replay::Replay;

pub fn write(changes: &[Change], replay: Option<&Replay>, out: &mut dyn Write) -> io::Result<()> {
    write_changes(changes, out)?;
    let Some(replay) = replay else { return Ok(()) };
    let refused = Some(replay.refused)
        .filter(|&count| count > 0)
        .map(|count| format!(", and {count} could not be read"));
    writeln!(
        out,
        "replayed: {} of {} decisions changed{}",
        replay.changed(),
        replay.inputs,
        refused.unwrap_or_default()
    )?;
    for group in &replay.groups {
        let first = group
            .first
            .as_ref()
            .map_or(String::new(), |place| format!(", the first at {}:{}", place.file, place.line));
        writeln!(out, "  {} like this{first}", group.count)?;
        write_sides(&group.results, &group.clauses, out)?;
    }
    Ok(())
}
