use picky::picky;

struct Header {
    name: String,
}

struct Request {
    port: String,
    headers: Vec<Header>,
}

picky! {
    #[bind(Request = crate::Request)]
    mod rules {
        {define-record Header [name : String]}
        {define-record Request [port : Number] [path : String] [headers : (List Header)]}
        pub {define {allow? r : Request} {= r.port 443}}
    }
}

fn main() {}
