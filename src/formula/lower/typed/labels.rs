//! The model's labels and propositions, read as values.
//!
//! Only those are read that have the names of some pattern, each once: its arguments are parsed,
//! checked against the pattern's sorts, and evaluated. So `a({2, 1})` is the same as `a({1, 2})`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::checking::Signature;
use crate::base::scanner::is_name_char;
use crate::base::{Diagnostic, Error, ErrorKind, Result, Source, deep};
use crate::data::rewrite::{Evaluator, Rewriter, Value};
use crate::data::typed::{Sort, Theory};
use crate::data::{check, syntax};
use crate::formula::lower::label_values::Namespace;
use crate::lts::{Alphabet, LabelId, label};

/// In how many orders the parts of one multi-action are tried.
const MOST_ORDERS: usize = 50_000;

/// One way in which a label has the names and the sorts of a pattern.
pub(super) struct Row {
    /// The number of the label or the proposition.
    pub id: u32,
    /// In the order of the pattern's arguments.
    pub values: Box<[Value]>,
}

/// All that may match the patterns with certain names and sorts.
#[derive(Default)]
pub(super) struct Table {
    /// In the order of the labels.
    pub rows: Vec<Row>,
    pub sorts: Vec<Sort>,
    /// The rows that have a plain value in a column.
    by_value: FxHashMap<(usize, Value), Vec<u32>>,
    /// The columns that have some other value too.
    mixed_columns: Vec<usize>,
}

impl Table {
    fn add(&mut self, id: u32, values: &[Value]) {
        for (column, &value) in values.iter().enumerate() {
            if value.is_plain() {
                let rows = self.by_value.entry((column, value)).or_default();
                rows.push(self.rows.len() as u32);
            } else if !self.mixed_columns.contains(&column) {
                self.mixed_columns.push(column);
            }
        }
        self.rows.push(Row {
            id,
            values: values.into(),
        });
    }

    /// Rows that include all those that may equal `arguments`.
    pub fn rows_like(&self, arguments: &[Value]) -> impl Iterator<Item = &Row> + use<'_> {
        let mut fewest: Option<&[u32]> = None;
        for (column, &value) in arguments.iter().enumerate() {
            if !value.is_plain() || self.mixed_columns.contains(&column) {
                continue;
            }
            let rows = self.by_value.get(&(column, value));
            let rows = rows.map_or(&[][..], Vec::as_slice);
            if fewest.is_none_or(|fewest| rows.len() < fewest.len()) {
                fewest = Some(rows);
            }
        }

        let count = fewest.map_or(self.rows.len(), <[u32]>::len);
        (0..count).map(move |place| &self.rows[fewest.map_or(place, |rows| rows[place] as usize)])
    }
}

/// A label or a proposition that has not been read.
#[derive(Clone, Copy)]
struct Spelling<'a> {
    id: u32,
    text: &'a str,
}

/// The spellings of one namespace, by the sorted names of their parts.
type Index<'a> = FxHashMap<Vec<&'a str>, Vec<Spelling<'a>>>;

