//! Rules whose cost is known.

pub const TYPES: &str = "{define-type Tree [Leaf] [Node Tree Number Tree]}
    {define-record Dir [size : Number] [children : (List Dir)]}";

/// Some definitions, their dearest call, and the degree of their cost.
pub const BOUNDED: &[(&str, &str, u32)] = &[
    ("pub {define {f a : Number  b : Number} {if {< a b} {- b a} 0}}", "{f 1 2}", 0),
    ("pub {define {f xs : (List Number)} {sum {map succ {filter {fun {x} {>= x 0}} {map abs xs}}}}}", "{f RISING}", 1),
    ("pub {define {f xs : (List Number)  ys} {count {fun {x} {member? x ys}} xs}}", "{f RISING {take 99 FALLING}}", 2),
    ("pub {define {f xs : (List String)  ys} {any? {fun {x} {member? x ys}} xs}}", "{f WORDS {take 99 OTHERS}}", 3),
    ("pub {define {f rows : (List (List Number))} {sum {flat-map {fun {row} {map abs row}} rows}}}", "{f ROWS}", 2),
    ("pub {define {f xs : (List Number)} {sort xs}}", "{f FALLING}", 1),
    ("pub {define {f xs : (List Number)} {sum {fold {fun {all x} {cons x all}} empty xs}}}", "{f RISING}", 1),
    ("pub {define {f xs : (List Number)} {dict-size {fold {fun {all x} {dict-set x 1 all}} {dict} xs}}}", "{f RISING}", 1),
    ("pub {define {f xs : (List Number)} {count even? {range 0 {length xs}}}}", "{f RISING}", 1),
    ("pub {define {f n : Number} {count even? {range 0 {clamp 0 500 n}}}}", "{f 500}", 0),
    ("pub {define {f n : Number} {if {> n 500} 0 {count even? {range 0 n}}}}", "{f 500}", 0),
    ("pub {define {f xs : (List String)} {map {fun {x} {format \"{x} is wrong\"}} xs}}", "{f WORDS}", 2),
    ("pub {define {f text : String} {length {split text \"\"}}}", "{f TEXT}", 1),
    ("{define {twice g x} {g {g x}}} pub {define {f xs : (List Number)} {twice reverse xs}}", "{f RISING}", 1),
    ("pub {define {f xs : (List Number)} {cases xs [empty 0] [{cons x more} {+ x {f more}}]}}", "{f RISING}", 1),
    (
        "{define {each g xs} {cases xs [empty empty] [{cons x more} {cons {g x} {each g more}}]}}
         pub {define {f rows : (List (List Number))} {each {fun {row} {sum {each succ row}}} rows}}",
        "{f ROWS}",
        2,
    ),
    ("pub {define {f t : Tree} {cases t [Leaf 0] [{Node l n r} {+ {f l} n {f r}}]}}", "{f TREE}", 1),
    ("pub {define {f t : Tree} {cases t [Leaf t] [{Node l n r} {Node {f r} n {f l}}]}}", "{f TREE}", 1),
    (
        "{define {onto t all} {cases t [Leaf all] [{Node l n r} {onto l {cons n {onto r all}}}]}}
         pub {define {f t : Tree} {sum {onto t empty}}}",
        "{f TREE}",
        1,
    ),
    ("pub {define {f d : Dir} {+ d.size {sum {map f d.children}}}}", "{f DIR}", 1),
    ("pub {define {f d : Dir} {fold {fun {most child} {max most {f child}}} d.size d.children}}", "{f DIR}", 1),
    (
        "pub {define {f d : Dir} {+ d.size {all d.children}}}
         {define {all ds} {cases ds [empty 0] [{cons d more} {+ {f d} {all more}}]}}",
        "{f DIR}",
        1,
    ),
    (
        "{define {work todo : (List Dir)} {cases todo [empty 0] [{cons d more} {+ d.size {work {append d.children more}}}]}}
         pub {define {f d : Dir} {work {list d}}}",
        "{f DIR}",
        1,
    ),
    (
        "{define {insert x xs} {cases xs [{cons y more} when {< y x} {cons y {insert x more}}] [else {cons x xs}]}}
         pub {define {f xs : (List Number)} {cases xs [empty empty] [{cons x more} {insert x {f more}}]}}",
        "{f FALLING}",
        2,
    ),
    (
        "pub {define {f a : (List Number)  b}
           {cases {Pair a b}
             [{Pair {cons x xs} {cons y ys}} {if {<= x y} {cons x {f xs b}} {cons y {f a ys}}}]
             [{Pair empty _} b]
             [else a]}}",
        "{f RISING RISING}",
        1,
    ),
    ("pub {define {f n : Number} {if {> n 0} {+ 1 {f {/ n 2}}} 0}}", "{f 9_000_000_000_000_000_000}", 0),
    (
        "{define {up i limit} {if {< i limit} {up {+ i 1} limit} i}} pub {define {f xs : (List Number)} {up 0 {length xs}}}",
        "{f RISING}",
        1,
    ),
    (
        "{define {grid i j n} {cond [{>= i n} 0] [{>= j n} {grid {+ i 1} 0 n}] [else {grid i {+ j 1} n}]}}
         pub {define {f xs : (List Number)} {grid 0 0 {length xs}}}",
        "{f RISING}",
        2,
    ),
    (
        "pub {define {f xs : (List Number)} {rec {go {fun {ys n} {if {empty? ys} n {go {rest ys} {+ n 1}}}}} {go xs 0}}}",
        "{f RISING}",
        1,
    ),
];

