//! A quantifier on the typed route, written out whole: the junction of its site's instances.

use super::builder::Builder;
use super::lowering::{Lower, Lowering, Typed};
use super::scope::{Meaning, Occurrence};
use super::typed::Rest;
use super::waiting::Instances;
use crate::base::{Result, deep};
use crate::data::Variable;
use crate::data::rewrite::Value;
use crate::formula::system::NodeId;
use crate::formula::tree::{Kind, Mode, Tree};

pub(super) fn parts_of(quantifier: &Tree) -> (Mode, &[Variable], &Tree) {
    let Kind::Quantified(mode, variables, body) = quantifier.kind() else {
        unreachable!("only a quantifier has instances")
    };
    (*mode, variables, body)
}

impl<'a> Lowering<'a> {
    /// The quantifier `at`, whose variables before `index` are bound.
    pub fn quantifier_from(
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
    fn catch_up(&mut self, lower: Lower<'a>) -> Result<()> {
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
    fn close_sites(&mut self) {
        for (node, instances) in std::mem::take(&mut self.waiting).into_values() {
            let (typed, builder) = self.typed_and_builder();
            let junction = instances.into_junction(typed, builder);
            builder.close(node, junction);
        }
    }

    /// Translates the bodies that were left for later, and closes the sites that waited for them.
    pub fn translate_postponed(&mut self, lower: Lower<'a>) -> Result<()> {
        loop {
            self.catch_up(lower)?;
            let Some(pending) = self.builder.next_pending() else {
                break;
            };
            let body = lower(self, &pending.body, &pending.scope, pending.positive)?;
            self.builder.close(pending.node, body);
        }
        self.close_sites();
        Ok(())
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
