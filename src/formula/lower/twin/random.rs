//! Random systems, and random `.hml` files that are closed and monotone.
//!
//! Binders, parameters and data variables draw on a few names, so that they often hide each other
//! and a translation that captured one would be caught.

use fastrand::Rng;

use crate::lts::{Lts, LtsBuilder};
use crate::testing::pick;

/// A sort for quantifiers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    Bool,
    Nat,
    Colour,
    /// This and the next are for the typed route.
    Int,
    /// It has the function `next`.
    Season,
}

impl Sort {
    pub fn named(name: &str) -> Sort {
        match name {
            "Bool" => Sort::Bool,
            "Nat" => Sort::Nat,
            "Colour" => Sort::Colour,
            "Int" => Sort::Int,
            "Season" => Sort::Season,
            _ => panic!("the twin has no sort {name}"),
        }
    }

    /// Its values. For `Nat` a few are enough: nothing here tells one number above 1 from another,
    /// and at most two variables can be compared. So it is for `Int`, and the numbers below 0.
    pub fn values(self) -> &'static [&'static str] {
        match self {
            Sort::Bool => &["false", "true"],
            Sort::Nat => &["0", "1", "2", "3"],
            Sort::Colour => &["red", "green", "blue"],
            Sort::Int => &["0", "1", "2", "3", "-1", "-2"],
            Sort::Season => &["spring", "summer", "autumn", "winter"],
        }
    }
}

/// The declarations of the sorts that are not built in.
pub(super) const DECLARATIONS: &str = "sort Colour = struct red | green | blue;
    Season = struct spring | summer | autumn | winter;
    map next: Season -> Season;
    eqn next(spring) = summer; next(summer) = autumn; next(autumn) = winter; next(winter) = winter;";

/// A small system, whose actions and propositions may carry the first two values of any of `sorts`,
/// or any season.
pub(super) fn lts(rng: &mut Rng, sorts: &[Sort]) -> Lts {
    let mut builder = LtsBuilder::new();
    let states: Vec<_> = (0..rng.usize(3..=5))
        .map(|number| builder.state(&format!("s{number}")))
        .collect();

    let mut values = vec!["0", "red"];
    for &sort in sorts {
        let count = if sort == Sort::Season { 4 } else { 2 };
        values.extend(&sort.values()[..count]);
    }
    for &state in &states {
        for _ in 0..rng.usize(0..=3) {
            let label = match rng.u8(0..4) {
                0 => format!("put({})", pick(rng, &values)),
                1 if sorts.contains(&Sort::Season) => {
                    format!("put({}, {})", pick(rng, &values), pick(rng, &values))
                }
                _ => pick(rng, &["a", "b", "tau"]).to_owned(),
            };
            builder.transition(state, &label, states[rng.usize(0..states.len())]);
        }
        for name in ["p", "q", &format!("has({})", pick(rng, &values))] {
            if rng.bool() {
                builder.proposition(state, name);
            }
        }
    }
    builder.build().unwrap()
}

/// A file with macros, an abbreviation and equations, and one formula that may use them.
pub(super) fn file(rng: &mut Rng, sorts: &[Sort]) -> String {
    let mut writer = Writer {
        rng,
        sorts,
        macros: Vec::new(),
    };
    let mut text = String::new();
    for name in ["M1", "M2"] {
        // `Y` may be given an open formula, `Closed` only a closed one, and `K` actions.
        let mut place = Place::default().with_variable("Y", Arity::Plain);
        place.closed.push("Closed");
        place.has_action_parameter = true;
        let body = writer.formula(2, &place);
        text += &format!("prop {name}(Y, Closed, K) = {body};\n");
        writer.macros.push(name);
    }

    // An equation that is `negated` relative to another occurs there under an odd number of `not`.
    let mut place = Place::default();
    let equations = &["E1", "E2", "E3"][..writer.rng.usize(0..=3)];
    for name in equations {
        place.variables.push(Recursion {
            name,
            arity: Arity::Plain,
            negated: writer.rng.u8(0..4) == 0,
        });
    }
    text += &format!("Short = {};\n", writer.formula(1, &place));
    place = place.with_variable("Short", Arity::Plain);
    for equation in &place.variables[..equations.len()] {
        let sign = pick(writer.rng, &["min=", "max="]);
        let body = if equation.negated {
            writer.formula(2, &place.negated())
        } else {
            writer.formula(2, &place)
        };
        text += &format!("{} {sign} {body};\n", equation.name);
    }

    let outside = Place {
        closed: equations.to_vec(),
        ..Place::default()
    };
    text + &writer.formula(4, &outside)
}

