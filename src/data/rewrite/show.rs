//! Values as text, as mCRL2 writes them in labels.

use super::program::{Native, Program};
use super::store::{DefinitionId, Head, Store, Value};
use crate::base::deep;
use crate::data::builtin::{Builtin, Precedence};
use crate::data::typed::Binding;

/// The text of `value`. If it has more than `most` bytes, parts after those are left out.
pub(super) fn show(program: &Program, store: &Store, value: Value, most: usize) -> String {
    let mut writer = Writer {
        program,
        store,
        text: String::new(),
        most,
    };
    writer.value(value);
    writer.text
}

struct Writer<'a> {
    program: &'a Program,
    store: &'a Store,
    text: String,
    most: usize,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Writes `value`, and tells how tightly its text binds.
    fn value(&mut self, value: Value) -> Precedence {
        if self.text.len() > self.most {
            return Precedence::Application;
        }
        deep(|| self.node(value))
    }

    /// Writes `value`, in brackets if `needs_brackets` holds of its precedence.
    fn operand(&mut self, value: Value, needs_brackets: impl Fn(Precedence) -> bool) {
        let start = self.text.len();
        if needs_brackets(self.value(value)) {
            self.text.insert(start, '(');
            self.put(")");
        }
    }

    fn primary(&mut self, value: Value) {
        self.operand(value, |inner| inner < Precedence::Application);
    }

    fn node(&mut self, value: Value) -> Precedence {
        let (head, items) = self.store.node(value);
        match head {
            Head::Small | Head::Number(_) => return self.number(value),
            Head::EmptyList | Head::Cons(_) => return self.list(value),
            Head::Builtin(builtin) => return self.builtin(builtin, items),
            Head::Complement(_) => return self.builtin(Builtin::Not, items),
            Head::Call(id) | Head::Deferred(id) => return self.call(id, items),
            Head::Binder { binding, .. } => return self.binder(binding, items),
            Head::SetOf | Head::BagOf => return self.comprehension(head, items[0]),
            Head::None => self.put("_"),
            Head::Bool(truth) => self.put(if truth { "true" } else { "false" }),
            Head::Struct(id) | Head::Constructed(id) => {
                self.put(&self.program.theory.functions[id.index()].name);
                if !items.is_empty() {
                    self.sequence("(", items, ")");
                }
            }
            Head::Set => self.sequence("{", items, "}"),
            Head::Tuple => self.sequence("(", items, ")"),
            Head::Bag | Head::Entry => self.bag(items),
            Head::Updated | Head::Write => self.updates(items),
            Head::Variable(_) => self.name(value),
            Head::Apply => {
                self.primary(items[0]);
                self.sequence("(", &items[1..], ")");
            }
        }
        Precedence::Application
    }

    fn name(&mut self, variable: Value) {
        let declaration = self.store.declaration_of(variable);
        self.put(&self.store.declaration(declaration).name);
    }

    fn sequence(&mut self, open: &str, items: &[Value], close: &str) {
        self.put(open);
        for (position, &item) in items.iter().enumerate() {
            if position > 0 {
                self.put(", ");
            }
            self.value(item);
        }
        self.put(close);
    }

    fn number(&mut self, value: Value) -> Precedence {
        let start = self.text.len();
        if let Some(small) = value.as_small() {
            self.put(itoa::Buffer::new().format(small));
        } else if let Some(number) = self.store.as_number(value) {
            self.put(&number.numer().to_string());
            if !number.is_integer() {
                self.put(&format!(" / {}", number.denom()));
                return Precedence::Quotient;
            }
        }

        if self.text[start..].starts_with('-') {
            return Precedence::Prefix;
        }
        Precedence::Application
    }

    fn list(&mut self, list: Value) -> Precedence {
        let mut elements = Vec::new();
        let end = self.store.spill(list, &mut elements);
        if end == Value::EMPTY_LIST {
            self.sequence("[", &elements, "]");
            return Precedence::Application;
        }

        for element in elements {
            self.operand(element, |inner| inner <= Precedence::Cons);
            self.put(" |> ");
        }
        self.operand(end, |inner| inner < Precedence::Cons);
        Precedence::Cons
    }

    fn bag(&mut self, entries: &[Value]) {
        self.put(if entries.is_empty() { "{:" } else { "{" });
        for (position, entry) in entries.chunks(2).enumerate() {
            if position > 0 {
                self.put(", ");
            }
            self.value(entry[0]);
            self.put(": ");
            self.value(entry[1]);
        }
        self.put("}");
    }

    fn updates(&mut self, items: &[Value]) {
        self.primary(items[0]);
        for entry in items[1..].chunks(2).rev() {
            self.put("[");
            self.value(entry[0]);
            self.put(" -> ");
            self.value(entry[1]);
            self.put("]");
        }
    }

    fn call(&mut self, id: DefinitionId, arguments: &[Value]) -> Precedence {
        let definition = self.program.definition(id);
        if let Native::Operator(builtin) | Native::Completed(builtin) = definition.native {
            return self.builtin(builtin, arguments);
        }

        self.put(&definition.name);
        let mut rest = arguments;
        for &length in &definition.lists {
            self.sequence("(", &rest[..length], ")");
            rest = &rest[length..];
        }
        Precedence::Application
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Value]) -> Precedence {
        let own = builtin.precedence();
        match own {
            Precedence::Application => {
                self.put(builtin.spelling());
                self.sequence("(", operands, ")");
            }
            Precedence::Prefix => {
                self.put(builtin.spelling());
                self.operand(operands[0], |inner| inner < own);
            }
            _ => {
                let to_right = builtin.groups_right();
                self.operand(operands[0], |inner| inner < own || inner == own && to_right);
                self.put(&format!(" {} ", builtin.spelling()));
                self.operand(operands[1], |inner| {
                    inner < own || inner == own && !to_right
                });
            }
        }
        own
    }

    fn binder(&mut self, binding: Binding, items: &[Value]) -> Precedence {
        self.put(match binding {
            Binding::Forall => "forall ",
            Binding::Exists => "exists ",
            _ => "lambda ",
        });
        let body = items.len() - 1;
        self.declarations(&items[..body]);
        self.put(". ");
        self.value(items[body]);
        Precedence::Binder
    }

    /// `x,y: Nat, b: Bool`.
    fn declarations(&mut self, variables: &[Value]) {
        for (position, &variable) in variables.iter().enumerate() {
            self.name(variable);

            let sort = self.store.sort_of_variable(variable);
            let next = variables.get(position + 1);
            if next.is_some_and(|&next| self.store.sort_of_variable(next) == sort) {
                self.put(",");
                continue;
            }
            self.put(&format!(": {}", self.program.theory.sort_text(sort)));
            if next.is_some() {
                self.put(", ");
            }
        }
    }

    /// The set or bag that `function` describes.
    fn comprehension(&mut self, head: Head, function: Value) -> Precedence {
        let (lambda, entries) = match self.store.node(function) {
            (Head::Updated, items) => (items[0], &items[1..]),
            _ => (function, &[][..]),
        };
        let &[variable, body] = self.store.items(lambda) else {
            unreachable!("a comprehension is a lambda of one variable, with updates");
        };

        let keys: Vec<Value> = entries.iter().copied().step_by(2).collect();
        if body == Value::TRUE {
            self.sequence("!{", &keys, "}");
            return Precedence::Prefix;
        }

        self.put("{ ");
        self.declarations(&[variable]);
        self.put(" | ");
        if entries.is_empty() {
            self.value(body);
        } else if head == Head::SetOf {
            self.operand(body, |inner| inner < Precedence::Equality);
            self.put(" != ");
            self.name(variable);
            self.sequence(" in {", &keys, "}");
        } else {
            self.primary(function);
            self.sequence("(", &[variable], ")");
        }
        self.put(" }");
        Precedence::Application
    }
}
