//! CEL's operators and functions, each with the code that it becomes.

use self::Parameter::{AnyList, AnyMap, AnySet, Is, Text};
use self::Style::{Either, Function, Method};
use crate::mistake::Reading;
use crate::types::Type;

/// The names that are translated elsewhere.
pub const FORMS: [&str; 13] = [
    "has",
    "all",
    "exists",
    "exists_one",
    "map",
    "filter",
    "hasValue",
    "value",
    "orValue",
    "or",
    "optMap",
    "optFlatMap",
    "existsOne",
];

/// What other extensions of CEL have, so that the error can say so.
pub const OTHER_NAMESPACES: [&str; 9] =
    ["base64", "cel", "format", "lists", "math", "optional", "proto", "regex", "sets"];
pub const OTHER_FUNCTIONS: [&str; 22] = [
    "distinct",
    "first",
    "flatten",
    "format",
    "isSemver",
    "isSorted",
    "isURL",
    "last",
    "max",
    "min",
    "semver",
    "slice",
    "sort",
    "sortBy",
    "sum",
    "transformList",
    "transformMap",
    "transformMapEntry",
    "unwrapOpt",
    "url",
    "getHost",
    "getScheme",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Function,
    Method,
    Either,
}

#[derive(Clone, Copy)]
pub enum Parameter {
    Is(Type<'static>),
    /// A string that is read as something else.
    Text(Reading),
    AnyList,
    AnyMap,
    AnySet,
}

pub struct Overload {
    name: &'static str,
    pub style: Style,
    pub parameters: &'static [Parameter],
    pub result: Type<'static>,
    pub code: &'static str,
    /// If there is one, the code gives an Option, and this is what `None` stands for.
    pub failure: Option<&'static str>,
}

impl Parameter {
    pub fn ty(self) -> Option<Type<'static>> {
        match self {
            Is(ty) => Some(ty),
            Text(_) => Some(Type::String),
            AnyList | AnyMap | AnySet => None,
        }
    }

    pub fn takes(self, ty: Type<'_>) -> bool {
        matches!((self, ty), (AnyList, Type::List(_)) | (AnyMap, Type::Map(..)) | (AnySet, Type::Set(_)))
    }
}

impl Overload {
    const fn or(self, failure: &'static str) -> Self {
        Self { failure: Some(failure), ..self }
    }

    /// Whether its code has the nth argument more than once.
    pub fn repeats(&self, at: usize) -> bool {
        self.code.as_bytes().windows(2).filter(|pair| *pair == [b'$', b'0' + at as u8]).count() > 1
    }
}

pub fn overloads(name: &str) -> impl Iterator<Item = &'static Overload> + Clone {
    SECTIONS.into_iter().flatten().filter(move |overload| overload.name == name)
}

pub fn names<'n>() -> impl Iterator<Item = &'n str> {
    SECTIONS.into_iter().flatten().map(|overload| overload.name)
}

const fn is(
    style: Style,
    name: &'static str,
    parameters: &'static [Parameter],
    result: Parameter,
    code: &'static str,
) -> Overload {
    let Is(result) = result else { panic!("a result has one type") };
    Overload { name, style, parameters, result, code, failure: None }
}

const BOOL: Parameter = Is(Type::Bool);
const INT: Parameter = Is(Type::Int);
const DOUBLE: Parameter = Is(Type::Double);
const STRING: Parameter = Is(Type::String);
const STRINGS: Parameter = Is(Type::List(&Type::String));
const DYN: Parameter = Is(Type::Dyn);
const TIMESTAMP: Parameter = Is(Type::TIMESTAMP);
const DURATION: Parameter = Is(Type::DURATION);
const QUANTITY: Parameter = Is(Type::QUANTITY);
const IP: Parameter = Is(Type::IP);
const CIDR: Parameter = Is(Type::CIDR);
const PATTERN: Parameter = Text(Reading::Pattern);
const ZONE: Parameter = Text(Reading::Zone);

const NO_OVERLOAD: &str = "no such overload";
const OUT_OF_RANGE: &str = "index out of range";
const NO_CONVERSION: &str = "type conversion error";

const SECTIONS: [&[Overload]; 5] = [STRING_FUNCTIONS, OPERATORS, CONVERSIONS, TIMES, KUBERNETES];

