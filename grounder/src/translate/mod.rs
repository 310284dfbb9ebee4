//! From the draft to a [`Program`]: aggregates and conditional literals become plain and weight
//! rules, and the directives become the program's tables.
//!
//! Every auxiliary atom is defined by rules alone, so it is a function of the visible atoms and
//! never tells two answer sets apart.

mod aggregate;
mod circuit;
mod conditional;
mod directives;
mod recursion;
mod sum;

use crate::diagnostic::Fallible;
use crate::flat::{Collector, Kind};
use crate::ground::{Knowledge, Program, Rule};
use crate::host::Monitor;
use crate::instantiate::{Collection, Instance, Relation};
pub(crate) use circuit::Circuit;
use recursion::Recursion;

pub(crate) fn translate(mut instance: Instance, monitor: &mut Monitor<'_>) -> Fallible<Program> {
    let (mut circuit, knowledge) = open_circuit(&mut instance);
    let mut program = Program { knowledge, ..Program::default() };
    monitor.retained += instance.symbols.memory()
        + instance.relations.iter().map(Relation::memory).sum::<usize>()
        + instance.collections.iter().map(Collection::memory).sum::<usize>();

    let collections = std::mem::take(&mut instance.collections);
    let all = || instance.flat.collectors.iter().zip(&collections);
    for (collector, collection) in all().filter(|it| it.0.kind == Kind::Disjunction) {
        let bodies = &instance.relations[collector.sets.index()];
        define_disjunctions(bodies, collection, &mut circuit, monitor)?;
    }
    circuit.draft.lower_externals();

    let recursion = Recursion::new(all(), &program.knowledge, &circuit.draft.rules);
    for (collector, collection) in all() {
        define_tests(collector, collection, &instance, &recursion, &mut circuit, monitor)?;
    }
    drop((collections, recursion));

    directives::exclude_complements(&instance, &mut circuit, monitor)?;
    directives::steer(&instance, &mut circuit, &mut program);
    directives::show(&mut instance, &mut circuit, &mut program, monitor)?;
    let mut draft = circuit.draft;
    for &(atom, negation) in &draft.negations {
        draft.rules.push(Rule::new(&[negation], &[atom.negative()]));
    }
    Ok(Program {
        symbols: instance.symbols,
        rules: draft.rules,
        subjective: draft.subjective,
        first_subjective: instance.flat.outline.first_subjective,
        objective_cost: draft.objective_cost,
        exclusions: instance.flat.outline.exclusions,
        has_show: instance.flat.outline.has_show,
        ..program
    })
}

/// Moves the draft into a circuit, and finds the atom that each K atom is about.
fn open_circuit(instance: &mut Instance) -> (Circuit, Vec<Knowledge>) {
    let mut circuit = Circuit::new(std::mem::take(&mut instance.draft));
    let knowledge = std::mem::take(&mut circuit.draft.knowledge).into_iter().map(|it| {
        let (atom, negations, symbol) = it;
        Knowledge { atom, negations, about: circuit.as_atom(instance.lit_of(symbol)) }
    });
    let knowledge = knowledge.collect();
    (circuit, knowledge)
}

/// Adds a rule for each set of a conditional disjunction. The set's own atom is the rule's body.
fn define_disjunctions(
    bodies: &Relation,
    collection: &Collection,
    circuit: &mut Circuit,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let contents = collection.contents();
    for (set, (_, body)) in bodies.iter().enumerate() {
        let elements = contents.elements(set);
        circuit.disjunction(body, &elements);
        monitor.spend(8 * (1 + elements.len()), || circuit.memory())?;
    }
    Ok(())
}

/// Gives rules to the atoms that ask about the sets of an aggregate or a conditional literal.
fn define_tests(
    collector: &Collector,
    collection: &Collection,
    instance: &Instance,
    recursion: &Recursion,
    circuit: &mut Circuit,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let Some(test) = &collector.test else { return Ok(()) };
    let contents = collection.contents();
    for set in 0..contents.set_count() {
        let requests: Vec<_> = contents.requests(set).collect();
        let Some(&(first, _)) = requests.first() else { continue };
        let elements = contents.elements(set);
        let cycle = recursion.through(first);
        circuit.classical = test.classical;
        match collector.kind {
            Kind::Aggregate(function) => {
                let scale = aggregate::Scale::new(function, &elements, &instance.symbols);
                scale.define(&test.guards, &requests, cycle, circuit, monitor)?;
            }
            _ => circuit.conjunction(first, &elements, cycle),
        }
        monitor.spend(8 * (1 + elements.len()), || circuit.memory())?;
    }
    Ok(())
}
