//! A request's headers as a Picky Map.

pub struct Headers<'a>(pub &'a axum::http::HeaderMap);

impl picky::AsMap<str> for Headers<'_> {
    type Key = str;
    type Value = str;
    fn len(&self) -> usize {
        self.0.keys_len()
    }
    /// The first value of a header. One that is not ASCII reads as empty.
    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|value| value.to_str().unwrap_or_default())
    }
    fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.keys().filter_map(|name| Some((name.as_str(), self.get(name.as_str())?)))
    }
}
