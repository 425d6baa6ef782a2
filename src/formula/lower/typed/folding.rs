//! Moves a quantifier into the one step that reads its variable, so that it makes one set of labels
//! and not a node for each value.
//!
//! With `x` in none of `R`, `S` and `F`, and dually for `exists` and diamonds:
//!
//! ```text
//! forall x. val(c) => [R.A.S]F       =  [R.(exists x. val(c) && A).S]F
//! forall x. val(c) => [R.A.S]val(d)  =  [R.(exists x. val(c) && !val(d) && A).S]ff
//! forall x. [A](val(d) && F)         =  (forall x. [A]val(d)) && (forall x. val(d) => [A]F)
//! forall x. val(c) => [R]G           =  [R] forall x. val(c) => G
//! forall x. val(c) => (G && H)       =  (forall x. val(c) => G) && (forall x. val(c) => H)
//! ```
//!
//! The new nodes have the places of those that they stand for, and share their expressions.

use super::checking::Typing;
use crate::base::deep;
use crate::data::Variable;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Selection, Tree};

impl Typing {
    /// A formula that means the same as this quantifier, if there is one of that kind.
    pub fn folded(&self, mode: Mode, variable: &Variable, body: &Tree) -> Option<Tree> {
        let folder = Folder {
            typing: self,
            mode,
            variable,
        };
        folder.formula(body, &[])
    }
}

struct Folder<'a> {
    typing: &'a Typing,
    /// The quantifier's.
    mode: Mode,
    variable: &'a Variable,
}

