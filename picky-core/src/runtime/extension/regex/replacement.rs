//! The text that `regex-replace` puts in, read once. The regex crate would read it again for each match, and from each
//! `${` to its end.

use alloc::string::String;
use alloc::vec::Vec;

use regex::Captures;

/// A replacement, in the syntax of the regex crate.
pub struct Replacement<'t>(Vec<Piece<'t>>);

enum Piece<'t> {
    Text(&'t str),
    /// A group, by its number or its name.
    Group(&'t str),
}

impl<'t> Replacement<'t> {
    /// The most bytes that it takes for each `$`.
    pub const BYTES_PER_HOLE: usize = 4 * size_of::<Piece<'_>>();

    pub fn read(mut text: &'t str) -> Self {
        let (mut pieces, unclosed) = (Vec::new(), text.len() - text.rfind('}').map_or(0, |at| at + 1));
        while let Some((before, after)) = text.split_once('$') {
            let braced = after.strip_prefix('{').filter(|inside| inside.len() > unclosed);
            let name = after.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
            let (piece, rest) = match braced.and_then(|inside| inside.split_once('}')) {
                Some((name, rest)) => (Piece::Group(name), rest),
                None if name > 0 => (Piece::Group(&after[..name]), &after[name..]),
                None => (Piece::Text("$"), after.strip_prefix('$').unwrap_or(after)),
            };
            pieces.extend([Piece::Text(before), piece]);
            text = rest;
        }
        pieces.push(Piece::Text(text));
        Self(pieces)
    }

    /// The number or the name of each group that it puts in.
    #[cfg(feature = "compiler")]
    pub fn groups(&self) -> impl Iterator<Item = &'t str> {
        self.0.iter().filter_map(|piece| if let Piece::Group(name) = *piece { Some(name) } else { None })
    }

    /// A group that the pattern lacks, or that took no part, is empty.
    pub fn write(&self, groups: &Captures<'_>, out: &mut String) {
        out.extend(self.0.iter().map(|piece| match *piece {
            Piece::Text(text) => text,
            Piece::Group(name) => {
                let group = name.parse().map_or_else(|_| groups.name(name), |number| groups.get(number));
                group.map_or("", |group| group.as_str())
            }
        }));
    }
}

#[test]
fn a_replacement_means_what_it_does_in_the_regex_crate() {
    const PIECES: [&str; 9] = ["$", "{", "}", "1", "2", "x", "_", "é", "+"];
    let pattern = regex::Regex::new("(a)(?<x>b)").unwrap();
    let groups = pattern.captures("ab").unwrap();
    for number in 0..PIECES.len().pow(5) {
        let text: String = (0..5).map(|at| PIECES[number / PIECES.len().pow(at) % PIECES.len()]).collect();
        let (mut own, mut theirs) = (String::new(), String::new());
        Replacement::read(&text).write(&groups, &mut own);
        groups.expand(&text, &mut theirs);
        assert_eq!(own, theirs, "{text}");
    }
}
