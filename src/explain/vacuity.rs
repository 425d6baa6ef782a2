//! Boxes and implications that never apply, and so make a property hold for nothing.
//!
//! The game is searched, whoever moves, until every premise has applied once. The search gives up,
//! and says nothing, where it would cost more than the verdict did.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::Visited;
use crate::base::{Diagnostic, Span};
use crate::engine::explicit::{Checked, Position};
use crate::engine::symbolic::{Solved, StateSpace};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, Premise};

const MOST_WARNINGS: usize = 3;
/// The search may look at this many positions for each state of the model,
const POSITIONS_PER_STATE: usize = 8;
/// and at this many more.
const SPARE_POSITIONS: usize = 100_000;

/// Warnings for the first few premises that are asked somewhere, and apply nowhere.
pub(crate) fn warnings(checked: &Checked) -> Vec<Diagnostic> {
    if !checked.holds || checked.lts.frontier.is_some() || !checked.system.is_exact() {
        return Vec::new();
    }
    let vacuous = vacuous_places(checked).unwrap_or_default();
    warnings_at(vacuous, &checked.system.premises)
}

/// The same for a verdict of the symbolic engine, which knows where each premise is asked.
pub(crate) fn warnings_on_diagrams(space: &StateSpace, solved: &Solved) -> Vec<Diagnostic> {
    let system = &solved.system;
    if !solved.holds || !system.is_exact() {
        return Vec::new();
    }

    let mut met = FxHashSet::default();
    let mut applied = FxHashSet::default();
    for premise in &system.premises {
        let place = Place::of(premise);
        let asked = &solved.domains[premise.node.index()];
        if asked.is_empty() || applied.contains(&place) {
            continue;
        }
        met.insert(place);

        let applying = match (premise.unless, system.node(premise.node)) {
            (Some(negated_left), _) => space.minus(asked, solved.truth(negated_left)),
            (None, Node::Modal(_, labels, _)) => space.after(asked, labels),
            (None, _) => asked.clone(),
        };
        if !applying.is_empty() {
            applied.insert(place);
        }
    }
    warnings_at(&met - &applied, &system.premises)
}

fn warnings_at(mut vacuous: FxHashSet<Place>, premises: &[Premise]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for premise in premises {
        if vacuous.remove(&Place::of(premise)) {
            warnings.push(warning(premise));
        }
        if warnings.len() == MOST_WARNINGS {
            break;
        }
    }
    warnings
}

/// Where a premise is written. Its instances share the place, and so count as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// The address of its module.
    module: usize,
    span: Span,
}

impl Place {
    fn of(premise: &Premise) -> Place {
        Place {
            module: Arc::as_ptr(&premise.module).addr(),
            span: premise.span,
        }
    }
}

/// The premises that some play meets, and that never apply. `None` if the search gives up.
fn vacuous_places(checked: &Checked) -> Option<FxHashSet<Place>> {
    let arena = checked.arena();
    let premises = &checked.system.premises;
    let by_node = premises_by_node(premises);
    let mut unapplied: FxHashSet<Place> = premises.iter().map(Place::of).collect();
    let mut met = FxHashSet::default();

    let mut queue = VecDeque::from(checked.starts());
    let mut visited = Visited::default();
    let mut patience = POSITIONS_PER_STATE * checked.lts.state_count() + SPARE_POSITIONS;
    while !unapplied.is_empty()
        && let Some(position) = queue.pop_front()
    {
        patience -= 1;
        if patience == 0 {
            return None;
        }

        for premise in by_node.get(&position.node).into_iter().flatten() {
            met.insert(Place::of(premise));
            if applies(checked, premise, position) {
                unapplied.remove(&Place::of(premise));
            }
        }
        for next in arena.moves(position) {
            if visited.insert(next.to) {
                queue.push_back(next.to);
            }
        }
    }

    // One that was never met lies behind another, or behind a diamond that has no step.
    unapplied.retain(|place| met.contains(place));
    Some(unapplied)
}

fn premises_by_node(premises: &[Premise]) -> FxHashMap<NodeId, Vec<&Premise>> {
    let mut by_node: FxHashMap<NodeId, Vec<&Premise>> = FxHashMap::default();
    for premise in premises {
        by_node.entry(premise.node).or_default().push(premise);
    }
    by_node
}

/// Whether a box has a step to follow, or the left side of an implication is not known to fail.
fn applies(checked: &Checked, premise: &Premise, position: Position) -> bool {
    match premise.unless {
        Some(node) => {
            let negated_left = Position { node, ..position };
            checked.solution.winner(negated_left) != Some(Player::Defender)
        }
        None => checked.arena().moves(position).next().is_some(),
    }
}

fn warning(premise: &Premise) -> Diagnostic {
    let reason = if premise.unless.is_some() {
        "this premise is never true"
    } else {
        "this box never has a step to follow"
    };
    let message = format!("{reason} where it is asked, so that part holds vacuously");
    premise.module.source.warning(premise.span, message)
}

#[cfg(test)]
mod tests {
    use crate::base::limits::Budget;
    use crate::engine::explicit::{Wanted, check};
    use crate::{Formula, LtsBuilder};

    /// How many warnings a true formula gets where `q` holds at the start, and `p` after `a`.
    fn warning_count(text: &str) -> usize {
        let mut builder = LtsBuilder::new();
        let start = builder.state("start");
        let end = builder.state("end");
        builder.transition(start, "a", end);
        builder.proposition(start, "q");
        builder.proposition(end, "p");
        let lts = builder.build().unwrap();

        let formula = Formula::parse(text).unwrap();
        let checked = check(&formula, &lts, Wanted::default(), &Budget::default()).unwrap();
        assert!(checked.holds, "{text}");
        super::warnings(&checked).len()
    }

    #[test]
    fn a_part_of_a_premise_is_not_taken_for_the_whole() {
        assert_eq!(warning_count("((p or q) => val(false)) or <a>tt"), 0);
        assert_eq!(warning_count("((p or q) => not (p or q)) or <a>tt"), 0);
        assert_eq!(warning_count("(p or q) => <a>tt"), 0);
        assert_eq!(warning_count("(p and q) => <a>tt"), 1);
    }
}
