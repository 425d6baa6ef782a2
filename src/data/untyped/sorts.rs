//! The sorts that an mCRL2 specification declares: their values, and the functions on them.
//!
//! A failure is told in words.

use rustc_hash::FxHashMap;

use super::refusal::{needs_declarations, operator_feature};
use super::value::Value;
use crate::base::limits::SORT_VALUES;
use crate::base::{Setting, grouped};
use crate::data::builtin::{Builtin, Container, Numbers};
use crate::data::syntax::{Constructor, SortExpression, SortForm};

/// How far sorts within sorts are followed.
const SORT_DEPTH: usize = 100;

/// What a quantifier has to range over.
pub(crate) enum Extent {
    Finite(Vec<Value>),
    Infinite,
    Undeclared,
}

/// The declared sorts and constants. By default there are only the built-in sorts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    /// The right side of each `sort S = …`. `None` where there is none that can be read.
    pub(super) definitions: FxHashMap<String, Option<SortExpression>>,
    /// The names that one equation without variables gives a value.
    pub(super) constants: FxHashMap<String, Value>,
    /// The declarations as they were written.
    pub text: String,
    /// Whether a specification was given, so that every constructor is known.
    pub(super) complete: bool,
}

impl Sorts {
    fn definition(&self, sort: &SortExpression) -> Option<&SortExpression> {
        let definition = match sort.kind() {
            SortForm::Named(name) => self.definitions.get(name),
            // A declaration may take the place of a built-in sort.
            SortForm::Bool | SortForm::Numbers(_) => self.definitions.get(&sort.to_string()),
            _ => None,
        };
        definition?.as_ref()
    }

    /// The sort that `sort` is another name for. A struct or a sort of functions keeps its name.
    fn resolve<'a>(&'a self, mut sort: &'a SortExpression) -> &'a SortExpression {
        // The bound ends a cycle of aliases.
        for _ in 0..self.definitions.len() {
            match self.definition(sort) {
                Some(other) if is_alias(other) => sort = other,
                _ => break,
            }
        }
        sort
    }

    /// The constructors of a resolved `sort`, if it is a struct.
    fn alternatives<'a>(&'a self, sort: &'a SortExpression) -> Option<&'a [Constructor]> {
        match self.definition(sort).unwrap_or(sort).kind() {
            SortForm::Struct(constructors) => Some(constructors),
            _ => None,
        }
    }

    /// The same for all names of one sort.
    pub fn canonical(&self, sort: &SortExpression) -> SortExpression {
        let mut sort = self.resolve(sort);
        let mut lists = 0;
        while lists < SORT_DEPTH
            && let SortForm::Container(Container::List, element) = sort.kind()
        {
            sort = self.resolve(element);
            lists += 1;
        }

        let mut canonical = sort.clone();
        for _ in 0..lists {
            canonical = SortForm::Container(Container::List, canonical).into();
        }
        canonical
    }

    /// The values of `sort`, or why they cannot be listed.
    pub fn extent(&self, sort: &SortExpression) -> Result<Extent, String> {
        self.extent_within(sort, &[])
    }

    /// The extent of a field's sort. One that is among the `enclosing` sorts is recursive.
    fn extent_within(
        &self,
        sort: &SortExpression,
        enclosing: &[&SortExpression],
    ) -> Result<Extent, String> {
        let sort = self.resolve(sort);
        if enclosing.contains(&sort) {
            return Ok(Extent::Infinite);
        }
        if let Some(constructors) = self.alternatives(sort)
            && enclosing.len() < SORT_DEPTH
        {
            return self.struct_extent(sort, constructors, enclosing);
        }

        match sort.kind() {
            SortForm::Bool => Ok(Extent::Finite(vec![Value::Bool(false), Value::Bool(true)])),
            SortForm::Numbers(Numbers::Pos | Numbers::Nat | Numbers::Int)
            | SortForm::Container(Container::List, _) => Ok(Extent::Infinite),
            SortForm::Named(name) if !self.definitions.contains_key(name) => Ok(Extent::Undeclared),
            _ => Err(format!("munu does not know the values of the sort {sort}")),
        }
    }

    /// Each constructor with each choice of fields, or the extent of the first field not finite.
    fn struct_extent(
        &self,
        sort: &SortExpression,
        constructors: &[Constructor],
        enclosing: &[&SortExpression],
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
                values.push(Value::term(&constructor.name.text, tuple));
            }
        }
        Ok(Extent::Finite(values))
    }

    /// Whether `value` may be of `sort`.
    pub fn admits(&self, sort: &SortExpression, value: &Value) -> bool {
        if matches!(value, Value::Fresh(_)) {
            return true;
        }
        let sort = self.resolve(sort);
        if let Some(constructors) = self.alternatives(sort) {
            return constructors
                .iter()
                .any(|constructor| self.may_make(constructor, value));
        }

        match sort.kind() {
            SortForm::Bool => matches!(value, Value::Bool(_)),
            SortForm::Numbers(Numbers::Int) => matches!(value, Value::Int(_)),
            SortForm::Numbers(Numbers::Nat) => matches!(value, Value::Int(0..)),
            SortForm::Numbers(Numbers::Pos) => matches!(value, Value::Int(1..)),
            SortForm::Container(Container::List, element) => self.admits_list(element, value),
            SortForm::Function(..) => false,
            // Nothing is known of any other sort.
            _ => true,
        }
    }

    fn admits_list(&self, element: &SortExpression, value: &Value) -> bool {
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

        // A function on lists or real numbers must not be taken for a constructor.
        if !arguments.is_empty()
            && let Some(feature) = Builtin::named(name).and_then(operator_feature)
        {
            return Err(needs_declarations(&feature));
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
        let definitions = self.definitions.values().flatten();
        definitions.flat_map(|definition| match definition.kind() {
            SortForm::Struct(constructors) => constructors.as_slice(),
            _ => &[],
        })
    }

    /// The constructors with this name and arity. Several sorts may have one.
    fn constructors_of(&self, name: &str, arity: usize) -> impl Iterator<Item = &Constructor> {
        self.constructors()
            .filter(move |constructor| constructor.is(name, arity))
    }
}

/// Whether a sort with this `definition` is only another name for it.
fn is_alias(definition: &SortExpression) -> bool {
    !matches!(
        definition.kind(),
        SortForm::Struct(_) | SortForm::Function(..)
    )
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
