//! Each primitive, in the plainest way.

use std::rc::Rc;

use super::value::Value::{self, Boolean, Data, Float, List, Map, Number, Stream, Text};
use super::{Halt, Interpreter, Lazy, Outcome, codec};

impl<'p> Interpreter<'p> {
    fn build(&self, variant: &str, fields: Vec<Value<'p>>) -> Value<'p> {
        Data(self.variants[variant].clone(), Rc::new(fields))
    }

    pub(super) fn option(&self, value: Option<Value<'p>>) -> Value<'p> {
        self.build(if value.is_some() { "Some" } else { "None" }, value.into_iter().collect())
    }

    pub(super) fn primitive(&mut self, name: &str, arguments: &[Value<'p>]) -> Outcome<Value<'p>> {
        let size =
            |value: &Value<'_>| if let Text(text) = value { text.len() / 4 } else { value.parts().len() };
        self.spend(arguments.iter().map(size).sum())?;
        if let Some(value) = self.extended(name, arguments)? {
            return Ok(value);
        }
        let clamp = |count: &i64, list: &[Value<'_>]| (*count).clamp(0, list.len() as i64) as usize;
        Ok(match (name, arguments) {
            ("+" | "*" | "string-append" | "append", [a, b, rest @ ..]) if !rest.is_empty() => {
                let first = self.primitive(name, &[a.clone(), b.clone()])?;
                self.primitive(name, &[&[first], rest].concat())?
            }
            ("<" | "<=" | ">" | ">=", [_, _, _, ..]) => {
                let tests = arguments.windows(2).map(|pair| self.primitive(name, pair)?.boolean());
                Boolean(!tests.collect::<Outcome<Vec<_>>>()?.contains(&false))
            }
            ("nan?", [Float(x)]) => Boolean(x.is_nan()),
            ("finite?", [Float(x)]) => Boolean(x.is_finite()),
            ("last-index-of", [Text(text), Text(part)]) => self
                .option(text.rsplit_once(&**part).map(|(before, _)| Number(before.chars().count() as i64))),
            (_, [Text(text)]) if name.ends_with("-encode") => Value::text(codec::encode(name, text)),
            (_, [Text(text)]) if name.ends_with("-decode") => {
                self.option(codec::decode(name, text).map(Value::text))
            }
            ("reachable", [function, Map(map), List(keys)]) => self.reachable(function, map, keys)?,
            ("=" | "!=", [a, b]) => Boolean(a.equals(b)? == (name == "=")),
            ("<" | "<=" | ">" | ">=", [Float(a), Float(b)]) => {
                Boolean(a.partial_cmp(b).is_some_and(|it| is(name, it)))
            }
            ("<" | "<=" | ">" | ">=", [a, b]) => Boolean(is(name, a.order(b)?)),
            ("clamp", [low, high, x]) => {
                let below = self.primitive("min", &[high.clone(), x.clone()])?;
                self.primitive("max", &[low.clone(), below])?
            }
            ("pow", [x, Number(3)]) => self.primitive("*", &[x.clone(), x.clone(), x.clone()])?,
            ("pow", [Number(_), Number(_)]) => return Err(Halt::GaveUp),
            ("not", [Boolean(a)]) => Boolean(!a),
            ("error", [Text(_)]) => return Err(Halt::Error("failure")),
            ("string->number", [Text(text)]) => self.option(text.parse().ok().map(Number)),
            ("string->float", [Text(text)]) => {
                self.option(text.parse().ok().filter(|it: &f64| it.is_finite()).map(Float))
            }
            ("strip-prefix", [Text(text), Text(part)]) => {
                self.option(text.strip_prefix(&**part).map(Value::text))
            }
            ("strip-suffix", [Text(text), Text(part)]) => {
                self.option(text.strip_suffix(&**part).map(Value::text))
            }
            ("index-of", [Text(text), Text(part)]) => {
                self.option(text.split_once(&**part).map(|(before, _)| Number(before.chars().count() as i64)))
            }
            ("codes->string", [List(codes)]) => {
                let scalar = |code: &Value<'_>| char::from_u32(code.to_string().parse().ok()?);
                self.option(codes.iter().map(scalar).collect::<Option<String>>().map(Value::text))
            }
            ("sqrt", [Float(x)]) => Float(x.sqrt()),
            ("enumerate", [List(list)]) => Value::list(
                list.iter().zip(0..).map(|(it, at)| self.build("Pair", vec![Number(at), it.clone()])),
            ),
            ("dict-map", [function, Map(map)]) => {
                let entries = map.iter().map(|[key, value]| {
                    Ok([key.clone(), self.apply(function, std::slice::from_ref(value))?])
                });
                Map(Rc::new(entries.collect::<Outcome<_>>()?))
            }
            ("group-by", [function, List(list)]) => {
                let keys = self.each(function, list)?;
                self.spend(keys.len() * keys.len())?;
                let group = |key: &Value<'p>| {
                    let members =
                        keys.iter().zip(list.iter()).filter(|(own, _)| own.equals(key).is_ok_and(|is| is));
                    [key.clone(), Value::list(members.map(|(_, element)| element.clone()))]
                };
                new_map(&keys.iter().flat_map(group).collect::<Vec<_>>())?
            }
            _ if name.contains("json") => self.on_json(name, arguments)?,
            ("or-else", [default, Data(variant, value)]) if variant.datatype.head() == "Option" => {
                value.first().unwrap_or(default).clone()
            }
            ("option-map", [function, Data(variant, value)]) if variant.datatype.head() == "Option" => {
                let mapped = self.each(function, value)?.pop();
                self.option(mapped)
            }
            ("option-flat-map", [function, Data(variant, value)]) if variant.datatype.head() == "Option" => {
                self.each(function, value)?.pop().unwrap_or_else(|| self.option(None))
            }

            ("list", _) => Value::list(arguments.to_vec()),
            ("range", [Number(from), Number(to)]) => {
                self.spend(to.saturating_sub(*from).max(0) as usize)?;
                Value::list((*from..*to).map(Number))
            }
            ("cons", [first, List(rest)]) => Value::list([first].into_iter().chain(rest.iter()).cloned()),
            ("empty?", [List(list)]) => Boolean(list.is_empty()),
            ("length", [List(list)]) => Number(list.len() as i64),
            ("first" | "rest", [List(list)]) if list.is_empty() => return Err(Halt::Error("wrong-variant")),
            ("first", [List(list)]) => list[0].clone(),
            ("rest", [List(list)]) => Value::list(list[1..].to_vec()),
            ("nth", [Number(at), List(list)]) => self.option(list.get(*at as usize).cloned()),
            ("append", [List(a), List(b)]) => Value::list([&a[..], b].concat()),
            ("reverse", [List(list)]) => Value::list(list.iter().rev().cloned()),
            ("take", [Number(count), List(list)]) => Value::list(list[..clamp(count, list)].to_vec()),
            ("drop", [Number(count), List(list)]) => Value::list(list[clamp(count, list)..].to_vec()),
            ("zip", [List(a), List(b)]) => Value::list(
                a.iter().zip(b.iter()).map(|(a, b)| self.build("Pair", vec![a.clone(), b.clone()])),
            ),
            ("member?", [wanted, List(list)]) => Boolean(holds(list, wanted)?),
            ("unique", [List(list)]) => {
                Value::list(list.iter().try_fold(Vec::new(), |mut kept, element| {
                    kept.extend((!holds(&kept, element)?).then(|| element.clone()));
                    Ok(kept)
                })?)
            }
            ("sum", [list]) => self.primitive("fold", &[Value::Primitive("+"), Number(0), list.clone()])?,
            ("sort", [List(list)]) => sorted(list, list)?,
            ("fold", [function, initial, List(list)]) => list
                .iter()
                .try_fold(initial.clone(), |total, it| self.apply(function, &[total, it.clone()]))?,
            (
                "map" | "flat-map" | "sort-by" | "filter" | "count" | "any?" | "all?" | "find",
                [function, List(list)],
            ) => self.traverse(name, function, list)?,

            ("set", _) => new_set(arguments)?,
            ("list->set", [List(keys)]) => new_set(keys)?,
            ("set->list", [Value::Set(keys)]) => List(keys.clone()),
            ("set-size", [Value::Set(keys)]) => Number(keys.len() as i64),
            ("set-add", [key, Value::Set(keys)]) => {
                new_set(&[&keys[..], std::slice::from_ref(key)].concat())?
            }
            ("set-remove", [key, Value::Set(keys)]) => {
                new_set(&among(keys, std::slice::from_ref(key), false)?)?
            }
            ("set-has?", [key, Value::Set(keys)]) => {
                Boolean(among(keys, std::slice::from_ref(key), true)?.len() == 1)
            }
            ("union", [Value::Set(a), Value::Set(b)]) => new_set(&[&a[..], b].concat())?,
            ("intersection", [Value::Set(a), Value::Set(b)]) => new_set(&among(a, b, true)?)?,
            ("difference", [Value::Set(a), Value::Set(b)]) => new_set(&among(a, b, false)?)?,
            ("subset?", [Value::Set(a), Value::Set(b)]) => Boolean(among(a, b, false)?.is_empty()),
            ("overlaps?", [Value::Set(a), Value::Set(b)]) => Boolean(!among(a, b, true)?.is_empty()),

            ("dict", _) => new_map(arguments)?,
            ("list->dict", [List(pairs)]) => {
                new_map(&pairs.iter().flat_map(Value::parts).cloned().collect::<Vec<_>>())?
            }
            ("dict-set", [key, value, Map(map)]) => {
                new_map(&[map.as_flattened(), &[key.clone(), value.clone()]].concat())?
            }
            ("dict-merge", [Map(base), Map(over)]) => new_map([&base[..], over].concat().as_flattened())?,
            ("dict-get", [key, Map(map)]) => self.option(search(map, key)?.ok().map(|at| map[at][1].clone())),
            ("dict-has?", [key, Map(map)]) => Boolean(search(map, key)?.is_ok()),
            ("dict-remove", [key, Map(map)]) => match search(map, key)? {
                Ok(at) => Map(Rc::new([&map[..at], &map[at + 1..]].concat())),
                Err(_) => Map(map.clone()),
            },
            ("dict-keys", [Map(map)]) => Value::list(map.iter().map(|[key, _]| key.clone())),
            ("dict-values", [Map(map)]) => Value::list(map.iter().map(|[_, value]| value.clone())),
            ("dict->list", [Map(map)]) => {
                Value::list(map.iter().map(|entry| self.build("Pair", entry.to_vec())))
            }
            ("dict-size", [Map(map)]) => Number(map.len() as i64),

            ("stream-empty?", [Stream(stream)]) => Boolean(stream.is_none()),
            ("stream-first" | "stream-rest", [Stream(None)]) => return Err(Halt::Error("wrong-variant")),
            ("stream-first", [Stream(Some(stream))]) => stream.0.clone(),
            ("stream-rest", [Stream(Some(stream))]) => self.force(&stream.1)?,
            ("list->stream", [List(list)]) => list
                .iter()
                .rfold(Stream(None), |tail, head| Stream(Some(Rc::new((head.clone(), Lazy::ready(tail)))))),
            ("stream-take", [Number(count), stream @ Stream(_)]) => {
                self.stream_take(*count, stream.clone())?
            }

            ("join", [List(parts), Text(separator)]) => {
                let part = |part: &Value<'_>| {
                    if let Text(text) = part { Ok(text.clone()) } else { Halt::wrong(part) }
                };
                self.spend(parts.len() * separator.len())?;
                Value::text(parts.iter().map(part).collect::<Outcome<Vec<_>>>()?.join(separator))
            }
            (_, [Text(subject), rest @ ..]) => on_text(name, subject, rest)?,
            _ => arithmetic(name, arguments)?,
        })
    }

    fn each(&mut self, function: &Value<'p>, list: &[Value<'p>]) -> Outcome<Vec<Value<'p>>> {
        list.iter().map(|element| self.apply(function, std::slice::from_ref(element))).collect()
    }

    /// The key that was met last is followed first, which decides which of two failures comes.
    fn reachable(
        &mut self,
        next: &Value<'p>,
        map: &[[Value<'p>; 2]],
        keys: &[Value<'p>],
    ) -> Outcome<Value<'p>> {
        let (mut seen, mut waiting, mut met) = (Vec::new(), Vec::new(), keys.to_vec());
        loop {
            for key in met.drain(..) {
                if !holds(&seen, &key)? {
                    seen.push(key.clone());
                    waiting.push(key);
                }
            }
            let Some(key) = waiting.pop() else { return new_set(&seen) };
            if let Ok(at) = search(map, &key)? {
                met = self.apply(next, &map[at][1..])?.parts().to_vec();
            }
        }
    }

    fn traverse(&mut self, name: &str, function: &Value<'p>, list: &[Value<'p>]) -> Outcome<Value<'p>> {
        match name {
            "map" => return self.each(function, list).map(Value::list),
            "sort-by" => return sorted(&self.each(function, list)?, list),
            "flat-map" => {
                let append = Value::Primitive("append");
                let lists = Value::list(self.each(function, list)?);
                return self.primitive("fold", &[append, Value::list([]), lists]);
            }
            _ => {}
        }
        let mut found = Vec::new();
        for element in list {
            if self.apply(function, std::slice::from_ref(element))?.boolean()? != (name == "all?") {
                found.push(element.clone());
                if name != "filter" && name != "count" {
                    break;
                }
            }
        }
        Ok(match name {
            "filter" => Value::list(found),
            "count" => Number(found.len() as i64),
            "find" => self.option(found.pop()),
            _ => Boolean(found.is_empty() == (name == "all?")),
        })
    }

    fn stream_take(&mut self, count: i64, mut stream: Value<'p>) -> Outcome<Value<'p>> {
        let mut taken = Vec::new();
        for left in (0..count).rev() {
            let Stream(Some(cell)) = stream.clone() else { break };
            self.spend(1)?;
            taken.push(cell.0.clone());
            if left > 0 {
                stream = self.force(&cell.1)?;
            }
        }
        Ok(Value::list(taken))
    }
}

fn is(comparison: &str, order: std::cmp::Ordering) -> bool {
    comparison.contains(['<', '=', '>'][(order as i8 + 1) as usize])
}

fn holds<'p>(list: &[Value<'p>], wanted: &Value<'p>) -> Outcome<bool> {
    list.iter().try_fold(false, |any, element| Ok(any || element.equals(wanted)?))
}

