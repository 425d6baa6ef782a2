//! Work that is counted, so that an attempt can be given up at the same point on every run.

use std::cell::Cell;

use super::diagnostic::{Cause, Error, Result};
use super::limits::Budget;

/// The steps that an attempt has taken and may take. A step is about one look into a hash table.
pub(crate) struct Effort {
    spent: Cell<u64>,
    allowed: Cell<u64>,
    pub budget: Budget,
}

impl Effort {
    /// With no bound but the budget's.
    pub fn new(budget: &Budget) -> Effort {
        Effort {
            spent: Cell::new(0),
            allowed: Cell::new(u64::MAX),
            budget: budget.clone(),
        }
    }

    /// From now on, [`Effort::check`] fails after so many more steps.
    pub fn allow(&self, steps: u64) {
        self.allowed.set(self.spent().saturating_add(steps));
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent() + steps as u64);
    }

    /// Fails once the allowance is used up, or the work has been called off.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.spent() > self.allowed.get() {
            return Err(Error::limit("the attempt was given up").caused_by(Cause::OutOfEffort));
        }
        self.budget.poll()
    }
}
