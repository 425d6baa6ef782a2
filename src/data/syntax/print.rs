//! Expressions and sorts as text that reads back as the same tree.

use std::fmt::{self, Display, Formatter};

use super::dialect::Dialect;
use super::tree::{
    Binder, Constructor, Declaration, Expression, Field, Form, Name, SortExpression, SortForm,
    Variable,
};
use crate::base::deep;
use crate::data::builtin::{Builtin, Precedence};
use crate::data::text::listed;

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.written_in(Dialect::Specification).fmt(f)
    }
}

impl Expression {
    /// Its text for a reader of `dialect`.
    pub fn written_in(&self, dialect: Dialect) -> impl Display {
        fmt::from_fn(move |f| Printer { f, dialect }.expression(self))
    }
}

impl Variable {
    /// Its text for a reader of `dialect`.
    pub fn written_in(&self, dialect: Dialect) -> String {
        let declaration = self.declaration();
        match &self.initial {
            Some(initial) => format!("{declaration} = {}", initial.written_in(dialect)),
            None => declaration.to_string(),
        }
    }
}

struct Printer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    dialect: Dialect,
}

impl Printer<'_, '_> {
    fn expression(&mut self, expression: &Expression) -> fmt::Result {
        deep(|| self.form(expression.kind()))
    }

    fn form(&mut self, form: &Form) -> fmt::Result {
        match form {
            Form::Name(name) => self.text(name),
            Form::Bool(truth) => write!(self.f, "{truth}"),
            Form::Number(number) => write!(self.f, "{number}"),
            Form::Operator(operator, operands) => self.operation(*operator, operands),
            Form::Apply(function, arguments) => {
                self.operand(function, Precedence::Application)?;
                self.enclosed("(", arguments, ")")
            }
            Form::Update {
                function,
                key,
                value,
            } => self.update(function, key, value),
            Form::List(items) => self.enclosed("[", items, "]"),
            Form::Set(items) => self.enclosed("{", items, "}"),
            Form::Bag(entries) => self.bag(entries),
            Form::Comprehension(variable, body) => {
                write!(self.f, "{{ {variable} | ")?;
                self.expression(body)?;
                self.text(" }")
            }
            Form::Binder(binder, variables, body) => {
                write!(self.f, "{binder} {}. ", listed(variables))?;
                self.operand(body, Precedence::Binder)
            }
            Form::Where(body, bindings) => self.local_definitions(body, bindings),
        }
    }

    fn text(&mut self, text: &str) -> fmt::Result {
        self.f.write_str(text)
    }

    /// Writes `operand`, in brackets if it binds less tightly than `least`.
    fn operand(&mut self, operand: &Expression, least: Precedence) -> fmt::Result {
        if precedence(operand) < least {
            return self.bracketed(operand);
        }
        self.expression(operand)
    }

    /// Writes `operand`, in brackets unless it binds more tightly than `level`.
    fn tighter_operand(&mut self, operand: &Expression, level: Precedence) -> fmt::Result {
        if precedence(operand) <= level {
            return self.bracketed(operand);
        }
        self.expression(operand)
    }

    fn bracketed(&mut self, expression: &Expression) -> fmt::Result {
        self.enclosed("(", std::slice::from_ref(expression), ")")
    }

    fn enclosed(&mut self, opening: &str, items: &[Expression], closing: &str) -> fmt::Result {
        self.text(opening)?;
        for (index, item) in items.iter().enumerate() {
            self.comma_before(index)?;
            self.expression(item)?;
        }
        self.text(closing)
    }

    fn comma_before(&mut self, index: usize) -> fmt::Result {
        self.text(if index == 0 { "" } else { ", " })
    }

