use picky::picky;

fn main() {
    let _ = picky! {
        #![total]
        {rec {twos {stream-cons 2 twos}} {stream-first twos}}
    };
}
