//! Any bytes get an error that can be drawn, or a program whose answer does not depend on the collector.

#![no_main]

use picky_core::compiler::program::{Program, Source};
use picky_core::runtime::error::Error;
use picky_core::runtime::values::Limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Program::check(&Source::text("fuzz", bytes)) {
        Ok(program) => {
            let (roomy, tight) = (answer(&program, 1 << 20), answer(&program, 1 << 10));
            assert!(roomy.is_none() || tight.is_none() || roomy == tight, "{roomy:?} or {tight:?}");
            let formatted = picky_core::tools::format("fuzz", bytes).expect("a program can be formatted");
            let again = Program::check(&Source::text("fuzz", formatted.as_bytes())).expect("it still checks");
            assert_eq!(answer(&again, 1 << 20), roomy, "formatting changed the answer");
        }
        Err(error) => _ = draw(&error),
    }
});

/// What the program prints, or the code that it stops with. `None` if it meets a limit.
fn answer(program: &Program, memory: usize) -> Option<String> {
    match program.print(program.machine(Limits::default().steps(20_000).memory(memory))) {
        Ok(printed) => Some(printed.unwrap_or_default()),
        Err(error) => Some(draw(&error)).filter(|code| !code.ends_with("-limit")),
    }
}

/// Draws an error, as that slices the source at each span, and returns its code.
fn draw(error: &Error) -> String {
    assert!(error.to_string().starts_with("error["));
    error.code().to_owned()
}