/// Makes the tables of one model.
pub(super) struct Reader<'a> {
    alphabet: &'a Alphabet,
    rewriter: &'a Rewriter,
    indices: FxHashMap<Namespace, Index<'a>>,
    /// About the first label that fits no declaration of its action.
    pub warning: Option<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(alphabet: &'a Alphabet, rewriter: &'a Rewriter) -> Self {
        Reader {
            alphabet,
            rewriter,
            indices: FxHashMap::default(),
            warning: None,
        }
    }

    pub fn table(
        &mut self,
        namespace: Namespace,
        parts: &'a [Signature],
        evaluator: &mut Evaluator,
    ) -> Result<Table> {
        let mut names: Vec<&str> = parts.iter().map(|part| part.name.as_str()).collect();
        names.sort_unstable();
        let index = self.indices.entry(namespace);
        let index = index.or_insert_with(|| index_of(self.alphabet, namespace));
        let spellings = index.get(&names).cloned().unwrap_or_default();

        let mut table = Table::default();
        for part in parts {
            table.sorts.extend_from_slice(&part.sorts);
        }
        for spelling in spellings {
            let actions = label::parts(spelling.text);
            let mut readings = Vec::new();
            for part in parts {
                readings.push(self.readings(&actions, part, namespace, evaluator)?);
            }

            let mut orders = Orders {
                readings: &readings,
                spelling,
                taken: Vec::new(),
                values: Vec::new(),
                steps_left: MOST_ORDERS,
            };
            orders.add_to(&mut table)?;
        }
        Ok(table)
    }

    /// For each of `actions`, its arguments if it has the name and the sorts of `part`.
    fn readings(
        &mut self,
        actions: &[&str],
        part: &Signature,
        namespace: Namespace,
        evaluator: &mut Evaluator,
    ) -> Result<Vec<Option<Vec<Value>>>> {
        let mut readings = Vec::new();
        for &action in actions {
            if name_of(action) != part.name {
                readings.push(None);
                continue;
            }
            let values = self.arguments(action, &part.sorts, evaluator)?;
            if namespace == Namespace::Actions && values.is_none() {
                self.account_for(action, evaluator)?;
            } else if namespace == Namespace::Actions && self.alphabet.theory.is_some() {
                self.refuse_other_typings(action, &part.sorts, evaluator)?;
            }
            readings.push(values);
        }
        Ok(readings)
    }

    /// `None` unless the arguments of `action` have these sorts.
    fn arguments(
        &self,
        action: &str,
        sorts: &[Sort],
        evaluator: &mut Evaluator,
    ) -> Result<Option<Vec<Value>>> {
        let Some((_, rest)) = action.split_once('(') else {
            return Ok(sorts.is_empty().then(Vec::new));
        };
        let Some(inside) = rest.strip_suffix(')') else {
            return Ok(None);
        };

        let source = Arc::new(Source::new("<label>", inside));
        match self.evaluate(&source, sorts, evaluator) {
            Err(fault) if fault.kind() == ErrorKind::Input => Ok(None),
            outcome => outcome,
        }
    }

    fn evaluate(
        &self,
        source: &Arc<Source>,
        sorts: &[Sort],
        evaluator: &mut Evaluator,
    ) -> Result<Option<Vec<Value>>> {
        let expressions = syntax::expressions(source, source.whole())?;
        if expressions.len() != sorts.len() {
            return Ok(None);
        }

        let mut scope = check::Scope::new(self.theory(), source);
        let mut values = Vec::new();
        for (expression, sort) in expressions.iter().zip(sorts) {
            let code = self
                .rewriter
                .compile(&scope.check(expression, sort)?, source);
            let mut frame = vec![Value::FALSE; scope.frame_size()];
            values.push(evaluator.evaluate(&code, &mut frame)?);
        }
        Ok(Some(values))
    }

    fn theory(&self) -> &'a Theory {
        self.rewriter.theory()
    }

    /// A label's text does not say which of several declarations the model used, and those that
    /// differ in their sorts are different actions or values.
    fn refuse_other_typings(
        &self,
        action: &str,
        sorts: &[Sort],
        evaluator: &mut Evaluator,
    ) -> Result<()> {
        let theory = self.theory();
        let name = name_of(action);
        for &other in theory.actions_named(name) {
            let other = &theory.actions[other.index()].sorts;
            if other != sorts && self.arguments(action, other, evaluator)?.is_some() {
                return Err(ambiguous(action, name));
            }
        }

        let mut words = action[name.len()..].split(|c: char| !is_name_char(c));
        match words.find(|word| is_overloaded_on_numbers(word, theory)) {
            Some(function) => Err(ambiguous(action, function)),
            None => Ok(()),
        }
    }

    /// Objects if `action` is declared, but fits none of its declarations. A model's own labels
    /// have their sorts, so there it is the text that is at fault, and it could match anything.
    fn account_for(&mut self, action: &str, evaluator: &mut Evaluator) -> Result<()> {
        let declarations = self.theory().actions.iter();
        let mut is_declared = false;
        for declared in declarations.filter(|declared| declared.name == name_of(action)) {
            is_declared = true;
            if self
                .arguments(action, &declared.sorts, evaluator)?
                .is_some()
            {
                return Ok(());
            }
        }

        if !is_declared {
            return Ok(());
        }
        if self
            .alphabet
            .labels
            .tau_aliases()
            .any(|alias| alias == action)
        {
            let message =
                format!("`{action}` is taken as the silent action, so its arguments are gone");
            return Err(Error::input(message).help("write `tau` in the formula"));
        }
        if self.alphabet.theory.is_some() {
            let message = format!("munu cannot match the values in the label `{action}`");
            return Err(Error::input(message));
        }
        self.warning.get_or_insert_with(|| {
            Diagnostic::warning(format!(
                "the label `{action}` does not fit its declaration, so no data matches it"
            ))
        });
        Ok(())
    }
}

