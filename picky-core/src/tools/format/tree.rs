//! Forms with their comments put back among them, and their widths measured.

use super::style::{Gap, Items, Role, Style};
use crate::compiler::read::{Form, FormKind, Forms};
use crate::compiler::vocabulary::Bracket;
use crate::runtime::error::Span;

pub struct Node<'t> {
    pub shape: Shape<'t>,
    /// The columns that it takes on one line, unless it must take several.
    pub width: Option<usize>,
}

pub enum Shape<'t> {
    Atom(&'t str),
    /// A receiver, and `.field`.
    Select(Box<Node<'t>>, &'t str),
    List(Box<List<'t>>),
}

pub struct List<'t> {
    pub open: &'t str,
    pub entries: Vec<Entry<'t>>,
    pub close: char,
    pub is_aligned: bool,
}

/// An item or a comment.
pub struct Entry<'t> {
    pub node: Node<'t>,
    pub gap: Gap,
    /// Whether a comment forces a line end before it.
    pub starts_line: bool,
    /// Whether it is a comment that forces a line end after it.
    pub ends_line: bool,
    pub follows_blank_line: bool,
}

impl Entry<'_> {
    /// The spaces before it, when it is not at the start of a line.
    pub fn spaces(&self) -> &'static str {
        match self.gap {
            Gap::Touch => "",
            Gap::Comma => ", ",
            Gap::WideLine => "  ",
            Gap::Space | Gap::Header | Gap::Line | Gap::Fill => " ",
        }
    }
}

pub fn of_file<'t>(text: &'t str, forms: &'t Forms) -> Vec<Entry<'t>> {
    let style = Items { forms: &forms.forms, text }.top_level();
    let whole = Span { start: 0, end: text.len() as u32 };
    Builder { text, comments: &forms.comments }.entries(&forms.forms, &style, whole)
}

struct Builder<'t> {
    text: &'t str,
    /// Those that have not been placed yet.
    comments: &'t [Span],
}

fn atom(text: &str) -> Node<'_> {
    Node { shape: Shape::Atom(text), width: (!text.contains('\n')).then(|| text.chars().count()) }
}

impl<'t> Builder<'t> {
    fn node(&mut self, form: &Form, role: Role) -> Node<'t> {
        let text = &self.text[form.span.range()];
        match &form.kind {
            FormKind::List(bracket, items) => self.list(form.span, 1, *bracket, items, role),
            FormKind::Attribute(items) => self.list(form.span, 2, Bracket::Square, items, Role::Attribute),
            FormKind::ProgramAttribute(items) => {
                self.list(form.span, 3, Bracket::Square, items, Role::Attribute)
            }
            FormKind::Select(receiver, _) => {
                let field = &text[receiver.span.range().len()..];
                let receiver = self.node(receiver, role);
                let width = receiver.width.map(|width| width + field.chars().count());
                Node { shape: Shape::Select(Box::new(receiver), field), width }
            }
            _ => atom(text),
        }
    }

    fn list(&mut self, span: Span, opener: u32, bracket: Bracket, forms: &[Form], role: Role) -> Node<'t> {
        let inside = Span { start: span.start + opener, end: span.end - 1 };
        let open = &self.text[span.start as usize..inside.start as usize];
        let style = Items { forms, text: self.text }.style(role);
        let entries = self.entries(forms, &style, inside);
        let widths = entries.iter().map(|entry| {
            entry.node.width.filter(|_| !entry.ends_line).map(|width| entry.spaces().len() + width)
        });
        let width = widths.sum::<Option<usize>>().map(|width| open.len() + width + 1);
        let list = List { open, entries, close: bracket.close(), is_aligned: style.is_aligned };
        Node { shape: Shape::List(Box::new(list)), width: width.filter(|&width| width <= style.widest) }
    }

    fn entries(&mut self, forms: &[Form], style: &Style, inside: Span) -> Vec<Entry<'t>> {
        let mut entries = Vec::with_capacity(forms.len());
        let mut last_end = inside.start;
        for (form, &(gap, role)) in forms.iter().zip(&style.items) {
            let before = entries.len();
            self.comments_before(form.span.start, &mut last_end, &mut entries);
            let gap = if gap == Gap::Touch && entries.len() > before { Gap::Space } else { gap };
            let line_ends = self.line_ends(&mut last_end, form.span);
            push(&mut entries, self.node(form, role), gap, line_ends);
        }
        self.comments_before(inside.end, &mut last_end, &mut entries);
        entries
    }

    /// A comment keeps a line of its own if it had one, and otherwise stays behind what it followed.
    fn comments_before(&mut self, end: u32, last_end: &mut u32, entries: &mut Vec<Entry<'t>>) {
        while let Some((&span, rest)) = self.comments.split_first().filter(|(first, _)| first.start < end) {
            self.comments = rest;
            let is_first_in_file = *last_end == 0;
            let line_ends = self.line_ends(last_end, span);
            let is_alone = line_ends > 0 || is_first_in_file;
            let text = self.text[span.range()].trim_end();
            let is_inline = !is_alone && text.starts_with("/*");
            let gap = if is_inline && entries.is_empty() { Gap::Touch } else { Gap::Space };
            // Whatever follows a comment on a line of its own must not join that line.
            let follows_comment = entries.last().is_some_and(|last| last.ends_line);
            let entry = push(entries, atom(text), gap, line_ends);
            (entry.starts_line, entry.ends_line) = (is_alone, !is_inline || follows_comment);
        }
    }

    /// Counts the line ends up to the next thing, and moves past it.
    fn line_ends(&self, last_end: &mut u32, next: Span) -> usize {
        let start = std::mem::replace(last_end, next.end);
        self.text[start as usize..next.start as usize].matches('\n').count()
    }
}

fn push<'e, 't>(
    entries: &'e mut Vec<Entry<'t>>,
    node: Node<'t>,
    gap: Gap,
    line_ends: usize,
) -> &'e mut Entry<'t> {
    let (at, starts_line) = (entries.len(), entries.last().is_some_and(|last| last.ends_line));
    entries.push(Entry {
        node,
        gap,
        starts_line,
        ends_line: false,
        follows_blank_line: line_ends > 1 && at > 0,
    });
    &mut entries[at]
}
