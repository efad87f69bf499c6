//! The longest of the prefixes that match.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Rule {
    prefix: String,
    allows: bool,
}

pub struct Fetch {
    path: String,
    rules: Vec<Rule>,
}

picky_modules! {
    #[bind(Rule = Rule, Fetch = Fetch)]
    mod = "policies/crawlers.picky";
}

pub struct Crawlers;

impl Policy for Crawlers {
    const NAME: &str = "crawlers";
    type Input = Fetch;
    type Output = bool;

    fn input(random: &mut Random) -> Fetch {
        let prefixes =
            ["/", "/search", "/search/about", "/private/", "/private/shared/", "/api/", "/static/"];
        let rules =
            random.several(12, |random| Rule { prefix: random.text(&prefixes), allows: random.one_in(3) });
        Fetch {
            path: random.text(&["/search/about/us", "/private/shared/a.png", "/index.html", "/api/v1/users"]),
            rules,
        }
    }

    fn rust(fetch: &Fetch) -> bool {
        let matching = fetch.rules.iter().filter(|rule| fetch.path.starts_with(&rule.prefix));
        matching.map(|rule| (rule.prefix.chars().count(), rule.allows)).max().is_none_or(|best| best.1)
    }

    call_picky!(|fetch| rules::is_allowed(fetch));
}
