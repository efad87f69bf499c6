use picky::picky;

fn country(_: &str) -> u8 { 1 }
fn weight(_: &str) -> i64 { 1 }
fn score(_: i64) -> i64 { 1 }
fn now(_: i64) -> i64 { 1 }

picky! {
    #[bind(country = crate::country, weight = crate::weight, score = crate::score, now = crate::now)]
    mod rules {
        {extern {country ip : String} : String}
        {extern {weight port : Number} : Number}
        {extern {score ip : String} : Number}
        {extern {now} : Number}
    }
}

fn main() {}
