//! From a formula to a [`System`]: negations pushed inwards, macros applied, paths and quantifiers unfolded.
//!
//! A macro's argument is translated in the scope where it was written, so nothing is captured, and once
//! for each polarity, so nothing is copied. Certificates name nodes by the numbers given here.

mod data;
mod definitions;
mod hints;
mod paths;
mod scope;
mod temporal;

use std::collections::VecDeque;
use std::sync::Arc;

use data::Sites;
use rustc_hash::FxHashMap;
use scope::{Meaning, Scope};
pub(super) use temporal::ctl_operator;

use super::system::{Node, NodeId, Origin, Premise, System};
use super::tree::{Kind, Logic, Mode, Sign, Tree};
use super::{Formula, Language};
use crate::base::limits::SUBFORMULAS;
use crate::base::{Error, Result, deep, grouped};
use crate::data::{Sorts, Value};
use crate::lts::{Alphabet, LabelSet};

/// What a translation depends on besides the formula and the model.
#[derive(Clone)]
pub(crate) struct Translation {
    pub sorts: Sorts,
    /// How many instances of fixpoints with parameters to write out.
    pub instances: usize,
    /// Passes over data, to find the faults of structure that a guard could hide.
    pub blind: bool,
}

impl Default for Translation {
    fn default() -> Self {
        Translation {
            sorts: Sorts::default(),
            instances: 256,
            blind: false,
        }
    }
}

pub(crate) fn lower(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &Translation,
) -> Result<System> {
    formula.refuse_foreign_actions(alphabet)?;
    translate(formula, alphabet, translation)
}

/// As [`lower`], for an `alphabet` that may only stand in for the model.
pub(super) fn translate(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &Translation,
) -> Result<System> {
    let mut sorts = translation.sorts.clone();
    if formula.module.language == Language::Mcf {
        sorts = sorts.with(&formula.module.source);
    }
    let sites = Sites::new(sorts, alphabet, translation.blind);
    // Each pass may find values that a quantifier has to try too.
    loop {
        let mut lowering = Lowering {
            alphabet,
            sites: &sites,
            instances_left: translation.instances,
            system: System::default(),
            tables: Tables::default(),
        };
        lowering.system.root =
            lowering.formula(&formula.tree, &Scope::of(&formula.module), true)?;
        while let Some(Pending {
            node,
            body,
            scope,
            positive,
        }) = lowering.tables.pending.pop_front()
        {
            let lowered = lowering.formula(&body, &scope, positive)?;
            match &mut lowering.system.nodes[node.index()] {
                Node::Fixpoint { body, .. } => *body = lowered,
                abbreviation => *abbreviation = Node::Junction(Mode::All, [lowered].into()),
            }
        }
        lowering.check_references()?;
        if sites.settle()? {
            lowering.warn_of_missing_names();
            lowering.system.reads_labels = !sites.notes().is_empty();
            lowering.system.warnings.extend(sites.notes());
            return Ok(lowering.system);
        }
    }
}

/// Equations are outermost, in their order; then come binders by their depth, and last the stars.
const BINDER_RANK: u32 = 1 << 31;
const STAR_RANK: u32 = u32::MAX;

/// The body of a fixpoint or an equation, which waits so that a long chain of them needs no stack.
struct Pending {
    node: NodeId,
    body: Tree,
    scope: Scope,
    positive: bool,
}

/// A `mu` or `nu`, met in one scope and polarity.
struct Binder {
    tree: Tree,
    /// Its own variable is bound here, its parameters not yet.
    scope: Scope,
    positive: bool,
}

#[derive(Default)]
struct Tables {
    shared: FxHashMap<Node, NodeId>,
    stars: FxHashMap<(Mode, LabelSet, NodeId), NodeId>,
    pending: VecDeque<Pending>,
    binders: Vec<Binder>,
    instances: FxHashMap<(usize, Vec<Value>), NodeId>,
    definitions: definitions::Definitions,
    mentions: paths::Mentions,
    work: usize,
}

struct Lowering<'a> {
    alphabet: &'a Alphabet,
    sites: &'a Sites<'a>,
    instances_left: usize,
    system: System,
    tables: Tables,
}

