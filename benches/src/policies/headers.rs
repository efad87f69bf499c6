//! Two lookups among 20 headers.

use std::collections::HashMap;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Request {
    pub method: String,
    pub headers: HashMap<String, String>,
}

picky_modules! {
    #[bind(Request = Request)]
    mod = "policies/headers.picky";
}

const OTHER_HEADERS: &str = "accept accept-encoding accept-language cache-control connection content-length \
                             cookie host if-none-match origin pragma referer te traceparent user-agent via \
                             x-forwarded-for x-request-id";

pub struct Headers;

impl Policy for Headers {
    const NAME: &str = "headers";
    type Input = Request;
    type Output = i64;

    fn input(random: &mut Random) -> Request {
        let other = |name: &str| (name.to_owned(), format!("value-{}", random.below(100_000)));
        let mut headers: HashMap<_, _> = OTHER_HEADERS.split(' ').map(other).collect();
        let name = if random.one_in(20) { "x-api-key" } else { "authorization" };
        let scheme = if random.one_in(20) { "Basic" } else { "Bearer" };
        headers.insert(name.to_owned(), format!("{scheme} {:024x}", random.below(1 << 30)));
        let format = if random.one_in(6) { "text/plain" } else { "application/json" };
        headers.insert("content-type".to_owned(), format.to_owned());
        Request { method: random.text(&["POST", "POST", "POST", "POST", "GET"]), headers }
    }

    fn rust(Request { method, headers }: &Request) -> i64 {
        if !headers.get("authorization").is_some_and(|value| value.starts_with("Bearer ")) {
            401
        } else if method == "POST"
            && headers.get("content-type").is_none_or(|value| value != "application/json")
        {
            415
        } else {
            200
        }
    }

    call_picky!(|request| rules::status(request));
}
