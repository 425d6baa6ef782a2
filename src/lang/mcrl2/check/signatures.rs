//! The names and parameters of the processes, which calls are checked against.

use std::collections::BTreeMap;

use crate::base::{Error, Result, Source};
use crate::data::check::Scope;
use crate::data::typed::{Sort, Theory};
use crate::lang::mcrl2::specification::ProcessId;
use crate::lang::mcrl2::syntax::Definition;

pub(super) struct Signature<'t> {
    pub id: ProcessId,
    pub definition: &'t Definition,
    pub sorts: Vec<Sort>,
}

impl Signature<'_> {
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let parameters = self.definition.parameters.iter();
        parameters.map(|parameter| parameter.name.text.as_str())
    }
}

pub(super) struct Signatures<'t>(BTreeMap<&'t str, Vec<Signature<'t>>>);

impl<'t> Signatures<'t> {
    /// Of a definition that is repeated word for word, calls go to the first.
    pub fn of(theory: &Theory, source: &Source, definitions: &'t [Definition]) -> Result<Self> {
        let scope = Scope::new(theory, source);
        let mut by_name: BTreeMap<&str, Vec<Signature>> = BTreeMap::new();

        for (index, definition) in definitions.iter().enumerate() {
            let parameters = definition.parameters.iter();
            let sorts = parameters.map(|parameter| scope.sort(&parameter.sort));
            let own = Signature {
                id: ProcessId(index as u32),
                definition,
                sorts: sorts.collect::<Result<_>>()?,
            };
            require_no_such_action(theory, source, &own)?;

            let namesakes = by_name.entry(&definition.name.text).or_default();
            let same = namesakes.iter().find(|earlier| {
                earlier.sorts == own.sorts && earlier.parameters().eq(own.parameters())
            });
            match same {
                None => namesakes.push(own),
                Some(earlier) if earlier.definition.body == definition.body => {}
                Some(earlier) => return Err(defined_twice(source, earlier.definition, definition)),
            }
        }
        Ok(Signatures(by_name))
    }

    pub fn named(&self, name: &str) -> &[Signature<'t>] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().copied()
    }
}

fn require_no_such_action(theory: &Theory, source: &Source, process: &Signature) -> Result<()> {
    let name = &process.definition.name;
    let mut actions = theory.actions_named(&name.text).iter();
    if actions.any(|id| theory.actions[id.index()].sorts == process.sorts) {
        let message = format!("`{}` is both an action and a process", name.text);
        let error = source.error(name.span, message);
        return Err(error.help("rename one of the two"));
    }
    Ok(())
}

fn defined_twice(source: &Source, earlier: &Definition, later: &Definition) -> Error {
    let name = &later.name;
    let line = source.place(earlier.name.span).line;
    let message = format!("`{}` is already defined, on line {line}", name.text);
    let help = "for a process that may do either, join the two bodies with `+`";
    source.error(name.span, message).help(help)
}
