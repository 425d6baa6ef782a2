//! The actions that a formula names by their text, which both routes treat alike.

use super::label_values::Namespace;
use super::mentions::Mentions;
use super::scope::{Argument, Scope};
use crate::base::{Result, Span};
use crate::formula::tree::{Actions, Kind, Selection};
use crate::lts::{Alphabet, LabelSet};

/// The actions that a macro was given.
pub(super) fn actions_given(argument: &Argument) -> Result<&Actions> {
    let Argument { tree, scope, .. } = argument;
    let Kind::Actions(given) = tree.kind() else {
        let error = scope.error(tree.span(), "expected actions here");
        return Err(error.help("put them in braces, as in `{a, b}`"));
    };
    Ok(given)
}

/// All that a formula means by the label `name`.
pub(super) fn label(
    name: &str,
    span: Span,
    scope: &Scope,
    alphabet: &Alphabet,
    mentions: &mut Mentions,
) -> LabelSet {
    let Some(label) = alphabet.labels.find(name) else {
        mentions.missing(Namespace::Actions, name, span, scope);
        return LabelSet::default();
    };
    mentions.found(span, scope);
    alphabet.labels.namesakes(label)
}

/// Fails on an action that the model has only with a time: `a` would match nothing, and a box
/// over it would hold.
pub(super) fn refuse_timed_labels(
    actions: &Actions,
    scope: &Scope,
    alphabet: &Alphabet,
) -> Result<()> {
    // A formula that munu made itself has no places, and names whole labels.
    if actions.span().end == 0 {
        return Ok(());
    }

    let labels = &alphabet.labels;
    let timed = match actions.kind() {
        Selection::Label(name) if scope.find(name).is_none() && labels.find(name).is_none() => {
            labels.timed_variant(name)
        }
        Selection::Terms(terms) => terms
            .iter()
            .find_map(|(name, _)| labels.timed_variant(name)),
        _ => None,
    };
    let Some(timed) = timed else {
        return Ok(());
    };

    let message = format!(
        "the model has this action with a time, as in `{timed}`, which munu does not match"
    );
    let help = "take the times out of the labels, or in an .hml formula put the whole label \
                in double quotes";
    Err(scope.error(actions.span(), message).help(help))
}
