//! Sets and bags.
//!
//! A finite one lists its elements. Any other is a function that gives each element its *measure*:
//! a truth value in a set, a count in a bag. That function is a lambda with updates, so adding an
//! element and taking it out again gives back the same set.

use super::comparisons::Location;
use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{DeclarationId, Head, Value};
use crate::data::typed::Binding;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Set,
    Bag,
}

impl Kind {
    fn of(head: Head) -> Option<Kind> {
        match head {
            Head::Set | Head::SetOf => Some(Kind::Set),
            Head::Bag | Head::BagOf => Some(Kind::Bag),
            _ => None,
        }
    }

    fn finite(self) -> Head {
        match self {
            Kind::Set => Head::Set,
            Kind::Bag => Head::Bag,
        }
    }

    fn described(self) -> Head {
        match self {
            Kind::Set => Head::SetOf,
            Kind::Bag => Head::BagOf,
        }
    }

    /// The items of one entry of a finite one.
    fn width(self) -> usize {
        match self {
            Kind::Set => 1,
            Kind::Bag => 2,
        }
    }

    /// The measure of an element that is not there.
    fn absent(self) -> Value {
        match self {
            Kind::Set => Value::FALSE,
            Kind::Bag => Value::ZERO,
        }
    }

    /// The measure in the entry that starts at `position`.
    fn measure_at(self, entries: &[Value], position: usize) -> Value {
        match self {
            Kind::Set => Value::TRUE,
            Kind::Bag => entries[position + 1],
        }
    }
}

impl<'a> Machine<'a> {
    /// Pops the values from `start` on, as the elements of a set.
    pub(super) fn pop_set(&mut self, start: usize) -> Run {
        self.spend(self.top() - start)?;
        let order = self.order();
        let stack = &mut self.memory.stack;
        if !stack[start..].iter().all(|element| element.is_plain()) {
            return self.pop_sum(Kind::Set, start);
        }

        stack[start..].sort_unstable_by(|&left, &right| order.compare(left, right));
        let mut end = start;
        for position in start..stack.len() {
            if end == start || stack[end - 1] != stack[position] {
                stack[end] = stack[position];
                end += 1;
            }
        }
        self.pop_to(end);
        Ok(self.pop_node(Head::Set, start))
    }

    /// Pops the values from `start` on, as the elements and counts of a bag.
    pub(super) fn pop_bag(&mut self, start: usize) -> Run {
        self.pop_sum(Kind::Bag, start)
    }

    /// Pops entries, and adds them up one by one.
    fn pop_sum(&mut self, kind: Kind, start: usize) -> Run {
        let mut sum = self.make(kind.finite(), &[]);
        for position in (start..self.top()).step_by(kind.width()) {
            let element = self.memory.stack[position];
            let single = match kind.measure_at(&self.memory.stack, position) {
                Value::TRUE => self.make(Head::Set, &[element]),
                Value::ZERO => Value::EMPTY_BAG,
                count if self.store.is_number(count) => self.make(Head::Bag, &[element, count]),
                count => self.make(Head::Entry, &[element, count]),
            };
            sum = self.binary(Builtin::Add, sum, single)?;
        }
        self.pop_to(start);
        Ok(sum)
    }

    /// `element in collection`, also for a list.
    pub(super) fn member(&mut self, element: Value, collection: Value) -> Run {
        let (head, items) = self.store.node(collection);
        if items.is_empty() && !head.is_residual() {
            return Ok(Value::FALSE);
        }
        // The solver reads the values straight from this.
        if element.waits() && collection.is_plain() {
            return Ok(self.residual(Builtin::In, &[element, collection]));
        }

        match head {
            Head::Cons(_) => self.list_member(element, collection),
            Head::Set => self.finite_member(element, collection, Kind::Set),
            Head::Bag => self.finite_member(element, collection, Kind::Bag),
            Head::SetOf => self.apply(items[0], &[element]),
            Head::BagOf | Head::Entry => {
                let count = self.count(element, collection)?;
                self.binary(Builtin::Less, Value::ZERO, count)
            }
            _ => self.deep(|machine| machine.residual_member(element, collection)),
        }
    }

    fn finite_member(&mut self, element: Value, finite: Value, kind: Kind) -> Run {
        match self.locate_in(finite, kind.width(), element)? {
            Location::At(_) => return Ok(Value::TRUE),
            Location::Absent => return Ok(Value::FALSE),
            Location::Unknown => {}
        }

        let mut found = Value::FALSE;
        for &own in self.store.items(finite).iter().step_by(kind.width()) {
            let is_it = self.equal(element, own)?;
            found = self.or(found, is_it);
        }
        Ok(found)
    }

