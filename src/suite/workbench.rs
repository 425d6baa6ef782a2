//! The command language of the Edinburgh Concurrency Workbench: definitions, control, and the stepper.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, Span, did_you_mean};
use crate::command::{Session, Status};
use crate::formula::tree::{Role, Statement};
use crate::formula::{Formula, Language, Module, cwb_lexer};
use crate::lang::ccs::{Inputs, Program, check_arguments, command_arguments, name};
use crate::lang::{Model, ModelOptions};
use crate::lts::StateId;

#[rustfmt::skip]
pub(crate) const COMMANDS: &[(&str, &str)] = &[
    ("agent", "agent P = a.P;          define a process; `agent P;` prints it"),
    ("set", "set L = {a, b};         define a set of actions"),
    ("relabel", "relabel R = [b/a];      define a relabelling"),
    ("prop", "prop Inv(P) = max(X. P & [-]X);   define a formula"),
    ("input", "input \"file.cwb\";       run a script"),
    ("eq", "eq(P, Q);               weak bisimilarity"),
    ("strongeq", "strongeq(P, Q);         strong bisimilarity"),
    ("cong", "cong(P, Q);             observation congruence"),
    ("branchingeq", "branchingeq(P, Q);      branching bisimilarity"),
    ("mayeq", "mayeq(P, Q);            the same weak traces"),
    ("maypre", "maypre(P, Q);           Q has all weak traces of P"),
    ("checkprop", "checkprop(P, <a>T);     does P satisfy the formula?"),
    ("cp", "cp(P, <a>T);            the same"),
    ("dfstrong", "dfstrong(P, Q);         a formula true of P and not of Q"),
    ("dfweak", "dfweak(P, Q);           the same, with weak modalities"),
    ("dftrace", "dftrace(P, Q);          a weak trace of just one of them"),
    ("size", "size P;                 the number of states"),
    ("min", "min(N, P);              define N as the weak quotient of P"),
    ("states", "states P;               the reachable states"),
    ("transitions", "transitions P;          the first steps"),
    ("sort", "sort P;                 the visible actions"),
    ("init", "init P;                 the visible actions that can come first"),
    ("stable", "stable P;               is there no first tau?"),
    ("vs", "vs(3, P);               the visible sequences of this length"),
    ("obs", "obs(3, P);              the same, with the states they end in"),
    ("deadlocks", "deadlocks P;            states with no visible action ahead, each with a trace"),
    ("fd", "fd P;                   the same"),
    ("sim", "sim P;                  step through P: a number, `back` or `quit`"),
    ("echo", "echo \"text\";            print the text"),
    ("print", "print;                  print all definitions"),
    ("clear", "clear;                  forget all definitions"),
    ("help", "help;                   this list"),
    ("quit", "quit;                   leave"),
];

/// A `prop`. It is parsed at each use, since the sets that it names may change.
struct Prop {
    source: Arc<Source>,
    parameters: Vec<String>,
    /// For each parameter, whether it stands for actions rather than a formula.
    takes_actions: Vec<bool>,
    body: Span,
    whole: Span,
}

pub(crate) struct Workbench<'a> {
    pub(super) session: &'a Session,
    pub(super) options: ModelOptions,
    pub(super) program: Arc<Program>,
    props: BTreeMap<String, Prop>,
    inputs: Inputs,
    /// The process being stepped through, and the states so far.
    stepping: Option<(Model, Vec<StateId>)>,
    /// Whether any statement was more than a definition.
    pub commanded: bool,
    pub finished: bool,
    pub status: Status,
}

impl cwb_lexer::Definitions for Workbench<'_> {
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

/// Whether `text` is one name, or nothing.
fn is_name(text: &str) -> bool {
    let source = Source::new("", text);
    name(&mut Scanner::new(&source, source.whole(), None)) == text
}

/// Reads `Name =` or `Name(parameters) =`.
fn prop_head<'s>(scanner: &mut Scanner<'s>) -> Result<(&'s str, Vec<String>)> {
    const EXPECTED: &str = "expected a definition such as `prop Name = formula;`";
    let defined = name(scanner);

    let mut parameters = Vec::new();
    if scanner.skip() == Some('(') {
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
    }

    scanner.skip();
    if defined.is_empty() || !scanner.eat("=") {
        return Err(scanner.error_here(EXPECTED));
    }
    Ok((defined, parameters))
}

