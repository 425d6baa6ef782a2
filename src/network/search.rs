//! Breadth-first exploration of a network that gives its steps state by state.
//!
//! All cores work out the steps of one round of states, while one of them also numbers the targets
//! of the round before, in order. So the numbering does not depend on the threads, the explored
//! states are always those with the least numbers, and the fault that is reported is the first.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::exploration::{Exploration, Extent};
use super::next_state::{Change, Moves, NextState};
use super::numbering::{Numbering, Stock};
use super::packing::{Layout, vector_at};
use super::tree::ComponentId;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Result, Threshold, locked};
use crate::data::typed::Theory;
use crate::lts::{
    Adjacency, Frontier, Happening, LabelId, LabelTest, Lts, Names, Naming, Rows, StateId, Step,
    Vocabulary,
};

/// The most states that one thread takes at a time.
const PIECE: usize = 256;
/// A round is cut into so many pieces, so that the threads end it together.
const PIECES: usize = 8;
/// With fewer states to explore, one thread does it all.
const PARALLEL_STATES: Threshold = Threshold::new(32, 2);
/// A round has about so many steps at most, so that a limit is not passed by much.
const ROUND_STEPS: usize = 1 << 16;
/// Of a longer run to a fault, only the last steps are shown.
const SHOWN_STEPS: usize = 40;
/// Any two components may have to be tried together. The first time that costs so much work,
const WORK_PER_PAIR: usize = 16;
/// and in each later state so many pairs cost one unit.
const PAIRS_PER_UNIT: usize = 16;

pub(crate) struct Search<N: NextState> {
    team: Team<N>,
    /// Shared with the snapshots, which build a state's name only when it is shown.
    found: Arc<Mutex<Found>>,
    numbering: Numbering,
    vocabulary: Vocabulary,
    theory: Arc<Theory>,
    budget: Budget,
    /// Why the first unexplored state has no steps, if that is known.
    fault: Option<Error>,
}

/// The states found so far.
struct Found {
    layout: Layout,
    /// For each component, one more than its greatest local state in `vectors`, or less if its
    /// field has room.
    local_counts: Vec<usize>,
    vectors: Vec<u64>,
}

/// The network, and the workers that are not in use.
struct Team<N: NextState> {
    network: Arc<N>,
    idle: Mutex<Vec<N::Worker>>,
}

/// The steps of some states, and the fault of the state after them if it has one.
struct Piece {
    moves: Moves,
    fault: Option<Error>,
}

impl Found {
    fn count(&self) -> usize {
        self.vectors.len() / self.layout.words
    }

    /// The local states of each of `states`, end to end.
    fn unpack(&self, states: Range<usize>) -> Vec<u32> {
        let mut locals = Vec::with_capacity(states.len() * self.layout.fields.len());
        for state in states {
            let vector = vector_at(&self.vectors, self.layout.words, state);
            locals.extend(self.layout.fields.iter().map(|field| field.get(vector)));
        }
        locals
    }

    /// The vectors that `moves` lead to, end to end. They are those of the states from `first` on.
    fn targets(&self, first: usize, moves: &Moves) -> Vec<u64> {
        let words = self.layout.words;
        let mut targets = vec![0; moves.steps.len() * words];
        let mut steps = moves.steps.iter().zip(targets.chunks_exact_mut(words));

        let mut first_step = 0;
        let mut first_change = 0;
        for (state, &end) in (first..).zip(&moves.ends) {
            let source = vector_at(&self.vectors, words, state);
            for (step, target) in steps.by_ref().take((end - first_step) as usize) {
                // In line: most vectors have a word or two, and `copy_from_slice` would call `memcpy`.
                for (word, original) in target.iter_mut().zip(source) {
                    *word = *original;
                }
                for change in &moves.changes[first_change..step.end as usize] {
                    self.layout.fields[change.component as usize].set(target, change.local);
                }
                first_change = step.end as usize;
            }
            first_step = end;
        }
        targets
    }

    /// Widens the fields that `changes` do not fit, and tells whether there were any.
    fn make_room(&mut self, changes: &[Change]) -> bool {
        let mut is_too_narrow = false;
        for &Change { component, local } in changes {
            if !self.layout.fields[component as usize].fits(local) {
                let count = &mut self.local_counts[component as usize];
                *count = (*count).max(local as usize + 1);
                is_too_narrow = true;
            }
        }

        if is_too_narrow {
            let wider = Layout::fitting(self.local_counts.iter().copied());
            self.vectors = wider.repack(&self.vectors, &self.layout);
            self.layout = wider;
        }
        is_too_narrow
    }
}

/// The states found, with the network that they are of.
struct Holdings<'a, N> {
    found: &'a Found,
    network: &'a N,
}

impl<N: NextState> Stock for Holdings<'_, N> {
    fn state_count(&self) -> usize {
        self.found.count()
    }

    fn word_count(&self) -> usize {
        self.found.vectors.len()
    }

    fn local_counts(&self) -> Vec<usize> {
        let components = 0..self.network.component_count();
        components.map(|at| self.network.local_count(at)).collect()
    }

    fn component_name(&self, component: ComponentId) -> String {
        self.network.local_name(component.index(), 0)
    }
}

