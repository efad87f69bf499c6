//! Rules that follow their file.

use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use arc_swap::ArcSwap;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::rules::Module;

/// An editor saves in several steps. The file is read once it has been still for this long.
const SETTLING: Duration = Duration::from_millis(100);

pub struct LiveRules {
    current: Arc<ArcSwap<Module>>,
    _watcher: RecommendedWatcher,
}

impl LiveRules {
    /// Starts from the file or, if that is refused, from the rules that were compiled in.
    /// `report` is told the outcome of each load.
    pub fn watch(
        path: &Path,
        report: impl Fn(Result<(), picky::Error>) + Send + 'static,
    ) -> notify::Result<Self> {
        let path = std::path::absolute(path)?;
        let (changes, changed) = mpsc::channel();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let is_rule_file = |path: &std::path::PathBuf| path.extension().is_some_and(|it| it == "picky");
            if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_rule_file)) {
                let _ = changes.send(());
            }
        })?;
        // The directory, as editors replace a file rather than write to it, and as the file may import others.
        watcher.watch(path.parent().unwrap_or(&path), RecursiveMode::Recursive)?;

        let current = Arc::new(ArcSwap::from_pointee(Module::default()));
        let shared = Arc::clone(&current);
        let reload = move || report(Module::load_path(&path).map(|module| shared.store(Arc::new(module))));
        reload();
        std::thread::spawn(move || {
            while changed.recv().is_ok() {
                while changed.recv_timeout(SETTLING).is_ok() {}
                reload();
            }
        });
        Ok(Self { current, _watcher: watcher })
    }

    /// The latest good version. This takes no lock.
    pub fn current(&self) -> arc_swap::Guard<Arc<Module>> {
        self.current.load()
    }
}
