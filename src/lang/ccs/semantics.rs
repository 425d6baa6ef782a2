//! The rules of the calculus, applied to terms, with each term's steps remembered.
//!
//! ```text
//! a.P       -a->    P
//! P + Q     -a->    P'           if P -a-> P'
//! K         -a->    P'           if P -a-> P' and K = P
//! P[f]      -b->    P'[f]        if P -a-> P' and f(a) = b
//! P | Q     -a->    P' | Q       if P -a-> P'
//! P | Q     -tau->  P' | Q'      if P -a-> P' and Q -'a-> Q'
//! P |[S]| Q -a->    P' |[S]| Q   if P -a-> P' and a ∉ S
//! P |[S]| Q -a->    P' |[S]| Q'  if P -a-> P' and Q -a-> Q' and a ∈ S
//! ```
//!
//! The mirror images of these rules hold too, and the filter `f` stands for restriction, hiding and
//! relabelling alike. A term has the propositions of all its parts that no prefix guards.
//!
//! This runs the sequential parts of a network, and parts that spawn. Applied to a whole process,
//! it is also the plain twin of [`crate::network`].

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Environment;
use super::ground::Grounding;
use super::program::{Definition, Program};
use super::syntax::Process;
use super::term::{Call, CallId, FilterKey, Join, Term, TermId, Terms};
use super::unfolding::Unfolding;
use crate::base::limits::Budget;
use crate::base::{Error, Result, deep};
use crate::data::Value;
use crate::network::{ActionId, PropositionId};

/// What a term can do, and what it then becomes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub action: ActionId,
    pub target: TermId,
}

/// The steps and the propositions of one term, as the rules find them: perhaps with repeats.
#[derive(Default)]
struct Derivation {
    steps: Vec<Step>,
    propositions: Vec<PropositionId>,
}

impl Derivation {
    fn add(&mut self, action: ActionId, target: TermId) {
        self.steps.push(Step { action, target });
    }
}

/// A step of the operand at `place` in a parallel composition.
#[derive(Clone, Copy)]
struct OperandStep {
    place: usize,
    step: Step,
}

/// The terms of one program, and what is known of their behaviour.
pub(super) struct Semantics {
    pub terms: Terms,
    program: Arc<Program>,
    budget: Budget,
    /// The errors that [`Term::Fault`] refers to.
    faults: Vec<Error>,
    unfolding: Unfolding,
    /// For each term whose steps are known, where they lie in `steps`.
    rows: Vec<Option<Range<u32>>>,
    steps: Vec<Step>,
    /// The propositions of the terms that have some.
    propositions: FxHashMap<TermId, Vec<PropositionId>>,
}

impl Semantics {
    pub fn new(program: Arc<Program>, budget: Budget) -> Self {
        Semantics {
            terms: Terms::new(),
            program,
            budget,
            faults: Vec::new(),
            unfolding: Unfolding::default(),
            rows: Vec::new(),
            steps: Vec::new(),
            propositions: FxHashMap::default(),
        }
    }

    /// The body of `definition` as a term, with these `values` for its parameters.
    pub fn ground(
        &mut self,
        definition: &Definition<Process>,
        values: Vec<Value>,
    ) -> Result<TermId> {
        let environment = Environment::of_call(&self.program, definition, values);
        Grounding::new(environment, &mut self.terms, &mut self.faults, &self.budget)
            .process(&definition.body)
    }

    /// The error that waits in a [`Term::Fault`].
    pub fn fault(&self, place: u32) -> Error {
        self.faults[place as usize].clone()
    }

    /// Runs `inside` on the body of `constant`, which makes this `call`. Meeting the same constant
    /// there is unguarded recursion.
    pub fn unfold<T>(
        &mut self,
        constant: TermId,
        call: CallId,
        inside: impl FnOnce(&mut Self, TermId) -> Result<T>,
    ) -> Result<T> {
        let Call { name, values } = self.terms.call(call);
        let values = values.clone();
        let program = self.program.clone();
        let definition = &program.processes[name];

        if let Err(error) = self.unfolding.enter(constant, &self.terms) {
            return Err(error.at(definition.source.place(definition.name.span)));
        }
        let outcome = self
            .ground(definition, values)
            .and_then(|body| deep(|| inside(self, body)));
        self.unfolding.leave();
        outcome
    }

