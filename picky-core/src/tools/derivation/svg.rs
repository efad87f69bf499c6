//! Derivations as they are drawn on paper.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Derivation;

const FONT: Font = Font { size: 15, advance: 9 };
const SMALL_FONT: Font = Font { size: 12, advance: 7 };
const ROW: usize = 30;
const MARGIN: usize = 16;
const BETWEEN_PREMISES: usize = 24;
const BEFORE_RULE: usize = 5;
const INK: &str = "#1f2328";
const RULE_INK: &str = "#0550ae";
const MISTAKE_INK: &str = "#cf222e";

#[derive(Clone, Copy)]
struct Font {
    size: usize,
    /// The width of a column. Each text is fitted to it, so the layout holds in any monospace font.
    advance: usize,
}

impl Font {
    fn width(self, text: &str) -> usize {
        text.width() * self.advance
    }
}

/// A derivation, measured. Positions are from its own left edge.
struct Figure<'d> {
    derivation: &'d Derivation,
    /// The rule's name, and why it failed if it did.
    label: String,
    premises: Vec<(usize, Figure<'d>)>,
    conclusion: (usize, usize),
    bar: (usize, usize),
    width: usize,
    rows: usize,
}

impl<'d> Figure<'d> {
    /// Centres the conclusion under those of the premises, and draws the bar across them all.
    fn of(derivation: &'d Derivation) -> Self {
        let (mut premises, mut next) = (Vec::new(), 0);
        for premise in derivation.premises.iter().map(Self::of) {
            let left = next;
            next += premise.width + BETWEEN_PREMISES;
            premises.push((left, premise));
        }
        let start = premises.first().map_or(0, |(_, first)| first.conclusion.0);
        let end = premises.last().map_or(0, |(left, last)| left + last.conclusion.1);
        let (middle, length) = ((start + end) / 2, FONT.width(&derivation.judgement));
        let shift = (length / 2).saturating_sub(middle);
        premises.iter_mut().for_each(|(left, _)| *left += shift);
        let left = middle + shift - length / 2;
        let bar = (left.min(start + shift), (left + length).max(end + shift));
        let label = derivation.reports.iter().fold(derivation.rule.clone(), |label, it| label + " ✗ " + it);
        let above = premises.last().map_or(0, |(left, last)| left + last.width);
        let width = above.max(bar.1 + BEFORE_RULE + SMALL_FONT.width(&label));
        let rows = 1 + premises.iter().map(|(_, premise)| premise.rows).max().unwrap_or(0);
        Self { derivation, label, premises, conclusion: (left, left + length), bar, width, rows }
    }

    fn draw(&self, left: usize, bottom: usize, out: &mut dyn Write) -> io::Result<()> {
        let (ink, rule_ink) =
            if self.derivation.reports.is_empty() { (INK, RULE_INK) } else { (MISTAKE_INK, MISTAKE_INK) };
        let (start, end, height) = (left + self.bar.0, left + self.bar.1, bottom - ROW + 3);
        writeln!(out, r#"<path d="M{start} {height}.5H{end}" stroke="{ink}"/>"#)?;
        text(&self.derivation.judgement, (left + self.conclusion.0, bottom - 7), FONT, ink, out)?;
        text(&self.label, (end + BEFORE_RULE, height + 4), SMALL_FONT, rule_ink, out)?;
        self.premises.iter().try_for_each(|(offset, premise)| premise.draw(left + offset, bottom - ROW, out))
    }
}

/// Draws some derivations as one picture, each below the last.
///
/// # Errors
/// Those of `out`.
pub fn write_svg(derivations: &[Derivation], out: &mut dyn Write) -> io::Result<()> {
    let figures: Vec<Figure<'_>> = derivations.iter().map(Figure::of).collect();
    let width = figures.iter().map(|figure| figure.width).max().unwrap_or(0) + 2 * MARGIN;
    let height = figures.iter().map(|figure| figure.rows * ROW + MARGIN).sum::<usize>() + MARGIN;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    writeln!(out, r#"viewBox="0 0 {width} {height}" font-family="monospace" xml:space="preserve">"#)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let mut bottom = 0;
    for figure in &figures {
        bottom += figure.rows * ROW + MARGIN;
        figure.draw(MARGIN, bottom, out)?;
    }
    writeln!(out, "</svg>")
}

fn text(text: &str, (x, y): (usize, usize), font: Font, ink: &str, out: &mut dyn Write) -> io::Result<()> {
    let (size, length) = (font.size, font.width(text));
    let is_forbidden = |it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}');
    let escaped =
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, " ");
    writeln!(
        out,
        r#"<text x="{x}" y="{y}" font-size="{size}" textLength="{length}" fill="{ink}">{escaped}</text>"#
    )
}
