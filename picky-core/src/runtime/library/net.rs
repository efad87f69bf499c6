//! Addresses and networks.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use core::net::IpAddr;

use super::Cost::Linear;
use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::extension::net::IpNet;
use crate::runtime::extension::{Extension, Work};

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::literal(&["ip"], Extension::Ip, r#"{ip "address"}"#).doc(
        "An IPv4 or IPv6 address. One that maps an IPv4 address is that address. IPv4 sorts first.",
        r#"{ip "::ffff:10.0.0.1"}"#,
        r#"{ip "10.0.0.1"}"#,
    ),
    Primitive::literal(&["cidr"], Extension::Cidr, r#"{cidr "address/length"}"#).doc(
        "A network. Bits past the prefix are kept, and play no part in `in-cidr?`.",
        r#"{cidr "2001:DB8::/32"}"#,
        r#"{cidr "2001:db8::/32"}"#,
    ),
    typed!("in-cidr?", in_cidr(ip: Ip, cidr: Cidr) -> Boolean).doc(
        "Whether the network has the address. No IPv6 network has an IPv4 address.",
        r#"{in-cidr? "10.1.2.3" "10.0.0.0/8"}"#,
        "true",
    ),
    typed!("subnet?", is_subnet(inner: Cidr, outer: Cidr) -> Boolean).doc(
        "Whether the first lies within the second.",
        r#"{subnet? "10.1.0.0/16" "10.0.0.0/8"}"#,
        "true",
    ),
    typed!("cidrs-overlap?", cidrs_overlap(one: Cidr, other: Cidr) -> Boolean).doc(
        "Whether some address is in both.",
        r#"{cidrs-overlap? "10.0.0.0/8" "11.0.0.0/8"}"#,
        "false",
    ),
    typed!("prefix-length", prefix_length(cidr: Cidr) -> Number).contract(contract!(between 0..128)).doc(
        "The bits of its prefix.",
        r#"{prefix-length "10.0.0.0/8"}"#,
        "8",
    ),
    typed!("loopback?", is_loopback(ip: Ip) -> Boolean).doc(
        "Whether it is in `127.0.0.0/8`, or is `::1`.",
        r#"{loopback? "::1"}"#,
        "true",
    ),
    typed!("private?", is_private(ip: Ip) -> Boolean).doc(
        "Whether it is in one of the networks of RFC 1918, or in `fc00::/7`.",
        r#"{private? "172.32.0.1"}"#,
        "false",
    ),
    typed!("link-local?", is_link_local(ip: Ip) -> Boolean).doc(
        "Whether it is in `169.254.0.0/16` or `fe80::/10`.",
        r#"{link-local? "fe80::1"}"#,
        "true",
    ),
    typed!("multicast?", is_multicast(ip: Ip) -> Boolean).doc(
        "Whether it is in `224.0.0.0/4` or `ff00::/8`.",
        r#"{multicast? "224.0.0.251"}"#,
        "true",
    ),
    typed!("ipv4?", is_ipv4(ip: Ip) -> Boolean).doc(
        "Whether it is an IPv4 address.",
        r#"{ipv4? "::1"}"#,
        "false",
    ),
    typed!("string->ip", string_to_ip(text: String) -> (Option Ip))
        .cost(Linear)
        .contract(contract!(steps {+ 1 {pass {Bytes 0}}}))
        .doc("Reads an address. It refuses leading zeros.", r#"{string->ip "10.0.0.01"}"#, "{None}"),
    typed!("string->cidr", string_to_cidr(text: String) -> (Option Cidr))
        .cost(Linear)
        .contract(contract!(steps {+ 1 {pass {Bytes 0}}}))
        .doc("Reads a network.", r#"{string->cidr "::/0"}"#, r#"{Some {cidr "::/0"}}"#),
];

#[inline]
pub fn in_cidr(_: &mut Work, address: IpAddr, network: IpNet) -> Outcome<bool> {
    Ok(has(network, address))
}

/// ipnet's own test is not inlined, and works out both ends of the network.
#[inline(always)]
fn has(network: IpNet, address: IpAddr) -> bool {
    let shared_bits = match (network.addr(), address) {
        (IpAddr::V4(own), IpAddr::V4(other)) => (own.to_bits() ^ other.to_bits()).leading_zeros(),
        (IpAddr::V6(own), IpAddr::V6(other)) => (own.to_bits() ^ other.to_bits()).leading_zeros(),
        _ => return false,
    };
    shared_bits >= network.prefix_len().into()
}

#[inline]
pub fn is_subnet(_: &mut Work, inner: IpNet, outer: IpNet) -> Outcome<bool> {
    Ok(inner.prefix_len() >= outer.prefix_len() && has(outer, inner.addr()))
}

#[inline]
pub fn cidrs_overlap(_: &mut Work, one: IpNet, other: IpNet) -> Outcome<bool> {
    Ok(has(one, other.addr()) || has(other, one.addr()))
}

#[inline]
pub fn prefix_length(_: &mut Work, network: IpNet) -> Outcome<i64> {
    Ok(network.prefix_len().into())
}

#[inline]
pub fn is_loopback(_: &mut Work, address: IpAddr) -> Outcome<bool> {
    Ok(address.is_loopback())
}

#[inline]
pub fn is_private(_: &mut Work, address: IpAddr) -> Outcome<bool> {
    Ok(match address {
        IpAddr::V4(address) => address.is_private(),
        IpAddr::V6(address) => address.is_unique_local(),
    })
}

#[inline]
pub fn is_link_local(_: &mut Work, address: IpAddr) -> Outcome<bool> {
    Ok(match address {
        IpAddr::V4(address) => address.is_link_local(),
        IpAddr::V6(address) => address.is_unicast_link_local(),
    })
}

#[inline]
pub fn is_multicast(_: &mut Work, address: IpAddr) -> Outcome<bool> {
    Ok(address.is_multicast())
}

#[inline]
pub fn is_ipv4(_: &mut Work, address: IpAddr) -> Outcome<bool> {
    Ok(address.is_ipv4())
}

#[inline]
pub fn string_to_ip(work: &mut Work, text: &str) -> Outcome<Option<IpAddr>> {
    parsed::<IpAddr>(work, text)
}

#[inline]
pub fn string_to_cidr(work: &mut Work, text: &str) -> Outcome<Option<IpNet>> {
    parsed::<IpNet>(work, text)
}