    /// The propositions of a term whose steps have been asked for.
    pub fn propositions(&self, id: TermId) -> &[PropositionId] {
        self.propositions.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The steps of a term, without repeats, in the order of the text.
    pub fn steps(&mut self, id: TermId) -> Result<Vec<Step>> {
        if let Some(Some(row)) = self.rows.get(id.index()) {
            return Ok(self.steps[row.start as usize..row.end as usize].to_vec());
        }

        let mut found = deep(|| self.derive(id))?;
        let mut seen = FxHashSet::default();
        found.steps.retain(|&step| seen.insert(step));

        self.remember_steps(id, &found.steps);
        self.remember_propositions(id, found.propositions);
        self.afford(self.steps.len() / 4)?;
        Ok(found.steps)
    }

    fn remember_steps(&mut self, id: TermId, steps: &[Step]) {
        let start = self.steps.len() as u32;
        self.steps.extend(steps);
        self.rows.resize(self.terms.len(), None);
        self.rows[id.index()] = Some(start..self.steps.len() as u32);
    }

    fn remember_propositions(&mut self, id: TermId, mut propositions: Vec<PropositionId>) {
        if !propositions.is_empty() {
            propositions.sort_unstable();
            propositions.dedup();
            self.propositions.insert(id, propositions);
        }
    }

    /// Fails if the terms are too many, together with other data as large as `more` terms.
    fn afford(&self, more: usize) -> Result<()> {
        self.budget
            .afford(self.terms.len() + more, 20, "process terms")
    }

    /// Applies the rules for the operator at the top of a term.
    fn derive(&mut self, id: TermId) -> Result<Derivation> {
        let mut found = Derivation::default();
        match self.terms.get(id).clone() {
            Term::Prefix(action, rest) => found.add(action, rest),
            Term::Sum(parts) => {
                for part in parts {
                    let steps = self.premises(part, &mut found)?;
                    found.steps.extend(steps);
                }
            }
            Term::Constant(call) => {
                found.steps =
                    self.unfold(id, call, |this, body| this.premises(body, &mut found))?;
            }
            Term::Marked(proposition, body) => {
                found.steps = self.premises(body, &mut found)?;
                found.propositions.push(proposition);
            }
            Term::Filtered(body, filter) => self.derive_filtered(body, filter, &mut found)?,
            Term::Parallel(parts) => self.derive_parallel(&parts, &mut found)?,
            Term::Synchronised(left, shared, right) => {
                self.derive_synchronised(left, shared, right, &mut found)?;
            }
            Term::Fault(place) => return Err(self.fault(place)),
        }
        Ok(found)
    }

    /// The steps of an unguarded `part` of a term. Its propositions go to the `whole`.
    fn premises(&mut self, part: TermId, whole: &mut Derivation) -> Result<Vec<Step>> {
        let steps = self.steps(part)?;
        whole.propositions.extend(self.propositions(part));
        Ok(steps)
    }

    fn derive_filtered(
        &mut self,
        body: TermId,
        filter: FilterKey,
        found: &mut Derivation,
    ) -> Result<()> {
        for step in self.premises(body, found)? {
            if let Some(action) = self.terms.pass(filter, step.action) {
                found.add(action, self.terms.filtered(step.target, filter));
            }
        }
        Ok(())
    }

    /// Each step of an operand comes after its handshakes with the operands to its left.
    fn derive_parallel(&mut self, parts: &[TermId], found: &mut Derivation) -> Result<()> {
        let mut offers = Vec::new();
        for (place, &part) in parts.iter().enumerate() {
            for step in self.premises(part, found)? {
                offers.push(OperandStep { place, step });
            }
        }

        for (index, &OperandStep { place, step }) in offers.iter().enumerate() {
            let mut after = parts.to_vec();
            after[place] = step.target;
            for other in &offers[..index] {
                if other.place != place && other.step.action == step.action.partner() {
                    let mut after_both = after.clone();
                    after_both[other.place] = other.step.target;
                    found.add(ActionId::TAU, self.terms.join(Join::Parallel, after_both));
                }
            }
            found.add(step.action, self.terms.join(Join::Parallel, after));
            self.afford(found.steps.len() * parts.len() / 16)?;
        }
        Ok(())
    }

    fn derive_synchronised(
        &mut self,
        left: TermId,
        shared: FilterKey,
        right: TermId,
        found: &mut Derivation,
    ) -> Result<()> {
        let left_steps = self.premises(left, found)?;
        let right_steps = self.premises(right, found)?;
        let terms = &mut self.terms;

        for Step { action, target } in left_steps {
            if terms.pass(shared, action).is_some() {
                found.add(action, terms.add(Term::Synchronised(target, shared, right)));
                continue;
            }
            for other in right_steps.iter().filter(|other| other.action == action) {
                let both = Term::Synchronised(target, shared, other.target);
                found.add(action, terms.add(both));
            }
        }
        for Step { action, target } in right_steps {
            if terms.pass(shared, action).is_some() {
                found.add(action, terms.add(Term::Synchronised(left, shared, target)));
            }
        }
        Ok(())
    }
}
