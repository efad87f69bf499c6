use picky::picky;

fn main() {
    let _ = picky! {
        {define answer 42}
    };
}
