//! The sorts that an mCRL2 specification declares, and the values that they have.

use rustc_hash::FxHashMap;

use super::{Context, Embedded, Value, grammar};
use crate::base::limits::SORT_VALUES;
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Source, Span, grouped};

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub name: String,
    /// The name of each field's projection, if it has one, and its sort.
    pub fields: Vec<(Option<String>, String)>,
    pub recogniser: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Alias(String),
    Struct(Vec<Constructor>),
    /// Given by `cons`, or a sort of functions.
    Opaque,
}

/// What a quantifier has to range over.
pub(crate) enum Extent {
    Finite(Vec<Value>),
    Infinite,
    Undeclared,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    definitions: FxHashMap<String, Definition>,
    /// The names that one equation without variables gives a value.
    constants: FxHashMap<String, Value>,
    /// The declarations as they were written.
    pub text: String,
    /// Whether a specification was given, so that every constructor is known.
    complete: bool,
}

#[rustfmt::skip]
const SECTIONS: &[&str] = &["sort", "cons", "map", "var", "eqn", "act", "glob", "proc", "init", "form"];
const BUILT_IN: &[&str] = &[
    "head", "tail", "rhead", "rtail", "count", "sqrt", "floor", "ceil", "round",
];

/// The statements of a specification, each with the keyword of its section and without its `;`.
pub(crate) fn statements(source: &Source) -> Vec<(&str, Span)> {
    let mut scanner = Scanner::new(source, source.whole(), Some('%'));
    let (mut found, mut section) = (Vec::new(), "");
    while scanner.skip().is_some() {
        let mut start = scanner.at;
        if let Some(word) =
            Some(scanner.take_while(is_name_char)).filter(|word| SECTIONS.contains(word))
        {
            (section, start) = (word, scanner.at);
        }
        while scanner.skip().is_some_and(|next| next != ';') {
            scanner.take_while(|c| c != ';' && c != '%');
        }
        found.push((section, Span::new(start, scanner.at)));
        scanner.eat(";");
    }
    found
}

impl Sorts {
    /// The `sort` sections of a whole specification, and its equations such as `N = 3`.
    pub fn of_specification(source: &Source) -> Sorts {
        let mut sorts = Sorts {
            complete: true,
            ..Sorts::default()
        }
        .with(source);
        let equation = |(section, span): (&str, Span)| {
            let mut scanner = Scanner::new(source, span, Some('%'));
            scanner.skip();
            let name = scanner.take_while(is_name_char);
            (section == "eqn" && scanner.skip() == Some('=')).then_some(())?;
            Some((
                name,
                Embedded {
                    source,
                    span: Span::new(scanner.at + 1, span.end),
                    comment: Some('%'),
                }
                .expression()
                .ok()?,
            ))
        };
        let equations = Vec::from_iter(statements(source).into_iter().filter_map(equation));
        let is_sole = |name: &str| equations.iter().filter(|other| other.0 == name).count() == 1;
        // A few rounds, for constants that use later ones.
        for (name, expression) in (0..4)
            .flat_map(|_| &equations)
            .filter(|equation| is_sole(equation.0))
        {
            if !sorts.constants.contains_key(*name)
                && let Ok(value) = super::evaluate(expression, &(&sorts, source))
            {
                sorts.text += &format!("eqn {name} = {value};\n");
                sorts.constants.insert((*name).into(), value);
            }
        }
        sorts
    }

    /// These sorts and those that `source` declares.
    pub fn with(mut self, source: &Source) -> Sorts {
        for (_, span) in statements(source)
            .into_iter()
            .filter(|(section, _)| *section == "sort")
        {
            self.text += &format!("sort {};\n", source.slice(span).trim_start());
            let mut scanner = Scanner::new(source, span, Some('%'));
            while scanner.skip().is_some() {
                let name = scanner.take_while(is_name_char);
                scanner.skip();
                let rest = Embedded {
                    source,
                    span: Span::new(scanner.at + 1, span.end),
                    comment: Some('%'),
                };
                let parsed = scanner
                    .eat("=")
                    .then(|| grammar::DefinitionParser::new().parse(source, rest.lexemes()));
                let more = parsed.is_none() && scanner.eat(",");
                self.definitions.insert(
                    name.into(),
                    parsed.and_then(Result::ok).unwrap_or(Definition::Opaque),
                );
                if !more {
                    break;
                }
            }
        }
        self
    }

    /// The sort that `sort` is another name for.
    fn resolve<'a>(&'a self, mut sort: &'a str) -> &'a str {
        for _ in 0..self.definitions.len() {
            let Some(Definition::Alias(other)) = self.definitions.get(sort) else {
                break;
            };
            sort = other;
        }
        sort
    }

    /// The same for all names of one sort.
    pub fn canonical(&self, sort: &str) -> String {
        let (mut sort, mut lists) = (self.resolve(sort), 0);
        while let Some(element) = sort
            .strip_prefix("List(")
            .and_then(|rest| rest.strip_suffix(')'))
            .filter(|_| lists < 100)
        {
            (sort, lists) = (self.resolve(element), lists + 1);
        }
        format!("{}{sort}{}", "List(".repeat(lists), ")".repeat(lists))
    }

    pub fn extent(&self, sort: &str) -> Result<Extent, String> {
        self.extent_within(sort, &mut Vec::new())
    }

