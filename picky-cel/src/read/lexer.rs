//! From text to tokens.

use bumpalo::Bump;
use bumpalo::collections::String as Text;
use picky_core::runtime::error::Span;

use crate::mistake::{Mistake, Refused, Unsupported};

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    /// A field's name between backticks.
    Quoted(&'a str),
    /// The sign is a token of its own, so this may be one more than an `int` holds.
    Int(u64),
    Double(f64),
    String(&'a str),
    Mark(&'static str),
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    arena: &'a Bump,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, arena: &'a Bump) -> Self {
        Self { text, at: 0, arena }
    }

    pub fn next(&mut self) -> Refused<(Token<'a>, Span)> {
        self.skip_space();
        let start = self.at;
        let token = self.token();
        let span = Span { start: start as u32, end: self.at as u32 };
        token.map(|token| (token, span)).map_err(|mistake| mistake.at(span))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, is_part: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| !is_part(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_there = self.rest().starts_with(mark);
        self.at += if is_there { mark.len() } else { 0 };
        is_there
    }

    fn letter(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|letter| self.at += letter.len_utf8())
    }

    fn skip_space(&mut self) {
        self.take_while(|byte| byte.is_ascii_whitespace());
        while self.eat("//") {
            self.take_while(|byte| byte != b'\n');
            self.take_while(|byte| byte.is_ascii_whitespace());
        }
    }

    fn token(&mut self) -> Result<Token<'a>, Mistake> {
        const MARKS: [&str; 24] = [
            ".", "(", ")", ",", "==", "&&", "||", "[", "]", "!=", "!", "<=", "<", ">=", ">", "?", ":", "+",
            "-", "*", "/", "%", "{", "}",
        ];
        match self.rest().as_bytes() {
            [] => Ok(Token::End),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [b'"' | b'\'', ..] => self.string(false),
            [b'`', ..] => self.quoted(),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.name(),
            _ => match MARKS.into_iter().find(|mark| self.eat(mark)) {
                Some(mark) => Ok(Token::Mark(mark)),
                None => Err(Mistake::Stray(self.letter().unwrap_or_default())),
            },
        }
    }

    fn name(&mut self) -> Result<Token<'a>, Mistake> {
        let name = self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let is_prefix = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.eq_ignore_ascii_case(prefix));
        match self.rest().starts_with(['"', '\'']) {
            true if is_prefix(&["r"]) => self.string(true),
            true if is_prefix(&["b", "br", "rb"]) => Err(Mistake::Unsupported(Unsupported::Bytes)),
            _ => Ok(if name == "in" { Token::Mark("in") } else { Token::Name(name) }),
        }
    }

    fn quoted(&mut self) -> Result<Token<'a>, Mistake> {
        self.eat("`");
        let name = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_.-/ ".contains(&byte));
        if self.eat("`") && !name.is_empty() { Ok(Token::Quoted(name)) } else { Err(Mistake::Unclosed('`')) }
    }

    fn number(&mut self) -> Result<Token<'a>, Mistake> {
        let start = self.at;
        let integer = if let [b'0', b'x' | b'X', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] =
            self.rest().as_bytes()
        {
            self.at += 2;
            u64::from_str_radix(self.take_while(|byte| byte.is_ascii_hexdigit()), 16)
        } else {
            let digits = self.take_while(|byte| byte.is_ascii_digit());
            if self.digits_after(&["."]) | self.digits_after(&["e", "e+", "e-", "E", "E+", "E-"]) {
                let double = self.text[start..self.at].parse().ok().filter(|double: &f64| double.is_finite());
                return double.map(Token::Double).ok_or(Mistake::OutOfRange);
            }
            digits.parse()
        };
        if self.eat("u") || self.eat("U") {
            return Err(Mistake::Unsupported(Unsupported::Uint));
        }
        integer.map(Token::Int).map_err(|_| Mistake::OutOfRange)
    }

    /// Takes one of some marks and the digits after it, if there are any.
    fn digits_after(&mut self, marks: &[&str]) -> bool {
        let rest = self.rest();
        let has_digits = |mark: &&&str| {
            rest.strip_prefix(**mark).is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit()))
        };
        let Some(mark) = marks.iter().find(has_digits) else { return false };
        self.at += mark.len();
        self.take_while(|byte| byte.is_ascii_digit());
        true
    }

    fn string(&mut self, is_raw: bool) -> Result<Token<'a>, Mistake> {
        let quote =
            ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| self.eat(quote)).unwrap_or_default();
        let (mark, mut text) = (quote.as_bytes()[0], Text::new_in(self.arena));
        loop {
            let plain = self.take_while(|byte| ![mark, b'\\', b'\n'].contains(&byte));
            let is_closed = self.eat(quote);
            if is_closed && text.is_empty() {
                return Ok(Token::String(plain));
            }
            text.push_str(plain);
            if is_closed {
                return Ok(Token::String(text.into_bump_str()));
            }
            match self.letter() {
                Some('\\') if !is_raw => text.push(self.escape().ok_or(Mistake::Escape)?),
                Some(letter) if letter != '\n' || quote.len() > 1 => text.push(letter),
                _ => return Err(Mistake::Unclosed(mark.into())),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let (count, radix) = match self.letter()? {
            same @ ('\\' | '?' | '"' | '\'' | '`') => return Some(same),
            'x' | 'X' => (2, 16),
            'u' => (4, 16),
            'U' => (8, 16),
            '0'..='3' => {
                self.at -= 1;
                (3, 8)
            }
            // These are in the order of their codes, from 7.
            letter => return "abtnvfr".find(letter).map(|at| char::from(7 + at as u8)),
        };
        let digits = self.rest().get(..count).filter(|digits| digits.chars().all(|it| it.is_digit(radix)))?;
        self.at += count;
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }
}
