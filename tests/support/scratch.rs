//! Crates that depend on Picky as a user's would.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Scratch {
    root: PathBuf,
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

    /// The same as `new`, with the types that are behind features, and with every call held to its contract.
    pub fn full(name: &str) -> Self {
        let scratch = Self::create(name, "2024", "picky-lang", ", features = ['full']");
        let core = format!(
            "picky-core = {{ path = '{}/picky-core', features = ['audit'] }}",
            env!("CARGO_MANIFEST_DIR")
        );
        scratch.add_dependencies(&format!("{core}\nserde_json = '1'"));
        scratch
    }

    fn add_dependencies(&self, lines: &str) {
        let manifest = std::fs::read_to_string(self.root.join("Cargo.toml")).unwrap();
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
        let (checkout, root) =
            (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        if root.exists() {
            std::fs::remove_dir_all(&root).unwrap();
        }
        let scratch = Self { root };
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '{edition}'\n[workspace]\n[profile.dev]\ndebug = false\n\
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
        let path = self.root.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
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
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", Self::target());
        cargo.env("CARGO_TERM_COLOR", "never").output().unwrap()
    }

    /// The standard output of a command that must succeed with no warning.
    pub fn succeed(&self, arguments: &[&str]) -> String {
        let output = self.cargo(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !errors.contains("warning"), "{errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The file and the message of each error and warning.
    pub fn diagnostics(&self) -> Vec<(String, String)> {
        let output = String::from_utf8(self.cargo(&["check", "--message-format=json"]).stdout).unwrap();
        let diagnostic = |line: &str| {
            let message = &serde_json::from_str::<serde_json::Value>(line).unwrap()["message"];
            // A constant that panics does so inside the standard library's macro.
            let mut spans =
                std::iter::successors(message["spans"].get(0), |span| span["expansion"].get("span"));
            let is_own = |file: &&str| !file.ends_with("core/src/panic.rs");
            let file = spans.find_map(|span| span["file_name"].as_str().filter(is_own))?;
            Some((file.to_owned(), message["message"].as_str()?.to_owned()))
        };
        output.lines().filter_map(diagnostic).collect()
    }
}
