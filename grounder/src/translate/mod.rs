//! From the draft to a [`Program`]: aggregates and conditional literals become plain and weight
//! rules, and the directives become the program's tables.
//!
//! Every auxiliary atom is defined by rules alone, so it is a function of the visible atoms and
//! never tells two answer sets apart.

mod aggregate;
mod circuit;
mod conditional;
mod directives;
mod edges;
mod recursion;
mod step;
mod sum;

use crate::diagnostic::Fallible;
use crate::flat::{Collector, Kind};
use crate::ground::{Knowledge, Program, Rule};
use crate::host::Monitor;
use crate::instantiate::{Collection, Instance, NewAtoms, Relation};
use crate::symbol::Symbols;
pub(crate) use circuit::Circuit;
pub(crate) use edges::Graph;
use recursion::Recursion;
pub(crate) use step::Ledger;

/// Adds the one and only step to `program`, which is empty but for what aspif has put there.
pub(crate) fn translate(
    mut instance: Instance,
    mut program: Program,
    monitor: &mut Monitor<'_>,
) -> Fallible<Program> {
    let mut circuit = open_circuit(&mut instance, &mut program, monitor)?;
    circuit.draft.lower_externals(&instance.symbols, &mut program.lowered);
    define_all_tests(&mut instance, &program.knowledge, &mut circuit, monitor)?;
    Graph::default().extend(&mut circuit, &mut program.lowered, monitor)?;
    directives::exclude_complements(&instance, &mut circuit, monitor)?;
    directives::steer(&instance, &mut Default::default(), &mut circuit, &mut program);
    directives::show(&mut instance, &mut circuit, &mut program, monitor)?;
    close_circuit(circuit, &mut instance, &mut program);
    Ok(program)
}

/// Moves the draft into a circuit, with the disjunctions, so that all heads are there. Finds the
/// atom that each K atom is about.
fn open_circuit(
    instance: &mut Instance,
    program: &mut Program,
    monitor: &mut Monitor<'_>,
) -> Fallible<Circuit> {
    monitor.retained += instance.memory();
    let mut circuit = Circuit::new(std::mem::take(&mut instance.draft));
    for place in 0..circuit.draft.knowledge.len() {
        let (atom, negations, symbol) = circuit.draft.knowledge[place];
        let about = circuit.as_atom(instance.lit_of(symbol));
        program.knowledge.push(Knowledge { atom, negations, about });
    }
    let all = instance.flat.collectors.iter().zip(&instance.collections);
    for (collector, collection) in all.filter(|it| it.0.kind == Kind::Disjunction) {
        let bodies = &instance.relations[collector.sets.index()];
        define_disjunctions(bodies, collection, &mut circuit, monitor)?;
    }
    Ok(circuit)
}

/// Moves the rules and the symbols to the program, and the rest of the draft back to the instance.
fn close_circuit(circuit: Circuit, instance: &mut Instance, program: &mut Program) {
    let (mut draft, outline) = (circuit.draft, &instance.flat.outline);
    for &(atom, negation) in &draft.negations {
        draft.rules.push(Rule::new(&[negation], &[atom.negative()]));
    }
    program.symbols = std::mem::take(&mut instance.symbols);
    program.rules = std::mem::take(&mut draft.rules);
    program.subjective.append(&mut draft.subjective);
    program.objective_cost = program.objective_cost.take().or(draft.objective_cost.take());
    program.first_subjective = outline.first_subjective;
    (program.exclusions, program.has_show) = (outline.exclusions, outline.has_show);
    instance.draft = draft;
}

/// Gives rules to the tests that something reads, and drops the collections.
fn define_all_tests(
    instance: &mut Instance,
    knowledge: &[Knowledge],
    circuit: &mut Circuit,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let collections = std::mem::take(&mut instance.collections);
    if collections.is_empty() {
        return Ok(());
    }
    // `N = #count { ... }, N < 2` asks about every value, and then reads two of the answers.
    let mut is_read = NewAtoms::none(&circuit.draft);
    let elements = collections.iter().flat_map(Collection::lits).copied();
    circuit.draft.conditions().chain(elements).for_each(|lit| is_read.add(lit.atom()));

    let all = instance.flat.collectors.iter().zip(&collections);
    let recursion = Recursion::new(all.clone(), knowledge, &circuit.draft);
    for collection in all {
        define_tests(collection, &is_read, &instance.symbols, &recursion, circuit, monitor)?;
    }
    circuit.classical = false;
    Ok(())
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
    (collector, collection): (&Collector, &Collection),
    is_read: &NewAtoms,
    symbols: &Symbols,
    recursion: &Recursion,
    circuit: &mut Circuit,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let Some(test) = &collector.test else { return Ok(()) };
    let contents = collection.contents();
    for set in 0..contents.set_count() {
        let requests: Vec<_> = contents.requests(set).filter(|it| is_read.has(it.0)).collect();
        let Some((first, _)) = contents.requests(set).next().filter(|_| !requests.is_empty())
        else {
            continue;
        };
        let elements = contents.elements(set);
        let cycle = recursion.through(first);
        circuit.classical = test.classical;
        match collector.kind {
            Kind::Aggregate(function) => {
                let scale = aggregate::Scale::new(function, &elements, symbols);
                scale.define(&test.guards, &requests, cycle, circuit, monitor)?;
            }
            _ => circuit.conjunction(first, &elements, cycle),
        }
        monitor.spend(8 * (1 + elements.len()), || circuit.memory())?;
    }
    Ok(())
}
