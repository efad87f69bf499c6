//! Checking text while the program runs, to replace a module or to stand alone.

mod standalone;

pub use standalone::{Program, Value, check, check_path};

pub use std::path::Path;
use std::path::PathBuf;
use std::sync::OnceLock;

use crate::compiler::bounds::Bound;
use crate::compiler::interface::Interface;
use crate::compiler::program::{Analysis, Bundle, Source, Texts};
use crate::compiler::source::{Disk, Loader, NoFiles};
use crate::runtime::code::wire::Wire;
use crate::runtime::embed::{BUILD_LIMITS, Baked, Instance};
use crate::runtime::error::Error;
use crate::runtime::values::Limits;

/// What a module's `load_with` and `load_path_with` allow, where that differs from `load` and `load_path`.
///
/// A rule type's `parse_with` and `from_cel_with` take these too. A rule has no imports, tests or definitions.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    pub(crate) allows_rec: bool,
    imports: Option<PathBuf>,
    max_bytes: Option<usize>,
    pub(crate) limits: Option<Limits>,
}

impl LoadOptions {
    /// Accepts `rec` with no proof that it ends, unless the text says `#![total]`. The step limit still holds.
    #[must_use]
    pub fn allow_rec(self) -> Self {
        Self { allows_rec: true, ..self }
    }

    /// Lets a text that is no file import files, by paths that start from `directory`.
    /// A file that is there is read in place of the copy that was compiled in.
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

    /// Sets what the text's tests may use together, what computing its definitions may use, and what
    /// the examples that are tried on its claims may use.
    ///
    /// The default is 10⁸ steps and 256 MiB. Calls of the loaded module have limits of their own, but for those of an
    /// infallible function, which has none. So that must be proved to keep within these too, at the `size` of its
    /// budget, or within what the version that was compiled in takes.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits: Some(limits), ..self }
    }

    pub(crate) fn size(&self) -> Bound {
        self.max_bytes
            .filter(|&bytes| bytes < Bound::SourceBytes.limit())
            .map_or(Bound::SourceBytes, Bound::ChosenBytes)
    }
}

/// A module that was compiled in, and what new text is compared with.
pub struct Replaceable {
    baked: &'static Baked,
    signature: &'static [u8],
    unpacked: OnceLock<(Interface, Bundle, Option<Texts>)>,
}

impl Replaceable {
    /// Takes what the macro wrote.
    pub const fn new(baked: &'static Baked, signature: &'static [u8]) -> Self {
        Self { baked, signature, unpacked: OnceLock::new() }
    }

    /// Checks and compiles a new version.
    ///
    /// # Errors
    /// Every mistake in it, and every way in which it differs from the version that was compiled in.
    pub fn load(&self, text: &str, options: &LoadOptions) -> Result<Instance, Error> {
        let loader: &dyn Loader = if options.imports.is_some() { &Disk } else { &NoFiles };
        let directory = options.imports.clone().unwrap_or_default();
        self.replace(Source { loader, directory, ..Source::text("<text>", text.as_bytes()) }, options)
    }

    /// Checks and compiles a new version from a file and its imports.
    ///
    /// # Errors
    /// As for [`Self::load`], or the file is unreadable.
    pub fn load_path(&self, path: &Path, options: &LoadOptions) -> Result<Instance, Error> {
        Source::with_file(path, &path.display().to_string(), |source| self.replace(source, options))
    }

    fn replace(&self, source: Source<'_>, options: &LoadOptions) -> Result<Instance, Error> {
        let (old, bundle, legacy) = self.unpacked.get_or_init(|| {
            let mut bytes = self.signature;
            (Interface::get(&mut bytes), Bundle::get(&mut bytes), Wire::get(&mut bytes))
        });
        let source = Source {
            bundle: Some(bundle),
            is_total: !options.allows_rec,
            size: options.size(),
            build_limits: options.limits.unwrap_or(BUILD_LIMITS),
            ..source
        };
        Ok(Instance::new(self.baked).replaced(Analysis::of(&source, |analysis| {
            analysis.replacement((old, legacy.as_ref()), self.baked, options.limits)
        })?))
    }
}
