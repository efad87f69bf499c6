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
    Deny { status: i64, reason: String },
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
    /// Is told why each request was denied.
    log: Box<dyn Fn(String) + Send + Sync>,
}

impl Gate {
    fn new(directory: Directory, log: impl Fn(String) + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self {
            rules: ArcSwap::from_pointee(rules::Module::default()),
            directory,
            log: Box::new(log),
        })
    }

    /// Text that is refused changes nothing.
    fn reload(&self, text: &str) -> Result<(), picky::Error> {
        let limits = Limits::default().steps(100_000).memory(1 << 20);
        let module =
            rules::Module::load_with(text, &LoadOptions::default().max_bytes(64 << 10).limits(limits))?;
        self.rules.store(Arc::new(module));
        Ok(())
    }
}

/// Whether nothing in a request is larger than the `size` of the budget in `rules.picky`. Picky does not check that.
fn is_within_budget(request: &Request) -> bool {
    const SIZE: usize = 1_024;
    let headers = request.headers().iter().flat_map(|(name, value)| [name.as_str().len(), value.len()]);
    let others = [request.method().as_str().len(), request.uri().path().len(), request.headers().len()];
    headers.chain(others).all(|size| size <= SIZE)
}

async fn authorise(State(gate): State<Arc<Gate>>, request: Request, next: Next) -> Response {
    if !is_within_budget(&request) {
        return StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE.into_response();
    }
    let rules = gate.rules.load_full();
    match rules.authorise(&gate.directory, &request) {
        Verdict::Allow => next.run(request).await,
        Verdict::Deny { status, reason } => {
            // Only a denial pays for its reasons. The headers are `#[secret]`, so no token reaches the log.
            let (_, why) = picky::why(&*rules, |rules| rules.authorise(&gate.directory, &request));
            (gate.log)(format!("denied {} {:?}: {reason}\n{why}", request.method(), request.uri().path()));
            let status = u16::try_from(status).ok().and_then(|status| StatusCode::from_u16(status).ok());
            (status.unwrap_or(StatusCode::FORBIDDEN), reason).into_response()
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
    let listener = TcpListener::bind("127.0.0.1:3000").await?;
    let gate = Gate::new(Directory::sample(), |denial| eprintln!("{denial}"));
    println!("serving on {}, by the rules in {}", listener.local_addr()?, path.display());
    follow(path, &gate, |outcome| match outcome {
        Ok(()) => println!("loaded the rules"),
        Err(error) => eprintln!("kept the old rules:\n{error}"),
    });
    Ok(serve(listener, gate).await?)
}
