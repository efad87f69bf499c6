use picky::picky;

fn main() {
    let _ = picky! {
        {extern {now} : Number}
        {now}
    };
}
