//! The restrictions on the names that `allow`, `block`, `hide`, `rename` and `comm` list.

use rustc_hash::FxHashMap;

use crate::base::{Error, Result, Source, did_you_mean};
use crate::data::check::overlap;
use crate::data::syntax::Name;
use crate::data::typed::{Sort, Theory};
use crate::lang::mcrl2::syntax::{Communication, Operator};

/// `operator`, with each rule that it repeats only once.
pub(super) fn check_operator(
    theory: &Theory,
    source: &Source,
    operator: &Operator,
) -> Result<Operator> {
    let actions = Actions { theory, source };

    match operator {
        Operator::Allow(members) => actions.require_declared(members.iter().flatten())?,
        Operator::Block(names) | Operator::Hide(names) => actions.require_declared(names)?,
        Operator::Rename(rules) => return actions.renamings(rules).map(Operator::Rename),
        Operator::Comm(rules) => return actions.communications(rules).map(Operator::Comm),
    }
    Ok(operator.clone())
}

struct Actions<'t> {
    theory: &'t Theory,
    source: &'t Source,
}

impl Actions<'_> {
    fn require_declared<'n>(&self, names: impl IntoIterator<Item = &'n Name>) -> Result<()> {
        for name in names {
            if self.theory.actions_named(&name.text).is_empty() {
                let message = format!("there is no action `{}`", name.text);
                let help = did_you_mean(&name.text, self.theory.action_names.keys())
                    .unwrap_or_else(|| "declare it with `act`".into());
                return Err(self.source.error(name.span, message).help(help));
            }
        }
        Ok(())
    }

    fn overloads(&self, name: &Name) -> Vec<&[Sort]> {
        let ids = self.theory.actions_named(&name.text).iter();
        ids.map(|id| &*self.theory.actions[id.index()].sorts)
            .collect()
    }

    /// "`a` carries Nat".
    fn carries(&self, name: &Name) -> String {
        let mut texts = Vec::new();
        for sorts in self.overloads(name) {
            texts.push(match sorts {
                [] => "no data".into(),
                _ => self.theory.product_text(sorts),
            });
        }
        format!("`{}` carries {}", name.text, texts.join(" or "))
    }

    fn differ(&self, earlier: &Name, later: &Name, help: &str) -> Error {
        let message = format!("{}, but {}", self.carries(later), self.carries(earlier));
        self.source.error(later.span, message).help(help)
    }

    fn renamings(&self, rules: &[[Name; 2]]) -> Result<Vec<[Name; 2]>> {
        self.require_declared(rules.iter().flatten())?;

        let mut kept = Vec::new();
        let mut targets: FxHashMap<&str, &Name> = FxHashMap::default();
        for rule @ [old, new] in rules {
            let offered = self.overloads(new);
            if !self.overloads(old).iter().any(|own| offered.contains(own)) {
                return Err(self.differ(old, new, "`rename` keeps an action's data"));
            }

            match targets.insert(&old.text, new) {
                None => kept.push(rule.clone()),
                Some(earlier) if earlier == new => {}
                Some(earlier) => {
                    let message =
                        format!("`{}` is already renamed to `{}`", old.text, earlier.text);
                    return Err(self.source.error(old.span, message));
                }
            }
        }
        Ok(kept)
    }

    fn communications(&self, rules: &[Communication]) -> Result<Vec<Communication>> {
        let mut kept = Vec::new();
        let mut rule_of: FxHashMap<&str, &Communication> = FxHashMap::default();
        for rule in rules {
            self.require_declared(rule.parties.iter().chain([&rule.result]))?;
            self.require_same_sorts(rule)?;

            let mut parties = rule.parties.iter();
            match parties.find_map(|party| Some((party, *rule_of.get(&*party.text)?))) {
                None => kept.push(rule.clone()),
                Some((_, earlier)) if are_alike(earlier, rule) => {}
                Some((party, _)) => {
                    let message = format!("`{}` is in two rules of this `comm`", party.text);
                    let help = "an action can communicate in one way only: use one name for each";
                    return Err(self.source.error(party.span, message).help(help));
                }
            }
            rule_of.extend(rule.parties.iter().map(|party| (&*party.text, rule)));
        }

        for Communication {
            parties, result, ..
        } in rules
        {
            if rule_of.contains_key(&*result.text) && !parties.contains(result) {
                let message = format!(
                    "`{}` is the result of one rule of this `comm`, and takes part in another",
                    result.text
                );
                let help = "the rules apply at once: put the other in a `comm` around this one";
                return Err(self.source.error(result.span, message).help(help));
            }
        }
        Ok(kept)
    }

    /// The parties must share some sorts, and the result must have all that they share. Sorts that
    /// differ only by widening are refused, since equal values of them would seem to match.
    fn require_same_sorts(&self, rule: &Communication) -> Result<()> {
        let help = "all the actions of a communication must be declared with the same sorts";
        let [first, others @ ..] = &rule.parties[..] else {
            return Ok(());
        };
        if others.is_empty() {
            let message = "a communication needs at least two actions";
            let help = "`rename` gives one action another name";
            return Err(self.source.error(rule.span, message).help(help));
        }

        let mut shared = self.overloads(first);
        for party in others {
            let own = self.overloads(party);
            shared.retain(|sorts| own.contains(sorts));
            if shared.is_empty() || self.nearly_match(first, party) {
                return Err(self.differ(first, party, help));
            }
        }

        let offered = self.overloads(&rule.result);
        if !shared.iter().all(|sorts| offered.contains(sorts)) {
            return Err(self.differ(first, &rule.result, help));
        }
        Ok(())
    }

    /// Whether one has sorts that the other has only in a wider or narrower form.
    fn nearly_match(&self, left: &Name, right: &Name) -> bool {
        let left = self.overloads(left);
        let right = self.overloads(right);
        left.iter().any(|own| {
            let mut near = right.iter().filter(|other| overlap(own, other));
            near.any(|other| !right.contains(own) || !left.contains(other))
        })
    }
}

fn are_alike(left: &Communication, right: &Communication) -> bool {
    left.result == right.result && sorted(&left.parties) == sorted(&right.parties)
}

fn sorted(names: &[Name]) -> Vec<&str> {
    let mut texts: Vec<&str> = names.iter().map(|name| &*name.text).collect();
    texts.sort_unstable();
    texts
}
