//! The conventions of `#[rename-all]`.

/// A way to spell a name of several words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Casing {
    Camel,
    Pascal,
    Snake,
    Kebab,
    ScreamingSnake,
    ScreamingKebab,
    Lower,
    Upper,
}

impl Casing {
    pub const NAMED: [(&str, Self); 8] = [
        ("camelCase", Self::Camel),
        ("PascalCase", Self::Pascal),
        ("snake_case", Self::Snake),
        ("kebab-case", Self::Kebab),
        ("SCREAMING_SNAKE_CASE", Self::ScreamingSnake),
        ("SCREAMING-KEBAB-CASE", Self::ScreamingKebab),
        ("lowercase", Self::Lower),
        ("UPPERCASE", Self::Upper),
    ];

    /// Respells a field or a variant. A final `?` is Picky's own convention, so it goes.
    pub fn apply(self, name: &str) -> String {
        let name = name.strip_suffix('?').unwrap_or(name);
        let words = words(name);
        match self {
            Self::Camel => {
                let respell = |(at, word): (usize, &&str)| {
                    if at == 0 { word.to_lowercase() } else { capitalised(word) }
                };
                words.iter().enumerate().map(respell).collect()
            }
            Self::Pascal => words.into_iter().map(capitalised).collect(),
            Self::Snake => words.join("_").to_lowercase(),
            Self::Kebab => words.join("-").to_lowercase(),
            Self::ScreamingSnake => words.join("_").to_uppercase(),
            Self::ScreamingKebab => words.join("-").to_uppercase(),
            Self::Lower => name.to_lowercase(),
            Self::Upper => name.to_uppercase(),
        }
    }
}

/// A word ends at `-` or `_`, and before a capital that is not within a run of them: `HTTP`, `Get`.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in name.split(['-', '_']).filter(|part| !part.is_empty()) {
        let mut start = 0;
        for (at, letter) in part.char_indices().skip(1).filter(|(_, letter)| letter.is_uppercase()) {
            if !part[..at].ends_with(char::is_uppercase)
                || part[at + letter.len_utf8()..].starts_with(char::is_lowercase)
            {
                words.push(&part[std::mem::replace(&mut start, at)..at]);
            }
        }
        words.push(&part[start..]);
    }
    words
}

/// The word with a capital first.
pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
