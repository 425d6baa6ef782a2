//! What a condition on representatives is for all the values that they stand for.
//!
//! It has a *generic* truth if it has that truth for all values but finitely many. Those are made
//! candidates, so that no representative stands for them.

use super::data::{Data, Environment};
use super::doubt::{Cause, Doubt};
use super::sites::{Range, Representative, SiteId};
use super::size::Size;
use crate::base::limits::SORT_VALUES;
use crate::base::{Result, Span, deep};
use crate::data::builtin::{Builtin, Numbers};
use crate::data::rewrite::{Solved, Value};
use crate::data::syntax::Expression;
use crate::data::typed::Sort;
use crate::formula::lower::scope::Scope;

pub(crate) enum Truth {
    Known(bool),
    Doubtful(Doubt),
}

impl Data<'_> {
    /// The truth of `val(condition)`.
    pub fn condition(&mut self, condition: &Expression, scope: &Scope) -> Result<Truth> {
        let at = Environment::of(scope);
        let value = self.evaluate(condition, &at)?;
        self.truth(value, condition.span(), &at)
    }

    /// The truth of `value`, which the text at `span` came to.
    pub(super) fn truth(&mut self, value: Value, span: Span, at: &Environment) -> Result<Truth> {
        if let Some(truth) = self.generic_truth(value)? {
            return Ok(Truth::Known(truth));
        }
        // Any answer will do for a representative that no longer counts.
        if value.is_open() && self.exhaust_any(value, SiteId::default())? {
            return Ok(Truth::Known(false));
        }

        let mut cause = Cause::Condition(value);
        for (_, representative) in self.representatives_in(value) {
            if self.sites.get(representative.site).has_overflowed {
                cause = Cause::TooMany;
            }
        }
        Ok(Truth::Doubtful(at.doubt(cause, span)))
    }

    pub(super) fn generic_truth(&mut self, condition: Value) -> Result<Option<bool>> {
        if condition == Value::TRUE || condition == Value::FALSE {
            return Ok(Some(condition == Value::TRUE));
        }
        if !condition.is_open() {
            return Ok(None);
        }
        if let Some(&known) = self.generic.get(&condition) {
            return Ok(known);
        }

        let mut truth = None;
        if let [(variable, representative)] = self.representatives_in(condition)[..] {
            truth = self.by_solving(condition, variable, representative)?;
        }
        if truth.is_none() {
            truth = deep(|| self.by_parts(condition))?;
        }
        self.generic.insert(condition, truth);
        Ok(truth)
    }

    /// For a condition on one variable: the solutions of it, or of its negation, are finitely many.
    fn by_solving(
        &mut self,
        condition: Value,
        variable: Value,
        representative: Representative,
    ) -> Result<Option<bool>> {
        // In a finite sort both are, and the fewer are the exceptions.
        let most = match self.sites.get(representative.site).size {
            Size::Exactly(size) => size / 2,
            Size::Large | Size::Unknown => SORT_VALUES,
        };

        let negation = self.evaluator.not(condition)?;
        for (truth, exceptional) in [(false, condition), (true, negation)] {
            let exceptional = self.evaluator.and(representative.within, exceptional)?;
            match self.evaluator.solve(&[variable], exceptional, most)? {
                Solved::All(solutions) => {
                    for solution in solutions {
                        self.sites.propose(representative.site, solution[0]);
                    }
                    return Ok(Some(truth));
                }
                Solved::TooMany => self.sites.get(representative.site).has_overflowed = true,
                Solved::Unbounded(_) | Solved::Stuck(_) => {}
            }
        }
        Ok(None)
    }

    fn by_parts(&mut self, condition: Value) -> Result<Option<bool>> {
        let Some((operator, operands)) = self.rewriter.undecided_operation(condition) else {
            return Ok(None);
        };
        match (operator, operands) {
            (Builtin::Not, &[only]) => Ok(self.generic_truth(only)?.map(|truth| !truth)),
            (Builtin::And, &[left, right]) => self.connective(left, right, false),
            (Builtin::Or, &[left, right]) => self.connective(left, right, true),
            (Builtin::Implies, &[left, right]) => {
                let unless = self.evaluator.not(left)?;
                self.connective(unless, right, true)
            }
            (Builtin::If, &[test, yes, no]) => match self.generic_truth(test)? {
                Some(true) => self.generic_truth(yes),
                Some(false) => self.generic_truth(no),
                None => Ok(None),
            },
            (Builtin::Equal, &[left, right]) => Ok(self.separate(left, right).then_some(false)),
            (Builtin::NotEqual, &[left, right]) => Ok(self.separate(left, right).then_some(true)),
            _ => Ok(None),
        }
    }

    /// A conjunction, where false is `decisive`, or a disjunction, where true is.
    fn connective(&mut self, left: Value, right: Value, decisive: bool) -> Result<Option<bool>> {
        let left = self.generic_truth(left)?;
        if left == Some(decisive) {
            return Ok(left);
        }
        let right = self.generic_truth(right)?;
        if left.is_some() || right == Some(decisive) {
            return Ok(right);
        }
        Ok(None)
    }

    /// Makes two values differ, if one is a representative that can have the other for a candidate.
    fn separate(&mut self, left: Value, right: Value) -> bool {
        self.exclude(left, right) || self.exclude(right, left)
    }

    /// Tells whether `variable` is a representative that is kept from standing for `term`.
    fn exclude(&mut self, variable: Value, term: Value) -> bool {
        let Some(&Representative { site, .. }) = self.sites.representatives.get(&variable) else {
            return false;
        };
        let innermost = self.representatives_in(term).pop();
        if innermost.is_some_and(|(_, outer)| outer.site >= site) {
            return false;
        }

        let sort = self.sites.get(site).sort.clone();
        let outer = self.sites.representatives.get(&term).copied();
        let is_of_the_sort = match (&sort, outer) {
            (Sort::Bool | Sort::Declared(_) | Sort::Numbers(Numbers::Real), _) => true,
            (Sort::Numbers(Numbers::Pos | Numbers::Nat), Some(outer))
                if outer.range == Range::Negative =>
            {
                return true;
            }
            (Sort::Numbers(numbers), Some(outer)) => self.keep_within(outer, *numbers),
            (_, Some(outer)) => self.sites.get(outer.site).sort == sort,
            (_, None) => false,
        };
        if is_of_the_sort {
            self.sites.propose(site, term);
        }
        is_of_the_sort
    }

    /// Tells whether `number`, which is not negative unless `integers` may be, is kept to those.
    fn keep_within(&mut self, number: Representative, integers: Numbers) -> bool {
        let sort = &self.sites.get(number.site).sort;
        if *sort == Sort::REAL {
            return false;
        }
        if integers == Numbers::Pos && *sort != Sort::POS {
            self.sites.propose(number.site, Value::index(0));
        }
        true
    }
}
