//! A certificate's formulas in words that can be read in one way only.
//!
//! Everything is printed from what the readers understood, so comments and layout have no say.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declarations::typed_declarations;
use crate::base::Source;
use crate::data::Sorts;
use crate::formula::system::Route;
use crate::formula::{Declared, Formula, Language, Module, Printer, Syntax, print_statement};

/// The sorts that a declaration can take the place of.
const BUILT_IN_SORTS: &[&str] = &[
    "Bool", "Pos", "Nat", "Int", "Real", "List", "Set", "Bag", "FSet", "FBag",
];
/// Ends the line of a declaration that takes a built-in name.
const IN_PLACE_OF_BUILT_IN: &str = " (in place of the built-in one)";

/// `text` on one line, with an escape for each character that is invisible or could move other
/// text: controls, marks of direction, and every blank but a single space.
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

/// The texts of a certificate, with the declarations that were given beside them.
pub(crate) struct Reading<'a> {
    modules: &'a [Arc<Module>],
    /// The declarations that were given beside the texts.
    data: Vec<String>,
    /// Those that the proofs take.
    routes: &'a [Route],
    /// The built-in definitions alone.
    library: Arc<Module>,
    /// Whether a name can mean one thing in one text, and something else in the next.
    needs_scopes: bool,
}

impl<'a> Reading<'a> {
    pub fn new(
        modules: &'a [Arc<Module>],
        declared: Option<&Declared>,
        routes: &'a [Route],
    ) -> Self {
        let library = Module::new(Source::default(), Language::Hml, Vec::new(), &[]);
        let mut reading = Reading {
            modules,
            data: declared.map_or_else(Vec::new, |declared| {
                as_read(&declared.sorts, &Source::new("", &declared.text), routes)
            }),
            routes,
            library: Arc::new(library.expect("no name is defined twice")),
            needs_scopes: false,
        };
        reading.needs_scopes = modules.len() > 1 && reading.has_local_meanings();
        reading
    }

    /// That `formula` has this truth. It names its logic, since the same signs mean other things
    /// in each.
    pub fn claim(&self, formula: &Formula, truth: bool) -> String {
        let scope = self.scope(&formula.module);
        let language = if formula.module.language == Language::Mcf {
            "mcf "
        } else {
            ""
        };

        let mut printer = Printer::new(formula.module.syntax());
        printer.whole(&formula.tree);
        format!("{scope}{language}{} is {truth}", printer.text)
    }

    /// A line for each definition and each declaration, in the order in which they were read.
    pub fn declarations(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for declaration in &self.data {
            lines.push(sort_line(declaration));
        }

        for module in self.modules {
            let scope = self.scope(module);
            for declaration in self.own_declarations(module) {
                lines.push(format!("{scope}{}", sort_line(&declaration)));
            }
            for line in self.definition_lines(module) {
                lines.push(format!("{scope}{line}"));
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

        let mut modules = self.modules.iter();
        if modules.any(|module| self.declares_a_sort_twice(module)) {
            notes.push("of two declarations of one sort, the later counts".into());
        }
        notes
    }

    /// Whether the declarations beside the texts give `name` a value.
    pub fn declares_constant(&self, name: &str) -> bool {
        self.data
            .iter()
            .any(|declaration| declared(declaration, "eqn").contains(&name))
    }

    /// A line for each definition of `module`.
    fn definition_lines(&self, module: &Module) -> Vec<String> {
        let mut lines = Vec::new();
        for statement in &module.statements {
            if !statement.defines() {
                continue;
            }

            let mut line = format!("where {}", print_statement(statement, Syntax::Hml));
            let name = statement.name.as_deref();
            if name.is_some_and(|name| self.is_built_in(name)) {
                line += IN_PLACE_OF_BUILT_IN;
            }
            lines.push(line);
        }
        lines
    }

    /// Says which text a line belongs to, if that matters.
    fn scope(&self, module: &Arc<Module>) -> String {
        let mut modules = self.modules.iter();
        match modules.position(|other| Arc::ptr_eq(other, module)) {
            Some(index) if self.needs_scopes => format!("in text {}: ", index + 1),
            _ => String::new(),
        }
    }

    fn is_built_in(&self, name: &str) -> bool {
        matches!(name, "T" | "F") || self.library.find(name).is_some()
    }

    /// Whether some text has sorts of its own, or defines a name that had a meaning already.
    fn has_local_meanings(&self) -> bool {
        let mut defined = FxHashSet::default();
        for module in self.modules {
            if !self.own_declarations(module).is_empty() {
                return true;
            }
            for statement in &module.statements {
                let name = statement.name.as_deref().unwrap_or_default();
                if statement.defines() && (self.is_built_in(name) || !defined.insert(name)) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether `module` sees two declarations of one sort.
    fn declares_a_sort_twice(&self, module: &Module) -> bool {
        let own = self.own_declarations(module);
        let mut seen = FxHashSet::default();
        for declaration in self.data.iter().chain(&own) {
            for sort in declared(declaration, "sort") {
                if !seen.insert(sort) {
                    return true;
                }
            }
        }
        false
    }

    /// What an `.mcf` text declares for itself.
    fn own_declarations(&self, module: &Module) -> Vec<String> {
        if !module.has_declarations() {
            return Vec::new();
        }
        let sorts = Sorts::default().with(&module.source);
        as_read(&sorts, &module.source, self.routes)
    }
}

/// The declarations of `source` that these `routes` read. The untyped one reads only its `sorts`.
fn as_read(sorts: &Sorts, source: &Source, routes: &[Route]) -> Vec<String> {
    let mut declarations = Vec::new();
    if routes.contains(&Route::Typed) {
        declarations = typed_declarations(source);
    }
    if routes.contains(&Route::Untyped) {
        let mut untyped = sort_declarations(sorts);
        untyped.retain(|declaration| !declarations.contains(declaration));
        declarations.extend(untyped);
    }
    declarations
}

/// Each declaration on one line, without its comments and its `;`.
fn sort_declarations(sorts: &Sorts) -> Vec<String> {
    let code: Vec<&str> = sorts.text.lines().map(without_comment).collect();

    let mut declarations = Vec::new();
    for declaration in code.join(" ").split(';') {
        let words: Vec<&str> = declaration.split_whitespace().collect();
        if !words.is_empty() {
            declarations.push(words.join(" "));
        }
    }
    declarations
}

fn without_comment(line: &str) -> &str {
    line.split_once('%').map_or(line, |(code, _)| code)
}

/// The names that `declaration` introduces, if it is of this `section`.
fn declared<'d>(declaration: &'d str, section: &str) -> Vec<&'d str> {
    let Some(rest) = declaration.strip_prefix(section) else {
        return Vec::new();
    };
    let names = rest.split_once('=').map_or(rest, |(names, _)| names);
    names.split(',').map(str::trim).collect()
}

/// The line that shows a declaration of data.
fn sort_line(declaration: &str) -> String {
    let mut line = format!("where {declaration};");
    let sorts = declared(declaration, "sort");
    if sorts.iter().any(|sort| BUILT_IN_SORTS.contains(sort)) {
        line += IN_PLACE_OF_BUILT_IN;
    }
    line
}
