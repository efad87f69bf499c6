//! The parser's events, each at a byte of the text. The parser itself counts lines and characters.

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, StrInput};

use crate::data::read::mistake::{DocumentMistake, YamlMistake};

pub struct Events<'t> {
    text: &'t str,
    parser: Parser<'t, StrInput<'t>>,
    /// Where the last event starts, with its anchor and its tag.
    pub at: usize,
    /// The line and the column of `at`.
    line: usize,
    column: usize,
    end: Marker,
}

impl<'t> Events<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, parser: Parser::new_from_str(text), at: 0, line: 1, column: 0, end: Marker::default() }
    }

    pub fn next(&mut self) -> Result<Event<'t>, DocumentMistake> {
        match self.parser.next_event() {
            None => Ok(Event::StreamEnd),
            // What is not written is where its key is, and not where the next thing starts.
            Some(Ok((Event::Scalar(text, ScalarStyle::Plain, 0, None), _))) if text.is_empty() => {
                Ok(Event::Scalar(text, ScalarStyle::Plain, 0, None))
            }
            Some(Ok((event, span))) => {
                self.move_to(span.start);
                self.end = span.end;
                Ok(event)
            }
            Some(Err(error)) => {
                if error.marker().line() < self.line {
                    (self.at, self.line, self.column) = (0, 1, 0);
                }
                self.move_to(*error.marker());
                Err(DocumentMistake::Yaml(YamlMistake::Syntax(error.info().to_owned()), self.at))
            }
        }
    }

    /// Moves to the end of the last event.
    pub fn finish_event(&mut self) {
        self.move_to(self.end);
    }

    /// The tag of the last event, as it was written.
    pub fn tag(&self) -> &'t str {
        const LONGEST: usize = 200;
        let mut rest = &self.text[self.at..];
        if rest.starts_with('&') {
            rest = rest.trim_start_matches(|letter: char| !letter.is_whitespace()).trim_start();
        }
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|letter| letter != '\n').trim_start();
        }
        let is_verbatim = rest.starts_with("!<");
        let ends = |letter: char| {
            letter.is_whitespace() || if is_verbatim { letter == '>' } else { ",]}".contains(letter) }
        };
        let length: usize =
            rest.chars().take(LONGEST).take_while(|&letter| !ends(letter)).map(char::len_utf8).sum();
        &rest[..length + usize::from(rest[length..].starts_with('>'))]
    }

    /// Events come in order, so all the moves together pass over the text once.
    fn move_to(&mut self, marker: Marker) {
        while self.line < marker.line()
            && let Some(length) = self.text[self.at..].find('\n')
        {
            (self.at, self.line, self.column) = (self.at + length + 1, self.line + 1, 0);
        }
        if self.line != marker.line() {
            return;
        }
        for letter in self.text[..self.at].chars().rev().take(self.column.saturating_sub(marker.col())) {
            (self.at, self.column) = (self.at - letter.len_utf8(), self.column - 1);
        }
        for letter in
            self.text[self.at..].chars().take(marker.col() - self.column).take_while(|&letter| letter != '\n')
        {
            (self.at, self.column) = (self.at + letter.len_utf8(), self.column + 1);
        }
    }
}
