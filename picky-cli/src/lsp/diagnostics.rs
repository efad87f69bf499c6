//! Errors, as editors show them.

use std::collections::{BTreeMap, HashSet};

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams,
    Range, Url,
};
use picky_core::compiler::source::Sources;
use picky_core::runtime::error::{Report, Span};
use picky_core::tools::{errors, message};

use super::workspace::{Document, Workspace};

/// What the editor is showing: the errors of each file, and its version if it is open.
#[derive(Default)]
pub struct Published(BTreeMap<Url, (Option<i32>, Vec<Diagnostic>)>);

impl Published {
    /// Checks every open document, as an edit to one may mend or break those that import it. Returns the news.
    pub fn refresh(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let mut now: BTreeMap<_, _> =
            workspace.documents().map(|open| (open.uri.clone(), (Some(open.version), Vec::new()))).collect();
        for (uri, diagnostic) in workspace.documents().flat_map(|document| check(workspace, document)) {
            let (_, known) = now.entry(uri).or_default();
            if !known.contains(&diagnostic) {
                known.push(diagnostic);
            }
        }
        let gone = self.0.keys().filter(|uri| !now.contains_key(uri));
        let cleared = gone.map(|uri| PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        let changed = now.iter().filter(|&(uri, state)| self.0.get(uri) != Some(state));
        let changed = changed.map(|(uri, (version, all))| {
            PublishDiagnosticsParams::new(
                uri.clone(),
                all.clone(),
                version.filter(|_| workspace.abilities.diagnostic_versions),
            )
        });
        let news = cleared.chain(changed).collect();
        self.0 = now;
        news
    }
}

/// A report as it shows in its own file.
pub fn placed(
    workspace: &Workspace,
    root: &Document,
    sources: &Sources,
    report: &Report,
) -> Option<(Url, Diagnostic)> {
    let location = workspace.locate(root, sources, report.span.unwrap_or_default())?;
    let others = report.related.iter().filter_map(|(span, label)| {
        Some(DiagnosticRelatedInformation {
            location: workspace.locate(root, sources, *span)?,
            message: label.clone(),
        })
    });
    Some((
        location.uri,
        diagnostic(workspace, report, message(report, sources), location.range, others.collect()),
    ))
}

/// An error in an imported file shows in that file, and on the `import` that leads to it.
fn check(workspace: &Workspace, document: &Document) -> Vec<(Url, Diagnostic)> {
    let (sources, error) = errors(&workspace.source(document));
    let locate = |span| workspace.locate(document, &sources, span);
    let related = |span, message| Some(DiagnosticRelatedInformation { location: locate(span)?, message });
    let (mut found, mut faulty_files) = (Vec::new(), HashSet::new());
    for report in error.iter().flat_map(|error| error.reports()) {
        let span = report.span.unwrap_or_default();
        found.extend(placed(workspace, document, &sources, report));
        let file = sources.file(span);
        if file.start > 0
            && faulty_files.insert(file.start)
            && let Some(import) = import_of(workspace, &sources, span)
        {
            let message = format!("in {}: {}", sources.place(span), report.headline);
            let others = related(span, report.headline.clone()).into_iter().collect();
            let range = document.text().range(import);
            found.push((document.uri.clone(), diagnostic(workspace, report, message, range, others)));
        }
    }
    found
}

/// The path of the first file's `import` that leads, perhaps through other files, to the one that holds `span`.
fn import_of(workspace: &Workspace, sources: &Sources, span: Span) -> Option<Span> {
    let (target, mut seen) = (sources.file(span).start, HashSet::from([0]));
    let mut leads_there = |first: usize| {
        let mut pending = vec![first];
        while let Some(file) = pending.pop() {
            if sources.files()[file].start == target {
                return true;
            }
            if seen.insert(file) {
                pending.extend(workspace.imported_files(sources, file).into_iter().map(|(_, file)| file));
            }
        }
        false
    };
    workspace
        .imported_files(sources, 0)
        .into_iter()
        .find(|&(_, file)| leads_there(file))
        .map(|(path, _)| path)
}

fn diagnostic(
    workspace: &Workspace,
    report: &Report,
    message: String,
    range: Range,
    related: Vec<DiagnosticRelatedInformation>,
) -> Diagnostic {
    Diagnostic {
        range,
        message,
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String(report.code.name().to_owned())),
        source: Some("picky".to_owned()),
        related_information: Some(related)
            .filter(|related| workspace.abilities.related_information && !related.is_empty()),
        ..Default::default()
    }
}
