//! Quantifiers over data.
//!
//! A finite sort is enumerated. Over an infinite one a quantifier tries some candidates, and one fresh
//! value for all the rest. Whenever a fresh value is compared with a known one, or could match a label,
//! that value becomes a candidate and the formula is translated again. Once no candidate is new, all
//! other values are alike to the formula, so the result is exact. Arithmetic on a fresh value is refused.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Meaning, Scope};
use super::{Lowering, address};
use crate::data::{Context, Extent, Fresh, Sorts, Value, Variable};
use crate::limits::SORT_VALUES;
use crate::source::{Diagnostic, Error, Place, Result, Source, Span, deep, grouped};

const PASSES: usize = 200;

/// One variable of one quantifier; all variables of an undeclared sort share a site.
struct Site {
    sort: String,
    declared: bool,
    place: Place,
    candidates: BTreeSet<Value>,
    /// The least and the greatest number that its fresh values were ordered against.
    range: Option<(i64, i64)>,
}

pub(super) struct Sites {
    pub sorts: Sorts,
    numbers: RefCell<FxHashMap<(usize, usize, String), u32>>,
    sites: RefCell<Vec<Site>>,
    /// The actions in the model's labels, and its propositions.
    seen: [OnceCell<Vec<Value>>; 2],
    matched: RefCell<FxHashSet<(Value, bool)>>,
    passes: Cell<usize>,
    grown: Cell<bool>,
}

impl Sites {
    pub fn new(sorts: Sorts) -> Self {
        let (numbers, sites, seen, matched, passes, grown) = Default::default();
        Sites { sorts, numbers, sites, seen, matched, passes, grown }
    }

    pub fn at<'a>(&'a self, scope: &'a Scope) -> impl Context {
        InScope { sites: self, scope }
    }

    fn propose(&self, site: u32, value: &Value) {
        let site = &mut self.sites.borrow_mut()[site as usize];
        if self.sorts.admits(&site.sort, value) && site.candidates.insert(value.clone()) {
            self.grown.set(true);
        }
    }

    /// Proposes whatever stands, in the model's actions or propositions, where `pattern` has a fresh value.
    pub fn match_with(&self, pattern: &Value, propositions: bool, seen: impl FnOnce() -> Vec<Value>) {
        if self.matched.borrow_mut().insert((pattern.clone(), propositions)) {
            self.seen[usize::from(propositions)]
                .get_or_init(seen)
                .iter()
                .for_each(|value| self.align(pattern, value));
        }
    }

    fn align(&self, pattern: &Value, value: &Value) {
        match (pattern, value) {
            (Value::Fresh(fresh), _) => self.propose(fresh.site, value),
            (Value::Term(f, patterns), Value::Term(g, values))
                if f == g && patterns.len() == values.len() =>
            {
                patterns.iter().zip(values.iter()).for_each(|(pattern, value)| self.align(pattern, value));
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
                let message =
                    format!("this quantifier needs more than the limit of {} values", grouped(SORT_VALUES));
                return Err(Error::limit(message).at(site.place.clone()));
            }
        }
        Ok(!self.grown.replace(false))
    }

    pub fn notes(&self) -> Vec<Diagnostic> {
        let note = |site: &Site| {
            let values: Vec<String> = site.candidates.iter().take(8).map(Value::to_string).collect();
            let more = if site.candidates.len() > 8 { ", …" } else { "" };
            let (sort, values) = (&site.sort, values.join(", "));
            let message = format!(
                "the sort {sort} is not declared, so it is the values seen in the labels: {{{values}{more}}}"
            );
            Diagnostic::warning(message)
                .at(site.place.clone())
                .help("--data SPEC.mcrl2 supplies the declarations")
        };
        self.sites.borrow().iter().filter(|site| !site.declared).map(note).collect()
    }

    /// The values to try for `variable`, each with whether it counts. One that does not only finds candidates.
    fn domain(&self, variable: &Variable, span: Span, scope: &Scope) -> Result<Vec<(Value, bool)>> {
        let source = &scope.module.source;
        let declared =
            match self.sorts.extent(&variable.sort).map_err(|message| source.error(span, message))? {
                Extent::Finite(values) => return Ok(values.into_iter().map(|value| (value, true)).collect()),
                extent => matches!(extent, Extent::Infinite),
            };
        let sort = self.sorts.resolve(&variable.sort);
        let key = if declared {
            (address(&scope.module), span.start, variable.name.clone())
        } else {
            (0, 0, sort.into())
        };
        let mut sites = self.sites.borrow_mut();
        let site = *self.numbers.borrow_mut().entry(key).or_insert_with(|| {
            // With zero tried, a fresh number that is not below is a Pos.
            let candidates = matches!(sort, "Nat" | "Int").then_some(Value::Int(0)).into_iter().collect();
            let range = (sort == "Int").then_some((0, 0));
            sites.push(Site { sort: sort.into(), declared, place: source.place(span), candidates, range });
            sites.len() as u32 - 1
        });
        let mut values: Vec<_> =
            sites[site as usize].candidates.iter().map(|value| (value.clone(), true)).collect();
        let outer: BTreeSet<Fresh> = scope.values().flat_map(|(_, value)| value.fresh()).collect();
        let is_number = |sort: &str| matches!(sort, "Pos" | "Nat" | "Int");
        let fits = |fresh: &&Fresh| match sites[fresh.site as usize].sort.as_str() {
            other if is_number(other) => sort == "Int" || is_number(sort) && !fresh.below,
            other => other == sort,
        };
        values.extend(outer.iter().filter(fits).map(|&fresh| (Value::Fresh(fresh), declared)));
        let serial = (0..).find(|&serial| outer.iter().all(|fresh| fresh.serial != serial)).unwrap_or(0);
        let ends = [false, true].into_iter().take(if sort == "Int" { 2 } else { 1 });
        values.extend(ends.map(|below| (Value::Fresh(Fresh { site, serial, below }), declared)));
        Ok(values)
    }
}

struct InScope<'a> {
    sites: &'a Sites,
    scope: &'a Scope,
}

impl Context for InScope<'_> {
    fn source(&self) -> &Source {
        &self.scope.module.source
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.scope.values().find(|(bound, _)| *bound == name).map(|(_, value)| value.clone())
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        self.sites.sorts.apply(name, arguments)
    }

    fn separate(&self, fresh: Fresh, value: &Value, ordered: bool) {
        self.sites.propose(fresh.site, value);
        if let (true, &Value::Int(number)) = (ordered, value) {
            let range = &mut self.sites.sites.borrow_mut()[fresh.site as usize].range;
            *range = Some(range.map_or((number, number), |(low, high)| (low.min(number), high.max(number))));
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
        let [first, rest @ ..] = variables else { return Ok(vec![body(self, scope)?]) };
        let mut all = Vec::new();
        for (value, counts) in self.sites.domain(first, span, scope)? {
            let inner = scope.bind(&first.name, Meaning::Value(value));
            match deep(|| self.instances(rest, span, &inner, body)) {
                instances if counts => all.extend(instances?),
                _ => self.spend()?,
            }
        }
        Ok(all)
    }
}
