//! One normal form for a guess: a choice rule whose head all answer sets share.
//!
//! For a definable `l`, `K l` has the value of `l`, but gives it no support and needs none. That is
//! `not not l`. Putting it in the place of `K l` changes no reduct, and turns each idiom into
//! `{ p }.`:
//!
//! | Written | With `not not l` for `K l` |
//! |---|---|
//! | `p :- &k{p}.` or `p :- &m{p}.` | `p :- not not p.` |
//! | `p :- not &k{q}.  q :- not &k{p}.` | `p :- not q.  q :- not p.` |
//! | `{p}.  :- p, not &k{p}.`, once [agreed](crate::search::split) on | `{p}.  :- p, not p.` |
//!
//! The result is no G91 theory any more: its definable atoms have several answer sets, one for each
//! guess, and only those that agree on them belong to one world view. The atoms are numbered afresh
//! by the rules that are not guesses, so that the solvers cannot tell the idioms apart.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};
use smallvec::SmallVec;

use crate::search::runtime::AtomSet;
use crate::search::theory::{Extractor, Subjective, Theory, rules_by_head};

pub(crate) struct NormalForm {
    /// Its subjective atoms about definable atoms are gone from the rules. Only their literals count.
    pub(crate) theory: Theory,
    pub(crate) definable: AtomSet,
    /// The definable atoms that, with the other subjective atoms, determine all the rest.
    pub(crate) decisions: Vec<Atom>,
}

/// The `q` of a loop between `p` and `q` that has become a choice of `p`.
#[derive(Clone, Copy)]
enum Opposite {
    Derived,
    /// It is just the negation of this atom, and no rule needs it.
    Dropped(Atom),
}

type Body = SmallVec<[Lit; 8]>;

impl NormalForm {
    /// The `agreed` atoms are those that are definable without being determined.
    pub(crate) fn new(theory: &Theory, definable: &AtomSet, agreed: &[Atom]) -> Self {
        let knowledge = theory.subjective.iter().map(|k| (k.atom, k.literal.atom()));
        let cycles = AtomComponents::new(&theory.rules, Edges::All, knowledge);
        let replaced = || theory.subjective.iter().filter(|k| definable.contains(k.literal.atom()));
        let mut rules = Substitution::new(&theory.rules, replaced(), &cycles).apply(&theory.rules);

        // The order of the subjective atoms is the one that all idioms have in common.
        let is_agreed = AtomSet::of(rules.atom_count(), agreed.iter().copied());
        let guessed = replaced().filter(|k| {
            is_agreed.contains(k.literal.atom()) || cycles.together(k.atom, k.literal.atom())
        });
        let mut decisions: Vec<_> =
            guessed.map(|k| k.literal.atom()).chain(agreed.to_vec()).collect();
        let mut seen = AtomSet::new(rules.atom_count());
        decisions.retain(|&atom| seen.insert(atom));
        let opposites = open_even_loops(&mut rules, &decisions);
        decisions.retain(|&atom| opposites[atom.index()].is_none());

        let mut extractor = Extractor::new(&rules);
        let order = canonical_order(&rules, &decisions, &opposites);
        decisions.iter_mut().for_each(|atom| *atom = extractor.atom(*atom));
        extractor.add_rules(order.items());
        let mut local = |k: &Subjective| {
            let literal = extractor.lit(match opposites[k.literal.atom().index()] {
                Some(Opposite::Dropped(p)) => Lit::new(p, !k.literal.is_positive()),
                _ => k.literal,
            });
            let is_replaced = definable.contains(k.literal.atom());
            let atom = if is_replaced { literal.atom() } else { extractor.atom(k.atom) };
            Subjective { atom, literal, ..*k }
        };
        let subjective = theory.subjective.iter().map(&mut local).collect();
        let inputs = theory.inputs.iter().map(|&atom| extractor.atom(atom)).collect();
        let extract = extractor.finish();
        // The new atoms are negations of definable ones.
        let is_definable =
            |&a: &Atom| a.index() >= theory.rules.atom_count() || definable.contains(a);
        let definable = extract.origin.iter().map(is_definable).collect();
        Self { theory: Theory { rules: extract.rules, subjective, inputs }, definable, decisions }
    }
}

/// Puts `not not l` in the place of `K l`.
struct Substitution<'a> {
    /// By subjective atom: its literal, if it is to be replaced.
    literals: Vec<Option<Lit>>,
    cycles: &'a AtomComponents,
    /// By atom: an atom for its negation, once one is needed.
    negations: Vec<Option<Atom>>,
    result: Rules,
}

