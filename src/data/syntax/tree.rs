//! Data as it is written: sorts, expressions and declarations.

use num_bigint::BigUint;

use crate::base::Span;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::builtin::{Builtin, Container, Numbers};

/// A name at its place. Two are equal when their texts are.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.text == other.text
    }
}

pub(crate) type SortExpression = Node<SortForm>;

#[derive(Debug, PartialEq)]
pub(crate) enum SortForm {
    Bool,
    Numbers(Numbers),
    Named(String),
    Container(Container, SortExpression),
    /// `A # B -> C`.
    Function(Vec<SortExpression>, SortExpression),
    Struct(Vec<Constructor>),
}

/// `name(projection: Sort, Sort)?recogniser`.
#[derive(Debug, PartialEq)]
pub(crate) struct Constructor {
    pub name: Name,
    pub fields: Vec<Field>,
    pub recogniser: Option<Name>,
}

impl Constructor {
    /// Whether it is called `name` and takes `arity` arguments.
    pub fn is(&self, name: &str, arity: usize) -> bool {
        self.name.text == name && self.fields.len() == arity
    }

    pub fn is_recognised_by(&self, function: &str) -> bool {
        is_called(self.recogniser.as_ref(), function)
    }

    /// The position of the field that `function` reads.
    pub fn field_read_by(&self, function: &str) -> Option<usize> {
        self.fields
            .iter()
            .position(|field| is_called(field.projection.as_ref(), function))
    }
}

fn is_called(name: Option<&Name>, text: &str) -> bool {
    name.is_some_and(|name| name.text == text)
}

#[derive(Debug, PartialEq)]
pub(crate) struct Field {
    pub projection: Option<Name>,
    pub sort: SortExpression,
}

/// `name: Sort`. `x, y: Nat` is two of these.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    pub name: Name,
    pub sort: SortExpression,
}

/// A variable of a formula: `n: Nat`, or `n: Nat = 0` as the parameter of a fixpoint.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: Name,
    pub sort: SortExpression,
    pub initial: Option<Expression>,
}

impl Variable {
    pub fn declaration(&self) -> Declaration {
        Declaration {
            name: self.name.clone(),
            sort: self.sort.clone(),
        }
    }
}

pub(crate) type Expression = Node<Form>;

#[derive(Debug, PartialEq)]
pub(crate) enum Form {
    /// A variable, a constant or a function. `if`, `head` and the like are names too.
    Name(String),
    Bool(bool),
    Number(BigUint),
    /// A prefix operator with one operand, or an infix one with two.
    Operator(Builtin, Vec<Expression>),
    Apply(Expression, Vec<Expression>),
    /// `function[key -> value]`.
    Update {
        function: Expression,
        key: Expression,
        value: Expression,
    },
    List(Vec<Expression>),
    /// `{}` is this, and may stand for an empty bag too.
    Set(Vec<Expression>),
    /// Each element with its count.
    Bag(Vec<[Expression; 2]>),
    /// `{x: D | body}`: a set if the body is a truth value, and a bag if it is a count.
    Comprehension(Declaration, Expression),
    Binder(Binder, Vec<Declaration>, Expression),
    /// `body whr x = e, … end`.
    Where(Expression, Vec<(Name, Expression)>),
}

impl Expression {
    /// The name that it is, or that it applies. CCS may use `true` and `false` as names too.
    pub fn head(&self) -> Option<&str> {
        match self.kind() {
            Form::Name(name) => Some(name),
            Form::Bool(true) => Some("true"),
            Form::Bool(false) => Some("false"),
            Form::Apply(function, _) => match function.kind() {
                Form::Name(name) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// The operands of an operator, the arguments of a function, or the items of a list.
    pub fn operands(&self) -> &[Expression] {
        match self.kind() {
            Form::Operator(_, operands) | Form::Apply(_, operands) | Form::List(operands) => {
                operands
            }
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    Forall,
    Exists,
    Lambda,
}

/// The sections of a text that declare data and actions, each kind in the order written.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub sorts: Vec<SortDeclaration>,
    pub constructors: Vec<Declaration>,
    pub maps: Vec<Declaration>,
    pub equations: Vec<EquationSection>,
    pub globals: Vec<Declaration>,
    pub actions: Vec<ActionDeclaration>,
}

/// `sort D;` or `sort D = definition;`.
#[derive(Debug)]
pub(crate) struct SortDeclaration {
    pub name: Name,
    pub definition: Option<SortExpression>,
}

/// An `eqn` section, with the `var` section before it.
#[derive(Debug)]
pub(crate) struct EquationSection {
    pub variables: Vec<Declaration>,
    pub equations: Vec<Equation>,
}

/// `condition -> left = right;`.
#[derive(Debug)]
pub(crate) struct Equation {
    pub condition: Option<Expression>,
    pub left: Expression,
    pub right: Expression,
    pub span: Span,
}

/// `name: A # B`.
#[derive(Debug)]
pub(crate) struct ActionDeclaration {
    pub name: Name,
    pub sorts: Vec<SortExpression>,
}

impl Nested for SortForm {
    fn below(&self) -> u32 {
        match self {
            SortForm::Bool | SortForm::Numbers(_) | SortForm::Named(_) => 0,
            SortForm::Container(_, element) => element.depth(),
            SortForm::Function(domain, result) => deepest(domain).max(result.depth()),
            SortForm::Struct(constructors) => {
                let fields = constructors
                    .iter()
                    .flat_map(|constructor| &constructor.fields);
                deepest(fields.map(|field| &field.sort))
            }
        }
    }
}

impl Nested for Form {
    fn below(&self) -> u32 {
        match self {
            Form::Name(_) | Form::Bool(_) | Form::Number(_) => 0,
            Form::Operator(_, items) | Form::List(items) | Form::Set(items) => deepest(items),
            Form::Apply(function, arguments) => deepest(arguments).max(function.depth()),
            Form::Update {
                function,
                key,
                value,
            } => deepest([function, key, value]),
            Form::Bag(entries) => deepest(entries.iter().flatten()),
            Form::Comprehension(_, body) | Form::Binder(_, _, body) => body.depth(),
            Form::Where(body, bindings) => {
                deepest(bindings.iter().map(|(_, value)| value)).max(body.depth())
            }
        }
    }
}
