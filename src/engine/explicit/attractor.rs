//! The positions of one block from which a player can force the game into a goal, found fast.
//!
//! The result is that of [`attract_by_definition`](crate::engine::regions::attract_by_definition),
//! whose rounds are Tarski's approximants. While many states change, each round *sweeps* whole
//! words on all cores. Then a *worklist* visits only the predecessors of changed states, and a
//! cursor in each long row keeps the total at O(block × model).
//!
//! Invariant: a position is won only by moves to positions that were won before it. So the moves
//! that are recorded for the player lead to the goal, and never round a cycle.

use std::collections::VecDeque;

use super::block::{Block, Member, Region};
use super::layout::Place;
use super::tuning::Path;
use crate::engine::regions::Contest;
use crate::formula::Player;
use crate::lts::{StateId, StateSet};

/// Carries out `contest`, and records the player's moves at the members that have choices.
pub(super) fn attract(block: &Block, mut contest: Contest<Region>) {
    let tuning = block.tuning;
    let mut credit = tuning.sweep_credit * count(contest.open);
    let mut cursors = vec![Cursors::new(); block.members.len()];

    loop {
        let changed: Region = (0..block.members.len())
            .map(|place| sweep(block, place, &mut contest))
            .collect();
        let changes = count(&changed);
        let left = count(contest.open);
        if changes == 0 || left == 0 || !block.has_cycle() {
            return;
        }

        credit = credit.saturating_sub(left);
        if changes * tuning.hopeless_yield < left {
            credit = 0;
        }
        if credit > 0 || changes * tuning.sweep_yield >= left {
            continue;
        }

        tuning.note(Path::Worklist);
        match follow_changes(block, &changed, left, &mut cursors, &mut contest) {
            Followed::ToTheEnd => return,
            Followed::UntilCrowded => tuning.note(Path::SweepsResumed),
        }
    }
}

fn count(region: &Region) -> usize {
    region.iter().map(StateSet::count).sum()
}

/// One round for one member. Returns the states that were won.
fn sweep(block: &Block, place: Place, contest: &mut Contest<Region>) -> StateSet {
    let member = &block.members[place];
    let open = contest.open[place].clone();
    let changed = match &member.labels {
        Some(labels) => sweep_modality(block, member, labels, open, contest),
        None => sweep_junction(block, member, open, contest),
    };

    contest.open[place].subtract(&changed);
    contest.won[place].unite(&changed);
    changed
}

/// Those of the `open` states of a modality that are won in one move.
fn sweep_modality(
    block: &Block,
    member: &Member,
    labels: &[bool],
    open: StateSet,
    contest: &Contest<Region>,
) -> StateSet {
    let lts = block.arena.lts;
    let is_players = member.owner == contest.player;
    let good = member.good(member.operands[0], contest.sought_by(member.owner));

    // The common cases get the tightest loop, or none.
    if lts.frontier.is_none() {
        if is_players && good.inside && good.set.is_empty() {
            return good.set.clone();
        }
        if member.choices.is_none() {
            return open.filtered(|state| {
                lts.steps(state).any(|step| good.admits(labels, step)) == is_players
            });
        }
    }

    let wins_unexplored = Player::winner(block.arena.assumed) == contest.player;
    open.filtered(|state| {
        if !lts.is_explored(state) {
            return wins_unexplored;
        }

        let mut steps = lts.steps(state);
        if is_players {
            member.record(state, steps.position(|step| good.admits(labels, step)))
        } else {
            !steps.any(|step| good.admits(labels, step))
        }
    })
}

/// Those of the `open` states of a junction or a fixpoint that are won in one move.
fn sweep_junction(
    block: &Block,
    member: &Member,
    mut open: StateSet,
    contest: &Contest<Region>,
) -> StateSet {
    let targets = contest.sought_by(member.owner);

    // Where the owner has no good move, a word at a time.
    let mut stuck = open.clone();
    for &operand in &member.operands {
        let good = member.good(operand, targets);
        if good.inside {
            stuck.subtract(good.set);
        } else {
            stuck.intersect(good.set);
        }
    }
    if member.owner != contest.player {
        return stuck;
    }

    open.subtract(&stuck);
    if member.choices.is_none() {
        return open;
    }
    open.filtered(|state| block.choose(member, state, targets))
}

/// For each state of one member, the first of its steps that may still be the opponent's escape.
/// Empty until it is needed.
type Cursors = Vec<u32>;

/// How far the worklist came.
enum Followed {
    ToTheEnd,
    /// So many positions changed at once that sweeping pays again.
    UntilCrowded,
}

/// The positions that are won, and whose predecessors have yet to be visited.
struct Worklist {
    /// Places and states.
    queue: VecDeque<(u32, StateId)>,
    /// How many positions are still open.
    left: usize,
}

impl Worklist {
    /// Wins the position, if it is open and falls now that one of its moves leads to a won one.
    #[inline(always)]
    fn visit(
        &mut self,
        block: &Block,
        place: Place,
        state: StateId,
        cursors: &mut Cursors,
        contest: &mut Contest<Region>,
    ) {
        if contest.open[place].contains(state)
            && falls(block, &block.members[place], state, cursors, contest)
        {
            contest.open[place].remove(state);
            contest.won[place].insert(state);
            self.left -= 1;
            self.queue.push_back((place as u32, state));
        }
    }
}

/// Visits the predecessors of what `changed`, and of all that is won by that. `left` positions are
/// open.
fn follow_changes(
    block: &Block,
    changed: &Region,
    left: usize,
    cursors: &mut [Cursors],
    contest: &mut Contest<Region>,
) -> Followed {
    let lts = block.arena.lts;
    let share = block.tuning.worklist_share;
    let fewest = block.tuning.fewest_to_sweep;

    let mut queue = VecDeque::new();
    for (place, states) in changed.iter().enumerate() {
        queue.extend(states.iter().map(|state| (place as u32, state)));
    }
    let mut worklist = Worklist { queue, left };

    while let Some((child, target)) = worklist.queue.pop_front() {
        if worklist.queue.len() * share > worklist.left.max(fewest) {
            return Followed::UntilCrowded;
        }

        for &place in &block.members[child as usize].parents {
            let cursors = &mut cursors[place];
            let Some(labels) = &block.members[place].labels else {
                worklist.visit(block, place, target, cursors, contest);
                continue;
            };
            for step in lts.incoming().row(target) {
                if labels[step.label().index()] {
                    worklist.visit(block, place, step.state(), cursors, contest);
                }
            }
        }
    }
    Followed::ToTheEnd
}

/// Whether an open position is won, now that one of its moves leads to a won one.
#[inline]
fn falls(
    block: &Block,
    member: &Member,
    state: StateId,
    cursors: &mut Cursors,
    contest: &Contest<Region>,
) -> bool {
    if member.owner == contest.player {
        return member.choices.is_none() || block.choose(member, state, contest.won);
    }
    if member.labels.is_none() {
        return block.first_good(member, state, 0, contest.open).is_none();
    }

    let lts = block.arena.lts;
    if lts.steps(state).len() <= block.tuning.short_row {
        block.tuning.note(Path::RowRescanned);
        return block.first_good(member, state, 0, contest.open).is_none();
    }

    // The open positions only get fewer, so a step that was no escape never becomes one.
    block.tuning.note(Path::RowResumed);
    if cursors.is_empty() {
        *cursors = vec![0; lts.state_count()];
    }
    let cursor = &mut cursors[state.index()];
    let escape = block.first_good(member, state, *cursor as usize, contest.open);
    *cursor = escape.unwrap_or(0) as u32;
    escape.is_none()
}
