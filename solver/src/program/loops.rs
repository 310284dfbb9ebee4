//! Describes each cyclic component to the stability checks.

use super::Loader;
use super::completion::LONGEST_SHIFTED;
use super::components::{ComponentId, Components};
use super::rules::{NewAtom, RuleId};
use crate::Atom;
use crate::budget::Interrupted;
use crate::cdcl::Literal;
use crate::ids::Id;
use crate::stability::{Component, LoopRule, Member};

impl Loader<'_> {
    pub(super) fn add_loops(&mut self, components: &mut Components) -> Result<(), Interrupted> {
        while components.loaded < components.atoms.len() {
            let component =
                self.describe(components, ComponentId::from_index(components.loaded))?;
            let memory = self.state.memory();
            self.meter.beside(memory, |meter| self.stability.add(component, self.engine, meter))?;
            components.loaded += 1;
        }
        Ok(())
    }

    fn describe(
        &mut self,
        components: &Components,
        id: ComponentId,
    ) -> Result<Component, Interrupted> {
        let atoms = &components.atoms[id];
        let mut component = Component::default();
        let mut heads: Vec<(RuleId, Member)> = Vec::new();
        for &atom in atoms {
            let member =
                component.atoms.add(self.atoms.literal(self.state.batch.atom(atom).positive()));
            heads.extend(self.state.definitions[atom].iter().map(|&rule| (rule, member)));
        }
        heads.sort_unstable();
        let has_head_cycle = |pair: &[(RuleId, Member)]| {
            pair[0].0 == pair[1].0 && !self.state.batch.rule(pair[0].0).choice
        };
        component.has_head_cycle = heads.windows(2).any(has_head_cycle);
        for heads in heads.chunk_by(|a, b| a.0 == b.0) {
            self.spend(8 * heads.len())?;
            self.describe_rule(heads, components, id, &mut component);
        }
        Ok(component)
    }

    /// Adds a rule, which is given with each of its heads in the component.
    fn describe_rule(
        &mut self,
        heads: &[(RuleId, Member)],
        components: &Components,
        id: ComponentId,
        component: &mut Component,
    ) {
        let (rule_id, first_head) = heads[0];
        let body = self.body(rule_id, None);
        let atoms = &components.atoms[id];
        let inside =
            |position: Option<NewAtom>| position.filter(|&atom| components.has_atom(id, atom));
        let mut other_heads = Vec::new();
        let rule = self.state.batch.rule(rule_id);
        if component.has_head_cycle && !rule.choice {
            let is_outside = |&&head: &&Atom| inside(self.state.batch.position(head)).is_none();
            let outside = rule.heads.iter().filter(is_outside);
            other_heads.extend(outside.map(|head| self.atoms.literal(head.positive())));
        }
        let support = if heads.len() == 1 {
            self.support(rule_id, self.state.batch.atom(atoms[first_head.index()]))
        } else {
            self.support_on_head_cycle(body, &other_heads)
        };
        if self.engine.trail.is_false(support) {
            return;
        }

        let (batch, rule) = (&self.state.batch, self.state.batch.rule(rule_id));
        let (mut inner, mut outer) = (Vec::new(), Vec::new());
        let is_recursive = components.has_rule(id, rule_id);
        if is_recursive {
            for (index, &lit) in rule.body.iter().enumerate() {
                let weight = rule.sum.map_or(1, |(_, weights)| weights[index]);
                let atom = inside(batch.position(lit.atom())).filter(|_| lit.is_positive());
                match atom.and_then(|atom| atoms.binary_search(&atom).ok()) {
                    Some(member) => inner.push((Member::from_index(member), weight)),
                    None => outer.push((self.atoms.literal(lit), weight)),
                }
            }
        } else {
            outer.push((body, 1));
        }
        let bound = rule.sum.filter(|_| is_recursive).map(|(bound, _)| bound);
        let (choice, is_normal) = (rule.choice, rule.is_normal());
        component.rules.push(LoopRule { body, support, bound, choice, is_normal });
        component.heads.add(heads.iter().map(|&(_, head)| head));
        component.other_heads.add(other_heads);
        component.inner.add(inner);
        component.outer.add(outer);
    }

    /// Heads on one cycle may support each other, so only those outside it are shifted.
    fn support_on_head_cycle(&mut self, body: Literal, other_heads: &[Literal]) -> Literal {
        if other_heads.is_empty() || other_heads.len() > LONGEST_SHIFTED {
            return body;
        }
        let mut inputs = other_heads.iter().map(|&head| !head).chain([body]).collect();
        self.state.gates.conjunction(self.engine, &mut inputs, None)
    }
}
