//! Differences and runs as sentences show them.

use crate::base::count;
use crate::relation::Side;

/// Two sentences: what one side can do, and that the other cannot. The sides get their names last.
#[derive(Clone, Debug)]
pub(crate) struct Narration {
    pub(super) side: Side,
    /// What is said of `side`.
    pub(super) ability: String,
    /// When the other side falls short, such as "After a".
    pub(super) moment: Option<String>,
    /// What is said of the other side.
    pub(super) shortfall: String,
}

impl Narration {
    /// The other side simply cannot do the same.
    pub(super) fn unmatched(side: Side, ability: String) -> Narration {
        Narration {
            side,
            ability,
            moment: None,
            shortfall: "cannot".into(),
        }
    }

    /// The sentences, with these names for the left and the right.
    pub fn told(&self, names: [&str; 2]) -> String {
        let Narration {
            side,
            ability,
            moment,
            shortfall,
        } = self;
        let subject = names[*side as usize];
        let other = names[side.other() as usize];
        match moment {
            Some(moment) => format!("The {subject} {ability}. {moment}, the {other} {shortfall}."),
            None => format!("The {subject} {ability}. The {other} {shortfall}."),
        }
    }
}

/// The actions with blanks between them. One that would not read as one action is in quotes.
pub(crate) fn spell<S: AsRef<str>>(actions: &[S]) -> String {
    let mut words = Vec::new();
    for action in actions {
        let action = action.as_ref();
        if action.contains(char::is_whitespace) || matches!(action, "" | "ε" | "…") {
            words.push(format!("\"{action}\""));
        } else {
            words.push(action.to_owned());
        }
    }
    words.join(" ")
}

/// The actions with blanks between them. A long run shows its two ends.
pub(crate) fn run_of<S: AsRef<str>>(actions: &[S]) -> String {
    const LONGEST_WHOLE: usize = 30;
    const HEAD: usize = 12;
    const TAIL: usize = 6;

    let length = actions.len();
    if length <= LONGEST_WHOLE {
        return spell(actions);
    }

    let head = spell(&actions[..HEAD]);
    let tail = spell(&actions[length - TAIL..]);
    format!("{head} … {tail} ({})", count(length, "step"))
}
