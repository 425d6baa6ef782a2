//! The properties that a command is given, in files and in flags.

use std::sync::Arc;

use super::Session;
use super::args::{Formulas, Places};
use crate::base::{Diagnostic, Error, Result, Source};
use crate::data::Sorts;
use crate::formula::recover::{Remains, Unreadable, recover};
use crate::formula::{Language, Module, Property, Translation};

/// Texts of formulas, each of which sees the definitions of those before it.
#[derive(Default)]
pub(crate) struct Specification {
    pub modules: Vec<Arc<Module>>,
    pub properties: Vec<Property>,
    pub translation: Translation,
    pub data: Option<String>,
    /// Every property in the order in which it was asked for, those that cannot be checked too.
    pub asked: Vec<Asked>,
    /// What is wrong with the texts, in the order of reading.
    pub faults: Vec<Error>,
}

pub(crate) enum Asked {
    /// The property with this index.
    Property(usize),
    Faulty {
        name: String,
        formula: String,
        error: Error,
    },
}

impl Specification {
    /// The earlier texts whose definitions one in `language` may use.
    fn imports(&self, language: Language) -> Vec<Arc<Module>> {
        if language == Language::Mcf {
            return Vec::new();
        }
        let defining = self
            .modules
            .iter()
            .filter(|module| module.statements.iter().any(|s| s.defines()));
        defining.cloned().collect()
    }

    /// Fails on the first fault in the text.
    pub fn add(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let asked = self.add_what_is_sound(source, language, warnings);
        self.asked.extend(asked);
        self.sound()
    }

    fn sound(&self) -> Result<()> {
        self.faults.first().cloned().map_or(Ok(()), Err)
    }

    /// Returns what the text asks, in its own order. Its faults are kept in `faults`.
    fn add_what_is_sound(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<Asked> {
        let imports = self.imports(language);
        let Remains { module, unreadable } =
            match Module::parse(source.clone(), language, &imports, warnings) {
                Ok(module) => Remains {
                    module,
                    unreadable: Vec::new(),
                },
                Err(error) => recover(source, language, &imports, error, warnings),
            };

        // An equation is the property only of a text that was meant to have no other.
        let has_claims = module
            .statements
            .iter()
            .any(|statement| !statement.defines());
        let properties = if has_claims || unreadable.is_empty() {
            module.properties()
        } else {
            Vec::new()
        };

        let mut placed = Vec::new();
        for Unreadable {
            span,
            text,
            name,
            is_property,
            error,
        } in unreadable
        {
            self.faults.push(error.clone());
            if is_property {
                let name = name.unwrap_or(text.clone());
                placed.push((
                    span.start,
                    Asked::Faulty {
                        name,
                        formula: text,
                        error,
                    },
                ));
            }
        }
        for property in properties {
            let offset = property.formula.tree.span().start;
            if let Err(error) = property.formula.validate() {
                self.faults.push(error.clone());
                let formula = property.formula.headline();
                let name = property.name.unwrap_or(formula.clone());
                placed.push((
                    offset,
                    Asked::Faulty {
                        name,
                        formula,
                        error,
                    },
                ));
            } else {
                placed.push((offset, Asked::Property(self.properties.len())));
                self.properties.push(property);
            }
        }

        self.modules.push(module);
        placed.sort_by_key(|(offset, _)| *offset);
        placed.into_iter().map(|(_, asked)| asked).collect()
    }

    pub fn declare(&mut self, data: &Source) {
        self.translation.sorts = Sorts::of_specification(data);
        self.data = Some(self.translation.sorts.text.clone());
    }

    /// Fails on the first fault.
    pub fn read(files: &[String], formulas: &Formulas, session: &Session) -> Result<Self> {
        let specification =
            Specification::read_what_is_sound(files, formulas, &Places::default(), session)?;
        specification.sound()?;
        Ok(specification)
    }

    /// Files are read first, so that any formula may use their definitions.
    pub fn read_what_is_sound(
        files: &[String],
        formulas: &Formulas,
        places: &Places,
        session: &Session,
    ) -> Result<Self> {
        let mut texts = Vec::new();
        for name in files {
            let looks_like_formula = name.contains(['(', '<', '[', ' ']);
            let source = session.files.read(name).map_err(|error| {
                error.maybe_help(looks_like_formula.then(|| "a formula needs -e before it".into()))
            })?;
            texts.push((source, Language::of_file(name)));
        }
        for text in &formulas.formulas {
            texts.push((Source::new("<formula>", text), Language::Hml));
        }
        for text in &formulas.ctl {
            texts.push((Source::new("<ctl>", text), Language::Ctl));
        }
        for text in &formulas.ltl {
            texts.push((Source::new("<ltl>", text), Language::Ltl));
        }

        let mut specification = Specification::default();
        let mut placed = Vec::new();
        for (index, (source, language)) in texts.into_iter().enumerate() {
            let asked = session
                .warning(|warnings| specification.add_what_is_sound(source, language, warnings));
            placed.push((places.0.get(index), asked));
        }
        placed.sort_by_key(|(place, _)| *place);
        specification.asked = placed.into_iter().flat_map(|(_, asked)| asked).collect();

        if let Some(name) = &formulas.data {
            specification.declare(&session.files.read(name)?);
        }
        if specification.asked.is_empty() {
            specification.sound()?;
            return Err(Error::input("there is no property to check")
                .help("give a file of them, or one such as -e 'Inv(<->tt)'"));
        }
        Ok(specification)
    }
}
