//! From text to tokens.

use super::{Dialect, FormKind, Literal, Symbol, Symbols, literal};
use crate::compiler::diagnostic::{Diagnostics, ReadMistake};
use crate::compiler::source::File;
use crate::compiler::vocabulary::Bracket;
use crate::runtime::error::Span;

pub(super) enum Token {
    Open(Opener),
    Close(Bracket),
    /// `.name`, which selects from the form that it touches, if there is one.
    Field(Symbol),
    Atom(FormKind),
    Comment,
    /// A string or comment with no end, which has swallowed the rest of the file.
    Unterminated,
}

#[derive(Clone, Copy)]
pub(super) enum Opener {
    List(Bracket),
    Attribute,
    ProgramAttribute,
}

impl Opener {
    pub fn bracket(self) -> Bracket {
        match self {
            Self::List(bracket) => bracket,
            Self::Attribute | Self::ProgramAttribute => Bracket::Square,
        }
    }
}

pub(super) struct Lexer<'a> {
    file: &'a File,
    rest: &'a str,
    dialect: Dialect,

    symbols: &'a mut Symbols,
    pub diagnostics: &'a mut Diagnostics,
}

const CURLY_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | '\u{feff}')
}

fn ends_word(character: char) -> bool {
    matches!(character, '{' | '}' | '(' | ')' | '[' | ']' | '"' | ':' | '.' | ';') || is_blank(character)
}

/// Characters that would make two names look alike, or reorder the line that they are on.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

