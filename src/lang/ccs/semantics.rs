//! The rules of the calculus, applied to terms, with each term's steps remembered.
//!
//! This runs the sequential parts of a network, and parts that spawn. It is also the twin of `network`.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use super::ground::Grounding;
use super::program::Definition;
use super::syntax::Process;
use super::term::{Action, Term, TermId, Terms, Tightness};
use crate::base::limits::{Budget, UNFOLDINGS};
use crate::base::{Error, Result, deep, grouped};
use crate::data::Value;

pub(crate) struct Semantics {
    program: Arc<Program>,
    pub terms: Terms,
    budget: Budget,
    faults: Vec<Error>,
    /// For each term, where its steps lie in `steps`.
    rows: Vec<Option<Range<u32>>>,
    steps: Vec<(Action, TermId)>,
    /// The propositions of the terms that have some.
    held: FxHashMap<TermId, Vec<u32>>,
    /// The constants being unfolded with no action between them, in order and as a set.
    unfolding: (Vec<TermId>, FxHashSet<TermId>),
}

impl Program {
    pub fn sort(
        self: &Arc<Self>,
        start: &Definition<Process>,
        budget: &Budget,
    ) -> Result<BTreeSet<String>> {
        let mut semantics = Semantics::new(self.clone(), budget.clone());
        semantics
            .ground(start, Vec::new())
            .and_then(|term| semantics.sort(term))
    }
}

impl Semantics {
    pub fn new(program: Arc<Program>, budget: Budget) -> Self {
        let (faults, rows, steps, held, unfolding) = Default::default();
        Semantics {
            program,
            terms: Terms::new(),
            budget,
            faults,
            rows,
            steps,
            held,
            unfolding,
        }
    }

    pub fn ground(
        &mut self,
        definition: &Definition<Process>,
        values: Vec<Value>,
    ) -> Result<TermId> {
        let Semantics {
            program,
            terms,
            faults,
            budget,
            ..
        } = self;
        let variables = definition.parameters.iter().cloned().zip(values).collect();
        let Definition {
            source,
            action_parameters,
            ..
        } = definition;
        Grounding {
            program,
            terms,
            faults,
            budget,
            source,
            action_parameters,
            variables,
            work: 0,
        }
        .process(&definition.body)
    }

    /// Runs `inside` on the body of a constant. Meeting the same constant there is unguarded recursion.
    pub fn unfold<T>(
        &mut self,
        id: TermId,
        call: u32,
        inside: impl FnOnce(&mut Self, TermId) -> Result<T>,
    ) -> Result<T> {
        let ((name, values), program) = (self.terms.calls[call].clone(), self.program.clone());
        let definition = &program.processes[&name];
        let (path, members) = &mut self.unfolding;
        if !members.insert(id) || path.len() > UNFOLDINGS {
            let mut cycle = String::new();
            for &constant in path
                .iter()
                .skip(path.iter().position(|&open| open == id).unwrap_or(0))
                .take(12)
            {
                self.terms.print(constant, Tightness::Sum, &mut cycle);
                cycle += " → ";
            }
            match path.len() > UNFOLDINGS {
                true => cycle += &format!("… past the limit of {} calls", grouped(UNFOLDINGS)),
                false => self.terms.print(id, Tightness::Sum, &mut cycle),
            }
            let kind = if path.len() > UNFOLDINGS {
                Error::limit
            } else {
                Error::input
            };
            let error = kind(format!("unguarded recursion: {cycle}"))
                .at(definition.source.place(definition.name.span));
            return Err(error.help("put an action before the recursive call"));
        }
        path.push(id);
        let outcome = self
            .ground(definition, values)
            .and_then(|body| deep(|| inside(self, body)));
        self.unfolding.0.pop();
        self.unfolding.1.remove(&id);
        outcome
    }

    /// The visible actions in the text of a process that its filters let through, whether or not it can reach them.
    pub fn sort(&mut self, id: TermId) -> Result<BTreeSet<String>> {
        let (mut todo, mut seen, mut actions) = (
            vec![(id, self.terms.filter(Default::default(), None))],
            FxHashSet::default(),
            BTreeSet::new(),
        );
        while let Some((id, outer)) = todo.pop() {
            self.budget.afford(seen.len(), 1, "process terms")?;
            let parts = match self.terms.get(id).clone() {
                _ if !seen.insert((id, outer)) => continue,
                Term::Fault(fault) => return Err(self.faults[fault as usize].clone()),
                Term::Prefix(action, rest) => {
                    actions.extend(
                        self.terms
                            .pass(outer, action)
                            .filter(|&action| action != Action::TAU)
                            .map(|action| self.terms.action_name(action)),
                    );
                    vec![rest]
                }
                Term::Filtered(body, inner) => {
                    todo.push((body, self.terms.compose(inner, outer)));
                    continue;
                }
                Term::Constant(call) => vec![self.unfold(id, call, |_, body| Ok(body))?],
                Term::Sum(parts) | Term::Parallel(parts) => parts.into(),
                Term::Synchronised(left, _, right) => vec![left, right],
                Term::Marked(_, body) => vec![body],
            };
            todo.extend(parts.into_iter().map(|part| (part, outer)));
        }
        Ok(actions)
    }

