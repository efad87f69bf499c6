use picky::picky;

fn main() {
    let _ = picky! {
        {define-record User [name : String]}
        {define-record Team [name : String]}
        {define {label x} x.name}
        1
    };
}
