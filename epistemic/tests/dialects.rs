//! The Wviews and ELPS front ends: programs in, world views or a located error out.

use elpis::{Dialect, Error, Program};

/// Each world view as its answer sets, such as `[a b, c] [d]`.
fn solve(dialect: Dialect, text: &str) -> String {
    let program = Program::builder().source("in", text, dialect).ground().unwrap();
    assert!(program.warnings().is_empty(), "{:?}", program.warnings());
    world_views(&program)
}

fn world_views(program: &Program) -> String {
    let views = program.world_views().unwrap().map(|view| {
        let sets = view.unwrap().answer_sets().map(|set| set.unwrap().to_string()).collect();
        format!("[{}]", sorted(sets).join(", "))
    });
    sorted(views.collect()).join(" ")
}

fn sorted(mut items: Vec<String>) -> Vec<String> {
    items.sort();
    items
}

/// Asserts that the text is refused at `place`, with a remedy and a message that has `words`.
#[track_caller]
fn refuse(dialect: Dialect, text: &str, place: &str, words: &str) {
    let result = Program::builder().source("in", text, dialect).ground();
    let Err(Error::Input(errors)) = result else { panic!("{text} gave {result:?}") };
    let (error, location) = (&errors[0], errors[0].location());
    assert_eq!(&location.source_text()[location.range()], place, "{text}: {error}");
    let said = format!("{}; {}", error.message(), error.help().unwrap());
    assert!(said.contains(words), "{text}: {said}");
}

mod wviews {
    use super::*;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        assert_eq!(solve(Dialect::Wviews, text), expected, "{text}");
    }

    #[test]
    fn operators_need_no_blanks_and_both_signs_negate() {
        check("p :- Kp.", "[] [p]");
        check("p :- ~Kp.", "");
        check("~p.q :- K~p,K -p, - M p.r :- ~K~p.", "[-p q]");
        check("a v b. c :- Ma, ~Ka, ~M~a.", "[a c, b c]");
        check("p. -p.", "");
    }

    #[test]
    fn keywords_are_whole_words_in_their_place() {
        check("violent v v v nota. x(v) :- v.", "[nota, v x(v), violent]");
        check("a :- not b. c :- not ~a, not p(a).", "[a c]");
        check("a :- not Kb. c :- not ~Ka.", "[a c]");
    }

    #[test]
    fn a_capital_is_an_operator_only_outside_parentheses() {
        check("aK(bM). q(K) :- KaK(K). r(M1) :- MaK(M1).", "[aK(bM) q(bM) r(bM)]");
    }

    #[test]
    fn variables_range_over_every_constant_in_the_file() {
        check("w(X) :- ~Ka(X). a(1). :- b(c), Kd(007).", "[a(1) w(7) w(c)]");
        check("p(X,X). q(a). z :- z0, q(a).", "[p(a,a) q(a)]");
        check("p(X,FOO) :- q. q. :- r(a), r(b).", "[p(a,a) p(a,b) p(b,a) p(b,b) q]");
        check("p(X). q :- not r(X). s.", "[s]");
        check("p(X) :- Kp(X). d(a).", "[d(a) p(a)] [d(a)]");
    }

    #[test]
    fn layout_is_free() {
        check("\n% only a comment\r\n\ra %* no block\n:-\n b\n. b.%", "[a b]");
        check("", "[]");
        check("a. :- Ka.", "");
    }

    #[test]
    fn errors_stand_at_the_user_s_text() {
        for (text, place, words) in [
            ("p(Mary).", "Mary", "`mary` for a constant or `MARY`"),
            ("Person(a).", "Person", "lower-case"),
            ("Kp :- q.", "K", "only before a body literal"),
            ("p :- KKq.", "K", "only before a body literal"),
            ("p :- K not q.", "not", "start of a body literal"),
            ("p(f(a)).", "(", "do not nest"),
            ("p :- q v r.", "v", "expected"),
            ("p :- X < 1.", "X", "lower-case"),
            ("p :- q", "", "end of input"),
            ("p(99999999999).", "99999999999", "overflow"),
            ("p :- ∼Kq.", "∼", "tilde"),
        ] {
            refuse(Dialect::Wviews, text, place, words);
        }
    }
}

