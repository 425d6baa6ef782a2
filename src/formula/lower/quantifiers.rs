//! A quantifier over state formulas on the typed route: it is moved inwards, deferred, or written
//! out whole.

use super::instances::parts_of;
use super::lowering::{Circumstances, Lower, Lowering};
use super::scope::Occurrence;
use super::typed::Data;
use crate::base::{Result, Threshold};
use crate::data::Variable;
use crate::formula::system::NodeId;
use crate::formula::tree::{Kind, Tree};

/// With no more labels than this, a quantifier stays where it is written, so that a reason quotes
/// the user's own words. Stored certificates number their nodes by it, so a change needs a
/// migration.
const FEW_LABELS: Threshold = Threshold::new(100, 0);
/// A quantifier that is moved inwards looks at all labels for each outer value. With more than this,
/// it is deferred if it can be. Certificates depend on this too.
const MANY_LABELS: usize = 1000;

impl<'a> Lowering<'a> {
    /// The node for the quantifier `at`.
    pub fn typed_quantifier(&mut self, at: Occurrence, lower: Lower<'a>) -> Result<NodeId> {
        if self.alphabet.labels.len() <= FEW_LABELS.get() {
            return self.whole_or_deferred(at, lower);
        }

        let typed = self.typed();
        let key = circumstances(&typed.data, at);
        if let Some(&known) = key.as_ref().and_then(|key| typed.quantifiers.get(key)) {
            return Ok(known);
        }
        let node = self.narrowed_or_deferred(at, lower)?;
        if let Some(key) = key {
            self.typed().quantifiers.insert(key, node);
        }
        Ok(node)
    }

    fn narrowed_or_deferred(&mut self, at: Occurrence, lower: Lower<'a>) -> Result<NodeId> {
        if self.alphabet.labels.len() > MANY_LABELS
            && let Some(node) = self.defer(at)?
        {
            return Ok(node);
        }
        match narrowed(&mut self.typed().data, at) {
            Some(narrowed) => lower(self, &narrowed, at.scope, at.positive),
            None => self.whole_or_deferred(at, lower),
        }
    }

    fn whole_or_deferred(&mut self, at: Occurrence, lower: Lower<'a>) -> Result<NodeId> {
        match self.defer(at)? {
            Some(node) => Ok(node),
            None => self.quantifier_from(0, at, lower),
        }
    }
}

/// `None` within a macro, or where every variable is read, so that nothing could be shared.
fn circumstances(data: &Data, at: Occurrence) -> Option<Circumstances> {
    let mut values = Vec::new();
    for (name, value) in at.scope.typed_values() {
        if data.typing.formula_reads(at.tree, name) {
            values.push(value);
        }
    }
    if at.scope.caller().is_some() || values.len() == at.scope.typed_values().count() {
        return None;
    }

    Some(Circumstances {
        address: at.tree.address(),
        positive: at.positive,
        depth: at.scope.depth,
        equation: at.scope.equation,
        binder: at.scope.innermost_binder(),
        values,
    })
}

/// The quantifier `at` with one of its variables moved inwards, if that saves many nodes.
fn narrowed(data: &mut Data, at: Occurrence) -> Option<Tree> {
    let (mode, variables, body) = parts_of(at.tree);
    let others = at.scope.typed_values().count() + variables.len() - 1;
    let typing = data.typing;

    data.narrowed(at.tree, |data| {
        if let Some(merged) = merged(at.tree) {
            return Some(merged);
        }

        // A variable by itself keeps its instances, so that a reason can name its value.
        if others > 0 {
            let folded = move_one(data, at.tree, others, |own| typing.folded(mode, own, body));
            if folded.is_some() {
                return folded;
            }
        }
        move_one(data, at.tree, others, |own| {
            typing.hoisted(mode, own, body, others)
        })
    })
}

/// `forall x. forall y. F` as `forall x, y. F`, in which either may move past the other.
fn merged(quantifier: &Tree) -> Option<Tree> {
    let (mode, outer, body) = parts_of(quantifier);
    let Kind::Quantified(own, inner, rest) = body.kind() else {
        return None;
    };
    if *own != mode {
        return None;
    }

    let kind = Kind::Quantified(mode, [outer, inner].concat(), rest.clone());
    Some(Tree::new(kind, quantifier.span()))
}

/// `quantifier` without the last of its large variables that `absorb` takes into its body.
fn move_one(
    data: &mut Data,
    quantifier: &Tree,
    others: usize,
    absorb: impl Fn(&Variable) -> Option<Tree>,
) -> Option<Tree> {
    let (mode, variables, _) = parts_of(quantifier);
    for (index, variable) in variables.iter().enumerate().rev() {
        let mut outer = variables.to_vec();
        outer.remove(index);
        if data.is_small(variable, others) || outer.iter().any(|own| own.name == variable.name) {
            continue;
        }
        let Some(body) = absorb(variable) else {
            continue;
        };

        if outer.is_empty() {
            return Some(body);
        }
        let kind = Kind::Quantified(mode, outer, body);
        return Some(Tree::new(kind, quantifier.span()));
    }
    None
}
