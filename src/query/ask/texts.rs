//! The texts of properties that a question names or quotes.

use super::session::Session;
use super::stated::Stated;
use crate::base::{Error, Result, Setting, Source};
use crate::formula::Language;
use crate::query::Specification;

#[derive(Clone)]
pub(crate) enum PropertyText {
    File(String),
    Quoted(Language, String),
}

impl PropertyText {
    /// Files are read first, so that any formula may use their definitions.
    fn reading_order(&self) -> u8 {
        match self {
            PropertyText::File(_) => 0,
            PropertyText::Quoted(Language::Hml | Language::Mcf, _) => 1,
            PropertyText::Quoted(Language::Ctl, _) => 2,
            PropertyText::Quoted(Language::Ltl, _) => 3,
        }
    }

    fn read(&self, session: &Session) -> Result<(Source, Language)> {
        match self {
            PropertyText::File(name) => Ok((read_file(name, session)?, Language::of_file(name))),
            PropertyText::Quoted(language, text) => {
                let name = match language {
                    Language::Hml | Language::Mcf => "<formula>",
                    Language::Ctl => "<ctl>",
                    Language::Ltl => "<ltl>",
                };
                Ok((Source::new(name, text), *language))
            }
        }
    }
}

fn read_file(name: &str, session: &Session) -> Result<Source> {
    session.files.read(name).map_err(|error| {
        if name.contains(['(', '<', '[', ' ']) {
            return error.help(format!("a formula needs {} before it", Setting::Formula));
        }
        error
    })
}

#[derive(Clone)]
pub(crate) struct Texts {
    /// In the order in which their results are wanted.
    pub properties: Vec<PropertyText>,
    /// An mCRL2 specification that declares the data.
    pub data: Option<String>,
}

impl Texts {
    /// The files of properties.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.properties.iter().filter_map(|text| match text {
            PropertyText::File(name) => Some(name.as_str()),
            PropertyText::Quoted(..) => None,
        })
    }

    /// Fails on the first fault.
    pub fn read(&self, session: &Session) -> Result<Specification> {
        let (specification, _) = self.read_what_is_sound(session)?;
        specification.require_sound()?;
        Ok(specification)
    }

    /// With the specification comes every property in the order asked, the faulty ones too.
    pub(super) fn read_what_is_sound(
        &self,
        session: &Session,
    ) -> Result<(Specification, Vec<Stated>)> {
        let mut order: Vec<usize> = (0..self.properties.len()).collect();
        order.sort_by_key(|&place| self.properties[place].reading_order());
        let mut sources = Vec::new();
        for place in order {
            sources.push((place, self.properties[place].read(session)?));
        }

        let mut specification = Specification::default();
        let mut by_place = Vec::new();
        for (place, (source, language)) in sources {
            let stated = session
                .warning(|warnings| specification.add_what_is_sound(source, language, warnings));
            by_place.push((place, stated));
        }
        by_place.sort_by_key(|(place, _)| *place);
        let stated: Vec<Stated> = by_place
            .into_iter()
            .flat_map(|(_, stated)| stated)
            .collect();

        if let Some(name) = &self.data {
            specification.declare(&session.files.read(name)?);
        }
        if stated.is_empty() {
            specification.require_sound()?;
            let help = format!(
                "give a file of them, or one such as {} 'Inv(<->tt)'",
                Setting::Formula
            );
            return Err(Error::input("there is no property to check").help(help));
        }
        Ok((specification, stated))
    }
}
