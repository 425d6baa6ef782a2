//! Whether a model that has reached a limit looks infinite, or only large.
//!
//! A network of finite components is finite, however many states it has. So the one sign of an
//! infinite model is a component that keeps finding local states as the search goes on.

use super::tree::ComponentId;

/// A component with fewer local states is not suspected.
const FEWEST_SUSPECTED: usize = 8;
/// The most characters of a component's name that are shown.
const LONGEST_NAME: usize = 60;

/// How many local states each component had at the last stages of a search. Each stage should be
/// some times the size of the one before.
#[derive(Clone, Default)]
pub(crate) struct Growth {
    stages: Vec<Vec<usize>>,
    /// The states that were found at the last stage.
    found: usize,
}

impl Growth {
    pub fn record(&mut self, sizes: Vec<usize>) {
        self.stages.push(sizes);
    }

    /// Records a stage, if the states `found` are four times those of the last.
    pub fn watch(&mut self, found: usize, sizes: impl FnOnce() -> Vec<usize>) {
        if found >= 4 * self.found {
            self.found = found;
            self.record(sizes());
        }
    }

    /// The stages up to a last one. It replaces one that is too near to tell anything.
    pub fn until(&self, found: usize, sizes: Vec<usize>) -> Growth {
        let mut growth = self.clone();
        if found < 2 * self.found {
            growth.stages.pop();
        }
        growth.record(sizes);
        growth
    }

    /// Words on the largest component that has grown in both of the last stages, if any has. `name`
    /// gives the initial state of a component.
    pub fn suspicion(&self, name: impl FnOnce(ComponentId) -> String) -> Option<String> {
        let [.., first, second, last] = &self.stages[..] else {
            return None;
        };
        let components = (0..last.len()).rev();
        let growing = components.filter(|&at| first[at] < second[at] && second[at] < last[at]);
        let suspect = growing.max_by_key(|&at| last[at])?;
        if last[suspect] < FEWEST_SUSPECTED {
            return None;
        }

        let mut name = name(ComponentId(suspect as u32));
        if let Some((end, _)) = name.char_indices().nth(LONGEST_NAME) {
            name.replace_range(end.., " …");
        }
        Some(format!(
            "the model may be infinite, since `{name}` keeps reaching new states"
        ))
    }
}
