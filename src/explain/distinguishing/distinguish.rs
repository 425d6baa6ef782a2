//! From a failed comparison to its reason: build the formula, put it into words, and check it.

use super::draft::{Draft, Part, PartId};
use super::narrate::{narrate, narrate_odd_state, narrate_trace};
use super::refutation::Refutation;
use super::separate::separate;
use super::spelling::{Spellings, unquoted, unquoted_proposition};
use super::subject::Subject;
use super::trace::{Literals, trace_formula};
use super::write::{labels_in, write_formula, write_spelt};
use super::{brief, huge};
use crate::base::limits::Budget;
use crate::base::{Error, ErrorKind, Result};
use crate::engine::symbolic::{Approximants, Party, Trace, Versus};
use crate::explain::judgement::Distinction;
use crate::explain::words::Narration;
use crate::formula::Formula;
use crate::formula::tree::{Actions, Mode};
use crate::lts::{LabelId, Lts, Names, Strength};
use crate::relation::{Counterexample, Grounds, Relation, Side};

/// So many labels of a formula, and so many propositions, are tried without their quotes.
const MOST_SPELT: usize = 200;

/// A formula that holds on one side and fails on the other, with its meaning in words.
pub(crate) fn distinguish(refutation: &Refutation) -> Result<Distinction> {
    // After a long silent run, a formula about the initial states is quadratic in its length.
    if let Grounds::Branching(..) = refutation.decision.grounds {
        let modest = refutation.budget.at_most(brief::MODEST);
        match from_the_start(refutation, &modest) {
            Err(limit) if limit.kind() == ErrorKind::Limit => refutation.budget.poll()?,
            found => return with_brief_form(found?, refutation),
        }
        if let Some(brief) = brief_form(refutation, u32::MAX)? {
            return Ok(brief);
        }
    }

    match from_the_start(refutation, refutation.budget) {
        Err(limit) if limit.kind() == ErrorKind::Limit => {
            refutation.budget.poll()?;
            brief_form(refutation, u32::MAX)?.ok_or(limit)
        }
        found => with_brief_form(found?, refutation),
    }
}

/// The usual formula, which follows the two systems from their initial states.
fn from_the_start(refutation: &Refutation, budget: &Budget) -> Result<Distinction> {
    let mut draft = Draft::default();
    let root = separate(
        &mut draft,
        &Refutation {
            budget,
            ..*refutation
        },
    )
    .map_err(|error| with_verdict(error, refutation.relation))?;

    let counterexample = match &refutation.decision.grounds {
        Grounds::Counterexample(lts, found) => Some((lts, found)),
        _ => None,
    };
    Rivals::of(refutation).finish(draft, root, refutation.side, counterexample)
}

fn with_brief_form(mut usual: Distinction, refutation: &Refutation) -> Result<Distinction> {
    usual.brief = brief_form(refutation, usual.size)?.map(Box::new);
    Ok(usual)
}

/// A formula `<-*>F` that is smaller than `size`, if there is one.
fn brief_form(refutation: &Refutation, size: u32) -> Result<Option<Distinction>> {
    // That a state is nowhere cannot be seen from a part of a model.
    if size <= 2
        || refutation
            .models
            .iter()
            .any(|model| model.frontier.is_some())
    {
        return Ok(None);
    }
    let mut draft = Draft::default();
    let Some(odd) = brief::odd_state(&mut draft, refutation, size - 2)? else {
        return Ok(None);
    };
    if draft.size(odd.formula) >= size {
        return Ok(None);
    }

    let rivals = Rivals::of(refutation);
    let words = narrate_odd_state(&draft, odd.mark, odd.side, rivals.names);
    let mut brief = rivals.seal(draft, odd.formula, odd.side, words)?;

    let mut trail = odd.trail;
    if let Names::Unknown = refutation.models[odd.side as usize].names {
        trail.lts.names = Names::Unknown;
    }
    brief.trail = Some(Box::new(trail));
    Ok(Some(brief))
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

impl<'a> Rivals<'a> {
    fn of(refutation: &Refutation<'a>) -> Self {
        let [left, right] = refutation.models;
        Rivals {
            subjects: [left, right],
            names: &refutation.sides.lts,
            relation: refutation.relation,
            budget: refutation.budget,
        }
    }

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

        let mut distinction = self.seal(draft, root, side, words)?;
        distinction.trace = counterexample.map(|(lts, found)| actions_of(found, lts));
        Ok(distinction)
    }

    /// Writes out such a `root`, and checks it.
    fn seal(
        &self,
        mut draft: Draft,
        mut root: PartId,
        mut side: Side,
        words: Narration,
    ) -> Result<Distinction> {
        let subject = self.subjects[side as usize];
        let mut formula = write_formula(&draft, root, self.names);
        if !subject.has_one_start() && !subject.satisfies(&formula, self.budget)? {
            // It fails in every initial state of the other side, so its negation holds there.
            root = draft.not(root);
            formula = write_formula(&draft, root, self.names);
            side = side.other();
        }
        self.check(&formula, side)?;

        Ok(Distinction {
            readable: self
                .readable(&draft, root)
                .unwrap_or_else(|| formula.clone()),
            formula,
            size: draft.size(root),
            depth: draft.depth(root),
            holds_in: side,
            words,
            trace: None,
            trail: None,
            brief: None,
        })
    }

    /// The formula with fewer quotes, if any can go, and without `tau` if there are no actions.
    fn readable(&self, draft: &Draft, root: PartId) -> Option<Formula> {
        let systems = self.subjects.map(Subject::signature);
        let mut spellings = Spellings::default();
        for label in labels_in(draft, root).into_iter().take(MOST_SPELT) {
            if let Some(spelling) = unquoted(self.names.labels.name(label), systems) {
                spellings.labels.insert(label, spelling);
            }
        }
        if self.relation.strength() == Strength::Strong
            && systems.iter().all(|lts| lts.has_no_actions())
            && self.names.is_kripke()
        {
            spellings.labels.insert(LabelId::TAU, Actions::except([]));
        }
        for (index, proposition) in self.names.propositions.iter().enumerate().take(MOST_SPELT) {
            if let Some(spelling) = unquoted_proposition(&proposition.name, systems) {
                spellings.propositions.insert(index, spelling);
            }
        }

        let is_plainer = !spellings.labels.is_empty() || !spellings.propositions.is_empty();
        is_plainer.then(|| write_spelt(draft, root, self.names, &spellings))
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
