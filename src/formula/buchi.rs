//! A generalised Büchi automaton for an LTL formula, with acceptance on transitions.
//!
//! The tableau of Gerth, Peled, Vardi and Wolper (1995): a state is the set of formulas still owed.
//! A transition is one way to split those into literals that hold now and formulas that are owed
//! next. Each until is an acceptance condition, met by the transitions that do not put it off.
//!
//! Exponential in the formula at worst. `G F b` with no tense in `b` is not unfolded: it stays owed
//! for ever and becomes one acceptance condition, so that k fairness premises cost k conditions,
//! not 2^k states.
//!
//! States, transitions and conditions come in the order that [`Ltl`] and [`Cover`] derive. The
//! numbers of a system's nodes follow from it, so their variants and fields must keep their order.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::limits::AUTOMATON;
use crate::base::{Error, Result, deep, grouped};

/// An atom or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal {
    /// The number of the atom.
    pub atom: usize,
    pub holds: bool,
}

impl Literal {
    fn negated(self) -> Literal {
        Literal {
            holds: !self.holds,
            ..self
        }
    }
}

/// LTL with negation at the atoms only.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ltl {
    Constant(bool),
    Literal(Literal),
    And(Rc<[Ltl]>),
    Or(Rc<[Ltl]>),
    Next(Rc<Ltl>),
    Until(Rc<Ltl>, Rc<Ltl>),
    Release(Rc<Ltl>, Rc<Ltl>),
    /// `G F` of a formula with no tense.
    Often(Rc<Ltl>),
}

impl Ltl {
    /// `left U right`.
    pub fn until(left: Ltl, right: Ltl) -> Ltl {
        Ltl::Until(Rc::new(left), Rc::new(right))
    }

    /// `left R right`, or [`Ltl::Often`] where that says the same.
    pub fn release(left: Ltl, right: Ltl) -> Ltl {
        if left == Ltl::Constant(false)
            && let Some(body) = right.under_finally()
            && body.has_no_tense()
        {
            return Ltl::Often(Rc::new(body.clone()));
        }
        Ltl::Release(Rc::new(left), Rc::new(right))
    }

    /// A disjunction. `G F a or G F b` becomes `G F (a or b)`, which needs no guess.
    pub fn or(parts: Vec<Ltl>) -> Ltl {
        let mut disjuncts = Vec::new();
        let mut recurring = Vec::new();
        for part in parts {
            match part {
                Ltl::Often(body) => recurring.push(Ltl::clone(&body)),
                other => disjuncts.push(other),
            }
        }

        if !recurring.is_empty() {
            disjuncts.push(Ltl::Often(Rc::new(Ltl::Or(recurring.into()))));
        }
        if disjuncts.len() == 1 {
            return disjuncts.remove(0);
        }
        Ltl::Or(disjuncts.into())
    }

    /// A conjunction. `F G a and F G b` becomes `F G (a and b)`, which owes one thing.
    pub fn and(parts: Vec<Ltl>) -> Ltl {
        let mut conjuncts = Vec::new();
        let mut lasting = Vec::new();
        for part in parts.iter().flat_map(Ltl::conjuncts) {
            match part.under_finally().and_then(Ltl::under_globally) {
                Some(body) => lasting.push(body.clone()),
                None => conjuncts.push(part.clone()),
            }
        }

        if !lasting.is_empty() {
            let globally = Ltl::release(Ltl::Constant(false), Ltl::And(lasting.into()));
            conjuncts.push(Ltl::until(Ltl::Constant(true), globally));
        }
        Ltl::And(conjuncts.into())
    }

