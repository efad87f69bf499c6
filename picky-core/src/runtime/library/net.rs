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