    /// Membership of a union, an intersection, a difference or a complement that is not known.
    fn residual_member(&mut self, element: Value, collection: Value) -> Run {
        self.spend(1)?;
        match self.store.node(collection) {
            (Head::Complement(_), &[set]) => {
                let is_member = self.member(element, set)?;
                Ok(self.not(is_member))
            }
            (Head::Builtin(builtin), &[left, right]) if self.distributes(builtin, left, right) => {
                let in_left = self.member(element, left)?;
                let in_right = self.member(element, right)?;
                self.combine_measures(Kind::Set, builtin, in_left, in_right)
            }
            _ => Ok(self.residual(Builtin::In, &[element, collection])),
        }
    }

    /// Whether membership of the operands settles membership of the result.
    fn distributes(&self, builtin: Builtin, left: Value, right: Value) -> bool {
        match builtin {
            Builtin::Add | Builtin::Multiply => true,
            Builtin::Subtract => [left, right]
                .iter()
                .any(|&operand| Kind::of(self.store.head(operand)) == Some(Kind::Set)),
            _ => false,
        }
    }

    pub(super) fn count(&mut self, element: Value, bag: Value) -> Run {
        match self.store.node(bag) {
            (Head::BagOf, items) => return self.apply(items[0], &[element]),
            (Head::Entry, &[own, count]) => {
                let is_it = self.equal(element, own)?;
                return Ok(self.conditional(is_it, count, Value::ZERO));
            }
            (Head::Bag, []) => return Ok(Value::ZERO),
            (Head::Bag, entries) if !element.waits() => match self.locate_in(bag, 2, element)? {
                Location::At(position) => return Ok(entries[position + 1]),
                Location::Absent => return Ok(Value::ZERO),
                Location::Unknown => {}
            },
            _ => {}
        }
        Ok(self.residual(Builtin::Count, &[element, bag]))
    }

    fn measure(&mut self, kind: Kind, element: Value, collection: Value) -> Run {
        match kind {
            Kind::Set => self.member(element, collection),
            Kind::Bag => self.count(element, collection),
        }
    }

    /// An element's measure in a sum, a difference or an intersection.
    fn combine_measures(&mut self, kind: Kind, builtin: Builtin, left: Value, right: Value) -> Run {
        match (kind, builtin) {
            (Kind::Set, Builtin::Add) => Ok(self.or(left, right)),
            (Kind::Set, Builtin::Multiply) => Ok(self.and(left, right)),
            (Kind::Set, _) => {
                let is_outside = self.not(right);
                Ok(self.and(left, is_outside))
            }
            (Kind::Bag, Builtin::Multiply) if left == Value::ZERO || right == Value::ZERO => {
                Ok(Value::ZERO)
            }
            (Kind::Bag, Builtin::Multiply) => self.binary(Builtin::Min, left, right),
            (Kind::Bag, _) if right == Value::ZERO => Ok(left),
            (Kind::Bag, Builtin::Add) if left == Value::ZERO => Ok(right),
            (Kind::Bag, Builtin::Add) => self.binary(Builtin::Add, left, right),
            (Kind::Bag, _) if left == Value::ZERO || left == right => Ok(Value::ZERO),
            (Kind::Bag, _) => {
                let difference = self.binary(Builtin::Subtract, left, right)?;
                self.binary(Builtin::Max, Value::ZERO, difference)
            }
        }
    }

    /// `+`, `-` or `*`, if the result can be told.
    pub(super) fn combine(
        &mut self,
        builtin: Builtin,
        left: Value,
        right: Value,
    ) -> Run<Option<Value>> {
        const EMPTY: [Value; 2] = [Value::EMPTY_SET, Value::EMPTY_BAG];
        if EMPTY.contains(&right) {
            return Ok(Some(if builtin == Builtin::Multiply {
                right
            } else {
                left
            }));
        }
        if EMPTY.contains(&left) {
            return Ok(Some(if builtin == Builtin::Add { right } else { left }));
        }

        let Some(kind) = self.common_kind(left, right) else {
            return Ok(None);
        };
        if let Some(variable) = self.described_variable([left, right]) {
            return self.pointwise(kind, variable, [left, right], |machine, [left, right]| {
                machine.combine_measures(kind, builtin, left, right)
            });
        }

        let [left, right] = if left.is_plain() && right.is_plain() {
            [left, right]
        } else {
            match self.aligned(kind, right, left)? {
                Some(aligned) => [left, aligned],
                None => return Ok(None),
            }
        };
        self.merge(kind, builtin, left, right).map(Some)
    }

