//! The premises of strong fairness in an LTL formula, which are kept out of its automaton.
//!
//! `G F p => G F q` is `F G ¬p ∨ G F q`. An automaton has to guess which side will hold, so each
//! such premise doubles it. `lower::streett` needs no guess. But its game has no single play to
//! show, so a counterexample comes from a second check, in which each premise keeps one [`Side`].

use std::rc::Rc;

use super::buchi::Ltl;
use crate::base::Threshold;

/// Fewer premises than this stay in the automaton.
const MANY_PREMISES: Threshold = Threshold::new(3, 1);

/// How the premises are translated. The numbers of a system's nodes depend on it.
#[derive(Clone, Debug)]
pub(crate) enum Fairness {
    /// As any other part of the formula.
    InAutomaton,
    /// Apart, if they are many. The first ones keep only these sides.
    Apart(Vec<Side>),
}

/// One way for a path to meet `G F p => G F q`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Side {
    /// `G F q`.
    Recurs,
    /// `F G ¬p`.
    Ceases,
}

/// `F G lasting ∨ G F recurring`, where neither has a tense.
pub(super) struct Premise {
    pub lasting: Ltl,
    pub recurring: Ltl,
}

impl Fairness {
    /// `formula` as a conjunction of a rest, for the automaton, and of premises.
    pub(super) fn part(&self, formula: &Ltl) -> (Ltl, Vec<Premise>) {
        let mut rest = Vec::new();
        let mut premises = Vec::new();
        for conjunct in formula.conjuncts() {
            match Premise::of(conjunct) {
                Some(premise) => premises.push(premise),
                None => rest.push(conjunct.clone()),
            }
        }

        let sides = match self {
            Fairness::Apart(sides) if premises.len() >= MANY_PREMISES.get() => sides,
            _ => return (formula.clone(), Vec::new()),
        };
        let open = premises.split_off(sides.len().min(premises.len()));
        for (premise, &side) in premises.into_iter().zip(sides) {
            rest.push(premise.only(side));
        }
        (Ltl::and(rest), open)
    }
}

impl Premise {
    fn of(formula: &Ltl) -> Option<Premise> {
        let Ltl::Or(parts) = formula else {
            return None;
        };
        let [eventually, Ltl::Often(recurring)] = &parts[..] else {
            return None;
        };
        let lasting = eventually.under_finally()?.under_globally()?;
        lasting.has_no_tense().then(|| Premise {
            lasting: lasting.clone(),
            recurring: Ltl::clone(recurring),
        })
    }

    fn only(self, side: Side) -> Ltl {
        match side {
            Side::Recurs => Ltl::Often(Rc::new(self.recurring)),
            Side::Ceases => {
                let always = Ltl::release(Ltl::Constant(false), self.lasting);
                Ltl::until(Ltl::Constant(true), always)
            }
        }
    }
}
