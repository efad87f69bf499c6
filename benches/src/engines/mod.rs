//! The engines. Each prepares what it can beforehand; handing data in and out is part of the timed run.

/// The text of a file under `workloads/`.
macro_rules! script {
    ($path:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/workloads/", $path))
    };
}

/// The text of a policy in a peer's language.
#[cfg(any(feature = "luajit", feature = "cel", feature = "cedar", feature = "regorus"))]
macro_rules! policy_text {
    ($language:literal, $name:ident) => {
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/policies/",
            $language,
            "/",
            stringify!($name),
            ".",
            $language
        ))
    };
}

#[cfg(feature = "cedar")]
mod cedar;
#[cfg(feature = "cel")]
mod cel;
#[cfg(any(feature = "luajit", feature = "cel", feature = "cedar", feature = "regorus"))]
mod hand_off;
#[cfg(any(feature = "lua54", feature = "luajit"))]
mod lua;
mod picky;
#[cfg(feature = "regorus")]
mod regorus;
#[cfg(feature = "rhai")]
mod rhai;
#[cfg(feature = "roto")]
mod roto;
mod rust;
#[cfg(feature = "starlark")]
mod starlark;
#[cfg(rules)]
mod translated;

use crate::engine::Case;
use crate::workloads::{Load, Rule, Workload};

pub const RUST: &str = "rust";
pub const PICKY: &str = "picky";
pub const NATIVE: &str = "native";
pub const WHY: &str = "why";
pub const TRANSLATED: &str = "translated";
const ROTO: &str = "roto";
const LUAJIT: &str = "luajit";
const LUA54: &str = "lua54";
const STARLARK: &str = "starlark";
const RHAI: &str = "rhai";
pub const CEL: &str = "cel";
const CEDAR: &str = "cedar";
const REGORUS: &str = "regorus";

/// Each engine's name on the command line and its title, in the table's order.
pub const TITLES: [(&str, &str); 13] = [
    (RUST, "Rust"),
    (NATIVE, "Picky, native"),
    (PICKY, "Picky, evaluator"),
    (WHY, "Picky, with reasons"),
    (TRANSLATED, "Picky, from CEL"),
    (ROTO, "roto 0.12 (JIT)"),
    (LUAJIT, "LuaJIT"),
    (LUA54, "Lua 5.4"),
    (STARLARK, "starlark 0.14"),
    (RHAI, "rhai 1.27"),
    (CEL, "cel 0.15"),
    (CEDAR, "Cedar 4.15"),
    (REGORUS, "regorus 0.15"),
];

/// The cases of every engine in this build.
pub fn cases() -> Vec<Case> {
    let engines = [
        rust::engine(),
        picky::native_engine(),
        picky::evaluator_engine(),
        #[cfg(why)]
        picky::explained_engine(),
        #[cfg(rules)]
        translated::engine(),
        #[cfg(feature = "roto")]
        roto::engine(),
        #[cfg(any(feature = "lua54", feature = "luajit"))]
        lua::engine(),
        #[cfg(feature = "starlark")]
        starlark::engine(),
        #[cfg(feature = "rhai")]
        rhai::engine(),
        #[cfg(feature = "cel")]
        cel::engine(),
        #[cfg(feature = "cedar")]
        cedar::engine(),
        #[cfg(feature = "regorus")]
        regorus::engine(),
    ];
    engines.into_iter().flat_map(|engine| engine.cases).collect()
}

/// The engine that others are compared with. Rust loads nothing at run time.
pub fn baseline(workload: &str) -> &'static str {
    if workload == Load::NAME { LUA54 } else { RUST }
}

/// Compares each case with hand-written Rust. A loaded rule must decide as Rust's rule does.
pub fn check_answers(cases: &mut [Case]) -> Result<(), String> {
    let mut references = rust::engine().cases;
    for case in cases {
        let workload = if case.workload == Load::NAME { Rule::NAME } else { case.workload };
        let reference = references.iter_mut().find(|reference| reference.workload == workload);
        let expected = reference.expect("Rust runs every workload").runner.answer();
        if !expected.agrees_with(&*case.runner.answer()) {
            return Err(format!("{} ({}) disagrees with Rust on {}", case.engine, case.way, case.workload));
        }
    }
    Ok(())
}
