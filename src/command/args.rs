//! The arguments of the commands that answer with a report.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};

use crate::formula::Syntax;
use crate::lang::ModelOptions;

const MODEL: &str = "PATH, PATH:START or :PROCESS; - reads standard input";

/// Written by hand, so that clap is no part of the library's interface.
pub(crate) fn syntax() -> impl TypedValueParser<Value = Syntax> {
    PossibleValuesParser::new(["hml", "mcf", "unicode", "latex"]).map(|name| match name.as_str() {
        "mcf" => Syntax::Mcf,
        "unicode" => Syntax::Unicode,
        "latex" => Syntax::Latex,
        _ => Syntax::Hml,
    })
}

#[derive(Clone, Subcommand)]
pub(crate) enum Query {
    /// Does the model satisfy each property?
    #[command(after_help = "Example:\n  munu check models/protocol.ccs -e 'Inv(<->tt)' --explain")]
    Check(Check),
    /// Are two models related? If not, why?
    #[command(
        after_help = "Example:\n  munu compare ':a.(b.0 + c.0)' ':a.b.0 + a.c.0' --by sim --preorder\n\nRelations:\n  bisim, weak-bisim, congruence, branching-bisim, dpbranching-bisim, sim, weak-sim, ready-sim,\n  trace, weak-trace, maximal-trace, weak-maximal-trace, failures, weak-failures, failures-divergences;\n  for timed automata timed-bisim (their default), untimed-bisim, untimed-trace"
    )]
    Compare(Compare),
    /// Show every relation between two models, both ways
    #[command(
        after_help = "Example:\n  munu spectrum models/drinks.ccs:Fair models/drinks.ccs:Moody"
    )]
    Spectrum(Two),
    /// Print the formula that exactly the related models satisfy
    #[command(
        after_help = "Example:\n  munu characterize models/protocol.ccs --by weak-bisim > protocol.hml\n\nRelations:\n  bisim, weak-bisim; with --preorder sim, weak-sim, ready-sim"
    )]
    Characterize(Characterize),
    /// Write the least model that is equivalent
    #[command(
        after_help = "Example:\n  munu reduce models/protocol.ccs --by weak-bisim -o small.svg"
    )]
    Reduce(Reduce),
    /// Print the greatest bisimulation or simulation, or check your own
    #[command(
        after_help = "Example:\n  munu relation ':a.b.0' ':a.(b.0 + c.0)' --by sim --preorder --steps\n\nRelations:\n  bisim, weak-bisim, branching-bisim, dpbranching-bisim, sim, weak-sim, ready-sim"
    )]
    Relation(Pairs),
    /// Write a model as .aut, .fsm, .graph, .dot or .svg
    #[command(after_help = "Example:\n  munu convert models/protocol.ccs -o protocol.svg")]
    Convert(Convert),
    /// Count states, transitions and deadlocks
    #[command(after_help = "Example:\n  munu info models/scheduler.ccs --set N=8")]
    Info(One),
    /// List a model's traces, shortest first
    #[command(after_help = "Example:\n  munu traces ':a.(b.0 + tau.c.0)' --weak --maximal")]
    Traces(Traces),
    /// Check a certificate against its models
    #[command(after_help = "Example:\n  munu verify proof.cert models/protocol.ccs")]
    Verify(Verify),
}

#[derive(Clone, Args)]
pub(crate) struct One {
    #[arg(help = MODEL)]
    pub model: String,
    #[command(flatten)]
    pub options: ModelOptions,
}

#[derive(Clone, Args)]
pub(crate) struct Two {
    #[arg(help = MODEL)]
    pub left: String,
    /// The other model; in a preorder, the specification
    pub right: String,
    #[command(flatten)]
    pub options: ModelOptions,
}

#[derive(Clone, Default, Args)]
pub(crate) struct By {
    /// The relation: bisim (the default), weak-bisim, sim, …; see the list below
    #[arg(long, value_name = "RELATION")]
    pub by: Option<String>,
    /// Ask only whether the first model is below the other
    #[arg(long)]
    pub preorder: bool,
}

