//! No false claim is proved, and no two functions that differ are proved the same.
//!
//! Each proof is compared with what the evaluator gives for every value of a small domain, which has the extremes too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use picky_core::compiler::program::{Program, Source, with_deep_stack};
use picky_core::runtime::values::{Limits, Value};
use picky_core::tools::audit::{Effort, proved_claims, proved_same};
use proptest::prop_assert;

use crate::dice::{Dice, for_all};
use crate::form::{Form, join};
use crate::generate::{Generator, Mode, PRELUDE};

pub const HELPERS: &str = "
{define-type Figure [Dot] [Circle [radius : Number]] [Ring [inner : Number] [radius : Number]]}
{define-type Tree [Leaf] [Node [left : Tree] [value : Number] [right : Tree]]}
{define-type Slot [Empty] [Box Float]}
{define {alike? a b} {= a b}}
{define {height t} {cases t [Leaf 0] [{Node l _ r} {+ 1 {max {height l} {height r}}}]}}
{define {size l} {cases l [empty 0] [{cons _ more} {+ 1 {size more}}]}}
{define {down n} {if {or {<= n 0} {> n 3}} n {- {down {- n 1}} 2}}}
{define rec {spin n} {if {= n 2} {+ 1 {spin n}} n}}
";

struct World {
    /// The name, the type and the values of each parameter.
    parameters: Vec<(&'static str, &'static str, Vec<&'static str>)>,
    /// The texts that end the recursion, and all.
    rules: BTreeMap<char, (usize, Vec<&'static str>)>,
}

static WORLDS: LazyLock<Vec<World>> = LazyLock::new(|| {
    let world = |section: &'static str| {
        let (mut parameters, mut rules) = (Vec::new(), BTreeMap::new());
        for line in section.lines().skip(1).filter(|line| !line.is_empty()) {
            if let Some((name, texts)) = line.split_once(" -> ") {
                let ending = texts.split(" ;; ").next().unwrap().split(" ; ").count();
                let all = texts.split(" ;; ").flat_map(|texts| texts.split(" ; ")).collect();
                rules.insert(name.chars().next().unwrap(), (ending, all));
            } else {
                let ((name, ty), values) =
                    line.split_once(" = ").map(|it| (it.0.split_once(" : ").unwrap(), it.1)).unwrap();
                parameters.push((name, ty, values.split(" ; ").collect()));
            }
        }
        World { parameters, rules }
    };
    include_str!("claims.txt").split("\n== ").skip(1).map(world).collect()
});

/// What an expression gives at each point of its world, as it prints. `None` is a failure or a run with no end.
type Table = Vec<Option<String>>;

impl World {
    fn expand(&self, name: char, depth: usize, roll: &mut dyn FnMut(usize) -> usize) -> String {
        let (ending, texts) = &self.rules[&name];
        let text = texts[roll(if depth == 0 { *ending } else { texts.len() })];
        let mut pieces = text.split('$');
        let start = pieces.next().unwrap().to_owned();
        pieces.fold(start, |all, piece| {
            all + &self.expand(piece.chars().next().unwrap(), depth.saturating_sub(1), roll) + &piece[1..]
        })
    }

    fn header(&self) -> String {
        self.parameters.iter().map(|(name, ty, _)| format!(" {name} : {ty}")).collect()
    }

    fn functions(&self, bodies: &[String]) -> String {
        let each = bodies
            .iter()
            .enumerate()
            .map(|(at, body)| format!("pub {{define {{f{at}{}}} {body}}}\n", self.header()));
        HELPERS.to_owned() + &each.collect::<String>()
    }

