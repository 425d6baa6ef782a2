//! The sorts of the built-in operators and functions.

use super::shape::Shape;
use crate::data::builtin::Builtin::{self, *};
use crate::data::builtin::Container::{self, Bag, FBag, FSet, List, Set};
use crate::data::builtin::Numbers::{self, Int, Nat, Pos, Real};
use crate::data::typed::Sort;

/// One use of a built-in: what its operands widen to, and what it gives.
pub(super) struct Signature {
    pub operands: Vec<Shape>,
    pub result: Shape,
}

impl Signature {
    fn new<const N: usize>(operands: [Shape; N], result: Shape) -> Signature {
        Signature {
            operands: operands.into(),
            result,
        }
    }
}

pub(super) fn arity(builtin: Builtin) -> usize {
    match builtin {
        If => 3,
        Not | Negate | Size | Abs | Succ | Pred | Sqrt | Floor | Ceil | Round | Head | Tail
        | Rhead | Rtail | Pick | Set2Bag | Bag2Set | Convert(..) => 1,
        _ => 2,
    }
}

/// The sort that the operand at `position` must fit, whatever the others are.
pub(super) fn required(builtin: Builtin, position: usize) -> Option<Sort> {
    match (builtin, position) {
        (Implies | Or | And, _) | (If, 0) => Some(Sort::Bool),
        (Div | Mod, 1) => Some(Sort::POS),
        (At, 1) | (Sqrt, _) => Some(Sort::NAT),
        (Div | Mod, 0) | (Exp, 1) => Some(Sort::INT),
        (Convert(from, _), _) => Some(Sort::Numbers(from)),
        _ => None,
    }
}

/// What it applies to, in words.
pub(super) fn demands(builtin: Builtin) -> &'static str {
    match builtin {
        Not => "a truth value or a set",
        Size => "a List, an FSet or an FBag; a Set or a Bag may be infinite",
        Implies | Or | And => "two truth values",
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
            "two values of one sort"
        }
        In => "a value, and a list, a set or a bag of such values",
        Cons => "a value, and then a list of such values",
        Snoc => "a list, and then a value to put at its end",
        Concatenate => "two lists of one sort",
        Add | Subtract | Multiply => "two numbers, two sets or two bags",
        Divide | Div | Mod | Min | Max | Exp => "two numbers",
        At => "a list, and then a position in it",
        If => "a truth value, and two values of one sort",
        Negate | Abs | Succ | Pred | Sqrt | Floor | Ceil | Round | Convert(..) => "a number",
        Head | Tail | Rhead | Rtail => "a list",
        Count => "a value, and a bag of such values",
        Pick => "an FSet or an FBag",
        Set2Bag => "a set",
        Bag2Set => "a bag",
    }
}

/// How `builtin` applies to `operands`, if it does. `wanted` is what its context asks of the
/// result, and fills in what the operands leave open.
pub(super) fn signature(builtin: Builtin, operands: &[Shape], wanted: &Shape) -> Option<Signature> {
    if operands.len() != arity(builtin) {
        return None;
    }
    for (position, operand) in operands.iter().enumerate() {
        if required(builtin, position).is_some_and(|sort| !operand.fits(&sort)) {
            return None;
        }
    }

    on_numbers(builtin, operands)
        .or_else(|| on_any_sort(builtin, operands, wanted))
        .or_else(|| on_lists(builtin, operands, wanted))
        .or_else(|| on_collections(builtin, operands, wanted, [FSet, Set]))
        .or_else(|| on_collections(builtin, operands, wanted, [FBag, Bag]))
}

fn on_numbers(builtin: Builtin, operands: &[Shape]) -> Option<Signature> {
    let mut numbers = Vec::new();
    for operand in operands {
        numbers.push(match operand {
            Shape::Numbers(own) => *own,
            Shape::Any => Pos,
            _ => return None,
        });
    }

    let result = match numbers[..] {
        [only] => result_of_one(builtin, only)?,
        [left, right] => result_of_two(builtin, left, right)?,
        _ => return None,
    };
    Some(Signature {
        operands: numbers.into_iter().map(Shape::Numbers).collect(),
        result: Shape::Numbers(result),
    })
}

fn result_of_one(builtin: Builtin, operand: Numbers) -> Option<Numbers> {
    Some(match (builtin, operand) {
        (Negate | Abs | Succ | Pred, Real) => Real,
        (Succ, Pos | Nat) => Pos,
        (Pred, Pos) | (Abs | Sqrt, _) => Nat,
        (Negate | Succ | Pred | Floor | Ceil | Round, _) => Int,
        (Convert(_, to), _) => to,
        _ => return None,
    })
}

fn result_of_two(builtin: Builtin, left: Numbers, right: Numbers) -> Option<Numbers> {
    let narrower = left.min(right);
    let wider = left.max(right);

    Some(match builtin {
        Add if wider <= Nat => narrower,
        Max if wider <= Int => narrower,
        Add | Max | Min | Multiply => wider,
        Subtract => wider.max(Int),
        Div => left.max(Nat),
        Mod => Nat,
        Exp if right <= Nat => left,
        Exp | Divide => Real,
        _ => return None,
    })
}

