use picky::picky;

fn main() {
    let _ = picky! {
        {fun {name : Strng} name}
    };
}
