use picky::picky;

picky! {
    mod limits {
        pub {define per-seat {/ 100 0}}
    }
}

fn main() {}
