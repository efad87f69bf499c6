struct Database;
struct User(String);

picky::picky! {
    #[bind(Db = Database, User = User { name: |user| &user.0 })]
    mod rules {
        {extern Db}
        {define-record User [name : String]}
        pub {define {guest} {User "guest"}}
        pub {define {same db : Db} db}
        pub {define {later db : Db} {fun {n : Number} n}}
    }
}

fn main() {}
