//! Sets of actions, resolved against the model's own labels.

use super::evaluation;
use super::label_values::Namespace;
use super::lowering::Lowering;
use super::naming;
use super::scope::Scope;
use super::typed::{Selected, Selector};
use crate::base::{Result, Span, deep};
use crate::data::{Expression, Value};
use crate::formula::tree::{Actions, Mode, Selection};
use crate::lts::LabelSet;

impl Lowering<'_> {
    /// The labels that `actions` selects, which on the typed route may be only partly known.
    pub fn selected(&mut self, actions: &Actions, scope: &Scope) -> Result<Selected> {
        let Some(typed) = &mut self.typed else {
            return Ok(self.untyped_actions(actions, scope)?.into());
        };
        let mut selector = Selector {
            data: &mut typed.data,
            mentions: &mut self.mentions,
            alphabet: self.alphabet,
        };
        selector.select(actions, scope)
    }

    /// The labels that `actions` selects. Fails unless all are known.
    pub fn actions(&mut self, actions: &Actions, scope: &Scope) -> Result<LabelSet> {
        let selected = self.selected(actions, scope)?;
        match selected.doubtful {
            Some(doubtful) => Err(self.typed().data.error(&doubtful.1)),
            None => Ok(selected.sure),
        }
    }

    fn untyped_actions(&mut self, actions: &Actions, scope: &Scope) -> Result<LabelSet> {
        self.builder.spend()?;
        naming::refuse_timed_labels(actions, scope, self.alphabet)?;

        let span = actions.span();
        deep(|| match actions.kind() {
            Selection::Every => Ok(LabelSet::all()),
            Selection::Label(name) => match scope.argument(name) {
                Some(argument) => self.actions(naming::actions_given(argument)?, &argument.scope),
                None => Ok(self.label(name, span, scope)),
            },
            Selection::Terms(terms) => self.multi_action(terms, span, scope),
            Selection::Val(condition) => match evaluation::truth(self.sites, condition, scope)? {
                Some(true) | None => Ok(LabelSet::all()),
                Some(false) => Ok(LabelSet::default()),
            },
            Selection::Not(body) => Ok(self.actions(body, scope)?.complement()),
            Selection::Junction(mode, parts) => self.action_junction(*mode, parts, scope),
            Selection::Quantified(mode, variables, body) => {
                let instances = self.for_assignments(variables, span, scope, &|this, inner| {
                    this.actions(body, inner)
                })?;
                Ok(combine(*mode, instances))
            }
        })
    }

    fn label(&mut self, name: &str, span: Span, scope: &Scope) -> LabelSet {
        naming::label(name, span, scope, self.alphabet, &mut self.mentions)
    }

    /// The label `a(…)|b(…)`, with the values of its arguments.
    fn multi_action(
        &mut self,
        terms: &[(String, Vec<Expression>)],
        span: Span,
        scope: &Scope,
    ) -> Result<LabelSet> {
        let mut parts = Vec::new();
        for (name, arguments) in terms {
            parts.push(evaluation::term(self.sites, name, arguments, scope)?);
        }

        // A fresh value matches no label, but shows which values would.
        if parts.iter().any(Value::has_fresh) {
            for part in &parts {
                self.sites.propose_matches(part, Namespace::Actions);
            }
            return Ok(LabelSet::default());
        }

        let names: Vec<String> = parts.iter().map(Value::to_string).collect();
        Ok(self.label(&names.join("|"), span, scope))
    }

    /// A union or an intersection. A guard that settles it excuses the faults of the other parts.
    fn action_junction(
        &mut self,
        mode: Mode,
        parts: &[Actions],
        scope: &Scope,
    ) -> Result<LabelSet> {
        let sets: Vec<_> = parts.iter().map(|part| self.actions(part, scope)).collect();

        let decisive = combine(mode.dual(), Vec::new());
        for (part, set) in parts.iter().zip(&sets) {
            if is_guard(part) && set.as_ref().is_ok_and(|set| *set == decisive) {
                return Ok(decisive);
            }
        }

        let sets = sets.into_iter().collect::<Result<_>>()?;
        Ok(combine(mode, sets))
    }
}

fn combine(mode: Mode, sets: Vec<LabelSet>) -> LabelSet {
    match mode {
        Mode::Any => LabelSet::union(sets),
        Mode::All => LabelSet::intersection(sets),
    }
}

/// Whether it speaks of data alone.
fn is_guard(actions: &Actions) -> bool {
    match actions.kind() {
        Selection::Val(_) => true,
        Selection::Not(body) => is_guard(body),
        _ => false,
    }
}
