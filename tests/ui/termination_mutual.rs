use picky::picky;

fn main() {
    let _ = picky! {
        {define {ping xs} {pong {cons 1 xs}}}
        {define {pong xs} {if {empty? xs} 0 {ping {rest xs}}}}
        {ping empty}
    };
}
