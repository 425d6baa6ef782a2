//! The arguments that several commands have.
//!
//! clap takes doc comments for help, so the types have plain ones.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::formula::{Language, Syntax};
use crate::lang::{Engine, ModelOptions};
use crate::query::NamedRelation;
use crate::query::ask::{OneModel, PropertyText, Texts, TwoModels};

pub(super) const MODEL: &str = "PATH, PATH:START or :PROCESS; - reads standard input";

/// Written by hand, so that clap is no part of the library's interface.
pub(super) fn syntax() -> impl TypedValueParser<Value = Syntax> {
    PossibleValuesParser::new(["hml", "mcf", "unicode", "latex"]).map(|name| match name.as_str() {
        "mcf" => Syntax::Mcf,
        "unicode" => Syntax::Unicode,
        "latex" => Syntax::Latex,
        _ => Syntax::Hml,
    })
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["explicit", "symbolic"]).map(|name| match name.as_str() {
        "symbolic" => Engine::Symbolic,
        _ => Engine::Explicit,
    })
}

#[derive(Args)]
#[command(next_help_heading = "Models")]
pub(super) struct Options {
    /// Make these actions and their co-actions silent, whatever their arguments
    #[arg(long, value_name = "a,b")]
    hide: Vec<String>,
    /// Take these actions as the internal one
    #[arg(long, value_name = "a,b")]
    tau: Option<String>,
    /// Keep only these propositions
    #[arg(long, value_name = "p,q")]
    observe: Option<Vec<String>>,
    /// Give a constant of the model another value
    #[arg(long, value_name = "N=8")]
    set: Vec<String>,
    /// Give up beyond this many states (10,000,000 unless the model is a list of transitions)
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
}

impl From<Options> for ModelOptions {
    fn from(options: Options) -> ModelOptions {
        let Options {
            hide,
            tau,
            observe,
            set,
            max_states,
        } = options;
        ModelOptions {
            hide,
            tau,
            observe,
            set,
            max_states,
            engine: None,
        }
    }
}

// For the commands that have more than one engine.
#[derive(Args)]
pub(super) struct EngineChoice {
    /// List the states, or keep them as decision diagrams; munu chooses unless told
    #[arg(long, value_name = "ENGINE", value_parser = engine(), help_heading = "Models")]
    pub engine: Option<Engine>,
}

#[derive(Args)]
pub(super) struct One {
    #[arg(help = MODEL)]
    model: String,
    #[command(flatten)]
    options: Options,
}

impl From<One> for OneModel {
    fn from(one: One) -> OneModel {
        OneModel {
            name: one.model,
            options: one.options.into(),
        }
    }
}

#[derive(Args)]
pub(super) struct Two {
    #[arg(help = MODEL)]
    left: String,
    /// The other model; in a preorder, the specification
    right: String,
    #[command(flatten)]
    options: Options,
}

impl From<Two> for TwoModels {
    fn from(two: Two) -> TwoModels {
        TwoModels {
            left: two.left,
            right: two.right,
            options: two.options.into(),
        }
    }
}

#[derive(Args)]
pub(super) struct By {
    /// The relation: bisim (the default), weak-bisim, sim, …; see the list below
    #[arg(long, value_name = "RELATION")]
    pub by: Option<String>,
    /// Ask only whether the first model is below the other
    #[arg(long)]
    pub preorder: bool,
}

impl From<By> for NamedRelation {
    fn from(by: By) -> NamedRelation {
        NamedRelation {
            name: by.by,
            preorder: by.preorder,
        }
    }
}

#[derive(Args)]
pub(super) struct Formulas {
    /// A formula in the .hml syntax, which may use the definitions of the files
    #[arg(
        short = 'e',
        long = "formula",
        value_name = "FORMULA",
        allow_hyphen_values = true
    )]
    formulas: Vec<String>,
    /// A formula of CTL, such as 'AG EF p'
    #[arg(long, value_name = "FORMULA")]
    ctl: Vec<String>,
    /// A formula of LTL, such as 'G (p => F {a})'
    #[arg(long, value_name = "FORMULA")]
    ltl: Vec<String>,
    /// An mCRL2 specification that declares the sorts
    #[arg(long, value_name = "SPEC")]
    data: Option<String>,
}

impl Formulas {
    pub fn is_empty(&self) -> bool {
        self.formulas.is_empty() && self.ctl.is_empty() && self.ltl.is_empty()
    }

    /// The files, and then the formulas of each flag in turn.
    pub fn after(self, files: Vec<String>) -> Texts {
        let mut properties: Vec<PropertyText> = files.into_iter().map(PropertyText::File).collect();
        let quoted = [
            (Language::Hml, self.formulas),
            (Language::Ctl, self.ctl),
            (Language::Ltl, self.ltl),
        ];
        for (language, texts) in quoted {
            properties.extend(
                texts
                    .into_iter()
                    .map(|text| PropertyText::Quoted(language, text)),
            );
        }
        Texts {
            properties,
            data: self.data,
        }
    }
}

/// Where each text of [`Formulas::after`] stands on the command line. It adds no argument of its own.
pub(super) struct Places(Vec<usize>);

impl Places {
    /// The texts in the order of the command line.
    pub fn arrange(self, texts: Texts) -> Texts {
        debug_assert_eq!(self.0.len(), texts.properties.len());

        let mut placed: Vec<_> = self.0.into_iter().zip(texts.properties).collect();
        placed.sort_by_key(|(place, _)| *place);
        Texts {
            properties: placed.into_iter().map(|(_, text)| text).collect(),
            data: texts.data,
        }
    }
}

impl FromArgMatches for Places {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut places = Vec::new();
        for argument in ["files", "formulas", "ctl", "ltl"] {
            places.extend(matches.indices_of(argument).into_iter().flatten());
        }
        Ok(Places(places))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Places::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Args for Places {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
