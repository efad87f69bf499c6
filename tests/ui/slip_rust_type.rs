use picky::picky;

fn main() {
    let _ = picky! {
        {fun {n : i64  s : (Vec String)} n}
    };
}
