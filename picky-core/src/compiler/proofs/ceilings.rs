//! What a function with a budget is held to.

use crate::compiler::diagnostic::{Ceiling, Resource, Setter};
use crate::compiler::interface::Item;
use crate::compiler::vocabulary::Allowance;
use crate::runtime::values::Limits;

/// Whose text a function is.
#[derive(Clone, Copy)]
pub(crate) enum Author {
    /// The one who wrote its promises.
    Promiser,
    /// Someone who replaces it.
    Replacer(Terms),
}

/// What is known of the host by the time that text is loaded.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// Those that it has chosen for the text.
    pub limits: Option<Limits>,
    /// The size of the largest of its own types that an `extern` returns and that a run keeps.
    pub handle_bytes: usize,
}

/// A budget speaks of one size. Above this degree, a function that meets it could hang on a slightly larger argument.
const DEGREE: u64 = 3;
/// Half of what a value's length can say.
const LENGTH: u64 = 1 << 31;
/// The bytes that are copied in about the time of a step.
const COPIED_PER_STEP: u64 = 32;

impl Ceiling {
    fn or_lower(self, other: Self) -> Self {
        if other.most < self.most { other } else { self }
    }
}

/// Those on its steps come first. For a replacement, the item has the promises and the needs of the original.
pub(super) fn ceilings(item: &Item, allowed: Allowance, author: Author) -> Vec<Ceiling> {
    let written = |resource, most| Ceiling { resource, most, setter: Setter::Budget };
    let setter = if item.promises.budget.is_some() { Setter::Budget } else { Setter::Infallible };
    let mut steps = Ceiling { resource: Resource::Steps, most: allowed.steps, setter };
    let degree = allowed.degree.map(|most| written(Resource::Degree, most));
    let memory = allowed.memory.map(|most| written(Resource::Memory, most));
    let Author::Replacer(Terms { limits, handle_bytes }) = author else {
        return [Some(steps), degree, memory].into_iter().flatten().collect();
    };

    // The original's own text must load, whatever it takes.
    let at_least = |own: u64, resource, most, setter| match own > most {
        true => Ceiling { resource, most: own, setter: Setter::Original },
        false => Ceiling { resource, most, setter },
    };
    let (mut own, usual) = (item.needs, Setter::Replacement);
    own.memory = own.memory.saturating_add(own.handles.saturating_mul(handle_bytes as u64));
    let degree = degree.unwrap_or(at_least(own.degree, Resource::Degree, DEGREE, usual));
    if !item.promises.is_infallible {
        return [steps, degree].into_iter().chain(memory).collect();
    }

    // No limit will stop a call, so all that one would is ruled out here.
    let mut memory =
        memory.unwrap_or(at_least(own.memory, Resource::Memory, Limits::DEFAULT.memory as u64, usual));
    if let Some(limits) = limits {
        let chosen = |resource, most: u64| Ceiling { resource, most, setter: Setter::LoadOptions };
        steps = steps.or_lower(chosen(Resource::Steps, limits.steps.max(own.steps)));
        memory = memory.or_lower(chosen(Resource::Memory, own.memory.max(limits.memory as u64)));
    }
    let copied = memory.most.max(steps.most.saturating_mul(COPIED_PER_STEP));
    vec![
        steps,
        degree,
        memory,
        at_least(own.longest, Resource::Length, LENGTH, usual),
        at_least(
            own.copied,
            Resource::Copied,
            copied,
            if limits.is_some() { Setter::LoadOptions } else { usual },
        ),
        at_least(own.degree_of_bytes, Resource::DegreeOfBytes, degree.most.max(DEGREE), usual),
    ]
}
