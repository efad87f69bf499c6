picky::picky! {
    mod routing {
        {define-record Request [port : Number]}
        pub {define-rule {Condition request : Reqest} : Boolean}
        pub {define-rule {Maker n : Number} : (Number -> Number)}
    }
}

picky::picky! {
    mod names {
        {define-record Match [port : Number]}
        pub {define-rule {Match m : Match} : Boolean}
    }
}

fn main() {
    let condition: routing::Condition = "true".parse().unwrap();
    let _ = condition.call(&80);
}
