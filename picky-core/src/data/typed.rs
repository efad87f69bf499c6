//! Following a type down into a value.

use crate::compiler::interface::Ty;

/// A type, and the use of the datatype whose field it is written in.
///
/// Parameters are looked up, not substituted, as a datatype may double its arguments at each level.
#[derive(Clone, Copy)]
pub(super) struct Typed<'t> {
    /// Never a [`Ty::Parameter`].
    pub ty: &'t Ty,
    owner: Option<&'t Typed<'t>>,
}

impl<'t> Typed<'t> {
    pub fn whole(ty: &'t Ty) -> Self {
        Self { ty, owner: None }
    }

    /// A type that is written inside this one.
    pub fn part(self, ty: &'t Ty) -> Self {
        let mut part = Self { ty, ..self };
        while let (Ty::Parameter(at), Some(Self { ty: Ty::Data(_, arguments), owner })) =
            (part.ty, part.owner)
        {
            part = Self { ty: &arguments[*at], owner: *owner };
        }
        part
    }

    /// The type of a field of this datatype.
    pub fn field(&'t self, ty: &'t Ty) -> Self {
        Self { ty, owner: Some(self) }.part(ty)
    }
}