    fn extent_within<'a>(
        &'a self,
        sort: &'a str,
        open: &mut Vec<&'a str>,
    ) -> Result<Extent, String> {
        let sort = self.resolve(sort);
        let constructors = match (sort, self.definitions.get(sort)) {
            ("Bool", _) => return Ok(Extent::Finite(vec![Value::Bool(false), Value::Bool(true)])),
            ("Pos" | "Nat" | "Int", _) => return Ok(Extent::Infinite),
            _ if sort.starts_with("List(") || open.contains(&sort) => return Ok(Extent::Infinite),
            (_, Some(Definition::Struct(constructors))) if open.len() < 100 => constructors,
            (_, None) if sort != "Real" && !sort.contains('(') => return Ok(Extent::Undeclared),
            _ => return Err(format!("munu does not know the values of the sort {sort}")),
        };
        open.push(sort);
        let mut values = Vec::new();
        for Constructor { name, fields, .. } in constructors {
            let mut tuples = vec![Vec::new()];
            for (_, field) in fields {
                let choices = match self.extent_within(field, open)? {
                    Extent::Finite(choices) => choices,
                    other => return Ok(other),
                };
                if values.len() + tuples.len() * choices.len() > SORT_VALUES {
                    return Err(format!(
                        "the sort {sort} has more than the limit of {} values",
                        grouped(SORT_VALUES)
                    ));
                }
                let longer = |tuple: &Vec<Value>, last: &Value| {
                    [&tuple[..], std::slice::from_ref(last)].concat()
                };
                tuples = tuples
                    .iter()
                    .flat_map(|tuple| choices.iter().map(|last| longer(tuple, last)))
                    .collect();
            }
            values.extend(tuples.into_iter().map(|tuple| Value::term(name, tuple)));
        }
        open.pop();
        Ok(Extent::Finite(values))
    }

    /// Whether `value` may be of `sort`.
    pub fn admits(&self, sort: &str, value: &Value) -> bool {
        let sort = self.resolve(sort);
        match (sort, value, self.definitions.get(sort)) {
            (_, Value::Fresh(_), _) | ("Bool", Value::Bool(_), _) | ("Int", Value::Int(_), _) => {
                true
            }
            ("Nat" | "Pos", Value::Int(number), _) => *number >= i64::from(sort == "Pos"),
            ("Bool" | "Pos" | "Nat" | "Int", ..) => false,
            (_, Value::Term(name, arguments), Some(Definition::Struct(constructors))) => {
                let mut named = constructors
                    .iter()
                    .filter(|c| c.name == **name && c.fields.len() == arguments.len());
                named.any(|c| {
                    c.fields
                        .iter()
                        .zip(arguments.iter())
                        .all(|((_, sort), part)| self.admits(sort, part))
                })
            }
            (.., Some(Definition::Struct(_))) => false,
            _ => match (
                sort.strip_prefix("List(")
                    .and_then(|rest| rest.strip_suffix(')')),
                value,
            ) {
                (Some(element), Value::Term(name, items)) => {
                    &**name == "[]" && items.iter().all(|item| self.admits(element, item))
                }
                (element, _) => element.is_none(),
            },
        }
    }

    /// A constructor, a projection or a recogniser applied to `arguments`.
    /// With no specification, a name that `may_construct` is taken for a constructor.
    pub fn apply(
        &self,
        name: &str,
        arguments: Vec<Value>,
        may_construct: impl Fn() -> bool,
    ) -> Result<Value, String> {
        if let Some(value) = self.constants.get(name).filter(|_| arguments.is_empty()) {
            return Ok(value.clone());
        }
        let structs = self
            .definitions
            .values()
            .filter_map(|definition| match definition {
                Definition::Struct(constructors) => Some(constructors),
                _ => None,
            });
        let all = || structs.clone().flatten();
        if all().any(|c| c.name == name && c.fields.len() == arguments.len()) {
            return Ok(Value::term(name, arguments));
        }
        let field = |c: &Constructor| {
            c.fields
                .iter()
                .position(|(projection, _)| projection.as_deref() == Some(name))
        };
        let recognises = |c: &Constructor| c.recogniser.as_deref() == Some(name);
        if all().any(|c| field(c).is_some() || recognises(c)) {
            let [Value::Term(head, parts)] = &arguments[..] else {
                return Err(format!(
                    "`{name}` would have to look into every value of an infinite sort"
                ));
            };
            let mut made_by = all().filter(|c| c.name == **head && c.fields.len() == parts.len());
            if all().any(recognises) {
                return Ok(Value::Bool(made_by.any(recognises)));
            }
            let part = made_by.find_map(field).map(|index| parts[index].clone());
            return part.ok_or_else(|| format!("{name}({}) is undefined", arguments[0]));
        }
        if BUILT_IN.contains(&name) && !arguments.is_empty() {
            return Err(format!(
                "munu does not evaluate operations on lists or real numbers, such as `{name}`"
            ));
        }
        if self.complete || !may_construct() {
            let reason = if self.complete {
                "no constructor of a struct sort"
            } else {
                "not declared by --data, nor in any label"
            };
            return Err(format!(
                "`{name}` is {reason}, and munu evaluates no user-defined functions"
            ));
        }
        Ok(Value::term(name, arguments))
    }
}

impl Context for (&Sorts, &Source) {
    fn source(&self) -> &Source {
        self.1
    }

    fn variable(&self, _: &str) -> Option<Value> {
        None
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        self.0.apply(name, arguments, || false)
    }
}
