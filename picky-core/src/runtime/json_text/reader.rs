//! The grammar. It keeps its own stack, so no depth of nesting can overflow the thread's.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Container, DEEPEST, Dialect, JsonMistake, Leaf, unicode_escape};

/// What is told of each value, in order, with the byte at which it starts. A key is told as a string.
#[expect(missing_docs, clippy::missing_errors_doc, reason = "each is as its name says, and may refuse")]
pub trait Listener {
    type Refusal;

    fn leaf(&mut self, at: usize, leaf: Leaf, text: &str) -> Result<(), Self::Refusal>;
    fn open(&mut self, at: usize, container: Container);
    fn close(&mut self) -> Result<(), Self::Refusal>;
}

/// Why reading ended early.
pub enum Stop<R> {
    /// The text is wrong at this byte.
    Mistake(JsonMistake, usize),
    /// The listener would not go on.
    Refused(R),
}

type Read<L, T = ()> = Result<T, Stop<<L as Listener>::Refusal>>;

/// Reads a whole text.
///
/// # Errors
/// It is not JSON of this dialect, or the listener has refused it.
pub fn read<L: Listener>(text: &str, dialect: Dialect, listener: &mut L) -> Read<L> {
    let mut reader = Reader::new(text, dialect, listener);
    if dialect != Dialect::Lines {
        return reader.whole();
    }
    reader.listener.open(0, Container::Array);
    lines(text).try_for_each(|line| reader.line(text, line))?;
    reader.listener.close().map_err(Stop::Refused)
}

/// The bytes of each line that is not blank.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    text.split('\n').filter_map(move |line| {
        let start = next;
        next += line.len() + 1;
        line.contains(|letter| !matches!(letter, ' ' | '\t' | '\r')).then_some(start..start + line.len())
    })
}

/// Reads one of the [`lines`] of a text on its own.
///
/// # Errors
/// Those of [`read`].
pub fn read_line<L: Listener>(text: &str, line: Range<usize>, listener: &mut L) -> Read<L> {
    Reader::new(text, Dialect::Lines, listener).line(text, line)
}

impl Container {
    /// Its closing bracket, and what may follow one of its parts.
    fn ending(self) -> (u8, &'static str) {
        if self == Self::Array { (b']', "`,` or `]`") } else { (b'}', "`,` or `}`") }
    }
}

struct Reader<'t, 'l, L> {
    /// From the start of the file to the end of what is being read.
    text: &'t str,
    at: usize,
    dialect: Dialect,
    listener: &'l mut L,
    open: Vec<Container>,
    /// The last string that had escapes.
    unescaped: String,
}

impl<'t, 'l, L: Listener> Reader<'t, 'l, L> {
    fn new(text: &'t str, dialect: Dialect, listener: &'l mut L) -> Self {
        Self { text, at: 0, dialect, listener, open: Vec::new(), unescaped: String::new() }
    }

    fn line(&mut self, text: &'t str, line: Range<usize>) -> Read<L> {
        (self.at, self.text) = (line.start, &text[..line.end]);
        self.whole()
    }
    fn refuse<T>(&self, mistake: JsonMistake) -> Read<L, T> {
        Err(Stop::Mistake(mistake, self.at))
    }

    fn expected<T>(&self, what: &'static str) -> Read<L, T> {
        self.refuse(if self.rest().is_empty() {
            JsonMistake::EndsEarly(what)
        } else {
            JsonMistake::Expected(what)
        })
    }

    fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves past one of `bytes`, if it is next.
    fn take(&mut self, bytes: &[u8]) -> bool {
        let is_next = self.rest().first().is_some_and(|next| bytes.contains(next));
        self.at += usize::from(is_next);
        is_next
    }

    /// Moves past spaces and comments, and returns the byte after them.
    fn peek(&mut self) -> Read<L, Option<u8>> {
        loop {
            self.at += match self.rest() {
                [b' ' | b'\n' | b'\t' | b'\r', ..] => 1,
                [b'/', b'/' | b'*', ..] if self.dialect != Dialect::Commented => {
                    return self.refuse(JsonMistake::Comment(self.dialect));
                }
                rest @ [b'/', b'/', ..] => self.text[self.at..].find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => match self.text[self.at + 2..].find("*/") {
                    Some(length) => length + 4,
                    None => return self.refuse(JsonMistake::UnclosedComment),
                },
                rest => return Ok(rest.first().copied()),
            };
        }
    }

