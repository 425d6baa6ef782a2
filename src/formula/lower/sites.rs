//! The values that quantifiers try.
//!
//! A finite sort is enumerated. Over an infinite one a quantifier tries some candidates, and one
//! fresh value for all the rest. Whenever a fresh value is compared with a known one, or could
//! match a label, that value becomes a candidate and the formula is translated again. Once no
//! candidate is new, all other values are alike to the formula, so the result is exact. Arithmetic
//! on a fresh value is refused.
//!
//! An undeclared sort is the values seen in the labels. Its fresh value is a *probe*: it is only
//! there to find those, and the instance that it yields does not count.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::label_values::{LabelValues, Namespace};
use super::scope::{ModuleId, Scope};
use crate::base::limits::{PASSES, SORT_VALUES};
use crate::base::{Diagnostic, Error, Place, Result, Setting, Span, grouped};
use crate::data::builtin::Numbers;
use crate::data::syntax::{SortExpression, SortForm};
use crate::data::{Extent, Fresh, Sorts, Value, Variable};
use crate::lts::Alphabet;

/// What a translation does with the data in a formula.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DataMode {
    Evaluate,
    /// Passes over it, to find the faults of structure that a guard could hide.
    Skip,
}

/// How many values of an undeclared sort its warning lists.
const LISTED_VALUES: usize = 8;

/// A value for a quantifier's variable.
pub(super) struct Trial {
    pub value: Value,
    /// False for a probe.
    pub counts: bool,
}

/// What tells one site from another, in every pass.
#[derive(PartialEq, Eq, Hash)]
enum SiteKey {
    Variable {
        module: ModuleId,
        /// Where its quantifier starts.
        offset: usize,
        name: String,
    },
    UndeclaredSort(String),
}

/// One variable of one quantifier. All variables of an undeclared sort share a site.
struct Site {
    /// In its canonical form.
    sort: SortExpression,
    declared: bool,
    place: Place,
    candidates: BTreeSet<Value>,
    /// From the least to the greatest number that its fresh values were ordered against.
    compared: Option<RangeInclusive<i64>>,
}

impl Site {
    fn new(sort: &SortExpression, declared: bool, place: Place) -> Site {
        let mut site = Site {
            sort: sort.clone(),
            declared,
            place,
            candidates: BTreeSet::new(),
            compared: None,
        };
        // With zero tried, a fresh number that is not below is a Pos.
        if matches!(sort.kind(), SortForm::Numbers(Numbers::Nat | Numbers::Int)) {
            site.candidates.insert(Value::Int(0));
        }
        if is_int(sort) {
            site.compared = Some(0..=0);
        }
        site
    }

    /// Makes `value` a candidate if it is of the sort, and tells whether it is a new one.
    fn admit(&mut self, value: &Value, sorts: &Sorts) -> bool {
        sorts.admits(&self.sort, value) && self.candidates.insert(value.clone())
    }

    /// Admits every number that its fresh values must lie beyond, and tells whether any is new.
    fn admit_compared(&mut self, sorts: &Sorts) -> bool {
        let Some(compared) = self.compared.clone() else {
            return false;
        };
        let (mut least, greatest) = compared.into_inner();
        if !is_int(&self.sort) {
            least = 0;
        }

        // So many are past the limit even if zero is not of the sort.
        let mut grown = false;
        for number in (least..=greatest).take(SORT_VALUES + 2) {
            grown |= self.admit(&Value::Int(number), sorts);
        }
        grown
    }

    /// Whether `fresh`, which comes from this site, is also a value of `sort`.
    fn shares_with(&self, fresh: Fresh, sort: &SortExpression) -> bool {
        if !is_number(&self.sort) {
            return self.sort == *sort;
        }
        is_int(sort) || (is_number(sort) && !fresh.below)
    }

    fn limit(&self, message: impl Into<String>) -> Error {
        Error::limit(message).at(self.place.clone())
    }

    /// The error for an undeclared sort without candidates.
    fn no_values(&self) -> Error {
        let sort = &self.sort;
        let message = format!("the sort {sort} is not declared, and no label shows a value of it");
        let error = Error::input(message).at(self.place.clone());
        error.help(how_to_declare())
    }