fn sorted<'p>(keys: &[Value<'p>], list: &[Value<'p>]) -> Outcome<Value<'p>> {
    keys.iter().try_for_each(|key| key.order(&keys[0]).map(drop))?;
    let mut entries: Vec<_> = keys.iter().zip(list).collect();
    entries.sort_by(|a, b| a.0.order(b.0).unwrap());
    Ok(Value::list(entries.into_iter().map(|(_, element)| element.clone())))
}

fn search<'p>(map: &[[Value<'p>; 2]], key: &Value<'p>) -> Outcome<Result<usize, usize>> {
    map.first().unwrap_or(&[key.clone(), key.clone()])[0].order(key)?;
    Ok(map.binary_search_by(|[own, _]| own.order(key).unwrap()))
}

fn new_map<'p>(parts: &[Value<'p>]) -> Outcome<Value<'p>> {
    let mut map = Vec::new();
    for entry in parts.chunks(2).map(|entry| [entry[0].clone(), entry[1].clone()]) {
        match search(&map, &entry[0])? {
            Ok(at) => map[at] = entry,
            Err(at) => map.insert(at, entry),
        }
    }
    Ok(Map(Rc::new(map)))
}

fn new_set<'p>(keys: &[Value<'p>]) -> Outcome<Value<'p>> {
    let map = new_map(&keys.iter().flat_map(|key| [key.clone(), key.clone()]).collect::<Vec<_>>())?;
    Ok(Value::Set(Rc::new(map.parts().iter().step_by(2).cloned().collect())))
}

