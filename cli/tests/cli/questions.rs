//! Questions about all world views, and worst cases.

use serde_json::json;

use crate::call::elpis;

/// The lines are a, b, a b, and b c. The last two cost least.
const CHOICES: &str = "a :- &m{a}. b :- &m{b}. c :- &m{c}. :- not a, not b. :- a, c.
    #show a/0. #show b/0. #show c/0.";
const COSTS: &str = ":~ &k{a}. [-1,a] :~ &k{b}. [-2,b] :~ &k{c}. [-1,c]";

#[test]
fn lines_are_compared_and_summed_up() {
    assert_eq!(elpis("--minimal 0", CHOICES).answers(), ["&k{ a }", "&k{ b }"]);
    assert_eq!(elpis("--maximal 0", CHOICES).answers(), ["&k{ a } &k{ b }", "&k{ b } &k{ c }"]);
    assert_eq!(elpis("--maximal --count", CHOICES).out, "2\n");
    let hidden = format!("{CHOICES} d :- &m{{d}}.");
    assert_eq!(elpis("--project --count", &hidden).out, "4\n");
    assert_eq!(elpis("--count", &hidden).out, "8\n");
    let last = |arguments, program: &str| {
        let document = elpis(&format!("--format json {arguments}"), program).json();
        document["world_views"].as_array().unwrap().last().unwrap()["literals"].clone()
    };
    assert_eq!(last("-e cautious", CHOICES), json!([]));
    assert_eq!(last("-e brave", CHOICES), json!(["&k{ a }", "&k{ b }", "&k{ c }"]));
    assert_eq!(last("-e cautious", &format!("{CHOICES} {COSTS}")), json!(["&k{ b }"]));
}

#[test]
fn all_optima_are_marked_and_alone_count_for_the_limit() {
    let program = format!("{CHOICES} {COSTS}");
    for (limit, expected) in [("", 2), ("-n 1", 1)] {
        let document = elpis(&format!("--opt-mode optN --format json {limit}"), &program).json();
        let views = document["world_views"].as_array().unwrap().iter();
        let optimal: Vec<_> =
            views.filter(|it| it["optimal"] == true).map(|it| &it["costs"]).collect();
        assert_eq!(optimal, vec![&json!([-3]); expected]);
        assert_eq!(document["result"], "OPTIMUM FOUND");
    }
    assert_eq!(elpis("--opt-mode optN --count", &program).out, "2\n");
}

#[test]
fn a_bound_leaves_out_what_costs_more() {
    let program = format!("{CHOICES} {COSTS}");
    let run = elpis("--opt-mode enum,-2 0", &program);
    assert_eq!(run.answers().len(), 3);
    assert!(run.out.ends_with("\nSATISFIABLE\n"), "{run:?}");
    elpis("--opt-mode opt,-4", &program).prints("UNSATISFIABLE");
    assert!(!elpis("--opt-mode ignore 0", &program).out.contains("Optimization"));
}

#[test]
fn a_flag_without_effect_says_so() {
    elpis("--opt-strategy usc", CHOICES).says("`--opt-strategy` has no effect").exits(0);
    elpis("--project", format!("{CHOICES} {COSTS}")).says("`--project` has no effect").exits(0);
    elpis("-e brave --expand", CHOICES).exits(2);
}

#[test]
fn the_worst_case_of_a_sum_is_not_the_sum_of_the_worst_cases() {
    let program = "roof :- &m{roof}. rain; hail. #show rain/0. #show hail/0.
        :~ rain, not roof. [3] :~ hail, not roof. [4] :~ roof. [5]";
    elpis("-q1", program).prints("\n\nWorst case: hail\nOptimization: 4\nOPTIMUM FOUND\n");
    let view = elpis("-q1 --format json", program).json()["world_views"][0].clone();
    assert_eq!(view, json!({"literals": [], "worst_case": ["hail"], "costs": [4]}));
}

#[test]
fn a_cost_may_count_what_is_known() {
    let program =
        format!("{CHOICES} :~ N = #count{{ 1 : &k{{a}}; 2 : &k{{b}}; 3 : &k{{c}} }}. [-N]");
    elpis("-q1", program).prints("Optimization: -2\nOPTIMUM FOUND\n");
}
