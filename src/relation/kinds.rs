//! The relations, their names, and how they imply each other.

use std::fmt;
use std::str::FromStr;

use crate::base::{Error, Result, did_you_mean};
use crate::lts::{Lts, Strength};

/// A way to compare two systems. It parses from, and displays as, its name on the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// Strong bisimilarity.
    #[default]
    Bisim,
    /// Strong simulation between states that enable the same actions.
    ReadySim,
    /// Traces with refusals, `tau` counting as any other action.
    Failures,
    /// Runs that are infinite or end in deadlock.
    MaximalTrace,
    /// Strong simulation.
    Sim,
    /// Finite traces, `tau` included.
    Trace,
    /// Branching bisimilarity that preserves divergence.
    DpBranchingBisim,
    /// Weak bisimilarity in which a first `tau` is answered by at least one.
    Congruence,
    /// Branching bisimilarity.
    BranchingBisim,
    /// Observation equivalence.
    WeakBisim,
    /// CSP's failures-divergences model.
    FailuresDivergences,
    /// CSP's stable-failures model.
    WeakFailures,
    /// Maximal runs without their `tau` steps; a run that diverges ends there.
    WeakMaximalTrace,
    /// Weak simulation.
    WeakSim,
    /// Finite traces without their `tau` steps.
    WeakTrace,
}

use Relation::*;

/// What a relation is called.
struct Naming {
    relation: Relation,
    name: &'static str,
    /// The other names that it parses from.
    aliases: &'static [&'static str],
    /// What related systems are called.
    adjective: &'static str,
}

/// In the order of the variants: the strong relations first, and none implies an earlier one.
const TABLE: [Naming; 15] = [
    Naming {
        relation: Bisim,
        name: "bisim",
        aliases: &["strong", "strong-bisim", "strongeq"],
        adjective: "bisimilar",
    },
    Naming {
        relation: ReadySim,
        name: "ready-sim",
        aliases: &[],
        adjective: "ready similar",
    },
    Naming {
        relation: Failures,
        name: "failures",
        aliases: &[],
        adjective: "failures equivalent",
    },
    Naming {
        relation: MaximalTrace,
        name: "maximal-trace",
        aliases: &["completed-trace"],
        adjective: "maximal-trace equivalent",
    },
    Naming {
        relation: Sim,
        name: "sim",
        aliases: &["simulation"],
        adjective: "similar",
    },
    Naming {
        relation: Trace,
        name: "trace",
        aliases: &["trace-ac"],
        adjective: "trace equivalent",
    },
    Naming {
        relation: DpBranchingBisim,
        name: "dpbranching-bisim",
        aliases: &["dpbranching"],
        adjective: "divergence-preserving branching bisimilar",
    },
    Naming {
        relation: Congruence,
        name: "congruence",
        aliases: &["cong"],
        adjective: "observationally congruent",
    },
    Naming {
        relation: BranchingBisim,
        name: "branching-bisim",
        aliases: &["branching", "branchingeq"],
        adjective: "branching bisimilar",
    },
    Naming {
        relation: WeakBisim,
        name: "weak-bisim",
        aliases: &["weak", "eq", "obseq"],
        adjective: "weakly bisimilar",
    },
    Naming {
        relation: FailuresDivergences,
        name: "failures-divergences",
        aliases: &["failures-divergence"],
        adjective: "failures-divergences equivalent",
    },
    Naming {
        relation: WeakFailures,
        name: "weak-failures",
        aliases: &["stable-failures"],
        adjective: "stable-failures equivalent",
    },
    Naming {
        relation: WeakMaximalTrace,
        name: "weak-maximal-trace",
        aliases: &[],
        adjective: "weak maximal-trace equivalent",
    },
    Naming {
        relation: WeakSim,
        name: "weak-sim",
        aliases: &[],
        adjective: "weakly similar",
    },
    Naming {
        relation: WeakTrace,
        name: "weak-trace",
        aliases: &["weak-trace-ac", "may", "mayeq", "maypre"],
        adjective: "weak-trace equivalent",
    },
];

