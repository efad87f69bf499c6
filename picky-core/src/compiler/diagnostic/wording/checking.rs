//! Mistakes in names, types and recursion.

use super::{Headline, counted, listed, reading};
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::suggest::equivalents;
use crate::compiler::diagnostic::{
    Count, Hint, Mistake, Namespace, Reason, RecursiveCall, ReplacementMistake, Rewrite, SpecPart,
    TerminationMistake, Unread,
};
use crate::compiler::source::Sources;
use crate::compiler::vocabulary::Class;
use crate::runtime::error::{Fault, Report, Span, describe_fault, shorten};

pub(super) fn describe(mistake: Mistake, sources: &Sources, headline: Headline<'_>) -> Report {
    let write =
        |repair: Option<Rewrite>| repair.map(|repair| format!("write `{}`", repair.spelling(sources)));
    match mistake {
        Mistake::Read(mistake) => reading::read_mistake(mistake),
        Mistake::Attribute(mistake) => super::attributes::describe(mistake, headline),
        Mistake::Parse(mistake) => reading::misshape(mistake, sources),
        Mistake::Import { path, mistake } => reading::import(&path, mistake, headline),
        Mistake::Encoding { line } => headline(format!("line {line} is not valid UTF-8"))
            .label("the text stops making sense here")
            .help("save the file as UTF-8, or as UTF-16 with a byte-order mark"),
        Mistake::TooLarge(bound @ Bound::Errors) => headline(bound.to_string()).note("checking stopped here"),
        Mistake::TooLarge(bound) => headline(bound.to_string()).note("this limit keeps checking quick, whatever the program"),
        Mistake::Unbound { namespace, name, hint } => unbound(namespace, &name, hint, headline),
        Mistake::UnboundInAlternative { name, bound } => headline(format!("this alternative does not bind `{name}`"))
            .related(bound, "another binds it here")
            .help("bind the same variables in each alternative of an `or`, or write `_` for those that are not needed"),
        Mistake::UnfitSpec { hole, part, found } => {
            let rule = match part {
                SpecPart::Radix => "a radix is for a `Number`",
                SpecPart::Sign => "`+` is for numbers",
                SpecPart::Zeros => "padding with `0` is for numbers; `{:0>8}` fills any value with zeros",
                SpecPart::Precision => "a precision is for a number with a fraction, or cuts a `String` short",
            };
            headline(format!("`{hole}` cannot show a value of type `{found}`")).note(rule)
        }
        Mistake::NotRecursive { name, binding, .. } => headline(format!("cannot find `{name}`"))
            .label("not in scope")
            .related(binding, "this name is not in scope in its own value")
            .help(format!("to call itself, bind it with `{{rec {{{name} …}} body}}`, or with `define` at the top level")),
        Mistake::FreeTypeVariable { name } => headline(format!("cannot find the type variable `{name}`"))
            .help(format!("a field may use the parameters of its datatype, as in `(Box {name})`; an `extern` may use none")),
        Mistake::Duplicate { name, first } => {
            headline(format!("`{name}` is defined twice")).label("defined again here").related(first, "first defined here")
        }
        Mistake::AmbiguousImport { name, first, second } => headline(format!("two imports define `{name}`"))
            .related(first, "one is from here")
            .related(second, "the other is from here")
            .help("rename one of them"),
        Mistake::Mismatch { expected, found, reason, repair, namesakes, .. } => {
            let report = headline(format!("expected `{expected}`, found `{found}`")).label(format!("this is `{found}`"));
            let report = because(report, reason, sources).maybe_help(repair);
            let Some((name, [first, second])) = namesakes else { return report };
            report
                .related(first, format!("the expected `{name}` is declared here"))
                .related(second, format!("the found `{name}` is declared here"))
                .note("each declaration makes a new type, whatever its name")
        }
        Mistake::Defaulted { function, parameter, default, found, annotation } => headline(format!("expected `{default}`, found `{found}`"))
            .related(parameter, format!("nothing in `{function}` decides the type of this, so it defaulted to `{default}`"))
            .note("a function that compares or calculates has one type for all its callers")
            .help(format!("annotate the parameter: `{} : {annotation}`", sources.quote(parameter))),
        Mistake::OutsideClass { class, found, is_rigid, reason } => {
            let report = because(headline(format!("expected {}, found `{found}`", members(class))), reason, sources);
            match (is_rigid, class) {
                (true, _) => report.help(format!("`{found}` stands for any type at all; name a type, or leave the annotation out")),
                (_, Class::EQUATABLE) => report.note("functions, streams and opaque types cannot be compared, nor can what holds them"),
                _ => report,
            }
        }
        Mistake::RigidEscape { name } => headline(format!("`{name}` cannot be the type of something from outside its function"))
            .note(format!("`{name}` stands for any type at all, but what is outside has just one"))
            .help(format!("name `{name}` in the signature of the enclosing function too, or leave the annotation out")),
        Mistake::RustSyntax { repair } => {
            headline("a function or an operator goes first, inside the brackets of its call".into()).maybe_help(write(Some(repair)))
        }
        Mistake::ContainsOnList { found, repair } => headline(format!("expected `String`, found `{found}`"))
            .note("`contains?` looks in a String, and `member?` in a List")
            .maybe_help(write(Some(repair))),
        Mistake::UpdateOfVariants { found } => headline(format!("expected a record, found `{found}`, which has several variants"))
            .help("take it apart with `cases`, and build the new value"),
        Mistake::ExternType { name, found } => headline(format!("`{found}` cannot cross between `{name}` and Rust"))
            .note("an `extern` takes and returns data, with no function or stream inside"),
                Mistake::RuleType { name, found } => headline(format!("`{found}` cannot cross between `{name}` and Rust"))
            .note("a rule takes and gives data, with no function or stream inside"),
Mistake::FormAsValue { name, shape } => headline(format!("`{name}` is a form, not a value"))
            .help(format!("write `{shape}`, inside a `fun` if a function is needed")),
        Mistake::NotAFunction { found, repair } => headline(format!("expected a function, found `{found}`"))
            .note("the first thing in brackets is called")
            .maybe_help(write(repair)),
        Mistake::InfixCall { repair } => headline("an operator goes before its operands".into())
            .note("the first thing in brackets is called")
            .maybe_help(write(Some(repair))),
        Mistake::Arity { callee, expected, found, repair } => {
            let verb = if found == 1 { "was" } else { "were" };
            headline(format!("`{callee}` takes {}, but {found} {verb} given", arguments(expected))).maybe_help(write(repair))
        }
        Mistake::DefaultsByPosition { variant, expected, found, example } => {
            headline(format!("`{variant}` takes {}, but {found} {} given", arguments(Count::Exactly(expected)), if found == 1 { "was" } else { "were" }))
                .help(format!("a field takes its default only if the others are given by name, as in `{{{variant} {example}: …}}`"))
        }
        Mistake::TypeArity { name, expected, found } => {
            let shape = format!("({name}{})", " Type".repeat(expected.min(8)));
            headline(format!("the type `{name}` takes {}, but has {found}", counted(expected, "argument")))
                .help(format!("write `{}`", if expected == 0 { name } else { shape }))
        }
        Mistake::PatternArity { variant, expected, found } => {
            headline(format!("`{variant}` has {}, but this pattern has {found}", counted(expected, "field")))
                .maybe_help((found < expected).then_some("write `_` for each field that does not matter"))
        }
        Mistake::TemplateArity { holes, found } => {
            headline(format!("this template has {} but {}", counted(holes, "`{}` hole"), counted(found, "value")))
        }
        Mistake::InfiniteType { variable, ty } => headline("this has no finite type".into())
            .label(format!("`{variable}` would have to be `{ty}`"))
            .note(format!("that holds `{variable}` itself, so writing it out would never end"))
            .help("a function cannot take or return itself; a recursive type needs a datatype"),
        Mistake::CondWithoutElse => {
            headline("this `cond` has no `else` clause".into()).help("end it with `[else result]`, for when no test holds")
        }
        Mistake::NonExhaustive { missing, has_guards } => {
            let missing = crate::runtime::error::shorten(missing, 400);
            let report = headline(format!("no clause matches `{missing}`"));
            let report = if has_guards { report.note("a clause with `when` covers nothing, as its test may fail") } else { report };
            report.help(format!("add `[{missing} …]`, or end with `[else …]`"))
        }
        Mistake::BadLiteral { extension, reason } => {
            headline(format!("this is not a valid `{}`: {}", extension.name(), shorten(reason, 500)))
        }
        Mistake::NoSuchGroup { name, meant } => headline(format!("this replacement names the group `{name}`, which the pattern lacks"))
            .note("a group that is missing puts in nothing, and a name runs on over letters, digits and `_`")
            .help(match meant {
                Some(meant) => format!("write `${{{meant}}}` for the group `{meant}`"),
                None => "write `$$` for a `$` itself".to_owned(),
            }),
        Mistake::Unreadable { found, why: Unread::Unknown } => headline("cannot tell what type `from-json` is to read here".into())
            .label(format!("this is `(Option {found})`"))
            .note("each use reads one type, so that cannot be left open")
            .help("name the type, as in `{ann {from-json j} (Option Number)}` or `{if-some {[n : Number {from-json j}]} …}`"),
        Mistake::Unreadable { found, why } => headline(format!("`from-json` could go on reading `{found}` for ever")).note(match why {
            Unread::Circular => "an untagged variant of it holds it again, with no object or array between",
            _ => "the default of one of its fields leads back to `from-json`",
        }),
        Mistake::Feature { name, feature } => headline(format!("`{name}` needs the feature `{}`", feature.name()))
            .help(feature.manifest_line()),
        Mistake::UnreachableCase { .. } => headline("this clause can never be reached".into())
            .label("the clauses before it take every value that it would")
            .help("remove it, or move it up"),
        Mistake::EscapingType { name, declared, found } => headline(format!("`{name}` would leave its `with-type`"))
            .label(format!("this is `{found}`"))
            .related(declared, "it exists only in the body of this form")
            .help("return something else, or declare the type further out"),
        Mistake::UninhabitedType { name } => headline(format!("`{name}` has no finite value"))
            .label("every variant needs a value that is already built")
            .help("add a variant that ends the recursion, or put the field in an `Option` or a `List`"),
        Mistake::NegativeType { name, holder, is_total } => negative_type(&name, holder, is_total, sources, headline),
        Mistake::UnknownField { field, owner, nearest, known } => {
            let json = owner.is_none().then(|| "declare a record that has it; or, if this is a Json, annotate it so".to_owned());
            let report = headline(match owner {
                Some(owner) => format!("`{owner}` has no field `{field}`"),
                None => format!("no datatype in scope has a field `{field}`"),
            });
            let fields = (!known.is_empty()).then(|| format!("it has {}", listed(&known))).or(json);
            report.maybe_help(nearest.map(|nearest| format!("did you mean `{nearest}`?")).or(fields))
        }
        Mistake::AmbiguousField { field, candidates } => headline(format!("cannot tell whose field `{field}` this is"))
            .note(format!("{} each have one", listed(&candidates)))
            .help(format!("annotate the receiver, as in `{{fun {{x : {}}} x.{field}}}`", candidates[0])),
        Mistake::AmbiguousVariant { name, candidates } => headline(format!("cannot tell whose `{name}` this is"))
            .note(format!("{} are in scope, and no expected type decides", listed(&candidates)))
            .maybe_help(candidates.first().map(|first| format!("name the datatype, as in `{first}`"))),
        Mistake::UnknownVariant { owner, variant, nearest, known } => {
            let variants = (!known.is_empty()).then(|| format!("it has {}", listed(&known)));
            headline(format!("`{owner}` has no variant `{variant}`"))
                .maybe_help(nearest.map(|nearest| format!("did you mean `{owner}::{nearest}`?")).or(variants))
        }
        Mistake::MissingFields { variant, missing } => headline(format!("this `{variant}` is missing {}", listed(&missing)))
            .help(format!("add `{}: …`, or give the field a default", missing[0])),
        Mistake::RecNotDelayed { cycle, at } => {
            let subject = if cycle.len() == 1 { "needs its own value" } else { "need one another's values" };
            let report = headline(format!("{} {subject}", listed(&cycle)));
            report.related(at, "this is evaluated before the value exists").help(
                "a recursive value must be a `fun`, or a `stream-cons` whose head does not use it",
            )
        }
        Mistake::Termination { cycle, mistake, is_total } => termination(&cycle, mistake, is_total, headline),
        Mistake::OverBudget(over) => super::promises::over_budget(*over, headline),
        Mistake::MayFail(function, failure) => super::promises::may_fail(&function, *failure, headline),
        Mistake::TestDiffers { actual, expected, reasons } => {
            Report { reasons, ..headline("this test fails".into()).note(format!("  actual: {actual}")).note(format!("expected: {expected}")) }
        }
        Mistake::TestFault { fault, detail, at, reasons } => {
            Report { reasons, ..with_fault(headline("this test stops with an error".into()), fault, detail, at) }
        }
        Mistake::ConstantFault { name, fault, detail, at } => {
            with_fault(headline(format!("cannot compute `{name}` ahead of time")), fault, detail, at)
        }
        Mistake::Claim(mistake) => super::claims::describe(mistake, headline),
        Mistake::Replacement(mistake) => replacement(mistake, headline),
    }
}

