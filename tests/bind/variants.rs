//! Fields and variants that have other names in Rust.

use std::io::ErrorKind;

#[derive(Debug, PartialEq)]
struct Spec {
    type_: Option<String>,
    port: u16,
}

struct Id(u32);

#[derive(Debug, PartialEq)]
enum Auth {
    None,
    Bearer { secret: String },
}

on_every_back_end! {
    "tests/bind/variants.picky", include_str!("variants.picky"),
    Spec = Spec { type: type_ },
    Id = Id { value: 0 },
    Auth = Auth { Absent: None, Token: Bearer, text: secret },
    Trouble = ErrorKind { Other: _, Missing: NotFound },
}

#[test]
fn what_is_renamed_is_read_and_built() {
    let spec = |port| Spec { type_: Some("NodePort".to_owned()), port };
    let bearer = Auth::Bearer { secret: "new".to_owned() };
    each!(|rules| {
        assert_eq!(rules.moved(&spec(1), &Id(2)).unwrap(), spec(2));
        assert_eq!(rules.flipped(&Auth::None).unwrap(), bearer);
        assert_eq!(rules.flipped(&bearer).unwrap(), Auth::None);
    });
}

picky::picky! {
    #[bind(Auth = Auth)]
    #[native]
    mod beside_option {
        {define-type Auth [None] [Bearer [secret : String]]}
        pub {define {secret auth : Auth} : (Option String) {cases auth [None None] [{Bearer s} {Some s}]}}
        pub {define {auth secret} {cases secret [Option::None Auth::None] [{Some s} {Bearer s}]}}
    }
}

#[test]
fn a_bound_none_stands_beside_that_of_option() {
    assert_eq!(beside_option::secret(&Auth::None).unwrap(), None);
    assert_eq!(beside_option::auth(&None).unwrap(), Auth::None);
    let bearer = beside_option::auth(&Some("s".to_owned())).unwrap();
    assert_eq!(beside_option::secret(&bearer).unwrap().as_deref(), Some("s"));
}

#[test]
fn one_variant_takes_the_rest_of_a_non_exhaustive_enum() {
    each!(|rules| {
        let kinds = [ErrorKind::NotFound, ErrorKind::TimedOut, ErrorKind::BrokenPipe];
        assert_eq!(kinds.map(|kind| rules.status(&kind).unwrap()), [404, 504, 500]);
        assert_eq!(rules.shown(&ErrorKind::BrokenPipe).unwrap(), "{Other}");
        assert!(rules.is_alike(&ErrorKind::BrokenPipe, &ErrorKind::AddrInUse).unwrap());
    });
}
