//! Three regular expressions.

use std::sync::LazyLock;

use regex::Regex;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Workload {
    pub name: String,
    pub image: String,
    pub settings: Vec<String>,
}

picky_modules! {
    #[bind(Workload = Workload)]
    mod = "policies/patterns.picky";
}

static PATTERNS: LazyLock<[Regex; 3]> = LazyLock::new(|| {
    [
        r"^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$",
        r"^registry\.example/[a-z0-9/-]+(:v[0-9]+\.[0-9]+\.[0-9]+|@sha256:[0-9a-f]{64})$",
        r"(?i)password|secret|api[-_]?key",
    ]
    .map(|pattern| Regex::new(pattern).unwrap())
});

pub struct Patterns;

impl Policy for Patterns {
    const NAME: &str = "patterns";
    type Input = Workload;
    type Output = bool;

    fn input(random: &mut Random) -> Workload {
        let name = format!(
            "{}-{}",
            random.pick(&["web", "billing-worker", "search", "cache", "Legacy_App"]),
            random.below(100)
        );
        let pin = match random.below(6) {
            0 => ":latest".to_owned(),
            1 | 2 => format!("@sha256:{:064x}", random.below(1 << 30)),
            _ => format!(":v1.{}.{}", random.below(30), random.below(10)),
        };
        let setting = |random: &mut Random| match random.one_in(20) {
            true => random.text(&["DB_PASSWORD", "MAIL_API_KEY"]),
            false => random.text(&["LOG_LEVEL", "PORT", "UPSTREAM_URL", "WORKER_THREADS"]),
        };
        Workload {
            name,
            image: format!("registry.example/shop/api{pin}"),
            settings: random.several(5, setting),
        }
    }

    fn rust(workload: &Workload) -> bool {
        let [name, image, secret] = &*PATTERNS;
        name.is_match(&workload.name)
            && image.is_match(&workload.image)
            && !workload.settings.iter().any(|setting| secret.is_match(setting))
    }

    call_picky!(|workload| rules::is_admitted(workload));
}
