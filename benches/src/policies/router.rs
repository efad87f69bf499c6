//! A path router, which splits text, matches on lists and returns an enum.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Call {
    pub method: String,
    pub path: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Route {
    Health,
    ListUsers,
    CreateUser,
    ShowUser(i64),
    UserOrders(i64),
    Asset,
    NotFound,
}

picky_modules! {
    #[bind(Call = Call, Route = Route)]
    mod = "policies/router.picky";
}

pub struct Router;

impl Policy for Router {
    const NAME: &str = "router";
    type Input = Call;
    type Output = Route;

    fn input(random: &mut Random) -> Call {
        let id = random.below(100_000);
        let path = match random.below(10) {
            0 => "/health".to_owned(),
            1 | 2 => "/users".to_owned(),
            3..6 => format!("/users/{id}"),
            6 => format!("/users/{id}/orders"),
            7 | 8 => format!("/static/img/{id}.png"),
            _ => random.text(&["/", "/users/me", "/admin/jobs/7/log"]),
        };
        Call { method: random.text(&["GET", "GET", "GET", "GET", "GET", "POST"]), path }
    }

    fn rust(call: &Call) -> Route {
        let segments: Vec<_> = call.path.split('/').skip(1).collect();
        match (call.method.as_str(), segments.as_slice()) {
            ("GET", ["health"]) => Route::Health,
            ("GET", ["users"]) => Route::ListUsers,
            ("POST", ["users"]) => Route::CreateUser,
            ("GET", ["users", id]) => id.parse().map_or(Route::NotFound, Route::ShowUser),
            ("GET", ["users", id, "orders"]) => id.parse().map_or(Route::NotFound, Route::UserOrders),
            ("GET", ["static", ..]) => Route::Asset,
            _ => Route::NotFound,
        }
    }

    call_picky!(|call| rules::route(call));
}
