//! Formulas as text, with no more brackets than reading them back needs.

use super::parse::hml_lexer::is_keyword;
use super::print_path;
use super::tree::{Kind, Logic, Mode, Role, Sign, Statement, Tree};
use crate::base::deep;
use crate::base::scanner::quote;
use crate::data::listed;

/// A way to write formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// munu's own
    #[default]
    Hml,
    /// mCRL2's
    Mcf,
    /// munu's own, with the symbols of textbooks
    Unicode,
    /// LaTeX, for mathematics mode
    Latex,
}

impl Syntax {
    /// Picks among spellings given in the order of the variants.
    pub(super) fn spell(self, spellings: [&'static str; 4]) -> &'static str {
        spellings[self as usize]
    }

    /// Text of the user's, which must stay text.
    pub(super) fn text(self, text: &str) -> String {
        if self != Syntax::Latex {
            return text.into();
        }
        let escape = |c: char| match c {
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '<' | '>' | '|' => format!("${c}$"),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            _ => c.to_string(),
        };
        format!(
            "\\textit{{{}}}",
            text.chars().map(escape).collect::<String>()
        )
    }

    pub(super) fn quantifier(self, mode: Mode) -> &'static str {
        match mode {
            Mode::Any => self.spell(["exists ", "exists ", "∃", "\\exists "]),
            Mode::All => self.spell(["forall ", "forall ", "∀", "\\forall "]),
        }
    }

    pub(super) fn connective(self, mode: Mode) -> &'static str {
        match mode {
            Mode::Any => self.spell([" or ", " || ", " ∨ ", " \\lor "]),
            Mode::All => self.spell([" and ", " && ", " ∧ ", " \\land "]),
        }
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
}

/// `name`, in quotes unless it is a word that is no keyword.
fn word(name: &str, syntax: Syntax) -> String {
    if syntax == Syntax::Latex || is_identifier(name) && !is_keyword(name) {
        syntax.text(name)
    } else {
        quote(name)
    }
}

/// What a statement says before its formula.
pub(super) fn head(statement: &Statement, syntax: Syntax) -> String {
    let name = statement
        .name
        .as_deref()
        .map_or(String::new(), |name| match statement.defines() {
            true => syntax.text(name),
            false => word(name, syntax),
        });
    let keyword = |word: &str| {
        if syntax == Syntax::Latex {
            format!("\\textbf{{{word}}}\\ ")
        } else {
            format!("{word} ")
        }
    };
    let claim = |word| {
        if name.is_empty() {
            keyword(word)
        } else {
            format!("{}{name}: ", keyword(word))
        }
    };
    let equation = |spellings| format!("{name} {} ", syntax.spell(spellings));
    match &statement.role {
        Role::Macro(parameters) if parameters.is_empty() => format!("{}{name} = ", keyword("prop")),
        Role::Macro(parameters) => {
            let parameters: Vec<String> =
                parameters.iter().map(|name| word(name, syntax)).collect();
            format!("{}{name}({}) = ", keyword("prop"), listed(&parameters))
        }
        Role::Equation(None) => equation(["="; 4]),
        Role::Equation(Some(Sign::Least)) => {
            equation(["min=", "min=", "min=", "\\stackrel{\\min}{=}"])
        }
        Role::Equation(Some(Sign::Greatest)) => {
            equation(["max=", "max=", "max=", "\\stackrel{\\max}{=}"])
        }
        Role::Assert => claim("assert"),
        Role::Refute => claim("refute"),
        Role::Bare | Role::Unreadable => String::new(),
    }
}

pub(crate) fn statement(statement: &Statement, syntax: Syntax) -> String {
    let end = syntax.spell([";", ";", ";", " \\\\"]);
    let text = head(statement, syntax) + &tree(&statement.body, syntax);
    // LaTeX would take a `[` for an argument of the `\\` that ends the line before.
    let shield = if syntax == Syntax::Latex && text.starts_with('[') {
        "{}"
    } else {
        ""
    };
    format!("{shield}{text}{end}")
}

pub(crate) fn tree(tree: &Tree, syntax: Syntax) -> String {
    let mut printer = Printer::new(syntax);
    printer.formula(tree, Level::Binder);
    printer.text
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Binder,
    Implication,
    Disjunction,
    Conjunction,
    Until,
    Unary,
}

pub(crate) struct Printer {
    syntax: Syntax,
    logic: Option<Logic>,
    pub text: String,
    /// Each subformula with the bytes that it takes, when these are wanted.
    pub parts: Option<Vec<(Tree, std::ops::Range<usize>)>>,
    /// What stands before each operator of the outermost junction, in place of a blank.
    pub(super) line_break: Option<&'static str>,
}

impl Printer {
    pub fn new(syntax: Syntax) -> Self {
        Printer {
            syntax,
            logic: None,
            text: String::new(),
            parts: None,
            line_break: None,
        }
    }

    pub fn whole(&mut self, tree: &Tree) {
        self.formula(tree, Level::Binder);
    }

    /// A formula of CTL or LTL, without the keyword.
    pub(super) fn within(&mut self, logic: Logic, body: &Tree) {
        let outer = self.logic.replace(logic);
        self.formula(body, Level::Binder);
        self.logic = outer;
    }

