use picky::picky;

fn main() {
    let _ = picky! {
        {if {== 1 2} "yes" "no"}
    };
}
