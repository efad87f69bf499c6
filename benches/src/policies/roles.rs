//! Roles and groups, in lists of strings.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct User {
    pub name: String,
    pub roles: Vec<String>,
    pub groups: Vec<String>,
}

pub struct Document {
    pub owner: String,
    pub readers: Vec<String>,
    pub writers: Vec<String>,
}

pub struct Access {
    pub user: User,
    pub action: String,
    pub document: Document,
}

picky_modules! {
    #[bind(User = User, Document = Document, Access = Access)]
    mod = "policies/roles.picky";
}

pub struct Roles;

impl Policy for Roles {
    const NAME: &str = "roles";
    type Input = Access;
    type Output = bool;

    fn input(random: &mut Random) -> Access {
        let groups = [
            "design",
            "engineering",
            "finance",
            "legal",
            "marketing",
            "platform",
            "research",
            "sales",
            "security",
            "support",
        ];
        let mut roles: Vec<_> = random.subset(&["employee", "viewer", "editor", "reviewer"], 2);
        roles.extend(random.subset::<Vec<_>>(&["auditor", "admin", "suspended"], 15));
        Access {
            user: User {
                name: format!("user-{}", random.below(20)),
                roles,
                groups: random.subset(&groups, 3),
            },
            action: random.text(&["read", "read", "read", "write", "write", "delete"]),
            document: Document {
                owner: format!("user-{}", random.below(20)),
                readers: random.subset(&groups, 3),
                writers: random.subset(&groups, 5),
            },
        }
    }

    fn rust(Access { user, action, document }: &Access) -> bool {
        let has_role = |role| user.roles.iter().any(|held| held == role);
        let is_in_any = |groups: &[String]| user.groups.iter().any(|group| groups.contains(group));
        if has_role("suspended") {
            return false;
        }
        if has_role("admin") || user.name == document.owner {
            return true;
        }
        match action.as_str() {
            "read" => has_role("auditor") || is_in_any(&document.readers),
            "write" => has_role("editor") && is_in_any(&document.writers),
            _ => false,
        }
    }

    call_picky!(|access| rules::is_allowed(access));
}
