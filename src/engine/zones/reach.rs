//! Reachability and invariants over labels, decided by one forward search.
//!
//! `Pos(F)` is μX. F ∨ <->X, and holds if each initial state can reach F. `Inv(F)` is
//! νX. F ∧ [-]X, and fails if some initial state can reach ¬F.

use super::control::ControlId;
use super::run::{TimedStep, replay};
use super::search::{Extrapolation, Route, Search};
use super::unfolding::Unfolding;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::base::{Result, deep};
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};
use crate::lang::timed::Automata;
use crate::lts::LabelSet;

/// A search comes back to few control states, and their transitions take more room than their zones.
/// So it keeps those of only so many.
const REMEMBERED: usize = 2048;

/// The verdict on `Pos(F)` or `Inv(F)`.
pub(crate) struct Reached {
    pub holds: bool,
    /// The first state and the steps of the run that shows the verdict, if one does.
    pub run: Option<(String, Vec<TimedStep>)>,
    /// Of several initial states, one in which the formula is false.
    pub false_in: Option<String>,
}

impl Automata {
    /// `None` unless `system`, translated against the signature, is `Pos(F)` or `Inv(F)` with only
    /// labels in `F`.
    pub fn reach(&self, system: &System, budget: &Budget) -> Result<Option<Reached>> {
        let Some(query) = Query::recognise(system, self.labels()) else {
            return Ok(None);
        };
        let mut graph = Unfolding::new(self)?;
        graph.remembered = REMEMBERED;
        let initial = graph.initial()?;

        let outcome = match query.kind {
            QueryKind::Possibly => query.possibly(&mut graph, &initial, budget)?,
            QueryKind::Invariantly => query.invariantly(&mut graph, &initial, budget)?,
        };

        let mut reached = Reached {
            holds: outcome.false_in.is_none(),
            run: None,
            false_in: None,
        };
        if initial.len() > 1 {
            reached.false_in = outcome.false_in.map(|start| graph.name(start));
        }
        if let Some(route) = &outcome.route {
            reached.run = Some(replay(&mut graph, route)?);
        }
        Ok(Some(reached))
    }
}

#[derive(Clone, Copy)]
enum QueryKind {
    Possibly,
    Invariantly,
}

/// `Pos(F)` or `Inv(F)`.
struct Query<'a> {
    kind: QueryKind,
    system: &'a System,
    /// F.
    condition: NodeId,
    /// The names of the system's first propositions, which a control state decides.
    labels: Vec<&'a str>,
}

/// What the searches for a query found.
struct Outcome {
    /// An initial state in which the formula is false.
    false_in: Option<ControlId>,
    /// A witness or a counterexample.
    route: Option<Route>,
}

impl<'a> Query<'a> {
    /// The query that `system` is, if it is one.
    fn recognise(system: &'a System, labels: Vec<&'a str>) -> Option<Self> {
        let root = unwrapped(system, system.root);
        let Node::Fixpoint { sign, body, .. } = system.node(root) else {
            return None;
        };
        let Node::Junction(mode, operands) = system.node(unwrapped(system, *body)) else {
            return None;
        };
        let kind = match (sign, mode) {
            (Sign::Least, Mode::Any) => QueryKind::Possibly,
            (Sign::Greatest, Mode::All) => QueryKind::Invariantly,
            _ => return None,
        };

        let condition = match operands[..] {
            [condition, step] if is_step_to(system, step, *mode, root) => condition,
            [step, condition] if is_step_to(system, step, *mode, root) => condition,
            _ => return None,
        };
        if !is_propositional(system, condition, labels.len()) {
            return None;
        }
        Some(Query {
            kind,
            system,
            condition,
            labels,
        })
    }

    /// Searches for F from each initial state in turn.
    fn possibly(
        &self,
        graph: &mut Unfolding,
        initial: &[ControlId],
        budget: &Budget,
    ) -> Result<Outcome> {
        let mut route = None;
        for &start in initial {
            route = self.search(graph, &[start], budget)?;
            if route.is_none() {
                return Ok(Outcome {
                    false_in: Some(start),
                    route: None,
                });
            }
        }
        Ok(Outcome {
            false_in: None,
            route,
        })
    }

    /// Searches for ¬F from all initial states at once.
    fn invariantly(
        &self,
        graph: &mut Unfolding,
        initial: &[ControlId],
        budget: &Budget,
    ) -> Result<Outcome> {
        let route = self.search(graph, initial, budget)?;
        Ok(Outcome {
            false_in: route.as_ref().map(|route| route.start),
            route,
        })
    }

    /// A route from one of `starts` to a goal.
    fn search(
        &self,
        graph: &mut Unfolding,
        starts: &[ControlId],
        budget: &Budget,
    ) -> Result<Option<Route>> {
        let mut search = Search::new(Extrapolation::LowerUpper);
        search.find(
            graph,
            starts,
            |graph, control| self.is_goal(graph, control),
            budget,
        )
    }

    /// Whether to reach `control` settles the query.
    fn is_goal(&self, graph: &Unfolding, control: ControlId) -> bool {
        let present = graph.labels(control);
        let holds = self.holds(self.condition, &|label| present.contains(label));
        match self.kind {
            QueryKind::Possibly => holds,
            QueryKind::Invariantly => !holds,
        }
    }

    /// The truth of a part of the condition, given that of the labels.
    fn holds(&self, id: NodeId, is_present: &impl Fn(&str) -> bool) -> bool {
        match self.system.node(id) {
            Node::Proposition(index, wanted) => is_present(self.labels[*index]) == *wanted,
            Node::Junction(Mode::Any, operands) => {
                deep(|| operands.iter().any(|&part| self.holds(part, is_present)))
            }
            Node::Junction(Mode::All, operands) => {
                deep(|| operands.iter().all(|&part| self.holds(part, is_present)))
            }
            _ => unreachable!("the condition is propositional"),
        }
    }
}

/// The node itself, or what it stands for if it is a junction of one operand.
fn unwrapped(system: &System, mut id: NodeId) -> NodeId {
    while let Node::Junction(_, operands) = system.node(id)
        && let [only] = operands[..]
    {
        id = only;
    }
    id
}

/// Whether `id` is `<->X` or `[-]X`, as `mode` says, where X is `fixpoint`.
fn is_step_to(system: &System, id: NodeId, mode: Mode, fixpoint: NodeId) -> bool {
    let Node::Modal(modality, actions, next) = system.node(id) else {
        return false;
    };
    *modality == mode && *actions == LabelSet::all() && unwrapped(system, *next) == fixpoint
}

/// Whether `condition` is made only of junctions and of the first `labels` propositions.
fn is_propositional(system: &System, condition: NodeId, labels: usize) -> bool {
    let parts = Components::of(system.nodes.len(), [condition.0], |id| {
        system
            .node(NodeId(id))
            .children()
            .iter()
            .map(|child| child.0)
    });
    parts
        .iter()
        .flatten()
        .all(|&id| match system.node(NodeId(id)) {
            Node::Junction(..) => true,
            Node::Proposition(index, _) => *index < labels,
            _ => false,
        })
}
