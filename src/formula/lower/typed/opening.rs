//! The steps that a quantifier's body starts with.
//!
//! In a state that can take none of them the body is true under `forall`, and false under `exists`.
//! So there the values that matter are those that make the label of a step of that state.

use super::folding::condition;
use crate::base::deep;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Tree};

/// The first steps of `body`, if it is neutral for a quantifier of this `mode` without them.
pub(crate) fn opening_steps(mode: Mode, body: &Tree) -> Option<Vec<&Actions>> {
    deep(|| match body.kind() {
        Kind::Modal(own, path, _) if *own == mode => first_steps(path),
        Kind::Not(body) => opening_steps(mode.dual(), body),
        Kind::Implies(premise, body) if mode == Mode::All && condition(premise).is_some() => {
            opening_steps(mode, body)
        }
        Kind::Junction(own, parts) if *own == mode => {
            let mut steps = Vec::new();
            for part in parts {
                steps.extend(opening_steps(mode, part)?);
            }
            Some(steps)
        }
        Kind::Junction(_, parts) => {
            let mut others = parts.iter().filter(|part| condition(part).is_none());
            match (others.next(), others.next()) {
                (Some(only), None) => opening_steps(mode, only),
                _ => None,
            }
        }
        _ => None,
    })
}

/// `None` if some way along `path` may start with no step, or with a silent one.
fn first_steps(path: &Path) -> Option<Vec<&Actions>> {
    deep(|| match path.kind() {
        // In `.mcf` this may be the empty path.
        Regular::Step(actions) if actions.is_nil() => None,
        Regular::Step(actions) => Some(vec![actions]),
        Regular::Sequence(parts) => first_steps(parts.first()?),
        Regular::Plus(body) => first_steps(body),
        Regular::Choice(parts) => {
            let mut steps = Vec::new();
            for part in parts {
                steps.extend(first_steps(part)?);
            }
            Some(steps)
        }
        Regular::Star(_) | Regular::Weak(_) => None,
    })
}
