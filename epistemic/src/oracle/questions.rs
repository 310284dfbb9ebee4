//! Each question about all world views, against what follows from the list of them.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::{definition, expand, ground_text, random, search, techniques};
use crate::testing::{SEMANTICS, config};
use crate::{Consequences, Inclusion, Optimization, Projection, Reasoning, Techniques};

type Line = BTreeSet<String>;

/// A world view as its costs and its line.
type Answer = (Vec<i64>, Line);

const SHOWS: [&str; 4] = [
    "",
    "",
    "#show a/0. #show b/0. #show c/0. #show e/0. #show h/0.",
    "#show. #show a : a. #show b : not b. #show c : c.",
];

fn line<T: ToString>(items: Vec<T>) -> Line {
    items.iter().map(T::to_string).collect()
}

fn answer(view: &crate::WorldView) -> Answer {
    (view.costs().to_vec(), line(view.literals().unwrap()))
}

fn questions() -> impl Strategy<Value = Reasoning> {
    let optimization = select(
        &[
            Optimization::Improving,
            Optimization::AllOptimal,
            Optimization::Enumerate,
            Optimization::Ignore,
        ][..],
    );
    (optimization, 0..6).prop_map(|(optimization, kind)| {
        let mut reasoning = Reasoning { optimization, ..Reasoning::default() };
        match kind {
            0 => reasoning.projection = Some(Projection::Auto),
            1 => reasoning.inclusion = Some(Inclusion::Minimal),
            2 => reasoning.inclusion = Some(Inclusion::Maximal),
            3 => reasoning.consequences = Some(Consequences::Cautious),
            4 => reasoning.consequences = Some(Consequences::Brave),
            _ => {}
        }
        reasoning
    })
}

/// The lines of the world views that a question is about, in order.
fn expected(all: &[Answer], reasoning: Reasoning, bound: &[i64]) -> Vec<Line> {
    let mut kept = all.to_vec();
    if reasoning.optimization != Optimization::Ignore {
        kept.retain(|(costs, _)| costs.is_empty() || costs.iter().take(bound.len()).le(bound));
    }
    if reasoning.wants_all_optimal() {
        let optimum = kept.iter().map(|(costs, _)| costs.clone()).min();
        kept.retain(|(costs, _)| Some(costs) == optimum.as_ref());
    }
    let mut lines: Vec<Line> = kept.into_iter().map(|(_, line)| line).collect();
    lines.sort();
    if reasoning.reads_lines() {
        lines.dedup();
    }
    let is_beaten = |line: &Line, other: &Line| match reasoning.inclusion {
        Some(Inclusion::Minimal) => other != line && other.is_subset(line),
        Some(_) => other != line && other.is_superset(line),
        None => false,
    };
    lines.iter().filter(|line| !lines.iter().any(|other| is_beaten(line, other))).cloned().collect()
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn each_question_is_answered_as_from_the_list_of_all(
        program in prop_oneof![random::programs(), random::programs_with_costs()],
        shows in select(&SHOWS[..]),
        reasoning in questions(),
        bound in prop::collection::vec(-1..5_i64, 0..3),
        switches in prop_oneof![Just(u32::MAX), any::<u32>()],
        hasty: bool,
    ) {
        let mut whole = ground_text(&program, "", false);
        let mut shown = ground_text(&program, shows, hasty);
        for semantics in SEMANTICS {
            let listing = Reasoning { optimization: Optimization::Enumerate, ..Reasoning::default() };
            whole.options_mut().reasoning = listing;
            let views = search(&mut whole, semantics, Techniques::default());
            let found: BTreeSet<_> = views.map(|view| expand(&view.unwrap())).collect();
            prop_assert_eq!(found, definition::world_views(&program, semantics), "{}", semantics);
            (shown.options_mut().reasoning, shown.options_mut().cost_bound) = (listing, Vec::new());
            let views = search(&mut shown, semantics, Techniques::default());
            let all: Vec<_> = views.map(|view| answer(&view.unwrap())).collect();

            (shown.options_mut().reasoning, shown.options_mut().cost_bound) = (reasoning, bound.clone());
            let lines = expected(&all, reasoning, &bound);
            let mut views = search(&mut shown, semantics, techniques(switches));
            let found: Vec<_> = views.by_ref().map(Result::unwrap).collect();
            if let Some(kind) = reasoning.consequences {
                let combine = |a: Line, b: Line| if kind == Consequences::Brave { &a | &b } else { &a & &b };
                prop_assert_eq!(views.consequences().map(line), lines.into_iter().reduce(combine), "{}", semantics);
                continue;
            }
            prop_assert_eq!(views.total().unwrap().to_u64(), Some(lines.len() as u64), "{}", semantics);
            let only_optimal = shown.has_costs() && reasoning.wants_all_optimal();
            if shown.has_costs() && !only_optimal && reasoning.optimization == Optimization::Improving {
                let within = all.iter().filter(|(costs, _)| costs.iter().take(bound.len()).le(&bound));
                prop_assert_eq!(found.last().map(|it| it.costs()), within.map(|it| &it.0[..]).min(), "{}", semantics);
                continue;
            }
            let listed = found.iter().filter(|view| view.is_optimal() == only_optimal);
            let mut listed: Vec<_> = listed.map(|view| answer(view).1).collect();
            listed.sort();
            prop_assert_eq!(listed, lines, "{}", semantics);
        }
    }
}
