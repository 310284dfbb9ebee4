//! A part as a plain program, in which knowledge is free but true: `K l` implies `l`.
//!
//! Each answer set of a world view is one of its answer sets. So its cores are enough, and come
//! from one incremental solver. For a part without knowledge they are the whole answer.

use elpis_grounder::ground::{Lit, Rule};
use elpis_grounder::provenance::PlaceId;
use elpis_solver::Outcome;

use crate::explain::ground::{Assembly, Excerpt, Fallible, Judge, Prover, Switch, chosen, topic};

/// How many conflicts a call may take while it only narrows the suspects down.
const PATIENCE: u64 = 1000;
const OBVIOUS: u64 = 20;

pub(super) struct Relaxation {
    prover: Prover,
    switches: Vec<(PlaceId, Lit)>,
    kept: Vec<Lit>,
}

impl Relaxation {
    /// `others` switches the places that are no suspects.
    pub(super) fn new(
        part: &Excerpt,
        suspects: &[PlaceId],
        others: impl Fn(PlaceId) -> Switch,
        judge: &Judge<'_>,
    ) -> Fallible<Self> {
        let is_suspect = |place| suspects.binary_search(&place).is_ok();
        let Assembly { mut rules, switches } = part.assemble(|place| match is_suspect(place) {
            true => Switch::Free,
            false => others(place),
        });
        for &it in &part.knowledge {
            rules.push(Rule::new(&[], &[it.atom.positive(), !topic(it)]));
        }
        let inputs = switches.iter().map(|it| it.1).chain(part.knowledge.iter().map(|it| it.atom));
        let mut prover = Prover::new(&rules, inputs, &judge.options.solver, judge.meter)?;
        if !part.knowledge.is_empty() {
            prover.patience = PATIENCE;
        }
        let switches = switches.into_iter().filter(|it| is_suspect(it.0));
        let switches: Vec<_> = switches.map(|(place, atom)| (place, atom.positive())).collect();
        Ok(Self { prover, kept: switches.iter().map(|it| it.1).collect(), switches })
    }

    pub(super) fn refutes(&mut self) -> Fallible<bool> {
        Ok(self.prover.solve(&self.kept)? == Outcome::Unsatisfiable)
    }

    /// The suspects of a refutation that takes next to no search, if there is one.
    pub(super) fn obvious_core(mut self) -> Fallible<Vec<PlaceId>> {
        self.prover.patience = OBVIOUS;
        if !self.refutes()? {
            return Ok(Vec::new());
        }
        self.prover.keep_core(&mut self.kept);
        Ok(chosen(&self.switches, &self.kept))
    }

    /// Follows a refutation. `places` is enough even if this is interrupted.
    pub(super) fn minimize(&mut self, places: &mut Vec<PlaceId>) -> Fallible<()> {
        self.prover.keep_core(&mut self.kept);
        let shrunk = self.prover.minimize(&[], &mut self.kept);
        *places = chosen(&self.switches, &self.kept);
        shrunk.map(drop)
    }
}
