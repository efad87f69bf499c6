//! A request filter whose rules an operator can edit while it serves.
//!
//! Run it, type requests such as `GET /admin`, and edit `rules.picky`. A good edit takes effect at once. A bad one
//! is reported, and the last good rules go on serving: try `=` in place of the first `starts-with?`. An argument names
//! another rule file.

mod live;

use std::io::BufRead;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};

use live::LiveRules;

const WORKERS: usize = 4;

struct Request {
    method: String,
    path: String,
    reply: Sender<u16>,
}

picky::picky! {
    #[bind(Request = crate::Request)]
    mod rules = "examples/hot_reload/rules.picky";
}

fn status(rules: &LiveRules, request: &Request) -> u16 {
    match rules.current().verdict(request) {
        rules::Verdict::Allow => 200,
        rules::Verdict::Deny { status } => u16::try_from(status).unwrap_or(500),
    }
}

/// Answers requests until there are no more senders.
fn serve(rules: &LiveRules, queue: Receiver<Request>) {
    let queue = Mutex::new(queue);
    let next = || queue.lock().ok()?.recv().ok();
    std::thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                std::iter::from_fn(next).for_each(|request| _ = request.reply.send(status(rules, &request)))
            });
        }
    });
}

fn ask(requests: &Sender<Request>, line: &str) -> Option<u16> {
    let ((method, path), (reply, answer)) = (line.split_once(' ')?, mpsc::channel());
    requests.send(Request { method: method.to_owned(), path: path.to_owned(), reply }).ok()?;
    answer.recv().ok()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/hot_reload/rules.picky");
    let path = std::env::args_os().nth(1).unwrap_or(default.into());
    let rules = LiveRules::watch(path.as_ref(), |outcome| match outcome {
        Ok(()) => eprintln!("rules loaded"),
        Err(error) => eprintln!("keeping the old rules:\n{error}"),
    })?;
    let (requests, queue) = mpsc::channel();
    std::thread::spawn(move || serve(&rules, queue));
    for line in std::io::stdin().lock().lines() {
        println!("{}", ask(&requests, &line?).unwrap_or(400));
    }
    Ok(())
}

#[test]
fn good_edits_are_swapped_in_and_bad_ones_reported() {
    let (directory, original) = (tempfile::tempdir().unwrap(), include_str!("rules.picky"));
    let (path, draft) = (directory.path().join("rules.picky"), directory.path().join("draft"));
    std::fs::write(&path, original).unwrap();
    let ((report, reports), (requests, queue)) = (mpsc::channel(), mpsc::channel());
    let rules =
        LiveRules::watch(&path, move |outcome| _ = report.send(outcome.map_err(|it| it.code().to_owned())))
            .unwrap();
    let server = std::thread::spawn(move || serve(&rules, queue));
    assert_eq!((reports.recv().unwrap(), ask(&requests, "GET /admin")), (Ok(()), Some(403)));

    for (from, to, refusal, status) in [
        ("403", "\"no\"", Some("type-mismatch"), 403),
        ("403", "404", None, 404),
        ("/admin", "/", Some("test-failed"), 404),
        ("403", "{count even? {range 0 1_000_000}}", Some("over-budget"), 404),
        ("403", "{/ 403 {string-length r.method}}", Some("may-fail"), 404),
    ] {
        std::fs::write(&draft, original.replace(from, to)).unwrap();
        std::fs::rename(&draft, &path).unwrap();
        // One save may be reported more than once, so earlier reports are passed over.
        let patience = std::time::Duration::from_secs(60);
        while reports.recv_timeout(patience).unwrap().err().as_deref() != refusal {}
        assert_eq!([ask(&requests, "GET /admin"), ask(&requests, "GET /")], [Some(status), Some(200)]);
    }
    drop(requests);
    server.join().unwrap();
}

#[test]
fn an_edit_that_opens_the_admin_pages_is_refused_with_a_request_that_gets_in() {
    let (rules, _claim) = include_str!("rules.picky").split_once("// No edit can open").unwrap();
    let error = rules::Module::load(&rules.replace("{starts-with? r.path", "{= r.path")).unwrap_err();
    assert_eq!(error.message(), "this version breaks the claim `admin-is-closed`");
    assert!(error.to_string().contains(r#"when `r` is {Request method: "GET" path: "/admin/"}"#), "{error}");
}
