//! Finding the rule that applies to a call. Its arguments start the frame.

use super::state::{Machine, Run};
use crate::data::rewrite::program::{Definition, Pattern, Rule, index_key};
use crate::data::rewrite::store::Value;

/// Whether a rule applies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Yes,
    No,
    /// It depends on an open variable.
    Waits,
}

pub(super) enum Selection<'a> {
    Rule(&'a Rule),
    /// No rule applies, whatever the open variables turn out to be.
    None,
    Waits,
}

impl<'a> Machine<'a> {
    /// The first rule written that applies. Its variables are left in the frame.
    #[inline]
    pub(super) fn select(
        &mut self,
        definition: &'a Definition,
        frame: usize,
    ) -> Run<Selection<'a>> {
        for &position in self.candidates(definition, frame) {
            let rule = &definition.rules.all[position as usize];
            match self.fit(definition, rule, frame)? {
                Fit::Yes => return Ok(Selection::Rule(rule)),
                Fit::Waits => return Ok(Selection::Waits),
                Fit::No => {}
            }
        }
        Ok(Selection::None)
    }

    #[inline]
    fn candidates(&self, definition: &'a Definition, frame: usize) -> &'a [u32] {
        let index = &definition.rules.index;
        let Some(argument) = index.argument else {
            return &index.all;
        };

        let value = self.memory.stack[frame + argument];
        if self.is_unknown(value) {
            return &index.all;
        }
        let key = index_key(self.store, value);
        index.by_key.get(&key).unwrap_or(&index.others)
    }

    /// Whether the top of `value` may yet change.
    #[inline]
    fn is_unknown(&self, value: Value) -> bool {
        value.waits() && self.store.head(value).is_residual()
    }

    #[inline]
    pub(super) fn fit(&mut self, definition: &Definition, rule: &Rule, frame: usize) -> Run<Fit> {
        let fit = self.match_patterns(rule, frame);
        let (Fit::Yes, Some(condition)) = (fit, &rule.condition) else {
            return Ok(fit);
        };

        match self.evaluate(condition, frame) {
            Ok(Value::TRUE) => Ok(Fit::Yes),
            Ok(truth) if truth.waits() => Ok(Fit::Waits),
            Ok(_) => Ok(Fit::No),
            Err(halt) => Err(self.blame(definition, rule, halt)),
        }
    }

    #[inline]
    fn match_patterns(&mut self, rule: &Rule, frame: usize) -> Fit {
        let mut fit = Fit::Yes;
        for pattern in &rule.patterns {
            match self.match_pattern(pattern, frame) {
                Fit::Yes => {}
                Fit::No => return Fit::No,
                Fit::Waits => fit = Fit::Waits,
            }
        }
        fit
    }

    #[inline]
    fn match_pattern(&mut self, pattern: &Pattern, frame: usize) -> Fit {
        let store = self.store;
        let slots = &mut self.memory.stack[frame..];
        let is_unknown = match pattern {
            Pattern::Is(slot, wanted) => {
                let value = slots[*slot as usize];
                if value == *wanted {
                    return Fit::Yes;
                }
                self.is_unknown(value)
            }
            Pattern::Same(one, other) => {
                let (one, other) = (slots[*one as usize], slots[*other as usize]);
                if one == other {
                    return Fit::Yes;
                }
                one.waits() || other.waits()
            }
            Pattern::Node(slot, wanted, places) => {
                let value = slots[*slot as usize];
                let places = &mut slots[places.start as usize..places.end as usize];
                let (head, items) = store.node(value);
                if value.waits() && head.is_residual() {
                    // Its parts are as unknown as it is.
                    places.fill(value);
                    return Fit::Waits;
                }
                if head.in_patterns() != *wanted {
                    return Fit::No;
                }
                for (place, &item) in places.iter_mut().zip(items) {
                    *place = item;
                }
                return Fit::Yes;
            }
        };
        if is_unknown { Fit::Waits } else { Fit::No }
    }
}
