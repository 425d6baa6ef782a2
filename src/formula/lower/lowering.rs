//! The state of one pass over a formula.

use rustc_hash::FxHashMap;

use super::binders::Binders;
use super::builder::Builder;
use super::deferred::Guide;
use super::doubts::Doubts;
use super::equations::Equations;
use super::macros::Macros;
use super::mentions::Mentions;
use super::scope::{BinderId, Datum, Meaning, Scope, SignedEquation};
use super::sites::{DataMode, Sites};
use super::typed::{Data, Doubt};
use super::waiting::Waiting;
use crate::base::{Result, Span, deep};
use crate::data::Variable;
use crate::data::rewrite::Value;
use crate::formula::fairness::Fairness;
use crate::formula::system::NodeId;
use crate::formula::tree::Tree;
use crate::lts::Alphabet;

/// The translation of a subformula.
pub(super) type Lower<'a> = fn(&mut Lowering<'a>, &Tree, &Scope, bool) -> Result<NodeId>;

/// Which literals of an LTL formula's atoms are translated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Literals {
    /// Each atom and its negation. The numbers of nodes in certificates count on this.
    All,
    /// Those that occur in the formula.
    Occurring,
}

/// All that decides the translation of a subformula that lies in no macro.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Circumstances {
    pub address: usize,
    pub positive: bool,
    pub depth: u32,
    pub equation: Option<SignedEquation>,
    pub binder: Option<BinderId>,
    /// Those of the variables that it reads.
    pub values: Vec<Value>,
}

/// What a pass has on the typed route only.
pub(super) struct Typed<'a> {
    pub data: Data<'a>,
    pub doubts: Doubts,
    /// The nodes of the quantifiers that have been translated.
    pub quantifiers: FxHashMap<Circumstances, NodeId>,
}

impl<'a> From<Data<'a>> for Typed<'a> {
    fn from(data: Data<'a>) -> Self {
        Typed {
            data,
            doubts: Doubts::default(),
            quantifiers: FxHashMap::default(),
        }
    }
}

/// One pass. Only the `sites` of the quantifiers last from one to the next.
pub(super) struct Lowering<'a> {
    pub alphabet: &'a Alphabet,
    pub sites: &'a Sites<'a>,
    pub literals: Literals,
    pub fairness: Fairness,
    pub builder: Builder,
    pub binders: Binders<'a>,
    pub equations: Equations,
    pub macros: Macros,
    pub mentions: Mentions,
    pub typed: Option<Typed<'a>>,
    pub waiting: Waiting,
    pub guide: Option<Guide<'a>>,
}

impl<'a> Lowering<'a> {
    /// A pass that writes out at most so many `instances` of fixpoints with parameters.
    pub fn new(
        alphabet: &'a Alphabet,
        sites: &'a Sites<'a>,
        instances: usize,
        literals: Literals,
    ) -> Self {
        Lowering {
            alphabet,
            sites,
            literals,
            fairness: Fairness::InAutomaton,
            builder: Builder::default(),
            binders: Binders::new(&sites.sorts, instances),
            equations: Equations::default(),
            macros: Macros::default(),
            mentions: Mentions::default(),
            typed: None,
            waiting: Waiting::default(),
            guide: None,
        }
    }

    /// For a step that only the typed route takes.
    pub fn typed(&mut self) -> &mut Typed<'a> {
        self.typed_and_builder().0
    }

    pub fn typed_and_builder(&mut self) -> (&mut Typed<'a>, &mut Builder) {
        let typed = self.typed.as_mut().expect("this is the typed route");
        (typed, &mut self.builder)
    }

    /// The unknown node for `doubt`.
    pub fn doubtful(&mut self, doubt: &Doubt) -> NodeId {
        let (typed, builder) = self.typed_and_builder();
        typed.doubts.node(doubt, &typed.data, builder)
    }

    /// `body` for each assignment to the `variables` of the quantifier at `span`.
    pub fn for_assignments<T>(
        &mut self,
        variables: &[Variable],
        span: Span,
        scope: &Scope,
        body: &dyn Fn(&mut Self, &Scope) -> Result<T>,
    ) -> Result<Vec<T>> {
        if variables.is_empty() || self.sites.data == DataMode::Skip {
            return Ok(vec![body(self, scope)?]);
        }

        let first = &variables[0];
        let mut results = Vec::new();
        for trial in self.sites.trials(first, span, scope)? {
            let inner = scope.bind(
                &first.name.text,
                Meaning::Value(Datum::Untyped(trial.value)),
            );
            let found = deep(|| self.for_assignments(&variables[1..], span, &inner, body))?;
            if trial.counts {
                results.extend(found);
            }
        }
        Ok(results)
    }
}