    /// What the two are, if both are closed sets or closed bags.
    fn common_kind(&self, left: Value, right: Value) -> Option<Kind> {
        let kind = Kind::of(self.store.head(left))?;
        if left.waits() || right.waits() || Kind::of(self.store.head(right)) != Some(kind) {
            return None;
        }
        Some(kind)
    }

    /// `finite` with each element that equals one of `model` written as it is there.
    fn aligned(&mut self, kind: Kind, finite: Value, model: Value) -> Run<Option<Value>> {
        let mut entries = Vec::new();
        for entry in self.store.items(finite).chunks(kind.width()) {
            let key = match self.locate_in(model, kind.width(), entry[0])? {
                Location::At(position) => self.store.items(model)[position],
                Location::Absent => entry[0],
                Location::Unknown => return Ok(None),
            };
            entries.push((key, kind.measure_at(entry, 0)));
        }

        let order = self.order();
        entries.sort_by(|left, right| order.compare(left.0, right.0));
        let start = self.top();
        for (key, measure) in entries {
            self.push_entry(kind, key, measure);
        }
        Ok(Some(self.pop_node(kind.finite(), start)))
    }

    fn push_entry(&mut self, kind: Kind, element: Value, measure: Value) {
        if measure != kind.absent() {
            self.push_all(&[element, measure][..kind.width()]);
        }
    }

    /// Combines two finite ones in which equal elements have equal handles.
    fn merge(&mut self, kind: Kind, builtin: Builtin, left: Value, right: Value) -> Run {
        let width = kind.width();
        let mut rest = self.store.items(left);
        let mut others = self.store.items(right);
        if builtin != Builtin::Subtract && rest.len() < others.len() {
            std::mem::swap(&mut rest, &mut others);
        }
        self.spend(others.len() + rest.len() / 8)?;

        let start = self.top();
        let keeps_unpaired = builtin != Builtin::Multiply;
        for entry in others.chunks(width) {
            let (below, from_here) = rest.split_at(self.lower_bound(rest, width, entry[0]));
            if keeps_unpaired {
                self.push_all(below);
            }
            rest = from_here;

            let mut own = kind.absent();
            if rest.first() == Some(&entry[0]) {
                own = kind.measure_at(rest, 0);
                rest = &rest[width..];
            }
            let measure = self.combine_measures(kind, builtin, own, kind.measure_at(entry, 0))?;
            self.push_entry(kind, entry[0], measure);
        }
        if keeps_unpaired {
            self.push_all(rest);
        }
        Ok(self.pop_node(kind.finite(), start))
    }

    /// The lambda under a set or a bag that is not finite, and its updates.
    fn description(&self, collection: Value) -> Option<(Value, &'a [Value])> {
        match self.store.node(collection) {
            (Head::SetOf | Head::BagOf, items) => Some(self.base_and_updates(items[0])),
            _ => None,
        }
    }

    /// The variable of an operand that is not finite: one that its lambda uses, if there is one.
    fn described_variable<const N: usize>(&self, operands: [Value; N]) -> Option<DeclarationId> {
        let lambdas = operands.into_iter().filter_map(|operand| {
            let (lambda, _) = self.description(operand)?;
            Some(self.store.items(lambda))
        });
        let lambda = lambdas.min_by_key(|lambda| !lambda[1].is_open())?;
        Some(self.store.declaration_of(lambda[0]))
    }

    /// The set or bag whose measures `combine` works out from those in the closed `operands`.
    fn pointwise<const N: usize>(
        &mut self,
        kind: Kind,
        variable: DeclarationId,
        operands: [Value; N],
        combine: impl Fn(&mut Self, [Value; N]) -> Run,
    ) -> Run<Option<Value>> {
        let Some(own_kind) = Kind::of(self.store.head(operands[0])) else {
            return Ok(None);
        };

        let element = self.fresh_variable(variable);
        let mut keys = Vec::new();
        let mut measures = [own_kind.absent(); N];
        for (measure, operand) in measures.iter_mut().zip(operands) {
            match self.description(operand) {
                Some((lambda, updates)) => {
                    *measure = self.apply(lambda, &[element])?;
                    keys.extend(updates.iter().step_by(2));
                }
                None => keys.extend(self.store.items(operand).iter().step_by(own_kind.width())),
            }
        }
        let body = combine(self, measures)?;
        let mut function = self.bind(Binding::Lambda, &[element], body)?;
        self.fresh -= 1;

        for key in keys {
            for (measure, operand) in measures.iter_mut().zip(operands) {
                *measure = self.measure(own_kind, key, operand)?;
            }
            let measure = combine(self, measures)?;
            function = self.update(function, key, measure)?;
            if !measure.is_plain() || self.store.head(function) == Head::Write {
                return Ok(None);
            }
        }
        Ok(Some(self.described_by(kind.described(), function)))
    }

