//! State formulas, one case for each operator.
//!
//! A negation makes no node. It turns the polarity, and under a negative one each operator becomes
//! its dual: `¬<a>F = [a]¬F`, `¬μX.F = νX.¬F[¬X/X]`, and so on.

use std::sync::Arc;

use super::evaluation;
use super::lowering::{Literals, Lowering};
use super::macros::{self, Application};
use super::normal_form::{Atom, NormalForm};
use super::product::{LoweredAtom, Product};
use super::scope::{Argument, BinderId, Meaning, Occurrence, Scope};
use super::streett;
use super::temporal::{ctl_operator, without_leading_all};
use super::typed::{SiteId, Truth};
use super::{premises, product};
use crate::base::limits::SORT_VALUES;
use crate::base::{Error, Result, Setting, deep, did_you_mean};
use crate::data::{Expression, Variable};
use crate::formula::buchi::{Literal, automaton};
use crate::formula::module::LIBRARY;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Kind, Logic, Mode, Path, Tree};
use crate::formula::{Language, Module};

/// An operand of a junction, or unless `positive` its negation.
#[derive(Clone, Copy)]
struct Operand<'a> {
    tree: &'a Tree,
    positive: bool,
}

impl<'a> Operand<'a> {
    fn new(tree: &'a Tree, positive: bool) -> Self {
        Operand { tree, positive }
    }
}

