//! Quantifiers over data.
//!
//! A finite sort is enumerated. Over an infinite one a quantifier tries some candidates, and one fresh
//! value for all the rest. Whenever a fresh value is compared with a known one, or could match a label,
//! that value becomes a candidate and the formula is translated again. Once no candidate is new, all
//! other values are alike to the formula, so the result is exact. Arithmetic on a fresh value is refused.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Meaning, Scope};
use super::{Lowering, address};
use crate::base::limits::{PASSES, SORT_VALUES};
use crate::base::{Diagnostic, Error, Place, Result, Source, Span, deep, grouped};
use crate::data::{
    Context, Expression, Extent, Fresh, Sorts, Value, Variable, evaluate, evaluate_all, truth,
};
use crate::lts::{Alphabet, label};

/// One variable of one quantifier; all variables of an undeclared sort share a site.
struct Site {
    sort: String,
    declared: bool,
    place: Place,
    candidates: BTreeSet<Value>,
    /// The least and the greatest number that its fresh values were ordered against.
    range: Option<(i64, i64)>,
}

pub(super) struct Sites<'a> {
    alphabet: &'a Alphabet,
    /// Whether data is passed over, so that only the structure of the formula is checked.
    blind: bool,
    pub sorts: Sorts,
    numbers: RefCell<FxHashMap<(usize, usize, String), u32>>,
    sites: RefCell<Vec<Site>>,
    /// The actions in the model's labels, and its propositions.
    seen: [OnceCell<Vec<Value>>; 2],
    /// Every name in those.
    names: OnceCell<FxHashSet<Arc<str>>>,
    matched: RefCell<FxHashSet<(Value, bool)>>,
    passes: Cell<usize>,
    grown: Cell<bool>,
    /// A site that a label has a value for, which could not be read.
    unreadable: Cell<Option<u32>>,
}

impl<'l> Sites<'l> {
    pub fn new(sorts: Sorts, alphabet: &'l Alphabet, blind: bool) -> Self {
        let (numbers, sites, seen, matched, passes, grown, unreadable) = Default::default();
        Sites {
            alphabet,
            blind,
            sorts,
            numbers,
            sites,
            seen,
            names: OnceCell::new(),
            matched,
            passes,
            grown,
            unreadable,
        }
    }

    pub fn values(&self, expressions: &[Expression], scope: &Scope) -> Result<Vec<Value>> {
        if self.blind {
            return Ok(vec![
                Value::Fresh(Fresh {
                    site: 0,
                    serial: 0,
                    below: false
                });
                expressions.len()
            ]);
        }
        evaluate_all(
            expressions,
            &InScope {
                sites: self,
                scope,
                argument: None,
                probed: Cell::new(false),
            },
        )
    }

    /// The action or proposition `name`, with the values of its arguments.
    pub fn term(&self, name: &str, arguments: &[Expression], scope: &Scope) -> Result<Value> {
        if self.blind {
            return Ok(Value::term(name, self.values(arguments, scope)?));
        }
        let mut values = Vec::new();
        for (index, expression) in arguments.iter().enumerate() {
            let argument = Some(Argument {
                of: name,
                arity: arguments.len(),
                index,
            });
            values.push(evaluate(
                expression,
                &InScope {
                    sites: self,
                    scope,
                    argument,
                    probed: Cell::new(false),
                },
            )?);
        }
        Ok(Value::term(name, values))
    }

    /// Whether an action or a proposition of the model has this name anywhere in it.
    fn is_in_a_label(&self, name: &str) -> bool {
        let names = self.names.get_or_init(|| {
            let mut names = FxHashSet::default();
            for value in self.seen(false).iter().chain(self.seen(true)) {
                value.collect_names(&mut names);
            }
            names
        });
        names.contains(name)
    }

    /// Whether a name that is neither declared nor in any label may be taken, in `argument`, to match nothing.
    ///
    /// That is so whatever it means, if the model has no such action. Otherwise a name with `operands` may be a
    /// function, and a constant that stands where the labels have numbers or truth values must be one.
    fn matches_nothing(&self, argument: Argument, operands: usize) -> bool {
        let mut rivals = Vec::new();
        for value in self.seen(false).iter().chain(self.seen(true)) {
            if let Value::Term(name, values) = value
                && **name == *argument.of
                && values.len() == argument.arity
            {
                rivals.push(&values[argument.index]);
            }
        }
        let may_be_constructors = self.alphabet.unexplored.is_some()
            || rivals.iter().any(|rival| matches!(rival, Value::Term(..)));
        rivals.is_empty() || operands == 0 && may_be_constructors
    }

    /// `None` if it reads a value that is only there to find candidates.
    pub fn truth(&self, condition: &Expression, scope: &Scope) -> Result<Option<bool>> {
        let context = InScope {
            sites: self,
            scope,
            argument: None,
            probed: Cell::new(self.blind),
        };
        let outcome = truth(condition, &context);
        if context.probed.get() {
            Ok(None)
        } else {
            outcome.map(Some)
        }
    }

