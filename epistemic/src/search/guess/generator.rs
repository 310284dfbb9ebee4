//! The generator: the problem's rules with the subjective atoms left free, and all that was learnt.
//!
//! Invariant: every world view is the guess of some answer set of the generator. The consistency
//! constraint `:- k, not l.` keeps that, since a world view in which `K l` holds has `l` in each
//! of its answer sets.

use std::sync::Arc;

use elpis_grounder::ground::{Lit, Rule, Rules, Weight};
use rustc_hash::FxHashMap;

use crate::search::check::Candidate;
use crate::search::circuit::{Circuit, Template};
use crate::search::runtime::{AtomSet, Context, Engine, Fallible, Query};
use crate::search::split::{Problem, RegionId, Role};
use crate::search::translate::founded;

pub(crate) struct Generator {
    pub(crate) engine: Engine,
    /// The gates over the engine's atoms that have been built so far.
    pub(crate) circuit: Circuit,
    /// Literals, each with the most that it lets a world view cost on the highest level.
    pub(crate) ceilings: Vec<(Lit, Weight)>,
    /// The rules that it is to get, if they are not the problem's own.
    founded: Option<Rules>,
    is_loaded: bool,
    /// Atoms that switch on constraints which some world views may violate.
    modes: Vec<Lit>,
    templates: FxHashMap<RegionId, Arc<Template>>,
    template_memory: usize,
}

impl Generator {
    pub(super) fn new(problem: &Problem, context: &Context) -> Self {
        let Problem { theory, roles, .. } = problem;
        let founded = problem.may_be_unfounded.then(|| founded::rules(theory)).flatten();
        let atoms = founded.as_ref().unwrap_or(&theory.rules).atom_count();
        let guessed = theory.subjective.iter().zip(roles).filter(|(_, role)| role.is_projected());
        let inputs = guessed.map(|(k, _)| k.atom).chain(theory.inputs.clone());
        let mut generator = Self {
            engine: context.solvers.engine(&Rules::with_atoms(atoms), inputs),
            circuit: Circuit::default(),
            ceilings: Vec::new(),
            founded,
            is_loaded: false,
            modes: Vec::new(),
            templates: FxHashMap::default(),
            template_memory: 0,
        };
        generator.reorder(problem);
        generator
    }

    /// Gives the solver the rules, unless it has them. A plan by stages may never need that.
    pub(super) fn load(&mut self, problem: &Problem, context: &mut Context) {
        if std::mem::replace(&mut self.is_loaded, true) {
            return;
        }
        let (Problem { theory, roles, .. }, engine) = (problem, &mut self.engine);
        let founded = self.founded.take();
        founded.as_ref().unwrap_or(&theory.rules).iter().for_each(|rule| engine.add_rule(rule));
        let mut one_sided = AtomSet::new(theory.rules.atom_count());
        for (k, &role) in theory.subjective.iter().zip(roles) {
            if role == Role::OneSided {
                one_sided.set(k.atom, true);
            }
            if role == Role::Definable {
                engine.add_clause(&[k.atom.negative(), k.literal]);
                engine.add_clause(&[k.atom.positive(), !k.literal]);
            } else if matches!(role, Role::TwoSided | Role::OneSided)
                && context.techniques.consistency
            {
                context.statistics.consistency += 1;
                engine.add_clause(&[k.atom.negative(), k.literal]);
            }
        }
        if !one_sided.is_empty() {
            allow_where_needed(&one_sided, &theory.rules, engine);
        }
    }

    /// Forgets which atoms the conflicts have put first. World views tend to come in the order of
    /// the program, with the least knowledge first.
    pub(super) fn reorder(&mut self, problem: &Problem) {
        self.engine
            .prioritize(&problem.projection.iter().map(|a| a.negative()).collect::<Vec<_>>());
    }

    /// A literal that is false in every call that does not ask for it.
    pub(super) fn new_mode(&mut self) -> Lit {
        let mode = self.engine.new_input().positive();
        self.modes.push(mode);
        mode
    }

    /// Whether an answer set meets the query in this mode, or `None` if it takes more than this
    /// much work to tell.
    pub(super) fn solve(
        &mut self,
        mode: Option<Lit>,
        query: Query<'_>,
        work: u64,
    ) -> Fallible<Option<bool>> {
        debug_assert!(self.is_loaded);
        let modes = self.modes.iter().map(|&lit| if mode == Some(lit) { lit } else { !lit });
        let all: Vec<_> = modes.chain(query.all.iter().copied()).collect();
        self.engine.solve_within(Query { all: &all, ..query }, work)
    }

    /// The last answer set, over the atoms of the problem.
    pub(super) fn candidate(&self, problem: &Problem) -> Candidate {
        self.engine.answer_set(&problem.theory.rules)
    }

    pub(super) fn block(&mut self, nogood: &[Lit]) {
        self.engine.add_clause(&nogood.iter().map(|&lit| !lit).collect::<Vec<_>>());
    }

    /// A region laid out for copying. This charges the work of one copy.
    pub(super) fn template(
        &mut self,
        id: RegionId,
        problem: &Problem,
        context: &Context,
    ) -> Fallible<Arc<Template>> {
        let region = &problem.regions[id];
        context.spend(region.extract.rules.len())?;
        let template = self.templates.entry(id).or_insert_with(|| {
            let template = Template::new(&region.extract.rules, &region.inputs);
            self.template_memory += template.memory();
            Arc::new(template)
        });
        Ok(Arc::clone(template))
    }

    pub(super) fn memory(&self) -> usize {
        self.circuit.memory() + self.template_memory
    }
}

/// Lets a one-sided atom be true only where a constraint may need it.
fn allow_where_needed(one_sided: &AtomSet, rules: &Rules, engine: &mut Engine) {
    let is_one_sided = |lit: &&Lit| one_sided.contains(lit.atom());
    for rule in rules.iter().filter(|rule| rule.body.iter().any(|lit| is_one_sided(&lit))) {
        let (required, condition): (Vec<Lit>, Vec<Lit>) = rule.body.iter().partition(is_one_sided);
        let head: Vec<_> = required.iter().map(|lit| lit.atom()).collect();
        engine.add_rule(Rule::choice(&head, &condition));
    }
}
