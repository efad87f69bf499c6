//! The types behind features.

/// Declares a file as the module `rules`, and runs the tests on it for each back end.
macro_rules! on_both_back_ends {
    ($(#[$($attribute:tt)*])* mod rules = $path:tt; $($test:item)*) => {
        mod evaluated {
            use super::*;
            picky::picky! { $(#[$($attribute)*])* mod rules = $path; }
            $($test)*
        }

        mod native {
            use super::*;
            picky::picky! { $(#[$($attribute)*])* #[native] mod rules = $path; }
            $($test)*
        }
    };
}

mod boundary;
mod calendars;
mod captures;
#[path = "../support/counting.rs"]
mod counting;
mod crates;
mod hostile;
mod powers;
mod standards;
#[path = "../support/mod.rs"]
mod support;

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn code<T>(result: Result<T, picky::Error>) -> Result<T, String> {
    result.map_err(|error| error.code().to_owned())
}

#[track_caller]
fn assert_misfit<T>(result: Result<T, picky::Error>, place: &str) {
    let error = result.err().expect("it fits");
    assert!(error.code() == "overflow" && error.message().contains(place), "{error}");
}