fn unbound(namespace: Namespace, name: &str, hint: Option<Hint>, headline: Headline<'_>) -> Report {
    let (kind, other) = match namespace {
        Namespace::Types => ("the type ", "a value, not a type"),
        Namespace::Values => ("", "a type; build a value with one of its constructors"),
    };
    let report = headline(format!("cannot find {kind}`{name}`")).label("not in scope");
    match hint {
        Some(Hint::Private(definition)) => report
            .related(definition, "this is private to its file")
            .help("write `pub` before its definition"),
        Some(Hint::OtherNamespace) => report.help(format!("`{name}` is {other}")),
        Some(Hint::Foreign(translation)) => report.help(translation),
        Some(Hint::Counterpart) => {
            let ours: Vec<String> = equivalents(name).iter().map(|ours| format!("`{ours}`")).collect();
            report.help(format!(
                "Picky has {}; the manual's library page gives the order of the arguments",
                ours.join(", ")
            ))
        }
        Some(Hint::Nearest(nearest)) => report.help(format!("did you mean `{nearest}`?")),
        None => report,
    }
}

fn because(report: Report, reason: Reason, sources: &Sources) -> Report {
    match reason {
        Reason::Context => report,
        Reason::Annotation(span) => report.related(span, "expected because of this annotation"),
        Reason::Result(span) => report.related(span, "expected because of this result type"),
        Reason::Argument(callee, index) => report
            .related(callee, format!("expected by argument {} of `{}`", index + 1, sources.quote(callee))),
        Reason::Field(span) => report.note(format!("that is the type of the field `{}`", sources.text(span))),
        Reason::SharedField(span) => report.note(format!(
            "an earlier variant has a field `{}`, and within a datatype it has one type",
            sources.text(span)
        )),
        Reason::Branch(span) => {
            report.related(span, "expected because of this branch").note("all branches have one type")
        }
        Reason::Element(span) => {
            report.related(span, "expected because of this").note("a collection holds one type")
        }
        Reason::Subject(span) => report.related(span, "expected because this is what is matched"),
        Reason::Pattern(span) => report.related(span, "expected because of this pattern"),
        Reason::TestSide(span) => report.related(span, "expected because of the other side"),
        Reason::Test => report.note("a test is a `Boolean`"),
        Reason::ZeroTest => report.note("`if0` tests a `Number`"),
        Reason::Connective => report.note("`and` and `or` take Booleans"),
        Reason::Claim => report.note("a claim says what is `true` for all its arguments"),
        Reason::Optional => report.note("`if-some` names the value of an Option; `let` names any other"),
    }
}

