use picky::picky;

picky! {
    mod rules {
        pub {define {over? n : Number} {> n @limit}}
        {over? 1}
    }
}

fn main() {}
