//! The properties that a question is about, from any number of texts.

use std::sync::Arc;

use super::verdict::Title;
use crate::base::{Diagnostic, Error, Result, Source};
use crate::certificate::{Claim, Strategy, Text};
use crate::data::Sorts;
use crate::formula::recover::{Remains, Unreadable, recover};
use crate::formula::{Language, Module, Property, Translation};

/// Texts of formulas, each of which sees the definitions of those before it.
#[derive(Clone, Default)]
pub(crate) struct Specification {
    pub modules: Vec<Arc<Module>>,
    /// Those that can be checked, in the order of reading.
    pub properties: Vec<Property>,
    pub translation: Translation,
    /// The declarations of sorts, as text.
    data: Option<String>,
    /// What is wrong with the texts, in the order of reading.
    pub faults: Vec<Error>,
}

/// A property that a text states.
pub(crate) enum Stated {
    /// The one with this index in the specification.
    Sound(usize),
    Faulty(Title, Error),
}

impl Specification {
    /// Fails on the first fault in the text.
    pub fn add(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        self.add_what_is_sound(source, language, warnings);
        self.require_sound()
    }

    pub fn require_sound(&self) -> Result<()> {
        match self.faults.first() {
            Some(fault) => Err(fault.clone()),
            None => Ok(()),
        }
    }

    /// Returns what the text states, in its own order. Its faults are kept in `faults`.
    pub fn add_what_is_sound(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<Stated> {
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

        let mut by_offset = Vec::new();
        for statement in unreadable {
            self.faults.push(statement.error.clone());
            if statement.is_property {
                by_offset.push((statement.span.start, unread(statement)));
            }
        }
        for property in properties {
            let offset = property.formula.tree.span().start;
            by_offset.push((offset, self.admit(property)));
        }

        by_offset.sort_by_key(|(offset, _)| *offset);
        by_offset.into_iter().map(|(_, stated)| stated).collect()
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

    /// Keeps a property, unless it has a fault that needs no model to be found.
    fn admit(&mut self, property: Property) -> Stated {
        if let Err(error) = property.formula.validate() {
            self.faults.push(error.clone());
            return Stated::Faulty(
                Title {
                    refute: false,
                    ..Title::of(&property)
                },
                error,
            );
        }
        self.properties.push(property);
        Stated::Sound(self.properties.len() - 1)
    }

    /// Takes the sorts from an mCRL2 specification.
    pub fn declare(&mut self, data: &Source) {
        self.translation.sorts = Sorts::of_specification(data);
        self.data = Some(self.translation.sorts.text.clone());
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
        Claim::Check {
            texts,
            data: self.data.clone(),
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

fn unread(statement: Unreadable) -> Stated {
    let title = Title {
        name: statement.name.unwrap_or_else(|| statement.text.clone()),
        formula: statement.text,
        refute: false,
    };
    Stated::Faulty(title, statement.error)
}
