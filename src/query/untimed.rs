//! The route of a comparison by an untimed relation.
//!
//! Both models are explored by turns, the one that has had less work first. Meanwhile
//!
//! - their beginnings are compared, in case these already differ;
//! - once one is whole, the diagrams get turns at the other.
//!
//! If neither has answered by the time that both are whole, the two lists are compared.

use super::advice;
use super::diagrams::{Diagrams, no_network};
use super::space::{Extent, GROWTH, Operands};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, ErrorKind, Result, Setting, Threshold};
use crate::engine::symbolic::StateSpace;
use crate::explain::{Comparer, Judgement, compare_huge, refute_by_parts};
use crate::lang::Engine;
use crate::lts::Lts;
use crate::relation::{Question, Relation, Side};

/// The beginnings that are compared are this many times smaller than what is explored, so that two
/// finite models pay little for them.
pub(super) const LAG: Threshold = Threshold::new(64, 1);
/// No larger part of a model is copied for the sake of its beginning.
const LARGEST_COPY: usize = 1 << 18;
/// Of a whole system, so many states may always be set against a beginning.
const CHEAP_BEGINNING: Threshold = Threshold::new(256, 2);

/// The verdict with its reason, and the engine that found it.
pub(super) fn compare(
    question: Question,
    models: &mut impl Operands,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Judgement, Engine)> {
    let mut race = Race {
        runners: [
            Runner::new(Side::Left, models, question.relation, budget)?,
            Runner::new(Side::Right, models, question.relation, budget)?,
        ],
        question,
        budget,
        warnings,
    };
    let outcome = race.run(models);
    for diagrams in race
        .runners
        .iter()
        .filter_map(|runner| runner.diagrams.as_ref())
    {
        race.warnings.extend(diagrams.warnings());
    }
    outcome
}

/// One of the two models, as far as it is explored.
struct Runner {
    side: Side,
    is_symbolic_chosen: bool,
    diagrams: Option<Diagrams>,
    /// `None` once it is whole.
    extent: Option<Extent>,
    /// The whole, or else the latest part that was worth a copy.
    part: Lts,
    /// The limit that has stopped it.
    limit: Option<Error>,
}

impl Runner {
    fn new(
        side: Side,
        models: &mut impl Operands,
        relation: Relation,
        budget: &Budget,
    ) -> Result<Runner> {
        models.with(side, |model| {
            let mut diagrams = Diagrams::of(model.network()?, budget);
            if !relation.works_on_diagrams() {
                diagrams = None;
            }
            let part = model.part(0)?;
            Ok(Runner {
                side,
                is_symbolic_chosen: model.engine() == Some(Engine::Symbolic),
                diagrams,
                extent: model.explore(0)?,
                part,
                limit: None,
            })
        })
    }

    /// How much work it has had, if it can take more.
    fn progress(&self) -> Option<usize> {
        let extent = self.extent.filter(|_| self.limit.is_none())?;
        Some(extent.work)
    }

    fn advance(&mut self, models: &mut impl Operands) -> Result<()> {
        let explored = self.extent.map_or(0, |extent| extent.explored);
        models.with(self.side, |model| {
            match model.explore((explored * GROWTH).max(model.first_part())) {
                Ok(extent) => self.extent = extent,
                Err(limit) if limit.kind() == ErrorKind::Limit => self.limit = Some(limit),
                Err(error) => return Err(error),
            }

            if self.extent.is_none() {
                self.part = model.whole()?;
            } else if explored * GROWTH <= LARGEST_COPY
                && let Some(part) = model.salvage()
            {
                self.part = part;
            }
            Ok(())
        })
    }
}

