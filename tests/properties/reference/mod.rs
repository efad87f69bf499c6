//! The reference: a tree walker that ignores annotations, optimises nothing, and checks types as it goes.

mod calendar;
mod codec;
mod extended;
mod json;
mod library;
mod pattern;
mod value;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::LazyLock;

use crate::form::Form;
use crate::generate::PRELUDE;
use value::{Closure, Lazy, Value, Variant};

#[derive(Debug, PartialEq)]
pub enum Halt {
    /// A documented run-time error, by its code.
    Error(&'static str),
    /// What the checker promises cannot happen.
    Wrong(String),
    /// A call needs its own result.
    Loops,
    /// The run is too long, or its answer depends on the processor.
    GaveUp,
}

type Outcome<T> = Result<T, Halt>;

impl Halt {
    fn wrong<T>(what: impl ToString) -> Outcome<T> {
        Err(Self::Wrong(what.to_string()))
    }
}

#[derive(Clone, Default)]
struct Scope<'p>(Option<Rc<(&'p str, OnceCell<Value<'p>>, Scope<'p>)>>);

impl<'p> Scope<'p> {
    fn with(&self, name: &'p str, value: impl Into<OnceCell<Value<'p>>>) -> Self {
        Self(Some(Rc::new((name, value.into(), self.clone()))))
    }

    fn find(&self, wanted: &str) -> Option<&OnceCell<Value<'p>>> {
        let mut entries = std::iter::successors(self.0.as_deref(), |(_, _, outer)| outer.0.as_deref());
        entries.find(|(name, ..)| *name == wanted).map(|(_, value, _)| value)
    }
}

#[derive(Default)]
struct Interpreter<'p> {
    globals: HashMap<&'p str, Rc<Lazy<'p>>>,
    variants: HashMap<&'p str, Rc<Variant<'p>>>,
    /// The calls in progress, each as its function and then its arguments.
    calls: Vec<Vec<Value<'p>>>,
    work: usize,
    /// If it is wanted, each value that each form has had, by the form's text.
    seen: Option<Seen>,
}

pub type Seen = HashMap<String, HashSet<String>>;

/// How the result of a program that follows the prelude prints. It must be of type `ty`, if that is given.
pub fn run(text: &str, ty: Option<&Form>) -> Outcome<String> {
    run_seeing(text, ty, &mut None)
}

/// The same, and fills `seen` if there is one.
pub fn run_seeing(text: &str, ty: Option<&Form>, seen: &mut Option<Seen>) -> Outcome<String> {
    const BUILT_IN: &str = "{define-type (Option 'a) [None] [Some 'a]}
                            {define-record (Pair 'a 'b) [first : 'a] [second : 'b]}";
    static GIVEN: LazyLock<Vec<Form>> = LazyLock::new(|| Form::read_all(&[BUILT_IN, PRELUDE].concat()));
    picky_core::compiler::program::with_deep_stack(|| {
        let forms = Form::read_all(text);
        let mut interpreter = Interpreter { seen: seen.take(), ..Interpreter::default() };
        let outcome = interpreter.program(&GIVEN, &forms, ty);
        *seen = interpreter.seen.take();
        outcome
    })
}

fn parameters(mut forms: &[Form]) -> Vec<&str> {
    let mut names = Vec::new();
    while let [first, rest @ ..] = forms {
        names.push(if first.items().is_empty() { first.name() } else { first.head() });
        forms = if rest.first().is_some_and(|next| next.name() == ":") { &rest[2..] } else { rest };
    }
    names
}

fn closure<'p>(parameters: Vec<&'p str>, form: &'p Form, scope: &Scope<'p>) -> Value<'p> {
    Value::Closure(Rc::new(Closure { parameters, body: form.items().last().unwrap(), scope: scope.clone() }))
}

