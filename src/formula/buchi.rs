//! A generalised Büchi automaton for an LTL formula, with acceptance on transitions.
//!
//! The tableau of Gerth, Peled, Vardi and Wolper (1995): a state is the set of formulas still owed.
//! Exponential in the formula at worst. `G F b` with no tense in `b` is not unfolded: it stays owed for
//! ever and becomes one acceptance condition, so that k fairness premises cost k conditions, not 2^k states.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::limits::AUTOMATON;
use crate::base::{Error, Result, deep, grouped};

/// The number of an atom, and whether it is to hold.
pub(super) type Literal = (usize, bool);

/// LTL with negation at the atoms only.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ltl {
    Constant(bool),
    Literal(Literal),
    And(Rc<[Ltl]>),
    Or(Rc<[Ltl]>),
    Next(Rc<Ltl>),
    Until(Rc<[Ltl; 2]>),
    Release(Rc<[Ltl; 2]>),
    /// `G F` of a formula with no tense.
    Often(Rc<Ltl>),
}

impl Ltl {
    fn is_present(&self) -> bool {
        match self {
            Ltl::Constant(_) | Ltl::Literal(_) => true,
            Ltl::And(parts) | Ltl::Or(parts) => deep(|| parts.iter().all(Ltl::is_present)),
            _ => false,
        }
    }

    pub fn release(left: Ltl, right: Ltl) -> Ltl {
        match (&left, &right) {
            (Ltl::Constant(false), Ltl::Until(parts))
                if parts[0] == Ltl::Constant(true) && parts[1].is_present() =>
            {
                Ltl::Often(Rc::new(parts[1].clone()))
            }
            _ => Ltl::Release(Rc::new([left, right])),
        }
    }

    /// `G F a or G F b` is `G F (a or b)`, which needs no guess.
    pub fn or(parts: Vec<Ltl>) -> Ltl {
        let (mut others, mut often) = (Vec::new(), Vec::new());
        parts.into_iter().for_each(|part| {
            if let Ltl::Often(body) = part {
                often.push((*body).clone())
            } else {
                others.push(part)
            }
        });
        others.extend((!often.is_empty()).then(|| Ltl::Often(Rc::new(Ltl::Or(often.into())))));
        if others.len() == 1 {
            others.remove(0)
        } else {
            Ltl::Or(others.into())
        }
    }

    /// `F G a and F G b` is `F G (a and b)`, which owes one thing.
    pub fn and(parts: Vec<Ltl>) -> Ltl {
        let (mut others, mut lasting) = (Vec::new(), Vec::new());
        let flat = parts.into_iter().flat_map(|part| {
            if let Ltl::And(inner) = part {
                inner.to_vec()
            } else {
                vec![part]
            }
        });
        for part in flat {
            match &part {
                Ltl::Until(f)
                    if let [Ltl::Constant(true), Ltl::Release(g)] = &**f
                        && g[0] == Ltl::Constant(false) =>
                {
                    lasting.push(g[1].clone());
                }
                _ => others.push(part),
            }
        }
        if !lasting.is_empty() {
            let always = Ltl::Release(Rc::new([Ltl::Constant(false), Ltl::And(lasting.into())]));
            others.push(Ltl::Until(Rc::new([Ltl::Constant(true), always])));
        }
        Ltl::And(others.into())
    }
}

/// One way to meet a set of formulas: what holds now, and what is owed from the next state on.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cover {
    pub now: BTreeSet<Literal>,
    next: BTreeSet<Ltl>,
    /// The untils that it puts off.
    postponed: BTreeSet<Ltl>,
}

pub(super) struct Transition {
    pub now: BTreeSet<Literal>,
    pub target: usize,
    /// For each condition, the further literals under which this transition meets it; any one set will do.
    pub meets: Vec<Vec<BTreeSet<Literal>>>,
}

/// State 0 is initial. A run accepts if it meets every condition infinitely often.
pub(super) struct Automaton {
    pub states: Vec<Vec<Transition>>,
    pub conditions: usize,
    /// The state that owes nothing, from which every run accepts.
    pub done: Option<usize>,
}

