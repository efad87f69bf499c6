//! Opaque types, and the errors of externs.

use std::error::Error;
use std::num::ParseIntError;
use std::sync::Arc;

struct Database {
    admin: String,
}

impl Database {
    fn groups_of(&self, user: &str) -> Vec<&str> {
        if user == self.admin { vec![&self.admin, "admin"] } else { Vec::new() }
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn open(&self) -> Cursor<'_> {
        Cursor(&self.admin)
    }
}

struct Cursor<'a>(&'a str);

fn peek<'a>(cursor: &Cursor<'a>) -> &'a str {
    cursor.0
}

struct Request<'a> {
    user: &'a str,
    db: &'a Database,
    backups: Vec<Arc<Database>>,
}

fn user_length(request: &Request<'_>) -> usize {
    request.user.len()
}

fn parsed(text: &str) -> Result<i64, ParseIntError> {
    text.parse()
}

fn boxed(text: &str) -> Result<i64, Box<dyn Error + Send + Sync>> {
    Ok(parsed(text)?)
}

fn worded(text: &str) -> Result<i64, String> {
    parsed(text).map_err(|error| error.to_string())
}

on_every_back_end! {
    "tests/bind/handles.picky", include_str!("handles.picky"),
    Db = Database, Cursor = Cursor<'_>, Raw = Request<'_>, Request = Request<'_> { raw: |r| r },
    address = Database::address, groups_of = Database::groups_of, open = Database::open, peek = peek,
    user_length = user_length, parsed = parsed, boxed = boxed, worded = worded,
}

fn database() -> Database {
    Database { admin: "ada".to_owned() }
}

#[test]
fn an_extern_gets_the_same_reference_back() {
    let (first, second, third) = (database(), database(), Arc::new(database()));
    let request = Request { user: "grace", db: &second, backups: vec![Arc::clone(&third)] };
    let addresses = [&first, &second, &third].map(|db| db.address() as i64);
    each!(|rules| {
        assert_eq!(rules.addresses(&first, &request).unwrap(), addresses);
        assert_eq!(rules.measured(&request).unwrap(), 5);
        assert_eq!(["ada", "bob"].map(|user| rules.is_admin(&first, user).unwrap()), [true, false]);
        assert_eq!(rules.shown(&first).unwrap(), "<Db> {Some <Db>}");
    });
}

#[test]
fn a_handle_may_borrow_and_may_come_from_an_extern() {
    let row = "row".to_owned();
    each!(|rules| {
        assert_eq!(rules.peeked(&Cursor(&row), &database()).unwrap(), ["row", "ada"]);
    });
}

#[test]
fn the_error_of_an_extern_is_the_source() {
    let cause = parsed("x").unwrap_err();
    each!(|rules| {
        for (how, source) in [(0, Some(&cause)), (1, Some(&cause)), (2, None)] {
            let error = rules.number(how, "x").unwrap_err();
            assert_eq!((error.code(), error.message()), ("failure", &*cause.to_string()));
            assert_eq!(error.source().map(|it| it.downcast_ref().unwrap()), source);
            assert_eq!(rules.number(how, "7").unwrap(), 7);
        }
    });
}
