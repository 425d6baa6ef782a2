//! From equations to rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compile::Compiler;
use super::definition::{
    Definition, Index, IndexKey, Native, Pattern, Program, Rule, Rules, bit, index_key, parts,
};
use super::overlap::{Outline, add_rivals};
use super::signature::{arguments, signature};
use crate::base::deep;
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Store, Value};
use crate::data::typed::{Equation, Slot, Sort, Term, TermKind, Theory};

/// Up to this many rules are tried one after another.
const UNINDEXED_RULES: usize = 4;
/// An index is not worth more entries than this.
const INDEX_ENTRIES: usize = 1 << 20;
/// Parts of an equation from which a call costs more than looking it up.
const REMEMBERED_PARTS: usize = 12;

pub(in crate::data::rewrite) fn build(theory: &Arc<Theory>, store: &Store) -> Program {
    let mut program = signature(theory);
    for index in 0..program.definitions.len() {
        let rules = rules(&program, store, &program.definitions[index]);
        program.definitions[index].rules = rules;
    }
    program
}

fn rules(program: &Program, store: &Store, definition: &Definition) -> Rules {
    let mut layout = Layout {
        items: FxHashMap::default(),
        arguments: (0..definition.parameters.len()).collect(),
    };
    let mut left_sides = Vec::new();
    for &index in &definition.equations {
        let equation = &program.theory.equations[index];
        if let Some(left) = LeftSide::of(program, store, definition, equation, &mut layout) {
            left_sides.push((index, left));
        }
    }

    let mut rules = Rules::default();
    let mut outlines = Vec::new();
    for (index, left) in left_sides {
        let equation = &program.theory.equations[index];
        outlines.push(Outline::of(equation, &left.slots));

        let mut inspects = left.inspects;
        if let Some(condition) = &equation.condition {
            inspects |= layout.arguments_of(condition, &left.slots);
        }
        let needs = inspects | layout.arguments_of(&equation.right, &left.slots);

        let mut compiler = Compiler::new(program, store, left.slots, layout.arguments.len());
        rules.all.push(Rule {
            equation: index,
            patterns: left.patterns.into(),
            condition: equation.condition.as_ref().map(|term| compiler.op(term)),
            right: compiler.op(&equation.right),
            inspects,
            needs,
            rivals: Vec::new(),
        });
        rules.frame_size = rules.frame_size.max(compiler.frame_size);
        rules.is_remembered |= is_costly(program, equation);
    }

    add_rivals(&mut rules.all, &outlines);
    rules.is_remembered |= rules.all.iter().any(|rule| !rule.rivals.is_empty());
    rules.index = index(store, &rules.all, definition.parameters.len());
    rules
}

fn is_costly(program: &Program, equation: &Equation) -> bool {
    let evaluated = equation.condition.iter().chain([&equation.right]);
    for (count, part) in evaluated.flat_map(parts).enumerate() {
        let does_work = match &part.kind {
            TermKind::Apply(..) => program.spine(part).is_none_or(|(id, _)| {
                let callee = program.definition(id);
                !callee.equations.is_empty() || matches!(callee.native, Native::Nothing)
            }),
            TermKind::Binder(..) | TermKind::Update(_) => true,
            _ => false,
        };
        if does_work || count >= REMEMBERED_PARTS {
            return true;
        }
    }
    false
}

/// The slots that the rules of one definition take their arguments apart into.
struct Layout {
    /// For a slot and a head that it may hold, the slot of the first item.
    items: FxHashMap<(u32, Head), u32>,
    /// For each slot, the argument that it is a part of.
    arguments: Vec<usize>,
}

impl Layout {
    fn first_item(&mut self, slot: u32, head: Head, count: usize) -> u32 {
        *self.items.entry((slot, head)).or_insert_with(|| {
            let first = self.arguments.len();
            let argument = self.arguments[slot as usize];
            self.arguments.resize(first + count, argument);
            first as u32
        })
    }

    fn bit(&self, slot: u32) -> u64 {
        bit(self.arguments[slot as usize])
    }

    /// A bit for each argument that `term` reads.
    fn arguments_of(&self, term: &Term, slots: &FxHashMap<Slot, u32>) -> u64 {
        let free = term.free_slots();
        let read = free.iter().filter_map(|slot| slots.get(slot));
        read.fold(0, |bits, &slot| bits | self.bit(slot))
    }
}

struct LeftSide {
    patterns: Vec<Pattern>,
    /// Where each variable of the equation lies.
    slots: FxHashMap<Slot, u32>,
    inspects: u64,
}

impl LeftSide {
    /// `None` if it never matches, as `f(n + 1)` does not.
    fn of(
        program: &Program,
        store: &Store,
        definition: &Definition,
        equation: &Equation,
        layout: &mut Layout,
    ) -> Option<LeftSide> {
        let mut reader = PatternReader {
            program,
            store,
            equation,
            layout,
            left: LeftSide {
                patterns: Vec::new(),
                slots: FxHashMap::default(),
                inspects: 0,
            },
        };
        reader.items(0, &arguments(program, equation), &definition.parameters)?;
        Some(reader.left)
    }
}

struct PatternReader<'a> {
    program: &'a Program,
    store: &'a Store,
    equation: &'a Equation,
    layout: &'a mut Layout,
    left: LeftSide,
}

