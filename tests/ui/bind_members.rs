struct User { name: String }
enum Auth { None, Token(String) }

picky::picky! {
    #[bind(User = User { nam: name, name: _ }, Auth = Auth { Absent: |a| 1, Token: _ })]
    mod rules {
        {define-record User [name : String]}
        {define-type Auth [Absent] [Token String]}
        {extern Db}
    }
}

fn main() {}