#[derive(Clone, Default, Args)]
pub(crate) struct Formulas {
    /// A formula in the .hml syntax, which may use the definitions of the files
    #[arg(
        short = 'e',
        long = "formula",
        value_name = "FORMULA",
        allow_hyphen_values = true
    )]
    pub formulas: Vec<String>,
    /// A formula of CTL, such as 'AG EF p'
    #[arg(long, value_name = "FORMULA")]
    pub ctl: Vec<String>,
    /// A formula of LTL, such as 'G (p => F {a})'
    #[arg(long, value_name = "FORMULA")]
    pub ltl: Vec<String>,
    /// An mCRL2 specification that declares the sorts
    #[arg(long, value_name = "SPEC")]
    pub data: Option<String>,
}

/// Where each text of properties stands on the command line: the files, then `-e`, `--ctl`, `--ltl`.
#[derive(Clone, Default)]
pub(crate) struct Places(pub Vec<usize>);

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

/// It adds no argument of its own.
impl Args for Places {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

#[derive(Clone, Default, Args)]
pub(crate) struct Check {
    // First, because the other fields take their values out of the matches.
    #[command(flatten)]
    pub places: Places,
    #[arg(help = MODEL)]
    pub model: String,
    /// Files of properties: .hml or .mcf
    #[arg(value_name = "FILE")]
    pub files: Vec<String>,
    #[command(flatten)]
    pub formulas: Formulas,
    /// List the states that satisfy each formula
    #[arg(long)]
    pub states: bool,
    /// Show each approximant of each fixpoint
    #[arg(long)]
    pub steps: bool,
    /// Say why each property holds or fails
    #[arg(long)]
    pub explain: bool,
    /// Write the part of the model that makes the verdicts
    #[arg(long, value_name = "OUT")]
    pub evidence: Option<String>,
    /// Write a proof that `munu verify` checks
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<String>,
    /// Exit 2 on any warning, such as an action that the model does not have
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub options: ModelOptions,
}

#[derive(Clone, Args)]
pub(crate) struct Compare {
    #[command(flatten)]
    pub by: By,
    /// How to write the distinguishing formula
    #[arg(long, value_parser = syntax(), default_value = "hml")]
    pub syntax: Syntax,
    /// Write a proof that `munu verify` checks
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<String>,
    /// Exit 2 on any warning, such as an action that the model does not have
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub models: Two,
}

#[derive(Clone, Args)]
pub(crate) struct Characterize {
    #[command(flatten)]
    pub by: By,
    /// How to write the formula
    #[arg(long, value_parser = syntax(), default_value = "hml")]
    pub syntax: Syntax,
    #[command(flatten)]
    pub model: One,
}

#[derive(Clone, Args)]
pub(crate) struct Reduce {
    /// bisim (the default), branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace
    #[arg(long, value_name = "RELATION")]
    pub by: Option<String>,
    #[command(flatten)]
    pub convert: Convert,
}

#[derive(Clone, Args)]
pub(crate) struct Convert {
    /// The file to write, in the format of its extension; - is .aut on standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: String,
    #[command(flatten)]
    pub model: One,
}

#[derive(Clone, Args)]
pub(crate) struct Pairs {
    #[command(flatten)]
    pub by: By,
    /// Show each approximation, and why each pair fell
    #[arg(long)]
    pub steps: bool,
    /// Check the relation in this file: `s0 t0` a line, or `{(s0, t0), …}`
    #[arg(long, value_name = "PAIRS", conflicts_with = "steps")]
    pub verify: Option<String>,
    #[command(flatten)]
    pub models: Two,
}

#[derive(Clone, Args)]
pub(crate) struct Traces {
    /// The most actions in a trace
    #[arg(long, value_name = "N", default_value_t = 6)]
    pub length: usize,
    /// Leave out tau
    #[arg(long)]
    pub weak: bool,
    /// Mark the traces that end in deadlock, and show infinite ones as lassos
    #[arg(long)]
    pub maximal: bool,
    /// Decide whether a timed automaton has this timed word, such as '(1.5, a) (2, b)'
    #[arg(long, value_name = "WORD", conflicts_with_all = ["length", "weak", "maximal"])]
    pub accepts: Option<String>,
    #[command(flatten)]
    pub model: One,
}

#[derive(Clone, Args)]
pub(crate) struct Verify {
    /// A file written by --certificate
    pub certificate: String,
    /// The model, or the two that were compared. They are read with the certificate's options unless you give some
    #[arg(value_name = "MODEL", required = true, num_args = 1..=2)]
    pub models: Vec<String>,
    #[command(flatten)]
    pub options: ModelOptions,
}