    /// The set or bag of a lambda, whose updates have plain values.
    pub(super) fn described_by(&mut self, head: Head, function: Value) -> Value {
        let kind = if head == Head::SetOf {
            Kind::Set
        } else {
            Kind::Bag
        };
        let (lambda, updates) = self.base_and_updates(function);
        if self.store.items(lambda)[1] != kind.absent() {
            return self.make(head, &[function]);
        }

        let start = self.top();
        for update in updates.chunks(2) {
            self.push_entry(kind, update[0], update[1]);
        }
        self.pop_node(kind.finite(), start)
    }

    pub(super) fn complement(&mut self, variable: DeclarationId, set: Value) -> Run {
        if !set.waits() {
            let variable = self.described_variable([set]).unwrap_or(variable);
            let negate = |machine: &mut Self, [truth]: [Value; 1]| Ok(machine.not(truth));
            if let Some(complement) = self.pointwise(Kind::Set, variable, [set], negate)? {
                return Ok(complement);
            }
        }
        Ok(self.make(Head::Complement(variable), &[set]))
    }

    /// `Set2Bag` or `Bag2Set`.
    pub(super) fn convert_collection(
        &mut self,
        builtin: Builtin,
        collection: Value,
    ) -> Run<Option<Value>> {
        let (head, items) = self.store.node(collection);
        let kind = if builtin == Builtin::Set2Bag {
            Kind::Bag
        } else {
            Kind::Set
        };
        if let (Head::Set | Head::Bag, Some(own)) = (head, Kind::of(head)) {
            self.spend(items.len())?;
            let start = self.top();
            for &element in items.iter().step_by(own.width()) {
                self.push_entry(kind, element, Value::ONE);
            }
            return Ok(Some(self.pop_node(kind.finite(), start)));
        }

        match self.described_variable([collection]) {
            Some(variable) if !collection.waits() => self.pointwise(
                kind,
                variable,
                [collection],
                |machine, [measure]| match kind {
                    Kind::Bag => Ok(machine.conditional(measure, Value::ONE, Value::ZERO)),
                    Kind::Set => machine.binary(Builtin::Less, Value::ZERO, measure),
                },
            ),
            _ => Ok(None),
        }
    }

    /// Whether all that is in `left` is in `right`, at least as often.
    pub(super) fn included(&mut self, left: Value, right: Value) -> Run<Option<Value>> {
        let (head, items) = self.store.node(left);
        let Some(kind) = Kind::of(head) else {
            return Ok(None);
        };
        if head == kind.described() {
            return self.described_included(kind, left, right);
        }

        self.spend(items.len())?;
        let mut all = Value::TRUE;
        for entry in items.chunks(kind.width()) {
            let measure = self.measure(kind, entry[0], right)?;
            let suffices = self.less(Builtin::LessOrEqual, kind.measure_at(entry, 0), measure)?;
            all = self.and(all, suffices);
            if all == Value::FALSE {
                break;
            }
        }
        Ok(Some(all))
    }

    fn described_included(&mut self, kind: Kind, left: Value, right: Value) -> Run<Option<Value>> {
        let (Some(_), Some(variable)) = (
            self.common_kind(left, right),
            self.described_variable([left]),
        ) else {
            return Ok(None);
        };

        let element = self.fresh_variable(variable);
        let own = self.measure(kind, element, left)?;
        let other = self.measure(kind, element, right)?;
        let is_surplus = match kind {
            Kind::Set => self.combine_measures(kind, Builtin::Subtract, own, other)?,
            Kind::Bag => self.binary(Builtin::Less, other, own)?,
        };
        let has_surplus = self.quantify(Binding::Exists, &[element], is_surplus)?;
        self.fresh -= 1;
        Ok(Some(self.not(has_surplus)))
    }

    pub(super) fn equal_collections(&mut self, left: Value, right: Value) -> Run<Option<Value>> {
        if self.common_kind(left, right).is_none() {
            return Ok(None);
        }
        let Some(forwards) = self.included(left, right)? else {
            return Ok(None);
        };
        if forwards == Value::FALSE {
            return Ok(Some(forwards));
        }

        let backwards = self.included(right, left)?;
        Ok(backwards.map(|backwards| self.and(forwards, backwards)))
    }
}