/// A formula with two variables, a guard and modalities, as one about pairs of values has.
pub(super) fn about_pairs(rng: &mut Rng, sorts: &[Sort]) -> String {
    let outer = sorts[rng.usize(0..sorts.len())];
    let inner = sorts[rng.usize(0..sorts.len())];
    let only_x = Place::default().with_data("x", outer);
    let both = only_x.with_data("y", inner);
    let mut writer = Writer {
        rng,
        sorts,
        macros: Vec::new(),
    };

    let guard = writer.condition(&both);
    let before = match writer.rng.u8(0..4) {
        0 => format!("({})*", writer.actions(1, &Place::default())),
        _ => writer.path(1, &only_x),
    };
    let step = writer.actions(1, &both);
    let end = match writer.rng.u8(0..4) {
        0 => format!("val({})", writer.condition(&both)),
        1 => {
            let connective = pick(writer.rng, &["and", "or", "=>"]);
            format!("(val({}) {connective} has(x))", writer.condition(&both))
        }
        _ => writer.modality(0, &only_x),
    };
    let variables = format!("x: {outer:?}, y: {inner:?}");
    match writer.rng.u8(0..6) {
        5 => format!("forall {variables}. [{step}]{end} and [put(y)]has(y)"),
        0 => format!("forall {variables}. val({guard}) => [{before}.{step}]{end}"),
        1 => format!("forall {variables}. val({guard}) or ([{before}][{step}]{end} and [{step}]p)"),
        2 => format!("forall {variables}. val({guard}) => not <{step}.{before}>{end}"),
        3 => format!("exists {variables}. val({guard}) and <{before}><{step}>{end}"),
        _ => format!("exists {variables}. val({guard}) and [{step}]{end}"),
    }
}

/// Two variables, of which one is first read by a later step than the other.
pub(super) fn about_order(rng: &mut Rng, sorts: &[Sort]) -> String {
    let sort = sorts[rng.usize(0..sorts.len())];
    let only_x = Place::default().with_data("x", sort);
    let both = only_x.with_data("y", sort);
    let mut writer = Writer {
        rng,
        sorts,
        macros: Vec::new(),
    };

    let guard = writer.condition(&both);
    let between = writer.actions(1, &only_x);
    let end = writer.modality(0, &both);
    let first = format!("-*.put(x).({between})*");
    let x = format!("x: {sort:?}");
    let y = format!("y: {sort:?}");
    match writer.rng.u8(0..5) {
        0 => format!("forall {x}, {y}. val({guard}) => [{first}.put(y)]{end}"),
        1 => format!("forall {y}. forall {x}. val({guard}) or not <{first}.put(y)+>{end}"),
        2 => format!("exists {y}, {x}. val({guard}) and <{first}><put(y) + put(x)>{end}"),
        3 => format!("forall {x}. [{first}] exists {y}. <put(y)>{end} or <put(y).->has(x)"),
        _ => format!("forall {x}. [{first}] nu Z. not exists {y}. <put(y)>({end} or not Z)"),
    }
}

/// Whether a fixpoint has a parameter, which is then of the sort `Bool`.
#[derive(Clone, Copy)]
enum Arity {
    Plain,
    Parameter,
}

/// A name that must occur monotonely.
#[derive(Clone)]
struct Recursion {
    name: &'static str,
    arity: Arity,
    /// Whether an odd number of negations lies between its binder and here.
    negated: bool,
}

/// The names that may be used at some place in a formula.
#[derive(Clone, Default)]
struct Place {
    variables: Vec<Recursion>,
    /// Names of formulas that may occur in either polarity.
    closed: Vec<&'static str>,
    data: Vec<(&'static str, Sort)>,
    has_action_parameter: bool,
}

impl Place {
    fn negated(&self) -> Place {
        let mut inner = self.clone();
        for variable in &mut inner.variables {
            variable.negated = !variable.negated;
        }
        inner
    }

    /// For an operand that counts in both polarities.
    fn without_variables(&self) -> Place {
        Place {
            variables: Vec::new(),
            ..self.clone()
        }
    }

    fn with_variable(&self, name: &'static str, arity: Arity) -> Place {
        let mut inner = self.clone();
        inner.variables.retain(|outer| outer.name != name);
        inner.variables.push(Recursion {
            name,
            arity,
            negated: false,
        });
        inner
    }

