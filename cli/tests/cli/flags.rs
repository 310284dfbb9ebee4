//! The flags of clingo, gringo and eclingo: how they are spelled, and what they do. The expected
//! layouts are those of clingo 5.8.

use serde_json::json;

use crate::call::{BINARY, command, elpis, elpis_in, feed, folder, start};

const LOOP: &str = "p :- not &k{q}. q :- not &k{p}.";
const ONE_COSTLY: &str = "{a}. :- not a. #minimize{1@2:a; 3:a}.";
/// Its answer sets cost 1, 2, 2 and 3.
const LADDER: &str = "1 { p(1,a; 2,a; 2,b; 3,a) } 1. #minimize{ C,X : p(C,X) }.";

/// Runs under our own name and as clingo, which must agree on the answers and the status.
fn both(arguments: &str, program: &str) -> crate::call::Run {
    let ours = elpis(&format!("--asp {arguments}"), program);
    let theirs = elpis(&format!("--as clingo {arguments}"), program);
    assert_eq!((ours.status, ours.atoms()), (theirs.status, theirs.atoms()), "{arguments}");
    theirs
}

#[test]
fn a_value_may_share_a_word_with_its_flag() {
    for role in [&["--asp"][..], &["--as", "clingo"]] {
        let words = ["-n 0", "-c n=2", "--time-limit 60"];
        let child = start(std::process::Command::new(BINARY).args(role).args(words));
        assert_eq!(feed(child, "1 { p(1..n) } 1.").exits(30).answers(), ["p(1)", "p(2)"]);
    }
    for arguments in ["-n0", "--models= 0", "--number 0", "--mode=clingo 0", "-t2,split -n 0"] {
        assert_eq!(both(arguments, "a ; b.").answers(), ["a", "b"], "{arguments}");
    }
}

#[test]
fn a_name_may_be_cut_short_while_it_is_unique() {
    both("--enum=cautious", "a ; b. c.").prints("Consequences : 1\n");
    elpis("--asp --opt=1", "").says("ambiguous").says("opt-mode").exits(2);
    // This is `--const` to clingo, but might be meant as our `--consequences`.
    elpis("--cons n=1", "").says("consequences").exits(2);
    assert_eq!(elpis("--as clingo --cons n=1", "p(n).").answers(), ["p(1)"]);
}

#[test]
fn our_own_short_flags_keep_their_meaning() {
    elpis("-V", "").prints("elpis 0.").exits(0);
    assert_eq!(elpis("-ksn0", "a :- &k{a}.").prints("World views").answers(), [""]);
    assert!(elpis("-qs -n=0", LOOP).prints("World views          : 2").answers().is_empty());
    assert!(elpis("-h", "").out.len() < elpis("--help", "").out.len());
}

#[test]
fn tuning_is_accepted_with_one_hint() {
    let tuning = "--configuration=jumpy --rand-freq 0.1 --heuristic=Berkmin --eq 0 \
                  --trans-ext=all --sat-prepro -r L,60 --no-init-moms --opt-strategy=usc,one,1 0";
    let run = both(tuning, "a ; b.");
    assert_eq!(run.says("--eq=0").says("Berkmin").answers(), ["a", "b"]);
    assert_eq!(run.err.lines().count(), 1);
    assert_eq!(elpis("--asp --eq=0 -W none", "a.").err, "");
    assert_eq!(elpis("--asp --fast-exit --project=no --stats=0 --models=-1", "a.").err, "");
}

#[test]
fn what_would_change_the_answers_is_refused_by_name() {
    for flag in [
        "--supp-models",
        "--dom-mod=5,scc",
        "--compute=1",
        "--lemma-in=a",
        "--configuration=my.cfg",
        "--rewrite-minimize",
    ] {
        assert_eq!(elpis(&format!("--asp {flag}"), "a.").says(flag).exits(2).out, "");
        assert_eq!(elpis(&format!("--as clingo {flag}"), "a.").says(flag).exits(1).out, "");
    }
    for flag in ["--outf=1", "--out-ifs=,", "--opt-stop=3", "--solve-limit=1"] {
        elpis(flag, LOOP).says(flag.split('=').next().unwrap()).says("--asp").exits(2);
    }
    elpis("--keep-facts --text", "a.").says("--keep-facts").exits(2);
    elpis("--semantics=c19-1", LOOP).says("c19-1").exits(2);
    elpis("0 --as clingo", "a.").says("first").exits(2);
}

#[test]
fn verbosity_0_leaves_the_answers_and_the_result() {
    assert_eq!(both("-V0", ONE_COSTLY).out, "a\nOptimization: 1 3\nOPTIMUM FOUND\n");
    assert_eq!(elpis("--verbose=0", "a. b :- &k{a}.").out, "&k{ a }\nSATISFIABLE\n");
    both("-V0 --stats=2", "a.").prints("SATISFIABLE\n\nModels       : 1\n");
    assert!(both("-V0 --outf=2", "a.").json().get("Models").is_none());
}

