//! Which rules may apply to the same call with different results.
//!
//! This only spares the machine work: it finds a conflict by running both rules on a call.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::definition::{Pattern, Rival, Rule, parts};
use super::hints::conjuncts;
use crate::data::builtin::Builtin;
use crate::data::typed::{Equation, Slot, Term, TermKind};

/// Later rules that one rule is held against.
const MOST_RIVALS: usize = 64;

// How two values may compare. Two sets may be apart.
const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;
const APART: u8 = 8;

/// An equation's terms as texts that are equal where the terms of two rules mean the same.
pub(super) struct Outline {
    demands: Vec<Demand>,
    right: String,
}

/// A part of a condition: two terms, and how they may compare.
struct Demand {
    left: String,
    right: String,
    outcomes: u8,
    /// It says that the left equals a number.
    fixes: bool,
}

impl Outline {
    pub fn of(equation: &Equation, slots: &FxHashMap<Slot, u32>) -> Outline {
        let conditions = equation.condition.iter();
        let demands = conditions
            .flat_map(|condition| conjuncts(condition, true))
            .map(|(term, truth)| Demand::of(term, truth, slots));
        Outline {
            demands: demands.collect(),
            right: text(&equation.right, slots),
        }
    }

    fn excludes(&self, other: &Outline) -> bool {
        let mut own = self.demands.iter();
        own.any(|own| other.demands.iter().any(|theirs| own.excludes(theirs)))
    }
}

impl Demand {
    fn of(term: &Term, truth: bool, slots: &FxHashMap<Slot, u32>) -> Demand {
        let comparison = match &term.kind {
            TermKind::Builtin(builtin, operands) => outcomes(*builtin).zip(Some(operands)),
            _ => None,
        };
        let Some((outcomes, operands)) = comparison else {
            return Demand {
                left: text(term, slots),
                right: String::new(),
                outcomes: if truth { EQUAL } else { !EQUAL },
                fixes: false,
            };
        };

        let outcomes = if truth { outcomes } else { !outcomes & 15 };
        Demand {
            left: text(&operands[0], slots),
            right: text(&operands[1], slots),
            outcomes,
            fixes: outcomes == EQUAL && matches!(operands[1].kind, TermKind::Number(_)),
        }
    }

    fn excludes(&self, other: &Demand) -> bool {
        if self.left == other.left && self.right == other.right {
            return self.outcomes & other.outcomes == 0;
        }
        if self.left == other.right && self.right == other.left {
            return self.outcomes & mirrored(other.outcomes) == 0;
        }
        self.fixes && other.fixes && self.left == other.left
    }
}

fn outcomes(builtin: Builtin) -> Option<u8> {
    Some(match builtin {
        Builtin::Equal => EQUAL,
        Builtin::NotEqual => LESS | GREATER | APART,
        Builtin::Less => LESS,
        Builtin::LessOrEqual => LESS | EQUAL,
        Builtin::Greater => GREATER,
        Builtin::GreaterOrEqual => GREATER | EQUAL,
        _ => return None,
    })
}

fn mirrored(outcomes: u8) -> u8 {
    let less = if outcomes & GREATER != 0 { LESS } else { 0 };
    let greater = if outcomes & LESS != 0 { GREATER } else { 0 };
    outcomes & (EQUAL | APART) | less | greater
}

fn text(term: &Term, slots: &FxHashMap<Slot, u32>) -> String {
    let mut text = String::new();
    for part in parts(term) {
        let _ = match &part.kind {
            TermKind::Variable(slot) if slots.contains_key(slot) => {
                write!(text, "slot {};", slots[slot])
            }
            TermKind::Bool(truth) => write!(text, "{truth};"),
            TermKind::Number(number) => write!(text, "{number};"),
            TermKind::Function(function) => write!(text, "{function:?};"),
            TermKind::Builtin(builtin, _) => write!(text, "{builtin:?};"),
            TermKind::Apply(_, arguments) => write!(text, "apply {};", arguments.len()),
            TermKind::List(elements) => write!(text, "list {};", elements.len()),
            // Any other part equals only itself.
            _ => write!(text, "{part:p};"),
        };
    }
    text
}

/// Whether no call matches the patterns of both.
fn are_disjoint(first: &Rule, second: &Rule) -> bool {
    first.patterns.iter().any(|one| {
        second.patterns.iter().any(|other| match (one, other) {
            (Pattern::Is(slot, value), Pattern::Is(same, other)) => slot == same && value != other,
            (Pattern::Node(slot, head, _), Pattern::Node(same, other, _)) => {
                slot == same && head != other
            }
            (Pattern::Is(slot, _), Pattern::Node(same, ..))
            | (Pattern::Node(slot, ..), Pattern::Is(same, _)) => slot == same,
            _ => false,
        })
    })
}

pub(super) fn add_rivals(rules: &mut [Rule], outlines: &[Outline]) {
    for first in 0..rules.len() {
        let rivals = (first + 1..rules.len())
            .filter(|&second| !are_disjoint(&rules[first], &rules[second]))
            .filter(|&second| outlines[first].right != outlines[second].right)
            .filter(|&second| !outlines[first].excludes(&outlines[second]))
            .take(MOST_RIVALS)
            .map(|rule| Rival {
                rule,
                conflicts: Default::default(),
            })
            .collect();
        rules[first].rivals = rivals;
    }
}
