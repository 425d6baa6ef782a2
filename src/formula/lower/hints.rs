//! What a user may have meant by a name that the model lacks.

use crate::base::did_you_mean;
use crate::lts::{Alphabet, label};

fn actions(alphabet: &Alphabet) -> impl Iterator<Item = &str> {
    alphabet
        .labels
        .ids()
        .map(|label| alphabet.labels.name(label))
}

fn nearest_proposition(name: &str, alphabet: &Alphabet) -> Option<String> {
    did_you_mean(name, alphabet.propositions.iter())
}

pub(super) fn nearest_action(name: &str, alphabet: &Alphabet) -> Option<String> {
    did_you_mean(name, actions(alphabet))
}

pub(super) fn instead_of_action(name: &str, alphabet: &Alphabet) -> Option<String> {
    let co = name
        .strip_prefix('\'')
        .map_or(format!("'{name}"), str::to_owned);
    let with_values = actions(alphabet).find(|action| {
        action
            .strip_prefix(name)
            .is_some_and(|rest| rest.starts_with('('))
    });
    Some(match name {
        "true" | "tt" | "any" | "_" => "any action is `-`, as in `<->tt`".into(),
        "t" | "eps" => "the silent action is `tau`".into(),
        _ if let Some(excepted) = name.strip_prefix('!') => {
            format!("any action but {excepted} is `-{excepted}`")
        }
        _ if alphabet.labels.find(&co).is_some() => format!("did you mean `{co}`?"),
        _ if let Some(example) = with_values.filter(|example| label::parts(example).len() == 1) => {
            format!("it has `{example}`; for any number there, write `exists n: Int. {name}(n)`")
        }
        _ if alphabet
            .propositions
            .iter()
            .any(|proposition| proposition == name) =>
        {
            format!("`{name}` is a proposition, which stands outside brackets")
        }
        _ => return nearest_action(name, alphabet),
    })
}

pub(super) fn instead_of_proposition(name: &str, alphabet: &Alphabet) -> Option<String> {
    let action = [name.to_owned(), format!("'{name}")]
        .into_iter()
        .find(|action| alphabet.labels.find(action).is_some());
    let help = |action| {
        format!(
            "`{action}` is an action: write `<{action}>tt` for a possible step, or in LTL `{{{action}}}`"
        )
    };
    action
        .map(help)
        .or_else(|| nearest_proposition(name, alphabet))
}
