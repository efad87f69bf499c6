//! Probes: what code that is built for reasons or for coverage says of its own run. Ordinary code has none.

/// A place in a program, in the table that its probes were planned with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId(pub u32);

/// What has happened at a point. Each comes with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It has this value, or it is a branch that is being taken.
    Note,
    /// It is a function, and a call of it starts.
    Enter,
    /// The call ends with this value, and so do those that made it in tail position.
    Leave,
    /// It is a call in tail position, and is about to be made.
    TailCall,
    /// It will have the value that the current call ends with.
    Pending,
    /// A turn of its loop starts, with this element.
    Turn,
    /// The loop's function has given this value, and so the turn matters or not.
    Keep,
    /// The same, where it matters if the value is true.
    KeepIfTrue,
    /// The same, where it matters if the value is false.
    KeepIfFalse,
    /// The same, where it matters if the value is a List with elements.
    KeepIfAny,
    /// The same, where it never matters.
    Skip,
    /// Its loop has ended.
    EndTurns,
}

/// An event, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe(pub Event, pub PointId);
