//! The labels that a set of actions selects.
//!
//! A quantifier here makes no nodes. Its representative finds the labels that its body may match,
//! and its body is evaluated once for the values of each.

use super::data::{Data, Environment};
use super::doubt::Cause;
use super::generic::Truth;
use super::selected::Selected;
use super::sites::Rest;
use crate::base::limits::ACTION_INSTANCES;
use crate::base::{Error, Result, Span, deep, grouped};
use crate::data::Variable;
use crate::data::rewrite::Value;
use crate::formula::lower::label_values::Namespace;
use crate::formula::lower::mentions::Mentions;
use crate::formula::lower::naming;
use crate::formula::lower::scope::Scope;
use crate::formula::tree::{Actions, Mode, Selection};
use crate::lts::{Alphabet, LabelId, LabelSet};

/// A quantifier, without the variables that are bound already.
#[derive(Clone, Copy)]
struct Quantifier<'s> {
    mode: Mode,
    variables: &'s [Variable],
    body: &'s Actions,
    span: Span,
}

pub(crate) struct Selector<'p, 'a> {
    pub data: &'p mut Data<'a>,
    pub mentions: &'p mut Mentions,
    pub alphabet: &'a Alphabet,
}

impl Selector<'_, '_> {
    pub fn select(&mut self, actions: &Actions, scope: &Scope) -> Result<Selected> {
        self.actions(actions, &mut Environment::of(scope))
    }

    fn actions<'s>(&mut self, actions: &'s Actions, at: &mut Environment<'s>) -> Result<Selected> {
        let scope = at.scope;
        let span = actions.span();
        naming::refuse_timed_labels(actions, scope, self.alphabet)?;

