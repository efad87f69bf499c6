//! Programs that the proofs find hard, from templates: arithmetic near its limits, loops, and recursion.
//!
//! Every template may use the names in [`PARAMETERS`], and binds only those. `«x|y»` is one of its alternatives.

use crate::dice::Dice;

pub const TYPES: &str = "
    {define-type Tree [Leaf] [Node [left : Tree] [value : Number] [right : Tree]]}
    {define-type Dir [Dir [children : (List Dir)]]}
    {define-type Limit [Soft [at : Number]] [Hard [at : Number]] [Absent]}
    {define-record Span [low : Number] [high : Number]}
";

/// [`TYPES`], with attributes that change how they look in data.
pub fn attributed_types(dice: &mut Dice) -> String {
    let long = "k".repeat(*dice.pick(&[1, 60, 70, 200, 900]));
    let choices = [
        String::new(),
        format!("#[tag = \"{long}\"] "),
        "#[untagged] ".to_owned(),
        "#[rename-all = \"SCREAMING_SNAKE_CASE\"] ".to_owned(),
    ];
    let mut types = TYPES.to_owned();
    for name in ["Tree", "Limit"].map(|name| format!("{{define-type {name} ")) {
        types = types.replace(&name, &format!("{}{name}", dice.pick(&choices)));
    }
    let renamed = dice.pick(&["[Soft ", "[low ", "[Absent]", "[none]"]);
    types.replace(renamed, &format!("#[rename = \"r{long}\"] {renamed}"))
}

/// Each name, and its type.
pub const PARAMETERS: [(&str, &str); 14] = [
    ("a", "Number"),
    ("b", "Number"),
    ("xs", "(List Number)"),
    ("ys", "(List Number)"),
    ("s", "String"),
    ("t", "Tree"),
    ("d", "Dir"),
    ("m", "Limit"),
    ("z", "Span"),
    ("x", "Float"),
    ("j", "Json"),
    ("ws", "(List String)"),
    ("ks", "(Set Number)"),
    ("h", "(Map String Number)"),
];

