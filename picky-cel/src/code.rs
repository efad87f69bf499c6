//! Picky's text as a tree, and how it is written out.

use std::fmt::Write;

use picky_core::compiler::rule::{Encoding, Mark};
use picky_core::runtime::error::Span;

use crate::mistake::Limit;
use crate::read::syntax::{Literal, PartId};

pub type Code<'a> = &'a Form<'a>;

/// Nothing of an expression's own text gets in but as a literal, or as a name that the translation has made of it.
pub enum Form<'a> {
    Name(&'a str),
    Literal(Literal<'a>),
    Field(Code<'a>, &'a str),
    /// Each `$` and its digit stands for one of the parts.
    Template(&'static str, &'a [Code<'a>]),
    /// With spaces between.
    Row(&'a [Code<'a>]),
    /// Whether the outcome of this name, which is no error, is `true`.
    Truth(&'a str),
    /// Code that stands for a part of the expression.
    Marked(Code<'a>, PartId, Encoding),
    /// A call of `error` for the failure of this number.
    Raise(usize, &'a str),
}

impl<'a> Form<'a> {
    pub fn unmarked(&self) -> &Self {
        if let Self::Marked(code, ..) = self { code.unmarked() } else { self }
    }

    pub fn literal(&self) -> Option<Literal<'a>> {
        if let Self::Literal(literal) = self.unmarked() { Some(*literal) } else { None }
    }

    /// Whether it is short, and costs next to nothing to evaluate again.
    pub fn is_plain(&self) -> bool {
        match self.unmarked() {
            Self::Literal(Literal::String(text)) => text.len() < 64,
            Self::Name(_) | Self::Literal(_) | Self::Truth(_) => true,
            Self::Field(of, _) => of.is_plain(),
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct Written {
    pub text: String,
    /// In the order of their starts, each before those inside it.
    pub marks: Vec<Mark>,
    /// Where each failure is raised.
    pub raises: Vec<(Span, usize)>,
}

impl Written {
    /// `room` is how much deeper the recursion may go.
    pub fn write(&mut self, code: Code<'_>, room: usize) -> Result<(), Limit> {
        let (start, room) = (self.text.len() as u32, room.checked_sub(1).ok_or(Limit::Nesting)?);
        match *code {
            Form::Name(name) => self.text.push_str(name),
            Form::Literal(literal) => self.literal(literal),
            Form::Field(of, field) => {
                self.write(of, room)?;
                self.text.extend([".", field]);
            }
            Form::Template(template, parts) => {
                let mut rest = template;
                while let Some(at) = rest.bytes().position(|byte| byte == b'$') {
                    self.text.push_str(&rest[..at]);
                    self.write(parts[usize::from(rest.as_bytes()[at + 1] - b'0')], room)?;
                    rest = &rest[at + 2..];
                }
                self.text.push_str(rest);
            }
            Form::Row(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    self.text.extend((at > 0).then_some(' '));
                    self.write(part, room)?;
                }
            }
            Form::Truth(name) => self.text.extend(["{= ", name, " 1}"]),
            Form::Marked(inner, part, encoding) => {
                let place = self.marks.len();
                self.marks.push(Mark { span: Span { start, end: start }, part, encoding });
                self.write(inner, room)?;
                self.marks[place].span.end = self.text.len() as u32;
            }
            Form::Raise(failure, message) => {
                self.text.push_str("{error ");
                self.literal(Literal::String(message));
                self.text.push('}');
                self.raises.push((Span { start, end: self.text.len() as u32 }, failure));
            }
        }
        if self.text.len() > Limit::TRANSLATION { Err(Limit::Translation) } else { Ok(()) }
    }

    /// Picky's literals are Rust's.
    fn literal(&mut self, literal: Literal<'_>) {
        let is_bare = |byte: u8| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\';
        let written = match literal {
            Literal::String(text) if text.bytes().all(is_bare) => {
                return self.text.extend(["\"", text, "\""]);
            }
            Literal::String(text) => write!(self.text, "{text:?}"),
            Literal::Null => write!(self.text, "{{to-json Option::None}}"),
            Literal::Bool(truth) => write!(self.text, "{truth}"),
            Literal::Int(int) => write!(self.text, "{int}"),
            Literal::Double(double) => write!(self.text, "{double:?}"),
        };
        written.expect("a String takes any text");
    }
}
