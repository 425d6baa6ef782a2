//! The planner: the one place that chooses how a question is answered.
//!
//! A property takes the first of these routes that fits it:
//!
//! 1. **Zones**, for `Pos(F)` or `Inv(F)` over the labels of timed automata.
//! 2. **A comparison**, for a large characteristic formula. The formula is read back as the system
//!    that it describes, since its game is quadratic.
//! 3. **The game**, on ever larger parts of the model, until the rest cannot change the verdict.
//!    Between the parts of a network the decision diagrams get turns, as `diagrams` allots them.
//!
//! The routes of a comparison are in `relate`.
//!
//! All routes give the same verdict. A wish rules out the routes that cannot grant it.

use super::describe::{describe, describe_solved};
use super::diagrams::{Diagrams, no_network};
use super::fair_run::with_sides_chosen;
use super::space::{GROWTH, Space};
use super::verdict::{Detail, Reason, Verdict, Wishes};
use super::{advice, untimed};
use crate::base::limits::{Budget, PARALLEL_WORK};
use crate::base::{Diagnostic, Error, ErrorKind, Result, Threshold};
use crate::certificate::{self, Strategy};
use crate::engine::explicit::{self, Checked, Wanted};
use crate::engine::symbolic::{self, StateSpace};
use crate::explain::evidence::{Line, find_line};
use crate::explain::{Description, strategy, vacuity};
use crate::formula::{Formula, Property, Translation, lower};
use crate::lang::Engine;
use crate::lang::timed::Automata;
use crate::lts::{DEADLOCK, Emphasis, Lts, StateId};

pub(crate) use super::relate::{compare, compare_and_prove};

/// From this many pairs of an equation and a state, a characteristic formula is large.
const LARGE_GAME: Threshold = Threshold::new(1_000_000, 1);
/// On a part with more states, such a formula is only compared with the beginning of that.
const LARGE_PART: Threshold = Threshold::new(7_500, 3);
/// Below this many states a strategy costs so little that it is kept in case a reason needs it.
const CHEAP_STRATEGY: Threshold = Threshold::new(PARALLEL_WORK / 4, 4);
/// The search for a brief reason may visit so many positions.
const BRIEF_SEARCH: usize = 4_000_000;

/// Decides properties, and gathers what they add up to.
pub(crate) struct Planner<'a> {
    translation: &'a Translation,
    wishes: Wishes,
    budget: &'a Budget,
    pub warnings: Vec<Diagnostic>,
    /// If it was wished for, and some property has a verdict.
    pub evidence: Option<Evidence>,
    /// If they were wished for: one for each verdict, in order.
    pub proofs: Vec<Strategy>,
    /// Those of the one model that it is asked about, once they have been thought of.
    diagrams: Option<Diagrams>,
}

/// The part of a model that makes the verdicts.
pub(crate) struct Evidence {
    /// The largest part of the model that was looked at.
    #[cfg(feature = "cli")]
    pub lts: Lts,
    pub used: Emphasis,
}

impl<'a> Planner<'a> {
    pub fn new(translation: &'a Translation, wishes: Wishes, budget: &'a Budget) -> Self {
        Planner {
            translation,
            wishes,
            budget,
            warnings: Vec::new(),
            evidence: None,
            proofs: Vec::new(),
            diagrams: None,
        }
    }

    /// Fails if the property has no verdict, whatever the cause.
    pub fn check(&mut self, property: &Property, model: &mut impl Space) -> Result<Verdict> {
        self.attempt(property, model)?
    }

    /// For each property its verdict, or why it has none. Only a fault in the model ends them all.
    #[cfg(feature = "cli")]
    pub fn check_each(
        &mut self,
        properties: &[Property],
        model: &mut impl Space,
    ) -> Result<Vec<Result<Verdict>>> {
        let mut outcomes = Vec::new();
        for property in properties {
            match self.attempt(property, model) {
                Ok(outcome) => outcomes.push(outcome),
                Err(limit) if limit.kind() == ErrorKind::Limit => outcomes.push(Err(limit)),
                Err(error) => return Err(error),
            }
        }
        Ok(outcomes)
    }