fn literal<'p>(form: &Form) -> Option<Value<'p>> {
    let digits = form.name().replace('_', "");
    match (form, form.name()) {
        (Form::Text(text), _) => Some(Value::text(text.replace("\\n", "\n"))),
        (_, "true" | "#t") => Some(Value::Boolean(true)),
        (_, "false" | "#f") => Some(Value::Boolean(false)),
        _ if !digits.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit()) => None,
        _ if digits.starts_with("0x") => i64::from_str_radix(&digits[2..], 16).ok().map(Value::Number),
        _ => digits.parse().map(Value::Number).or_else(|_| digits.parse().map(Value::Float)).ok(),
    }
}

impl<'p> Interpreter<'p> {
    fn program(&mut self, given: &'p [Form], forms: &'p [Form], ty: Option<&Form>) -> Outcome<String> {
        let (result, definitions) = forms.split_last().unwrap();
        let names: Vec<&str> = given.iter().chain(definitions).filter_map(|it| self.define(it)).collect();
        for name in names {
            // Which of two failing definitions is met first is left open.
            self.name(name, &Scope::default()).map_err(|halt| match halt {
                Halt::Error(_) => Halt::GaveUp,
                other => other,
            })?;
        }
        match self.eval(result, &Scope::default())? {
            value if ty.is_none_or(|ty| value.has_type(ty)) => Ok(value.to_string()),
            value => Halt::wrong(format!("{value} is not of the result's type")),
        }
    }

    fn see(&mut self, form: impl ToString, outcome: Outcome<Value<'p>>) -> Outcome<Value<'p>> {
        if let Some(seen) = &mut self.seen {
            let shown = match &outcome {
                Ok(value) => value.to_string(),
                Err(Halt::Error(code)) => format!("<{code}>"),
                Err(_) => String::new(),
            };
            seen.entry(form.to_string()).or_default().insert(shown);
        }
        outcome
    }

    fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work = self.work.saturating_add(work);
        if self.work > 30_000 || self.calls.len() > 300 { Err(Halt::GaveUp) } else { Ok(()) }
    }

    /// Returns the name of a value that it defines.
    fn define(&mut self, form: &'p Form) -> Option<&'p str> {
        let items = &form.items()[1 + usize::from(form.items()[1].name() == "rec")..];
        let (name, lazy) = match (form.head(), &items[0]) {
            ("define", Form::List(_, header)) => {
                (header[0].name(), Lazy::ready(closure(parameters(&header[1..]), form, &Scope::default())))
            }
            ("define", name) => (
                name.name(),
                Lazy { value: OnceCell::new(), source: Some((items.last()?, Scope::default())) },
            ),
            (head, datatype) => {
                let variants = if head == "define-record" {
                    vec![pattern::variant(datatype, items)]
                } else {
                    items[1..].iter().map(|it| pattern::variant(datatype, it.items())).collect()
                };
                self.variants.extend(variants.into_iter().map(|variant| (variant.name, variant)));
                return None;
            }
        };
        self.globals.insert(name, Rc::new(lazy));
        Some(name)
    }

    fn force(&mut self, lazy: &Lazy<'p>) -> Outcome<Value<'p>> {
        if let (None, Some((form, scope))) = (lazy.value.get(), &lazy.source) {
            let _ = lazy.value.set(self.eval(form, scope)?);
        }
        Ok(lazy.value.get().unwrap().clone())
    }

    fn variant(&self, name: &str, scope: &Scope<'p>) -> Option<Rc<Variant<'p>>> {
        match scope.find(name).and_then(OnceCell::get) {
            Some(Value::Constructor(variant)) => Some(variant.clone()),
            _ => self.variants.get(name).cloned(),
        }
    }

    fn name(&mut self, name: &'p str, scope: &Scope<'p>) -> Outcome<Value<'p>> {
        let outcome = self.look_up(name, scope);
        self.see(name, outcome)
    }

    fn look_up(&mut self, name: &'p str, scope: &Scope<'p>) -> Outcome<Value<'p>> {
        if let Some((receiver, field)) = name.rsplit_once('.').filter(|(receiver, _)| !receiver.is_empty()) {
            return pattern::select(&self.name(receiver, scope)?, field);
        }
        if let Some(variant) = self.variant(name, scope) {
            let is_value = variant.fields.is_empty();
            return Ok(if is_value {
                Value::Data(variant, Rc::default())
            } else {
                Value::Constructor(variant)
            });
        }
        if let Some(value) = scope.find(name) {
            return value.get().cloned().map_or(Halt::wrong("a `rec` is used too soon"), Ok);
        }
        if let Some(global) = self.globals.get(name).cloned() {
            return self.force(&global);
        }
        Ok(match name.strip_suffix('?').and_then(|name| self.variant(name, scope)) {
            Some(variant) => Value::Predicate(variant),
            None if name == "empty" => Value::list([]),
            None if name == "stream-empty" || name == "$nil" => Value::Stream(None),
            None => Value::Primitive(name),
        })
    }

    fn eval(&mut self, form: &'p Form, scope: &Scope<'p>) -> Outcome<Value<'p>> {
        let outcome = self.compute(form, scope);
        self.see(form, outcome)
    }

