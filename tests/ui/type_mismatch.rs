use picky::picky;

fn main() {
    let _ = picky! {
        {with {double {fun {n : Number} {* 2 n}}}
          {double "two"}}
    };
}