/// Some definitions, and words from why their cost has no bound.
pub const UNBOUNDED: &[(&str, &str)] = &[
    ("pub {define {f n : Number} {if {<= n 0} 0 {f {- n 1}}}}", "no size"),
    ("pub {define {f xs : (List Number)} {count even? {range 0 {sum xs}}}}", "no size"),
    ("pub {define {f n : Number} {count even? {range n 10}}}", "no size"),
    ("pub {define {f xs : (List Number)} {cases xs [empty 1] [{cons _ more} {+ {f more} {f more}}]}}", "recursion"),
    ("pub {define {f t : Tree} {cases t [Leaf 1] [{Node l _ r} {+ {f l} {f l} {f r}}]}}", "recursion"),
    ("pub {define {f d : Dir} {+ {sum {map f d.children}} {sum {map f d.children}}}}", "recursion"),
    ("pub {define {f d : Dir} {sum {map {fun {child} {+ {f child} {f child}}} d.children}}}", "recursion"),
    ("pub {define {f xs : (List Number)} {cases xs [empty 1] [{cons _ more} {sum {map {fun {_} {f more}} xs}}]}}", "recursion"),
    ("pub {define rec {f xs : (List Number)} {if {empty? xs} 0 {f xs}}}", "recursion"),
    ("pub {define {f xs : (List Number)} {sum {fold {fun {all _} {append all all}} xs xs}}}", "doubled"),
    ("pub {define {f xs : (List Number)} {count even? {range 0 {fold {fun {n _} {* n 2}} 1 xs}}}}", ""),
    ("pub {define {f xs : (List Number)} {fold {fun {s _} {string-append s s}} \"a\" xs}}", "doubled"),
    (
        "{define {grow xs} {cases xs [empty {list 1}] [{cons _ more} {with {half {grow more}} {append half half}}]}}
         pub {define {f xs : (List Number)} {sum {grow xs}}}",
        "doubled",
    ),
    ("pub {define {f xs : (List Number)} {with {t {fold {fun {t n} {Node t n t}} Leaf xs}} {= t t}}}", ""),
    ("pub {define {f xs : (List Number)} {{fold {fun {g _} {fun {n} {g {g n}}}} succ xs} 0}}", "cannot see"),
    ("pub {define {f g : (Number -> Number)} {g 1}}", "cannot see"),
    (
"{define {up? n xs} {and {> n 0} {any? {fun {_} {up? {- n 1} xs}} xs}}} pub {define {f xs : (List Number)} {up? 100 xs}}",
"exponential",
),
];

/// Each policy, its degree, and whether it cannot fail.
pub const POLICIES: [(&str, u32, bool); 22] = [
    ("accounts", 1, true),
    ("blocklist", 0, true),
    ("containers", 2, true),
    ("flags", 1, true),
    ("headers", 0, true),
    ("logins", 1, true),
    ("members", 1, true),
    ("quota", 1, false),
    ("roles", 3, true),
    ("router", 1, true),
    ("statements", 1, true),
    ("tariffs", 0, true),
    ("violations", 2, true),
    ("patterns", 2, true),
    ("networks", 0, true),
    ("windows", 0, true),
    ("duties", 1, false),
    ("reviews", 2, true),
    ("placement", 4, false),
    ("caching", 2, false),
    ("orders", 1, false),
    ("plans", 2, true),
];
