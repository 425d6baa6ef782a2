//! From a process to its network.

use std::sync::Arc;

use super::program::{Definition, Program};
use super::syntax::Process;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result};
use crate::lts::Constants;
use crate::network::Explorer;

/// A process, ready to be explored.
pub(crate) struct Compiled {
    pub explorer: Explorer,
    pub constants: Constants,
    /// The channels and propositions that it mentions.
    pub vocabulary: Vec<String>,
}

/// The process `start`, over the definitions of `program`.
pub(crate) fn compile(
    program: Arc<Program>,
    start: &Definition<Process>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Compiled> {
    let explorer = Explorer::new(program, start, budget, warnings)?;
    Ok(Compiled {
        constants: explorer.constants.clone(),
        vocabulary: explorer.alphabet.to_vec(),
        explorer,
    })
}
