//! Choosing the substitutions to try next.

use super::bounds::Bounds;
use super::formula::{Formula, Reading};
use crate::data::builtin::{Builtin, Container};
use crate::data::rewrite::machine::state::{Machine, Run};
use crate::data::rewrite::program::Relation;
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::Sort;

/// A sort with more values than this is split by constructor, and a split counts as so many.
const LISTED_VALUES: u64 = 64;
/// A cover with more substitutions than this is worth a closer look at the condition.
const COSTLY: u64 = 256;
/// Rounds of deferred calls that are made in search of a bound.
const FORCINGS: usize = 256;
/// Steps that each round but the first may take.
const FORCING_STEPS: i64 = 50_000;
/// After so many splits, the next is made only for want of any other cover.
const EAGER_SPLITS: usize = 8;

/// Substitutions for one variable.
pub(super) enum Choice {
    Value(Value, Value),
    /// So many integers, from the least.
    Integers(Value, i128, u64),
    /// Every value of its finite sort.
    Sort(Value),
    /// Each constructor of its sort, over new variables.
    Split(Value),
}

#[derive(Default)]
pub(super) struct Cover {
    /// About how many substitutions it has.
    pub cost: u64,
    pub choices: Vec<Choice>,
}

impl Cover {
    pub fn of(cost: u64, choice: Choice) -> Cover {
        Cover {
            cost,
            choices: vec![choice],
        }
    }

    fn add(&mut self, other: Cover) {
        self.cost = self.cost.saturating_add(other.cost);
        self.choices.extend(other.choices);
    }
}

/// `one` if both cost the same.
fn cheaper(one: Option<Cover>, other: Option<Cover>) -> Option<Cover> {
    match (one, other) {
        (Some(one), Some(other)) if other.cost < one.cost => Some(other),
        (Some(one), _) => Some(one),
        (None, other) => other,
    }
}

fn costs_at_most(cover: &Option<Cover>, most: u64) -> bool {
    cover.as_ref().is_some_and(|cover| cover.cost <= most)
}

