//! What the tests share.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::limits::Budget;
use crate::base::{Result, Source};
use crate::data::check::{Scope, declare};
use crate::data::rewrite::{Code, Evaluator, Rewriter, Solved, Value};
use crate::data::syntax::{declarations, expression, sections};
use crate::data::typed::Theory;

pub(super) struct Bench {
    pub rewriter: Arc<Rewriter>,
    pub evaluator: Evaluator,
    pub budget: Budget,
}

/// A compiled expression, and an open variable for each that it declares.
pub(super) struct Compiled {
    pub code: Code,
    pub variables: Vec<Value>,
    frame_size: usize,
}

impl Bench {
    pub fn new(text: &str) -> Bench {
        let source = Arc::new(Source::new("m.mcrl2", text));
        let written = loudly(sections(&source)).declarations;
        let settings = BTreeMap::new();
        let theory = declare(
            Theory::default(),
            &source,
            &written,
            &settings,
            &mut Vec::new(),
        );

        let rewriter = Rewriter::new(Arc::new(loudly(theory)));
        let budget = Budget::default();
        Bench {
            evaluator: rewriter.evaluator(&budget),
            rewriter,
            budget,
        }
    }

    /// `declared` is such as `x, y: Nat`, or empty.
    pub fn compile(&self, declared: &str, text: &str) -> Compiled {
        let source = Arc::new(Source::new("e", format!("{declared} {text}")));
        let (before, after) = source.text.split_at(declared.len());
        let mut scope = Scope::new(self.rewriter.theory(), &source);

        let mut variables = Vec::new();
        if !declared.is_empty() {
            let written = loudly(declarations(&source, source.span_of(before)));
            for own in loudly(scope.bind_all(&written)) {
                variables.push(self.rewriter.variable(own.slot.0, &own.name, &own.sort));
            }
        }

        let written = loudly(expression(&source, source.span_of(after)));
        let term = loudly(scope.infer(&written));
        Compiled {
            code: self.rewriter.compile(&term, &source),
            variables,
            frame_size: scope.frame_size(),
        }
    }

    pub fn run(&mut self, compiled: &Compiled, values: &[Value]) -> Result<Value> {
        let mut frame = values.to_vec();
        frame.resize(compiled.frame_size, Value::FALSE);
        self.evaluator.evaluate(&compiled.code, &mut frame)
    }

    pub fn try_value(&mut self, text: &str) -> Result<Value> {
        let compiled = self.compile("", text);
        self.run(&compiled, &[])
    }

    pub fn value(&mut self, text: &str) -> Value {
        loudly(self.try_value(text))
    }

    /// Holds each expression to the text of its value.
    pub fn expect(&mut self, table: &[(&str, &str)]) {
        let mut wrong = Vec::new();
        for &(text, wanted) in table {
            let value = self.value(text);
            let shown = self.rewriter.show(value);
            if shown != wanted {
                wrong.push(format!("{text} is {shown}, not {wanted}"));
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }

    /// The solutions as `1 2; 3 4`, or why there are none to list.
    pub fn solve(&mut self, declared: &str, text: &str) -> String {
        let compiled = self.compile(declared, text);
        let condition = loudly(self.run(&compiled, &compiled.variables));
        match loudly(self.evaluator.solve(&compiled.variables, condition, 100)) {
            Solved::All(solutions) => {
                let rows: Vec<String> = solutions.iter().map(|row| self.show_all(row)).collect();
                rows.join("; ")
            }
            Solved::Stuck(term) => format!("stuck at {}", self.rewriter.show(term)),
            other => format!("{other:?}"),
        }
    }

    pub fn show_all(&self, values: &[Value]) -> String {
        let texts: Vec<String> = values.iter().map(|&own| self.rewriter.show(own)).collect();
        texts.join(" ")
    }
}

pub(super) fn loudly<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| panic!("{error}"))
}
