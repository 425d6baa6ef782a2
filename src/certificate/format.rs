//! What a certificate holds.
//!
//! It is stored as JSON, so the names and shapes of these types are the format. States are numbers,
//! and so are the nodes of a formula's system of equations.

use serde::{Deserialize, Serialize};

use crate::base::{Error, Result, Source};
use crate::formula::Language;
use crate::formula::system::Route;
use crate::lang::ModelOptions;
use crate::relation::Side;

/// The one format that is read and written.
const FORMAT: u64 = 1;

/// A claim with its proof. The models are not part of it.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Certificate {
    #[serde(rename = "munu-certificate")]
    format: u64,
    /// How the models are read.
    pub options: ModelOptions,
    pub claim: Claim,
}

/// What a certificate says about its models, and why.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Claim {
    /// Each text may use the definitions of those before it. `data` has the sorts and constants that
    /// were given beside them, or all the declarations if a proof takes the typed route.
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

/// Definitions and properties, as they were written.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Text {
    pub name: String,
    pub language: Language,
    pub text: String,
}

/// The proof that one property's formula has the given truth.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Strategy {
    /// Its place among the properties of all the texts.
    pub property: usize,
    pub truth: bool,
    /// How many states were explored, unless all were.
    pub explored: Option<usize>,
    /// How many instances of fixpoints with parameters the translation may write out.
    pub instances: usize,
    /// How the formula's data was evaluated. A munu that does not know this key checks the moves
    /// against its own translation, so it too accepts only what is proved.
    #[serde(default, skip_serializing_if = "Route::is_untyped")]
    pub route: Route,
    /// Whether premises of strong fairness were kept out of the automaton. The same holds of this key.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fairness_apart: bool,
    /// An initial state where it fails, if it does.
    pub start: u32,
    /// The winner's moves where there are several: from a node and a state, to a node and a state.
    pub moves: Vec<[u32; 4]>,
}

/// The proof that two systems are related, or that they are not.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Proof {
    /// A relation that holds.
    Relation {
        /// For each reachable state of each side, a class of states that are strongly or branching
        /// bisimilar.
        classes: [Vec<Option<u32>>; 2],
        /// For each class its group. The groups are a weak bisimulation.
        groups: Vec<u32>,
        /// Pairs of classes, the lower first. With the identity they are a simulation.
        pairs: Vec<[u32; 2]>,
    },
    /// A formula that holds on one side alone.
    Formula { text: String, holds_in: Side },
    /// A trace of `side` that the other side does not match.
    Trace {
        side: Side,
        /// The propositions at the start.
        start: Vec<String>,
        /// Each action, with the propositions after it.
        steps: Vec<(String, Vec<String>)>,
    },
}

/// The first faulty step of a proof, in words.
pub(crate) type Flaw = String;

/// The part of a certificate that every format has.
#[derive(Deserialize)]
struct Header {
    #[serde(rename = "munu-certificate")]
    format: u64,
}

impl Certificate {
    pub fn new(options: &ModelOptions, claim: Claim) -> Self {
        Certificate {
            format: FORMAT,
            options: options.clone(),
            claim,
        }
    }

    /// Reads the header first, so that another format is reported as such and not as bad JSON.
    pub fn parse(source: &Source) -> Result<Certificate> {
        let Header { format } = from_json(source)?;
        if format != FORMAT {
            let error = Error::input(format!(
                "{} is a certificate of format {format}; this munu reads format {FORMAT}",
                source.name
            ));
            return Err(error.help("use a newer munu"));
        }

        from_json(source)
    }
}

fn from_json<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T> {
    serde_json::from_str(&source.text)
        .map_err(|error| source.json_error("a munu certificate", &error))
}
