use picky::picky;

fn main() {
    let _ = picky! {
        {fun {a : Number  b : Number} {a + b}}
    };
}
