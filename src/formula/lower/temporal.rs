//! CTL and LTL as fixpoints.
//!
//! A CTL operator is a macro of `formulas/ctl.hml`. An LTL formula fails when some path is accepted by
//! the automaton of its negation. That is an equation for each state and each acceptance condition in
//! turn, least fixpoints all, inside a greatest one that is passed whenever all conditions have been met.
//! In a timed system both follow the steps of runs, which leave out the idle delays.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::scope::Scope;
use super::{BINDER_RANK, Lowering};
use crate::base::{Error, Result, deep};
use crate::formula::Module;
use crate::formula::buchi::{Literal, Ltl, automaton};
use crate::formula::module::LIBRARY;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Actions, Kind, Mode, Sign, Tree};
use crate::lts::LabelSet;

/// The name of the macro for `A` or `E` before `body`, and its arguments.
pub(crate) fn ctl_operator<'a>(
    mode: Mode,
    body: &'a Tree,
    module: &Module,
) -> Result<(String, &'a [Tree])> {
    match body.kind() {
        Kind::Temporal(tense, operands) => Ok((
            format!("{}{tense}", if mode == Mode::Any { 'E' } else { 'A' }),
            operands,
        )),
        _ => Err(module.source.error(
            body.span(),
            "after `A` or `E` comes `X`, `F`, `G` or `[p U q]`",
        )),
    }
}

/// What an LTL formula asks of one point of a path.
#[derive(PartialEq)]
enum Atom {
    State(Tree),
    /// The next action is one of these. At a deadlock there is none. Atoms are told apart by their text,
    /// since two sets that agree on the labels met so far may differ beyond the frontier.
    Action(Actions, LabelSet),
}

pub(super) fn has_tense(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Temporal(..) | Kind::Actions(_) => true,
        Kind::Not(_)
        | Kind::Junction(..)
        | Kind::Implies(..)
        | Kind::Iff(..)
        | Kind::Quantified(..) => deep(|| tree.kind().children().into_iter().any(has_tense)),
        _ => false,
    }
}

