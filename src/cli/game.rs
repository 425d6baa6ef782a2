//! The flags of `munu play`.

use super::shared::{By, Formulas, Options};
use crate::base::{Error, Result};
use crate::formula::Player;
use crate::query::ask::game::{Play, Subject};
use crate::query::ask::{OneModel, TwoModels};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Role {
    Attacker,
    Defender,
}

#[derive(clap::Args)]
pub(super) struct PlayCommand {
    /// PATH, PATH:START or :PROCESS
    #[arg(value_name = "MODEL")]
    left: String,
    /// The other model, or a .hml or .mcf file with one property
    #[arg(value_name = "OTHER")]
    right: Option<String>,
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
    options: Options,
}

impl PlayCommand {
    pub fn into_game(self) -> Result<Play> {
        let user = self.role.map(|role| match role {
            Role::Attacker => Player::Attacker,
            Role::Defender => Player::Defender,
        });
        let options = self.options.into();

        let about = match self.right {
            Some(right) if !is_formula_file(&right) => {
                if !self.formulas.is_empty() {
                    return Err(Error::input(
                        "a game is about two models, or about one model and a formula",
                    ));
                }
                Subject::Relation(
                    TwoModels {
                        left: self.left,
                        right,
                        options,
                    },
                    self.by.into(),
                )
            }
            file => {
                if self.by.by.is_some() || self.by.preorder {
                    return Err(Error::input(
                        "--by and --preorder are for a game between two models",
                    ));
                }
                let texts = self.formulas.after(file.into_iter().collect());
                Subject::Property(
                    OneModel {
                        name: self.left,
                        options,
                    },
                    texts,
                )
            }
        };
        Ok(Play { about, user })
    }
}

fn is_formula_file(name: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with(".hml") || name.ends_with(".mcf")
}