impl Machine<'_> {
    /// The cheapest cover that is found for `condition`, whose variables are `unknowns`.
    pub(super) fn cover(
        &mut self,
        condition: Value,
        unknowns: &[Value],
        splits: usize,
    ) -> Run<Option<Cover>> {
        let mut best = self.read_cover(condition, unknowns, Reading::Connectives)?;
        for &unknown in unknowns {
            if !costs_at_most(&best, 2) {
                best = cheaper(best, self.cover_by_sort(unknown, splits));
            }
        }
        if costs_at_most(&best, COSTLY) {
            return Ok(best);
        }

        best = cheaper(best, self.read_cover(condition, unknowns, Reading::Cases)?);
        if condition.is_deferred() && !self.mode.is_speculating() {
            best = self.cover_by_forcing(condition, unknowns, splits, best)?;
        }
        if best.is_none() {
            best = self.last_resort(condition, unknowns);
        }
        Ok(best)
    }

    /// Looks for a bound within the calls that were deferred.
    fn cover_by_forcing(
        &mut self,
        condition: Value,
        unknowns: &[Value],
        splits: usize,
        mut best: Option<Cover>,
    ) -> Run<Option<Cover>> {
        let rounds = if splits == 0 { FORCINGS } else { 2 };
        let mut forced = condition;
        for round in 1..=rounds {
            if costs_at_most(&best, COSTLY) {
                break;
            }
            let next = match round {
                1 => Some(self.force(forced)?),
                _ => self.trial(FORCING_STEPS, |machine| machine.force(forced)),
            };
            let is_last = next.is_none_or(|next| !next.is_deferred());
            forced = next.unwrap_or(forced);

            if is_last || round.is_power_of_two() {
                best = cheaper(best, self.read_cover(forced, unknowns, Reading::Cases)?);
            }
            if is_last {
                break;
            }
        }
        Ok(best)
    }

    fn read_cover(
        &mut self,
        condition: Value,
        unknowns: &[Value],
        reading: Reading,
    ) -> Run<Option<Cover>> {
        let formula = self.formula(condition, reading)?;
        self.cover_within(&formula, Bounds::new(self.program, self.store, unknowns))
    }

    /// A cover of the solutions of `formula` that lie within `bounds`.
    fn cover_within(&mut self, formula: &Formula, mut bounds: Bounds) -> Run<Option<Cover>> {
        self.spend(1)?;
        if bounds.tighten(formula).is_err() {
            return Ok(Some(Cover::default()));
        }

        let mut best = None;
        for &(variable, interval) in &bounds.intervals {
            if let (Some(least), Some(count)) = (interval.least, interval.count()) {
                let integers = Choice::Integers(variable, least, count);
                best = cheaper(best, Some(Cover::of(count, integers)));
            }
        }
        self.cover_by_parts(formula, &bounds, best)
    }

    /// `best`, or a cheaper cover that the atoms of `formula` give.
    fn cover_by_parts(
        &mut self,
        formula: &Formula,
        bounds: &Bounds,
        mut best: Option<Cover>,
    ) -> Run<Option<Cover>> {
        if costs_at_most(&best, 1) {
            return Ok(best);
        }
        match formula {
            Formula::Atom(term, truth) => {
                Ok(cheaper(best, self.cover_atom(*term, *truth, bounds)?))
            }
            Formula::All(parts) => {
                for part in parts {
                    best = self.deep(|machine| machine.cover_by_parts(part, bounds, best))?;
                }
                Ok(best)
            }
            Formula::Any(parts) => {
                let mut union = Cover::default();
                for part in parts {
                    match self.deep(|machine| machine.cover_within(part, bounds.clone()))? {
                        Some(cover) => union.add(cover),
                        None => return Ok(best),
                    }
                    if costs_at_most(&best, union.cost) {
                        return Ok(best);
                    }
                }
                Ok(Some(union))
            }
        }
    }

    fn cover_atom(&mut self, term: Value, truth: bool, bounds: &Bounds) -> Run<Option<Cover>> {
        match (self.store.node(term), truth) {
            ((Head::Variable(_), _), _) => {
                Ok(Some(Cover::of(1, Choice::Value(term, Value::truth(truth)))))
            }
            ((Head::Builtin(Builtin::Equal), &[left, right]), true) => {
                let Some((variable, value)) = self.isolate(left, right)? else {
                    return Ok(None);
                };
                Ok(Some(Cover::of(1, Choice::Value(variable, value))))
            }
            ((Head::Builtin(Builtin::In), &[element, collection]), true)
                if collection.is_plain() && element.is_open() =>
            {
                self.cover_member(element, collection, bounds)
            }
            _ => Ok(None),
        }
    }

    fn cover_member(
        &mut self,
        element: Value,
        collection: Value,
        bounds: &Bounds,
    ) -> Run<Option<Cover>> {
        let start = self.top();
        // Any sort but a number's or a container's lets every value through.
        self.push_named_values(Relation::In, collection, &Sort::Bool);
        let members = self.memory.stack.split_off(start);

        let mut union = Cover::default();
        for member in members {
            if self.store.is_variable(element) {
                union.add(Cover::of(1, Choice::Value(element, member)));
                continue;
            }
            let equality = self.equal(element, member)?;
            let formula = self.formula(equality, Reading::Connectives)?;
            match self.deep(|machine| machine.cover_within(&formula, bounds.clone()))? {
                Some(cover) => union.add(cover),
                None => return Ok(None),
            }
        }
        Ok(Some(union))
    }

    /// Solves `left == right` for a variable, if one side is closed. The value may be of a wider
    /// sort than the variable.
    pub(super) fn isolate(&mut self, left: Value, right: Value) -> Run<Option<(Value, Value)>> {
        let (mut term, mut value) = if left.waits() {
            (left, right)
        } else {
            (right, left)
        };
        if value.waits() {
            return Ok(None);
        }

        while !self.store.is_variable(term) {
            self.spend(1)?;
            match self.invert(term, value)? {
                Some(inner) => (term, value) = inner,
                None => return Ok(None),
            }
        }

        let is_finite = matches!(
            self.store.sort_of_variable(term),
            Sort::Container(Container::FSet | Container::FBag, _)
        );
        if is_finite && matches!(self.store.head(value), Head::SetOf | Head::BagOf) {
            return Ok(None);
        }
        Ok(Some((term, value)))
    }

    /// The open operand of `term`, and the one value of it that makes `term` the number `value`.
    fn invert(&mut self, term: Value, value: Value) -> Run<Option<(Value, Value)>> {
        let (Head::Builtin(builtin), operands) = self.store.node(term) else {
            return Ok(None);
        };
        if !self.store.is_number(value) {
            return Ok(None);
        }

        let (inner, known) = match *operands {
            [inner] => (inner, Value::ONE),
            [inner, known] if self.store.is_number(known) => (inner, known),
            [known, inner] if self.store.is_number(known) => (inner, known),
            _ => return Ok(None),
        };
        let is_first = inner == operands[0];
        let inverted = match builtin {
            Builtin::Convert(..) => value,
            Builtin::Negate => self.unary(Builtin::Negate, value)?,
            Builtin::Add | Builtin::Succ => self.binary(Builtin::Subtract, value, known)?,
            Builtin::Subtract | Builtin::Pred if is_first => {
                self.binary(Builtin::Add, value, known)?
            }
            Builtin::Subtract => self.binary(Builtin::Subtract, known, value)?,
            Builtin::Multiply if known != Value::ZERO => {
                self.binary(Builtin::Divide, value, known)?
            }
            Builtin::Divide if is_first && known != Value::ZERO => {
                self.binary(Builtin::Multiply, value, known)?
            }
            _ => return Ok(None),
        };
        Ok(Some((inner, inverted)))
    }

    /// The cover that the sort of `variable` gives, whatever the condition.
    fn cover_by_sort(&mut self, variable: Value, splits: usize) -> Option<Cover> {
        let sort = self.store.sort_of_variable(variable);
        let size = self.size_of(sort);
        if let Sort::Declared(id) = sort
            && size.is_none_or(|size| size > LISTED_VALUES)
            && (size.is_some() || splits < EAGER_SPLITS)
            && self.can_split(variable)
        {
            let cost = LISTED_VALUES.max(self.constructors(*id).len() as u64);
            return Some(Cover::of(cost, Choice::Split(variable)));
        }
        Some(Cover::of(size?, Choice::Sort(variable)))
    }

    pub(super) fn can_split(&self, variable: Value) -> bool {
        match self.store.sort_of_variable(variable) {
            Sort::Declared(id) => !self.constructors(*id).is_empty(),
            Sort::Container(container, _) => *container == Container::List,
            _ => false,
        }
    }

    /// Takes a variable from an equality with an open term, or else splits a list or the like.
    fn last_resort(&mut self, condition: Value, unknowns: &[Value]) -> Option<Cover> {
        for (left, right) in self.equalities(condition) {
            for (variable, term) in [(left, right), (right, left)] {
                let mut inside = Vec::new();
                self.store.variables_in(term, &mut inside);
                if self.store.is_variable(variable)
                    && term.is_open()
                    && !term.is_deferred()
                    && !inside.contains(&variable)
                {
                    return Some(Cover::of(1, Choice::Value(variable, term)));
                }
            }
        }

        let variable = unknowns.iter().find(|&&own| self.can_split(own))?;
        Some(Cover::of(LISTED_VALUES, Choice::Split(*variable)))
    }

    /// The two sides of each equality among the first conjuncts of `condition`.
    pub(super) fn equalities(&self, condition: Value) -> Vec<(Value, Value)> {
        let mut found = Vec::new();
        let mut waiting = vec![(condition, true)];
        for _ in 0..COSTLY {
            let Some((term, truth)) = waiting.pop() else {
                break;
            };
            match (self.store.node(term), truth) {
                ((Head::Builtin(Builtin::Equal), &[left, right]), true) => {
                    found.push((left, right))
                }
                ((Head::Builtin(Builtin::Not), &[inner]), _) => waiting.push((inner, !truth)),
                ((Head::Builtin(Builtin::And), &[left, right]), true)
                | ((Head::Builtin(Builtin::Or), &[left, right]), false) => {
                    waiting.extend([(right, truth), (left, truth)]);
                }
                ((Head::Builtin(Builtin::Implies), &[left, right]), false) => {
                    waiting.extend([(right, false), (left, true)]);
                }
                _ => {}
            }
        }
        found
    }
}
