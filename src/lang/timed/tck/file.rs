//! A whole `.tck` file, and the rules that no single declaration can break.

use super::builder::Builder;
use super::declaration::Declaration;
use super::warnings::{unknown_keys, valued_flags};
use crate::base::scanner::Scanner;
use crate::base::{Diagnostic, Error, Result, Source};
use crate::lang::timed::automata::Automata;
use crate::lang::timed::guard::Atom;
use crate::lts::DEADLOCK;

/// The automata that `source` declares.
pub(crate) fn read(source: Source, warnings: &mut Vec<Diagnostic>) -> Result<Automata> {
    let mut automata = read_declarations(&source, warnings)?;
    automata.source = source;
    automata.labels_deadlock = automata.labels().contains(&DEADLOCK);

    check_initial_locations(&automata)?;
    check_weak_guards(&automata)?;
    Ok(automata)
}

fn read_declarations(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Automata> {
    let mut scanner = Scanner::new(source, source.whole(), Some('#'));
    let mut builder = Builder::new(source);
    let mut reported_keys = Vec::new();
    let mut is_first = true;

    while scanner.skip().is_some() {
        let declaration = Declaration::read(&mut scanner)?;
        let is_system = declaration.keyword() == "system";
        if is_system != is_first {
            let message = "a .tck file has one `system:NAME`, and it comes first";
            return Err(source.error(declaration.span, message));
        }
        is_first = false;

        declaration.check_ending()?;
        builder.add(&declaration)?;
        valued_flags(&declaration, warnings);
        unknown_keys(&declaration, &mut reported_keys, warnings);
    }
    Ok(builder.finish())
}

/// Fails unless there is a process, and each has somewhere to start.
fn check_initial_locations(automata: &Automata) -> Result<()> {
    let file = &automata.source.name;
    if automata.processes.is_empty() {
        return Err(Error::input(format!("{file} is empty of processes")));
    }

    for process in &automata.processes {
        if !process.locations.iter().any(|location| location.initial) {
            let name = &process.name;
            let message = format!("{file}: the process {name} has no initial location");
            return Err(Error::input(message).help("add `{initial:}` to one"));
        }
    }
    Ok(())
}

/// Fails unless the location of a weak party alone decides whether it takes part.
fn check_weak_guards(automata: &Automata) -> Result<()> {
    let parties = automata.synchronisations.iter().flatten();
    for party in parties.filter(|party| party.weak) {
        for edge in automata.processes[party.process].edges() {
            if edge.event == party.event && !edge.guard.iter().all(Atom::is_constant) {
                let message = "an edge that synchronises weakly (`?`) cannot have a guard that \
                    reads a variable";
                return Err(automata.source.error(edge.span, message));
            }
        }
    }
    Ok(())
}
