//! A program from aspif as text: atom `n` is `x(n)`, and `#show` says what is visible.

use std::fmt::{Formatter, Result};

use rustc_hash::FxHashMap;

use super::body::braces;
use super::{attach, join, rule};
use crate::ground::{Atom, Lit, Modifier, Program};

pub(super) fn write(program: &Program, f: &mut Formatter<'_>) -> Result {
    let atom = |atom: Atom| format!("x({})", atom.index());
    let about: FxHashMap<_, _> = program.knowledge.iter().map(|it| (it.atom, it.about)).collect();
    let forms: FxHashMap<_, _> =
        program.subjective.iter().map(|it| (it.holds.atom(), it)).collect();
    let literal = |lit: Lit| match forms.get(&lit.atom()) {
        Some(form) => {
            [if lit == form.holds { "" } else { "not " }, &braces(form, atom(about[&lit.atom()]))]
                .concat()
        }
        None => [if lit.is_positive() { "" } else { "not " }, &atom(lit.atom())].concat(),
    };
    let conjunction = |lits: &[Lit]| join(lits.iter().map(|&lit| literal(lit)), ", ");

    for ground in program.rules.iter() {
        let head = join(ground.head.iter().map(|&it| atom(it)), "; ");
        let head = if ground.choice { format!("{{ {head} }}") } else { head };
        let body = ground.sum.map_or_else(
            || conjunction(ground.body),
            |sum| {
                let element =
                    |(number, (lit, weight))| format!("{weight},{number} : {}", literal(lit));
                format!(
                    "#sum {{ {} }} >= {}",
                    join(ground.weighted_body().enumerate().map(element), "; "),
                    sum.bound
                )
            },
        );
        writeln!(f, "{}", rule(&head, &body))?;
    }
    for level in &program.objective {
        writeln!(f, ":~ . [0@{}]", level.priority)?;
        for (number, &(lit, weight)) in level.literals.iter().enumerate() {
            writeln!(f, ":~ {}. [{weight}@{},{number}]", literal(lit), level.priority)?;
        }
    }
    for it in &program.heuristics {
        let statement = attach(&atom(it.atom), " : ", &conjunction(&it.condition));
        writeln!(
            f,
            "#heuristic {statement}. [{}@{},{}]",
            it.bias,
            it.priority,
            Modifier::ALL[it.modifier as usize].1
        )?;
    }
    program
        .projection
        .iter()
        .flatten()
        .try_for_each(|&it| writeln!(f, "#project {}.", atom(it)))?;
    writeln!(f, "#show.")?;
    let symbols = &program.symbols;
    program
        .always_shown
        .iter()
        .try_for_each(|&it| writeln!(f, "#show {}.", symbols.display(it)))?;
    program
        .shown
        .iter()
        .try_for_each(|&(it, lit)| writeln!(f, "#show {} : {}.", symbols.display(it), literal(lit)))
}
