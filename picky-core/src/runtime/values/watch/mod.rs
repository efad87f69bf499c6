//! What listens to a run that is made for its reasons or its coverage.

mod answers;
#[cfg(feature = "tools")]
mod tally;
mod trail;

pub(crate) use answers::Answers;
#[cfg(feature = "tools")]
pub(crate) use tally::Tally;
pub(crate) use trail::{Entry, Reach, Trail};

use super::{Heap, Value};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::probe::Probe;

pub(crate) enum Watch<'h> {
    /// Of ordinary code, which is to be run again with probes.
    Answers(Answers<'h>),
    Trail(Trail),
    #[cfg(feature = "tools")]
    Tally(Tally),
}

impl Watch<'_> {
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        let trail = if let Self::Trail(trail) = self { Some(trail) } else { None };
        trail.into_iter().flat_map(Trail::roots)
    }
}

impl Heap<'_> {
    #[inline(never)]
    pub(crate) fn probe(&mut self, probe: Probe, value: Value) -> Outcome<()> {
        match self.watch.as_deref_mut() {
            Some(Watch::Trail(trail)) => trail.hear(probe, value),
            #[cfg(feature = "tools")]
            Some(Watch::Tally(tally)) => {
                tally.hear(probe, value);
                Ok(())
            }
            Some(Watch::Answers(_)) | None => Ok(()),
        }
    }

    pub(crate) fn trail(&mut self) -> Option<&mut Trail> {
        if let Some(Watch::Trail(trail)) = self.watch.as_deref_mut() { Some(trail) } else { None }
    }

    /// Calls an `extern` and keeps its answer, or gives the one that was kept for this call.
    #[cold]
    pub(crate) fn ask_watched(&mut self, ask: &dyn Fn(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        if let Some(answers) = self.trail().and_then(|trail| trail.answers.as_mut()) {
            return answers.pop().ok_or(Fault::NoHost);
        }
        let before = self.arenas.lengths();
        let answer = ask(self)?;
        if let Some(Watch::Answers(answers)) = self.watch.as_deref_mut() {
            answers.keep(answer, &self.arenas, before);
        }
        Ok(answer)
    }
}
