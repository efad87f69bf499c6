//! A use of each primitive on data of any size.

/// The data that a workload may name. Each is about `size` times 32 bytes, and is built only if it is named.
const DATA: [(&str, &str); 12] = [
    ("numbers", "{range 0 size}"),
    ("pairs", "{map {fun {n} {Pair n n}} {range 0 size}}"),
    ("words", r#"{map {fun {_} "a word"} {range 0 size}}"#),
    ("table", "{fold {fun {all n} {dict-set n n all}} {dict} {range 0 size}}"),
    ("members", "{fold {fun {all n} {set-add n all}} {set} {range 0 size}}"),
    ("ascii", r#"{repeated "0000000000000000000000000000000,"}"#),
    ("greek", r#"{repeated "ΐΐΐΐΐΐΐΐΐΐΐΐΐΐΐΐ"}"#),
    ("escapes", r#"{repeated "\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f"}"#),
    (
        "object",
        r#"{fold {fun {j n} {json-set {number->string n} {to-json n} j}} {to-json None} {range 0 size}}"#,
    ),
    (
        "release",
        r#"{or-else {version "1.0.0"} {string->version {format "1.0.0-{}" {repeated "a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.aa"}}}}"#,
    ),
    ("flow", "{list->stream {range 0 size}}"),
    ("chain", "{fold {fun {inner n} {Link inner n n n}} End {range 0 size}}"),
];

/// Each takes time in proportion to the size of its data, or more.
pub const LINEAR: &[&str] = &[
    "{= numbers numbers}",
    "{!= table table}",
    "{= chain chain}",
    "{< ascii ascii}",
    "{<= ascii ascii}",
    "{> ascii ascii}",
    "{>= ascii ascii}",
    r#"{format "{numbers}"}"#,
    r#"{format "{table}"}"#,
    r#"{format "{chain}"}"#,
    r#"{format "{}" {Some escapes}}"#,
    "{trim {string-append ascii ascii}}",
    "{string-length greek}",
    "{string=? ascii ascii}",
    "{starts-with? ascii ascii}",
    "{ends-with? ascii ascii}",
    r#"{contains? ascii "z"}"#,
    r#"{glob? ascii "*z?"}"#,
    "{substring greek size size}",
    r#"{split ascii ","}"#,
    r#"{split greek ""}"#,
    r#"{join words "a long separator, a long separator"}"#,
    r#"{replace ascii "," ";;"}"#,
    r#"{replace ascii "" "many more bytes"}"#,
    "{upcase ascii}",
    "{upcase greek}",
    "{downcase greek}",
    "{string->number ascii}",
    "{strip-prefix ascii ascii}",
    "{strip-suffix ascii ascii}",
    r#"{index-of ascii "z"}"#,
    "{string->float ascii}",
    "{string->codes ascii}",
    "{codes->string numbers}",
    "{murmur3 ascii 0}",
    "{enumerate numbers}",
    "{group-by .second pairs}",
    "{dict-map Some table}",
    "{to-json pairs}",
    "{to-json table}",
    "{to-json chain}",
    "{= object object}",
    r#"{format "{object}"}"#,
    r#"{format "{}" {to-json escapes}}"#,
    r#"{json-remove "0" object}"#,
    "{string->decimal ascii}",
    "{string->ip ascii}",
    "{string->cidr ascii}",
    "{string->version ascii}",
    "{< release release}",
    r#"{format "{release}"}"#,
    r#"{matches? ascii {regex "z"}}"#,
    r#"{captures ascii "(z)"}"#,
    r#"{regex-replace ascii "," ";;"}"#,
    r#"{string->regex {substring ascii 0 {/ size 2}}}"#,
    "{nth {- size 1} numbers}",
    "{first {append numbers numbers}}",
    "{reverse numbers}",
    "{range 0 size}",
    "{map Some numbers}",
    "{filter even? numbers}",
    "{flat-map {fun {n} {list n n}} numbers}",
    "{fold {fun {all n} {cons n all}} empty numbers}",
    "{any? {fun {n} {< n 0}} numbers}",
    "{all? {fun {n} {>= n 0}} numbers}",
    "{find {fun {n} {< n 0}} numbers}",
    "{count even? numbers}",
    "{sum numbers}",
    "{member? -1 numbers}",
    "{sort {reverse numbers}}",
    "{sort-by .second pairs}",
    "{zip numbers numbers}",
    "{take size numbers}",
    "{drop size numbers}",
    "{unique numbers}",
    "{unique {list chain}}",
    "{list->dict pairs}",
    "{dict-merge table table}",
    "{dict-keys table}",
    "{dict-values table}",
    "{dict->list table}",
    "{dict ascii 1 ascii 2}",
    "{dict-get ascii {dict-set ascii 1 {dict}}}",
    "{set ascii ascii}",
    "{list->set numbers}",
    "{set->list members}",
    "{union members members}",
    "{intersection members members}",
    "{difference members {set 1}}",
    "{subset? members members}",
    "{overlaps? members {list->set {range size {* 2 size}}}}",
    "{list->stream numbers}",
    "{stream-take size flow}",
    "{rec {deep {fun {n} {if {<= n 0} 0 {succ {deep {pred n}}}}}} {deep size}}",
    // These fill the stack, the cells and the text together, or one after another.
    r#"{rec {deep {fun {n} {if {<= n 0} empty {cons {format "a{n}"} {deep {pred n}}}}}} {deep size}}"#,
    "{rec {deep {fun {n} {if {<= n 0} {length {reverse {range 0 size}}} {succ {deep {pred n}}}}}} {deep size}}",
    "{map number->string numbers}",
    "{with {_ {range 0 size}} {upcase ascii}}",
];

/// Each takes constant or logarithmic time.
pub const QUICK: &[&str] = &[
    "{cons 1 numbers}",
    "{first numbers}",
    "{rest numbers}",
    "{length numbers}",
    "{empty? numbers}",
    "{append numbers numbers}",
    "{string-append ascii ascii}",
    "{number->string size}",
    "{clamp 0 1 size}",
    "{pow 1 9223372036854775807}",
    r#"{pow {decimal "1"} 9223372036854775807}"#,
    "{string->time ascii}",
    "{string->duration ascii}",
    "{string->zone ascii}",
    r#"{hour {time-add {time "2026-01-01"} {duration "1h"}} {zone "Asia/Tokyo"}}"#,
    r#"{in-cidr? {ip "::1"} {cidr "::/0"}}"#,
    r#"{< {version "1.0.0-a"} "1.0.0"}"#,
    "{dict-get 1 table}",
    "{dict-has? 1 table}",
    "{dict-set 1 1 table}",
    "{dict-remove 1 table}",
    "{dict-size table}",
    r#"{json-get "1" object}"#,
    r#"{json-set "a" object object}"#,
    "{json->dict object}",
    "{json->list object}",
    "{json->string {to-json ascii}}",
    "{set-has? 1 members}",
    "{set-add 1 members}",
    "{set-remove 1 members}",
    "{set-size members}",
    "{overlaps? members {set -1}}",
    "{or-else numbers None}",
    "{option-map length {Some numbers}}",
    "{option-flat-map {fun {xs} {nth 1 xs}} {Some numbers}}",
    "{update {Pair numbers 1} second: 2}",
    "{stream-cons 1 flow}",
    "{stream-first flow}",
    "{stream-rest flow}",
    "{stream-empty? flow}",
    "{stream-empty? stream-empty}",
];

/// The data that a workload names, and the expression for each.
pub fn data(workload: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    DATA.into_iter().filter(|(name, _)| workload.contains(name))
}

/// What the data and the workloads rest on.
pub fn definitions(size: usize) -> String {
    format!(
        r#"{{define-type Chain [End] [Link Chain Number Number Number]}}
           {{define size {size}}}
           {{define {{repeated piece}}
             {{with {{block {{replace "................" "." piece}}}}
               {{trim {{fold {{fun {{all _}} {{string-append all block}}}} "" {{range 0 {{/ size 16}}}}}}}}}}}}"#
    )
}

/// A program that builds the data of a workload, and then does it `times` times.
pub fn program(workload: &str, size: usize, times: usize) -> String {
    let bindings: Vec<String> = data(workload).map(|(name, value)| format!("[{name} {value}]")).collect();
    format!(
        "{} {{let {{{}}} {{count {{fun {{_}} {{with {{_ {workload}}} true}}}} {{range 0 {times}}}}}}}",
        definitions(size),
        bindings.join(" ")
    )
}
