//! Lets the model say which instances of a quantifier are needed.
//!
//! In `forall d. [r(d)] forall e. [r(e)]F` the labels alone allow every pair, though in a buffer
//! with one place no `r(e)` follows an `r(d)`. So once a system is large, a quantifier whose body
//! opens with a step is *deferred*. The plays from the initial states are then followed, and where
//! one meets it in some state, it gets the instances for the labels of that state.
//!
//! With `K` for the labels that were met so, and dually for `exists`, its node is
//!
//! ```text
//! (the instances whose opening steps have a label in K)  ∧  [not K]unknown
//! ```
//!
//! This is right or unknown in every state, so the search decides only whether there is a verdict.
//! It costs one look at each move of a play that can still meet a deferred quantifier.

use std::rc::Rc;

use super::deferred::{Deferred, Guide, Openings, TupleId};
use super::instances::parts_of;
use super::lowering::{Lower, Lowering};
use super::plays::Plays;
use super::scope::{Meaning, Occurrence, Scope};
use super::typed::opening_steps;
use crate::base::{Result, Span, Threshold, deep};
use crate::data::Variable;
use crate::data::rewrite::Value;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::Actions;
use crate::lts::{LabelSet, StateId};

/// No quantifier is deferred before a translation has taken so many steps. Stored certificates
/// number their nodes by this and the next, so a change needs a migration.
const MODEST_WORK: Threshold = Threshold::new(20_000, 0);
/// After so many moves the search gives up, and all instances are written out.
const MOST_MOVES: Threshold = Threshold::new(30_000_000, 60);

/// The search for the [`Openings`] of one quantifier.
struct Survey<'t> {
    steps: Vec<&'t Actions>,
    span: Span,
    /// The values of the variables that are bound so far.
    tuple: Vec<Value>,
    found: Openings,
    /// False once a step may have a label for endlessly many values, or endlessly many labels.
    is_finite: bool,
}

