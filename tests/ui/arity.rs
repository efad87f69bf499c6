use picky::picky;

fn main() {
    let _ = picky! {
        {substring "text" 1}
    };
}
