use picky::picky;

fn main() {
    let _ = picky! {
        {with-type {Forever [More Number Forever]} 1}
    };
}
