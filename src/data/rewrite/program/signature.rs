//! All that is known of a theory's functions before their equations are compiled.

use std::sync::Arc;

use super::definition::{Definition, Native, Program, Rules, bit, parts};
use crate::base::graph::Components;
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{DefinitionId, Head};
use crate::data::typed::{Equation, Function, FunctionId, Role, Sort, Term, TermKind, Theory};

/// The definitions of `theory`, still without rules.
pub(super) fn signature(theory: &Arc<Theory>) -> Program {
    let mut program = Program {
        theory: theory.clone(),
        definitions: Vec::new(),
        names: Vec::new(),
        ranks: vec![0; theory.functions.len()],
        operators: Default::default(),
        completed: Default::default(),
        sites: Default::default(),
    };

    for (index, function) in theory.functions.iter().enumerate() {
        add_function(&mut program, FunctionId(index as u32), function);
    }
    for sort in &theory.sorts {
        for (rank, constructor) in sort.constructors.iter().enumerate() {
            program.ranks[constructor.index()] = rank as u32;
        }
    }
    for (index, equation) in theory.equations.iter().enumerate() {
        add_equation(&mut program, index, equation);
    }

    mark_recursion(&mut program);
    program
}

fn definition(name: &str, lists: &[usize], parameters: &[Sort], result: &Sort) -> Definition {
    Definition {
        name: name.into(),
        lists: lists.to_vec(),
        parameters: parameters.to_vec(),
        result: result.clone(),
        native: Native::Nothing,
        equations: Vec::new(),
        is_recursive: false,
        may_recurse: false,
        skippable: 0,
        rules: Rules::default(),
    }
}

/// Adds a definition for each number of argument lists that `function` can take.
fn add_function(program: &mut Program, id: FunctionId, function: &Function) {
    let first = program.definitions.len();
    program.names.push(DefinitionId(first as u32));

    let mut lists = Vec::new();
    let mut parameters = Vec::new();
    let mut result = &function.sort;
    loop {
        let stage = definition(&function.name, &lists, &parameters, result);
        program.definitions.push(stage);

        let Sort::Function(domain, range) = result else {
            break;
        };
        lists.push(domain.len());
        parameters.extend_from_slice(domain);
        result = range;
    }

    let native = match &function.role {
        Role::Map => return,
        Role::Global => Native::Global,
        Role::Constructor(sort) if program.theory.sorts[sort.index()].is_struct => {
            Native::Construct(Head::Struct(id))
        }
        Role::Constructor(_) => Native::Construct(Head::Constructed(id)),
        Role::Projection(fields) => Native::Project(fields.clone()),
        Role::Recogniser(constructors) => Native::Recognise(constructors.clone()),
    };
    let is_applied = !lists.is_empty() && !matches!(native, Native::Global);
    program.definitions[first + usize::from(is_applied)].native = native;
}

fn add_equation(program: &mut Program, index: usize, equation: &Equation) {
    let id = match program.spine(&equation.left) {
        Some((id, _)) => Some(id),
        None => operator(program, &equation.left),
    };
    let Some(id) = id else {
        return;
    };

    let mut read = equation.right.free_slots();
    read.extend(equation.condition.iter().flat_map(Term::free_slots));
    let mut skippable = 0;
    for (position, argument) in arguments(program, equation).into_iter().enumerate() {
        if matches!(argument.kind, TermKind::Variable(slot) if !read.contains(&slot)) {
            skippable |= bit(position);
        }
    }

    let definition = &mut program.definitions[id.index()];
    definition.equations.push(index);
    if matches!(definition.native, Native::Nothing) {
        definition.skippable |= skippable;
    }
}

/// The arguments or operands of an equation's left side.
pub(super) fn arguments<'t>(program: &Program, equation: &'t Equation) -> Vec<&'t Term> {
    match program.spine(&equation.left) {
        Some((_, arguments)) => arguments,
        None => equation.left.children(),
    }
}

/// The definition for the built-in at the top of `left`, if that is undefined anywhere.
fn operator(program: &mut Program, left: &Term) -> Option<DefinitionId> {
    let TermKind::Builtin(builtin, operands) = &left.kind else {
        return None;
    };
    let next = DefinitionId(program.definitions.len() as u32);
    let (id, native) = match &operands.first()?.sort {
        Sort::Declared(sort) => {
            let id = program.operators.entry((*builtin, *sort)).or_insert(next);
            (*id, Native::Operator(*builtin))
        }
        sort if is_partial(*builtin) => {
            let id = program
                .completed
                .entry((*builtin, sort.clone()))
                .or_insert(next);
            (*id, Native::Completed(*builtin))
        }
        _ => return None,
    };

    if id == next {
        let parameters: Vec<Sort> = operands.iter().map(|term| term.sort.clone()).collect();
        let lists = [parameters.len()];
        let mut added = definition(builtin.spelling(), &lists, &parameters, &left.sort);
        added.native = native;
        // It is not in the call graph, since any comparison may lead to it.
        added.is_recursive = true;
        added.may_recurse = true;
        program.definitions.push(added);
    }
    Some(id)
}

fn is_partial(builtin: Builtin) -> bool {
    use Builtin::{At, Convert, Divide, Pick, Rhead, Rtail, Tail};
    matches!(
        builtin,
        Builtin::Head | Tail | Rhead | Rtail | At | Pick | Divide | Convert(..)
    )
}

/// For each function, the functions that its equations name.
fn call_graph(program: &Program) -> Vec<Vec<u32>> {
    let mut callees = vec![Vec::new(); program.names.len()];
    for equation in &program.theory.equations {
        let mut head = &equation.left;
        while let TermKind::Apply(function, _) = &head.kind {
            head = function;
        }
        let TermKind::Function(caller) = head.kind else {
            continue;
        };

        let evaluated = equation.condition.iter().chain([&equation.right]);
        for part in evaluated.flat_map(parts) {
            if let TermKind::Function(callee) = part.kind {
                callees[caller.index()].push(callee.0);
            }
        }
    }
    callees
}

fn mark_recursion(program: &mut Program) {
    let callees = call_graph(program);
    let count = callees.len();
    let components = Components::of(count, 0..count as u32, |function| {
        callees[function as usize].iter().copied()
    });

    let mut may_recurse = vec![false; count];
    for members in components.iter() {
        let called = &callees[members[0] as usize];
        let is_recursive = members.len() > 1 || called.contains(&members[0]);
        let reaches = is_recursive || called.iter().any(|&callee| may_recurse[callee as usize]);

        for &member in members {
            may_recurse[member as usize] = reaches;
            let first = program.names[member as usize].index();
            for definition in &mut program.definitions[first..] {
                definition.is_recursive = is_recursive;
                definition.may_recurse = reaches;
                if !matches!(definition.result, Sort::Function(..)) {
                    break;
                }
            }
        }
    }
}
