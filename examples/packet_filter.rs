//! A packet filter. Its rules are data in Picky, its packets are a Rust struct, and rustc checks that they fit.
//! It needs the feature `net`.

use std::net::IpAddr;

use picky::picky;

struct Packet {
    source: IpAddr,
    port: u16,
    protocol: filter::Protocol,
}

picky! {
    #[bind(Packet = crate::Packet)]
    mod filter {
        {define-type Protocol [Tcp] [Udp] [Icmp]}
        {define-record Packet [source : Ip] [port : Number] [protocol : Protocol]}

        {define-type Match
          [From Cidr]
          [Ports [low : Number] [high : Number]]
          [Over Protocol]
          [Not Match]
          [All (List Match)]}

        {define-type Action [Accept] [Drop [reason : String]]}
        {define-record Rule [when : Match] [action : Action]}

        // This recursion is proved to end: each call is on a part of the match.
        {define {fits? m packet : Packet}
          {cases m
            [{From network} {in-cidr? packet.source network}]
            [{Ports low high} {<= low packet.port high}]
            [{Over protocol} {= packet.protocol protocol}]
            [{Not inner} {not {fits? inner packet}}]
            [{All parts} {all? {fun {part} {fits? part packet}} parts}]}}

        // A mistyped network is a compile error.
        {define office {From "10.20.0.0/16"}}

        {define rules
          {list
            {Rule {From "203.0.113.0/24"} {Drop "blocked network"}}
            {Rule {All {list {Ports 22 22} {Not office}}} {Drop "ssh from outside the office"}}
            {Rule {All {list {Over Tcp} {Ports 22 443}}} Accept}
            {Rule {Over Icmp} Accept}}}

        /// The action of the first rule that matches.
        pub {define {decide packet : Packet} : Action
          {if-some {[rule {find {fun {rule} {fits? rule.when packet}} rules}]}
            rule.action
            {Drop "no rule"}}}

        // A failing test is a compile error.
        {test {decide {Packet "10.20.3.4" 22 Tcp}} => Accept}
    }
}

fn report() -> Result<String, picky::Error> {
    use filter::Protocol::{Tcp, Udp};
    let traffic = [
        ("10.20.3.4", 22, Tcp),
        ("192.0.2.8", 22, Tcp),
        ("203.0.113.7", 443, Tcp),
        ("::ffff:203.0.113.7", 443, Tcp),
        ("192.0.2.8", 53, Udp),
    ];
    let lines = traffic.into_iter().map(|(source, port, protocol)| {
        let label = format!("{protocol:?}");
        let action = filter::decide(&Packet { source: source.parse().unwrap(), port, protocol })?;
        Ok(format!("{label} from {source} to port {port}: {action:?}\n"))
    });
    lines.collect()
}

fn main() -> Result<(), picky::Error> {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn the_first_matching_rule_decides() {
    let expected = r#"Tcp from 10.20.3.4 to port 22: Accept
Tcp from 192.0.2.8 to port 22: Drop { reason: "ssh from outside the office" }
Tcp from 203.0.113.7 to port 443: Drop { reason: "blocked network" }
Tcp from ::ffff:203.0.113.7 to port 443: Drop { reason: "blocked network" }
Udp from 192.0.2.8 to port 53: Drop { reason: "no rule" }
"#;
    assert_eq!(report().unwrap(), expected);
}
