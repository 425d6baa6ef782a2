//! Boxes and implications that never apply, and so make a property hold for nothing.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::Visited;
use crate::base::Diagnostic;
use crate::engine::explicit::Checked;
use crate::formula::Player;
use crate::formula::system::Premise;

/// Searches the game, whoever moves, until every premise has applied once. Instances of a premise count as one.
/// It gives up, and says nothing, where that would cost more than the verdict did.
pub(crate) fn warnings(checked: &Checked) -> Vec<Diagnostic> {
    let (arena, premises) = (checked.arena(), &checked.system.premises);
    if !checked.holds || checked.lts.frontier.is_some() || !checked.system.is_exact() {
        return Vec::new();
    }
    let place = |premise: &Premise| (Arc::as_ptr(&premise.module).addr(), premise.span);
    let mut idle: FxHashSet<_> = premises.iter().map(place).collect();
    let mut by_node: FxHashMap<_, Vec<&Premise>> = FxHashMap::default();
    premises
        .iter()
        .for_each(|premise| by_node.entry(premise.node).or_default().push(premise));
    let (mut queue, mut visited, mut met) = (
        VecDeque::from(checked.starts()),
        Visited::default(),
        FxHashSet::default(),
    );
    let mut patience = 8 * checked.lts.state_count() + 100_000;
    while let Some(position) = queue.pop_front().filter(|_| !idle.is_empty()) {
        patience -= 1;
        if patience == 0 {
            return Vec::new();
        }
        for premise in by_node.get(&position.node).into_iter().flatten() {
            met.insert(place(premise));
            let applies = match premise.unless {
                Some(node) => {
                    checked
                        .solution
                        .winner(crate::engine::explicit::Position { node, ..position })
                        != Some(Player::Defender)
                }
                None => arena.moves(position).next().is_some(),
            };
            if applies {
                idle.remove(&place(premise));
            }
        }
        queue.extend(
            arena
                .moves(position)
                .map(|next| next.to)
                .filter(|&next| visited.insert(next)),
        );
    }
    // One that was never met lies behind another, or behind a diamond that has no step.
    let unapplied = premises
        .iter()
        .filter(|premise| met.contains(&place(premise)) && idle.remove(&place(premise)));
    let warning = |premise: &Premise| {
        let reason = if premise.unless.is_some() {
            "this premise is never true"
        } else {
            "this box never has a step to follow"
        };
        premise.module.source.warning(
            premise.span,
            format!("{reason} where it is asked, so that part holds vacuously"),
        )
    };
    unapplied.take(3).map(warning).collect()
}