    fn spell(&mut self, spellings: [&'static str; 4]) {
        self.text += self.syntax.spell(spellings);
    }

    fn name(&mut self, name: &str) {
        self.text += &self.syntax.text(name);
    }

    fn level(&self, tree: &Tree) -> Level {
        match tree.kind() {
            Kind::Fixpoint(..) | Kind::Quantified(..) | Kind::Logic(..) | Kind::Iff(..) => {
                Level::Binder
            }
            Kind::Temporal(_, parts) if parts.len() == 2 && self.logic == Some(Logic::Ctl) => {
                Level::Binder
            }
            Kind::Temporal(_, parts) if parts.len() == 2 => Level::Until,
            Kind::Implies(..) => Level::Implication,
            Kind::Junction(Mode::Any, _) => Level::Disjunction,
            Kind::Junction(Mode::All, _) => Level::Conjunction,
            _ => Level::Unary,
        }
    }

    fn formula(&mut self, tree: &Tree, least: Level) {
        let bracketed = self.level(tree) < least;
        self.text += if bracketed { "(" } else { "" };
        let start = self.text.len();
        deep(|| self.bare(tree));
        if let Some(parts) = &mut self.parts {
            parts.push((tree.clone(), start..self.text.len()));
        }
        self.text += if bracketed { ")" } else { "" };
    }

    fn infix(&mut self, left: (&Tree, Level), operator: &str, right: (&Tree, Level)) {
        self.formula(left.0, left.1);
        self.text += operator;
        self.formula(right.0, right.1);
    }

    fn bare(&mut self, tree: &Tree) {
        let syntax = self.syntax;
        match tree.kind() {
            Kind::Constant(true) => self.spell(["tt", "true", "tt", "\\mathit{tt}"]),
            Kind::Constant(false) => self.spell(["ff", "false", "ff", "\\mathit{ff}"]),
            Kind::Proposition(name) if name.starts_with(char::is_lowercase) => {
                self.text += &word(name, syntax)
            }
            Kind::Proposition(name) if syntax == Syntax::Latex => self.name(name),
            Kind::Proposition(name) => self.text += &quote(name),
            Kind::Call(name, arguments) => {
                self.name(name);
                for (index, argument) in arguments.iter().enumerate() {
                    self.text += if index == 0 { "(" } else { ", " };
                    self.formula(argument, Level::Binder);
                }
                self.text += if arguments.is_empty() { "" } else { ")" };
            }
            Kind::Recur(name, values) => self.name(&format!("{name}({})", listed(values))),
            Kind::Val(condition) => self.name(&format!("val({condition})")),
            Kind::Actions(actions) => self.text += &print_path::braced(actions, syntax),
            Kind::Not(body) => {
                self.spell(["not ", "!", "¬", "\\neg "]);
                self.formula(body, Level::Unary);
            }
            Kind::Implies(left, right) => {
                let operator = syntax.spell([" => ", " => ", " ⇒ ", " \\Rightarrow "]);
                self.infix(
                    (left, Level::Disjunction),
                    operator,
                    (right, Level::Implication),
                );
            }
            Kind::Iff(left, right) => {
                let operator = syntax.spell([" <=> ", " <=> ", " ⇔ ", " \\Leftrightarrow "]);
                self.infix(
                    (left, Level::Implication),
                    operator,
                    (right, Level::Implication),
                );
            }
            Kind::Junction(mode, parts) => {
                let line_break = self.line_break.take();
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        self.text
                            .extend([line_break.unwrap_or(" "), &syntax.connective(*mode)[1..]]);
                    }
                    self.formula(
                        part,
                        if *mode == Mode::Any {
                            Level::Conjunction
                        } else {
                            Level::Until
                        },
                    );
                }
            }
            Kind::Modal(mode, path, body) => {
                self.text += &print_path::modality(*mode, path, syntax);
                self.formula(body, Level::Unary);
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                match sign {
                    Sign::Least => self.spell(["mu ", "mu ", "μ", "\\mu "]),
                    Sign::Greatest => self.spell(["nu ", "nu ", "ν", "\\nu "]),
                }
                self.name(&if parameters.is_empty() {
                    name.clone()
                } else {
                    format!("{name}({})", listed(parameters))
                });
                self.body(body);
            }
            Kind::Quantified(mode, variables, body) => {
                self.text += syntax.quantifier(*mode);
                self.name(&listed(variables));
                self.body(body);
            }
            Kind::Logic(logic, body) => {
                let keyword = if *logic == Logic::Ctl { "ctl " } else { "ltl " };
                self.spell([keyword, keyword, keyword, ""]);
                self.within(*logic, body);
            }
            Kind::Paths(mode, body) => {
                self.text += if *mode == Mode::Any { "E" } else { "A" };
                let brackets = if self.level(body) < Level::Unary {
                    ["[", "]"]
                } else {
                    ["", ""]
                };
                self.text += brackets[0];
                self.formula(body, Level::Binder);
                self.text += brackets[1];
            }
            Kind::Temporal(tense, parts) => {
                let gap = syntax.spell([" ", " ", " ", "\\,"]);
                if let [left, right] = &parts[..] {
                    self.infix(
                        (left, Level::Unary),
                        &format!("{gap}{tense}{gap}"),
                        (right, Level::Unary),
                    );
                } else {
                    self.text += &format!("{tense}{gap}");
                    self.formula(&parts[0], Level::Unary);
                }
            }
        }
    }

    fn body(&mut self, body: &Tree) {
        self.spell([". ", ". ", ". ", ".\\, "]);
        self.formula(body, Level::Binder);
    }
}
