//! Why there is no world view.
//!
//! There are four kinds of suspect. The first whose removal can bring a world view is to blame, and
//! meanwhile the later kinds stay in force:
//!
//! 1. constraints on knowledge, and those that cannot tell answer sets apart;
//! 2. constraints that shape the answer sets;
//! 3. rules on a loop that can reject;
//! 4. all facts and rules, which leaves a conflict of `p` and `-p`.
//!
//! What stays in force may be a puzzle that no search decides, beside a slip that is seen at once.
//! So where that question is hard, all constraints are suspected together for a while.

mod case;
mod counterexample;
mod growth;
mod kinds;
mod premises;
mod relaxation;
pub(super) mod shrink;

use std::sync::Arc;

use elpis_grounder::provenance::PlaceId;

use super::ground::{Excerpt, Fallible, Judge, Tracer};
use super::result::{Explanation, Place};
use crate::error::Error;
use crate::input::Traced;
use crate::options::Semantics;
use crate::program::Program;
use case::{Blame, Case, Role};
use kinds::Kind;

impl Program {
    /// Says why there is no world view, or for a plain program no answer set. `None` if there is one.
    ///
    /// This grounds the input again and solves parts of it many times, under the program's
    /// [`Limits`](crate::Limits). Costs play no part.
    ///
    /// ```
    /// let text = "rain ; sun.\nwet :- rain.\n:- not &k{ wet }.";
    /// let explanation = elpis::Program::new(text)?.explain()?.unwrap();
    /// assert_eq!(explanation.constraints()[0].line(), Some(3));
    /// let atoms: Vec<_> = explanation.counterexample().unwrap().atoms().collect();
    /// assert_eq!(format!("{atoms:?}"), "[sun]");
    /// # Ok::<(), elpis::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached before there is any explanation. One that is reached later gives an
    /// explanation that is not [minimal](Explanation::is_minimal), or lacks its counterexample.
    pub fn explain(&self) -> Result<Option<Explanation>, Error> {
        let tracer =
            Tracer { origin: &self.origin, program: &self.listing.ground, meter: &self.meter };
        let inquiry =
            Inquiry { tracer, judge: Judge { options: self.options(), meter: &self.meter } };
        let explanation = match inquiry.constraints()? {
            Finding::Innocent => inquiry.rules()?,
            Finding::Blamed(explanation) => Some(*explanation),
            Finding::Satisfiable => None,
        };
        Ok(explanation.map(|it| Explanation { is_epistemic: self.is_epistemic(), ..it }))
    }
}

struct Inquiry<'a> {
    tracer: Tracer<'a>,
    judge: Judge<'a>,
}

enum Finding {
    Satisfiable,
    /// Without the constraints there is no world view either.
    Innocent,
    Blamed(Box<Explanation>),
}

