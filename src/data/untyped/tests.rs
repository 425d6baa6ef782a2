//! Tests of evaluation without declarations.

use super::evaluate::{Context, evaluate};
use super::refusal::ensure_untyped;
use super::value::Value;
use crate::base::{Result, Source};
use crate::data::syntax::{Dialect, Embedded, Expression};

/// Takes every name for a constructor.
struct Free(Source);

impl Context for Free {
    fn source(&self) -> &Source {
        &self.0
    }

    fn variable(&self, _: &str) -> Option<Value> {
        None
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        Ok(Value::term(name, arguments))
    }
}

fn read(text: &str, dialect: Dialect) -> (Expression, Free) {
    let source = Source::new("data", text);
    let embedded = Embedded {
        source: &source,
        span: source.whole(),
        dialect,
    };
    (embedded.expression().unwrap(), Free(source))
}

#[test]
fn each_dialect_has_its_spellings_and_its_products() {
    let values = [
        (Dialect::Native, "12 / 2 * 3 % 5", "3"),
        (Dialect::Formula, "12 div 2 * 3 % 5", "2"),
        (Dialect::Native, "not (1 ≠ 1) or 1 ≤ 2 and true", "true"),
        (
            Dialect::Formula,
            "f(in, end, sum, Nat, 2x, [-7 mod 3])",
            "f(in, end, sum, Nat, 2x, [2])",
        ),
        (Dialect::Formula, "if(false, #[], Int2Nat(max(1, 2)))", "2"),
    ];
    for (dialect, text, value) in values {
        let (expression, context) = read(text, dialect);
        assert_eq!(evaluate(&expression, &context).unwrap().to_string(), value);
    }
}

#[test]
fn what_needs_declarations_is_refused_by_name() {
    let texts = [
        "1 + #[1]",
        "f(1 in [1])",
        "1 / 2",
        "[{1}]",
        "f[1 -> 2]",
        "f(1)(2)",
        "lambda n: Nat. n",
        "!exists b: Bool. b",
        "n whr n = 1 end",
        "9223372036854775808",
    ];

    let mut messages = Vec::new();
    for text in texts {
        let (expression, context) = read(text, Dialect::Formula);
        let error = evaluate(&expression, &context).unwrap_err();
        let early = ensure_untyped(&expression, &context.0).unwrap_err();
        assert_eq!(error.diagnostic(), early.diagnostic());
        messages.push(format!("{text}: {}", error.diagnostic().message()));
    }
    insta::assert_snapshot!(messages.join("\n"));
}
