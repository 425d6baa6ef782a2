//! From the text of a specification to its exploration.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::events::Events;
use super::network::Network;
use super::specification::Specification;
use super::{check, parse};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result, Source};
use crate::data;
use crate::lts::Vocabulary;
use crate::network::{Blueprint, Exploration, Search};

/// A specification that has been read, with the names that options and front ends may use.
pub(crate) struct Read {
    pub exploration: Box<dyn Exploration>,
    pub blueprint: Blueprint,
    /// The constants that a setting may change.
    pub constants: Vec<String>,
    /// The processes that take no parameters.
    pub starts: Vec<String>,
    /// The names of its actions.
    pub vocabulary: Vec<String>,
}

/// `start` is a process to take the place of `init`.
pub(crate) fn read(
    source: Source,
    start: Option<&str>,
    settings: &BTreeMap<String, data::Value>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Read> {
    let source = Arc::new(source.into_plain(Some('%')));
    let specification = Arc::new(checked(source, start, settings, warnings)?);
    let theory = specification.theory.clone();
    let starts = starts(&specification);
    let network = Network::new(specification.clone(), budget)?;

    let signatures = &network.wiring.signatures;
    let mut vocabulary = signatures.names().to_vec();
    vocabulary.push(signatures.termination());

    let constants = data::check::settable_constants(&theory).into_iter();
    let constants = constants
        .map(|constant| theory.functions[constant.index()].name.clone())
        .collect();

    let search = Search::new(
        network,
        Vocabulary::Only(vocabulary.clone().into()),
        theory,
        budget.clone(),
    );
    Ok(Read {
        exploration: Box::new(search),
        blueprint: blueprint(specification, budget.clone()),
        constants,
        starts,
        vocabulary,
    })
}

fn blueprint(specification: Arc<Specification>, budget: Budget) -> Blueprint {
    Arc::new(move || {
        let network = Network::new(specification.clone(), &budget)?;
        Ok(Box::new(Events::new(network)))
    })
}

fn checked(
    source: Arc<Source>,
    start: Option<&str>,
    settings: &BTreeMap<String, data::Value>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Specification> {
    let text = parse::specification(&source)?;
    let Some(start) = start else {
        return check::specification(&source, &text, None, settings, warnings);
    };

    let start = Arc::new(Source::new("<process>", start).into_plain(None));
    let process = parse::process(&start)?;
    check::specification(&source, &text, Some((&start, &process)), settings, warnings)
}

fn starts(specification: &Specification) -> Vec<String> {
    let defined = &specification.definitions[..specification.start().index()];
    let plain = defined
        .iter()
        .filter(|definition| definition.parameters.is_empty());
    plain.map(|definition| definition.name.clone()).collect()
}