impl Folder<'_> {
    /// The quantifier over the values that meet all `conditions`, before `tree`.
    fn formula(&self, tree: &Tree, conditions: &[Actions]) -> Option<Tree> {
        let kind = deep(|| match tree.kind() {
            Kind::Implies(premise, body) if self.mode == Mode::All => {
                let conditions = [conditions, &[condition(premise)?]].concat();
                Some(Kind::Junction(
                    Mode::All,
                    vec![self.formula(body, &conditions)?],
                ))
            }
            Kind::Junction(mode, parts) if *mode == self.mode => {
                self.distributed(parts, conditions)
            }
            Kind::Junction(_, parts) => self.guarded(parts, conditions),
            Kind::Modal(mode, path, body) if *mode == self.mode => {
                self.modality(path, body, conditions)
            }
            Kind::Not(body) => {
                let dual = Folder {
                    mode: self.mode.dual(),
                    ..*self
                };
                Some(Kind::Not(dual.formula(body, conditions)?))
            }
            _ => None,
        })?;
        Some(Tree::new(kind, tree.span()))
    }

    /// A junction of the quantifier's kind. Without conditions, a part may keep a quantifier.
    fn distributed(&self, parts: &[Tree], conditions: &[Actions]) -> Option<Kind> {
        let mut results = Vec::new();
        let mut has_gained = false;
        for part in parts {
            if let Some(folded) = self.formula(part, conditions) {
                has_gained = true;
                results.push(folded);
            } else if conditions.is_empty() {
                let kept = Kind::Quantified(self.mode, vec![self.variable.clone()], part.clone());
                results.push(Tree::new(kept, part.span()));
            } else {
                return None;
            }
        }
        has_gained.then_some(Kind::Junction(self.mode, results))
    }

    /// A junction in which all `parts` but one are guards.
    fn guarded(&self, parts: &[Tree], conditions: &[Actions]) -> Option<Kind> {
        let mut conditions = conditions.to_vec();
        let mut others = Vec::new();
        for part in parts {
            match condition(part) {
                Some(guard) => conditions.push(self.where_it_counts(guard)),
                None => others.push(part),
            }
        }

        let [body] = others[..] else {
            return None;
        };
        Some(Kind::Junction(
            self.mode,
            vec![self.formula(body, &conditions)?],
        ))
    }

    /// The condition under which `guard` is not neutral for the quantifier.
    fn where_it_counts(&self, guard: Actions) -> Actions {
        match self.mode {
            Mode::Any => guard,
            Mode::All => negation(guard),
        }
    }

    fn modality(&self, path: &Path, body: &Tree, conditions: &[Actions]) -> Option<Kind> {
        let name = &self.variable.name.text;
        if !self.typing.path_reads(path, name) {
            let body = self.formula(body, conditions)?;
            return Some(Kind::Modal(self.mode, path.clone(), body));
        }
        if !self.typing.formula_reads(body, name) {
            let path = self.path(path, conditions)?;
            return Some(Kind::Modal(self.mode, path, body.clone()));
        }

        if condition(body).is_none() {
            return self.guarded_modality(path, body, conditions);
        }
        let conditions = [conditions, &[self.where_it_counts(condition(body)?)]].concat();
        let end = Tree::new(Kind::Constant(self.mode == Mode::Any), body.span());
        Some(Kind::Modal(self.mode, self.path(path, &conditions)?, end))
    }

    /// A modality whose `body` has a guard, which is then a condition on the step.
    fn guarded_modality(&self, path: &Path, body: &Tree, conditions: &[Actions]) -> Option<Kind> {
        let (mode, guard, rest) = match body.kind() {
            Kind::Implies(premise, rest) => {
                let unless = Tree::new(Kind::Not(premise.clone()), premise.span());
                (Mode::Any, unless, rest)
            }
            Kind::Junction(mode, parts) => match &parts[..] {
                [guard, rest] => (*mode, guard.clone(), rest),
                _ => return None,
            },
            _ => return None,
        };

        // The rest matters where the guard does not settle the body.
        let unsettled = match mode {
            Mode::All => condition(&guard)?,
            Mode::Any => negation(condition(&guard)?),
        };
        let narrower = [conditions, &[unsettled]].concat();
        let of_rest = deep(|| self.modality(path, rest, &narrower))?;
        if mode != self.mode {
            return Some(of_rest);
        }

        let of_guard = self.modality(path, &guard, conditions)?;
        let parts = [of_guard, of_rest].map(|kind| Tree::new(kind, body.span()));
        Some(Kind::Junction(mode, parts.into()))
    }

    /// The union of `path`, which reads the variable, over the values that meet all `conditions`.
    fn path(&self, path: &Path, conditions: &[Actions]) -> Option<Path> {
        let regular = match path.kind() {
            Regular::Step(actions) => {
                let parts = [conditions, std::slice::from_ref(actions)].concat();
                let body = Actions::new(Selection::Junction(Mode::All, parts), actions.span());
                let union = Selection::Quantified(Mode::Any, vec![self.variable.clone()], body);
                Regular::Step(Actions::new(union, actions.span()))
            }
            Regular::Sequence(parts) => {
                let mut parts = parts.clone();
                let mut reading = parts
                    .iter_mut()
                    .filter(|part| self.typing.path_reads(part, &self.variable.name.text));
                let only = reading.next()?;
                if reading.next().is_some() {
                    return None;
                }
                *only = deep(|| self.path(only, conditions))?;
                Regular::Sequence(parts)
            }
            _ => return None,
        };
        Some(Path::new(regular, path.span()))
    }
}

/// A formula that speaks of data alone, as the set of all actions or of none.
pub(super) fn condition(tree: &Tree) -> Option<Actions> {
    let selection = deep(|| match tree.kind() {
        Kind::Val(expression) => Some(Selection::Val(expression.clone())),
        Kind::Not(body) => Some(Selection::Not(condition(body)?)),
        Kind::Junction(mode, parts) => {
            let parts = parts.iter().map(condition).collect::<Option<_>>()?;
            Some(Selection::Junction(*mode, parts))
        }
        Kind::Implies(left, right) => {
            let parts = vec![negation(condition(left)?), condition(right)?];
            Some(Selection::Junction(Mode::Any, parts))
        }
        _ => None,
    })?;
    Some(Actions::new(selection, tree.span()))
}

fn negation(actions: Actions) -> Actions {
    let span = actions.span();
    Actions::new(Selection::Not(actions), span)
}
