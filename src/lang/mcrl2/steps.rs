//! The steps of a state: each team whose ports all have a menu makes those that its join gives.

use super::component::{Expansion, Menu, PortId, Target};
use super::faults;
use super::join::{Choice, Join, Obstacle};
use super::labels::Labels;
use super::local::{ENDED, Machine, TERMINATED};
use super::memo::{Found, Memo};
use super::names::{local_name, news};
use super::network::Network;
use super::teams::{TeamId, Teams};
use crate::base::{Diagnostic, Error, Result, deep};
use crate::data::rewrite::Value;
use crate::lts::{Actor, Happening, LabelTest};
use crate::network::{Moves, NextState};

/// Without `allow` the teams of one state can be exponentially many. The budget is asked after so many.
const TEAMS_BETWEEN_POLLS: usize = 1 << 12;
/// A team with more members than this is looked for on a stack that can grow.
const SMALL_TEAM: usize = 16;

pub(super) struct Worker {
    machine: Machine,
    teams: Teams,
    memo: Memo,
    /// For each port, its menu in the present state.
    menus: Vec<Option<Menu>>,
    /// The ports that have one, in order.
    ready: Vec<PortId>,
    /// The ports of the team that is being looked at, and the shapes of their menus.
    team: Vec<PortId>,
    shapes: Vec<Value>,
    /// For each step that was added, if it is to tell what happens.
    asides: Vec<Aside>,
}

/// What a step's label and changes do not tell.
struct Aside {
    /// The label of its hidden actions.
    hidden: u32,
    /// For each member, whether the step gives values to its sums.
    receivers: Vec<bool>,
}

impl NextState for Network {
    type Worker = Worker;

    fn component_count(&self) -> usize {
        self.components.len()
    }

    fn worker(&self) -> Worker {
        Worker {
            machine: self.machine(),
            teams: Teams::default(),
            memo: Memo::default(),
            menus: vec![None; self.wiring.ports.len()],
            ready: Vec::new(),
            team: Vec::new(),
            shapes: Vec::new(),
            asides: Vec::new(),
        }
    }

    fn steps(&self, worker: &mut Worker, locals: &[u32], moves: &mut Moves) -> Result<()> {
        self.steps_among(|_| true, worker, locals, moves)
    }

    /// Mostly all who take part in a step change, and then a wide network need not try its other teams.
    fn happening(
        &self,
        worker: &mut Worker,
        [source, target]: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Result<Option<Happening>> {
        worker.memo.outcomes.keeps_hidden = true;
        let changed: Vec<usize> = (0..source.len())
            .filter(|&at| source[at] != target[at])
            .collect();

        for all_may_move in [false, true] {
            let mut moves = Moves::default();
            worker.asides.clear();
            let may_move = |component| all_may_move || changed.contains(&component);
            self.steps_among(may_move, worker, source, &mut moves)?;

            for (place, (label, changes)) in moves.each().into_iter().enumerate() {
                let fits = changes.iter().all(|&(at, local)| target[at] == local);
                let moved = changes.iter().filter(|(at, _)| changed.contains(at));
                if fits && moved.count() == changed.len() && is_wanted(&self.label_text(label)) {
                    let aside = worker.asides.get(place);
                    return Ok(Some(self.in_words(label, &changes, aside, source)));
                }
            }
        }
        Ok(None)
    }

    fn label_text(&self, label: u32) -> String {
        self.labels
            .text(label, &self.wiring.signatures, &self.rewriter)
    }

    fn state_name(&self, locals: &[u32]) -> String {
        if self.components[0].state(locals[0]) == TERMINATED {
            return "terminated".into();
        }
        let locals = locals.iter().enumerate();
        let names: Vec<String> = locals
            .map(|(component, &local)| self.local_name(component, local))
            .collect();
        names.join(" || ")
    }

    fn local_count(&self, component: usize) -> usize {
        self.components[component].local_count()
    }

    fn local_name(&self, component: usize, local: u32) -> String {
        let state = self.components[component].state(local);
        local_name(state, &self.program, &self.rewriter)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.rewriter.warnings()
    }
}

impl Network {
    /// Adds the steps in which only components take part that `may_move`.
    #[inline]
    fn steps_among(
        &self,
        may_move: impl Fn(usize) -> bool,
        worker: &mut Worker,
        locals: &[u32],
        moves: &mut Moves,
    ) -> Result<()> {
        // A lone component never meets a local state twice, so its offers are not kept.
        let lone;
        let mut expansions = Vec::with_capacity(locals.len());
        if let [only] = &self.components[..] {
            lone = only.expand(locals[0], &self.program, &mut worker.machine)?;
            expansions.push(&lone);
        } else {
            for (component, &local) in self.components.iter().zip(locals) {
                expansions.push(component.expansion(local, &self.program, &mut worker.machine)?);
            }
        }

        worker.teams.ensure_root(&self.wiring)?;
        worker.memo.trim();
        worker.set_menus(&expansions, may_move);
        if worker.ready.is_empty() {
            self.terminate(locals, moves);
            return Ok(());
        }
        State {
            network: self,
            worker,
            locals,
            expansions,
            moves,
            teams_met: 0,
        }
        .extend(TeamId::NOBODY)
    }

