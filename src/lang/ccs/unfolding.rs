//! The guard against recursion that no action interrupts, as in `P = P + a.0`.

use rustc_hash::FxHashSet;

use super::notation::write_term;
use super::term::{TermId, Terms};
use crate::base::limits::UNFOLDINGS;
use crate::base::{Error, Result, grouped};
use crate::network::Tightness;

/// The most constants of a cycle that an error lists.
const SHOWN: usize = 12;

/// The constants that are being unfolded, with no action between them.
#[derive(Default)]
pub(super) struct Unfolding {
    /// From the outermost.
    path: Vec<TermId>,
    members: FxHashSet<TermId>,
}

impl Unfolding {
    /// Fails if `constant` is being unfolded already, or too many are. Else `leave` must follow.
    pub fn enter(&mut self, constant: TermId, terms: &Terms) -> Result<()> {
        let is_new = self.members.insert(constant);
        if !is_new || self.path.len() > UNFOLDINGS {
            return Err(self.unguarded(constant, terms));
        }
        self.path.push(constant);
        Ok(())
    }

    pub fn leave(&mut self) {
        if let Some(innermost) = self.path.pop() {
            self.members.remove(&innermost);
        }
    }

    /// The error for a path that cannot go on to `constant`.
    fn unguarded(&self, constant: TermId, terms: &Terms) -> Error {
        let first = self.path.iter().position(|&open| open == constant);
        let mut cycle = String::new();
        for &open in self.path[first.unwrap_or(0)..].iter().take(SHOWN) {
            write_term(terms, open, Tightness::Sum, &mut cycle);
            cycle += " → ";
        }

        let error = if self.path.len() > UNFOLDINGS {
            let limit = grouped(UNFOLDINGS);
            Error::limit(format!(
                "unguarded recursion: {cycle}… past the limit of {limit} calls"
            ))
        } else {
            write_term(terms, constant, Tightness::Sum, &mut cycle);
            Error::input(format!("unguarded recursion: {cycle}"))
        };
        error.help("put an action before the recursive call")
    }
}
