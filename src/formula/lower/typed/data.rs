//! The data of one pass: its evaluator, its sites, and the labels that it has read.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::checking::{Signature, Typing};
use super::doubt::{Cause, Doubt, LONGEST_QUOTE, too_many_values};
use super::labels::{Reader, Table};
use super::selected::Selected;
use super::sites::{Range, Representative, Rest, SiteId, Sites};
use super::size::{Size, Sizes};
use crate::base::limits::{Budget, SORT_VALUES};
use crate::base::{Diagnostic, Error, Result, Span, Threshold};
use crate::data::Variable;
use crate::data::builtin::Builtin;
use crate::data::rewrite::{Code, Evaluator, Rewriter, Value};
use crate::data::syntax::Expression;
use crate::data::typed::{Slot, Sort, Term, TermKind};
use crate::formula::lower::label_values::Namespace;
use crate::formula::lower::scope::{Datum, Scope};
use crate::formula::tree::Tree;
use crate::lts::Alphabet;

/// A sort is enumerated if, were the variables around it of the same sort, there would be no more
/// tuples than this. Stored certificates number their nodes by it, so a change needs a migration.
const FEW_TUPLES: Threshold = Threshold::new(256, 0);

/// The values of the data variables at one place.
pub(super) struct Environment<'s> {
    pub scope: &'s Scope,
    /// Those that quantifiers within a set of actions bind, outermost first.
    pub locals: Vec<(&'s str, Value)>,
}

impl<'s> Environment<'s> {
    pub fn of(scope: &'s Scope) -> Self {
        Environment {
            scope,
            locals: Vec::new(),
        }
    }

    fn value(&self, name: &str) -> Value {
        let local = self.locals.iter().rfind(|(own, _)| *own == name);
        let value = local.map(|&(_, value)| value);
        value
            .or_else(|| self.scope.typed_value(name))
            .expect("a checked variable is bound")
    }

    /// All variables, hidden ones too.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Value)> {
        let locals = self.locals.iter().rev().copied();
        locals.chain(self.scope.typed_values())
    }

    pub fn doubt(&self, cause: Cause, span: Span) -> Doubt {
        Doubt {
            cause,
            module: self.scope.module.clone(),
            span,
        }
    }
}

/// A site that has just been opened.
pub(crate) struct Opened {
    pub site: SiteId,
    /// None if its sort is enumerated.
    pub representatives: Vec<Value>,
}

pub(crate) struct Data<'a> {
    pub typing: &'a Typing,
    pub(super) rewriter: &'a Rewriter,
    pub(super) evaluator: Evaluator,
    pub(super) sites: Sites,
    /// What each open condition is for the values that are no candidates, if that is known.
    pub(super) generic: FxHashMap<Value, Option<bool>>,
    /// The sets of the action quantifiers, by their addresses and the values that they read.
    pub(super) selections: FxHashMap<(usize, Vec<Value>), Selected>,
    /// How many instances of action quantifiers have been tried.
    pub(super) work: usize,
    pub budget: &'a Budget,
    frame: Vec<Value>,
    sizes: Sizes<'a>,
    reader: Reader<'a>,
    tables: FxHashMap<(Namespace, &'a [Signature]), Rc<Table>>,
    /// The same, by the address of the pattern.
    tables_by_place: FxHashMap<usize, Rc<Table>>,
    /// By the address of the quantifier. Other tables count on these trees staying where they are.
    narrowed: FxHashMap<usize, Option<Tree>>,
    /// `x < 0`, for `x` in the first slot.
    is_negative: Code,
}

impl<'a> Data<'a> {
    pub fn new(typing: &'a Typing, alphabet: &'a Alphabet, budget: &'a Budget) -> Self {
        let rewriter = &typing.rewriter;
        Data {
            typing,
            rewriter,
            evaluator: rewriter.evaluator(budget),
            sites: Sites::default(),
            generic: FxHashMap::default(),
            selections: FxHashMap::default(),
            work: 0,
            budget,
            frame: vec![Value::FALSE; typing.frame_size],
            sizes: Sizes::new(rewriter.theory()),
            reader: Reader::new(alphabet, rewriter),
            tables: FxHashMap::default(),
            tables_by_place: FxHashMap::default(),
            narrowed: FxHashMap::default(),
            is_negative: rewriter.compile(&is_negative(), &Arc::default()),
        }
    }

    pub(super) fn evaluate(&mut self, expression: &Expression, at: &Environment) -> Result<Value> {
        let compiled = &self.typing.expressions[&expression.address()];
        for (name, slot) in &compiled.inputs {
            self.frame[slot.index()] = at.value(name);
        }
        self.evaluator.evaluate(&compiled.code, &mut self.frame)
    }

    /// `value` with its text, for a scope to bind.
    pub fn datum(&self, value: Value) -> Datum {
        let text = match self.sites.representatives.get(&value) {
            Some(_) => "any other value".into(),
            None => self.rewriter.abridged(value, LONGEST_QUOTE).into(),
        };
        Datum::Typed(value, text)
    }

    pub fn error(&self, doubt: &Doubt) -> Error {
        doubt.error(self.rewriter)
    }

    /// The labels or propositions that the pattern at `address` may match.
    pub(super) fn table(&mut self, address: usize, namespace: Namespace) -> Result<Rc<Table>> {
        if let Some(known) = self.tables_by_place.get(&address) {
            return Ok(known.clone());
        }

        let parts = self.typing.patterns[&address].parts.as_slice();
        if !self.tables.contains_key(&(namespace, parts)) {
            let table = self.reader.table(namespace, parts, &mut self.evaluator)?;
            self.tables.insert((namespace, parts), Rc::new(table));
        }
        let table = self.tables[&(namespace, parts)].clone();
        self.tables_by_place.insert(address, table.clone());
        Ok(table)
    }

