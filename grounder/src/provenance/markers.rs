//! Putting markers into the tree.
//!
//! ```text
//! p(X) :- q(X).      p(X) :- q(X), &k{ not #place(0,X) }.
//! q(a).              #fact(1,1,a).  q(V) :- #fact(N,A,V), &k{ not #place(N,A) }.
//! ```
//!
//! The `not` keeps a marker from binding variables. The facts of a predicate share one rule, so
//! that they stay cheap. `A` is the atom itself if the fact has no text to point to.

use rustc_hash::FxHashMap;

use super::{Request, Scope, Statement, reads, variables};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ground::Modality;
use crate::host::Monitor;
use crate::input::Input;
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbols};
use crate::syntax::term::{Term, TermKind};
use crate::syntax::tree::{
    Atom, BodyItem, Facts, Head, Literal, LiteralKind, Rule, Sign, Subjective,
};

/// The name of the markers' atoms.
pub(super) const MARKER: &str = "#place";

/// Marks the statements in the scope, and returns them by their numbers.
pub(super) fn mark(
    input: &mut Input,
    request: Request<'_>,
    monitor: &mut Monitor<'_>,
) -> Fallible<Vec<Statement>> {
    let given = request.given.map(|(plain, given)| (plain, reads::given(&input.tree, given)));
    let Input { tree, symbols, .. } = input;
    let mut marker =
        Marker { symbols, request, statements: Vec::new(), helpers: FxHashMap::default() };
    for rule in &mut tree.rules {
        marker.rule(rule, &[])?;
    }
    for block in &mut tree.blocks {
        for rule in &mut block.rules {
            marker.rule(rule, block.parameters.as_deref().unwrap_or_default())?;
        }
    }
    if request.scope == Scope::Everything {
        tree.facts = marker.facts(&tree.facts, true, &mut tree.rules)?;
        input.given = marker.facts(&input.given, false, &mut tree.rules)?;
    }
    // The grounder drops each rule for an atom that is a fact, and the marker with it.
    if let Some((plain, predicates)) = given {
        for (it, arguments, span) in plain.facts.iter().filter(|it| predicates.contains(&it.0)) {
            input.given.push(it.name, it.negative, arguments, span);
        }
    }
    let statements = marker.statements;
    monitor.spend(4 * statements.len(), || tree.memory() + size_of_val(&statements[..]))?;
    Ok(statements)
}

struct Marker<'a> {
    symbols: &'a mut Symbols,
    request: Request<'a>,
    statements: Vec<Statement>,
    /// The helper that holds the numbered facts of each predicate.
    helpers: FxHashMap<Signature, Name>,
}

impl Marker<'_> {
    fn rule(&mut self, rule: &mut Rule, parameters: &[Name]) -> Fallible {
        let heads = reads::heads(rule);
        let is_marked = match (&rule.head, self.request.scope) {
            (Head::Disjunction(_), Scope::Constraints) => heads.is_empty(),
            (Head::Aggregate(choice), Scope::Constraints) => !choice.guards.is_empty(),
            (Head::Disjunction(_) | Head::Aggregate(_) | Head::Edge(_), Scope::Everything) => true,
            _ => false,
        };
        if !is_marked {
            return Ok(());
        }
        let mut variables = variables::globals(&rule.body);
        let is_constraint = matches!(&rule.head, Head::Disjunction(it) if it.is_empty());
        let paired = is_constraint.then(|| variables::paired(&rule.body)).flatten();
        if let Some(paired) = paired.as_ref().filter(|_| !self.request.pairs) {
            variables.retain(|name| !paired.contains(name));
        }

        let (span, subjective) = (rule.span, reads::subjective(rule));
        let mut arguments =
            vec![Term::symbol(self.symbols.number(self.statements.len() as i32), span)];
        arguments.extend(variables.iter().map(|&name| Term::variable(name, span)));
        for &name in parameters {
            arguments.push(Term::new(TermKind::Function(name, Vec::new()), span)?);
        }
        rule.body.push(self.literal(arguments, span));
        variables.extend(parameters);
        let is_exclusion = paired.is_some();
        self.statements.push(Statement {
            span: Some(span),
            variables,
            heads,
            subjective,
            is_exclusion,
        });
        Ok(())
    }

    /// Numbers the facts. One that is not `written` has its atom in place of a source.
    fn facts(&mut self, facts: &Facts, written: bool, rules: &mut Vec<Rule>) -> Fallible<Facts> {
        let (mut numbered, mut row) = (Facts::default(), Vec::new());
        for (signature, arguments, span) in facts.iter() {
            let Signature { name, negative, .. } = signature;
            if self.symbols.text(name).starts_with('#') {
                numbered.push(name, negative, arguments, span);
                continue;
            }
            row.clear();
            row.push(self.symbols.number(self.statements.len() as i32));
            let atom =
                if written { Ok(row[0]) } else { self.symbols.apply(name, negative, arguments) };
            row.push(atom.map_err(|error| Diagnostic::large_term(span, error))?);
            row.extend(arguments);
            numbered.push(self.helper(signature, span, rules), false, &row, span);
            let (span, variables, heads) = (written.then_some(span), Vec::new(), vec![signature]);
            let (subjective, is_exclusion) = (Vec::new(), false);
            self.statements.push(Statement { span, variables, heads, subjective, is_exclusion });
        }
        Ok(numbered)
    }

    /// The helper for the facts of a predicate. A new one adds its rule.
    fn helper(&mut self, signature: Signature, span: Span, rules: &mut Vec<Rule>) -> Name {
        if let Some(&helper) = self.helpers.get(&signature) {
            return helper;
        }
        let helper =
            self.symbols.name(&format!("#fact {}", self.symbols.spell_signature(signature)));
        let variable = |number| Term::variable(self.symbols.name(&format!("V{number}")), span);
        let terms: Vec<_> = (0..signature.arity + 2).map(variable).collect();
        let head = Atom::new(signature.name, signature.negative, terms[2..].to_vec(), span);
        let marker = self.literal(terms[..2].to_vec(), span);
        let fact = Literal::atom(Sign::Positive, Atom::new(helper, false, terms, span));
        let head = Head::Disjunction(vec![Literal::atom(Sign::Positive, head).into()]);
        rules.push(Rule { head, body: vec![BodyItem::Literal(fact), marker], span });
        self.helpers.insert(signature, helper);
        helper
    }

    fn literal(&mut self, arguments: Vec<Term>, span: Span) -> BodyItem {
        let atom = Atom::new(self.symbols.name(MARKER), false, arguments, span);
        let marker = Subjective { modality: Modality::Known, inner: Sign::Not, atom };
        BodyItem::Literal(Literal { sign: Sign::Positive, kind: LiteralKind::Subjective(marker) })
    }
}