        deep(|| match actions.kind() {
            Selection::Every => Ok(Selected::constant(true)),
            Selection::Label(name) => match scope.argument(name) {
                Some(argument) => self.select(naming::actions_given(argument)?, &argument.scope),
                None => Ok(naming::label(name, span, scope, self.alphabet, self.mentions).into()),
            },
            Selection::Terms(_) => self.multi_action(actions, at),
            Selection::Val(condition) => {
                let value = self.data.evaluate(condition, at)?;
                self.condition(value, condition.span(), at)
            }
            Selection::Not(body) => Ok(self.actions(body, at)?.complement()),
            Selection::Junction(mode, parts) => self.junction(*mode, parts, at),
            Selection::Quantified(mode, variables, body) => {
                let quantifier = Quantifier {
                    mode: *mode,
                    variables,
                    body,
                    span,
                };
                self.remembered(actions, quantifier, at)
            }
        })
    }

    fn multi_action(&mut self, actions: &Actions, at: &Environment) -> Result<Selected> {
        let span = actions.span();
        let matches = self
            .data
            .matches(actions.address(), Namespace::Actions, span, at)?;
        if !matches.sure.is_empty() {
            self.mentions.found(span, at.scope);
        } else if matches.is_missing() && !self.mentions.has_seen(span, at.scope) {
            let name = self.data.spelling(actions.address(), &matches);
            self.mentions
                .missing(Namespace::Actions, &name, span, at.scope);
        }

        let sure = LabelSet::of(matches.sure.into_iter().map(LabelId));
        let Some(doubt) = matches.doubt else {
            return Ok(sure.into());
        };
        let doubtful = LabelSet::of(matches.doubtful.into_iter().map(LabelId));
        Ok(Selected::between(sure, doubtful, doubt))
    }

    fn condition(&mut self, value: Value, span: Span, at: &Environment) -> Result<Selected> {
        match self.data.truth(value, span, at)? {
            Truth::Known(truth) => Ok(Selected::constant(truth)),
            Truth::Doubtful(doubt) => Ok(Selected::between(
                LabelSet::default(),
                LabelSet::all(),
                doubt,
            )),
        }
    }

    /// A guard that is true or false comes first, and protects the other parts. One that is open
    /// comes last, since the labels may have settled the matter with fewer candidates.
    fn junction<'s>(
        &mut self,
        mode: Mode,
        parts: &'s [Actions],
        at: &mut Environment<'s>,
    ) -> Result<Selected> {
        let decisive = mode == Mode::Any;
        let mut unsettled = Vec::new();
        for part in parts.iter().filter(|part| is_guard(part)) {
            match self.guard(part, at)? {
                Value::TRUE if !decisive => {}
                Value::FALSE if decisive => {}
                Value::TRUE | Value::FALSE => return Ok(Selected::constant(decisive)),
                value => unsettled.push((value, part.span())),
            }
        }

        let mut sets = Vec::new();
        for part in parts.iter().filter(|part| !is_guard(part)) {
            sets.push(self.actions(part, at)?);
        }
        let mut selected = Selected::combined(mode, sets);
        for (value, span) in unsettled {
            if !selected.is_constant(decisive) {
                let guard = self.condition(value, span, at)?;
                selected = Selected::combined(mode, vec![selected, guard]);
            }
        }
        Ok(selected)
    }

    /// The value of a part that [`is_guard`].
    fn guard(&mut self, guard: &Actions, at: &Environment) -> Result<Value> {
        match guard.kind() {
            Selection::Val(condition) => self.data.evaluate(condition, at),
            Selection::Not(body) => {
                let value = deep(|| self.guard(body, at))?;
                self.data.evaluator.not(value)
            }
            _ => unreachable!("a guard is a condition under negations"),
        }
    }

    /// A quantifier is evaluated once for the values that it reads.
    fn remembered<'s>(
        &mut self,
        actions: &Actions,
        quantifier: Quantifier<'s>,
        at: &mut Environment<'s>,
    ) -> Result<Selected> {
        // In a macro it may also read the actions that were given.
        if at.scope.caller().is_some() {
            return self.quantifier(quantifier, at);
        }

        let mut values = Vec::new();
        for (name, value) in at.variables() {
            if self.data.typing.actions_read(actions, name) {
                values.push(value);
            }
        }
        let key = (actions.address(), values);
        if let Some(known) = self.data.selections.get(&key) {
            return Ok(known.clone());
        }
        let selected = self.quantifier(quantifier, at)?;
        self.data.selections.insert(key, selected.clone());
        Ok(selected)
    }

    fn quantifier<'s>(
        &mut self,
        quantifier: Quantifier<'s>,
        at: &mut Environment<'s>,
    ) -> Result<Selected> {
        let Quantifier { mode, span, .. } = quantifier;
        let Some(variable) = quantifier.variables.first() else {
            return self.actions(quantifier.body, at);
        };
        let opened = self.data.open_site(variable, at.variables().count())?;

        let mut rest = Vec::new();
        for &representative in &opened.representatives {
            rest.push(self.instance(quantifier, representative, at)?);
        }
        let mut sets = Vec::new();
        while let Some(candidate) = self.data.next_candidate(opened.site, span, at.scope)? {
            sets.push(self.instance(quantifier, candidate, at)?);
        }

        match self.data.close_site(opened.site) {
            Rest::Empty => {}
            Rest::Inhabited => sets.extend(rest),
            Rest::Uncertain => {
                let doubt = at.doubt(Cause::Rest(opened.representatives[0]), span);
                rest.push(Selected::between(
                    LabelSet::default(),
                    LabelSet::all(),
                    doubt,
                ));
                sets.push(Selected::combined(mode.dual(), rest));
            }
        }
        Ok(Selected::combined(mode, sets))
    }

    /// The quantifier, with `value` for its first variable.
    fn instance<'s>(
        &mut self,
        quantifier: Quantifier<'s>,
        value: Value,
        at: &mut Environment<'s>,
    ) -> Result<Selected> {
        self.data.budget.poll()?;
        self.data.work += 1;
        if self.data.work > ACTION_INSTANCES {
            let limit = grouped(ACTION_INSTANCES);
            let message = format!("the actions unfold past the limit of {limit} values");
            return Err(Error::limit(message).at(at.scope.module.source.place(quantifier.span)));
        }

        let inner = Quantifier {
            variables: &quantifier.variables[1..],
            ..quantifier
        };
        at.locals.push((&quantifier.variables[0].name.text, value));
        let selected = deep(|| self.quantifier(inner, at));
        at.locals.pop();
        selected
    }
}

fn is_guard(mut actions: &Actions) -> bool {
    while let Selection::Not(body) = actions.kind() {
        actions = body;
    }
    matches!(actions.kind(), Selection::Val(_))
}
