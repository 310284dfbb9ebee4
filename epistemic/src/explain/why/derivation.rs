//! Why an atom is in one answer set of a plain program: the fewest places whose rules derive it in
//! the reduct.

use elpis_grounder::ground::{Lit, Rule, Weight};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Inquiry;
use super::proof::Proof;
use crate::answer::AnswerSet;
use crate::explain::ground::{Excerpt, Fallible, Parts, Prover};
use crate::explain::result::Why;
use crate::options::Semantics;

/// Nothing, if the answer set is not one of the program's.
pub(super) fn explain(inquiry: &Inquiry<'_>, answer_set: &AnswerSet) -> Fallible<Option<Why>> {
    let Some(model) = complete(inquiry, answer_set)? else { return Ok(None) };
    let holds = model.holds(inquiry.atom.positive());
    let reduced = holds.then(|| reduce(&inquiry.whole, |lit| model.holds(lit)));
    let part = Parts::new(reduced.as_ref().unwrap_or(&inquiry.whole)).around(inquiry.atom);
    let (names, options) = (inquiry.traced.provenance.names(), &inquiry.question.solver);
    let mut proof =
        Proof::new(&part, names, &FxHashMap::default(), Semantics::G91, options, inquiry.meter)?;
    let why = match proof.refutes(!holds)? {
        true => inquiry.proven(holds, holds, proof, &part),
        false => Why {
            witness: Some(inquiry.witness(|lit| model.holds(lit))),
            definitions: inquiry.definitions([inquiry.atom].into_iter()),
            ..inquiry.blank(false, false)
        },
    };
    Ok(Some(Why { is_local: true, ..why }))
}

/// A solver that has found an answer set which shows the same, and costs no more at any priority.
fn complete(inquiry: &Inquiry<'_>, answer_set: &AnswerSet) -> Fallible<Option<Prover>> {
    let (program, mut rules) = (inquiry.traced.provenance.program(), inquiry.whole.rules.clone());
    for (level, &cost) in program.objective().iter().zip(answer_set.costs()) {
        // `w * l` is `w + |w| * not l` for a negative weight.
        let terms = level.literals.iter().filter(|it| it.1 != 0);
        let least: Weight = terms.clone().map(|it| it.1.min(0)).sum();
        let (lits, weights): (Vec<_>, Vec<_>) =
            terms.map(|&(lit, weight)| (if weight < 0 { !lit } else { lit }, weight.abs())).unzip();
        if program.objective().len() == answer_set.costs().len() {
            rules.push(Rule::new(&[], &lits).with_sum(cost - least + 1, &weights));
        }
    }
    let shown: FxHashSet<_> = answer_set.symbols().map(|symbol| symbol.to_string()).collect();
    let is_shown = |id| shown.contains(&program.symbols().display(id).to_string());
    let agreement: Vec<_> =
        program.shown().iter().map(|&(id, lit)| if is_shown(id) { lit } else { !lit }).collect();
    let mut prover = Prover::new(&rules, [], &inquiry.question.solver, inquiry.meter)?;
    Ok(prover.finds(&agreement)?.then_some(prover))
}

/// The positive rules that apply in an answer set, with only the heads that are in it.
fn reduce(whole: &Excerpt, holds: impl Fn(Lit) -> bool) -> Excerpt {
    let mut reduct = whole.without_rules();
    for (rule, place) in whole.iter() {
        let (positive, negative): (Vec<_>, Vec<_>) =
            rule.weighted_body().filter(|it| holds(it.0)).partition(|it| it.0.is_positive());
        let bound = rule.bound() - negative.iter().map(|it| it.1).sum::<Weight>();
        let (body, weights): (Vec<_>, Vec<_>) = positive.into_iter().unzip();
        let heads: Vec<_> =
            rule.head.iter().copied().filter(|atom| holds(atom.positive())).collect();
        if weights.iter().sum::<Weight>() < bound {
            continue;
        }
        for head in heads.chunks(if rule.choice { 1 } else { usize::MAX }) {
            let plain = Rule::new(head, &body);
            reduct.push(
                if rule.sum.is_some() { plain.with_sum(bound, &weights) } else { plain },
                place,
            );
        }
    }
    reduct
}