impl Lowering<'_> {
    fn add(&mut self, node: Node) -> NodeId {
        self.system.nodes.push(node);
        self.system.origins.push(None);
        NodeId(self.system.nodes.len() as u32 - 1)
    }

    fn share(&mut self, node: Node) -> NodeId {
        self.tables.shared.get(&node).copied().unwrap_or_else(|| {
            let id = self.add(node.clone());
            self.tables.shared.insert(node, id);
            id
        })
    }

    fn constant(&mut self, truth: bool) -> NodeId {
        self.junction(Mode::All.under(truth), Vec::new())
    }

    fn junction(&mut self, mode: Mode, mut operands: Vec<NodeId>) -> NodeId {
        let mut seen = rustc_hash::FxHashSet::default();
        operands.retain(|&operand| seen.insert(operand));
        match operands[..] {
            [only] => only,
            _ => self.share(Node::Junction(mode, operands.into())),
        }
    }

    /// A fixpoint whose body `close` supplies.
    fn open(&mut self, sign: Sign, rank: u32) -> NodeId {
        self.add(Node::Fixpoint {
            sign,
            rank,
            body: NodeId::default(),
        })
    }

    fn close(&mut self, fixpoint: NodeId, lowered: NodeId) -> NodeId {
        if let Node::Fixpoint { body, .. } = &mut self.system.nodes[fixpoint.index()] {
            *body = lowered;
        }
        fixpoint
    }

    fn spend(&mut self) -> Result<()> {
        self.tables.work += 1;
        if self.tables.work.max(self.system.nodes.len()) > SUBFORMULAS {
            return Err(Error::limit(format!(
                "the formula unfolds past the limit of {} parts",
                grouped(SUBFORMULAS)
            )));
        }
        Ok(())
    }

    /// Unless `positive`, the negation of `tree`.
    fn formula(&mut self, tree: &Tree, scope: &Scope, positive: bool) -> Result<NodeId> {
        self.spend()?;
        let id = deep(|| self.level(tree, scope, positive))?;
        if !scope.module.built_in {
            self.credit(id, tree, scope, positive);
        }
        Ok(id)
    }

    fn credit(&mut self, id: NodeId, tree: &Tree, scope: &Scope, positive: bool) {
        let origin = || Origin {
            tree: tree.clone(),
            module: scope.module.clone(),
            positive,
            context: scope.context(),
        };
        self.system.origins[id.index()].get_or_insert_with(origin);
    }

    fn level(&mut self, tree: &Tree, scope: &Scope, positive: bool) -> Result<NodeId> {
        let misplaced = |message: &str| Err(scope.module.source.error(tree.span(), message));
        match tree.kind() {
            Kind::Constant(truth) => Ok(self.constant(*truth == positive)),
            Kind::Val(condition) => Ok(match self.sites.truth(condition, scope)? {
                Some(truth) => self.constant(truth == positive),
                None => self.share(Node::Unknown),
            }),
            Kind::Proposition(name)
                if !matches!(scope.find(name), Some(Meaning::Argument { .. })) =>
            {
                Ok(self.proposition(name, tree, scope, positive))
            }
            Kind::Proposition(name) => self.call(name, &[], tree, scope, positive),
            Kind::Call(name, arguments) => self.call(name, arguments, tree, scope, positive),
            Kind::Recur(name, values) => match scope.find(name) {
                Some(&Meaning::Fixpoint(binder)) => {
                    let values = self.sites.values(values, scope);
                    self.recur(binder, values, tree, scope, positive)
                }
                _ if scope.module.language == Language::Mcf => {
                    self.call(name, &[], tree, scope, positive)
                }
                _ => {
                    let name = self.sites.term(name, values, scope)?;
                    Ok(self.indexed_proposition(&name, tree, scope, positive))
                }
            },
            Kind::Not(body) => self.formula(body, scope, !positive),
            Kind::Implies(left, right) => {
                let operands = [(left, !positive), (right, positive)];
                let id = self.operands(Mode::Any.under(positive), operands.into(), scope)?;
                if let (true, Node::Junction(_, operands)) =
                    (positive && !scope.module.built_in, self.system.node(id))
                    && let [unless, _] = operands[..]
                    && !is_guard(left)
                {
                    let (module, span) = (scope.module.clone(), left.span());
                    self.system.premises.push(Premise {
                        node: id,
                        unless: Some(unless),
                        module,
                        span,
                    });
                }
                Ok(id)
            }
            Kind::Iff(left, right) => {
                let both =
                    self.operands(Mode::All, vec![(left, true), (right, positive)], scope)?;
                let neither =
                    self.operands(Mode::All, vec![(left, false), (right, !positive)], scope)?;
                Ok(self.junction(Mode::Any, vec![both, neither]))
            }
            Kind::Junction(mode, parts) => self.operands(
                mode.under(positive),
                parts.iter().map(|part| (part, positive)).collect(),
                scope,
            ),
            Kind::Modal(mode, path, body) => {
                self.modal(mode.under(positive), path, body, scope, positive)
            }
            Kind::Fixpoint(_, name, parameters, _) => {
                let binder = self.tables.binders.len();
                let inner = Scope {
                    depth: scope.depth + 1,
                    ..scope.bind(name, Meaning::Fixpoint(binder))
                };
                self.tables.binders.push(Binder {
                    tree: tree.clone(),
                    scope: inner,
                    positive,
                });
                let initial: Vec<_> = parameters
                    .iter()
                    .filter_map(|p| p.initial.clone())
                    .collect();
                let values = self.sites.values(&initial, scope)?;
                self.recur(binder, Ok(values), tree, scope, positive)
            }
            Kind::Quantified(mode, variables, body) => {
                let instance = |this: &mut Self, inner: &Scope| this.formula(body, inner, positive);
                let mut instances = self.instances(variables, tree.span(), scope, &instance)?;
                let neutral = self.constant(mode.under(positive) == Mode::All);
                instances.retain(|&instance| instance != neutral);
                Ok(self.junction(mode.under(positive), instances))
            }
            Kind::Logic(Logic::Ctl, body) => self.formula(body, scope, positive),
            Kind::Logic(Logic::Ltl, body) => self.ltl(without_leading_all(body), scope, positive),
            Kind::Paths(mode, body) => self.ctl(*mode, body, tree, scope, positive),
            Kind::Temporal(..) => {
                let message = "this operator speaks of a path, but a state is meant here";
                Err(scope
                    .module
                    .source
                    .error(tree.span(), message)
                    .help(PATH_FOR_STATE))
            }
            Kind::Actions(_) => misplaced(
                "a set of actions is a formula only in LTL; write `<a>tt` for a possible step",
            ),
        }
    }

    /// Guards on data come first: one that settles the junction keeps the rest from being evaluated.
    fn operands(&mut self, mode: Mode, parts: Vec<(&Tree, bool)>, scope: &Scope) -> Result<NodeId> {
        let (guards, others): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|(part, _)| is_guard(part));
        let (mut fault, mut operands) = (None, Vec::new());
        for (guard, positive) in guards {
            match self.formula(guard, scope, positive) {
                Ok(id) if id == self.constant(mode == Mode::Any) => return Ok(id),
                Ok(id) => operands.extend((id != self.constant(mode == Mode::All)).then_some(id)),
                Err(error) => fault = fault.or(Some(error)),
            }
        }
        fault.map_or(Ok(()), Err)?;
        for (part, positive) in others {
            operands.push(self.formula(part, scope, positive)?);
        }
        Ok(self.junction(mode, operands))
    }

    /// The instance of a binder for `values`. One whose values are undefined matters only if it is reached.
    fn recur(
        &mut self,
        binder: usize,
        values: Result<Vec<Value>>,
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> Result<NodeId> {
        let Binder {
            tree,
            scope: outer,
            positive: polarity,
        } = &self.tables.binders[binder];
        let (tree, mut inner) = (tree.clone(), outer.clone());
        let Kind::Fixpoint(sign, name, parameters, body) = tree.kind() else {
            unreachable!("binders are fixpoints")
        };
        let error = |message: String| scope.module.source.error(at.span(), message);
        if *polarity != positive {
            return Err(definitions::not_monotone(
                name,
                &scope.module.source,
                at.span(),
            ));
        }
        if values
            .as_ref()
            .is_ok_and(|values| values.len() != parameters.len())
        {
            return Err(error(format!(
                "`{name}` takes {}",
                crate::base::count(parameters.len(), "value")
            )));
        }
        let values = values.and_then(|values| {
            match parameters
                .iter()
                .zip(&values)
                .find(|(p, value)| !self.sites.sorts.admits(&p.sort, value))
            {
                Some((parameter, value)) => Err(error(format!(
                    "{value} is not of the sort {}",
                    parameter.sort
                ))),
                None => Ok(values),
            }
        });
        let key = match values {
            Ok(values) => (binder, values),
            Err(fault) => {
                self.system.undefined.get_or_insert(fault);
                return Ok(self.share(Node::Unknown));
            }
        };
        if let Some(&known) = self.tables.instances.get(&key) {
            return Ok(known);
        }
        if !parameters.is_empty() {
            if self.instances_left == 0 {
                self.system.truncated = true;
                return Ok(self.share(Node::Unknown));
            }
            self.instances_left -= 1;
        }
        let node = self.open(sign.under(positive), BINDER_RANK + inner.depth);
        for (parameter, value) in parameters.iter().zip(&key.1) {
            inner = inner.bind(&parameter.name, Meaning::Value(value.clone()));
        }
        let label = scope
            .caller()
            .filter(|_| scope.module.built_in)
            .unwrap_or(name);
        self.system
            .variables
            .push((node, Value::term(label, key.1.clone()).to_string()));
        self.tables.instances.insert(key, node);
        self.tables.pending.push_back(Pending {
            node,
            body: body.clone(),
            scope: inner,
            positive,
        });
        Ok(node)
    }
}

const PATH_FOR_STATE: &str = "a formula about every path is LTL: give it to --ltl, bare or as `A(…)`. In CTL each \
                              operator has its own `A` or `E`, and adding one changes the meaning";

/// An LTL formula speaks of all paths already, so `A φ` is `φ`.
///
/// Where `A φ` is an operator of CTL with the same meaning, it stays one, since that needs no automaton.
/// `AX` is not the same at a deadlock.
fn without_leading_all(tree: &Tree) -> &Tree {
    let Kind::Paths(Mode::All, body) = tree.kind() else {
        return tree;
    };
    match body.kind() {
        Kind::Temporal(tense, operands)
            if *tense != 'X' && !operands.iter().any(temporal::has_tense) =>
        {
            tree
        }
        _ => body,
    }
}

/// Whether it speaks of data alone.
fn is_guard(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Val(_) => true,
        Kind::Not(_) | Kind::Junction(..) | Kind::Implies(..) => {
            deep(|| tree.kind().children().into_iter().all(is_guard))
        }
        _ => false,
    }
}

/// Identifies a module while it lives.
fn address<T>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared).addr()
}
