//! A network that is a constant is a stretch of the order of addresses.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::{Graph, Id, Known, Op, Sort};
use crate::runtime::extension::net::{IpNet, cidr};
use crate::runtime::extension::{Extended, Extension};

impl Graph {
    pub(super) fn simple_address(&mut self, known: Known, parts: &[Id]) -> Option<Id> {
        let networks: &[&str] = match (known, parts) {
            (Known::InCidr, &[address, network]) => {
                let Op::Extended(stored) = self[network].op.clone() else {
                    return self.in_branches(network, &|graph, branch| {
                        graph.known(known, &[address, branch], Sort::BOOLEAN)
                    });
                };
                return Some(self.is_within(address, cidr(stored.packed())));
            }
            (Known::Loopback, _) => &["127.0.0.0/8", "::1/128"],
            (Known::Private, _) => &["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"],
            (Known::LinkLocal, _) => &["169.254.0.0/16", "fe80::/10"],
            (Known::Multicast, _) => &["224.0.0.0/4", "ff00::/8"],
            (Known::IsIpv4, _) => &["0.0.0.0/0"],
            _ => return None,
        };
        let each = networks.iter().map(|text| Some(self.is_within(parts[0], text.parse().ok()?)));
        let each: Vec<Id> = each.collect::<Option<_>>()?;
        Some(self.or(&each))
    }

    /// It ends before the next address, so that two networks side by side leave no gap.
    fn is_within(&mut self, address: Id, network: IpNet) -> Id {
        let next = match network.broadcast() {
            IpAddr::V4(Ipv4Addr::BROADCAST) => Some(IpAddr::V6(Ipv6Addr::UNSPECIFIED)),
            IpAddr::V4(last) => Some(Ipv4Addr::from_bits(last.to_bits() + 1).into()),
            IpAddr::V6(last) => last.to_bits().checked_add(1).map(|bits| Ipv6Addr::from_bits(bits).into()),
        };
        let [is_before, is_before_next] = [Some(network.network()), next].map(|bound| {
            bound.map_or(Id::TRUE, |bound| {
                let bound = self.extended(Extension::Ip, bound.pack());
                self.less(address, bound)
            })
        });
        let has_started = self.not(is_before);
        self.and(&[has_started, is_before_next])
    }
}
