//! From the text of an attribute to a guard, or to statements.
//!
//! The grammar treats a clock like any other variable. A guard is then taken apart into atoms,
//! which refuses any use of a clock that is no bound on it or on a difference.

use super::guard::{Atom, ClockAtom};
use super::lexer::tokens;
use super::scope::Scope;
use super::statement::Statement;
use super::term::{Operator, Term, TermKind};
use crate::base::scanner::syntax_error;
use crate::base::{Result, Source, Span, deep};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/timed/grammar.rs"
);

/// The conjuncts of the guard or invariant in `span`.
pub(super) fn guard(mut scope: Scope, span: Span) -> Result<Vec<Atom>> {
    let source = scope.source;
    if source.slice(span).trim().is_empty() {
        return Err(source.error(span, "expected a condition here"));
    }

    let condition = grammar::ExpressionParser::new()
        .parse(&mut scope, tokens(source, span))
        .map_err(|error| syntax_error(source, "an expression", error))?;

    let mut atoms = Vec::new();
    add_conjuncts(source, &condition, &mut atoms)?;
    Ok(atoms)
}

/// The statements in `span`.
pub(super) fn statements(mut scope: Scope, span: Span) -> Result<Vec<Statement>> {
    let source = scope.source;
    grammar::StatementsParser::new()
        .parse(&mut scope, tokens(source, span))
        .map_err(|error| syntax_error(source, "an expression", error))
}

/// Adds the atoms of `condition`, from left to right.
fn add_conjuncts(source: &Source, condition: &Term, atoms: &mut Vec<Atom>) -> Result<()> {
    if let TermKind::Binary(Operator::And, left, right) = condition.kind() {
        deep(|| add_conjuncts(source, left, atoms))?;
        return deep(|| add_conjuncts(source, right, atoms));
    }
    if !condition.has_clock() {
        atoms.push(Atom::Integer(condition.clone()));
        return Ok(());
    }

    let Some(bounds) = clock_atoms(condition) else {
        let message =
            "a clock can only be compared as `x < t`, `x - y < t` or `x < y`, with no `!` or `!=`";
        return Err(source.error(condition.span(), message));
    };
    atoms.extend(bounds.into_iter().map(Atom::Clocks));
    Ok(())
}

/// A comparison of clocks as bounds, if it has a form that zones can express.
fn clock_atoms(comparison: &Term) -> Option<Vec<ClockAtom>> {
    let TermKind::Binary(operator, left, right) = comparison.kind() else {
        return None;
    };
    match operator {
        Operator::Less => {
            let mut atom = at_most(left, right)?;
            atom.strict = true;
            Some(vec![atom])
        }
        Operator::AtMost => Some(vec![at_most(left, right)?]),
        Operator::Equal => Some(vec![at_most(left, right)?, at_most(right, left)?]),
        _ => None,
    }
}

/// `low ≤ high`, with the clocks brought to the left.
fn at_most(low: &Term, high: &Term) -> Option<ClockAtom> {
    let (plus, minus, bound) = if is_clock(low) && is_clock(high) {
        // x ≤ y is x - y ≤ 0.
        (Some(low.clone()), Some(high.clone()), Term::zero())
    } else if !high.has_clock() {
        let (x, y) = clock_difference(low)?;
        (Some(x), y, high.clone())
    } else if !low.has_clock() {
        // t ≤ x - y is y - x ≤ -t.
        let (x, y) = clock_difference(high)?;
        let negated = TermKind::Binary(Operator::Subtract, Term::zero(), low.clone());
        (y, Some(x), negated.into())
    } else {
        return None;
    };
    Some(ClockAtom {
        plus,
        minus,
        bound,
        strict: false,
    })
}

/// The clocks of `x` or of `x - y`.
fn clock_difference(term: &Term) -> Option<(Term, Option<Term>)> {
    match term.kind() {
        TermKind::Binary(Operator::Subtract, x, y) if is_clock(x) && is_clock(y) => {
            Some((x.clone(), Some(y.clone())))
        }
        _ if is_clock(term) => Some((term.clone(), None)),
        _ => None,
    }
}

/// Whether `term` names one clock, by an index that depends on no clock.
fn is_clock(term: &Term) -> bool {
    match term.kind() {
        TermKind::Cell(variable, index) => variable.is_clock() && !index.has_clock(),
        _ => false,
    }
}