    /// The outer error is the model's, and the inner one the property's.
    fn attempt(&mut self, property: &Property, model: &mut impl Space) -> Result<Result<Verdict>> {
        let is_symbolic_chosen = model.engine() == Some(Engine::Symbolic);
        if let Some(automata) = model.automata()
            && !is_symbolic_chosen
            && let Some(outcome) = self.by_zones(property, &automata).transpose()
        {
            return Ok(outcome);
        }

        if self.needs_game() {
            if is_symbolic_chosen {
                self.warnings.push(advice::on_unused_diagrams());
            }
            return self.by_turns(property, model, None);
        }

        let mut diagrams = match self.diagrams.take() {
            Some(known) => known,
            None => match Diagrams::of(model.network()?, self.budget) {
                Some(new) => new,
                None if is_symbolic_chosen => return Err(no_network()),
                None => return self.by_turns(property, model, None),
            },
        };
        if self.wishes.numbers {
            diagrams.leave_all_that_can_be_listed();
        }

        let outcome = if diagrams.are_chosen() {
            diagrams.alone(|space| Ok(self.by_diagrams(property, space)))
        } else {
            self.by_turns(property, model, Some(&mut diagrams))
        };
        self.warnings.extend(diagrams.warnings());
        self.diagrams = Some(diagrams);
        outcome
    }

    /// The game on ever larger parts, and between them the `diagrams`.
    fn by_turns(
        &mut self,
        property: &Property,
        model: &mut impl Space,
        mut diagrams: Option<&mut Diagrams>,
    ) -> Result<Result<Verdict>> {
        let needs_whole = self.needs_whole(property, model);
        if needs_whole && diagrams.is_none() {
            model.whole()?;
        }

        // In a very wide network even the first state is dear.
        if let Some(diagrams) = &mut diagrams
            && let Some(extent) = model.explore(0)?
            && extent.explored == 0
            && let Some(found) =
                diagrams.beside(extent, |space| self.by_diagrams(property, space))?
        {
            return Ok(Ok(found));
        }

        let outcome = model.on_the_fly(|lts, extent| {
            if (!needs_whole || lts.frontier.is_none())
                && let Some(outcome) = self.on_part(property, lts).transpose()
            {
                return Ok(Some(outcome));
            }
            let (Some(diagrams), Some(mut extent)) = (&mut diagrams, extent) else {
                return Ok(None);
            };

            // The next part may have the answer, so the list is sure of no more work than that.
            extent.found = extent.found.min(extent.explored * GROWTH);
            let found = diagrams.beside(extent, |space| self.by_diagrams(property, space))?;
            Ok(found.map(Ok))
        });

        match (outcome, diagrams) {
            (Err(limit), Some(diagrams)) if limit.kind() == ErrorKind::Limit => {
                Ok(diagrams.after(limit, |space| self.by_diagrams(property, space)))
            }
            (outcome, _) => outcome,
        }
    }

    fn by_diagrams(&mut self, property: &Property, space: &StateSpace) -> Result<Verdict> {
        let solved = symbolic::decide(&property.formula, space, self.translation)?;
        let mut narrowed = None;
        if !solved.holds && self.wants_line(property, false) {
            narrowed = with_sides_chosen(&solved.system, self.translation, |narrowed| {
                let found = symbolic::decide(&property.formula, space, narrowed)?;
                Ok(Some(found).filter(|found| !found.holds))
            })?;
        }
        let shown = narrowed.as_ref().unwrap_or(&solved);
        let verdict = describe_solved(property, space, shown, self.wishes.detail)?;

        let mut warnings = solved.system.warnings.clone();
        if self.wishes.advice && warnings.is_empty() && property.expected {
            warnings = space.work(|| Ok(vacuity::warnings_on_diagrams(space, &solved)))?;
        }
        self.warnings.extend(warnings);
        self.warnings
            .extend(advice::on_declarations(space.signature(), self.translation));
        Ok(verdict)
    }

    /// Whether something is wished for that only the game has.
    fn needs_game(&self) -> bool {
        let wishes = self.wishes;
        wishes.states || wishes.steps || wishes.evidence || wishes.proof
    }