impl<'a> Workbench<'a> {
    pub fn new(session: &'a Session, options: &ModelOptions) -> Self {
        let (program, props, inputs) = Default::default();
        Workbench {
            session,
            options: options.clone(),
            program,
            props,
            inputs,
            stepping: None,
            commanded: false,
            finished: false,
            status: Status::Yes,
        }
    }

    pub fn is_stepping(&self) -> bool {
        self.stepping.is_some()
    }

    /// The words that can be completed.
    pub fn words(&self) -> Vec<String> {
        let defined = self
            .program
            .processes
            .keys()
            .chain(self.program.sets.keys())
            .chain(self.props.keys())
            .cloned();
        COMMANDS
            .iter()
            .map(|command| command.0.to_owned())
            .chain(defined)
            .collect()
    }

    /// Runs the statements in turn, and tells `hear` each answer or error. An error does not stop the rest.
    pub fn run(&mut self, source: Source, hear: &mut dyn FnMut(Result<String>)) {
        let source = Arc::new(source);
        let mut scanner = Scanner::new(&source, source.whole(), Some('*'));
        while !self.finished && scanner.skip().is_some() {
            let start = scanner.clone();
            let outcome = self
                .statement(&mut scanner, &source, hear)
                .map_err(|error| {
                    scanner = start.clone();
                    let whole = command_arguments(&mut scanner);
                    self.status = self.status.max(Status::of_error(&error));
                    if error.diagnostic().position().is_some() {
                        error
                    } else {
                        error.at(source.place(whole))
                    }
                });
            hear(outcome);
        }
    }

    fn statement(
        &mut self,
        scanner: &mut Scanner,
        source: &Arc<Source>,
        hear: &mut dyn FnMut(Result<String>),
    ) -> Result<String> {
        if scanner.eat(";") {
            return Ok(String::new());
        }
        if self.stepping.is_some() {
            let before = scanner.clone();
            match name(scanner) {
                "quit" | "exit" | "q" => self.stepping = None,
                choice if choice == "back" || choice.parse::<usize>().is_ok() => {
                    return self.step(choice);
                }
                _ => (*scanner, self.stepping) = (before, None),
            }
            return Ok(String::new());
        }
        let program = Arc::make_mut(&mut self.program);
        program.allow_redefinition();
        if program.define(scanner, source)? {
            return Ok(String::new());
        }
        let command = name(scanner);
        scanner.skip();
        let arguments = command_arguments(scanner);
        let given = source.slice(arguments);
        let defines_prop = command == "prop" && !is_name(given);
        self.commanded |= command != "input" && !defines_prop;
        // These make no use of their arguments, so nothing else would notice a definition among them.
        if matches!(command, "clear" | "quit" | "exit" | "bye" | "echo" | "help") {
            check_arguments(source, command, arguments)?;
        }

        match command {
            "input" => {
                let inner = self.inputs.enter(&self.session.files, source, arguments)?;
                self.run(inner, hear);
                self.inputs.leave();
            }
            "prop" if defines_prop => self.define_prop(source, arguments)?,
            "agent" | "set" | "relabel" | "prop" | "print" => {
                let lines = self
                    .definitions()
                    .into_iter()
                    .filter(|(name, _)| given.is_empty() || *name == given);
                let text = String::from_iter(lines.map(|(_, text)| text + ";\n"));
                return if text.is_empty() && !given.is_empty() {
                    Err(source.error_in(given, format!("`{given}` is not defined")))
                } else {
                    Ok(text)
                };
            }
            "clear" => (self.program, self.props) = Default::default(),
            "quit" | "exit" | "bye" => self.finished = true,
            "echo" => return Ok(given.trim_matches(['(', ')']).trim_matches('"').to_owned() + "\n"),
            "help" => {
                return Ok(COMMANDS
                    .iter()
                    .filter(|row| given.is_empty() || row.0 == given)
                    .map(|row| format!("{}\n", row.1))
                    .collect());
            }
            "sim" => {
                self.stepping = Some((self.open(source, arguments)?, vec![StateId(0)]));
                return self.step("");
            }
            _ if COMMANDS.iter().any(|row| row.0 == command) => {
                return self.query(command, source, arguments);
            }
            "" => {
                return Err(source
                    .error(arguments, "expected a command")
                    .help("`help;` lists them"));
            }
            _ => {
                let help = did_you_mean(command, COMMANDS.iter().map(|row| row.0))
                    .unwrap_or("`help;` lists the commands".into());
                return Err(source
                    .error_in(command, format!("munu has no command `{command}`"))
                    .help(help));
            }
        }
        Ok(String::new())
    }