fn ambiguous(action: &str, name: &str) -> Error {
    let message = format!(
        "the label `{action}` fits several declarations of `{name}`, so it cannot be matched"
    );
    Error::input(message)
        .help("give the declarations different names, or quote the label in an .hml formula")
}

/// Whether two functions of this name take the same numerals as arguments.
fn is_overloaded_on_numbers(name: &str, theory: &Theory) -> bool {
    let mut domains: Vec<&[Sort]> = Vec::new();
    for function in theory.functions_named(name) {
        let Sort::Function(domain, _) = &theory.functions[function.index()].sort else {
            continue;
        };
        if domains
            .iter()
            .any(|earlier| differ_only_in_numbers(earlier, domain))
        {
            return true;
        }
        domains.push(domain);
    }
    false
}

fn differ_only_in_numbers(left: &[Sort], right: &[Sort]) -> bool {
    let mut pairs = left.iter().zip(right);
    let are_alike =
        pairs.all(|pair| pair.0 == pair.1 || matches!(pair, (Sort::Numbers(_), Sort::Numbers(_))));
    left.len() == right.len() && left != right && are_alike
}

/// The ways to give each part of a pattern its own action of one label.
struct Orders<'a> {
    /// For each part and each action, the arguments if they fit.
    readings: &'a [Vec<Option<Vec<Value>>>],
    spelling: Spelling<'a>,
    /// The actions of the parts so far.
    taken: Vec<usize>,
    values: Vec<Value>,
    steps_left: usize,
}

impl Orders<'_> {
    fn add_to(&mut self, table: &mut Table) -> Result<()> {
        let Some(readings) = self.readings.get(self.taken.len()) else {
            table.add(self.spelling.id, &self.values);
            return Ok(());
        };

        let mut tried = Vec::new();
        for (action, reading) in readings.iter().enumerate() {
            let Some(arguments) = reading else {
                continue;
            };
            if self.taken.contains(&action) || tried.contains(&arguments) {
                continue;
            }
            tried.push(arguments);
            self.spend()?;

            self.taken.push(action);
            self.values.extend_from_slice(arguments);
            deep(|| self.add_to(table))?;
            self.values.truncate(self.values.len() - arguments.len());
            self.taken.pop();
        }
        Ok(())
    }

    fn spend(&mut self) -> Result<()> {
        if self.steps_left == 0 {
            let text = self.spelling.text;
            let message = format!("the label `{text}` has too many parts of one name to match");
            return Err(Error::limit(message));
        }
        self.steps_left -= 1;
        Ok(())
    }
}

fn index_of(alphabet: &Alphabet, namespace: Namespace) -> Index<'_> {
    let mut spellings = Vec::new();
    match namespace {
        Namespace::Actions => {
            let labels = &alphabet.labels;
            let mut aliases: Vec<&str> = labels.tau_aliases().collect();
            aliases.sort_unstable();
            spellings.extend(aliases.into_iter().map(|alias| (LabelId::TAU.0, alias)));
            spellings.extend(labels.ids().skip(1).map(|id| (id.0, labels.name(id))));
        }
        Namespace::Propositions => {
            spellings.extend((0..).zip(alphabet.propositions.iter().map(String::as_str)));
        }
    }

    let mut index = Index::default();
    for (id, text) in spellings {
        let mut names: Vec<&str> = label::parts(text).into_iter().map(name_of).collect();
        names.sort_unstable();
        index.entry(names).or_default().push(Spelling { id, text });
    }
    index
}

/// What stands before the arguments.
fn name_of(action: &str) -> &str {
    action.split_once('(').map_or(action, |(name, _)| name)
}