impl<N: NextState> Team<N> {
    fn stock<'a>(&'a self, found: &'a Found) -> Holdings<'a, N> {
        let network = &*self.network;
        Holdings { found, network }
    }

    /// The steps of the states whose local states lie in `locals`, on all cores.
    fn pieces(&self, locals: &[u32]) -> Vec<Piece> {
        let width = self.network.component_count();
        let states = (locals.len() / width).div_ceil(PIECES).max(1);
        locals
            .par_chunks(states * width)
            .map(|piece| self.piece(piece))
            .collect()
    }

    fn piece(&self, locals: &[u32]) -> Piece {
        let idle = locked(&self.idle).pop();
        let mut worker = idle.unwrap_or_else(|| self.network.worker());

        let mut piece = Piece {
            moves: Moves::default(),
            fault: None,
        };
        for state in locals.chunks(self.network.component_count()) {
            if let Err(fault) = self.network.steps(&mut worker, state, &mut piece.moves) {
                // The worker was stopped halfway, so it is not used again.
                piece.fault = Some(fault);
                return piece;
            }
            piece.moves.ends.push(piece.moves.steps.len() as u32);
        }

        locked(&self.idle).push(worker);
        piece
    }
}

impl<N: NextState> Search<N> {
    /// Starts at the initial state. The `vocabulary` and the `theory` go into the snapshots.
    pub fn new(network: N, vocabulary: Vocabulary, theory: Arc<Theory>, budget: Budget) -> Self {
        let local_counts = vec![1; network.component_count()];
        let layout = Layout::fitting(local_counts.iter().copied());
        let found = Found {
            vectors: vec![0; layout.words],
            layout,
            local_counts,
        };

        Search {
            team: Team {
                network: Arc::new(network),
                idle: Mutex::default(),
            },
            found: Arc::new(Mutex::new(found)),
            numbering: Numbering::default(),
            vocabulary,
            theory,
            budget,
            fault: None,
        }
    }

    /// The states after `first` to work on next: fewer when states have many steps.
    fn next_round(&self, first: usize, end: usize) -> Range<usize> {
        let explored = self.numbering.explored;
        let steps_per_state = 1 + self.numbering.steps.step_count() / (explored + 1);
        let length = (ROUND_STEPS / steps_per_state)
            .clamp(1, PIECE * PIECES)
            .min(explored + 1);
        first..end.min(first + length)
    }

    /// Works out the steps of `round`, and meanwhile records those that are `ready`.
    fn advance(
        &mut self,
        found: &mut Found,
        ready: Vec<Piece>,
        round: Range<usize>,
    ) -> Result<Vec<Piece>> {
        let locals = found.unpack(round.clone());
        let Search {
            team, numbering, ..
        } = self;

        let (recorded, next) = if round.len() < PARALLEL_STATES.get() {
            let recorded = record(numbering, found, ready, &*team.network);
            let is_wanted = recorded.is_ok() && !round.is_empty();
            (
                recorded,
                if is_wanted {
                    vec![team.piece(&locals)]
                } else {
                    Vec::new()
                },
            )
        } else {
            rayon::join(
                || record(numbering, found, ready, &*team.network),
                || team.pieces(&locals),
            )
        };

        match recorded {
            Ok(()) => Ok(next),
            Err(fault) => Err(self.note_fault(fault, found)),
        }
    }

    /// Adds where the fault was met, and keeps it unless the work was only called off.
    fn note_fault(&mut self, fault: Error, found: &Found) -> Error {
        if self.budget.poll().is_err() {
            return fault;
        }
        let state = self.numbering.explored;
        let name = self
            .team
            .network
            .state_name(&found.unpack(state..state + 1));

        let steps = self.numbering.steps.clone().finish(found.count());
        let run = run_to(StateId::new(state), &steps);
        let labels = &self.numbering.labels;
        let run: Vec<&str> = run.iter().map(|&label| labels.name(label)).collect();
        let place = way_to_a_fault(&run, &name);
        self.fault.insert(fault.note(&place)).clone()
    }
}

/// The names of the states found.
struct FoundNames<N: NextState> {
    found: Arc<Mutex<Found>>,
    network: Arc<N>,
    /// The worker that tells what happens in a step, once one has been asked about.
    narrator: Mutex<Option<N::Worker>>,
}

impl<N: NextState> FoundNames<N> {
    fn locals(&self, state: StateId) -> Vec<u32> {
        locked(&self.found).unpack(state.index()..state.index() + 1)
    }
}

impl<N: NextState> Naming for FoundNames<N> {
    fn name(&self, state: StateId) -> String {
        self.network.state_name(&self.locals(state))
    }

    fn components(&self, state: StateId) -> Vec<String> {
        let locals = self.locals(state).into_iter().enumerate();
        locals
            .map(|(component, local)| self.network.local_name(component, local))
            .collect()
    }