impl<'a> Lowering<'a> {
    fn guide(&mut self) -> &mut Guide<'a> {
        self.guide.as_mut().expect("a model guides this pass")
    }

    /// An open node for the quantifier `at`, if it is one to defer.
    pub fn defer(&mut self, at: Occurrence) -> Result<Option<NodeId>> {
        let may_defer = self.guide.as_ref().is_some_and(|guide| guide.defers)
            && self.builder.work() > MODEST_WORK.get()
            && at.scope.typed_values().next().is_some()
            && !at.scope.has_representative()
            && at.scope.caller().is_none();
        if !may_defer {
            return Ok(None);
        }
        let Some(openings) = self.openings(at)? else {
            return Ok(None);
        };

        let node = self.builder.open_abbreviation();
        let deferred = Deferred {
            quantifier: at.tree.clone(),
            scope: at.scope.clone(),
            positive: at.positive,
            openings,
            instances: Default::default(),
            served: Default::default(),
        };
        self.guide().deferred.insert(node, deferred);
        Ok(Some(node))
    }

    fn openings(&mut self, at: Occurrence) -> Result<Option<Rc<Openings>>> {
        let (mode, variables, body) = parts_of(at.tree);
        let Some(steps) = opening_steps(mode, body) else {
            return Ok(None);
        };

        let typing = self.typed().data.typing;
        let mut read = Vec::new();
        for (name, value) in at.scope.typed_values() {
            let is_hidden = variables.iter().any(|own| own.name.text == name);
            if !is_hidden && steps.iter().any(|step| typing.actions_read(step, name)) {
                read.push(value);
            }
        }
        let key = (at.tree.address(), read);
        if let Some(known) = self.guide().openings.get(&key) {
            return Ok(known.clone());
        }

        let mut survey = Survey {
            steps,
            span: at.tree.span(),
            tuple: Vec::new(),
            found: Openings::default(),
            is_finite: true,
        };
        self.survey(variables, at.scope, &mut survey)?;
        let openings = survey.is_finite.then(|| Rc::new(survey.found));
        self.guide().openings.insert(key, openings.clone());
        Ok(openings)
    }

    /// Tries the values of the `variables` that the opening steps tell apart.
    fn survey(&mut self, variables: &[Variable], scope: &Scope, survey: &mut Survey) -> Result<()> {
        let Some((variable, later)) = variables.split_first() else {
            return self.survey_steps(scope, survey);
        };

        let outer = scope.typed_values().count();
        let opened = self.typed().data.open_site(variable, outer)?;
        let mut representatives = opened.representatives.into_iter();
        while survey.is_finite {
            let data = &mut self.typed().data;
            let next = match representatives.next() {
                Some(representative) => Some(representative),
                None => data.next_candidate(opened.site, survey.span, scope)?,
            };
            let Some(value) = next else {
                break;
            };

            let inner = scope.bind(&variable.name.text, Meaning::Value(data.datum(value)));
            survey.tuple.push(value);
            deep(|| self.survey(later, &inner, survey))?;
            survey.tuple.pop();
        }

        self.typed().data.close_site(opened.site);
        Ok(())
    }

    /// Files the tuple that `scope` binds under the labels of the opening steps.
    fn survey_steps(&mut self, scope: &Scope, survey: &mut Survey) -> Result<()> {
        self.builder.spend()?;

        let mut sets = Vec::new();
        for step in &survey.steps {
            // A guard around the step may excuse its fault, which the plain translation knows.
            match self.selected(step, scope) {
                Ok(selected) if selected.doubtful.is_none() => sets.push(selected.sure),
                _ => survey.is_finite = false,
            }
        }

        match LabelSet::union(sets).members() {
            Some([]) => {}
            Some(labels) if !scope.has_representative() => {
                let Openings { tuples, by_label } = &mut survey.found;
                for &label in labels {
                    by_label.entry(label).or_default().push(tuples.len());
                }
                tuples.push(survey.tuple.clone());
            }
            _ => survey.is_finite = false,
        }
        Ok(())
    }

    /// Gives the deferred quantifiers their instances and closes their nodes.
    pub fn complete_deferred(&mut self, lower: Lower<'a>) -> Result<()> {
        if !self.was_guided() {
            return Ok(());
        }
        if !self.follow_plays(lower)? {
            self.write_out_deferred(lower)?;
        }

        let unknown = self.builder.share(Node::Unknown);
        for node in self.guide().nodes() {
            let is_whole = !self.guide().defers;
            let deferred = self.guide().quantifier(node);
            let mode = parts_of(&deferred.quantifier).0.under(deferred.positive);
            let mut operands: Vec<NodeId> = deferred.instances.values().copied().collect();
            operands.sort_unstable();

            // Even a step with no label is unknown in a state that is not explored.
            let unserved = if is_whole {
                LabelSet::default()
            } else {
                LabelSet::of(deferred.served.iter().copied()).complement()
            };
            operands.push(self.builder.step(mode, unserved, unknown));
            let junction = self.builder.junction(mode, operands);
            self.builder.close(node, junction);
        }
        Ok(())
    }

    /// Whether the pass went otherwise than it would have without a model.
    pub fn was_guided(&self) -> bool {
        let guide = self.guide.as_ref();
        guide.is_some_and(|guide| !guide.openings.is_empty())
    }

    /// Makes the instances that plays reach, and tells whether it came to their end.
    fn follow_plays(&mut self, lower: Lower<'a>) -> Result<bool> {
        let model = self.guide().model;
        let mut plays = Plays::default();
        self.show_new_nodes(&mut plays);
        for &state in &model.initial {
            plays.visit(self.builder.system.root, state);
        }

        while let Some((node, state)) = plays.next() {
            if plays.moves > MOST_MOVES.get() {
                return Ok(false);
            }
            self.typed().data.budget.poll()?;

            if self.guide().deferred.contains_key(&node) {
                self.serve(node, state, &mut plays, lower)?;
            } else {
                plays.follow(node, state, &self.builder.system, model);
            }
        }
        Ok(true)
    }

    fn show_new_nodes(&self, plays: &mut Plays) {
        if let Some(guide) = &self.guide {
            plays.admit(&self.builder.system, |id| guide.deferred.contains_key(&id));
        }
    }

    /// Lets the plays go on from the quantifier `node`, into its instances for the steps of `state`.
    fn serve(
        &mut self,
        node: NodeId,
        state: StateId,
        plays: &mut Plays,
        lower: Lower<'a>,
    ) -> Result<()> {
        let openings = self.guide().quantifier(node).openings.clone();
        for label in self.guide().model.enabled(state) {
            plays.moves += 1;
            self.guide().quantifier(node).served.insert(label);

            for &tuple in openings.by_label.get(&label).into_iter().flatten() {
                let instance = self.deferred_instance(node, tuple, lower)?;
                self.show_new_nodes(plays);
                plays.visit(instance, state);
            }
        }
        Ok(())
    }

    fn write_out_deferred(&mut self, lower: Lower<'a>) -> Result<()> {
        self.guide().defers = false;
        for node in self.guide().nodes() {
            for tuple in 0..self.guide().quantifier(node).openings.tuples.len() {
                self.deferred_instance(node, tuple, lower)?;
            }
        }
        Ok(())
    }

    /// The body of the quantifier `node` for one `tuple`, with all that it leads to translated.
    fn deferred_instance(
        &mut self,
        node: NodeId,
        tuple: TupleId,
        lower: Lower<'a>,
    ) -> Result<NodeId> {
        let deferred = self.guide().quantifier(node);
        if let Some(&known) = deferred.instances.get(&tuple) {
            return Ok(known);
        }
        let quantifier = deferred.quantifier.clone();
        let openings = deferred.openings.clone();
        let positive = deferred.positive;
        let mut scope = deferred.scope.clone();

        let (_, variables, body) = parts_of(&quantifier);
        for (variable, &value) in variables.iter().zip(&openings.tuples[tuple]) {
            let datum = self.typed().data.datum(value);
            scope = scope.bind(&variable.name.text, Meaning::Value(datum));
        }
        let instance = lower(self, body, &scope, positive)?;
        self.translate_postponed(lower)?;

        let deferred = self.guide().quantifier(node);
        deferred.instances.insert(tuple, instance);
        Ok(instance)
    }
}