/// Lists, and the division of ints, are in `calls`.
#[rustfmt::skip]
const OPERATORS: &[Overload] = &[
    is(Function, "+", &[INT, INT], INT, "{+ $0 $1}"),
    is(Function, "+", &[DOUBLE, DOUBLE], DOUBLE, "{+ $0 $1}"),
    is(Function, "+", &[STRING, STRING], STRING, "{string-append $0 $1}"),
    is(Function, "+", &[DURATION, DURATION], DURATION, "{cel-checked-duration {+ $0 $1}}"),
    is(Function, "+", &[TIMESTAMP, DURATION], TIMESTAMP, "{cel-checked-time {time-add $0 $1}}"),
    is(Function, "+", &[DURATION, TIMESTAMP], TIMESTAMP, "{cel-checked-time {time-add $1 $0}}"),
    is(Function, "+", &[DYN, DYN], DYN, "{cel-add $0 $1}").or(NO_OVERLOAD),
    is(Function, "-", &[INT, INT], INT, "{- $0 $1}"),
    is(Function, "-", &[DOUBLE, DOUBLE], DOUBLE, "{- $0 $1}"),
    is(Function, "-", &[DURATION, DURATION], DURATION, "{cel-checked-duration {- $0 $1}}"),
    is(Function, "-", &[TIMESTAMP, TIMESTAMP], DURATION, "{cel-checked-duration {time-since $0 $1}}"),
    is(Function, "-", &[TIMESTAMP, DURATION], TIMESTAMP, "{cel-checked-time {time-add $0 {- $1}}}"),
    is(Function, "-", &[DYN, DYN], DYN, "{cel-subtract $0 $1}").or(NO_OVERLOAD),
    is(Function, "-", &[INT], INT, "{- $0}"),
    is(Function, "-", &[DOUBLE], DOUBLE, "{- $0}"),
    is(Function, "-", &[DYN], DYN, "{cel-negate $0}").or(NO_OVERLOAD),
    is(Function, "*", &[INT, INT], INT, "{* $0 $1}"),
    is(Function, "*", &[DOUBLE, DOUBLE], DOUBLE, "{* $0 $1}"),
    is(Function, "*", &[DYN, DYN], DYN, "{cel-multiply $0 $1}").or(NO_OVERLOAD),
    is(Function, "/", &[DOUBLE, DOUBLE], DOUBLE, "{/ $0 $1}"),
    is(Function, "/", &[DYN, DYN], DYN, "{cel-divide $0 $1}").or("no such overload, or division by zero"),
    is(Either, "size", &[AnyList], INT, "{length $0}"),
    is(Either, "size", &[AnyMap], INT, "{dict-size $0}"),
    is(Either, "size", &[AnySet], INT, "{set-size $0}"),
    is(Either, "size", &[STRING], INT, "{string-length $0}"),
    is(Either, "size", &[DYN], INT, "{cel-size $0}").or("no such overload: this has no size"),
];

#[rustfmt::skip]
const CONVERSIONS: &[Overload] = &[
    is(Function, "dyn", &[DYN], DYN, "$0"),
    is(Function, "bool", &[BOOL], BOOL, "$0"),
    is(Function, "bool", &[STRING], BOOL, "{cel-string->bool $0}").or(NO_CONVERSION),
    is(Function, "bool", &[DYN], BOOL, "{cel-bool $0}").or(NO_CONVERSION),
    is(Function, "int", &[INT], INT, "$0"),
    is(Function, "int", &[DOUBLE], INT, "{cel-double->int $0}").or("the double is out of range"),
    is(Function, "int", &[STRING], INT, "{string->number $0}").or(NO_CONVERSION),
    is(Function, "int", &[TIMESTAMP], INT, "{time->unix $0}"),
    is(Function, "int", &[DYN], INT, "{cel-int $0}").or(NO_CONVERSION),
    is(Function, "double", &[DOUBLE], DOUBLE, "$0"),
    is(Function, "double", &[INT], DOUBLE, "{number->float $0}"),
    is(Function, "double", &[STRING], DOUBLE, "{cel-string->double $0}").or(NO_CONVERSION),
    is(Function, "double", &[DYN], DOUBLE, "{cel-as-double $0}").or(NO_CONVERSION),
    is(Function, "string", &[STRING], STRING, "$0"),
    is(Function, "string", &[INT], STRING, "{number->string $0}"),
    is(Function, "string", &[DOUBLE], STRING, "{cel-double->string $0}"),
    is(Function, "string", &[BOOL], STRING, "{if $0 \"true\" \"false\"}"),
    is(Function, "string", &[TIMESTAMP], STRING, "{format \"{}\" $0}"),
    is(Function, "string", &[DURATION], STRING, "{cel-duration->string $0}"),
    is(Function, "string", &[IP], STRING, "{format \"{}\" $0}"),
    is(Function, "string", &[CIDR], STRING, "{format \"{}\" $0}"),
    is(Function, "string", &[DYN], STRING, "{cel-string $0}").or(NO_CONVERSION),
    is(Function, "timestamp", &[TIMESTAMP], TIMESTAMP, "$0"),
    is(Function, "timestamp", &[Text(Reading::Timestamp)], TIMESTAMP, "$0"),
    is(Function, "timestamp", &[INT], TIMESTAMP, "{cel-int->timestamp $0}").or("invalid timestamp"),
    is(Function, "timestamp", &[DYN], TIMESTAMP, "{cel-timestamp $0}").or("invalid timestamp"),
    is(Function, "duration", &[DURATION], DURATION, "$0"),
    is(Function, "duration", &[Text(Reading::Duration)], DURATION, "$0"),
];

