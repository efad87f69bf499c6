//! Who is who. Rules see it only through the two methods that are bound.

use std::collections::HashMap;

pub struct Directory {
    users_by_token: HashMap<&'static str, &'static str>,
    groups_by_user: HashMap<&'static str, Vec<&'static str>>,
}

impl Directory {
    pub fn sample() -> Self {
        Self {
            users_by_token: [("root-token", "root"), ("clerk-token", "clerk")].into(),
            groups_by_user: [("root", vec!["staff", "editors", "admins"]), ("clerk", vec!["staff"])].into(),
        }
    }

    pub fn user_of(&self, token: &str) -> Option<&str> {
        self.users_by_token.get(token).copied()
    }

    pub fn is_in_group(&self, user: &str, group: &str) -> bool {
        self.groups_by_user.get(user).is_some_and(|groups| groups.contains(&group))
    }
}
