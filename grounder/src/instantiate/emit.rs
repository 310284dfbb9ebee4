//! What a match of a statement adds to the ground program.

use super::Engine;
use super::draft::{External, TRUE};
use super::plan::Plan;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::flat::{CollectorId, Effect, Part, Pattern, Statement};
use crate::ground::{Modality, Modifier, Rule};
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol, Value};
use crate::syntax::tree::Sign;

impl Engine<'_, '_> {
    /// Applies the effect. Returns true if no other match with the same values can add to it.
    #[inline]
    pub(super) fn emit(&mut self, statement: &Statement, plan: &Plan<'_>) -> Fallible<bool> {
        self.row.clear();
        for head in &statement.heads {
            if self.eval.extend(&mut self.row, &head.arguments).is_none() {
                return Ok(false);
            }
        }
        let objective = self.body.len();
        if self.eval.extend(&mut self.row, &statement.terms).is_none()
            || !plan.subjective.is_empty() && self.add_subjective(statement, plan).is_none()
        {
            return Ok(false);
        }
        self.spend(self.body.len() + self.row.len())?;
        match (statement.effect, &statement.heads[..]) {
            (Effect::Derive, []) => self.draft.rules.push(Rule::new(&[], &self.body)),
            (Effect::Derive, [head]) => return Ok(self.derive(head)),
            (Effect::Derive, heads) => return Ok(self.derive_disjunction(heads)),
            (Effect::Choose, heads) => self.choose(heads),
            (Effect::Collect(collector, part), heads) => self.collect(collector, part, heads),
            (Effect::Request(collector), _) => self.request(collector),
            _ => self.direct(statement, objective)?,
        }
        Ok(false)
    }

    /// Adds the subjective literals to the body, once all are known to have a value.
    fn add_subjective(&mut self, statement: &Statement, plan: &Plan<'_>) -> Option<()> {
        let base = self.row.len();
        for goal in &plan.subjective {
            let start = self.row.len();
            self.eval.extend(&mut self.row, &goal.pattern.arguments)?;
            let Signature { name, negative, .. } =
                self.flat.predicates[goal.pattern.predicate].signature;
            let symbol = self.eval.symbols.apply(name, negative, &self.row[start..]);
            self.row.truncate(start);
            self.row.push(self.eval.within_limits(symbol)?);
        }
        for (goal, symbol) in plan.subjective.iter().zip(self.row.drain(base..)) {
            let holds = self.draft.subjective(goal.modality, goal.inner, symbol);
            // Under K15 and FAEEL `K a` needs support for `a`. `K not a` and `M a` need none.
            let is_plain = statement.is_classical()
                || (goal.modality, goal.inner) != (Modality::Known, Sign::Positive);
            self.body.push(self.draft.signed(holds, goal.sign, is_plain));
        }
        Some(())
    }

    /// Returns whether the head is a fact.
    #[inline]
    fn derive(&mut self, head: &Pattern) -> bool {
        let relation = &mut self.relations[head.predicate.index()];
        let lit = match self.body[..] {
            // An atom that rules already mention still needs a rule.
            [] => relation.add_fact(&self.row),
            _ => relation.add_atom(&self.row, &mut self.draft.rules),
        };
        if lit != TRUE {
            self.draft.rules.push(Rule::new(&[lit.atom()], &self.body));
        }
        lit == TRUE || self.body.is_empty()
    }

    /// Returns whether one of the heads is a fact.
    fn derive_disjunction(&mut self, heads: &[Pattern]) -> bool {
        let first = (heads[0].predicate.index(), &self.row[..heads[0].arguments.len()]);
        if atoms(heads, &self.row).all(|atom| atom == first) {
            self.row.truncate(first.1.len());
            return self.derive(&heads[0]);
        } else if atoms(heads, &self.row)
            .any(|(predicate, row)| self.relations[predicate].find(row) == Some(TRUE))
        {
            return true;
        }
        self.head.clear();
        for (predicate, row) in atoms(heads, &self.row) {
            self.head.push(self.relations[predicate].add_atom(row, &mut self.draft.rules).atom());
        }
        self.head.sort_unstable();
        self.head.dedup();
        self.draft.rules.push(Rule::new(&self.head, &self.body));
        false
    }

    fn choose(&mut self, heads: &[Pattern]) {
        for (predicate, row) in atoms(heads, &self.row) {
            let lit = self.relations[predicate].add_atom(row, &mut self.draft.rules);
            if lit != TRUE {
                self.draft.choose(lit.atom(), &self.body);
            }
        }
    }

