//! The commands that ask one question, and the typed [`Request`] that their arguments become.

use clap::{Args, Subcommand};

use super::shared::{By, EngineChoice, Formulas, MODEL, One, Options, Places, Two, syntax};
use crate::base::{Error, Result};
use crate::formula::Syntax;
use crate::lang::ModelOptions;
use crate::lts::Strength;
use crate::print::system::Format;
use crate::query::ask::{self, OneModel, Query, Request, TwoModels};
use crate::query::{Detail, Wishes};
use crate::relation::Relation;

#[derive(Subcommand)]
pub(super) enum QueryCommand {
    /// Does the model satisfy each property?
    #[command(after_help = "Example:\n  munu check models/protocol.ccs -e 'Inv(<->tt)' --explain")]
    Check(Check),
    /// Are two models related? If not, why?
    #[command(after_help = COMPARE_HELP)]
    Compare(Compare),
    /// Show every relation between two models, both ways
    #[command(
        after_help = "Example:\n  munu spectrum models/drinks.ccs:Fair models/drinks.ccs:Moody"
    )]
    Spectrum(Two),
    /// Print the formula that exactly the related models satisfy
    #[command(after_help = CHARACTERIZE_HELP)]
    Characterize(Characterize),
    /// Write the least model that is equivalent
    #[command(
        after_help = "Example:\n  munu reduce models/protocol.ccs --by weak-bisim -o small.svg"
    )]
    Reduce(Reduce),
    /// Print a model's classes, or the greatest bisimulation or simulation between two, or check your own
    #[command(after_help = RELATION_HELP)]
    Relation(Pairs),
    /// Write a model as .aut, .fsm, .graph, .dot or .svg
    #[command(after_help = "Example:\n  munu convert models/protocol.ccs -o protocol.svg")]
    Convert(Convert),
    /// Count states, transitions and deadlocks
    #[command(after_help = "Example:\n  munu info models/scheduler.ccs --set N=8")]
    Info(Info),
    /// List a model's traces, shortest first
    #[command(after_help = "Example:\n  munu traces ':a.(b.0 + tau.c.0)' --weak --maximal")]
    Traces(Traces),
    /// Check a certificate against its models
    #[command(after_help = "Example:\n  munu verify proof.cert models/protocol.ccs")]
    Verify(Verify),
}

const COMPARE_HELP: &str = "Example:
  munu compare ':a.(b.0 + c.0)' ':a.b.0 + a.c.0' --by sim --preorder

Relations:
  bisim, weak-bisim, congruence, branching-bisim, dpbranching-bisim, sim, weak-sim, ready-sim,
  trace, weak-trace, maximal-trace, weak-maximal-trace, failures, weak-failures, failures-divergences;
  for timed automata timed-bisim (their default), untimed-bisim, untimed-trace";

const CHARACTERIZE_HELP: &str = "Example:
  munu characterize models/protocol.ccs --by weak-bisim > protocol.hml

Relations:
  bisim, weak-bisim; with --preorder sim, weak-sim, ready-sim";

const RELATION_HELP: &str = "Examples:
  munu relation models/protocol.ccs --by weak-bisim --steps
  munu relation ':a.b.0' ':a.(b.0 + c.0)' --by sim --preorder --steps

Relations:
  bisim, weak-bisim, branching-bisim, dpbranching-bisim, sim, weak-sim, ready-sim";

impl QueryCommand {
    /// The files that it is told to write.
    pub fn outputs(&self) -> Vec<&str> {
        match self {
            QueryCommand::Check(args) => args
                .evidence
                .iter()
                .chain(&args.chart)
                .chain(&args.certificate)
                .map(String::as_str)
                .collect(),
            QueryCommand::Compare(args) => args.certificate.iter().map(String::as_str).collect(),
            QueryCommand::Reduce(args) => vec![&args.convert.output],
            QueryCommand::Convert(args) => vec![&args.output],
            _ => Vec::new(),
        }
    }

