//! Warnings from the names of the actions that can reach each operator.
//!
//! Names flow up from the actions, through calls and through the operators. Data and the order of
//! steps are ignored, so a name that does not arrive can never happen there, and no warning is
//! false. A name that was warned of flows on as if all were well, so that one cause gets one
//! warning. Each process that the start reaches is walked once, after those that it calls.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::graph::Components;
use crate::base::{Diagnostic, Source, count, deep};
use crate::data::syntax::Name;
use crate::lang::mcrl2::specification::{Kind, Process, Specification};
use crate::lang::mcrl2::syntax::{Communication, Operator};

/// How many further names a warning about an `allow` spells out.
const MOST_NAMED: usize = 4;

pub(super) fn warn_of_dead_actions(specification: &Specification, warnings: &mut Vec<Diagnostic>) {
    let definitions = &specification.definitions;
    let calls: Vec<Vec<u32>> = definitions.iter().map(|own| callees(&own.body)).collect();
    let components = Components::of(calls.len(), [specification.start().0], |caller| {
        calls[caller as usize].iter().copied()
    });

    let mut analysis = Analysis {
        specification,
        component_of: components.numbering(calls.len()),
        flows: Vec::new(),
        blamed: BTreeSet::new(),
        warnings,
    };
    for members in components.iter() {
        let mut flow = Flow::default();
        for &member in members {
            let definition = &definitions[member as usize];
            analysis.gather(&definition.body, &definition.source, &mut flow);
        }
        flow.is_partial = false;
        analysis.flows.push(flow);
    }
}

fn parts(process: &Process) -> &[Process] {
    match &process.kind {
        Kind::Delta | Kind::Actions(_) | Kind::Call(..) => &[],
        Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Parallel(parts) => parts,
        Kind::Sum(_, body) | Kind::Operator(_, body) => std::slice::from_ref(body),
        Kind::Condition(_, branches) => &branches[..],
    }
}

fn callees(body: &Process) -> Vec<u32> {
    let mut callees = Vec::new();
    let mut waiting = vec![body];
    while let Some(process) = waiting.pop() {
        if let Kind::Call(callee, _) = process.kind {
            callees.push(callee.0);
        }
        waiting.extend(parts(process));
    }
    callees
}

/// What comes out of a process.
#[derive(Default)]
struct Flow<'s> {
    /// All the names that can.
    names: BTreeSet<&'s str>,
    /// Those of them that a communication makes, and no other takes up.
    results: BTreeMap<&'s str, Origin<'s>>,
    /// For a name that an operator has taken away, that operator.
    losses: BTreeMap<&'s str, &'static str>,
    /// The components of the call graph whose flows are part of this one.
    included: BTreeSet<u32>,
    /// Whether it lacks the names of a recursive call.
    is_partial: bool,
}

/// The result of a rule of `comm`.
#[derive(Clone, Copy)]
struct Origin<'s> {
    result: &'s Name,
    source: &'s Source,
}

impl<'s> Flow<'s> {
    fn include(&mut self, other: &Flow<'s>) {
        self.names.extend(&other.names);
        self.results.extend(&other.results);
        self.losses.extend(&other.losses);
        self.is_partial |= other.is_partial;
    }

    fn remove(&mut self, name: &'s str, operator: &'static str) {
        self.results.remove(name);
        if self.names.remove(name) {
            self.losses.insert(name, operator);
        }
    }

    fn rename(&mut self, rules: &'s [[Name; 2]]) {
        let mut renamed = Flow::default();
        for [old, new] in rules {
            if self.names.contains(&*old.text) {
                renamed.names.insert(&new.text);
            }
            if let Some(origin) = self.results.get(&*old.text) {
                renamed.results.insert(&new.text, *origin);
            }
            self.remove(&old.text, "rename");
        }
        self.include(&renamed);
    }

    /// Those of `names` that cannot come out.
    fn missing(&self, names: &'s [Name]) -> Vec<&'s Name> {
        let names = names.iter();
        names
            .filter(|own| !self.names.contains(&*own.text))
            .collect()
    }
}

struct Analysis<'s, 'w> {
    specification: &'s Specification,
    component_of: Vec<u32>,
    /// Those of the components that are done. The members of one all have the same.
    flows: Vec<Flow<'s>>,
    /// The names that a warning is about.
    blamed: BTreeSet<&'s str>,
    warnings: &'w mut Vec<Diagnostic>,
}

impl<'s> Analysis<'s, '_> {
    /// Adds what comes out of `process` to `flow`.
    fn gather(&mut self, process: &'s Process, source: &'s Source, flow: &mut Flow<'s>) {
        match &process.kind {
            Kind::Actions(actions) => {
                let declared = &self.specification.theory.actions;
                for action in actions {
                    flow.names
                        .insert(&declared[action.declaration.index()].name);
                }
            }
            Kind::Call(callee, _) => {
                let component = self.component_of[callee.index()];
                match self.flows.get(component as usize) {
                    Some(done) if flow.included.insert(component) => flow.include(done),
                    Some(_) => {}
                    None => flow.is_partial = true,
                }
            }
            Kind::Operator(operator, body) => {
                let mut below = Flow::default();
                deep(|| self.gather(body, source, &mut below));
                self.apply(operator, source, &mut below);
                flow.include(&below);
            }
            _ => {
                for part in parts(process) {
                    deep(|| self.gather(part, source, flow));
                }
            }
        }
    }

