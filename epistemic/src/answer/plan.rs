//! Shown atoms in the order of their steps, which comes from the rules and not from any argument.

use std::collections::BTreeMap;
use std::hash::Hash;

use elpis_grounder::ground::Lit;
use rustc_hash::FxHashMap;

use super::{Listing, Symbol, WorldView};
use crate::error::Error;
use crate::limits::Meter;
use crate::search::steps_of;

impl WorldView {
    /// The [known](Self::known) symbols as a plan: a list for each step that has any, in order.
    ///
    /// A step is a set of guesses of which at most one is made, or a step of a growing horizon. A
    /// symbol belongs to the first step after which it has its value. A program that does not fall
    /// into steps has one list.
    ///
    /// ```
    /// let program = elpis::Program::new(
    ///     "#show do/2.  later(dawn,noon; noon,dusk).
    ///      do(T,A) :- later(_,T), A = (wash; dry), &m{ do(T,A) }.  :- do(T,wash), do(T,dry).
    ///      wet(T) :- do(T,wash).  clean(T) :- do(T,dry), later(S,T), wet(S).
    ///      :- not &k{ clean(dusk) }.",
    /// )?;
    /// let view = program.world_views()?.next().unwrap()?;
    /// assert_eq!(format!("{:?}", view.plan()?), "[[do(noon,wash)], [do(dusk,dry)]]");
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn plan(&self) -> Result<Vec<Vec<Symbol<'_>>>, Error> {
        let (known, stand_in) = (self.known()?, self.listing.ground.always_shown());
        let Some(steps) = self.deferred.as_ref().and_then(|it| it.steps.as_ref()) else {
            return self.listing.in_steps(
                known,
                |symbol| symbol.raw().0,
                |symbol| symbol.raw().0,
                &self.meter,
            );
        };
        let steps: FxHashMap<_, _> = stand_in.iter().zip(steps).collect();
        Ok(grouped(known.into_iter().map(|symbol| (*steps[&symbol.raw().0], symbol))))
    }
}

impl Listing {
    /// Groups items by the steps of the shown symbols that have the same keys. An item that is no
    /// such symbol, or is always shown, comes before the first step.
    pub(crate) fn in_steps<T, K: Hash + Eq>(
        &self,
        items: Vec<T>,
        key_of_item: impl Fn(&T) -> K,
        key_of_symbol: impl Fn(Symbol<'_>) -> K,
        meter: &Meter,
    ) -> Result<Vec<Vec<T>>, Error> {
        let mut steps: FxHashMap<K, usize> =
            items.iter().map(|item| (key_of_item(item), 0)).collect();
        let shown =
            self.ground.shown().iter().map(|&(id, lit)| (key_of_symbol(self.symbol(id)), lit));
        let (keys, lits): (Vec<K>, Vec<Lit>) =
            shown.filter(|(key, _)| steps.contains_key(key)).unzip();
        let found =
            steps_of(&self.ground, &lits, meter.clone()).map_err(|_| Error::stopped(meter))?;
        steps.extend(keys.into_iter().zip(found.unwrap_or_default()));
        Ok(grouped(items.into_iter().map(|item| (steps[&key_of_item(&item)], item))))
    }
}

fn grouped<T>(items: impl Iterator<Item = (usize, T)>) -> Vec<Vec<T>> {
    let mut steps: BTreeMap<usize, Vec<T>> = BTreeMap::new();
    items.for_each(|(step, item)| steps.entry(step).or_default().push(item));
    steps.into_values().collect()
}
