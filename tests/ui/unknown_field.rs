use picky::picky;

fn main() {
    let _ = picky! {
        {define-record Server [host : String] [port : Number 80]}
        {Server host: "a"}.prot
    };
}
