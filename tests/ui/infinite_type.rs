use picky::picky;

fn main() {
    let _ = picky! {
        {with {f {fun {g} {g g}}} 1}
    };
}