/// mCRL2's suffixes, which choose an algorithm and not a relation.
const ALGORITHM_SUFFIXES: [&str; 5] = ["-gv", "-gjkw", "-jgkw", "-gj", "-sig"];

impl Relation {
    /// Finest first.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Relation> + Clone {
        TABLE.iter().map(|naming| naming.relation)
    }

    fn naming(self) -> &'static Naming {
        let naming = &TABLE[self as usize];
        debug_assert_eq!(naming.relation, self);
        naming
    }

    pub(crate) fn name(self) -> &'static str {
        self.naming().name
    }

    /// What related systems are called.
    pub(crate) fn adjective(self) -> &'static str {
        self.naming().adjective
    }

    pub(crate) fn strength(self) -> Strength {
        if (self as usize) < DpBranchingBisim as usize {
            Strength::Strong
        } else {
            Strength::Weak
        }
    }

    /// Whether it is a bisimilarity, and so has no preorder of its own.
    pub(crate) fn is_symmetric(self) -> bool {
        matches!(
            self,
            Bisim | DpBranchingBisim | Congruence | BranchingBisim | WeakBisim
        )
    }

    pub(crate) fn is_simulation(self) -> bool {
        matches!(self, Sim | ReadySim | WeakSim)
    }

    pub(crate) fn has_characteristic_formula(self) -> bool {
        self.is_simulation() || matches!(self, Bisim | WeakBisim)
    }

    /// The coarsest bisimilarity with a fast engine that implies this simulation or trace relation.
    pub(super) fn finer_bisimilarity(self) -> Relation {
        match self {
            WeakSim | WeakTrace => BranchingBisim,
            _ if self.strength() == Strength::Weak => DpBranchingBisim,
            _ => Bisim,
        }
    }

    /// The traces that this simulation implies on `lts`.
    pub(super) fn implied_traces(self, lts: &Lts) -> Option<Relation> {
        match self {
            Sim | ReadySim => Some(Trace),
            WeakSim if lts.propositions.is_empty() => Some(WeakTrace),
            _ => None,
        }
    }

    /// The relations that follow from it directly.
    ///
    /// Where there are `propositions`, a weak step may pass through states that a weak trace
    /// records, so weak simulation does not imply weak traces.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn implies(self, propositions: bool) -> &'static [Relation] {
        match self {
            Bisim => &[ReadySim, DpBranchingBisim, Congruence],
            ReadySim => &[Failures, Sim],
            Failures => &[MaximalTrace],
            MaximalTrace => &[Trace],
            Sim => &[Trace, WeakSim],
            Trace | WeakFailures | WeakMaximalTrace => &[WeakTrace],
            DpBranchingBisim => &[
                BranchingBisim,
                FailuresDivergences,
                WeakFailures,
                WeakMaximalTrace,
            ],
            Congruence | BranchingBisim => &[WeakBisim],
            WeakBisim => &[WeakSim],
            WeakSim if !propositions => &[WeakTrace],
            WeakSim | FailuresDivergences | WeakTrace => &[],
        }
    }
}

impl FromStr for Relation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Relation> {
        let plain = ALGORITHM_SUFFIXES
            .iter()
            .find_map(|suffix| name.strip_suffix(suffix))
            .unwrap_or(name);

        for naming in &TABLE {
            if naming.name == plain || naming.aliases.contains(&plain) {
                return Ok(naming.relation);
            }
        }
        Err(unknown_relation(name))
    }
}

/// The error for a name that is not in the table.
fn unknown_relation(name: &str) -> Error {
    if name.contains("timed-") {
        let error = Error::input(format!("`{name}` does not apply here"));
        return error.help("`munu compare` decides timed-bisim, untimed-bisim and untimed-trace");
    }

    let error = Error::input(format!("there is no relation `{name}`"));
    let names: Vec<&str> = Relation::all().map(Relation::name).collect();
    // The nearest name to mCRL2's `dpweak-bisim` would ignore the divergence that it asks about.
    if !name.starts_with("dpweak")
        && let Some(suggestion) = did_you_mean(name, names.iter().copied())
    {
        return error.help(suggestion);
    }
    error.help(format!("the relations are {}", names.join(", ")))
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
