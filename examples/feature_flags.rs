//! Feature flags, with a range of versions and a percentage rollout. It needs the feature `semver`.

use semver::Version;

struct User {
    id: String,
    app: Version,
}

picky::picky! {
    #[bind(User = crate::User)]
    mod flags {
        {define-record User [id : String] [app : Version]}
        {define-record Flag [name : String] [since : Version] [before : Version] [percent : Number]}

        // A mistyped version is a compile error.
        {define all
          {list
            {Flag name: "dark-mode" since: "1.9.0" before: "3.0.0" percent: 100}
            {Flag name: "new-checkout" since: "2.0.0-rc.1" before: "2.10.0" percent: 25}}}

        /// From 0 to 99. The name is hashed too, so that each flag picks its own users.
        {define {bucket flag : Flag  user : User}
          {remainder {murmur3 {format "{flag.name}:{user.id}"} 0} 100}}

        {define {on? flag : Flag  user : User}
          {and {<= flag.since user.app} {< user.app flag.before} {< {bucket flag user} flag.percent}}}

        /// The names of the flags that are on. Raising a percentage turns none off.
        pub {define {enabled user : User} : (List String)
          {map .name {filter {fun {flag} {on? flag user}} all}}}

        {test {enabled {User "ann" "1.10.0"}} => {list "dark-mode"}}
        {test {enabled {User "ann" "1.9.0-beta"}} => empty}
    }
}

/// How many of 1,000 users of this version have the flag.
fn reach(flag: &str, app: &str) -> Result<usize, picky::Error> {
    let has_flag = |n| {
        let enabled = flags::enabled(&User { id: format!("user-{n}"), app: app.parse().unwrap() })?;
        Ok(usize::from(enabled.iter().any(|name| name == flag)))
    };
    (0..1_000).map(has_flag).sum()
}

fn main() -> Result<(), picky::Error> {
    for app in ["1.8.2", "2.0.0-beta.3", "2.9.1", "2.10.0"] {
        for flag in ["dark-mode", "new-checkout"] {
            println!("{app:<14}{flag:<14}{:>5} of 1000", reach(flag, app)?);
        }
    }
    Ok(())
}

#[test]
fn a_quarter_of_the_users_in_the_range_get_the_flag() {
    let reached = ["2.0.0-beta.3", "2.9.1", "2.10.0"].map(|app| reach("new-checkout", app).unwrap());
    assert!(matches!(reached, [0, 210..290, 0]), "{reached:?}");
}
