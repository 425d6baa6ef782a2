//! Propositions, resolved against the model's own. One that the model lacks holds nowhere.

use super::label_values::Namespace;
use super::lowering::Lowering;
use super::scope::Occurrence;
use crate::base::Result;
use crate::base::typography::plain;
use crate::data::Value;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::Mode;

impl Lowering<'_> {
    /// The proposition that is spelt as `name`, or else typeset so.
    pub fn proposition(&mut self, name: &str, at: Occurrence) -> NodeId {
        let span = at.tree.span();
        let known = &self.alphabet.propositions;
        let exact = known.iter().position(|known| known == name);
        let typed = plain(name);
        if let Some(index) = exact.or_else(|| known.iter().position(|known| plain(known) == typed))
        {
            self.mentions.found(span, at.scope);
            return self.builder.share(Node::Proposition(index, at.positive));
        }

        self.mentions
            .missing(Namespace::Propositions, name, span, at.scope);
        // A node of its own, so that evidence can name it.
        let constant = Node::Junction(Mode::Any.under(at.positive), [].into());
        self.builder.add(constant)
    }

    /// The proposition with values `at`, on the typed route.
    pub fn typed_proposition(&mut self, at: Occurrence) -> Result<NodeId> {
        let data = &mut self.typed().data;
        let matches = data.propositions(at.tree, at.scope)?;
        if matches.is_missing() {
            let name = data.spelling(at.tree.address(), &matches);
            return Ok(self.proposition(&name, at));
        }

        let any = Mode::Any.under(at.positive);
        let known = &self.alphabet.propositions;
        let mut operands = Vec::new();
        for &index in &matches.sure {
            operands.push(self.proposition(&known[index as usize], at));
        }
        if let Some(doubt) = &matches.doubt {
            let unknown = self.doubtful(doubt);
            for &index in &matches.doubtful {
                let holds = self.proposition(&known[index as usize], at);
                operands.push(self.builder.junction(any.dual(), vec![unknown, holds]));
            }
        }
        Ok(self.builder.junction(any, operands))
    }

    /// A proposition with values, such as `crit(1)`, however the model spaces it.
    pub fn indexed_proposition(&mut self, term: &Value, at: Occurrence) -> NodeId {
        // A fresh value matches no proposition, but shows which values would.
        if term.has_fresh() {
            self.sites.propose_matches(term, Namespace::Propositions);
            return self.builder.constant(!at.positive);
        }

        let known = &self.alphabet.propositions;
        match known.iter().find(|known| Value::spelt(known) == *term) {
            Some(spelling) => self.proposition(spelling, at),
            None => self.proposition(&term.to_string(), at),
        }
    }
}
