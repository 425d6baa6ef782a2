//! Parsing mCRL2's `.mcf`. The grammar is `formula/mcf.lalrpop`, and its helpers are here.

use super::mcf_lexer::tokens;
use crate::base::scanner::syntax_error;
use crate::base::syntax::Parsed;
use crate::base::{Diagnostic, Result, Source, Span};
use crate::data::syntax::Dialect;
use crate::data::{Embedded, statements};
use crate::formula::tree::{Actions, Kind, Path, Regular, Role, Selection, Statement, Tree};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/mcf.rs"
);

/// The one formula of a text, as a statement. A text without a formula has no statements.
pub(crate) fn parse(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Statement>> {
    let Some(span) = find_formula(source)? else {
        return Ok(Vec::new());
    };

    let parsed = grammar::FormulaParser::new().parse(source, warnings, tokens(source, span));
    let tree = parsed.map_err(|error| syntax_error(source, "a formula", error))?;
    Ok(vec![Statement::new(Role::Bare, None, tree)])
}

/// Where the formula is: in a `form` section, or in no section at all.
fn find_formula(source: &Source) -> Result<Option<Span>> {
    let sections = statements(source);
    let mut formulas = sections
        .iter()
        .filter(|(section, _)| matches!(*section, "form" | ""));
    let Some(&(_, formula)) = formulas.next() else {
        return Ok(None);
    };

    if let Some(&(_, second)) = formulas.next() {
        return Err(source.error(second, "an .mcf file holds one formula"));
    }
    Ok(Some(formula))
}

/// The text of a `DATA` token, ready for the grammar of data.
fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        dialect: Dialect::Formula,
    }
}

/// An action formula, as the path of one step.
fn step<'s>(source: &Source, start: usize, selection: Selection, end: usize) -> Parsed<'s, Path> {
    source.node(start, selection, end).map(Path::step)
}

/// The operand of an operator on actions. It was parsed as a path, and must be one step.
fn operand(source: &Source, path: &Path) -> Result<Actions> {
    match path.kind() {
        Regular::Step(actions) => Ok(actions.clone()),
        _ => Err(source.error(path.span(), "expected actions here, but this is a path")),
    }
}

/// As [`operand`], for each of `paths`.
fn operands(source: &Source, paths: &[Path]) -> Result<Vec<Actions>> {
    paths.iter().map(|path| operand(source, path)).collect()
}

/// Warns if `left`, which has an operator after it at `end`, ends in a binder without brackets.
fn note_reach(source: &Source, left: &Tree, end: usize, warnings: &mut Vec<Diagnostic>) {
    let Some(binder) = trailing_binder(left, end) else {
        return;
    };

    let message =
        "as in mCRL2, this binder ends here; in textbooks it would cover the operator after it";
    let warning = source.warning(binder.span(), message);
    warnings.push(warning.help("add brackets to say which you mean"));
}

/// The outermost binder in `tree` that reaches to `end`. One in brackets stops short of it.
fn trailing_binder(mut tree: &Tree, end: usize) -> Option<&Tree> {
    while tree.span().end == end {
        if matches!(tree.kind(), Kind::Fixpoint(..) | Kind::Quantified(..)) {
            return Some(tree);
        }
        tree = tree.kind().children().pop()?;
    }
    None
}
