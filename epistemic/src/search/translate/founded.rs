//! The half of FAEEL that is a rewriting: `K a` on a positive cycle reads `K a ∧ a`.
//!
//! A solver's own unfounded-set check then rejects every unfounded family of one pair `(X, I)`, and
//! learns loop nogoods from it. Each answer set of a founded world view survives, so the generator
//! may use these rules. Under a given guess they can have fewer answer sets, so the check may not.

use elpis_grounder::ground::{Rule, Rules};

use crate::search::theory::Theory;

/// The rewritten rules, or `None` if there is no such cycle.
pub(crate) fn rules(theory: &Theory) -> Option<Rules> {
    let (_, cyclic) = theory.self_support()?;
    let mut founded = Rules::with_atoms(theory.rules.atom_count());
    let mut topic = vec![None; theory.rules.atom_count()];
    for k in cyclic {
        topic[k.atom.index()] = Some(k.literal);
        founded.push(Rule::new(&[], &[k.atom.positive(), !k.literal]));
    }
    let mut body = Vec::new();
    for rule in theory.rules.iter() {
        let positive = rule.body.iter().filter(|lit| lit.is_positive());
        body.clear();
        body.extend(rule.body);
        body.extend(positive.filter_map(|lit| topic[lit.atom().index()]));
        let mut rule: Rule<'_> = rule;
        rule.body = &body;
        founded.push(rule);
    }
    Some(founded)
}
