use picky::picky;

fn main() {
    let _ = picky! {
        {if true "one" {list 2}}
    };
}
