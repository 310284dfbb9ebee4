//! One world view. It stores the values of the subjective atoms and derives the rest on demand.

use std::sync::Arc;

use elpis_grounder::WellFounded;
use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Lit, Rule, Rules, Weight};
use elpis_solver::Solver;

use crate::limits::Share;
use crate::search::runtime::{
    Adversary, AtomSet, Engine, Fallible, LitSet, Objective, Query, SolverFactory, costs_in,
};
use crate::search::split::{Costs, Whole};
use crate::search::theory::{Extractor, ModuleId, Modules, Values};

/// What all world views of a program share.
pub(crate) struct Base {
    pub(crate) whole: Whole,
    pub(crate) solvers: SolverFactory,
    /// Keeps the rules, and the parts cut from them, on the meter.
    pub(crate) _memory: Share,
}

#[derive(Clone)]
pub(crate) struct View {
    base: Arc<Base>,
    values: Values,
    costs: Vec<Weight>,
    /// An answer set with those costs, if others may cost less.
    pub(crate) worst: Option<AtomSet>,
    /// Whether it is listed as one of all optimal world views.
    pub(crate) is_optimal: bool,
}

impl View {
    pub(crate) fn new(base: &Arc<Base>, values: &Values) -> Fallible<Self> {
        let (shared, values) = (Arc::clone(base), values.clone());
        let mut view =
            Self { base: shared, values, costs: Vec::new(), worst: None, is_optimal: false };
        match &base.whole.costs {
            Costs::Priced(levels, prices) => {
                view.costs = vec![0; *levels];
                let due =
                    prices.iter().filter(|(id, price)| view.values.contains(*id) == price.when);
                due.for_each(|(_, price)| view.costs[price.level] += price.weight);
            }
            Costs::WorstCase(objective) => {
                let worst = view.find_worst(objective)?;
                (view.costs, view.worst) = (costs_in(objective, &worst), Some(worst));
            }
        }
        Ok(view)
    }

    fn find_worst(&self, objective: &Objective) -> Fallible<AtomSet> {
        let (rules, mut adversary) =
            (&self.base.whole.rules, Adversary::new(self.engine(), objective));
        assert!(adversary.engine.solve(Query::default())?, "a world view has an answer set");
        let mut worst = adversary.engine.answer_set(rules);
        adversary.worsen(&mut worst, rules, &[], u64::MAX)?;
        Ok(worst)
    }

    /// The value of a literal over a subjective atom.
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        let id = self.base.whole.ids[lit.atom().index()].expect("the atom is subjective");
        self.values.contains(id) == lit.is_positive()
    }

    /// The cost on each priority level, highest first.
    pub(crate) fn costs(&self) -> &[Weight] {
        &self.costs
    }

    /// Those of the literals that hold in every answer set.
    pub(crate) fn known(&self, lits: &[Lit]) -> Fallible<LitSet> {
        let Base { whole: Whole { rules, .. }, solvers, .. } = &*self.base;
        let mut known = LitSet::new(2 * rules.atom_count());
        let mut open = lits.to_vec();
        let mut decide = |open: &mut Vec<Lit>, answer: &dyn Fn(Lit) -> Option<bool>| {
            open.retain(|&lit| answer(lit).inspect(|&value| known.set(lit, value)).is_none());
        };
        if !open.is_empty() {
            decide(&mut open, &self.glance());
        }
        if open.is_empty() {
            return Ok(known);
        }
        let given: Vec<_> = self.subjective_literals().collect();
        let model = WellFounded::new(rules, &[], &given, |work| solvers.spend(work))?
            .expect("a world view has an answer set");
        decide(&mut open, &|lit| model.value(lit));
        if !open.is_empty() {
            let mut rest = model.simplify(rules);
            // Proving once more what the search has proved can be the hardest part by far.
            for lit in self.knowledge().filter(|&lit| model.value(lit).is_none()) {
                rest.push(Rule::new(&[], &[!lit]));
            }
            self.search_known(&rest, &open, &mut known)?;
        }
        Ok(known)
    }

    /// Whether a literal is known, if a subjective atom says so or a rule that reads only those.
    /// That tells the actions of a plan, which are often all that is shown.
    fn glance(&self) -> impl Fn(Lit) -> Option<bool> + use<> {
        let Whole { rules, ids, open, .. } = &self.base.whole;
        let mut known = vec![None; 2 * rules.atom_count()];
        let mut learn = |lit: Lit, is_known: bool| {
            known[lit.index()] = Some(is_known);
            if is_known {
                known[(!lit).index()] = Some(false);
            }
        };
        open.iter().for_each(|k| learn(k.literal, self.holds(k.atom.positive())));
        let holds = |&lit: &Lit| ids[lit.atom().index()].is_some() && self.holds(lit);
        for rule in rules.iter().filter(|rule| !rule.choice && rule.sum.is_none()) {
            if let ([head], true) = (rule.head, rule.body.iter().all(holds)) {
                learn(head.positive(), true);
            }
        }
        move |lit| known[lit.index()]
    }

    /// Asks a solver about the literals, one independent module at a time.
    fn search_known(&self, rules: &Rules, lits: &[Lit], known: &mut LitSet) -> Fallible<()> {
        let modules = Modules::new(rules, |_| true, |_| false, lits.iter().map(|lit| lit.atom()));
        let by_module = lits.iter().filter_map(|&lit| Some((modules.of(lit.atom())?.index(), lit)));
        let by_module = Groups::new(modules.count(), by_module);
        let mut extractor = Extractor::new(rules);
        for (module, lits) in by_module.iter().enumerate().filter(|(_, lits)| !lits.is_empty()) {
            extractor.add_rules(modules.rules(ModuleId::new(module)));
            let local: Vec<_> = lits.iter().map(|&lit| extractor.lit(lit)).collect();
            let mut engine = self.base.solvers.engine(&extractor.finish().rules, []);
            let answers = engine.cautious(&[], &local)?.expect("a world view has an answer set");
            lits.iter().zip(answers).for_each(|(&lit, answer)| known.set(lit, answer));
        }
        Ok(())
    }

    /// A solver whose answer sets are those of this world view, over the program's own atoms.
    pub(crate) fn solver(&self) -> Solver {
        self.engine().into_solver()
    }

    fn engine(&self) -> Engine {
        let mut engine = self.base.solvers.engine(&self.base.whole.rules, []);
        for lit in self.subjective_literals().filter(|lit| lit.is_positive()) {
            engine.add_rule(Rule::new(&[lit.atom()], &[]));
        }
        self.knowledge().for_each(|lit| engine.add_clause(&[lit]));
        engine
    }

    /// Literals that are known to hold in every answer set.
    fn knowledge(&self) -> impl Iterator<Item = Lit> {
        self.base.whole.open.iter().filter(|k| self.holds(k.atom.positive())).map(|k| k.literal)
    }

    fn subjective_literals(&self) -> impl Iterator<Item = Lit> {
        let ids = self.base.whole.rules.atoms().zip(&self.base.whole.ids);
        ids.filter_map(|(atom, &id)| Some(Lit::new(atom, self.values.contains(id?))))
    }
}
