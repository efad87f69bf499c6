use picky::picky;

struct Opaque;

fn main() {
    let (limit, range, check) = ("ten", 0..1, |n: i64| n > 0);
    let _ = picky! { {< 5 @limit} };
    let _ = picky! { {not @{1 + 2}} };
    let _ = picky! { {if {@check 1} 1 2} };
    let _ = picky! { {+ limit @range.start} };
    let _ = picky! { {format "{}" @Opaque} };
}
