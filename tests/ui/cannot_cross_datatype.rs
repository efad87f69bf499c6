use picky::picky;

fn main() {
    let _ = picky! {
        {define-type Plan [Free]}
        Free
    };
}
