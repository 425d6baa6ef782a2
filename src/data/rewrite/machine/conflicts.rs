//! Noticing that two equations give one call different results.

use std::sync::atomic::Ordering;

use super::matching::Fit;
use super::state::{Machine, Run};
use crate::data::rewrite::program::{Definition, Rule};
use crate::data::rewrite::store::Value;

/// Steps that a later rule gets to show another result.
const RIVAL_STEPS: i64 = 200;

impl Machine<'_> {
    /// The result of `rule`, if a later rule has one too. The pair is marked if they differ.
    #[inline(never)]
    pub(super) fn run_against_rivals(
        &mut self,
        definition: &Definition,
        rule: &Rule,
        frame: usize,
    ) -> Run<Option<Value>> {
        let arguments = &self.memory.stack[frame..frame + definition.parameters.len()];
        if self.mode.is_comparing || arguments.iter().any(|argument| argument.waits()) {
            return Ok(None);
        }

        let mut result = None;
        for rival in &rule.rivals {
            if rival.conflicts.load(Ordering::Relaxed) {
                continue;
            }
            let later = &definition.rules.all[rival.rule];
            let Some(Some(other)) =
                self.aside(|machine| machine.run_rival(definition, later, frame))
            else {
                continue;
            };

            let own = match result {
                Some(own) => own,
                None => *result.insert(self.evaluate(&rule.right, frame)?),
            };
            if self.aside(|machine| machine.equal(own, other)) == Some(Value::FALSE) {
                rival.conflicts.store(true, Ordering::Relaxed);
            }
        }
        Ok(result)
    }

    /// A part of an argument has the same slot in every rule, so the frame serves `rival` too.
    fn run_rival(
        &mut self,
        definition: &Definition,
        rival: &Rule,
        frame: usize,
    ) -> Run<Option<Value>> {
        if self.fit(definition, rival, frame)? != Fit::Yes {
            return Ok(None);
        }
        self.evaluate(&rival.right, frame).map(Some)
    }

    fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Option<T> {
        self.trial(RIVAL_STEPS, |machine| {
            machine.mode.is_comparing = true;
            work(machine)
        })
    }
}
