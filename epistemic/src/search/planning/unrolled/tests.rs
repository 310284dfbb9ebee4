//! The refuter against plain guess and check of every step of random planning problems.

use elpis_grounder::{Dialect, Grounder, Host};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::limits::{Limits, Observers};
use crate::options::Techniques;
use crate::search::Search;
use crate::testing::{SEMANTICS, config};

const STEPS: usize = 5;
const ENOUGH: u64 = 1 << 26;

const STARTS: [&str; 7] = [
    "{ a(0) }.",
    "a(0); b(0).",
    "{ a(0); b(0); c(0) } 2.",
    "a(0); -a(0). -b(0). -c(0).",
    "{ a(0); s }. b(0) :- not &k{ a(0) }.",
    "{ a(0); c(0) }. x(0) :- &m{ x(0) }. :- a(0), x(0).",
    "{ b(0) }. #external s.",
];

const GUESSES: [&str; 6] = [
    "x(t) :- &m{ x(t) }. y(t) :- &m{ y(t) }. :- x(t), y(t).",
    "x(t) :- &k{ x(t) }. y(t) :- not x(t).",
    "x(t) :- not &k{ y(t) }. y(t) :- not &k{ x(t) }.",
    "1 { x(t); y(t) } 1. :- x(t), not &k{ x(t) }. :- y(t), not &k{ y(t) }.",
    "{ x(t); y(t) }. :- x(t), not &k{ x(t) }.",
    "x(t) :- &m{ x(t) }, &k{ not a(t-1) }. y(t) :- &m{ y(t) }.",
];

const RULES: [&str; 27] = [
    "a(t) :- a(t-1).",
    "a(t) :- a(t-1), not y(t).",
    "a(t) :- x(t), not b(t-1).",
    "a(t) :- x(t), c(t-1).",
    "b(t) :- b(t-1).",
    "b(t) :- a(t-1), y(t).",
    "b(t) :- b(t-1), not -b(t). -b(t) :- -b(t-1), not b(t).",
    "-b(t) :- x(t).",
    "c(t) :- c(t-1).",
    "c(t) :- b(t-1), x(t).",
    "c(t) :- a(t-2), y(t).",
    "c(t) :- s, t > 2.",
    "c(t) :- 2 { a(t-1); b(t-1); x(t) }.",
    "{ a(t) } :- y(t).",
    "a(t); b(t) :- x(t).",
    "a(t) :- b(t). b(t) :- a(t), y(t).",
    ":- x(t), not &k{ a(t-1) }.",
    ":- y(t), not &k{ not c(t-1) }, not &k{ b(0) }.",
    ":- y(t), &k{ a(t-1) }.",
    ":- x(t), x(t-1).",
    ":- a(t), y(t), t = 3.",
    ":- not b(0), t = 4.",
    "bad(t) :- x(t), not a(t-1). bad(t) :- bad(t-1).",
    "bad(t) :- y(t), b(t-1). bad(t) :- bad(t-1), t != 4.",
    "bad(t) :- not c(t). bad(t) :- bad(t-1), t < 3.",
    "#external s : t = 3. [true]",
    "c(t) :- &k{ b(t+1) }.",
];

const GOALS: [&str; 7] = [
    ":- query(t), not &k{ a(t) }.",
    ":- query(t), not &k{ c(t) }.",
    ":- query(t), not &k{ b(t) }. :- query(t), not &k{ not a(t) }.",
    ":- query(t), not &k{ b(t) }, not &k{ c(t) }.",
    ":- query(t), not &m{ c(t) }.",
    ":- query(t), not b(t).",
    "g(t) :- not bad(t), t > 2. :- query(t), not &k{ g(t) }.",
];

fn programs() -> impl Strategy<Value = String> {
    let parts =
        (select(&STARTS), select(&GUESSES), vec(select(&RULES), 2..7), vec(select(&GOALS), 1..3));
    parts.prop_map(|(start, guess, rules, goals)| {
        let (rules, goals) = (rules.join("\n"), goals.join("\n"));
        format!("#include <incmode>. {start}\n#program step(t). {guess}\n{rules}\n#program check(t). {goals}")
    })
}

/// How often each thing has happened.
#[derive(Default, Debug)]
struct Tally {
    world_views: u32,
    refuted: u32,
    given_up: u32,
}

fn compare(text: &str, semantics: Semantics, tally: &mut Tally) {
    let mut grounder = Grounder::new();
    grounder.add_source("main", text, Dialect::Clingo);
    let mut session = grounder.session(Host::new()).result.unwrap();
    let options = Options { semantics, ..Options::default() };
    let plain = Options { techniques: Techniques::level(2), ..options.clone() };
    let mut refuter = Refuter::new(&options, Meter::unlimited());
    for step in 0..STEPS {
        session.ground_step(step, Host::new()).unwrap();
        let (program, externals) =
            (session.program().unwrap(), Vec::from_iter(session.externals()));
        let snapshot =
            Snapshot { program: &program, lasting: session.lasting_rules(), externals: &externals };
        if !refuter.extend(snapshot, semantics).unwrap() {
            tally.given_up += 1;
            return;
        }
        let is_refuted = refuter.refute(PENALTY * ENOUGH).unwrap().is_some();
        if is_refuted || step == STEPS - 1 {
            // One program in thousands has too many guesses to try them all.
            let meter = Meter::new(Limits::new().work(ENOUGH), Observers::default());
            let found = matches!(Search::new(program, &plain, meter).next(), Ok(Some(_)));
            assert!(!(found && is_refuted), "it refutes step {step} under {semantics}:\n{text}");
            tally.world_views += u32::from(found);
        }
        tally.refuted += u32::from(is_refuted && step > 1);
    }
}

#[test]
fn a_refuted_step_has_no_world_view() {
    let (mut runner, mut tally) = (TestRunner::new(config(1000)), Tally::default());
    for case in 0..runner.config().cases as usize {
        let text = programs().new_tree(&mut runner).unwrap().current();
        let semantics =
            if case % 2 == 0 { Semantics::G91 } else { SEMANTICS[case % SEMANTICS.len()] };
        compare(&text, semantics, &mut tally);
    }
    let Tally { world_views, refuted, given_up } = tally;
    assert!([world_views, refuted, given_up].iter().all(|&n| n > 50), "{tally:?}");
}
