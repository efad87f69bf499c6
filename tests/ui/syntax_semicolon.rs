use picky::picky;

fn main() {
    let _ = picky! {
        ; the answer
        42
    };
}
