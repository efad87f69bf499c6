//! A replacement is held to the claims that were compiled in.

use picky::{Error, Limits, LoadOptions, picky};

struct User {
    suspended: bool,
    roles: Vec<String>,
}

fn quota(_: &str) -> i64 {
    10
}

picky! {
    #[bind(User = crate::User, quota = crate::quota)]
    #[native]
    mod access {
        {define-record User [suspended : Boolean] [roles : (List String)]}
        {extern {quota role : String} : Number}
        {define {admin? u : User} {member? "admin" u.roles}}

        pub {define {allowed? u : User  path : String} {and {not u.suspended} {or {admin? u} {!= path "/admin"}}}}
        pub {define {limit role : String} {clamp 0 100 {quota role}}}

        {define {may-administer? u} {allowed? u "/admin"}}
        {claim {suspended-are-out u : User  path : String} {implies u.suspended {not {allowed? u path}}}}
        {claim {only-admins u : User} {implies {may-administer? u} {admin? u}}}
        {claim {bounded role : String} {<= {limit role} 100}}
    }
}

picky! {
    mod buckets {
        pub {define {bucket key : String} {remainder {murmur3 key 0} 10}}
        #[sampled] {claim {is-a-digit key : String} {<= 0 {bucket key} 9}}
    }
}

const SHARED: &str = "{define-type Unrelated [A] [B]}
{define-record User [suspended : Boolean] [roles : (List String)]}
{extern {quota role : String} : Number}
";

fn load(allowed: &str, others: &str) -> Result<access::Module, Error> {
    let limit = if others.contains("{limit") { "" } else { "pub {define {limit role : String} 5}" };
    access::Module::load(&format!(
        "{SHARED}pub {{define {{allowed? u : User  path : String}} {allowed}}}\n{others}{limit}"
    ))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, code: &str, words: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.codes().collect::<Vec<_>>(), [code], "{error}");
    assert!(words.iter().all(|words| error.to_string().contains(words)), "{error}");
}

#[test]
fn an_edit_that_keeps_the_claims_is_accepted() -> Result<(), Error> {
    let user = User { suspended: false, roles: vec!["admin".to_owned()] };
    let next = load(
        r#"{cond [u.suspended false] [{any? {fun {r} {= r "admin"}} u.roles} true] [else {glob? path "/public/*"}]}"#,
        "",
    )?;
    assert!(next.is_allowed(&user, "/admin")? && access::is_allowed(&user, "/admin")?);
    let generic = access::Module::load("pub {define {allowed? _ _} false} pub {define {limit _} 1}")?;
    assert!(!generic.is_allowed(&user, "/")?);
    Ok(())
}

#[test]
fn an_edit_that_breaks_one_is_blamed_on_its_own_function_with_an_example_and_its_reasons() {
    let error = load(r#"{member? "admin" u.roles}"#, "").unwrap_err();
    assert_eq!(error.diagnostics().next().map(|it| (it.line(), it.column())), Some((Some(4), Some(14))));
    let words = [
        "this version breaks the claim `suspended-are-out`",
        r#"when `u` is {User suspended: true roles: {list "admin"}}"#,
        r#"{member? "admin" u.roles} is true"#,
    ];
    assert_refused(Err::<(), _>(error), "claim", &words);
}

#[test]
fn a_claim_keeps_its_own_helpers_which_call_the_new_functions() {
    let helpers = "{define {admin? u : User} true} {define {may-administer? u : User} false}";
    assert_refused(load("{and {not u.suspended} {admin? u}}", helpers), "claim", &["`only-admins`"]);
}

#[test]
fn an_edit_is_refused_if_the_proof_cannot_follow_it() {
    let hidden =
        load("{and {not {member? \"x\" u.roles}} {= path \"/\"} {= {murmur3 {join u.roles \"\"} 0} 77}}", "");
    assert_refused(
        hidden,
        "unproved",
        &["could not be proved to keep the claim `suspended-are-out`", "knows too little"],
    );
}

picky::picky! {
    mod spelling {
        {define-record R [admin : Boolean]}
        pub {define {guest? r : R} {not r.admin}}
        pub {define {ok? r : R} r.admin}
        {claim {c} {with {r {R false}} {implies {and {guest? r} {Some? {json-get "admin" {to-json r}}}} {not {ok? r}}}}}
    }
}

#[test]
fn an_edit_cannot_change_what_a_claim_means_by_names_in_data() {
    let load = |attribute| {
        spelling::Module::load(&format!(
            "{{define-record R {attribute} [admin : Boolean]}}
            pub {{define {{guest? r : R}} {{not r.admin}}}}
            pub {{define {{ok? r : R}} true}}"
        ))
    };
    assert_refused(load(""), "claim", &["<text>:3:"]);
    assert_refused(load("#[rename = \"z\"]"), "unproved", &["other names in data"]);
}

#[test]
fn nothing_is_assumed_of_an_extern() {
    let twice = "pub {define {limit role : String} {if {<= {quota role} 100} {quota role} 100}}";
    assert_refused(load("false", twice), "unproved", &["`bounded`"]);
    assert_refused(
        load("false", "pub {define {limit role : String} {quota role}}"),
        "claim",
        &["when `quota` gives 101"],
    );
}

#[test]
fn new_text_is_held_to_its_own_claims_too_and_cannot_weaken_the_old() {
    assert_refused(
        load("false", "{claim {own u : User} {allowed? u \"/\"}}"),
        "claim",
        &["the claim `own` is false"],
    );
    let weakened = load("{not u.suspended}", "#[sampled] {claim {only-admins} true}");
    assert_refused(weakened, "claim", &["breaks the claim `only-admins`"]);
}

#[test]
fn a_sampled_claim_is_tried_again_within_the_limits() {
    let text =
        |buckets| format!("pub {{define {{bucket key : String}} {{remainder {{murmur3 key 1}} {buckets}}}}}");
    assert_eq!(buckets::Module::load(&text(1)).unwrap().bucket("a").unwrap(), 0);
    assert_refused(buckets::Module::load(&text(11)), "claim", &["`is-a-digit`"]);
    let slow = "pub {define {bucket key : String} {+ {murmur3 key 1} {length {reverse {range 0 {+ 9_000 {byte-length key}}}}}}}";
    let options = LoadOptions::default().limits(Limits::default().steps(5_000));
    assert_refused(buckets::Module::load_with(slow, &options), "unproved", &["the 0 examples"]);
}

#[test]
fn the_claims_of_a_text_share_a_limit_on_their_work() {
    let hard = |at| {
        format!(
            "#[sampled] {{claim {{c{at} a : Number  b : Number}} {{!= {{* a a}} {{+ 2 {{* 4 b}} {at}00}}}}}}\n"
        )
    };
    let error = picky::check(&(1..60).map(hard).collect::<String>()).unwrap_err();
    assert_eq!(
        (error.code(), error.message()),
        ("too-large", "the claims here take too much work to decide")
    );
}

#[test]
fn a_claim_in_an_expression_holds_for_any_capture() {
    let most = 7;
    let capped = picky! {
        {define {cap n} {min n @most}}
        {claim {never-more n : Number} {<= {cap n} n}}
        {cap 9}
    };
    assert_eq!(capped.unwrap(), 7);
}
