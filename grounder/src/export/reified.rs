//! A ground program as facts, in the vocabulary that gringo's `--output=reify` gives to
//! meta-programs.

use std::fmt::{self, Display};

use rustc_hash::FxHashMap;

use crate::graph::{AtomComponents, Edges};
use crate::ground::{External, Lit, Lowered, Modifier, Program, Rule, Rules, Weight};

impl Program {
    /// The program as facts, unless it has subjective literals.
    ///
    /// `components` adds `scc/2` for the atoms on positive cycles. `step` adds the argument 0 to
    /// every fact, as the number of the solving step.
    pub fn reified(&self, components: bool, step: bool) -> Option<impl Display + '_> {
        self.first_subjective().is_none().then_some(Reified { program: self, components, step })
    }
}

struct Reified<'a> {
    program: &'a Program,
    components: bool,
    step: bool,
}

/// The three kinds of tuple, each numbered on its own.
#[derive(Clone, Copy)]
enum Tuple {
    Atoms,
    Literals,
    Weighted,
}

/// A literal's number, and its weight if it has one.
type Member = (i64, Option<Weight>);

struct Writer<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    ending: &'static str,
    tuples: [FxHashMap<Vec<Member>, usize>; 3],
}

impl Display for Reified<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ending = if self.step { ",0).\n" } else { ").\n" };
        let mut writer = Writer { out, ending, tuples: Default::default() };
        let (lowered, mut rules) = (&self.program.lowered, self.program.rules().emptied());
        let is_lowered = |number| lowered.rules.iter().any(|range| range.contains(&number));
        let kept = self.program.rules().iter().enumerate().filter(|it| !is_lowered(it.0));
        kept.for_each(|(_, rule)| rules.push(rule));

        rules.iter().try_for_each(|rule| writer.rule(rule))?;
        writer.lowered(lowered)?;
        writer.directives(self.program)?;
        if self.components { writer.components(&rules) } else { Ok(()) }
    }
}

impl Writer<'_, '_> {
    fn rule(&mut self, rule: Rule<'_>) -> fmt::Result {
        let kind = if rule.choice { "choice" } else { "disjunction" };
        let atoms = rule.head.iter().map(|atom| (number(atom.positive()), None));
        let head = self.tuple(Tuple::Atoms, atoms.collect())?;
        let Some(sum) = rule.sum else {
            let body = self.literals(rule.body)?;
            return self.fact(format_args!("rule({kind}({head}),normal({body})"));
        };
        let body = self.weighted(rule.weighted_body())?;
        self.fact(format_args!("rule({kind}({head}),sum({body},{})", sum.bound))
    }

    /// What these mean is up to the meta-program, so the rules that stand for them are left out.
    fn lowered(&mut self, lowered: &Lowered) -> fmt::Result {
        for &(atom, value) in &lowered.externals {
            let value = match value {
                External::False => "false",
                External::True => "true",
                External::Free => "free",
                External::Released => "release",
            };
            self.fact(format_args!("external({},{value}", number(atom.positive())))?;
        }
        for &(from, to, lit) in &lowered.edges {
            let condition = self.literals(&[lit])?;
            self.fact(format_args!("edge({from},{to},{condition}"))?;
        }
        Ok(())
    }

    fn directives(&mut self, program: &Program) -> fmt::Result {
        for level in program.objective() {
            let tuple = self.weighted(level.literals.iter().copied())?;
            self.fact(format_args!("minimize({},{tuple}", level.priority))?;
        }
        for atom in program.projection().unwrap_or_default() {
            self.fact(format_args!("project({}", number(atom.positive())))?;
        }
        for it in program.heuristics() {
            let (atom, condition) = (number(it.atom.positive()), self.literals(&it.condition)?);
            let (modifier, bias) = (Modifier::ALL[it.modifier as usize].1, it.bias);
            self.fact(format_args!(
                "heuristic({atom},{modifier},{bias},{},{condition}",
                it.priority
            ))?;
        }
        let always = program.always_shown().iter().map(|&symbol| (symbol, None));
        for (symbol, lit) in always.chain(program.shown().iter().map(|&(s, lit)| (s, Some(lit)))) {
            let condition = self.literals(lit.as_slice())?;
            self.fact(format_args!("output({},{condition}", program.symbols().display(symbol)))?;
        }
        Ok(())
    }

    /// As in gringo, a component of one atom does not count.
    fn components(&mut self, rules: &Rules) -> fmt::Result {
        let components = AtomComponents::new(rules, Edges::Positive, []);
        for atom in rules.atoms() {
            let component = components.of(atom);
            if components.members()[component].len() > 1 {
                self.fact(format_args!("scc({component},{}", number(atom.positive())))?;
            }
        }
        Ok(())
    }

    fn literals(&mut self, lits: &[Lit]) -> Result<usize, fmt::Error> {
        self.tuple(Tuple::Literals, lits.iter().map(|&lit| (number(lit), None)).collect())
    }

    /// Facts form a set, so the weights of a repeated literal are added up first.
    fn weighted(&mut self, lits: impl Iterator<Item = (Lit, Weight)>) -> Result<usize, fmt::Error> {
        let mut lits: Vec<_> = lits.collect();
        lits.sort_unstable();
        let sums = lits
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (number(same[0].0), Some(same.iter().map(|&(_, weight)| weight).sum())));
        self.tuple(Tuple::Weighted, sums.collect())
    }

    /// The number of a tuple, whose facts are written when it is first met.
    fn tuple(&mut self, kind: Tuple, mut members: Vec<Member>) -> Result<usize, fmt::Error> {
        members.sort_unstable();
        members.dedup();
        let known = &self.tuples[kind as usize];
        if let Some(&tuple) = known.get(&members) {
            return Ok(tuple);
        }
        let tuple = known.len();
        let name = ["atom_tuple", "literal_tuple", "weighted_literal_tuple"][kind as usize];
        self.fact(format_args!("{name}({tuple}"))?;
        members.iter().try_for_each(|member| match member {
            (lit, None) => self.fact(format_args!("{name}({tuple},{lit}")),
            (lit, Some(weight)) => self.fact(format_args!("{name}({tuple},{lit},{weight}")),
        })?;
        self.tuples[kind as usize].insert(members, tuple);
        Ok(tuple)
    }

    /// `start` is the fact up to its closing parenthesis.
    fn fact(&mut self, start: fmt::Arguments<'_>) -> fmt::Result {
        write!(self.out, "{start}{}", self.ending)
    }
}

fn number(lit: Lit) -> i64 {
    let number = lit.atom().index() as i64 + 1;
    if lit.is_positive() { number } else { -number }
}
