//! A distinguishing formula as the Workbench writes it.

use crate::base::deep;
use crate::formula::Formula;
use crate::formula::tree::{Kind, Mode, Path, Regular, Role, Selection, Tree};

/// `formula`, or unless `positive` its negation. Its named parts come first, as props.
pub(super) fn spell_with_props(formula: &Formula, positive: bool) -> String {
    let mut text = String::new();
    for statement in formula.module.statements.iter().rev() {
        if let (Role::Equation(None), Some(name)) = (&statement.role, &statement.name) {
            text += &format!("prop {name} = {};\n", spell(&statement.body, positive));
        }
    }
    text + &spell(&formula.tree, positive) + "\n"
}

fn spell(tree: &Tree, positive: bool) -> String {
    deep(|| match tree.kind() {
        Kind::Constant(truth) if *truth == positive => "T".into(),
        Kind::Constant(_) => "F".into(),
        Kind::Not(body) => spell(body, !positive),
        Kind::Junction(mode, parts) => {
            let parts: Vec<String> = parts.iter().map(|part| spell(part, positive)).collect();
            let operator = if mode.under(positive) == Mode::Any {
                " | "
            } else {
                " & "
            };
            format!("({})", parts.join(operator))
        }
        Kind::Modal(mode, path, body) => {
            modality(mode.under(positive), path) + &spell(body, positive)
        }
        Kind::Proposition(name) if !positive => format!("~{name}"),
        // The prop of this name has been negated already, if need be.
        Kind::Call(name, _) | Kind::Proposition(name) => name.clone(),
        _ => unreachable!("a formula for bisimilarity has no other forms"),
    })
}

fn modality(mode: Mode, path: &Path) -> String {
    let (Regular::Step(actions) | Regular::Weak(actions)) = path.kind() else {
        unreachable!("a formula for bisimilarity takes one step at a time");
    };
    let Selection::Label(action) = actions.kind() else {
        unreachable!("a formula for bisimilarity names one action at a time");
    };

    let is_weak = matches!(path.kind(), Regular::Weak(_));
    let action = if is_weak && action == "tau" {
        "eps"
    } else {
        action
    };
    match (mode, is_weak) {
        (Mode::Any, false) => format!("<{action}>"),
        (Mode::Any, true) => format!("<<{action}>>"),
        (Mode::All, false) => format!("[{action}]"),
        (Mode::All, true) => format!("[[{action}]]"),
    }
}
