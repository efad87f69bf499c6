//! How long a step can be made to take, as a multiple of a step of a plain loop.
//!
//! Each program repeats one piece of work until the step limit stops it. An argument keeps only the cases that hold it.

mod hostile;
#[path = "../../../../tests/limits/workloads.rs"]
mod workloads;

use std::time::Instant;

use picky::Limits;

const PLAIN_LOOP: &str = "{rec {again {fun {_} {again {sum {range 0 1_000}}}}} {again 0}}";

pub struct Case {
    name: String,
    text: String,
    memory: usize,
}

/// The least of some tries, as noise only adds time.
fn nanoseconds_per_step(case: &Case, tries: usize) -> Result<f64, String> {
    const STEPS: u64 = 2_000_000;
    let limits = Limits::default().steps(STEPS).memory(case.memory);
    let program = picky::check(&case.text).map_err(|error| error.to_string())?.with_limits(limits);
    let mut least = f64::INFINITY;
    for _ in 0..tries {
        let start = Instant::now();
        match program.run() {
            Err(error) if error.code() == "step-limit" => least = least.min(start.elapsed().as_secs_f64()),
            other => {
                return Err(format!(
                    "it should run out of steps: {:?}",
                    other.map_err(|it| it.code().to_owned())
                ));
            }
        }
    }
    Ok(least * 1e9 / STEPS as f64)
}

fn main() -> Result<(), String> {
    let wanted = std::env::args().nth(1).unwrap_or_default();
    let plain = Case { name: "a plain loop".to_owned(), text: PLAIN_LOOP.to_owned(), memory: 1 << 30 };
    let baseline = nanoseconds_per_step(&plain, 50)?;
    let mut ratios = Vec::new();
    for case in hostile::cases().into_iter().filter(|case| case.name.contains(&wanted)) {
        let measure =
            |tries| nanoseconds_per_step(&case, tries).map_err(|error| format!("{}: {error}", case.name));
        // Only the worst are worth a closer look.
        let time = measure(1).and_then(|time| if time > 25.0 * baseline { measure(3) } else { Ok(time) })?;
        ratios.push((time / baseline, case.name));
    }
    ratios.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mean = (ratios.iter().map(|it| it.0.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "A step of a plain loop takes {baseline:.2} ns. Over {} cases the geometric mean is {mean:.1}×.",
        ratios.len()
    );
    ratios.iter().take(20).for_each(|(ratio, name)| println!("{ratio:6.1}×  {name}"));
    Ok(())
}
