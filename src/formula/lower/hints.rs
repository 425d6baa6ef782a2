//! What a user may have meant by a name that the model lacks.

use crate::base::did_you_mean;
use crate::lts::{Alphabet, label};

/// The action whose spelling is closest, if any is close.
pub(super) fn nearest_action(name: &str, alphabet: &Alphabet) -> Option<String> {
    did_you_mean(name, actions(alphabet))
}

/// Help for a missing action in `.hml`: another language's word, a near miss, or a misspelling.
pub(super) fn instead_of_action(name: &str, alphabet: &Alphabet) -> Option<String> {
    if matches!(name, "true" | "tt" | "any" | "_") {
        return Some("any action is `-`, as in `<->tt`".into());
    }
    if matches!(name, "t" | "eps") {
        return Some("the silent action is `tau`".into());
    }
    if let Some(excepted) = name.strip_prefix('!') {
        return Some(format!("any action but {excepted} is `-{excepted}`"));
    }

    let complement = co_action(name);
    if alphabet.labels.find(&complement).is_some() {
        return Some(format!("did you mean `{complement}`?"));
    }
    if let Some(example) = first_with_values(name, alphabet)
        && label::parts(example).len() == 1
    {
        return Some(format!(
            "it has `{example}`; for any number there, write `exists n: Int. {name}(n)`"
        ));
    }
    if alphabet.propositions.iter().any(|known| known == name) {
        return Some(format!(
            "`{name}` is a proposition, which stands outside brackets"
        ));
    }
    nearest_action(name, alphabet)
}

/// Help for a missing proposition: it is an action, or misspelt.
pub(super) fn instead_of_proposition(name: &str, alphabet: &Alphabet) -> Option<String> {
    for action in [name, &format!("'{name}")] {
        if alphabet.labels.find(action).is_some() {
            return Some(format!(
                "`{action}` is an action: write `<{action}>tt` for a possible step, \
                 or in LTL `{{{action}}}`"
            ));
        }
    }
    did_you_mean(name, alphabet.propositions.iter())
}

fn actions(alphabet: &Alphabet) -> impl Iterator<Item = &str> {
    let labels = &alphabet.labels;
    labels.ids().map(|label| labels.name(label))
}

/// `'a` for `a`, and `a` for `'a`.
fn co_action(name: &str) -> String {
    match name.strip_prefix('\'') {
        Some(plain) => plain.to_owned(),
        None => format!("'{name}"),
    }
}

/// The first label that starts with `name(`.
fn first_with_values<'a>(name: &str, alphabet: &'a Alphabet) -> Option<&'a str> {
    let start = format!("{name}(");
    actions(alphabet).find(|action| action.starts_with(&start))
}
