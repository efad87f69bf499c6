use picky::picky;

fn main() {
    let _ = picky! {
        {with-type {Unit [A]}
          {with {f {fun {u : Unit} 1}}
            {with-type {Unit [B]} {f B}}}}
    };
}
