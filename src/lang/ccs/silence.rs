//! Why a step within one component is silent. Such a component has started other processes as it ran.

use super::semantics::{Semantics, Step};
use super::term::{FilterKey, Join, Term, TermId};
use crate::base::{Result, deep};
use crate::network::ActionId;

impl Semantics {
    /// The handshake or the hidden action of a silent step, unless that is a plain `tau`.
    pub fn cause_of_silence(&mut self, source: TermId, target: TermId) -> Result<Option<ActionId>> {
        let silent = Step {
            action: ActionId::TAU,
            target,
        };
        if !self.steps(source)?.contains(&silent) {
            return Ok(None);
        }

        deep(|| match self.terms.get(source).clone() {
            Term::Prefix(..) | Term::Fault(_) => Ok(None),
            Term::Sum(parts) => {
                for part in parts {
                    if self.steps(part)?.contains(&silent) {
                        return self.cause_of_silence(part, target);
                    }
                }
                Ok(None)
            }
            Term::Constant(call) => self.unfold(source, call, |this, body| {
                this.cause_of_silence(body, target)
            }),
            Term::Marked(_, body) => self.cause_of_silence(body, target),
            Term::Filtered(body, filter) => self.cause_under(filter, body, target),
            Term::Parallel(parts) => self.cause_among(&parts, target),
            Term::Synchronised(left, _, right) => match *self.terms.get(target) {
                Term::Synchronised(new, ..) if new != left => self.cause_of_silence(left, new),
                Term::Synchronised(.., new) => self.cause_of_silence(right, new),
                _ => Ok(None),
            },
        })
    }

    fn cause_under(
        &mut self,
        filter: FilterKey,
        body: TermId,
        target: TermId,
    ) -> Result<Option<ActionId>> {
        for step in self.steps(body)? {
            let is_silent = self.terms.pass(filter, step.action) == Some(ActionId::TAU);
            if !is_silent || self.terms.filtered(step.target, filter) != target {
                continue;
            }
            if step.action == ActionId::TAU {
                return self.cause_of_silence(body, step.target);
            }
            return Ok(Some(step.action));
        }
        Ok(None)
    }

    fn cause_among(&mut self, parts: &[TermId], target: TermId) -> Result<Option<ActionId>> {
        let mut earlier: Vec<(usize, Step)> = Vec::new();
        for (place, &part) in parts.iter().enumerate() {
            let steps = self.steps(part)?;
            for step in &steps {
                let mut after = parts.to_vec();
                after[place] = step.target;
                if step.action == ActionId::TAU && self.is_parallel(target, &after) {
                    return self.cause_of_silence(part, step.target);
                }

                let partner = step.action.partner();
                for (other_place, other) in earlier.iter().filter(|(_, it)| it.action == partner) {
                    let mut after_both = after.clone();
                    after_both[*other_place] = other.target;
                    if self.is_parallel(target, &after_both) {
                        return Ok(Some(if partner.is_co() {
                            step.action
                        } else {
                            partner
                        }));
                    }
                }
            }
            earlier.extend(steps.into_iter().map(|step| (place, step)));
        }
        Ok(None)
    }

    fn is_parallel(&mut self, term: TermId, parts: &[TermId]) -> bool {
        self.terms.join(Join::Parallel, parts.to_vec()) == term
    }
}
