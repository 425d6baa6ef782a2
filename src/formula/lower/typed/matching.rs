//! Which labels or propositions a pattern matches, by the values of its arguments.

use super::data::{Data, Environment};
use super::doubt::{Doubt, LONGEST_QUOTE};
use super::generic::Truth;
use super::labels::Table;
use super::sites::SiteId;
use crate::base::{Result, Span};
use crate::data::rewrite::Value;
use crate::formula::lower::label_values::Namespace;
use crate::formula::lower::scope::Scope;
use crate::formula::tree::Tree;

/// The numbers of labels or of propositions.
#[derive(Default)]
pub(crate) struct Matches {
    pub sure: Vec<u32>,
    /// Those whose values could not be compared, and why for the first.
    pub doubtful: Vec<u32>,
    pub doubt: Option<Doubt>,
    /// The pattern's own.
    arguments: Vec<Value>,
}

impl Matches {
    /// Whether the pattern names one label or proposition, which the model lacks.
    pub fn is_missing(&self) -> bool {
        let is_open = self.arguments.iter().any(|argument| argument.is_open());
        self.sure.is_empty() && self.doubtful.is_empty() && !is_open
    }
}

impl Data<'_> {
    /// The propositions that `tree`, which is one with values, names.
    pub fn propositions(&mut self, tree: &Tree, scope: &Scope) -> Result<Matches> {
        let at = Environment::of(scope);
        self.matches(tree.address(), Namespace::Propositions, tree.span(), &at)
    }

    /// What the pattern with this `address` matches.
    pub(super) fn matches(
        &mut self,
        address: usize,
        namespace: Namespace,
        span: Span,
        at: &Environment,
    ) -> Result<Matches> {
        let table = self.table(address, namespace)?;
        let mut matches = Matches::default();
        for argument in &self.typing.patterns[&address].arguments {
            matches.arguments.push(self.evaluate(argument, at)?);
        }
        let key = self.outermost_variable(&matches.arguments, &table);

        for row in table.rows_like(&matches.arguments) {
            let pairs = matches
                .arguments
                .iter()
                .copied()
                .zip(row.values.iter().copied());
            if pairs.clone().any(plainly_differ) {
                continue;
            }
            if let Some((column, site)) = key {
                self.sites.propose(site, row.values[column]);
                continue;
            }

            let equality = self.all_equal(pairs)?;
            match self.truth(equality, span, at)? {
                Truth::Known(true) => matches.sure.push(row.id),
                Truth::Known(false) => {}
                Truth::Doubtful(doubt) => {
                    matches.doubtful.push(row.id);
                    matches.doubt.get_or_insert(doubt);
                }
            }
        }
        Ok(matches)
    }

    /// Among the arguments that are just a representative of their column's sort, the outermost.
    /// With the column's values for candidates, it matches no row.
    fn outermost_variable(
        &mut self,
        arguments: &[Value],
        table: &Table,
    ) -> Option<(usize, SiteId)> {
        let mut outermost = None;
        for (column, argument) in arguments.iter().enumerate() {
            if argument.is_open()
                && let Some(&found) = self.sites.representatives.get(argument)
                && self.sites.get(found.site).sort == table.sorts[column]
                && outermost.is_none_or(|(_, site)| found.site < site)
            {
                outermost = Some((column, found.site));
            }
        }
        outermost
    }

    fn all_equal(&mut self, pairs: impl Iterator<Item = (Value, Value)>) -> Result<Value> {
        let mut conjunction = Value::TRUE;
        for (left, right) in pairs {
            if left != right {
                let equal = self.evaluator.equal(left, right)?;
                conjunction = self.evaluator.and(conjunction, equal)?;
            }
        }
        Ok(conjunction)
    }

    /// The pattern with this `address`, as a label with the values of `matches` would spell it.
    pub fn spelling(&self, address: usize, matches: &Matches) -> String {
        let mut values = matches.arguments.iter();
        let mut parts = Vec::new();
        for part in &self.typing.patterns[&address].parts {
            let own = values.by_ref().take(part.sorts.len());
            let texts: Vec<String> = own
                .map(|&value| self.rewriter.abridged(value, LONGEST_QUOTE))
                .collect();
            if texts.is_empty() {
                parts.push(part.name.clone());
            } else {
                parts.push(format!("{}({})", part.name, texts.join(", ")));
            }
        }
        parts.join("|")
    }
}

fn plainly_differ((left, right): (Value, Value)) -> bool {
    left != right && left.is_plain() && right.is_plain()
}
