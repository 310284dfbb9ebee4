//! K15 as a rewriting: its world views are the G91 world views once each `K l` reads `K l ∧ l`.
//! G11 is the same but for `not K l`, which stays. The grounder writes `not not K l` with a
//! positive `K l`, so the sign of a literal tells the two apart.
//!
//! The added `l` ties a rule to the atoms that it only knew about, which would undo all splitting.
//! But `l` can be left out if nothing that depends on the rule can reject an answer set and `l`
//! does not depend on the rule. The atoms below the rule then have the same answer sets with and
//! without it, so under a true `K l` the `l` holds in all of them either way.

use elpis_grounder::ground::{Atom, Lit, Rule, Rules};

use crate::options::Semantics;
use crate::search::theory::{Hazards, Kind, Subjective, Theory};

/// The rewritten rules, unless the semantics needs none. With `sparing`, `l` is added only where it
/// can matter.
pub(crate) fn translate(theory: &Theory, semantics: Semantics, sparing: bool) -> Option<Rules> {
    let under_not = match semantics {
        Semantics::G91 | Semantics::Faeel => return None,
        Semantics::K15 | Semantics::S16 => true,
        Semantics::G11 => false,
    };
    let hazards = sparing.then(|| Hazards::new(theory));
    let exposed = hazards.as_ref().map(|hazards| hazards.exposed([]));
    let matters = |head: &[Atom], k: &Subjective| {
        let (Some(hazards), Some(exposed)) = (&hazards, &exposed) else { return true };
        head.is_empty()
            || head.iter().any(|&h| exposed.contains(h) || hazards.components.together(h, k.atom))
    };
    let slots = theory.slots();
    let atoms = theory.rules.atom_count();
    let mut writer = Writer { rules: Rules::with_atoms(atoms), conjunctions: vec![None; atoms] };
    for rule in theory.rules.iter() {
        let meaning = |lit: Lit| slots[lit.atom().index()].map(|slot| &theory.subjective[slot]);
        let affected = |lit: Lit| {
            meaning(lit).filter(|k| (under_not || lit.is_positive()) && matters(rule.head, k))
        };
        if rule.body.iter().any(|&lit| affected(lit).is_some()) {
            writer.translate(rule, affected);
        } else {
            writer.rules.push(rule);
        }
    }
    Some(writer.rules)
}

struct Writer {
    rules: Rules,
    /// By subjective atom: the atom for `K l ∧ l`.
    conjunctions: Vec<Option<Atom>>,
}

impl Writer {
    fn translate<'a>(&mut self, rule: Rule<'_>, affected: impl Fn(Lit) -> Option<&'a Subjective>) {
        debug_assert!(rule.sum.is_none(), "subjective atoms stand in conjunctions");
        let mut body = Vec::new();
        let mut self_guess = None;
        for &lit in rule.body {
            match affected(lit) {
                None => body.push(lit),
                Some(k) if lit.is_positive() => body.extend([lit, self.objective(k)]),
                Some(k) if self_guess.is_none() && guesses_own_head(rule, k) => {
                    self_guess = Some(lit)
                }
                Some(k) => body.push(self.conjunction(k).negative()),
            }
        }
        // `a :- not K not a` gains the case `a :- K not a, not not a`, which is a choice.
        if let Some(lit) = self_guess {
            self.rules.push(Rule::choice(rule.head, &[&body[..], &[!lit]].concat()));
            body.push(lit);
        }
        let make = if rule.choice { Rule::choice } else { Rule::new };
        self.rules.push(make(rule.head, &body));
    }

    /// The `l` of `K l`. A double negation must stay one, or it would give support.
    fn objective(&mut self, k: &Subjective) -> Lit {
        if k.kind != Kind::Negation || !k.literal.is_positive() {
            return k.literal;
        }
        let absent = self.rules.new_atom();
        self.rules.push(Rule::new(&[absent], &[!k.literal]));
        absent.negative()
    }

    fn conjunction(&mut self, k: &Subjective) -> Atom {
        *self.conjunctions[k.atom.index()].get_or_insert_with(|| {
            let both = self.rules.new_atom();
            // It is only ever read under `not`, where double negation makes no difference.
            self.rules.push(Rule::new(&[both], &[k.atom.positive(), k.literal]));
            both
        })
    }
}

fn guesses_own_head(rule: Rule<'_>, k: &Subjective) -> bool {
    matches!(rule.head, [head] if head.negative() == k.literal)
}