fn members(class: Class) -> &'static str {
    if class.demands(Class::ARITHMETIC) {
        "a `Number`, a `Float` or a `Decimal`"
    } else if class.demands(Class::ADDITIVE) {
        "a `Number`, a `Float`, a `Decimal` or a `Duration`"
    } else if class.demands(Class::MEASURED) && !class.demands(Class::KEY) {
        "a number, or a `Time`, `Duration`, `Ip` or `Version`"
    } else if class.demands(Class::KEY) {
        "a key, which is a `Number` or a `String`"
    } else if class.demands(Class::ORDERED) {
        "a type with an order, such as `Number`, `Float` or `String`"
    } else {
        "a type with equality"
    }
}

fn arguments(count: Count) -> String {
    match count {
        Count::Exactly(count) => counted(count, "argument"),
        Count::OneOrTwo => "1 or 2 arguments".to_owned(),
        Count::TwoOrMore => "2 or more arguments".to_owned(),
        Count::Even => "a value for each key".to_owned(),
        Count::Any => "any number of arguments".to_owned(),
    }
}

fn negative_type(
    name: &str,
    holder: Span,
    is_total: bool,
    sources: &Sources,
    headline: Headline<'_>,
) -> Report {
    let mut report = headline(format!("`{name}` holds itself to the left of an arrow"))
        .note("a function inside it could be applied to the value that holds it, and so loop with no recursive call");
    if sources.text(holder) != name {
        report = report.related(holder, "by way of this type");
    }
    report.help(if is_total {
        "a total program cannot have such a type, even with `rec`; pass the function data that does not hold it"
    } else {
        "if that is meant, give up the termination proof: `{define-type rec …}` or `{with-type rec …}`"
    })
}