    fn definitions(&self) -> Vec<(&str, String)> {
        let text = |source: &Source, span| source.slice(span).trim_end_matches(';').to_owned();
        let processes = self
            .program
            .processes
            .iter()
            .map(|(name, d)| (name, text(&d.source, d.span)));
        let sets = self
            .program
            .sets
            .iter()
            .map(|(name, d)| (name, text(&d.source, d.span)));
        let relabellings = self
            .program
            .relabellings
            .iter()
            .map(|(name, d)| (name, text(&d.source, d.span)));
        let props = self
            .props
            .iter()
            .map(|(name, prop)| (name, format!("prop {}", text(&prop.source, prop.whole))));
        processes
            .chain(sets)
            .chain(relabellings)
            .chain(props)
            .map(|(name, text)| (name.as_str(), text))
            .collect()
    }

    fn define_prop(&mut self, source: &Arc<Source>, whole: Span) -> Result<()> {
        let mut scanner = Scanner::new(source, whole, Some('*'));
        let (defined, parameters) = prop_head(&mut scanner)?;
        let body = Span::new(scanner.at, whole.end);
        cwb_lexer::parse(source, body, &parameters, self)?;

        let takes_actions = parameters
            .iter()
            .map(|name| cwb_lexer::stands_for_actions(name, source, body))
            .collect();
        self.props.insert(
            defined.into(),
            Prop {
                source: source.clone(),
                parameters,
                takes_actions,
                body,
                whole,
            },
        );
        Ok(())
    }

    /// The formula at `span` with all props, in one text that starts as `source` does, so that its places stay right.
    pub(super) fn formula(&self, source: &Arc<Source>, span: Span) -> Result<Formula> {
        let (mut all, mut placed) = (Source::clone(source), Vec::new());
        for (name, prop) in &self.props {
            let start = all.text.len() + 1;
            if !Arc::ptr_eq(&prop.source, source) {
                all.text += &format!("\n{}", prop.source.slice(prop.body));
            }
            placed.push((
                name,
                prop,
                if Arc::ptr_eq(&prop.source, source) {
                    prop.body
                } else {
                    Span::new(start, all.text.len())
                },
            ));
        }
        let statement = |(name, prop, body): (&String, &Prop, Span)| {
            let tree = cwb_lexer::parse(&all, body, &prop.parameters, self)?;
            Ok(Statement::new(
                Role::Macro(prop.parameters.clone()),
                Some(name),
                tree,
            ))
        };
        let mut statements = placed
            .into_iter()
            .map(statement)
            .collect::<Result<Vec<_>>>()?;
        let tree = cwb_lexer::parse(source, span, &[], self)?;
        statements.push(Statement::new(Role::Bare, None, tree.clone()));
        Ok(Formula {
            module: Arc::new(Module::new(all, Language::Hml, statements, &[])?),
            tree,
        })
    }

    pub(super) fn open(&self, source: &Arc<Source>, span: Span) -> Result<Model> {
        let (start, budget) = (
            self.program.process(source, span)?,
            self.session.budget(&self.options),
        );
        self.session.warning(|warnings| {
            Model::of_process(
                self.program.clone(),
                &start,
                &self.options,
                &budget,
                warnings,
            )
        })
    }

    fn step(&mut self, choice: &str) -> Result<String> {
        let Some((model, states)) = &mut self.stepping else {
            return Ok(String::new());
        };
        let lts = model.part(states[states.len() - 1].index() + 1)?;
        if let Ok(number) = choice.parse::<usize>() {
            let step = lts
                .steps(states[states.len() - 1])
                .nth(number.wrapping_sub(1));
            states.push(
                step.ok_or_else(|| Error::input(format!("there is no step {number}")))?
                    .state(),
            );
        } else if choice == "back" && states.len() > 1 {
            states.pop();
        }
        let here = states[states.len() - 1];
        let lts = model.part(here.index() + 1)?;
        let steps = (1..).zip(lts.transitions(here)).map(|(n, (action, next))| {
            format!("  {n}: --- {action} ---> {}\n", lts.state_name(next))
        });
        let steps = Some(String::from_iter(steps))
            .filter(|steps| !steps.is_empty())
            .unwrap_or("  deadlock\n".into());
        Ok(format!("{}\n{steps}", lts.state_name(here)))
    }
}
