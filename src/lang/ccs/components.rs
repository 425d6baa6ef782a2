//! Terms as the local states of a network's components.

use super::notation::{BAR, filter_text, synchronising_bar, write_term};
use super::semantics::Semantics;
use super::term::{FilterKey, TermId};
use crate::base::Result;
use crate::network::{
    ActionId, Actions, Components, LocalId, Offer, Operator, PropositionId, Tightness,
};

/// Components that step by the rules of CCS.
pub(super) struct TermComponents {
    pub semantics: Semantics,
    /// The filters of the network's tree, in the network's order.
    pub filters: Vec<FilterKey>,
}

impl From<TermId> for LocalId {
    fn from(term: TermId) -> LocalId {
        LocalId(term.0)
    }
}

impl From<LocalId> for TermId {
    fn from(local: LocalId) -> TermId {
        TermId(local.0)
    }
}

impl Components for TermComponents {
    fn offers(&mut self, local: LocalId) -> Result<Vec<Offer>> {
        let steps = self.semantics.steps(local.into())?;
        let offers = steps.into_iter().map(|step| Offer {
            action: step.action,
            target: step.target.into(),
        });
        Ok(offers.collect())
    }

    fn propositions(&self, local: LocalId) -> &[PropositionId] {
        self.semantics.propositions(local.into())
    }

    fn proposition_names(&self) -> &[String] {
        self.semantics.terms.proposition_names()
    }

    fn actions(&self) -> &Actions {
        &self.semantics.terms.actions
    }

    fn actions_mut(&mut self) -> &mut Actions {
        &mut self.semantics.terms.actions
    }

    fn cause_of_silence(&mut self, [source, target]: [LocalId; 2]) -> Option<ActionId> {
        let cause = self
            .semantics
            .cause_of_silence(source.into(), target.into());
        cause.ok().flatten()
    }

    fn write_name(&self, local: LocalId, least: Tightness, text: &mut String) {
        write_term(&self.semantics.terms, local.into(), least, text);
    }

    fn operator_text(&self, operator: Operator) -> String {
        let terms = &self.semantics.terms;
        match operator {
            Operator::Parallel => BAR.into(),
            Operator::Synchronised(shared) => {
                synchronising_bar(terms, self.filters[shared.index()])
            }
            Operator::Filter(filter) => filter_text(terms, self.filters[filter.index()]),
        }
    }
}
