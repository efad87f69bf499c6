//! Timing on a noisy machine. Noise only ever adds time, so the figure is the fastest of many short
//! samples. The cases take turns, so that a slow spell falls on all of them alike.

use std::fmt;
use std::time::{Duration, Instant};

use crate::allocations;
use crate::engine::Case;

const SAMPLE: Duration = Duration::from_millis(2);

pub struct Measurement {
    pub engine: String,
    pub workload: String,
    pub way: String,
    /// For one operation, as is `allocations`.
    pub seconds: f64,
    pub allocations: f64,
}

pub fn measure(cases: &mut [Case], rounds: u32) -> Vec<Measurement> {
    let mut samplers: Vec<_> = cases.iter_mut().map(Sampler::new).collect();
    for round in 1..=rounds {
        for sampler in &mut samplers {
            // A case whose single run outlasts a sample sits rounds out, so each gets the same time.
            if sampler.spent < SAMPLE * round {
                sampler.sample();
            }
        }
    }
    samplers.into_iter().map(Sampler::finish).collect()
}

struct Sampler<'a> {
    case: &'a mut Case,
    runs_per_sample: u32,
    spent: Duration,
    fastest_run_seconds: f64,
}

impl<'a> Sampler<'a> {
    fn new(case: &'a mut Case) -> Self {
        Self { case, runs_per_sample: 1, spent: Duration::ZERO, fastest_run_seconds: f64::INFINITY }
    }

    fn sample(&mut self) {
        let start = Instant::now();
        self.case.runner.repeat(self.runs_per_sample);
        let elapsed = start.elapsed();
        self.spent += elapsed;
        let run_seconds = elapsed.as_secs_f64() / f64::from(self.runs_per_sample);
        // A sample far too short could fall between two garbage collections, so it only calibrates.
        if elapsed >= SAMPLE / 2 {
            self.fastest_run_seconds = self.fastest_run_seconds.min(run_seconds);
        }
        let runs_to_fill_sample = (SAMPLE.as_secs_f64() / run_seconds).round() as u32;
        self.runs_per_sample = self.runs_per_sample.max(runs_to_fill_sample);
    }

    fn finish(mut self) -> Measurement {
        // With few rounds, every sample so far may only have calibrated.
        while self.fastest_run_seconds.is_infinite() {
            self.sample();
        }
        let operations = self.case.operations as f64;
        Measurement {
            engine: self.case.engine.to_owned(),
            workload: self.case.workload.to_owned(),
            way: self.case.way.clone(),
            seconds: self.fastest_run_seconds / operations,
            allocations: allocations::count(|| self.case.runner.repeat(1)) as f64 / operations,
        }
    }
}

impl Measurement {
    /// Reads the line that `Display` writes.
    pub fn parse(line: &str) -> Option<Self> {
        let mut fields = line.split('\t');
        Some(Self {
            engine: fields.next()?.to_owned(),
            workload: fields.next()?.to_owned(),
            way: fields.next()?.to_owned(),
            seconds: fields.next()?.parse().ok()?,
            allocations: fields.next()?.parse().ok()?,
        })
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { engine, workload, way, seconds, allocations } = self;
        write!(f, "{engine}\t{workload}\t{way}\t{seconds}\t{allocations}")
    }
}
