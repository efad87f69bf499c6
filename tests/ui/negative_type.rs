use picky::picky;

fn main() {
    let _ = picky! {
        {with-type {Loop [Wrap (Loop -> Number)]} 1}
    };
}
