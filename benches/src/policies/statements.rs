//! Cloud permissions: a constant list of records, with wildcards.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Operation {
    pub team: String,
    pub action: String,
    pub resource: String,
}

picky_modules! {
    #[bind(Operation = Operation)]
    mod = "policies/statements.picky";
}

#[derive(PartialEq)]
enum Effect {
    Allow,
    Deny,
}

struct Statement {
    effect: Effect,
    team: &'static str,
    actions: &'static [&'static str],
    resource: &'static str,
}

static STATEMENTS: [Statement; 6] = [
    Statement {
        effect: Effect::Allow,
        team: "*",
        actions: &["storage:Get*", "storage:List*"],
        resource: "bucket/public/*",
    },
    Statement {
        effect: Effect::Allow,
        team: "data",
        actions: &["storage:*"],
        resource: "bucket/*/reports/*",
    },
    Statement {
        effect: Effect::Allow,
        team: "web",
        actions: &["queue:Send", "queue:Receive"],
        resource: "queue/web-*",
    },
    Statement { effect: Effect::Allow, team: "ops", actions: &["*"], resource: "*" },
    Statement { effect: Effect::Deny, team: "*", actions: &["*:Delete*"], resource: "*/audit/*" },
    Statement { effect: Effect::Deny, team: "*", actions: &["storage:Put*"], resource: "*.exe" },
];

pub struct Statements;

impl Policy for Statements {
    const NAME: &str = "statements";
    type Input = Operation;
    type Output = bool;

    fn input(random: &mut Random) -> Operation {
        let team = random.text(&["data", "data", "web", "ops"]);
        if random.one_in(4) {
            let action = random.text(&["queue:Send", "queue:Receive", "queue:Purge"]);
            return Operation { team, action, resource: random.text(&["queue/web-mail", "queue/billing"]) };
        }
        let verb = random.pick(&["GetObject", "GetObject", "ListObjects", "PutObject", "DeleteObject"]);
        let folder = random.pick(&["public/img", "sales/reports", "audit/reports", "private/keys"]);
        let resource =
            format!("bucket/{folder}/{}.{}", random.below(1000), random.pick(&["csv", "png", "exe"]));
        Operation { team, action: format!("storage:{verb}"), resource }
    }

    fn rust(operation: &Operation) -> bool {
        let applies = |statement: &Statement| {
            fits(&operation.team, statement.team)
                && statement.actions.iter().any(|action| fits(&operation.action, action))
                && fits(&operation.resource, statement.resource)
        };
        let has_effect =
            |effect| STATEMENTS.iter().any(|statement| statement.effect == effect && applies(statement));
        has_effect(Effect::Allow) && !has_effect(Effect::Deny)
    }

    call_picky!(|operation| rules::is_permitted(operation));
}

/// Whether all of `text` fits `pattern`, in which `*` is any text.
fn fits(text: &str, pattern: &str) -> bool {
    let (text, pattern) = (text.as_bytes(), pattern.as_bytes());
    let (mut t, mut p) = (0, 0);
    let mut after_star = None;
    while t < text.len() {
        match (pattern.get(p), after_star) {
            (Some(b'*'), _) if p + 1 == pattern.len() => return true,
            (Some(b'*'), _) => {
                p += 1;
                after_star = Some((t, p));
            }
            (Some(&byte), _) if byte == text[t] => (t, p) = (t + 1, p + 1),
            (_, Some((start, resume))) => {
                (t, p) = (start + 1, resume);
                after_star = Some((t, p));
            }
            (_, None) => return false,
        }
    }
    pattern[p..].iter().all(|&byte| byte == b'*')
}