fn covers(owed: &BTreeSet<Ltl>, work: &mut usize) -> Result<BTreeSet<Cover>> {
    let mut found = BTreeSet::new();
    let mut branches = vec![(
        Vec::from_iter(owed.iter().cloned()),
        BTreeSet::new(),
        Cover::default(),
    )];
    'branch: while let Some((mut todo, mut done, mut cover)) = branches.pop() {
        *work += 1;
        if *work > AUTOMATON {
            let limit = grouped(AUTOMATON);
            return Err(Error::limit(format!(
                "the automaton for this LTL formula is past the limit of {limit} transitions"
            ))
            .help("each premise `G F p => G F q` doubles it; check fewer at a time"));
        }
        while let Some(formula) = todo.pop() {
            if !done.insert(formula.clone()) {
                continue;
            }
            let mut fork = |first: &[Ltl], cover: Cover| {
                branches.push(([&todo[..], first].concat(), done.clone(), cover))
            };
            match &formula {
                Ltl::Constant(true) => {}
                Ltl::Constant(false) => continue 'branch,
                Ltl::Literal((atom, holds)) if cover.now.contains(&(*atom, !holds)) => {
                    continue 'branch;
                }
                Ltl::Literal(literal) => _ = cover.now.insert(*literal),
                Ltl::And(parts) => todo.extend(parts.iter().cloned()),
                Ltl::Or(parts) => {
                    parts.chunks(1).for_each(|part| fork(part, cover.clone()));
                    continue 'branch;
                }
                Ltl::Next(body) => _ = cover.next.insert((**body).clone()),
                Ltl::Often(_) => _ = cover.next.insert(formula),
                Ltl::Until(parts) => {
                    fork(&parts[1..], cover.clone());
                    todo.push(parts[0].clone());
                    cover.postponed.insert(formula.clone());
                    cover.next.insert(formula);
                }
                Ltl::Release(parts) => {
                    if parts[0] != Ltl::Constant(false) {
                        fork(&parts[..], cover.clone());
                    }
                    todo.push(parts[1].clone());
                    cover.next.insert(formula);
                }
            }
        }
        found.insert(cover);
    }
    Ok(found)
}

pub(super) fn automaton(formula: Ltl) -> Result<Automaton> {
    let mut owed = vec![BTreeSet::from([formula])];
    let mut numbers: FxHashMap<BTreeSet<Ltl>, usize> = [(owed[0].clone(), 0)].into_iter().collect();
    let (mut rows, mut conditions, mut work) = (Vec::new(), BTreeSet::new(), 0);
    while let Some(state) = owed.get(rows.len()) {
        let row = covers(state, &mut work)?;
        for cover in &row {
            conditions.extend(cover.postponed.iter().cloned());
            conditions.extend(
                cover
                    .next
                    .iter()
                    .filter(|owed| matches!(owed, Ltl::Often(_)))
                    .cloned(),
            );
            numbers.entry(cover.next.clone()).or_insert_with(|| {
                owed.push(cover.next.clone());
                owed.len() - 1
            });
        }
        rows.push(row);
    }
    let mut transition = |cover: Cover| {
        let meets = |condition: &Ltl| match condition {
            Ltl::Often(body) if cover.next.contains(condition) => {
                Ok(covers(&[(**body).clone()].into(), &mut work)?
                    .into_iter()
                    .map(|way| way.now)
                    .collect())
            }
            _ if cover.postponed.contains(condition) => Ok(Vec::new()),
            _ => Ok(vec![BTreeSet::new()]),
        };
        let meets = conditions.iter().map(meets).collect::<Result<_>>()?;
        Ok(Transition {
            target: numbers[&cover.next],
            now: cover.now,
            meets,
        })
    };
    let states = rows
        .into_iter()
        .map(|row| row.into_iter().map(&mut transition).collect())
        .collect::<Result<_>>()?;
    Ok(Automaton {
        states,
        conditions: conditions.len(),
        done: numbers.get(&BTreeSet::new()).copied(),
    })
}