    fn is_probe(&self, value: &Value) -> bool {
        value.fresh().iter().any(|fresh| {
            self.sites
                .borrow()
                .get(fresh.site as usize)
                .is_none_or(|site| !site.declared)
        })
    }

    /// Whether `scope` has a fresh value, and none that is only there to find candidates.
    pub fn stands_for_the_rest(&self, scope: &Scope) -> bool {
        scope.values().any(|(_, value)| !value.fresh().is_empty())
            && !scope.values().any(|(_, value)| self.is_probe(value))
    }

    /// The model's actions, or its propositions.
    fn seen(&self, propositions: bool) -> &[Value] {
        let labels = &self.alphabet.labels;
        self.seen[usize::from(propositions)].get_or_init(|| match propositions {
            true => self
                .alphabet
                .propositions
                .iter()
                .map(|proposition| Value::spelt(proposition))
                .collect(),
            false => labels
                .ids()
                .flat_map(|id| label::parts(labels.name(id)))
                .map(Value::spelt)
                .collect(),
        })
    }

    fn propose(&self, site: u32, value: &Value) {
        let site = &mut self.sites.borrow_mut()[site as usize];
        if self.sorts.admits(&site.sort, value) && site.candidates.insert(value.clone()) {
            self.grown.set(true);
        }
    }

    /// Proposes whatever stands, in the model's actions or propositions, where `pattern` has a fresh value.
    pub fn match_with(&self, pattern: &Value, propositions: bool) {
        if !self.blind
            && self
                .matched
                .borrow_mut()
                .insert((pattern.clone(), propositions))
        {
            self.seen(propositions)
                .iter()
                .for_each(|value| self.align(pattern, value));
        }
    }

    fn align(&self, pattern: &Value, value: &Value) {
        match (pattern, value) {
            (Value::Fresh(fresh), _) if value.is_opaque() && !self.is_probe(pattern) => {
                self.unreadable.set(Some(fresh.site))
            }
            (Value::Fresh(fresh), _) => self.propose(fresh.site, value),
            (Value::Term(f, patterns), Value::Term(g, values))
                if f == g && patterns.len() == values.len() =>
            {
                patterns
                    .iter()
                    .zip(values.iter())
                    .for_each(|(pattern, value)| self.align(pattern, value));
            }
            _ => {}
        }
    }

    /// Ends a pass, and tells whether it tried every candidate.
    pub fn settle(&self) -> Result<bool> {
        let passes = self.passes.get() + 1;
        self.passes.set(passes);
        let count = self.sites.borrow().len();
        for number in 0..count {
            let (range, least) = {
                let site = &self.sites.borrow()[number];
                (site.range, (site.sort != "Int").then_some(0))
            };
            let (low, high) = range.map_or((0, -1), |(low, high)| (least.unwrap_or(low), high));
            let values = (low..=high).take(SORT_VALUES + 2);
            values.for_each(|value| self.propose(number as u32, &Value::Int(value)));
            let site = &self.sites.borrow()[number];
            if site.candidates.len() > SORT_VALUES || passes > PASSES {
                let message = match passes > PASSES {
                    true => format!(
                        "this quantifier finds new values past the limit of {PASSES} rounds"
                    ),
                    false => format!(
                        "this quantifier needs more than the limit of {} values",
                        grouped(SORT_VALUES)
                    ),
                };
                return Err(Error::limit(message).at(site.place.clone()));
            }
        }
        let (sites, settled) = (self.sites.borrow(), !self.grown.replace(false));
        if let Some(site) = self.unreadable.get() {
            let error = Error::limit(
                "a label has a value for this quantifier that is past the limit of 64 bits or 200 levels",
            );
            return Err(error.at(sites[site as usize].place.clone()));
        }
        match sites
            .iter()
            .find(|site| settled && !site.declared && site.candidates.is_empty())
        {
            Some(Site { sort, place, .. }) => Err(Error::input(format!(
                "the sort {sort} is not declared, and no label shows a value of it"
            ))
            .at(place.clone())
            .help("--data SPEC.mcrl2 supplies the declarations")),
            None => Ok(settled),
        }
    }

    pub fn notes(&self) -> Vec<Diagnostic> {
        let note = |site: &Site| {
            let values: Vec<String> = site
                .candidates
                .iter()
                .take(8)
                .map(Value::to_string)
                .collect();
            let more = if site.candidates.len() > 8 {
                ", …"
            } else {
                ""
            };
            let (sort, values) = (&site.sort, values.join(", "));
            let message = format!(
                "the sort {sort} is not declared, so it is the values seen in the labels: {{{values}{more}}}"
            );
            Diagnostic::warning(message)
                .at(site.place.clone())
                .help("--data SPEC.mcrl2 supplies the declarations")
        };
        self.sites
            .borrow()
            .iter()
            .filter(|site| !site.declared)
            .map(note)
            .collect()
    }

