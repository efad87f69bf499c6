//! Base64, hexadecimal and the escapes of a URL, without their crates.

const ALPHABET: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub fn encode(name: &str, text: &str) -> String {
    let is_unreserved = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte);
    match name {
        "hex-encode" => text.bytes().map(|byte| format!("{byte:02x}")).collect(),
        "url-encode" => text
            .bytes()
            .map(|byte| if is_unreserved(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
            .collect(),
        _ => {
            let bits: String = text.bytes().map(|byte| format!("{byte:08b}")).collect();
            let letter = |bits: &[u8]| {
                let at = usize::from_str_radix(&format!("{:0<6}", str::from_utf8(bits).unwrap()), 2).unwrap();
                &ALPHABET[at..=at]
            };
            let letters: String = bits.as_bytes().chunks(6).map(letter).collect();
            format!("{letters:=<width$}", width = letters.len().next_multiple_of(4))
        }
    }
}

pub fn decode(name: &str, text: &str) -> Option<String> {
    let byte = |digits: &[u8], radix| {
        let is_digit = |&digit: &u8| char::from(digit).is_digit(radix);
        u8::from_str_radix(str::from_utf8(digits).ok().filter(|_| digits.iter().all(is_digit))?, radix).ok()
    };
    let bytes: Vec<u8> = match name {
        "hex-decode" if text.len() % 2 == 1 => return None,
        "hex-decode" => text.as_bytes().chunks(2).map(|pair| byte(pair, 16)).collect::<Option<_>>()?,
        "url-decode" => {
            let mut pieces = text.split('%').map(str::as_bytes);
            let start = pieces.next()?.to_vec();
            pieces.try_fold(start, |done, piece| {
                Some([&done[..], &[byte(piece.get(..2)?, 16)?], &piece[2..]].concat())
            })?
        }
        _ => {
            let places = text.trim_end_matches('=').replace('-', "+").replace('_', "/");
            let bits = places
                .chars()
                .map(|letter| Some(format!("{:06b}", ALPHABET.find(letter)?)))
                .collect::<Option<String>>()?;
            let decoded = bits.as_bytes().chunks_exact(8).map(|bits| byte(bits, 2)).collect::<Option<_>>()?;
            let decoded = String::from_utf8(decoded).ok()?;
            return (encode("base64-encode", &decoded).trim_end_matches('=') == places).then_some(decoded);
        }
    };
    String::from_utf8(bytes).ok()
}
