use picky::picky;

fn main() {
    let _ = picky! {
        {with {n "text"} {n 1}}
    };
}
