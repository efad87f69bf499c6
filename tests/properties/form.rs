//! Programs, types and templates as trees. The reader is the tests' own, so that it shares no fault with Picky's.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Atom(String),
    /// A string literal, as it is written between its quotes.
    Text(String),
    /// The opening bracket, and what it holds.
    List(char, Vec<Form>),
}

impl Form {
    pub fn read(text: &str) -> Self {
        Self::read_all(text).remove(0)
    }

    pub fn read_all(mut text: &str) -> Vec<Self> {
        read_items(&mut text)
    }

    /// The atom that this is, or "".
    pub fn name(&self) -> &str {
        if let Self::Atom(name) = self { name } else { "" }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(_, items) = self { items } else { &[] }
    }

    /// The atom that this list starts with, or "".
    pub fn head(&self) -> &str {
        self.items().first().map_or("", Self::name)
    }

    /// This and every form inside it.
    pub fn parts(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.items().iter().flat_map(Self::parts)).collect()
    }
}

fn read_items(text: &mut &str) -> Vec<Form> {
    let mut items = Vec::new();
    loop {
        *text = text.trim_start();
        let Some(first) = text.chars().next() else { return items };
        let end = match first {
            '/' if text.starts_with("//") => {
                *text = text.split_once('\n').map_or("", |(_, rest)| rest);
                continue;
            }
            '"' => text[1..].find('"').unwrap() + 2,
            '{' | '[' | '(' | '}' | ']' | ')' | ':' => 1,
            _ => text.find(|it: char| it.is_whitespace() || "{[(}]):".contains(it)).unwrap_or(text.len()),
        };
        let token;
        (token, *text) = text.split_at(end);
        items.push(match first {
            '}' | ']' | ')' => return items,
            '{' | '[' | '(' => Form::List(first, read_items(text)),
            '"' => Form::Text(token[1..end - 1].to_owned()),
            _ => Form::Atom(token.to_owned()),
        });
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => f.write_str(name),
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::List(open, items) => {
                let close = ['}', ']', ')']["{[(".find(*open).unwrap()];
                write!(f, "{open}{}{close}", join(items, " "))
            }
        }
    }
}

pub fn join(items: &[impl ToString], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}
