use picky::picky;

fn main() {
    let _ = picky! {
        {cases {Some 1} [{Some _} 1] [{Some 2} 2] [None 0]}
    };
}
