use picky::picky;

picky! {
    mod names {
        {define-record Module [max-age : Number] [max_age : Number]}
        {define-record Limit [max-age : Number] [max_age : Number]}
        pub {define {valid? m : Module} true}
        pub {define {is-valid l : Limit} true}
        pub {define {load n : Number} n}
        pub {define {<+> n : Number} n}
    }
}

fn main() {}
