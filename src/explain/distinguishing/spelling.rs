//! A label as a person would type it in a formula: `enter(2)`, and not `"enter(2)"`.
//!
//! The quotes say that the text is to be matched as it stands. Without them its arguments are
//! evaluated, so they are dropped only where that gives the same label in both systems.

use rustc_hash::FxHashMap;

use crate::formula::system::Node;
use crate::formula::tree::{Actions, Kind, Regular, Selection, Tree};
use crate::formula::{Formula, Translation, lower};
use crate::lts::{LabelId, LabelSet, Lts};

/// A longer label keeps its quotes, which show where it ends.
const LONGEST: usize = 80;

/// The labels and the propositions that are written without quotes, by their numbers.
#[derive(Default)]
pub(super) struct Spellings {
    pub labels: FxHashMap<LabelId, Actions>,
    pub propositions: FxHashMap<usize, Tree>,
}

/// As [`unquoted`], for a proposition such as `crit(1)`.
pub(super) fn unquoted_proposition(name: &str, systems: [&Lts; 2]) -> Option<Tree> {
    let formula = Formula::parse(name).ok()?;
    if !matches!(formula.tree.kind(), Kind::Recur(..)) {
        return None;
    }
    for lts in systems {
        let system = lower(&formula, &lts.alphabet(), &Translation::default()).ok()?;
        let meant = match system.node(system.root) {
            Node::Proposition(index, true) => Some(*index),
            _ => None,
        };
        if meant != lts.propositions.iter().position(|known| known.name == name) {
            return None;
        }
    }
    Some(formula.tree.clone())
}

/// `name` as a term with arguments, if it means just that label in each of the `systems`.
pub(super) fn unquoted(name: &str, systems: [&Lts; 2]) -> Option<Actions> {
    if !name.contains(['(', '|']) || name.len() > LONGEST {
        return None;
    }
    let formula = Formula::parse(&format!("<{name}>tt")).ok()?;
    let Kind::Modal(_, path, _) = formula.tree.kind() else {
        return None;
    };
    let Regular::Step(actions) = path.kind() else {
        return None;
    };

    let is_term = matches!(actions.kind(), Selection::Terms(_));
    (is_term && systems.iter().all(|lts| selects(&formula, name, lts))).then(|| actions.clone())
}

/// Whether the one modality of `formula` has the label `name` and no other.
fn selects(formula: &Formula, name: &str, lts: &Lts) -> bool {
    let Ok(system) = lower(formula, &lts.alphabet(), &Translation::default()) else {
        return false;
    };
    let wanted = LabelSet::of(lts.labels.find(name));
    matches!(system.node(system.root), Node::Modal(_, labels, _) if *labels == wanted)
}
