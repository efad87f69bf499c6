//! Real requests, to a server on a free port of the loopback interface.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use crate::{Directory, Gate, follow, serve};

const RULES: &str = include_str!("rules.picky");

fn start() -> (SocketAddr, Arc<Gate>) {
    start_logging(drop)
}

fn start_logging(log: impl Fn(String) + Send + Sync + 'static) -> (SocketAddr, Arc<Gate>) {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let (address, gate) = (listener.local_addr().unwrap(), Gate::new(Directory::sample(), log));
    let server = serve(listener, Arc::clone(&gate));
    std::thread::spawn(move || runtime.block_on(server));
    (address, gate)
}

/// The status and the body of the response.
fn send(server: SocketAddr, request: &str, token: &str) -> String {
    let (mut stream, mut response) = (TcpStream::connect(server).unwrap(), String::new());
    let headers = format!("Host: {server}\r\nAuthorization: Bearer {token}\r\nConnection: close");
    write!(stream, "{request} HTTP/1.1\r\n{headers}\r\n\r\n").unwrap();
    stream.read_to_string(&mut response).unwrap();
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    format!("{} {body}", head.split(' ').nth(1).unwrap())
}

#[test]
fn each_request_is_authorised() {
    let (server, gate) = start();
    let check = || {
        assert_eq!(send(server, "GET /health", ""), "200 welcome");
        assert_eq!(send(server, "GET /orders", "unknown"), "401 who are you?");
        assert_eq!(send(server, "GET /orders", "é"), "401 who are you?");
        assert_eq!(send(server, "GET /orders?page=2", "clerk-token"), "200 welcome");
        assert_eq!(send(server, "POST /orders", "clerk-token"), "403 clerk is not one of the editors");
        assert_eq!(send(server, "GET /admin", "clerk-token"), "403 clerk is not one of the admins");
        assert_eq!(send(server, "GET /admin", "root-token"), "200 welcome");
        assert_eq!(send(server, "GET /admin", &"x".repeat(2_000)), "431 ");
    };
    check();
    gate.reload(RULES).unwrap();
    check();
}

#[test]
fn an_edit_takes_effect_unless_it_is_invalid() {
    let ((server, gate), folder) = (start(), tempfile::tempdir().unwrap());
    // `types.picky` is not in the folder: the import finds the copy that was compiled in.
    let (path, draft) = (folder.path().join("rules.picky"), folder.path().join("draft"));
    let (report, outcomes) = mpsc::channel();
    follow(path.clone(), &gate, move |outcome| _ = report.send(outcome));
    let edit = |from: &str, to: &str| {
        std::fs::write(&draft, RULES.replace(from, to)).unwrap();
        std::fs::rename(&draft, &path).unwrap();
        outcomes.recv_timeout(Duration::from_secs(60)).unwrap()
    };

    assert_eq!(send(server, "POST /orders", "clerk-token"), "403 clerk is not one of the editors");
    edit(r#"[else "editors"]"#, r#"[else "staff"]"#).unwrap();
    assert_eq!(send(server, "POST /orders", "clerk-token"), "200 welcome");

    let health = r#"{= r.path "/health"}"#;
    let long = (0..8).fold(r#""aaaaaaaaaaaaaaaa""#.to_owned(), |text, _| {
        format!("{{with {{s {text}}} {{string-append{}}}}}", " s".repeat(16))
    });
    let nested = (0..12).fold("false".to_owned(), |inner, _| format!("{{any? {{fun {{_}} {inner}}} few}}"));
    let edits = [
        ("r.path", "r.url".to_owned(), "unknown-field"),
        (r#""/admin"}"#, r#""/root"}"#.to_owned(), "test-failed"),
        // These would fail, abort the process, panic, fill the memory, and hang on a larger request.
        (health, r#"{= {substring r.path 0 7} "/health"}"#.to_owned(), "may-fail"),
        (health, "{empty? {reverse {range 0 200_000_000}}}".to_owned(), "over-budget"),
        (health, format!("{{= r.path {long}}}"), "over-budget"),
        (health, "{empty? {reverse {range 0 20_000}}}".to_owned(), "over-budget"),
        (
            health,
            format!("{{with {{few {{range 0 {{/ {{string-length r.path}} 1_024}}}}}} {nested}}}"),
            "over-budget",
        ),
    ];
    for (from, to, code) in edits {
        assert_eq!(edit(from, &to).unwrap_err().code(), code);
        assert_eq!(send(server, "POST /orders", "clerk-token"), "200 welcome");
        assert_eq!(send(server, "GET /admin", "clerk-token"), "403 clerk is not one of the admins");
    }
}

#[test]
fn an_edit_that_lets_a_stranger_in_is_refused_with_such_a_request() {
    let (server, gate) = start();
    let (rules, _claim) = RULES.split_once("// And to this").unwrap();
    let edit = rules.replace(r#"{= r.path "/health"}"#, r#"{ends-with? r.path "/health"}"#);
    let error = gate.reload(&edit).unwrap_err();
    assert_eq!(error.message(), "this version breaks the claim `strangers-stay-out`");
    assert!(error.to_string().contains(r#"/health" headers: {dict}}"#), "{error}");
    assert_eq!(send(server, "GET /admin/health", ""), "401 who are you?");
}

#[test]
fn a_denial_is_logged_with_its_reasons_and_without_the_token() {
    let (log, logged) = std::sync::mpsc::channel();
    let (server, gate) = start_logging(move |denial| log.send(denial).unwrap());
    for _ in ["compiled in", "loaded"] {
        send(server, "GET /orders", "clerk-token");
        send(server, "GET /admin", "clerk-token");
        let denial = logged.try_iter().collect::<String>();
        assert!(denial.starts_with("denied GET \"/admin\": clerk is not one of the admins\n"), "{denial}");
        for reason in
            ["{in-group? directory user group} is false", r#"{starts-with? r.path "/admin"} is true"#]
        {
            assert!(denial.contains(reason) && !denial.contains("clerk-token"), "{denial}");
        }
        gate.reload(RULES).unwrap();
    }
}
