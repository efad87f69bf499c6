//! JUnit's XML, with a suite for each file.

use std::io::{self, Write};

pub struct Case {
    pub file: String,
    pub line: Option<u32>,
    pub name: String,
    pub ending: Ending,
}

pub enum Ending {
    Passed,
    Failed(Problem),
    /// It could not be run.
    Error(Problem),
    Skipped(&'static str),
}

pub struct Problem {
    pub kind: String,
    pub message: String,
    pub details: String,
}

/// For an attribute or for text. XML 1.0 has no way to write most control characters.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\t' | '\n' | '\r' => out.push_str(&format!("&#{};", u32::from(letter))),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            _ => out.push(letter),
        }
    }
    out
}

fn totals(cases: &[Case]) -> String {
    let count =
        |is_counted: fn(&Ending) -> bool| cases.iter().filter(|case| is_counted(&case.ending)).count();
    let failures = count(|ending| matches!(ending, Ending::Failed(_)));
    let errors = count(|ending| matches!(ending, Ending::Error(_)));
    format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, cases.len())
}

/// The cases of one file must be together.
pub fn write(cases: &[Case], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"picky\" {}>",
        totals(cases)
    )?;
    for suite in cases.chunk_by(|left, right| left.file == right.file) {
        let (file, skipped) = (
            escaped(&suite[0].file),
            suite.iter().filter(|case| matches!(case.ending, Ending::Skipped(_))).count(),
        );
        writeln!(out, r#"  <testsuite name="{file}" {} skipped="{skipped}">"#, totals(suite))?;
        for Case { line, name, ending, .. } in suite {
            let line = line.map(|line| format!(r#" line="{line}""#)).unwrap_or_default();
            write!(out, r#"    <testcase name="{}" classname="{file}" file="{file}"{line}"#, escaped(name))?;
            let element = |tag, Problem { kind, message, details }: &Problem| {
                let details = escaped(details).replace("&#10;", "\n");
                format!(r#"<{tag} type="{}" message="{}">{details}</{tag}>"#, escaped(kind), escaped(message))
            };
            let inside = match ending {
                Ending::Passed => None,
                Ending::Failed(problem) => Some(element("failure", problem)),
                Ending::Error(problem) => Some(element("error", problem)),
                Ending::Skipped(why) => Some(format!(r#"<skipped message="{}"/>"#, escaped(why))),
            };
            match inside {
                Some(inside) => writeln!(out, ">\n      {inside}\n    </testcase>")?,
                None => writeln!(out, "/>")?,
            }
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}
