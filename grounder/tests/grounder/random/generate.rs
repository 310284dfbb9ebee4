//! Safe programs over few atoms, so that recursion is the rule. Whatever binds a variable gives it
//! the value 1 or 2, and the arguments of a head stay among those.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::{option, strategy::Union};

use super::syntax::Variable::{N, X, Y, Z};
use super::syntax::{Aggregate, Element, Head, Item, Literal, Program, Relation, Rule};
use super::syntax::{Term, Variable};

type Any<T> = BoxedStrategy<T>;

/// What a part of a program may use.
#[derive(Clone)]
struct Scope {
    predicates: &'static [(&'static str, usize)],
    variables: Vec<Variable>,
    /// How often an aggregate or a condition comes, where a plain literal comes 3 times.
    nesting: u32,
}

/// Variables, but no aggregate or condition.
pub(super) fn plain() -> Any<Program> {
    program(&[("a", 0), ("-a", 0), ("p", 1), ("r", 2)], 0)
}

/// Aggregates and conditions, but no variable.
pub(super) fn propositional() -> Any<Program> {
    program(&[("a", 0), ("b", 0), ("c", 0)], 4)
}

pub(super) fn full() -> Any<Program> {
    program(&[("a", 0), ("p", 1), ("p", 1), ("r", 2)], 2)
}

fn program(predicates: &'static [(&'static str, usize)], nesting: u32) -> Any<Program> {
    let scope = Scope { predicates, variables: Vec::new(), nesting };
    let mut rules = vec![(3, scope.rule())];
    if scope.has_arguments() {
        rules.extend([(3, scope.with(X).rule()), (2, scope.with(X).with(Y).rule())]);
        rules.push((1, scope.exclusion()));
    }
    if nesting > 0 {
        rules.push((1, scope.assignment()));
    }
    let inputs = vec(scope.with(X).input(), 0..3);
    let rules = vec(Union::new_weighted(rules), 1..5);
    (inputs, rules).prop_map(|(inputs, rules)| Program([inputs, rules].concat())).boxed()
}

fn relation() -> Any<Relation> {
    select(&["<", "<=", "=", "!=", ">=", ">"][..]).boxed()
}

fn negations() -> Any<usize> {
    select(&[0, 0, 0, 1, 1, 2][..]).boxed()
}

fn bare(literal: Literal) -> Element {
    Element { locals: vec![], tuple: vec![], literal: Some(literal), condition: vec![] }
}

/// The ways to bind a variable.
fn binder(variable: Variable) -> Any<Literal> {
    let (it, mirrored) = (Term::Variable(variable), Term::Linear(-1, variable, 3));
    select(vec![
        Literal::Interval(variable),
        Literal::Chain(Term::Number(0), vec![("<", it), ("<", Term::Number(3))]),
        Literal::Atom(0, "p", vec![Some(it)]),
        Literal::Atom(0, "p", vec![Some(mirrored)]),
        Literal::Atom(0, "r", vec![Some(it), None]),
        Literal::Atom(0, "r", vec![Some(mirrored), Some(it)]),
    ])
    .boxed()
}

impl Scope {
    fn with(&self, variable: Variable) -> Self {
        Self { variables: [&self.variables[..], &[variable]].concat(), ..self.clone() }
    }

    fn has_arguments(&self) -> bool {
        self.predicates.iter().any(|predicate| predicate.1 > 0)
    }

    /// `{ atom } :- X = 1..2.`
    fn input(&self) -> Any<Rule> {
        let rule = |atom: Literal| {
            let Literal::Atom(_, name, arguments) = atom.clone() else { unreachable!() };
            let head = Head::Disjunction(vec![bare(atom), bare(Literal::Atom(1, name, arguments))]);
            Rule { globals: vec![X], head, body: vec![Item::Literal(Literal::Interval(X))] }
        };
        self.atom(Just(0).boxed(), 0.0).prop_map(rule).boxed()
    }

    fn rule(&self) -> Any<Rule> {
        let globals = self.variables.clone();
        let binders: Vec<_> =
            globals.iter().map(|&it| binder(it).prop_map(Item::Literal)).collect();
        let body =
            (binders, vec(self.item(), 0..3)).prop_map(|(a, b)| [a, b].concat()).prop_shuffle();
        (self.head(), body)
            .prop_map(move |(head, body)| Rule { globals: globals.clone(), head, body })
            .boxed()
    }

    /// `head :- r(X,t), r(Y,t), X != Y.`, and its kin.
    fn exclusion(&self) -> Any<Rule> {
        let rule = |(head, second, negations, relation)| {
            let half = |it| {
                let it = Some(Term::Variable(it));
                [Literal::Atom(0, "r", vec![it, second]), Literal::Atom(negations, "p", vec![it])]
            };
            let test = Literal::Chain(Term::Variable(X), vec![(relation, Term::Variable(Y))]);
            let body = half(X).into_iter().chain(half(Y)).chain([test]).map(Item::Literal);
            Rule { globals: vec![X, Y], head, body: body.collect() }
        };
        (self.head(), option::of(self.argument()), negations(), relation()).prop_map(rule).boxed()
    }

