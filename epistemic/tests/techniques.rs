//! Each technique saves what it is there to save: with it switched off, some counter at least doubles.
//!
//! Several techniques can stand in for each other, so a case names those that it does without.

use elpis::{Limits, Program, Statistics, Techniques};

/// A run that has lost the technique may be stopped here.
const MAX_WORK: u64 = 30_000_000;

const GUESS: &str = "x(I) :- n(I), &m{ x(I) }.";

/// Each of eleven jars may hold a wasp, and the net must be emptied after each. A step is missing.
const JARS: &str =
    "jar(1..11). step(1..20). n((open(J),T)) :- jar(J), step(T). n((empty,T)) :- step(T).
    :- step(T), 2 { x((A,T)) }. { wasp(J,0) } :- jar(J).
    wasp(J,T) :- wasp(J,T-1), step(T), not x((open(J),T)).
    full(T) :- x((open(J),T)). full(T) :- full(T-1), step(T), not x((empty,T)).
    :- x((open(J),T)), &m{ full(T-1) }. left :- wasp(J,20). :- &m{ left }.";

/// Each of twenty leaks must be plugged.
const LEAKS: &str = "n(1..20). 1 { leak(I) : n(I) } 1. wet :- leak(I), not x(I). :- &m{ wet }.";

/// Each of sixteen doors must be a way out, and a run takes only one.
const DOORS: &str =
    "n(1..16). 1 { try(I) : n(I) } 1. out(I) :- try(I), x(I). :- n(I), not &m{ out(I) }.";

struct Case {
    technique: &'static str,
    without: &'static [&'static str],
    program: &'static str,
    counter: fn(&Statistics) -> u64,
}

const CASES: &[Case] = &[
    Case {
        technique: "at-most-one",
        without: &[],
        program: "n(1..60). :- x(I), x(J), I != J.",
        counter: |it| it.solver.rules,
    },
    Case {
        technique: "aliases",
        without: &[],
        program: "n(1..5). copy(I,0) :- x(I). copy(I,J) :- copy(I,J-1), J = 1..40. :- not copy(_,40).",
        counter: |it| it.solver.rules,
    },
    Case {
        technique: "well-founded",
        without: &[],
        program: "u :- v. v :- u. u :- &k{ v }, not w. w :- not &k{ z }. z :- z, &k{ u }. :- &m{ u }.",
        counter: |it| it.candidates,
    },
    Case {
        technique: "false-loops",
        without: &[],
        program: "n(1..5). -on(0). on(T) :- x(T). :- not &k{ on(5) }.
            on(T) :- n(T), on(T-1), not -on(T). -on(T) :- n(T), -on(T-1), not on(T).
            -on(T) :- n(T), x(T-1), not x(T).",
        counter: |it| it.tests,
    },
    Case {
        technique: "saturation",
        without: &[],
        program: "n(1). b(1..12). { y(I) } :- b(I). z(I,t); z(I,f) :- b(I). z(I,(t;f)) :- b(I), stuck.
            stuck :- z(I,t), not y(I). stuck :- z(I,f), y(I). stuck :- z(1,f), not x(1). :- &m{ stuck }.",
        counter: |it| it.solver.conflicts,
    },
    Case {
        technique: "splitting",
        without: &[],
        program: "ok(0). a(I); b(I) :- I = 1..30, J = I-1, &k{ ok(J) }. ok(I) :- a(I). ok(I) :- b(I).",
        counter: |it| it.candidates,
    },
    Case {
        technique: "uniform",
        without: &[],
        program: "n(1..5). pair :- x(I), x(I+1). :- not &k{ pair }.",
        counter: |it| it.tests,
    },
    Case {
        technique: "agreement",
        without: &[],
        program: "1 { on(1..5) } 1. :- on(X), not &k{ on(X) }.",
        counter: |it| it.tests,
    },
    Case { technique: "normal-form", without: &[], program: JARS, counter: |it| u64::from(it.exhausted == 0) },
    Case {
        technique: "one-sided",
        without: &[],
        program: "n(1..9). { y(I) } :- n(I). safe(I) :- y(I).
            safe(I) :- n(I), not y(I). safe(I) :- x(I). :- x(I), not &k{ safe(I) }.",
        counter: |it| it.cores,
    },
    Case {
        technique: "consistency",
        without: &["scenarios", "reasons", "cases", "three-valued", "stages"],
        program: "n(1..8). { luck }. won :- #sum{ 2,I : x(I); 1 : luck } >= 16. :- not &k{ won }.",
        counter: |it| it.candidates,
    },
    Case {
        technique: "scenarios",
        without: &["cases", "three-valued", "stages"],
        program: "n(1..10). { luck }. won :- #sum{ 1,I : x(I); 6 : luck } >= 6.
            :- not &k{ won }. :- 6 { x(I) }.",
        counter: |it| it.candidates,
    },
    Case {
        technique: "reasons",
        without: &["scenarios", "cases", "three-valued", "stages"],
        program: LEAKS,
        counter: |it| it.candidates,
    },
    Case {
        technique: "cases",
        without: &["scenarios", "reasons", "three-valued", "stages"],
        program: LEAKS,
        counter: |it| it.candidates,
    },
    Case { technique: "cores", without: &["witnesses", "stages"], program: DOORS, counter: |it| it.candidates },
    Case {
        technique: "witnesses",
        without: &["stages"],
        program: "n(1..10). { luck; try }. won :- try, #sum{ 1,I : x(I); 1 : luck } >= 7.
            :- not &m{ won }. :- 6 { x(I) }.",
        counter: |it| it.candidates,
    },
    Case { technique: "three-valued", without: &["stages"], program: LEAKS, counter: |it| it.candidates },
    Case { technique: "stages", without: &[], program: JARS, counter: |it| u64::from(it.exhausted == 0) },
];

/// The counter up to the first world view or the proof that there is none, and whether that came.
fn run(case: &Case, techniques: Techniques) -> (u64, bool) {
    let builder = Program::builder().text(GUESS).text(case.program).techniques(techniques);
    let program = builder.limits(Limits::new().work(MAX_WORK)).ground().unwrap();
    let mut views = program.world_views().unwrap();
    let has_ended = views.next().transpose().is_ok();
    ((case.counter)(&views.statistics()), has_ended)
}

#[test]
fn each_technique_is_missed() {
    let idle = CASES.iter().filter_map(|case| {
        let mut techniques = Techniques::default();
        case.without.iter().for_each(|name| assert!(techniques.set(name, false)));
        let (with, has_ended) = run(case, techniques);
        assert!(techniques.set(case.technique, false));
        let (without, _) = run(case, techniques);
        (!has_ended || without <= 2 * with).then_some((case.technique, with, without, has_ended))
    });
    assert_eq!(Vec::from_iter(idle), []);
}

/// `carry-over` needs steps, and has its test with them.
#[test]
fn each_technique_has_a_case() {
    let names = Techniques::FAMILIES.iter().flat_map(|(_, names)| names.iter().copied());
    let tested: Vec<_> = CASES.iter().map(|case| case.technique).chain(["carry-over"]).collect();
    assert_eq!(Vec::from_iter(names), tested);
}
