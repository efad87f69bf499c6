//! Well-typed programs, from the rules in `grammar.txt`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::dice::Dice;
use crate::form::{Form, join};

pub const PRELUDE: &str = include_str!("prelude.picky");

const EXTENSIONS: [&str; 8] = ["Decimal", "Regex", "Time", "Duration", "Zone", "Ip", "Cidr", "Version"];

pub struct Grammar {
    leaves: Vec<Form>,
    forms: Vec<Form>,
    library: Vec<Form>,
    definitions: Vec<Form>,
    hazards: Vec<Form>,
}

pub static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let sections = Form::read_all(include_str!("grammar.txt"));
    let rules = |name| sections.iter().find(|section| section.head() == name).unwrap().items()[1..].to_vec();
    let [leaves, forms, library, definitions, hazards] =
        ["leaves", "forms", "library", "definitions", "hazards"].map(rules);
    Grammar { leaves, forms, library, definitions, hazards }
});

impl Grammar {
    pub fn sound_rules(&self) -> impl Iterator<Item = &Form> {
        [&self.leaves, &self.forms, &self.library, &self.definitions].into_iter().flatten()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    WellTyped,
    /// No Floats or extension types, as only types tell what a literal of a mutant is.
    ForMutation,
    /// The same, and a hazard may stand in for any expression.
    Hazardous,
}

pub struct Program {
    pub definitions: Vec<Form>,
    pub result: Form,
    pub ty: Form,
    /// The rules that made it.
    pub rules: Vec<&'static Form>,
}

impl Program {
    pub fn text(&self) -> String {
        format!("{}\n{}", join(&self.definitions, "\n"), self.result)
    }
}

/// The type that each variable of a rule stands for.
type Choices = BTreeMap<String, Form>;

pub struct Generator<'d> {
    dice: &'d mut Dice,
    mode: Mode,
    /// Each name in scope, and its type.
    scope: Vec<(Form, Form)>,
    names: usize,
    rules: Vec<&'static Form>,
}

impl<'d> Generator<'d> {
    /// Programs with a different `serial` share no names.
    pub fn new(dice: &'d mut Dice, mode: Mode, serial: usize) -> Self {
        Self { dice, mode, scope: Vec::new(), names: serial * 1_000, rules: Vec::new() }
    }

    /// A program whose result may use `parameters`.
    pub fn program(mut self, parameters: Vec<(Form, Form)>, ty: Option<Form>) -> Program {
        let mut definitions = Vec::new();
        for _ in 0..self.dice.roll(4) {
            let (rule, mut choices) = (self.dice.pick(&GRAMMAR.definitions), Choices::new());
            let (name, definition) = (format!("d{}", self.names + 1), self.apply(rule, &mut choices, 2));
            let ty = self.fill(&rule.items()[0], &mut choices, 0, 0);
            self.scope.push((Form::Atom(name), ty));
            definitions.insert(self.dice.roll(definitions.len() + 1), definition);
        }
        self.scope.extend(parameters);
        let (ty, depth) = (ty.unwrap_or_else(|| self.ty("'a", 2)), 1 + self.dice.roll(4));
        Program { definitions, result: self.expression(&ty, depth), ty, rules: self.rules }
    }

    /// A type that `variable` may stand for.
    fn ty(&mut self, variable: &str, depth: usize) -> Form {
        const PLAIN: [&str; 11] = [
            "Number", "Number", "Number", "String", "String", "Boolean", "Float", "Tree", "Shape", "Point",
            "Parcel",
        ];
        const COMPOUND: [&str; 12] = [
            "(Set 'k)",
            "(List 'a)",
            "(List 'a)",
            "(List (Pair 'k 'a))",
            "(Option 'a)",
            "(Pair 'a 'a)",
            "(Either 'a 'a)",
            "(Map 'k 'a)",
            "(Stream 'a)",
            "(-> 'a)",
            "('a -> 'a)",
            "('a 'a -> 'a)",
        ];
        let ty = match self.dice.roll(5) {
            2 if !self.scope.is_empty() => self.dice.pick(&self.scope).1.clone(),
            3 | 4 if depth > 0 => {
                let shape = Form::read(self.dice.pick::<&str>(&COMPOUND));
                self.complete(&shape, depth - 1)
            }
            _ if self.dice.one_in(6) => Form::read(self.dice.pick::<&str>(&EXTENSIONS)),
            _ => Form::read(self.dice.pick::<&str>(&PLAIN)),
        };
        if admits(variable, &ty) && self.allows(&ty) { ty } else { self.ty(variable, depth) }
    }

    fn complete(&mut self, shape: &Form, depth: usize) -> Form {
        match shape {
            Form::List(open, items) => {
                Form::List(*open, items.iter().map(|it| self.complete(it, depth)).collect())
            }
            _ if is_variable(shape) => self.ty(shape.name(), depth),
            _ => shape.clone(),
        }
    }

    fn allows(&self, form: &Form) -> bool {
        let shares_literals = |part: &&Form| part.name() == "Float" || EXTENSIONS.contains(&part.name());
        self.mode == Mode::WellTyped || !form.parts().iter().any(shares_literals)
    }

