//! The Rust side of generated programs: types to bind, and functions for their externs.
//!
//! The crate that `batch` builds includes this file too.

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Dot,
    Circle { radius: i64 },
    Ring { inner: i64, radius: i64 },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub x: i64,
    pub y: i64,
    pub label: String,
}

/// Its fields are in another order than the record's.
#[derive(Clone, Debug, PartialEq)]
pub struct Parcel {
    pub tags: Vec<String>,
    pub shape: Shape,
    pub label: String,
    pub at: Point,
}

pub fn tenth(number: i64) -> Result<i64, &'static str> {
    if number < 0 { Err("negative") } else { Ok(number / 10) }
}

pub fn twice(text: &str) -> Vec<String> {
    vec![text.to_owned(); 2]
}

pub fn ring(point: &Point) -> Shape {
    Shape::Ring { inner: point.x, radius: point.y }
}
