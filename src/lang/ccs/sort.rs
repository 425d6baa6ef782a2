//! The sort of a process: the actions that its text allows it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::program::{Definition, Program};
use super::semantics::Semantics;
use super::syntax::Process;
use super::term::Term;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::network::{ActionId, Filter};

impl Program {
    /// The visible actions in the text of `start` that its filters let through, whether or not it
    /// can reach them.
    pub fn sort(
        self: &Arc<Self>,
        start: &Definition<Process>,
        budget: &Budget,
    ) -> Result<BTreeSet<String>> {
        let mut semantics = Semantics::new(self.clone(), budget.clone());
        let root = semantics.ground(start, Vec::new())?;
        let identity = semantics.terms.add_filter(Filter::default());

        // Each term goes with the composition of the filters around it.
        let mut todo = vec![(root, identity)];
        let mut seen = FxHashSet::default();
        let mut sort = BTreeSet::new();
        while let Some((id, outer)) = todo.pop() {
            budget.afford(seen.len(), 1, "process terms")?;
            if !seen.insert((id, outer)) {
                continue;
            }

            let terms = &mut semantics.terms;
            match terms.get(id).clone() {
                Term::Prefix(action, rest) => {
                    if let Some(action) = terms.pass(outer, action)
                        && action != ActionId::TAU
                    {
                        sort.insert(terms.actions.name(action));
                    }
                    todo.push((rest, outer));
                }
                Term::Sum(parts) | Term::Parallel(parts) => {
                    todo.extend(parts.iter().map(|&part| (part, outer)));
                }
                Term::Synchronised(left, _, right) => todo.extend([(left, outer), (right, outer)]),
                Term::Filtered(body, inner) => todo.push((body, terms.compose(inner, outer))),
                Term::Marked(_, body) => todo.push((body, outer)),
                Term::Constant(call) => {
                    let body = semantics.unfold(id, call, |_, body| Ok(body))?;
                    todo.push((body, outer));
                }
                Term::Fault(place) => return Err(semantics.fault(place)),
            }
        }
        Ok(sort)
    }
}
