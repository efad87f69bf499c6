//! From the checker's types to sorts.

use super::Reader;
use crate::compiler::claims::formula::{Contents, Shape, Sort};
use crate::compiler::graph::components;
use crate::compiler::interface::Ty;
use crate::compiler::types::{DataId, Head, Type, Types};
use crate::runtime::values::Value;

/// What each datatype holds, whatever its arguments are.
pub fn contents_of_datatypes(types: &Types) -> Vec<Contents> {
    let (mut contents, mut edges) = (Vec::new(), Vec::new());
    for (at, datatype) in types.datatypes.iter().enumerate() {
        let mut own =
            Contents { loose: datatype.is_opaque, code: false, names: !DataId(at as u32).is_built_in() };
        let mut pending: Vec<Type> =
            datatype.variants.iter().flat_map(|it| &it.fields).map(|field| field.ty).collect();
        let mut held = Vec::new();
        while let Some(ty) = pending.pop() {
            pending.extend(types.arguments(ty));
            match types.head(ty) {
                Some(Head::Data(data)) => held.push(data.0 as usize),
                Some(Head::Number | Head::Boolean | Head::String | Head::List | Head::Map | Head::Set) => {}
                Some(Head::Float | Head::Json | Head::Extension(_)) => own.loose = true,
                None if datatype.parameters.iter().any(|parameter| parameter.1 == types.resolve(ty).0) => {}
                Some(Head::Function | Head::Stream) | None => (own.loose, own.code) = (true, true),
            }
        }
        contents.push(own);
        edges.push(held);
    }
    for component in components(&edges) {
        let reached = component.iter().flat_map(|&at| edges[at].iter().copied().chain([at]));
        let all = reached.fold(Contents::default(), |all, at| all.and(contents[at]));
        component.into_iter().for_each(|at| contents[at] = all);
    }
    contents
}

impl Reader<'_> {
    pub(super) fn declare_built_in_datatypes(&mut self) {
        for data in [DataId::OPTION, DataId::PAIR] {
            self.datatype(data, Vec::new());
        }
        self.declare_the_rest();
    }

    /// That of a type within the definition that is being read.
    pub(super) fn sort(&mut self, ty: Type) -> Sort {
        let sort = self.sort_of_part(ty);
        self.declare_the_rest();
        sort
    }

    fn sort_of_part(&mut self, ty: Type) -> Sort {
        let types = &self.subject.checked.types;
        let ty = types.resolve(ty).0;
        if let Some(&known) = self.instance.sorts.get(&ty) {
            return known;
        }
        self.graph.spend(1);
        let mut part = |at: usize| self.sort_of_part(types.arguments(ty)[at]);
        let shape = match types.head(ty) {
            None => Shape::Open(usize::MAX),
            Some(Head::Number) => Shape::Number,
            Some(Head::Float) => Shape::Float,
            Some(Head::Boolean) => Shape::Boolean,
            Some(Head::String) => Shape::String,
            Some(Head::Json) => Shape::Json,
            Some(Head::Extension(extension)) => Shape::Extension(extension),
            Some(Head::List) => Shape::List(part(0)),
            Some(Head::Set) => Shape::Set(part(0)),
            Some(Head::Map) => Shape::Map(part(0), part(1)),
            Some(Head::Function | Head::Stream) => Shape::Code,
            Some(Head::Data(data)) => {
                let arguments = (0..types.arguments(ty).len()).map(part).collect();
                self.datatype(data, arguments)
            }
        };
        *self.instance.sorts.entry(ty).or_insert(self.graph.sorts.of(shape))
    }

    /// That of a type of the interface.
    pub fn sort_of_declared(&mut self, ty: &Ty) -> Sort {
        let parts: Vec<Sort> = ty.parts().into_iter().map(|part| self.sort_of_declared(part)).collect();
        let shape = match *ty {
            Ty::Number => Shape::Number,
            Ty::Float => Shape::Float,
            Ty::Boolean => Shape::Boolean,
            Ty::String => Shape::String,
            Ty::Json => Shape::Json,
            Ty::Extension(extension) => Shape::Extension(extension),
            Ty::List(_) => Shape::List(parts[0]),
            Ty::Set(_) => Shape::Set(parts[0]),
            Ty::Map(..) => Shape::Map(parts[0], parts[1]),
            Ty::Option(_) => Shape::Data(Value::NONE_TAG, parts),
            Ty::Pair(..) => Shape::Data(Value::PAIR_TAG, parts),
            Ty::Data(data, _) => self.datatype(DataId(data as u32), parts),
            Ty::Open { id, .. } => {
                self.open.extend((!self.open.contains(&id)).then_some(id));
                Shape::Open(self.open.iter().take_while(|&&other| other != id).count())
            }
            Ty::Function(..) | Ty::Stream(_) | Ty::Parameter(_) | Ty::Invalid => Shape::Code,
        };
        self.declare_the_rest();
        self.graph.sorts.of(shape)
    }

    fn datatype(&mut self, data: DataId, arguments: Vec<Sort>) -> Shape {
        let (tag, contents) =
            (self.subject.linkage.first_tags[data.0 as usize], self.subject.contents[data.0 as usize]);
        self.undeclared.extend(self.graph.sorts.contents.insert(tag, contents).is_none().then_some(data));
        Shape::Data(tag, arguments)
    }

    /// A chain of datatypes may be too long to follow by recursion.
    fn declare_the_rest(&mut self) {
        while let Some(data) = self.undeclared.pop() {
            let (datatype, outer) = (&self.subject.checked.types[data], std::mem::take(&mut self.instance));
            for (at, &(_, parameter)) in datatype.parameters.iter().enumerate() {
                self.instance.sorts.insert(parameter, self.graph.sorts.of(Shape::Parameter(at)));
            }
            let variants = datatype.constructors().iter();
            let fields = variants
                .map(|it| it.fields.iter().map(|field| self.sort_of_part(field.ty)).collect())
                .collect();
            self.graph.sorts.declarations.insert(self.subject.linkage.first_tags[data.0 as usize], fields);
            self.instance = outer;
        }
    }
}
