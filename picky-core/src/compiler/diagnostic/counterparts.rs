//! The functions of CEL, Rego and Rust that Picky has under another name.

/// Their names, in small letters and with nothing between the words, and then ours.
const COUNTERPARTS: &[(&str, &str)] = &[
    ("lower lowerascii lowercase tolower tolowercase toasciilowercase", "downcase"),
    ("upper upperascii uppercase toupper touppercase toasciiuppercase", "upcase"),
    ("startswith hasprefix", "starts-with?"),
    ("endswith hassuffix", "ends-with?"),
    ("contains includes in", "contains? member? set-has? dict-has?"),
    ("has containskey haskey", "dict-has?"),
    ("get", "dict-get json-get nth"),
    ("keys", "dict-keys"),
    ("values", "dict-values"),
    ("insert", "dict-set set-add"),
    ("remove", "dict-remove set-remove"),
    ("merge", "dict-merge json-merge"),
    ("matches ismatch rematch", "matches?"),
    ("glob globmatch", "glob?"),
    ("findall findn finditer", "regex-find-all"),
    ("trimspace strip", "trim"),
    ("trimprefix", "strip-prefix"),
    ("trimsuffix", "strip-suffix"),
    ("indexof position", "index-of"),
    ("rfind lastindexof", "last-index-of"),
    ("substr slice", "substring take drop"),
    ("concat extend chain", "append string-append join"),
    ("sprintf", "format"),
    ("tostring string str", "number->string format"),
    ("tonumber int parse parseint", "string->number round"),
    ("double float", "number->float string->float"),
    ("exists any some", "any?"),
    ("all every forall", "all?"),
    ("existsone", "count"),
    ("isempty", "empty?"),
    ("issome hasvalue", "Some?"),
    ("isnone", "None?"),
    ("unwrapor orvalue default coalesce", "or-else"),
    ("andthen optflatmap", "option-flat-map"),
    ("optmap", "option-map"),
    ("iflet", "if-some"),
    ("reduce foldl", "fold"),
    ("flatten", "flat-map"),
    ("filtermap", "flat-map if-some"),
    ("distinct dedup uniq", "unique"),
    ("sorted", "sort"),
    ("sortbykey", "sort-by"),
    ("rev", "reverse"),
    ("skip", "drop"),
    ("head", "first"),
    ("tail", "rest"),
    ("ceil", "ceiling"),
    ("powi powf power", "pow"),
    ("least", "min"),
    ("greatest", "max"),
    ("isnan", "nan?"),
    ("isfinite", "finite?"),
    ("timestamp", "time string->time"),
    ("getfullyear", "year"),
    ("getmonth", "month"),
    ("getdate getdayofmonth", "day"),
    ("getdayofweek", "weekday"),
    ("gethours", "hour"),
    ("getminutes", "minute"),
    ("getseconds", "second"),
    ("adddate", "add-days add-months"),
    ("cidrcontains containsip", "in-cidr?"),
    ("cidrintersects", "cidrs-overlap?"),
    ("containscidr", "subnet?"),
    ("isloopback", "loopback?"),
    ("isprivate", "private?"),
    ("quantity parsebytes", "string->quantity"),
    ("semver", "version string->version"),
    ("unmarshal", "string->json from-json"),
    ("marshal", "to-json"),
];

/// Ours for a name in any case convention, the likeliest first.
pub(super) fn counterparts(name: &str) -> Option<impl Iterator<Item = &'static str>> {
    const LONGEST: usize = 32;
    if name.len() > LONGEST || name.starts_with(char::is_uppercase) {
        return None;
    }
    let plain = name.to_lowercase().replace(['_', '-', '?'], "");
    let (_, ours) = COUNTERPARTS.iter().find(|(theirs, _)| theirs.split(' ').any(|it| it == plain))?;
    Some(ours.split(' '))
}

#[test]
#[cfg(feature = "full")]
fn each_counterpart_exists() {
    for ours in COUNTERPARTS.iter().flat_map(|row| row.1.split(' ')) {
        let is_predicate = matches!(ours, "Some?" | "None?");
        assert!(is_predicate || crate::runtime::library::PrimitiveId::named(ours).is_some(), "{ours}");
    }
}
