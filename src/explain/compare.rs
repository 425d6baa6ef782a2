//! A comparison with its reason. `relation` decides it, and `distinguishing` explains a no.

use super::distinguishing::{Refutation, distinguish};
use super::judgement::Judgement;
use crate::base::limits::{Budget, PARALLEL_WORK};
use crate::base::{Error, ErrorKind, Result, Threshold, count};
use crate::lts::Lts;
use crate::relation::{self, Decision, Grounds, Question, Relation, Sides};

/// From so many transitions in each system, the two are prepared side by side.
const PARALLEL_STEPS: Threshold = Threshold::new(PARALLEL_WORK, 1);

/// Two systems, ready for any number of questions.
pub(crate) struct Comparer<'a> {
    /// The left and the right, on which formulas are checked.
    pub models: [Lts; 2],
    /// Their reachable parts as one system, on which relations are decided.
    pub sides: Sides,
    pub budget: &'a Budget,
}

impl<'a> Comparer<'a> {
    pub fn new(left: &Lts, right: &Lts, budget: &'a Budget) -> Result<Self> {
        let smaller = left.transition_count().min(right.transition_count());
        let (left_part, right_part) = if smaller < PARALLEL_STEPS.get() {
            (left.reachable_part(), right.reachable_part())
        } else {
            rayon::join(|| left.reachable_part(), || right.reachable_part())
        };

        Ok(Comparer {
            models: [left, right].map(Lts::without_aliases),
            sides: Sides::new(&left_part, &right_part)?,
            budget,
        })
    }

    /// The verdict with its reason.
    pub fn compare(&self, question: Question) -> Result<Judgement> {
        let decision = self.decide(question)?;
        self.explain(question, &decision)
    }

    /// The verdict, with what the engine found on its way there.
    pub fn decide(&self, question: Question) -> Result<Decision> {
        relation::decide(&self.sides, question, self.budget)
    }

    /// The reason for a decision of this question.
    pub fn explain(&self, question: Question, decision: &Decision) -> Result<Judgement> {
        let Some((side, state)) = decision.unmatched else {
            let outcome = Ok(witness_in_words(question, &decision.grounds)?);
            return Ok(Judgement { outcome });
        };

        // Weak modalities are plainer than untils, and branching bisimilarity preserves them too.
        if matches!(decision.grounds, Grounds::Branching(..))
            && let Some(weak) = self.refute_weak_bisimilarity()?
        {
            return Ok(weak);
        }

        let refutation = Refutation {
            models: &self.models,
            sides: &self.sides,
            relation: question.relation,
            decision,
            side,
            state,
            budget: self.budget,
        };
        let outcome = Err(distinguish(&refutation)?);
        Ok(Judgement { outcome })
    }

    /// `None` if the systems are weakly bisimilar, or if a limit is reached first.
    fn refute_weak_bisimilarity(&self) -> Result<Option<Judgement>> {
        let question = Question {
            relation: Relation::WeakBisim,
            below: None,
        };
        match self.compare(question) {
            Ok(judgement) if judgement.holds() => Ok(None),
            Ok(judgement) => Ok(Some(judgement)),
            Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// A sentence that says what a yes means.
fn witness_in_words(question: Question, grounds: &Grounds) -> Result<String> {
    match grounds {
        Grounds::Levels(_, partition, _) | Grounds::Branching(_, partition) => {
            let classes = count(partition.len(), "class");
            Ok(format!("The states of both fall into {classes}."))
        }
        Grounds::Simulation(_) => Ok(simulation_in_words(question)),
        Grounds::Inclusion => Ok(inclusion_in_words(question)),
        Grounds::Counterexample(..) => Err(Error::bug("a counterexample has no start")),
    }
}

/// What it means that a simulation or a bisimilarity holds.
pub(super) fn simulation_in_words(question: Question) -> String {
    match question.lower_sides()[..] {
        [lower] => format!(
            "Whatever the {lower} does, the {} can follow, step by step.",
            lower.other()
        ),
        _ => "Whatever one of them does, the other can follow, step by step.".into(),
    }
}

/// What it means that traces or failures are included.
pub(super) fn inclusion_in_words(question: Question) -> String {
    let what = match question.relation {
        Relation::Trace => "traces",
        Relation::WeakTrace => "visible traces",
        Relation::MaximalTrace | Relation::WeakMaximalTrace => "traces, with the ways they end",
        Relation::FailuresDivergences => "traces, refusals and divergences",
        _ => "traces, with what may be refused after each",
    };
    match question.lower_sides()[..] {
        [lower] => format!("The {} has all of the {lower}'s {what}.", lower.other()),
        _ => format!("Both have the same {what}."),
    }
}