    /// Fails if an output has no format, so that no work is done for nothing.
    pub fn into_request(self) -> Result<Request> {
        let strict = match &self {
            QueryCommand::Check(args) => args.strict,
            QueryCommand::Compare(args) => args.strict,
            _ => false,
        };
        let query = match self {
            QueryCommand::Check(args) => args.into_query()?,
            QueryCommand::Compare(args) => args.into_query(),
            QueryCommand::Spectrum(models) => Query::Spectrum(models.into()),
            QueryCommand::Characterize(args) => args.into_query(),
            QueryCommand::Reduce(args) => args.into_query()?,
            QueryCommand::Relation(args) => args.into_query(),
            QueryCommand::Convert(args) => args.into_query()?,
            QueryCommand::Info(args) => args.into_query(),
            QueryCommand::Traces(args) => args.into_query(),
            QueryCommand::Verify(args) => args.into_query(),
        };
        Ok(Request { query, strict })
    }
}

#[derive(Args)]
pub(super) struct Check {
    // First, because the other fields take their values out of the matches.
    #[command(flatten)]
    places: Places,
    #[arg(help = MODEL)]
    model: String,
    /// Files of properties: .hml or .mcf
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    #[command(flatten)]
    formulas: Formulas,
    /// List the states that satisfy each formula
    #[arg(long)]
    states: bool,
    /// Show each approximant of each fixpoint
    #[arg(long)]
    steps: bool,
    /// Say why each property holds or fails
    #[arg(long)]
    explain: bool,
    /// Write the part of the model that makes the verdicts
    #[arg(long, value_name = "OUT")]
    evidence: Option<String>,
    /// Draw the run of the first failure as a message sequence chart
    #[arg(long, value_name = "OUT.svg")]
    chart: Option<String>,
    /// Write a proof that `munu verify` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<String>,
    /// Exit 2 on any warning, such as an action that the model does not have
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    choice: EngineChoice,
}

impl Check {
    fn into_query(self) -> Result<Query> {
        if let Some(name) = &self.evidence {
            Format::of_output(name)?;
        }
        if let Some(name) = &self.chart
            && name != "-"
            && !name.to_lowercase().ends_with(".svg")
        {
            let error = Error::input(format!("cannot write a chart to {name}"));
            return Err(error.help("a chart is SVG, so its name must end in .svg"));
        }
        let wishes = Wishes {
            detail: if self.explain {
                Detail::Full
            } else {
                Detail::Brief
            },
            advice: true,
            states: self.states,
            steps: self.steps,
            ..Wishes::default()
        };
        Ok(Query::Check(ask::check::Check {
            model: OneModel {
                name: self.model,
                options: ModelOptions {
                    engine: self.choice.engine,
                    ..self.options.into()
                },
            },
            texts: self.places.arrange(self.formulas.after(self.files)),
            wishes,
            evidence: self.evidence,
            chart: self.chart,
            certificate: self.certificate,
        }))
    }
}

#[derive(Args)]
pub(super) struct Compare {
    #[command(flatten)]
    by: By,
    /// Compare only so many rounds, and explore only that far: for the simulations, bisim and weak-bisim
    #[arg(long, value_name = "N", conflicts_with_all = ["brief", "certificate", "engine"])]
    depth: Option<u32>,
    /// Say where the models differ, and not how to get there: the formula is `<-*>F`, if that is shorter
    #[arg(long)]
    brief: bool,
    /// How to write the distinguishing formula
    #[arg(long, value_parser = syntax(), default_value = "hml")]
    syntax: Syntax,
    /// Write a proof that `munu verify` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<String>,
    /// Exit 2 on any warning, such as an action that the model does not have
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    models: Two,
    #[command(flatten)]
    choice: EngineChoice,
}

impl Compare {
    fn into_query(self) -> Query {
        let mut models = TwoModels::from(self.models);
        models.options.engine = self.choice.engine;
        Query::Compare(ask::compare::Compare {
            models,
            by: self.by.into(),
            depth: self.depth,
            brief: self.brief,
            syntax: self.syntax,
            certificate: self.certificate,
        })
    }
}

#[derive(Args)]
pub(super) struct Info {
    #[command(flatten)]
    model: One,
    #[command(flatten)]
    choice: EngineChoice,
}

impl Info {
    fn into_query(self) -> Query {
        let mut model = OneModel::from(self.model);
        model.options.engine = self.choice.engine;
        Query::Info(model)
    }
}

#[derive(Args)]
pub(super) struct Characterize {
    #[command(flatten)]
    by: By,
    /// How to write the formula
    #[arg(long, value_parser = syntax(), default_value = "hml")]
    syntax: Syntax,
    #[command(flatten)]
    model: One,
}

