use std::time::Duration;

struct Event { ip: std::net::IpAddr, took: Duration }

fn is_admin(_: &str) -> u8 { 1 }

picky::picky! {
    #[bind(Event = Event { wait: |e| e.took }, admin? = is_admin)]
    mod rules {
        {define-record Event [ip : String] [took : Number] [wait : Float]}
        {extern {admin? user : String} : Boolean}
        pub {define {slow? e : Event} {> e.took 1}}
    }
}

fn main() {}
