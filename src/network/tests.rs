//! Networks of counters, which are written in no language.

use std::collections::BTreeSet;

use super::*;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{Constants, Lts, Vocabulary};

/// Counters that go `up` from 0 to `top`, and then back to 0 by the co-action `'up`.
struct Counters {
    top: u32,
    actions: Actions,
    proposition_names: Vec<String>,
    /// How many more times the network may ask for offers.
    questions_left: u32,
}

impl Components for Counters {
    fn offers(&mut self, LocalId(value): LocalId) -> Result<Vec<Offer>> {
        assert!(self.questions_left > 0, "a local state is expanded twice");
        self.questions_left -= 1;

        let up = self.actions.intern("up".into(), Vec::new());
        let action = if value < self.top { up } else { up.partner() };
        let target = LocalId((value + 1) % (self.top + 1));
        Ok(vec![Offer { action, target }])
    }

    fn propositions(&self, LocalId(value): LocalId) -> &[PropositionId] {
        if value == self.top {
            &[PropositionId(0)]
        } else {
            &[]
        }
    }

    fn proposition_names(&self) -> &[String] {
        &self.proposition_names
    }

    fn actions(&self) -> &Actions {
        &self.actions
    }

    fn actions_mut(&mut self) -> &mut Actions {
        &mut self.actions
    }

    fn write_name(&self, LocalId(value): LocalId, _: Tightness, text: &mut String) {
        *text += &value.to_string();
    }

    fn operator_text(&self, operator: Operator) -> String {
        match operator {
            Operator::Parallel => ",".into(),
            Operator::Synchronised(_) => "&".into(),
            Operator::Filter(_) => "!".into(),
        }
    }
}

const FILTER: FilterId = FilterId(0);

fn two_leaves() -> [Tree; 2] {
    [ComponentId(0), ComponentId(1)].map(Tree::Component)
}

fn filtered_pair() -> Tree {
    Tree::Filtered(Box::new(Tree::Parallel(two_leaves().into())), FILTER)
}

/// Two counters, at 0 and at 1, under a `tree` whose filter deals `up` this `fate`.
fn explorer(top: u32, tree: Tree, fate: Fate) -> Explorer {
    let counters = Counters {
        top,
        actions: Actions::new(),
        proposition_names: vec!["full".into()],
        questions_left: 2 * (top + 1),
    };
    let filters = vec![Filter::new(Fates::from([("up".into(), fate)]))];
    let network = Network::new(
        Box::new(counters),
        &[LocalId(0), LocalId(1)],
        Composition { tree, filters },
    );
    Explorer::new(
        network,
        Vocabulary::Any,
        Constants::default(),
        Budget::default(),
    )
}

fn whole(mut explorer: Explorer) -> Lts {
    explorer.grow(usize::MAX).unwrap();
    assert!(explorer.is_complete());
    explorer.snapshot().unwrap()
}

fn transitions(lts: &Lts) -> Vec<String> {
    let mut lines = Vec::new();
    for state in lts.states() {
        let source = lts.state_name(state);
        for (label, target) in lts.transitions(state) {
            lines.push(format!("{source} {label} {}", lts.state_name(target)));
        }
    }
    lines
}

#[test]
fn a_restriction_leaves_the_handshakes() {
    let lts = whole(explorer(1, filtered_pair(), Fate::Blocked));
    assert_eq!(
        transitions(&lts),
        ["(0,1)! tau (1,0)!", "(1,0)! tau (0,1)!"]
    );
}

#[test]
fn a_relabelling_applies_to_actions_and_co_actions() {
    let fate = Fate::Renamed {
        channel: "down".into(),
        flipped: true,
    };
    let mut from_start = transitions(&whole(explorer(1, filtered_pair(), fate)));
    from_start.retain(|line| line.starts_with("(0,1)!"));
    from_start.sort();
    assert_eq!(
        from_start,
        [
            "(0,1)! 'down (1,1)!",
            "(0,1)! down (0,0)!",
            "(0,1)! tau (1,0)!"
        ]
    );
}

#[test]
fn shared_actions_are_taken_together() {
    let tree = Tree::Synchronised(Box::new(two_leaves()), FILTER);
    let lts = whole(explorer(3, tree, Fate::Blocked));
    assert_eq!(transitions(&lts), ["0&1 up 1&2", "1&2 up 2&3"]);

    let full: Vec<usize> = lts.states().map(|s| lts.propositions(s).count()).collect();
    assert_eq!(full, [0, 0, 1]);
}

#[test]
fn a_part_keeps_its_numbers_and_names_while_the_fields_widen() {
    let mut explorer = explorer(39, filtered_pair(), Fate::Silent);
    explorer.grow(5).unwrap();
    assert!(!explorer.is_complete());
    let part = explorer.snapshot().unwrap();
    let before = transitions(&part);

    let lts = whole(explorer);
    assert_eq!(transitions(&part), before);
    assert!(transitions(&lts).starts_with(&before));

    let names: BTreeSet<String> = lts.states().map(|state| lts.state_name(state)).collect();
    assert_eq!(lts.state_count(), 40 * 40);
    assert_eq!(names.len(), 40 * 40);
}

#[test]
fn an_explorer_can_move_to_another_thread() {
    let explorer = explorer(1, filtered_pair(), Fate::Blocked);
    let lts = std::thread::spawn(|| whole(explorer)).join().unwrap();
    assert_eq!(lts.state_count(), 2);
}