mod elps {
    use super::*;

    /// The members of `#x`, which `definitions` must define.
    #[track_caller]
    fn members(definitions: &str, expected: &str) {
        let text = format!("#const n = 2. sorts {definitions} predicates rules :- not #x(X).");
        let listed = solve(Dialect::Elps, &text);
        let expected: Vec<_> = expected.split(' ').map(|member| format!("x({member})")).collect();
        assert_eq!(listed, format!("[{}]", expected.join(" ")), "{definitions}");
    }

    const HEADER: &str = "sorts #s = 1..3. #t = {a,3}. #r = f(#t). #c = {u}.
        predicates p(#s). q(#t). g(#r). h(#c). e(#s,#s). z(). y(). rules ";

    /// Compares the world views of `rules`, leaving out the members of sorts.
    #[track_caller]
    fn check(rules: &str, expected: &str) {
        let shows = "#show p/1. #show -p/1. #show q/1. #show g/1. #show e/2. #show z/0. #show y/0.";
        let builder = Program::builder().source("in", format!("{HEADER}{rules}"), Dialect::Elps);
        assert_eq!(world_views(&builder.text(shows).ground().unwrap()), expected, "{rules}");
    }

    #[test]
    fn ranges() {
        members("#x = 0..n.", "0 1 2");
        members("#x = c..e.", "c d e");
        members("#x = ay..bb.", "ay az ba bb");
        members(
            "#x = y..zb. ",
            "y ya yb yc yd ye yf yg yh yi yj yk yl ym yn yo yp yq yr ys yt yu yv yw yx yy yz z za zb",
        );
        members("#x = a1..ac.", "aa ab ac");
        members("#x = az..bZ.", "az");
    }

    #[test]
    fn concatenations() {
        members("#x = [b,c][1..n].", "b1 b2 c1 c2");
        members("#s = {1,k}. #x = [a..b][#s][z].", "a1z akz b1z bkz");
        members("#x = [1..2][0..1].", "10 11 20 21");
    }

    #[test]
    fn set_expressions() {
        members("#x = {1,a,f(a,g(n)),1}.", "1 a f(a,g(2))");
        members("#a = 1..3. #x = {9} + #a * {2,9}.", "2 9");
        members("#a = 1..3. #x = ({9} + #a) * {2,9} - {9}.", "2");
        members("#a = 1..3. #x = #a - {1} + {1} - {3}.", "1 2");
        members("#a = 1..3. #b = #a + {4}. #x = #a.", "1 2 3");
        members("#count = {1}. #x = #count + #nat * {2000}.", "1 2000");
    }

    #[test]
    fn records_and_filters() {
        let s = "#s = 1..3. #m = {1,a,b}.";
        members(
            "#s = {a,b}. #r = f(#s). #x = g(#r,#s) - {g(f(a),a)}.",
            "g(f(a),b) g(f(b),a) g(f(b),b)",
        );
        members(&format!("{s} #x = f(#s(X),#s(Y)) : X<Y + {{0}}."), "0 f(1,2) f(1,3) f(2,3)");
        members(&format!("{s} #x = f(#s(X),#s(Y)) : X=Y or X>Y and X<Y."), "f(1,1) f(2,2) f(3,3)");
        members(
            &format!("{s} #x = f(#s(X),#s(Y)) : (X=Y or X>Y) and not (X==Y)."),
            "f(2,1) f(3,1) f(3,2)",
        );
        members(&format!("{s} #x = f(#m(X),#m(Y)) : X<Y."), "f(a,b)");
        members(
            &format!("{s} #x = f(#m(X),#m(Y)) : not(X<=Y or X>=Y) and X!=Y."),
            "f(1,a) f(1,b) f(a,1) f(b,1)",
        );
        members("#s = {g(1),g(2)}. #x = f(#s(X),#s(Y)) : X!=Y.", "f(g(1),g(2)) f(g(2),g(1))");
    }

    #[test]
    fn an_instance_outside_a_sort_is_dropped_whole() {
        check("p(X) :- not q(X).", "[p(3)]");
        check("p(X) | q(X).", "[p(3), q(3)]");
        check("p(1). p(X+1) :- p(X).", "[p(1) p(2) p(3)]");
        check("g(f(X)) :- #s(X).", "[g(f(3))]");
        check("z :- not #s(X). -p(X) :- not K$ q(X).", "[-p(3)]");
        check("p(1..2). q(1+2).", "[p(1) p(2) q(3)]");
    }

    #[test]
    fn a_variable_only_in_arithmetic_ranges_over_the_naturals() {
        check("p(X+2).", "[p(2) p(3)]");
        check("p(X/1000).", "[p(1) p(2)]");
        check("p(X) :- X = 2*Y.", "[p(2)]");
    }

    #[test]
    fn each_underscore_is_a_variable_of_its_own() {
        check("e(1,2). z :- e(_,_). y :- not e(_,2).", "[e(1,2) y z]");
    }

    #[test]
    fn choices() {
        check("1 { q(X) } 1.", "[q(3), q(a)]");
        check("2 <= { p(X) : X < 3; z } < 3.", "[p(1) p(2), p(1) z, p(2) z]");
        check("{ p(X) : q(X) } = 1. q(a). q(3).", "[p(3) q(3) q(a)]");
        check("N { e(3,X) : X <= N } N :- p(N). p(2).", "[e(3,1) e(3,2) p(2)]");
    }

    #[test]
    fn aggregates() {
        check("p(1..3). z :- #count{ X : p(X), not q(X) } = 1.", "[p(1) p(2) p(3) z]");
        check("p(1..2). q(N) :- N = #sum{ X : p(X) }.", "[p(1) p(2) q(3)]");
        check("p(2). z :- 1 < #min{ X,a : p(X); 3 } < 3. y :- #max{ X : p(X) } > 2.", "[p(2) z]");
    }

    #[test]
    fn a_variable_of_the_tuple_and_the_condition_is_local() {
        check("p(1..2). e(X,3) :- p(X), #count{ X : p(X) } = 2.", "[e(1,3) e(2,3) p(1) p(2)]");
        check("q(3). 2 { p(X) : X < 3 } :- q(X).", "[p(1) p(2) q(3)]");
        check("p(1). 1 { e(X,Y) : Y = 2 } :- p(X).", "[e(1,2) p(1)]");
        check("e(1,1). e(1,2). p(X) :- #count{ Y : e(X,Y) } = 2.", "[e(1,1) e(1,2) p(1)]");
    }

    #[test]
    fn the_semantics_is_kahl_s() {
        check("z :- K$z.", "[]");
        check("z :- M$ z.", "[z]");
        check("z | y. :- not K$ z.", "[z]");
        check("z | y. p(1) :- not M$ -p(2).", "[p(1) y, p(1) z]");
    }

    #[test]
    fn belief_sets_list_the_sorts_that_rules_use() {
        let text = "sorts #s = {a}. #unused = {b}. #p = {c}. predicates p(#s). q(#p). rules q(X).";
        assert_eq!(solve(Dialect::Elps, text), "[q(c)]");
        assert_eq!(solve(Dialect::Elps, &format!("{text} p(X).")), "[p(a) q(c) s(a)]");
        let text = "#maxint = 1. predicates p(#nat). rules p(X).";
        assert_eq!(solve(Dialect::Elps, text), "[nat(0) nat(1) p(0) p(1)]");
    }

    #[test]
    fn section_names_are_not_reserved() {
        let text = "sorts #s = {rules}. predicates rules(#s). sorts(). rules rules(rules). sorts.";
        assert_eq!(solve(Dialect::Elps, text), "[rules(rules) sorts]");
        assert_eq!(solve(Dialect::Elps, "predicates p(). rules (1) { p }."), "[p]");
    }

    #[test]
    fn the_caller_overrides_a_constant() {
        let text = "#const n = 1. #const m = n. sorts #s = 1..m. predicates p(#s). rules p(m).";
        let builder = Program::builder().source("in", text, Dialect::Elps).constant("n", "2");
        assert_eq!(world_views(&builder.ground().unwrap()), "[p(2)]");
    }

    #[test]
    fn two_sources_keep_their_sorts_apart() {
        let source = |name, member| {
            format!("sorts #s = {{{member}}}. predicates {name}(#s). rules {name}(X).")
        };
        let builder = Program::builder().source("1", source("p", "a"), Dialect::Elps);
        let program = builder.source("2", source("q", "b"), Dialect::Elps).ground().unwrap();
        assert_eq!(world_views(&program), "[p(a) q(b) s(a) s(b)]");
    }

    #[test]
    fn errors_in_declarations() {
        for (text, place, words) in [
            ("#const n = m.", "m", "not a constant"),
            ("#const n = 1. #const n = 2.", "n", "defined twice"),
            ("#const n = 9. #maxint = 5.", "n", "above `#maxint`"),
            ("sorts #s = 1..2001.", "2001", "#maxint = 2001"),
            ("sorts #s = 2..1.", "2..1", "empty"),
            ("sorts #s = b..a.", "b..a", "backwards"),
            ("sorts #s = aa..b.", "aa..b", "backwards"),
            ("sorts #s = 1..a.", "1..a", "mixes"),
            ("sorts #s = {a} - {a}.", "#s", "empty"),
            ("sorts #s = #s.", "#s", "not defined"),
            ("sorts #s = {a}. #s = {b}.", "#s", "defined twice"),
            ("sorts #nat = {a}.", "#nat", "built in"),
            ("sorts #s = {X}.", "X", "not a ground term"),
            ("sorts #s = 1..2 + {3}.", "+", "expected `.`"),
            ("sorts #s = [1..2][a].", "[1..2][a]", "`1a`"),
            ("sorts #r = {f(a)}. #s = [a][#r].", "#r", "records"),
            ("sorts #r = {f(a)}. #s = g(#r(X),#r(Y)) : X<Y.", "#r", "records"),
            ("sorts #r = {a}. #s = g(#r(X),#r(X)).", "X", "defined twice"),
            ("sorts #r = {a}. #s = g(#r(X)) : X=Y.", "Y", "names no argument"),
            ("p(). ", "p", "sections in this order"),
        ] {
            refuse(Dialect::Elps, &format!("{text} predicates rules"), place, words);
        }
        for (text, place, words) in [
            ("p(). p(#nat).", "p", "defined twice"),
            ("k_p().", "k_p", "reserves"),
            ("exit().", "exit", "reserves"),
        ] {
            refuse(Dialect::Elps, &format!("predicates {text} rules"), place, words);
        }
    }

    #[test]
    fn errors_in_rules() {
        for (rules, place, words) in [
            ("w(1).", "w(1)", "not declared"),
            ("z :- K$ -p.", "-p", "arity 1, not 0"),
            ("p(2*2).", "2*2", "`4` is not in the sort `#s`"),
            ("p(2..4).", "2..4", "`4` is not in"),
            ("z :- #s(a).", "a", "`a` is not in"),
            ("p(1/0).", "1/0", "no value"),
            ("h(X+1).", "X+1", "no integer"),
            ("g(k(X)).", "k(X)", "no sort mentions `k`"),
            ("g(f(X,b)).", "b", "no sort mentions `b`"),
            ("z :- p(X), Y = X.", "Y", "no sort restricts"),
            ("z :- #count{ Y : p(X) } > 0.", "Y", "no sort restricts"),
            ("z :- not not y.", "not", "one `not`"),
            ("z :- K$ not y.", "not", "one `not`"),
            ("K$ z.", "K$", "only before a body literal"),
            ("z or y.", "or", "with `|`"),
            (":~ z.", ":~", "no meaning"),
            ("z :+ y.", ":+", "no meaning"),
        ] {
            refuse(Dialect::Elps, &format!("{HEADER}{rules}"), place, words);
        }
    }
}
