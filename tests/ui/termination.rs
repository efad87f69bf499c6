use picky::picky;

fn main() {
    let _ = picky! {
        {define {factorial n} {if {= n 0} 1 {* n {factorial {- n 1}}}}}
        {factorial 5}
    };
}