impl Lowering<'_> {
    /// The node for `tree`, or unless `positive` for its negation.
    pub fn formula(&mut self, tree: &Tree, scope: &Scope, positive: bool) -> Result<NodeId> {
        self.builder.spend()?;
        let at = Occurrence {
            tree,
            scope,
            positive,
        };
        let id = deep(|| self.operator(at))?;
        if !scope.module.built_in {
            self.builder.credit(id, at);
        }
        Ok(id)
    }

    fn operator(&mut self, at: Occurrence) -> Result<NodeId> {
        let Occurrence {
            scope, positive, ..
        } = at;
        match at.tree.kind() {
            Kind::Constant(truth) => Ok(self.builder.constant(*truth == positive)),
            Kind::Val(condition) => self.condition(condition, at),
            Kind::Proposition(name) => match scope.argument(name) {
                Some(argument) => self.argument(argument, positive),
                None => Ok(self.proposition(name, at)),
            },
            Kind::Call(name, arguments) => self.call(name, arguments, at),
            Kind::Recur(name, values) => self.name_with_values(name, values, at),
            Kind::Not(body) => self.formula(body, scope, !positive),
            Kind::Implies(left, right) => self.implication(left, right, at),
            Kind::Iff(left, right) => self.equivalence(left, right, at),
            Kind::Junction(mode, parts) => {
                let operands = parts.iter().map(|part| Operand::new(part, positive));
                self.junction(mode.under(positive), operands, scope)
            }
            Kind::Modal(mode, path, body) => self.modality(mode.under(positive), path, body, at),
            Kind::Fixpoint(_, _, parameters, _) => self.fixpoint(parameters, at),
            Kind::Quantified(..) if self.typed.is_some() => {
                self.typed_quantifier(at, Lowering::formula)
            }
            Kind::Quantified(mode, variables, body) => {
                self.quantifier(mode.under(positive), variables, body, at)
            }
            Kind::Logic(Logic::Ctl, body) => self.formula(body, scope, positive),
            Kind::Logic(Logic::Ltl, body) => self.ltl(without_leading_all(body), scope, positive),
            Kind::Paths(mode, body) => self.ctl(*mode, body, at),
            Kind::Temporal(..) => Err(path_for_state(at)),
            Kind::Actions(_) => Err(at.error(
                "a set of actions is a formula only in LTL; write `<a>tt` for a possible step",
            )),
        }
    }

    /// `val(condition)`.
    fn condition(&mut self, condition: &Expression, at: Occurrence) -> Result<NodeId> {
        if let Some(typed) = &mut self.typed {
            return match typed.data.condition(condition, at.scope)? {
                Truth::Known(truth) => Ok(self.builder.constant(truth == at.positive)),
                Truth::Doubtful(doubt) => Ok(self.doubtful(&doubt)),
            };
        }
        match evaluation::truth(self.sites, condition, at.scope)? {
            Some(truth) => Ok(self.builder.constant(truth == at.positive)),
            None => Ok(self.builder.share(Node::Unknown)),
        }
    }

    /// `left => right` is `¬left ∨ right`.
    fn implication(&mut self, left: &Tree, right: &Tree, at: Occurrence) -> Result<NodeId> {
        let mode = Mode::Any.under(at.positive);
        if is_guard(left) || is_guard(right) {
            let operands = [
                Operand::new(left, !at.positive),
                Operand::new(right, at.positive),
            ];
            return self.junction(mode, operands, at.scope);
        }

        let unless = self.formula(left, at.scope, !at.positive)?;
        let then = self.formula(right, at.scope, at.positive)?;
        let id = self.builder.junction(mode, vec![unless, then]);
        // Equal sides make one node, which is not the implication's own.
        if unless != then {
            premises::note_implication(&mut self.builder.system, id, unless, left, at);
        }
        Ok(id)
    }

    /// `left <=> right` is `(left ∧ right) ∨ (¬left ∧ ¬right)`. Its negation is `left <=> ¬right`.
    fn equivalence(&mut self, left: &Tree, right: &Tree, at: Occurrence) -> Result<NodeId> {
        let both = [Operand::new(left, true), Operand::new(right, at.positive)];
        let both = self.junction(Mode::All, both, at.scope)?;
        let neither = [Operand::new(left, false), Operand::new(right, !at.positive)];
        let neither = self.junction(Mode::All, neither, at.scope)?;
        Ok(self.builder.junction(Mode::Any, vec![both, neither]))
    }

    /// Guards on data come first: one that settles the junction keeps the rest from being
    /// evaluated, and excuses the faults of the other guards.
    fn junction<'t>(
        &mut self,
        mode: Mode,
        operands: impl IntoIterator<Item = Operand<'t>>,
        scope: &Scope,
    ) -> Result<NodeId> {
        let (guards, others): (Vec<_>, Vec<_>) = operands
            .into_iter()
            .partition(|operand| is_guard(operand.tree));

        if !guards.is_empty()
            && let Some(blocked) = self.blocked_modality(mode, &others, scope)?
        {
            return self.formula(blocked.tree, scope, blocked.positive);
        }

        let mut lowered = Vec::new();
        let mut first_fault = None;
        for guard in guards {
            match self.formula(guard.tree, scope, guard.positive) {
                Ok(id) if id == self.decisive(mode) => return Ok(id),
                Ok(id) if id == self.neutral(mode) => {}
                Ok(id) => lowered.push(id),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        if let Some(fault) = first_fault {
            return Err(fault);
        }

        let has_doubts = self.typed.is_some() && !lowered.is_empty();
        for other in others {
            lowered.push(self.formula(other.tree, scope, other.positive)?);
        }
        if has_doubts && lowered.contains(&self.decisive(mode)) {
            return Ok(self.decisive(mode));
        }
        Ok(self.builder.junction(mode, lowered))
    }

    /// Among several variables, one of the `operands` that settles a junction because a
    /// representative cannot pass its path. The labels then give the tuples to try, where the
    /// junction's guards might give them all.
    fn blocked_modality<'t>(
        &mut self,
        mode: Mode,
        operands: &[Operand<'t>],
        scope: &Scope,
    ) -> Result<Option<Operand<'t>>> {
        let is_tuple = scope.has_representative() && scope.typed_values().count() > 1;
        if !is_tuple || self.alphabet.labels.len() > SORT_VALUES {
            return Ok(None);
        }
        for &operand in operands {
            if let Kind::Modal(own, path, _) = operand.tree.kind()
                && own.under(operand.positive) != mode
                && self.is_blocked(path, scope)?
            {
                return Ok(Some(operand));
            }
        }
        Ok(None)
    }

    /// The constant that settles a junction. Asking for it may make its node.
    fn decisive(&mut self, mode: Mode) -> NodeId {
        self.builder.constant(mode == Mode::Any)
    }

    /// The constant that adds nothing to a junction. Asking for it may make its node.
    fn neutral(&mut self, mode: Mode) -> NodeId {
        self.builder.constant(mode == Mode::All)
    }

    /// A quantifier is the junction of its instances.
    fn quantifier(
        &mut self,
        mode: Mode,
        variables: &[Variable],
        body: &Tree,
        at: Occurrence,
    ) -> Result<NodeId> {
        let mut instances =
            self.for_assignments(variables, at.tree.span(), at.scope, &|this, inner| {
                this.formula(body, inner, at.positive)
            })?;
        let neutral = self.neutral(mode);
        instances.retain(|&instance| instance != neutral);
        Ok(self.builder.junction(mode, instances))
    }

    /// `<path>body` or `[path]body`.
    fn modality(&mut self, mode: Mode, path: &Path, body: &Tree, at: Occurrence) -> Result<NodeId> {
        // What follows a step that matches no label for these values is never evaluated for them.
        let is_unreachable = if at.scope.typed_values().next().is_some() {
            self.is_blocked(path, at.scope)?
        } else {
            self.sites.stands_for_the_rest(at.scope) && self.is_impassable(path, at.scope)?
        };
        if is_unreachable && at.scope.has_representative() && self.alphabet.unexplored.is_none() {
            return Ok(self.neutral(mode));
        }
        let then = if is_unreachable {
            self.builder.constant(true)
        } else {
            self.formula(body, at.scope, at.positive)?
        };

        let first = self.builder.next_id();
        let id = self.whole_path(mode, path, then, at.scope)?;
        if mode == Mode::All {
            let lowered = premises::LoweredBox {
                path,
                body,
                then,
                first,
            };
            premises::note_box(&mut self.builder.system, &lowered, at);
        }
        Ok(id)
    }

    /// A `mu` or `nu` is its instance for the initial values of its `parameters`.
    fn fixpoint(&mut self, parameters: &[Variable], at: Occurrence) -> Result<NodeId> {
        let first_site = match &self.typed {
            Some(typed) => typed.data.next_site(),
            None => SiteId::default(),
        };
        let binder = self.binders.declare(at, first_site);
        let initial: Vec<Expression> = parameters
            .iter()
            .filter_map(|parameter| parameter.initial.clone())
            .collect();
        if self.typed.is_some() {
            return self.typed_instance(binder, &initial, at);
        }
        let values = evaluation::values(self.sites, &initial, at.scope)?;
        self.binders
            .instance(binder, Ok(values), at, &mut self.builder)
    }

    /// The instance of `binder` for the values of `arguments`, on the typed route.
    fn typed_instance(
        &mut self,
        binder: BinderId,
        arguments: &[Expression],
        at: Occurrence,
    ) -> Result<NodeId> {
        let first_site = self.binders.first_site(binder);
        match self
            .typed()
            .data
            .parameters(arguments, first_site, at.scope)?
        {
            Ok(values) => self
                .binders
                .instance(binder, Ok(values), at, &mut self.builder),
            Err(doubt) => Ok(self.doubtful(&doubt)),
        }
    }

    /// `name(values)`: a fixpoint's variable, or else a proposition, which `.mcf` does not have.
    fn name_with_values(
        &mut self,
        name: &str,
        values: &[Expression],
        at: Occurrence,
    ) -> Result<NodeId> {
        if let Some(&Meaning::Fixpoint(binder)) = at.scope.find(name) {
            if self.typed.is_some() {
                return self.typed_instance(binder, values, at);
            }
            let values = evaluation::values(self.sites, values, at.scope);
            return self.binders.instance(binder, values, at, &mut self.builder);
        }
        if at.scope.module.language == Language::Mcf {
            return self.call(name, &[], at);
        }
        if self.typed.is_some() {
            return self.typed_proposition(at);
        }
        let term = evaluation::term(self.sites, name, values, at.scope)?;
        Ok(self.indexed_proposition(&term, at))
    }

    /// A fixpoint's variable, a macro's parameter, or a name that a file defines.
    fn call(&mut self, name: &str, arguments: &[Tree], at: Occurrence) -> Result<NodeId> {
        match at.scope.find(name) {
            Some(_) if !arguments.is_empty() => {
                return Err(at.error(format!("`{name}` takes no arguments")));
            }
            Some(&Meaning::Fixpoint(binder)) => {
                let values = Ok(Vec::new());
                return self.binders.instance(binder, values, at, &mut self.builder);
            }
            Some(Meaning::Argument(argument)) => return self.argument(argument, at.positive),
            Some(Meaning::Value(_)) | None => {}
        }

        if let Some((module, index)) = at.scope.module.find(name) {
            return self.definition(module, index, arguments, at);
        }
        match name {
            "T" if arguments.is_empty() => Ok(self.builder.constant(at.positive)),
            "F" if arguments.is_empty() => Ok(self.builder.constant(!at.positive)),
            "delay" => Err(at.error("munu does not check formulas with time (`delay`)")),
            _ => Err(not_defined(name, at)),
        }
    }

    /// What a macro was given, translated where it was written.
    fn argument(&mut self, argument: &Argument, positive: bool) -> Result<NodeId> {
        if let Some(known) = argument.lowered.get(positive) {
            return Ok(known);
        }
        let id = self.formula(&argument.tree, &argument.scope, positive)?;
        argument.lowered.set(positive, id);
        Ok(id)
    }

    /// The equation or macro that is the statement `index` of `module`.
    fn definition(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        arguments: &[Tree],
        at: Occurrence,
    ) -> Result<NodeId> {
        let definition = &module.statements[index];
        let parameters = macros::parameters(definition, arguments.len(), at)?;
        if parameters.is_empty() {
            return Ok(self.equations.node(module, index, at, &mut self.builder));
        }

        let mut inner = macros::enter(module, definition, at)?;
        let arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.macros.argument(argument, at.scope))
            .collect();
        let application = Application::new(&definition.body, &arguments, at.positive);
        if let Some(&known) = self.macros.applications.get(&application) {
            return Ok(known);
        }

        for (parameter, argument) in parameters.iter().zip(arguments) {
            inner = inner.bind(parameter, Meaning::Argument(argument));
        }
        let id = self.formula(&definition.body, &inner, at.positive)?;
        self.macros.applications.insert(application, id);
        Ok(id)
    }

    /// `A body` or `E body`: an operator of CTL is a macro of `formulas/ctl.hml`.
    fn ctl(&mut self, mode: Mode, body: &Tree, at: Occurrence) -> Result<NodeId> {
        let (name, operands) = ctl_operator(mode, body, &at.scope.module)?;
        let Some((module, index)) = LIBRARY.find(&name) else {
            return Err(Error::bug(format_args!("{name} has no definition")));
        };
        self.definition(module, index, operands, at)
    }

    /// An LTL formula fails where the automaton of its negation accepts some path.
    fn ltl(&mut self, tree: &Tree, scope: &Scope, positive: bool) -> Result<NodeId> {
        let negation = self.negated_normal_form(tree, scope)?;
        let (rest, premises) = self.fairness.part(&negation.formula);
        let automaton = automaton(rest)?;
        if !premises.is_empty() {
            let system = &mut self.builder.system;
            system.fairness_premises = system.fairness_premises.max(premises.len());
            system.denies_fairness |= !positive;
        }

        // So "some path is accepted" has the opposite polarity.
        let accepts = !positive;
        let inside = scope.clone().deeper(product::NESTED_FIXPOINTS);
        let atoms = self.atoms(&negation, &inside, accepts);

        let product = Product {
            builder: &mut self.builder,
            automaton: &automaton,
            atoms,
            steps: self.alphabet.labels.of_runs(),
            positive: accepts,
        };
        if premises.is_empty() {
            return product.build(scope.depth);
        }
        streett::build(product, &premises, scope.depth)
    }

    /// The atoms of `form`, for a product whose polarity is `positive`.
    fn atoms(&mut self, form: &NormalForm, scope: &Scope, positive: bool) -> Vec<LoweredAtom> {
        let mut lowered = Vec::new();
        for (number, atom) in form.atoms.iter().enumerate() {
            match atom {
                Atom::State(tree) => {
                    let [fails, holds] = [false, true].map(|holds| {
                        let literal = Literal {
                            atom: number,
                            holds,
                        };
                        if self.literals == Literals::All || form.literals.contains(&literal) {
                            self.formula(tree, scope, holds == positive)
                        } else {
                            Err(Error::bug(
                                "an automaton has a literal that its formula lacks",
                            ))
                        }
                    });
                    lowered.push(LoweredAtom::State { fails, holds });
                }
                Atom::Action { labels, .. } => lowered.push(LoweredAtom::Action(labels.clone())),
            }
        }
        lowered
    }
}

/// Whether it speaks of data alone.
fn is_guard(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Val(_) => true,
        Kind::Not(_) | Kind::Junction(..) | Kind::Implies(..) => {
            deep(|| tree.kind().children().into_iter().all(is_guard))
        }
        _ => false,
    }
}

fn not_defined(name: &str, at: Occurrence) -> Error {
    let known = at.scope.names().chain(at.scope.module.names());
    let help = did_you_mean(name, known).unwrap_or_else(|| {
        format!("bind it, as in `nu {name}. …`, or put a proposition in double quotes")
    });
    at.error(format!("`{name}` is not defined")).help(help)
}

fn path_for_state(at: Occurrence) -> Error {
    let help = format!(
        "a formula about every path is LTL: give it to {}, bare or as `A(…)`. In CTL each \
         operator has its own `A` or `E`, and adding one changes the meaning",
        Setting::Ltl
    );
    at.error("this operator speaks of a path, but a state is meant here")
        .help(help)
}