    /// The warning for an undeclared sort.
    fn warning(&self) -> Diagnostic {
        let listed = self.candidates.iter().take(LISTED_VALUES);
        let mut values: Vec<String> = listed.map(Value::to_string).collect();
        if self.candidates.len() > LISTED_VALUES {
            values.push("…".into());
        }

        let message = format!(
            "the sort {} is not declared, so it is the values seen in the labels: {{{}}}",
            self.sort,
            values.join(", ")
        );
        let warning = Diagnostic::warning(message).at(self.place.clone());
        warning.help(how_to_declare())
    }
}

fn is_number(sort: &SortExpression) -> bool {
    matches!(sort.kind(), SortForm::Numbers(numbers) if *numbers != Numbers::Real)
}

fn is_int(sort: &SortExpression) -> bool {
    *sort.kind() == SortForm::Numbers(Numbers::Int)
}

fn how_to_declare() -> String {
    format!("{} SPEC.mcrl2 supplies the declarations", Setting::Data)
}

/// What is known of the quantifiers of one formula, over all passes.
///
/// It learns while expressions are evaluated, which have only a shared reference to it.
pub(super) struct Sites<'a> {
    pub sorts: Sorts,
    pub label_values: LabelValues<'a>,
    pub data: DataMode,
    numbers: RefCell<FxHashMap<SiteKey, u32>>,
    sites: RefCell<Vec<Site>>,
    /// The patterns whose matches have been proposed.
    matched: RefCell<FxHashSet<(Value, Namespace)>>,
    passes: Cell<usize>,
    /// Whether this pass has found a new candidate.
    grown: Cell<bool>,
    /// A fresh value that a label has a match for, which could not be read.
    unreadable: Cell<Option<Fresh>>,
}

impl<'a> Sites<'a> {
    pub fn new(sorts: Sorts, alphabet: &'a Alphabet, data: DataMode) -> Self {
        Sites {
            sorts,
            label_values: LabelValues::new(alphabet),
            data,
            numbers: RefCell::default(),
            sites: RefCell::default(),
            matched: RefCell::default(),
            passes: Cell::new(0),
            grown: Cell::new(false),
            unreadable: Cell::new(None),
        }
    }

    /// The values to try for a `variable` of the quantifier at `span`.
    pub fn trials(&self, variable: &Variable, span: Span, scope: &Scope) -> Result<Vec<Trial>> {
        let extent = self.sorts.extent(&variable.sort);
        let sort = self.sorts.canonical(&variable.sort);
        let key = match extent.map_err(|fault| scope.error(span, fault))? {
            Extent::Finite(values) => return Ok(counting(values)),
            Extent::Infinite => SiteKey::Variable {
                module: ModuleId::of(&scope.module),
                offset: span.start,
                name: variable.name.text.clone(),
            },
            Extent::Undeclared => SiteKey::UndeclaredSort(sort.to_string()),
        };
        let number = self.site_number(key, &sort, span, scope);

        let sites = self.sites.borrow();
        let site = &sites[number as usize];
        let mut trials = counting(site.candidates.iter().cloned());
        for fresh in self.fresh_values(number, &sort, scope) {
            trials.push(Trial {
                value: Value::Fresh(fresh),
                counts: site.declared,
            });
        }
        Ok(trials)
    }

    /// The number of the site for `key`, which is made if it is new.
    fn site_number(&self, key: SiteKey, sort: &SortExpression, span: Span, scope: &Scope) -> u32 {
        let declared = matches!(key, SiteKey::Variable { .. });
        *self.numbers.borrow_mut().entry(key).or_insert_with(|| {
            let mut sites = self.sites.borrow_mut();
            sites.push(Site::new(sort, declared, scope.module.source.place(span)));
            sites.len() as u32 - 1
        })
    }

    /// The fresh values for a variable: it may equal any in `scope`, or differ from them all.
    fn fresh_values(&self, site: u32, sort: &SortExpression, scope: &Scope) -> Vec<Fresh> {
        let sites = self.sites.borrow();
        let outer: BTreeSet<Fresh> = scope.values().flat_map(Value::fresh).collect();
        let mut values = Vec::new();
        for &fresh in &outer {
            if sites[fresh.site as usize].shares_with(fresh, sort) {
                values.push(fresh);
            }
        }

        let mut serial = 0;
        while outer.iter().any(|fresh| fresh.serial == serial) {
            serial += 1;
        }
        let above = Fresh {
            site,
            serial,
            below: false,
        };
        values.push(above);
        if is_int(sort) {
            values.push(Fresh {
                below: true,
                ..above
            });
        }
        values
    }