    /// The steps must have been asked for.
    pub fn propositions(&self, id: TermId) -> &[u32] {
        self.held.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Without repeats, in the order of the text.
    pub fn steps(&mut self, id: TermId) -> Result<Vec<(Action, TermId)>> {
        if let Some(Some(row)) = self.rows.get(id.0 as usize) {
            return Ok(self.steps[row.start as usize..row.end as usize].to_vec());
        }
        let mut held = Vec::new();
        let mut steps = deep(|| self.derive(id, &mut held))?;
        let mut seen = FxHashSet::default();
        steps.retain(|&step| seen.insert(step));
        if !held.is_empty() {
            held.sort_unstable();
            held.dedup();
            self.held.insert(id, held);
        }
        self.rows.resize(self.terms.len(), None);
        self.rows[id.0 as usize] =
            Some(self.steps.len() as u32..(self.steps.len() + steps.len()) as u32);
        self.steps.extend(&steps);
        self.budget
            .afford(self.steps.len() / 4 + self.terms.len(), 20, "process terms")?;
        Ok(steps)
    }

    fn derive(&mut self, id: TermId, held: &mut Vec<u32>) -> Result<Vec<(Action, TermId)>> {
        let mut of = |this: &mut Self, part: TermId| {
            let steps = this.steps(part)?;
            held.extend(this.propositions(part));
            Ok::<_, Error>(steps)
        };
        let mut steps = Vec::new();
        match self.terms.get(id).clone() {
            Term::Prefix(action, rest) => steps.push((action, rest)),
            Term::Fault(fault) => return Err(self.faults[fault as usize].clone()),
            Term::Constant(call) => steps = self.unfold(id, call, of)?,
            Term::Sum(parts) => parts
                .iter()
                .try_for_each(|&part| of(self, part).map(|more| steps.extend(more)))?,
            Term::Marked(proposition, body) => {
                steps = of(self, body)?;
                held.push(proposition);
            }
            Term::Filtered(body, filter) => {
                for (action, next) in of(self, body)? {
                    steps.extend(
                        self.terms
                            .pass(filter, action)
                            .map(|action| (action, self.terms.filtered(next, filter))),
                    );
                }
            }
            Term::Parallel(parts) => {
                let mut offers: Vec<(usize, Action, TermId)> = Vec::new();
                for (place, &part) in parts.iter().enumerate() {
                    offers.extend(
                        of(self, part)?
                            .into_iter()
                            .map(|(action, next)| (place, action, next)),
                    );
                }
                for (index, &(place, action, next)) in offers.iter().enumerate() {
                    let mut after = parts.to_vec();
                    after[place] = next;
                    for &(other, _, answer) in offers[..index]
                        .iter()
                        .filter(|o| o.0 != place && o.1 == action.partner())
                    {
                        let mut both = after.clone();
                        both[other] = answer;
                        steps.push((Action::TAU, self.terms.join(Term::Parallel, both)));
                    }
                    steps.push((action, self.terms.join(Term::Parallel, after)));
                    self.budget.afford(
                        self.terms.len() + steps.len() * parts.len() / 16,
                        20,
                        "process terms",
                    )?;
                }
            }
            Term::Synchronised(left, shared, right) => {
                let (lefts, rights, terms) = (of(self, left)?, of(self, right)?, &mut self.terms);
                for &(action, next) in &lefts {
                    let partners = match terms.pass(shared, action) {
                        Some(_) => vec![right],
                        None => rights
                            .iter()
                            .filter(|step| step.0 == action)
                            .map(|step| step.1)
                            .collect(),
                    };
                    steps.extend(
                        partners.into_iter().map(|other| {
                            (action, terms.add(Term::Synchronised(next, shared, other)))
                        }),
                    );
                }
                for (action, next) in rights {
                    steps.extend(
                        terms
                            .pass(shared, action)
                            .map(|_| (action, terms.add(Term::Synchronised(left, shared, next)))),
                    );
                }
            }
        }
        Ok(steps)
    }
}
