//! Strings.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;

use super::Cost::{Linear, Product};
use super::contract::contract;
use super::{Arity, Contract, Form, Idiom, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff;
use crate::runtime::values::{Heap, TextTest, Value, pool, strings};

const fn test(names: &'static [&'static str], test: TextTest) -> Primitive {
    Primitive::new(names, sig!([String String] -> Boolean), Implementation::TextTest(test)).cost(Linear)
}

/// Of joining Strings end to end. A long result takes a node for each.
pub(super) const JOINING: &Contract =
    contract!(steps {pass AllBytes}, memory {+ AllBytes {* 32 Arguments}}, size AllSizes, bytes AllBytes);

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(&["format"], Sig::Form(r#"{format "template" value …}"#), Implementation::Form(Form::Format))
        .cost(Linear)
        .doc(
            "Fills `{}` with the next value, and `{name}` or `{name.field}` with that one. A String shows bare, and \
             any other value as it prints. `{{` and `}}` are braces. A hole may end in a \
             spec, as in `{:.2}` or `{name:>8}`.",
            r#"{with {host "db"} {format "{host}:{}" 5432}}"#,
            r#""db:5432""#,
        ),
    Primitive::function(&["string-append"], sig!([String String] -> String), |heap, parts| heap.concatenate(parts))
        .arity(Arity::TwoOrMore).idiom(Idiom::StringAppend)
        .contract(JOINING).doc(
            "Joins end to end; called directly, two or more. A long result is copied when it is first read.",
            r#"{string-append "a" "b" "c"}"#,
            r#""abc""#,
        ),
    Primitive::function(&["string-length"], sig!([String] -> Number), length)
        .cost(Linear)
        .contract(contract!(steps {pass {Bytes 0}}, size {Size 0})).doc("The number of scalar values.", r#"{string-length "año"}"#, "3"),
    test(&["string=?"], TextTest::Equal).doc("Whether they are equal.", r#"{string=? "a" "A"}"#, "false"),
    test(&["starts-with?"], TextTest::StartsWith)
        .doc("Whether it has this prefix.", r#"{starts-with? "/api/v1" "/api"}"#, "true"),
    test(&["ends-with?"], TextTest::EndsWith)
        .doc("Whether it has this suffix.", r#"{ends-with? "app.rs" ".rs"}"#, "true"),
    test(&["contains?"], TextTest::Contains).doc("Whether it has this part.", r#"{contains? "team" "i"}"#, "false"),
    Primitive::function(&["glob?"], sig!([String String] -> Boolean), glob).idiom(Idiom::Glob).cost(Product).contract(contract!(steps {glob {Bytes 0} {Bytes 1}})).doc(
        "Whether all of it fits a pattern, where `*` is any text, `?` is one scalar value, and `\\` quotes the next.",
        r#"{glob? "a.example.org" "*.example.???"}"#,
        "true",
    ),
    Primitive::function(&["substring"], sig!([String Number Number] -> String), substring).cost(Linear).fails(Fault::OutOfRange).contract(contract!(steps {decode {Bytes 0}}, size {- {Size 2} {Size 1}}, bytes {min {Bytes 0} {* 4 {- {Size 2} {Size 1}}}}, needs {min {Size 1} {- {Size 2} {Size 1}} {- {Size 0} {Size 2}}})).doc(
        "From the first position up to the second, or `out-of-range`.",
        r#"{substring "añob" 1 3}"#,
        r#""ño""#,
    ),
    Primitive::function(&["split"], sig!([String String] -> (List String)), split).idiom(Idiom::Split).cost(Linear).contract(contract!(steps {+ 2 {Bytes 0} {pass AllBytes}}, between {min 1 {Size 1}}..{+ {Size 0} 1}, bytes {Bytes 0}, memory {* 32 {Bytes 0}})).doc(
        "The parts between separators. An empty separator gives each scalar value.",
        r#"{split "a,,b" ","}"#,
        r#"{list "a" "" "b"}"#,
    ),
    Primitive::function(&["join"], sig!([(List String) String] -> String), join)
        .cost(Linear)
        .contract(contract!(steps {+ {Size 0} {pass {* {Size 0} {+ {Widest 0} {Bytes 1}}}}}, bytes {* {Size 0} {+ {Widest 0} {Bytes 1}}}, memory {* {Size 0} {+ 32 {Widest 0} {Bytes 1}}})).doc("Joins with a separator between.", r#"{join {list "a" "b"} ", "}"#, r#""a, b""#),
    Primitive::function(&["replace"], sig!([String String String] -> String), replace)
        .cost(Linear)
        .contract(contract!(steps {+ 1 {Bytes 0} {pass {+ AllBytes {Bytes 0} {* {+ {Bytes 0} 1} {Bytes 2}}}}}, bytes {+ {Bytes 0} {* {+ {Bytes 0} 1} {Bytes 2}}}, memory {* 2 {+ {Bytes 0} {* {+ {Bytes 0} 1} {Bytes 2}}}})).doc("Replaces every match of the second by the third.", r#"{replace "a-b-c" "-" "+"}"#, r#""a+b+c""#),
    Primitive::function(&["trim"], sig!([String] -> String), trim)
        .cost(Linear)
        .contract(contract!(steps {+ 1 {pass {Bytes 0}}}, between 0..{Size 0}, bytes {Bytes 0})).doc("Without white space at either end.", r#"{trim " a b\n"}"#, r#""a b""#),
    Primitive::function(&["upcase"], sig!([String] -> String), |heap, args| recase(heap, args, str::make_ascii_uppercase, str::to_uppercase))
        .cost(Linear)
        .contract(contract!(steps {Bytes 0}, bytes {* 3 {Bytes 0}}, memory {* 6 {Bytes 0}})).doc("In capitals.", r#"{upcase "straße"}"#, r#""STRASSE""#),
    Primitive::function(&["downcase"], sig!([String] -> String), |heap, args| recase(heap, args, str::make_ascii_lowercase, str::to_lowercase))
        .cost(Linear)
        .contract(contract!(steps {Bytes 0}, bytes {* 3 {Bytes 0}}, memory {* 6 {Bytes 0}})).doc("In small letters.", r#"{downcase "GET"}"#, r#""get""#),
    Primitive::function(&["number->string"], sig!([Number] -> String), |heap, args| decimal(heap, args[0]))
        .contract(contract!(steps 1, between 1..20, bytes 20)).doc("In decimal.", "{number->string -12}", r#""-12""#),
    Primitive::function(&["string->number"], sig!([String] -> (Option Number)), parse)
        .cost(Linear)
        .contract(contract!(steps {+ 1 {pass {Bytes 0}}})).doc("Reads decimal digits, perhaps after a sign.", r#"{string->number "12"}"#, "{Some 12}"),
    Primitive::function(&["error"], sig!([String] -> a), error)
        .fails(Fault::Failure)
        .doc("Stops the program with this message, as `failure`.", r#"{if true 1 {error "no plan"}}"#, "1"),
];

fn length(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    Ok(Value::number(heap.scalar_count(args[0])? as i64))
}

fn substring(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let (from, to) = (args[1].as_number(), args[2].as_number());
    if let (Ok(from), Ok(to)) = (usize::try_from(from), usize::try_from(to))
        && let Some(part) = heap.substring(args[0], from..to)?
    {
        return Ok(part);
    }
    let length = heap.scalar_count(args[0])?;
    Err(heap.fail(Fault::OutOfRange, format!("{from} to {to} is not a part of a string of length {length}")))
}

fn trim(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text] = heap.scan(args)?;
    Ok(heap.part_of(text, heap.str(text).trim()))
}

fn split(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text, separator] = heap.scan(args)?;
    let most = strings::count_matches(heap.str(text), heap.str(separator)) + 1;
    heap.reserve_elements(most)?;
    let mut parts = pool::take(&pool::ELEMENTS);
    parts.reserve_exact(most);
    strings::split(heap.str(text), heap.str(separator), |part| parts.push(heap.part_of(text, part)));
    let list = heap.prepend(parts.iter().copied(), Value::EMPTY_LIST);
    // A large buffer would count against no limit while it waited.
    if most <= 64 {
        pool::give(&pool::ELEMENTS, parts);
    }
    list
}

pub(super) fn first_part(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text, separator] = heap.scan(args)?;
    Ok(heap.part_of(text, strings::first_part(heap.str(text), heap.str(separator))))
}

/// Tests the first String against all the others, end to end.
pub(super) fn test_pieces(heap: &mut Heap<'_>, test: TextTest, args: &[Value]) -> Outcome<Value> {
    let (mut rest, pieces) = (args[0], &args[1..]);
    if !test.is_possible(rest.len(), pieces.iter().map(|piece| piece.len()).sum()) {
        return Ok(Value::boolean(false));
    }
    rest = heap.flat_text(rest)?;
    for &piece in pieces {
        if !heap.test_text(TextTest::StartsWith, rest, piece)? {
            return Ok(Value::boolean(false));
        }
        rest = rest.slice(piece.len(), rest.len() - piece.len());
    }
    Ok(Value::boolean(true))
}

fn join(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let separator = heap.flat_text(args[1])?;
    let mut parts = heap.elements(args[0], args[0].len())?;
    let len = parts.iter().fold(0, |len: usize, part| len.saturating_add(part.len() + separator.len()));
    let len = len.saturating_sub(separator.len());
    heap.reserve(len)?;
    for part in &mut parts {
        *part = heap.flat_text(*part)?;
    }
    heap.copy_together(parts.into_iter().flat_map(|part| [separator, part]).skip(1), len)
}

fn replace(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text, old, new] = heap.scan(args)?;
    let (matches, len) = strings::measure_replacement(heap.str(text), heap.str(old), heap.str(new));
    heap.charge(matches)?;
    heap.write_text(len, |heap, out| {
        if let (&[old], &[new]) = (heap.str(old).as_bytes(), heap.str(new).as_bytes()) {
            let mut bytes = core::mem::take(out).into_bytes();
            bytes.extend(heap.str(text).bytes().map(|byte| if byte == old { new } else { byte }));
            return *out = String::from_utf8(bytes)
                .expect("a one-byte string is ASCII, which is no part of any other character");
        }
        strings::replace(heap.str(text), heap.str(old), heap.str(new), |piece| out.push_str(piece));
    })
}

fn recase(
    heap: &mut Heap<'_>,
    args: &[Value],
    ascii: fn(&mut str),
    other: fn(&str) -> String,
) -> Outcome<Value> {
    let [text] = heap.scan(args)?;
    // A change of case makes no character more than three times as long.
    let (most, lookups) =
        if heap.str(text).is_ascii() { (text.len(), 0) } else { (3 * text.len(), text.len()) };
    heap.charge(lookups / 2)?;
    heap.write_text(most, |heap, out| match heap.str(text) {
        text if text.is_ascii() => {
            out.push_str(text);
            ascii(out);
        }
        text => *out = other(text),
    })
}

pub(super) fn decimal(heap: &mut Heap<'_>, number: Value) -> Outcome<Value> {
    heap.reserve(20)?;
    heap.new_text(strings::decimal(number.as_number(), &mut [0; 20]))
}

fn parse(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text] = heap.scan(args)?;
    let number = heap.str(text).parse().ok().map(Value::number);
    Ok(heap.option(number))
}

fn error(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    // The fault holds one copy of the message, and the error another.
    heap.reserve(2 * args[0].len())?;
    let message = heap.text(args[0])?.to_owned();
    Err(heap.fail(Fault::Failure, message))
}

fn glob(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let [text, pattern] = [heap.flat_text(args[0])?, heap.flat_text(args[1])?];
    heap.charge(tariff::glob(text.len(), pattern.len()))?;
    Ok(Value::boolean(strings::glob(heap.bytes(text), heap.bytes(pattern))))
}
