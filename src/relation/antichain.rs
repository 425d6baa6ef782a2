//! Inclusion of traces and failures, by a breadth-first search with antichains (De Wulf et al., 2006).
//!
//! A state of the lower system meets the set of states that the higher one can be in. A pair is skipped
//! if the same state has met a subset. The first fault found has a shortest trace. Exponential at worst.

use std::collections::VecDeque;

use super::Relation;
use super::subsets::{SetId, Subsets};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, StateSet, Strength};

/// What the lower system can do at the end of a trace, and the higher one cannot.
#[derive(Debug, PartialEq)]
pub(crate) enum Ending {
    /// The higher one lacks the trace itself.
    None,
    Deadlock,
    Divergence,
    Refusal(Vec<LabelId>),
}

pub(crate) struct Counterexample {
    pub start: StateId,
    pub steps: Vec<(LabelId, StateId)>,
    pub ending: Ending,
}

struct Visit {
    state: StateId,
    set: SetId,
    /// The visit before, and the label between them if the trace records it.
    from: Option<(u32, Option<LabelId>)>,
}

/// The number of pairs that show the inclusion, or why it fails.
pub(super) fn include(
    lts: &Lts,
    [lower, higher]: [&[StateId]; 2],
    relation: Relation,
    budget: &Budget,
) -> Result<Result<usize, Counterexample>> {
    let mut subsets = Subsets::new(lts, relation.strength(), budget);
    let divergent = subsets.divergent();
    let (mut visits, mut queue) = (Vec::<Visit>::new(), VecDeque::new());
    for &state in lower {
        queue.push_back(Visit {
            state,
            set: subsets.close(higher, subsets.valuations[state.index()])?,
            from: None,
        });
    }
    let (mut met, mut comparisons, mut pairs) =
        (vec![Vec::<SetId>::new(); lts.state_count()], 0, 0);
    while let Some(visit) = queue.pop_front() {
        let (state, set, members) = (visit.state, visit.set, subsets.members(visit.set));
        let within =
            |&earlier: &SetId| earlier == set || is_subset(subsets.members(earlier), members);
        comparisons += met[state.index()].len();
        if met[state.index()].iter().any(within) {
            continue;
        }
        met[state.index()].push(set);
        pairs += 1;
        let chaos = relation == Relation::FailuresDivergences
            && members.iter().any(|&member| divergent.contains(member));
        if chaos || members.binary_search(&state).is_ok() {
            continue;
        }
        visits.push(visit);
        if let Some(ending) = fault(lts, state, members, relation, &divergent) {
            return Ok(Err(counterexample(&visits, ending)));
        }
        budget.afford(
            visits.len() + queue.len(),
            10,
            "pairs of a state and a subset",
        )?;
        budget.afford(comparisons / 100, 400, "hundred comparisons of subsets")?;
        for step in lts.steps(state) {
            let from = |label| Some((visits.len() as u32 - 1, label));
            match subsets.letter(state, step) {
                None => queue.push_front(Visit {
                    state: step.state(),
                    set,
                    from: from(None),
                }),
                Some(letter) => queue.push_back(Visit {
                    state: step.state(),
                    set: subsets.after(set, letter)?,
                    from: from(Some(letter.0)),
                }),
            }
        }
    }
    Ok(Ok(pairs))
}

fn is_subset<T: Ord>(smaller: &[T], larger: &[T]) -> bool {
    smaller.len() <= larger.len()
        && smaller
            .iter()
            .all(|member| larger.binary_search(member).is_ok())
}

fn fault(
    lts: &Lts,
    state: StateId,
    others: &[StateId],
    relation: Relation,
    divergent: &StateSet,
) -> Option<Ending> {
    let end = |state: StateId| match divergent.contains(state) {
        true => Some(Ending::Divergence),
        false => lts.steps(state).is_empty().then_some(Ending::Deadlock),
    };
    let is_stable = |state: StateId| {
        relation.strength() == Strength::Strong || lts.silent(state).next().is_none()
    };
    match relation {
        _ if others.is_empty() => Some(Ending::None),
        Relation::MaximalTrace | Relation::WeakMaximalTrace => {
            end(state).filter(|_| others.iter().all(|&other| end(other).is_none()))
        }
        Relation::FailuresDivergences if divergent.contains(state) => Some(Ending::Divergence),
        Relation::Failures | Relation::WeakFailures | Relation::FailuresDivergences
            if is_stable(state) =>
        {
            let mut refused =
                Vec::from_iter((relation.strength() == Strength::Weak).then_some(LabelId::TAU));
            for &other in others {
                if !lts.steps(other).any(|step| refused.contains(&step.label())) {
                    refused.push(
                        lts.steps(other)
                            .find(|step| lts.steps(state).labelled(step.label()).is_empty())?
                            .label(),
                    );
                }
            }
            Some(Ending::Refusal(refused))
        }
        _ => None,
    }
}

fn counterexample(visits: &[Visit], ending: Ending) -> Counterexample {
    let (mut visit, mut steps) = (&visits[visits.len() - 1], Vec::new());
    while let Some((earlier, label)) = visit.from {
        steps.extend(label.map(|label| (label, visit.state)));
        visit = &visits[earlier as usize];
    }
    steps.reverse();
    Counterexample {
        start: visit.state,
        steps,
        ending,
    }
}
