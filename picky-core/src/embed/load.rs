//! Replacing a module while the program runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Instance;
use crate::bounds::Bound;
use crate::diagnostic::Error;
use crate::program::{Analysis, BUILD_LIMITS, Source};
use crate::runtime::Limits;
use crate::source::{Disk, Loader, NoFiles};

/// What a module's `load_with` and `load_path_with` allow, where that differs from `load` and `load_path`.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    allows_rec: bool,
    imports: Option<PathBuf>,
    max_bytes: Option<usize>,
    limits: Option<Limits>,
}

impl LoadOptions {
    /// Accepts `rec` with no proof that it ends, unless the text says `#![total]`. The step limit still holds.
    #[must_use]
    pub fn allow_rec(self) -> Self {
        Self { allows_rec: true, ..self }
    }

    /// Lets a text that is no file import files, by paths that start from `directory`.
    ///
    /// This is no sandbox: a path may lead out of the directory, and an error quotes the file that it is in.
    #[must_use]
    pub fn allow_imports(self, directory: impl Into<PathBuf>) -> Self {
        Self { imports: Some(directory.into()), ..self }
    }

    /// Refuses with `too-large`, before any checking, a text that is longer than this with its imports.
    ///
    /// The default is 16 MiB, which cannot be raised.
    #[must_use]
    pub fn max_bytes(self, bytes: usize) -> Self {
        Self { max_bytes: Some(bytes), ..self }
    }

    /// Sets what the text's tests may use together, and what computing its definitions may use.
    ///
    /// The default is 10⁸ steps and 256 MiB. Calls of the loaded module have limits of their own.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits: Some(limits), ..self }
    }
}

impl Instance {
    /// Checks and compiles a new version.
    ///
    /// # Errors
    /// Every mistake in it, and every way in which it differs from the version that was compiled in.
    pub fn load(self, text: &str, options: &LoadOptions) -> Result<Self, Error> {
        let loader: &dyn Loader = if options.imports.is_some() { &Disk } else { &NoFiles };
        let directory = options.imports.clone().unwrap_or_default();
        self.replace(Source { loader, directory, ..Source::text("<text>", text.as_bytes()) }, options)
    }

    /// Checks and compiles a new version from a file and its imports.
    ///
    /// # Errors
    /// As for [`Self::load`], or the file is unreadable.
    pub fn load_path(self, path: &Path, options: &LoadOptions) -> Result<Self, Error> {
        Source::with_file(path, &path.display().to_string(), |source| self.replace(source, options))
    }

    fn replace(mut self, source: Source<'_>, options: &LoadOptions) -> Result<Self, Error> {
        let max_bytes = options.max_bytes.filter(|&bytes| bytes < Bound::SourceBytes.limit());
        let source = Source {
            is_total: !options.allows_rec,
            size: max_bytes.map_or(Bound::SourceBytes, Bound::ChosenBytes),
            build_limits: options.limits.unwrap_or(BUILD_LIMITS),
            ..source
        };
        let old = self.baked.interface();
        self.loaded = Some(Arc::new(Analysis::of(&source, |analysis| analysis.replacement(old))?));
        Ok(self)
    }
}
