//! What questions share: where files come from, the models already loaded, and the warnings so far.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Files, Result, locked};
use crate::lang::{Known, Loader, Model, ModelOptions, split_argument};
use crate::query::OpenModel;

#[derive(Default)]
pub(crate) struct Session {
    pub files: Files,
    pub budget: Budget,
    models: Arc<Mutex<HashMap<Key, Slot>>>,
    warnings: Mutex<Interner<Diagnostic>>,
}

/// Equal for two arguments that mean the same model.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    file: String,
    start: Option<String>,
    options: ModelOptions,
}

/// Empty until the model has been read. Whoever holds its lock may read or explore it.
type Slot = Arc<Mutex<Option<OpenModel>>>;

impl Session {
    pub fn new(files: Files, budget: Budget) -> Session {
        Session {
            files,
            budget,
            ..Session::default()
        }
    }

    /// A session whose paths are relative to the folder of `file`. It shares the loaded models.
    pub fn beside(&self, file: &Path) -> Session {
        let files = match self.files.folder() {
            Some(folder) => Files::Disk(folder.join(file.parent().unwrap_or(Path::new("")))),
            None => self.files.clone(),
        };
        Session {
            models: self.models.clone(),
            ..Session::new(files, self.budget.clone())
        }
    }

    /// The session's budget, or that of the options if it is lower.
    pub fn budget(&self, options: &ModelOptions) -> Budget {
        let limits = [options.max_states, self.budget.max_states];
        Budget {
            max_states: limits.into_iter().flatten().min(),
            ..self.budget.clone()
        }
    }

    /// Keeps those that are new.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) {
        let mut all = locked(&self.warnings);
        for warning in warnings {
            all.intern(warning);
        }
    }

    /// Runs `work` with a list for its warnings, which are kept even if it fails.
    pub fn warning<T>(&self, work: impl FnOnce(&mut Vec<Diagnostic>) -> T) -> T {
        let mut warnings = Vec::new();
        let result = work(&mut warnings);
        self.warn(warnings);
        result
    }

    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut *locked(&self.warnings))
            .values()
            .to_vec()
    }

    /// Opens a model that has no name of its own, and so is not kept.
    pub fn load(
        &self,
        options: &ModelOptions,
        read: impl FnOnce(&mut Loader) -> Result<Model>,
    ) -> Result<OpenModel> {
        let budget = self.budget(options);
        let mut warnings = Vec::new();
        let model = read(&mut Loader {
            files: &self.files,
            options,
            budget: &budget,
            warnings: &mut warnings,
        });
        self.warn(warnings.iter().cloned());

        let mut model = OpenModel::new(model?, options, &budget);
        model.warnings = warnings;
        Ok(model)
    }

    /// Loads each model once, and holds the options against all of them together.
    pub fn open(&self, arguments: &[&str], options: &ModelOptions) -> Result<()> {
        let mut known = Known::default();
        for argument in arguments {
            self.with_model(argument, options, |model| {
                known.add(&model.facts);
                Ok(())
            })?;
        }
        self.warning(|warnings| options.hold_against(&known, warnings))
    }

    /// Lends the model that `argument` names. `work` must not ask for the same one.
    pub fn with_model<T>(
        &self,
        argument: &str,
        options: &ModelOptions,
        work: impl FnOnce(&mut OpenModel) -> Result<T>,
    ) -> Result<T> {
        let (path, start) = split_argument(argument, &self.files);
        let key = Key {
            file: self.files.identity(path),
            start: start.map(String::from),
            options: options.clone(),
        };
        let slot = locked(&self.models).entry(key).or_default().clone();

        let mut slot = locked(&slot);
        let model = match &mut *slot {
            Some(model) => model,
            None => slot.insert(self.load(options, |loader| loader.argument(argument))?),
        };

        // Each question about a model hears all its warnings, also those that the work adds.
        self.warn(model.warnings.iter().cloned());
        let outcome = work(model);
        self.warn(model.warnings.iter().cloned());
        outcome
    }

    /// Fails if one of the `outputs` is named twice, or is among the `inputs`, which may name models.
    pub fn spare(&self, inputs: &[&str], outputs: &[&str]) -> Result<()> {
        let mut taken = Vec::new();
        for input in inputs {
            let (path, _) = split_argument(input, &self.files);
            if path != "-" {
                taken.push(self.files.identity(path));
            }
        }

        for output in outputs {
            let identity = self.files.identity(output);
            if taken.contains(&identity) {
                let message =
                    format!("cannot write {output}: this command uses it for something else");
                return Err(Error::input(message).help("give the output a name of its own"));
            }
            taken.push(identity);
        }
        Ok(())
    }
}
