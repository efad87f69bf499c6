use picky::picky;

struct Request;

picky! {
    #[bind(Requests = Request, Request = Request, Request = Request, Tree = Request, contry = geo)]
    mod rules {
        {define-record Request [ip : String]}
        {define-type (Tree 'a) [Leaf 'a]}
        {extern {country ip : String} : String}
    }
}

fn main() {}