/// The definition of a recursion and a call of it. Some choices end, and others just fail to.
const RECURSIONS: &[(&str, &str)] = &[
    (
        "{f xs ys} {cases {Pair xs ys} [{Pair {cons a p} {cons b q}} {+ 1 {if {< a b} {f «p|xs|ys» «ys|q|{cons a q}»}
           {f «xs|p|{cons b xs}» «q|ys|p»}}}] [_ 0]}",
        "{f xs ys}",
    ),
    ("{f xs} {cases xs [{cons a {cons b p}} {f «{cons b p}|{cons b {cons a p}}|{cons a xs}|{list a}|{list a b}»}] [_ 0]}", "{f xs}"),
    (
        "{f t} {cases t [{Node {Node p a q} b r} {f «{Node p a r}|{Node p a {Node q b r}}|{Node r b {Node p a q}}|{Node t a p}|{Node {Node p a q} b Leaf}»}]
           [{Node _ _ r} {f «r|r|t|{Node Leaf 0 r}»}] [Leaf 0]}",
        "{f t}",
    ),
    ("{f t} {cases t [Leaf 1] [{Node p _ q} {max {f «p|q|p»} {f «q|p|{Node p 0 q}»}}]}", "{f t}"),
    (
        "{f a xs} {if «{empty? xs}|{or {empty? xs} {<= a 0}}|{or {empty? xs} {< a 0}}|{<= {length xs} 1}|{<= a 0}»
           0 {+ 1 {f a «{drop a xs}|{drop 1 xs}|{take a xs}|{take {- {length xs} 1} xs}|{take 1 xs}|{drop {/ {length xs} 2} xs}»}}}",
        "{f a xs}",
    ),
    (
        "{f xs} {if {«<=|<» {length xs} «1|2|0»} xs {with {a {/ «{length xs}|{+ 1 {length xs}}|{+ 2 {length xs}}» 2}}
           {append {f {take a xs}} {f «{drop a xs}|{drop {- a 1} xs}»}}}}",
        "{length {f xs}}",
    ),
    (
        "{f s} {if «{= s \"\"}|{< {string-length s} 2}|{not {starts-with? s \"é\"}}|{not {starts-with? s \"\"}}» 0
           {+ 1 {f «{substring s 1 {string-length s}}|{substring s 0 {string-length s}}|{substring s 0 1}|{trim s}|{or-else s {strip-prefix s \"é\"}}»}}}",
        "{f s}",
    ),
    ("{f s} {cases {strip-prefix s «\"é\"|\"\"|s»} [{Some p} {+ 1 {f «p|p|{string-append \"é\" p}»}}] [None 0]}", "{f s}"),
    (
        "{f work} {cases work [empty 0] [{cons Leaf p} {f «p|p|work»}]
           [{cons {Node q a r} p} {+ 1 {f «{cons q {cons r p}}|{append p {list q r}}|{cons {Node q a r} p}|{cons {Node r a q} p}|{cons q p}»}}]}",
        "{f {list t t}}",
    ),
    (
        "{f work} {cases work [empty 0] [{cons {Dir q} p} {+ 1 {f «{append q p}|{append p q}|{cons {Dir q} p}|{cons {Dir p} q}|{append q work}»}}]}",
        "{f {list d}}",
    ),
    ("{f d : Dir} {+ 1 {count {fun {q} {> {f «q|q|d|{Dir {list q}}»} 0}} «d.children|{reverse d.children}|{cons d d.children}»}}", "{f d}"),
    (
        "{f a b} {if {«>=|>» «a|{+ a 1}» b} a {with {p «{/ {+ a b} 2}|{+ a {/ {- b a} 2}}|{shift-right {+ a b} 1}»}
           {if {«odd?|even?» p} {f a «p|{- p 1}»} {f «p|{+ p 1}» b}}}}",
        "{f a b}",
    ),
    (
        "{f p : Span} {if {«<|<=|!=» p.low p.high} {f «{update p low: {+ p.low 1}}|{update p high: {- p.high 1}}|{update p high: {+ p.high 1}}|{Span {+ p.low 1} {+ p.high 1}}|{Span p.high p.low}|{Span p.low p.low}»} 0}",
        "{f {Span a b}}",
    ),
    ("{f m : Limit a} {cond [{Absent? m} «0|{f m {+ a 1}}|{f m a}»] [{< a m.at} {f «m|m|{Soft {+ m.at 1}}» {+ a 1}}] [else 0]}", "{f m a}"),
    ("{f a b} {if {and {< a 9} {«>|>=|!=» b «0|0|1|-1»}} {f {«+|+|-» a b} «b|{- b 1}|{+ b 1}»} 0}", "{f a b}"),
    ("{f a b} {if {and {«>|>=|!=» a «0|1|-1»} {< a «b|99»}} {f «{* a 2}|{* a a}|{* a b}|{+ a a}|{shift-left a 1}|{* a 1}» b} 0}", "{f a b}"),
    ("{f a b} {if {«>|>=|<» {* a «a|a|b»} «b|20»} 0 {f «{+ a 1}|{- a 1}|{+ a b}|{abs a}» b}}", "{f a b}"),
    ("{f a b} {if {«=|<=|<» «b|b|a» 0} a {f «b|b|a» {«remainder|modulo» «a {if {= b 0} 1 b}|a b|b {max 1 a}»}}}", "{f a b}"),
    ("{f a} {if {«=|<=|<» a «0|1|-1»} 0 {+ 1 {f «{/ a 2}|{shift-right a 1}|{/ {+ a 1} 2}|{/ a -2}|{bit-and a {- a 1}}|{- {abs a} 1}»}}}", "{f a}"),
    ("{f a b} {cond [{<= a 0} 0] [{> b 0} {f «a|a|{+ a 1}» {- b 1}}] [else {f «{- a 1}|{- a 1}|a» «3|a|{+ a 2}»}]}", "{f a b}"),
];

