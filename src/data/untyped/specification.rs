//! Reads the sorts and constants of an mCRL2 specification, and passes over the rest of it.

use super::evaluate::{Context, evaluate};
use super::sorts::Sorts;
use super::value::Value;
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Source, Span};
use crate::data::syntax::{Dialect, Embedded, Expression, SECTIONS, split_statements};

/// How often the equations are gone through, for the sake of constants that use later ones.
const ROUNDS: usize = 4;

/// The statements of a specification, each with the keyword of its section and without its `;`.
pub(crate) fn statements(source: &Source) -> Vec<(&str, Span)> {
    let mut found = Vec::new();
    let mut section = "";
    for statement in split_statements(source, source.whole()) {
        let mut scanner = scanner_over(source, statement);
        if scanner.skip().is_none() && statement.end == source.text.len() {
            break;
        }

        let mut start = scanner.at;
        let word = scanner.take_while(is_name_char);
        if SECTIONS.contains(&word) {
            section = word;
            start = scanner.at;
        }
        found.push((section, Span::new(start, statement.end)));
    }
    found
}

impl Sorts {
    /// The `sort` sections of a whole specification, and its equations such as `N = 3`.
    pub fn of_specification(source: &Source) -> Sorts {
        let mut sorts = Sorts::default().with(source);
        sorts.complete = true;

        let equations = sole_equations(source);
        for _ in 0..ROUNDS {
            for equation in &equations {
                sorts.define_constant(equation, source);
            }
        }
        sorts
    }

    /// These sorts and those that `source` declares.
    pub fn with(mut self, source: &Source) -> Sorts {
        for (section, span) in statements(source) {
            if section == "sort" {
                self.text += &format!("sort {};\n", source.slice(span).trim_start());
                self.declare(source, span);
            }
        }
        self
    }

    /// Takes in one statement of a `sort` section: `A = …`, or `A, B` with no definitions.
    fn declare(&mut self, source: &Source, statement: Span) {
        let mut scanner = scanner_over(source, statement);
        while scanner.skip().is_some() {
            let name = scanner.take_while(is_name_char);
            scanner.skip();
            if scanner.eat("=") {
                let definition = data(source, Span::new(scanner.at, statement.end))
                    .sort()
                    .ok();
                self.definitions.insert(name.into(), definition);
                return;
            }

            self.definitions.insert(name.into(), None);
            if !scanner.eat(",") {
                return;
            }
        }
    }

    /// Gives a constant its value, if it has none yet and those known so far are enough for that.
    fn define_constant(&mut self, equation: &Equation, source: &Source) {
        let name = equation.name;
        if self.constants.contains_key(name) {
            return;
        }
        let context = Declared {
            sorts: self,
            source,
        };
        if let Ok(value) = evaluate(&equation.value, &context) {
            self.text += &format!("eqn {name} = {value};\n");
            self.constants.insert(name.into(), value);
        }
    }
}

/// `name = value`, with no arguments on the left.
#[derive(Clone)]
struct Equation<'s> {
    name: &'s str,
    value: Expression,
}

impl<'s> Equation<'s> {
    /// `None` for a statement of any other shape.
    fn read(source: &'s Source, statement: Span) -> Option<Self> {
        let mut scanner = scanner_over(source, statement);
        scanner.skip();
        let name = scanner.take_while(is_name_char);
        scanner.skip();
        if !scanner.eat("=") {
            return None;
        }
        let right_side = data(source, Span::new(scanner.at, statement.end));
        let value = right_side.expression().ok()?;
        Some(Equation { name, value })
    }
}

/// The equations for those names that have only one.
fn sole_equations(source: &Source) -> Vec<Equation<'_>> {
    let mut equations = Vec::new();
    for (section, span) in statements(source) {
        if section == "eqn"
            && let Some(equation) = Equation::read(source, span)
        {
            equations.push(equation);
        }
    }

    let mut sole = Vec::new();
    for equation in &equations {
        let namesakes = equations.iter().filter(|other| other.name == equation.name);
        if namesakes.count() == 1 {
            sole.push(equation.clone());
        }
    }
    sole
}

/// The context of a constant's equation: it has no variables, and only declared names.
struct Declared<'a> {
    sorts: &'a Sorts,
    source: &'a Source,
}

impl Context for Declared<'_> {
    fn source(&self) -> &Source {
        self.source
    }

    fn variable(&self, _: &str) -> Option<Value> {
        None
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        self.sorts.apply(name, arguments, || false)
    }
}

fn scanner_over(source: &Source, span: Span) -> Scanner<'_> {
    Scanner::new(source, span, Dialect::Formula.comment())
}

fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        dialect: Dialect::Formula,
    }
}
