//! The sorts that an mCRL2 specification declares: their values, and the functions on them.
//!
//! A sort is known by its text, such as `Nat` or `List(D)`. A failure is told in words.

use rustc_hash::FxHashMap;

use super::definition::{Constructor, Definition};
use super::value::Value;
use crate::base::limits::SORT_VALUES;
use crate::base::{Setting, grouped};

/// How far sorts within sorts are followed.
const SORT_DEPTH: usize = 100;

/// The functions of mCRL2 on lists and real numbers, which must not be taken for constructors.
const UNSUPPORTED_FUNCTIONS: &[&str] = &[
    "head", "tail", "rhead", "rtail", "count", "sqrt", "floor", "ceil", "round",
];

/// What a quantifier has to range over.
pub(crate) enum Extent {
    Finite(Vec<Value>),
    Infinite,
    Undeclared,
}

/// The declared sorts and constants. By default there are only the built-in sorts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    pub(super) definitions: FxHashMap<String, Definition>,
    /// The names that one equation without variables gives a value.
    pub(super) constants: FxHashMap<String, Value>,
    /// The declarations as they were written.
    pub text: String,
    /// Whether a specification was given, so that every constructor is known.
    pub(super) complete: bool,
}

impl Sorts {
    /// The sort that `sort` is another name for.
    fn resolve<'a>(&'a self, mut sort: &'a str) -> &'a str {
        // The bound ends a cycle of aliases.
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
        let mut sort = self.resolve(sort);
        let mut lists = 0;
        while lists < SORT_DEPTH
            && let Some(element) = element_sort(sort)
        {
            sort = self.resolve(element);
            lists += 1;
        }
        format!("{}{sort}{}", "List(".repeat(lists), ")".repeat(lists))
    }

    /// The values of `sort`, or why they cannot be listed.
    pub fn extent(&self, sort: &str) -> Result<Extent, String> {
        self.extent_within(sort, &[])
    }

    /// The extent of a field's sort. One that is among the `enclosing` sorts is recursive.
    fn extent_within(&self, sort: &str, enclosing: &[&str]) -> Result<Extent, String> {
        let sort = self.resolve(sort);
        if sort == "Bool" {
            return Ok(Extent::Finite(vec![Value::Bool(false), Value::Bool(true)]));
        }
        let is_number = matches!(sort, "Pos" | "Nat" | "Int");
        if is_number || sort.starts_with("List(") || enclosing.contains(&sort) {
            return Ok(Extent::Infinite);
        }

        match self.definitions.get(sort) {
            Some(Definition::Struct(constructors)) if enclosing.len() < SORT_DEPTH => {
                self.struct_extent(sort, constructors, enclosing)
            }
            None if sort != "Real" && !sort.contains('(') => Ok(Extent::Undeclared),
            _ => Err(format!("munu does not know the values of the sort {sort}")),
        }
    }

    /// Each constructor with each choice of fields, or the extent of the first field not finite.
    fn struct_extent(
        &self,
        sort: &str,
        constructors: &[Constructor],
        enclosing: &[&str],
    ) -> Result<Extent, String> {
        let enclosing = [enclosing, &[sort]].concat();
        let mut values = Vec::new();
        for constructor in constructors {
            let mut tuples = vec![Vec::new()];
            for field in &constructor.fields {
                let choices = match self.extent_within(&field.sort, &enclosing)? {
                    Extent::Finite(choices) => choices,
                    other => return Ok(other),
                };
                if values.len() + tuples.len() * choices.len() > SORT_VALUES {
                    let limit = grouped(SORT_VALUES);
                    return Err(format!(
                        "the sort {sort} has more than the limit of {limit} values"
                    ));
                }
                tuples = extended(&tuples, &choices);
            }

            for tuple in tuples {
                values.push(Value::term(&constructor.name, tuple));
            }
        }
        Ok(Extent::Finite(values))
    }

    /// Whether `value` may be of `sort`.
    pub fn admits(&self, sort: &str, value: &Value) -> bool {
        let sort = self.resolve(sort);
        match (sort, value) {
            (_, Value::Fresh(_)) | ("Bool", Value::Bool(_)) | ("Int", Value::Int(_)) => true,
            ("Nat", Value::Int(number)) => *number >= 0,
            ("Pos", Value::Int(number)) => *number >= 1,
            ("Bool" | "Pos" | "Nat" | "Int", _) => false,
            _ => self.admits_compound(sort, value),
        }
    }

