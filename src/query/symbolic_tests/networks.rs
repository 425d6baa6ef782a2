//! Random networks that are small enough to list.

use fastrand::Rng;

use crate::base::limits::Budget;
use crate::base::{Files, Input, Result};
use crate::lang::{Engine, Loader, ModelOptions, random_specification};
use crate::lts::Lts;
use crate::query::{OpenModel, Space};
use crate::testing::pick;

/// A network with more states is drawn again.
const MOST_STATES: usize = 400;

/// The text of a model, with the options under which it is read.
#[derive(Debug)]
pub(super) struct Sample {
    pub file: &'static str,
    text: String,
    hidden: Vec<String>,
}

impl Sample {
    /// A network in CCS, over `a`, `b`, `c` and the proposition `p`.
    pub fn ccs(rng: &mut Rng) -> Sample {
        let components = rng.usize(1..=4);
        let mut text = String::new();
        for component in 0..components {
            text += &automaton(rng, component);
        }
        text += &format!("Top = {};", composition(rng, 0, components));

        let mut hidden = Vec::new();
        if rng.u8(0..8) == 0 {
            hidden.push(pick(rng, &["b", "c"]).into());
        }
        Sample {
            file: "m.ccs",
            text,
            hidden,
        }
    }

    /// Clients around a counter of those that are at work. Its diagram is quadratic.
    pub fn star(clients: usize) -> Sample {
        let text = format!(
            "Count(n) = when n < {clients} up.Count(n + 1) + when n > 0 down.Count(n - 1);
             Client = 'up.'down.Client;
             Star = (par i: 1..{clients} . Client | Count(0)) \\ {{up, down}};"
        );
        Sample {
            file: "m.ccs",
            text,
            hidden: Vec::new(),
        }
    }

    /// A network in mCRL2. It may be infinite, or have a fault.
    pub fn mcrl2(rng: &mut Rng) -> Sample {
        Sample {
            file: "m.mcrl2",
            text: random_specification(rng),
            hidden: Vec::new(),
        }
    }

    /// A network in either language, and its whole system.
    pub fn listed(rng: &mut Rng) -> (Sample, Lts) {
        loop {
            let sample = if rng.u8(0..4) == 0 {
                Sample::mcrl2(rng)
            } else {
                Sample::ccs(rng)
            };
            if let Ok(lts) = sample.list() {
                return (sample, lts);
            }
        }
    }

    /// Fails at a fault, or if there are many states.
    pub fn list(&self) -> Result<Lts> {
        self.read(Some(Engine::Explicit), Some(MOST_STATES))?
            .whole()
    }

    /// `None` leaves the choice of the engine to the planner.
    pub fn open(&self, engine: Option<Engine>) -> Result<OpenModel> {
        self.read(engine, None)
    }

    fn read(&self, engine: Option<Engine>, max_states: Option<usize>) -> Result<OpenModel> {
        let options = ModelOptions {
            hide: self.hidden.clone(),
            engine,
            max_states,
            ..ModelOptions::default()
        };
        let budget = Budget {
            max_states,
            ..Budget::default()
        };
        let mut loader = Loader {
            files: &Files::default(),
            options: &options,
            budget: &budget,
            warnings: &mut Vec::new(),
        };
        let model = loader.input(Input::from_text(self.file, &self.text)?, self.file, None)?;
        Ok(OpenModel::new(model, &options, &budget))
    }
}

/// The definitions of one component's local states. It starts in `C{component}_0`.
fn automaton(rng: &mut Rng, component: usize) -> String {
    let states = rng.usize(1..=4);
    let mut text = String::new();
    for state in 0..states {
        let mut steps = vec!["0".to_string()];
        for _ in 0..[0, 1, 1, 1, 2, 2, 3][rng.usize(0..7)] {
            let action = pick(rng, &["a", "a", "'a", "b", "b", "'b", "c", "'c", "tau"]);
            let target = (state + rng.usize(1..=3)) % states;
            steps.push(format!("{action}.C{component}_{target}"));
        }
        let proposition = pick(rng, &["", "", "", "", "{p} "]);
        let choice = steps.join(" + ");
        text += &format!("C{component}_{state} = {proposition}({choice}); ");
    }
    text
}

/// The components from `first` to before `end`, under random operators.
fn composition(rng: &mut Rng, first: usize, end: usize) -> String {
    let mut whole = format!("C{first}_0");
    if end - first > 1 {
        let middle = rng.usize(first + 1..end);
        let left = composition(rng, first, middle);
        let operator = pick(rng, &["|", "|", "|", "|[a]|", "|[b, c]|"]);
        let right = composition(rng, middle, end);
        whole = format!("({left} {operator} {right})");
    }
    if rng.u8(0..3) == 0 {
        let filters = ["\\{c}", "\\{c}", "\\{b}", "/{b}", "[b/a, a/b]", "['b/c]"];
        whole = format!("({whole}{})", pick(rng, &filters));
    }
    whole
}
