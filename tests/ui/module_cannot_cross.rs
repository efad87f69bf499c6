use picky::picky;

picky! {
    mod crossing {
        {define-type (Nest 'a) [End] [More 'a (Nest (Pair 'a 'a))]}
        pub {define {same x} x}
        pub {define {twice f : (Number -> Number)} {f {f 1}}}
        pub {define {steps} {list succ}}
        pub {define {depth nest : (Nest Number)} 0}
        pub {define ones {list->stream {list 1}}}
    }
}

fn main() {}
