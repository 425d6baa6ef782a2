//! The properties of a text in their own order, the faulty ones too.

use crate::base::{Diagnostic, Error, Source};
use crate::formula::recover::Unreadable;
use crate::formula::{Language, Property};
use crate::query::specification::Specification;
use crate::query::verdict::Title;

/// A property that a text states.
pub(crate) enum Stated {
    /// The one with this index in the specification.
    Sound(usize),
    Faulty(Title, Error),
}

impl Specification {
    /// Returns what the text states, in its own order. Its faults are kept in `faults`.
    pub fn add_what_is_sound(
        &mut self,
        source: Source,
        language: Language,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<Stated> {
        let reading = self.read(source.clone(), language, warnings);

        let mut by_offset = Vec::new();
        for statement in reading.unreadable {
            if statement.is_property {
                by_offset.push((statement.span.start, unread(statement, &source)));
            }
        }
        for property in reading.properties {
            let offset = property.formula.tree.span().start;
            by_offset.push((offset, self.state(property)));
        }

        by_offset.sort_by_key(|(offset, _)| *offset);
        by_offset.into_iter().map(|(_, stated)| stated).collect()
    }

    fn state(&mut self, property: Property) -> Stated {
        match self.admit(property.clone()) {
            Ok(index) => Stated::Sound(index),
            Err(error) => {
                let title = Title {
                    refute: false,
                    ..Title::of(&property)
                };
                Stated::Faulty(title, error)
            }
        }
    }
}

fn unread(statement: Unreadable, source: &Source) -> Stated {
    let heading = statement.heading(source);
    let title = Title {
        name: heading.name.unwrap_or_else(|| heading.text.clone()),
        formula: heading.text,
        refute: false,
    };
    Stated::Faulty(title, statement.error)
}