struct Race<'a> {
    runners: [Runner; 2],
    question: Question,
    budget: &'a Budget,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Race<'_> {
    fn run(&mut self, models: &mut impl Operands) -> Result<(Judgement, Engine)> {
        if self.runners.iter().any(|runner| runner.is_symbolic_chosen) {
            return Ok((self.by_choice(models)?, Engine::Symbolic));
        }

        while let Some(side) = self.next() {
            // In a very wide network even the first state is dear.
            if let Some(extent) = self.runners[side as usize].extent
                && extent.explored == 0
                && let Some(judgement) = self.beside(side, extent)?
            {
                return Ok((judgement, Engine::Symbolic));
            }

            self.runners[side as usize].advance(models)?;
            self.budget.poll()?;
            if let Some(limit) = self.runners[side as usize].limit.clone() {
                return self.last_resort(side, limit, models);
            }
            let Some(extent) = self.runners[side as usize].extent else {
                continue;
            };

            if let Some(judgement) = self.by_beginnings(extent.explored / LAG.get())? {
                return Ok((judgement, Engine::Explicit));
            }
            if let Some(judgement) = self.beside(side, extent)? {
                return Ok((judgement, Engine::Symbolic));
            }
        }

        let systems = self.runners.each_ref().map(|runner| &runner.part);
        self.warnings
            .extend(advice::on_systems(systems, self.question.relation));
        let comparer = Comparer::new(systems[0], systems[1], self.budget)?;
        Ok((comparer.compare(self.question)?, Engine::Explicit))
    }

    /// The side that has had the least work, of those that can take more.
    fn next(&self) -> Option<Side> {
        let open = self
            .runners
            .iter()
            .filter(|runner| runner.progress().is_some());
        open.min_by_key(|runner| runner.progress())
            .map(|runner| runner.side)
    }

    /// A no from the first `states` of each.
    fn by_beginnings(&mut self, states: usize) -> Result<Option<Judgement>> {
        let parts = self.runners.each_ref().map(|runner| match runner.extent {
            Some(_) => runner.part.beginning(states),
            None => runner.part.beginning(states.max(CHEAP_BEGINNING.get())),
        });
        let found = refute_by_parts(&parts, self.question, self.budget)?;
        if found.is_some() {
            let systems = self.runners.each_ref().map(|runner| &runner.part);
            self.warnings
                .extend(advice::on_systems(systems, self.question.relation));
        }
        Ok(found)
    }

    /// A turn for the diagrams of `huge`, whose list has come so far.
    fn beside(&mut self, huge: Side, extent: Extent) -> Result<Option<Judgement>> {
        self.by_diagrams(huge, |diagrams, job| diagrams.beside(extent, job))
    }

    /// Lets `turn` give the diagrams of `huge` their turn, if it has any and the other side is whole.
    fn by_diagrams(
        &mut self,
        huge: Side,
        turn: impl FnOnce(&mut Diagrams, Job) -> Result<Option<Judgement>>,
    ) -> Result<Option<Judgement>> {
        let other = &self.runners[huge.other() as usize];
        let (None, small) = (other.extent, other.part.clone()) else {
            return Ok(None);
        };
        let Some(diagrams) = &mut self.runners[huge as usize].diagrams else {
            return Ok(None);
        };

        let question = self.question;
        turn(diagrams, &mut |space| {
            let judgement = compare_huge(space, huge, &small, question)?;
            let systems = [space.signature(), &small];
            self.warnings
                .extend(advice::on_systems(systems, question.relation));
            Ok(judgement)
        })
    }

    /// What can still be done when `side` has reached a limit.
    fn last_resort(
        &mut self,
        side: Side,
        limit: Error,
        models: &mut impl Operands,
    ) -> Result<(Judgement, Engine)> {
        while self.next() == Some(side.other()) {
            self.runners[side.other() as usize].advance(models)?;
        }
        if let Some(judgement) = self.by_beginnings(LARGEST_COPY)? {
            return Ok((judgement, Engine::Explicit));
        }

        let found = self.by_diagrams(side, |diagrams, job| {
            diagrams.after(limit.clone(), job).map(Some)
        })?;
        Ok((found.ok_or(limit)?, Engine::Symbolic))
    }

    /// The user has chosen the diagrams. They take the network that is not the first to be whole.
    fn by_choice(&mut self, models: &mut impl Operands) -> Result<Judgement> {
        let relation = self.question.relation;
        if !relation.works_on_diagrams() {
            return Err(no_such_relation(relation));
        }
        let mut networks = self
            .runners
            .iter()
            .filter(|runner| runner.diagrams.is_some());
        let huge = match (networks.next(), networks.next()) {
            (None, _) => return Err(no_network()),
            (Some(only), None) => only.side,
            (Some(_), Some(_)) => self.first_whole(models)?.other(),
        };

        let small = &mut self.runners[huge.other() as usize];
        small.part = models.with(small.side, |model| model.whole())?;
        small.extent = None;
        let found = self.by_diagrams(huge, |diagrams, job| diagrams.alone(job).map(Some))?;
        found.ok_or_else(no_network)
    }

    fn first_whole(&mut self, models: &mut impl Operands) -> Result<Side> {
        loop {
            // A specification is more often on the right, so that goes first among equals.
            let mut runners = self.runners.iter().rev();
            if let Some(whole) = runners.clone().find(|runner| runner.extent.is_none()) {
                return Ok(whole.side);
            }
            let open = runners.clone().filter(|runner| runner.limit.is_none());
            let Some(next) = open.min_by_key(|runner| runner.progress()) else {
                let limit = runners.find_map(|runner| runner.limit.clone());
                return Err(limit.expect("both have stopped at a limit"));
            };
            self.runners[next.side as usize].advance(models)?;
        }
    }
}

type Job<'a> = &'a mut dyn FnMut(&StateSpace) -> Result<Judgement>;

fn no_such_relation(relation: Relation) -> Error {
    let known = Relation::all().filter(|other| other.works_on_diagrams());
    let names: Vec<&str> = known.map(Relation::name).collect();
    let help = format!(
        "it has {}; or leave out {}",
        names.join(", "),
        Setting::Engine
    );
    Error::input(format!(
        "the symbolic engine does not compare by {relation}"
    ))
    .help(help)
}
