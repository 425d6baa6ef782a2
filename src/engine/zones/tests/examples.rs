//! Automata whose behaviour is known.

use crate::base::Source;
use crate::base::limits::Budget;
use crate::engine::zones::timed_bisimilar;
use crate::lang::timed::{Automata, tck};

const HEAD: &str = "\
system:s
event:a
event:b
clock:2:x
int:2:0:3:0:v
process:P
location:P:p{initial:}
";

fn read(text: String) -> Automata {
    tck::read(Source::new("m.tck", text), &mut Vec::new()).unwrap()
}

/// How many letters of `word` the automata can follow.
fn followed(automata: &Automata, word: &str) -> usize {
    let word = Source::new("w", word);
    let (followed, _) = automata.follow(&word, &Budget::default()).unwrap();
    followed
}

/// It does `a` at each unit of time, and can do `b` when `ticks` have passed.
fn ticking(ticks: usize) -> Automata {
    read(format!(
        "system:s
        event:a
        event:b
        clock:1:x
        clock:1:y
        process:P
        location:P:l{{initial: : invariant: x<=1}}
        edge:P:l:l:a{{provided: x==1 : do: x=0}}
        edge:P:l:l:b{{provided: y=={ticks}}}"
    ))
}

#[test]
fn a_difference_after_many_turns_of_a_loop_is_found() {
    let early = ticking(50);
    let late = ticking(51);
    let budget = Budget::default();

    let outcome = timed_bisimilar([&early, &late], &budget).unwrap();
    let play = outcome.unwrap_err();
    assert_eq!(play[20], "… 10 more lines");
    assert_eq!(play[40..], ["wait 1, then b on the left: the right cannot"]);

    // Each tick has a class with x < 1 and one with x = 1. After b's moment, only x matters.
    assert_eq!(early.time_abstract(&budget).unwrap().state_count(), 103);
    assert_eq!(late.time_abstract(&budget).unwrap().state_count(), 105);
}

/// It does `a` to either location, and resets a clock that nothing reads on the way to the first.
fn forking(first: &str, second: &str) -> Automata {
    read(format!(
        "system:s
        event:a
        event:b
        clock:1:x
        process:P
        location:P:l{{initial:}}
        location:P:live{{}}
        location:P:dead{{}}
        edge:P:l:{first}:a{{do: x=0}}
        edge:P:l:{second}:a{{}}
        edge:P:live:live:b{{}}"
    ))
}

#[test]
fn a_defender_may_need_an_answer_unlike_the_attack() {
    let sides = [&forking("live", "dead"), &forking("dead", "live")];
    assert!(timed_bisimilar(sides, &Budget::default()).unwrap().is_ok());
}

#[test]
fn vectors_committed_locations_and_statements_act_as_in_tchecker() {
    let declarations = "
        location:P:q{committed:}
        edge:P:p:q:a{provided: 1<x[v[0]]<=2 : do: local n=0; while n<2 do n=n+1; v[1]=v[1]+1 end}
        edge:P:q:p:b{provided: !v[1]<3 : do: v[1]=0}
        process:Q
        location:Q:r{initial:}
        edge:Q:r:r:b{do: if v[1]==2 then v[1]=3 else nop end}
        process:R
        location:R:s{initial:}
        location:R:t{}
        edge:R:s:s:a
        edge:R:t:t:b
        sync:P@a:Q@b?:R@b?";
    let automata = read(format!("{HEAD}{declarations}"));

    assert_eq!(followed(&automata, "(1.5, a|b) (3/2, b) (9, a)"), 3);
    assert_eq!(followed(&automata, "(1, a|b)"), 0);
    assert_eq!(followed(&automata, "(2, {b, a}) (2, a)"), 1);
    assert_eq!(followed(&automata, "(2, a|b) (2.1, b)"), 1);
    assert_eq!(followed(&automata, "(0, b)"), 0);
}

#[test]
fn a_local_leaves_alone_an_integer_that_is_declared_after_it() {
    let declarations = "
        edge:P:p:p:a{do: local n=7; local m[2]; m[1]=n-4; v[0]=m[1]}
        int:1:0:1:0:late
        edge:P:p:p:b{provided: late==0 && v[0]==3}";
    let automata = read(format!("{HEAD}{declarations}"));

    assert_eq!(followed(&automata, "(0, a) (0, b)"), 2);
}

#[test]
fn a_faulty_statement_names_its_edge() {
    let automata = read(format!("{HEAD}edge:P:p:p:a{{do: v[0]=v[0]+1}}"));
    let error = automata.time_abstract(&Budget::default()).unwrap_err();
    insta::assert_snapshot!(error.to_string());
}
