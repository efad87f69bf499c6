use picky::picky;

fn main() {
    let _ = picky! {
        {+ 9223372036854775808 1i64}
    };
}