/// A symbol, its leaves, and its other forms.
pub type Rule = (&'static str, &'static [&'static str], &'static [&'static str]);

const RULES: [Rule; 9] = [
    // What may rest on a test of all the elements.
    (
        "G",
        &[
            "{count {fun {a} {> {/ 99 a} 0}} «xs|ys»}",
            "{sum «xs|ys»}",
            "{if {empty? ys} 0 {/ 99 {first ys}}}",
        ],
        &["N", "{+ G G}"],
    ),
    (
        "A",
        &["«{or-else empty {json->list j}}|{dict-values {or-else {dict} {json->dict j}}}»"],
        &[
            "«{or-else empty {json->list J}}|{dict-values {or-else {dict} {json->dict J}}}»",
            "{map {fun {j} J} A}",
            "{«filter {fun {j} B}|take N|reverse|cons J|append A|sort-by {fun {j} N}» A}",
            "{flat-map {fun {j} A} A}",
        ],
    ),
    (
        "N",
        &[
            "a",
            "b",
            "«a|b»",
            "«0|1|2|-1|7|63|64»",
            "{length «xs|ys»}",
            "{string-length s}",
            "«z.low|z.high»",
            "K",
            "{clamp «-9 9|0 60|1 3» «a|b»}",
        ],
        &[
            "{«+|-|*|min|max» N N}",
            "{«+|-|*» N «1|2|-1|K»}",
            "{«/|remainder|modulo» N «N|2|-1|{max 1 N}|{min -1 N}»}",
            "{«shift-left|shift-right|pow» N «1|2|62|63|{clamp 0 «3|70» N}»}",
            "{«bit-and|bit-or|bit-xor» N N}",
            "{«abs|-|succ|pred» N}",
            "{if B {abs a} {abs a}}",
            "{clamp «K K|0 9|N N» N}",
            "{if B N N}",
            "{if {and {>= a «0|-9|K»} {< a «9|b|K»}} N N}",
            "{with {«a|b» N} N}",
            "{«length|length|sum|first» L}",
            "{string-length S}",
            "{count {fun {a} B} L}",
            "{fold {fun {a b} «N|{+ a N}|{max a N}|{+ a 1}»} N L}",
            "{or-else N «{nth N L}|{find {fun {a} B} L}|{index-of S S}»}",
            "{cases L [{cons a xs} N] [_ N]}",
            "{cases N [«0|-1|K» N] [a when B N] [b N]}",
            "{cases m [{or {Soft a} {Hard a}} N] [Absent N]}",
            "{if {«Absent?|Soft?» m} N m.at}",
            "{.«low|high» {if B {Span N N} {Span N N}}}",
            "{rec {g {fun {xs} {cases xs [empty N] [{cons a ys} {with {b {g ys}} «N|{+ b 1}|{max b {g ys}}»}]}}} {g L}}",
            "{rec {g {fun {a b} {if {>= a {length xs}} b {g {+ a «1|2»} N}}}} {g «0|{clamp -9 9 N}» N}}",
            "{rec {g {fun {t} {cases t [Leaf N] [{Node p a q} {«+|max» {g p} «N|{g q}|{g q}|{g p}»}]}}} {g t}}",
            "{with {g {fun {} {/ 99 «z.low|z.high»}}} {if {and {> z.low 0} {> z.high 0}} {{if B g {fun {} N}}} N}}",
            "{with {g {fun {} {count odd? {range 0 z.low}}}} {if {< z.low 9} {{if B g g}} N}}",
            "{if {empty? ys} N {with {g {fun {} {/ 99 {first ys}}}} {if {> {first ys} 0} {{if B g g}} N}}}",
            "«{dict-size M}|{set-size T}|{or-else N {dict-get S M}}|{or-else N {json->number J}}»",
            "{count {fun {s} B} «ws|{dict-keys M}|{«sort|unique|reverse» ws}»}",
            "{count {fun {j} B} «{or-else empty {json->list J}}|{dict-values {or-else {dict} {json->dict J}}}»}",
            "{with {g {or-else {dict} {json->dict J}}} {count {fun {s} {dict-has? S {dict-set s j g}}} ws}}",
            "{with {«h M|ks T|j J»} {count {fun {a} B} L}}",
            "{if-some {[a : Number «{nth N L}|{dict-get S M}|{from-json J}»] [b «{find {fun {b} B} L}|{last-index-of S S}»]} N N}",
            "{if {«all?|any?» {fun {a} «B|{> a 0}|{<= a 0}|{<= 1 a 9}»} «xs|ys»} G G}",
            "{if {dict-has? «s|\"é\"» h} {if-some {[a {dict-get «s|\"é\"|S» «h|h|M»}]} N {/ 1 0}} {if {None? {dict-get s h}} N {/ 1 0}}}",
            "{sum {map {fun {j} {count {fun {j} B} {or-else empty {json->list J}}}} A}}",
            "{fold {fun {a j} «{+ a {length A}}|{max a {length A}}|N»} 0 A}",
            "{rec {g {fun {j} {if-some {[p {json->list j}]} {+ 1 {count {fun {q} {> {g q} 0}} p}} «0|{if-some {[p {json->dict j}]} {count {fun {q} {> {g q} 0}} {dict-values p}} 1}»}}} {g J}}",
            "{rec {g {fun {j} {+ {if-some {[p {json-get \"0\" j}]} {g p} 1} {if-some {[q {json-get «\"1\"|\"0\"» j}]} {g q} 0}}}} {g J}}",
            "{rec {g {fun {a} {if {> a 0} {count {fun {_} {> {g {- a 1}} 0}} xs} N}}} {g «1|2»}}",
            "{byte-length S}",
        ],
    ),
    (
        "L",
        &["xs", "ys", "«xs|ys»", "«empty|{list 1 -1}|{list a b}»", "{range 0 {length xs}}"],
        &[
            "{cons N L}",
            "{append L L}",
            "{«take|drop» N L}",
            "{«reverse|sort|unique|rest» L}",
            "{map {fun {a} N} L}",
            "{filter {fun {a} B} L}",
            "{flat-map {fun {a} L} L}",
            "{range {clamp -9 9 N} «{length L}|{clamp 0 70 N}»}",
            "{if B L L}",
            "{with {«xs|ys» L} L}",
            "{fold {fun {xs a} «L|{cons N xs}|{append L xs}|{if B {cons a xs} xs}»} L L}",
            "{string->codes S}",
            "{map string-length {split S S}}",
            "{map .«first|second» «{enumerate L}|{zip L L}»}",
            "{set->list {«union|intersection|difference» {list->set L} {list->set L}}}",
            "{rec {g {fun {xs ys} {cases xs [empty ys] [{cons a p} {g p «L|{cons N ys}|{append ys xs}»}]}}} {g L L}}",
            "{rec {g {fun {xs} {cases xs [empty L] [{cons a p} {«cons N|append L» {g p}}]}}} {g L}}",
            "{rec {g {fun {t} {cases t [Leaf L] [{Node p a q} {append {g p} {cons N {g q}}}]}}} {g t}}",
            "«{set->list T}|{dict-values M}»",
        ],
    ),
    (
        "S",
        &["s", "s", "«\"\"|\"é\"|\"a,\"»"],
        &[
            "{string-append S S}",
            "{«upcase|downcase|trim» S}",
            "{substring S «0|1|N» «N|{string-length s}»}",
            "{replace S S S}",
            "{number->string N}",
            "{format \"{}{}\" «N|L|S» S}",
            "{join {map {fun {a} S} L} S}",
            "{or-else S {«strip-prefix|strip-suffix» S S}}",
            "{fold {fun {s a} «S|{string-append s S}»} S L}",
            "{if B S S}",
            "{format \"{:«>|é^|<»«1|9|400»}\" «N|L|S|J|M|t|m|z|x»}",
            "{format \"{:«|+|0»«|30|500»«|.0|.2|.40|.1200»}\" «x|x|1e308|5e-324|{/ x x}»}",
            "{format \"{:«#b|x|+09»}{}\" N «J|A|M|T|t|d|m|z|x|ws»}",
            "«{«base64-encode|url-encode|hex-encode» S}|{or-else S {«base64-decode|url-decode|hex-decode» S}}»",
            "{or-else S {json->string J}}",
            "{join «ws|{dict-keys M}|{dict-keys {or-else {dict} {json->dict J}}}» S}",
        ],
    ),
    (
        "B",
        &["{«<|<=|>|>=|=|!=» «a|b» «0|b|9|K|{length xs}»}", "{«even?|odd?|zero?» a}", "{empty? xs}"],
        &[
            "{«<|<=|>|>=|=|!=» N N}",
            "{«and|or» B B}",
            "{«<|<=|>|>=» N N N}",
            "{not B}",
            "{if B B B}",
            "{«any?|all?» {fun {a} B} L}",
            "{member? N L}",
            "{«=|!=» L L}",
            "{«=|!=|<|starts-with?|ends-with?|contains?» S S}",
            "«{= J J}|{= M M}|{= T T}|{= t t}|{member? S ws}»",
            "«{dict-has? S M}|{set-has? N T}|{subset? T T}|{overlaps? T T}»",
        ],
    ),
    (
        "M",
        &["h", "h", "{dict}"],
        &[
            "«{dict-set S N M}|{dict-remove S M}»",
            "{dict-merge M M}",
            "«{dict-map {fun {a} N} M}|{dict-map length {group-by {fun {s} S} ws}}|{dict S N S N}»",
            "{fold {fun {h s} «M|{dict-set s N h}»} M ws}",
            "{list->dict «{dict->list M}|{zip ws L}»}",
        ],
    ),
    (
        "T",
        &["ks", "ks", "«{set}|{set 1}»"],
        &[
            "{«set-add|set-remove» N T}",
            "{«union|union|intersection|difference» T T}",
            "{fold {fun {ks a} «T|{set-add N ks}|{union ks T}»} T L}",
            "«{list->set L}|{set N N}»",
            "{reachable {fun {a} L} {list->dict {zip L L}} L}",
        ],
    ),
    (
        "J",
        &["j", "j", "{to-json «t|d|m|z|x|ws|h»}"],
        &[
            "{to-json «N|L|S|M|T|{list m m}|{Pair t j}»}",
            "«{json-set S J J}|{json-remove S J}|{json-remove \"0\" J}»",
            "{or-else J «{json-get S J}|{json-get \"0\" J}»}",
            "{fold {fun {j s} {json-set s J j}} J ws}",
            "«{json-merge J J}|{to-json A}|{or-else J {string->json {format \"{}\" J}}}»",
        ],
    ),
];

const FAR_CONSTANTS: [i64; 8] =
    [i64::MAX, i64::MIN, i64::MAX - 1, i64::MIN + 1, 1 << 31, 1 << 32, 1 << 62, -(1 << 62)];

fn choose(template: &str, dice: &mut Dice) -> String {
    let mut text = template.to_owned();
    while let Some((before, rest)) = text.rsplit_once('«') {
        let (choices, after) = rest.split_once('»').unwrap();
        text = [before, dice.pick::<&str>(&choices.split('|').collect::<Vec<_>>()), after].concat();
    }
    text
}

fn is_gap(character: char) -> bool {
    " {}[].".contains(character)
}

/// Replaces `N`, `L`, `S`, `B`, `M`, `T`, `J` and `A` by a Number, a List, a String, a Boolean, a Map, a Set, a Json and a
/// List of those, and `K` by a far constant.
pub fn expand(template: &str, depth: usize, dice: &mut Dice) -> String {
    expand_by(&RULES, template, depth, dice)
}

pub fn expand_by(rules: &[Rule], template: &str, depth: usize, dice: &mut Dice) -> String {
    let text = choose(template, dice);
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(is_gap);
        let own = match rules.iter().find(|rule| rule.0 == word) {
            Some((_, leaves, _)) if depth == 0 || dice.roll(5) == 0 => {
                expand_by(rules, dice.pick::<&str>(leaves), 0, dice)
            }
            Some((_, _, forms)) => expand_by(rules, dice.pick::<&str>(forms), depth - 1, dice),
            None if word == "K" => dice.pick(&FAR_CONSTANTS).to_string(),
            None => word.to_owned(),
        };
        own + &piece[word.len()..]
    };
    text.split_inclusive(is_gap).map(piece).collect()
}

/// A definition, and a call of it that gives a Number.
pub fn recursion(dice: &mut Dice) -> (String, &'static str) {
    let (definition, call) = dice.pick(RECURSIONS);
    (format!("{{define {}}}", choose(definition, dice)), call)
}

/// The parameters that a text names.
pub fn parameters(text: &str) -> Vec<(&'static str, &'static str)> {
    named(&PARAMETERS, text)
}

pub fn named(parameters: &[(&'static str, &'static str)], text: &str) -> Vec<(&'static str, &'static str)> {
    parameters.iter().copied().filter(|(name, _)| text.split(is_gap).any(|word| word == *name)).collect()
}

/// A program that computes `body` for every combination of values of some parameters.
pub fn for_each(parameters: &[(&str, &str)], values: impl Fn(&str) -> String, body: &str) -> String {
    parameters.iter().fold(format!("{{with {{_ {body}}} 0}}"), |inner, (name, ty)| {
        format!("{{count {{fun {{{name} : {ty}}} {{< {inner} 0}}}} {{list {}}}}}", values(ty))
    })
}
