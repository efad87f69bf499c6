use picky::picky;

enum Protocol {
    Tcp,
    Udp,
}

picky! {
    #[bind(Protocol = Protocol)]
    mod rules {
        {define-type Protocol [Tcp]}
        pub {define {allow? protocol : Protocol} true}
    }
}

fn main() {}
