//! The table as an SVG: a panel of bars for each column, all on one logarithmic scale.

use std::fmt;
use std::ops::RangeInclusive;

use crate::engines::{NATIVE, PICKY};
use crate::table::{Column, Table};

const PANELS_ACROSS: usize = 2;
const PANEL_WIDTH: f64 = 440.0;
const AXIS_LEFT: f64 = 130.0;
const AXIS_WIDTH: f64 = 255.0;
const ROW_HEIGHT: f64 = 18.0;
const CAPTION_HEIGHT: f64 = 44.0;
/// Above the bars for the title, and below them for the scale.
const PANEL_MARGIN: f64 = 28.0;

pub struct Chart<'a> {
    table: &'a Table,
    powers_of_ten: RangeInclusive<i32>,
}

impl<'a> Chart<'a> {
    pub fn new(table: &'a Table) -> Self {
        let cells = table.columns.iter().flat_map(|c| table.engines.iter().map(|(name, _)| c.cell(name)));
        let powers = cells.filter_map(|cell| Some(cell?.ratio?.log10()));
        let (lowest, highest) =
            powers.fold((0.0, 1.0), |(low, high), power| (power.min(low), power.max(high)));
        Self { table, powers_of_ten: lowest.floor() as i32..=highest.ceil() as i32 }
    }

    fn x(&self, ratio: f64) -> f64 {
        let (lowest, highest) =
            (f64::from(*self.powers_of_ten.start()), f64::from(*self.powers_of_ten.end()));
        AXIS_LEFT + AXIS_WIDTH * (ratio.log10() - lowest) / (highest - lowest)
    }

    fn bars_height(&self) -> f64 {
        ROW_HEIGHT * self.table.engines.len() as f64
    }

    fn draw_scale(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let bottom = self.bars_height();
        for power in self.powers_of_ten.clone() {
            let ratio = 10_f64.powi(power);
            let (x, y) = (self.x(ratio), bottom + 14.0);
            let colour = if power == 0 { "#57606a" } else { "#e1e4e8" };
            writeln!(f, r#"<path d="M{x:.1} 0V{bottom}" stroke="{colour}"/>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="{y}" text-anchor="middle" font-size="10">{ratio}×</text>"#)?;
        }
        Ok(())
    }

    fn draw_panel(&self, f: &mut fmt::Formatter, column: &Column) -> fmt::Result {
        writeln!(f, r#"<text x="16" y="-8" font-size="13" font-weight="bold">{}</text>"#, column.title)?;
        self.draw_scale(f)?;
        for (row, &(engine, title)) in self.table.engines.iter().enumerate() {
            let top = ROW_HEIGHT * row as f64 + 3.0;
            let text_y = top + 10.0;
            // A bar starts at the baseline, and points left for an engine that beats it.
            let ratio = column.cell(engine).and_then(|cell| cell.ratio).unwrap_or(1.0);
            let (left, right) = (self.x(ratio.min(1.0)), self.x(ratio.max(1.0)));
            let colour = if [PICKY, NATIVE].contains(&engine) { "#d9480f" } else { "#8c9bab" };
            let width = right - left;
            writeln!(f, r#"<text x="{}" y="{text_y}" text-anchor="end">{title}</text>"#, AXIS_LEFT - 8.0)?;
            writeln!(f, r#"<rect x="{left:.1}" y="{top}" width="{width:.1}" height="12" fill="{colour}"/>"#)?;
            writeln!(f, r#"<text x="{:.1}" y="{text_y}">{}</text>"#, right + 4.0, column.text(engine))?;
        }
        Ok(())
    }
}

impl fmt::Display for Chart<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let panel_height = self.bars_height() + 2.0 * PANEL_MARGIN;
        let width = PANEL_WIDTH * PANELS_ACROSS as f64;
        let height = CAPTION_HEIGHT + panel_height * self.table.columns.len().div_ceil(PANELS_ACROSS) as f64;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(f, r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">"#)?;
        // Its own background keeps the text legible on a dark page.
        writeln!(f, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        let caption =
            "Time as a multiple of hand-written Rust (load: of Lua 5.4). Log scale; lower is faster.";
        writeln!(f, r#"<text x="16" y="26" font-size="14">{caption}</text>"#)?;
        for (index, column) in self.table.columns.iter().enumerate() {
            let x = PANEL_WIDTH * (index % PANELS_ACROSS) as f64;
            let y = CAPTION_HEIGHT + PANEL_MARGIN + panel_height * (index / PANELS_ACROSS) as f64;
            writeln!(f, r#"<g transform="translate({x} {y})">"#)?;
            self.draw_panel(f, column)?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}