impl Characterize {
    fn into_query(self) -> Query {
        Query::Characterize(ask::characterize::Characterize {
            model: self.model.into(),
            by: self.by.into(),
            syntax: self.syntax,
        })
    }
}

#[derive(Args)]
pub(super) struct Reduce {
    /// bisim (the default), branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace
    #[arg(long, value_name = "RELATION")]
    by: Option<String>,
    /// List the states of the model that each new state stands for
    #[arg(long)]
    classes: bool,
    #[command(flatten)]
    convert: Convert,
}

impl Reduce {
    fn into_query(self) -> Result<Query> {
        let relation = match self.by {
            Some(name) => name.parse()?,
            None => Relation::Bisim,
        };
        Format::of_output(&self.convert.output)?;
        Ok(Query::Reduce(ask::convert::Reduce {
            model: self.convert.model.into(),
            destination: self.convert.output,
            relation,
            classes: self.classes,
        }))
    }
}

#[derive(Args)]
pub(super) struct Convert {
    /// The file to write, in the format of its extension; - is .aut on standard output
    #[arg(short, long, value_name = "OUT")]
    output: String,
    #[command(flatten)]
    model: One,
}

impl Convert {
    fn into_query(self) -> Result<Query> {
        Ok(Query::Convert(ask::convert::Convert {
            is_picture: Format::of_output(&self.output)?.is_picture(),
            model: self.model.into(),
            destination: self.output,
        }))
    }
}

#[derive(Args)]
pub(super) struct Pairs {
    #[command(flatten)]
    by: By,
    /// Show each partition and what splits its blocks, or each approximation and why its pairs fell
    #[arg(long)]
    steps: bool,
    /// Check the relation in this file: `s0 t0` a line, or `{(s0, t0), …}`
    #[arg(long, value_name = "PAIRS", conflicts_with = "steps")]
    verify: Option<String>,
    #[arg(help = MODEL)]
    left: String,
    /// The other model; in a preorder, the specification
    right: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Pairs {
    fn into_query(self) -> Query {
        let by = self.by.into();
        let options = self.options.into();
        if self.right.is_none() && self.verify.is_none() {
            return Query::FindClasses(ask::classes::FindClasses {
                model: OneModel {
                    name: self.left,
                    options,
                },
                by,
                steps: self.steps,
            });
        }

        // A relation on one model is one between that model and itself.
        let models = TwoModels {
            right: self.right.unwrap_or_else(|| self.left.clone()),
            left: self.left,
            options,
        };
        match self.verify {
            Some(file) => Query::CheckPairs(ask::pairs::CheckPairs { models, by, file }),
            None => Query::FindPairs(ask::pairs::FindPairs {
                models,
                by,
                steps: self.steps,
            }),
        }
    }
}

#[derive(Args)]
pub(super) struct Traces {
    /// The most actions in a trace
    #[arg(long, value_name = "N", default_value_t = 6)]
    length: usize,
    /// Leave out tau
    #[arg(long)]
    weak: bool,
    /// Mark the traces that end in deadlock, and show infinite ones as lassos
    #[arg(long)]
    maximal: bool,
    /// Decide whether a timed automaton has this timed word, such as '(1.5, a) (2, b)'
    #[arg(long, value_name = "WORD", conflicts_with_all = ["length", "weak", "maximal"])]
    accepts: Option<String>,
    #[command(flatten)]
    model: One,
}

impl Traces {
    fn into_query(self) -> Query {
        let model = self.model.into();
        if let Some(word) = self.accepts {
            return Query::Accepts(ask::traces::Accepts { model, word });
        }
        Query::Traces(ask::traces::Traces {
            model,
            length: self.length,
            strength: if self.weak {
                Strength::Weak
            } else {
                Strength::Strong
            },
            maximal: self.maximal,
        })
    }
}

#[derive(Args)]
pub(super) struct Verify {
    /// A file written by --certificate
    certificate: String,
    /// The model, or the two that were compared. They are read with the certificate's options unless you give some
    #[arg(value_name = "MODEL", required = true, num_args = 1..=2)]
    models: Vec<String>,
    #[command(flatten)]
    options: Options,
}

impl Verify {
    fn into_query(self) -> Query {
        Query::Verify(ask::verify::Verify {
            certificate: self.certificate,
            models: self.models,
            options: self.options.into(),
        })
    }
}
