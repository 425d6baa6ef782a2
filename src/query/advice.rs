//! Warnings about questions that may not mean what their author thinks.

use crate::base::{Diagnostic, Setting};
use crate::engine::explicit::Checked;
use crate::explain::vacuity;
use crate::formula::system::Node;
use crate::formula::{Property, Translation};
use crate::lts::{LabelId, Lts, Strength};
use crate::relation::Relation;

/// About a property that has been decided.
pub(super) fn on_property(property: &Property, checked: &Checked) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    // A name that matches nothing has been pointed out already, and is the better explanation.
    if checked.system.warnings.is_empty() && property.expected {
        warnings = vacuity::warnings(checked);
    }

    if takes_idling_for_a_step(checked) {
        let message =
            "every state can delay by zero, so `<->tt` holds everywhere and `[-]ff` nowhere";
        let help = "`deadlock` holds where no action is possible, now or after any delay";
        warnings.push(Diagnostic::warning(message).help(help));
    }
    warnings
}

/// Whether the formula asks for any step at all, in a system where a delay of zero is one.
fn takes_idling_for_a_step(checked: &Checked) -> bool {
    let labels = &checked.lts.labels;
    let Some(delay) = labels.idle_delay() else {
        return false;
    };

    for node in &checked.system.nodes {
        let Node::Modal(mode, actions, body) = node else {
            continue;
        };
        let ends_at_once = *checked.system.node(*body) == Node::Junction(mode.dual(), [].into());
        let names_only_delay = *actions == labels.namesakes(delay);
        if ends_at_once && actions.contains(delay) && !names_only_delay {
            return true;
        }
    }
    false
}

/// About declarations of data for a model that has its own.
pub(super) fn on_declarations(lts: &Lts, translation: &Translation) -> Option<Diagnostic> {
    if lts.theory.is_none() || translation.declared.is_none() {
        return None;
    }
    Some(Diagnostic::warning(format!(
        "the model has its own declarations, so {} is passed over",
        Setting::Data
    )))
}

/// About a choice of the symbolic engine, where something is wanted that only a list can give.
pub(super) fn on_unused_diagrams() -> Diagnostic {
    Diagnostic::warning(format!(
        "lists of states, evidence and certificates need the explicit engine, so {} is passed over",
        Setting::Engine
    ))
}

/// About a system that `relation` is applied to.
pub(crate) fn on_system(lts: &Lts, relation: Relation) -> Option<Diagnostic> {
    match relation.strength() {
        Strength::Weak => lts.visible_i_warning(),
        Strength::Strong => None,
    }
}

/// About two systems that are compared by `relation`.
pub(crate) fn on_systems(systems: [&Lts; 2], relation: Relation) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for lts in systems {
        warnings.extend(on_system(lts, relation));
    }

    if let Some(left) = systems[0].labels.find("i")
        && let Some(right) = systems[1].labels.find("i")
        && (left == LabelId::TAU) != (right == LabelId::TAU)
    {
        let message = "`i` is the internal action in one model, and visible in the other";
        let help = format!("{} i makes it internal in both", Setting::Tau);
        warnings.push(Diagnostic::warning(message).help(help));
    }
    warnings
}

/// About two timed models that are compared by an untimed relation.
pub(super) fn on_ignored_time(relation: Relation) -> Diagnostic {
    let message =
        format!("{relation} compares the time-abstract systems, in which all delays are alike");
    let help = format!("{} timed-bisim compares the delays too", Setting::By);
    Diagnostic::warning(message).help(help)
}
