use picky::picky;

picky! {
    mod pricing {
        {define-type Plan [Free] [Team [seats : Number]]}
        pub {define max-seats 500}
        pub {define {price plan : Plan} : Number {cases plan [Free "free"] [{Team seats} seats]}}
        pub {define {broken n} {nonsense n}}
        pub {define lost {if true}}
    }
}

fn main() -> Result<(), picky::Error> {
    let cents: i64 = pricing::price(&pricing::Plan::Team { seats: pricing::MAX_SEATS })?;
    println!("{cents} {} {}", pricing::broken(1)?.len(), pricing::LOST);
    pricing::Module::load("")?.price(&pricing::Plan::Free).map(drop)
}