    /// The values to try for `variable`, each with whether it counts. One that does not only finds candidates.
    fn domain(&self, variable: &Variable, span: Span, scope: &Scope) -> Result<Vec<(Value, bool)>> {
        let source = &scope.module.source;
        let declared = match self
            .sorts
            .extent(&variable.sort)
            .map_err(|message| source.error(span, message))?
        {
            Extent::Finite(values) => {
                return Ok(values.into_iter().map(|value| (value, true)).collect());
            }
            extent => matches!(extent, Extent::Infinite),
        };
        let sort = self.sorts.canonical(&variable.sort);
        let sort = sort.as_str();
        let key = if declared {
            (address(&scope.module), span.start, variable.name.clone())
        } else {
            (0, 0, sort.into())
        };
        let mut sites = self.sites.borrow_mut();
        let site = *self.numbers.borrow_mut().entry(key).or_insert_with(|| {
            // With zero tried, a fresh number that is not below is a Pos.
            let candidates = matches!(sort, "Nat" | "Int")
                .then_some(Value::Int(0))
                .into_iter()
                .collect();
            let range = (sort == "Int").then_some((0, 0));
            sites.push(Site {
                sort: sort.into(),
                declared,
                place: source.place(span),
                candidates,
                range,
            });
            sites.len() as u32 - 1
        });
        let mut values: Vec<_> = sites[site as usize]
            .candidates
            .iter()
            .map(|value| (value.clone(), true))
            .collect();
        let outer: BTreeSet<Fresh> = scope
            .values()
            .flat_map(|(_, value)| value.fresh())
            .collect();
        let is_number = |sort: &str| matches!(sort, "Pos" | "Nat" | "Int");
        let fits = |fresh: &&Fresh| match sites[fresh.site as usize].sort.as_str() {
            other if is_number(other) => sort == "Int" || is_number(sort) && !fresh.below,
            other => other == sort,
        };
        values.extend(
            outer
                .iter()
                .filter(fits)
                .map(|&fresh| (Value::Fresh(fresh), declared)),
        );
        let serial = (0..)
            .find(|&serial| outer.iter().all(|fresh| fresh.serial != serial))
            .unwrap_or(0);
        let ends = [false, true]
            .into_iter()
            .take(if sort == "Int" { 2 } else { 1 });
        values.extend(ends.map(|below| {
            (
                Value::Fresh(Fresh {
                    site,
                    serial,
                    below,
                }),
                declared,
            )
        }));
        Ok(values)
    }
}

/// One argument of an action or a proposition.
#[derive(Clone, Copy)]
struct Argument<'a> {
    of: &'a str,
    arity: usize,
    index: usize,
}

struct InScope<'a> {
    sites: &'a Sites<'a>,
    scope: &'a Scope,
    /// Where the value goes, if it is only matched with labels.
    argument: Option<Argument<'a>>,
    probed: Cell<bool>,
}

impl Context for InScope<'_> {
    fn source(&self) -> &Source {
        &self.scope.module.source
    }

    fn variable(&self, name: &str) -> Option<Value> {
        let (_, value) = self.scope.values().find(|(bound, _)| *bound == name)?;
        self.probed
            .set(self.probed.get() || self.sites.is_probe(value));
        Some(value.clone())
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        if let Some(value) = self
            .sites
            .alphabet
            .constants
            .get(name)
            .filter(|_| arguments.is_empty())
        {
            return Ok(Value::spelt(value));
        }
        let operands = arguments.len();
        self.sites.sorts.apply(name, arguments, || {
            self.sites.is_in_a_label(name)
                || self
                    .argument
                    .is_some_and(|argument| self.sites.matches_nothing(argument, operands))
        })
    }

    fn separate(&self, fresh: Fresh, value: &Value, ordered: bool) {
        if self.sites.is_probe(&Value::Fresh(fresh)) {
            return;
        }
        self.sites.propose(fresh.site, value);
        if let (true, &Value::Int(number)) = (ordered, value) {
            let range = &mut self.sites.sites.borrow_mut()[fresh.site as usize].range;
            *range = Some(range.map_or((number, number), |(low, high)| {
                (low.min(number), high.max(number))
            }));
        }
    }
}

impl Lowering<'_> {
    /// `body` for each assignment to `variables`.
    pub(super) fn instances<T>(
        &mut self,
        variables: &[Variable],
        span: Span,
        scope: &Scope,
        body: &dyn Fn(&mut Self, &Scope) -> Result<T>,
    ) -> Result<Vec<T>> {
        let ([first, rest @ ..], false) = (variables, self.sites.blind) else {
            return Ok(vec![body(self, scope)?]);
        };
        let mut all = Vec::new();
        for (value, counts) in self.sites.domain(first, span, scope)? {
            let inner = scope.bind(&first.name, Meaning::Value(value));
            all.extend(
                deep(|| self.instances(rest, span, &inner, body))?
                    .into_iter()
                    .filter(|_| counts),
            );
        }
        Ok(all)
    }
}
