//! Naming the language of a text that was read as `.hml`, but is mCRL2's, CADP's or CWB-NC's.

use super::advice::{MCF_HELP, MCL, MCL_HELP, cwb_nc_error, mcl_error};
use super::marks::{cwb_nc_mark, has_extension, mcl_mark};
use super::mcf;
use super::words::foreign_words;
use crate::base::{Error, ErrorKind, Result, Source, Span, deep};
use crate::formula::tree::{Kind, Role, Statement, Tree};

/// The syntax error of a text, or a better one if the text is in another tool's language.
pub(super) fn name_language(source: &Source, error: Error) -> Error {
    if error.kind() != ErrorKind::Input {
        return error;
    }
    if is_mcf(source) {
        return error.help(format!(
            "this is not .hml, but mCRL2 would read it; {MCF_HELP}"
        ));
    }

    let words = foreign_words(source);
    if let Some(mark) = cwb_nc_mark(&words) {
        return cwb_nc_error(source, source.span_of(mark));
    }
    if let Some(mark) = mcl_mark(source, &words) {
        return mcl_error(source, source.span_of(mark));
    }

    // These are weaker signs, so the syntax error stays.
    if has_extension(source, ".mcl") {
        return error.help(format!("this seems to be {MCL}; {MCL_HELP}"));
    }
    if words.first() == Some(&"%") {
        return error.help(format!("comments start with `#` in .hml; {MCF_HELP}"));
    }
    error
}

fn is_mcf(source: &Source) -> bool {
    mcf::parse(source, &mut Vec::new()).is_ok_and(|statements| !statements.is_empty())
}

/// Refuses a text that parses as `.hml`, if its file's name and its shape both say that it means
/// something else.
pub(super) fn refuse_by_shape(source: &Source, statements: &[Statement]) -> Result<()> {
    let [statement] = statements else {
        return Ok(());
    };
    let is_named_mcl = has_extension(source, ".mcl");
    let has_foreign_name = is_named_mcl || has_extension(source, ".mu");
    if !has_foreign_name || foreign_words(source).contains(&";") {
        return Ok(());
    }

    if statement.role == Role::Macro(Vec::new()) {
        return Err(cwb_nc_error(source, statement.span));
    }
    if is_named_mcl && let Some(binder) = wide_binder(&statement.body) {
        return Err(mcl_error(source, binder));
    }
    Ok(())
}

/// A fixpoint that covers an infix operator without brackets. In MCL it would end before that.
fn wide_binder(tree: &Tree) -> Option<Span> {
    if let Kind::Fixpoint(.., body) = tree.kind()
        && matches!(body.kind(), Kind::Junction(..) | Kind::Implies(..))
        && body.span().end == tree.span().end
    {
        return Some(tree.span());
    }
    deep(|| tree.kind().children().into_iter().find_map(wide_binder))
}