fn termination(
    cycle: &[RecursiveCall],
    mistake: TerminationMistake,
    is_total: bool,
    headline: Headline<'_>,
) -> Report {
    const SHOWN: usize = 8;
    let mut path: Vec<&str> = cycle.iter().take(SHOWN).map(|call| call.caller.as_str()).collect();
    path.extend((cycle.len() > SHOWN).then_some("…").into_iter().chain([path[0]]));
    let mut report = headline(format!("cannot prove that `{}` ends", path[0]))
        .note(format!("the cycle is {}", path.join(" → ")));
    for RecursiveCall { caller, callee, span } in cycle.iter().take(SHOWN) {
        if report.related.iter().all(|(shown, _)| shown != span) {
            report = report.related(*span, format!("`{caller}` calls `{callee}` here"));
        }
    }
    let (why, repair) = match mistake {
        TerminationMistake::NothingShrinks => (
            "no argument is known to be smaller each time round",
            "recur on a part of an argument, or on a Number that moves toward a bound",
        ),
        TerminationMistake::MayBeNoShorter => (
            "an argument gets no longer, but no test on the way to the call shows it getting shorter",
            "test first that it is not empty and that an element is left out, or that `{< {length part} {length whole}}`",
        ),
        TerminationMistake::StepMayBeZero => (
            "an argument has a bound, but no test shows that each call brings it nearer",
            "test that a step is positive, as with `{> step 0}`; to multiply or divide, test `{> n 0}` and \
             `{> factor 1}`; in a search, halve `{- high low}` and go on from `{+ middle 1}`; or count \
             the calls down in a Number of their own",
        ),
        TerminationMistake::NoBound => (
            "a Number moves, but no test on the way to the call shows it nearing a bound that stays put",
            "guard the call with a test such as `{> n 0}` or `{< i limit}`",
        ),
        TerminationMistake::EqualityAsBound => (
            "a test for equality is no bound: a Number that starts past it, such as a negative one, never meets it",
            "stop at the bound or past it, as with `{<= n 0}`, or `{>= i limit}` counting up",
        ),
        TerminationMistake::FloatMeasure => (
            "a Float is no measure, as a step can be too small to change it",
            "count the rounds with a Number",
        ),
        TerminationMistake::UsedAsValue => (
            "it is used as a value, so it could be called with any arguments",
            "call it directly, or wrap the use in a `fun` that calls it with a smaller argument",
        ),
        TerminationMistake::EndlessStream => (
            "nothing is known to shrink under `stream-cons`, so the stream may be endless",
            "stop the stream at a bound, with `stream-empty`",
        ),
    };
    report.note(why).help(repair).help(if is_total {
        "this program must be total, so `rec` does not lift the proof".to_owned()
    } else {
        format!(
            "or give up the proof with `{{define rec …}}` for `{}`; the step limit still applies",
            path[0]
        )
    })
}

