//! Holding a certificate against its models.
//!
//! A certificate may come from anyone. So a [`Verification`] states what was checked, and never
//! the certificate's own words.

use super::criterion::NamedRelation;
use super::open_model::OpenModel;
use super::space::Space;
use super::specification::Specification;
use crate::base::limits::INSTANCES;
use crate::base::{Error, Result, Source};
use crate::certificate::reading::{Reading, legible};
use crate::certificate::{
    Claim, Flaw, Proof, Strategy, earlier, verify_comparison, verify_strategy,
};
use crate::formula::fairness::Fairness;
use crate::formula::system::Route;
use crate::formula::{Translation, lower};
use crate::lang::{ModelOptions, Remark};
use crate::lts::{Lts, StateId};
use crate::relation::Question;

/// What a certificate claims, and whether it shows that.
#[derive(Clone, Debug)]
pub(crate) struct Verification {
    pub claims: Claims,
    /// How the models were read.
    pub options: ModelOptions,
    /// The definitions and sorts that the claims use.
    pub declarations: Vec<String>,
    /// Whatever else decides how they read.
    pub notes: Vec<String>,
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Debug)]
pub(crate) enum Claims {
    /// For each property, its formula with its truth.
    Formulas(Vec<String>),
    Relation {
        question: Question,
        holds: bool,
    },
}

impl Verification {
    fn new(claims: Claims, options: &ModelOptions) -> Verification {
        Verification {
            claims,
            options: options.clone(),
            declarations: Vec::new(),
            notes: Vec::new(),
            flaw: None,
        }
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Notes what was taken for a model.
    fn note_model(&mut self, remark: Option<&Remark>, is_timed: bool) {
        if let Some(remark) = remark {
            self.note(remark.to_string());
        }
        if is_timed {
            self.note("a timed automaton stands for its time-abstract system".into());
        }
    }
}

/// A certificate's claim, read and ready for its models.
pub(crate) enum Case {
    Properties(Box<PropertyCase>),
    Relation(RelationCase),
}

pub(crate) struct PropertyCase {
    specification: Specification,
    proofs: Vec<Strategy>,
}

pub(crate) struct RelationCase {
    question: Question,
    holds: bool,
    proof: Proof,
}

impl Case {
    /// Fails unless the claim is about so many models, and can be read.
    pub fn read(claim: Claim, models: usize) -> Result<Case> {
        match claim {
            Claim::Check { .. } if models != 1 => Err(Error::input(
                "this certificate is about one model, but two were given",
            )),
            Claim::Compare { .. } if models != 2 => Err(Error::input(
                "this certificate is about two models, but one was given",
            )),
            Claim::Check {
                texts,
                data,
                proofs,
            } => {
                let mut specification = Specification::default();
                for text in texts {
                    let source = Source::new(legible(&text.name), text.text);
                    specification.add(source, text.language, &mut Vec::new())?;
                }
                if let Some(data) = data {
                    specification.declare(&Source::new("<data>", data));
                }
                Ok(Case::Properties(Box::new(PropertyCase {
                    specification,
                    proofs,
                })))
            }
            Claim::Compare {
                relation,
                preorder,
                holds,
                proof,
            } => {
                // The name is read as a user's would be, so that an alias means what it does there.
                let question = NamedRelation {
                    name: Some(legible(&relation)),
                    preorder,
                }
                .question()?;
                Ok(Case::Relation(RelationCase {
                    question,
                    holds,
                    proof,
                }))
            }
        }
    }
}

impl RelationCase {
    pub fn verify(
        &self,
        systems: &[Lts; 2],
        remarks: [Option<&Remark>; 2],
        options: &ModelOptions,
    ) -> Verification {
        let claims = Claims::Relation {
            question: self.question,
            holds: self.holds,
        };
        let mut verification = Verification::new(claims, options);
        for (lts, remark) in systems.iter().zip(remarks) {
            verification.note_model(remark, lts.timing.is_some());
        }

        verification.flaw = self.flaw(systems);

        // A proof may number the states of the coarsest timed quotients, which are strongly
        // bisimilar to these systems.
        let is_timed = systems.iter().any(|lts| lts.timing.is_some());
        if verification.flaw.is_some() && is_timed {
            let untimed = systems.each_ref().map(Lts::untimed);
            if self.flaw(&untimed).is_none() {
                verification.flaw = None;
            }
        }
        verification
    }