    fn operation(&mut self, operator: Builtin, operands: &[Expression]) -> fmt::Result {
        let symbol = self.dialect.spelling(operator);
        let [left, right] = operands else {
            self.text(symbol)?;
            return self.operand(&operands[0], Precedence::Prefix);
        };

        let level = operator.precedence();
        if level >= Precedence::Quotient {
            // The dialects disagree on how products group, so those always get brackets.
            self.operand(left, Precedence::Prefix)?;
            write!(self.f, " {symbol} ")?;
            self.operand(right, Precedence::Prefix)
        } else if self.dialect.groups_right(operator) {
            self.tighter_operand(left, level)?;
            write!(self.f, " {symbol} ")?;
            self.operand(right, level)
        } else {
            self.operand(left, level)?;
            write!(self.f, " {symbol} ")?;
            self.tighter_operand(right, level)
        }
    }

    fn update(
        &mut self,
        function: &Expression,
        key: &Expression,
        value: &Expression,
    ) -> fmt::Result {
        self.operand(function, Precedence::Application)?;
        self.text("[")?;
        self.expression(key)?;
        self.text(" -> ")?;
        self.expression(value)?;
        self.text("]")
    }

    fn bag(&mut self, entries: &[[Expression; 2]]) -> fmt::Result {
        if entries.is_empty() {
            return self.text("{:}");
        }
        self.text("{")?;
        for (index, [element, count]) in entries.iter().enumerate() {
            self.comma_before(index)?;
            self.expression(element)?;
            self.text(": ")?;
            self.expression(count)?;
        }
        self.text("}")
    }

    fn local_definitions(
        &mut self,
        body: &Expression,
        bindings: &[(Name, Expression)],
    ) -> fmt::Result {
        self.expression(body)?;
        self.text(" whr ")?;
        for (index, (name, value)) in bindings.iter().enumerate() {
            self.comma_before(index)?;
            write!(self.f, "{} = ", name.text)?;
            self.expression(value)?;
        }
        self.text(" end")
    }
}

fn precedence(expression: &Expression) -> Precedence {
    match expression.kind() {
        Form::Where(..) => Precedence::Where,
        Form::Binder(..) => Precedence::Binder,
        Form::Operator(operator, _) => operator.precedence(),
        _ => Precedence::Application,
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Binder::Forall => "forall",
            Binder::Exists => "exists",
            Binder::Lambda => "lambda",
        })
    }
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}: ", self.name.text)?;
        write_delimited(f, &self.sort)
    }
}

impl Display for SortExpression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        deep(|| match self.kind() {
            SortForm::Bool => f.write_str("Bool"),
            SortForm::Numbers(numbers) => write!(f, "{numbers:?}"),
            SortForm::Named(name) => f.write_str(name),
            SortForm::Container(container, element) => write!(f, "{container:?}({element})"),
            SortForm::Function(domain, result) => write_function(f, domain, result),
            SortForm::Struct(constructors) => {
                let texts: Vec<String> = constructors.iter().map(Constructor::to_string).collect();
                write!(f, "struct {}", texts.join(" | "))
            }
        })
    }
}

fn write_function(
    f: &mut Formatter,
    domain: &[SortExpression],
    result: &SortExpression,
) -> fmt::Result {
    for (index, factor) in domain.iter().enumerate() {
        if index > 0 {
            f.write_str(" # ")?;
        }
        match factor.kind() {
            SortForm::Function(..) => write!(f, "({factor})")?,
            _ => write_delimited(f, factor)?,
        }
    }
    f.write_str(" -> ")?;
    write_delimited(f, result)
}

/// Writes a `struct` in brackets, lest one of its bars be taken for that of a comprehension.
fn write_delimited(f: &mut Formatter, sort: &SortExpression) -> fmt::Result {
    match sort.kind() {
        SortForm::Struct(_) => write!(f, "({sort})"),
        _ => write!(f, "{sort}"),
    }
}

impl Display for Constructor {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.name.text)?;
        if !self.fields.is_empty() {
            write!(f, "({})", listed(&self.fields))?;
        }
        if let Some(recogniser) = &self.recogniser {
            write!(f, "?{}", recogniser.text)?;
        }
        Ok(())
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some(projection) = &self.projection {
            write!(f, "{}: ", projection.text)?;
        }
        write!(f, "{}", self.sort)
    }
}
