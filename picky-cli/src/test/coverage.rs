//! What the tests of several files reach together, in words and for lcov.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;

use picky_core::compiler::diagnostic::printable;
use picky_core::tools::testing::{Target, TargetKind};

use super::identity;

/// An operand may start where the one around it does, so its text is part of its key.
type Key = ((PathBuf, u32, u32), TargetKind, String);

#[derive(Default)]
pub struct Coverage(BTreeMap<Key, Target>);

impl Coverage {
    pub fn add(&mut self, targets: Vec<Target>) {
        for target in targets {
            let (key, hits) = ((identity(&target.spot), target.kind, target.text.clone()), target.hits);
            self.0.entry(key).and_modify(|known| known.hits += hits).or_insert(target);
        }
    }

    fn outcomes(&self) -> impl Iterator<Item = &Target> {
        self.0.values().filter(|target| is_outcome(target))
    }

    /// The outcomes that are reached, and all of them.
    fn counts(&self) -> (usize, usize) {
        (self.outcomes().filter(|outcome| outcome.hits > 0).count(), self.outcomes().count())
    }

    /// In percent.
    pub fn share(&self) -> f64 {
        let (reached, all) = self.counts();
        if all == 0 { 100.0 } else { (100 * reached) as f64 / all as f64 }
    }

    pub fn write_misses(&self, out: &mut dyn Write) -> io::Result<()> {
        for Target { kind, spot, text, .. } in self.outcomes().filter(|outcome| outcome.hits == 0) {
            let text = printable(text);
            match kind {
                TargetKind::Answer(answer) => writeln!(out, "{}: `{text}` is never {answer}", spot.place)?,
                _ => writeln!(out, "{}: the branch `{text}` is never taken", spot.place)?,
            }
        }
        Ok(())
    }

    pub fn write_share(&self, out: &mut dyn Write) -> io::Result<()> {
        // Rounded down, so that 100% means all.
        let ((reached, all), share) = (self.counts(), (self.share() * 10.0).floor() / 10.0);
        writeln!(out, "coverage: {share}% ({reached} of {all} outcomes)")
    }

    pub fn write_lcov(&self, out: &mut dyn Write) -> io::Result<()> {
        let all: Vec<_> = self.0.iter().collect();
        for file in all.chunk_by(|left, right| left.0.0.0 == right.0.0.0) {
            write_record(&file.iter().map(|(_, target)| *target).collect::<Vec<_>>(), out)?;
        }
        Ok(())
    }
}

fn is_outcome(target: &Target) -> bool {
    matches!(target.kind, TargetKind::Branch | TargetKind::Answer(_))
}

/// A line counts as run as often as anything that starts on it is.
fn write_record(targets: &[&Target], out: &mut dyn Write) -> io::Result<()> {
    let reached = |targets: &[&Target]| targets.iter().filter(|target| target.hits > 0).count();
    let functions: Vec<&Target> =
        targets.iter().copied().filter(|it| it.kind == TargetKind::Function).collect();
    let outcomes: Vec<&Target> = targets.iter().copied().filter(|it| is_outcome(it)).collect();
    writeln!(out, "TN:\nSF:{}", printable(&targets[0].spot.place.file))?;
    let mut names = HashSet::new();
    for Target { spot, text, hits, .. } in &functions {
        // Local functions may share a name.
        let name = if names.insert(text) {
            text.clone()
        } else {
            format!("{text}@{}:{}", spot.place.line, spot.place.column)
        };
        writeln!(out, "FN:{},{name}\nFNDA:{hits},{name}", spot.place.line)?;
    }
    writeln!(out, "FNF:{}\nFNH:{}", functions.len(), reached(&functions))?;
    let mut lines = BTreeMap::new();
    for target in targets {
        let hits: &mut u64 = lines.entry(target.spot.place.line).or_default();
        *hits = target.hits.max(*hits);
    }
    for on_line in outcomes.chunk_by(|left, right| left.spot.place.line == right.spot.place.line) {
        for (branch, Target { spot, hits, .. }) in on_line.iter().enumerate() {
            let taken = if lines[&spot.place.line] == 0 { "-".to_owned() } else { hits.to_string() };
            writeln!(out, "BRDA:{},0,{branch},{taken}", spot.place.line)?;
        }
    }
    writeln!(out, "BRF:{}\nBRH:{}", outcomes.len(), reached(&outcomes))?;
    lines.iter().try_for_each(|(line, hits)| writeln!(out, "DA:{line},{hits}"))?;
    writeln!(
        out,
        "LF:{}\nLH:{}\nend_of_record",
        lines.len(),
        lines.values().filter(|&&hits| hits > 0).count()
    )
}
