//! The depth-first search through covers.

use num_bigint::BigInt;

use super::bounds::Bounds;
use super::cover::Choice;
use super::formula::Reading;
use super::interval::Interval;
use crate::base::limits;
use crate::data::builtin::Builtin;
use crate::data::rewrite::machine::state::{Halt, Machine, Run};
use crate::data::rewrite::store::{BOUND_VARIABLES, Head, Value};
use crate::data::typed::Sort;

/// Integers that are tried as a witness for the last unbounded variable, and for any other.
const LAST_SAMPLES: u64 = 1000;
const EARLIER_SAMPLES: u64 = 12;
/// The search for a witness is made with each of these numbers of splits in turn, so that a small
/// witness is not hidden behind the large values of another constructor.
const WITNESS_SPLITS: [usize; 3] = [4, 12, limits::SPLITS];

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Solved {
    /// Each assignment of closed values that makes the condition true, once, in ascending order.
    All(Vec<Vec<Value>>),
    /// No bound was found for the variable at this place.
    Unbounded(usize),
    TooMany,
    /// For some values the condition is this closed term, or has it as a bound.
    Stuck(Value),
}

/// Why a search ends early.
enum Stop {
    Halt,
    Answer(Solved),
    Witness,
    OutOfSamples,
}

impl From<Halt> for Stop {
    fn from(_: Halt) -> Stop {
        Stop::Halt
    }
}

type Flow = Result<(), Stop>;

struct Search<'v> {
    variables: &'v [Value],
    /// How many solutions may be listed. `None` if one witness is all that is wanted.
    most: Option<usize>,
    solutions: Vec<Vec<Value>>,
    most_splits: usize,
    tried: u64,
    /// In the search for a witness: how many had been tried when it first passed over some values.
    incomplete_since: Option<u64>,
    /// In the search for a witness: the condition was stuck for some values.
    met_stuck: bool,
    met_most_splits: bool,
}

impl<'v> Search<'v> {
    fn new(variables: &'v [Value], most: Option<usize>, most_splits: usize) -> Self {
        Search {
            variables,
            most,
            solutions: Vec::new(),
            most_splits,
            tried: 0,
            incomplete_since: None,
            met_stuck: false,
            met_most_splits: false,
        }
    }
}

/// A point of the search.
#[derive(Clone, Copy)]
struct Goal<'g> {
    condition: Value,
    /// What each of the search's variables stands for by now.
    terms: &'g [Value],
    /// The variables that were replaced by terms which are still open, each with its term. A
    /// term may be of a wider sort, so it is held to the variable's once it is closed.
    replaced: &'g [(Value, Value)],
    splits: usize,
}

