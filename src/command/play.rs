//! Setting up a game from the arguments of `munu play`.

use super::args::{By, Formulas, Two};
use super::{Session, Specification};
use crate::base::{Diagnostic, Error, Result};
use crate::engine::explicit::{self, Wanted};
use crate::explain::game::Board;
use crate::formula::Player;
use crate::lang::ModelOptions;
use crate::relation::Sides;

const UNTIMED: &str = "this is the untimed game, in which all delays are alike";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Role {
    Attacker,
    Defender,
}

#[derive(Clone, clap::Args)]
pub(crate) struct Play {
    /// PATH, PATH:START or :PROCESS
    #[arg(value_name = "MODEL")]
    pub left: String,
    /// The other model, or a .hml or .mcf file with one property
    #[arg(value_name = "OTHER")]
    pub right: Option<String>,
    #[command(flatten)]
    by: By,
    #[command(flatten)]
    formulas: Formulas,
    /// Your side. Without it you get the side that loses
    #[arg(long = "as", value_enum, value_name = "SIDE")]
    role: Option<Role>,
    /// Print the whole winning strategy, and do not play
    #[arg(long)]
    pub strategy: bool,
    #[command(flatten)]
    options: ModelOptions,
}

impl Play {
    pub fn user(&self) -> Option<Player> {
        self.role.map(|role| {
            if matches!(role, Role::Attacker) {
                Player::Attacker
            } else {
                Player::Defender
            }
        })
    }

    /// Runs `work` on the board, which borrows the models.
    pub fn with_board<T>(&self, session: &Session, work: impl FnOnce(&Board) -> T) -> Result<T> {
        let budget = session.budget(&self.options);
        let is_formula = |name: &&String| {
            [".hml", ".mcf"]
                .iter()
                .any(|ending| name.to_lowercase().ends_with(ending))
        };
        if let Some(right) = self.right.as_ref().filter(|name| !is_formula(name)) {
            if [
                &self.formulas.formulas,
                &self.formulas.ctl,
                &self.formulas.ltl,
            ]
            .iter()
            .any(|given| !given.is_empty())
            {
                return Err(Error::input(
                    "a game is about two models, or about one model and a formula",
                ));
            }
            let (question, models) = (
                self.by.question()?,
                Two {
                    left: self.left.clone(),
                    right: right.clone(),
                    options: self.options.clone(),
                },
            );
            if models.networks(session)?.is_some() {
                let warning = Diagnostic::warning(UNTIMED);
                session.warn([warning
                    .help("`munu compare` decides timed bisimilarity, and shows a timed play")]);
            }
            let ([left, right], _) = models.load(question.relation, session)?;
            return Ok(work(&Board::comparison(
                &Sides::new(&left, &right)?,
                question,
                &budget,
            )?));
        }
        if self.by.by.is_some() || self.by.preorder {
            return Err(Error::input(
                "--by and --preorder are for a game between two models",
            ));
        }
        let specification = Specification::read(self.right.as_slice(), &self.formulas, session)?;
        let [property] = &specification.properties[..] else {
            return Err(Error::input(
                "a game is about one property, but several were given",
            ));
        };
        let ([lts], _) = session.systems([&self.left], &self.options)?;
        if session.with_model(&self.left, &self.options, |model| Ok(model.timed.is_some()))? {
            session.warn([Diagnostic::warning(UNTIMED)]);
        }
        let checked = explicit::decide(
            &property.claim(),
            &lts,
            &specification.translation,
            Wanted::default(),
            &budget,
        )?;
        let checked = checked.ok_or_else(|| Error::bug("the whole model gave no answer"))?;
        session.warn(checked.system.warnings.clone());
        Ok(work(&Board::formula(&checked, &budget)?))
    }
}
