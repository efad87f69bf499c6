struct Slot<'a>(std::cell::Cell<&'a str>);

picky::picky! {
    #[bind(Slot = Slot<'_>)]
    mod rules {
        {extern Slot}
        pub {define {shown slot : Slot} {format "{slot}"}}
    }
}

fn main() {}
