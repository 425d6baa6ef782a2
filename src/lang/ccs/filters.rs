//! From a restriction, a hiding or a relabelling as it is written, to its filter.

use super::environment::Environment;
use super::syntax::{Channels, Listed, Name, Postfix, Relabelling, Renaming};
use crate::base::Result;
use crate::network::{Fate, Fates, Filter};

/// The filter that `postfix` stands for.
pub(super) fn filter_of(postfix: &Postfix, environment: &Environment) -> Result<Filter> {
    match postfix {
        Postfix::Restrict(channels) => channel_filter(channels, &Fate::Blocked, environment),
        Postfix::Hide(channels) => channel_filter(channels, &Fate::Silent, environment),
        Postfix::Relabel(relabelling) => relabelling_filter(relabelling, environment),
    }
}

/// How the names of states show `postfix`, if it gives its list by a name.
pub(super) fn spelling_of(postfix: &Postfix, environment: &Environment) -> Option<String> {
    let (before, name, after) = match postfix {
        Postfix::Restrict(Listed::Named(name)) => (" \\ ", name, ""),
        Postfix::Hide(Listed::Named(name)) => (" / ", name, ""),
        Postfix::Relabel(Listed::Named(name)) => ("[", name, "]"),
        _ => return None,
    };
    let given = environment.resolve(&name.text);
    Some(format!("{before}{given}{after}"))
}

/// The filter that deals one `fate` to all these `channels`.
pub(super) fn channel_filter(
    channels: &Channels,
    fate: &Fate,
    environment: &Environment,
) -> Result<Filter> {
    let name = match channels {
        Listed::Items(names) => return Ok(with_fate(names, fate, environment)),
        Listed::Named(name) => name,
    };

    let program = environment.program;
    if let Some(set) = program.sets.get(&environment.resolve(&name.text)) {
        let global = Environment::global(program, &set.source);
        return Ok(with_fate(&set.body, fate, &global));
    }
    if program.dialect.is_lone_channel(&name.text) {
        return Ok(with_fate(std::slice::from_ref(name), fate, environment));
    }
    let message = format!("the set `{}` is not defined", name.text);
    Err(environment.source.error(name.span, message))
}

/// The silent action is passed over, since no filter touches it.
fn with_fate(names: &[Name], fate: &Fate, environment: &Environment) -> Filter {
    let ports = names.iter().filter_map(|name| environment.port(name));
    Filter::new(ports.map(|port| (port.channel, fate.clone())).collect())
}

fn relabelling_filter(relabelling: &Relabelling, environment: &Environment) -> Result<Filter> {
    let name = match relabelling {
        Listed::Items(renamings) => return with_renamings(renamings, environment),
        Listed::Named(name) => name,
    };

    let program = environment.program;
    let given = environment.resolve(&name.text);
    let Some(named) = program.relabellings.get(&given) else {
        let message = format!("the relabelling `{given}` is not defined");
        return Err(environment.source.error(name.span, message));
    };
    with_renamings(&named.body, &Environment::global(program, &named.source))
}

fn with_renamings(renamings: &[Renaming], environment: &Environment) -> Result<Filter> {
    let source = environment.source;
    let mut fates = Fates::new();
    for Renaming { new, old } in renamings {
        let Some(from) = environment.port(old) else {
            return Err(source.error(old.span, "the silent action cannot be relabelled"));
        };
        let fate = match environment.port(new) {
            None => Fate::Silent,
            Some(to) => Fate::Renamed {
                channel: to.channel,
                flipped: to.is_co != from.is_co,
            },
        };

        if let Some(earlier) = fates.insert(from.channel, fate.clone())
            && earlier != fate
        {
            return Err(source.error(old.span, format!("`{}` is relabelled twice", old.text)));
        }
    }
    Ok(Filter::new(fates))
}