#[rustfmt::skip]
const STRING_FUNCTIONS: &[Overload] = &[
    is(Method, "startsWith", &[STRING, STRING], BOOL, "{starts-with? $0 $1}"),
    is(Method, "endsWith", &[STRING, STRING], BOOL, "{ends-with? $0 $1}"),
    is(Method, "contains", &[STRING, STRING], BOOL, "{contains? $0 $1}"),
    is(Either, "matches", &[STRING, PATTERN], BOOL, "{matches? $0 $1}"),
    is(Method, "charAt", &[STRING, INT], STRING, "{cel-char-at $0 $1}").or(OUT_OF_RANGE),
    is(Method, "indexOf", &[STRING, STRING], INT, "{or-else -1 {index-of $0 $1}}"),
    is(Method, "indexOf", &[STRING, STRING, INT], INT, "{cel-index-of $0 $1 $2}").or(OUT_OF_RANGE),
    is(Method, "lastIndexOf", &[STRING, STRING], INT, "{or-else -1 {last-index-of $0 $1}}"),
    is(Method, "lastIndexOf", &[STRING, STRING, INT], INT, "{cel-last-index-of $0 $1 $2}").or(OUT_OF_RANGE),
    is(Method, "lowerAscii", &[STRING], STRING, "{cel-lower $0}"),
    is(Method, "upperAscii", &[STRING], STRING, "{cel-upper $0}"),
    is(Method, "replace", &[STRING, STRING, STRING], STRING, "{replace $0 $1 $2}"),
    is(Method, "replace", &[STRING, STRING, STRING, INT], STRING, "{cel-replace $0 $1 $2 $3}"),
    is(Method, "split", &[STRING, STRING], STRINGS, "{split $0 $1}"),
    is(Method, "split", &[STRING, STRING, INT], STRINGS, "{cel-split $0 $1 $2}"),
    is(Method, "substring", &[STRING, INT], STRING, "{cel-substring $0 $1 {string-length $0}}").or(OUT_OF_RANGE),
    is(Method, "substring", &[STRING, INT, INT], STRING, "{cel-substring $0 $1 $2}").or(OUT_OF_RANGE),
    is(Method, "trim", &[STRING], STRING, "{trim $0}"),
    is(Method, "join", &[STRINGS], STRING, "{join $0 \"\"}"),
    is(Method, "join", &[STRINGS, STRING], STRING, "{join $0 $1}"),
    is(Method, "reverse", &[STRING], STRING, "{join {reverse {split $0 \"\"}} \"\"}"),
    is(Function, "strings.quote", &[STRING], STRING, "{cel-quote $0}"),
];

/// The fields of a timestamp, in UTC and in a zone.
macro_rules! with_fields {
    ($($name:literal $before:literal $after:literal,)* ; $($others:expr,)*) => {
        &[
            $(
                is(Method, $name, &[TIMESTAMP], INT, concat!($before, " $0 {zone \"UTC\"}", $after)),
                is(Method, $name, &[TIMESTAMP, ZONE], INT, concat!($before, " $0 $1", $after)),
            )*
            $($others,)*
        ]
    };
}

