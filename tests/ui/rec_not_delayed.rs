use picky::picky;

fn main() {
    let _ = picky! {
        {rec {n {+ n 1}} n}
    };
}
