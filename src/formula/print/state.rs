//! State formulas as text.
//!
//! Each operand is printed with the least [`Level`] that its place in the grammar allows, and gets
//! brackets if its own operator binds more loosely than that.

use std::ops::Range;

use super::symbols::{self, Symbol};
use super::syntax::Syntax;
use super::{actions, names, path};
use crate::base::deep;
use crate::data::listed;
use crate::formula::tree::{Kind, Logic, Mode, Tense, Tree};

/// A formula on one line.
pub(crate) fn tree(tree: &Tree, syntax: Syntax) -> String {
    let mut printer = Printer::new(syntax);
    printer.whole(tree);
    printer.text
}

/// How tightly an operator binds, loosest first, as in `hml.lalrpop`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// Binders, `<=>`, and the infix operators of CTL.
    Binder,
    Implication,
    Disjunction,
    Conjunction,
    /// The infix operators of LTL.
    Until,
    /// Prefix operators, and atoms.
    Unary,
}

/// Writes formulas to the end of its `text`.
pub(crate) struct Printer {
    syntax: Syntax,
    /// The temporal logic around the part being printed.
    logic: Option<Logic>,
    pub text: String,
    /// Each subformula with the bytes that it takes, when these are wanted.
    pub parts: Option<Vec<(Tree, Range<usize>)>>,
    /// What stands before each operator of the first junction, in place of a blank.
    pub line_break: Option<&'static str>,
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

    /// A formula that nothing follows, so that it needs no brackets around it.
    pub fn whole(&mut self, tree: &Tree) {
        self.operand(tree, Level::Binder);
    }

    /// A formula of CTL or LTL, without the keyword.
    pub fn within(&mut self, logic: Logic, body: &Tree) {
        let outer = self.logic.replace(logic);
        self.whole(body);
        self.logic = outer;
    }

    /// A formula, in brackets if it binds more loosely than `least`.
    fn operand(&mut self, tree: &Tree, least: Level) {
        let needs_brackets = self.level(tree) < least;
        if needs_brackets {
            self.text.push('(');
        }

        let start = self.text.len();
        deep(|| self.unbracketed(tree));
        if let Some(parts) = &mut self.parts {
            parts.push((tree.clone(), start..self.text.len()));
        }

        if needs_brackets {
            self.text.push(')');
        }
    }

    fn level(&self, tree: &Tree) -> Level {
        match tree.kind() {
            Kind::Fixpoint(..) | Kind::Quantified(..) | Kind::Logic(..) | Kind::Iff(..) => {
                Level::Binder
            }
            Kind::Temporal(_, operands) if operands.len() == 2 => match self.logic {
                Some(Logic::Ctl) => Level::Binder,
                _ => Level::Until,
            },
            Kind::Implies(..) => Level::Implication,
            Kind::Junction(Mode::Any, _) => Level::Disjunction,
            Kind::Junction(Mode::All, _) => Level::Conjunction,
            _ => Level::Unary,
        }
    }

    fn unbracketed(&mut self, tree: &Tree) {
        match tree.kind() {
            Kind::Constant(true) => self.symbol(symbols::TRUE),
            Kind::Constant(false) => self.symbol(symbols::FALSE),
            Kind::Proposition(name) => self.text += &names::proposition(name, self.syntax),
            Kind::Call(name, arguments) => self.call(name, arguments),
            Kind::Recur(name, values) => {
                let values = names::values(values, self.syntax);
                self.verbatim(&format!("{name}({})", listed(&values)));
            }
            Kind::Val(condition) => self.verbatim(&names::condition(condition, self.syntax)),
            Kind::Actions(set) => self.text += &actions::braced(set, self.syntax),
            Kind::Not(body) => {
                self.symbol(symbols::NOT);
                self.operand(body, Level::Unary);
            }
            Kind::Implies(left, right) => {
                self.operand(left, Level::Disjunction);
                self.symbol(symbols::IMPLIES);
                self.operand(right, Level::Implication);
            }
            Kind::Iff(left, right) => {
                self.operand(left, Level::Implication);
                self.symbol(symbols::IFF);
                self.operand(right, Level::Implication);
            }
            Kind::Junction(mode, parts) => self.junction(*mode, parts),
            Kind::Modal(mode, steps, body) => {
                self.text += &path::modality(*mode, steps, self.syntax);
                self.operand(body, Level::Unary);
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                let variable = names::applied(name, &names::variables(parameters, self.syntax));
                self.binder(symbols::fixpoint(*sign), &variable, body);
            }
            Kind::Quantified(mode, variables, body) => {
                let variables = listed(&names::variables(variables, self.syntax));
                self.binder(symbols::quantifier(*mode), &variables, body);
            }
            Kind::Logic(logic, body) => self.opened(*logic, body),
            Kind::Paths(mode, body) => self.path_quantifier(*mode, body),
            Kind::Temporal(tense, operands) => self.temporal(*tense, operands),
        }
    }

    /// `Name`, or `Name(F, G)`.
    fn call(&mut self, name: &str, arguments: &[Tree]) {
        self.verbatim(name);
        let [first, rest @ ..] = arguments else {
            return;
        };

        self.text.push('(');
        self.whole(first);
        for argument in rest {
            self.text += ", ";
            self.whole(argument);
        }
        self.text.push(')');
    }

    /// `F or G or …`, or `F and G and …`.
    fn junction(&mut self, mode: Mode, parts: &[Tree]) {
        let gap = self.line_break.take().unwrap_or(" ");
        let least = match mode {
            Mode::Any => Level::Conjunction,
            Mode::All => Level::Until,
        };

        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.text += gap;
                self.text += self.syntax.connective(mode).trim_start();
            }
            self.operand(part, least);
        }
    }

    /// `mu X. F`, `forall d: D. F` and their duals.
    fn binder(&mut self, operator: Symbol, bound: &str, body: &Tree) {
        self.symbol(operator);
        self.verbatim(bound);
        self.symbol(symbols::BINDER_DOT);
        self.whole(body);
    }

    /// `ctl F` or `ltl F`.
    fn opened(&mut self, logic: Logic, body: &Tree) {
        match logic {
            Logic::Ctl => self.symbol(symbols::CTL),
            Logic::Ltl => self.symbol(symbols::LTL),
        }
        self.within(logic, body);
    }

    /// `AG p`, or with an infix operator `E[p U q]`.
    fn path_quantifier(&mut self, mode: Mode, body: &Tree) {
        match mode {
            Mode::Any => self.text.push('E'),
            Mode::All => self.text.push('A'),
        }

        if self.level(body) < Level::Unary {
            self.text.push('[');
            self.whole(body);
            self.text.push(']');
        } else {
            self.whole(body);
        }
    }

    /// `G p` or `p U q`.
    fn temporal(&mut self, tense: Tense, operands: &[Tree]) {
        let last = match operands {
            [left, right] => {
                self.operand(left, Level::Unary);
                self.symbol(symbols::TEMPORAL_GAP);
                right
            }
            _ => &operands[0],
        };

        self.text.push(tense);
        self.symbol(symbols::TEMPORAL_GAP);
        self.operand(last, Level::Unary);
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.text += symbol.spelt(self.syntax);
    }

    fn verbatim(&mut self, text: &str) {
        self.text += &names::verbatim(text, self.syntax);
    }
}
