//! Counts the world views of a part without listing them, by eliminating its quantifiers.
//!
//! Whether a module of varying rules has an answer set with some literal depends only on the
//! definable atoms that it reads. Where the module is narrow, the solver turns that into a small
//! circuit. Then the definable rules and those circuits are an *exact formula*: its models are the
//! world views, with nothing left to check or to learn, and the solver counts them by components.
//!
//! The circuits are what the refinement loop would reach in the end. It would take a candidate for
//! each link of a chain, and a pass over the chain for each candidate.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId};
use elpis_solver::{self as solver, AtLeast, Enumeration, OptMode, Solver};
use num_bigint::BigUint;

use super::Cegar;
use crate::bridge::{solver_atom, solver_lit};
use crate::options::Semantics;
use crate::search::runtime::{AtomSet, Context, Engine, Fallible};
use crate::search::split::{Problem, Role};
use crate::search::theory::{Extractor, ModuleId, Modules, Slot, Subjective};

/// The first attempt may take this much work for each rule. The next is made when the listing has
/// taken as much, and may take this many times more.
const WORK_PER_RULE: u64 = 1 << 12;
const GROWTH: u64 = 4;

/// How far the exact formula of a part has come.
#[derive(Default)]
pub(super) struct Exact {
    formula: Option<Solver>,
    /// The work that the last attempt was allowed.
    allowed: u64,
}

impl Exact {
    pub(super) fn statistics(&self) -> solver::Statistics {
        self.formula.as_ref().map(Solver::statistics).unwrap_or_default()
    }
}

impl Cegar {
    /// The number of wanted world views under these inputs, or of the optimal ones. `None` means that
    /// the caller is to list one more, and to ask again.
    pub(crate) fn count(
        &mut self,
        inputs: &[Lit],
        only_optimal: bool,
    ) -> Result<Option<BigUint>, AtLeast> {
        self.attempt_formula().map_err(|_| AtLeast(BigUint::ZERO))?;
        let scope: Vec<_> = self.scope(inputs).into_iter().map(solver_lit).collect();
        let Some(formula) = &mut self.exact.formula else { return Ok(None) };
        let problem = &self.problem;
        let projection = problem.projection.iter().map(|&atom| solver_atom(atom).positive());
        let projection: Vec<_> = projection.collect();
        let all = Enumeration::new().assume(&scope).project(&projection);
        formula.count(if only_optimal { all.optimize(OptMode::AllOptimal) } else { all }).map(Some)
    }

    fn attempt_formula(&mut self) -> Fallible<()> {
        let (rules, work) = (self.problem.theory.rules.len(), self.work());
        let thresholds = &self.context.thresholds;
        let is_due = match self.exact.allowed {
            0 => rules > thresholds.small_rules || work >= thresholds.work_before_counting,
            allowed => work >= allowed,
        };
        if is_due && self.exact.formula.is_none() && is_in_reach(&self.problem, &self.context) {
            self.exact.allowed = (GROWTH * work).max(WORK_PER_RULE * (1 + rules as u64));
            self.exact.formula = formula(&self.problem, self.exact.allowed, &self.context)?;
        }
        Ok(())
    }
}

/// What compares world views, or the answer sets of one, is no condition on a single guess.
fn is_in_reach(problem: &Problem, context: &Context) -> bool {
    context.techniques.splitting
        && context.semantics != Semantics::S16
        && context.reasoning.inclusion.is_none()
        && !problem.may_be_unfounded
        && !problem.roles.raw.contains(&Role::Summand)
}

/// The exact formula over the problem's atoms, unless it takes more than this much work.
fn formula(problem: &Problem, work: u64, context: &Context) -> Fallible<Option<Solver>> {
    let Problem { theory, definable, roles, .. } = problem;
    let is_definable = |atom: Atom| definable.contains(atom);
    let varies = |rule: Rule<'_>| {
        !rule.head.iter().copied().chain(rule.body.iter().map(|lit| lit.atom())).all(is_definable)
    };
    if theory.rules.iter().any(|rule| varies(rule) && rule.head.iter().copied().any(is_definable)) {
        return Ok(None);
    }
    let topic = |slot: Slot| theory.subjective[slot].literal.atom();
    let is_claim = |&slot: &Slot| matches!(roles[slot], Role::TwoSided | Role::OneSided(_));
    let claims = || roles.indices().filter(is_claim);
    let modules = Modules::new(&theory.rules, varies, is_definable, claims().map(topic));
    let claims = claims().filter_map(|slot| Some((modules.of(topic(slot))?.index(), slot)));
    let claims = Groups::new(modules.count(), claims);

    let demanded = demanded(problem);
    let formula = shared_rules(problem, |rule| !varies(rule), &demanded, context).into_solver();
    let extractor = Extractor::new(&theory.rules);
    let mut builder = Builder { problem, context, demanded, extractor, formula, work };
    for (module, slots) in claims.iter().enumerate() {
        if builder.add_module(modules.rules(ModuleId::new(module)), slots)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(builder.formula))
}

