//! The game between two models, or of one model and a formula.

use super::models::{OneModel, TwoModels};
use super::session::Session;
use super::texts::Texts;
use crate::base::{Diagnostic, Error, Result};
use crate::engine::explicit::{self, Wanted};
use crate::explain::game::Board;
use crate::formula::Player;
use crate::query::NamedRelation;
use crate::relation::Sides;

const UNTIMED: &str = "this is the untimed game, in which all delays are alike";

pub(crate) struct Play {
    pub about: Subject,
    /// Without one, the user gets the side that loses.
    pub user: Option<Player>,
}

pub(crate) enum Subject {
    Relation(TwoModels, NamedRelation),
    Property(OneModel, Texts),
}

impl Play {
    /// Runs `work` on the board, which borrows the models.
    pub fn with_board<T>(&self, session: &Session, work: impl FnOnce(&Board) -> T) -> Result<T> {
        match &self.about {
            Subject::Relation(models, by) => with_relation_board(models, by, session, work),
            Subject::Property(model, texts) => with_property_board(model, texts, session, work),
        }
    }
}

fn with_relation_board<T>(
    models: &TwoModels,
    by: &NamedRelation,
    session: &Session,
    work: impl FnOnce(&Board) -> T,
) -> Result<T> {
    let question = by.question()?;
    if models.are_timed(session)? {
        let help = "`munu compare` decides timed bisimilarity, and shows a timed play";
        session.warn([Diagnostic::warning(UNTIMED).help(help)]);
    }

    let [left, right] = models.systems_for(question.relation, session)?;
    let sides = Sides::new(&left, &right)?;
    let board = Board::comparison(&sides, question, &session.budget(&models.options))?;
    Ok(work(&board))
}

/// The user may move anywhere, so the game is solved on the whole model.
fn with_property_board<T>(
    model: &OneModel,
    texts: &Texts,
    session: &Session,
    work: impl FnOnce(&Board) -> T,
) -> Result<T> {
    let specification = texts.read(session)?;
    let [property] = &specification.properties[..] else {
        return Err(Error::input(
            "a game is about one property, but several were given",
        ));
    };
    let lts = model.system(session)?;
    if lts.timing.is_some() {
        session.warn([Diagnostic::warning(UNTIMED)]);
    }

    let budget = session.budget(&model.options);
    let translation = &specification.translation;
    let decided = explicit::decide(
        &property.claim(),
        &lts,
        translation,
        Wanted::default(),
        &budget,
    )?;
    let checked = decided.ok_or_else(|| Error::bug("the whole model gave no answer"))?;
    session.warn(checked.system.warnings.clone());
    Ok(work(&Board::formula(&checked, &budget)?))
}
