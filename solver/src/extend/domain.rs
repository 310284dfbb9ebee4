//! The domain heuristic: modifiers that `#heuristic` puts on atoms (Gebser, Kaufmann, Otero,
//! Romero, Schaub and Wanko, *Domain-specific heuristics in answer set programming*, 2013).
//!
//! A modifier is in force while its condition holds. Of those in force for one variable and one
//! property, the highest priority wins, and among equals the latest. Equivalent atoms share a
//! variable, and so share their modifiers.

use crate::cdcl::{Engine, Literal, Var};
use crate::program::Atoms;
use crate::{Atom, Lit};
use rustc_hash::FxHashMap;

/// What a `#heuristic` statement changes about an atom.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Modifier {
    /// Atoms of a higher level are decided first. The default is 0.
    Level,
    /// A positive value decides the atom true, and a negative one false.
    Sign,
    /// Multiplies what each conflict adds to the atom's activity.
    Factor,
    /// Adds to the atom's activity once, if the condition holds before any decision.
    Init,
    /// `Level`, with a positive sign.
    True,
    /// `Level`, with a negative sign.
    False,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Property {
    Level,
    Sign,
    Factor,
    Init,
}

#[derive(Clone, Copy)]
struct Setting {
    value: i32,
    priority: u32,
}

type Slot = (Var, Property);

#[derive(Clone, Default)]
pub(crate) struct Domain {
    /// Statements that have yet to be looked up, each with its condition last.
    unmapped: Vec<(Atom, Property, Setting, Vec<Lit>)>,
    conditional: Vec<(Slot, Setting, Vec<Literal>)>,
    /// For each literal, the positions of the conditional statements that mention it.
    watches: FxHashMap<Literal, Vec<usize>>,
    in_force: FxHashMap<Slot, Setting>,
    /// The length of the trail at each change, and the setting that it replaced.
    history: Vec<(usize, Slot, Option<Setting>)>,
    /// How much of the trail has been seen.
    seen: usize,
}

impl Domain {
    pub(crate) fn add(
        &mut self,
        atom: Atom,
        modifier: Modifier,
        value: i32,
        priority: u32,
        condition: &[Lit],
    ) {
        let changes: &[(Property, i32)] = match modifier {
            Modifier::Level => &[(Property::Level, value)],
            Modifier::Sign => &[(Property::Sign, value.signum())],
            Modifier::Factor => &[(Property::Factor, value)],
            Modifier::Init => &[(Property::Init, value)],
            Modifier::True => &[(Property::Level, value), (Property::Sign, 1)],
            Modifier::False => &[(Property::Level, value), (Property::Sign, -1)],
        };
        for &(property, value) in changes {
            self.unmapped.push((atom, property, Setting { value, priority }, condition.to_vec()));
        }
    }

    /// Brings into force the modifiers whose conditions have become true.
    #[inline]
    pub(super) fn update(&mut self, atoms: &Atoms, engine: &mut Engine) {
        if !self.unmapped.is_empty() {
            self.look_up(atoms, engine);
        }
        if self.watches.is_empty() {
            return;
        }
        let trail = &engine.trail;
        let watches =
            trail.literals()[self.seen..].iter().filter_map(|literal| self.watches.get(literal));
        let statements = watches.flatten().map(|&index| &self.conditional[index]);
        let holding =
            statements.filter(|(.., condition)| condition.iter().all(|&it| trail.is_true(it)));
        let offers: Vec<_> = holding.map(|&(slot, setting, _)| (slot, setting)).collect();
        self.seen = trail.literals().len();
        offers.into_iter().for_each(|(slot, setting)| self.offer(slot, setting, engine));
    }

    /// The trail is at level 0.
    fn look_up(&mut self, atoms: &Atoms, engine: &mut Engine) {
        for (atom, property, mut setting, condition) in std::mem::take(&mut self.unmapped) {
            let literal = atoms.literal(atom.positive());
            if property == Property::Sign && !literal.is_positive() {
                setting.value = -setting.value;
            }
            let slot = (literal.var(), property);
            let condition: Vec<Literal> =
                condition.into_iter().map(|lit| atoms.literal(lit)).collect();
            if condition.iter().all(|&literal| engine.trail.is_true(literal)) {
                self.offer(slot, setting, engine);
            } else if property != Property::Init {
                for &literal in &condition {
                    self.watches.entry(literal).or_default().push(self.conditional.len());
                }
                self.conditional.push((slot, setting, condition));
            }
        }
    }

    fn offer(&mut self, slot: Slot, setting: Setting, engine: &mut Engine) {
        if self.in_force.get(&slot).is_none_or(|current| current.priority <= setting.priority) {
            let replaced = self.set(slot, Some(setting), engine);
            self.history.push((engine.trail.literals().len(), slot, replaced));
        }
    }

    #[inline]
    pub(super) fn undo(&mut self, trail_len: usize, engine: &mut Engine) {
        self.seen = self.seen.min(trail_len);
        while let Some((_, slot, setting)) = self.history.pop_if(|change| change.0 > trail_len) {
            self.set(slot, setting, engine);
        }
    }

    fn set(
        &mut self,
        slot: Slot,
        setting: Option<Setting>,
        engine: &mut Engine,
    ) -> Option<Setting> {
        let replaced = match setting {
            Some(setting) => self.in_force.insert(slot, setting),
            None => self.in_force.remove(&slot),
        };
        let value_or = |setting: Option<Setting>, default| setting.map_or(default, |it| it.value);
        match slot {
            (var, Property::Level) => engine.order.set_level(var, value_or(setting, 0)),
            (var, Property::Factor) => engine.order.set_factor(var, value_or(setting, 1)),
            (var, Property::Init) => {
                let change = f64::from(value_or(setting, 0)) - f64::from(value_or(replaced, 0));
                engine.order.add_activity(var, change);
            }
            (_, Property::Sign) => {}
        }
        replaced
    }

    /// The decision, with the sign that is in force for it.
    #[inline]
    pub(super) fn sign(&self, decision: Literal) -> Literal {
        match self.in_force.get(&(decision.var(), Property::Sign)) {
            Some(sign) if sign.value != 0 => decision.var().literal(sign.value > 0),
            _ => decision,
        }
    }
}