    fn apply(&mut self, operator: &'s Operator, source: &'s Source, flow: &mut Flow<'s>) {
        // Recursion through an operator: anything may come out.
        if flow.is_partial {
            let declared = self.specification.theory.action_names.keys();
            flow.names.extend(declared.map(String::as_str));
        }

        match operator {
            Operator::Allow(members) => self.allow(members, source, flow),
            Operator::Comm(rules) => self.comm(rules, source, flow),
            Operator::Rename(rules) => flow.rename(rules),
            Operator::Block(names) => {
                for name in names {
                    flow.remove(&name.text, "block");
                }
            }
            Operator::Hide(names) => {
                for name in names {
                    flow.remove(&name.text, "hide");
                }
            }
        }
    }

    fn comm(&mut self, rules: &'s [Communication], source: &'s Source, flow: &mut Flow<'s>) {
        for rule in rules {
            let result = &rule.result;
            let missing = flow.missing(&rule.parties);
            for party in &rule.parties {
                flow.results.remove(&*party.text);
            }
            flow.names.insert(&result.text);

            let Some(first) = missing.first() else {
                flow.results.insert(&result.text, Origin { result, source });
                continue;
            };
            if !self.blamed.contains(&*first.text) {
                self.warnings.push(dead_rule(first, source, flow));
            }
            self.blamed.extend(missing.iter().map(|name| &*name.text));
        }
    }

    fn allow(&mut self, members: &'s [Vec<Name>], source: &'s Source, flow: &mut Flow<'s>) {
        let listed: BTreeSet<&str> = members.iter().flatten().map(|own| &*own.text).collect();

        for (name, origin) in flow.results.clone() {
            if !listed.contains(name) && self.blamed.insert(name) {
                self.warnings.push(not_allowed(name, origin));
            }
        }

        let mut dead: Vec<&Name> = members.iter().flat_map(|own| flow.missing(own)).collect();
        dead.retain(|name| self.blamed.insert(&name.text));
        self.warnings.extend(allowed_in_vain(&dead, source, flow));

        for name in flow.names.clone().difference(&listed) {
            flow.remove(name, "allow");
        }
    }
}

/// Why `name` is not in `flow`.
fn absence(name: &Name, flow: &Flow) -> String {
    let name = &*name.text;
    match flow.losses.get(name) {
        Some(operator) => format!("the `{operator}` further in does not let `{name}` out"),
        None => format!("no process inside this operator does `{name}`"),
    }
}

fn dead_rule(party: &Name, source: &Source, flow: &Flow) -> Diagnostic {
    let message = format!(
        "this communication can never happen, since `{}` cannot",
        party.text
    );
    source
        .warning(party.span, message)
        .help(absence(party, flow))
}

/// One warning for all the names of an `allow` that never reach it, if there are any.
fn allowed_in_vain(names: &[&Name], source: &Source, flow: &Flow) -> Option<Diagnostic> {
    let (first, others) = names.split_first()?;
    let mut message = format!("`{}` is allowed, but can never happen here", first.text);

    let named = others.iter().take(MOST_NAMED);
    let mut further: Vec<String> = named.map(|name| format!("`{}`", name.text)).collect();
    if others.len() > MOST_NAMED {
        further.push(count(others.len() - MOST_NAMED, "other"));
    }
    if !further.is_empty() {
        message += &format!("; nor can {}", further.join(", "));
    }
    Some(
        source
            .warning(first.span, message)
            .help(absence(first, flow)),
    )
}

/// The result of a communication, which is called `name` by then, meets an `allow` that lacks it.
fn not_allowed(name: &str, Origin { result, source }: Origin) -> Diagnostic {
    let message = format!(
        "the result `{}` of this communication is not allowed",
        result.text
    );
    let help = format!("add `{name}` to the `allow` around it, or its step cannot be taken");
    source.warning(result.span, message).help(help)
}
