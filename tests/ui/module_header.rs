use picky::picky;

picky! { mod rules; }
picky! { #[native(fast)] #[bind] #[bind(Request)] mod attributes { } }
picky! { #[nativ] mod misspelt { } }
picky! { #[bind(f = |x| x)] mod closure { } }
picky! { {define {forgot-mod} 1} }
picky! { mod missing = "nowhere.picky"; }

fn main() {}