    fn needs_whole(&self, property: &Property, model: &mut impl Space) -> bool {
        if self.wishes.states || self.wishes.steps {
            return true;
        }
        // An undeclared sort is the values in all the labels. A model with a theory has none.
        let formula = &property.formula;
        formula.has_data()
            && formula.has_undeclared_sort(self.translation, &model.constants())
            && !has_theory(model)
    }

    /// `None` if the answer lies beyond the frontier.
    fn on_part(&mut self, property: &Property, lts: &Lts) -> Result<Option<Verdict>> {
        if let Some(description) = self.large_description(property, lts) {
            if lts.frontier.is_none() {
                return self.by_comparison(property, &description, lts).map(Some);
            }
            if lts.state_count() > LARGE_PART.get() {
                return self.by_beginning(property, &description, lts);
            }
        }
        self.by_game(property, lts)
    }

    /// `None` unless the property is a plain reachability or invariant.
    fn by_zones(&mut self, property: &Property, automata: &Automata) -> Result<Option<Verdict>> {
        let system = lower(
            &property.formula,
            &automata.signature()?.alphabet(),
            self.translation,
        )?;
        // The signature has no multi-actions, so a set that leaves one out would look like all actions.
        let names_actions = !system.absent_actions.is_empty() || property.formula.has_data();
        if names_actions || self.needs_game() {
            return Ok(None);
        }
        let Some(reached) = automata.reach(&system, self.budget)? else {
            return Ok(None);
        };
        self.warnings.extend(system.warnings);

        let mut verdict = Verdict::bare(property, reached.holds, Engine::Zones);
        verdict.false_in = reached.false_in;

        let detail = self.wishes.detail;
        match reached.run {
            Some((start, steps)) if detail.admits_run(verdict.holds) => {
                verdict.reason = Some(Reason::TimedRun { start, steps });
            }
            None if detail.admits_run(verdict.holds) => verdict.reason = Some(Reason::Unreachable),
            _ => {}
        }
        Ok(Some(verdict))
    }

    /// The system that the formula describes, if it is a characteristic one and its game is large.
    fn large_description(&self, property: &Property, lts: &Lts) -> Option<Description> {
        let equations = property.formula.module.statements.len();
        if equations.saturating_mul(lts.state_count()) < LARGE_GAME.get() || self.needs_game() {
            return None;
        }

        let description = Description::of(&property.formula, &lts.labels)?;
        // A comparison knows only the model's own propositions.
        if lts.timing.is_some() && description.mentions(DEADLOCK) {
            return None;
        }
        Some(description)
    }

    fn by_comparison(
        &self,
        property: &Property,
        description: &Description,
        lts: &Lts,
    ) -> Result<Verdict> {
        let refuting = description.refuted_by(lts, self.budget)?;
        let mut verdict = Verdict::bare(property, refuting.is_none(), Engine::Explicit);

        if let Some(refuting) = &refuting
            && lts.initial.len() > 1
        {
            verdict.false_in = Some(refuting.state_name(refuting.initial[0]));
        }

        if self.wishes.detail.admits_words(verdict.holds) {
            let judgement = description.compare(refuting.as_ref().unwrap_or(lts), self.budget)?;
            verdict.reason = Some(Reason::Described {
                relation: description.relation,
                judgement,
            });
        }
        Ok(verdict)
    }

    /// `None` unless the beginning of this part already differs from the described system.
    fn by_beginning(
        &self,
        property: &Property,
        description: &Description,
        part: &Lts,
    ) -> Result<Option<Verdict>> {
        let beginning = part.beginning(part.state_count() / untimed::LAG.get());
        let Some(judgement) = description.refuted_by_part(&beginning, self.budget)? else {
            return Ok(None);
        };

        let mut verdict = Verdict::bare(property, false, Engine::Explicit);
        if self.wishes.detail.admits_words(verdict.holds) {
            verdict.reason = Some(Reason::Described {
                relation: description.relation,
                judgement,
            });
        }
        Ok(Some(verdict))
    }

