//! The types behind features, on their crates.

use std::cmp::Ordering;
use std::fmt;
use std::net::IpAddr;

use ipnet::IpNet;
use jiff::tz::TimeZoneDatabase;
use jiff::{SignedDuration, Timestamp};
use rust_decimal::RoundingStrategy::{
    MidpointAwayFromZero, MidpointNearestEven, ToNegativeInfinity, ToPositiveInfinity,
};
use rust_decimal::prelude::ToPrimitive;

use self::Extended::{Cidr, Decimal, Duration, Ip, Regex, Time, Version, Zone};
use super::value::Value::{self, Boolean, Extension, Float, Number, Text};
use super::{Halt, Interpreter, Outcome};

#[derive(Clone)]
pub enum Extended {
    Decimal(rust_decimal::Decimal),
    Regex(regex::Regex),
    Time(Timestamp),
    Duration(SignedDuration),
    Zone(String),
    Ip(IpAddr),
    Cidr(IpNet),
    Version(semver::Version),
}

impl Extended {
    /// `None` if `form` names none of these types.
    fn read(form: &str, text: &str) -> Option<Option<Self>> {
        Some(match form {
            "decimal" => text.parse().ok().map(Decimal),
            // These two are only for the texts that the grammar gives them.
            "quantity" => {
                text.strip_suffix("Ki")?.parse().ok().map(|count: i64| Decimal((count * 1024).into()))
            }
            "loose-version" => format!("{}.0.0", text.strip_prefix('v')?).parse().ok().map(Version),
            "regex" => text.parse().ok().map(Regex),
            "time" => text.parse().ok().map(Time),
            "duration" => text.parse().ok().map(Duration),
            "zone" => TimeZoneDatabase::bundled().get(text).ok().map(|_| Zone(text.to_owned())),
            "ip" => text.parse().ok().map(|address: IpAddr| Ip(address.to_canonical())),
            "cidr" => text.parse().ok().map(Cidr),
            "version" => text.parse().ok().map(Version),
            _ => return None,
        })
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Decimal(_) => "Decimal",
            Regex(_) => "Regex",
            Time(_) => "Time",
            Duration(_) => "Duration",
            Zone(_) => "Zone",
            Ip(_) => "Ip",
            Cidr(_) => "Cidr",
            Version(_) => "Version",
        }
    }

    pub fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Decimal(a), Decimal(b)) => a.cmp(b),
            (Time(a), Time(b)) => a.cmp(b),
            (Duration(a), Duration(b)) => a.cmp(b),
            (Ip(a), Ip(b)) => a.cmp(b),
            (Version(a), Version(b)) => a.cmp_precedence(b),
            _ => self.to_string().cmp(&other.to_string()),
        }
    }
}

/// The bare text.
impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Decimal(x) if x.is_zero() => x.abs().fmt(f),
            Decimal(x) => x.fmt(f),
            Regex(regex) => regex.fmt(f),
            Time(time) => time.fmt(f),
            Duration(span) => {
                let sign = if span.is_negative() { "-" } else { "" };
                write!(f, "{sign}{}", format!("{span:#}").replace(" ago", "").replace(' ', ""))
            }
            Zone(name) => name.fmt(f),
            Ip(address) => address.fmt(f),
            Cidr(network) => network.fmt(f),
            Version(version) => version.fmt(f),
        }
    }
}

fn or_overflow<T>(value: Option<T>) -> Outcome<T> {
    value.ok_or(Halt::Error("overflow"))
}

