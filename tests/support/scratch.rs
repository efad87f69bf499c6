//! Crates that depend on Picky as a user's would.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A folder of a test's own.
pub struct Folder {
    pub path: PathBuf,
}

impl Folder {
    pub fn empty(name: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if path.exists() {
            std::fs::remove_dir_all(&path).unwrap();
        }
        std::fs::create_dir_all(&path).unwrap();
        Self { path }
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.path.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
}

/// The standard output of a command that must have succeeded with no warning.
pub fn printed(output: Output) -> String {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !errors.contains("warning"), "{errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// Reads one of rustc's diagnostics.
pub fn file_and_message(diagnostic: &serde_json::Value) -> Option<(String, String)> {
    // A constant that panics does so inside the standard library's macro.
    let mut spans = std::iter::successors(diagnostic["spans"].get(0), |span| span["expansion"].get("span"));
    let is_own = |file: &&str| !file.ends_with("core/src/panic.rs");
    let file = spans.find_map(|span| span["file_name"].as_str().filter(is_own))?;
    Some((file.to_owned(), diagnostic["message"].as_str()?.to_owned()))
}

pub struct Scratch {
    root: Folder,
}

impl Scratch {
    /// A crate that knows Picky as `picky`.
    pub fn new(name: &str) -> Self {
        Self::with(name, "2024", "picky-lang")
    }

    pub fn with(name: &str, edition: &str, dependency: &str) -> Self {
        let package = if dependency == "picky-lang" { "" } else { ", package = 'picky-lang'" };
        Self::create(name, edition, dependency, package)
    }

    fn add_dependencies(&self, lines: &str) {
        let manifest = std::fs::read_to_string(self.root.path.join("Cargo.toml")).unwrap();
        self.write("Cargo.toml", &format!("{manifest}{lines}\n"));
    }

    /// A crate that turns on only these features of Picky's.
    pub fn with_features(name: &str, features: &[&str]) -> Self {
        Self::create(
            name,
            "2024",
            "picky-lang",
            &format!(", default-features = false, features = {features:?}"),
        )
    }

    fn create(name: &str, edition: &str, dependency: &str, keys: &str) -> Self {
        let (checkout, scratch) = (env!("CARGO_MANIFEST_DIR"), Self { root: Folder::empty(name) });
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '{edition}'\n[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\n{dependency} = {{ path = '{checkout}'{keys} }}\n"
        );
        scratch.write("Cargo.toml", &manifest);
        scratch
            .write("Cargo.lock", &std::fs::read_to_string(Path::new(checkout).join("Cargo.lock")).unwrap());
        scratch
    }

    /// Adds a crate in a folder of this one, as a dependency. `tables` go in its manifest.
    pub fn depend_on(&self, name: &str, tables: &str) {
        self.write(
            &format!("{name}/Cargo.toml"),
            &format!("[package]\nname = '{name}'\nedition = '2024'\n{tables}"),
        );
        self.add_dependencies(&format!("{name}.path = '{name}'"));
    }

    pub fn write(&self, path: &str, text: &str) {
        self.root.write(path, text);
    }

    /// All such crates share one target directory, so that Picky is built for them once.
    pub fn target() -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch-target")
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["--quiet", "--offline"])
            .args(arguments)
            .current_dir(&self.root.path)
            .env("CARGO_TARGET_DIR", Self::target());
        cargo.env("CARGO_TERM_COLOR", "never").output().unwrap()
    }

    /// The standard output of a command that must succeed with no warning.
    pub fn succeed(&self, arguments: &[&str]) -> String {
        printed(self.cargo(arguments))
    }

    /// The file and the message of each error and warning.
    pub fn diagnostics(&self) -> Vec<(String, String)> {
        let output = String::from_utf8(self.cargo(&["check", "--message-format=json"]).stdout).unwrap();
        let diagnostic =
            |line| file_and_message(&serde_json::from_str::<serde_json::Value>(line).unwrap()["message"]);
        output.lines().filter_map(diagnostic).collect()
    }
}
