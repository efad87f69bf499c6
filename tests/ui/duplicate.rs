use picky::picky;

fn main() {
    let _ = picky! {
        {fun {x y x} {+ x y}}
    };
}
