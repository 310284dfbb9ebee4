//! The well-founded approximation of a ground epistemic program.
//!
//! An atom that is true in the well-founded model is in every answer set, so `K a` holds and
//! `K not a` does not; a false one does the opposite. Deciding a subjective atom may decide
//! further atoms, so both run in one propagation loop, to which unfounded sets are added whenever
//! it comes to rest. Every world view agrees with the result.
//!
//! The model is the full well-founded model and a little more, all of it sound for answer sets:
//! `a :- b, not a.` is read as the constraint that it is, `:- a.` makes `a` false, and a
//! disjunction with one head left derives it.
//!
//! The trap is `a :- &k{a}.` It has the world view `[{a}]`, so a subjective atom is never part of
//! an unfounded set. Nor does `:- not a.` make `a` true: that would give `a` support. Since a true
//! atom always has a derivation, the simplified program has the same founded world views as well.

mod propagation;
mod sources;

use crate::ground::{Atom, Lit, Rule, Rules, Weight};
use propagation::Propagation;
use sources::Sources;

/// What holds in every answer set of every world view, as far as propagation shows.
///
/// ```
/// use elpis_grounder::WellFounded;
/// use elpis_grounder::ground::{Rule, Rules};
///
/// // a :- not b.  c :- &k{a}.
/// let mut rules = Rules::default();
/// let [a, b, c, k] = [(); 4].map(|()| rules.new_atom());
/// rules.push(Rule::new(&[a], &[b.negative()]));
/// rules.push(Rule::new(&[c], &[k.positive()]));
///
/// let unlimited = |_work| Ok::<(), ()>(());
/// let model = WellFounded::new(&rules, &[(k, a.positive())], &[], unlimited)?.unwrap();
/// assert_eq!(model.value(c.positive()), Some(true));
/// assert!(model.simplify(&rules).is_empty());
/// # Ok::<(), ()>(())
/// ```
#[derive(Clone, Debug)]
pub struct WellFounded {
    values: Vec<Option<bool>>,
}

impl WellFounded {
    /// Computes the model, or `None` if it shows that the program has no world view.
    ///
    /// Each pair `(k, l)` of `knowledge` says that the atom `k`, which is in no head, stands for
    /// `K l`. The literals in `given` fix further atoms that are in no head.
    ///
    /// # Errors
    ///
    /// Whatever `spend` returns. It is told of the work done, every few thousand rules.
    pub fn new<E>(
        rules: &Rules,
        knowledge: &[(Atom, Lit)],
        given: &[Lit],
        mut spend: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Option<Self>, E> {
        let mut propagation = Propagation::new(rules, knowledge, given);
        propagation.run(&mut spend)?;
        if let Some(mut sources) = Sources::new(rules, &propagation) {
            while propagation.is_consistent() && sources.falsify_unfounded(&mut propagation) {
                spend(sources.take_work())?;
                propagation.run(&mut spend)?;
            }
        }
        Ok(propagation.is_consistent().then(|| Self { values: propagation.into_values() }))
    }

    /// The value of a literal, if it is decided.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.atom().index()].map(|value| value == lit.is_positive())
    }

    /// The rules that are left over the undecided atoms, which keep their numbers.
    pub fn simplify(&self, rules: &Rules) -> Rules {
        let mut rest = rules.emptied();
        let (mut head, mut body, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for rule in rules.iter() {
            if self.leaves_alone(rule) {
                rest.push(rule);
                continue;
            }
            if !self.open_head(rule, &mut head) {
                continue;
            }
            let Some(missing) = self.open_body(rule, &mut body, &mut weights) else { continue };
            let open = Rule { choice: rule.choice, head: &head, body: &body, sum: None };
            rest.push(if missing <= 0 {
                Rule { body: &[], ..open }
            } else if missing == weights.iter().sum::<Weight>() {
                open
            } else {
                open.with_sum(missing, &weights)
            });
        }
        rest
    }

    /// Whether a normal rule or a constraint has nothing to simplify, as most have not.
    #[inline]
    fn leaves_alone(&self, rule: Rule<'_>) -> bool {
        let is_open = |atom: Atom| self.values[atom.index()].is_none();
        (rule.sum.is_none() && !rule.choice && !blocks_itself(rule))
            && rule.head.iter().copied().all(is_open)
            && rule.body.iter().all(|lit| is_open(lit.atom()))
    }

    /// Collects the head atoms that the rule may still derive. False if the rule is satisfied.
    fn open_head(&self, rule: Rule<'_>, head: &mut Vec<Atom>) -> bool {
        head.clear();
        for &atom in rule.head {
            match self.values[atom.index()] {
                Some(true) if !rule.choice => return false,
                None if !blocks_itself(rule) => head.push(atom),
                _ => {}
            }
        }
        !(rule.choice && head.is_empty())
    }

    /// Collects the undecided literals and returns the weight they must bring, if they can.
    fn open_body(
        &self,
        rule: Rule<'_>,
        body: &mut Vec<Lit>,
        weights: &mut Vec<Weight>,
    ) -> Option<Weight> {
        body.clear();
        weights.clear();
        let mut missing = rule.bound();
        for (lit, weight) in rule.weighted_body() {
            match self.value(lit) {
                Some(true) => missing -= weight,
                Some(false) => {}
                None => {
                    body.push(lit);
                    weights.push(weight);
                }
            }
        }
        (missing <= weights.iter().sum()).then_some(missing)
    }
}

/// Whether the rule has the form `a :- not a, ...`, and so can never derive its head.
fn blocks_itself(rule: Rule<'_>) -> bool {
    matches!(rule.head, [head] if rule.sum.is_none() && rule.body.contains(&head.negative()))
}

#[cfg(test)]
mod tests;
