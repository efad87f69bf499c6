//! Three nested searches, two of them from the end.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Review {
    by: String,
    approves: bool,
}

pub struct Pull {
    author: String,
    files: Vec<String>,
    reviews: Vec<Review>,
}

picky_modules! {
    #[bind(Review = Review, Pull = Pull)]
    mod = "policies/reviews.picky";
}

const PEOPLE: &[&str] = &["ada", "bo", "cy", "di", "ed"];
const FILES: &[&str] = &[
    "README.md",
    "docs/guide.md",
    "src/main.rs",
    "src/cart/items.rs",
    "src/billing/tax.rs",
    "deploy/web.yaml",
];
const OWNERS: [(&str, &[&str]); 5] = [
    ("", &["ada", "bo"]),
    ("docs/", &["ada", "bo", "cy", "di"]),
    ("src/", &["bo", "cy"]),
    ("src/billing/", &["di"]),
    ("deploy/", &["ed", "ada"]),
];

pub struct Reviews;

impl Policy for Reviews {
    const NAME: &str = "reviews";
    type Input = Pull;
    type Output = bool;

    fn input(random: &mut Random) -> Pull {
        Pull {
            author: random.text(PEOPLE),
            files: random.several(5, |random| random.text(FILES)),
            reviews: random
                .several(8, |random| Review { by: random.text(PEOPLE), approves: !random.one_in(6) }),
        }
    }

    fn rust(pull: &Pull) -> bool {
        let approves = |person: &&str| {
            pull.reviews
                .iter()
                .rfind(|review| review.by == *person)
                .is_some_and(|review| review.approves && *person != pull.author)
        };
        pull.files.iter().all(|file| {
            OWNERS
                .iter()
                .rfind(|(folder, _)| file.starts_with(folder))
                .is_some_and(|(_, people)| people.iter().any(approves))
        })
    }

    call_picky!(|pull| rules::is_mergeable(pull));
}