fn starts_with_digit(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

impl<'a> Lexer<'a> {
    pub fn new(
        file: &'a File,
        dialect: Dialect,
        symbols: &'a mut Symbols,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self { file, rest: &file.text, dialect, symbols, diagnostics }
    }

    pub fn next(&mut self) -> Option<(Token, Span)> {
        self.rest = self.rest.trim_ascii_start().trim_start_matches(is_blank);
        let start = self.position();
        let token = match self.rest.as_bytes() {
            [] => return None,
            [b'{', ..] => self.take(1, Token::Open(Opener::List(Bracket::Curly))),
            [b'(', ..] => self.take(1, Token::Open(Opener::List(Bracket::Round))),
            [b'[', ..] => self.take(1, Token::Open(Opener::List(Bracket::Square))),
            [b'#', b'[', ..] => self.take(2, Token::Open(Opener::Attribute)),
            [b'#', b'!', b'[', ..] => self.take(3, Token::Open(Opener::ProgramAttribute)),
            [b'}', ..] => self.take(1, Token::Close(Bracket::Curly)),
            [b')', ..] => self.take(1, Token::Close(Bracket::Round)),
            [b']', ..] => self.take(1, Token::Close(Bracket::Square)),
            [b':', ..] => self.take(1, Token::Atom(FormKind::Colon)),
            [b';', ..] if self.dialect == Dialect::Macro => self.semicolon(start),
            [b';', ..] | [b'/', b'/', ..] => self.take(self.line_length(), Token::Comment),
            [b'/', b'*', ..] => self.block_comment(start),
            [b'.', ..] => self.field(start),
            [b'"', ..] => self.string(start),
            [b'r', b'"' | b'#', ..] if self.rest[1..].trim_start_matches('#').starts_with('"') => {
                self.raw_string(start)
            }
            _ if self.rest.starts_with(CURLY_QUOTES) => self.curly_string(start),
            _ => self.atom(start),
        };
        Some((token, self.since(start)))
    }

    fn position(&self) -> u32 {
        self.file.start + (self.file.text.len() - self.rest.len()) as u32
    }

    fn since(&self, start: u32) -> Span {
        Span { start, end: self.position() }
    }

    fn line_length(&self) -> usize {
        self.rest.find('\n').unwrap_or(self.rest.len())
    }

    fn take(&mut self, bytes: usize, token: Token) -> Token {
        self.rest = &self.rest[bytes..];
        token
    }

    fn invalid(&mut self, span: Span, mistake: ReadMistake) -> Token {
        self.diagnostics.report(span, mistake);
        Token::Atom(FormKind::Invalid)
    }

    fn unterminated(&mut self, start: u32, mistake: ReadMistake) -> Token {
        self.diagnostics.report(Span { start, end: start + 1 }, mistake);
        self.take(self.rest.len(), Token::Unterminated)
    }

    /// Skips what a file would take for a comment, so that its words cause no more errors. It stops at a bracket that
    /// shows the `;` to be the end of a Rust statement.
    fn semicolon(&mut self, start: u32) -> Token {
        self.diagnostics.report(Span { start, end: start + 1 }, ReadMistake::SemicolonInMacro);
        let line = &self.rest[..self.line_length()];
        let mut depth = 0;
        let closes_outer = |letter| {
            depth += i32::from("{([".contains(letter)) - i32::from("})]".contains(letter));
            depth < 0
        };
        let is_followed_by_form = line[1..].trim_start().starts_with(['{', '(', '[']);
        self.take(
            if is_followed_by_form { 1 } else { line.find(closes_outer).unwrap_or(line.len()) },
            Token::Comment,
        )
    }

    fn block_comment(&mut self, start: u32) -> Token {
        let (mut depth, mut at) = (0_usize, 0);
        loop {
            match self.rest.as_bytes()[at..] {
                [] => return self.unterminated(start, ReadMistake::UnterminatedComment),
                [b'*', b'/', ..] if depth == 1 => return self.take(at + 2, Token::Comment),
                [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
                [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
                _ => at += 1,
            }
        }
    }

    fn word(&mut self) -> &'a str {
        let starts_comment = |at: usize| matches!(self.rest.as_bytes()[at..], [b'/', b'/' | b'*', ..]);
        let is_plain = |byte: &u8| matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-');
        let plain = self.rest.bytes().take_while(is_plain).count();
        let mut characters = self.rest[plain..].char_indices().map(|(at, character)| (plain + at, character));
        let end = characters
            .find(|&(at, character)| ends_word(character) || character == '/' && starts_comment(at));
        let (word, rest) = self.rest.split_at(end.map_or(self.rest.len(), |(at, _)| at));
        self.rest = rest;
        word
    }

    fn field(&mut self, start: u32) -> Token {
        self.rest = self.rest.trim_start_matches('.');
        let is_single = self.position() == start + 1;
        match self.word() {
            word if word.is_empty() || starts_with_digit(word) || !is_single => {
                self.invalid(self.since(start), ReadMistake::StrayDot)
            }
            word => Token::Field(self.symbols.intern(word)),
        }
    }

    fn string(&mut self, start: u32) -> Token {
        let mut end = 1;
        loop {
            match self.rest.as_bytes().get(end) {
                None => return self.unterminated(start, ReadMistake::UnterminatedString),
                Some(b'"') => break,
                Some(b'\\') => end += 2,
                Some(_) => end += 1,
            }
        }
        let token = match literal::unescape(&self.rest[1..end]) {
            Ok(text) => Token::Atom(FormKind::Literal(Literal::String(text.into()))),
            Err(bad) => {
                let span = Span { start: start + 1 + bad.start as u32, end: start + 1 + bad.end as u32 };
                self.invalid(span, ReadMistake::BadEscape)
            }
        };
        self.take(end + 1, token)
    }

    fn raw_string(&mut self, start: u32) -> Token {
        let body = &self.rest[1..].trim_start_matches('#')[1..];
        let closer = format!("\"{}", "#".repeat(self.rest.len() - body.len() - 2));
        let Some((text, rest)) = body.split_once(&closer) else {
            return self.unterminated(start, ReadMistake::UnterminatedString);
        };
        self.rest = rest;
        Token::Atom(FormKind::Literal(Literal::String(text.into())))
    }

    /// Takes the whole of a string that a word processor has quoted, so that it is one error.
    fn curly_string(&mut self, start: u32) -> Token {
        let mut characters = self.rest.chars();
        let quote = characters.next().unwrap_or('“');
        let body = characters.as_str();
        let closers: &[char] =
            if matches!(quote, '‘' | '’') { &['’', '\'', '\n'] } else { &['“', '”', '"', '\n'] };
        self.rest = match body.match_indices(closers).next() {
            Some((at, closer)) if closer != "\n" => &body[at + closer.len()..],
            _ => body,
        };
        self.invalid(self.since(start), ReadMistake::CurlyQuote(quote))
    }

    fn atom(&mut self, start: u32) -> Token {
        let from = self.rest;
        let word = self.word();
        let kind = if starts_with_digit(word.strip_prefix(['-', '+']).unwrap_or(word)) {
            while self.rest.strip_prefix('.').is_some_and(starts_with_digit) {
                self.rest = &self.rest[1..];
                self.word();
            }
            literal::number(&from[..from.len() - self.rest.len()]).map(FormKind::Literal)
        } else {
            let is_capitalised = |text: &str| text.starts_with(char::is_uppercase);
            if is_capitalised(word)
                && let Some(variant) = self.rest.strip_prefix("::").filter(|it| is_capitalised(it))
            {
                self.rest = variant;
                self.word();
            }
            self.name(&from[..from.len() - self.rest.len()])
        };
        kind.map_or_else(|mistake| self.invalid(self.since(start), mistake), Token::Atom)
    }

    fn name(&mut self, word: &str) -> Result<FormKind, ReadMistake> {
        if let Some(odd) =
            word.chars().find(|&c| !c.is_ascii_graphic() && (is_invisible(c) || CURLY_QUOTES.contains(&c)))
        {
            return Err(if is_invisible(odd) {
                ReadMistake::Invisible(odd)
            } else {
                ReadMistake::CurlyQuote(odd)
            });
        }
        Ok(match word.as_bytes() {
            b"true" | b"#t" => FormKind::Literal(Literal::Boolean(true)),
            b"false" | b"#f" => FormKind::Literal(Literal::Boolean(false)),
            [b'\''] | [b'\'', .., b'\''] => return Err(ReadMistake::SingleQuotes),
            [b'\'', ..] => FormKind::TypeVariable(self.symbols.intern(word)),
            [b'@', _, ..] if self.dialect == Dialect::Macro => FormKind::Capture,
            _ => FormKind::Name(self.symbols.intern(word)),
        })
    }
}
