//! An editor's side of the protocol, over the server's standard input and output.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_types::Url;
use serde_json::{Value, json};

use crate::support::{BINARY, Folder};

pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// The UTF-16 units of a text that a range covers.
fn units(text: &str, range: &Value) -> Range<usize> {
    let offset = |position: &Value| {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).flat_map(str::encode_utf16).count() + character
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn excerpt(text: &str, range: &Value) -> String {
    String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[units(text, range)]).unwrap()
}

pub struct Client {
    pub folder: Folder,
    pub capabilities: Value,
    /// What the server has asked to be told of.
    pub registrations: Vec<Value>,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// The latest diagnostics for each URI.
    shown: HashMap<String, Vec<Value>>,
    messages: i32,
}

impl Client {
    pub fn spawn() -> Self {
        let mut server =
            Command::new(BINARY).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let (folder, shown) = (Folder::new(), HashMap::new());
        Self {
            folder,
            capabilities: Value::Null,
            registrations: Vec::new(),
            server,
            replies,
            shown,
            messages: 0,
        }
    }

    /// As an editor that can take everything.
    pub fn start() -> Self {
        let (prose, kinds) = (json!(["markdown", "plaintext"]), json!({ "valueSet": [] }));
        let signature = json!({
            "documentationFormat": prose,
            "parameterInformation": { "labelOffsetSupport": true },
            "activeParameterSupport": true,
        });
        Self::start_with(json!({ "textDocument": {
            "hover": { "contentFormat": prose },
            "completion": { "completionItem": { "documentationFormat": prose }, "completionItemKind": kinds },
            "signatureHelp": { "signatureInformation": signature },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": kinds } },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
        }}))
    }

    pub fn start_with(capabilities: Value) -> Self {
        let mut client = Self::spawn();
        let params = json!({ "capabilities": capabilities, "rootUri": client.uri("") });
        client.capabilities = client.request("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.folder.path(name)).unwrap().into()
    }

    fn send(&mut self, message: &Value) {
        self.send_bytes(message.to_string().as_bytes());
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        self.messages += 1;
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.server.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let headers: Vec<String> =
            self.replies.by_ref().lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
        let length = headers.iter().find_map(|header| header.strip_prefix("Content-Length: ")).unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Returns the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.messages;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        loop {
            let message = self.receive();
            if message["id"] == id {
                return message;
            }
            if message["method"] == "client/registerCapability" {
                self.registrations.extend(message["params"]["registrations"].as_array().unwrap().clone());
                self.send(&json!({ "jsonrpc": "2.0", "id": message["id"], "result": null }));
                continue;
            }
            assert_eq!(message["method"], "textDocument/publishDiagnostics");
            let (uri, all) = (&message["params"]["uri"], &message["params"]["diagnostics"]);
            self.shown.insert(uri.as_str().unwrap().to_owned(), all.as_array().unwrap().clone());
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "picky", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Opens a text without its `|`, and returns where that stood.
    pub fn open_at_cursor(&mut self, name: &str, marked: &str) -> (usize, usize) {
        let (before, after) = marked.split_once('|').unwrap();
        self.open(name, &format!("{before}{after}"));
        (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": self.messages });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Asks about a position, and returns the result.
    pub fn ask(&mut self, question: &str, name: &str, (line, character): (usize, usize)) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": line, "character": character },
            "range": range(line, character, character),
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 2, "insertSpaces": true },
        });
        let mut response = self.request(&format!("textDocument/{question}"), params);
        assert_eq!(response.get("error"), None);
        response["result"].take()
    }

    /// Returns the edit, or the words of the refusal.
    pub fn rename(
        &mut self,
        name: &str,
        (line, character): (usize, usize),
        to: &str,
    ) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": self.uri(name) }, "position": position, "newName": to });
        let mut response = self.request("textDocument/rename", params);
        match response["error"]["message"].as_str() {
            Some(refusal) => Err(refusal.to_owned()),
            None => Ok(response["result"].take()),
        }
    }

    /// The text of a file after a workspace edit.
    pub fn edited(&self, name: &str, text: &str, edit: &Value) -> String {
        let edits = edit["changes"][self.uri(name)].as_array().into_iter().flatten();
        let mut edits: Vec<_> =
            edits.map(|it| (units(text, &it["range"]), it["newText"].as_str().unwrap())).collect();
        edits.sort_by_key(|(range, _)| range.start);
        assert!(edits.windows(2).all(|two| two[0].0.end <= two[1].0.start), "{edits:?} overlap");
        let mut text: Vec<u16> = text.encode_utf16().collect();
        for (range, new) in edits.into_iter().rev() {
            text.splice(range, new.encode_utf16());
        }
        String::from_utf16(&text).unwrap()
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // The server publishes what it owes before it answers anything.
        self.ask("hover", name, (0, 0));
        self.shown[&self.uri(name)].clone()
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    /// Waiting closes the server's input, which ends it.
    fn drop(&mut self) {
        self.server.wait().ok();
    }
}
