use picky::picky;

fn main() {
    let _ = picky! {
        {with {unit-price 3} {* unit-prize 2}}
    };
}
