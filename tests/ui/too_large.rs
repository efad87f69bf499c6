use picky::picky;

fn main() {
    let _ = picky! {
        {define {f0 x} {Pair x x}}
        {define {f1 x} {f0 {f0 x}}}
        {define {f2 x} {f1 {f1 x}}}
        {define {f3 x} {f2 {f2 x}}}
        {define {f4 x} {f3 {f3 x}}}
        1
    };
}