    fn expression(&mut self, ty: &Form, depth: usize) -> Form {
        // Tests become branches in many ways, so they get more room.
        let depth = depth + usize::from(ty.name() == "Boolean" && self.dice.one_in(4));
        let is_leaf = depth == 0 || self.dice.roll(12) == 0;
        if self.dice.roll(6) >= if is_leaf { 2 } else { 5 }
            && let Some(used) = self.use_of_a_name(ty, depth)
        {
            return used;
        }
        let sections: &[&'static Vec<Form>] = match self.dice.roll(10) {
            _ if is_leaf => &[&GRAMMAR.leaves],
            9 if self.mode == Mode::Hazardous => &[&GRAMMAR.hazards],
            0..2 => &[&GRAMMAR.leaves],
            2..7 => &[&GRAMMAR.library, &GRAMMAR.leaves],
            _ => &[&GRAMMAR.forms],
        };
        let fitting = |rules: &&'static Vec<Form>| {
            let fits = |rule: &&Form| matches(&rule.items()[0], ty, &mut Choices::new()) && self.allows(rule);
            Some(rules.iter().filter(fits).collect::<Vec<_>>()).filter(|rules| !rules.is_empty())
        };
        let rules = sections.iter().find_map(fitting).expect("every type has a leaf");
        let (rule, mut choices) = (*self.dice.pick(&rules), Choices::new());
        matches(&rule.items()[0], ty, &mut choices);
        // A function's body is where loops and inlining act, so a `fun` costs no depth.
        let is_function = ["fun", "λ", "lambda"].contains(&rule.items()[1].head());
        self.apply(rule, &mut choices, depth.saturating_sub(usize::from(!is_function)))
    }

    /// A name of this type, or a call of one that returns it.
    fn use_of_a_name(&mut self, ty: &Form, depth: usize) -> Option<Form> {
        let is_innermost = |at: usize| self.scope[at + 1..].iter().all(|(name, _)| *name != self.scope[at].0);
        let fits = |own: &Form| own == ty || depth > 0 && result_of(own) == Some(ty);
        let usable: Vec<usize> =
            (0..self.scope.len()).rev().filter(|&at| fits(&self.scope[at].1) && is_innermost(at)).collect();
        let (name, own) = self.scope[*usable.get(self.dice.roll(usable.len()))?].clone();
        if own == *ty {
            return Some(name);
        }
        let arguments = own.items()[..own.items().len() - 2].iter().map(|ty| self.expression(ty, depth - 1));
        Some(Form::List('{', [name].into_iter().chain(arguments).collect()))
    }

    fn apply(&mut self, rule: &'static Form, choices: &mut Choices, depth: usize) -> Form {
        self.rules.push(rule);
        self.names += 1;
        self.fill(&rule.items()[1], choices, self.names, depth)
    }

    fn fill(&mut self, template: &Form, choices: &mut Choices, serial: usize, depth: usize) -> Form {
        match template {
            Form::Atom(name) if is_variable(template) => {
                choices.entry(name.clone()).or_insert_with(|| self.ty(name, 1)).clone()
            }
            Form::Atom(name) => Form::Atom(name.replace('%', &serial.to_string())),
            Form::Text(text) => Form::Text(text.replace('%', &serial.to_string())),
            Form::List(open, items) => {
                let items: Vec<Form> = items.iter().map(|it| self.fill(it, choices, serial, depth)).collect();
                if template.head() != "?" {
                    return Form::List(*open, items);
                }
                let outside = self.scope.len();
                self.scope.extend(items[2..].chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())));
                let expression = self.expression(&items[1], depth);
                self.scope.truncate(outside);
                expression
            }
        }
    }
}

fn result_of(ty: &Form) -> Option<&Form> {
    if let [.., arrow, result] = ty.items() { (arrow.name() == "->").then_some(result) } else { None }
}

fn is_variable(form: &Form) -> bool {
    ["'a", "'b", "'c", "'e", "'k", "'o", "'m"].contains(&form.name())
}

fn admits(variable: &str, ty: &Form) -> bool {
    match variable {
        "'e" => ty.parts().iter().all(|part| !["->", "Stream"].contains(&part.name())),
        "'k" => ["Number", "String"].contains(&ty.name()),
        "'o" => {
            ["Number", "Float", "String", "Decimal", "Time", "Duration", "Ip", "Version"].contains(&ty.name())
        }
        "'m" => ["Number", "Float", "Decimal"].contains(&ty.name()),
        _ => true,
    }
}

fn matches(pattern: &Form, ty: &Form, choices: &mut Choices) -> bool {
    match (pattern, ty) {
        (Form::Atom(name), _) if is_variable(pattern) => {
            ty.name() != "->"
                && admits(name, ty)
                && choices.entry(name.clone()).or_insert_with(|| ty.clone()) == ty
        }
        (Form::List(_, patterns), Form::List(_, types)) => {
            let is_alike =
                patterns.len() == types.len() && result_of(pattern).is_some() == result_of(ty).is_some();
            is_alike && patterns.iter().zip(types).all(|(pattern, ty)| matches(pattern, ty, choices))
        }
        _ => pattern == ty,
    }
}
