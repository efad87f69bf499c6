//! Code, with the means to say where a run of it stopped.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::Code;
use super::wire::{Wire, wire};
use crate::runtime::error::{Cause, Error, Excerpts, FaultAt, Place, Span, describe_fault};
use crate::runtime::values::Heap;

/// Code, and where each part of it came from.
pub struct Executable {
    /// The code.
    pub code: Code,
    origin: Origin,
    #[cfg(feature = "why")]
    pub(crate) attachment: Option<Arc<dyn crate::runtime::embed::witness::Attachment>>,
}

enum Origin {
    Text(Vec<Span>, Arc<dyn Excerpts>),
    /// The macro leaves the text behind, and keeps file names, lines and columns.
    Places(Vec<String>, Vec<Mark>),
}

struct Mark {
    file: usize,
    line: u32,
    column: u32,
}
wire!(struct Mark { file line column });

impl Executable {
    pub(crate) fn new(code: Code, sites: Vec<Span>, sources: Arc<dyn Excerpts>) -> Self {
        Self {
            code,
            origin: Origin::Text(sites, sources),
            #[cfg(feature = "why")]
            attachment: None,
        }
    }

    pub(crate) fn span(&self, stop: FaultAt) -> Option<Span> {
        if let Origin::Text(sites, _) = &self.origin { sites.get(stop.site()).copied() } else { None }
    }

    /// Says why a run with this heap stopped.
    #[cold]
    pub fn error(&self, stop: FaultAt, heap: &mut Heap<'_>) -> Error {
        self.explain(stop, heap.take_cause())
    }

    pub(crate) fn explain(&self, stop: FaultAt, cause: Option<Cause>) -> Error {
        let (detail, source) = cause.map_or((None, None), |cause| (Some(cause.message.into()), cause.source));
        let mut report = describe_fault(stop.fault(), detail);
        let error = match &self.origin {
            Origin::Text(_, sources) => {
                report.span = self.span(stop);
                Error::in_sources(vec![report], sources.clone())
            }
            Origin::Places(files, marks) => {
                let place =
                    |&Mark { file, line, column }: &Mark| Place { file: files[file].clone(), line, column };
                Error::at_place(report, marks.get(stop.site()).map(place))
            }
        };
        error.caused_by(stop.fault(), source)
    }

    /// The bytes for the macro to put in the user's binary.
    pub fn bake(&self, place: impl Fn(Span) -> Place) -> Vec<u8> {
        let sites = if let Origin::Text(sites, _) = &self.origin { &sites[..] } else { &[] };
        let (mut files, mut known) = (Vec::new(), BTreeMap::new());
        let marks = sites.iter().map(|&site| {
            let Place { file, line, column } = place(site);
            let file = *known.entry(file).or_insert_with_key(|file| {
                files.push(file.clone());
                files.len() - 1
            });
            Mark { file, line, column }
        });
        [self.code.to_bytes(), marks.collect::<Vec<Mark>>().to_bytes(), files.to_bytes()].concat()
    }

    pub(crate) fn from_baked(mut bytes: &[u8]) -> Self {
        let (code, marks, files) = (Code::get(&mut bytes), Wire::get(&mut bytes), Wire::get(&mut bytes));
        code.verify();
        Self {
            code,
            origin: Origin::Places(files, marks),
            #[cfg(feature = "why")]
            attachment: None,
        }
    }
}
