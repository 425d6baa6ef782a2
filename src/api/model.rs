//! A model that is explored only as far as each question needs.

use std::fmt;
use std::io::Read;
use std::path::Path;

use super::comparison::Comparison;
use super::options::LoadOptions;
use super::properties::Properties;
use super::verdict::{Verdict, WISHES};
use crate::base::{Diagnostic, Error, Files, Input, Result};
use crate::formula::{Formula, Translation};
use crate::lang::{self, Known, Loader, split_argument};
use crate::lts::{Lts, StateId};
use crate::query::plan::assertion;
use crate::query::{Criterion, OpenModel, Space, plan};

/// A model in any language that the command reads, and answered by the same routes: on the fly,
/// or on zones for timed automata. What has been explored is kept for the next question.
///
/// ```
/// use munu::{LoadOptions, Model};
///
/// // This counter has no end, but the answer lies near its start.
/// let mut counter = Model::from_text("counter.ccs", "C = up.(C | down.0);", &LoadOptions::default())?;
/// let verdict = counter.check(&"Inv([down][down]ff)".parse()?)?;
///
/// let actions: Vec<_> = verdict.path().unwrap().iter().map(|(action, _)| action).collect();
/// assert_eq!(actions, ["up", "up", "down", "down"]);
/// # Ok::<(), munu::Error>(())
/// ```
pub struct Model {
    pub(super) open: OpenModel,
}

impl Model {
    /// A model named as on the command line: `PATH`, `PATH:START` or `:PROCESS`.
    ///
    /// # Errors
    /// If it cannot be read, is malformed, or does not fit the options.
    pub fn open(model: &str, options: &LoadOptions) -> Result<Model> {
        Model::load(options, |loader| {
            let Some(start) = &options.start else {
                return loader.argument(model);
            };
            match split_argument(model, loader.files) {
                (path, None) => loader.input(loader.files.open(path)?, path, Some(start)),
                (_, Some(other)) => Err(Error::input(format!(
                    "the model is to start both in `{other}` and in `{start}`"
                ))),
            }
        })
    }

    /// The model in a file, which may be gzipped. Its extension, or else its content, tells the language.
    ///
    /// # Errors
    /// As [`Model::open`].
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Model> {
        Model::from_input(Input::from_path(path.as_ref())?, options)
    }

    /// The model in `text`, as if it were a file with this name.
    ///
    /// # Errors
    /// As [`Model::open`].
    pub fn from_text(name: &str, text: &str, options: &LoadOptions) -> Result<Model> {
        Model::from_input(Input::from_text(name, text)?, options)
    }

    /// The model that `reader` gives, as if it were a file with this name.
    ///
    /// # Errors
    /// As [`Model::open`].
    pub fn from_reader(
        name: &str,
        reader: impl Read + Send + 'static,
        options: &LoadOptions,
    ) -> Result<Model> {
        Model::from_input(Input::new(name, reader, None)?, options)
    }

    /// A finished system, for what only a `Model` has: options, files of properties, certificates.
    ///
    /// # Errors
    /// If it does not fit the options.
    pub fn from_lts(lts: Lts, options: &LoadOptions) -> Result<Model> {
        Model::load(options, |loader| {
            loader.listed(lts, "the system", options.start.as_deref())
        })
    }

    fn from_input(input: Input, options: &LoadOptions) -> Result<Model> {
        let name = input.name.clone();
        Model::load(options, |loader| {
            loader.input(input, &name, options.start.as_deref())
        })
    }

    fn load(
        options: &LoadOptions,
        read: impl FnOnce(&mut Loader) -> Result<lang::Model>,
    ) -> Result<Model> {
        let budget = options.budget();
        let mut warnings = Vec::new();
        let model = read(&mut Loader {
            files: &Files::default(),
            options: &options.model,
            budget: &budget,
            warnings: &mut warnings,
        })?;

        let mut known = Known::default();
        known.add(&model.facts);
        options.model.hold_against(&known, &mut warnings)?;

        let mut open = OpenModel::new(model, &options.model, &budget);
        open.warnings = warnings;
        Ok(Model { open })
    }

    /// What reading it, and exploring it so far, have found doubtful.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.open.warnings
    }

    /// The whole system, or for timed automata the time-abstract one. The states in this model's
    /// verdicts are its states.
    ///
    /// # Errors
    /// If exploring it meets a fault or reaches a limit.
    pub fn lts(&mut self) -> Result<Lts> {
        self.open.whole()
    }

    /// Whether all initial states satisfy `formula`.
    ///
    /// # Errors
    /// If the formula needs data that munu does not evaluate, the part of the model that it
    /// needs has a fault, or a limit is reached.
    pub fn check(&mut self, formula: &Formula) -> Result<Verdict> {
        let budget = self.open.budget.clone();
        Verdict::decide(
            &assertion(formula),
            &Translation::default(),
            WISHES,
            &mut self.open,
            &budget,
        )
    }

    /// A verdict for each property, in their order.
    ///
    /// # Errors
    /// As [`Model::check`], or if there is no property.
    pub fn check_all(&mut self, properties: &Properties) -> Result<Vec<Verdict>> {
        let specification = properties.specification()?;
        let budget = self.open.budget.clone();

        let mut verdicts = Vec::new();
        for property in &specification.properties {
            let translation = &specification.translation;
            verdicts.push(Verdict::decide(
                property,
                translation,
                WISHES,
                &mut self.open,
                &budget,
            )?);
        }
        Ok(verdicts)
    }

    /// The states of [`Model::lts`] in which `formula` is true, in order.
    ///
    /// # Errors
    /// As [`Model::check`].
    pub fn satisfying(&mut self, formula: &Formula) -> Result<Vec<StateId>> {
        let budget = self.open.budget.clone();
        plan::satisfying(&mut self.open, formula, &budget)
    }

    /// Whether this model, on the left, is related to `other`. This one's limit bounds the work.
    ///
    /// ```
    /// use munu::{Criterion, LoadOptions, Model, Relation};
    ///
    /// let mut moody = Model::open(":coin.tea.0 + coin.coffee.0", &LoadOptions::default())?;
    /// let mut fair = Model::open(":coin.(tea.0 + coffee.0)", &LoadOptions::default())?;
    /// assert!(!moody.compare(&mut fair, Relation::Sim)?.holds());
    /// moody.compare(&mut fair, Criterion::preorder(Relation::Sim))?.assert_holds();
    /// # Ok::<(), munu::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Model::lts`], or if the relation is timed and one of the models is not.
    pub fn compare(&mut self, other: &mut Model, by: impl Into<Criterion>) -> Result<Comparison> {
        let budget = self.open.budget.clone();
        Comparison::decide(by.into(), [&mut self.open, &mut other.open], &budget)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model")
            .field("options", &self.open.options)
            .finish_non_exhaustive()
    }
}