    fn first_components(&self, _: StateId) -> Vec<String> {
        self.components(StateId(0))
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        let [source, target] = between.map(|state| self.locals(state));
        let mut narrator = locked(&self.narrator);
        let mut worker = narrator.take().unwrap_or_else(|| self.network.worker());

        // A worker that was stopped halfway is not used again.
        let found = self
            .network
            .happening(&mut worker, [&source, &target], is_wanted)
            .ok()?;
        *narrator = Some(worker);
        found
    }
}

/// Words on the `run` that leads to a state with this `name`.
pub(crate) fn way_to_a_fault<S: AsRef<str>>(run: &[S], name: &str) -> String {
    let shown = run[run.len().saturating_sub(SHOWN_STEPS)..].iter();
    let shown: Vec<&str> = shown.map(S::as_ref).collect();
    let shown = shown.join(" . ");
    match run.len() {
        0 => format!("this is in the initial state, {name}"),
        1..=SHOWN_STEPS => format!("the run `{shown}` leads there, to the state {name}"),
        length => {
            format!("a run of {length} steps, `… . {shown}`, leads there, to the state {name}")
        }
    }
}

/// Takes each piece as the steps of the next unexplored states, up to the first fault.
fn record(
    numbering: &mut Numbering,
    found: &mut Found,
    pieces: Vec<Piece>,
    network: &impl NextState,
) -> Result<()> {
    for piece in pieces {
        if found.make_room(&piece.moves.changes) {
            numbering.clear_index();
        }
        numbering.ensure_index(&found.vectors, found.layout.words);
        record_moves(numbering, found, &piece.moves, network);

        if let Some(fault) = piece.fault {
            return Err(fault);
        }
    }
    Ok(())
}

fn record_moves(
    numbering: &mut Numbering,
    found: &mut Found,
    moves: &Moves,
    network: &impl NextState,
) {
    let wanted = found.targets(numbering.explored, moves);
    let targets = numbering.states(&wanted, found.layout.words, &mut found.vectors);

    let mut rows = Rows::default();
    let mut start = 0;
    for &end in &moves.ends {
        let own = start..end as usize;
        for (step, &target) in moves.steps[own.clone()].iter().zip(&targets[own]) {
            let label = numbering.label(step.label as usize, || network.label_text(step.label));
            rows.steps.push(Step::new(label, target));
        }
        start = end as usize;

        rows.close(StateId::new(numbering.explored));
        numbering.explored += 1;
    }
    numbering.steps.append(&rows);
}

/// A shortest run. In breadth-first order, the least state with a step to a state is its parent.
fn run_to(mut state: StateId, steps: &Adjacency) -> Vec<LabelId> {
    let mut parents = vec![None; state.index() + 1];
    for source in (0..state.index()).map(StateId::new) {
        for step in steps.row(source) {
            if step.state() > source
                && let Some(parent @ None) = parents.get_mut(step.state().index())
            {
                *parent = Some((source, step.label()));
            }
        }
    }

    let mut run = Vec::new();
    while let Some((source, label)) = parents[state.index()] {
        run.push(label);
        state = source;
    }
    run.reverse();
    run
}

impl<N: NextState> Exploration for Search<N> {
    fn grow(&mut self, goal: usize) -> Result<()> {
        if let Some(fault) = &self.fault
            && goal > self.numbering.explored
        {
            return Err(fault.clone());
        }
        let shared = self.found.clone();
        let found = &mut *locked(&shared);

        // The states before `started` have been worked on, and the last of those are in `ready`.
        let mut started = self.numbering.explored;
        let mut ready = Vec::new();
        while self.numbering.explored < goal.min(found.count()) {
            self.numbering
                .answer_to(&self.budget, &self.team.stock(found))?;
            let round = self.next_round(started, goal.min(found.count()));
            started = round.end;
            ready = self.advance(found, ready, round)?;
        }

        if self.numbering.explored == found.count() {
            self.numbering
                .finish(&self.budget, &self.team.stock(found))?;
            locked(&self.team.idle).clear();
        }
        Ok(())
    }

    fn component_count(&self) -> usize {
        self.team.network.component_count()
    }

    fn extent(&self) -> Option<Extent> {
        let mut extent = self
            .numbering
            .extent(&self.team.stock(&locked(&self.found)))?;
        let count = self.component_count();
        extent.work += match extent.explored {
            0 => WORK_PER_PAIR * count * count,
            explored => explored * (count + count * count / PAIRS_PER_UNIT),
        };
        Some(extent)
    }

    fn snapshot(&mut self) -> Result<Lts> {
        let state_count = locked(&self.found).count();
        let explored = self.numbering.explored;
        let steps = if explored == state_count {
            std::mem::take(&mut self.numbering.steps)
        } else {
            self.numbering.steps.clone()
        };

        let mut lts = Lts::new(
            self.numbering.labels.clone(),
            steps.finish(state_count),
            vec![StateId(0)],
        );
        lts.theory = Some(self.theory.clone());
        if explored < state_count {
            lts.frontier = Some(Frontier {
                first: StateId::new(explored),
                vocabulary: self.vocabulary.clone(),
            });
        }

        lts.names = Names::Computed(Arc::new(FoundNames {
            found: self.found.clone(),
            network: self.team.network.clone(),
            narrator: Mutex::default(),
        }));
        Ok(lts)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.team.network.warnings()
    }
}
