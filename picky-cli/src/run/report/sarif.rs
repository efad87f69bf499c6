//! SARIF 2.1.0, which code scanning reads.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Finding, Kind, Report};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The results may be many, so each is written as it is made, on a line of its own.
pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let codes: BTreeSet<&str> = report.findings.iter().map(|finding| finding.kind.code()).collect();
    let rules: Value = codes.into_iter().map(|code| json!({"id": code})).collect();
    let tool = json!({"driver": {"name": "picky", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let has_error = report.findings.iter().any(|finding| matches!(finding.kind, Kind::Error(_)));
    let invocation = json!({"executionSuccessful": !has_error});
    writeln!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"#)?;
    write!(
        out,
        r#""tool":{tool},"invocations":[{invocation}],"columnKind":"unicodeCodePoints","results":["#
    )?;
    for (at, finding) in report.findings.iter().enumerate() {
        write!(out, "{}\n{}", if at == 0 { "" } else { "," }, result(finding, report.level(finding)))?;
    }
    writeln!(out, "\n]}}]}}")
}

fn result(Finding { kind, message, place }: &Finding, level: &str) -> Value {
    let region = json!({"startLine": place.line, "startColumn": place.column});
    json!({
        "ruleId": kind.code(),
        "level": level,
        "message": {"text": text(message)},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri(&place.file)}, "region": region}}],
    })
}

/// In a message, `{0}` is a placeholder and `[text](target)` is a link.
fn text(message: &str) -> String {
    let text = message.replace('{', "{{").replace('}', "}}");
    if text.contains("](") { text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]") } else { text }
}

fn uri(file: &str) -> String {
    let path = utf8_percent_encode(file, ESCAPED_IN_PATHS).to_string();
    if Path::new(file).is_absolute() { format!("file:///{}", path.trim_start_matches('/')) } else { path }
}
