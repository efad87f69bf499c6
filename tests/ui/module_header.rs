use picky::picky;

picky! { mod rules; }
picky! { #[native(fast)] #[bind] #[bind(Request)] mod attributes { } }
picky! { mod missing = "nowhere.picky"; }

fn main() {}
