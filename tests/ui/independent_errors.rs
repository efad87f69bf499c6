use picky::picky;

fn main() {
    let _ = picky! {
        {define {a n : Number} {string-length n}}
        {define {b s : String} {not s}}
        {+ {a 1} missing}
    };
}
