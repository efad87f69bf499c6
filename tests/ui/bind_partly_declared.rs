struct Quote { cents: i64, currency: String }

picky::picky! {
    #[bind(Quote = Quote)]
    mod rules {
        {define-record Quote [cents : Number]}
        pub {define {quote} {Quote 1}}
    }
}

fn main() {}
