//! A file of formulas: its statements, and the definitions that it can see.
//!
//! A name is looked up in the file itself, then in the files before it, the latest first, and last
//! in the built-in [`LIBRARY`].

use std::iter;
use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::parse::hml::{self, Contents};
use super::parse::{Suspect, mcf};
use super::print::Syntax;
use super::tree::{Logic, Statement};
use crate::base::{Diagnostic, Error, Result, Source};

/// The language that a text of formulas is read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    /// munu's own.
    Hml,
    /// mCRL2's.
    Mcf,
    /// munu's own, as if the word `ctl` stood first.
    Ctl,
    /// munu's own, as if the word `ltl` stood first.
    Ltl,
}

impl Language {
    /// A file is `.hml` unless its name ends in `.mcf`.
    pub fn of_file(name: &str) -> Language {
        if name.to_lowercase().ends_with(".mcf") {
            Language::Mcf
        } else {
            Language::Hml
        }
    }

    /// `source` as it would have been typed. Places in a module are places in this text.
    pub(super) fn as_typed(self, source: Source) -> Source {
        let comment = if self == Language::Mcf { '%' } else { '#' };
        source.into_plain(Some(comment))
    }

    fn parse(self, source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Contents> {
        match self {
            Language::Hml => hml::parse(source, None),
            Language::Ctl => hml::parse(source, Some(Logic::Ctl)),
            Language::Ltl => hml::parse(source, Some(Logic::Ltl)),
            Language::Mcf => Ok(Contents {
                statements: mcf::parse(source, warnings)?,
                suspects: Vec::new(),
            }),
        }
    }
}

/// A parsed text of formulas, in which no name is defined twice.
#[derive(Debug)]
pub(crate) struct Module {
    pub source: Source,
    pub language: Language,
    pub statements: Vec<Statement>,
    /// Earlier files whose definitions it may use.
    pub imports: Vec<Arc<Module>>,
    /// Whether it is the [`LIBRARY`].
    pub built_in: bool,
    /// Its actions that may be operators of another language.
    pub suspects: Vec<Suspect>,
    /// For each name that it defines, the position of the definition among `statements`.
    positions: FxHashMap<String, usize>,
    /// Those positions in order.
    definitions: Vec<usize>,
    /// Whether a definition has data, once that has been asked.
    has_data: OnceLock<bool>,
}

/// The files of `formulas/`, as one.
pub(super) static LIBRARY: LazyLock<Arc<Module>> =
    LazyLock::new(|| Arc::new(parse_library().expect("the built-in formulas parse")));

fn parse_library() -> Result<Module> {
    let files = [
        include_str!("../../formulas/standard.hml"),
        include_str!("../../formulas/patterns.hml"),
        include_str!("../../formulas/ctl.hml"),
    ];
    let source = Source::new("<built in>", files.concat());
    let contents = hml::parse(&source, None)?;

    let mut library = Module::new(source, Language::Hml, contents.statements, &[])?;
    library.built_in = true;
    Ok(library)
}

impl Module {
    /// Parses a text that has at least one statement. It may use the definitions of `imports`.
    pub fn parse(
        source: Source,
        language: Language,
        imports: &[Arc<Module>],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Arc<Module>> {
        let source = language.as_typed(source);
        let contents = language.parse(&source, warnings)?;
        if contents.statements.is_empty() {
            let message = format!("{} is empty: it has no formula", source.name);
            return Err(Error::input(message));
        }

        let mut module = Module::new(source, language, contents.statements, imports)?;
        module.suspects = contents.suspects;
        Ok(Arc::new(module))
    }

    /// A module of `statements`, whose places are in `source`. Fails if two define one name.
    pub fn new(
        source: Source,
        language: Language,
        statements: Vec<Statement>,
        imports: &[Arc<Module>],
    ) -> Result<Self> {
        let positions = index_definitions(&source, &statements)?;
        let mut definitions: Vec<usize> = positions.values().copied().collect();
        definitions.sort_unstable();
        Ok(Module {
            definitions,
            has_data: OnceLock::new(),
            source,
            language,
            statements,
            imports: imports.to_vec(),
            built_in: false,
            suspects: Vec::new(),
            positions,
        })
    }

    /// Its own macros and equations, in order.
    pub fn definitions(&self) -> impl Iterator<Item = &Statement> {
        self.definitions
            .iter()
            .map(|&position| &self.statements[position])
    }

    /// Whether one of those has a quantifier, a `val` or a parameter.
    pub(super) fn defines_with_data(&self) -> bool {
        *self
            .has_data
            .get_or_init(|| self.definitions().any(|it| it.body.has_data()))
    }

    /// The module that defines `name` as seen from here, and the position of the statement in it.
    pub fn find<'a>(self: &'a Arc<Self>, name: &str) -> Option<(&'a Arc<Module>, usize)> {
        for module in self.visible() {
            if let Some(&position) = module.positions.get(name) {
                return Some((module, position));
            }
        }
        None
    }

    /// Every name that is defined as seen from here, nearest first.
    pub fn names(self: &Arc<Self>) -> impl Iterator<Item = &str> {
        self.visible()
            .flat_map(|module| module.definitions())
            .filter_map(|definition| definition.name.as_deref())
    }

    /// The modules that names are looked up in, nearest first.
    fn visible(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Module>> {
        // The library is parsed only if a search gets that far.
        let library = iter::once_with(|| &*LIBRARY);
        iter::once(self)
            .chain(self.imports.iter().rev())
            .chain(library)
    }

    /// The syntax that it was written in.
    pub fn syntax(&self) -> Syntax {
        if self.language == Language::Mcf {
            Syntax::Mcf
        } else {
            Syntax::Hml
        }
    }
}

/// The position of each name's definition among `statements`.
fn index_definitions(
    source: &Source,
    statements: &[Statement],
) -> Result<FxHashMap<String, usize>> {
    let mut positions = FxHashMap::default();
    for (position, statement) in statements.iter().enumerate() {
        if statement.defines()
            && let Some(name) = &statement.name
            && let Some(earlier) = positions.insert(name.clone(), position)
        {
            let line = source.place(statements[earlier].span).line;
            let error = source.error(statement.span, format!("`{name}` is defined twice"));
            return Err(error.help(format!("the first definition is on line {line}")));
        }
    }
    Ok(positions)
}
