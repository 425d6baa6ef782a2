//! What commands share: where files come from and go, the models already loaded, and the warnings so far.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Files, Result, locked};
use crate::lang::{Model, ModelOptions};
use crate::lts::Emphasis;
use crate::lts::Lts;
use crate::print::system::Format;

/// A model with the warnings that reading it gave.
type Slot = Arc<Mutex<Option<(Model, Vec<Diagnostic>)>>>;

#[derive(Default)]
pub(crate) struct Session {
    pub files: Files,
    pub budget: Budget,
    models: Arc<Mutex<HashMap<(String, ModelOptions), Slot>>>,
    warnings: Mutex<Vec<Diagnostic>>,
    /// What kept some properties from their verdicts.
    errors: Mutex<Vec<Error>>,
}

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
        let files = match &self.files {
            Files::Disk(folder) => Files::Disk(folder.join(file.parent().unwrap_or(Path::new("")))),
            memory => memory.clone(),
        };
        Session {
            models: self.models.clone(),
            ..Session::new(files, self.budget.clone())
        }
    }

    pub fn budget(&self, options: &ModelOptions) -> Budget {
        Budget {
            max_states: [options.max_states, self.budget.max_states]
                .into_iter()
                .flatten()
                .min(),
            ..self.budget.clone()
        }
    }

    pub fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) {
        let mut all = locked(&self.warnings);
        for warning in warnings {
            if !all.contains(&warning) {
                all.push(warning);
            }
        }
    }

    /// Runs `work` with a list for its warnings, which are kept even if it fails.
    pub fn warning<T>(&self, work: impl FnOnce(&mut Vec<Diagnostic>) -> T) -> T {
        let mut warnings = Vec::new();
        let result = work(&mut warnings);
        self.warn(warnings);
        result
    }

    pub fn keep_errors(&self, errors: impl IntoIterator<Item = Error>) {
        locked(&self.errors).extend(errors);
    }

    pub fn take_errors(&self) -> Vec<Error> {
        std::mem::take(&mut locked(&self.errors))
    }

    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut locked(&self.warnings))
    }

    /// Loads each model once, and holds the options against all of them together.
    pub fn open(&self, arguments: &[&str], options: &ModelOptions) -> Result<()> {
        let (mut constants, mut alphabet) = (Vec::new(), Vec::new());
        for argument in arguments {
            self.with_model(argument, options, |model| {
                constants.extend(model.constants.keys().cloned());
                alphabet.extend_from_slice(&model.alphabet);
                Ok(())
            })?;
        }
        self.warning(|warnings| options.check_names(&alphabet, warnings));
        options.check_settings(&constants)
    }

    pub fn with_model<T>(
        &self,
        argument: &str,
        options: &ModelOptions,
        work: impl FnOnce(&mut Model) -> Result<T>,
    ) -> Result<T> {
        let (path, start) = crate::lang::split_argument(argument, &self.files);
        let key = (
            format!("{}\0{start:?}", self.files.identity(path)),
            options.clone(),
        );
        let slot = locked(&self.models).entry(key).or_default().clone();
        let mut slot = locked(&slot);
        if slot.is_none() {
            let mut warnings = Vec::new();
            let opened = Model::open(
                argument,
                &self.files,
                options,
                &self.budget(options),
                &mut warnings,
            );
            self.warn(warnings.iter().cloned());
            *slot = Some((opened?, warnings));
        }
        let (model, warnings) = slot.as_mut().expect("the model was just opened");
        self.warn(warnings.iter().cloned());
        work(model)
    }

    /// The whole systems, and a line for each model whose process was not named.
    pub fn systems<const N: usize>(
        &self,
        arguments: [&str; N],
        options: &ModelOptions,
    ) -> Result<([Lts; N], String)> {
        self.open(&arguments, options)?;
        let (mut systems, mut remarks) = (Vec::new(), String::new());
        for argument in arguments {
            systems.push(self.with_model(argument, options, |model| {
                remarks.extend(model.remark.iter().map(|remark| format!("({remark})\n")));
                model.whole()
            })?);
        }
        Ok((
            systems
                .try_into()
                .map_err(|_| Error::bug("a model went missing"))?,
            remarks,
        ))
    }

    /// Fails if one of the `outputs` is among the `inputs`, which may be `MODEL` arguments, or is named twice.
    pub fn spare<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a String>,
        outputs: &[&Option<String>],
    ) -> Result<()> {
        let paths = inputs
            .into_iter()
            .map(|input| crate::lang::split_argument(input, &self.files).0);
        let mut taken = Vec::from_iter(
            paths
                .filter(|&path| path != "-")
                .map(|path| self.files.identity(path)),
        );
        for output in outputs.iter().copied().flatten() {
            let identity = self.files.identity(output);
            if taken.contains(&identity) {
                let error = Error::input(format!(
                    "cannot write {output}: this command uses it for something else"
                ));
                return Err(error.help("give the output a name of its own"));
            }
            taken.push(identity);
        }
        Ok(())
    }

    pub fn write_system(&self, name: &str, lts: &Lts, emphasis: Option<&Emphasis>) -> Result<()> {
        let format = Format::of_output(name)?;
        self.warning(|warnings| format.admit(lts, warnings))?;
        self.files
            .write(name, |out| format.write(lts, emphasis, out))
    }
}
