//! Modalities as text: their brackets, and the regular paths between them.

use super::actions;
use super::symbols::{self, Symbol};
use super::syntax::Syntax;
use crate::base::deep;
use crate::formula::tree::{Mode, Path, Regular, Selection};

/// How tightly an operator on paths binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Choice,
    Sequence,
    /// `R*` and `R+`, and a set such as `-a`, which gets brackets before a `*` too.
    Repetition,
    Atom,
}

/// `<R>`, `[R]`, `<<K>>` or `[[K]]`.
pub(super) fn modality(mode: Mode, path: &Path, syntax: Syntax) -> String {
    let (open, close) = match (mode, path.kind()) {
        (Mode::Any, Regular::Weak(_)) => (symbols::WEAK_DIAMOND_OPEN, symbols::WEAK_DIAMOND_CLOSE),
        (Mode::All, Regular::Weak(_)) => (symbols::WEAK_BOX_OPEN, symbols::WEAK_BOX_CLOSE),
        (Mode::Any, _) => (symbols::DIAMOND_OPEN, symbols::DIAMOND_CLOSE),
        (Mode::All, _) => (symbols::BOX_OPEN, symbols::BOX_CLOSE),
    };
    let inside = operand(path, Level::Choice, syntax);
    format!("{}{inside}{}", open.spelt(syntax), close.spelt(syntax))
}

/// A path, in brackets if it binds more loosely than `least`.
fn operand(path: &Path, least: Level, syntax: Syntax) -> String {
    let text = deep(|| unbracketed(path, syntax));
    if level(path) < least {
        format!("({text})")
    } else {
        text
    }
}

fn level(path: &Path) -> Level {
    match path.kind() {
        Regular::Choice(_) => Level::Choice,
        Regular::Sequence(_) => Level::Sequence,
        Regular::Star(_) | Regular::Plus(_) => Level::Repetition,
        Regular::Step(set) | Regular::Weak(set) => match set.kind() {
            Selection::Every | Selection::Label(_) | Selection::Terms(_) => Level::Atom,
            _ => Level::Repetition,
        },
    }
}

fn unbracketed(path: &Path, syntax: Syntax) -> String {
    match path.kind() {
        Regular::Choice(parts) => operands(parts, Level::Sequence, syntax).join(" + "),
        Regular::Sequence(parts) => operands(parts, Level::Repetition, syntax).join("."),
        Regular::Star(body) => repetition(body, symbols::STAR, syntax),
        Regular::Plus(body) => repetition(body, symbols::PLUS, syntax),
        Regular::Step(set) | Regular::Weak(set) => actions::step(set, syntax),
    }
}

fn operands(parts: &[Path], least: Level, syntax: Syntax) -> Vec<String> {
    parts
        .iter()
        .map(|part| operand(part, least, syntax))
        .collect()
}

fn repetition(body: &Path, operator: Symbol, syntax: Syntax) -> String {
    operand(body, Level::Atom, syntax) + operator.spelt(syntax)
}
