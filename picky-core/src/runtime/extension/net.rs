//! `Ip` and `Cidr`, on `core::net` and ipnet. An IPv6 address that maps an IPv4 one is that address, from the start.

use core::fmt::{self, Write};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub use ipnet::IpNet;
use ipnet::{Ipv4Net, Ipv6Net};

use super::form::in_words;
use super::{Extended, Extension, Makes, Packed, Reads, Refusal, Work};

/// An `Ip`.
pub type Ip<'t> = IpAddr;
/// A `Cidr`.
pub type Cidr<'t> = IpNet;

/// The bit of the third word that marks IPv6. A prefix length is below it.
const IS_V6: i64 = 1 << 8;

/// Unpacks a constant.
#[inline(always)]
pub const fn ip(Packed { words: [high, low, kind], .. }: Packed<'_>) -> IpAddr {
    match kind & IS_V6 {
        0 => IpAddr::V4(Ipv4Addr::from_bits(low as u32)),
        _ => IpAddr::V6(Ipv6Addr::from_bits((high as u128) << 64 | low as u64 as u128)),
    }
}

/// Unpacks a constant.
#[inline(always)]
pub const fn cidr(packed: Packed<'_>) -> IpNet {
    IpNet::new_assert(ip(packed), packed.words[2] as u8)
}

/// A network of mapped addresses is the IPv4 network of them.
#[inline]
fn unmapped(network: IpNet) -> IpNet {
    match (network.addr().to_canonical(), network, network.prefix_len().checked_sub(96)) {
        (address @ IpAddr::V4(_), IpNet::V6(_), Some(prefix)) => IpNet::new_assert(address, prefix),
        _ => network,
    }
}

/// Leading zeros are refused, as other software reads those as octal.
fn network(text: &str) -> Result<IpNet, Refusal> {
    let shape = || Refusal::because("expected an address and the length of its prefix, as in `10.0.0.0/8`");
    let (address, prefix) = text
        .split_once('/')
        .filter(|(_, prefix)| *prefix == "0" || !prefix.starts_with(['+', '0']))
        .ok_or_else(shape)?;
    let (address, prefix) =
        (address.parse().map_err(Refusal::because)?, prefix.parse().map_err(|_| shape())?);
    IpNet::new(address, prefix).map_err(|_| Refusal::because("the prefix is longer than the address"))
}

impl Extended for IpAddr {
    in_words!(Ip, 3, from: ip, to: |it| match it {
        Self::V4(address) => [0, address.to_bits().into(), 0],
        Self::V6(address) => [(address.to_bits() >> 64) as i64, address.to_bits() as i64, IS_V6],
    });

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        work.charge(1 + text.len() / 16)?;
        text.parse().map(|address: Self| address.to_canonical()).map_err(Refusal::because)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{self}")
    }
}

impl Extended for IpNet {
    in_words!(Cidr, 3, from: cidr, to: |it| {
        let [high, low, kind] = it.addr().pack().words;
        [high, low, kind | i64::from(it.prefix_len())]
    });

    fn parse<'t>(text: &'t str, work: &mut Work) -> Result<Self::At<'t>, Refusal> {
        work.charge(1 + text.len() / 16)?;
        network(text).map(unmapped)
    }

    fn show(self, out: &mut dyn Write) -> fmt::Result {
        write!(out, "{self}")
    }
}

impl Reads<IpAddr> for IpAddr {
    #[inline(always)]
    fn extended(&self) -> Option<IpAddr> {
        Some(self.to_canonical())
    }
}

impl Makes<IpAddr> for IpAddr {
    #[inline(always)]
    fn from_extended(value: IpAddr) -> Option<Self> {
        Some(value)
    }
}

impl Reads<IpAddr> for Ipv4Addr {
    #[inline(always)]
    fn extended(&self) -> Option<IpAddr> {
        Some((*self).into())
    }
}

impl Makes<IpAddr> for Ipv4Addr {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn from_extended(value: IpAddr) -> Option<Self> {
        if let IpAddr::V4(address) = value { Some(address) } else { None }
    }
}

impl Reads<IpAddr> for Ipv6Addr {
    #[inline(always)]
    fn extended(&self) -> Option<IpAddr> {
        Some(self.to_canonical())
    }
}

impl Makes<IpAddr> for Ipv6Addr {
    #[inline(always)]
    fn from_extended(value: IpAddr) -> Option<Self> {
        Some(match value {
            IpAddr::V4(address) => address.to_ipv6_mapped(),
            IpAddr::V6(address) => address,
        })
    }
}

impl Reads<IpNet> for IpNet {
    #[inline(always)]
    fn extended(&self) -> Option<IpNet> {
        Some(unmapped(*self))
    }
}

impl Makes<IpNet> for IpNet {
    #[inline(always)]
    fn from_extended(value: IpNet) -> Option<Self> {
        Some(value)
    }
}

impl Reads<IpNet> for Ipv4Net {
    #[inline(always)]
    fn extended(&self) -> Option<IpNet> {
        Some((*self).into())
    }
}

impl Makes<IpNet> for Ipv4Net {
    const CAN_MISFIT: bool = true;

    #[inline(always)]
    fn from_extended(value: IpNet) -> Option<Self> {
        if let IpNet::V4(network) = value { Some(network) } else { None }
    }
}

impl Reads<IpNet> for Ipv6Net {
    #[inline(always)]
    fn extended(&self) -> Option<IpNet> {
        Some(unmapped((*self).into()))
    }
}

impl Makes<IpNet> for Ipv6Net {
    #[inline(always)]
    fn from_extended(value: IpNet) -> Option<Self> {
        match value {
            IpNet::V4(network) => Self::new(network.addr().to_ipv6_mapped(), network.prefix_len() + 96).ok(),
            IpNet::V6(network) => Some(network),
        }
    }
}
