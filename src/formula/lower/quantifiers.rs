//! A quantifier over state formulas on the typed route: the junction of its site's instances.

use super::builder::Builder;
use super::lowering::{Circumstances, Lowering, Typed};
use super::scope::{Meaning, Occurrence, Scope};
use super::typed::{Data, Rest};
use super::waiting::Instances;
use crate::base::{Result, Threshold, deep};
use crate::data::Variable;
use crate::data::rewrite::Value;
use crate::formula::system::NodeId;
use crate::formula::tree::{Kind, Mode, Tree};

/// With no more labels than this, a quantifier stays where it is written, so that a reason quotes
/// the user's own words. Stored certificates number their nodes by it, so a change needs a
/// migration.
const FEW_LABELS: Threshold = Threshold::new(100, 0);

/// The translation of a subformula.
pub(super) type Lower<'a> = fn(&mut Lowering<'a>, &Tree, &Scope, bool) -> Result<NodeId>;

fn parts_of(quantifier: &Tree) -> (Mode, &[Variable], &Tree) {
    let Kind::Quantified(mode, variables, body) = quantifier.kind() else {
        unreachable!("sites come from quantifiers")
    };
    (*mode, variables, body)
}

impl<'a> Lowering<'a> {
    /// The node for the quantifier `at`.
    pub fn typed_quantifier(&mut self, at: Occurrence, lower: Lower<'a>) -> Result<NodeId> {
        if self.alphabet.labels.len() <= FEW_LABELS.get() {
            return self.quantifier_from(0, at, lower);
        }

        let typed = self.typed();
        let key = circumstances(&typed.data, at);
        if let Some(&known) = key.as_ref().and_then(|key| typed.quantifiers.get(key)) {
            return Ok(known);
        }
        let node = match narrowed(&mut typed.data, at) {
            Some(narrowed) => lower(self, &narrowed, at.scope, at.positive)?,
            None => self.quantifier_from(0, at, lower)?,
        };
        if let Some(key) = key {
            self.typed().quantifiers.insert(key, node);
        }
        Ok(node)
    }

    /// The quantifier `at`, whose variables before `index` are bound.
    fn quantifier_from(
        &mut self,
        index: usize,
        at: Occurrence,
        lower: Lower<'a>,
    ) -> Result<NodeId> {
        let (_, variables, body) = parts_of(at.tree);
        let Some(variable) = variables.get(index) else {
            return lower(self, body, at.scope, at.positive);
        };

        let outer = at.scope.typed_values().count();
        let opened = self.typed().data.open_site(variable, outer)?;
        let mut instances = Instances {
            site: opened.site,
            quantifier: at.tree.clone(),
            index,
            scope: at.scope.clone(),
            positive: at.positive,
            representatives: opened.representatives.clone(),
            of_representatives: Vec::new(),
            of_candidates: Vec::new(),
        };

        let postponed = self.builder.postponed();
        for representative in opened.representatives {
            let node = self.instance(&instances, representative, lower)?;
            instances.of_representatives.push(node);
        }
        let is_complete = self.builder.postponed() == postponed;
        self.try_candidates(&mut instances, lower)?;

        if is_complete {
            let (typed, builder) = self.typed_and_builder();
            return Ok(instances.into_junction(typed, builder));
        }
        let node = self.builder.open_abbreviation();
        self.waiting.insert(instances.site, (node, instances));
        Ok(node)
    }

    fn instance(&mut self, of: &Instances, value: Value, lower: Lower<'a>) -> Result<NodeId> {
        let (_, variables, _) = parts_of(&of.quantifier);
        let datum = self.typed().data.datum(value);
        let at = Occurrence {
            tree: &of.quantifier,
            scope: &of
                .scope
                .bind(&variables[of.index].name.text, Meaning::Value(datum)),
            positive: of.positive,
        };
        deep(|| self.quantifier_from(of.index + 1, at, lower))
    }

    fn try_candidates(&mut self, instances: &mut Instances, lower: Lower<'a>) -> Result<()> {
        let span = instances.quantifier.span();
        loop {
            let data = &mut self.typed().data;
            let Some(candidate) = data.next_candidate(instances.site, span, &instances.scope)?
            else {
                return Ok(());
            };
            let node = self.instance(instances, candidate, lower)?;
            instances.of_candidates.push(node);
        }
    }

    /// Lets the sites that wait try the candidates that they have got since.
    pub fn catch_up(&mut self, lower: Lower<'a>) -> Result<()> {
        while let Some(typed) = &mut self.typed
            && let Some(site) = typed.data.next_grown_site()
        {
            if let Some((node, mut instances)) = self.waiting.remove(&site) {
                self.try_candidates(&mut instances, lower)?;
                self.waiting.insert(site, (node, instances));
            }
        }
        Ok(())
    }

    /// Gives the sites that wait their nodes, once nothing is left to translate.
    pub fn close_sites(&mut self) {
        for (node, instances) in std::mem::take(&mut self.waiting).into_values() {
            let (typed, builder) = self.typed_and_builder();
            let junction = instances.into_junction(typed, builder);
            builder.close(node, junction);
        }
    }
}

impl Instances {
    fn into_junction(self, typed: &mut Typed, builder: &mut Builder) -> NodeId {
        let (mode, ..) = parts_of(&self.quantifier);
        let mode = mode.under(self.positive);
        let mut operands = self.of_candidates;
        let mut rest = self.of_representatives;

        let Typed { data, doubts, .. } = typed;
        match data.close_site(self.site) {
            Rest::Empty => {}
            Rest::Inhabited => operands.extend(rest),
            Rest::Uncertain => {
                let span = self.quantifier.span();
                let doubt = data.doubt_of_rest(self.representatives[0], span, &self.scope);
                rest.push(doubts.node(&doubt, data, builder));
                operands.push(builder.junction(mode.dual(), rest));
            }
        }

        let neutral = builder.constant(mode == Mode::All);
        operands.retain(|&operand| operand != neutral);
        builder.junction(mode, operands)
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
        // A variable by itself keeps its instances, so that a reason can name its value.
        if others > 0 {
            let folded = move_one(data, at.tree, others, |own| typing.folded(mode, own, body));
            if folded.is_some() {
                return folded;
            }
        }
        move_one(data, at.tree, others, |own| typing.hoisted(mode, own, body))
    })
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
