//! Crates that rustc builds straight against the Picky that the tests use, which has every feature and the audit.
//!
//! Cargo would build Picky again for them, and only one at a time.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;

use super::in_checkout;
use super::scratch::{Folder, file_and_message, printed};

/// The flags that name the libraries. Cargo has built them for these tests, so it only says where they are.
static LIBRARIES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--quiet", "--offline", "--no-run", "--test", "library", "--message-format=json"]);
    let messages = printed(cargo.current_dir(in_checkout("")).output().unwrap());
    let flags = |line: &str| {
        let message: Value = serde_json::from_str(line).unwrap();
        let name =
            message["target"]["name"].as_str().filter(|name| ["picky", "serde_json"].contains(name))?;
        // The macro has a serde_json of its own, without the default features.
        message["features"].as_array()?.contains(&"default".into()).then_some(())?;
        let mut files = message["filenames"].as_array()?.iter().filter_map(Value::as_str);
        let library = Path::new(files.find(|file| file.ends_with(".rlib"))?);
        let (folder, library) = (library.parent()?.display(), library.display());
        Some([format!("--extern={name}={library}"), format!("-Ldependency={folder}")])
    };
    messages.lines().filter_map(flags).flatten().collect()
});

/// rustc, for a crate whose paths start at `root`.
pub fn rustc(root: &Path) -> Command {
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(root).env("CARGO_MANIFEST_DIR", root).args(["--edition=2024"]).args(&*LIBRARIES);
    rustc
}

pub struct Linked(Folder);

impl Linked {
    pub fn new(name: &str) -> Self {
        Self(Folder::empty(name))
    }

    pub fn write(&self, path: &str, text: &str) {
        self.0.write(path, text);
    }

    fn build(&self, arguments: &[&str]) -> PathBuf {
        printed(rustc(&self.0.path).args(arguments).args(["-o", "program"]).output().unwrap());
        self.0.path.join("program")
    }

    /// What `src/main.rs` prints. It must build with no warning, and succeed.
    pub fn run(&self) -> String {
        printed(Command::new(self.build(&["src/main.rs"])).output().unwrap())
    }

    /// The file and the message of each error and warning in `src/lib.rs`.
    pub fn diagnostics(&self) -> Vec<(String, String)> {
        let mut rustc = rustc(&self.0.path);
        let Output { stderr, .. } = rustc
            .args(["src/lib.rs", "--crate-type=lib", "--emit=metadata", "--error-format=json"])
            .output()
            .unwrap();
        let lines = String::from_utf8(stderr).unwrap();
        lines.lines().filter_map(|line| file_and_message(&serde_json::from_str(line).unwrap())).collect()
    }
}