    fn request(&mut self, id: CollectorId) {
        let collector = &self.flat.collectors[id.index()];
        let globals = self.flat.predicates[collector.sets].signature.arity as usize;
        let (set, _) = self.relations[collector.sets.index()].rows.insert(&self.row[..globals]);
        self.row.splice(..globals, [Symbol::from_row(set)]);
        self.collections[id.index()].request(&self.row);
    }

    #[inline]
    fn collect(&mut self, id: CollectorId, part: Part, heads: &[Pattern]) {
        let collector = &self.flat.collectors[id.index()];
        let mut start = 0;
        if let [head] = heads {
            start = head.arguments.len();
            let lit = self.relations[head.predicate.index()]
                .add_atom(&self.row[..start], &mut self.draft.rules);
            self.body.push(lit);
        }
        let end = start + self.flat.predicates[collector.sets].signature.arity as usize;
        let set = self.relations[collector.sets.index()].rows.find(&self.row[start..end]);
        let set = set.expect("the statement has matched its set");
        self.row.splice(..end, [Symbol::from_row(set)]);
        self.row.resize(1 + collector.width, Symbol::BLANK);
        let collection = &mut self.collections[id.index()];
        if let Err(why) = collection.collect(&self.row, part, &self.body, &self.eval.symbols) {
            self.monitor.warn(DiagnosticKind::UndefinedOperation, collector.span, || {
                format!("tuple ignored: {why}")
            });
        }
    }

    /// Applies an effect that makes no rule. The body has this many `objective` literals.
    fn direct(&mut self, statement: &Statement, objective: usize) -> Fallible {
        let symbols = &mut self.eval.symbols;
        let word = |symbol| match symbols.value(symbol) {
            Value::Function { name, negative: false, arguments: [] } => name,
            _ => "",
        };
        let ignored = match (statement.effect, &self.row[..]) {
            (Effect::Show, &[term]) => {
                self.draft.shown.push(term, &self.body);
                None
            }
            (Effect::Project, &[atom]) => {
                self.draft.projected.push(atom);
                None
            }
            (Effect::Cost, [weight, priority, ..])
                if [weight, priority].iter().all(|&&it| symbols.as_number(it).is_some()) =>
            {
                let tuple = symbols.apply(Name::TUPLE, false, &self.row);
                self.draft.costs.push(
                    tuple.map_err(|error| Diagnostic::limit(statement.span, error))?,
                    &self.body,
                );
                if objective > 0 {
                    self.draft.objective_cost.get_or_insert_with(|| objective_cost(statement.span));
                }
                None
            }
            (Effect::Cost, _) => Some("tuple ignored: its weight and priority must be integers"),
            (Effect::External, [arguments @ .., value]) => match external(word(*value)) {
                Some(value) => {
                    let relation = &mut self.relations[statement.heads[0].predicate.index()];
                    let lit = relation.add_atom(arguments, &mut self.draft.rules);
                    self.draft.externals.extend((lit != TRUE).then_some((lit.atom(), value)));
                    None
                }
                None => Some("`#external` ignored: its value must be true, false, free or release"),
            },
            (Effect::Heuristic, &[atom, bias, priority, kind]) => {
                let priority = symbols.as_number(priority).and_then(|it| u32::try_from(it).ok());
                match (modifier(word(kind)), symbols.as_number(bias), priority) {
                    (Some(modifier), Some(bias), Some(priority)) => {
                        self.draft.heuristics.push((atom, modifier, bias, priority), &self.body);
                        None
                    }
                    _ => Some(
                        "`#heuristic` ignored: it needs an integer, a priority from 0 and a modifier",
                    ),
                }
            }
            _ => None,
        };
        if let Some(message) = ignored {
            self.monitor
                .warn(DiagnosticKind::UndefinedOperation, statement.span, || message.to_owned());
        }
        Ok(())
    }
}

/// The predicate and the arguments of each head, whose values stand one after the other in `row`.
fn atoms<'a>(
    heads: &'a [Pattern],
    mut row: &'a [Symbol],
) -> impl Iterator<Item = (usize, &'a [Symbol])> {
    heads.iter().map(move |head| {
        let arguments;
        (arguments, row) = row.split_at(head.arguments.len());
        (head.predicate.index(), arguments)
    })
}

fn external(word: &str) -> Option<External> {
    match word {
        "false" => Some(External::False),
        "release" => Some(External::Released),
        "true" => Some(External::True),
        "free" => Some(External::Free),
        _ => None,
    }
}

fn modifier(word: &str) -> Option<Modifier> {
    Modifier::ALL.iter().find(|it| it.1 == word).map(|it| it.0)
}

pub(crate) fn objective_cost(span: Span) -> Diagnostic {
    let message = "this cost depends on an objective literal, so it is no cost on world views";
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(
        "write the literal as `&k{ l }` or `&m{ l }`; to optimise answer sets, use `--asp`",
    )
}
