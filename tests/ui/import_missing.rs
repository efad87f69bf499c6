use picky::picky;

fn main() {
    let _ = picky! {
        {import "nowhere.picky"}
        {price 1}
    };
}
