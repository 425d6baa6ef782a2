//! The properties that a command is given, in files and in flags.

use std::sync::Arc;

use super::Session;
use super::args::Formulas;
use crate::data::Sorts;
use crate::formula::{Language, Module, Property, Translation};
use crate::source::{Diagnostic, Error, Result, Source};

/// Texts of formulas, each of which sees the definitions of those before it.
#[derive(Default)]
pub(crate) struct Specification {
    pub modules: Vec<Arc<Module>>,
    pub properties: Vec<Property>,
    pub translation: Translation,
    pub data: Option<String>,
}

impl Specification {
    pub fn add(&mut self, source: Source, language: Language, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let imports = self
            .modules
            .iter()
            .filter(|module| language != Language::Mcf && module.statements.iter().any(|s| s.defines()));
        let module = Module::parse(source, language, &Vec::from_iter(imports.cloned()), warnings)?;
        for property in module.properties() {
            property.formula.validate()?;
            self.properties.push(property);
        }
        self.modules.push(module);
        Ok(())
    }

    pub fn declare(&mut self, data: &Source) {
        self.translation.sorts = Sorts::of_specification(data);
        self.data = Some(self.translation.sorts.text.clone());
    }

    pub fn read(files: &[String], formulas: &Formulas, session: &Session) -> Result<Self> {
        let mut specification = Specification::default();
        for name in files {
            let looks_like_formula = name.contains(['(', '<', '[', ' ']);
            let source = session.files.read(name).map_err(|error| {
                error.maybe_help(looks_like_formula.then(|| "a formula needs -e before it".into()))
            })?;
            session.warning(|warnings| specification.add(source, Language::of_file(name), warnings))?;
        }
        let given = [
            (&formulas.formulas, Language::Hml, "<formula>"),
            (&formulas.ctl, Language::Ctl, "<ctl>"),
            (&formulas.ltl, Language::Ltl, "<ltl>"),
        ];
        for (text, language, name) in given
            .into_iter()
            .flat_map(|(texts, language, name)| texts.iter().map(move |text| (text, language, name)))
        {
            session.warning(|warnings| specification.add(Source::new(name, text), language, warnings))?;
        }
        if let Some(name) = &formulas.data {
            specification.declare(&session.files.read(name)?);
        }
        if specification.properties.is_empty() {
            return Err(Error::input("there is no property to check")
                .help("give a file of them, or one such as -e 'Inv(<->tt)'"));
        }
        Ok(specification)
    }
}
