//! Taking a header apart.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Response {
    status: u16,
    cache_control: String,
    age: i64,
}

picky_modules! {
    #[bind(Response = Response)]
    mod = "policies/caching.picky";
}

const HEADERS: &[&str] = &[
    "public, max-age=31536000, immutable",
    "max-age=300",
    "Public, Max-Age=600, s-maxage=3600, stale-while-revalidate=30",
    "private, max-age=0",
    "no-store",
    "must-revalidate, max-age=soon",
];

pub struct Caching;

impl Policy for Caching {
    const NAME: &str = "caching";
    type Input = Response;
    type Output = i64;

    fn input(random: &mut Random) -> Response {
        Response {
            status: random.pick(&[200, 200, 200, 200, 301, 404, 500]),
            cache_control: random.text(HEADERS),
            age: random.below(400),
        }
    }

    fn rust(response: &Response) -> i64 {
        let header = response.cache_control.to_lowercase();
        let directives: Vec<&str> = header.split(',').map(str::trim).collect();
        if ![200, 203, 301, 404, 410].contains(&response.status)
            || directives.contains(&"no-store")
            || directives.contains(&"private")
        {
            return 0;
        }
        let seconds =
            |name| directives.iter().find(|it| it.starts_with(name))?.split('=').nth(1)?.parse().ok();
        let allowed: i64 = seconds("s-maxage=").or_else(|| seconds("max-age=")).unwrap_or(60);
        (allowed - response.age).max(0)
    }

    call_picky!(|response| rules::lifetime(response));
}
