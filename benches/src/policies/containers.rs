//! Nested containers, with Options.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Security {
    pub privileged: Option<bool>,
    pub user: Option<i64>,
}

pub struct Port {
    pub number: u16,
    pub host_port: Option<u16>,
}

pub struct Container {
    pub image: String,
    pub security: Option<Security>,
    pub memory_limit: Option<i64>,
    pub ports: Vec<Port>,
}

pub struct Pod {
    pub host_network: Option<bool>,
    pub containers: Vec<Container>,
}

picky_modules! {
    #[bind(Security = Security, Port = Port, Container = Container, Pod = Pod)]
    mod = "policies/containers.picky";
}

pub struct Containers;

impl Policy for Containers {
    const NAME: &str = "containers";
    type Input = Pod;
    type Output = bool;

    fn input(random: &mut Random) -> Pod {
        Pod {
            host_network: random.one_in(3).then(|| random.one_in(10)),
            containers: random.several(5, container),
        }
    }

    fn rust(pod: &Pod) -> bool {
        !pod.host_network.unwrap_or(false) && pod.containers.iter().all(is_acceptable)
    }

    call_picky!(|pod| rules::is_admitted(pod));
}

fn is_acceptable(container: &Container) -> bool {
    container.image.starts_with("registry.example/")
        && container.security.as_ref().is_none_or(|s| !s.privileged.unwrap_or(false) && s.user != Some(0))
        && container.memory_limit.is_some_and(|megabytes| megabytes <= 4096)
        && container.ports.iter().all(|port| port.host_port.is_none_or(|number| number >= 1024))
}

fn container(random: &mut Random) -> Container {
    let registry = if random.one_in(40) { "hub.test" } else { "registry.example" };
    Container {
        image: format!("{registry}/{}:1.{}", random.pick(&["api", "proxy", "log-shipper"]), random.below(30)),
        security: (!random.one_in(3)).then(|| Security {
            privileged: random.one_in(2).then(|| random.one_in(20)),
            user: random.one_in(2).then(|| 100 * random.below(20)),
        }),
        memory_limit: (!random.one_in(40)).then(|| 128 * (1 + random.below(33))),
        ports: random.several(3, |random| Port {
            number: random.pick(&[80, 443, 8080, 9090]),
            host_port: random.one_in(10).then(|| random.pick(&[80, 8080, 8443, 30_000])),
        }),
    }
}
