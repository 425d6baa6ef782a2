//! From a failed comparison to its reason: build the formula, put it into words, and check it.

use super::draft::{Draft, Part, PartId};
use super::huge;
use super::narrate::{narrate, narrate_trace};
use super::refutation::Refutation;
use super::separate::separate;
use super::subject::Subject;
use super::trace::{Literals, trace_formula};
use super::write::write_formula;
use crate::base::limits::Budget;
use crate::base::{Error, ErrorKind, Result};
use crate::engine::symbolic::{Approximants, Party, Trace, Versus};
use crate::explain::judgement::Distinction;
use crate::formula::Formula;
use crate::formula::tree::Mode;
use crate::lts::Lts;
use crate::relation::{Counterexample, Grounds, Relation, Side};

/// A formula that holds on one side and fails on the other, with its meaning in words.
pub(crate) fn distinguish(refutation: &Refutation) -> Result<Distinction> {
    let mut draft = Draft::default();
    let root = separate(&mut draft, refutation)
        .map_err(|error| with_verdict(error, refutation.relation))?;

    let counterexample = match &refutation.decision.grounds {
        Grounds::Counterexample(lts, found) => Some((lts, found)),
        _ => None,
    };
    let [left, right] = refutation.models;
    let rivals = Rivals {
        subjects: [left, right],
        names: &refutation.sides.lts,
        relation: refutation.relation,
        budget: refutation.budget,
    };
    rivals.finish(draft, root, refutation.side, counterexample)
}

/// A huge network and a small system that are not related.
pub(crate) struct Mismatched<'a> {
    pub versus: &'a Versus<'a>,
    /// As the user gave it.
    pub small: &'a Lts,
    pub huge_side: Side,
    pub relation: Relation,
}

impl Mismatched<'_> {
    /// For a bisimilarity, or a simulation of `lower`.
    pub fn by_approximants(
        &self,
        approximants: &Approximants,
        lower: Party,
    ) -> Result<Distinction> {
        let mut draft = Draft::default();
        let strength = self.relation.strength();
        let space = self.versus.space;
        let mut root = space.work(|| {
            Ok(huge::separate(
                &mut draft,
                self.versus,
                approximants,
                strength,
            ))
        })?;

        let mut side = self.huge_side.other();
        if lower == Party::Huge && !self.relation.is_symmetric() {
            root = draft.not(root);
            side = self.huge_side;
        }
        self.rivals().finish(draft, root, side, None)
    }

    /// For a trace of `lower`.
    pub fn by_trace(&self, trace: Trace, lower: Party) -> Result<Distinction> {
        let (lts, found) = huge::as_counterexample(trace, &self.versus.small);
        let mut draft = Draft::default();
        let root = trace_formula(
            &mut draft,
            &lts,
            &found,
            self.relation.strength(),
            Literals::All,
        );

        let side = match lower {
            Party::Huge => self.huge_side,
            Party::Small => self.huge_side.other(),
        };
        self.rivals()
            .finish(draft, root, side, Some((&lts, &found)))
    }

    fn rivals(&self) -> Rivals<'_> {
        let mut subjects: [&dyn Subject; 2] = [self.small; 2];
        subjects[self.huge_side as usize] = self.versus.space;
        Rivals {
            subjects,
            names: &self.versus.small,
            relation: self.relation,
            budget: &self.versus.space.effort.budget,
        }
    }
}

/// The left and the right of a comparison that failed.
struct Rivals<'a> {
    subjects: [&'a dyn Subject; 2],
    /// It has the labels and the propositions that a draft refers to.
    names: &'a Lts,
    relation: Relation,
    budget: &'a Budget,
}

impl Rivals<'_> {
    /// `root` holds in some initial state of `side`, and in none of the other.
    fn finish(
        &self,
        mut draft: Draft,
        mut root: PartId,
        mut side: Side,
        counterexample: Option<(&Lts, &Counterexample)>,
    ) -> Result<Distinction> {
        // What one side can do is easier to follow than what the other cannot.
        if is_denial(draft.get(root)) && self.may_swap_sides() {
            root = draft.not(root);
            side = side.other();
        }

        let subject = self.subjects[side as usize];
        let words = match counterexample {
            Some((lts, found)) if !lts.propositions.is_empty() => narrate_trace(lts, found, side),
            _ => narrate(&mut draft, root, side, subject, self.names, self.budget)?,
        };

        let mut formula = write_formula(&draft, root, self.names);
        if !subject.has_one_start() && !subject.satisfies(&formula, self.budget)? {
            // It fails in every initial state of the other side, so its negation holds there.
            let negation = draft.not(root);
            formula = write_formula(&draft, negation, self.names);
            side = side.other();
        }
        self.check(&formula, side)?;

        Ok(Distinction {
            formula,
            holds_in: side,
            words,
            trace: counterexample.map(|(lts, found)| actions_of(found, lts)),
        })
    }

    /// Whether the negation of a distinguishing formula serves as well, for the other side.
    fn may_swap_sides(&self) -> bool {
        self.relation.is_symmetric() && self.subjects.iter().all(|side| side.has_one_start())
    }

    /// Has the model checker confirm that `formula` holds on `side` and fails on the other.
    fn check(&self, formula: &Formula, side: Side) -> Result<()> {
        let [holder, other] = [side, side.other()].map(|side| self.subjects[side as usize]);
        if holder.satisfies(formula, self.budget)? && !other.satisfies(formula, self.budget)? {
            return Ok(());
        }
        Err(Error::bug(format_args!(
            "the formula made for {} failed its check",
            self.relation
        )))
    }
}

/// A limit that stops the explanation must not hide the verdict.
fn with_verdict(error: Error, relation: Relation) -> Error {
    if error.kind() != ErrorKind::Limit {
        return error;
    }
    error.help(format!(
        "{relation} does not hold, but the formula that shows it is too large"
    ))
}

/// Whether the part opens with a box or a negation.
fn is_denial(part: &Part) -> bool {
    matches!(
        part,
        Part::Modal(Mode::All, ..) | Part::Not(_) | Part::Literal(_, false)
    )
}

/// The names of the actions of a trace.
fn actions_of(found: &Counterexample, lts: &Lts) -> Vec<String> {
    let names = found.steps.iter().map(|&(label, _)| lts.labels.name(label));
    names.map(String::from).collect()
}
