//! Which traces does a model have? Does a timed automaton have this word?

use std::collections::VecDeque;

use super::models::OneModel;
use super::session::Session;
use crate::base::limits::{Budget, TRACES};
use crate::base::{Error, ErrorKind, Result, Setting, Source, grouped};
use crate::lang::Remark;
use crate::lts::{LabelId, Lts, StateId, StateSet, Strength};
use crate::query::Space;
use crate::relation::subsets::{SetId, Subsets};

#[derive(Clone)]
pub(crate) struct Traces {
    pub model: OneModel,
    /// The most actions in a trace.
    pub length: usize,
    pub strength: Strength,
    /// Whether the ways in which a trace can end matter.
    pub maximal: bool,
}

pub(crate) struct TraceList {
    pub traces: Vec<Trace>,
    /// For a Kripke structure, the traces that record its propositions too.
    pub kripke: Option<Vec<Trace>>,
    pub maximal: bool,
    pub remark: Option<Remark>,
}

pub(crate) struct Trace {
    pub actions: Vec<String>,
    /// If the trace records them, the propositions at its start and after each action.
    pub propositions: Vec<Vec<String>>,
    /// The states that it can end in.
    pub ends: Vec<StateId>,
    pub deadlock: bool,
    pub divergence: bool,
    /// From this place on the actions can repeat for ever. Only the first such trace of a branch
    /// says so.
    pub repeats_from: Option<usize>,
}

impl Traces {
    pub fn ask(&self, session: &Session) -> Result<TraceList> {
        let budget = session.budget(&self.model.options);
        self.model.with(session, |model| {
            let (traces, kripke) = model.on_the_fly(|lts, _| {
                if self.strength == Strength::Weak {
                    session.warn(lts.visible_i_warning());
                }
                let Some(traces) = list(lts, self.strength, self.length, &budget)? else {
                    return Ok(None);
                };
                if !lts.is_kripke() {
                    return Ok(Some((traces, None)));
                }

                match list_with_propositions(lts, self.strength, self.length, &budget) {
                    Ok(kripke) => Ok(kripke.map(|kripke| (traces, Some(kripke)))),
                    Err(limit) if limit.kind() == ErrorKind::Limit => {
                        budget.poll()?;
                        session.warn([limit.as_warning().help("the propositions are left out")]);
                        Ok(Some((traces, None)))
                    }
                    Err(error) => Err(error),
                }
            })?;
            Ok(TraceList {
                traces,
                kripke,
                maximal: self.maximal,
                remark: model.facts.remark.clone(),
            })
        })
    }
}

/// A trace that is yet to be listed, as a path of the subset construction.
struct Prefix {
    labels: Vec<LabelId>,
    /// The set before each label.
    earlier: Vec<SetId>,
    last: SetId,
    /// Whether a shorter prefix has come back to one of its sets.
    has_looped: bool,
}

impl Prefix {
    fn repeats_from(&self) -> Option<usize> {
        if self.has_looped {
            return None;
        }
        self.earlier.iter().position(|&set| set == self.last)
    }

    fn extended(&self, label: LabelId, next: SetId) -> Prefix {
        Prefix {
            labels: [&self.labels[..], &[label]].concat(),
            earlier: [&self.earlier[..], &[self.last]].concat(),
            last: next,
            has_looped: self.has_looped || self.repeats_from().is_some(),
        }
    }

    fn trace(&self, subsets: &Subsets, lts: &Lts, divergent: &StateSet) -> Trace {
        let mut propositions = Vec::new();
        if !lts.propositions.is_empty() {
            for &set in self.earlier.iter().chain([&self.last]) {
                let held = lts.propositions(subsets.members(set)[0]);
                propositions.push(held.map(String::from).collect());
            }
        }

        let ends = subsets.members(self.last).to_vec();
        Trace {
            propositions,
            actions: self
                .labels
                .iter()
                .map(|&label| lts.labels.name(label).into())
                .collect(),
            deadlock: ends.iter().any(|&state| lts.steps(state).is_empty()),
            divergence: ends.iter().any(|&state| divergent.contains(state)),
            repeats_from: self.repeats_from(),
            ends,
        }
    }
}

/// Shortest first, then by the alphabet. `None` if they run into the unexplored part.
pub(crate) fn list(
    lts: &Lts,
    strength: Strength,
    length: usize,
    budget: &Budget,
) -> Result<Option<Vec<Trace>>> {
    let mut plain = lts.clone();
    plain.propositions.clear();
    list_with_propositions(&plain, strength, length, budget)
}

/// As [`list`], where traces that differ in the propositions along them are different.
fn list_with_propositions(
    lts: &Lts,
    strength: Strength,
    length: usize,
    budget: &Budget,
) -> Result<Option<Vec<Trace>>> {
    let mut subsets = Subsets::new(lts, strength, budget);
    let divergent = subsets.divergent();

    let mut waiting = VecDeque::new();
    for start in subsets.initial_sets()? {
        waiting.push_back(Prefix {
            labels: Vec::new(),
            earlier: Vec::new(),
            last: SetId(start.0),
            has_looped: false,
        });
    }
    let mut traces = Vec::new();
    let mut letters = 0;

    while let Some(prefix) = waiting.pop_front() {
        let ends = subsets.members(prefix.last);
        if !ends.iter().all(|&state| lts.is_explored(state)) {
            return Ok(None);
        }
        traces.push(prefix.trace(&subsets, lts, &divergent));

        if prefix.labels.len() < length {
            let mut next: Vec<_> = subsets.letters(prefix.last).into_iter().collect();
            next.sort_by_key(|letter| lts.labels.name(letter.0));
            for letter in next {
                waiting.push_back(prefix.extended(letter.0, subsets.after(prefix.last, letter)?));
                letters += prefix.labels.len();
            }
        }

        if traces.len() + waiting.len() > TRACES || letters > 100 * TRACES {
            let message = format!("the list is past the limit of {} traces", grouped(TRACES));
            return Err(Error::limit(message).help(format!("lower {}", Setting::Length)));
        }
    }
    Ok(Some(traces))
}

#[derive(Clone)]
pub(crate) struct Accepts {
    pub model: OneModel,
    /// Such as `(1.5, a) (2, b)`.
    pub word: String,
}

pub(crate) struct Acceptance {
    /// How many letters of the word the model can follow.
    pub followed: usize,
    /// The letter after those, unless they are all.
    pub stuck_at: Option<Letter>,
}

pub(crate) struct Letter {
    pub time: String,
    pub action: String,
}

impl Accepts {
    pub fn ask(&self, session: &Session) -> Result<Acceptance> {
        let Some(automata) = self.model.with(session, |model| Ok(model.automata()))? else {
            let error = Error::input(format!("{} needs a timed automaton", Setting::Accepts));
            return Err(error.help("for an untimed trace, check a formula such as '<a.b>tt'"));
        };

        let budget = session.budget(&self.model.options);
        let (followed, letters) = automata.follow(&Source::new("<word>", &self.word), &budget)?;
        let stuck_at = letters.get(followed).map(|(time, action)| Letter {
            time: time.to_string(),
            action: action.clone(),
        });
        Ok(Acceptance { followed, stuck_at })
    }
}
