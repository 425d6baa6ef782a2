//! `mu` and `nu`: one fixpoint node for each list of values that the parameters are given.

use rustc_hash::FxHashMap;

use super::builder::{Builder, Pending, Rank};
use super::scope::{BinderId, Datum, Meaning, Occurrence, Scope};
use super::typed::SiteId;
use crate::base::{Error, Result, Source, Span, count};
use crate::data::{Sorts, Variable, listed};
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Kind, Sign, Tree};

/// The error for a use of the variable `name` whose polarity is not that of its fixpoint.
pub(super) fn not_monotone(name: &str, source: &Source, span: Span) -> Error {
    let message = format!("`{name}` is under an odd number of negations within its own fixpoint");
    source
        .error(span, message)
        .help("a fixpoint needs a monotone formula; the left of `=>` counts as a negation")
}

/// The parts of `mu name(parameters). body`.
struct Fixpoint<'a> {
    sign: Sign,
    name: &'a str,
    parameters: &'a [Variable],
    body: &'a Tree,
}

impl<'a> Fixpoint<'a> {
    fn of(tree: &'a Tree) -> Self {
        let Kind::Fixpoint(sign, name, parameters, body) = tree.kind() else {
            unreachable!("binders are fixpoints")
        };
        Fixpoint {
            sign: *sign,
            name,
            parameters,
            body,
        }
    }
}

/// A `mu` or `nu`, met in one scope and polarity.
struct Binder {
    tree: Tree,
    /// Its own variable is bound here, its parameters not yet.
    scope: Scope,
    positive: bool,
    /// The sites from this one on lie within it.
    first_site: SiteId,
}

impl Binder {
    /// Opens the node of the instance for `values`, and leaves its body for later.
    fn open(&self, values: &[Datum], at: Occurrence, builder: &mut Builder) -> NodeId {
        let fixpoint = Fixpoint::of(&self.tree);
        let sign = fixpoint.sign.under(self.positive);
        let node = builder.open(sign, Rank::Binder(self.scope.depth));

        // The user knows the fixpoint of a built-in macro by the macro's name.
        let name = match at.scope.caller() {
            Some(caller) if at.scope.module.built_in => caller,
            _ => fixpoint.name,
        };
        let name = match values {
            [] => name.to_owned(),
            _ => format!("{name}({})", listed(values)),
        };
        builder.system.variables.push((node, name));

        let mut scope = self.scope.clone();
        for (parameter, value) in fixpoint.parameters.iter().zip(values) {
            scope = scope.bind(&parameter.name.text, Meaning::Value(value.clone()));
        }
        builder.postpone(Pending {
            node,
            body: fixpoint.body.clone(),
            scope,
            positive: self.positive,
        });
        node
    }
}

/// The binders that a pass has met, and their instances.
pub(super) struct Binders<'a> {
    sorts: &'a Sorts,
    binders: Vec<Binder>,
    instances: FxHashMap<(BinderId, Vec<Datum>), NodeId>,
    /// How many more instances with parameters may be written out.
    instances_left: usize,
    /// As many again, for values that may be undefined. Those can differ without end, as
    /// `tail([])` and `tail(tail([]))` do, and would crowd out the others.
    odd_instances_left: usize,
}

impl<'a> Binders<'a> {
    pub fn new(sorts: &'a Sorts, instances_left: usize) -> Self {
        Binders {
            sorts,
            binders: Vec::new(),
            instances: FxHashMap::default(),
            instances_left,
            odd_instances_left: instances_left,
        }
    }

    /// Takes note of the fixpoint formula `at`.
    pub fn declare(&mut self, at: Occurrence, first_site: SiteId) -> BinderId {
        let id = BinderId(self.binders.len());
        let name = Fixpoint::of(at.tree).name;
        self.binders.push(Binder {
            tree: at.tree.clone(),
            scope: at.scope.bind(name, Meaning::Fixpoint(id)).deeper(1),
            positive: at.positive,
            first_site,
        });
        id
    }

    /// The first of the sites that may lie within a binder.
    pub fn first_site(&self, id: BinderId) -> SiteId {
        self.binders[id.0].first_site
    }

    /// The instance of a binder for `values`, as it is used `at` some place.
    ///
    /// One whose values are undefined matters only if it is reached, so it is an unknown node.
    pub fn instance(
        &mut self,
        id: BinderId,
        values: Result<Vec<Datum>>,
        at: Occurrence,
        builder: &mut Builder,
    ) -> Result<NodeId> {
        let binder = &self.binders[id.0];
        let Fixpoint {
            name, parameters, ..
        } = Fixpoint::of(&binder.tree);
        if binder.positive != at.positive {
            return Err(not_monotone(name, &at.scope.module.source, at.tree.span()));
        }
        if let Ok(values) = &values
            && values.len() != parameters.len()
        {
            let wanted = count(parameters.len(), "value");
            return Err(at.error(format!("`{name}` takes {wanted}")));
        }

        match values.and_then(|values| self.well_sorted(values, parameters, at)) {
            Ok(values) => Ok(self.write_out(id, values, at, builder)),
            Err(fault) => {
                builder.system.undefined.get_or_insert(fault);
                Ok(builder.share(Node::Unknown))
            }
        }
    }

    /// `values`, if each is of the sort of its parameter.
    fn well_sorted(
        &self,
        values: Vec<Datum>,
        parameters: &[Variable],
        at: Occurrence,
    ) -> Result<Vec<Datum>> {
        for (Variable { sort, .. }, value) in parameters.iter().zip(&values) {
            if let Datum::Untyped(value) = value
                && !self.sorts.admits(sort, value)
            {
                return Err(at.error(format!("{value} is not of the sort {sort}")));
            }
        }
        Ok(values)
    }

    /// The node of an instance, or the unknown node if it would be one too many.
    fn write_out(
        &mut self,
        id: BinderId,
        values: Vec<Datum>,
        at: Occurrence,
        builder: &mut Builder,
    ) -> NodeId {
        let key = (id, values);
        if let Some(&known) = self.instances.get(&key) {
            return known;
        }

        let (_, values) = &key;
        if !values.is_empty() {
            let is_odd = values
                .iter()
                .any(|value| matches!(value, Datum::Typed(value, _) if !value.is_plain()));
            let left = if is_odd {
                &mut self.odd_instances_left
            } else {
                &mut self.instances_left
            };
            if *left == 0 {
                builder.system.truncated = true;
                return builder.share(Node::Unknown);
            }
            *left -= 1;
        }

        let node = self.binders[id.0].open(values, at, builder);
        self.instances.insert(key, node);
        node
    }
}
