//! Modalities and propositions, resolved against the model's own names.
//!
//! A path is translated with its continuation given, so that a choice shares what follows it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::hints::{instead_of_action, instead_of_proposition, nearest_action};
use super::scope::{Meaning, Scope};
use super::{Lowering, STAR_RANK, address};
use crate::data::Value;
use crate::formula::system::{Node, NodeId, Premise};
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Selection, Sign, Tree};
use crate::formula::{Language, Module};

use crate::base::{Diagnostic, Result, Span, deep};
use crate::lts::{LabelId, LabelSet};

/// For each place that names an action or a proposition: what it is, if the model has none like it.
#[derive(Default)]
pub(super) struct Mentions {
    places: BTreeMap<(usize, usize), Option<Missing>>,
    weak: bool,
    /// The warning for the first `nil` that was read as the empty path.
    nil: Option<Diagnostic>,
}

struct Missing {
    noun: &'static str,
    name: String,
    module: Arc<Module>,
    span: Span,
}

fn repeated(mode: Mode) -> Sign {
    if mode == Mode::Any {
        Sign::Least
    } else {
        Sign::Greatest
    }
}

impl Lowering<'_> {
    pub(super) fn modal(
        &mut self,
        mode: Mode,
        path: &Path,
        body: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> Result<NodeId> {
        // A fresh value matches no label, so what follows such a step never has to be evaluated for it.
        let unreachable =
            self.sites.stands_for_the_rest(scope) && self.is_impassable(path, scope)?;
        let then = if unreachable {
            self.constant(true)
        } else {
            self.formula(body, scope, positive)?
        };
        let first = self.system.nodes.len() as u32;
        let id = match path.kind() {
            Regular::Step(actions) if self.follows_runs(scope) => {
                self.run_step(mode, actions, then, scope)?
            }
            _ => self.path(mode, path, then, scope)?,
        };
        // `[a]ff` is meant never to apply.
        let claims = !matches!(self.system.node(then), Node::Junction(_, none) if none.is_empty());
        if mode == Mode::All && positive && claims && !scope.module.built_in {
            let weak = matches!(path.kind(), Regular::Weak(_));
            let may_be_empty = |this: &Self, id| this.system.node(id).children().contains(&then);
            let last = |&node: &NodeId| match self.system.node(node) {
                Node::Modal(_, set, _) if weak => !set.contains(LabelId::TAU),
                Node::Modal(_, set, next) => {
                    *next == then && !set.is_empty() && *set != LabelSet::all()
                }
                _ => false,
            };
            let new = || (first..self.system.nodes.len() as u32).map(NodeId);
            if weak
                || !new().any(|id| {
                    matches!(self.system.node(id), Node::Junction(..)) && may_be_empty(self, id)
                })
            {
                let premise = |node| Premise {
                    node,
                    unless: None,
                    module: scope.module.clone(),
                    span: place_of(path, body),
                };
                let premises: Vec<Premise> = new().filter(last).map(premise).collect();
                self.system.premises.extend(premises);
            }
        }
        Ok(id)
    }

    /// Whether this is `nil` in `.mcf`, and the model has no action of that name.
    fn is_empty_path(&self, path: &Path, scope: &Scope) -> bool {
        scope.module.language == Language::Mcf
            && matches!(path.kind(), Regular::Step(actions) if actions.is_nil())
            && self.alphabet.labels.find("nil").is_none()
            && !self.alphabet.may_yet_have("nil")
    }

    fn is_impassable(&mut self, path: &Path, scope: &Scope) -> Result<bool> {
        if self.is_empty_path(path, scope) {
            return Ok(false);
        }
        let mut each = |parts: &[Path]| {
            parts
                .iter()
                .map(|part| deep(|| self.is_impassable(part, scope)))
                .collect::<Result<Vec<bool>>>()
        };
        Ok(match path.kind() {
            Regular::Sequence(parts) => each(parts)?.contains(&true),
            Regular::Choice(parts) => !each(parts)?.contains(&false),
            Regular::Step(actions) | Regular::Weak(actions) => {
                self.actions(actions, scope)?.is_empty()
            }
            Regular::Star(_) | Regular::Plus(_) => false,
        })
    }

    fn path(&mut self, mode: Mode, path: &Path, then: NodeId, scope: &Scope) -> Result<NodeId> {
        self.spend()?;
        if self.is_empty_path(path, scope) {
            let message = "the model has no action `nil`, so this is read as the empty path";
            let help = "write `false*` for the empty path, and `nil && true` for the action";
            self.tables.mentions.nil.get_or_insert_with(|| {
                scope.module.source.warning(path.span(), message).help(help)
            });
            return Ok(self.star(mode, LabelSet::all().complement(), then));
        }
        deep(|| match path.kind() {
            Regular::Step(actions) => {
                let set = self.actions(actions, scope)?;
                Ok(self.share(Node::Modal(mode, set, then)))
            }
            Regular::Weak(actions) => {
                self.tables.mentions.weak = true;
                let set = self.actions(actions, scope)?;
                let tau = self.alphabet.labels.namesakes(LabelId::TAU);
                let after = self.star(mode, tau.clone(), then);
                let visible = LabelSet::intersection([set.clone(), tau.clone().complement()]);
                let mut ways = Vec::from_iter(set.contains(LabelId::TAU).then_some(after));
                // An action that has not been met yet may lie beyond the frontier.
                if !visible.is_empty() || self.alphabet.unexplored.is_some() {
                    let step = self.share(Node::Modal(mode, visible, after));
                    ways.push(self.star(mode, tau, step));
                }
                Ok(self.junction(mode, ways))
            }
            Regular::Sequence(parts) => parts
                .iter()
                .rev()
                .try_fold(then, |then, part| self.path(mode, part, then, scope)),
            Regular::Choice(parts) => {
                let ways = parts
                    .iter()
                    .map(|part| self.path(mode, part, then, scope))
                    .collect::<Result<_>>()?;
                Ok(self.junction(mode, ways))
            }
            Regular::Star(body)
                if let Regular::Step(actions) = body.kind()
                    && !self.is_empty_path(body, scope) =>
            {
                let set = self.actions(actions, scope)?;
                Ok(self.star(mode, set, then))
            }
            Regular::Star(body) | Regular::Plus(body) => {
                let star = self.open(repeated(mode), STAR_RANK);
                let once = self.path(mode, body, star, scope)?;
                let either = self.junction(mode, vec![then, once]);
                self.close(star, either);
                Ok(if matches!(path.kind(), Regular::Star(_)) {
                    star
                } else {
                    once
                })
            }
        })
    }

    fn star(&mut self, mode: Mode, set: LabelSet, then: NodeId) -> NodeId {
        let key = (mode, set.clone(), then);
        self.tables.stars.get(&key).copied().unwrap_or_else(|| {
            let star = self.open(repeated(mode), STAR_RANK);
            let once = self.add(Node::Modal(mode, set, star));
            let either = self.add(Node::Junction(mode, [then, once].into()));
            self.tables.stars.insert(key, star);
            self.close(star, either)
        })
    }

    pub(super) fn actions(&mut self, actions: &Actions, scope: &Scope) -> Result<LabelSet> {
        self.spend()?;
        self.refuse_timed_labels(actions, scope)?;
        let combine = |mode: Mode, sets| {
            if mode == Mode::Any {
                LabelSet::union(sets)
            } else {
                LabelSet::intersection(sets)
            }
        };
        deep(|| match actions.kind() {
            Selection::Every => Ok(LabelSet::all()),
            Selection::Label(name) => match scope.find(name) {
                Some(Meaning::Argument(argument)) => match argument.tree.kind() {
                    Kind::Actions(given) => self.actions(given, &argument.scope),
                    _ => {
                        let error = argument
                            .scope
                            .module
                            .source
                            .error(argument.tree.span(), "expected actions here");
                        Err(error.help("put them in braces, as in `{a, b}`"))
                    }
                },
                _ => Ok(self.label(name, actions.span(), scope)),
            },
            Selection::Terms(terms) => {
                let terms = terms
                    .iter()
                    .map(|(name, arguments)| self.sites.term(name, arguments, scope));
                let terms: Vec<Value> = terms.collect::<Result<_>>()?;
                if terms.iter().all(|term| term.fresh().is_empty()) {
                    let name = terms
                        .iter()
                        .map(Value::to_string)
                        .collect::<Vec<_>>()
                        .join("|");
                    return Ok(self.label(&name, actions.span(), scope));
                }
                terms
                    .iter()
                    .for_each(|term| self.sites.match_with(term, false));
                Ok(LabelSet::default())
            }
            Selection::Val(condition) => {
                Ok(if self.sites.truth(condition, scope)?.unwrap_or(true) {
                    LabelSet::all()
                } else {
                    LabelSet::default()
                })
            }
            Selection::Not(body) => Ok(self.actions(body, scope)?.complement()),
            Selection::Junction(mode, parts) => {
                let sets: Vec<_> = parts.iter().map(|part| self.actions(part, scope)).collect();
                // A guard that settles it protects the other parts.
                let settled = combine(mode.dual(), Vec::new());
                if sets
                    .iter()
                    .zip(parts)
                    .any(|(set, part)| is_guard(part) && set.as_ref().is_ok_and(|s| *s == settled))
                {
                    return Ok(settled);
                }
                Ok(combine(*mode, sets.into_iter().collect::<Result<_>>()?))
            }
            Selection::Quantified(mode, variables, body) => {
                let instance = |this: &mut Self, inner: &Scope| this.actions(body, inner);
                Ok(combine(
                    *mode,
                    self.instances(variables, actions.span(), scope, &instance)?,
                ))
            }
        })
    }

    /// Fails on an action that the model has only with a time: `a` would match nothing, and a box over it would hold.
    fn refuse_timed_labels(&self, actions: &Actions, scope: &Scope) -> Result<()> {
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
        // A formula that munu made itself has no places, and names whole labels.
        let Some(timed) = timed.filter(|_| actions.span().end > 0) else {
            return Ok(());
        };

        let message = format!(
            "the model has this action with a time, as in `{timed}`, which munu does not match"
        );
        let error = scope.module.source.error(actions.span(), message);
        Err(error.help(
            "take the times out of the labels, or in an .hml formula put the whole label in double quotes",
        ))
    }

    fn label(&mut self, name: &str, span: Span, scope: &Scope) -> LabelSet {
        let label = self.alphabet.labels.find(name);
        self.mention("action", name, label.is_some(), span, scope);
        self.system.names_absent_action |= label.is_none();
        label.map_or_else(LabelSet::default, |label| {
            self.alphabet.labels.namesakes(label)
        })
    }

    pub(super) fn proposition(
        &mut self,
        name: &str,
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> NodeId {
        let index = self
            .alphabet
            .propositions
            .iter()
            .position(|proposition| proposition == name);
        self.mention("proposition", name, index.is_some(), at.span(), scope);
        match index {
            Some(index) => self.share(Node::Proposition(index, positive)),
            // A node of its own, so that evidence can name it.
            None => self.add(Node::Junction(Mode::Any.under(positive), [].into())),
        }
    }

    /// A proposition with values, such as `crit(1)`.
    pub(super) fn indexed_proposition(
        &mut self,
        name: &Value,
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> NodeId {
        let names = || {
            self.alphabet
                .propositions
                .iter()
                .map(|proposition| Value::spelt(proposition))
        };
        if !name.fresh().is_empty() {
            self.sites.match_with(name, true);
            return self.constant(!positive);
        }
        let spelling = names()
            .position(|known| known == *name)
            .map(|index| self.alphabet.propositions[index].clone());
        self.proposition(&spelling.unwrap_or(name.to_string()), at, scope, positive)
    }

    fn mention(&mut self, noun: &'static str, name: &str, found: bool, span: Span, scope: &Scope) {
        if span.end > 0 {
            let missing = || {
                (!found).then(|| Missing {
                    noun,
                    name: name.into(),
                    module: scope.module.clone(),
                    span,
                })
            };
            let entry = self
                .tables
                .mentions
                .places
                .entry((span.start, address(&scope.module)))
                .or_insert_with(missing);
            entry.take_if(|_| found);
        }
    }

    pub(super) fn warn_of_missing_names(&mut self) {
        let (alphabet, mut named) = (self.alphabet, Vec::new());
        for Missing {
            noun,
            name,
            module,
            span,
        } in self.tables.mentions.places.values().flatten()
        {
            if named.len() == 5 || named.contains(&name) || alphabet.may_yet_have(name) {
                continue;
            }
            named.push(name);
            let help = match *noun {
                _ if module.language == Language::Mcf => nearest_action(name, alphabet),
                "action" => instead_of_action(name, alphabet),
                _ => instead_of_proposition(name, alphabet),
            };
            let warning = module
                .source
                .warning(*span, format!("the model has no {noun} `{name}`"));
            self.system.warnings.push(warning.maybe_help(help));
        }
        let weak: Option<Diagnostic> = self
            .tables
            .mentions
            .weak
            .then(|| alphabet.visible_i_warning.clone())
            .flatten();
        self.system.warnings.extend(weak);
        self.system.warnings.extend(self.tables.mentions.nil.take());
    }
}

fn is_guard(actions: &Actions) -> bool {
    match actions.kind() {
        Selection::Not(body) => is_guard(body),
        selection => matches!(selection, Selection::Val(_)),
    }
}

/// Where a modality's actions stand.
fn place_of(path: &Path, body: &Tree) -> Span {
    match path.kind() {
        Regular::Weak(actions) if actions.span().end > 0 => actions.span(),
        Regular::Weak(_) => body.span(),
        _ => path.span(),
    }
}