    /// `Terminate` is the one step without an `aside`.
    fn in_words(
        &self,
        label: u32,
        changes: &[(usize, u32)],
        aside: Option<&Aside>,
        source: &[u32],
    ) -> Happening {
        let mut actors = Vec::new();
        for (member, &(component, local)) in changes.iter().enumerate() {
            let between = [source[component], local].map(|at| self.components[component].state(at));
            let has_moved = source[component] != local;
            actors.push(Actor {
                component,
                becomes: has_moved.then(|| news(between, &self.program, &self.rewriter)),
                receives: aside.is_some_and(|aside| aside.receivers[member]),
            });
        }
        actors.sort_by_key(|actor| actor.receives);

        let hidden = aside.map(|aside| self.label_text(aside.hidden));
        Happening {
            label: self.label_text(label),
            via: hidden.filter(|hidden| hidden != "tau"),
            actors,
        }
    }

    /// Once all components have ended there is one more step, which no operator touches.
    fn terminate(&self, locals: &[u32], moves: &mut Moves) {
        if self
            .components
            .iter()
            .zip(locals)
            .all(|(component, &local)| component.state(local) == ENDED)
        {
            moves.change(0, self.components[0].number(TERMINATED));
            moves.close(Labels::TERMINATION);
        }
    }
}

impl Worker {
    #[cold]
    fn note_aside(&mut self, outcome: usize, first_choice: usize) {
        let outcomes = &self.memo.outcomes;
        let choices = outcomes.choices[first_choice..][..self.team.len()].iter();
        self.asides.push(Aside {
            hidden: outcomes.hidden[outcome],
            receivers: choices.map(|it| it.bindings != Value::FALSE).collect(),
        });
    }

    fn set_menus(&mut self, expansions: &[&Expansion], may_move: impl Fn(usize) -> bool) {
        for port in self.ready.drain(..) {
            self.menus[port.index()] = None;
        }
        for (component, expansion) in expansions.iter().enumerate() {
            for menu in expansion.menus.iter().filter(|_| may_move(component)) {
                self.menus[menu.port.index()] = Some(*menu);
                self.ready.push(menu.port);
            }
        }
    }
}

/// The work on one state.
struct State<'a> {
    network: &'a Network,
    worker: &'a mut Worker,
    locals: &'a [u32],
    expansions: Vec<&'a Expansion>,
    moves: &'a mut Moves,
    teams_met: usize,
}