    /// As [`Sorts::admits`], for a resolved sort of neither numbers nor truth values.
    fn admits_compound(&self, sort: &str, value: &Value) -> bool {
        if let Some(Definition::Struct(constructors)) = self.definitions.get(sort) {
            return constructors
                .iter()
                .any(|constructor| self.may_make(constructor, value));
        }

        // Nothing is known of any other sort but a list.
        let Some(element) = element_sort(sort) else {
            return true;
        };
        let Value::Term(name, items) = value else {
            return false;
        };
        &**name == "[]" && items.iter().all(|item| self.admits(element, item))
    }

    /// Whether `value` is `constructor` applied to values that its fields admit.
    fn may_make(&self, constructor: &Constructor, value: &Value) -> bool {
        let Value::Term(name, arguments) = value else {
            return false;
        };
        let mut fields = constructor.fields.iter().zip(arguments.iter());
        constructor.is(name, arguments.len())
            && fields.all(|(field, argument)| self.admits(&field.sort, argument))
    }

    /// A constant, a constructor, a projection or a recogniser applied to `arguments`.
    ///
    /// With no specification, a name that `may_construct` is taken for a constructor.
    pub fn apply(
        &self,
        name: &str,
        arguments: Vec<Value>,
        may_construct: impl Fn() -> bool,
    ) -> Result<Value, String> {
        if arguments.is_empty()
            && let Some(value) = self.constants.get(name)
        {
            return Ok(value.clone());
        }
        if self.constructors_of(name, arguments.len()).next().is_some() {
            return Ok(Value::term(name, arguments));
        }
        if self.is_recogniser(name) || self.is_projection(name) {
            return self.inspect(name, &arguments);
        }

        if UNSUPPORTED_FUNCTIONS.contains(&name) && !arguments.is_empty() {
            return Err(format!(
                "munu does not evaluate operations on lists or real numbers, such as `{name}`"
            ));
        }
        if self.complete {
            return Err(unknown_function(name, "no constructor of a struct sort"));
        }
        if !may_construct() {
            let reason = format!("not declared by {}, nor in any label", Setting::Data);
            return Err(unknown_function(name, &reason));
        }
        Ok(Value::term(name, arguments))
    }

    /// Applies a recogniser or a projection.
    fn inspect(&self, function: &str, arguments: &[Value]) -> Result<Value, String> {
        let [value @ Value::Term(name, fields)] = arguments else {
            return Err(format!(
                "`{function}` would have to look into every value of an infinite sort"
            ));
        };

        let mut makers = self.constructors_of(name, fields.len());
        if self.is_recogniser(function) {
            let recognised = makers.any(|maker| maker.is_recognised_by(function));
            return Ok(Value::Bool(recognised));
        }
        match makers.find_map(|maker| maker.field_read_by(function)) {
            Some(position) => Ok(fields[position].clone()),
            None => Err(format!("{function}({value}) is undefined")),
        }
    }

    fn is_recogniser(&self, name: &str) -> bool {
        self.constructors()
            .any(|constructor| constructor.is_recognised_by(name))
    }

    fn is_projection(&self, name: &str) -> bool {
        self.constructors()
            .any(|constructor| constructor.field_read_by(name).is_some())
    }

    /// The constructors of all `struct` sorts.
    fn constructors(&self) -> impl Iterator<Item = &Constructor> {
        let definitions = self.definitions.values();
        definitions.flat_map(|definition| match definition {
            Definition::Struct(constructors) => constructors.as_slice(),
            Definition::Alias(_) | Definition::Opaque => &[],
        })
    }

    /// The constructors with this name and arity. Several sorts may have one.
    fn constructors_of(&self, name: &str, arity: usize) -> impl Iterator<Item = &Constructor> {
        self.constructors()
            .filter(move |constructor| constructor.is(name, arity))
    }
}

/// The `D` of `List(D)`.
fn element_sort(sort: &str) -> Option<&str> {
    sort.strip_prefix("List(")?.strip_suffix(')')
}

/// Each of `tuples` followed by each of `choices`.
fn extended(tuples: &[Vec<Value>], choices: &[Value]) -> Vec<Vec<Value>> {
    let mut longer = Vec::new();
    for tuple in tuples {
        for choice in choices {
            longer.push([tuple, std::slice::from_ref(choice)].concat());
        }
    }
    longer
}

fn unknown_function(name: &str, reason: &str) -> String {
    format!("`{name}` is {reason}, and munu evaluates no user-defined functions")
}
