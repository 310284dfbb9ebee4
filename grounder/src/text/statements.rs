//! The statements of a ground instance.

use std::fmt::{Formatter, Result};

use super::body::{Speller, braces, terms};
use super::{attach, join, rule};
use crate::flat::Kind;
use crate::ground::{Modifier, Rule};
use crate::instantiate::{Element, Instance, TRUE};

pub(super) fn write(instance: &Instance, f: &mut Formatter<'_>) -> Result {
    let speller = Speller::new(instance);
    for (id, _) in instance.flat.predicates.iter().filter(|it| !it.1.is_helper) {
        for (arguments, _) in instance.relations[id.index()].iter().filter(|it| it.1 == TRUE) {
            writeln!(f, "{}.", speller.atom(id, [arguments]))?;
        }
    }
    instance.draft.rules.iter().try_for_each(|rule| write_rule(rule, &speller, f))?;
    let mut in_heads = Vec::new();
    for (collector, contents) in instance.flat.collectors.iter().zip(&speller.contents) {
        let sets = instance.relations[collector.sets.index()].iter().enumerate();
        for (set, (_, body)) in sets.take_while(|_| collector.kind == Kind::Disjunction) {
            let elements = contents.elements(set);
            in_heads
                .extend(elements.iter().flat_map(|it| &it.consequence).map(|lits| lits[0].atom()));
            let head = join(elements.iter().flat_map(|element| disjuncts(element, &speller)), "; ");
            speller
                .bodies(&[body])
                .iter()
                .try_for_each(|body| writeln!(f, "{}", rule(&head, body)))?;
        }
    }
    for (atom, value) in instance.draft.live_externals(&in_heads) {
        let value = ["", " [true]", " [free]"][value as usize];
        speller.name(atom).map_or(Ok(()), |atom| writeln!(f, "#external {atom}.{value}"))?;
    }
    write_directives(instance, &speller, f)?;

    // A subjective atom counts even where no rule is left that has it.
    for (subjective, _) in
        instance.draft.subjective.iter().zip(&speller.written).filter(|it| !it.1.get())
    {
        writeln!(
            f,
            ":- {}, #false.",
            braces(subjective, instance.symbols.display(subjective.symbol))
        )?;
    }
    Ok(())
}

/// An atom in a head that has no name is a helper, or has become a fact.
fn write_rule(ground: Rule<'_>, speller: &Speller<'_>, f: &mut Formatter<'_>) -> Result {
    let names: Vec<String> = ground.head.iter().filter_map(|&atom| speller.name(atom)).collect();
    let head = match ground.choice {
        true if !names.is_empty() => format!("{{ {} }}", join(names, "; ")),
        false if names.len() == ground.head.len() => join(names, "; "),
        _ => return Ok(()),
    };
    speller.bodies(ground.body).iter().try_for_each(|body| writeln!(f, "{}", rule(&head, body)))
}

/// The atoms of one element share a name, so a pool can say that all of them hold.
fn disjuncts(element: &Element<'_>, speller: &Speller<'_>) -> impl Iterator<Item = String> {
    let atoms: Vec<_> =
        element.consequence.iter().filter_map(|lits| speller.named(lits[0].atom())).collect();
    let atom = atoms
        .first()
        .map_or("#true".to_owned(), |first| speller.atom(first.0, atoms.iter().map(|it| it.1)));
    speller.conditions(&element.condition).into_iter().map(move |it| attach(&atom, " : ", &it))
}

fn write_directives(instance: &Instance, speller: &Speller<'_>, f: &mut Formatter<'_>) -> Result {
    let Instance { draft, symbols, flat, .. } = instance;
    for (tuple, lits) in draft.costs.iter() {
        let Some((_, [weight, rest @ ..])) = symbols.as_function(tuple) else { continue };
        let cost = format!("{}@{}", symbols.display(*weight), terms(rest, symbols));
        speller.bodies(lits).iter().try_for_each(|body| writeln!(f, ":~ {body}. [{cost}]"))?;
    }
    for ((atom, modifier, bias, priority), lits) in draft.heuristics.iter() {
        let (atom, modifier) =
            (format!("#heuristic {}", symbols.display(atom)), Modifier::ALL[modifier as usize].1);
        for body in speller.bodies(lits) {
            writeln!(f, "{}. [{bias}@{priority},{modifier}]", attach(&atom, " : ", &body))?;
        }
    }

    for &signature in flat.outline.projected.iter().flatten() {
        writeln!(f, "#project {}.", symbols.spell_signature(signature))?;
    }
    draft
        .projected
        .iter()
        .try_for_each(|&atom| writeln!(f, "#project {}.", symbols.display(atom)))?;
    if flat.outline.projected.as_ref().is_some_and(Vec::is_empty) && draft.projected.is_empty() {
        writeln!(f, "#project nothing : #false.")?;
    }

    let mut has_show = flat.outline.shown.is_some();
    if flat.outline.shown.as_ref().is_some_and(Vec::is_empty) {
        writeln!(f, "#show.")?;
    }
    for &signature in flat.outline.shown.iter().flatten() {
        writeln!(f, "#show {}.", symbols.spell_signature(signature))?;
    }
    for (term, lits) in draft.shown.iter() {
        for body in speller.bodies(lits) {
            has_show = true;
            writeln!(f, "{}.", attach(&format!("#show {}", symbols.display(term)), " : ", &body))?;
        }
    }
    if flat.outline.has_show && !has_show {
        writeln!(f, "#show nothing : #false.")?;
    }
    Ok(())
}