/// The keys that are among the others, or that are not.
fn among<'p>(keys: &[Value<'p>], others: &[Value<'p>], wanted: bool) -> Outcome<Vec<Value<'p>>> {
    let mut kept = Vec::new();
    for key in keys {
        let is_there = others.iter().try_fold(false, |found, other| Ok(found | key.equals(other)?))?;
        kept.extend((is_there == wanted).then(|| key.clone()));
    }
    Ok(kept)
}

fn on_text<'p>(name: &str, text: &str, others: &[Value<'p>]) -> Outcome<Value<'p>> {
    let scalars: Vec<char> = text.chars().collect();
    Ok(match (name, others) {
        ("string-length", []) => Number(scalars.len() as i64),
        ("byte-length", []) => Number(text.len() as i64),
        ("string->codes", []) => Value::list(scalars.iter().map(|&it| Number(it as i64))),
        ("murmur3", [Number(seed)]) => Number(murmur3(text.as_bytes(), *seed as u32).into()),
        ("trim", []) => Value::text(text.trim()),
        ("upcase", []) => Value::text(text.to_uppercase()),
        ("downcase", []) => Value::text(text.to_lowercase()),
        ("string-append", [Text(other)]) => Value::text([text, other].concat()),
        ("string=?", [Text(other)]) => Boolean(*text == **other),
        ("starts-with?", [Text(other)]) => Boolean(text.starts_with(&**other)),
        ("ends-with?", [Text(other)]) => Boolean(text.ends_with(&**other)),
        ("contains?", [Text(other)]) => Boolean(text.contains(&**other)),
        ("glob?", [Text(pattern)]) => Boolean(glob(&scalars, &pattern.chars().collect::<Vec<_>>())),
        ("split", [Text(by)]) if by.is_empty() => {
            Value::list(scalars.iter().map(|it| Value::text(it.to_string())))
        }
        ("split", [Text(by)]) => Value::list(text.split(&**by).map(Value::text)),
        ("replace", [Text(old), Text(new)]) => Value::text(text.replace(&**old, new)),
        ("substring", [Number(from), Number(to)]) => {
            let part = scalars.get(*from as usize..*to as usize).ok_or(Halt::Error("out-of-range"))?;
            Value::text(String::from_iter(part))
        }
        _ => return Halt::wrong(format!("`{name}` takes no such arguments")),
    })
}