#[test]
fn quiet_has_a_level_for_answers_for_costs_and_for_calls() {
    for (levels, expected) in [
        ("1,0", "Optimization: 1 3\na\nOptimization: 1 3\nOPTIMUM FOUND\n"),
        ("0,1", "a\na\nOptimization: 1 3\nOPTIMUM FOUND\n"),
        ("0,2", "a\nOPTIMUM FOUND\n"),
        ("2,1", "Optimization: 1 3\nOPTIMUM FOUND\n"),
        ("2,0,0", "Optimization: 1 3\nOPTIMUM FOUND\nOPTIMUM FOUND\n"),
    ] {
        assert_eq!(both(&format!("-V0 --quiet={levels}"), ONE_COSTLY).out, expected, "{levels}");
    }
    let call = &both("--outf=2 --quiet=2,0,0", ONE_COSTLY).json()["Call"][0];
    assert_eq!(call["Witnesses"][0]["Costs"], json!([1, 3]));
    assert!(call["Witnesses"][0].get("Value").is_none());
    assert_eq!(call["Models"]["Optimum"], "yes");
}

#[test]
fn to_clingo_every_optimal_answer_is_a_last_one() {
    let program = format!("{LADDER} :- p(1,a).");
    let run = elpis("--as clingo --opt-mode=optN --quiet=1", &program);
    assert_eq!(run.answers(), ["p(2,a)", "p(2,b)"]);
    assert_eq!(elpis("--asp --opt-mode=optN --quiet=1", &program).answers().len(), 1);
}

#[test]
fn no_answer_costs_more_than_the_bound() {
    assert_eq!(both("--opt-mode=enum,2 0", LADDER).answers(), ["p(1,a)", "p(2,a)", "p(2,b)"]);
    let all = both("--opt-mode=enum 0", LADDER);
    assert_eq!(
        all.prints("Optimization: 3\n").prints("Models       : 4\nCalls").answers().len(),
        4
    );
    both("--opt-mode=enum", LADDER).prints("Models       : 1+\n").exits(10);
    both("--opt-mode=optN,5", LADDER).prints("Optimization : 1\n").exits(30);
    both("--opt-mode=opt,0", LADDER).exits(20);
    both("--opt-mode=opt,1,2", ONE_COSTLY).exits(20);
    both("--opt-mode=opt,1", ONE_COSTLY).exits(30);
}

#[test]
fn a_search_gives_up_at_its_limit() {
    let schur = "1 { in(X,1..5) } 1 :- X = 1..161. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";
    for limit in ["100", "umax,2"] {
        let run = both(&format!("--solve-limit={limit}"), schur);
        run.prints("UNKNOWN\n\nModels       : 0+\n").exits(0);
    }
    both("--solve-limit=100 0", "a ; b.").exits(30);
}

#[test]
fn the_default_sign_decides_the_first_answer() {
    assert_eq!(both("--sign-def=pos", "{a}.").answers(), ["a"]);
    assert_eq!(both("--sign-def=neg", "{a}.").answers(), [""]);
}

#[test]
fn the_search_ends_at_costs_that_are_good_enough() {
    let worst_first = format!("{LADDER} #heuristic p(C,X). [C,true]");
    let run = both("--heuristic=Domain,92 --opt-strategy=bb,lin --opt-stop=2", &worst_first);
    run.prints("Optimization: 2\nSATISFIABLE\n").exits(10);
}

#[test]
fn atoms_take_a_format_and_a_separator() {
    let run = both("-V0 --out-atomf=in(%s). --out-ifs=\\n", ONE_COSTLY);
    assert_eq!(run.out, "in(a).\nOptimization: 1\nOptimization: 3\nOPTIMUM FOUND\n");
    assert!(both("-V0 --out-ifs=;", "a. b.").out.contains(';'));
    assert_eq!(both("--out-hide-aux", "_a. b.").answers(), ["b"]);
    assert_eq!(both("--show-preds=b/0,-c/1", "a. b. -c(1).").atoms(), [["-c(1)", "b"]]);
    elpis("--asp --show-preds=a/0.b/0", "").says("show-preds").exits(2);
}

#[test]
fn the_competition_layout_comments_all_but_the_last_answer() {
    assert_eq!(both("--outf=1 -V0", LADDER).exits(30).out, "ANSWER\np(1,a).\nCOST 1\nOPTIMUM\n");
    let run = both("--outf=1", ":- not a.");
    run.prints("% Solving...\nINCONSISTENT\n% \n% Models         : 0\n").exits(20);
    assert_eq!(both("--outf=3 --stats", LADDER).exits(30).out, "");
}

