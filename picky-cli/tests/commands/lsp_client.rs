//! An editor's side of the protocol, over the server's standard input and output.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_types::Url;
use serde_json::{Value, json};

use crate::support::{BINARY, Folder};

pub struct Client {
    pub folder: Folder,
    pub capabilities: Value,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// The latest diagnostics for each URI.
    shown: HashMap<String, Vec<Value>>,
    messages: i32,
}

impl Client {
    pub fn start() -> Self {
        let mut server =
            Command::new(BINARY).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let (folder, shown) = (Folder::new(), HashMap::new());
        let mut client = Self { folder, capabilities: Value::Null, server, replies, shown, messages: 0 };
        client.capabilities =
            client.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.folder.path(name)).unwrap().into()
    }

    fn send(&mut self, message: &Value) {
        let body = message.to_string();
        self.messages += 1;
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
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
            assert_eq!(message["method"], "textDocument/publishDiagnostics");
            let (uri, all) = (&message["params"]["uri"], &message["params"]["diagnostics"]);
            self.shown.insert(uri.as_str().unwrap().to_owned(), all.as_array().unwrap().clone());
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "picky", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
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
            "options": { "tabSize": 2, "insertSpaces": true },
        });
        let mut response = self.request(&format!("textDocument/{question}"), params);
        assert_eq!(response.get("error"), None);
        response["result"].take()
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
