use picky::picky;

fn main() {
    let _ = picky! {
        {list->stream {list 1}}
    };
}