impl PatternReader<'_> {
    fn items(&mut self, first: u32, terms: &[&Term], sorts: &[Sort]) -> Option<()> {
        for ((slot, term), sort) in (first..).zip(terms).zip(sorts) {
            deep(|| self.pattern(slot, term, sort))?;
        }
        Some(())
    }

    /// Adds the tests for `term`, which stands where `sort` is wanted.
    fn pattern(&mut self, slot: u32, term: &Term, sort: &Sort) -> Option<()> {
        let constant = match &term.kind {
            TermKind::Variable(variable) => return self.variable(slot, *variable, sort),
            TermKind::Function(_) | TermKind::Apply(..) => return self.call(slot, term),
            TermKind::Builtin(Builtin::Cons, operands) => {
                let rest = self.cell(slot, &operands[0], sort)?;
                return deep(|| self.pattern(rest, &operands[1], sort));
            }
            TermKind::List(elements) => return self.list(slot, elements, sort),
            TermKind::Bool(truth) => Value::truth(*truth),
            TermKind::Number(number) => self.store.number(&number.clone().into(), &mut 0),
            TermKind::Set(elements) if elements.is_empty() => Value::EMPTY_SET,
            TermKind::Bag(entries) if entries.is_empty() => Value::EMPTY_BAG,
            _ => return None,
        };
        self.test(slot, Pattern::Is(slot, constant));
        Some(())
    }

    fn test(&mut self, slot: u32, pattern: Pattern) {
        self.left.inspects |= self.layout.bit(slot);
        self.left.patterns.push(pattern);
    }

    fn variable(&mut self, slot: u32, variable: Slot, sort: &Sort) -> Option<()> {
        // mCRL2 wraps a number of a narrower sort in a conversion, which no value matches.
        let mut declared = self.equation.variables.iter();
        let own = &declared.find(|declared| declared.slot == variable)?.sort;
        if matches!((own, sort), (Sort::Numbers(own), Sort::Numbers(wanted)) if own < wanted) {
            return None;
        }

        let first = *self.left.slots.entry(variable).or_insert(slot);
        if first != slot {
            self.left.inspects |= self.layout.bit(first);
            self.test(slot, Pattern::Same(first, slot));
        }
        Some(())
    }

    fn call(&mut self, slot: u32, term: &Term) -> Option<()> {
        let (id, arguments) = self.program.spine(term)?;
        let definition = self.program.definition(id);
        let head = match definition.native {
            Native::Construct(head) => head,
            _ => Head::Call(id),
        };
        if arguments.is_empty() {
            self.test(slot, Pattern::Is(slot, self.store.make(head, &[])));
            return Some(());
        }

        let first = self.layout.first_item(slot, head, arguments.len());
        let end = first + arguments.len() as u32;
        self.test(slot, Pattern::Node(slot, head, first..end));
        self.items(first, &arguments, &definition.parameters)
    }

    fn list(&mut self, slot: u32, elements: &[Term], sort: &Sort) -> Option<()> {
        let mut rest = slot;
        for element in elements {
            rest = self.cell(rest, element, sort)?;
        }
        self.test(rest, Pattern::Is(rest, Value::EMPTY_LIST));
        Some(())
    }

    /// Adds the tests for a list that starts with `element`. Returns the slot of its rest.
    fn cell(&mut self, slot: u32, element: &Term, sort: &Sort) -> Option<u32> {
        let first = self.layout.first_item(slot, Head::Cons(0), 2);
        self.test(slot, Pattern::Node(slot, Head::Cons(0), first..first + 2));

        let element_sort = match sort {
            Sort::Container(_, element_sort) => element_sort,
            _ => &element.sort,
        };
        deep(|| self.pattern(first, element, element_sort))?;
        Some(first + 1)
    }
}

/// What `rule` demands of the top of `argument`.
fn key_at(store: &Store, rule: &Rule, argument: usize) -> Option<IndexKey> {
    rule.patterns.iter().find_map(|pattern| match *pattern {
        Pattern::Is(slot, value) if slot as usize == argument => Some(index_key(store, value)),
        Pattern::Node(slot, head, _) if slot as usize == argument => Some((head, Value::NONE)),
        _ => None,
    })
}

/// The index on the argument that leaves the fewest rules to try.
fn index(store: &Store, rules: &[Rule], arity: usize) -> Index {
    let mut best = Index {
        all: (0..rules.len() as u32).collect(),
        ..Index::default()
    };
    if rules.len() <= UNINDEXED_RULES {
        return best;
    }

    let mut fewest = rules.len();
    for argument in 0..arity {
        let mut by_key: FxHashMap<IndexKey, Vec<u32>> = FxHashMap::default();
        let mut others = Vec::new();
        for (position, rule) in (0..).zip(rules) {
            match key_at(store, rule, argument) {
                Some(key) => by_key.entry(key).or_default().push(position),
                None => others.push(position),
            }
        }

        let longest = by_key.values().map(Vec::len).max().unwrap_or(0) + others.len();
        if longest < fewest && by_key.len() * others.len() <= INDEX_ENTRIES {
            for positions in by_key.values_mut() {
                positions.extend(&others);
                positions.sort_unstable();
            }
            fewest = longest;
            best.argument = Some(argument);
            best.by_key = by_key;
            best.others = others;
        }
    }
    best
}
