use picky::picky;

fn main() {
    let _ = picky! {
        {+ 1 abs(-2)}
    };
}
