use picky::picky;

fn main() {
    let _ = picky! {
        ; the answer
        {define {f x} {+ x 1};}; {define y 2}
        {f y}
    };
}
