//! A comparison with its reason: what witnesses a yes, or a checked formula for a no.

use super::cover::{Cover, Ranking};
use super::draft::{Draft, Part, PartId};
use super::until::Untils;
use super::words;
use crate::base::limits::{Budget, PARALLEL_WORK};
use crate::base::{Error, ErrorKind, Result, count};
use crate::engine::explicit::{self, Wanted};
use crate::formula::Formula;
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{
    self, Counterexample, Decision, Ending, Grounds, Partition, Question, Relation, Side, Sides,
    can_idle,
};

/// Why two systems are not related.
#[derive(Clone, Debug)]
pub struct Distinction {
    pub(crate) formula: Formula,
    pub(crate) holds_in: Side,
    pub(crate) words: words::Narration,
    pub(crate) trace: Option<Vec<String>>,
}

impl Distinction {
    /// A formula that has been checked to hold on one side and to fail on the other.
    ///
    /// The relation preserves it, except that it tells a deadlock from a divergence even where
    /// [`Relation::WeakMaximalTrace`] or [`Relation::FailuresDivergences`] lets one stand for the other.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The side that satisfies the formula.
    pub fn holds_in(&self) -> Side {
        self.holds_in
    }
}

/// Whether two systems are related, and why.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// For a yes, the size of its witness in words.
    pub(crate) outcome: Result<String, Distinction>,
}

impl Judgement {
    /// Whether the systems are related.
    pub fn holds(&self) -> bool {
        self.outcome.is_ok()
    }

    /// The reason, when they are not.
    pub fn distinction(&self) -> Option<&Distinction> {
        self.outcome.as_ref().err()
    }
}

/// Two systems, ready for any number of questions.
pub(crate) struct Comparer<'a> {
    pub models: [Lts; 2],
    pub sides: Sides,
    pub budget: &'a Budget,
}

impl<'a> Comparer<'a> {
    pub fn new(left: &Lts, right: &Lts, budget: &'a Budget) -> Result<Self> {
        let [ours, theirs] =
            match left.transition_count().min(right.transition_count()) < PARALLEL_WORK {
                true => [left, right].map(Lts::reachable_part),
                false => rayon::join(|| left.reachable_part(), || right.reachable_part()).into(),
            };
        Ok(Comparer {
            models: [left, right].map(Lts::without_aliases),
            sides: Sides::new(&ours, &theirs)?,
            budget,
        })
    }

    pub fn decide(&self, question: Question) -> Result<Decision> {
        relation::decide(&self.sides, question, self.budget)
    }

    pub fn compare(&self, question: Question) -> Result<Judgement> {
        self.explain(question, &self.decide(question)?)
    }

    pub fn explain(&self, question: Question, decision: &Decision) -> Result<Judgement> {
        let Some((mut side, state)) = decision.unmatched else {
            let witness = match &decision.grounds {
                Grounds::Levels(_, partition, _) | Grounds::Branching(_, partition) => {
                    format!(
                        "The states of both fall into {}.",
                        count(partition.len(), "class")
                    )
                }
                Grounds::Simulation(game) => format!(
                    "Witnessed by {} of classes of bisimilar states.",
                    count(game.standing().count(), "pair")
                ),
                Grounds::Inclusion { pairs } => {
                    format!(
                        "Witnessed by {} of a state and the set that follows it.",
                        count(*pairs, "pair")
                    )
                }
                Grounds::Counterexample(..) => {
                    return Err(Error::bug("a counterexample has no start"));
                }
            };
            return Ok(Judgement {
                outcome: Ok(witness),
            });
        };
        if let Grounds::Branching(..) = decision.grounds {
            // Weak modalities are plainer than untils, and branching bisimilarity preserves them too.
            match self.compare(Question {
                relation: Relation::WeakBisim,
                below: None,
            }) {
                Ok(weak) if !weak.holds() => return Ok(weak),
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                _ => {}
            }
        }
        let mut draft = Draft::default();
        let too_large = |error: Error| match error.kind() {
            ErrorKind::Limit => error.help(format!(
                "{} does not hold, but the formula that shows it is too large",
                question.relation
            )),
            _ => error,
        };
        let mut root = self
            .separate(&mut draft, question, decision, side, state)
            .map_err(too_large)?;
        let lone = |side: Side| self.sides.initial[side as usize].len() == 1;
        let opens_with_box = matches!(
            draft.get(root),
            Part::Modal(Mode::All, ..) | Part::Not(_) | Part::Literal(_, false)
        );
        let symmetric = question.relation.is_symmetric() && lone(Side::Left) && lone(Side::Right);
        if symmetric && opens_with_box {
            (root, side) = (draft.not(root), side.other());
        }
        let words = match &decision.grounds {
            Grounds::Counterexample(lts, found) if !lts.propositions.is_empty() => {
                words::narrate_trace(lts, found, side)
            }
            _ => words::narrate(&mut draft, root, side, self)?,
        };
        let mut formula = draft.formula(root, &self.sides.lts);
        // It fails in every initial state of the other side, so its negation holds there.
        if !lone(side) && !self.satisfies(side, &formula)? {
            let negation = draft.not(root);
            (formula, side) = (draft.formula(negation, &self.sides.lts), side.other());
        }
        if !self.satisfies(side, &formula)? || self.satisfies(side.other(), &formula)? {
            return Err(Error::bug(format_args!(
                "the formula made for {} failed its check",
                question.relation
            )));
        }
        let trace = match &decision.grounds {
            Grounds::Counterexample(lts, found) => Some(
                found
                    .steps
                    .iter()
                    .map(|step| lts.labels.name(step.0).into())
                    .collect(),
            ),
            _ => None,
        };
        Ok(Judgement {
            outcome: Err(Distinction {
                formula,
                holds_in: side,
                words,
                trace,
            }),
        })
    }