#[test]
fn each_kind_of_warning_has_a_switch() {
    let program = "a :- b. p(1/0).";
    assert!(!both("--warn=no-atom-undefined", program).says("1/0").err.contains("rule head"));
    assert!(!both("-W none -Watom-undefined", program).says("rule head").err.contains("1/0"));
    elpis("--warn=no-such-thing", program).says("no-such-thing").exits(2);
}

#[test]
fn a_file_flag_takes_any_name() {
    let folder = folder(&[("3", "three."), ("-x", "dash.")]);
    assert_eq!(elpis_in(folder.path(), "--asp -f 3 --file=-x").atoms(), [["dash", "three"]]);
    assert_eq!(elpis_in(folder.path(), "--as gringo -t 3").out, "three.\n");
}

#[test]
fn the_ground_program_has_gringo_s_formats() {
    let aspif = elpis("--ground=aspif", LADDER).out;
    for arguments in ["--mode=gringo", "--output=intermediate", "--pre", "--as gringo"] {
        assert_eq!(elpis(arguments, LADDER).exits(0).out, aspif, "{arguments}");
    }
    let text = elpis("--ground=text", LADDER).out;
    for arguments in ["-otext", "--text --mode=gringo", "--as clingo --text --outf=0"] {
        assert_eq!(elpis(arguments, LADDER).exits(0).out, text, "{arguments}");
    }
    let smodels = "1 2 0 0\n3 1 3 0 0\n6 0 1 1 3 5\n1 4 1 0 3\n0\n4 a\n0\nB+\n0\nB-\n1\n0\n1\n";
    assert_eq!(elpis("--output=smodels", "{a}. #minimize{-5:a}.").out, smodels);
    for format in ["reify", "smodels"] {
        elpis(&format!("--output={format}"), LOOP).says("subjective").exits(65);
    }
}

#[test]
fn a_meta_program_finds_the_answer_sets_in_the_reified_facts() {
    const META: &str = "
        holds(B) :- literal_tuple(B), true(L) : literal_tuple(B,L), L > 0;
                                      not true(-L) : literal_tuple(B,L), L < 0.
        fires(H) :- rule(H,normal(B)), holds(B).
        fires(H) :- rule(H,sum(B,K)),
            K #sum { W,L : true(L), weighted_literal_tuple(B,L,W), L > 0;
                     W,L : not true(-L), weighted_literal_tuple(B,L,W), L < 0 }.
        true(A) : atom_tuple(H,A) :- fires(disjunction(H)).
        { true(A) : atom_tuple(H,A) } :- fires(choice(H)).
        :~ minimize(P,B), weighted_literal_tuple(B,L,W), true(L). [W@P,L]
        true(A) :- external(A,true).  { true(A) } :- external(A,free).
        #edge (U,V) : edge(U,V,B), holds(B).
        #show. #show S : output(S,B), holds(B).";
    let program = "f. {a;b;c}. d ; e :- 3 #sum { 2:a; 1,b:not b; 1,c:c }. x :- y. y :- x. x :- d.
                   :- b, c. #minimize { 1,a:a; 1,c:c }.
                   #external t. [true] #external u. [free] #external v.
                   #edge (1,2) : a. #edge (2,1) : u, not c.";
    let facts = elpis("--as gringo --output=reify --reify-sccs", program).out;
    assert_eq!(["scc(", "external(", "edge("].map(|it| facts.matches(it).count()), [2, 3, 2]);
    // An external has no rule, or a meta-program could not give it another value.
    assert_eq!(elpis("--output=reify", "#external a. [true]").out.matches("rule(").count(), 1);
    for mode in ["--asp --opt-mode=ignore 0", "--asp --opt-mode=optN --quiet=1,1"] {
        assert_eq!(elpis(mode, format!("{facts}{META}")).atoms(), elpis(mode, program).atoms());
    }
    elpis("--output=reify --reify-steps", "a.").prints("output(a,0,0).\n");
}

#[test]
fn threads_leave_the_answers_alone() {
    for threads in ["-t 2", "-t auto", "--parallel-mode=3,compete", "--threads 2"] {
        assert_eq!(both(&format!("0 {threads}"), "{a(1..6)}.").exits(30).answers().len(), 64);
        assert_eq!(elpis(&format!("0 {threads}"), LOOP).answers(), ["&k{ p }", "&k{ q }"]);
    }
    assert_eq!(both("-t2 --outf=2", "a.").json()["Threads"], 2);
    for wrong in ["-t 0", "-t 65", "-t 2,fast"] {
        feed(start(&mut command(wrong)), "").exits(2);
    }
}