    fn tables(&self, bodies: &[String]) -> Vec<Table> {
        let lists = self.parameters.iter().map(|(name, ty, values)| {
            format!("{{define all-{name} : (List {ty}) {{list {}}}}}\n", values.join(" "))
        });
        let names: String = self.parameters.iter().map(|(name, ..)| format!(" {name}")).collect();
        let values: String = self
            .parameters
            .iter()
            .map(|(name, ..)| format!(" {{first {{drop {name} all-{name}}}}}"))
            .collect();
        let callers =
            (0..bodies.len()).map(|at| format!("pub {{define {{at{at}{names}}} {{f{at}{values}}}}}\n"));
        let text = self.functions(bodies).replace("pub ", "") + &lists.chain(callers).collect::<String>();
        let program = Program::check(&Source::text("<world>", text.as_bytes()))
            .unwrap_or_else(|error| panic!("{error}"));
        let points =
            self.parameters.iter().fold(vec![Vec::new()], |points: Vec<Vec<Value>>, (.., values)| {
                let longer = |point: &Vec<Value>| {
                    Vec::from_iter(
                        (0..values.len()).map(|at| [&point[..], &[Value::number(at as i64)]].concat()),
                    )
                };
                points.iter().flat_map(longer).collect()
            });
        let run = |entry, point: &[Value]| {
            let mut machine = program.machine(Limits::default().steps(2_000));
            let value = machine.enter(entry, point).ok()?;
            machine.heap.print(value).ok()
        };
        (0..bodies.len()).map(|entry| points.iter().map(|point| run(entry, point)).collect()).collect()
    }

    /// A text with some claims, each that some tests do not all have given answers, and whether some point refutes each.
    fn claims(&self, dice: &mut Dice) -> (String, Vec<(String, bool)>) {
        const TESTS: usize = 8;
        let tests: Vec<String> =
            (0..TESTS).map(|_| self.expand('B', dice.roll(4), &mut |sides| dice.roll(sides))).collect();
        let tables = self.tables(&tests);
        let answer = |test: usize, point: usize| tables[test][point].as_ref().map(|it| it == "true");
        let rows: BTreeSet<Vec<Option<bool>>> =
            (0..tables[0].len()).map(|point| (0..TESTS).map(|test| answer(test, point)).collect()).collect();
        let (rows, names) =
            (Vec::from_iter(rows), self.parameters.iter().map(|it| format!(" {}", it.0)).collect::<String>());
        let claims = (0..12).map(|number| {
            // A rare row counts as much as a common one. One that is changed a little is often impossible.
            let mut row = dice.pick(&rows).clone();
            (0..dice.roll(2)).for_each(|_| row[dice.roll(TESTS)] = Some(dice.one_in(2)));
            (0..dice.roll(TESTS)).for_each(|_| row[dice.roll(TESTS)] = None);
            let is_false = rows
                .iter()
                .any(|own| own.iter().zip(&row).all(|(own, wanted)| wanted.is_none() || own == wanted));
            let each = row
                .iter()
                .enumerate()
                .filter_map(|(at, &wanted)| Some(format!(" {{= {{f{at}{names}}} {}}}", wanted?)));
            (
                format!(
                    "{{claim {{c{number}{}}} {{not {{and{}}}}}}}\n",
                    self.header(),
                    each.collect::<String>()
                ),
                is_false,
            )
        });
        (self.functions(&tests), claims.collect())
    }
}

/// Counts the true statements of a property, and those that are proved, so that it cannot pass by proving nothing.
#[derive(Default)]
struct Reach([AtomicUsize; 2]);

impl Reach {
    fn note(&self, is_true: bool, is_proved: bool) {
        self.0[0].fetch_add(is_true.into(), Ordering::Relaxed);
        self.0[1].fetch_add(is_proved.into(), Ordering::Relaxed);
    }

