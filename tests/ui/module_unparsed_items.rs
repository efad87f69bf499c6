use picky::picky;

picky! {
    mod pricing {
        {define-type Plan [Free] [Team [seats : Number]]}
        pub {define {Price plan} 1}
        pub {define {price plan :} 1}
    }
}

fn main() -> Result<(), picky::Error> {
    pricing::price(&pricing::Plan::Free)?;
    pricing::price(&pricing::Plan::Team { seats: 1 })?;
    pricing::Module::default().price(&pricing::Plan::Free)?;
    Ok(())
}
