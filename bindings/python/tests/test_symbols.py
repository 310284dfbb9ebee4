import itertools
import pickle

import pytest

import elpis
from elpis import Function, Infimum, Number, Program, String, Supremum, Symbol, Tuple_, parse_term

SPELLINGS = [
    *["#inf", "-2147483648", "-1", "0", "7", "()", "a", "b", "-a", '""', r'"a\"\\\n é"'],
    *["(1,)", "f(1)", "f(a)", "f(g(1))", "g(0)", "(1,2)", "f(f(1),0)", "f(f(1,2),0)", "-f(1)"],
    "#sup",
]


def known(text, **options):
    return next(Program(text, **options).world_views()).known()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_symbol_survives_every_round_trip(spelling):
    symbol = parse_term(spelling)
    assert str(symbol) == repr(symbol) == spelling
    assert pickle.loads(pickle.dumps(symbol)) == symbol
    atoms = known("q(c).", facts={"p": [symbol]}, constants={"c": symbol})
    assert [atom.arguments for atom in atoms] == [[symbol], [symbol]]
    assert hash(atoms[0].arguments[0]) == hash(symbol)


def test_the_order_is_that_of_programs():
    symbols = [parse_term(spelling) for spelling in SPELLINGS]
    less = known("less(X,Y) :- s(X), s(Y), X < Y. #show less/2.", facts={"s": symbols})
    pairs = itertools.product(symbols, repeat=2)
    assert set(less) == {Function("less", [a, b]) for a, b in pairs if a < b}


def test_parts():
    atom = parse_term('-likes(ann, "tea", (1+1, f(g(3), 4)))')
    assert (atom.name, atom.kind, atom.negative, atom.positive) == (
        "likes",
        "function",
        True,
        False,
    )
    who, what, pair = atom.arguments
    assert (who.name, who.arguments, what.string, what.name) == ("ann", [], "tea", None)
    assert pair == Tuple_([2, Function("f", [Function("g", [3]), 4])])
    assert pair.arguments[0].number == 2
    assert atom.match("likes", 3, positive=False)
    assert not atom.match("likes", 3)
    assert (Infimum.kind, Supremum.kind) == ("infimum", "supremum")
    with pytest.raises(TypeError):
        _ = what.number


def test_parse_term_takes_the_arguments_of_clingo():
    assert parse_term(string="f(1+1)") == parse_term(text="f(2)") == parse_term("f(2)", None, 5)
    with pytest.raises(TypeError):
        parse_term("a", text="b")


def test_values():
    assert Symbol((1, "a", ())) == Tuple_([Number(1), String("a"), Tuple_([])])
    assert Symbol("a") != Function("a")
    assert Symbol(1) != 1


@pytest.mark.parametrize(
    ("make", "error"),
    [
        (lambda: Symbol(True), TypeError),
        (lambda: Symbol(1.0), TypeError),
        (lambda: Symbol(None), TypeError),
        (lambda: Symbol(2**31), OverflowError),
        (lambda: Symbol("\ud800"), UnicodeError),
        (lambda: Function("p(1). q"), ValueError),
        (lambda: Function("X"), ValueError),
        (lambda: Function("p", "ann"), TypeError),
        (lambda: Number("1"), TypeError),
        (lambda: String(1), TypeError),
        (lambda: parse_term("a. b"), elpis.InputError),
        (lambda: parse_term("f(X)"), elpis.InputError),
        (lambda: parse_term("1..3"), elpis.InputError),
        (lambda: parse_term("1/0"), (elpis.InputError, ValueError)),
    ],
)
def test_what_is_no_term_is_refused(make, error):
    with pytest.raises(error):
        make()


@pytest.mark.parametrize("text", ['"). hacked. %', "\\", "a\nb\rc\td", "\0", "%* 😀", ""])
def test_a_string_never_becomes_program_text(text):
    atoms = known("q(c).", facts={"p": [text]}, constants={"c": text})
    assert [(atom.name, atom.arguments[0].string) for atom in atoms] == [("p", text), ("q", text)]


def test_depth_overflows_no_stack():
    (deep,) = known("p(0,a). p(N+1,f(X)) :- p(N,X), N < 9000. #show. #show X : p(9000,X).")
    assert len(str(deep)) == 3 * 9000 + 1
    assert deep.arguments[0] < deep
    assert known("", facts=[deep]) == [deep]
    nest = ()
    for _ in range(100_000):
        nest = (nest,)
    with pytest.raises(ValueError, match="nests"):
        Symbol(nest)
