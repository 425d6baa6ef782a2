//! The modalities with which a formula may open, if it is to hold on some states and fail on
//! others.
//!
//! They are the attacker's moves in the bisimulation game, played on sets of states:
//!
//! - `<a>F` excludes another state if each holder has an `a`-step that none of its `a`-steps
//!   answers. `F` must then separate the targets of those steps from all of its `a`-successors.
//! - `[a]F` excludes another state if it has an `a`-step that no `a`-step of a holder answers. `F`
//!   must then separate all `a`-successors of the holders from the target of that step.
//!
//! One step answers another unless the ranking tells their targets apart within the depth left.

use super::ranking::{Ranking, Rivals};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::Relation;

/// For one label, this many steps of the first holder are tried as diamonds.
const DIAMONDS_PER_LABEL: usize = 20;
/// With more attacks than this, no further label is tried.
const ENOUGH_ATTACKS: usize = 200;

/// A modality, and what is left for its body to do.
pub(super) struct Attack {
    pub mode: Mode,
    pub label: LabelId,
    /// The states in which the whole will fail. Never empty.
    pub excluded: Vec<StateId>,
    /// The states in which the body must hold.
    pub next_holders: Vec<StateId>,
    /// The states in which the body must fail.
    pub next_others: Vec<StateId>,
}

impl Attack {
    /// How many pairs of states the body must separate.
    pub fn pairs_left(&self) -> usize {
        self.next_holders.len() * self.next_others.len()
    }
}

/// The search for modalities that hold on all `holders` and fail on some `others`.
pub(super) struct Attacker<'a> {
    pub lts: &'a Lts,
    pub ranking: Ranking<'a>,
    pub strength: Strength,
    pub holders: &'a [StateId],
    pub others: &'a [StateId],
    /// The depth that a body may have.
    pub body_depth: u32,
}

/// Where one label leads.
struct Successors<'a> {
    label: LabelId,
    /// For each holder, in order.
    of_holders: Vec<Vec<StateId>>,
    /// For each of the others, in order.
    of_others: Vec<Rivals<'a>>,
}

