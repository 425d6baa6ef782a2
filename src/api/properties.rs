//! Files of properties.

use std::fmt;
use std::path::Path;

use crate::base::{Diagnostic, Error, Input, Result, Source};
use crate::formula::Language;
use crate::query::Specification;

/// The properties that `.hml` and `.mcf` texts state. A text may use the definitions of those
/// before it.
///
/// ```
/// use munu::{LoadOptions, Model, Properties};
///
/// let properties = Properties::default().file("models/protocol.hml")?;
/// let mut model = Model::open("models/protocol.ccs:Protocol", &LoadOptions::default())?;
/// for verdict in model.check_all(&properties)? {
///     verdict.assert_holds();
/// }
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Properties {
    specification: Specification,
    warnings: Vec<Diagnostic>,
}

impl Properties {
    /// Adds a file: mCRL2's syntax if its name ends in `.mcf`, and otherwise munu's own.
    ///
    /// # Errors
    /// If it cannot be read, or has a fault.
    pub fn file(self, path: impl AsRef<Path>) -> Result<Self> {
        self.with(Input::from_path(path.as_ref())?.into_source()?)
    }

    /// Adds a text, as if it were a file with this name.
    ///
    /// # Errors
    /// If it has a fault.
    pub fn text(self, name: &str, text: &str) -> Result<Self> {
        self.with(Input::from_text(name, text)?.into_source()?)
    }

    /// Takes the declarations of data and actions from the text of an mCRL2 specification. A model
    /// that is such a specification has its own.
    pub fn data(mut self, specification: &str) -> Self {
        self.specification
            .declare(&Source::new("<data>", specification));
        self
    }

    /// What reading the texts found doubtful.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn with(mut self, source: Source) -> Result<Self> {
        let language = Language::of_file(&source.name);
        self.specification
            .add(source, language, &mut self.warnings)?;
        Ok(self)
    }

    /// Fails if there is no property, since a test of none could not fail.
    pub(super) fn specification(&self) -> Result<&Specification> {
        if self.specification.properties.is_empty() {
            return Err(Error::input("there is no property to check"));
        }
        Ok(&self.specification)
    }
}

impl fmt::Debug for Properties {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list()
            .entries(&self.specification.properties)
            .finish()
    }
}
