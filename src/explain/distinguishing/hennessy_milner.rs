//! The distinguishing formula as the proof of Hennessy and Milner's theorem builds it (1985).
//!
//! On a finite system, bisimilarity is the limit of the approximants `~0 ⊇ ~1 ⊇ …`:
//!
//! ```text
//! s ~0 t      iff  s and t have the same propositions
//! s ~(k+1) t  iff  s ~k t,
//!                  for each s -a-> s' there is a t -a-> t' with s' ~k t', and
//!                  for each t -a-> t' there is an s -a-> s' with t' ~k s'
//! ```
//!
//! If not `s ~k t`, then some formula of modal depth at most `k` holds in `s` and fails in `t`. The
//! proof is by induction on `k`, and [`Approximants::formula`] has one case for each of its cases.
//! Conversely, no formula of depth `k` tells apart states with `s ~k t`, so that depth is the
//! least. With weak steps for `-a->` and weak diamonds, the same goes for weak bisimilarity.
//!
//! This is the plain twin of `cover.rs`, for the tests. It shares nothing with the engines, lists
//! all pairs of states in every round, and may write a formula of exponential size.

use std::collections::BTreeSet;

use crate::formula::Formula;
use crate::formula::tree::{Actions, Kind, Mode, Path, Tree};
use crate::lts::{LabelId, Lts, StateId, Strength};

/// The approximants of bisimilarity on one system.
pub(super) struct Approximants<'a> {
    lts: &'a Lts,
    strength: Strength,
    /// The pairs of `~k` at index `k`. The last is bisimilarity.
    levels: Vec<BTreeSet<(StateId, StateId)>>,
}

impl<'a> Approximants<'a> {
    /// Computes `~0`, `~1`, … until two in a row are equal.
    pub fn of(lts: &'a Lts, strength: Strength) -> Self {
        let mut alike = BTreeSet::new();
        for s in lts.states() {
            for t in lts.states() {
                if lts.propositions(s).eq(lts.propositions(t)) {
                    alike.insert((s, t));
                }
            }
        }

        let mut approximants = Approximants {
            lts,
            strength,
            levels: vec![alike],
        };
        loop {
            let k = approximants.levels.len() - 1;
            let mut next = approximants.levels[k].clone();
            next.retain(|&(s, t)| {
                approximants.unanswered_step(k, s, t).is_none()
                    && approximants.unanswered_step(k, t, s).is_none()
            });
            if next == approximants.levels[k] {
                return approximants;
            }
            approximants.levels.push(next);
        }
    }

    /// A formula that holds in `s` and fails in `t`, unless they are bisimilar.
    pub fn distinguish(&self, s: StateId, t: StateId) -> Option<Formula> {
        let last = self.levels.len() - 1;
        if self.related(last, s, t) {
            return None;
        }
        Some(Formula::generated(Vec::new(), self.formula(last, s, t)))
    }

    /// Given that not `s ~k t`: a formula of depth at most `k` that holds in `s` and fails in `t`.
    fn formula(&self, k: usize, s: StateId, t: StateId) -> Tree {
        assert!(!self.related(k, s, t));

        // The base case: a proposition tells them apart.
        if k == 0 {
            return self.literal(s, t);
        }

        // They were apart already, and the hypothesis gives the formula.
        if !self.related(k - 1, s, t) {
            return self.formula(k - 1, s, t);
        }

        // Some s -a-> s' has no answer: <a> ⋀ { φ(s', t') : t -a-> t' }.
        if let Some((a, s_next)) = self.unanswered_step(k - 1, s, t) {
            let mut conjuncts = Vec::new();
            for t_next in self.after(t, a) {
                conjuncts.push(self.formula(k - 1, s_next, t_next));
            }
            return self.diamond(a, Tree::junction(Mode::All, conjuncts));
        }

        // Otherwise some step of t has no answer: ¬φ(t, s).
        Kind::Not(self.formula(k, t, s)).into()
    }

    /// Whether `s ~k t`.
    fn related(&self, k: usize, s: StateId, t: StateId) -> bool {
        self.levels[k].contains(&(s, t))
    }

    /// A step `s -a-> s'` such that no `t -a-> t'` has `s' ~k t'`.
    fn unanswered_step(&self, k: usize, s: StateId, t: StateId) -> Option<(LabelId, StateId)> {
        for a in self.lts.labels.ids() {
            let answers = self.after(t, a);
            for s_next in self.after(s, a) {
                if !answers
                    .iter()
                    .any(|&t_next| self.related(k, s_next, t_next))
                {
                    return Some((a, s_next));
                }
            }
        }
        None
    }

    /// All `s'` with `s -a-> s'`.
    fn after(&self, s: StateId, a: LabelId) -> Vec<StateId> {
        self.lts.after(&[s], a, self.strength)
    }

    /// `p` or `not p`, whichever holds in `s`, for a proposition on which `s` and `t` differ.
    fn literal(&self, s: StateId, t: StateId) -> Tree {
        let mut propositions = self.lts.propositions.iter();
        let differing = propositions.find(|p| p.states.contains(s) != p.states.contains(t));
        let p = differing.expect("the states are not related by ~0");
        Tree::literal(&p.name, p.states.contains(s))
    }

    fn diamond(&self, a: LabelId, body: Tree) -> Tree {
        let action = Actions::label(self.lts.labels.name(a));
        let path = match self.strength {
            Strength::Strong => Path::step(action),
            Strength::Weak => Path::weak(action),
        };
        Tree::modal(Mode::Any, path, body)
    }
}
