//! A file of formulas: its definitions, the files that it can see, and the properties that it states.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Formula;
use super::parse::{Suspect, hml, mcf};
use super::tree::{Kind, Logic, Role, Statement, Tree};
use crate::base::{Diagnostic, Error, Result, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    Hml,
    Mcf,
    Ctl,
    Ltl,
}

impl Language {
    pub fn of_file(name: &str) -> Language {
        if name.to_lowercase().ends_with(".mcf") {
            Language::Mcf
        } else {
            Language::Hml
        }
    }
}

#[derive(Debug)]
pub(crate) struct Module {
    pub source: Source,
    pub language: Language,
    pub statements: Vec<Statement>,
    /// Earlier files whose definitions it may use.
    pub imports: Vec<Arc<Module>>,
    pub built_in: bool,
    /// Its actions that may be operators of another language.
    pub suspects: Vec<Suspect>,
    definitions: FxHashMap<String, usize>,
}

/// A formula with the verdict that is wanted of it.
#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub name: Option<String>,
    pub formula: Formula,
    /// False for a `refute`.
    pub expected: bool,
}

impl Property {
    /// The formula that is true when the property holds.
    pub fn claim(&self) -> Formula {
        if self.expected {
            self.formula.clone()
        } else {
            self.formula
                .with(Kind::Not(self.formula.tree.clone()).into())
        }
    }
}

/// The files of `formulas/`, as one.
pub(super) static LIBRARY: LazyLock<Arc<Module>> = LazyLock::new(|| {
    let files = [
        include_str!("../../formulas/standard.hml"),
        include_str!("../../formulas/patterns.hml"),
        include_str!("../../formulas/ctl.hml"),
    ];
    let source = Source::new("<built in>", files.concat());
    let module = hml::parse(&source, None)
        .and_then(|all| Module::new(source, Language::Hml, all.statements, &[]));
    Arc::new(Module {
        built_in: true,
        ..module.expect("the built-in formulas parse")
    })
});

impl Module {
    pub fn parse(
        source: Source,
        language: Language,
        imports: &[Arc<Module>],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Arc<Module>> {
        let hml::Contents {
            statements,
            suspects,
        } = match language {
            Language::Hml => hml::parse(&source, None)?,
            Language::Ctl => hml::parse(&source, Some(Logic::Ctl))?,
            Language::Ltl => hml::parse(&source, Some(Logic::Ltl))?,
            Language::Mcf => hml::Contents {
                statements: mcf::parse(&source, warnings)?,
                suspects: Vec::new(),
            },
        };
        if statements.is_empty() {
            return Err(Error::input(format!(
                "{} is empty: it has no formula",
                source.name
            )));
        }
        Ok(Arc::new(Module {
            suspects,
            ..Module::new(source, language, statements, imports)?
        }))
    }

    pub fn new(
        source: Source,
        language: Language,
        statements: Vec<Statement>,
        imports: &[Arc<Module>],
    ) -> Result<Self> {
        let mut definitions = FxHashMap::default();
        for (index, statement) in statements.iter().enumerate() {
            if statement.defines()
                && let Some(name) = &statement.name
                && let Some(earlier) = definitions.insert(name.clone(), index)
            {
                let help = format!(
                    "the first definition is on line {}",
                    source.place(statements[earlier].span).line
                );
                return Err(source
                    .error(statement.span, format!("`{name}` is defined twice"))
                    .help(help));
            }
        }
        Ok(Module {
            source,
            language,
            statements,
            imports: imports.to_vec(),
            built_in: false,
            suspects: Vec::new(),
            definitions,
        })
    }

    /// The modules that names are looked up in, nearest first.
    fn visible(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Module>> {
        std::iter::once(self)
            .chain(self.imports.iter().rev())
            .chain(std::iter::once_with(|| &*LIBRARY))
    }

    /// The module and the statement that define `name`.
    pub fn find<'a>(self: &'a Arc<Self>, name: &str) -> Option<(&'a Arc<Module>, usize)> {
        self.visible()
            .find_map(|module| Some((module, *module.definitions.get(name)?)))
    }

    pub fn names<'a>(self: &'a Arc<Self>) -> impl Iterator<Item = &'a str> {
        let definitions =
            |module: &'a Arc<Module>| module.statements.iter().filter(|s| s.defines());
        self.visible()
            .flat_map(definitions)
            .filter_map(|statement| statement.name.as_deref())
    }

    /// Its claims and bare formulas, or else its first equation.
    pub fn properties(self: &Arc<Self>) -> Vec<Property> {
        let property = |name: &Option<String>, tree: Tree, expected| Property {
            name: name.clone(),
            formula: Formula {
                module: self.clone(),
                tree,
            },
            expected,
        };
        let claims = self
            .statements
            .iter()
            .filter(|statement| !statement.defines());
        let claims: Vec<_> = claims
            .map(|s| property(&s.name, s.body.clone(), s.role != Role::Refute))
            .collect();
        match self
            .statements
            .iter()
            .find(|statement| matches!(statement.role, Role::Equation(_)))
        {
            Some(Statement {
                name: named @ Some(name),
                ..
            }) if claims.is_empty() => {
                vec![property(named, Tree::variable(name), true)]
            }
            _ => claims,
        }
    }
}