    fn whole(&mut self) -> Read<L> {
        self.value()?;
        let end = self.at;
        match self.peek()? {
            None => Ok(()),
            Some(b'{' | b'[' | b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n')
                if self.text[end..self.at].contains('\n') =>
            {
                self.refuse(JsonMistake::SeveralValues)
            }
            Some(_) => self.refuse(JsonMistake::TrailingText),
        }
    }

    fn value(&mut self) -> Read<L> {
        loop {
            if self.open.last() == Some(&Container::Object) {
                self.key()?;
            }
            let mut is_complete = self.begin_value()?;
            while let Some(container) = self.open.last() {
                let (closer, after_part) = container.ending();
                if is_complete && self.peek()? != Some(closer) {
                    self.comma(closer, after_part)?;
                }
                if self.peek()? != Some(closer) {
                    break;
                }
                self.at += 1;
                self.open.pop();
                self.listener.close().map_err(Stop::Refused)?;
                is_complete = true;
            }
            if self.open.is_empty() {
                return Ok(());
            }
        }
    }

    /// Reads a leaf or an opening bracket, and says whether that is the whole value.
    fn begin_value(&mut self) -> Read<L, bool> {
        let (next, start) = (self.peek()?, self.at);
        let leaf = match next {
            Some(b'[') => return self.open(Container::Array).map(|()| false),
            Some(b'{') => return self.open(Container::Object).map(|()| false),
            Some(b'"') => return self.string().map(|()| true),
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ => self.word()?,
        };
        self.listener.leaf(start, leaf, &self.text[start..self.at]).map_err(Stop::Refused).map(|()| true)
    }

    fn word(&mut self) -> Read<L, Leaf> {
        let words = [("null", Leaf::Null), ("true", Leaf::Boolean(true)), ("false", Leaf::Boolean(false))];
        let Some((word, leaf)) = words.into_iter().find(|(word, _)| self.rest().starts_with(word.as_bytes()))
        else {
            return self.expected("a value");
        };
        self.at += word.len();
        Ok(leaf)
    }

    fn open(&mut self, container: Container) -> Read<L> {
        if self.open.len() + usize::from(self.dialect == Dialect::Lines) == DEEPEST {
            return self.refuse(JsonMistake::TooDeep);
        }
        self.listener.open(self.at, container);
        self.open.push(container);
        self.at += 1;
        Ok(())
    }

    fn comma(&mut self, closer: u8, after_part: &'static str) -> Read<L> {
        let comma = self.at;
        if !self.take(b",") {
            return self.expected(after_part);
        }
        if self.dialect != Dialect::Commented && self.peek()? == Some(closer) {
            return Err(Stop::Mistake(JsonMistake::TrailingComma(self.dialect), comma));
        }
        Ok(())
    }

    fn key(&mut self) -> Read<L> {
        if self.peek()? != Some(b'"') {
            return self.expected("a key in double quotes");
        }
        self.string()?;
        self.peek()?;
        if self.take(b":") { Ok(()) } else { self.expected("`:`") }
    }

    fn number(&mut self) -> Read<L, Leaf> {
        self.take(b"-");
        if let [b'0', b'0'..=b'9', ..] = self.rest() {
            return self.refuse(JsonMistake::BadNumber);
        }
        self.digits()?;
        let whole = self.at;
        if self.take(b".") {
            self.digits()?;
        }
        if self.take(b"eE") {
            self.take(b"+-");
            self.digits()?;
        }
        Ok(if self.at == whole { Leaf::Integer } else { Leaf::Float })
    }

    fn digits(&mut self) -> Read<L> {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        if count == 0 { self.refuse(JsonMistake::BadNumber) } else { Ok(()) }
    }

    fn string(&mut self) -> Read<L> {
        let (start, mut is_whole) = (self.at, true);
        self.at += 1;
        self.unescaped.clear();
        let last_run = loop {
            let length = self.rest().iter().position(|&byte| byte == b'"' || byte == b'\\' || byte < b' ');
            let run = &self.text[self.at..self.at + length.unwrap_or(self.rest().len())];
            self.at += run.len();
            match self.rest().first() {
                Some(b'"') => break run,
                Some(b'\\') => self.unescaped.push_str(run),
                Some(_) => return self.refuse(JsonMistake::ControlCharacter),
                None => return self.expected("a closing quote"),
            }
            match self.escape()? {
                Some(character) => self.unescaped.push(character),
                None => is_whole = false,
            }
        };
        self.at += 1;
        let (leaf, text) = match is_whole {
            false => (Leaf::BrokenText, ""),
            true if self.unescaped.is_empty() => (Leaf::Text, last_run),
            true => {
                self.unescaped.push_str(last_run);
                (Leaf::Text, &*self.unescaped)
            }
        };
        self.listener.leaf(start, leaf, text).map_err(Stop::Refused)
    }

    /// Returns `None` for a lone surrogate, which the grammar allows.
    fn escape(&mut self) -> Read<L, Option<char>> {
        let character = match self.rest().get(1) {
            Some(&same @ (b'"' | b'\\' | b'/')) => char::from(same),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => {
                let Some((character, length)) = unicode_escape(&self.text[self.at..]) else {
                    return self.refuse(JsonMistake::BadEscape);
                };
                self.at += length;
                return Ok(character);
            }
        };
        self.at += 2;
        Ok(Some(character))
    }
}
