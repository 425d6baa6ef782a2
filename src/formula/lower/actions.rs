//! Sets of actions, resolved against the model's own labels.

use super::evaluation;
use super::label_values::Namespace;
use super::lowering::Lowering;
use super::scope::{Argument, Scope};
use crate::base::{Result, Span, deep};
use crate::data::{Expression, Value};
use crate::formula::tree::{Actions, Kind, Mode, Selection};
use crate::lts::LabelSet;

impl Lowering<'_> {
    /// The labels that `actions` selects.
    pub fn actions(&mut self, actions: &Actions, scope: &Scope) -> Result<LabelSet> {
        self.builder.spend()?;
        self.refuse_timed_labels(actions, scope)?;

        let span = actions.span();
        deep(|| match actions.kind() {
            Selection::Every => Ok(LabelSet::all()),
            Selection::Label(name) => match scope.argument(name) {
                Some(argument) => self.actions_given(argument),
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

    /// The actions that a macro was given.
    fn actions_given(&mut self, argument: &Argument) -> Result<LabelSet> {
        let Argument { tree, scope, .. } = argument;
        let Kind::Actions(given) = tree.kind() else {
            let error = scope.error(tree.span(), "expected actions here");
            return Err(error.help("put them in braces, as in `{a, b}`"));
        };
        self.actions(given, scope)
    }

    /// All that a formula means by the label `name`.
    fn label(&mut self, name: &str, span: Span, scope: &Scope) -> LabelSet {
        let labels = &self.alphabet.labels;
        let Some(label) = labels.find(name) else {
            self.mentions.missing(Namespace::Actions, name, span, scope);
            return LabelSet::default();
        };
        self.mentions.found(span, scope);
        labels.namesakes(label)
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

    /// Fails on an action that the model has only with a time: `a` would match nothing, and a box
    /// over it would hold.
    fn refuse_timed_labels(&self, actions: &Actions, scope: &Scope) -> Result<()> {
        // A formula that munu made itself has no places, and names whole labels.
        if actions.span().end == 0 {
            return Ok(());
        }

        let labels = &self.alphabet.labels;
        let timed = match actions.kind() {
            Selection::Label(name) if scope.find(name).is_none() && labels.find(name).is_none() => {
                labels.timed_variant(name)
            }
            Selection::Terms(terms) => terms
                .iter()
                .find_map(|(name, _)| labels.timed_variant(name)),
            _ => None,
        };
        let Some(timed) = timed else {
            return Ok(());
        };

        let message = format!(
            "the model has this action with a time, as in `{timed}`, which munu does not match"
        );
        let help = "take the times out of the labels, or in an .hml formula put the whole label \
                    in double quotes";
        Err(scope.error(actions.span(), message).help(help))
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
