picky::picky! {
    mod pricing {
        {define-type Plan [Free] [Team [seats : Number]]}
        pub {define {price plan}
          {cases plan [Free 0]}}
    }
}

fn main() {}
