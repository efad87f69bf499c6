//! Running the binary in a directory of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_picky");

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Compares a file of the repository with what it is generated from, or rewrites it under `PICKY_BLESS`.
#[track_caller]
pub fn assert_generated(path: &str, expected: &str) {
    let file = repository().join(path);
    if std::env::var_os("PICKY_BLESS").is_some() {
        std::fs::write(&file, expected).unwrap();
    }
    assert_eq!(std::fs::read_to_string(file).unwrap(), expected, "{path} is stale: set PICKY_BLESS=1");
}

/// One text, in each of the ways that editors save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let little = format!("\u{feff}{crlf}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    vec![marked.into(), crlf.into(), little, big, text.trim_end().into()]
}

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, stdin: impl AsRef<[u8]>) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref());
        let output = std::thread::scope(|scope| {
            // A command may fail before it reads its input.
            scope.spawn(move || pipe.write_all(bytes).ok());
            child.wait_with_output().unwrap()
        });
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    /// Asserts success, and returns the output.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    pub fn fails(&self, code: &str, words: &str) {
        let is_right = self.stderr.starts_with(&format!("error[{code}]: ")) && self.stderr.contains(words);
        assert!(self.status == Some(1) && is_right, "expected `{code}` with `{words}`: {self:#?}");
    }

    /// Asserts that `--assert` has failed with nothing else amiss, and returns the output.
    #[track_caller]
    pub fn violations(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(1), ""));
        self.stdout
    }

    #[track_caller]
    pub fn is_refused(&self, words: &str) {
        assert!(self.status == Some(2) && self.stderr.contains(words), "expected `{words}`: {self:#?}");
    }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("données 数据 ").tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn picky(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Outcome {
        Outcome::of(Command::new(BINARY).args(arguments.split(' ')).current_dir(self.0.path()), stdin)
    }
}

pub fn picky(arguments: &str, stdin: impl AsRef<[u8]>) -> Outcome {
    Folder::new().picky(arguments, stdin)
}
