//! One definition, from its text into a program.

use std::sync::Arc;

use super::environment::Environment;
use super::lexer::{self, eat_defining_sign, name};
use super::parser;
use super::program::{Definition, Program};
use super::scoping::action_parameters;
use super::syntax::{Body, Construct, Name, Namespace, Process};
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Result, Source, Span};
use crate::data::{Value, evaluate};

impl Program {
    /// Reads one definition, if the scanner stands at one.
    pub fn define(&mut self, scanner: &mut Scanner, source: &Arc<Source>) -> Result<bool> {
        let start = scanner.at;
        let Some(head) = Head::read(scanner)? else {
            return Ok(false);
        };
        self.refuse_duplicate(&head, source)?;
        let parameters = head.parameters(source)?;

        scanner.at = head.end;
        if head.namespace == Namespace::Constant {
            self.define_constant(head.name.text, scanner)?;
            return Ok(true);
        }
        let body = parser::body(head.namespace, scanner, self.dialect)?;
        let span = Span::new(start, scanner.at);

        let key = head.name.text.clone();
        match body {
            Body::Process(body) => self.add_process(Definition {
                name: head.name,
                action_parameters: action_parameters(&parameters, &body),
                parameters,
                body,
                source: source.clone(),
                #[cfg(feature = "cli")]
                span,
            })?,
            Body::Set(members) => {
                let set = Definition::plain(head.name, members, source, span);
                self.sets.insert(key, set);
            }
            Body::Relabelling(renamings) => {
                let relabelling = Definition::plain(head.name, renamings, source, span);
                self.relabellings.insert(key, relabelling);
            }
        }
        Ok(true)
    }

    /// Reads a process that has no name. It is called by its own text.
    pub fn process(&self, source: &Arc<Source>, span: Span) -> Result<Definition<Process>> {
        let mut scanner = lexer::scanner(source, span);
        let body = parser::body(Namespace::Process, &mut scanner, self.dialect)?;
        let (Body::Process(process), None) = (body, scanner.skip()) else {
            return Err(scanner.error_here("expected one process, with nothing after it"));
        };

        let name = Name {
            text: source.slice(span).trim().into(),
            span,
        };
        Ok(Definition::plain(name, process, source, span))
    }

    fn refuse_duplicate(&mut self, head: &Head, source: &Source) -> Result<()> {
        let Some(earlier) = self.claim(head.namespace, &head.name) else {
            return Ok(());
        };
        let message = format!("duplicate definition of `{}`", head.name.text);
        let line = source.place(earlier).line;
        let error = source.error(head.name.span, message);
        Err(error.help(format!("the first definition is on line {line}")))
    }

    /// Reads the value of a `const`, which ends at a `;` or with its line.
    fn define_constant(&mut self, name: String, scanner: &mut Scanner) -> Result<()> {
        let source = scanner.source;
        let text = scanner.take_while(|c| c != ';' && c != '\n');
        let expression = parser::expression(source, text)?;

        let written = evaluate(&expression, &Environment::global(self, source))?;
        if let Value::Term(..) = written {
            let error = source.error(expression.span(), "a constant is a number or a truth value");
            return Err(error.help(format!("`{written}` is no constant that is defined above")));
        }

        let value = self.settings.get(&name).cloned().unwrap_or(written);
        self.constants.insert(name, value);
        Ok(())
    }

    fn add_process(&mut self, definition: Definition<Process>) -> Result<()> {
        let name = &definition.name;
        if definition.parameters.is_empty() {
            if name.text == "nil" && !matches!(definition.body.kind(), Construct::Nil) {
                let message = "`nil` is the process that does nothing";
                let error = definition.source.error(name.span, message);
                return Err(error.help("give this process another name"));
            }
            self.last = Some(name.text.clone());
        }
        self.processes.insert(name.text.clone(), definition);
        Ok(())
    }
}

/// A definition up to its `=`.
struct Head {
    namespace: Namespace,
    name: Name,
    /// What stands between the brackets after the name.
    bracketed: Option<Span>,
    /// Where the body starts.
    end: usize,
}

impl Head {
    /// The head at which the scanner stands, if any. A keyword promises one, unless the statement
    /// ends first: `agent P;` is a command.
    fn read(scanner: &Scanner) -> Result<Option<Head>> {
        let mut ahead = scanner.clone();
        let mut word = name(&mut ahead);
        let declared = Namespace::of_keyword(word);
        if declared.is_some() {
            ahead.skip();
            word = name(&mut ahead);
        }
        let mut bracketed = None;
        if ahead.skip() == Some('(') {
            bracketed = ahead.bracketed().ok();
        }
        ahead.skip();

        if !word.is_empty() && eat_defining_sign(&mut ahead) {
            return Ok(Some(Head {
                namespace: declared.unwrap_or(Namespace::Process),
                name: Name {
                    text: word.into(),
                    span: scanner.source.span_of(word),
                },
                bracketed,
                end: ahead.at,
            }));
        }
        if declared.is_none() || ahead.peek() == Some(';') {
            return Ok(None);
        }
        let missing = if word.is_empty() { "a name" } else { "`=`" };
        Err(ahead.error_here(format!("expected {missing}")))
    }

    /// The names of the parameters. Only a process may have any.
    fn parameters(&self, source: &Source) -> Result<Vec<String>> {
        let Some(bracketed) = self.bracketed else {
            return Ok(Vec::new());
        };

        let mut parameters = Vec::new();
        for text in source.slice(bracketed).split(',') {
            // A sort may follow a colon, and is not read.
            let name = text.split_once(':').map_or(text, |(name, _)| name).trim();
            if name.is_empty() || !name.chars().all(is_name_char) {
                return Err(source.error_in(text, "expected the name of a parameter"));
            }
            parameters.push(name.to_owned());
        }

        if self.namespace != Namespace::Process {
            let message = format!("a `{}` takes no parameters", self.namespace.keyword());
            return Err(source.error(bracketed, message));
        }
        Ok(parameters)
    }
}
