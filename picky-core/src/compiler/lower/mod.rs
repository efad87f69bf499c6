//! Lowering: from the typed core to the [`ir`].
//!
//! It works in one pass, and hands each term the destination of its value, so that tests become branches,
//! calls in tail position become tail calls, and few temporaries are made.

mod builder;
mod call;
mod cluster;
mod data;
mod dispatch;
mod effort;
mod extended;
mod idiom;
pub mod ir;
pub mod liveness;
mod pattern;
mod primitive;
mod probes;
mod reads;
mod row;
mod rule;
mod summary;
mod term;
mod traversal;

use foldhash::HashMap;

use self::builder::{Binding, Builder, Destination};
#[cfg(feature = "why")]
pub(crate) use self::data::variant_names;
use self::effort::Effort;
use self::ir::{Atom, Function, Operation, Statement};
pub(crate) use self::probes::Plan;
#[cfg(feature = "why")]
pub(crate) use self::probes::Probes;
pub(crate) use self::rule::{Foundation, lower_foundation, lower_rule};
use self::summary::Summary;
use crate::compiler::check::core::{Body, Checked, Group, Term, TermKind};
use crate::compiler::interface::Linkage;
use crate::compiler::read::Symbols;
use crate::compiler::types::DataId;
use crate::runtime::code::{FunctionId, GlobalId, NO_HOST, Site};
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;
use crate::runtime::values::{Constants, Tag, Value, VariantNames};

/// A program in the [`ir`].
#[derive(Default)]
pub(crate) struct Lowered {
    pub functions: Vec<Function>,
    /// The number of the first of them. Those before it are its module's.
    pub first_function: u32,
    pub constants: Constants,
    pub variants: Vec<VariantNames>,
    /// For each tag, whether it is of a declared datatype that has no other.
    pub is_record: Vec<bool>,
    pub sites: Vec<Span>,
    /// For each global, its own function if it is one, or else the function that computes it.
    pub globals: Vec<FunctionId>,
    /// The globals that need computing, each after those that it uses.
    pub computed: Vec<GlobalId>,
    /// The functions that Rust calls.
    pub entries: Vec<FunctionId>,
    /// Computes every definition, and then the result.
    pub main: Option<FunctionId>,
    /// The two sides of each test.
    pub tests: Vec<[FunctionId; 2]>,
}

/// What is known of a global ahead of time.
#[derive(Clone, Copy)]
enum Known {
    Function,
    Constant(Value),
    Nothing,
}

/// The literals of extension types, by their texts.
type Literals = HashMap<(Extension, String), Value>;

struct Lowerer<'c> {
    checked: &'c Checked,
    symbols: &'c Symbols,
    first_tags: &'c [Tag],
    plan: Option<&'c Plan>,
    out: Lowered,
    strings: HashMap<&'c str, Value>,
    extended: Literals,
    /// Those of the module, for a rule.
    shared: Option<&'c Literals>,
    /// Where the text of a rule starts, and its last call. That is to blame for what is inlined from its module.
    own_start: u32,
    last_call: Span,
    known: Vec<Known>,
    summaries: Vec<Summary>,
    needs_host: Vec<bool>,
    /// Whether the host's data may hold an integer that is no Number, where the code can know.
    has_wide_integers: Option<bool>,
    locals: Vec<Binding>,
    /// The function being built, and those that it is inside.
    function: Builder,
    enclosing: Vec<Builder>,
    effort: Effort,
    /// The first form that was left out, as the effort had passed its limit.
    excess: Option<Span>,
}

/// The error is where the code passed its limit.
pub(crate) fn lower(
    checked: &Checked,
    symbols: &Symbols,
    linkage: &Linkage,
    plan: Option<&Plan>,
    source_len: usize,
) -> Result<Lowered, Span> {
    let mut lowerer = Lowerer::new(checked, symbols, linkage, plan, source_len);
    lowerer.has_wide_integers = (!may_borrow(checked, linkage)).then_some(false);
    // Nothing calls the last definition of a module, which is often most of it.
    lowerer.program(linkage, checked.result.is_some() || !checked.tests.is_empty());
    lowerer.out.entries = linkage.entries.iter().map(|&global| lowerer.entry(global)).collect();
    let tests =
        checked.tests.iter().map(|test| [&test.actual, &test.expected].map(|side| lowerer.thunk(&[], side)));
    lowerer.out.tests = tests.collect();
    let computed = lowerer.out.computed.clone();
    lowerer.out.main = checked.result.as_ref().map(|result| lowerer.thunk(&computed, result));
    lowerer.excess.map_or(Ok(lowerer.out), Err)
}

/// Whether the program may read the user's own types in place, as captures or as bound datatypes.
fn may_borrow(checked: &Checked, linkage: &Linkage) -> bool {
    let has_datatypes = !DataId(checked.types.datatypes.len() as u32 - 1).is_built_in();
    // A replacement with more general types need not declare them.
    let is_generic = |&entry: &GlobalId| checked[entry].scheme.is_generic;
    linkage.entries.iter().any(|entry| has_datatypes || is_generic(entry))
        || checked.globals.iter().any(|global| matches!(global.body, Body::Capture))
}

