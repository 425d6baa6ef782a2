//! Every relation between two models, both ways.

use super::compare::{Compared, decide};
use super::models::TwoModels;
use super::session::Session;
use crate::base::{ErrorKind, Result};
use crate::explain::{self, Comparer};
use crate::lang::Engine;
use crate::lang::Remark;
use crate::query::{AnyRelation, Comparison, Criterion, Finding, TimedRelation};
use crate::relation::{Question, Relation, Side};

pub(crate) struct Spectrum {
    /// Finest first.
    pub rows: Vec<Row>,
    /// Why the coarsest relation that fails does.
    pub coarsest_failure: Option<Compared>,
    pub remarks: [Option<Remark>; 2],
}

pub(crate) struct Row {
    pub relation: AnyRelation,
    /// For each side, whether it is below the other. `None` where a limit was reached.
    pub below: [Option<bool>; 2],
    /// The relations that follow from this one directly.
    pub implies: Vec<AnyRelation>,
}

impl Row {
    /// Whether the two are equivalent.
    pub fn holds(&self) -> Option<bool> {
        match self.below {
            [Some(false), _] | [_, Some(false)] => Some(false),
            [Some(true), Some(true)] => Some(true),
            _ => None,
        }
    }
}

pub(super) fn ask(models: &TwoModels, session: &Session) -> Result<Spectrum> {
    let mut spectrum = Spectrum {
        rows: Vec::new(),
        coarsest_failure: None,
        remarks: models.remarks(session)?,
    };
    if models.are_timed(session)? {
        spectrum.add_timed_relations(models, session)?;
    } else {
        spectrum.add_untimed_relations(models, session)?;
    }
    Ok(spectrum)
}

impl Spectrum {
    fn add_untimed_relations(&mut self, models: &TwoModels, session: &Session) -> Result<()> {
        let [left, right] = models.systems_for(Relation::WeakBisim, session)?;
        let budget = session.budget(&models.options);
        let comparer = Comparer::new(&left, &right, &budget)?;
        let has_propositions = !comparer.sides.lts.propositions.is_empty();

        let mut coarsest_failure = None;
        for (relation, below) in explain::spectrum::spectrum(&comparer)? {
            let implies = relation.implies(has_propositions).iter();
            self.rows.push(Row {
                relation: AnyRelation::Untimed(relation),
                below,
                implies: implies
                    .map(|&coarser| AnyRelation::Untimed(coarser))
                    .collect(),
            });

            if below.contains(&Some(false)) {
                let side = if below[0] == Some(false) {
                    Side::Left
                } else {
                    Side::Right
                };
                let below = (!relation.is_symmetric()).then_some(side);
                coarsest_failure = Some(Question { relation, below });
            }
        }

        if let Some(question) = coarsest_failure {
            let comparison = Comparison {
                up_to: None,
                engine: Engine::Explicit,
                criterion: Criterion::of(question),
                finding: Finding::Systems(comparer.compare(question)?),
            };
            self.coarsest_failure = Some(Compared::plain(comparison));
        }
        Ok(())
    }

    /// They form a chain, so after one that holds nothing is left to decide.
    fn add_timed_relations(&mut self, models: &TwoModels, session: &Session) -> Result<()> {
        let chain = TimedRelation::ALL.map(AnyRelation::Timed);
        for (index, &relation) in chain.iter().enumerate() {
            let is_implied = self
                .rows
                .last()
                .is_some_and(|finer| finer.holds() == Some(true));
            let below = if is_implied {
                [Some(true); 2]
            } else if relation.is_symmetric() {
                [self.try_one(Criterion::new(relation, None), models, session)?; 2]
            } else {
                [
                    self.try_one(Criterion::new(relation, Some(Side::Left)), models, session)?,
                    self.try_one(Criterion::new(relation, Some(Side::Right)), models, session)?,
                ]
            };

            let implies = chain.get(index + 1).into_iter().copied().collect();
            self.rows.push(Row {
                relation,
                below,
                implies,
            });
        }
        Ok(())
    }

    /// `None` if a limit is reached. A failure is kept as the coarsest so far.
    fn try_one(
        &mut self,
        criterion: Criterion,
        models: &TwoModels,
        session: &Session,
    ) -> Result<Option<bool>> {
        match decide(criterion, models, session) {
            Ok(comparison) if comparison.holds() => Ok(Some(true)),
            Ok(comparison) => {
                self.coarsest_failure = Some(Compared::plain(comparison));
                Ok(Some(false))
            }
            Err(limit) if limit.kind() == ErrorKind::Limit => {
                session.budget.poll()?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}
