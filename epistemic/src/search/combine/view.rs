//! One world view. It stores the values of the subjective atoms and derives the rest on demand.

use std::sync::Arc;

use elpis_grounder::WellFounded;
use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Lit, Rule, Rules, Weight};
use elpis_solver::Solver;

use crate::limits::Share;
use crate::search::run::{Step, Workshop};
use crate::search::split::Whole;
use crate::search::theory::{Extractor, ModuleId, Modules, Values};

/// What all world views of a program share.
pub(crate) struct Base {
    pub(crate) whole: Whole,
    pub(crate) workshop: Workshop,
    /// Keeps the rules, and the parts cut from them, on the meter.
    pub(crate) _memory: Share,
}

#[derive(Clone)]
pub(crate) struct View {
    base: Arc<Base>,
    values: Values,
    costs: Vec<Weight>,
}

impl View {
    pub(crate) fn new(base: &Arc<Base>, values: &Values) -> Self {
        let mut costs = vec![0; base.whole.levels];
        for &(_, price) in
            base.whole.prices.iter().filter(|(id, price)| values.contains(*id) == price.when)
        {
            costs[price.level] += price.weight;
        }
        Self { base: Arc::clone(base), values: values.clone(), costs }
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

    /// For each literal, whether it holds in every answer set.
    pub(crate) fn known(&self, lits: &[Lit]) -> Step<Vec<bool>> {
        if lits.is_empty() {
            return Ok(Vec::new());
        }
        let Base { whole: Whole { rules, .. }, workshop, .. } = &*self.base;
        let given: Vec<_> = self.subjective_literals().collect();
        let model = WellFounded::new(rules, &[], &given, |work| workshop.spend(work))?
            .expect("a world view has an answer set");
        let mut known: Vec<_> = lits.iter().map(|&lit| model.value(lit) == Some(true)).collect();
        let open: Vec<_> = (0..lits.len()).filter(|&i| model.value(lits[i]).is_none()).collect();
        if !open.is_empty() {
            let mut rest = model.simplify(rules);
            // Proving once more what the search has proved can be the hardest part by far.
            for lit in self.knowledge().filter(|&lit| model.value(lit).is_none()) {
                rest.push(Rule::new(&[], &[!lit]));
            }
            self.search_known(&rest, lits, &open, &mut known)?;
        }
        Ok(known)
    }

    /// Asks a solver about the literals at the positions `open`, one independent module at a time.
    fn search_known(
        &self,
        rules: &Rules,
        lits: &[Lit],
        open: &[usize],
        known: &mut [bool],
    ) -> Step<()> {
        let asked = open.iter().map(|&i| lits[i].atom());
        let modules = Modules::new(rules, |_| true, |_| false, asked);
        let by_module = open.iter().filter_map(|&i| Some((modules.of(lits[i].atom())?.index(), i)));
        let by_module = Groups::new(modules.count(), by_module);
        let mut extractor = Extractor::new(rules);
        for (module, positions) in by_module.iter().enumerate().filter(|(_, p)| !p.is_empty()) {
            extractor.add_rules(modules.rules(ModuleId::new(module)));
            let local: Vec<_> = positions.iter().map(|&i| extractor.lit(lits[i])).collect();
            let mut engine = self.base.workshop.engine(&extractor.finish().rules, []);
            let answers = engine.cautious(&[], &local)?.expect("a world view has an answer set");
            positions.iter().zip(answers).for_each(|(&i, answer)| known[i] = answer);
        }
        Ok(())
    }

    /// A solver whose answer sets are those of this world view, over the program's own atoms.
    pub(crate) fn solver(&self) -> Solver {
        let mut engine = self.base.workshop.engine(&self.base.whole.rules, []);
        for lit in self.subjective_literals().filter(|lit| lit.is_positive()) {
            engine.add_rule(Rule::new(&[lit.atom()], &[]));
        }
        self.knowledge().for_each(|lit| engine.add_clause(&[lit]));
        engine.into_solver()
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