    /// `head :- #sum { ... } = N, N > 1.`
    fn assignment(&self) -> Any<Rule> {
        let rule = |(head, aggregate, relation, bound)| {
            let value = Aggregate { right: ("=", Term::Variable(N)), ..aggregate };
            let test = Literal::Chain(Term::Variable(N), vec![(relation, bound)]);
            Rule {
                globals: vec![N],
                head,
                body: vec![Item::Aggregate(0, value), Item::Literal(test)],
            }
        };
        (self.head(), self.aggregate(false), relation(), self.weight()).prop_map(rule).boxed()
    }

    fn head(&self) -> Any<Head> {
        let atom = self.atom(Just(0).boxed(), 0.0).prop_map(bare);
        let plain = self.atom(negations(), 0.0).prop_map(bare);
        let disjunct = prop_oneof![3 => plain, self.nesting => self.disjunct()];
        prop_oneof![
            8 => vec(atom, 1).prop_map(Head::Disjunction),
            4 => vec(disjunct, 0..4).prop_map(Head::Disjunction),
            self.nesting => self.aggregate(true).prop_map(Head::Aggregate),
        ]
        .boxed()
    }

    /// gringo merges the instances of a condition that have the same atom, so each has its own.
    fn disjunct(&self) -> Any<Element> {
        let own = |mut element: Element| {
            if element.locals == [Z] {
                element.literal = Some(Literal::Atom(0, "p", vec![Some(Term::Variable(Z))]));
            }
            element
        };
        self.element(|scope| (Just(vec![]), scope.atom(negations(), 0.0).prop_map(Some)).boxed())
            .prop_map(own)
            .boxed()
    }

    fn item(&self) -> Any<Item> {
        let conditional = self.element(|it| (Just(vec![]), it.literal().prop_map(Some)).boxed());
        let aggregate = (negations(), self.aggregate(false));
        prop_oneof![
            3 => self.literal().prop_map(Item::Literal),
            self.nesting => aggregate.prop_map(|(negations, it)| Item::Aggregate(negations, it)),
            self.nesting / 2 => conditional.prop_map(Item::Conditional),
        ]
        .boxed()
    }

    fn aggregate(&self, in_head: bool) -> Any<Aggregate> {
        let function = select(&["#count", "#sum", "#sum", "#sum+", "#min", "#max"][..]);
        let element = self.element(|scope| {
            let literal = scope.atom(negations(), 0.0).prop_map(move |it| in_head.then_some(it));
            (vec(scope.weight(), 1..3), literal).boxed()
        });
        let left = option::weighted(0.3, (self.weight(), relation()));
        (function, left, (relation(), self.weight()), vec(element, 1..4))
            .prop_map(|(function, left, right, elements)| Aggregate {
                function,
                left,
                right,
                elements,
            })
            .boxed()
    }

    /// An element with or without a local variable. `front` gives its tuple and its literal.
    fn element(&self, front: impl Fn(&Self) -> Any<(Vec<Term>, Option<Literal>)>) -> Any<Element> {
        let ground = (front(self), vec(self.literal(), 1..3));
        let ground = ground.prop_map(|((tuple, literal), condition)| Element {
            locals: vec![],
            tuple,
            literal,
            condition,
        });
        if !self.has_arguments() {
            return ground.boxed();
        }
        let inner = self.with(Z);
        let local = (front(&inner), binder(Z), vec(inner.literal(), 0..2));
        let local = local.prop_map(|((tuple, literal), binder, mut condition)| {
            condition.push(binder);
            Element { locals: vec![Z], tuple, literal, condition }
        });
        prop_oneof![ground, local].boxed()
    }

    fn literal(&self) -> Any<Literal> {
        let chain = (self.weight(), vec((relation(), self.weight()), 1..3));
        let chain = chain.prop_map(|(first, links)| Literal::Chain(first, links));
        prop_oneof![8 => self.atom(negations(), 0.2), self.variables.len() as u32 => chain].boxed()
    }

    /// An atom whose arguments are `_` with this probability.
    fn atom(&self, negations: Any<usize>, anonymous: f64) -> Any<Literal> {
        let argument = (self.argument(), proptest::bool::weighted(anonymous));
        let arguments = vec(argument.prop_map(|(term, hidden)| (!hidden).then_some(term)), 2);
        (negations, select(self.predicates), arguments)
            .prop_map(|(negations, (name, arity), all)| {
                Literal::Atom(negations, name, all[..arity].to_vec())
            })
            .boxed()
    }

    fn argument(&self) -> Any<Term> {
        self.term(1..=2, |it| [Term::Variable(it), Term::Variable(it), Term::Linear(-1, it, 3)])
    }

    fn weight(&self) -> Any<Term> {
        self.term(-2..=2, |it| {
            [Term::Variable(it), Term::Linear(-1, it, 0), Term::Linear(2, it, -3)]
        })
    }

    fn term(
        &self,
        numbers: std::ops::RangeInclusive<i32>,
        forms: fn(Variable) -> [Term; 3],
    ) -> Any<Term> {
        let variables = self.variables.iter().copied().flat_map(forms);
        select(numbers.map(Term::Number).chain(variables).collect::<Vec<_>>()).boxed()
    }
}
