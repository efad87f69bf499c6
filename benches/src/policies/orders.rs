//! A state machine, folded over a list of events.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub enum Event {
    Paid { cents: i64 },
    Shipped,
    Delivered,
    Refunded { cents: i64 },
    Cancelled,
}

pub struct Order {
    events: Vec<Event>,
}

picky_modules! {
    #[bind(Event = Event, Order = Order)]
    mod = "policies/orders.picky";
}

enum State {
    New,
    Open(i64),
    Sent(i64),
    Done(i64),
    Closed,
    Broken,
}

fn next(state: State, event: &Event) -> State {
    match (state, event) {
        (State::New, Event::Paid { cents }) => State::Open(*cents),
        (State::Open(held), Event::Paid { cents }) => State::Open(held + cents),
        (State::Open(held), Event::Shipped) => State::Sent(held),
        (State::Sent(held), Event::Delivered) => State::Done(held),
        (State::Done(held), Event::Refunded { cents }) if *cents <= held => State::Done(held - cents),
        (State::New | State::Open(_), Event::Cancelled) => State::Closed,
        _ => State::Broken,
    }
}

pub struct Orders;

impl Policy for Orders {
    const NAME: &str = "orders";
    type Input = Order;
    type Output = i64;

    fn input(random: &mut Random) -> Order {
        let mut events = random.several(3, |random| Event::Paid { cents: random.below(9_000) });
        events.extend([Event::Shipped, Event::Delivered]);
        events.extend(random.several(3, |random| Event::Refunded { cents: random.below(1_500) }));
        events.truncate(1 + random.below(10) as usize);
        events.extend(random.one_in(8).then_some(Event::Cancelled));
        Order { events }
    }

    fn rust(order: &Order) -> i64 {
        match order.events.iter().fold(State::New, next) {
            State::Open(held) | State::Done(held) => held,
            State::Broken => -1,
            _ => 0,
        }
    }

    call_picky!(|order| rules::refundable(order));
}