impl<'a> Substitution<'a> {
    fn new<'k>(
        rules: &Rules,
        replaced: impl Iterator<Item = &'k Subjective>,
        cycles: &'a AtomComponents,
    ) -> Self {
        let atoms = rules.atom_count();
        let mut literals = vec![None; atoms];
        replaced.for_each(|k| literals[k.atom.index()] = Some(k.literal));
        Self { literals, cycles, negations: vec![None; atoms], result: rules.emptied() }
    }

    fn apply(mut self, rules: &Rules) -> Rules {
        for rule in rules.iter() {
            if rule.body.iter().any(|lit| self.literals[lit.atom().index()].is_some()) {
                self.rewrite(rule);
            } else {
                self.result.push(rule);
            }
        }
        self.result
    }

    fn rewrite(&mut self, rule: Rule<'_>) {
        let (mut rule, written): (Rule<'_>, _) = (rule, rule.body);
        let mut body = Body::new();
        for &lit in written {
            let Some(literal) = self.literals[lit.atom().index()] else {
                body.push(lit);
                continue;
            };
            let lit = if lit.is_positive() { literal } else { !literal };
            // Only on a cycle does `a` differ from `not not a`.
            let is_on_cycle = rule.head.iter().any(|&head| self.cycles.together(head, lit.atom()));
            if !lit.is_positive() || !is_on_cycle {
                body.push(lit);
            } else if rule.head == [lit.atom()] && rule.sum.is_none() {
                rule.choice = true;
            } else {
                body.push(self.negation(lit.atom()).negative());
            }
        }
        if rule.sum.is_none() && matches!(body[..], [a, b] if a == !b) {
            return;
        }
        rule.body = &body;
        self.result.push(rule);
    }

    fn negation(&mut self, atom: Atom) -> Atom {
        *self.negations[atom.index()].get_or_insert_with(|| {
            let negation = self.result.new_atom();
            self.result.push(Rule::new(&[negation], &[atom.negative()]));
            negation
        })
    }
}

/// Turns `p :- B, not q.` into `{ p } :- B.` where `q :- B, not p.` is the only rule for `q`, and
/// returns by atom which are such a `q`. Under `B`, `not q` is then `not not p`. Of the two, `p` is the one read more.
fn open_even_loops(rules: &mut Rules, decisions: &[Atom]) -> Vec<Option<Opposite>> {
    let mut opposites = vec![None; rules.atom_count()];
    let is_decision = AtomSet::of(rules.atom_count(), decisions.iter().copied());
    let is_normal_guess =
        |rule: Rule<'_>| matches!(rule.head, [head] if is_decision.contains(*head) && !rule.choice);
    if !rules.iter().any(is_normal_guess) {
        return opposites;
    }
    let by_head = rules_by_head(rules);
    let sole_rule = |atom: Atom| match by_head[atom.index()] {
        [id] => Some((id, rules.get(id)))
            .filter(|&(_, rule)| is_normal_guess(rule) && rule.sum.is_none()),
        _ => None,
    };
    let but = |rule: Rule<'_>, atom: Atom| {
        let mut rest: Body = rule.body.iter().copied().filter(|&l| l != atom.negative()).collect();
        rest.sort_unstable();
        (rest.len() < rule.body.len()).then_some(rest)
    };
    let mut reads = vec![0_u32; rules.atom_count()];
    rules.iter().flat_map(|rule| rule.body).for_each(|lit| reads[lit.atom().index()] += 1);

    let mut opened = vec![None; rules.len()];
    for &p in decisions {
        let Some((id, rule)) = sole_rule(p).filter(|_| opposites[p.index()].is_none()) else {
            continue;
        };
        let negated = rule.body.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.atom());
        let mut rivals =
            negated.filter(|&q| q != p && reads[q.index()] <= reads[p.index()]).take(4);
        let is_opposite = |&q: &Atom| {
            let Some((other, twin)) = sole_rule(q) else { return false };
            opened[other.index()].is_none() && but(twin, p) == but(rule, q)
        };
        if let Some(q) = rivals.find(is_opposite) {
            let is_idle = reads[q.index()] == 1 && rule.body.len() == 1;
            opposites[q.index()] =
                Some(if is_idle { Opposite::Dropped(p) } else { Opposite::Derived });
            opened[id.index()] = but(rule, q);
        }
    }
    let mut result = rules.emptied();
    for (rule, opened) in rules.iter().zip(&opened) {
        result.push(opened.as_ref().map_or(rule, |body| Rule::choice(rule.head, body)));
    }
    *rules = result;
    opposites
}

/// The rules that make the decisions, then the others, and last those for the `opposites` that stay.
fn canonical_order(
    rules: &Rules,
    decisions: &[Atom],
    opposites: &[Option<Opposite>],
) -> Groups<RuleId> {
    let (others, last) = (decisions.len() as u32, decisions.len() as u32 + 1);
    let rank_of = |opposite: &Option<Opposite>| match opposite {
        None => Some(others),
        Some(Opposite::Derived) => Some(last),
        Some(Opposite::Dropped(_)) => None,
    };
    let mut ranks: Vec<_> = opposites.iter().map(rank_of).collect();
    decisions.iter().zip(0..).for_each(|(atom, rank)| ranks[atom.index()] = Some(rank));
    let ranked = rules.enumerate().filter_map(|(id, rule)| {
        Some((rule.head.first().map_or(Some(others), |head| ranks[head.index()])? as usize, id))
    });
    Groups::scan(last as usize + 1, ranked)
}
