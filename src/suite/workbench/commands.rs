//! The commands, with their names and their help.

use crate::base::did_you_mean;
use crate::lts::Strength;
use crate::relation::Relation;

use Command::*;
use Question::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    /// Prints one definition, or all.
    Print,
    /// Defines a formula, or prints one.
    Prop,
    Input,
    Minimise,
    Step,
    Echo,
    Clear,
    Help,
    Quit,
    Ask(Question),
}

/// A command that changes nothing.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    Relates(Relation),
    IncludesTraces,
    Satisfies,
    Distinguish(Strength),
    DistinguishByTrace,
    Size,
    States,
    Transitions,
    Sort,
    FirstActions,
    IsStable,
    Sequences,
    Observations,
    Deadlocks,
}

/// Each line of help is an example, two blanks or more, and what it does.
#[rustfmt::skip]
const COMMANDS: &[(&str, Command, &str)] = &[
    ("agent", Print,
        "agent P = a.P;          define a process; `agent P;` prints it"),
    ("set", Print,
        "set L = {a, b};         define a set of actions"),
    ("relabel", Print,
        "relabel R = [b/a];      define a relabelling"),
    ("prop", Prop,
        "prop Inv(P) = max(X. P & [-]X);   define a formula"),
    ("input", Input,
        "input \"file.cwb\";       run a script"),
    ("eq", Ask(Relates(Relation::WeakBisim)),
        "eq(P, Q);               weak bisimilarity"),
    ("strongeq", Ask(Relates(Relation::Bisim)),
        "strongeq(P, Q);         strong bisimilarity"),
    ("cong", Ask(Relates(Relation::Congruence)),
        "cong(P, Q);             observation congruence"),
    ("branchingeq", Ask(Relates(Relation::BranchingBisim)),
        "branchingeq(P, Q);      branching bisimilarity"),
    ("mayeq", Ask(Relates(Relation::WeakTrace)),
        "mayeq(P, Q);            the same weak traces"),
    ("maypre", Ask(IncludesTraces),
        "maypre(P, Q);           Q has all weak traces of P"),
    ("checkprop", Ask(Satisfies),
        "checkprop(P, <a>T);     does P satisfy the formula?"),
    ("cp", Ask(Satisfies),
        "cp(P, <a>T);            the same"),
    ("dfstrong", Ask(Distinguish(Strength::Strong)),
        "dfstrong(P, Q);         a formula true of P and not of Q"),
    ("dfweak", Ask(Distinguish(Strength::Weak)),
        "dfweak(P, Q);           the same, with weak modalities"),
    ("dftrace", Ask(DistinguishByTrace),
        "dftrace(P, Q);          a weak trace of just one of them"),
    ("size", Ask(Size),
        "size P;                 the number of states"),
    ("min", Minimise,
        "min(N, P);              define N as the weak quotient of P"),
    ("states", Ask(States),
        "states P;               the reachable states"),
    ("transitions", Ask(Transitions),
        "transitions P;          the first steps"),
    ("sort", Ask(Sort),
        "sort P;                 the visible actions"),
    ("init", Ask(FirstActions),
        "init P;                 the visible actions that can come first"),
    ("stable", Ask(IsStable),
        "stable P;               is there no first tau?"),
    ("vs", Ask(Sequences),
        "vs(3, P);               the visible sequences of this length"),
    ("obs", Ask(Observations),
        "obs(3, P);              the same, with the states they end in"),
    ("deadlocks", Ask(Deadlocks),
        "deadlocks P;            states with no visible action ahead, each with a trace"),
    ("fd", Ask(Deadlocks),
        "fd P;                   the same"),
    ("sim", Step,
        "sim P;                  step through P: a number, `back` or `quit`"),
    ("echo", Echo,
        "echo \"text\";            print the text"),
    ("print", Print,
        "print;                  print all definitions"),
    ("clear", Clear,
        "clear;                  forget all definitions"),
    ("help", Help,
        "help;                   this list"),
    ("quit", Quit,
        "quit;                   leave"),
];

impl Command {
    pub fn named(word: &str) -> Option<Command> {
        if matches!(word, "exit" | "bye") {
            return Some(Quit);
        }
        COMMANDS
            .iter()
            .find(|(name, ..)| *name == word)
            .map(|&(_, command, _)| command)
    }
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|&(name, ..)| name)
}

/// The line about one command, or with an empty `topic` about each.
pub(super) fn help(topic: &str) -> String {
    let mut text = String::new();
    for &(name, _, line) in COMMANDS {
        if topic.is_empty() || topic == name {
            text += line;
            text += "\n";
        }
    }
    text
}

pub(super) fn example(word: &str) -> Option<&'static str> {
    let (_, _, line) = COMMANDS.iter().find(|(name, ..)| *name == word)?;
    line.split("  ").next()
}

pub(super) fn instead_of(word: &str) -> String {
    did_you_mean(word, names()).unwrap_or_else(|| "`help;` lists the commands".into())
}
