use picky::picky;

fn main() {
    let _ = picky! {
        {fun {x} x}
    };
}
