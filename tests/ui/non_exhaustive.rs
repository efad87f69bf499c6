use picky::picky;

fn main() {
    let _ = picky! {
        {cases {Some {list 1}}
          [None 0]
          [{Some empty} 1]}
    };
}
