//! What two models are compared by.

use std::fmt;

use crate::base::{Error, Result, Setting};
use crate::relation::{Question, Relation, Side};

/// A way to compare two timed automata. It displays as its name on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimedRelation {
    /// Each action is matched by the same action, and each delay by one just as long.
    TimedBisim,
    /// Each action is matched by the same action, and each delay by any delay.
    UntimedBisim,
    /// The same sequences of actions, whatever the delays between them.
    UntimedTrace,
}

impl TimedRelation {
    /// Each implies the next.
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [TimedRelation; 3] = [
        TimedRelation::TimedBisim,
        TimedRelation::UntimedBisim,
        TimedRelation::UntimedTrace,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            TimedRelation::TimedBisim => "timed-bisim",
            TimedRelation::UntimedBisim => "untimed-bisim",
            TimedRelation::UntimedTrace => "untimed-trace",
        }
    }

    fn adjective(self) -> &'static str {
        match self {
            TimedRelation::TimedBisim => "timed bisimilar",
            TimedRelation::UntimedBisim => "untimed bisimilar",
            TimedRelation::UntimedTrace => "untimed-trace equivalent",
        }
    }
}

impl fmt::Display for TimedRelation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AnyRelation {
    Untimed(Relation),
    Timed(TimedRelation),
}

impl AnyRelation {
    pub fn name(self) -> &'static str {
        match self {
            AnyRelation::Untimed(relation) => relation.name(),
            AnyRelation::Timed(relation) => relation.name(),
        }
    }

    /// What related models are called.
    pub fn adjective(self) -> &'static str {
        match self {
            AnyRelation::Untimed(relation) => relation.adjective(),
            AnyRelation::Timed(relation) => relation.adjective(),
        }
    }

    /// Whether it is a bisimilarity, and so has no preorder of its own.
    pub fn is_symmetric(self) -> bool {
        match self {
            AnyRelation::Untimed(relation) => relation.is_symmetric(),
            AnyRelation::Timed(relation) => relation != TimedRelation::UntimedTrace,
        }
    }
}

/// A relation, as an equivalence or as a preorder. A [`Relation`] or a [`TimedRelation`] converts
/// to its equivalence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Criterion {
    pub(crate) relation: AnyRelation,
    /// Only whether this side is below the other. Never set for a bisimilarity.
    pub(crate) below: Option<Side>,
}

impl Criterion {
    /// That the second model simulates the first, or has all of its traces or failures.
    /// For a bisimilarity this is its equivalence.
    pub fn preorder(relation: impl Into<Criterion>) -> Criterion {
        Criterion::new(relation.into().relation, Some(Side::Left))
    }

    pub(crate) fn new(relation: AnyRelation, below: Option<Side>) -> Criterion {
        let below = if relation.is_symmetric() { None } else { below };
        Criterion { relation, below }
    }

    pub(crate) fn of(question: Question) -> Criterion {
        Criterion::new(AnyRelation::Untimed(question.relation), question.below)
    }
}

impl From<Relation> for Criterion {
    fn from(relation: Relation) -> Criterion {
        Criterion::new(AnyRelation::Untimed(relation), None)
    }
}

impl From<TimedRelation> for Criterion {
    fn from(relation: TimedRelation) -> Criterion {
        Criterion::new(AnyRelation::Timed(relation), None)
    }
}

/// A relation as a user or a certificate names it.
#[derive(Clone, Default)]
pub(crate) struct NamedRelation {
    /// Without one, it is the finest bisimilarity that the models have.
    pub name: Option<String>,
    pub preorder: bool,
}

impl NamedRelation {
    /// Fails if the name is not that of an untimed relation.
    pub fn question(&self) -> Result<Question> {
        let Some(name) = &self.name else {
            if self.preorder {
                let by = Setting::By;
                let message = format!("{} needs a relation that has one", Setting::Preorder);
                let help = format!("add {by} sim, {by} weak-sim or the like");
                return Err(Error::input(message).help(help));
            }
            return Ok(Question {
                relation: Relation::Bisim,
                below: None,
            });
        };

        let relation: Relation = name.parse()?;
        // The Workbench's `maypre` names a preorder, with or without one of mCRL2's suffixes.
        let is_preorder = self.preorder || name.starts_with("maypre");
        let below = (is_preorder && !relation.is_symmetric()).then_some(Side::Left);
        Ok(Question { relation, below })
    }

    /// `None` if no relation is named.
    #[cfg(feature = "cli")]
    pub fn criterion(&self) -> Result<Option<Criterion>> {
        let Some(name) = self.name.as_deref() else {
            return Ok(None);
        };
        if name == "timed-trace" {
            return Err(undecidable());
        }

        let name = if name == "strong-timed-bisim" {
            "timed-bisim"
        } else {
            name
        };
        for relation in TimedRelation::ALL {
            if relation.name() == name {
                let below = self.preorder.then_some(Side::Left);
                return Ok(Some(Criterion::new(AnyRelation::Timed(relation), below)));
            }
        }
        Ok(Some(Criterion::of(self.question()?)))
    }
}

#[cfg(feature = "cli")]
fn undecidable() -> Error {
    let help = format!(
        "ask {} timed-bisim, untimed-bisim or untimed-trace, or test one word with `munu traces {}`",
        Setting::By,
        Setting::Accepts,
    );
    Error::input("timed language equivalence and inclusion are undecidable").help(help)
}