    fn compute(&mut self, form: &'p Form, scope: &Scope<'p>) -> Outcome<Value<'p>> {
        self.spend(1)?;
        let Form::List(_, items) = form else {
            return literal(form).map_or_else(|| self.name(form.name(), scope), Ok);
        };
        match (form.head(), &items[1..]) {
            ("fun" | "lambda" | "λ", [header, ..]) => Ok(closure(parameters(header.items()), form, scope)),
            ("ann", [value, ..]) => self.eval(value, scope),
            ("with", [binding, body]) => self.bind(std::slice::from_ref(binding), body, scope),
            ("let", [bindings, body]) => self.bind(bindings.items(), body, scope),
            ("rec", [binding, body]) => {
                let scope = scope.with(binding.head(), OnceCell::new());
                let value = self.eval(binding.items().last().unwrap(), &scope)?;
                let _ = scope.find(binding.head()).unwrap().set(value);
                self.eval(body, &scope)
            }
            ("if" | "if0", [test, then, otherwise]) => {
                let test = self.eval(test, scope)?;
                let holds =
                    if form.head() == "if" { test.boolean()? } else { test.equals(&Value::Number(0))? };
                self.eval(if holds { then } else { otherwise }, scope)
            }
            ("if-some", [bindings, then, otherwise]) => {
                let mut inner = scope.clone();
                for binding in bindings.items() {
                    let option = self.eval(binding.items().last().unwrap(), &inner)?;
                    let [value] = option.parts() else { return self.eval(otherwise, scope) };
                    inner = inner.with(binding.head(), value.clone());
                }
                self.eval(then, &inner)
            }
            ("cond", arms) => {
                for arm in arms {
                    if arm.head() == "else" || self.eval(&arm.items()[0], scope)?.boolean()? {
                        return self.eval(&arm.items()[1], scope);
                    }
                }
                Halt::wrong("no arm holds")
            }
            (connective @ ("and" | "or"), operands) => {
                for operand in operands {
                    if self.eval(operand, scope)?.boolean()? == (connective == "or") {
                        return Ok(Value::Boolean(connective == "or"));
                    }
                }
                Ok(Value::Boolean(connective == "and"))
            }
            ("implies", [premise, conclusion]) => {
                let denial = self.eval(premise, scope).and_then(|it| Ok(Value::Boolean(!it.boolean()?)));
                if self.see(format!("{{not {premise}}}"), denial)?.boolean()? {
                    Ok(Value::Boolean(true))
                } else {
                    self.eval(conclusion, scope)
                }
            }
            ("with-type", [.., declaration, body]) => self.with_type(declaration.items(), body, scope),
            ("cases", [subject, clauses @ ..]) => self.cases(subject, clauses, scope),
            ("stream-cons" | "$cons", [head, tail]) => {
                let tail = Lazy { value: OnceCell::new(), source: Some((tail, scope.clone())) };
                Ok(Value::Stream(Some(Rc::new((self.eval(head, scope)?, tail)))))
            }
            ("update", [record, changes @ ..]) => match self.eval(record, scope)? {
                Value::Data(variant, fields) => self.construct(variant, Some(&fields), changes, scope),
                _ => Halt::wrong("not a record"),
            },
            ("format", [Form::Text(template), values @ ..]) => self.format(template, values, scope),
            ("call", [callee, arguments @ ..]) => self.call(callee, arguments, scope),
            (_, arguments) => self.call(&items[0], arguments, scope),
        }
    }

    fn bind(&mut self, bindings: &'p [Form], body: &'p Form, scope: &Scope<'p>) -> Outcome<Value<'p>> {
        let mut scope = scope.clone();
        for binding in bindings {
            scope = scope.with(binding.head(), self.eval(binding.items().last().unwrap(), &scope)?);
        }
        self.eval(body, &scope)
    }

    fn format(&mut self, template: &'p str, values: &'p [Form], scope: &Scope<'p>) -> Outcome<Value<'p>> {
        let (mut out, mut values) = (String::new(), values.iter());
        for (at, piece) in template.split(['{', '}']).enumerate() {
            let (name, spec) = piece.split_once(':').filter(|_| at % 2 == 1).unwrap_or((piece, ""));
            let value = match name {
                _ if at % 2 == 0 => Value::text(piece.replace("\\n", "\n")),
                "" => self.eval(values.next().unwrap(), scope)?,
                name => self.name(name, scope)?,
            };
            let bare = match &value {
                Value::Text(text) => text.to_string(),
                Value::Json(json) => json.to_string(),
                Value::Extension(value) => value.to_string(),
                _ => value.to_string(),
            };
            out += &match (spec, value) {
                ("", _) => bare,
                ("é^9", _) => format!("{bare:é^9}"),
                ("+05", Value::Number(number)) => format!("{number:+05}"),
                ("#x", Value::Number(number)) => format!("{number:#x}"),
                ("8.2", Value::Float(float)) => format!("{float:8.2}"),
                ("8.2", Value::Text(text)) => format!("{text:8.2}"),
                _ => return Halt::wrong("a spec for another type"),
            };
        }
        self.spend(out.len()).map(|()| Value::text(out))
    }

    fn call(&mut self, callee: &'p Form, arguments: &'p [Form], scope: &Scope<'p>) -> Outcome<Value<'p>> {
        match self.variant(callee.name(), scope) {
            Some(variant) if arguments.is_empty() || arguments.get(1).is_some_and(|it| it.name() == ":") => {
                self.construct(variant, None, arguments, scope)
            }
            _ => {
                let function = self.eval(callee, scope)?;
                let arguments =
                    arguments.iter().map(|it| self.eval(it, scope)).collect::<Outcome<Vec<_>>>()?;
                self.apply(&function, &arguments)
            }
        }
    }

    fn apply(&mut self, function: &Value<'p>, arguments: &[Value<'p>]) -> Outcome<Value<'p>> {
        match (function, arguments) {
            (Value::Closure(closure), _) if closure.parameters.len() == arguments.len() => {
                let call = [std::slice::from_ref(function), arguments].concat();
                if self.calls.iter().any(|open| open.iter().zip(&call).all(|(a, b)| a.is(b))) {
                    return Err(Halt::Loops);
                }
                self.calls.push(call);
                let bound = closure.parameters.iter().zip(arguments);
                let scope =
                    bound.fold(closure.scope.clone(), |scope, (name, it)| scope.with(name, it.clone()));
                let result = self.eval(closure.body, &scope);
                self.calls.pop();
                result
            }
            (Value::Constructor(variant), _) if variant.fields.len() == arguments.len() => {
                Ok(Value::Data(variant.clone(), Rc::new(arguments.to_vec())))
            }
            (Value::Predicate(wanted), [value]) => {
                Ok(Value::Boolean(pattern::fields_of(wanted, value)?.is_some()))
            }
            (Value::Primitive(name), [value]) if name.starts_with('.') => match value.as_json() {
                Some(json) => self.on_json("json-get", &[Value::text(&name[1..]), json.clone()]),
                None => pattern::select(value, &name[1..]),
            },
            (Value::Primitive(name), _) => self.primitive(name, arguments),
            _ => Halt::wrong("not a function of that many arguments"),
        }
    }
}
