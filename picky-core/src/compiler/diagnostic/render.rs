//! Drawing a report as rustc would.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::compiler::source::{File, Sources};
use crate::runtime::error::{Error, Excerpts, Place, Report, Span};

/// The most bytes that are drawn around one span, as a generated file may be one enormous line.
const WINDOW: usize = 4_000;

/// Draws an error for a terminal.
pub fn render(error: &Error, colour: bool) -> String {
    let draw = |report| match error.excerpts() {
        Some(excerpts) => excerpts.draw(report, colour),
        None => {
            let origin = |place: &Place| {
                Origin::path(place.file.clone()).line(place.line as usize).char_column(place.column as usize)
            };
            finish(title(report).elements(error.place().map(origin)), report, None, colour)
        }
    };
    error.reports().iter().map(draw).collect::<Vec<_>>().join("\n\n")
}

impl Excerpts for Sources {
    fn draw(&self, report: &Report, colour: bool) -> String {
        let mut group = title(report);
        if let Some(span) = report.span.filter(|_| !self.files().is_empty()) {
            group = excerpts(group, report, span, self);
        }
        finish(group, report, report.reasons_note(&|span| self.place(span)), colour)
    }

    fn locate(&self, span: Span) -> Option<(Place, Range<usize>)> {
        (!self.files().is_empty()).then(|| (self.place(span), self.file(span).original_range(span)))
    }
}

fn title(report: &Report) -> Group<'_> {
    Group::with_title(Level::ERROR.primary_title(&report.headline).id(report.code.name()))
}

/// Adds the notes and the helps, and draws the whole.
fn finish<'a>(group: Group<'a>, report: &'a Report, reasons: Option<String>, colour: bool) -> String {
    let notes = report.notes.iter().cloned().chain(reasons).map(|note| Level::NOTE.message(note));
    let helps = report.helps.iter().map(|help| Level::HELP.message(help));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(notes).elements(helps)])
}

fn excerpts<'a>(mut group: Group<'a>, report: &'a Report, span: Span, sources: &'a Sources) -> Group<'a> {
    let related = report.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label));
    let mut marks: Vec<_> =
        [(AnnotationKind::Primary, span, &report.label)].into_iter().chain(related).collect();
    while let Some(&(_, first, _)) = marks.first() {
        let file = sources.file(first);
        let shown = window(file, file.range(first).start);
        let is_shown =
            |span: Span| std::ptr::eq(sources.file(span), file) && shown.contains(&file.range(span).start);
        let annotations =
            marks.extract_if(.., |mark| mark.1 == first || is_shown(mark.1)).map(|(kind, span, label)| {
                let Range { start, end } = file.range(span);
                kind.span(start - shown.start..end.min(shown.end) - shown.start)
                    .label(Some(label).filter(|it| !it.is_empty()))
            });
        let annotations: Vec<Annotation<'a>> = annotations.collect();
        let (line, bytes) = file.line_at(shown.start);
        let snippet =
            Snippet::source(&file.text[shown.clone()]).line_start(line + 1).annotations(annotations);
        group = if bytes.start == shown.start {
            group.element(snippet.path(&file.name))
        } else {
            // The excerpt starts within a line, so it cannot tell the column.
            let Place { line, column, .. } = sources.place(first);
            group
                .element(Origin::path(&file.name).line(line as usize).char_column(column as usize))
                .element(snippet)
        };
    }
    group
}

/// The bytes around `offset`, from the start of a line if one is near.
fn window(file: &File, offset: usize) -> Range<usize> {
    let boundary =
        |at: usize| (0..=at.min(file.text.len())).rfind(|&at| file.text.is_char_boundary(at)).unwrap_or(0);
    let earliest = offset.saturating_sub(WINDOW);
    let (_, line) = file.line_at(earliest);
    let start = [line.start, line.end + 1].into_iter().find(|start| (earliest..=offset).contains(start));
    start.unwrap_or_else(|| boundary(offset.saturating_sub(60)))..boundary(offset + WINDOW)
}

/// Text that stays on its line, and cannot drive a terminal.
#[cfg(feature = "tools")]
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
