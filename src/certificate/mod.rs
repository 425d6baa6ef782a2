//! Proofs that can be stored, and a checker for them that uses neither `eval` nor the engines of `relation`.
//!
//! A certificate is JSON. States are numbers, and so are the nodes of a formula's system of equations.

mod difference;
pub(crate) mod earlier;
mod likeness;
pub(crate) mod reading;
mod strategy;
pub(crate) mod write;

use serde::{Deserialize, Serialize};

use crate::base::{Error, Result, Source};
use crate::formula::Language;
use crate::lang::ModelOptions;
use crate::lts::Lts;
use crate::relation::{Relation, Side};

pub(crate) use strategy::verify as verify_strategy;

const FORMAT: u64 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Certificate {
    #[serde(rename = "munu-certificate")]
    format: u64,
    /// How the models are read.
    pub options: ModelOptions,
    pub claim: Claim,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Claim {
    /// Each text may use the definitions of those before it. `data` declares the sorts.
    Check {
        texts: Vec<Text>,
        data: Option<String>,
        proofs: Vec<Strategy>,
    },
    /// With `preorder`, about the left being below the right.
    Compare {
        relation: String,
        preorder: bool,
        holds: bool,
        proof: Proof,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Text {
    pub name: String,
    pub language: Language,
    pub text: String,
}

/// That one property's formula has the given truth.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Strategy {
    /// Its place among the properties of all the texts.
    pub property: usize,
    pub truth: bool,
    /// How many states were explored, unless all were.
    pub explored: Option<usize>,
    pub instances: usize,
    /// An initial state where it fails, if it does.
    pub start: u32,
    /// The winner's moves where there are several: from a node and a state, to a node and a state.
    pub moves: Vec<[u32; 4]>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Proof {
    /// For each reachable state of each side, a class of states that are strongly or branching bisimilar.
    /// `groups` merges classes into a weak bisimulation; `pairs` of classes, with the identity, are a simulation.
    Relation {
        classes: [Vec<Option<u32>>; 2],
        groups: Vec<u32>,
        pairs: Vec<[u32; 2]>,
    },
    Formula {
        text: String,
        holds_in: Side,
    },
    /// The propositions at the start, then each action with the propositions after it.
    Trace {
        side: Side,
        start: Vec<String>,
        steps: Vec<(String, Vec<String>)>,
    },
}

/// The first faulty step of a proof, in words.
pub(crate) type Flaw = String;

impl Certificate {
    pub fn new(options: &ModelOptions, claim: Claim) -> Self {
        Certificate {
            format: FORMAT,
            options: options.clone(),
            claim,
        }
    }

    pub fn parse(source: &Source) -> Result<Certificate> {
        #[derive(Deserialize)]
        struct Header {
            #[serde(rename = "munu-certificate")]
            format: u64,
        }
        let unreadable = |error| source.json_error("a munu certificate", &error);
        let Header { format } = serde_json::from_str(&source.text).map_err(unreadable)?;
        if format != FORMAT {
            let error = Error::input(format!(
                "{} is a certificate of format {format}; this munu reads format {FORMAT}",
                source.name
            ));
            return Err(error.help("use a newer munu"));
        }
        serde_json::from_str(&source.text).map_err(unreadable)
    }
}

/// Whether `proof` shows that the claim about `models` is right.
pub(crate) fn verify_comparison(
    models: [&Lts; 2],
    relation: Relation,
    preorder: bool,
    holds: bool,
    proof: &Proof,
) -> Result<(), Flaw> {
    let models = models.map(Lts::without_aliases);
    let models = models.each_ref();
    let lower: &[Side] = if preorder && !relation.is_symmetric() {
        &[Side::Left]
    } else {
        &[Side::Left, Side::Right]
    };
    let by_game = relation.is_symmetric() || relation.is_simulation();
    match proof {
        Proof::Relation {
            classes,
            groups,
            pairs,
        } if holds && by_game => likeness::verify(models, relation, lower, classes, groups, pairs),
        Proof::Formula { text, holds_in } if !holds && by_game => {
            difference::verify_formula(models, relation, lower, text, *holds_in)
        }
        Proof::Trace { side, start, steps } if !holds && !by_game && lower.contains(side) => {
            difference::verify_trace(
                [models[*side as usize], models[side.other() as usize]],
                relation,
                start,
                steps,
            )
        }
        _ => Err("a proof of this kind cannot show this claim".into()),
    }
}

#[cfg(test)]
mod tests;
