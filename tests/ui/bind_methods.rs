mod users {
    pub struct User { name: String, pub email: String, pub type_: String }

    impl User {
        pub fn name(&self) -> &str { &self.name }
        pub fn age(&self) -> u8 { 1 }
    }
}

picky::picky! {
    #[bind(User = users::User { type: typ })]
    mod rules {
        {define-record User [name : String] [age : Number] [e-mail : String] [type : String]}
        pub {define {adult? user : User} {>= user.age 18}}
    }
}

fn main() {}