impl Lowering<'_> {
    /// Whether a modality with one step, written in `scope`, is kept to the steps of a timed run.
    /// Those of the built-in definitions are. `Inv` and `Pos` reach the same states by any delays, and sooner.
    pub(super) fn follows_runs(&self, scope: &Scope) -> bool {
        self.alphabet.labels.idle_delay().is_some()
            && scope.module.built_in
            && !matches!(scope.caller(), Some("Inv" | "Pos"))
    }

    /// A modality over those of `actions` that are steps of a run.
    pub(super) fn run_step(
        &mut self,
        mode: Mode,
        actions: &Actions,
        then: NodeId,
        scope: &Scope,
    ) -> Result<NodeId> {
        let steps = LabelSet::intersection([
            self.actions(actions, scope)?,
            self.alphabet.labels.of_runs(),
        ]);
        Ok(self.share(Node::Modal(mode, steps, then)))
    }

    pub(super) fn ctl(
        &mut self,
        mode: Mode,
        body: &Tree,
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> Result<NodeId> {
        let (name, operands) = ctl_operator(mode, body, &scope.module)?;
        let (module, index) = LIBRARY
            .find(&name)
            .ok_or_else(|| Error::bug(format_args!("{name} has no definition")))?;
        self.definition(module, index, operands, at, scope, positive)
    }

    pub(super) fn ltl(&mut self, tree: &Tree, scope: &Scope, positive: bool) -> Result<NodeId> {
        let mut atoms = Vec::new();
        let automaton = automaton(self.normal_form(tree, false, scope, &mut atoms)?)?;
        // "Some path is accepted" is the negation of the formula.
        let exists = !positive;
        let (outer, rounds) = (BINDER_RANK + scope.depth + 1, automaton.conditions.max(1));
        let inside = Scope {
            depth: scope.depth + 2,
            ..scope.clone()
        };
        let mut literals = Vec::new();
        for atom in &atoms {
            literals.push(match atom {
                Atom::State(tree) => {
                    [!exists, exists].map(|holds| self.formula(tree, &inside, holds).map(Some))
                }
                Atom::Action(..) => [Ok(None), Ok(None)],
            });
        }
        let (mut waiting, mut accepted) = (Vec::new(), Vec::new());
        for _ in &automaton.states {
            self.spend()?;
            waiting.push(Vec::from_iter(
                (0..rounds).map(|_| self.open(Sign::Least.under(exists), outer + 1)),
            ));
            let passed = self.open(Sign::Greatest.under(exists), outer);
            accepted.push(self.close(passed, waiting[waiting.len() - 1][0]));
        }
        let (any, all) = (Mode::Any.under(exists), Mode::All.under(exists));
        let advance = |this: &mut Self,
                       now: &mut dyn Iterator<Item = &Literal>,
                       then: Option<NodeId>|
         -> Result<NodeId> {
            this.spend()?;
            let (mut demands, mut actions, mut may_rest, mut acts) =
                (Vec::new(), this.alphabet.labels.of_runs(), true, false);
            for &Literal { atom, holds } in now {
                demands.extend(literals[atom][usize::from(holds)].clone()?);
                if let Atom::Action(_, set) = &atoms[atom] {
                    actions = LabelSet::intersection([
                        actions,
                        if holds {
                            set.clone()
                        } else {
                            set.clone().complement()
                        },
                    ]);
                    (may_rest, acts) = (may_rest && !holds, true);
                }
            }
            // With nothing owed the path is as good as accepted, so a finite run is evidence enough.
            if then.is_none() && !acts {
                return Ok(this.junction(all, demands));
            }
            let then = then.unwrap_or_else(|| this.constant(exists));
            let mut ways = vec![this.share(Node::Modal(any, actions, then))];
            if may_rest {
                let never = this.constant(!exists);
                let deadlock = this.share(Node::Modal(all, this.alphabet.labels.of_runs(), never));
                ways.push(this.junction(all, vec![deadlock, then]));
            }
            demands.push(this.junction(any, ways));
            Ok(this.junction(all, demands))
        };
        let unconditional = [BTreeSet::new()];
        for (state, transitions) in automaton.states.iter().enumerate() {
            for round in 0..rounds {
                let mut ways = Vec::new();
                for transition in transitions {
                    let (now, target) = (&transition.now, transition.target);
                    if Some(target) == automaton.done {
                        ways.push(advance(self, &mut now.iter(), None)?);
                        continue;
                    }
                    let meets = transition
                        .meets
                        .get(round)
                        .map_or(&unconditional[..], |ways| ways);
                    let next = waiting[target]
                        .get(round + 1)
                        .copied()
                        .unwrap_or(accepted[target]);
                    for further in meets {
                        ways.push(advance(self, &mut now.union(further), Some(next))?);
                    }
                    if meets != unconditional {
                        ways.push(advance(
                            self,
                            &mut now.iter(),
                            Some(waiting[target][round]),
                        )?);
                    }
                }
                let body = self.junction(any, ways);
                self.close(waiting[state][round], body);
            }
        }
        Ok(self.add(Node::Junction(Mode::All, [waiting[0][0]].into())))
    }

    fn normal_form(
        &mut self,
        tree: &Tree,
        positive: bool,
        scope: &Scope,
        atoms: &mut Vec<Atom>,
    ) -> Result<Ltl> {
        self.spend()?;
        let atom = match tree.kind() {
            Kind::Constant(truth) => return Ok(Ltl::Constant(*truth == positive)),
            Kind::Not(body) => return deep(|| self.normal_form(body, !positive, scope, atoms)),
            Kind::Actions(actions) => Atom::Action(actions.clone(), self.actions(actions, scope)?),
            _ if has_tense(tree) => return deep(|| self.compound(tree, positive, scope, atoms)),
            _ => Atom::State(tree.clone()),
        };
        let number = atoms
            .iter()
            .position(|known| *known == atom)
            .unwrap_or(atoms.len());
        atoms.extend((number == atoms.len()).then_some(atom));
        Ok(Ltl::Literal(Literal {
            atom: number,
            holds: positive,
        }))
    }

    fn compound(
        &mut self,
        tree: &Tree,
        positive: bool,
        scope: &Scope,
        atoms: &mut Vec<Atom>,
    ) -> Result<Ltl> {
        let mut part = |part: &Tree, positive| self.normal_form(part, positive, scope, atoms);
        let junction = |mode: Mode, parts: Vec<Ltl>| match mode.under(positive) {
            Mode::Any => Ltl::or(parts),
            Mode::All => Ltl::and(parts),
        };
        let until = |strong: bool, left, right| match strong == positive {
            true => Ltl::until(left, right),
            false => Ltl::release(left, right),
        };
        Ok(match tree.kind() {
            Kind::Junction(mode, parts) => junction(
                *mode,
                parts
                    .iter()
                    .map(|p| part(p, positive))
                    .collect::<Result<_>>()?,
            ),
            Kind::Implies(left, right) => junction(
                Mode::Any,
                vec![part(left, !positive)?, part(right, positive)?],
            ),
            Kind::Iff(left, right) => {
                let both = Ltl::and(vec![part(left, true)?, part(right, positive)?]);
                Ltl::Or(
                    [
                        both,
                        Ltl::and(vec![part(left, false)?, part(right, !positive)?]),
                    ]
                    .into(),
                )
            }
            Kind::Temporal(tense, operands) => {
                let (first, last) = (&operands[0], part(&operands[operands.len() - 1], positive)?);
                match tense {
                    'X' => Ltl::Next(Rc::new(last)),
                    'F' => until(true, Ltl::Constant(positive), last),
                    'G' => until(false, Ltl::Constant(!positive), last),
                    'U' => until(true, part(first, positive)?, last),
                    'R' => until(false, part(first, positive)?, last),
                    _ => until(
                        false,
                        last.clone(),
                        junction(Mode::Any, vec![part(first, positive)?, last]),
                    ),
                }
            }
            _ => {
                return Err(scope
                    .module
                    .source
                    .error(tree.span(), "put the quantifier before the word `ltl`"));
            }
        })
    }
}