    fn assert_at_least(self, percent: usize) {
        let [all, proved] = self.0.map(AtomicUsize::into_inner);
        assert!(100 * proved >= percent * all && all > 0, "only {proved} of {all} are proved");
    }
}

fn claims_are_sound(cases: u32, effort: fn(&mut Dice) -> Effort) -> Reach {
    let reach = Reach::default();
    with_deep_stack(|| {
        for_all(cases, |dice| {
            let (effort, (text, claims)) = (effort(dice), dice.pick(&WORLDS).claims(dice));
            let proved =
                proved_claims(&claims.iter().fold(text.clone(), |text, claim| text + &claim.0), effort);
            for ((claim, is_false), is_proved) in claims.iter().zip(proved) {
                prop_assert!(!(*is_false && is_proved), "this is false, and is proved:\n{text}{claim}");
                reach.note(!is_false, is_proved);
            }
            Ok(())
        });
    });
    reach
}

#[test]
fn a_claim_that_is_proved_holds_at_every_point() {
    claims_are_sound(250, |_| Effort::Proof).assert_at_least(60);
}

#[test]
fn work_that_runs_out_at_any_step_proves_nothing_false() {
    claims_are_sound(50, |dice| Effort::Interrupted(dice.roll(200) * dice.roll(200)));
}

#[test]
fn functions_that_are_proved_the_same_agree_at_every_point() {
    let reach = Reach::default();
    with_deep_stack(|| {
        for_all(150, |dice| {
            let world = dice.pick(&WORLDS);
            let starts: Vec<char> =
                world.rules.keys().copied().filter(|name| "BNLSHXPF".contains(*name)).collect();
            let (mut old, mut new) = (Vec::new(), Vec::new());
            for _ in 0..8 {
                // The new text comes of the same rolls but one.
                let (start, depth, mut rolls) = (*dice.pick(&starts), 1 + dice.roll(3), Vec::new());
                let mut record = |sides| {
                    rolls.push(dice.roll(sides));
                    rolls[rolls.len() - 1]
                };
                old.push(world.expand(start, depth, &mut record));
                let changed = dice.roll(rolls.len());
                rolls[changed] += 1 + dice.roll(3);
                let mut rolls = rolls.into_iter();
                new.push(world.expand(start, depth, &mut |sides| rolls.next().unwrap_or(0) % sides));
            }
            let tables = [&old, &new].map(|bodies| world.tables(bodies));
            for (at, is_proved) in
                proved_same(&world.functions(&old), &world.functions(&new)).into_iter().enumerate()
            {
                let agree = tables[0][at] == tables[1][at];
                prop_assert!(
                    agree || !is_proved,
                    "these differ, and are proved the same:\n{}\n{}",
                    old[at],
                    new[at]
                );
                reach.note(agree, is_proved);
            }
            Ok(())
        });
    });
    reach.assert_at_least(50);
}

/// This has every form and nearly all of the library, each at one point.
#[test]
fn the_formula_of_any_program_gives_what_the_evaluator_does() {
    const PARAMETERS: [(&str, &str, &str); 3] =
        [("n", "Number", "2"), ("s", "String", "\"a,b\""), ("xs", "(List Number)", "{list 3 -1 3}")];
    let reach = Reach::default();
    with_deep_stack(|| {
        for_all(300, |dice| {
            let parameters = PARAMETERS.map(|(name, ty, _)| (Form::read(name), Form::read(ty))).to_vec();
            let program = Generator::new(dice, Mode::WellTyped, 0).program(parameters, None);
            let each = |spell: fn((&str, &str, &str)) -> String| PARAMETERS.map(spell).join(" ");
            let (header, values) = (each(|it| format!("{} : {}", it.0, it.1)), each(|it| it.2.to_owned()));
            let body = format!("{{format \"{{}}\" {{ann {} {}}}}}", program.result, program.ty);
            let text = format!(
                "{PRELUDE}{}\n{{define {{shown {header}}} {body}}}\n",
                join(&program.definitions, "\n")
            );
            let run = picky::check(&format!("{text}{{shown {values}}}"))
                .and_then(|it| it.with_limits(Limits::default().steps(100_000)).run());
            let returns = |body: &str| format!("{text}pub {{define {{f}} {body}}}");
            match run {
                Ok(shown) => {
                    let given = each(|it| format!("{{= {} {}}}", it.0, it.2));
                    let claim = |name, test| {
                        format!(
                            "{{claim {{{name} {header}}} {{implies {{and {given}}} {{{test} {{shown n s xs}} {shown}}}}}}}"
                        )
                    };
                    let proved = proved_claims(
                        &format!("{text}{}\n{}", claim("other", "!="), claim("right", "=")),
                        Effort::Proof,
                    );
                    prop_assert!(!proved[0], "it gives {shown}, and is proved not to:\n{text}");
                    reach.note(true, proved[1]);
                }
                Err(error) if ["step-limit", "memory-limit"].contains(&error.code()) => {}
                Err(error) => {
                    let proved =
                        proved_same(&returns(&format!("{{with {{_ {{shown {values}}}}} 1}}")), &returns("1"));
                    prop_assert!(!proved.contains(&true), "it is proved to return:\n{text}\n{error}");
                }
            }
            Ok(())
        });
    });
    reach.assert_at_least(70);
}
