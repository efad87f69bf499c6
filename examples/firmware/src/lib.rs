//! Picky without `std`: a static library that controls a fan. `main.c` says how to link and run it.

#![no_std]

extern crate alloc;

mod board;

use alloc::string::String;
use core::ffi::c_int;
use core::fmt::{self, Display, Write};

use board::Console;
use picky::picky;

struct Reading<'a> {
    celsius: i16,
    samples: &'a [u16],
}

fn rated_speed(fan: u8) -> u16 {
    if fan == 0 { 3000 } else { 1800 }
}

picky! {
    #[bind(Reading = Reading<'_>, rated_speed = rated_speed)]
    mod evaluated = "fan.picky";
}

picky! {
    #[native]
    #[bind(Reading = Reading<'_>, rated_speed = rated_speed)]
    mod native = "fan.picky";
}

fn show(label: &str, result: Result<impl Display, picky::Error>) -> fmt::Result {
    match result {
        Ok(value) => writeln!(Console, "{label}: {value}"),
        Err(error) => writeln!(Console, "{label}: {error}"),
    }
}

fn report() -> fmt::Result {
    let celsius = 85_i64;
    let banner: Result<String, _> = picky! { {with {c : Number @celsius} {format "{c} degrees"}} };
    show("expression", banner)?;
    let too_hot: Result<i64, _> = picky! { {* @celsius @{i64::MAX}} };
    show("expression", too_hot)?;

    // The last has no samples to average, which is an error and not a panic.
    for (celsius, samples) in [(85, &[900][..]), (40, &[900, 1100]), (40, &[])] {
        let reading = Reading { celsius, samples };
        show("evaluated", evaluated::speed(&reading))?;
        show("native", native::speed(&reading))?;
    }
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn firmware_main() -> c_int {
    report().is_err().into()
}
