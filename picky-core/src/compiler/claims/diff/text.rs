//! A diff, for a reader.

use std::io::{self, Write};

use super::{Change, Clause, Difference, Direction, Verdict};
use crate::compiler::diagnostic::printable;

/// The most of one result that is shown.
const LONGEST: usize = 400;

/// Gives the verdict on each function, with its examples.
///
/// # Errors
/// Those of `out`.
pub fn write_changes(changes: &[Change], out: &mut dyn Write) -> io::Result<()> {
    if changes.is_empty() {
        writeln!(out, "neither file has a `pub` function, or a result that is one")?;
    }
    changes.iter().try_for_each(|change| write_change(change, out))
}

fn write_change(Change { name, verdict }: &Change, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}: {}", printable(name), verdict.name())?;
    match verdict {
        Verdict::Same | Verdict::Added | Verdict::Removed => Ok(()),
        Verdict::Retyped([old, new]) if old == new => writeln!(out, "  a datatype in `{old}` has changed"),
        Verdict::Retyped([old, new]) => writeln!(out, "  old: {}\n  new: {}", printable(old), printable(new)),
        Verdict::Unknown { tried, obstacle, ran_out_of_work } => {
            match tried {
                0 => writeln!(out, "  no example could be tried")?,
                1 => writeln!(out, "  their results print alike for the one example that was tried")?,
                _ => writeln!(out, "  their results print alike for the {tried} examples that were tried")?,
            }
            match obstacle {
                Some((place, term)) => writeln!(
                    out,
                    "  the proof knows too little of {}  ({}:{})",
                    printable(term),
                    place.file,
                    place.line
                ),
                None if *ran_out_of_work => writeln!(out, "  the proof has too many cases to go through"),
                None => writeln!(
                    out,
                    "  the proof has a case that it can neither rule out nor find arguments for"
                ),
            }
        }
        Verdict::Differs { differences, direction } => {
            match direction {
                Some(Direction::Looser) => writeln!(out, "  proved: the new one is `true` only more often")?,
                Some(Direction::Stricter) => {
                    writeln!(out, "  proved: the new one is `true` only less often")?
                }
                None => {}
            }
            for Difference { example, results, clauses } in differences {
                let arguments: String =
                    example.arguments.iter().flat_map(|argument| [" ", argument]).collect();
                if !arguments.is_empty() {
                    writeln!(out, "  {{{}{arguments}}}", printable(name))?;
                }
                example
                    .answers
                    .iter()
                    .try_for_each(|(name, value)| writeln!(out, "    when `{name}` gives {value}"))?;
                write_sides(results, clauses, out)?;
            }
            Ok(())
        }
    }
}

/// Gives what the two versions make of one input.
///
/// # Errors
/// Those of `out`.
pub fn write_sides(
    results: &[String; 2],
    clauses: &[Option<Clause>; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    // Long results are shown from just before where they part.
    let shared = results[0].chars().zip(results[1].chars()).take_while(|(old, new)| old == new).count();
    let skipped = if shared < LONGEST / 2 { 0 } else { shared - LONGEST / 4 };
    for ((side, result), clause) in ["old", "new"].into_iter().zip(results).zip(clauses) {
        let shown: String = result.chars().skip(skipped).take(LONGEST).collect();
        let [before, after] =
            [skipped > 0, !result.ends_with(&shown)].map(|is_cut| if is_cut { "…" } else { "" });
        write!(out, "    {side}: {before}{shown}{after}")?;
        match clause {
            Some(Clause { place, text }) if text == result => {
                writeln!(out, "  ({}:{})", place.file, place.line)?
            }
            Some(Clause { place, text }) => {
                writeln!(out, ", by {}  ({}:{})", printable(text), place.file, place.line)?
            }
            None => writeln!(out)?,
        }
    }
    Ok(())
}
