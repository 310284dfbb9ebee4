//! The tester: compares a candidate with the consequences of the program under it.
//!
//! The generator's answer set shows that there are answer sets and gives the uniform atoms their
//! values. What is left falls into independent modules, each with a solver of its own, so that a
//! failure is blamed on the inputs of one module rather than on the whole guess.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId};

use super::{Generator, Role, Valuation};
use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::{Demand, Engine};
use crate::search::learn::Learner;
use crate::search::structure::{Extract, Extractor, Modules};
use crate::search::theory::Theory;

pub(super) struct Tester {
    modules: Vec<(Module, Learner)>,
}

/// Rules over atoms that are not uniform, and the subjective atoms about them.
pub(crate) struct Module {
    pub(crate) extract: Extract,
    /// The local atoms that take their values from the generator, in order.
    pub(crate) inputs: Vec<Atom>,
    pub(crate) claims: Vec<Claim>,
    engine: Option<Engine>,
}

/// A subjective atom, as its module sees it.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    /// Its position in the part.
    position: usize,
    /// Its atom in the generator.
    pub(crate) atom: Atom,
    /// What it says is known, over the module's atoms.
    pub(crate) literal: Lit,
    pub(crate) role: Role,
}

impl Tester {
    pub(super) fn new(theory: &Theory, uniform: &[bool], roles: &[Role], split: bool) -> Self {
        let is_uniform = |atom: Atom| uniform[atom.index()];
        let varies = |rule: Rule<'_>| match rule.head {
            [] => !rule.body.iter().all(|lit| is_uniform(lit.atom())),
            [head, ..] => !is_uniform(*head),
        };
        let tested = || (0..roles.len()).filter(|&position| roles[position] != Role::Uniform);
        let topic = |position: usize| theory.subjective[position].literal.atom();
        if tested().next().is_none() {
            return Self { modules: Vec::new() };
        }
        let modules = Modules::new(&theory.rules, varies, is_uniform, tested().map(topic));
        let group = |module: usize| if split { module } else { 0 };
        let claims =
            tested().filter_map(|position| Some((group(modules.of(topic(position))?), position)));
        let claims = Groups::new(modules.count(), claims);
        let rules = (0..modules.count())
            .flat_map(|m| modules.rules(m).iter().map(move |&id| (group(m), id)));
        let rules: Groups<RuleId> = Groups::new(modules.count(), rules);

        let mut extractor = Extractor::new(&theory.rules);
        let modules = claims.keys().filter(|&module| !claims[module].is_empty()).map(|module| {
            extractor.add_rules(&rules[module]);
            let claims = claims[module].iter().map(|&position| {
                let k = theory.subjective[position];
                Claim {
                    position,
                    atom: k.atom,
                    literal: extractor.lit(k.literal),
                    role: roles[position],
                }
            });
            let claims = claims.collect();
            let extract = extractor.finish();
            let inputs =
                extract.rules.atoms().filter(|a| is_uniform(extract.origin[a.index()])).collect();
            (Module { extract, inputs, claims, engine: None }, Learner::default())
        });
        Self { modules: modules.collect() }
    }

    /// Whether the generator's candidate is a world view. If not, it learns from every module
    /// that fails.
    pub(super) fn accepts(
        &mut self,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Step<bool> {
        let mut accepted = true;
        for (module, learner) in &mut self.modules {
            let inputs = module.assumptions(&generator.engine);
            if let Some(claim) = module.refuted_knowledge(&inputs, &generator.engine, context)? {
                module.block(&inputs, claim.atom.negative(), &mut generator.engine);
                learner.on_counterexample(module, generator, context)?;
                accepted = false;
                continue;
            }
            let unwitnessed = module.refuted_ignorance(&inputs, &generator.engine, context)?;
            if let Some(&first) = unwitnessed.first() {
                module.block(&inputs, module.claims[first].atom.positive(), &mut generator.engine);
                learner.on_missing_witnesses(module, &inputs, &unwitnessed, generator, context)?;
                accepted = false;
            }
        }
        Ok(accepted)
    }

    /// Computes the subjective atoms that an accepted candidate leaves false without a test.
    pub(super) fn complete(
        &mut self,
        valuation: &mut Valuation,
        candidate: &Engine,
        context: &mut Context,
    ) -> Step<()> {
        for (module, _) in &mut self.modules {
            let is_open =
                |claim: &Claim| claim.role != Role::TwoSided && !valuation.get(claim.position);
            let inputs = module.assumptions(candidate);
            for claim in module.known_among(is_open, &inputs, candidate, context)? {
                valuation.set(module.claims[claim].position, true);
            }
        }
        Ok(())
    }

    /// The bytes of the modules' rules and of their copies for learning, near enough.
    pub(super) fn memory(&self) -> usize {
        let module = |(module, learner): &(Module, Learner)| {
            module.extract.rules.memory() + learner.memory()
        };
        size_of_val(&self.modules[..]) + self.modules.iter().map(module).sum::<usize>()
    }

    pub(super) fn engines(&self) -> impl Iterator<Item = &Engine> {
        self.modules.iter().filter_map(|(module, _)| module.engine.as_ref())
    }
}