    /// `None` if the answer lies beyond the frontier.
    fn by_game(&mut self, property: &Property, lts: &Lts) -> Result<Option<Verdict>> {
        let wishes = self.wishes;
        let is_cheap = wishes.detail == Detail::Brief && lts.state_count() < CHEAP_STRATEGY.get();
        let wanted = Wanted {
            all_states: wishes.states,
            strategy: self.needs_line() || wishes.proof || is_cheap,
        };
        let mut translation = self.translation.clone();
        if !wishes.states && !wishes.steps {
            translation.guide = Some(lts.for_formulas().clone());
        }
        let decided = explicit::decide(&property.formula, lts, &translation, wanted, self.budget)?;
        let Some(mut checked) = decided else {
            return Ok(None);
        };

        self.warnings
            .extend(checked.system.warnings.iter().cloned());
        self.warnings
            .extend(advice::on_declarations(lts, self.translation));
        if wishes.advice {
            self.warnings
                .extend(advice::on_property(property, &checked));
        }

        if wishes.proof {
            self.proofs
                .push(certificate::write::strategy(&checked, self.proofs.len()));
        }
        if !checked.holds && !wishes.states && !wishes.steps && self.wants_line(property, false) {
            let narrowed = with_sides_chosen(&checked.system, &translation, |narrowed| {
                let found =
                    explicit::decide(&property.formula, lts, narrowed, wanted, self.budget)?;
                Ok(found.filter(|found| !found.holds))
            })?;
            checked = narrowed.unwrap_or(checked);
        }

        let line = self.trace(property, &mut checked)?;
        let verdict = describe(property, &checked, line.as_ref(), wishes)?;

        if wishes.evidence {
            let mut used = self
                .evidence
                .take()
                .map(|evidence| evidence.used)
                .unwrap_or_default();
            strategy::used(&checked, line.as_ref(), &mut used);
            self.evidence = Some(Evidence {
                #[cfg(feature = "cli")]
                lts: lts.clone(),
                used,
            });
        }
        Ok(Some(verdict))
    }

    /// Whether the main line of the strategy is wanted, whatever the verdict and the cost.
    fn needs_line(&self) -> bool {
        self.wishes.detail >= Detail::Run || self.wishes.evidence
    }

    /// Whether it is wanted of a property whose formula has this `truth`.
    fn wants_line(&self, property: &Property, truth: bool) -> bool {
        self.needs_line() || self.wishes.detail.admits_run(truth == property.expected)
    }

    fn trace(&self, property: &Property, checked: &mut Checked) -> Result<Option<Line>> {
        if !self.wants_line(property, checked.holds) {
            return Ok(None);
        }
        let most = if self.needs_line() {
            usize::MAX
        } else {
            BRIEF_SEARCH
        };
        find_line(checked, most, self.budget)
    }
}

/// Whether the model's language declares its data. Every part of it tells.
fn has_theory(model: &mut impl Space) -> bool {
    model.part(0).is_ok_and(|part| part.theory.is_some())
}

/// Whether all initial states of a finished system satisfy `formula`, with no reason.
#[cfg(feature = "cli")]
pub(crate) fn satisfies(mut lts: &Lts, formula: &Formula, budget: &Budget) -> Result<bool> {
    let translation = Translation::default();
    let mut planner = Planner::new(&translation, Wishes::default(), budget);
    Ok(planner.check(&assertion(formula), &mut lts)?.holds)
}

/// The states of the whole model in which `formula` is true, in order.
pub(crate) fn satisfying(
    model: &mut impl Space,
    formula: &Formula,
    budget: &Budget,
) -> Result<Vec<StateId>> {
    let translation = Translation::default();
    let wishes = Wishes {
        states: true,
        ..Wishes::default()
    };
    let verdict = Planner::new(&translation, wishes, budget).check(&assertion(formula), model)?;

    let satisfying = verdict
        .satisfying
        .ok_or_else(|| Error::bug("the satisfying states were not kept"))?;
    Ok(satisfying.states)
}

/// The property that `formula` is true.
pub(crate) fn assertion(formula: &Formula) -> Property {
    Property {
        name: None,
        formula: formula.clone(),
        expected: true,
    }
}
