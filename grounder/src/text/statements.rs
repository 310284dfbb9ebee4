//! The statements of a ground instance.

use std::fmt::{Formatter, Result};

use super::body::{Speller, braces, terms};
use super::{attach, heuristic, implication, join, rule};
use crate::flat::Kind;
use crate::ground::{Lit, Rule};
use crate::instantiate::{Element, Instance, TRUE};

pub(super) fn write(instance: &Instance, out: &mut Formatter<'_>) -> Result {
    let mut writer = Writer { instance, speller: &Speller::new(instance), out };
    writer.facts()?;
    instance.draft.rules.iter().try_for_each(|rule| writer.rule(rule))?;
    writer.disjunctions_and_externals()?;
    writer.costs_and_heuristics()?;
    writer.edges()?;
    writer.projection()?;
    writer.shown()?;
    writer.unused_subjective_atoms()
}

struct Writer<'a, 'f> {
    instance: &'a Instance,
    speller: &'a Speller<'a>,
    out: &'a mut Formatter<'f>,
}

impl Writer<'_, '_> {
    /// Writes a statement for each body that `lits` stand for.
    fn with_bodies(&mut self, lits: &[Lit], statement: impl Fn(&str) -> String) -> Result {
        let bodies = self.speller.bodies(lits);
        bodies.iter().try_for_each(|body| writeln!(self.out, "{}", statement(body)))
    }

    fn facts(&mut self) -> Result {
        let Instance { flat, relations, .. } = self.instance;
        for (id, _) in flat.predicates.iter().filter(|it| !it.1.is_helper) {
            for (arguments, _) in relations[id.index()].iter().filter(|it| it.1 == TRUE) {
                writeln!(self.out, "{}.", self.speller.atom(id, [arguments]))?;
            }
        }
        Ok(())
    }

    /// An atom in a head that has no name is a helper, or has become a fact.
    fn rule(&mut self, ground: Rule<'_>) -> Result {
        let names: Vec<_> = ground.head.iter().filter_map(|&it| self.speller.name(it)).collect();
        let head = match ground.choice {
            true if !names.is_empty() => format!("{{ {} }}", join(names, "; ")),
            false if names.len() == ground.head.len() => join(names, "; "),
            _ => return Ok(()),
        };
        self.with_bodies(ground.body, |body| rule(&head, body))
    }

    /// An atom in a conditional disjunction is in a head, and so is not external.
    fn disjunctions_and_externals(&mut self) -> Result {
        let Instance { flat, relations, draft, symbols, .. } = self.instance;
        let mut heads = Vec::new();
        let collectors = flat.collectors.iter().zip(&self.speller.contents);
        for (collector, contents) in collectors.filter(|it| it.0.kind == Kind::Disjunction) {
            for (set, (_, body)) in relations[collector.sets.index()].iter().enumerate() {
                let elements = contents.elements(set);
                heads.extend(elements.iter().flat_map(Element::atoms));
                self.disjunction(&elements, body)?;
            }
        }
        for (atom, value) in draft.live_externals(&heads, symbols) {
            if let Some(atom) = self.speller.name(atom) {
                let value = ["", " [true]", " [free]"][value as usize];
                writeln!(self.out, "#external {atom}.{value}")?;
            }
        }
        Ok(())
    }

    /// There is no syntax for an element whose condition is a disjunction, and `a : b; a : c` is
    /// weaker than that if `a` supports `c`. So such conditions are read in the answer set, and a
    /// sum in the body switches the rule off in a smaller candidate that has lost them all.
    fn disjunction(&mut self, elements: &[Element<'_>], body: Lit) -> Result {
        let (mut head, mut switches) = (Vec::new(), Vec::new());
        for element in elements {
            let mut atoms: Vec<_> = element.atoms().collect();
            atoms.sort_unstable();
            atoms.dedup();
            let mut conditions = self.speller.conditions(&element.condition);
            if conditions.len() > 1 {
                let lits: Vec<_> = atoms.iter().map(|atom| atom.positive()).collect();
                let met = self.speller.assumptions(&element.condition, &lits);
                switches.push(implication(&met, &conditions));
                conditions = self.speller.assumptions(&element.condition, &[]);
            }
            let atoms = self.speller.pool(&atoms);
            head.extend(conditions.iter().map(|condition| attach(&atoms, " : ", condition)));
        }
        let (head, switches) = (join(head, "; "), join(switches, "; "));
        let extended =
            |body: &str| join([body, &switches].iter().filter(|it| !it.is_empty()), "; ");
        self.with_bodies(&[body], |body| rule(&head, &extended(body)))
    }

    fn costs_and_heuristics(&mut self) -> Result {
        let Instance { draft, symbols, .. } = self.instance;
        for (tuple, lits) in draft.costs.iter() {
            let Some((_, [weight, rest @ ..])) = symbols.as_function(tuple) else { continue };
            let cost = format!("{}@{}", symbols.display(*weight), terms(rest, symbols));
            self.with_bodies(lits, |body| format!(":~ {body}. [{cost}]"))?;
        }
        for ((atom, modifier, bias, priority), lits) in draft.heuristics.iter() {
            let atom = symbols.display(atom).to_string();
            self.with_bodies(lits, |body| heuristic(&atom, body, bias, priority, modifier))?;
        }
        Ok(())
    }

    fn edges(&mut self) -> Result {
        let Instance { draft, symbols, .. } = self.instance;
        for (nodes, lits) in draft.edges.iter() {
            let edge = format!("#edge ({})", terms(&nodes, symbols));
            self.with_bodies(lits, |body| attach(&edge, " : ", body) + ".")?;
        }
        Ok(())
    }

    fn projection(&mut self) -> Result {
        let Instance { draft, symbols, flat, .. } = self.instance;
        let predicates = flat.outline.projected.iter().map(|&it| symbols.spell_signature(it));
        let atoms = draft.projected.iter().map(|&it| symbols.display(it).to_string());
        predicates.chain(atoms).try_for_each(|it| writeln!(self.out, "#project {it}."))
    }

    /// A `#show` counts even if it has no instance, since it changes how world views print.
    fn shown(&mut self) -> Result {
        let Instance { draft, symbols, flat, .. } = self.instance;
        let has_term = || draft.shown.iter().any(|it| !self.speller.bodies(it.1).is_empty());
        match flat.outline.shown.as_deref() {
            None if flat.outline.has_show && !has_term() => {
                writeln!(self.out, "#show nothing : #false.")?;
            }
            Some([]) => writeln!(self.out, "#show.")?,
            _ => {}
        }
        for &signature in flat.outline.shown.iter().flatten() {
            writeln!(self.out, "#show {}.", symbols.spell_signature(signature))?;
        }
        for (term, lits) in draft.shown.iter() {
            let show = format!("#show {}", symbols.display(term));
            self.with_bodies(lits, |body| attach(&show, " : ", body) + ".")?;
        }
        Ok(())
    }

    /// A subjective atom counts even where no rule is left that has it.
    fn unused_subjective_atoms(&mut self) -> Result {
        let Instance { draft, symbols, .. } = self.instance;
        for (it, _) in draft.subjective.iter().zip(&self.speller.written).filter(|it| !it.1.get()) {
            writeln!(self.out, ":- {}, #false.", braces(it, symbols.display(it.symbol)))?;
        }
        Ok(())
    }
}
