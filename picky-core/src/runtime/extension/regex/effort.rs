//! What reading a pattern costs, which is paid before it is done.
//!
//! Parsing is linear, but for the names of groups. Translating is not: it merges classes, and folds their case one
//! scalar value at a time. So that is priced from the parsed pattern, where no spelling of a flag can hide.

use regex_syntax::ast::{
    Ast, ClassPerl, ClassPerlKind, ClassSet, ClassSetItem, ClassUnicode, ClassUnicodeKind, Flag, Flags,
};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{self, HirKind};

/// Looking up one of Unicode's classes.
const LOOKUP: usize = 50;
/// Looking up one by a property and its value. That of an `Age` is merged from those of all earlier versions.
const LOOKUP_BY_VALUE: usize = 4_000;
const SCALARS: usize = char::MAX as usize + 1;
const SCALARS_FOLDED_PER_STEP: usize = 10;
const RANGES_MERGED_PER_STEP: usize = 32;

/// The steps of parsing. Each name of a group is inserted into a sorted list of the others.
pub fn parsing(text: &str) -> usize {
    let names = text.matches('<').count().min(text.matches('(').count());
    text.len().saturating_mul(2).saturating_add(names.saturating_mul(names) / 16)
}

/// The steps of translating, and the bytes of the classes that it makes.
pub fn translating(pattern: &Ast) -> (usize, usize) {
    let mut effort = Effort::default();
    effort.pattern(pattern);
    (effort.steps, effort.tables.saturating_mul(8 << 10))
}

#[derive(Default)]
struct Effort {
    steps: usize,
    tables: usize,
    folds_case: bool,
}

/// The most that a class has.
#[derive(Clone, Copy, Default)]
struct Class {
    scalars: usize,
    /// Those that were written out.
    ranges: usize,
    /// Those from Unicode's tables, which have only so many between them.
    table_ranges: usize,
}

impl Class {
    const TABLE_RANGES: usize = 1_000;

    fn of(scalars: usize) -> Self {
        Self { scalars, ranges: 1, table_ranges: 0 }
    }

    fn negated_if(self, is_negated: bool) -> Self {
        Self { scalars: if is_negated { SCALARS } else { self.scalars }, ..self }
    }
}

/// The scalar values in one of Unicode's classes, before any negation.
fn scalars(class: &ClassUnicode) -> Option<usize> {
    let translated = Translator::new().translate("", &Ast::class_unicode(class.clone())).ok()?;
    let HirKind::Class(hir::Class::Unicode(ranges)) = translated.kind() else { return None };
    let count = ranges.iter().map(hir::ClassUnicodeRange::len).sum();
    Some(if class.is_negated() { SCALARS - count } else { count })
}

// The recursion is as deep as the pattern, which the parser has limited.
impl Effort {
    /// Returns the class that it may be.
    fn pattern(&mut self, pattern: &Ast) -> Class {
        match pattern {
            Ast::Empty(_) | Ast::Assertion(_) => Class::default(),
            Ast::Dot(_) => Class::of(SCALARS),
            Ast::Literal(_) if self.folds_case => self.folded(Class::of(1)),
            Ast::Literal(_) => Class::default(),
            Ast::ClassPerl(class) => self.perl(class),
            Ast::ClassUnicode(class) => self.unicode(class),
            Ast::ClassBracketed(class) => self.bracketed(&class.kind).negated_if(class.negated),
            Ast::Flags(set) => {
                self.set(&set.flags);
                Class::default()
            }
            Ast::Group(group) => {
                let outer = self.folds_case;
                group.flags().into_iter().for_each(|flags| self.set(flags));
                let class = self.pattern(&group.ast);
                self.folds_case = outer;
                class
            }
            Ast::Repetition(repeated) => self.pattern(&repeated.ast),
            Ast::Concat(all) => all.asts.iter().fold(Class::default(), |_, part| self.pattern(part)),
            // Alternatives that are all classes become one.
            Ast::Alternation(all) => all.asts.iter().fold(Class::default(), |whole, part| {
                let part = self.pattern(part);
                self.merged(whole, part)
            }),
        }
    }

    fn set(&mut self, flags: &Flags) {
        self.folds_case = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.folds_case);
    }

    fn bracketed(&mut self, set: &ClassSet) -> Class {
        let class = match set {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(both) => {
                let (left, right) = (self.bracketed(&both.lhs), self.bracketed(&both.rhs));
                self.merged(left, right)
            }
        };
        self.folded(class)
    }

    fn item(&mut self, item: &ClassSetItem) -> Class {
        match item {
            ClassSetItem::Empty(_) | ClassSetItem::Literal(_) => Class::of(1),
            ClassSetItem::Range(range) => {
                Class::of((range.end.c as usize).abs_diff(range.start.c as usize) + 1)
            }
            ClassSetItem::Ascii(class) => self.folded(Class::of(128)).negated_if(class.negated),
            ClassSetItem::Perl(class) => self.perl(class),
            ClassSetItem::Unicode(class) => self.unicode(class),
            ClassSetItem::Bracketed(class) => self.bracketed(&class.kind).negated_if(class.negated),
            ClassSetItem::Union(all) => all.items.iter().fold(Class::default(), |whole, part| {
                let part = self.item(part);
                self.merged(whole, part)
            }),
        }
    }

    fn table(&mut self, scalars: usize) -> Class {
        (self.steps, self.tables) = (self.steps.saturating_add(LOOKUP), self.tables + 1);
        Class { scalars, ranges: 0, table_ranges: Class::TABLE_RANGES }
    }

    /// These are closed under case already, and `\w` is the largest.
    fn perl(&mut self, class: &ClassPerl) -> Class {
        self.table(if class.kind == ClassPerlKind::Word { 150_000 } else { 1_000 }).negated_if(class.negated)
    }

    /// Its case is folded before it is negated.
    fn unicode(&mut self, class: &ClassUnicode) -> Class {
        /// Past so many, they are not looked up to be measured, as that is not paid for yet.
        const MOST_MEASURED: usize = 200;
        if let ClassUnicodeKind::NamedValue { .. } = class.kind {
            self.steps = self.steps.saturating_add(LOOKUP_BY_VALUE);
        }
        let measured = (self.folds_case && self.tables < MOST_MEASURED).then(|| scalars(class)).flatten();
        let table = self.table(measured.unwrap_or(SCALARS));
        self.folded(table).negated_if(class.is_negated())
    }

    fn folded(&mut self, class: Class) -> Class {
        /// Only so many scalar values have another case, and each of those adds a range to be sorted.
        const CASED: usize = 3_000;
        if !self.folds_case {
            return class;
        }
        let cased = class.scalars.min(CASED);
        let steps = 2 + class.ranges + cased / 2 + class.scalars / SCALARS_FOLDED_PER_STEP;
        self.steps = self.steps.saturating_add(steps);
        Class {
            scalars: SCALARS.min(class.scalars + 3 * cased),
            ranges: class.ranges + cased.min(3 * class.ranges),
            ..class
        }
    }

    fn merged(&mut self, whole: Class, part: Class) -> Class {
        let both = Class {
            scalars: SCALARS.min(whole.scalars + part.scalars),
            ranges: whole.ranges + part.ranges,
            table_ranges: (8 * Class::TABLE_RANGES).min(whole.table_ranges + part.table_ranges),
        };
        if part.ranges + part.table_ranges > 0 {
            self.steps =
                self.steps.saturating_add((both.ranges + both.table_ranges) / RANGES_MERGED_PER_STEP);
        }
        both
    }
}