impl<'p> Interpreter<'p> {
    /// `None` if it is no function of these types.
    pub(super) fn extended(&mut self, name: &str, arguments: &[Value<'p>]) -> Outcome<Option<Value<'p>>> {
        let decimal = |x| or_overflow(x).map(|x| Extension(Decimal(x)));
        Ok(Some(match (name, arguments) {
            (_, [Text(text)]) => match (name.strip_prefix("string->"), name) {
                (Some(form), _) => {
                    return Ok(Extended::read(form, text).map(|it| self.option(it.map(Extension))));
                }
                (None, form) => return Ok(Extended::read(form, text).flatten().map(Extension)),
            },
            ("min", [Extension(a), Extension(b)]) => {
                Extension(if b.order(a).is_lt() { b } else { a }.clone())
            }
            ("max", [Extension(a), Extension(b)]) => {
                Extension(if b.order(a).is_gt() { b } else { a }.clone())
            }

            ("-", [Extension(Duration(span))]) => Extension(Duration(or_overflow(span.checked_neg())?)),
            ("+", [Extension(Duration(a)), Extension(Duration(b))]) => {
                Extension(Duration(or_overflow(a.checked_add(*b))?))
            }
            ("-", [Extension(Duration(a)), Extension(Duration(b))]) => {
                Extension(Duration(or_overflow(a.checked_sub(*b))?))
            }
            ("-", [x @ Extension(_)]) => {
                return self.extended(name, &[Extension(Decimal(0.into())), x.clone()]);
            }
            ("/", [_, Extension(Decimal(b))]) if b.is_zero() => return Err(Halt::Error("division-by-zero")),
            ("+", [Extension(Decimal(a)), Extension(Decimal(b))]) => decimal(a.checked_add(*b))?,
            ("-", [Extension(Decimal(a)), Extension(Decimal(b))]) => decimal(a.checked_sub(*b))?,
            ("*", [Extension(Decimal(a)), Extension(Decimal(b))]) => decimal(a.checked_mul(*b))?,
            ("/", [Extension(Decimal(a)), Extension(Decimal(b))]) => decimal(a.checked_div(*b))?,
            ("abs", [Extension(Decimal(x))]) => Extension(Decimal(x.abs())),
            (
                "round-to" | "round-to-even" | "floor-to" | "ceiling-to",
                [Number(places), Extension(Decimal(x))],
            ) => {
                let places = u32::try_from(*places.min(&28)).map_err(|_| Halt::Error("out-of-range"))?;
                let strategy = match name {
                    "round-to" => MidpointAwayFromZero,
                    "round-to-even" => MidpointNearestEven,
                    "floor-to" => ToNegativeInfinity,
                    _ => ToPositiveInfinity,
                };
                Extension(Decimal(x.round_dp_with_strategy(places, strategy)))
            }
            ("number->decimal", [Number(n)]) => Extension(Decimal((*n).into())),
            ("decimal->number", [Extension(Decimal(x))]) => Number(or_overflow(x.trunc().to_i64())?),
            ("decimal->float", [Extension(x)]) => Float(x.to_string().parse().unwrap()),

            ("matches?", [Text(text), Extension(Regex(regex))]) => Boolean(regex.is_match(text)),
            ("captures", [Text(text), Extension(Regex(regex))]) => {
                self.option(regex.captures(text).map(|groups| {
                    Value::list(
                        groups.iter().skip(1).map(|group| Value::text(group.map_or("", |it| it.as_str()))),
                    )
                }))
            }
            ("regex-find-all", [Text(text), Extension(Regex(regex))]) => {
                Value::list(regex.find_iter(text).map(|found| Value::text(found.as_str())))
            }
            ("regex-replace", [Text(text), Extension(Regex(regex)), Text(by)]) => {
                self.spend(text.len() * by.len() / 4)?;
                Value::text(regex.replace_all(text, &**by))
            }

            ("time-add", [Extension(Time(time)), Extension(Duration(span))]) => {
                Extension(Time(or_overflow(time.checked_add(*span).ok())?))
            }
            ("time-since", [Extension(Time(a)), Extension(Time(b))]) => {
                Extension(Duration(a.duration_since(*b)))
            }
            ("time->unix", [Extension(Time(time))]) => {
                Number(time.as_nanosecond().div_euclid(1_000_000_000) as i64)
            }
            ("unix->time", [Number(n)]) => {
                Extension(Time(Timestamp::from_second(*n).map_err(|_| Halt::Error("out-of-range"))?))
            }
            ("duration->seconds", [Extension(Duration(span))]) => Number(span.as_secs()),
            ("duration->millis", [Extension(Duration(span))]) => {
                Number(or_overflow(span.as_millis().to_i64())?)
            }
            ("seconds->duration", [Number(n)]) => Extension(Duration(SignedDuration::from_secs(*n))),
            ("millis->duration", [Number(n)]) => Extension(Duration(SignedDuration::from_millis(*n))),

            ("in-cidr?", [Extension(Ip(address)), Extension(Cidr(network))]) => {
                Boolean(network.contains(address))
            }
            ("ipv4?", [Extension(Ip(address))]) => Boolean(address.is_ipv4()),
            ("subnet?", [Extension(Cidr(inner)), Extension(Cidr(outer))]) => Boolean(outer.contains(inner)),
            ("cidrs-overlap?", [Extension(Cidr(a)), Extension(Cidr(b))]) => {
                Boolean(a.contains(b) || b.contains(a))
            }
            ("prefix-length", [Extension(Cidr(network))]) => Number(network.prefix_len().into()),
            ("loopback?" | "private?" | "link-local?" | "multicast?", [Extension(Ip(address))]) => {
                let blocks = match name {
                    "loopback?" => "127.0.0.0/8 ::1/128",
                    "private?" => "10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 fc00::/7",
                    "link-local?" => "169.254.0.0/16 fe80::/10",
                    _ => "224.0.0.0/4 ff00::/8",
                };
                Boolean(blocks.split(' ').any(|block| block.parse::<IpNet>().unwrap().contains(address)))
            }
            _ => return self.on_calendar(name, arguments),
        }))
    }
}
