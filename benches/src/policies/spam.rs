//! Adding up the scores of tests on a message, in Floats.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Link {
    host: String,
    shortened: bool,
}

pub struct Message {
    sender: String,
    subject: String,
    signed: bool,
    bayes: f64,
    links: Vec<Link>,
}

picky_modules! {
    #[bind(Link = Link, Message = Message)]
    mod = "policies/spam.picky";
}

pub struct Spam;

impl Policy for Spam {
    const NAME: &str = "spam";
    type Input = Message;
    type Output = bool;

    fn input(random: &mut Random) -> Message {
        let hosts = ["docs.example.com", "prizes.top", "s.example"];
        Message {
            sender: random.text(&["ada@work.example", "bo@freemail.example"]),
            subject: random.text(&[
                "Minutes of the meeting",
                "You are a winner",
                "Re: the invoice for March",
            ]),
            signed: random.one_in(2),
            bayes: random.below(1_000) as f64 / 1_000.0,
            links: random
                .several(5, |random| Link { host: random.text(&hosts), shortened: random.one_in(4) }),
        }
    }

    fn rust(m: &Message) -> bool {
        let score = |points, test| if test { points } else { 0.0 };
        let bayes = if m.bayes > 0.99 {
            3.5
        } else if m.bayes > 0.8 {
            2.0
        } else {
            score(-1.9, m.bayes < 0.05)
        };
        let of_link = |link: &Link| score(1.5, link.shortened) + score(2.0, link.host.ends_with(".top"));
        score(-1.0, m.signed)
            + score(1.0, m.sender.ends_with("@freemail.example"))
            + score(2.5, m.subject.contains("winner"))
            + bayes
            + m.links.iter().map(of_link).sum::<f64>()
            >= 5.0
    }

    call_picky!(|message| rules::is_spam(message));
}
