//! Reading TOML. Its parser limits the nesting and refuses repeated keys itself.

use picky_core::data::{Data, Key};
use toml::de::{DeTable, DeValue};

use super::{DocumentMistake, Position, Room, float_out_of_range, integer};

/// The parser holds a token and an event for each mark, and a table for some, before any is seen here.
const BYTES_PER_MARK: usize = 256;

pub fn parse(text: &str, mut room: Room) -> Result<Data, DocumentMistake> {
    room.take(text.matches(['=', ',', '[', '.', '\n']).count().saturating_mul(BYTES_PER_MARK))?;
    let malformed = |(problem, offset): (String, usize)| {
        let position = Position::after(text.get(..offset).unwrap_or(text));
        DocumentMistake::Malformed(format!("cannot read this TOML: {problem}"), position)
    };
    let document = DeTable::parse(text)
        .map_err(|error| malformed((error.message().to_owned(), error.span().unwrap_or_default().start)))?;
    table(document.into_inner()).map_err(malformed)
}

/// The error is a problem and its offset.
fn table(table: DeTable<'_>) -> Result<Data, (String, usize)> {
    let entries = table.into_iter().map(|(key, item)| Ok((Key::Text(key.into_inner().into()), value(item)?)));
    entries.collect::<Result<_, _>>().map(Data::Object)
}

fn value(value_at: toml::Spanned<DeValue<'_>>) -> Result<Data, (String, usize)> {
    let offset = value_at.span().start;
    match value_at.into_inner() {
        DeValue::String(text) => Ok(Data::Text(text.into())),
        DeValue::Integer(number) => integer(number.as_str(), number.radix()).map_err(|it| (it, offset)),
        DeValue::Float(number) => match number.as_str().parse::<f64>() {
            Ok(float) if !float.is_infinite() || number.as_str().contains("inf") => Ok(Data::Float(float)),
            _ => Err((float_out_of_range(number.as_str()), offset)),
        },
        DeValue::Boolean(boolean) => Ok(Data::Boolean(boolean)),
        DeValue::Datetime(datetime) => Ok(Data::Text(datetime.to_string().into())),
        DeValue::Array(elements) => {
            elements.into_iter().map(value).collect::<Result<_, _>>().map(Data::Array)
        }
        DeValue::Table(entries) => table(entries),
    }
}