fn replacement(mistake: ReplacementMistake, headline: Headline<'_>) -> Report {
    let report = match mistake {
        ReplacementMistake::MissingFunction { name, ty } => {
            headline(format!("cannot find the `pub` function `{name}`"))
                .help(format!("define it, with the type `{ty}`"))
        }
        ReplacementMistake::ExtraFunction { name } => {
            headline(format!("the compiled-in module has no `pub` function `{name}`"))
                .help("remove the `pub`")
        }
        ReplacementMistake::DifferentType { name, expected, found } => {
            headline(format!("expected `{name}` to be `{expected}`, found `{found}`"))
        }
        ReplacementMistake::DifferentStub { name, expected, found } => {
            let report = headline(format!("the stub `{name}` is `{found}`, and its extern is `{expected}`"));
            return report.maybe_help(
                (expected == found)
                    .then_some("a datatype in it is declared differently here; import the program's own"),
            );
        }
        ReplacementMistake::DifferentDatatype { name, expected } => {
            headline(format!("`{name}` differs from the compiled-in type"))
                .help(format!("declare it as `{expected}`"))
        }
        ReplacementMistake::FallibleExtern { function, name } => {
            headline(format!("`{function}` is infallible, but a call of the extern `{name}` may fail"))
                .note("its Rust function returns a `Result`, or a value may not fit on its way there or back")
        }
        ReplacementMistake::UnboundExtern { name } => {
            headline(format!("the host has bound no `extern` named `{name}`"))
        }
    };
    report.note("text that replaces a module must fit the Rust code that was compiled against it")
}

/// Explains a run that was made while checking.
fn with_fault(report: Report, fault: Fault, detail: Option<Box<str>>, at: Option<Span>) -> Report {
    let Report { code, headline, .. } = describe_fault(fault, detail);
    report.related(at.unwrap_or_default(), "it stops here").note(format!("`{code}`: {headline}"))
}