    fn satisfies(&self, side: Side, formula: &Formula) -> Result<bool> {
        Ok(explicit::check(
            formula,
            &self.models[side as usize],
            Wanted::default(),
            self.budget,
        )?
        .holds)
    }

    /// A formula that holds in `state`, and in no initial state of the other side.
    fn separate(
        &self,
        draft: &mut Draft,
        question: Question,
        decision: &Decision,
        side: Side,
        state: StateId,
    ) -> Result<PartId> {
        let (budget, rivals) = (self.budget, &self.sides.initial[side.other() as usize]);
        let (holder, others) = (decision.image(state), decision.images(rivals));
        match &decision.grounds {
            Grounds::Levels(lts, partition, strength) => {
                let mut cover =
                    Cover::new(draft, lts, Ranking::Rounds(partition), *strength, budget);
                let alike = |other: &StateId| {
                    partition.block(decision.image(*other)) == partition.block(holder)
                };
                let (same, different): (Vec<StateId>, Vec<StateId>) =
                    rivals.iter().partition(|other| alike(other));
                let mut conjuncts = vec![cover.separate(&[holder], &decision.images(&different))?];
                for other in same {
                    conjuncts.push(self.first_step(
                        &mut cover,
                        decision,
                        (lts, partition),
                        [state, other],
                    )?);
                }
                Ok(draft.junction(Mode::All, conjuncts))
            }
            Grounds::Branching(lts, partition) => Untils {
                draft,
                lts,
                partition,
                budget,
                solved: Default::default(),
            }
            .separate_all(holder, others),
            Grounds::Simulation(game) => Cover::new(
                draft,
                &game.lts,
                Ranking::Game(game),
                question.relation.strength(),
                budget,
            )
            .separate(&[holder], &others),
            Grounds::Counterexample(lts, found) => {
                Ok(trace(draft, lts, found, question.relation.strength()))
            }
            Grounds::Inclusion { .. } => Err(Error::bug("an inclusion has an unmatched state")),
        }
    }

    /// For weakly bisimilar states, of which only one can take a silent step and remain what it is.
    fn first_step(
        &self,
        cover: &mut Cover,
        decision: &Decision,
        (lts, partition): (&Lts, &Partition),
        [state, other]: [StateId; 2],
    ) -> Result<PartId> {
        let idles = can_idle(&self.sides, &decision.stand_in, lts, partition, state);
        let busy = Vec::from_iter(self.sides.lts.silent(if idles { other } else { state }));
        let same = cover.separate(
            &[decision.image(state)],
            &lts.after(&decision.images(&busy), LabelId::TAU, Strength::Weak),
        )?;
        let later = if busy.is_empty() {
            same
        } else {
            cover
                .draft
                .modal(Mode::Any, Strength::Weak, LabelId::TAU, same)
        };
        let part = cover
            .draft
            .modal(Mode::Any, Strength::Strong, LabelId::TAU, later);
        Ok(if idles { part } else { cover.draft.not(part) })
    }
}

/// The trace with its ending. Where states differ in their propositions, it says which hold all along.
fn trace(draft: &mut Draft, lts: &Lts, found: &Counterexample, strength: Strength) -> PartId {
    let valuations = lts.valuations();
    let mut kinds: Vec<StateId> = lts.states().collect();
    kinds.sort_by_key(|state| valuations[state.index()]);
    kinds.dedup_by_key(|state| valuations[state.index()]);
    let describe = |draft: &mut Draft, state: StateId| {
        let (mut rivals, mut literals) = (kinds.clone(), Vec::new());
        for wanted in [true, false] {
            for (index, p) in lts
                .propositions
                .iter()
                .enumerate()
                .filter(|(_, p)| p.states.contains(state) == wanted)
            {
                let before = rivals.len();
                rivals.retain(|&rival| p.states.contains(rival) == wanted);
                literals.extend(
                    (rivals.len() < before).then(|| draft.add(Part::Literal(index, wanted))),
                );
            }
        }
        draft.junction(Mode::All, literals)
    };
    let then = |draft: &mut Draft, state: StateId, label: LabelId, rest: PartId| match strength {
        Strength::Weak if kinds.len() > 1 => {
            let meanwhile = describe(draft, state);
            draft.add(Part::Until(meanwhile, label, rest))
        }
        _ => draft.modal(Mode::Any, strength, label, rest),
    };
    let at = |draft: &mut Draft, state: StateId, rest: PartId| {
        let here = describe(draft, state);
        draft.junction(Mode::All, vec![here, rest])
    };
    let last = found.steps.last().map_or(found.start, |step| step.1);
    let ending = match &found.ending {
        Ending::None => Part::Junction(Mode::All, Vec::new()),
        Ending::Deadlock => Part::Refuses(None),
        Ending::Refusal(labels) => Part::Refuses(Some(labels.clone())),
        Ending::Divergence => Part::Diverges(describe(draft, last)),
    };
    let mut part = draft.add(ending);
    if strength == Strength::Weak && matches!(found.ending, Ending::Deadlock | Ending::Refusal(_)) {
        part = at(draft, last, part);
        part = then(draft, last, LabelId::TAU, part);
    }
    part = at(draft, last, part);
    for (index, &(label, _)) in found.steps.iter().enumerate().rev() {
        let source = index
            .checked_sub(1)
            .map_or(found.start, |before| found.steps[before].1);
        part = then(draft, source, label, part);
        part = at(draft, source, part);
    }
    part
}
