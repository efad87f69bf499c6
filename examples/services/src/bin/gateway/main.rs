//! An axum service whose middleware asks a rule file about each request. The file can be edited while it serves.
//!
//! `cargo run --bin gateway`, and then `curl -H 'Authorization: Bearer clerk-token' 127.0.0.1:3000/admin`.

mod directory;
mod headers;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use arc_swap::ArcSwap;
use axum::Router;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use picky::{Limits, LoadOptions};
use tokio::net::TcpListener;

use directory::Directory;
use headers::Headers;

enum Verdict {
    Allow,
    Deny { status: u16, reason: String },
}

picky::picky! {
    #[bind(
        Request = Request {
            method: |r| r.method().as_str(),
            path: |r| r.uri().path(),
            headers: |r| Headers(r.headers()),
        },
        Verdict = Verdict,
        Directory = Directory,
        user-of = Directory::user_of,
        in-group? = Directory::is_in_group,
    )]
    #[native]
    mod rules = "src/bin/gateway/rules.picky";
}

struct Gate {
    rules: ArcSwap<rules::Module>,
    directory: Directory,
}

impl Gate {
    fn new(directory: Directory) -> Arc<Self> {
        Arc::new(Self {
            rules: ArcSwap::from_pointee(rules::Module::default().with_limits(limits())),
            directory,
        })
    }

    /// Text that is refused changes nothing.
    fn reload(&self, text: &str) -> Result<(), picky::Error> {
        let module = rules::Module::load_with(text, &LoadOptions::default().limits(limits()))?;
        self.rules.store(Arc::new(module.with_limits(limits())));
        Ok(())
    }
}

fn limits() -> Limits {
    Limits::default().steps(100_000).memory(1 << 20)
}

async fn authorise(State(gate): State<Arc<Gate>>, request: Request, next: Next) -> Response {
    let verdict = gate.rules.load().authorise(&gate.directory, &request);
    match verdict {
        Ok(Verdict::Allow) => next.run(request).await,
        Ok(Verdict::Deny { status, reason }) => {
            (StatusCode::from_u16(status).unwrap_or(StatusCode::FORBIDDEN), reason).into_response()
        }
        Err(error) => {
            eprintln!("{error}");
            StatusCode::INTERNAL_SERVER_ERROR.into_response()
        }
    }
}

async fn serve(listener: TcpListener, gate: Arc<Gate>) -> std::io::Result<()> {
    let app = Router::new().fallback(async || "welcome").layer(from_fn_with_state(gate, authorise));
    axum::serve(listener, app).await
}

/// Loads the file whenever its text changes, until the gate is gone. `report` is told each outcome.
fn follow(path: PathBuf, gate: &Arc<Gate>, report: impl Fn(Result<(), picky::Error>) + Send + 'static) {
    let gate = Arc::downgrade(gate);
    std::thread::spawn(move || {
        let mut seen = None;
        while let Some(gate) = gate.upgrade() {
            // The file may be missing for a moment while an editor replaces it.
            if let Ok(text) = std::fs::read_to_string(&path)
                && seen.as_ref() != Some(&text)
            {
                report(gate.reload(&text));
                seen = Some(text);
            }
            std::thread::sleep(Duration::from_millis(200));
        }
    });
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/bin/gateway/rules.picky");
    let (listener, gate) = (TcpListener::bind("127.0.0.1:3000").await?, Gate::new(Directory::sample()));
    println!("serving on {}, by the rules in {}", listener.local_addr()?, path.display());
    follow(path, &gate, |outcome| match outcome {
        Ok(()) => println!("loaded the rules"),
        Err(error) => eprintln!("kept the old rules:\n{error}"),
    });
    Ok(serve(listener, gate).await?)
}
