//! The values of a sort: how many, which, and one to start with.

use std::sync::Arc;

use super::numbers::is_of;
use super::state::{Machine, Run};
use crate::base::deep;
use crate::data::builtin::{Container, Numbers};
use crate::data::rewrite::program::{Definition, Native};
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::{Binding, FunctionId, Sort, SortId};

pub(super) fn least_integer(sort: &Sort) -> Option<i64> {
    match sort {
        Sort::Numbers(Numbers::Pos) => Some(1),
        Sort::Numbers(Numbers::Nat) => Some(0),
        _ => None,
    }
}

impl<'a> Machine<'a> {
    pub(super) fn constructors(&self, sort: SortId) -> &'a [FunctionId] {
        &self.program.theory.sorts[sort.index()].constructors
    }

    pub(super) fn fields(&self, constructor: FunctionId) -> &'a [Sort] {
        &self.constructor_definition(constructor).parameters
    }

    fn constructor_definition(&self, constructor: FunctionId) -> &'a Definition {
        self.program
            .definition(self.program.constructor(constructor))
    }

    pub(super) fn construct(&mut self, constructor: FunctionId, arguments: &[Value]) -> Run {
        let definition = self.constructor_definition(constructor);
        match definition.native {
            Native::Construct(head) if definition.equations.is_empty() => {
                Ok(self.make(head, arguments))
            }
            _ => self.call_with(self.program.constructor(constructor), arguments),
        }
    }

    /// Whether a value that may be of a wider sort is of `sort`. One that is stuck is taken to be.
    pub(super) fn fits(&self, value: Value, sort: &Sort) -> bool {
        let store = self.store;
        match sort {
            Sort::Numbers(numbers) => match value.as_small() {
                Some(small) => least_integer(sort).is_none_or(|least| least <= small),
                None => store
                    .as_number(value)
                    .is_none_or(|own| is_of(&own, *numbers)),
            },
            Sort::Container(_, element) => {
                let mut elements = Vec::new();
                match store.node(value) {
                    (Head::Set, items) => elements.extend(items),
                    (Head::Bag, items) => elements.extend(items.iter().step_by(2)),
                    _ => {
                        store.spill(value, &mut elements);
                    }
                }
                deep(|| elements.iter().all(|&own| self.fits(own, element)))
            }
            _ => true,
        }
    }

    /// How many values `sort` has, or `u64::MAX` if more. `None` if they cannot be listed.
    pub(super) fn size_of(&mut self, sort: &Sort) -> Option<u64> {
        if let Some(&size) = self.memory.sizes.get(sort) {
            return size;
        }

        // A sort that is met within itself is infinite, and so is each on the way there.
        self.memory.sizes.insert(sort.clone(), None);
        let size = deep(|| self.count_values(sort));
        self.memory.sizes.insert(sort.clone(), size);
        size
    }

    fn count_values(&mut self, sort: &Sort) -> Option<u64> {
        match sort {
            Sort::Bool => Some(2),
            Sort::Declared(id) if !self.constructors(*id).is_empty() => {
                let mut sum: u64 = 0;
                for &constructor in self.constructors(*id) {
                    sum = sum.saturating_add(self.size_of_product(self.fields(constructor))?);
                }
                Some(sum)
            }
            Sort::Container(Container::Set | Container::FSet, element) => {
                Some(power(2, self.size_of(element)?))
            }
            Sort::Function(domain, range) => {
                Some(power(self.size_of(range)?, self.size_of_product(domain)?))
            }
            _ => None,
        }
    }

    fn size_of_product(&mut self, sorts: &[Sort]) -> Option<u64> {
        let mut product: u64 = 1;
        for sort in sorts {
            product = product.saturating_mul(self.size_of(sort)?);
        }
        Some(product)
    }

    /// All values of `sort` in a fixed order, unless it has more than `most`.
    pub fn values_of(&mut self, sort: &Sort, most: u64) -> Run<Option<Arc<[Value]>>> {
        if self.size_of(sort).is_none_or(|size| size > most) {
            return Ok(None);
        }
        self.all_values(sort).map(Some)
    }

    /// `sort` is finite.
    fn all_values(&mut self, sort: &Sort) -> Run<Arc<[Value]>> {
        if let Some(values) = self.memory.values.get(sort) {
            return Ok(values.clone());
        }

        let listed =
            self.ordinarily(|machine| machine.deep(|machine| machine.list_values(sort)))?;
        let values: Arc<[Value]> = listed.into();
        self.memory.values.insert(sort.clone(), values.clone());
        Ok(values)
    }

    fn list_values(&mut self, sort: &Sort) -> Run<Vec<Value>> {
        let mut values = Vec::new();
        match sort {
            Sort::Bool => values.extend([Value::FALSE, Value::TRUE]),
            Sort::Declared(id) => {
                for &constructor in self.constructors(*id) {
                    let factors = self.factors(self.fields(constructor))?;
                    self.for_each_tuple(&factors, |machine, arguments| {
                        values.push(machine.construct(constructor, arguments)?);
                        Ok(())
                    })?;
                }
            }
            Sort::Container(_, element) => self.list_sets(element, &mut values)?,
            Sort::Function(domain, range) => self.list_functions(domain, range, &mut values)?,
            Sort::Numbers(_) => {}
        }
        Ok(values)
    }

    fn factors(&mut self, sorts: &[Sort]) -> Run<Vec<Arc<[Value]>>> {
        sorts.iter().map(|sort| self.all_values(sort)).collect()
    }

    /// Visits each way to take one value from every factor, in lexicographic order.
    fn for_each_tuple(
        &mut self,
        factors: &[Arc<[Value]>],
        mut visit: impl FnMut(&mut Self, &[Value]) -> Run<()>,
    ) -> Run<()> {
        let mut positions = vec![0; factors.len()];
        let mut tuple: Vec<Value> = factors.iter().map(|factor| factor[0]).collect();
        loop {
            self.spend(1 + factors.len())?;
            visit(self, &tuple)?;

            let has_next = |&place: &usize| positions[place] + 1 < factors[place].len();
            let Some(place) = (0..factors.len()).rfind(has_next) else {
                return Ok(());
            };
            positions[place] += 1;
            positions[place + 1..].fill(0);
            for place in place..factors.len() {
                tuple[place] = factors[place][positions[place]];
            }
        }
    }

    fn list_sets(&mut self, element: &Sort, sets: &mut Vec<Value>) -> Run<()> {
        let mut elements = self.all_values(element)?.to_vec();
        let order = self.order();
        elements.sort_by(|&left, &right| order.compare(left, right));

        sets.push(Value::EMPTY_SET);
        for element in elements {
            for smaller in 0..sets.len() {
                self.spend(1)?;
                let start = self.top();
                self.push_all(self.store.items(sets[smaller]));
                self.push(element);
                sets.push(self.pop_node(Head::Set, start));
            }
        }
        Ok(())
    }

    fn list_functions(&mut self, domain: &[Sort], range: &Sort, all: &mut Vec<Value>) -> Run<()> {
        let results = self.all_values(range)?;
        let constant = self.constant_function(domain, results[0])?;
        if results.len() == 1 {
            all.push(constant);
            return Ok(());
        }

        let mut points = Vec::new();
        let factors = self.factors(domain)?;
        self.for_each_tuple(&factors, |_, point| {
            points.push(point.to_vec());
            Ok(())
        })?;

        self.for_each_tuple(&vec![results; points.len()], |machine, table| {
            let mut function = constant;
            for (point, &result) in points.iter().zip(table) {
                function = machine.overwrite(function, domain, point, result)?;
            }
            all.push(function);
            Ok(())
        })
    }

    /// An update of a function with any number of arguments.
    fn overwrite(
        &mut self,
        function: Value,
        domain: &[Sort],
        point: &[Value],
        result: Value,
    ) -> Run {
        if let &[key] = point {
            return self.update(function, key, result);
        }

        self.function_of(domain, |machine, variables| {
            let own = machine.make(Head::Tuple, variables);
            let point = machine.make(Head::Tuple, point);
            let is_there = machine.equal(own, point)?;
            let elsewhere = machine.apply(function, variables)?;
            Ok(machine.conditional(is_there, result, elsewhere))
        })
    }

    fn constant_function(&mut self, domain: &[Sort], result: Value) -> Run {
        self.function_of(domain, |_, _| Ok(result))
    }

    fn function_of(
        &mut self,
        domain: &[Sort],
        body: impl FnOnce(&mut Self, &[Value]) -> Run,
    ) -> Run {
        let outer = self.fresh;
        let mut variables = Vec::new();
        for (position, sort) in domain.iter().enumerate() {
            let declaration = self.store.declare(&format!("x{position}"), sort);
            variables.push(self.fresh_variable(declaration));
        }

        let body = body(self, &variables)?;
        self.fresh = outer;
        self.bind(Binding::Lambda, &variables, body)
    }

    /// The value that mCRL2 gives a `glob`. A sort without constructors has none.
    #[inline(never)]
    pub(super) fn default_value(&mut self, sort: &Sort) -> Run<Option<Value>> {
        self.default_avoiding(sort, &mut Vec::new())
    }

    /// A value in which none of the `enclosing` sorts occurs.
    fn default_avoiding(&mut self, sort: &Sort, enclosing: &mut Vec<SortId>) -> Run<Option<Value>> {
        self.spend(1)?;
        Ok(Some(match sort {
            Sort::Bool => Value::FALSE,
            Sort::Numbers(Numbers::Pos) => Value::ONE,
            Sort::Numbers(_) => Value::ZERO,
            Sort::Container(Container::List, _) => Value::EMPTY_LIST,
            Sort::Container(Container::Set | Container::FSet, _) => Value::EMPTY_SET,
            Sort::Container(..) => Value::EMPTY_BAG,
            Sort::Function(domain, range) => {
                match self.deep(|machine| machine.default_avoiding(range, enclosing))? {
                    Some(result) => self.constant_function(domain, result)?,
                    None => return Ok(None),
                }
            }
            Sort::Declared(id) if enclosing.contains(id) => return Ok(None),
            Sort::Declared(id) => {
                enclosing.push(*id);
                let value = self.deep(|machine| machine.default_constructed(*id, enclosing));
                enclosing.pop();
                return value;
            }
        }))
    }

    fn default_constructed(
        &mut self,
        sort: SortId,
        enclosing: &mut Vec<SortId>,
    ) -> Run<Option<Value>> {
        let mut constructors = self.constructors(sort).to_vec();
        constructors.sort_by_key(|&constructor| {
            let definition = self.constructor_definition(constructor);
            (!definition.parameters.is_empty(), &definition.name)
        });

        for constructor in constructors {
            let fields = self.fields(constructor).iter();
            let defaults = fields.map(|field| self.default_avoiding(field, enclosing));
            if let Some(arguments) = defaults.collect::<Run<Option<Vec<Value>>>>()? {
                return self.construct(constructor, &arguments).map(Some);
            }
        }
        Ok(None)
    }
}

/// `u64::MAX` stands for any greater number.
fn power(base: u64, exponent: u64) -> u64 {
    base.saturating_pow(exponent.min(64) as u32)
}