impl<'c> Lowerer<'c> {
    fn new(
        checked: &'c Checked,
        symbols: &'c Symbols,
        linkage: &'c Linkage,
        plan: Option<&'c Plan>,
        source_len: usize,
    ) -> Self {
        Self {
            checked,
            symbols,
            first_tags: &linkage.first_tags,
            plan,
            out: Lowered { sites: Vec::with_capacity(48), ..Lowered::default() },
            strings: HashMap::default(),
            extended: HashMap::default(),
            shared: None,
            own_start: 0,
            last_call: Span::default(),
            known: Vec::with_capacity(checked.globals.len()),
            summaries: Vec::with_capacity(checked.globals.len()),
            needs_host: checked.needs_host(),
            has_wide_integers: None,
            locals: vec![Binding::UNBOUND; checked.locals.len()],
            function: Builder::default(),
            enclosing: Vec::new(),
            // Probes about triple the code.
            effort: Effort::for_source(if plan.is_some() { 4 * source_len } else { source_len }),
            excess: None,
        }
    }

    fn name_variants(&mut self, linkage: &Linkage) {
        self.out.variants = data::variant_names(self.checked, self.symbols, linkage);
        self.out.is_record = data::records(self.checked, linkage, self.out.variants.len());
    }

    /// Gives a function to each global that has none yet.
    fn declare_globals(&mut self) {
        for global in &self.checked.globals[self.known.len()..] {
            let is_function = match &global.body {
                Body::Term(term) | Body::Hidden(term) => matches!(term.kind, TermKind::Fun(..)),
                Body::Extern(_) => true,
                Body::Capture => false,
            };
            self.known.push(if is_function { Known::Function } else { Known::Nothing });
            let id = self.reserve_function();
            self.built(id).is_monomorphic = !global.scheme.is_generic;
            self.out.globals.push(id);
            self.summaries.push(Summary::OPAQUE);
        }
    }

    fn groups(&mut self, groups: &[Group], is_last_called: bool) {
        for (at, group) in groups.iter().enumerate() {
            if is_last_called || at + 1 < groups.len() {
                self.summarise(group);
            }
            group.members.iter().for_each(|&global| self.definition(global));
        }
    }

    fn program(&mut self, linkage: &Linkage, is_last_called: bool) {
        let checked = self.checked;
        self.name_variants(linkage);
        self.declare_globals();
        self.mark_single_uses();
        self.groups(&checked.groups, is_last_called);
        self.forget_single_uses();
        for (index, global) in
            checked.globals.iter().enumerate().filter(|(_, global)| global.body.term().is_none())
        {
            // A capture is set before the run starts, so its function is reached only where there is no host.
            let host = linkage.externs.get(&GlobalId(index)).copied().unwrap_or(NO_HOST);
            self.forwarder(self.out.globals[index], GlobalId(index), |lowerer, arguments| {
                if let Some(&stub) = linkage.stubs.get(&GlobalId(index)) {
                    return lowerer.hand_on(stub, arguments);
                }
                lowerer.finish_operation(
                    Operation::Host(host, arguments),
                    ir::Repr::Value,
                    global.name.span,
                    Destination::Return,
                );
            });
        }
    }

    fn definition(&mut self, global: GlobalId) {
        let (id, Some(term)) = (self.out.globals[global.0], self.checked[global].body.term()) else { return };
        if let TermKind::Fun(parameters, body) = &term.kind {
            self.build_function(id, parameters, body, None);
            return;
        }
        self.build_function(id, &[], term, None);
        if let [Statement::Return(Atom::Constant(value))] = self.built(id).body[..] {
            self.known[global.0] = Known::Constant(value);
        } else {
            self.out.computed.push(global);
        }
    }

    /// A function by which Rust can call a global, even one that is computed.
    fn entry(&mut self, global: GlobalId) -> FunctionId {
        if let Known::Function = self.known[global.0] {
            return self.out.globals[global.0];
        }
        let id = self.reserve_function();
        self.forwarder(id, global, |lowerer, arguments| lowerer.hand_on(global, arguments));
        id
    }

    /// Returns what a global gives for these arguments.
    fn hand_on(&mut self, global: GlobalId, arguments: Vec<Atom>) {
        let span = self.checked[global].name.span;
        let closure = call::Callable::Closure(self.global(global, ir::Repr::Value, span));
        self.call(&closure, arguments, ir::Repr::Value, span, Destination::Return);
    }

    /// Builds a function with the type of a global, whose body does something with its arguments.
    fn forwarder(&mut self, id: FunctionId, global: GlobalId, body: impl FnOnce(&mut Self, Vec<Atom>)) {
        let ty = self.checked[global].scheme.ty;
        let (parameters, _) = self.checked.types.as_function(ty).unwrap_or((Vec::new(), ty));
        self.begin_function(id, parameters.iter().map(|&ty| self.repr(ty)).collect());
        body(self, (0..parameters.len()).map(|at| Atom::Var(ir::Var(at))).collect());
        self.end_function(self.checked[global].name.span);
    }

    /// A function with no parameters that computes some globals, and then a term.
    fn thunk(&mut self, first: &[GlobalId], term: &'c Term) -> FunctionId {
        let id = self.reserve_function();
        self.begin_function(id, Vec::new());
        for &global in first {
            self.global(global, ir::Repr::Value, self.checked[global].name.span);
        }
        self.lower(term, Destination::Return);
        self.end_function(term.span);
        id
    }

    /// Whether to leave out the form at `span`, and so to refuse the program.
    fn gives_up_at(&mut self, span: Span) -> bool {
        if self.effort.is_excessive() {
            self.excess.get_or_insert(span);
        }
        self.excess.is_some()
    }

    fn site(&mut self, span: Span) -> Site {
        let span = if span.start < self.own_start { self.last_call } else { span };
        if self.out.sites.last() != Some(&span) {
            self.out.sites.push(span);
        }
        Site(self.out.sites.len() as u32 - 1)
    }
}