fn on_any_sort(builtin: Builtin, operands: &[Shape], wanted: &Shape) -> Option<Signature> {
    match (builtin, operands) {
        (Not, [Shape::Bool | Shape::Any]) => Some(Signature::new([Shape::Bool], Shape::Bool)),
        (Implies | Or | And, _) => Some(Signature::new([Shape::Bool, Shape::Bool], Shape::Bool)),
        (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, [left, right]) => {
            let both = left.join(right)?;
            Some(Signature::new([both.clone(), both], Shape::Bool))
        }
        (If, [_, then, otherwise]) => {
            let both = then.join(otherwise)?.join(wanted)?;
            let operands = [Shape::Bool, both.clone(), both.clone()];
            Some(Signature::new(operands, both))
        }
        _ => None,
    }
}

/// `shape` as a `container`, or the wider kind of one, that can hold `element` too.
fn holding(shape: &Shape, container: Container, element: &Shape) -> Option<Shape> {
    shape.join(&element.clone().within(container))
}

fn on_lists(builtin: Builtin, operands: &[Shape], wanted: &Shape) -> Option<Signature> {
    let nat = Shape::Numbers(Nat);

    Some(match (builtin, operands) {
        (Size, [list]) => Signature::new([holding(list, List, &Shape::Any)?], nat),
        (In, [item, list]) => {
            let list = holding(list, List, item)?;
            Signature::new([list.element(), list], Shape::Bool)
        }
        (Cons, [item, list]) => {
            let list = holding(list, List, item)?.join(wanted)?;
            Signature::new([list.element(), list.clone()], list)
        }
        (Snoc, [list, item]) => {
            let list = holding(list, List, item)?.join(wanted)?;
            Signature::new([list.clone(), list.element()], list)
        }
        (Concatenate, [left, right]) => {
            let list = holding(&left.join(right)?, List, &wanted.element())?;
            Signature::new([list.clone(), list.clone()], list)
        }
        (At, [list, _]) => {
            let list = holding(list, List, wanted)?;
            Signature::new([list.clone(), nat], list.element())
        }
        (Head | Rhead, [list]) => {
            let list = holding(list, List, wanted)?;
            Signature::new([list.clone()], list.element())
        }
        (Tail | Rtail, [list]) => {
            let list = holding(list, List, &wanted.element())?;
            Signature::new([list.clone()], list)
        }
        _ => return None,
    })
}

/// On the sets, or on the bags.
fn on_collections(
    builtin: Builtin,
    operands: &[Shape],
    wanted: &Shape,
    [finite, infinite]: [Container; 2],
) -> Option<Signature> {
    let nat = Shape::Numbers(Nat);

    Some(match (builtin, operands) {
        (Size, [whole]) if whole.container() == Some(finite) => {
            Signature::new([whole.clone()], nat)
        }
        (Pick, [whole]) if whole.container() == Some(finite) => {
            let whole = holding(whole, finite, wanted)?;
            Signature::new([whole.clone()], whole.element())
        }
        (In, [item, whole]) => {
            let whole = holding(whole, finite, item)?;
            Signature::new([whole.element(), whole], Shape::Bool)
        }
        (Count, [item, bag]) if finite == FBag => {
            let bag = holding(bag, FBag, item)?;
            Signature::new([bag.element(), bag], nat)
        }
        (Not, [set]) if finite == FSet => {
            let set = holding(set, FSet, &wanted.element())?;
            Signature::new([set.clone()], set.recast(Set))
        }
        (Set2Bag, [set]) if finite == FSet => conversion(holding(set, FSet, &wanted.element())?),
        (Bag2Set, [bag]) if finite == FBag => conversion(holding(bag, FBag, &wanted.element())?),
        (Add | Subtract | Multiply, [left, right]) => {
            let both = holding(&left.join(right)?, finite, &wanted.element())?;
            let left = left.container().unwrap_or(finite);
            let right = right.container().unwrap_or(finite);
            let is_finite = match builtin {
                Add => left == finite && right == finite,
                Subtract => left == finite,
                _ => left == finite || right == finite,
            };
            let result = both.recast(if is_finite { finite } else { infinite });
            Signature::new([both.recast(left), both.recast(right)], result)
        }
        _ => return None,
    })
}

/// From a set to a bag, or back. What is finite stays so.
fn conversion(operand: Shape) -> Signature {
    let result = operand.recast(match operand.container() {
        Some(FSet) => FBag,
        Some(FBag) => FSet,
        Some(Set) => Bag,
        _ => Set,
    });
    Signature::new([operand], result)
}

/// Whether `builtin`, passed as a value, is a function of this sort.
pub(super) fn fits_as_value(builtin: Builtin, sort: &Sort) -> bool {
    let Sort::Function(domain, result) = sort else {
        return false;
    };
    let operands: Vec<Shape> = domain.iter().map(Shape::of).collect();
    signature(builtin, &operands, &Shape::Any).is_some_and(|found| found.result.fits(result))
}