#[rustfmt::skip]
const TIMES: &[Overload] = with_fields! {
    "getFullYear" "{year" "}",
    "getMonth" "{- {month" "} 1}",
    "getDayOfYear" "{- {day-of-year" "} 1}",
    "getDate" "{day" "}",
    "getDayOfMonth" "{- {day" "} 1}",
    "getDayOfWeek" "{remainder {weekday" "} 7}",
    "getHours" "{hour" "}",
    "getMinutes" "{minute" "}",
    "getSeconds" "{second" "}",
    "getMilliseconds" "{remainder {duration->millis {time-of-day" "}} 1000}",
    ;
    is(Method, "getHours", &[DURATION], INT, "{/ {duration->seconds $0} 3600}"),
    is(Method, "getMinutes", &[DURATION], INT, "{/ {duration->seconds $0} 60}"),
    is(Method, "getSeconds", &[DURATION], INT, "{duration->seconds $0}"),
    is(Method, "getMilliseconds", &[DURATION], INT, "{remainder {duration->millis $0} 1000}"),
};

#[rustfmt::skip]
const KUBERNETES: &[Overload] = &[
    is(Method, "find", &[STRING, PATTERN], STRING, "{or-else \"\" {nth 0 {regex-find-all $0 $1}}}"),
    is(Method, "findAll", &[STRING, PATTERN], STRINGS, "{regex-find-all $0 $1}"),
    is(Method, "findAll", &[STRING, PATTERN, INT], STRINGS, "{cel-at-most $2 {regex-find-all $0 $1}}"),
    is(Function, "quantity", &[Text(Reading::Quantity)], QUANTITY, "$0"),
    is(Function, "isQuantity", &[STRING], BOOL, "{cel-quantity? $0}"),
    is(Method, "isInteger", &[QUANTITY], BOOL, "{Some? {cel-quantity->int $0}}"),
    is(Method, "asInteger", &[QUANTITY], INT, "{cel-quantity->int $0}").or("the quantity is no int"),
    is(Method, "asApproximateFloat", &[QUANTITY], DOUBLE, "{decimal->float $0}"),
    is(Either, "sign", &[QUANTITY], INT, "{cel-compare $0 0}"),
    is(Method, "add", &[QUANTITY, QUANTITY], QUANTITY, "{+ $0 $1}"),
    is(Method, "add", &[QUANTITY, INT], QUANTITY, "{+ $0 {number->decimal $1}}"),
    is(Method, "sub", &[QUANTITY, QUANTITY], QUANTITY, "{- $0 $1}"),
    is(Method, "sub", &[QUANTITY, INT], QUANTITY, "{- $0 {number->decimal $1}}"),
    is(Method, "isGreaterThan", &[QUANTITY, QUANTITY], BOOL, "{> $0 $1}"),
    is(Method, "isLessThan", &[QUANTITY, QUANTITY], BOOL, "{< $0 $1}"),
    is(Method, "compareTo", &[QUANTITY, QUANTITY], INT, "{cel-compare $0 $1}"),
    is(Function, "ip", &[Text(Reading::Ip)], IP, "$0"),
    is(Function, "isIP", &[STRING], BOOL, "{Some? {cel-ip $0}}"),
    is(Function, "ip.isCanonical", &[STRING], BOOL, "{cel-canonical $0}").or("invalid IP address"),
    is(Method, "family", &[IP], INT, "{if {ipv4? $0} 4 6}"),
    is(Method, "isUnspecified", &[IP], BOOL, "{cel-unspecified? $0}"),
    is(Method, "isLoopback", &[IP], BOOL, "{loopback? $0}"),
    is(Method, "isLinkLocalMulticast", &[IP], BOOL, "{cel-link-local-multicast? $0}"),
    is(Method, "isLinkLocalUnicast", &[IP], BOOL, "{link-local? $0}"),
    is(Method, "isGlobalUnicast", &[IP], BOOL, "{cel-global-unicast? $0}"),
    is(Function, "cidr", &[Text(Reading::Cidr)], CIDR, "$0"),
    is(Function, "isCIDR", &[STRING], BOOL, "{Some? {cel-cidr $0}}"),
    is(Method, "containsIP", &[CIDR, IP], BOOL, "{in-cidr? $1 $0}"),
    is(Method, "containsIP", &[CIDR, Text(Reading::Ip)], BOOL, "{in-cidr? $1 $0}"),
    is(Method, "containsCIDR", &[CIDR, CIDR], BOOL, "{subnet? $1 $0}"),
    is(Method, "containsCIDR", &[CIDR, Text(Reading::Cidr)], BOOL, "{subnet? $1 $0}"),
    is(Method, "ip", &[CIDR], IP, "{cel-address $0}"),
    is(Method, "masked", &[CIDR], CIDR, "{cel-masked $0}"),
    is(Method, "prefixLength", &[CIDR], INT, "{prefix-length $0}"),
];