    /// What `narrow` makes of the quantifier `tree`. It is asked once.
    pub fn narrowed(
        &mut self,
        tree: &Tree,
        narrow: impl FnOnce(&mut Self) -> Option<Tree>,
    ) -> Option<Tree> {
        if let Some(known) = self.narrowed.get(&tree.address()) {
            return known.clone();
        }
        let narrowed = narrow(self);
        self.narrowed.insert(tree.address(), narrowed.clone());
        narrowed
    }

    /// Whether the sort of `variable` is simply enumerated, within so many `outer` variables.
    pub fn is_small(&mut self, variable: &Variable, outer: usize) -> bool {
        let Size::Exactly(size) = self.sizes.of(self.typing.sort_of(variable)) else {
            return false;
        };
        size <= 2 || size.saturating_pow(outer as u32 + 1) <= FEW_TUPLES.get()
    }

    /// Opens a site for `variable`, which lies within so many `outer` variables.
    pub fn open_site(&mut self, variable: &Variable, outer: usize) -> Result<Opened> {
        let sort = self.typing.sort_of(variable);
        let size = self.sizes.of(sort);
        let site = self.sites.open(sort.clone(), size);

        let lists_all = size == Size::Unknown || self.is_small(variable, outer);
        let ranges: &[Range] = if lists_all && self.exhaust(site)? {
            &[]
        } else if *sort == Sort::INT {
            &[Range::NotNegative, Range::Negative]
        } else {
            &[Range::Whole]
        };

        let mut representatives = Vec::new();
        for &range in ranges {
            representatives.push(self.represent(site, range, variable)?);
        }
        Ok(Opened {
            site,
            representatives,
        })
    }

    fn represent(&mut self, site: SiteId, range: Range, variable: &Variable) -> Result<Value> {
        let id = self.sites.representatives.len() as u32;
        let sort = self.typing.sort_of(variable);
        let open = self.rewriter.variable(id, &variable.name.text, sort);

        let mut within = Value::TRUE;
        if range != Range::Whole {
            within = self.evaluator.evaluate(&self.is_negative, &mut [open])?;
        }
        if range == Range::NotNegative {
            within = self.evaluator.not(within)?;
        }
        let representative = Representative {
            site,
            range,
            within,
        };
        self.sites.representatives.insert(open, representative);
        Ok(open)
    }

    /// Makes all values of a site's sort candidates, and tells whether they could be listed.
    pub(super) fn exhaust(&mut self, id: SiteId) -> Result<bool> {
        let site = self.sites.get(id);
        if site.is_exhausted || site.size == Size::Large {
            return Ok(site.is_exhausted);
        }
        let Some(values) = self.evaluator.values_of(&site.sort, SORT_VALUES)? else {
            return Ok(false);
        };
        if values.is_empty() {
            return Ok(false);
        }

        site.is_exhausted = true;
        for &value in values.iter() {
            self.sites.propose(id, value);
        }
        Ok(true)
    }

    /// The representatives in `value`, outermost first.
    pub(super) fn representatives_in(&self, value: Value) -> Vec<(Value, Representative)> {
        let mut variables = Vec::new();
        self.rewriter.variables_in(value, &mut variables);

        let mut found = Vec::new();
        for variable in variables {
            found.push((variable, self.sites.representatives[&variable]));
        }
        found.sort_by_key(|(_, representative)| representative.site);
        found
    }

    /// Exhausts a site from `first` on that `value` depends on, and tells whether there is one.
    /// What is being translated then does not count.
    pub(super) fn exhaust_any(&mut self, value: Value, first: SiteId) -> Result<bool> {
        for (_, representative) in self.representatives_in(value) {
            if representative.site >= first && self.exhaust(representative.site)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The number that the next site will get.
    pub fn next_site(&self) -> SiteId {
        self.sites.next_id()
    }

    /// The next candidate that the quantifier at `span` has not tried.
    pub fn next_candidate(
        &mut self,
        id: SiteId,
        span: Span,
        scope: &Scope,
    ) -> Result<Option<Value>> {
        // With fewer candidates than values, some value is left for the representative.
        let site = self.sites.get(id);
        if let Size::Exactly(size) = site.size
            && site.candidates.len() >= size
            && !self.exhaust(id)?
        {
            self.sites.get(id).size = Size::Unknown;
        }

        let site = self.sites.get(id);
        if !site.is_exhausted && site.candidates.len() > SORT_VALUES {
            return Err(too_many_values(&scope.module.source, span));
        }

        let next = site.candidates.get(site.tried).copied();
        site.tried += usize::from(next.is_some());
        Ok(next)
    }

    /// A site that may have candidates to try.
    pub fn next_grown_site(&mut self) -> Option<SiteId> {
        self.sites.grown.pop()
    }

    /// Ends a site that has tried all its candidates, and can get no more.
    pub fn close_site(&mut self, id: SiteId) -> Rest {
        self.sites.close(id)
    }

    /// The doubt whether `representative` stands for any value.
    pub fn doubt_of_rest(&self, representative: Value, span: Span, scope: &Scope) -> Doubt {
        Environment::of(scope).doubt(Cause::Rest(representative), span)
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.rewriter.warnings();
        warnings.extend(self.reader.warning.clone());
        warnings
    }
}

fn is_negative() -> Term {
    let operands = vec![
        unwritten(TermKind::Variable(Slot(0)), Sort::INT),
        unwritten(TermKind::Number(0.into()), Sort::NAT),
    ];
    unwritten(TermKind::Builtin(Builtin::Less, operands), Sort::Bool)
}

fn unwritten(kind: TermKind, sort: Sort) -> Term {
    Term {
        kind,
        sort,
        span: Span::default(),
    }
}
