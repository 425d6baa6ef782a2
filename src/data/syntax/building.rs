//! What the actions of `grammar.lalrpop` build their trees with.

use num_bigint::BigUint;

use super::dialect::Dialect;
use super::tree::{
    ActionDeclaration, Declaration, Equation, Expression, Form, Name, SortDeclaration,
    SortExpression, SortForm, Variable,
};
use crate::base::syntax::Parsed;
use crate::base::{Error, Result, Source, grouped};
use crate::data::builtin::{Builtin, Container, Numbers};

/// Digits of a number. Reading one takes time quadratic in them.
const MOST_DIGITS: usize = 10_000;

/// What the grammar makes of a stretch. The first token says which is wanted.
pub(super) enum Phrase {
    Expressions(Vec<Expression>),
    Assignments(Vec<(Name, Expression)>),
    Sort(SortExpression),
    Declarations(Vec<Declaration>),
    Variables(Vec<Variable>),
    Sorts(Vec<SortDeclaration>),
    Actions(Vec<ActionDeclaration>),
    Equation(Equation),
}

/// An element of a bag, and its count.
pub(super) type Counted = [Expression; 2];

/// An operand, and where it starts and ends with its brackets.
pub(super) struct Operand {
    pub start: usize,
    pub expression: Expression,
    pub end: usize,
}

/// Operands with operators of one precedence between them.
pub(super) struct Chain {
    /// All the operands but the last, each with the operator after it.
    earlier: Vec<(Operand, Builtin)>,
    last: Operand,
}

impl Chain {
    pub fn new(only: Operand) -> Chain {
        Chain {
            earlier: Vec::new(),
            last: only,
        }
    }

    pub fn then(mut self, operator: Builtin, next: Operand) -> Chain {
        self.earlier.push((self.last, operator));
        self.last = next;
        self
    }

    /// Its tree, leaning the way that its operators group.
    pub fn grouped<'s>(self, source: &Source, dialect: Dialect) -> Parsed<'s, Expression> {
        let Chain { earlier, mut last } = self;
        if earlier
            .iter()
            .all(|&(_, operator)| dialect.groups_right(operator))
        {
            for (left, operator) in earlier.into_iter().rev() {
                last = joined(source, left, operator, last)?;
            }
            return Ok(last.expression);
        }

        let mut waiting = None;
        for (operand, operator) in earlier {
            waiting = Some((completed(source, waiting, operand)?, operator));
        }
        Ok(completed(source, waiting, last)?.expression)
    }
}

/// `right` as the second operand of the operator that is `waiting` for one, if any is.
fn completed<'s>(
    source: &Source,
    waiting: Option<(Operand, Builtin)>,
    right: Operand,
) -> Parsed<'s, Operand> {
    match waiting {
        Some((left, operator)) => joined(source, left, operator, right),
        None => Ok(right),
    }
}

fn joined<'s>(
    source: &Source,
    left: Operand,
    operator: Builtin,
    right: Operand,
) -> Parsed<'s, Operand> {
    let form = Form::Operator(operator, vec![left.expression, right.expression]);
    Ok(Operand {
        start: left.start,
        expression: source.node(left.start, form, right.end)?,
        end: right.end,
    })
}

/// The name that `text`, a slice of `source`, spells.
pub(crate) fn name_at(source: &Source, text: &str) -> Name {
    Name {
        text: text.into(),
        span: source.span_of(text),
    }
}

pub(super) fn number(source: &Source, digits: &str) -> Result<BigUint> {
    if digits.len() > MOST_DIGITS {
        let limit = grouped(MOST_DIGITS);
        let message = format!("this number has more than the limit of {limit} digits");
        return Err(Error::limit(message).at(source.place(source.span_of(digits))));
    }
    Ok(digits.parse().expect("the lexer took only digits"))
}

/// A declaration for each of the `names` in `x, y: Sort`.
pub(super) fn declared(names: Vec<Name>, sort: &SortExpression) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for name in names {
        let sort = sort.clone();
        declarations.push(Declaration { name, sort });
    }
    declarations
}

/// The variables of `x, y: Sort = initial`.
pub(super) fn initialised(group: Vec<Declaration>, initial: Option<&Expression>) -> Vec<Variable> {
    let mut variables = Vec::new();
    for Declaration { name, sort } in group {
        let initial = initial.cloned();
        variables.push(Variable {
            name,
            sort,
            initial,
        });
    }
    variables
}

/// The sort that `word`, a slice of `source`, stands for by itself.
pub(super) fn plain_sort(source: &Source, word: &str, dialect: Dialect) -> Result<SortForm> {
    if dialect == Dialect::Specification && container_named(word).is_some() {
        let error = source.error_in(word, format!("`{word}` needs the sort of its elements"));
        return Err(error.help(format!("write it as in `{word}(Nat)`")));
    }
    Ok(match word {
        "Bool" => SortForm::Bool,
        "Pos" => SortForm::Numbers(Numbers::Pos),
        "Nat" => SortForm::Numbers(Numbers::Nat),
        "Int" => SortForm::Numbers(Numbers::Int),
        "Real" => SortForm::Numbers(Numbers::Real),
        _ => SortForm::Named(word.into()),
    })
}

/// The container of the sort `word(…)`.
pub(super) fn container(source: &Source, word: &str) -> Result<Container> {
    container_named(word).ok_or_else(|| {
        let error = source.error_in(word, format!("the sort `{word}` takes no argument"));
        error.help("only `List`, `Set`, `FSet`, `Bag` and `FBag` do; constructors follow `struct`")
    })
}

fn container_named(word: &str) -> Option<Container> {
    match word {
        "List" => Some(Container::List),
        "Set" => Some(Container::Set),
        "FSet" => Some(Container::FSet),
        "Bag" => Some(Container::Bag),
        "FBag" => Some(Container::FBag),
        _ => None,
    }
}
