use picky::picky;

struct Quote {
    cents: bool,
}

picky! {
    #[bind(Quote = crate::Quote)]
    mod rules {
        {define-record Quote [cents : Number]}
        pub {define {quote} {Quote 1}}
    }
}

fn main() {}
