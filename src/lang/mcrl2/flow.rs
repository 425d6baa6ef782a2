//! What the graph of places tells without any data: which calls are unguarded, which can return,
//! and which variables are live. The last two are least fixpoints, found by iteration.

use super::program::{Operand, PlaceId, PlaceKind, Program};
use crate::base::Result;
use crate::base::graph::Components;
use crate::data::typed::Slot;

impl Program {
    /// Refuses a cycle of calls with no action on it, even if the data would end it.
    pub fn refuse_unguarded_recursion(&self) -> Result<()> {
        let all = 0..self.places.len() as u32;
        let cycles = Components::of(self.places.len(), all, |place| {
            self.unguarded_successors(PlaceId(place))
                .into_iter()
                .map(|next| next.0)
        });

        for members in cycles.iter() {
            for &member in members {
                let id = PlaceId(member);
                if let PlaceKind::Call(call) = &self.place(id).kind
                    && (members.len() > 1 || self.entry(call.callee) == id)
                {
                    let name = &self.specification.definition(call.callee).name;
                    let message = format!(
                        "`{name}` is called again before any action, so it has no first step"
                    );
                    let error = self.error(id, self.place(id).span, message);
                    return Err(
                        error.help("put an action, such as `tau`, in front of one of the calls")
                    );
                }
            }
        }
        Ok(())
    }

    /// Fills in `may_return` and `live`, and drops the arguments that are never read.
    pub fn analyse(&mut self) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for index in 0..self.places.len() {
                let id = PlaceId(index as u32);
                let may_return = self.may_return(id);
                let live = self.live(id);

                let place = &mut self.places[index];
                has_changed |= may_return != place.may_return || live != place.live;
                place.may_return = may_return;
                place.live = live;
            }
        }
        self.drop_dead_arguments();
    }

    fn may_return(&self, id: PlaceId) -> bool {
        let mut onward = self.unguarded_successors(id).into_iter();
        match &self.place(id).kind {
            PlaceKind::Return => true,
            PlaceKind::Act(act) => self.place(act.next).may_return,
            PlaceKind::Call(call) => {
                self.place(self.entry(call.callee)).may_return && self.place(call.next).may_return
            }
            _ => onward.any(|next| self.place(next).may_return),
        }
    }

    fn live(&self, id: PlaceId) -> Vec<Slot> {
        let mut live = Vec::new();
        match &self.place(id).kind {
            PlaceKind::Deadlock | PlaceKind::Return => {}
            PlaceKind::Act(act) => {
                live.extend(act.arguments.iter().flat_map(reads));
                live.extend(&self.place(act.next).live);
            }
            PlaceKind::Choice(options) => {
                live.extend(options.iter().flat_map(|&option| &self.place(option).live));
            }
            PlaceKind::Sum(sum) => {
                live.extend(&self.place(sum.body).live);
                live.retain(|slot| sum.variables.iter().all(|variable| variable.slot != *slot));
            }
            PlaceKind::Condition(condition) => {
                live.extend(reads(&condition.condition));
                live.extend(&self.place(condition.then).live);
                live.extend(&self.place(condition.otherwise).live);
            }
            PlaceKind::Call(call) => {
                let entry = self.place(self.entry(call.callee));
                for (parameter, argument) in &call.arguments {
                    if entry.live.binary_search(parameter).is_ok() {
                        live.extend(reads(argument));
                    }
                }
                if entry.may_return {
                    live.extend(&self.place(call.next).live);
                }
            }
        }

        live.sort_unstable();
        live.dedup();
        live
    }

    fn drop_dead_arguments(&mut self) {
        for index in 0..self.places.len() {
            let PlaceKind::Call(call) = &self.places[index].kind else {
                continue;
            };
            let read = self.place(self.entry(call.callee)).live.clone();

            if let PlaceKind::Call(call) = &mut self.places[index].kind {
                call.arguments
                    .retain(|(parameter, _)| read.contains(parameter));
            }
        }
    }
}

fn reads(operand: &Operand) -> impl Iterator<Item = Slot> {
    operand.reads.iter().copied()
}