    /// Whether `fresh` is only there to find candidates.
    pub fn is_probe(&self, fresh: Fresh) -> bool {
        let sites = self.sites.borrow();
        let site = sites.get(fresh.site as usize);
        site.is_none_or(|site| !site.declared)
    }

    pub fn has_probe(&self, value: &Value) -> bool {
        value.fresh().into_iter().any(|fresh| self.is_probe(fresh))
    }

    /// Whether `scope` has a fresh value, and no probe.
    pub fn stands_for_the_rest(&self, scope: &Scope) -> bool {
        scope.values().any(Value::has_fresh) && !scope.values().any(|value| self.has_probe(value))
    }

    /// Makes `value` a candidate at the site of `fresh`, which then need not stand for it.
    pub fn propose(&self, fresh: Fresh, value: &Value) {
        let mut sites = self.sites.borrow_mut();
        if sites[fresh.site as usize].admit(value, &self.sorts) {
            self.grown.set(true);
        }
    }

    /// Notes that `fresh` must lie beyond `number`. The pass ends by proposing all up to that.
    pub fn propose_up_to(&self, fresh: Fresh, number: i64) {
        let mut sites = self.sites.borrow_mut();
        let site = &mut sites[fresh.site as usize];
        let (least, greatest) = site.compared.take().unwrap_or(number..=number).into_inner();
        site.compared = Some(least.min(number)..=greatest.max(number));
    }

    /// Proposes whatever stands, in the model's actions or propositions, where `pattern` has a
    /// fresh value.
    pub fn propose_matches(&self, pattern: &Value, namespace: Namespace) {
        if self.data == DataMode::Skip {
            return;
        }
        let key = (pattern.clone(), namespace);
        let is_new = self.matched.borrow_mut().insert(key);
        if is_new {
            for value in self.label_values.of(namespace) {
                self.align(pattern, value);
            }
        }
    }

    /// Walks `pattern` and `value` together, as far as their constructors agree.
    fn align(&self, pattern: &Value, value: &Value) {
        match (pattern, value) {
            (Value::Fresh(fresh), _) if value.is_opaque() && !self.is_probe(*fresh) => {
                self.unreadable.set(Some(*fresh));
            }
            (Value::Fresh(fresh), _) => self.propose(*fresh, value),
            (Value::Term(wanted, patterns), Value::Term(name, values))
                if wanted == name && patterns.len() == values.len() =>
            {
                for (pattern, value) in patterns.iter().zip(values.iter()) {
                    self.align(pattern, value);
                }
            }
            _ => {}
        }
    }

    /// Ends a pass, and tells whether it tried every candidate.
    pub fn settle(&self) -> Result<bool> {
        self.passes.set(self.passes.get() + 1);
        let mut grown = self.grown.replace(false);
        let mut sites = self.sites.borrow_mut();
        for site in sites.iter_mut() {
            grown |= site.admit_compared(&self.sorts);
            self.check_limits(site)?;
        }

        if let Some(fresh) = self.unreadable.get() {
            let message = "a label has a value for this quantifier that is past the limit of \
                           64 bits or 200 levels";
            return Err(sites[fresh.site as usize].limit(message));
        }
        if grown {
            return Ok(false);
        }

        for site in sites.iter() {
            if !site.declared && site.candidates.is_empty() {
                return Err(site.no_values());
            }
        }
        Ok(true)
    }

    fn check_limits(&self, site: &Site) -> Result<()> {
        if self.passes.get() > PASSES {
            return Err(site.limit(format!(
                "this quantifier finds new values past the limit of {PASSES} rounds"
            )));
        }
        if site.candidates.len() > SORT_VALUES {
            let limit = grouped(SORT_VALUES);
            return Err(site.limit(format!(
                "this quantifier needs more than the limit of {limit} values"
            )));
        }
        Ok(())
    }

    /// A warning for each sort that was taken to be the values in the labels.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let sites = self.sites.borrow();
        let undeclared = sites.iter().filter(|site| !site.declared);
        undeclared.map(Site::warning).collect()
    }
}

/// Trials of `values`, none of which is a probe.
fn counting(values: impl IntoIterator<Item = Value>) -> Vec<Trial> {
    let mut trials = Vec::new();
    for value in values {
        trials.push(Trial {
            value,
            counts: true,
        });
    }
    trials
}
