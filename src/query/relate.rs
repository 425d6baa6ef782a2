//! The planner's routes for a comparison: zones for timed bisimilarity, the time-abstract systems
//! for the other relations of timed automata, and `untimed` for the rest.

use std::sync::Arc;

use super::comparison::{Comparison, Finding};
use super::criterion::{AnyRelation, Criterion, TimedRelation};
use super::diagrams::no_network;
use super::space::Operands;
use super::{advice, untimed, untimed_traces};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Result, Setting};
use crate::certificate::{self, Claim};
use crate::engine::zones::timed_bisimilar;
use crate::explain::Comparer;
use crate::lang::Engine;
use crate::lang::timed::Automata;
use crate::lts::Lts;
use crate::relation::{Question, Relation, Side};

/// Whether two models are related.
pub(crate) fn compare(
    criterion: Criterion,
    models: &mut impl Operands,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Comparison> {
    let mut engine = Engine::Zones;
    let finding = match criterion.relation {
        AnyRelation::Untimed(relation) => {
            if models.automata()?.is_some() {
                warnings.push(advice::on_ignored_time(relation));
            }
            let question = Question {
                relation,
                below: criterion.below,
            };
            let judgement;
            (judgement, engine) = untimed::compare(question, models, budget, warnings)?;
            Finding::Systems(judgement)
        }
        AnyRelation::Timed(_) if is_symbolic_chosen(models)? => return Err(no_network()),
        AnyRelation::Timed(TimedRelation::TimedBisim) => {
            let [left, right] = both_automata(models)?;
            match timed_bisimilar([&left, &right], budget)? {
                Ok(witness) => Finding::TimedBisimulation(witness),
                Err(play) => Finding::TimedPlay(play),
            }
        }
        AnyRelation::Timed(TimedRelation::UntimedBisim) => {
            let [left, right] = time_abstract_systems(models, warnings)?;
            let question = Question {
                relation: Relation::Bisim,
                below: None,
            };
            Finding::Systems(Comparer::new(&left, &right, budget)?.compare(question)?)
        }
        AnyRelation::Timed(TimedRelation::UntimedTrace) => {
            let systems = time_abstract_systems(models, warnings)?;
            Finding::Systems(untimed_traces::compare(&systems, criterion.below, budget)?)
        }
    };
    Ok(Comparison {
        criterion,
        finding,
        engine,
        up_to: None,
    })
}

fn is_symbolic_chosen(models: &mut impl Operands) -> Result<bool> {
    models.with(Side::Left, |model| {
        Ok(model.engine() == Some(Engine::Symbolic))
    })
}

/// As [`compare`], with the claim for a certificate or the reason why this verdict has none.
pub(crate) fn compare_and_prove(
    criterion: Criterion,
    models: &mut impl Operands,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Comparison, Result<Claim>)> {
    let AnyRelation::Untimed(relation) = criterion.relation else {
        both_automata(models)?;
        let help = format!(
            "{} bisim has one, on the time-abstract systems",
            Setting::By
        );
        return Err(Error::input("munu has no certificates for the timed relations").help(help));
    };

    let question = Question {
        relation,
        below: criterion.below,
    };
    if is_symbolic_chosen(models)? {
        warnings.push(advice::on_unused_diagrams());
    }
    let comparer = comparer(relation, models, budget, warnings)?;
    let decision = comparer.decide(question)?;
    let judgement = comparer.explain(question, &decision)?;

    let proof = certificate::write::comparison(&comparer, relation, &decision, &judgement);
    let claim = proof.map(|proof| Claim::Compare {
        relation: relation.to_string(),
        preorder: question.below.is_some(),
        holds: judgement.holds(),
        proof,
    });
    Ok((
        Comparison {
            criterion,
            finding: Finding::Systems(judgement),
            engine: Engine::Explicit,
            up_to: None,
        },
        claim,
    ))
}

/// The two whole systems, ready for an untimed relation.
fn comparer<'a>(
    relation: Relation,
    models: &mut impl Operands,
    budget: &'a Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Comparer<'a>> {
    if models.automata()?.is_some() {
        warnings.push(advice::on_ignored_time(relation));
    }
    let systems = models.systems()?;
    warnings.extend(advice::on_systems(systems.each_ref(), relation));
    Comparer::new(&systems[0], &systems[1], budget)
}

fn both_automata(models: &mut impl Operands) -> Result<[Arc<Automata>; 2]> {
    models.automata()?.ok_or_else(|| {
        Error::input("this relation needs two timed automata").help("they are read from .tck files")
    })
}

fn time_abstract_systems(
    models: &mut impl Operands,
    warnings: &mut Vec<Diagnostic>,
) -> Result<[Lts; 2]> {
    both_automata(models)?;
    let systems = models.systems()?;
    warnings.extend(advice::on_systems(systems.each_ref(), Relation::Bisim));
    Ok(systems)
}
