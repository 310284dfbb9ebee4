//! Rules for conditional literals, in bodies and in disjunctions.

use super::circuit::Circuit;
use super::recursion::{Cycle, Saturation};
use crate::ground::{Atom, Lit};
use crate::instantiate::{Element, TRUE};

impl Circuit {
    /// Defines `atom` as the conjunction of the implications `condition -> consequence`.
    pub(super) fn conjunction(&mut self, atom: Atom, elements: &[Element<'_>], cycle: Cycle<'_>) {
        let implications: Vec<Lit> =
            elements.iter().map(|element| self.implication(element, cycle)).collect();
        self.rule(&[atom], &implications);
    }

    fn implication(&mut self, element: &Element<'_>, cycle: Cycle<'_>) -> Lit {
        let consequence = self.any(&element.consequence);
        // If either side is off the cycle, a smaller candidate cannot break the implication by
        // making the condition true, or mend it by making the condition false in vain.
        if cycle.touches(&element.condition) && cycle.touches(&element.consequence) {
            let atom = self.new_atom();
            let refuted = Saturation::new(atom, cycle).refute(&element.condition, self);
            self.rule(&[atom], &[consequence]);
            self.rule(&[atom], &[refuted]);
            return atom.positive();
        }
        if consequence == TRUE {
            return TRUE;
        }
        let condition = self.any(&element.condition);
        let unmet = self.not(condition);
        self.some(&[consequence, unmet])
    }

    /// Adds the disjunction of the elements whose conditions hold, with `body` as its body.
    pub(super) fn disjunction(&mut self, body: Lit, elements: &[Element<'_>]) {
        let (mut head, mut body) = (Vec::new(), vec![body]);
        for element in elements {
            let condition = self.any(&element.condition);
            let mut atoms: Vec<Lit> =
                element.consequence.iter().copied().flatten().copied().collect();
            atoms.retain(|&atom| atom != TRUE);
            atoms.sort_unstable();
            atoms.dedup();
            match atoms[..] {
                [] => body.push(self.not(condition)),
                [atom] if condition == TRUE => head.push(atom.atom()),
                _ => head.push(self.proxy(condition, &atoms)),
            }
        }
        head.sort_unstable();
        head.dedup();
        self.rule(&head, &body);
    }

    /// An atom that stands for an element: it holds just if the condition and the atoms do.
    fn proxy(&mut self, condition: Lit, atoms: &[Lit]) -> Atom {
        let proxy = self.new_atom();
        atoms.iter().for_each(|atom| self.rule(&[atom.atom()], &[proxy.positive(), condition]));
        let unmet = self.not(condition);
        self.rule(&[], &[proxy.positive(), unmet]);
        self.rule(&[proxy], &[atoms, &[condition]].concat());
        proxy
    }
}
