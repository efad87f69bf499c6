picky::picky! {
    //! Before the module.
    mod m {
        #![total]
        //! A line about the rules.
        //! A line about the rules.
        //! A line about the rules.
        //! A line about the rules.
        //! A line about the rules.
        //! A line about the rules.
        pub {define {f n : Number} : Number {+ n "not a number"}}
    }
}

fn main() {}