    /// The parts of a conjunction, or else the formula itself.
    pub fn conjuncts(&self) -> &[Ltl] {
        match self {
            Ltl::And(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// The `a` of `F a`, which is `tt U a`.
    pub fn under_finally(&self) -> Option<&Ltl> {
        match self {
            Ltl::Until(left, body) if **left == Ltl::Constant(true) => Some(body),
            _ => None,
        }
    }

    /// The `a` of `G a`, which is `ff R a`.
    pub fn under_globally(&self) -> Option<&Ltl> {
        match self {
            Ltl::Release(left, body) if **left == Ltl::Constant(false) => Some(body),
            _ => None,
        }
    }

    /// Adds the atoms of a formula that has no tense.
    pub fn add_atoms(&self, atoms: &mut BTreeSet<usize>) {
        match self {
            Ltl::Literal(literal) => _ = atoms.insert(literal.atom),
            Ltl::And(parts) | Ltl::Or(parts) => {
                for part in parts.iter() {
                    deep(|| part.add_atoms(atoms));
                }
            }
            _ => {}
        }
    }

    pub fn has_no_tense(&self) -> bool {
        match self {
            Ltl::Constant(_) | Ltl::Literal(_) => true,
            Ltl::And(parts) | Ltl::Or(parts) => deep(|| parts.iter().all(Ltl::has_no_tense)),
            _ => false,
        }
    }
}

/// State 0 is initial. A run accepts if it meets every condition infinitely often.
pub(super) struct Automaton {
    /// The transitions from each state.
    pub states: Vec<Vec<Transition>>,
    /// How many acceptance conditions there are.
    pub conditions: usize,
    /// The state that owes nothing, from which every run accepts.
    pub done: Option<usize>,
}

/// A step of the automaton, which reads one point of a path.
pub(super) struct Transition {
    /// What must hold at that point.
    pub now: BTreeSet<Literal>,
    pub target: usize,
    /// For each condition, the further literals under which this transition meets it. Any one set
    /// will do.
    pub meets: Vec<Vec<BTreeSet<Literal>>>,
}

/// The automaton that accepts the paths on which `formula` holds.
pub(super) fn automaton(formula: Ltl) -> Result<Automaton> {
    let mut tableau = Tableau::default();
    tableau.add_state(&BTreeSet::from([formula]));

    // All conditions must be known before a transition can say which of them it meets.
    let mut covers_by_state = Vec::new();
    while let Some(owed) = tableau.states.get(covers_by_state.len()) {
        let covers = covers(owed, &mut tableau.work)?;
        for cover in &covers {
            tableau.add_conditions(cover);
            tableau.add_state(&cover.next);
        }
        covers_by_state.push(covers);
    }

    let mut states = Vec::new();
    for covers in covers_by_state {
        let transitions = covers.into_iter().map(|cover| tableau.transition(cover));
        states.push(transitions.collect::<Result<_>>()?);
    }
    Ok(Automaton {
        states,
        conditions: tableau.conditions.len(),
        done: tableau.numbers.get(&BTreeSet::new()).copied(),
    })
}

/// The states and acceptance conditions that have been found so far.
#[derive(Default)]
struct Tableau {
    /// What each state owes.
    states: Vec<BTreeSet<Ltl>>,
    numbers: FxHashMap<BTreeSet<Ltl>, usize>,
    /// Each is an [`Ltl::Until`] or an [`Ltl::Often`].
    conditions: BTreeSet<Ltl>,
    /// How many branches have been followed.
    work: usize,
}

impl Tableau {
    fn add_state(&mut self, owed: &BTreeSet<Ltl>) {
        if !self.numbers.contains_key(owed) {
            self.numbers.insert(owed.clone(), self.states.len());
            self.states.push(owed.clone());
        }
    }

    fn add_conditions(&mut self, cover: &Cover) {
        self.conditions.extend(cover.postponed.iter().cloned());
        for owed in &cover.next {
            if matches!(owed, Ltl::Often(_)) {
                self.conditions.insert(owed.clone());
            }
        }
    }

    fn transition(&mut self, cover: Cover) -> Result<Transition> {
        let mut meets = Vec::new();
        for condition in &self.conditions {
            meets.push(cover.ways_to_meet(condition, &mut self.work)?);
        }
        Ok(Transition {
            target: self.numbers[&cover.next],
            now: cover.now,
            meets,
        })
    }
}

/// One way to meet a set of formulas: what holds now, and what is owed from the next state on.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cover {
    now: BTreeSet<Literal>,
    next: BTreeSet<Ltl>,
    /// The untils that it puts off.
    postponed: BTreeSet<Ltl>,
}

impl Cover {
    /// The sets of further literals under which it meets `condition`.
    fn ways_to_meet(&self, condition: &Ltl, work: &mut usize) -> Result<Vec<BTreeSet<Literal>>> {
        if let Ltl::Often(body) = condition
            && self.next.contains(condition)
        {
            let ways = covers(&BTreeSet::from([Ltl::clone(body)]), work)?;
            return Ok(ways.into_iter().map(|way| way.now).collect());
        }
        if self.postponed.contains(condition) {
            return Ok(Vec::new());
        }
        Ok(vec![BTreeSet::new()])
    }
}

/// The sets of literals, any one of which makes a formula without tenses hold.
pub(super) fn ways_to_hold(formula: &Ltl) -> Result<Vec<BTreeSet<Literal>>> {
    let ways = covers(&BTreeSet::from([formula.clone()]), &mut 0)?;
    Ok(ways.into_iter().map(|way| way.now).collect())
}

/// All the ways to meet `owed`. Each branch that is followed counts as `work`.
fn covers(owed: &BTreeSet<Ltl>, work: &mut usize) -> Result<BTreeSet<Cover>> {
    let mut found = BTreeSet::new();
    let mut branches = vec![Branch {
        todo: owed.iter().cloned().collect(),
        ..Branch::default()
    }];
    while let Some(branch) = branches.pop() {
        *work += 1;
        if *work > AUTOMATON {
            return Err(too_large());
        }
        if let Some(cover) = branch.follow(&mut branches) {
            found.insert(cover);
        }
    }
    Ok(found)
}

fn too_large() -> Error {
    let limit = grouped(AUTOMATON);
    let message =
        format!("the automaton for this LTL formula is past the limit of {limit} transitions");
    Error::limit(message).help(
        "premises of fairness cost little in the form `(… and …) => F`; check the rest in parts",
    )
}

/// A cover in the making.
#[derive(Clone, Default)]
struct Branch {
    /// The formulas that have yet to be taken apart.
    todo: Vec<Ltl>,
    /// Those that have been.
    done: BTreeSet<Ltl>,
    cover: Cover,
}

impl Branch {
    /// Takes all its formulas apart, and leaves the alternatives on the way in `others`.
    ///
    /// `None` if it contradicts itself, or has split into other branches.
    fn follow(mut self, others: &mut Vec<Branch>) -> Option<Cover> {
        while let Some(formula) = self.todo.pop() {
            if self.done.insert(formula.clone()) {
                self = self.take_apart(formula, others)?;
            }
        }
        Some(self.cover)
    }

    /// The rule of the tableau for `formula`. `None` if the branch ends there.
    fn take_apart(mut self, formula: Ltl, others: &mut Vec<Branch>) -> Option<Branch> {
        match &formula {
            Ltl::Constant(true) => {}
            Ltl::Constant(false) => return None,
            Ltl::Literal(literal) => {
                if self.cover.now.contains(&literal.negated()) {
                    return None;
                }
                self.cover.now.insert(*literal);
            }
            Ltl::And(parts) => self.todo.extend(parts.iter().cloned()),
            Ltl::Or(parts) => {
                others.extend(parts.iter().map(|part| self.fork(&[part])));
                return None;
            }
            Ltl::Next(body) => {
                self.cover.next.insert(Ltl::clone(body));
            }
            Ltl::Often(_) => {
                self.cover.next.insert(formula);
            }
            // a U b = b ∨ (a ∧ X(a U b))
            Ltl::Until(left, right) => {
                others.push(self.fork(&[right]));
                self.todo.push(Ltl::clone(left));
                self.cover.postponed.insert(formula.clone());
                self.cover.next.insert(formula);
            }
            // a R b = (a ∧ b) ∨ (b ∧ X(a R b))
            Ltl::Release(left, right) => {
                if **left != Ltl::Constant(false) {
                    others.push(self.fork(&[left, right]));
                }
                self.todo.push(Ltl::clone(right));
                self.cover.next.insert(formula);
            }
        }
        Some(self)
    }

    /// A copy that has to meet `further` too.
    fn fork(&self, further: &[&Ltl]) -> Branch {
        let mut branch = self.clone();
        branch.todo.extend(further.iter().copied().cloned());
        branch
    }
}
