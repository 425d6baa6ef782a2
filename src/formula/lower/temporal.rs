//! Tells the operators of CTL from the path formulas of LTL.

use crate::base::{Result, deep};
use crate::formula::Module;
use crate::formula::tree::{Kind, Mode, Tree};

/// The name of the macro for `A` or `E` before `body`, and its arguments.
pub(crate) fn ctl_operator<'a>(
    mode: Mode,
    body: &'a Tree,
    module: &Module,
) -> Result<(String, &'a [Tree])> {
    let Kind::Temporal(tense, operands) = body.kind() else {
        let message = "after `A` or `E` comes `X`, `F`, `G` or `[p U q]`";
        return Err(module.source.error(body.span(), message));
    };
    let quantifier = match mode {
        Mode::Any => 'E',
        Mode::All => 'A',
    };
    Ok((format!("{quantifier}{tense}"), operands))
}

/// Whether it speaks of a path, rather than of a state.
pub(super) fn has_tense(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Temporal(..) | Kind::Actions(_) => true,
        Kind::Not(_)
        | Kind::Junction(..)
        | Kind::Implies(..)
        | Kind::Iff(..)
        | Kind::Quantified(..) => deep(|| tree.kind().children().into_iter().any(has_tense)),
        _ => false,
    }
}

/// An LTL formula speaks of all paths already, so `A φ` is `φ`.
///
/// Where `A φ` is an operator of CTL with the same meaning, it stays one, since that needs no
/// automaton. `AX` is not the same at a deadlock.
pub(super) fn without_leading_all(tree: &Tree) -> &Tree {
    let Kind::Paths(Mode::All, body) = tree.kind() else {
        return tree;
    };
    if let Kind::Temporal(tense, operands) = body.kind()
        && *tense != 'X'
        && !operands.iter().any(has_tense)
    {
        return tree;
    }
    body
}
