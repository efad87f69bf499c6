//! The workflow commands of GitHub Actions, which put a mark on a line of a pull request.

use std::io::{self, Write};

use super::{Finding, Report};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for finding @ Finding { kind, message, place } in &report.findings {
        let (level, file, title) = (report.level(finding), property(&place.file), property(kind.code()));
        writeln!(
            out,
            "::{level} file={file},line={},col={},title={title}::{}",
            place.line,
            place.column,
            data(message)
        )?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

/// Text for standard error, where the runner looks for commands too. A file's name or contents must give it none.
pub fn defused(text: &str) -> String {
    let line =
        |line: &str| if line.trim_start().starts_with("::") { format!("| {line}") } else { line.to_owned() };
    text.split_inclusive(['\n', '\r']).map(line).collect::<String>().replace("##[", "## [")
}
