//! The Concurrency Workbench's questions about agents.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::workbench::{COMMANDS, Workbench};
use crate::base::scanner::Scanner;
use crate::base::{Result, Source, Span, count, deep};
use crate::command::traces::traces;
use crate::engine::explicit::{self, Wanted};
use crate::explain::{Comparer, run_of};
use crate::formula::tree::{Kind, Mode, Regular, Role, Selection, Tree};
use crate::formula::{Formula, Translation};
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{self, Question, Relation, Side};

fn set<'a>(lts: &'a Lts, labels: impl Iterator<Item = LabelId>) -> String {
    let names: BTreeSet<&'a str> = labels
        .filter(|&label| label != LabelId::TAU)
        .map(|label| lts.labels.name(label))
        .collect();
    format!("{{{}}}\n", Vec::from_iter(names).join(", "))
}

/// The two parts of `(first, second)`, without the blanks and comments around them.
fn two_arguments(source: &Source, arguments: Span) -> Option<[Span; 2]> {
    let inside = source
        .slice(arguments)
        .strip_prefix('(')?
        .strip_suffix(')')?;
    let mut scanner = Scanner::new(source, source.span_of(inside), Some('*'));
    scanner.skip();

    let mut first = None;
    let mut part = Span::new(scanner.at, scanner.at);
    let mut depth = 0usize;
    while let Some(c) = scanner.skip() {
        scanner.at += c.len_utf8();
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 && first.is_none() => {
                first = Some(part);
                scanner.skip();
                part.start = scanner.at;
            }
            _ => {}
        }
        part.end = scanner.at;
    }
    Some([first?, part])
}

impl Workbench<'_> {
    pub(super) fn query(
        &mut self,
        command: &str,
        source: &Arc<Source>,
        arguments: Span,
    ) -> Result<String> {
        let budget = self.session.budget(&self.options);
        let usage = || {
            let example = COMMANDS
                .iter()
                .find(|row| row.0 == command)
                .and_then(|row| row.1.split("  ").next());
            source
                .error(arguments, format!("`{command}` takes two arguments"))
                .maybe_help(example.map(|example| format!("as in `{example}`")))
        };
        let two = || two_arguments(source, arguments).ok_or_else(usage);
        let whole = |span| self.open(source, span)?.whole();
        let compare = |relation, below| {
            let [left, right] = two()?;
            Comparer::new(&whole(left)?, &whole(right)?, &budget)?
                .compare(Question { relation, below })
        };
        Ok(match command {
            "eq" | "strongeq" | "cong" | "branchingeq" | "mayeq" | "maypre" => {
                format!(
                    "{}\n",
                    compare(
                        command.parse()?,
                        (command == "maypre").then_some(Side::Left)
                    )?
                    .holds()
                )
            }
            "dfstrong" | "dfweak" => {
                match compare(
                    if command == "dfweak" {
                        Relation::WeakBisim
                    } else {
                        Relation::Bisim
                    },
                    None,
                )?
                .outcome
                {
                    Ok(_) if command == "dfweak" => {
                        "the agents are weakly bisimilar, so no weak formula tells them apart\n"
                            .into()
                    }
                    Ok(_) => "the agents are bisimilar, so no formula tells them apart\n".into(),
                    Err(found) => spell_all(&found.formula, found.holds_in == Side::Left),
                }
            }
            "dftrace" => match compare(Relation::WeakTrace, None)?.outcome {
                Ok(_) => "the agents have the same traces\n".into(),
                Err(found) => format!(
                    "only the {} agent has === {} ===>\n",
                    ["first", "second"][found.holds_in as usize],
                    run_of(&found.trace.unwrap_or_default())
                ),
            },
            "checkprop" | "cp" => {
                let [agent, formula] = two()?;
                let formula = self.formula(source, formula)?;
                let holds = self.open(source, agent)?.on_the_fly(|lts| {
                    let checked = explicit::decide(
                        &formula,
                        lts,
                        &Translation::default(),
                        Wanted::default(),
                        &budget,
                    )?;
                    Ok(checked
                        .inspect(|checked| self.session.warn(checked.system.warnings.clone()))
                        .map(|checked| checked.holds))
                });
                format!("{}\n", holds?)
            }
            "vs" | "obs" => {
                let [length, agent] = two()?;
                let length = source
                    .slice(length)
                    .parse()
                    .map_err(|_| source.error(length, "expected a number of actions"))?;
                self.open(source, agent)?.on_the_fly(|lts| {
                    Ok(traces(lts, Strength::Weak, length, &budget)?.map(|all| {
                        let lines = all
                            .iter()
                            .filter(|trace| trace.actions.len() == length)
                            .flat_map(|trace| {
                                let ends = if command == "obs" {
                                    trace
                                        .ends
                                        .iter()
                                        .map(|&end| format!(" {}", lts.state_name(end)))
                                        .collect()
                                } else {
                                    vec![String::new()]
                                };
                                ends.into_iter().map(|end| {
                                    format!("=== {} ===>{end}\n", trace.actions.join(" "))
                                })
                            });
                        lines.collect()
                    }))
                })?
            }
            "min" => {
                let [name, agent] = two()?;
                let (name, least) = (
                    source.slice(name),
                    relation::reduce(&whole(agent)?, Relation::WeakBisim, &budget)?,
                );
                // Other agents may use the user's own `N_1`, or that of an earlier `min`.
                let mut stem = format!("{name}_");
                while least.states().any(|state| {
                    self.program
                        .processes
                        .contains_key(&format!("{stem}{}", state.0))
                }) {
                    stem.push('_');
                }
                let called = |state: StateId| {
                    if state == least.initial[0] {
                        name.to_owned()
                    } else {
                        format!("{stem}{}", state.0)
                    }
                };
                let definition = |state: StateId| {
                    let summands = Vec::from_iter(
                        least
                            .transitions(state)
                            .map(|(action, next)| format!("{action}.{}", called(next))),
                    );
                    format!(
                        "agent {} = {};\n",
                        called(state),
                        if summands.is_empty() {
                            "0".into()
                        } else {
                            summands.join(" + ")
                        }
                    )
                };
                Arc::make_mut(&mut self.program).read(
                    Source::new("<min>", String::from_iter(least.states().map(definition))),
                    &self.session.files,
                )?;
                format!("{name} has {}.\n", count(least.state_count(), "state"))
            }
            "transitions" | "stable" => {
                let lts = self.open(source, arguments)?.part(1)?;
                let lines = lts
                    .transitions(StateId(0))
                    .map(|(action, next)| format!("--- {action} ---> {}\n", lts.state_name(next)));
                if command == "stable" {
                    format!("{}\n", lts.silent(StateId(0)).next().is_none())
                } else {
                    lines.collect()
                }
            }
            "init" => self.open(source, arguments)?.on_the_fly(|lts| {
                let near = lts.after(&lts.initial, LabelId::TAU, Strength::Weak);
                Ok(near
                    .iter()
                    .all(|&state| lts.is_explored(state))
                    .then(|| set(lts, near.iter().flat_map(|&state| lts.enabled(state)))))
            })?,
            "size" => format!(
                "{} has {}.\n",
                source.slice(arguments).trim(),
                count(whole(arguments)?.state_count(), "state")
            ),
            "states" => whole(arguments).map(|lts| {
                lts.states()
                    .map(|state| format!("{}: {}\n", state.0 + 1, lts.state_name(state)))
                    .collect()
            })?,
            "sort" => format!(
                "{{{}}}\n",
                Vec::from_iter(
                    self.program
                        .sort(&self.program.process(source, arguments)?, &budget)?
                )
                .join(", ")
            ),
            _ => deadlocks(&whole(arguments)?, &budget)?,
        })
    }
}

