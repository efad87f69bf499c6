use picky::picky;

fn main() {
    let _ = picky! {
        {define {double n} {+ n 2}}
        {test {double 3} => 6}
        {test {/ 1 0} => 0}
        {double 2}
    };
}
