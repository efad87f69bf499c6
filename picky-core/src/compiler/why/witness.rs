//! `picky::why`.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::tree::Tree;
use super::{Probed, Purpose, Why};
use crate::compiler::load::Program;
use crate::compiler::program::{Host, Recipe};
use crate::runtime::code::FunctionId;
use crate::runtime::embed::witness::{Call, Witness};
use crate::runtime::embed::{BUILD_LIMITS, Instance, Proof};
use crate::runtime::error::{Fault, FaultAt};
use crate::runtime::eval::Machine;
use crate::runtime::values::{Limits, Meter};

/// Makes some calls of a module, and says why each gave what it did. This needs the feature `why`.
///
/// `calls` is given a stand-in for `subject`, whose every call gives the same result and calls each `extern` as often.
/// It is then made again with probes and the same answers, within the same limits, so getters are read twice.
pub fn why<M: Explainable, T>(subject: &M, calls: impl FnOnce(&M) -> T) -> (T, Why) {
    let (stand_in, notebook) = subject.with_notebook();
    let result = calls(&stand_in);
    (result, Why(notebook.0.trees.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or_default()))
}

/// What [`why`] can explain: a generated `Module`, a rule, or a [`Program`].
pub trait Explainable: Sized {
    #[doc(hidden)]
    fn with_notebook(&self) -> (Self, Notebook);
}

/// Takes down the reasons of calls.
#[derive(Clone)]
pub struct Notebook(Arc<Pages>);

struct Pages {
    probed: Option<Arc<Probed>>,
    /// There is no list once it has been read, as a stand-in may have been cloned.
    trees: Mutex<Option<Vec<Tree>>>,
}

impl Notebook {
    fn of(probed: Option<Arc<Probed>>) -> Self {
        Self(Arc::new(Pages { probed, trees: Mutex::new(Some(Vec::new())) }))
    }

    /// A stand-in for an instance, and the notebook that its calls go to.
    pub(crate) fn watching(instance: &Instance, probed: Option<Arc<Probed>>) -> (Instance, Self) {
        let (notebook, mut stand_in) = (Self::of(probed), instance.clone());
        stand_in.witness = Some(notebook.0.clone());
        (stand_in, notebook)
    }

    #[cfg(feature = "serde")]
    pub(crate) fn take_down(&self, why: Why) {
        why.0.into_iter().for_each(|tree| self.0.add(tree));
    }

    /// Explains a run of a whole program.
    pub(crate) fn hear_of_run(&self, limits: Limits, fault: Option<Fault>) {
        self.0.probed.iter().for_each(|probed| self.0.add(probed.explain_main(limits, fault)));
    }
}

impl Pages {
    fn add(&self, tree: Tree) {
        if let Some(trees) = &mut *self.trees.lock().unwrap_or_else(PoisonError::into_inner) {
            trees.reserve_exact(usize::from(trees.is_empty()));
            trees.push(tree);
        }
    }
}

impl Witness for Pages {
    fn hear_of<'h>(
        &'h self,
        Call { baked, arena, entry, arguments, proof, limits, answers, fault }: Call<'_, 'h>,
    ) {
        let Some(probed) = &self.probed else { return };
        let mut machine = baked.machine(&probed.executable, Meter::new(limits));
        (machine.heap.is_proved, machine.heap.arena) = (proof != Proof::Nothing, Some(arena));
        let is_whole = answers.is_whole();
        let answers = answers.place_in(&mut machine.heap);
        machine.keep_trail(Some(answers));
        let outcome = machine.enter_with(entry, arguments);
        let outcome = outcome.map_err(|stop| {
            if stop.fault() == Fault::NoHost && !is_whole { Fault::Interrupted.into() } else { stop }
        });
        self.add(probed.conclude_alone(&mut machine, outcome, fault));
        machine.park();
    }
}

impl Probed {
    pub(super) fn explain_main(self: &Arc<Self>, limits: Limits, fault: Option<Fault>) -> Tree {
        let mut machine =
            Machine::new(&self.executable.code, crate::runtime::eval::no_externs, Meter::new(limits));
        machine.keep_trail(None);
        let outcome = machine.main();
        self.conclude_alone(&mut machine, outcome, fault)
    }
}

impl Explainable for Program {
    fn with_notebook(&self) -> (Self, Notebook) {
        let notebook = Notebook::of(self.checked.recipe.probed(Purpose::Program).cloned());
        (Self { notebook: Some(notebook.clone()), ..self.clone() }, notebook)
    }
}

/// The text of a module that was compiled in.
pub struct Explained {
    baked: &'static [u8],
    recipe: OnceLock<Recipe>,
}

impl Explained {
    /// Takes what the macro wrote.
    pub const fn new(baked: &'static [u8]) -> Self {
        Self { baked, recipe: OnceLock::new() }
    }

    fn recipe(&self) -> &Recipe {
        self.recipe.get_or_init(|| Recipe::from_baked(self.baked))
    }

    /// A stand-in for a version of this module.
    pub fn watch(&self, instance: &Instance) -> (Instance, Notebook) {
        let attachment = instance.loaded.as_ref().and_then(|loaded| loaded.attachment.as_deref());
        let own = attachment.and_then(|attachment| (attachment as &dyn Any).downcast_ref());
        Notebook::watching(instance, own.unwrap_or_else(|| self.recipe()).probed(Purpose::Module).cloned())
    }

    /// As [`Instance::assert_test`], with the reasons of a failure.
    ///
    /// # Panics
    /// The test fails.
    #[track_caller]
    pub fn assert_test(&self, instance: &Instance, number: usize, sides: [FunctionId; 2], title: &str) {
        if let Err((words, fault)) = instance.test(sides, title) {
            let (probed, mut meter) = (self.recipe().probed(Purpose::Module), Meter::new(BUILD_LIMITS));
            let why = probed.map(|probed| {
                probed.explain_test(
                    number,
                    fault.map(FaultAt::fault),
                    Host::Bound(instance.baked),
                    &mut meter,
                )
            });
            panic!("{words}\n{}", why.unwrap_or_default())
        }
    }
}