fn murmur3(bytes: &[u8], mut hash: u32) -> u32 {
    for block in bytes.chunks(4) {
        let word = u32::from_le_bytes(std::array::from_fn(|at| block.get(at).copied().unwrap_or(0)));
        hash ^= word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        if block.len() == 4 {
            hash = hash.rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
        }
    }
    let rounds = [(16, 0x85eb_ca6b), (13, 0xc2b2_ae35), (16, 1)];
    rounds
        .iter()
        .fold(hash ^ bytes.len() as u32, |hash, &(shift, factor)| (hash ^ hash >> shift).wrapping_mul(factor))
}

fn glob(text: &[char], pattern: &[char]) -> bool {
    match (text, pattern) {
        (_, ['*', rest @ ..]) => (0..=text.len()).any(|at| glob(&text[at..], rest)),
        ([own, text @ ..], [wanted, rest @ ..]) => (*wanted == '?' || own == wanted) && glob(text, rest),
        _ => text.is_empty() && pattern.is_empty(),
    }
}

fn arithmetic<'p>(name: &str, arguments: &[Value<'p>]) -> Outcome<Value<'p>> {
    let whole = |wide: i128| i64::try_from(wide).map(Number).map_err(|_| Halt::Error("overflow"));
    let wrong = || Halt::wrong(format!("`{name}` takes no such arguments"));
    match (name, arguments) {
        ("/" | "remainder" | "modulo", [Number(_), Number(0)]) => Err(Halt::Error("division-by-zero")),
        ("shift-left" | "shift-right", [Number(_), Number(..0)]) => Err(Halt::Error("out-of-range")),
        (_, &[Number(a), Number(b)]) => {
            let (a, b) = (i128::from(a), i128::from(b));
            whole(match name {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                "min" => a.min(b),
                "max" => a.max(b),
                "remainder" => a % b,
                "modulo" => (a % b + b) % b,
                "bit-and" => a & b,
                "bit-or" => a | b,
                "bit-xor" => a ^ b,
                "shift-left" => a * (1 << b.min(64)),
                "shift-right" => a.div_euclid(1 << b.min(64)),
                _ => return wrong(),
            })
        }
        // An integer literal beside a Float, or the sum of no Floats.
        (_, &[Number(a), Float(b)]) => arithmetic(name, &[Float(a as f64), Float(b)]),
        (_, &[Float(a), Number(b)]) => arithmetic(name, &[Float(a), Float(b as f64)]),
        (_, &[Float(a), Float(b)]) => Ok(Float(match name {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "min" | "max" if a == b => a,
            "min" => a.min(b),
            "max" => a.max(b),
            _ => return wrong(),
        })),
        ("-", &[Number(a)]) => whole(-i128::from(a)),
        ("abs", &[Number(a)]) => whole(i128::from(a).abs()),
        ("succ", &[Number(a)]) => whole(i128::from(a) + 1),
        ("pred", &[Number(a)]) => whole(i128::from(a) - 1),
        ("zero?", [Number(a)]) => Ok(Boolean(*a == 0)),
        ("even?" | "odd?", [Number(a)]) => Ok(Boolean((a % 2 == 0) == (name == "even?"))),
        ("number->string", [Number(a)]) => Ok(Value::text(a.to_string())),
        ("number->float", &[Number(a)]) => Ok(Float(a as f64)),
        ("-", [Float(a)]) => Ok(Float(-a)),
        ("abs", [Float(a)]) => Ok(Float(a.abs())),
        ("round" | "floor" | "ceiling", [Float(a)]) if a.is_nan() => Err(Halt::Error("overflow")),
        ("round", [Float(a)]) => whole(a.round() as i128),
        ("floor", [Float(a)]) => whole(a.floor() as i128),
        ("ceiling", [Float(a)]) => whole(a.ceil() as i128),
        _ => wrong(),
    }
}
