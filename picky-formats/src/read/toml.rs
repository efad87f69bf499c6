//! Reading TOML 1.1. Its parser limits the nesting and refuses repeated keys itself.

use picky_core::data::input::{Collection, Draft, Scalar};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::mistake::DocumentMistake;

/// The parser holds a token and an event for each mark, and a table for some, before any is seen here.
const BYTES_PER_MARK: usize = 256;

pub fn parse(text: &str, draft: &mut Draft<'_>) -> Result<(), DocumentMistake> {
    draft.spend(text.matches(['=', ',', '[', '.', '\n']).count().saturating_mul(BYTES_PER_MARK))?;
    // One has been dropped already, and the parser would drop another.
    if text.starts_with('\u{feff}') {
        return Err(DocumentMistake::Toml("it has a second byte-order mark".to_owned(), 0));
    }
    let document = DeTable::parse(text).map_err(|error| {
        DocumentMistake::Toml(error.message().to_owned(), error.span().unwrap_or_default().start)
    })?;
    table(0, document.into_inner(), draft)
}

fn table(at: usize, table: DeTable<'_>, draft: &mut Draft<'_>) -> Result<(), DocumentMistake> {
    draft.open(at, Collection::Object, false);
    for (key, item) in table {
        draft.scalar(key.span().start, Scalar::Text, key.get_ref(), false)?;
        value(item, draft)?;
    }
    Ok(draft.close().map(drop)?)
}

fn value(spanned: Spanned<DeValue<'_>>, draft: &mut Draft<'_>) -> Result<(), DocumentMistake> {
    let at = spanned.span().start;
    let mut scalar = |scalar, spelling: &str| Ok(draft.scalar(at, scalar, spelling, false).map(drop)?);
    match spanned.into_inner() {
        DeValue::String(text) => scalar(Scalar::Text, &text),
        // The parser looks no further than the first `_` of a decimal integer.
        DeValue::Integer(number) if !is_numeral(number.as_str(), number.radix()) => {
            Err(DocumentMistake::Toml("invalid integer".to_owned(), at))
        }
        DeValue::Integer(number) => match i128::from_str_radix(number.as_str(), number.radix()) {
            Ok(integer) => scalar(Scalar::Integer, &integer.to_string()),
            Err(_) if number.radix() == 10 => scalar(Scalar::Integer, number.as_str()),
            Err(_) => scalar(Scalar::Unreadable, "this number is out of range"),
        },
        DeValue::Float(number) => scalar(Scalar::Float, number.as_str()),
        DeValue::Boolean(boolean) => scalar(Scalar::Boolean(boolean), &boolean.to_string()),
        DeValue::Datetime(datetime) => scalar(Scalar::Text, &datetime.to_string()),
        DeValue::Array(elements) => {
            draft.open(at, Collection::Array, false);
            elements.into_iter().try_for_each(|element| value(element, draft))?;
            Ok(draft.close().map(drop)?)
        }
        DeValue::Table(entries) => table(at, entries, draft),
    }
}

fn is_numeral(spelling: &str, radix: u32) -> bool {
    let digits = spelling.strip_prefix(['+', '-']).unwrap_or(spelling);
    !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
}