    fn with_data(&self, name: &'static str, sort: Sort) -> Place {
        let mut inner = self.clone();
        inner.data.retain(|&(outer, _)| outer != name);
        inner.data.push((name, sort));
        inner
    }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    /// Empty for formulas without data.
    sorts: &'a [Sort],
    /// The macros that have been defined.
    macros: Vec<&'static str>,
}

impl Writer<'_> {
    fn formula(&mut self, depth: u32, place: &Place) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return self.atom(place);
        };
        let choices = if self.sorts.is_empty() { 14 } else { 19 };
        match self.rng.u8(0..choices) {
            0 => format!("not {}", self.formula(below, &place.negated())),
            1..=4 => self.connective(below, place),
            5..=7 => self.modality(below, place),
            8 | 9 => self.fixpoint(below, place),
            10 | 11 => self.application(below, place),
            12 => self.ctl(below, place),
            13 => format!("(ltl {})", self.ltl(2, below.min(1), place)),
            14 => self.fixpoint_with_parameter(below, place),
            _ => {
                let (quantifier, inner) = self.quantifier(place);
                format!("({quantifier} {})", self.formula(below, &inner))
            }
        }
    }

    fn atom(&mut self, place: &Place) -> String {
        let usable = place.variables.iter().filter(|variable| !variable.negated);
        let usable: Vec<&Recursion> = usable.collect();
        match self.rng.u8(0..8) {
            0..=3 if !usable.is_empty() => {
                let Recursion { name, arity, .. } = usable[self.rng.usize(0..usable.len())];
                match arity {
                    Arity::Plain => name.to_string(),
                    Arity::Parameter => format!("{name}({})", self.condition(place)),
                }
            }
            3 | 4 if !place.closed.is_empty() => pick(self.rng, &place.closed).into(),
            0 | 5 if !place.data.is_empty() => format!("val({})", self.condition(place)),
            1 | 6 if !place.data.is_empty() => format!("has({})", self.data_variable(place).0),
            _ => pick(self.rng, &["p", "q", "p", "q", "<a>tt", "tt", "ff"]).into(),
        }
    }

    fn connective(&mut self, depth: u32, place: &Place) -> String {
        let connective = pick(self.rng, &["and", "or", "and", "or", "=>", "<=>"]);
        let (left, right) = operand_places(connective, place);
        let left = self.formula(depth, &left);
        format!("({left} {connective} {})", self.formula(depth, &right))
    }

    fn modality(&mut self, depth: u32, place: &Place) -> String {
        let modality = match self.rng.u8(0..6) {
            0 => format!("<<{}>>", self.actions(1, place)),
            1 => format!("[[{}]]", self.actions(1, place)),
            2 | 3 => format!("<{}>", self.path(2, place)),
            _ => format!("[{}]", self.path(2, place)),
        };
        modality + &self.formula(depth, place)
    }

    fn path(&mut self, depth: u32, place: &Place) -> String {
        if depth == 0 || self.rng.bool() {
            return self.actions(1, place);
        }
        let first = self.path(depth - 1, place);
        match self.rng.u8(0..4) {
            0 => format!("({first}.{})", self.path(depth - 1, place)),
            1 => format!("({first} + {})", self.path(depth - 1, place)),
            2 => format!("({first})*"),
            _ => format!("({first})+"),
        }
    }

    fn actions(&mut self, depth: u32, place: &Place) -> String {
        match self.rng.u8(0..12) {
            0 if depth > 0 => format!("{{-{}}}", self.actions(depth - 1, place)),
            1 | 2 if depth > 0 => {
                let first = self.actions(depth - 1, place);
                format!("{{{first}, {}}}", self.actions(depth - 1, place))
            }
            3 if depth > 0 && !self.sorts.is_empty() => {
                let (quantifier, inner) = self.quantifier(place);
                format!("{{{quantifier} {}}}", self.actions(depth, &inner))
            }
            4 if !place.data.is_empty() => format!("val({})", self.condition(place)),
            5 | 6 if !place.data.is_empty() && self.sorts.contains(&Sort::Season) => {
                format!("put({}, {})", self.argument(place), self.argument(place))
            }
            5..=8 if !place.data.is_empty() => format!("put({})", self.argument(place)),
            7..=9 if place.has_action_parameter => "K".into(),
            _ => pick(self.rng, &["a", "b", "tau", "Act", "Act"]).into(),
        }
    }

    /// A binder, whose body is likely to reach its variable through a step.
    fn fixpoint(&mut self, depth: u32, place: &Place) -> String {
        let sign = pick(self.rng, &["mu", "nu"]);
        let name = pick(self.rng, &["Y", "Z"]);
        let inner = place.with_variable(name, Arity::Plain);
        format!("({sign} {name}. {})", self.recursive_body(depth, &inner))
    }

    fn fixpoint_with_parameter(&mut self, depth: u32, place: &Place) -> String {
        let sign = pick(self.rng, &["mu", "nu"]);
        let initial = self.condition(place);
        let inner = place.with_variable("P", Arity::Parameter);
        let body = self.recursive_body(depth, &inner.with_data("x", Sort::Bool));
        format!("({sign} P(x: Bool = {initial}). {body})")
    }

    fn recursive_body(&mut self, depth: u32, place: &Place) -> String {
        let now = self.formula(depth / 2, place);
        let connective = pick(self.rng, &["and", "or"]);
        format!("{now} {connective} {}", self.modality(depth, place))
    }

    /// A use of a macro of the file, or of a built-in one.
    fn application(&mut self, depth: u32, place: &Place) -> String {
        let open = self.formula(depth, place);
        if self.macros.is_empty() || self.rng.u8(0..4) == 0 {
            let name = pick(self.rng, &["Inv", "Pos", "Safe", "Even"]);
            return format!("{name}({open})");
        }
        let name = pick(self.rng, &self.macros);
        let closed = self.formula(depth / 2, &place.without_variables());
        format!("{name}({open}, {closed}, {{{}}})", self.actions(1, place))
    }

    fn ctl(&mut self, depth: u32, place: &Place) -> String {
        let paths = pick(self.rng, &["A", "E"]);
        let tense = pick(self.rng, &["X", "F", "G", "U", "W", "R"]);
        let last = self.formula(depth, place);
        if matches!(tense, "X" | "F" | "G") {
            return format!("(ctl {paths}{tense} ({last}))");
        }

        // The lexer does not come back to CTL after another `ctl` or `ltl`, so none may precede.
        let first = self.connective(0, place);
        format!("(ctl {paths}[({first}) {tense} ({last})])")
    }

    /// A path formula whose atoms have `atom_depth`.
    fn ltl(&mut self, depth: u32, atom_depth: u32, place: &Place) -> String {
        if depth == 0 {
            return match self.rng.u8(0..4) {
                0 => format!("{{{}}}", self.actions(1, place)),
                1 if atom_depth > 0 => self.modality(0, place),
                _ => self.atom(place),
            };
        }

        let operators = [
            "not", "X", "F", "G", "U", "W", "R", "and", "or", "=>", "<=>",
        ];
        let operator = pick(self.rng, &operators);
        let (first, second) = operand_places(operator, place);
        let first = self.ltl(depth - 1, atom_depth, &first);
        if matches!(operator, "not" | "X" | "F" | "G") {
            return format!("{operator} ({first})");
        }
        let second = self.ltl(depth - 1, atom_depth, &second);
        format!("({first}) {operator} ({second})")
    }

    /// `forall x: D.` or its like, and the place inside it.
    fn quantifier(&mut self, place: &Place) -> (String, Place) {
        let quantifier = pick(self.rng, &["forall", "exists"]);
        let name = pick(self.rng, &["x", "y"]);
        let sort = self.sorts[self.rng.usize(0..self.sorts.len())];
        let text = format!("{quantifier} {name}: {sort:?}.");
        (text, place.with_data(name, sort))
    }

    fn data_variable(&mut self, place: &Place) -> (&'static str, Sort) {
        place.data[self.rng.usize(0..place.data.len())]
    }

    fn argument(&mut self, place: &Place) -> String {
        match self.data_variable(place) {
            (name, Sort::Season) if self.rng.u8(0..3) == 0 => format!("next({name})"),
            (name, _) => name.into(),
        }
    }

    /// An expression of the sort `Bool`.
    fn condition(&mut self, place: &Place) -> String {
        if place.data.is_empty() {
            return self.rng.bool().to_string();
        }
        let (name, sort) = self.data_variable(place);
        let (other, other_sort) = self.data_variable(place);
        let relation = pick(self.rng, &["==", "!="]);
        match self.rng.u8(0..6) {
            0 => format!("!({} && {})", self.condition(place), self.condition(place)),
            1 | 2 if matches!(sort, Sort::Nat | Sort::Int) => {
                format!("{name} < {}", self.rng.u8(1..=2))
            }
            1 if sort == Sort::Season && other_sort == sort => {
                format!("next({name}) {relation} {other}")
            }
            3 if matches!(
                (sort, other_sort),
                (Sort::Nat, Sort::Int) | (Sort::Int, Sort::Nat)
            ) =>
            {
                format!("{name} {relation} {other}")
            }
            _ if other != name && other_sort == sort => format!("{name} {relation} {other}"),
            _ => format!("{name} {relation} {}", pick(self.rng, &sort.values()[..2])),
        }
    }
}

/// The places of the first and the second operand of `operator`.
fn operand_places(operator: &str, place: &Place) -> (Place, Place) {
    match operator {
        "not" | "=>" => (place.negated(), place.clone()),
        "<=>" => (place.without_variables(), place.without_variables()),
        _ => (place.clone(), place.clone()),
    }
}
