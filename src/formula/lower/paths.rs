//! The regular expressions in modalities, unfolded to single steps and fixpoints.
//!
//! ```text
//! <R.S>F = <R><S>F         <R*>F = μX. F ∨ <R>X      <<a>>F = <tau*><a><tau*>F
//! <R + S>F = <R>F ∨ <S>F   <R+>F = <R><R*>F          <<tau>>F = <tau*>F
//! ```
//!
//! Boxes are dual. A path is translated with the node `then` for what follows it given, so that a
//! choice shares that, and the nodes are linear in the size of the path.

use super::lowering::Lowering;
use super::scope::Scope;
use super::typed::Selected;
use crate::base::{Result, deep};
use crate::formula::Language;
use crate::formula::system::NodeId;
use crate::formula::tree::{Actions, Mode, Path, Regular};
use crate::lts::{LabelId, LabelSet};

/// The nodes for `R*` and `R+`, which are made together.
struct Repetition {
    star: NodeId,
    plus: NodeId,
}

impl Lowering<'_> {
    /// `<path>then` or `[path]then`, where `path` is all that stands in the brackets.
    pub fn whole_path(
        &mut self,
        mode: Mode,
        path: &Path,
        then: NodeId,
        scope: &Scope,
    ) -> Result<NodeId> {
        if let Regular::Step(actions) = path.kind()
            && self.follows_runs(scope)
        {
            let labels = self.actions(actions, scope)?;
            let steps = LabelSet::intersection([labels, self.alphabet.labels.of_runs()]);
            return Ok(self.builder.step(mode, steps, then));
        }
        self.path(mode, path, then, scope)
    }

    /// Whether a modality with one step, written in `scope`, is kept to the steps of a timed run,
    /// which leave out the idle delays.
    ///
    /// Those of the built-in definitions are, and so CTL is. `Inv` and `Pos` reach the same states
    /// by any delays, and sooner.
    fn follows_runs(&self, scope: &Scope) -> bool {
        self.alphabet.labels.idle_delay().is_some()
            && scope.module.built_in
            && !matches!(scope.caller(), Some("Inv" | "Pos"))
    }

    fn path(&mut self, mode: Mode, path: &Path, then: NodeId, scope: &Scope) -> Result<NodeId> {
        self.builder.spend()?;
        if self.is_empty_path(path, scope) {
            self.mentions.note_empty_path(path.span(), scope);
            return Ok(self.builder.star(mode, LabelSet::all().complement(), then));
        }

        deep(|| match path.kind() {
            Regular::Step(actions) => {
                let selected = self.selected(actions, scope)?;
                Ok(self.step(mode, selected, then))
            }
            Regular::Weak(actions) => self.weak_step(mode, actions, then, scope),
            Regular::Sequence(parts) => {
                let mut rest = then;
                for part in self.passable_start(parts, scope)?.iter().rev() {
                    rest = self.path(mode, part, rest, scope)?;
                }
                Ok(rest)
            }
            Regular::Choice(parts) => {
                let mut ways = Vec::new();
                for part in parts {
                    ways.push(self.path(mode, part, then, scope)?);
                }
                Ok(self.builder.junction(mode, ways))
            }
            Regular::Star(body) => self.star(mode, body, then, scope),
            Regular::Plus(body) => Ok(self.repetition(mode, body, then, scope)?.plus),
        })
    }

    /// A label that may or may not be selected leads to what is unknown, unless `then` settles it.
    fn step(&mut self, mode: Mode, selected: Selected, then: NodeId) -> NodeId {
        let sure = self.builder.step(mode, selected.sure, then);
        let Some(doubtful) = selected.doubtful else {
            return sure;
        };

        let (labels, doubt) = *doubtful;
        let unknown = self.doubtful(&doubt);
        let perhaps_then = self.builder.junction(mode.dual(), vec![unknown, then]);
        let perhaps = self.builder.step(mode, labels, perhaps_then);
        self.builder.junction(mode, vec![sure, perhaps])
    }

    /// `<<actions>>then` or `[[actions]]then`.
    fn weak_step(
        &mut self,
        mode: Mode,
        actions: &Actions,
        then: NodeId,
        scope: &Scope,
    ) -> Result<NodeId> {
        self.mentions.has_weak_modality = true;
        let labels = self.actions(actions, scope)?;
        let tau = self.alphabet.labels.namesakes(LabelId::TAU);
        let silently_then = self.builder.star(mode, tau.clone(), then);

        let mut ways = Vec::new();
        if labels.contains(LabelId::TAU) {
            ways.push(silently_then);
        }

        // An action that has not been met yet may lie beyond the frontier.
        let visible = LabelSet::intersection([labels, tau.clone().complement()]);
        if !visible.is_empty() || self.alphabet.unexplored.is_some() {
            let step = self.builder.step(mode, visible, silently_then);
            ways.push(self.builder.star(mode, tau, step));
        }
        Ok(self.builder.junction(mode, ways))
    }

    /// `<body*>then` or `[body*]then`. The star of a single step is shared.
    fn star(&mut self, mode: Mode, body: &Path, then: NodeId, scope: &Scope) -> Result<NodeId> {
        if let Regular::Step(actions) = body.kind()
            && !self.is_empty_path(body, scope)
        {
            let selected = self.selected(actions, scope)?;
            if selected.doubtful.is_none() {
                return Ok(self.builder.star(mode, selected.sure, then));
            }
        }
        Ok(self.repetition(mode, body, then, scope)?.star)
    }

    fn repetition(
        &mut self,
        mode: Mode,
        body: &Path,
        then: NodeId,
        scope: &Scope,
    ) -> Result<Repetition> {
        let star = self.builder.open_star(mode);
        let plus = self.path(mode, body, star, scope)?;
        let either = self.builder.junction(mode, vec![then, plus]);
        self.builder.close(star, either);
        Ok(Repetition { star, plus })
    }

    /// Whether this is `nil` in `.mcf`, and the model has no action of that name.
    fn is_empty_path(&self, path: &Path, scope: &Scope) -> bool {
        scope.module.language == Language::Mcf
            && matches!(path.kind(), Regular::Step(actions) if actions.is_nil())
            && self.alphabet.labels.find("nil").is_none()
            && !self.alphabet.may_yet_have("nil")
    }

    /// The `parts` of a sequence, up to the first that a representative cannot pass.
    fn passable_start<'p>(&mut self, parts: &'p [Path], scope: &Scope) -> Result<&'p [Path]> {
        if scope.has_representative()
            && let Some(place) = self.first_blocked(parts, scope)?
        {
            return Ok(&parts[..=place]);
        }
        Ok(parts)
    }

    fn first_blocked(&mut self, parts: &[Path], scope: &Scope) -> Result<Option<usize>> {
        for (place, part) in parts.iter().enumerate() {
            if self.is_blocked(part, scope)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// As [`Lowering::is_impassable`], on the typed route. It looks at no more steps than it must,
    /// since what is asked about a representative makes candidates.
    pub fn is_blocked(&mut self, path: &Path, scope: &Scope) -> Result<bool> {
        if self.is_empty_path(path, scope) {
            return Ok(false);
        }
        deep(|| match path.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => {
                Ok(self.selected(actions, scope)?.is_constant(false))
            }
            Regular::Sequence(parts) => Ok(self.first_blocked(parts, scope)?.is_some()),
            Regular::Choice(parts) => {
                for part in parts {
                    if !self.is_blocked(part, scope)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Regular::Plus(body) => self.is_blocked(body, scope),
            Regular::Star(_) => Ok(false),
        })
    }

    /// Whether every way along `path` has a step that matches no label.
    pub fn is_impassable(&mut self, path: &Path, scope: &Scope) -> Result<bool> {
        if self.is_empty_path(path, scope) {
            return Ok(false);
        }
        match path.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => {
                Ok(self.actions(actions, scope)?.is_empty())
            }
            Regular::Sequence(parts) => Ok(self.count_impassable(parts, scope)? > 0),
            Regular::Choice(parts) => Ok(self.count_impassable(parts, scope)? == parts.len()),
            Regular::Star(_) | Regular::Plus(_) => Ok(false),
        }
    }

    fn count_impassable(&mut self, parts: &[Path], scope: &Scope) -> Result<usize> {
        let mut count = 0;
        for part in parts {
            if deep(|| self.is_impassable(part, scope))? {
                count += 1;
            }
        }
        Ok(count)
    }
}