impl Inquiry<'_> {
    fn constraints(&self) -> Result<Finding, Error> {
        let traced = self.tracer.constraints()?;
        let whole = Excerpt::whole(&traced.provenance);
        let _memory = self.judge.meter.share(whole.memory());
        let kinds = kinds::of_constraints(&whole, traced.provenance.place_count());
        // Elsewhere a constraint on knowledge removes answer sets too.
        let splits = matches!(self.judge.options.semantics, Semantics::G91 | Semantics::Faeel);
        let is_monotone =
            |&kind: &Kind| whole.knowledge.is_empty() || splits && kind == Kind::Uniform;
        let is_monotone: Vec<_> = kinds.iter().map(is_monotone).collect();

        for [shaping, others] in [[Role::InForce, Role::Suspect], [Role::Suspect, Role::Cleared]] {
            let roles = kinds.iter().map(|&it| if it == Kind::Shaping { shaping } else { others });
            let case = self.case(&traced, &whole, roles.collect(), &is_monotone);
            if self.check(self.is_hard(&case))? {
                let roles = vec![Role::Suspect; kinds.len()];
                let all = self.case(&traced, &whole, roles, &is_monotone);
                match self.check(all.within(all.patience(), |it| it.blame()))?.flatten() {
                    Some(blame) if blame.places.is_empty() => return Ok(Finding::Innocent),
                    Some(blame) if blame.is_minimal => {
                        return Ok(self.blamed(&blame, &all, &traced));
                    }
                    _ => {}
                }
            }
            if self.check(case.is_curable())? {
                let blame = self.check(case.blame())?;
                return Ok(
                    blame.map_or(Finding::Satisfiable, |it| self.blamed(&it, &case, &traced))
                );
            }
        }
        Ok(Finding::Innocent)
    }

    /// Whether a case takes long, while a place that it does not suspect might give a quick reason.
    fn is_hard(&self, case: &Case<'_>) -> Fallible<bool> {
        let is_quick = case.within(case.patience(), |it| {
            let has_cleared = it.roles.contains(&Role::Cleared);
            Ok(!it.is_curable()? || !has_cleared || it.blame()?.is_none_or(|it| it.is_minimal))
        })?;
        Ok(is_quick != Some(true))
    }

    fn blamed(&self, blame: &Blame, case: &Case<'_>, traced: &Arc<Traced>) -> Finding {
        let constraints = Place::all(traced, &blame.places);
        let mut explanation =
            Explanation { constraints, ..Explanation::new(traced, blame.is_minimal) };
        let finished = self.finish(&mut explanation, blame, case, traced);
        explanation.is_complete = !matches!(finished, Err(Error::Stopped(_)));
        Finding::Blamed(Box::new(explanation))
    }

    /// Adds what the blamed constraints run into.
    fn finish(
        &self,
        explanation: &mut Explanation,
        blame: &Blame,
        case: &Case<'_>,
        traced: &Arc<Traced>,
    ) -> Result<(), Error> {
        if !blame.is_minimal {
            return Ok(());
        }
        explanation.counterexample =
            self.check(counterexample::find(case, &blame.places, traced))?;
        let mut found = Vec::new();
        let outcome = case.shaping(blame, &mut found);
        explanation.shaping = Place::all(traced, &found);
        self.check(outcome)?;
        if self.check(premises::are_worthwhile(blame, &self.judge))? {
            let all = self.tracer.everything()?;
            let blamed = premises::counterparts(&blame.places, traced, &all);
            let (whole, mut found) = (Excerpt::whole(&all.provenance), Vec::new());
            let outcome = premises::find(&whole, &blamed, &self.judge, &mut found);
            explanation.premises = Place::all(&all, &found);
            self.check(outcome)?;
        }
        Ok(())
    }

    fn rules(&self) -> Result<Option<Explanation>, Error> {
        let traced = self.tracer.everything()?;
        let whole =
            Excerpt::of(&traced.provenance, |rule, place| place.is_none() || !rule.is_constraint());
        let _memory = self.judge.meter.share(whole.memory());
        let count = traced.provenance.place_count();
        let is_monotone = vec![false; count];
        let on_loop = kinds::on_rejecting_loops(&whole, count).into_iter();
        let roles = on_loop.map(|on_loop| if on_loop { Role::Suspect } else { Role::InForce });
        let mut case = self.case(&traced, &whole, roles.collect(), &is_monotone);
        let is_loop = self.check(case.is_curable())?;
        if !is_loop {
            case.roles.fill(Role::Suspect);
        }
        let Some(blame) = self.check(case.blame())? else { return Ok(None) };
        let rules = Place::all(&traced, &blame.places);
        let mut explanation =
            Explanation { rules, is_loop, ..Explanation::new(&traced, blame.is_minimal) };
        if is_loop && blame.is_minimal {
            let mut found = Vec::new();
            let outcome = premises::find(&blame.part, &blame.places, &self.judge, &mut found);
            explanation.is_complete = outcome.is_ok();
            explanation.premises = Place::all(&traced, &found);
        } else if blame.is_minimal {
            explanation.conflicts = traced.provenance.complementary(heads(&whole, &blame.places));
        }
        Ok(Some(explanation))
    }

    fn case<'a>(
        &'a self,
        traced: &'a Traced,
        whole: &'a Excerpt,
        roles: Vec<Role>,
        is_monotone: &'a [bool],
    ) -> Case<'a> {
        Case { provenance: &traced.provenance, whole, roles, is_monotone, judge: &self.judge }
    }

    fn check<T>(&self, step: Fallible<T>) -> Result<T, Error> {
        step.map_err(|_| Error::stopped(self.judge.meter))
    }
}

fn heads<'a>(
    whole: &'a Excerpt,
    places: &'a [PlaceId],
) -> impl Iterator<Item = elpis_grounder::ground::Atom> {
    let rules = whole.placed().filter(|it| places.binary_search(&it.0).is_ok());
    rules.flat_map(|(_, rule)| rule.head.iter().copied())
}
