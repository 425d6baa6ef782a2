//! The properties that a question is about, from any number of texts.

use std::sync::Arc;

use crate::base::{Diagnostic, Error, Result, Source};
use crate::certificate::{Claim, Strategy, Text};
use crate::formula::recover::{Remains, recover};
use crate::formula::{Declared, Language, Module, Property, Translation};

/// Texts of formulas, each of which sees the definitions of those before it.
#[derive(Clone, Default)]
pub(crate) struct Specification {
    pub modules: Vec<Arc<Module>>,
    /// Those that can be checked, in the order of reading.
    pub properties: Vec<Property>,
    pub translation: Translation,
    /// What is wrong with the texts, in the order of reading.
    pub faults: Vec<Error>,
}

/// What one text states.
pub(super) struct Reading {
    /// Those that parse. They have yet to be admitted.
    pub properties: Vec<Property>,
    #[cfg(feature = "cli")]
    pub unreadable: Vec<crate::formula::recover::Unreadable>,
}

impl Specification {
    /// Fails on the first fault in the text.
    pub fn add(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        for property in self.read(source, language, warnings).properties {
            // A fault is kept in `faults`, behind any earlier one.
            self.admit(property).ok();
        }
        self.require_sound()
    }

    pub fn require_sound(&self) -> Result<()> {
        match self.faults.first() {
            Some(fault) => Err(fault.clone()),
            None => Ok(()),
        }
    }

    /// Takes in the definitions of a text. Its faults of syntax are kept in `faults`.
    pub(super) fn read(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Reading {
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
        let mut properties = Vec::new();
        if has_claims || unreadable.is_empty() {
            properties = module.properties();
        }
        self.modules.push(module);

        for statement in &unreadable {
            self.faults.push(statement.error.clone());
        }
        Reading {
            properties,
            #[cfg(feature = "cli")]
            unreadable,
        }
    }

    /// The earlier texts whose definitions one in `language` may use.
    fn imports(&self, language: Language) -> Vec<Arc<Module>> {
        if language == Language::Mcf {
            return Vec::new();
        }
        self.modules
            .iter()
            .filter(|module| has_definitions(module))
            .cloned()
            .collect()
    }

    /// Keeps a property and returns its index, unless it has a fault that needs no model to be
    /// found. That is kept in `faults`.
    pub(super) fn admit(&mut self, property: Property) -> Result<usize> {
        if let Err(error) = property.formula.validate() {
            self.faults.push(error.clone());
            return Err(error);
        }
        self.properties.push(property);
        Ok(self.properties.len() - 1)
    }

    /// Takes the declarations from an mCRL2 specification.
    pub fn declare(&mut self, data: &Source) {
        self.translation.declared = Some(Arc::new(Declared::read(data)));
    }

    /// What a certificate stores, given a proof for each property.
    pub fn claim(&self, proofs: Vec<Strategy>) -> Claim {
        debug_assert_eq!(proofs.len(), self.properties.len());

        let mut texts = Vec::new();
        for module in &self.modules {
            texts.push(Text {
                name: module.source.name.clone(),
                language: module.language,
                text: module.source.text.clone(),
            });
        }

        let is_untyped = proofs.iter().all(|proof| proof.route.is_untyped());
        let data = self.translation.declared.as_ref().map(|declared| {
            if is_untyped {
                declared.sorts.text.clone()
            } else {
                declared.text.clone()
            }
        });
        Claim::Check {
            texts,
            data,
            proofs,
        }
    }
}

fn has_definitions(module: &Module) -> bool {
    module
        .statements
        .iter()
        .any(|statement| statement.defines())
}