impl State<'_> {
    /// Adds the steps of every larger team that is ready.
    fn extend(&mut self, id: TeamId) -> Result<()> {
        let recruits = self.worker.teams.get(id).recruits.len();
        let ready = self.worker.ready.len();

        // Whichever list is much the shorter is run through. Both are in the order of the ports.
        if recruits <= 8 * ready {
            for position in 0..recruits {
                let port = self.worker.teams.get(id).recruits[position];
                if let Some(menu) = self.worker.menus[port.index()] {
                    self.recruit(id, position, menu)?;
                }
            }
        } else {
            for index in 0..ready {
                let port = self.worker.ready[index];
                if let Ok(position) = self.worker.teams.get(id).recruits.binary_search(&port)
                    && let Some(menu) = self.worker.menus[port.index()]
                {
                    self.recruit(id, position, menu)?;
                }
            }
        }
        Ok(())
    }

    /// Adds the steps of the team `id` with its recruit at `position`, and of all larger ones.
    fn recruit(&mut self, id: TeamId, position: usize, menu: Menu) -> Result<()> {
        self.teams_met += 1;
        if self.teams_met.is_multiple_of(TEAMS_BETWEEN_POLLS) {
            self.network.budget.afford(
                self.teams_met,
                1,
                "ways to combine the steps of one state",
            )?;
        }

        let worker = &mut *self.worker;
        worker.team.push(menu.port);
        worker.shapes.push(menu.shapes);
        let larger = match worker.teams.larger(id, position) {
            Some(larger) => larger,
            None => worker
                .teams
                .enlarge(id, position, &worker.team, &self.network.wiring)?,
        };

        let team = worker.teams.get(larger);
        let can_grow = !team.recruits.is_empty();
        if !team.plans.is_empty() {
            self.add_steps(larger)?;
        }
        if can_grow && self.worker.team.len() < SMALL_TEAM {
            self.extend(larger)?;
        } else if can_grow {
            deep(|| self.extend(larger))?;
        }

        self.worker.team.pop();
        self.worker.shapes.pop();
        Ok(())
    }

    fn add_steps(&mut self, team: TeamId) -> Result<()> {
        let found = match self.worker.memo.find(team, &self.worker.shapes) {
            Some(found) => found,
            None => self.join(team)?,
        };

        let mut next_choice = found.first_choice as usize;
        for outcome in found.labels {
            if self.worker.memo.outcomes.keeps_hidden {
                self.worker.note_aside(outcome as usize, next_choice);
            }
            for member in 0..self.worker.team.len() {
                let choice = self.worker.memo.outcomes.choices[next_choice];
                next_choice += 1;
                self.take(self.worker.team[member], choice)?;
            }
            self.moves
                .close(self.worker.memo.outcomes.labels[outcome as usize]);
        }
        Ok(())
    }

    /// The port's component, and the place of one of the port's offers among that one's targets.
    #[inline]
    fn locate(&self, port: PortId, offer: u32) -> (usize, usize) {
        let menu = self.worker.menus[port.index()].expect("a member of the team has a menu");
        (
            self.network.wiring.ports[port.index()].component,
            (menu.first + offer) as usize,
        )
    }

    /// Moves one member in the step that is being added.
    #[inline]
    fn take(&mut self, port: PortId, choice: Choice) -> Result<()> {
        let (component, offer) = self.locate(port, choice.offer);
        let target = &self.expansions[component].targets[offer];

        let local = if target.rest.is_open() {
            self.follow_open(component, target, choice.bindings)?
        } else {
            self.network.components[component].follow(
                target,
                &self.network.program,
                &mut self.worker.machine,
            )?
        };
        self.moves.change(component as u32, local);
        Ok(())
    }

    /// The variables of a target are its component's own, so the key tells the component too.
    fn follow_open(&mut self, component: usize, target: &Target, bindings: Value) -> Result<u32> {
        let key = (target.rest, bindings);
        if let Some(&local) = self.worker.memo.targets.get(&key) {
            return Ok(local);
        }

        let local = self.network.components[component].follow_with(
            target,
            bindings,
            &self.network.program,
            &mut self.worker.machine,
        )?;
        self.worker.memo.targets.insert(key, local);
        Ok(local)
    }

    /// Works out the outcomes of a team with menus that it has not had before.
    fn join(&mut self, team: TeamId) -> Result<Found> {
        let rewriter = &*self.network.rewriter;
        let worker = &mut *self.worker;
        let found = worker.memo.next();

        let mut join = Join {
            rewriter,
            evaluator: &mut worker.machine.evaluator,
            labels: &self.network.labels,
            menus: worker
                .shapes
                .iter()
                .map(|&shapes| rewriter.items(shapes))
                .collect(),
            picked: Vec::new(),
            outcomes: &mut worker.memo.outcomes,
        };
        for plan in &worker.teams.get(team).plans {
            if let Err(obstacle) = join.run(plan) {
                let picked: Vec<u32> = join.picked.iter().map(|(offer, _)| *offer).collect();
                return Err(self.explain(obstacle, &picked));
            }
        }
        Ok(worker.memo.insert(team, &worker.shapes, found))
    }

    /// `picked` has the offer of each member that met the obstacle.
    fn explain(&mut self, obstacle: Obstacle, picked: &[u32]) -> Error {
        let Network {
            program,
            components,
            rewriter,
            ..
        } = self.network;
        let mut offers = Vec::new();
        for (member, &offer) in picked.iter().enumerate() {
            let (component, offer) = self.locate(self.worker.team[member], offer);
            match components[component].provenance(
                self.locals[component],
                offer,
                program,
                &mut self.worker.machine,
            ) {
                Ok(provenance) => offers.push(provenance),
                Err(error) => return error,
            }
        }
        faults::explain(obstacle, &offers, program, rewriter)
    }
}
