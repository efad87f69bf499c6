//! The stages recurse over forms and types, to a depth that the bounds limit. This gives them the stack for it.

/// Enough for the deepest nesting allowed, in a debug build. Pages that are not touched cost nothing.
const BYTES: usize = 256 << 20;

/// Runs `work` on a thread with a deep stack, or on this one where there are no threads.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let joined = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(BYTES)
            .spawn_scoped(scope, || work.take().map(|work| work()));
        thread.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    joined
        .or_else(|| work.map(|work| work()))
        .expect("either the thread has done the work or it is still here")
}
