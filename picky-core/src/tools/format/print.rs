//! Writing the tree. A list stays on one line if it fits, and otherwise breaks wherever its style allows.

use super::style::{Gap, WIDTH};
use super::tree::{Entry, List, Node, Shape};
use crate::compiler::bounds::Bound;

/// Deeper forms are indented no further, so that the text does not grow with the square of its nesting.
const DEEPEST_INDENT: usize = 72;

/// Returns `None` if the text is longer than a source may be.
pub fn file(entries: &[Entry<'_>]) -> Option<String> {
    let mut printer = Printer::default();
    printer.entries(entries, Indents { line: 0, items: 0 }, 0);
    if !entries.is_empty() {
        printer.out.push('\n');
    }
    (!printer.is_full()).then_some(printer.out)
}

#[derive(Default)]
struct Printer {
    out: String,
    column: usize,
}

#[derive(Clone, Copy)]
struct Indents {
    /// That of the line on which a list starts.
    line: usize,
    /// That of the items which start lines.
    items: usize,
}

impl Printer {
    fn is_full(&self) -> bool {
        self.out.len() > Bound::SourceBytes.limit()
    }

    fn write(&mut self, text: &str) {
        self.out.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
    }

    fn start_line(&mut self, indent: usize, is_after_blank: bool) {
        if !self.out.is_empty() {
            self.out.push_str(if is_after_blank { "\n\n" } else { "\n" });
        }
        self.column = indent.min(DEEPEST_INDENT);
        self.out.extend(std::iter::repeat_n(' ', self.column));
    }

    /// `trailing` is the columns that must follow on the same line, such as closing brackets.
    fn fits(&self, node: &Node<'_>, trailing: usize) -> bool {
        node.width.is_some_and(|width| self.column + width + trailing <= WIDTH)
    }

    fn flat(&mut self, node: &Node<'_>) {
        match &node.shape {
            Shape::Atom(text) => self.write(text),
            Shape::Select(receiver, field) => {
                self.flat(receiver);
                self.write(field);
            }
            Shape::List(list) => {
                self.write(list.open);
                for entry in &list.entries {
                    self.write(entry.spaces());
                    self.flat(&entry.node);
                }
                self.close(list);
            }
        }
    }

    fn close(&mut self, list: &List<'_>) {
        self.out.push(list.close);
        self.column += 1;
    }

    fn node(&mut self, node: &Node<'_>, indent: usize, trailing: usize) {
        match &node.shape {
            Shape::List(list) if !self.fits(node, trailing) => {
                self.write(list.open);
                let items = if list.is_aligned { self.column } else { indent + 2 };
                self.entries(&list.entries, Indents { line: indent, items }, trailing + 1);
                if list.entries.last().is_some_and(|last| last.ends_line) {
                    self.start_line(indent, false);
                }
                self.close(list);
            }
            Shape::Select(receiver, field) => {
                self.node(receiver, indent, trailing + field.chars().count());
                self.write(field);
            }
            _ => self.flat(node),
        }
    }

    fn entries(&mut self, entries: &[Entry<'_>], indents: Indents, closers: usize) {
        let mut line = indents.line;
        for (at, entry) in entries.iter().enumerate() {
            if self.is_full() {
                return;
            }
            let trailing = trailing_columns(&entries[at + 1..], closers);
            let is_overfull = entry.gap == Gap::Fill && !self.fits(&entry.node, 1 + trailing);
            if entry.starts_line || is_overfull || matches!(entry.gap, Gap::Line | Gap::WideLine) {
                self.start_line(indents.items, entry.follows_blank_line);
                line = indents.items;
            } else {
                self.write(entry.spaces());
            }
            let indent = if matches!(entry.gap, Gap::Touch | Gap::Header) { self.column } else { line };
            self.node(&entry.node, indent, trailing);
        }
    }
}

/// The columns of an annotation that comes next, or of the closing brackets if nothing does.
fn trailing_columns(rest: &[Entry<'_>], closers: usize) -> usize {
    match rest {
        [] => closers,
        [Entry { node: Node { shape: Shape::Atom(":"), .. }, gap: Gap::Space, .. }, ty, rest @ ..] => {
            " : ".len() + ty.node.width.unwrap_or(0) + if rest.is_empty() { closers } else { 0 }
        }
        _ => 0,
    }
}
