//! The relations, their names, and how they imply each other.

use std::fmt;
use std::str::FromStr;

use crate::base::{Error, Result, did_you_mean};
use crate::lts::Strength;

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

/// Each with its name, its other names, and what related systems are called. No row implies an earlier one.
#[rustfmt::skip]
const TABLE: [(Relation, &str, &[&str], &str); 15] = [
    (Bisim, "bisim", &["strong", "strong-bisim", "strongeq"], "bisimilar"),
    (ReadySim, "ready-sim", &[], "ready similar"),
    (Failures, "failures", &[], "failures equivalent"),
    (MaximalTrace, "maximal-trace", &["completed-trace"], "maximal-trace equivalent"),
    (Sim, "sim", &["simulation"], "similar"),
    (Trace, "trace", &["trace-ac"], "trace equivalent"),
    (DpBranchingBisim, "dpbranching-bisim", &["dpbranching"], "divergence-preserving branching bisimilar"),
    (Congruence, "congruence", &["cong"], "observationally congruent"),
    (BranchingBisim, "branching-bisim", &["branching", "branchingeq"], "branching bisimilar"),
    (WeakBisim, "weak-bisim", &["weak", "eq", "obseq"], "weakly bisimilar"),
    (FailuresDivergences, "failures-divergences", &["failures-divergence"], "failures-divergences equivalent"),
    (WeakFailures, "weak-failures", &["stable-failures"], "stable-failures equivalent"),
    (WeakMaximalTrace, "weak-maximal-trace", &[], "weak maximal-trace equivalent"),
    (WeakSim, "weak-sim", &[], "weakly similar"),
    (WeakTrace, "weak-trace", &["weak-trace-ac", "may", "mayeq", "maypre"], "weak-trace equivalent"),
];

impl Relation {
    /// Finest first.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Relation> + Clone {
        TABLE.iter().map(|row| row.0)
    }

    pub(crate) fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn adjective(self) -> &'static str {
        TABLE[self as usize].3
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

    /// The relations that follow from it directly. Where there are `propositions`, a weak step may pass
    /// through states that a weak trace records, so weak simulation no longer implies weak traces.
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
        // mCRL2's suffixes choose an algorithm, not a relation.
        let plain = ["-gv", "-gjkw", "-jgkw", "-gj", "-sig"]
            .iter()
            .find_map(|suffix| name.strip_suffix(suffix))
            .unwrap_or(name);
        TABLE
            .iter()
            .find(|row| row.1 == plain || row.2.contains(&plain))
            .map(|row| row.0)
            .ok_or_else(|| {
                let names = || Relation::all().map(Relation::name);
                if name.contains("timed-") {
                    return Error::input(format!("`{name}` does not apply here")).help(
                        "`munu compare` decides timed-bisim, untimed-bisim and untimed-trace",
                    );
                }
                // The nearest name to mCRL2's `dpweak-bisim` would ignore the divergence that it asks about.
                let help =
                    did_you_mean(name, names().filter(|_| !name.starts_with("dpweak"))).unwrap_or(
                        format!("the relations are {}", Vec::from_iter(names()).join(", ")),
                    );
                Error::input(format!("there is no relation `{name}`")).help(help)
            })
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