/// The subjective atoms that need no exact value, since it is plain where they must hold: each is
/// the only one in some constraints `:- B, not k.`, and occurs nowhere else. One circuit checks all of
/// these in a module, where any other needs one of its own.
fn demanded(problem: &Problem) -> AtomSet {
    let Problem { theory, roles, .. } = problem;
    let slots = roles.indices().filter(|&slot| roles[slot] == Role::OneSided(true));
    let required =
        AtomSet::of(theory.rules.atom_count(), slots.map(|it| theory.subjective[it].atom));
    let mut demanded = required.clone();
    for rule in theory.rules.iter() {
        let atoms = rule.body.iter().map(|lit| lit.atom()).filter(|&atom| required.contains(atom));
        atoms.skip(1).for_each(|atom| demanded.set(atom, false));
    }
    let paid = problem.objective().concat().into_iter().map(|term| term.0);
    let asked = paid.chain(problem.wanted.iter().chain(&problem.items).copied());
    asked.for_each(|lit| demanded.set(lit.atom(), false));
    demanded
}

/// The rules over definable atoms. A demanded atom is derived where it is needed.
fn shared_rules(
    problem: &Problem,
    is_shared: impl Fn(Rule<'_>) -> bool,
    demanded: &AtomSet,
    context: &Context,
) -> Engine {
    let Problem { theory, roles, .. } = problem;
    let mut rules = theory.rules.emptied();
    for rule in theory.rules.iter().filter(|&rule| is_shared(rule)) {
        match rule.body.iter().find(|lit| demanded.contains(lit.atom())) {
            Some(unmet) => {
                let body: Vec<_> = rule.body.iter().copied().filter(|lit| lit != unmet).collect();
                rules.push(Rule::new(&[unmet.atom()], &body));
            }
            None => rules.push(rule),
        }
    }
    let claims = || theory.subjective.iter().zip(roles);
    let is_free = |&(k, role): &(&Subjective, &Role)| {
        !matches!(role, Role::Replaced | Role::Computed) && !demanded.contains(k.atom)
    };
    let inputs = claims().filter(is_free).map(|(k, _)| k.atom).chain(theory.inputs.clone());
    let mut engine = context.solvers.engine(&rules, inputs);
    for (k, _) in claims().filter(|(_, role)| **role == Role::Definable) {
        engine.add_clause(&[k.atom.negative(), k.literal]);
        engine.add_clause(&[k.atom.positive(), !k.literal]);
    }
    engine.minimize(&problem.objective());
    engine
}

struct Builder<'a> {
    problem: &'a Problem,
    context: &'a Context,
    demanded: AtomSet,
    extractor: Extractor<'a>,
    formula: Solver,
    work: u64,
}

impl Builder<'_> {
    /// Demands that a module has an answer set, and that the claims about it are right. `None` if the
    /// work runs out.
    fn add_module(&mut self, rules: &[RuleId], claims: &[Slot]) -> Fallible<Option<()>> {
        let Self { problem, context, demanded, extractor, formula, work } = self;
        extractor.add_rules(rules);
        let (mut exact, mut failures) = (Vec::new(), Vec::new());
        for k in claims.iter().map(|&slot| problem.theory.subjective[slot]) {
            let fails = !extractor.lit(k.literal);
            if demanded.contains(k.atom) {
                failures.push([extractor.lit(k.atom.positive()), fails]);
            } else {
                exact.push((solver_atom(k.atom), solver_lit(fails)));
            }
        }
        let extract = extractor.finish();
        let outer = |atom: Atom| extract.origin[atom.index()];
        let inputs =
            || extract.rules.atoms().filter(|&atom| problem.definable.contains(outer(atom)));
        let mut module = context.solvers.engine(&extract.rules, inputs());
        let fails = module.new_atom();
        failures.iter().for_each(|body| module.add_rule(Rule::new(&[fails], body)));

        let name = |atom| (solver_atom(atom), solver_atom(outer(atom)).positive());
        let (mut module, inputs) = (module.into_solver(), inputs().map(name).collect::<Vec<_>>());
        let mut is_possible = |lits: &[solver::Lit]| -> Fallible<_> {
            Ok(module.condition(lits, &inputs, work)?.map(|it| formula.add_condition(&it)))
        };
        let Some(has_any) = is_possible(&[])? else { return Ok(None) };
        let Some(can_fail) = is_possible(&[solver_atom(fails).positive()])? else {
            return Ok(None);
        };
        let mut clauses = vec![vec![has_any], vec![!can_fail]];
        for (k, fails) in exact {
            let Some(can_fail) = is_possible(&[fails])? else { return Ok(None) };
            clauses.extend([vec![k.positive(), can_fail], vec![k.negative(), !can_fail]]);
        }
        clauses.iter().for_each(|clause| formula.add_clause(clause));
        Ok(Some(()))
    }
}
