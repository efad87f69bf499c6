//! A retry scheduler: an endless stream of delays, cut off by a deadline. Rust gets it as a closure.

use picky::picky;

/// Given a seed for the jitter, the closure gives the times at which to retry, in milliseconds.
fn scheduler(
    first_ms: u32,
    cap_ms: u32,
    deadline_ms: u32,
) -> Result<impl Fn(i64) -> Result<Vec<i64>, picky::Error>, picky::Error> {
    picky! {
        {define most-attempts 20}
        {define {next-random seed} {modulo {* seed 48_271} 0x7fff_ffff}}

        /// Between half of the delay and all of it, so that clients spread out.
        {define {jitter delay random} {- delay {modulo random {+ 1 {/ delay 2}}}}}

        // The stream has no end, so it says `rec`.
        {define rec {times now delay random}
          {with {due {+ now {jitter delay random}}}
            {stream-cons due {times due {min {* 2 delay} @cap_ms} {next-random random}}}}}

        {fun {seed}
          {filter {fun {due} {<= due @deadline_ms}}
                  {stream-take most-attempts {times 0 @first_ms {next-random seed}}}}}
    }
}

fn main() -> Result<(), picky::Error> {
    let schedule = scheduler(100, 5_000, 20_000)?;
    for client in 1..=3 {
        println!("client {client} retries at {:?} ms", schedule(client)?);
    }
    Ok(())
}

#[test]
fn delays_double_up_to_the_cap_and_stop_at_the_deadline() {
    let schedule = scheduler(100, 500, 2_000).unwrap();
    // A seed of zero gives no jitter.
    assert_eq!(schedule(0).unwrap(), [100, 300, 700, 1_200, 1_700]);
    assert_ne!(schedule(1).unwrap(), schedule(2).unwrap());
}
