//! Text as Base64, as hexadecimal and as part of a URL.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::Cost::Linear;
use super::contract::contract;
use super::typed::typed;
use super::{Contract, Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::extension::Work;

/// No encoding takes more than three bytes for one, and padding.
const ENCODING: &Contract =
    contract!(steps {+ 2 {Bytes 0}}, bytes {+ 4 {* 3 {Bytes 0}}}, memory {* 9 {Bytes 0}});
const DECODING: &Contract = contract!(steps {+ 2 {Bytes 0}}, bytes {Bytes 0}, memory {* 9 {Bytes 0}});

const fn codec(primitive: Primitive, contract: &'static Contract) -> Primitive {
    primitive.cost(Linear).contract(contract)
}

pub(super) const PRIMITIVES: &[Primitive] = &[
    codec(typed!("base64-encode", base64_encode(text: String) -> String), ENCODING)
        .doc("Its UTF-8 in the standard alphabet, with padding.", r#"{base64-encode "añ?"}"#, r#""YcOxPw==""#),
    codec(typed!("base64-decode", base64_decode(text: String) -> (Option String)), DECODING).doc(
        "Reads either alphabet, padded or not. Like the others, it gives `None` for what is malformed or is not UTF-8.",
        r#"{base64-decode "YcOxPw"}"#,
        r#"{Some "añ?"}"#,
    ),
    codec(typed!("url-encode", url_encode(text: String) -> String), ENCODING)
        .doc("Escapes all but the unreserved characters of RFC 3986.", r#"{url-encode "a b/~"}"#, r#""a%20b%2F~""#),
    codec(typed!("url-decode", url_decode(text: String) -> (Option String)), DECODING)
        .doc("Reads each `%` and its two digits. A `+` stays a `+`.", r#"{url-decode "a+b%20c"}"#, r#"{Some "a+b c"}"#),
    codec(typed!("hex-encode", hex_encode(text: String) -> String), ENCODING)
        .doc("Two digits for each byte, in small letters.", r#"{hex-encode "jñ"}"#, r#""6ac3b1""#),
    codec(typed!("hex-decode", hex_decode(text: String) -> (Option String)), DECODING)
        .doc("Reads digits in either case.", r#"{hex-decode "6A6b"}"#, r#"{Some "jk"}"#),
];

/// The result may double as it grows, and is then copied to the heap.
fn pay(work: &mut Work, text: &str) -> Outcome<()> {
    work.reserve(text.len().saturating_mul(9))?;
    work.charge(1 + text.len() / 2)
}

fn as_text(bytes: Option<Vec<u8>>) -> Option<String> {
    String::from_utf8(bytes?).ok()
}

pub fn base64_encode(work: &mut Work, text: &str) -> Outcome<String> {
    pay(work, text).map(|()| STANDARD.encode(text))
}

pub fn base64_decode(work: &mut Work, text: &str) -> Outcome<Option<String>> {
    pay(work, text)?;
    let decoded = match (text.contains(['-', '_']), text.ends_with('=')) {
        (false, true) => STANDARD.decode(text),
        (false, false) => STANDARD_NO_PAD.decode(text),
        (true, true) => URL_SAFE.decode(text),
        (true, false) => URL_SAFE_NO_PAD.decode(text),
    };
    Ok(as_text(decoded.ok()))
}

pub fn url_encode(work: &mut Work, text: &str) -> Outcome<String> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    pay(work, text).map(|()| utf8_percent_encode(text, ESCAPED).to_string())
}

/// percent-encoding itself keeps a `%` that starts no escape.
pub fn url_decode(work: &mut Work, text: &str) -> Outcome<Option<String>> {
    pay(work, text)?;
    let is_escape =
        |after: &str| after.as_bytes().get(..2).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
    Ok(as_text(text.split('%').skip(1).all(is_escape).then(|| percent_decode_str(text).collect())))
}

pub fn hex_encode(work: &mut Work, text: &str) -> Outcome<String> {
    pay(work, text).map(|()| hex::encode(text))
}

pub fn hex_decode(work: &mut Work, text: &str) -> Outcome<Option<String>> {
    pay(work, text).map(|()| as_text(hex::decode(text).ok()))
}
