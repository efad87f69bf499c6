use picky::picky;

fn main() {
    let _ = picky! {
        {format "{} of {}" 1}
    };
}
