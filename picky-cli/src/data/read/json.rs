//! Reading JSON as RFC 8259 has it, with comments, or one value to a line.
//!
//! It is written here because serde_json tells a visitor neither where a value is nor the digits of a number.

use picky_core::data::input::{Collection, Draft, Scalar};

use super::DEEPEST;
use super::dialect::Dialect;
use super::escape::unicode_escape;
use super::mistake::{DocumentMistake, JsonMistake};

type Read<T = ()> = Result<T, DocumentMistake>;

pub fn parse(text: &str, dialect: Dialect, draft: &mut Draft<'_>) -> Read {
    let mut reader = Reader { text, at: 0, dialect, draft, unescaped: String::new() };
    if dialect != Dialect::Lines {
        return reader.whole();
    }
    reader.draft.open(0, Collection::Array, false);
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        (reader.at, end) = (end, end + line.len());
        reader.text = &text[..end - usize::from(line.ends_with('\n'))];
        if reader.peek()?.is_some() {
            reader.whole()?;
        }
    }
    reader.draft.close()?;
    Ok(())
}

struct Reader<'t, 'd, 'p> {
    /// From the start of the file to the end of what is being read.
    text: &'t str,
    at: usize,
    dialect: Dialect,
    draft: &'d mut Draft<'p>,
    /// The last string that had escapes.
    unescaped: String,
}

impl Reader<'_, '_, '_> {
    fn refuse<T>(&self, mistake: JsonMistake) -> Read<T> {
        Err(DocumentMistake::Json(mistake, self.at))
    }

    fn expected<T>(&self, what: &'static str) -> Read<T> {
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
    fn peek(&mut self) -> Read<Option<u8>> {
        loop {
            self.at += match self.rest() {
                [b' ' | b'\n' | b'\t', ..] => 1,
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

    fn whole(&mut self) -> Read {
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

    fn value(&mut self) -> Read {
        let (next, start) = (self.peek()?, self.at);
        let scalar = match next {
            Some(b'[') => return self.collection(Collection::Array, b']', "`,` or `]`"),
            Some(b'{') => return self.collection(Collection::Object, b'}', "`,` or `}`"),
            Some(b'"') => return self.string(),
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ => self.word()?,
        };
        self.draft.scalar(start, scalar, &self.text[start..self.at], false)?;
        Ok(())
    }

    fn word(&mut self) -> Read<Scalar> {
        let words =
            [("null", Scalar::Null), ("true", Scalar::Boolean(true)), ("false", Scalar::Boolean(false))];
        let Some((word, scalar)) =
            words.into_iter().find(|(word, _)| self.rest().starts_with(word.as_bytes()))
        else {
            return self.expected("a value");
        };
        self.at += word.len();
        Ok(scalar)
    }

    fn collection(&mut self, collection: Collection, closer: u8, after_part: &'static str) -> Read {
        if self.draft.depth() == DEEPEST {
            return self.refuse(JsonMistake::TooDeep);
        }
        self.draft.open(self.at, collection, false);
        self.at += 1;
        while self.peek()? != Some(closer) {
            if collection == Collection::Object {
                self.key()?;
            }
            self.value()?;
            if self.peek()? == Some(closer) {
                break;
            }
            let comma = self.at;
            if !self.take(b",") {
                return self.expected(after_part);
            }
            if self.dialect != Dialect::Commented && self.peek()? == Some(closer) {
                return Err(DocumentMistake::Json(JsonMistake::TrailingComma(self.dialect), comma));
            }
        }
        self.at += 1;
        self.draft.close()?;
        Ok(())
    }

    fn key(&mut self) -> Read {
        if self.peek()? != Some(b'"') {
            return self.expected("a key in double quotes");
        }
        self.string()?;
        self.peek()?;
        if self.take(b":") { Ok(()) } else { self.expected("`:`") }
    }

    fn number(&mut self) -> Read<Scalar> {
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
        Ok(if self.at == whole { Scalar::Integer } else { Scalar::Float })
    }

    fn digits(&mut self) -> Read {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        if count == 0 { self.refuse(JsonMistake::BadNumber) } else { Ok(()) }
    }

    fn string(&mut self) -> Read {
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
        let (scalar, text) = match is_whole {
            false => {
                (Scalar::Unreadable, "this string holds half of a surrogate pair, which is no character")
            }
            true if self.unescaped.is_empty() => (Scalar::Text, last_run),
            true => {
                self.unescaped.push_str(last_run);
                (Scalar::Text, &*self.unescaped)
            }
        };
        self.draft.scalar(start, scalar, text, false)?;
        Ok(())
    }

    /// Returns `None` for a lone surrogate, which the grammar allows.
    fn escape(&mut self) -> Read<Option<char>> {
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
