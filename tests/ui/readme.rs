pub struct Order { pub seats: u32, pub roles: Vec<String> }

picky::picky! {
    #[bind(Order = crate::Order)]
    mod pricing {
        {define-record Order [seats : Number] [roles : (List String)]}
        #[infallible] #[budget(steps = 1_000, size = 100)]
        pub {define {cents order : Order}
          {if {member? "staff" order.roles} 0 {* 900 order.seats}}}
    }
}

fn main() {}
