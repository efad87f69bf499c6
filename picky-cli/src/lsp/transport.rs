//! Messages over standard input and output. A bad one is answered, and ends nothing.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// A message, or the response to one that cannot be understood.
pub type Incoming = Result<Message, Value>;

/// Reads on a thread of its own, so that the server can see whether more is waiting. An error is the last item.
pub fn listen() -> Receiver<io::Result<Incoming>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = next_body(&mut input).transpose() {
            let is_last = body.is_err();
            if sender.send(body.map(|body| parse(&body))).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// For a response with no id, which a [`Message`] cannot be.
pub fn send_json(message: &Value) -> io::Result<()> {
    let (body, mut out) = (message.to_string(), io::stdout().lock());
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush())
}

/// Without a length there is no telling where the next message starts.
fn next_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line);
        match header.trim().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok()
            }
            Some(_) => {}
            None => break,
        }
    }
    let (length, mut body) =
        (length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?, Vec::new());
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(body))
}

fn parse(body: &[u8]) -> Incoming {
    let refusal = |id: &Value, code: ErrorCode, message: &str| json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } });
    let value: Value = serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)))
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, &error.to_string()))?;
    let id = Some(&value["id"]).filter(|id| id.is_string() || id.is_number()).cloned().unwrap_or_default();
    let is_response = value.get("result").is_some() || value.get("error").is_some();
    match serde_json::from_value(value) {
        Ok(message @ Message::Response(_)) if is_response => Ok(message),
        Ok(message @ Message::Notification(_)) if id.is_null() => Ok(message),
        Ok(message @ Message::Request(_)) => Ok(message),
        _ => Err(refusal(&id, ErrorCode::InvalidRequest, "this is no request, response or notification")),
    }
}

/// An editor's text may hold half of a pair. U+FFFD takes its one column.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit = |text: &str| u16::from_str_radix(text.get(..ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let (mut whole, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, is_lone) = match unit(escape) {
            Some(0xd800..0xdc00) if matches!(unit(&escape[ESCAPE..]), Some(0xdc00..0xe000)) => {
                (2 * ESCAPE, false)
            }
            Some(0xd800..0xe000) => (ESCAPE, true),
            _ => (1 + usize::from(escape.starts_with(r"\\")), false),
        };
        whole.extend([before, if is_lone { r"\ufffd" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    whole + rest
}