impl Module {
    pub(crate) fn is_input(&self, atom: Atom) -> bool {
        self.inputs.binary_search(&atom).is_ok()
    }

    fn assumptions(&self, candidate: &Engine) -> Vec<Lit> {
        let holds = |atom: Atom| candidate.holds(self.extract.outer(atom.positive()));
        self.inputs.iter().map(|&atom| Lit::new(atom, holds(atom))).collect()
    }

    /// A claim that is guessed true and fails in some answer set, which is then the engine's last.
    fn refuted_knowledge(
        &mut self,
        inputs: &[Lit],
        candidate: &Engine,
        context: &mut Context,
    ) -> Step<Option<Claim>> {
        let is_claimed = |claim: &&Claim| candidate.holds(claim.atom.positive());
        let claimed: Vec<Claim> = self.claims.iter().filter(is_claimed).copied().collect();
        if claimed.is_empty() {
            return Ok(None);
        }
        let denials: Vec<_> = claimed.iter().map(|claim| !claim.literal).collect();
        let engine = self.query(context);
        denials.iter().for_each(|&lit| engine.prefer(lit));
        let refuted = engine.solve(Demand::all(inputs).and_any(&denials))?;
        Ok(claimed.into_iter().find(|claim| refuted && !engine.holds(claim.literal)))
    }

    /// The positions of the claims that are guessed false, yet hold in every answer set.
    fn refuted_ignorance(
        &mut self,
        inputs: &[Lit],
        candidate: &Engine,
        context: &mut Context,
    ) -> Step<Vec<usize>> {
        let is_denied =
            |claim: &Claim| claim.role == Role::TwoSided && candidate.holds(claim.atom.negative());
        self.known_among(is_denied, inputs, candidate, context)
    }

    /// The positions of the selected claims that hold in every answer set.
    fn known_among(
        &mut self,
        selected: impl Fn(&Claim) -> bool,
        inputs: &[Lit],
        candidate: &Engine,
        context: &mut Context,
    ) -> Step<Vec<usize>> {
        // The generator's own answer set is the first witness.
        let survives =
            |claim: &Claim| selected(claim) && candidate.holds(self.extract.outer(claim.literal));
        let open: Vec<_> = (0..self.claims.len()).filter(|&i| survives(&self.claims[i])).collect();
        if open.is_empty() {
            return Ok(open);
        }
        let literals: Vec<_> = open.iter().map(|&i| self.claims[i].literal).collect();
        let known = self.query(context).cautious(inputs, &literals)?;
        let known = known.expect("the generator has shown an answer set");
        Ok(open.into_iter().zip(known).filter_map(|(i, known)| known.then_some(i)).collect())
    }

    /// Tells the generator that these values of the inputs imply `conclusion`.
    pub(crate) fn block(&self, inputs: &[Lit], conclusion: Lit, generator: &mut Engine) {
        let premises = inputs.iter().map(|&lit| !self.extract.outer(lit));
        generator.add_clause(&premises.chain([conclusion]).collect::<Vec<_>>());
    }

    /// The module's solver, for one more query.
    pub(crate) fn query(&mut self, context: &mut Context) -> &mut Engine {
        context.statistics.tests += 1;
        let build = || context.workshop.engine(&self.extract.rules, self.inputs.iter().copied());
        self.engine.get_or_insert_with(build)
    }

    /// Whether a literal holds in the answer set that the last query found.
    pub(crate) fn last_model_has(&self, lit: Lit) -> bool {
        self.engine.as_ref().is_some_and(|engine| engine.holds(lit))
    }
}
