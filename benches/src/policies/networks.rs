//! An address against two lists of networks.

use std::net::IpAddr;
use std::sync::LazyLock;

use ipnet::IpNet;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Connection {
    pub source: IpAddr,
    /// The same, for the peers, which take an address only as text.
    #[cfg_attr(
        not(any(feature = "luajit", feature = "cel", feature = "cedar", feature = "regorus")),
        allow(dead_code)
    )]
    pub address: String,
    pub port: u16,
}

picky_modules! {
    #[bind(Connection = Connection)]
    mod = "policies/networks.picky";
}

static NETWORKS: LazyLock<[[IpNet; 4]; 2]> = LazyLock::new(|| {
    let blocked = ["192.0.2.0/24", "198.51.100.128/25", "10.66.0.0/16", "2001:db8:bad::/48"];
    let private = ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"];
    [blocked, private].map(|networks| networks.map(|network| network.parse().unwrap()))
});

pub struct Networks;

impl Policy for Networks {
    const NAME: &str = "networks";
    type Input = Connection;
    type Output = bool;

    fn input(random: &mut Random) -> Connection {
        let prefixes = [
            "10.1.2.",
            "10.66.0.",
            "172.20.0.",
            "192.168.1.",
            "198.51.100.",
            "203.0.113.",
            "2001:db8::",
            "fd00::",
        ];
        let address = format!("{}{}", random.pick(&prefixes), random.below(256));
        Connection { source: address.parse().unwrap(), address, port: random.pick(&[443, 443, 22, 5432]) }
    }

    fn rust(connection: &Connection) -> bool {
        let [blocked, private] = &*NETWORKS;
        let within = |networks: &[IpNet]| networks.iter().any(|network| network.contains(&connection.source));
        !within(blocked) && (connection.port == 443 || within(private))
    }

    call_picky!(|connection| rules::is_allowed(connection));
}
