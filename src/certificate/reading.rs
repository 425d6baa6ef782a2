//! A certificate's formulas in words that can be read in one way only.
//!
//! Everything is printed from what the readers understood, so comments and layout have no say.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::Source;
use crate::data::Sorts;
use crate::formula::{Formula, Language, Module, Printer, Syntax, print_statement};

const BUILT_IN_SORTS: &[&str] = &[
    "Bool", "Pos", "Nat", "Int", "Real", "List", "Set", "Bag", "FSet", "FBag",
];
const IN_PLACE_OF_BUILT_IN: &str = " (in place of the built-in one)";

/// `text` on one line, with an escape for each character that is invisible or could move other text:
/// controls, marks of direction, and every blank but a single space.
pub(crate) fn legible(text: &str) -> String {
    let mut shown = String::new();
    let mut previous = None;
    for character in text.chars() {
        let is_plain = match character {
            ' ' => previous != Some(' '),
            '"' | '\'' | '\\' => true,
            _ => character.escape_debug().len() == 1,
        };
        if is_plain {
            shown.push(character);
        } else {
            shown.extend(character.escape_unicode());
        }
        previous = Some(character);
    }
    shown
}

/// The texts of a certificate, with the sorts that were given beside them.
pub(crate) struct Reading<'a> {
    modules: &'a [Arc<Module>],
    /// The declarations of `--data`.
    data: Vec<String>,
    /// The built-in definitions alone.
    library: Arc<Module>,
    /// Whether a name can mean one thing in one text, and something else in the next.
    needs_scopes: bool,
}

impl<'a> Reading<'a> {
    pub fn new(modules: &'a [Arc<Module>], data: &Sorts) -> Self {
        let library = Module::new(Source::default(), Language::Hml, Vec::new(), &[]);
        let library = Arc::new(library.expect("no name is defined twice"));
        let mut reading = Reading {
            modules,
            data: sort_declarations(data),
            library,
            needs_scopes: false,
        };
        reading.needs_scopes = modules.len() > 1 && reading.has_local_meanings();
        reading
    }

    fn is_built_in(&self, name: &str) -> bool {
        matches!(name, "T" | "F") || self.library.find(name).is_some()
    }

    /// Whether some text has sorts of its own, or defines a name that had a meaning already.
    fn has_local_meanings(&self) -> bool {
        let mut defined = FxHashSet::default();
        for module in self.modules {
            if !own_sorts(module).is_empty() {
                return true;
            }
            for definition in module
                .statements
                .iter()
                .filter(|statement| statement.defines())
            {
                let name = definition.name.as_deref().unwrap_or_default();
                if self.is_built_in(name) || !defined.insert(name) {
                    return true;
                }
            }
        }
        false
    }

    /// Says which text a line belongs to, if that matters.
    fn scope(&self, module: &Arc<Module>) -> String {
        match self
            .modules
            .iter()
            .position(|other| Arc::ptr_eq(other, module))
        {
            Some(index) if self.needs_scopes => format!("in text {}: ", index + 1),
            _ => String::new(),
        }
    }

    /// That `formula` has this truth. It names its logic, since the same signs mean other things in each.
    pub fn claim(&self, formula: &Formula, truth: bool) -> String {
        let mut printer = Printer::new(formula.module.syntax());
        printer.whole(&formula.tree);
        let language = if formula.module.language == Language::Mcf {
            "mcf "
        } else {
            ""
        };
        format!(
            "{}{language}{} is {truth}",
            self.scope(&formula.module),
            printer.text
        )
    }

    /// A line for each definition and each sort, in the order in which they were read.
    pub fn declarations(&self) -> Vec<String> {
        let mut lines: Vec<String> = self
            .data
            .iter()
            .map(|declaration| sort_line(declaration))
            .collect();
        for module in self.modules {
            let scope = self.scope(module);
            for declaration in own_sorts(module) {
                lines.push(format!("{scope}{}", sort_line(&declaration)));
            }
            for definition in module
                .statements
                .iter()
                .filter(|statement| statement.defines())
            {
                let mut line = format!("{scope}where {}", print_statement(definition, Syntax::Hml));
                if definition
                    .name
                    .as_deref()
                    .is_some_and(|name| self.is_built_in(name))
                {
                    line += IN_PLACE_OF_BUILT_IN;
                }
                lines.push(line);
            }
        }
        lines
    }

    /// The rules that choose among declarations of one name, if there is a choice.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.needs_scopes {
            notes.push(
                "a name means its definition in the same text, or else in the nearest before it"
                    .into(),
            );
            notes.push("an mcf text sees no other text, and its sorts are its own".into());
        }
        if self
            .modules
            .iter()
            .any(|module| self.declares_a_sort_twice(module))
        {
            notes.push("of two declarations of one sort, the later counts".into());
        }
        notes
    }

    fn declares_a_sort_twice(&self, module: &Module) -> bool {
        let own = own_sorts(module);
        let mut seen = FxHashSet::default();
        let mut sorts = self
            .data
            .iter()
            .chain(&own)
            .flat_map(|declaration| declared(declaration, "sort"));
        sorts.any(|sort| !seen.insert(sort))
    }

    /// Whether `--data` gives `name` a value.
    pub fn declares_constant(&self, name: &str) -> bool {
        self.data
            .iter()
            .any(|declaration| declared(declaration, "eqn").contains(&name))
    }
}

/// The sorts that an `.mcf` text declares for itself.
fn own_sorts(module: &Module) -> Vec<String> {
    if module.language != Language::Mcf {
        return Vec::new();
    }
    sort_declarations(&Sorts::default().with(&module.source))
}

/// Each declaration on one line, without its comments and its `;`.
fn sort_declarations(sorts: &Sorts) -> Vec<String> {
    let code: Vec<&str> = sorts
        .text
        .lines()
        .map(|line| line.split('%').next().unwrap_or(line))
        .collect();
    let mut declarations = Vec::new();
    for declaration in code.join(" ").split(';') {
        let words: Vec<&str> = declaration.split_whitespace().collect();
        if !words.is_empty() {
            declarations.push(words.join(" "));
        }
    }
    declarations
}

/// The names that `declaration` introduces, if it is of this `section`.
fn declared<'d>(declaration: &'d str, section: &str) -> Vec<&'d str> {
    let Some(rest) = declaration.strip_prefix(section) else {
        return Vec::new();
    };
    let names = rest.split('=').next().unwrap_or(rest);
    names.split(',').map(str::trim).collect()
}

fn sort_line(declaration: &str) -> String {
    let is_built_in = declared(declaration, "sort")
        .iter()
        .any(|name| BUILT_IN_SORTS.contains(name));
    format!(
        "where {declaration};{}",
        if is_built_in {
            IN_PLACE_OF_BUILT_IN
        } else {
            ""
        }
    )
}
