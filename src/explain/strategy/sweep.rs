//! A claim about every reachable state, as one sentence.
//!
//! It is a fixpoint `X = F and [L]X` that holds, or `X = F or <L>X` that fails. The loser picks the
//! way, so the winner wins `F` in all the states that steps in `L` reach.

use super::claims::{Fact, Ruling, is_telling, offered, refused, some_actions};
use crate::explain::words::listed;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{LabelId, LabelSet, Lts, StateId, StateSet};

/// The most conditions that the sentence names.
const NAMED: usize = 3;

pub(crate) struct Sweep<'a> {
    ruling: Ruling<'a>,
    /// Whether it is all of the formula.
    pub is_whole: bool,
    pub steps: &'a LabelSet,
    conditions: Vec<NodeId>,
}

/// From where the states of a sweep are reached.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reached {
    FromTheStart,
    FromThere,
}

impl<'a> Sweep<'a> {
    /// `None` unless the node is such a fixpoint. The silent steps of a weak modality do not count.
    pub fn at(ruling: Ruling<'a>, id: NodeId) -> Option<Sweep<'a>> {
        let system = ruling.system;
        let id = unwrapped(system, id);
        let Node::Fixpoint { body, .. } = system.node(id) else {
            return None;
        };
        let Node::Junction(mode, operands) = system.node(*body) else {
            return None;
        };
        if Player::choosing(*mode) == ruling.winner() {
            return None;
        }

        let mut steps = None;
        let mut conditions = Vec::new();
        for &operand in operands {
            match system.node(operand) {
                Node::Modal(own, labels, next) if own == mode && *next == id && steps.is_none() => {
                    steps = Some(labels);
                }
                _ => conditions.push(operand),
            }
        }
        let steps = steps.filter(|steps| steps.single() != Some(LabelId::TAU))?;
        Some(Sweep {
            ruling,
            is_whole: id == unwrapped(system, system.root),
            steps,
            conditions,
        })
    }

    /// How many states it covers in a listed system.
    pub fn count(&self, lts: &Lts, start: StateId) -> usize {
        let is_followed = self.steps.table(lts.labels.len());
        let mut seen = StateSet::of(lts.state_count(), [start]);
        let mut waiting = vec![start];
        while let Some(state) = waiting.pop() {
            for step in lts.steps(state) {
                if is_followed[step.label().index()] && seen.insert(step.state()) {
                    waiting.push(step.state());
                }
            }
        }
        seen.count()
    }

    /// `count` is the number of its states, and more than one.
    pub fn sentence(&self, count: &str, reached: Reached) -> String {
        let states = self.states_in_words(count, reached);
        let ruling = self.ruling;
        if let [only] = self.conditions[..] {
            if let Some(actions) = refused(ruling, only).and_then(|it| some_actions(it, ruling.lts))
            {
                return format!("none of {states} can do {actions}");
            }
            if offered(ruling, only).is_some_and(|labels| self.is_every_step(labels)) {
                return format!("none of {states} is a deadlock");
            }
        }

        let mut claims = Vec::new();
        for &id in self.conditions.iter().take(NAMED + 1) {
            let claim = Fact::of(ruling, id).to_string();
            if !is_telling(ruling, id) && claim.contains('…') {
                let verb = if ruling.holds { "breaks" } else { "meets" };
                return format!("none of {states} {verb} it");
            }
            claims.push(claim);
        }
        format!("{} in each of {states}", listed(&claims, "and", NAMED))
    }

    fn states_in_words(&self, count: &str, reached: Reached) -> String {
        if self.is_every_step(self.steps) {
            return match reached {
                Reached::FromTheStart => format!("the {count} reachable states"),
                Reached::FromThere => format!("the {count} states that can follow"),
            };
        }

        let labels = &self.ruling.lts.labels;
        let way = match self.steps.members() {
            Some(_) => format!("by {} alone", self.steps.text(labels)),
            None => format!("without {}", self.steps.clone().complement().text(labels)),
        };
        match reached {
            Reached::FromTheStart => format!("the {count} states that are reachable {way}"),
            Reached::FromThere => format!("the {count} states that can follow {way}"),
        }
    }

    fn is_every_step(&self, labels: &LabelSet) -> bool {
        *labels == LabelSet::all() || *labels == self.ruling.lts.labels.of_runs()
    }
}

/// What a node stands for, if it is only a name.
fn unwrapped(system: &System, mut id: NodeId) -> NodeId {
    while let Node::Junction(_, operands) = system.node(id)
        && let [only] = operands[..]
    {
        id = only;
    }
    id
}
