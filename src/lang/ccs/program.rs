//! The definitions in a CCS file, in any dialect.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::commands::{
    self, check_arguments, command_arguments, definition_head, is_at_declaration, is_command,
};
use super::environment::Environment;
use super::lexer::{self, name};
use super::scoping::action_parameters;
use super::syntax::{Body, Construct, Name, Process, Renaming};
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Error, Files, Result, Source, Span, count, did_you_mean};
use crate::data::{Value, evaluate};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// CAAL's text and the Edinburgh Workbench's scripts, which agree wherever both apply.
    #[default]
    Edinburgh,
    /// CWB-NC: `proc`, no terminators, `t` for the silent action.
    Nc,
}

impl Dialect {
    fn of(source: &Source) -> Dialect {
        let mut scanner = Scanner::new(source, source.whole(), Some('*'));
        while scanner.skip().is_some() {
            let before = scanner.clone();
            if commands::next_token(&mut scanner) == "proc" && is_at_declaration(&before, &["proc"])
            {
                return Dialect::Nc;
            }
        }
        Dialect::Edinburgh
    }

    /// Whether `P \ name` restricts one action, when no set has that name.
    pub fn is_lone_channel(self, name: &str) -> bool {
        self == Dialect::Edinburgh && name.starts_with(char::is_lowercase)
    }

    /// Whether `name`, when no process has it, is taken for a misspelt `nil`.
    pub fn is_mistaken_nil(self, name: &str) -> bool {
        self == Dialect::Nc && name == "Nil"
    }

