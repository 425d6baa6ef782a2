//! What a script has defined: agents, sets, relabellings and props.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::scanner::Scanner;
use crate::base::{Result, Source, Span};
use crate::formula::tree::{Role, Statement};
use crate::formula::{Formula, Language, Module, cwb};
use crate::lang::ccs::{Program, name};

#[derive(Default)]
pub(super) struct Definitions {
    pub program: Arc<Program>,
    props: BTreeMap<String, Prop>,
}

/// It is parsed at each use, since the sets that it names may change.
struct Prop {
    source: Arc<Source>,
    parameters: Vec<String>,
    /// For each parameter, whether it stands for actions rather than a formula.
    takes_actions: Vec<bool>,
    body: Span,
    whole: Span,
}

impl cwb::Definitions for Definitions {
    fn set(&self, name: &str) -> Option<Vec<String>> {
        let set = self.program.sets.get(name)?;
        Some(set.body.iter().map(|member| member.text.clone()).collect())
    }

    fn is_prop(&self, name: &str) -> bool {
        self.props.contains_key(name)
    }

    fn takes_actions(&self, prop: &str, position: usize) -> bool {
        self.props
            .get(prop)
            .is_some_and(|prop| prop.takes_actions.get(position) == Some(&true))
    }
}

impl Definitions {
    /// Those of agents, sets and props.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.program
            .processes
            .keys()
            .chain(self.program.sets.keys())
            .chain(self.props.keys())
    }

    /// The definitions of `wanted` as they were written, or all if it is empty.
    pub fn print(&self, wanted: &str) -> String {
        let mut all = Vec::new();
        for (name, process) in &self.program.processes {
            all.push((name, "", process.source.slice(process.span)));
        }
        for (name, set) in &self.program.sets {
            all.push((name, "", set.source.slice(set.span)));
        }
        for (name, relabelling) in &self.program.relabellings {
            all.push((name, "", relabelling.source.slice(relabelling.span)));
        }
        for (name, prop) in &self.props {
            all.push((name, "prop ", prop.source.slice(prop.whole)));
        }

        let mut text = String::new();
        for (name, keyword, written) in all {
            if wanted.is_empty() || name == wanted {
                text += &format!("{keyword}{};\n", written.trim_end_matches(';'));
            }
        }
        text
    }

    /// `whole` is `Name = formula` or `Name(parameters) = formula`.
    pub fn define_prop(&mut self, source: &Arc<Source>, whole: Span) -> Result<()> {
        let mut scanner = Scanner::new(source, whole, Some('*'));
        let defined = name(&mut scanner);
        let parameters = parameters(&mut scanner)?;
        scanner.skip();
        if defined.is_empty() || !scanner.eat("=") {
            return Err(scanner.error_here("expected a definition such as `prop Name = formula;`"));
        }

        let body = Span::new(scanner.at, whole.end);
        cwb::parse(source, body, &parameters, self)?;

        let takes_actions = parameters
            .iter()
            .map(|name| cwb::stands_for_actions(name, source, body))
            .collect();
        let prop = Prop {
            source: source.clone(),
            parameters,
            takes_actions,
            body,
            whole,
        };
        self.props.insert(defined.into(), prop);
        Ok(())
    }

    /// The formula at `span`, with all props.
    ///
    /// A module has one text. It starts as `source` does, so that places in that stay right, and
    /// goes on with the props that were written elsewhere.
    pub fn formula(&self, source: &Arc<Source>, span: Span) -> Result<Formula> {
        let mut all = Source::clone(source);
        let mut bodies = Vec::new();
        for prop in self.props.values() {
            if Arc::ptr_eq(&prop.source, source) {
                bodies.push(prop.body);
            } else {
                all.text.push('\n');
                let start = all.text.len();
                all.text += prop.source.slice(prop.body);
                bodies.push(Span::new(start, all.text.len()));
            }
        }

        let mut statements = Vec::new();
        for ((name, prop), body) in self.props.iter().zip(bodies) {
            let tree = cwb::parse(&all, body, &prop.parameters, self)?;
            statements.push(Statement::new(
                Role::Macro(prop.parameters.clone()),
                Some(name),
                tree,
            ));
        }
        let tree = cwb::parse(source, span, &[], self)?;
        statements.push(Statement::new(Role::Bare, None, tree.clone()));

        let module = Module::new(all, Language::Hml, statements, &[])?;
        Ok(Formula {
            module: Arc::new(module),
            tree,
        })
    }
}

/// Reads `(a, b)`, if that comes next.
fn parameters(scanner: &mut Scanner) -> Result<Vec<String>> {
    let mut parameters = Vec::new();
    if scanner.skip() != Some('(') {
        return Ok(parameters);
    }

    while scanner.eat(if parameters.is_empty() { "(" } else { "," }) {
        scanner.skip();
        match name(scanner) {
            "" => return Err(scanner.error_here("expected the name of a parameter")),
            parameter => parameters.push(parameter.to_owned()),
        }
        scanner.skip();
    }
    if !scanner.eat(")") {
        return Err(scanner.error_here("expected `,` or `)`"));
    }
    Ok(parameters)
}
