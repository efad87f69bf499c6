use picky::picky;

fn main() {
    let _ = picky! {
        {if true 1}
    };
}