    pub fn is_silent(self, action: &str) -> bool {
        action == "τ" || action == if self == Dialect::Nc { "t" } else { "tau" }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Definition<T> {
    pub name: Name,
    pub parameters: Vec<String>,
    /// The parameters that stand for actions and never for values. Given `true`, one is the action `true`.
    pub action_parameters: Vec<String>,
    pub body: T,
    pub source: Arc<Source>,
    /// The whole statement.
    pub span: Span,
}

impl<T> Definition<T> {
    /// One without parameters.
    fn plain(name: Name, body: T, source: Arc<Source>, span: Span) -> Self {
        Definition {
            name,
            parameters: Vec::new(),
            action_parameters: Vec::new(),
            body,
            source,
            span,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Program {
    pub dialect: Dialect,
    pub processes: BTreeMap<String, Definition<Process>>,
    pub sets: BTreeMap<String, Definition<Vec<Name>>>,
    pub relabellings: BTreeMap<String, Definition<Vec<Renaming>>>,
    pub constants: BTreeMap<String, Value>,
    /// Values that replace those of `const` definitions.
    pub settings: BTreeMap<String, Value>,
    /// The last process defined without parameters.
    pub last: Option<String>,
    /// What was defined since the last command. A script may define a name again after one.
    recent: BTreeMap<(&'static str, String), Span>,
}

/// The files that are being read, so that one that inputs itself is caught.
#[derive(Default)]
pub(crate) struct Inputs(Vec<String>);

impl Inputs {
    /// Opens the file named by the `input` command at `argument`. `leave` must follow.
    pub fn enter(&mut self, files: &Files, from: &Source, argument: Span) -> Result<Source> {
        let name = from
            .slice(argument)
            .trim()
            .trim_matches(['(', ')'])
            .trim()
            .trim_matches('"');
        let path = Path::new(&from.name)
            .parent()
            .unwrap_or(Path::new(""))
            .join(name)
            .to_string_lossy()
            .into_owned();
        let (outer, inner) = (files.identity(&from.name), files.identity(&path));
        if outer == inner || self.0.contains(&inner) {
            return Err(from.error(
                argument,
                format!("this `input` is a cycle: {name} is being read already"),
            ));
        }
        let source = files
            .read(&path)
            .map_err(|error| error.at(from.place(argument)))?;
        self.0.push(outer);
        Ok(source)
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }
}

const KEYWORDS: [&str; 5] = ["agent", "proc", "set", "relabel", "const"];

/// Whether the first statement is a definition, or a command that is whole.
pub(crate) fn opens_as_ccs(source: &Source) -> bool {
    let mut scanner = Scanner::new(source, source.whole(), Some('*'));
    scanner.skip();
    if is_at_declaration(&scanner, &KEYWORDS) || definition_head(&mut scanner).is_some() {
        return true;
    }

    let word = name(&mut scanner);
    // `init` starts most .graph files.
    if !is_command(word) || word == "init" {
        return false;
    }
    let arguments = command_arguments(&mut scanner);
    scanner.at > arguments.end
        && source.text[..scanner.at].ends_with(';')
        && check_arguments(source, word, arguments).is_ok()
}

impl Program {
    /// Reads the definitions and follows `input`. The Workbenches' other commands are passed over.
    pub fn read(&mut self, source: Source, files: &Files) -> Result<()> {
        self.dialect = Dialect::of(&source);
        self.read_file(source, files, &mut Inputs::default())
    }

    fn read_file(&mut self, source: Source, files: &Files, inputs: &mut Inputs) -> Result<()> {
        let source = Arc::new(source);
        let mut scanner = Scanner::new(&source, source.whole(), Some('*'));
        while scanner.skip().is_some() {
            if scanner.eat(";") || self.define(&mut scanner, &source)? {
                continue;
            }
            match name(&mut scanner) {
                keyword @ "prop" if self.dialect == Dialect::Nc => {
                    commands::skip_nc_prop(keyword, &mut scanner)?
                }
                // With `proc` it would be mCRL2's `init`, which names the process that is meant.
                word @ "init" if self.dialect == Dialect::Nc => {
                    return Err(commands::unknown_statement(word, &scanner));
                }
                command @ "input" => {
                    scanner.skip();
                    let argument = command_arguments(&mut scanner);
                    check_arguments(&source, command, argument)?;
                    let inner = inputs.enter(files, &source, argument)?;
                    self.allow_redefinition();
                    self.read_file(inner, files, inputs)?;
                    inputs.leave();
                }
                old @ ("bi" | "bsi") => {
                    return Err(source
                        .error_in(old, "munu does not read the old `bi P E` form")
                        .help("write `agent P = E;`"));
                }
                command if is_command(command) && !scanner.ahead().starts_with('.') => {
                    check_arguments(&source, command, command_arguments(&mut scanner))?;
                }
                word => return Err(commands::unknown_statement(word, &scanner)),
            }
            self.allow_redefinition();
        }
        Ok(())
    }

    pub fn allow_redefinition(&mut self) {
        self.recent.clear();
    }

    /// Reads one definition, if the scanner stands at one.
    pub fn define(&mut self, scanner: &mut Scanner, source: &Arc<Source>) -> Result<bool> {
        let mut head = scanner.clone();
        let mut word = name(&mut head);
        let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == word);
        if keyword.is_some() {
            head.skip();
            word = name(&mut head);
        }
        let listed = if head.skip() == Some('(') {
            head.bracketed().ok()
        } else {
            None
        };
        head.skip();
        if word.is_empty() || !head.eat("=") {
            return match (keyword, head.peek()) {
                (None, _) | (_, Some(';')) => Ok(false),
                _ => Err(head.error_here(if word.is_empty() {
                    "expected a name"
                } else {
                    "expected `=`"
                })),
            };
        }
        let kind = keyword
            .filter(|&keyword| keyword != "proc")
            .unwrap_or("agent");
        let (start, name) = (
            scanner.at,
            Name {
                text: word.into(),
                span: source.span_of(word),
            },
        );
        if let Some(earlier) = self.recent.insert((kind, word.into()), name.span) {
            let help = format!(
                "the first definition is on line {}",
                source.place(earlier).line
            );
            return Err(source
                .error(name.span, format!("duplicate definition of `{word}`"))
                .help(help));
        }
        let parameter = |text: &str| match text.split(':').next().unwrap_or(text).trim() {
            name if !name.is_empty() && name.chars().all(is_name_char) => Ok(name.to_owned()),
            _ => Err(source.error_in(text, "expected the name of a parameter")),
        };
        let parameters = listed
            .iter()
            .flat_map(|&span| source.slice(span).split(','))
            .map(parameter)
            .collect::<Result<Vec<_>>>()?;
        if let Some(span) = listed.filter(|_| kind != "agent") {
            return Err(source.error(span, format!("a `{kind}` takes no parameters")));
        }
        scanner.at = head.at;
        if kind == "const" {
            let expression = lexer::data(
                source,
                source.span_of(scanner.take_while(|c| c != ';' && c != '\n')),
            )
            .expression()?;
            let value = evaluate(&expression, &Environment::global(self, source))?;
            if let Value::Term(..) = value {
                let help = format!("`{value}` is no constant that is defined above");
                return Err(source
                    .error(expression.span(), "a constant is a number or a truth value")
                    .help(help));
            }
            self.constants.insert(
                word.into(),
                self.settings.get(word).cloned().unwrap_or(value),
            );
            return Ok(true);
        }
        let body = lexer::body(kind, scanner, self.dialect)?;
        let (span, source, key) = (
            Span::new(start, scanner.at),
            source.clone(),
            word.to_owned(),
        );
        match body {
            Body::Process(body) => {
                if word == "nil" && parameters.is_empty() && !matches!(body.kind(), Construct::Nil)
                {
                    let error = source.error(name.span, "`nil` is the process that does nothing");
                    return Err(error.help("give this process another name"));
                }
                self.last = parameters
                    .is_empty()
                    .then(|| key.clone())
                    .or(self.last.take());
                let action_parameters = action_parameters(&parameters, &body);
                self.processes.insert(
                    key,
                    Definition {
                        name,
                        parameters,
                        action_parameters,
                        body,
                        source,
                        span,
                    },
                );
            }
            Body::Set(body) => {
                _ = self
                    .sets
                    .insert(key, Definition::plain(name, body, source, span))
            }
            Body::Relabelling(body) => {
                self.relabellings
                    .insert(key, Definition::plain(name, body, source, span));
            }
        }
        Ok(true)
    }

    /// Reads a process that has no name.
    pub fn process(&self, source: &Arc<Source>, span: Span) -> Result<Definition<Process>> {
        let mut scanner = Scanner::new(source, span, Some('*'));
        match lexer::body("agent", &mut scanner, self.dialect)? {
            Body::Process(body) if scanner.skip().is_none() => {
                let name = Name {
                    text: source.slice(span).trim().into(),
                    span,
                };
                Ok(Definition::plain(name, body, source.clone(), span))
            }
            _ => Err(scanner.error_here("expected one process, with nothing after it")),
        }
    }

    pub fn undefined(&self, name: &Name, source: &Source) -> Error {
        let help = match name.text.as_str() {
            "Nil" | "NIL" | "Stop" | "STOP" => {
                Some("the process that does nothing is `0`, or `nil` in CWB-NC".into())
            }
            text => did_you_mean(text, self.processes.keys()).or_else(|| {
                let action = text.starts_with(|c: char| c.is_lowercase() || c == '\'');
                action.then(|| format!("an action needs a process after it: `{text}.0`"))
            }),
        };
        source
            .error(
                name.span,
                format!("the process `{}` is not defined", name.text),
            )
            .maybe_help(help)
    }
}

/// The error for a call of `definition`, by `name`, with the wrong number of arguments.
pub(super) fn wrong_arity(name: &Name, definition: &Definition<Process>, source: &Source) -> Error {
    let arguments = count(definition.parameters.len(), "argument");
    source.error(name.span, format!("`{}` takes {arguments}", name.text))
}
