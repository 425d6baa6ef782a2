//! The first line, `des (INITIAL, TRANSITIONS, STATES)`.

use crate::base::{Diagnostic, Error, Place, Result, count, grouped};
use crate::lang::listed::refusals::PROBABILISTIC;

/// What the first line declares.
pub(super) struct Header {
    pub initial: u32,
    pub size: Size,
    pub place: Place,
}

/// How large a system is, by its header or by its lines.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub transitions: u64,
    pub states: u64,
}

impl Header {
    /// Reads `line`, which has this number in the file `name`.
    pub fn parse(name: &str, line_number: usize, line: &str) -> Result<Self> {
        let place = Place::new(name, line_number, line, 0..line.trim_end().len());

        let fields = between_brackets(line).unwrap_or_default();
        if fields.contains('/') {
            return Err(Error::input(PROBABILISTIC).at(place));
        }
        let Some([initial, transitions, states]) = three_numbers(fields) else {
            let error = Error::input("this is not the header of an .aut file").at(place);
            return Err(error.help("the first line is `des (INITIAL, TRANSITIONS, STATES)`"));
        };

        if initial >= states.min(u32::MAX.into()) {
            let message =
                format!("the initial state is {initial}, but the header declares {states} states");
            let error = Error::input(message).at(place);
            return Err(error.help("states are numbered from 0"));
        }

        Ok(Header {
            initial: initial as u32,
            size: Size {
                transitions,
                states,
            },
            place,
        })
    }

    /// Holds the size that was `found` against the header, and tells how many states the system
    /// has. Too few transitions are an error, since the file may be cut off.
    pub fn reconcile(&self, found: Size, warnings: &mut Vec<Diagnostic>) -> Result<u64> {
        let declared = self.size;
        let states = found.states.max(declared.states);

        if found.transitions < declared.transitions {
            let message = mismatch(declared.transitions, "transition", found.transitions);
            let mended = format!("des ({},{},{states})", self.initial, found.transitions);
            let help = format!(
                "the file is cut off, or its header is wrong; if the file is whole, write `{mended}`"
            );
            return Err(Error::input(message).at(self.place.clone()).help(help));
        }

        if found.transitions > declared.transitions {
            warnings.push(self.surplus(declared.transitions, "transition", found.transitions));
        }
        if found.states > declared.states {
            warnings.push(self.surplus(declared.states, "state", found.states));
        }
        Ok(states)
    }

    /// The warning that the file has more of `noun` than it declares.
    fn surplus(&self, declared: u64, noun: &str, found: u64) -> Diagnostic {
        Diagnostic::warning(mismatch(declared, noun, found))
            .at(self.place.clone())
            .help("all of them were read")
    }
}

/// What stands for the dots in `des (…)`.
fn between_brackets(line: &str) -> Option<&str> {
    let rest = line.trim().strip_prefix("des")?;
    rest.trim().strip_prefix('(')?.strip_suffix(')')
}

fn three_numbers(fields: &str) -> Option<[u64; 3]> {
    let mut numbers: Vec<u64> = Vec::new();
    for field in fields.split(',') {
        numbers.push(field.trim().parse().ok()?);
    }
    numbers.try_into().ok()
}

fn mismatch(declared: u64, noun: &str, found: u64) -> String {
    let declared = count(declared as usize, noun);
    let found = grouped(found as usize);
    format!("the header declares {declared}, but the file has {found}")
}
