//! Sets and bags: membership, sums, differences, intersections and inclusion.

use super::comparisons::Location;
use super::kind::Kind;
use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};

impl Machine<'_> {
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

    pub(super) fn measure(&mut self, kind: Kind, element: Value, collection: Value) -> Run {
        match kind {
            Kind::Set => self.member(element, collection),
            Kind::Bag => self.count(element, collection),
        }
    }

    /// An element's measure in a sum, a difference or an intersection.
    pub(super) fn combine_measures(
        &mut self,
        kind: Kind,
        builtin: Builtin,
        left: Value,
        right: Value,
    ) -> Run {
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
    pub(super) fn common_kind(&self, left: Value, right: Value) -> Option<Kind> {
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

    pub(super) fn push_entry(&mut self, kind: Kind, element: Value, measure: Value) {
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
