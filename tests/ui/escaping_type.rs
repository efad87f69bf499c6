use picky::picky;

fn main() {
    let _ = picky! {
        {length {list {with-type {Colour [Red] [Green]} Red}}}
    };
}
