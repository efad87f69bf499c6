//! Two Lists of the host's, one inside the other.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Ingress {
    protocol: String,
    from: u16,
    to: u16,
    sources: Vec<String>,
}

pub struct Group {
    rules: Vec<Ingress>,
}

picky_modules! {
    #[bind(Ingress = Ingress, Group = Group)]
    mod = "policies/groups.picky";
}

pub struct Groups;

impl Policy for Groups {
    const NAME: &str = "groups";
    type Input = Group;
    type Output = i64;

    fn input(random: &mut Random) -> Group {
        let rule = |random: &mut Random| {
            let (from, to) = random.pick(&[(22, 22), (80, 80), (443, 443), (1_024, 65_535), (8_000, 8_100)]);
            let sources =
                random.several(3, |random| random.text(&["10.0.0.0/8", "0.0.0.0/0", "203.0.113.7/32"]));
            Ingress { protocol: random.text(&["tcp", "tcp", "tcp", "udp", "-1"]), from, to, sources }
        };
        Group { rules: random.several(8, rule) }
    }

    fn rust(group: &Group) -> i64 {
        let is_exposed = |rule: &&Ingress| {
            let is_sensitive =
                || [22, 3389, 3306, 5432].iter().any(|port| (rule.from..=rule.to).contains(port));
            (rule.protocol == "-1" || rule.protocol == "tcp" && is_sensitive())
                && rule.sources.iter().any(|source| source == "0.0.0.0/0" || source == "::/0")
        };
        group.rules.iter().filter(is_exposed).count() as i64
    }

    call_picky!(|group| rules::exposures(group));
}
