//! A comparison as the page draws it: both pictures, the related states, and the formula in parts.

use serde_json::{Value, json};

use super::pictures::picture;
use super::window::{Focus, WHOLE, Window};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::formula::tree::Tree;
use crate::formula::{Formula, Printer, Syntax};
use crate::lts::{Lts, StateId};
use crate::query::ask::Session;
use crate::query::ask::compare::Compare;
use crate::query::{AnyRelation, TimedRelation, plan};
use crate::relation::{self, Question, Quotient, Relation, Sides};

/// So many subformulas are checked, to show where each holds.
const PARTS: usize = 300;

pub(super) fn side_by_side(compare: &Compare, session: &Session) -> Result<Value> {
    let comparison = compare.ask(session)?.comparison;
    let systems = compare.models.systems(session)?;
    let view = View {
        shown: systems
            .each_ref()
            .map(|lts| Window::of(lts, Focus::default(), None).states),
        systems,
        budget: &session.budget,
    };

    let classes = match comparison.criterion.relation {
        AnyRelation::Untimed(relation) => Some(view.classes(relation)?),
        AnyRelation::Timed(TimedRelation::UntimedBisim) => Some(view.classes(Relation::Bisim)?),
        // The others are no relations between the states of these pictures.
        AnyRelation::Timed(_) => None,
    };
    Ok(json!({
        "pictures": view.systems.each_ref().map(|lts| picture(lts, Focus::default(), None)),
        "classes": classes,
        "formula": comparison.distinction().map(|distinction| view.lines(&distinction.formula)),
    }))
}

struct View<'a> {
    systems: [Lts; 2],
    /// The states in each picture.
    shown: [Vec<StateId>; 2],
    budget: &'a Budget,
}

/// Shown states that are equivalent.
struct Group {
    /// Their first one's class in the quotient.
    class: StateId,
    members: [Vec<StateId>; 2],
}

impl View<'_> {
    /// For each side, the shown states that have an equivalent on the other, each with a number
    /// that those share.
    fn classes(&self, relation: Relation) -> Result<[Vec<[usize; 2]>; 2]> {
        let mut groups = self.groups(relation)?;
        groups.retain(|group| group.members.iter().all(|members| !members.is_empty()));

        let mut numbered = [Vec::new(), Vec::new()];
        for (number, group) in groups.iter().enumerate() {
            for (side, members) in group.members.iter().enumerate() {
                numbered[side].extend(members.iter().map(|state| [state.index(), number]));
            }
        }
        Ok(numbered)
    }

    fn groups(&self, relation: Relation) -> Result<Vec<Group>> {
        // Each question is about the quotient, which is small however large the two are.
        let mut sides = Sides::new(&self.systems[0], &self.systems[1])?;
        let has_quotient = relation.is_symmetric() && relation != Relation::Congruence;
        let quotient = Quotient::of(
            &sides.lts,
            if has_quotient {
                relation
            } else {
                Relation::Bisim
            },
            self.budget,
        )?;
        let offsets = [0, sides.left_states];
        sides.lts = quotient.lts;

        let mut groups = Vec::new();
        for (side, states) in self.shown.iter().enumerate() {
            for &state in states {
                let class = quotient.class_of[offsets[side] + state.index()];
                let index = self.group_of(class, &mut groups, relation, &mut sides)?;
                groups[index].members[side].push(state);
            }
        }
        Ok(groups)
    }

    /// The index of the group that is equivalent to `class`, which is added if there is none.
    fn group_of(
        &self,
        class: StateId,
        groups: &mut Vec<Group>,
        relation: Relation,
        quotient: &mut Sides,
    ) -> Result<usize> {
        let is_affordable = quotient.lts.state_count() <= 2 * WHOLE;
        let question = Question {
            relation,
            below: None,
        };

        for (index, group) in groups.iter().enumerate() {
            if group.class == class {
                return Ok(index);
            }
            quotient.initial = [vec![class], vec![group.class]];
            if is_affordable
                && relation::decide(quotient, question, self.budget)?
                    .unmatched
                    .is_none()
            {
                return Ok(index);
            }
        }
        groups.push(Group {
            class,
            members: [Vec::new(), Vec::new()],
        });
        Ok(groups.len() - 1)
    }

    /// The formula and then each of its definitions.
    fn lines(&self, formula: &Formula) -> Vec<Value> {
        let mut allowance = PARTS;
        let mut lines = vec![self.line(String::new(), &formula.tree, formula, &mut allowance)];
        for statement in &formula.module.statements {
            if let Some(name) = &statement.name
                && statement.defines()
            {
                lines.push(self.line(
                    format!("{name} = "),
                    &statement.body,
                    formula,
                    &mut allowance,
                ));
            }
        }
        lines
    }

    /// The text, and for each closed subformula where it stands, in UTF-16 units, and where it holds.
    fn line(
        &self,
        opening: String,
        body: &Tree,
        formula: &Formula,
        allowance: &mut usize,
    ) -> Value {
        let mut printer = Printer::new(Syntax::Hml);
        printer.text = opening;
        printer.parts = Some(Vec::new());
        printer.whole(body);

        let mut parts = Vec::new();
        for (tree, range) in printer.parts.iter().flatten().rev().take(*allowance) {
            // A subformula with a free variable holds nowhere in particular.
            let Ok(states) = self.holding(&formula.with(tree.clone())) else {
                continue;
            };
            let [start, end] =
                [range.start, range.end].map(|at| printer.text[..at].encode_utf16().count());
            parts.push(json!({ "start": start, "end": end, "states": states }));
        }
        *allowance -= parts.len();
        json!({ "text": printer.text, "parts": parts })
    }

    /// For each side, the shown states that satisfy `formula`.
    fn holding(&self, formula: &Formula) -> Result<Vec<Vec<usize>>> {
        let mut sides = Vec::new();
        for (mut lts, shown) in self.systems.iter().zip(&self.shown) {
            let satisfying = plan::satisfying(&mut lts, formula, self.budget)?;
            let holding = shown
                .iter()
                .filter(|state| satisfying.binary_search(state).is_ok());
            sides.push(holding.map(|state| state.index()).collect());
        }
        Ok(sides)
    }
}