/// The states with no visible action ahead, each with a shortest trace.
fn deadlocks(lts: &Lts, budget: &crate::base::limits::Budget) -> Result<String> {
    let wanted = Wanted {
        all_states: true,
        strategy: false,
    };
    let stuck = explicit::check(&Formula::parse("[[-tau]]ff")?, lts, wanted, budget)?.satisfying();
    let (mut reached_by, mut queue) = (vec![None; lts.state_count()], VecDeque::from([StateId(0)]));
    while let Some(state) = queue.pop_front() {
        for step in lts.steps(state).filter(|step| step.state() != StateId(0)) {
            reached_by[step.state().index()].get_or_insert_with(|| {
                queue.push_back(step.state());
                (state, step.label())
            });
        }
    }
    let line = |state: StateId| {
        let back = std::iter::successors(reached_by[state.index()], |(before, _)| {
            reached_by[before.index()]
        });
        let actions: Vec<&str> = Vec::from_iter(back)
            .iter()
            .rev()
            .map(|step| lts.labels.name(step.1))
            .collect();
        format!("--- {} ---> {}\n", run_of(&actions), lts.state_name(state))
    };
    Ok(if stuck.is_empty() {
        "None.\n".into()
    } else {
        stuck.iter().map(line).collect()
    })
}

/// A distinguishing formula, or unless `positive` its negation, as the Workbench writes it. Named parts come first.
fn spell_all(formula: &Formula, positive: bool) -> String {
    let named = formula
        .module
        .statements
        .iter()
        .filter(|statement| statement.role == Role::Equation(None));
    let props = named.rev().map(|statement| {
        format!(
            "prop {} = {};\n",
            statement.name.as_deref().unwrap_or_default(),
            spell(&statement.body, positive)
        )
    });
    String::from_iter(props) + &spell(&formula.tree, positive) + "\n"
}

fn spell(tree: &Tree, positive: bool) -> String {
    deep(|| match tree.kind() {
        Kind::Constant(truth) => if *truth == positive { "T" } else { "F" }.into(),
        Kind::Not(body) => spell(body, !positive),
        Kind::Junction(mode, parts) => {
            format!(
                "({})",
                Vec::from_iter(parts.iter().map(|part| spell(part, positive)))
                    .join([" | ", " & "][mode.under(positive) as usize])
            )
        }
        Kind::Modal(mode, path, body)
            if let Regular::Step(set) | Regular::Weak(set) = path.kind()
                && let Selection::Label(action) = set.kind() =>
        {
            let times = if matches!(path.kind(), Regular::Weak(_)) {
                2
            } else {
                1
            };
            let [open, close] = if mode.under(positive) == Mode::Any {
                ["<", ">"]
            } else {
                ["[", "]"]
            }
            .map(|bracket| bracket.repeat(times));
            format!(
                "{open}{}{close}{}",
                if times == 2 && action == "tau" {
                    "eps"
                } else {
                    action
                },
                spell(body, positive)
            )
        }
        Kind::Proposition(name) if !positive => format!("~{name}"),
        Kind::Call(name, _) | Kind::Proposition(name) => name.clone(),
        _ => unreachable!("a formula for bisimilarity has no other forms"),
    })
}