impl Attacker<'_> {
    /// The attacks, label by label. For each label the diamonds come before the box.
    pub fn attacks(&self) -> Vec<Attack> {
        let mut attacks = Vec::new();
        for label in self.labels() {
            let of_others = self.after_each(self.others, label).into_iter();
            let successors = Successors {
                label,
                of_holders: self.after_each(self.holders, label),
                of_others: of_others
                    .map(|targets| self.ranking.rivals(targets, self.body_depth))
                    .collect(),
            };
            self.add_diamonds(&successors, &mut attacks);
            self.add_box(&successors, &mut attacks);
            if attacks.len() > ENOUGH_ATTACKS {
                break;
            }
        }
        attacks
    }

    /// The labels that may open a formula: for a diamond those of any one holder, and for a box
    /// those of the others.
    fn labels(&self) -> Vec<LabelId> {
        let for_diamonds = self.enabled(&self.holders[..1]);
        let for_boxes = self.enabled(self.others);
        let mut labels = [&for_diamonds[..], &for_boxes].concat();
        labels.sort_unstable();
        labels.dedup();

        // A body that can only be `tt` or `ff` needs a label that some of the states lack.
        if self.body_depth == 0 && self.lts.propositions.is_empty() {
            let mut common = for_diamonds;
            for &other in self.others {
                let own = self.enabled(&[other]);
                common.retain(|label| own.binary_search(label).is_ok());
            }
            labels.retain(|label| common.binary_search(label).is_err());
        }

        // Visible actions read better than silent ones.
        labels.sort_by_key(|&label| label == LabelId::TAU);
        labels
    }

    /// The labels that any of `states` can take, in order.
    fn enabled(&self, states: &[StateId]) -> Vec<LabelId> {
        let mut sources = states.to_vec();
        if self.strength == Strength::Weak {
            sources = self.lts.after(states, LabelId::TAU, Strength::Weak);
        }

        let mut labels = Vec::new();
        for source in sources {
            labels.extend(self.lts.enabled(source));
        }
        // A weak silent step may stand still.
        if self.strength == Strength::Weak {
            labels.push(LabelId::TAU);
        }
        labels.sort_unstable();
        labels.dedup();
        labels
    }

    /// For each state, those of its successors that a body can tell from each other.
    fn after_each(&self, states: &[StateId], label: LabelId) -> Vec<Vec<StateId>> {
        let mut successors = Vec::with_capacity(states.len());
        for &state in states {
            let targets = self.lts.after(&[state], label, self.strength);
            successors.push(self.ranking.representatives(targets, self.body_depth));
        }
        successors
    }

    /// Tries a diamond for each step of the first holder that beats some other state.
    fn add_diamonds(&self, successors: &Successors, attacks: &mut Vec<Attack>) {
        let everyone: Vec<usize> = (0..self.others.len()).collect();
        let mut tried = 0;
        for &target in &successors.of_holders[0] {
            let beaten = self.beaten_by(target, &everyone, successors);
            if beaten.is_empty() {
                continue;
            }
            if let Some(diamond) = self.diamond(target, beaten, successors) {
                attacks.push(diamond);
            }
            tried += 1;
            if tried == DIAMONDS_PER_LABEL {
                break;
            }
        }
    }

    /// Those `among` the others, by index, that have no answer to a step into `target`.
    fn beaten_by(&self, target: StateId, among: &[usize], successors: &Successors) -> Vec<usize> {
        let mut beaten = Vec::new();
        for &other in among {
            if successors.of_others[other].are_apart_from(target) {
                beaten.push(other);
            }
        }
        beaten
    }

    /// The diamond in which the first holder steps into `first`, which beats `beaten`. Each further
    /// holder takes the step that keeps most of these beaten. `None` if none stays beaten.
    fn diamond(
        &self,
        first: StateId,
        mut beaten: Vec<usize>,
        successors: &Successors,
    ) -> Option<Attack> {
        let mut next_holders = vec![first];
        for targets in &successors.of_holders[1..] {
            let (target, still_beaten) = targets
                .iter()
                .map(|&target| (target, self.beaten_by(target, &beaten, successors)))
                .max_by_key(|(_, still_beaten)| still_beaten.len())?;
            if still_beaten.is_empty() {
                return None;
            }
            next_holders.push(target);
            beaten = still_beaten;
        }

        let mut excluded = Vec::new();
        let mut next_others = Vec::new();
        for other in beaten {
            excluded.push(self.others[other]);
            next_others.extend(&successors.of_others[other].states);
        }
        Some(Attack {
            mode: Mode::Any,
            label: successors.label,
            excluded,
            next_holders,
            next_others,
        })
    }

    /// Adds the box for this label, if the logic has it and it excludes any state.
    fn add_box(&self, successors: &Successors, attacks: &mut Vec<Attack>) {
        let answers = successors.of_holders.concat();
        // The logic of simulation has no boxes. That of ready simulation has only `[a]ff`.
        if let Ranking::Game(simulation) = self.ranking
            && !(simulation.relation == Relation::ReadySim && answers.is_empty())
        {
            return;
        }

        let answers = self.ranking.rivals(answers, self.body_depth);
        let mut excluded = Vec::new();
        let mut next_others = Vec::new();
        for (&other, targets) in self.others.iter().zip(&successors.of_others) {
            let unanswered = targets
                .states
                .iter()
                .find(|&&target| answers.are_apart_from(target));
            if let Some(&target) = unanswered {
                excluded.push(other);
                next_others.push(target);
            }
        }

        if !excluded.is_empty() {
            attacks.push(Attack {
                mode: Mode::All,
                label: successors.label,
                excluded,
                next_holders: answers.states,
                next_others,
            });
        }
    }
}