impl Machine<'_> {
    pub fn solve(&mut self, variables: &[Value], condition: Value, most: usize) -> Run<Solved> {
        let mut has_others = false;
        self.store.visit_variables(condition, |variable, id| {
            has_others |= id < BOUND_VARIABLES && !variables.contains(&variable);
        });
        if has_others {
            return Ok(Solved::Unbounded(0));
        }

        let mut search = Search::new(variables, Some(most), limits::SPLITS);
        match self.start(&mut search, condition) {
            Err(Stop::Halt) => return Err(Halt),
            Err(Stop::Answer(answer)) => return Ok(answer),
            _ => {}
        }

        let mut solutions = search.solutions;
        self.sort_solutions(&mut solutions);
        if solutions.len() > most {
            return Ok(Solved::TooMany);
        }
        Ok(Solved::All(solutions))
    }

    /// Whether some values of `variables`, which are all that it has, make `condition` true.
    pub(in super::super) fn has_witness(
        &mut self,
        variables: &[Value],
        condition: Value,
    ) -> Run<Option<bool>> {
        for most_splits in WITNESS_SPLITS {
            let mut search = Search::new(variables, None, most_splits);
            match self.start(&mut search, condition) {
                Err(Stop::Halt) => return Err(Halt),
                Err(Stop::Witness) => return Ok(Some(true)),
                Ok(()) if search.incomplete_since.is_none() && !search.met_stuck => {
                    return Ok(Some(false));
                }
                _ if search.met_most_splits => {}
                _ => break,
            }
        }
        Ok(None)
    }

    fn start(&mut self, search: &mut Search, condition: Value) -> Flow {
        let outer = self.fresh;
        let goal = Goal {
            condition,
            terms: search.variables,
            replaced: &[],
            splits: 0,
        };
        let flow = self.pursue(search, goal);
        self.fresh = outer;
        flow
    }

    fn pursue(&mut self, search: &mut Search, goal: Goal) -> Flow {
        match goal.condition {
            Value::FALSE => return Ok(()),
            Value::TRUE => return self.complete(search, goal),
            condition if !condition.is_open() => return stuck(search, condition),
            _ => {}
        }

        let bindings = self.evident_bindings(goal.condition)?;
        if !bindings.is_empty() {
            return self.attempt(search, goal, &bindings);
        }

        let mut unknowns = Vec::new();
        self.store.variables_in(goal.condition, &mut unknowns);
        match self.cover(goal.condition, &unknowns, goal.splits)? {
            Some(cover) if cover.cost <= limits::CANDIDATES => {
                let mut choices = cover.choices.into_iter();
                choices.try_for_each(|choice| self.follow(search, goal, choice))
            }
            Some(_) if search.most.is_some() => Err(Stop::Answer(Solved::TooMany)),
            _ => self.without_bound(search, goal, &unknowns),
        }
    }

    /// The values that the equalities in a conjunction give.
    fn evident_bindings(&mut self, condition: Value) -> Run<Vec<(Value, Value)>> {
        let mut bindings: Vec<(Value, Value)> = Vec::new();
        for (left, right) in self.equalities(condition) {
            // A value that is stuck is taken only for want of a better one.
            if let Some((variable, value)) = self.isolate(left, right)?
                && value.is_plain()
                && bindings.iter().all(|&(own, _)| own != variable)
            {
                bindings.push((variable, value));
            }
        }
        Ok(bindings)
    }

    fn follow(&mut self, search: &mut Search, goal: Goal, choice: Choice) -> Flow {
        match choice {
            Choice::Value(variable, term) if term.is_open() => {
                let replaced = [goal.replaced, &[(variable, term)]].concat();
                self.attempt(
                    search,
                    Goal {
                        replaced: &replaced,
                        ..goal
                    },
                    &[(variable, term)],
                )
            }
            Choice::Value(variable, value) => self.attempt(search, goal, &[(variable, value)]),
            Choice::Integers(variable, least, count) => (0..count).try_for_each(|offset| {
                self.attempt_integer(search, goal, variable, least + i128::from(offset))
            }),
            Choice::Sort(variable) => {
                let sort = self.store.sort_of_variable(variable);
                let Some(values) = self.values_of(sort, limits::CANDIDATES)? else {
                    return Err(Stop::Answer(Solved::TooMany));
                };
                let mut values = values.iter();
                values.try_for_each(|&value| self.attempt(search, goal, &[(variable, value)]))
            }
            Choice::Split(variable) => self.split(search, goal, variable),
        }
    }

    fn attempt_integer(
        &mut self,
        search: &mut Search,
        goal: Goal,
        variable: Value,
        integer: i128,
    ) -> Flow {
        let value = match integer.try_into().ok().and_then(Value::small) {
            Some(small) => small,
            None => self.number(&BigInt::from(integer).into())?,
        };
        self.attempt(search, goal, &[(variable, value)])
    }

    /// Goes on from `goal` with `bindings` applied.
    fn attempt(&mut self, search: &mut Search, goal: Goal, bindings: &[(Value, Value)]) -> Flow {
        search.tried += 1;
        if search.tried > limits::CANDIDATES {
            return Err(Stop::Answer(Solved::TooMany));
        }
        if search
            .incomplete_since
            .is_some_and(|since| search.tried - since > limits::SAMPLES)
        {
            return Err(Stop::OutOfSamples);
        }

        let store = self.store;
        let mut pairs = bindings.iter();
        if !pairs.all(|&(variable, value)| self.fits(value, store.sort_of_variable(variable))) {
            return Ok(());
        }
        let Some(replaced) = self.still_replaced(goal, bindings)? else {
            return Ok(());
        };
        let condition = self.substitute(goal.condition, bindings)?;
        if condition == Value::FALSE {
            return Ok(());
        }

        let terms = goal
            .terms
            .iter()
            .map(|&term| self.substitute(term, bindings));
        let terms = terms.collect::<Run<Vec<Value>>>()?;
        let next = Goal {
            condition,
            terms: &terms,
            replaced: &replaced,
            ..goal
        };
        self.deep(|machine| Ok(machine.pursue(search, next)))?
    }

    /// The goal's replacements that stay open under `bindings`. `None` if one is not of its sort.
    fn still_replaced(
        &mut self,
        goal: Goal,
        bindings: &[(Value, Value)],
    ) -> Run<Option<Vec<(Value, Value)>>> {
        let mut open = Vec::new();
        for &(variable, term) in goal.replaced {
            let term = self.substitute(term, bindings)?;
            if term.is_open() {
                open.push((variable, term));
            } else if !self.fits(term, self.store.sort_of_variable(variable)) {
                return Ok(None);
            }
        }
        Ok(Some(open))
    }

    fn split(&mut self, search: &mut Search, goal: Goal, variable: Value) -> Flow {
        if goal.splits >= search.most_splits {
            search.met_most_splits = true;
            return self.pass_over(search, goal, variable);
        }
        let goal = Goal {
            splits: goal.splits + 1,
            ..goal
        };

        let store = self.store;
        let declaration = store.declaration(store.declaration_of(variable));
        let outer = self.fresh;
        match &declaration.sort {
            Sort::Declared(sort) => {
                for &constructor in self.constructors(*sort) {
                    let fields = self.fields(constructor).iter();
                    let arguments: Vec<Value> = fields
                        .map(|field| self.fresh_variable(store.declare(&declaration.name, field)))
                        .collect();
                    let value = self.construct(constructor, &arguments)?;
                    self.attempt(search, goal, &[(variable, value)])?;
                    self.fresh = outer;
                }
            }
            Sort::Container(_, element) => {
                let first = self.fresh_variable(store.declare(&declaration.name, element));
                let rest = self.fresh_variable(store.declaration_of(variable));
                let mut lists = [Value::EMPTY_LIST, self.cons(first, rest)];
                // Going deep first shows a missing bound before the short lists are written out.
                if search.most.is_some() {
                    lists.reverse();
                }
                for list in lists {
                    self.attempt(search, goal, &[(variable, list)])?;
                }
                self.fresh = outer;
            }
            _ => {}
        }
        Ok(())
    }

    /// The condition is true: the variables that are left may take any value.
    fn complete(&mut self, search: &mut Search, goal: Goal) -> Flow {
        let mut free = Vec::new();
        for &term in goal.terms {
            self.store.variables_in(term, &mut free);
        }
        if free.is_empty() {
            return self.record(search, goal.terms);
        }
        if search.most.is_none() {
            return self.sample(search, goal, &free);
        }

        let mut product: u64 = 1;
        for &variable in &free {
            match self.size_of(self.store.sort_of_variable(variable)) {
                Some(size) => product = product.saturating_mul(size),
                None => return self.pass_over(search, goal, variable),
            }
        }
        if search.most.is_some_and(|most| product > most as u64) {
            return Err(Stop::Answer(Solved::TooMany));
        }
        self.follow(search, goal, Choice::Sort(free[0]))
    }

    fn record(&mut self, search: &mut Search, values: &[Value]) -> Flow {
        // A value that an equality gave as a whole, such as a list, has not been held to its sort.
        let mut pairs = search.variables.iter().zip(values);
        if !pairs.all(|(&own, &value)| self.fits(value, self.store.sort_of_variable(own))) {
            return Ok(());
        }
        let Some(most) = search.most else {
            return Err(Stop::Witness);
        };

        search.solutions.push(values.to_vec());
        if search.solutions.len() > most.saturating_mul(2) {
            self.sort_solutions(&mut search.solutions);
            if search.solutions.len() > most {
                return Err(Stop::Answer(Solved::TooMany));
            }
        }
        Ok(())
    }

    fn without_bound(&mut self, search: &mut Search, goal: Goal, unknowns: &[Value]) -> Flow {
        if search.most.is_none() {
            return self.sample(search, goal, unknowns);
        }
        match self.stuck_bound(goal.condition) {
            Some(bound) => stuck(search, bound),
            None => self.pass_over(search, goal, unknowns[0]),
        }
    }

    /// A stuck term that a conjunct compares an open one with.
    fn stuck_bound(&self, condition: Value) -> Option<Value> {
        let mut waiting = vec![condition];
        for _ in 0..limits::SPLITS {
            let (Head::Builtin(builtin), operands) = self.store.node(waiting.pop()?) else {
                continue;
            };
            match builtin {
                Builtin::And => waiting.extend(operands.iter().filter(|own| own.is_open())),
                Builtin::Less | Builtin::LessOrEqual | Builtin::Equal | Builtin::In => {
                    let is_stuck =
                        |own: &Value| !own.waits() && self.store.head(*own).is_residual();
                    if let Some(bound) = operands.iter().copied().find(is_stuck) {
                        return Some(bound);
                    }
                }
                _ => {}
            }
        }
        None
    }

    /// Gives up on listing all values of `variable`.
    fn pass_over(&mut self, search: &mut Search, goal: Goal, variable: Value) -> Flow {
        if search.most.is_none() {
            search.incomplete_since.get_or_insert(search.tried);
            return Ok(());
        }

        let place = goal.terms.iter().position(|&term| {
            let mut inside = Vec::new();
            self.store.variables_in(term, &mut inside);
            inside.contains(&variable)
        });
        Err(Stop::Answer(Solved::Unbounded(place.unwrap_or(0))))
    }

    /// Tries a few values of the first of `unknowns` as a witness.
    fn sample(&mut self, search: &mut Search, goal: Goal, unknowns: &[Value]) -> Flow {
        let variable = unknowns[0];
        self.pass_over(search, goal, variable)?;

        let sort = self.store.sort_of_variable(variable);
        if !matches!(sort, Sort::Numbers(_)) {
            return match self.default_value(sort)? {
                Some(value) => self.attempt(search, goal, &[(variable, value)]),
                // Every sort has a value, even if it has no name.
                None if goal.condition == Value::TRUE => Err(Stop::Witness),
                None => Ok(()),
            };
        }

        let mut bounds = Bounds::new(self.program, self.store, unknowns);
        let formula = self.formula(goal.condition, Reading::Connectives)?;
        if bounds.tighten(&formula).is_err() {
            return Ok(());
        }
        let interval = bounds.of_variable(variable).unwrap_or(Interval::ALL);
        let count = if unknowns.len() == 1 {
            LAST_SAMPLES
        } else {
            EARLIER_SAMPLES
        };
        for offset in 0..i128::from(count) {
            let integer = match (interval.least, interval.most) {
                (Some(least), _) => least.saturating_add(offset),
                (None, Some(most)) => most.saturating_sub(offset),
                (None, None) if offset % 2 == 0 => -offset / 2,
                (None, None) => offset / 2 + 1,
            };
            self.attempt_integer(search, goal, variable, integer)?;
        }
        Ok(())
    }

    fn sort_solutions(&self, solutions: &mut Vec<Vec<Value>>) {
        let order = self.order();
        solutions.sort_unstable_by(|left, right| order.compare_all(left, right));
        solutions.dedup();
    }
}

fn stuck(search: &mut Search, term: Value) -> Flow {
    if search.most.is_some() {
        return Err(Stop::Answer(Solved::Stuck(term)));
    }
    search.met_stuck = true;
    Ok(())
}
