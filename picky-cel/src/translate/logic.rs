//! `!`, `&&`, `||` and `?:`.

use std::cell::Cell;

use picky_core::compiler::rule::Encoding;

use super::access::{Known, Presence};
use super::steps::{Block, Mode, Sink};
use super::{Term, Translator};
use crate::code::Code;
use crate::mistake::{Mistake, Refused};
use crate::read::syntax::{Expr, Kind, Literal};
use crate::types::Type;

#[derive(Clone, Copy)]
struct Operand<'a> {
    block: Block<'a>,
    /// If it asks whether something is there, those after it may use the value.
    lookup: Option<Lookup<'a>>,
}

#[derive(Clone, Copy)]
struct Lookup<'a> {
    name: &'a str,
    option: Code<'a>,
    is_used: &'a Cell<bool>,
}

impl<'a> Operand<'a> {
    fn used_lookup(&self) -> Option<Lookup<'a>> {
        self.lookup.filter(|lookup| lookup.is_used.get())
    }
}

/// How an arm of a `?:` is chosen.
#[derive(Clone, Copy)]
enum Test<'a> {
    Plain(Block<'a>),
    /// By the bindings of an `if-some`.
    Lookups(Code<'a>),
}

impl<'a> Translator<'a> {
    pub(super) fn not(&self, operand: Term<'a>) -> Term<'a> {
        let opposite = |it: &Presence<'a>| &*self.arena.alloc(Presence { if_some: !it.if_some, ..*it });
        Term { presence: operand.presence.map(opposite), ..self.test("{not $0}", [operand.code]) }
    }

    pub(super) fn logic(&mut self, decisive: bool, exprs: &[Expr<'a>]) -> Refused<Term<'a>> {
        let known = self.known.len();
        let operands = self.operands(decisive, exprs, self.mode)?;
        self.known.truncate(known);
        Ok(self.connect(decisive, &operands))
    }

    /// Leaves known all that holds if none of them decides. `mode` is that of the whole.
    fn operands(&mut self, decisive: bool, exprs: &[Expr<'a>], mode: Mode) -> Refused<Vec<Operand<'a>>> {
        let (mut operands, mut deferred, mut may_fail) = (Vec::with_capacity(exprs.len()), Vec::new(), false);
        for (at, &expr) in exprs.iter().enumerate() {
            let is_last = at + 1 == exprs.len() && !may_fail && deferred.is_empty();
            let (overflows, host_failures) = (self.overflows, self.host_failures);
            let block =
                self.block(if is_last { mode } else { Mode::Catch }, |it| it.check(expr, Type::Bool))?;
            may_fail |= block.may_fail();
            // Nothing can absorb a failure of the host's, so the operands that are sure of an answer go before it.
            if host_failures < self.host_failures {
                deferred.push(Operand { block, lookup: None });
                continue;
            }
            if block.may_fail() || overflows < self.overflows {
                operands.append(&mut deferred);
            }
            let presence = block.term.presence.filter(|it| it.if_some != decisive && block.steps.is_empty());
            operands
                .push(Operand { block, lookup: presence.map(|presence| self.lookup_for(presence, expr)) });
            if presence.is_none() && !block.may_fail() {
                self.assume(expr, !decisive);
            }
        }
        operands.append(&mut deferred);
        Ok(operands)
    }

    fn lookup_for(&mut self, presence: &Presence<'a>, expr: Expr<'a>) -> Lookup<'a> {
        let (name, is_used) = (self.fresh(presence.sought.hint()), &*self.arena.alloc(Cell::new(false)));
        self.known.push(Known::Value(presence.sought, Term::new(self.name(name), presence.ty), is_used));
        let option = self.about(expr, |it| it.marked(presence.option, Encoding::Presence(presence.if_some)));
        Lookup { name, option, is_used }
    }

    fn connect(&mut self, decisive: bool, operands: &[Operand<'a>]) -> Term<'a> {
        let blocks = operands.iter().map(|operand| &operand.block);
        let absorbs = blocks.clone().rev().skip(1).any(Block::may_fail);
        let sink = if absorbs { Sink::Outcome } else { self.sink_for(Type::Bool, blocks.clone()) };
        let decided = self.literal(if sink == Sink::Outcome {
            Literal::Int(decisive.into())
        } else {
            Literal::Bool(decisive)
        });
        let all = |tests: &[Code<'a>]| match *tests {
            [only] => only,
            _ => self.code(if decisive { "{or $0}" } else { "{and $0}" }, [self.row(tests.iter().copied())]),
        };
        let (mut rest, so_far) = (None, self.name("it"));
        let kind = |operand: &Operand<'a>| {
            (operand.used_lookup().is_some(), sink == Sink::Outcome && operand.block.may_fail())
        };
        for run in operands.chunk_by(|left, right| kind(left) == kind(right)).rev() {
            let each = |sink| {
                run.iter().map(move |it| (it.block, sink)).map(|(block, sink)| self.deliver(block, sink))
            };
            rest = Some(match (kind(&run[0]), rest) {
                ((true, _), Some(rest)) => {
                    self.code("{if-some {$0} $1 $2}", [self.bindings(run), rest, decided.code])
                }
                ((_, true), _) => {
                    let (later, mut outcomes) = (
                        if decisive {
                            "[it {if {= it 1} 1 {cel-or it $0}}]"
                        } else {
                            "[it {if {= it 0} 0 {cel-and it $0}}]"
                        },
                        each(sink).chain(rest),
                    );
                    let first = outcomes.next().unwrap_or(so_far);
                    match outcomes.map(|outcome| self.code(later, [outcome])).collect::<Vec<_>>() {
                        others if others.is_empty() => first,
                        others => self.code("{let {[it $0] $1} it}", [first, self.row(others)]),
                    }
                }
                _ if sink == Sink::Value => all(&each(sink).chain(rest).collect::<Vec<_>>()),
                (_, None) => self.code("{if $0 1 0}", [all(&each(Sink::Value).collect::<Vec<_>>())]),
                (_, Some(rest)) => {
                    let test = all(&each(Sink::Value).collect::<Vec<_>>());
                    self.code(if decisive { "{if $0 1 $1}" } else { "{if $0 $1 0}" }, [test, rest])
                }
            });
        }
        self.receive((rest.unwrap_or(decided.code), Type::Bool), sink, blocks)
    }

    fn bindings(&self, operands: &[Operand<'a>]) -> Code<'a> {
        let lookups = operands.iter().filter_map(|operand| operand.lookup);
        self.row(lookups.map(|lookup| self.code("[$0 $1]", [self.name(lookup.name), lookup.option])))
    }

    /// Leaves known all that holds if it is true.
    fn condition(&mut self, expr: Expr<'a>) -> Refused<(Vec<Operand<'a>>, Block<'a>)> {
        let (known, alone) = (self.known.len(), [expr]);
        let exprs =
            if let Kind::Logic { decisive: false, operands } = *expr.kind { operands } else { &alone };
        let operands = self.operands(false, exprs, self.mode)?;
        if operands.iter().all(|operand| operand.lookup.is_some()) {
            return Ok((operands.clone(), operands[0].block));
        }
        self.known.truncate(known);
        let block = match operands[..] {
            [only] => only.block,
            _ => self.about(expr, |it| {
                it.block(it.mode, |it| {
                    let term = it.connect(false, &operands);
                    Ok(Term::new(it.marked(term.code, Encoding::Value), term.ty))
                })
            })?,
        };
        self.assume(expr, true);
        Ok((Vec::new(), block))
    }

    pub(super) fn choice(
        &mut self,
        arms: &[[Expr<'a>; 2]],
        otherwise: Expr<'a>,
        wanted: Option<Type<'a>>,
    ) -> Refused<Term<'a>> {
        let (outer, mut tests, mut branches) = (self.known.len(), Vec::new(), Vec::new());
        for &[condition, branch] in arms {
            let known = self.known.len();
            let (lookups, block) = self.condition(condition)?;
            branches.push((branch, self.block(self.mode, |it| it.wanted(branch, wanted))?));
            tests.push(match lookups[..] {
                [] => Test::Plain(block),
                [only] if only.used_lookup().is_none() => Test::Plain(block),
                _ => Test::Lookups(self.bindings(&lookups)),
            });
            self.known.truncate(known);
            self.assume(condition, false);
        }
        branches.push((otherwise, self.block(self.mode, |it| it.wanted(otherwise, wanted))?));
        self.known.truncate(outer);
        let branches = self.alike(branches)?;
        Ok(self.choose(&tests, &branches))
    }

    /// Gives some branches one type.
    pub(super) fn alike(&mut self, branches: Vec<(Expr<'a>, Block<'a>)>) -> Refused<Vec<Block<'a>>> {
        let has_dyn = branches.iter().any(|(_, block)| block.term.ty.is_json());
        let ty = branches.iter().try_fold(Type::Nothing, |so_far, &(expr, Block { term, .. })| {
            so_far.join(term.ty, has_dyn, self.arena).ok_or_else(|| {
                Mistake::Mismatch { expected: self.show(so_far), found: self.show(term.ty) }.at(expr.span)
            })
        })?;
        let widened =
            |(expr, block)| self.about(expr, |it| it.resumed(block, |it, term| it.convert(term, ty)));
        branches.into_iter().map(widened).collect()
    }

    fn choose(&mut self, tests: &[Test<'a>], branches: &[Block<'a>]) -> Term<'a> {
        let plain = |test: &Test<'a>| if let Test::Plain(block) = test { Some(*block) } else { None };
        let blocks: Vec<Block<'a>> = tests.iter().filter_map(plain).chain(branches.iter().copied()).collect();
        let (ty, sink) = (branches[0].term.ty, self.sink_for(branches[0].term.ty, &blocks));
        let (mut rest, mut clauses) = (self.deliver(branches[tests.len()], sink), Vec::new());
        for (at, (test, &branch)) in tests.iter().zip(branches).enumerate().rev() {
            let branch = self.deliver(branch, sink);
            let Block { steps, term } = match *test {
                Test::Plain(block) => block,
                Test::Lookups(bindings) => {
                    rest = self.code("{if-some {$0} $1 $2}", [bindings, branch, rest]);
                    continue;
                }
            };
            clauses.push([term.code, branch]);
            if steps.is_empty() && at > 0 && plain(&tests[at - 1]).is_some() {
                continue;
            }
            let chosen = match clauses[..] {
                [[test, branch]] => self.code("{if $0 $1 $2}", [test, branch, rest]),
                _ => {
                    let clauses = clauses.iter().rev().map(|&clause| self.code("[$0 $1]", clause));
                    self.code("{cond $0 [else $1]}", [self.row(clauses), rest])
                }
            };
            clauses.clear();
            rest = self.guarded(steps, chosen, sink);
        }
        self.receive((rest, ty), sink, &blocks)
    }
}