    fn flaw(&self, systems: &[Lts; 2]) -> Option<Flaw> {
        let relation = self.question.relation;
        let preorder = self.question.below.is_some();
        verify_comparison(
            systems.each_ref(),
            relation,
            preorder,
            self.holds,
            &self.proof,
        )
        .err()
    }
}

impl PropertyCase {
    pub fn verify(mut self, model: &mut OpenModel) -> Result<Verification> {
        let Specification {
            modules,
            properties,
            translation,
            ..
        } = &self.specification;

        self.proofs.sort_by_key(|proof| proof.property);
        let proved = self.proofs.iter().map(|proof| proof.property);
        if self.proofs.is_empty() || !proved.eq(0..properties.len()) {
            let mut verification = Verification::new(Claims::Formulas(Vec::new()), &model.options);
            verification.flaw = Some("there is not one proof for each property".into());
            return Ok(verification);
        }

        // A model's own declarations overrule those beside the texts, and the proofs' routes.
        let least = self.proofs.iter().filter_map(|proof| proof.explored).min();
        let has_theory = model.part(least.unwrap_or(usize::MAX))?.theory.is_some();
        let mut declared = translation.declared.as_deref();
        let mut routes: Vec<Route> = self.proofs.iter().map(|proof| proof.route).collect();
        if has_theory {
            declared = None;
            routes = vec![Route::Typed];
        } else if modules.iter().any(|module| module.has_maps()) {
            routes.push(Route::Typed);
        }

        let reading = Reading::new(modules, declared, &routes);
        let mut claims = Vec::new();
        for (property, proof) in properties.iter().zip(&self.proofs) {
            claims.push(reading.claim(&property.formula, proof.truth));
        }

        let mut verification = Verification::new(Claims::Formulas(claims), &model.options);
        verification.declarations = reading.declarations();
        verification.notes = reading.notes();
        verification.note_model(model.facts.remark.as_ref(), model.automata().is_some());
        for (name, value) in model.facts.constants.iter() {
            if reading.declares_constant(name) {
                verification.note(format!(
                    "the model's own {name} = {value} counts, not the equation"
                ));
            }
        }

        // A model only grows, so the proofs that explored least come first.
        self.proofs
            .sort_by_key(|proof| proof.explored.unwrap_or(usize::MAX));
        for proof in &self.proofs {
            self.verify_one(proof, model, &mut verification)?;
        }
        Ok(verification)
    }

    /// Checks one proof, and notes what its formula came to mean in this model.
    fn verify_one(
        &self,
        proof: &Strategy,
        model: &mut OpenModel,
        verification: &mut Verification,
    ) -> Result<()> {
        let part = model.part(proof.explored.unwrap_or(usize::MAX))?;
        let lts = part.for_formulas();
        let formula = &self.specification.properties[proof.property].formula;
        let mut fairness = Fairness::InAutomaton;
        if proof.fairness_apart {
            fairness = Fairness::Apart(Vec::new());
        }
        let translation = Translation {
            fairness,
            instances: proof.instances.min(INSTANCES),
            route: Some(proof.route),
            budget: model.budget.clone(),
            guide: (proof.route == Route::Guided).then(|| lts.clone()),
            ..self.specification.translation.clone()
        };
        let system = lower(formula, &lts.alphabet(), &translation)?;

        // These give the values of undeclared sorts, and the names that match nothing.
        for warning in &system.warnings {
            verification.note(warning.message().into());
        }

        let mut outcome = if system.reads_labels && (lts.frontier.is_some() || system.truncated) {
            Err("a sort depends on labels that the proof did not explore".into())
        } else {
            verify_strategy(lts, &system, proof).map(|()| StateId(proof.start))
        };
        if outcome.is_err() && earlier::is_untimed_proof(&part, formula, &translation, proof)? {
            verification.note(
                "the proof is not about maximal runs, so the property was decided anew".into(),
            );
            outcome = earlier::renew(&part, formula, &translation, proof, &model.budget)?;
        }

        let start = *outcome.as_ref().unwrap_or(&StateId(proof.start));
        if !proof.truth && lts.initial.len() > 1 && lts.initial.contains(&start) {
            let number = proof.property + 1;
            verification.note(format!(
                "claim {number} is about the initial state {}",
                lts.state_name(start)
            ));
        }
        if verification.flaw.is_none() {
            verification.flaw = outcome.err();
        }
        Ok(())
    }
}
