//! Rewriting the pieces of a program: its directives, its base, and its parts with arguments.

use std::borrow::Borrow;

use super::{Constants, Rewriter, Settings};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::flat::{Evaluator, Flat, Printer};
use crate::host::Monitor;
use crate::source::Span;
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::plain_rules::{PlainLiteral, PlainRules, Role};
use crate::syntax::tree::{Block, Directive, Facts, Rule};

impl<'a, 'h> Rewriter<'a, 'h> {
    /// A rewriter for rules from a tree that `held` this many bytes.
    pub(crate) fn new(
        flat: &'a mut Flat,
        symbols: Symbols,
        constants: &'a mut Constants,
        settings: Settings,
        held: usize,
        monitor: &'a mut Monitor<'h>,
    ) -> Self {
        Self {
            flat,
            eval: Evaluator { symbols, ..Evaluator::default() },
            monitor,
            settings,
            constants,
            is_defining: false,
            pooled_globals: Default::default(),
            variables: Default::default(),
            pools: Default::default(),
            projections: Default::default(),
            errors: Vec::new(),
            span: Default::default(),
            copies: 0,
            serial: 0,
            held,
        }
    }

    /// Takes in the directives, and the facts of `base`. Constants do not reach into the facts
    /// that are there already.
    pub(crate) fn declare(&mut self, directives: &[Directive], facts: Facts) -> Fallible {
        self.define_constants(directives)?;
        self.add_facts(facts)?;
        directives.iter().for_each(|directive| self.directive(directive));
        Ok(())
    }

    fn directive(&mut self, directive: &Directive) {
        match *directive {
            Directive::Constant(_) => {}
            Directive::Defined(signature) => _ = self.defined_predicate(signature),
            Directive::Show(signature, span) => {
                self.flat.outline.has_show = true;
                self.flat.outline.shown.get_or_insert_default().extend(signature);
                signature.map(|signature| self.used_predicate(signature, span));
            }
            Directive::Project(signature, span) => {
                self.flat.outline.projected.push(signature);
                self.used_predicate(signature, span);
            }
        }
    }

    /// The constants that have been declared, and the table of their values.
    pub(crate) fn constants(&mut self) -> (&Constants, &mut Symbols) {
        (self.constants, &mut self.eval.symbols)
    }

    pub(crate) fn rules(&mut self, rules: impl IntoIterator<Item: Borrow<Rule>>) -> Fallible {
        rules.into_iter().try_for_each(|rule| self.rule(rule.borrow()))
    }

    /// Takes over the plain rules, with their constants replaced.
    pub(crate) fn plain_rules(&mut self, read: PlainRules) -> Fallible {
        read.first_uses.iter().for_each(|it| _ = self.used_predicate(it.0, it.1));
        for rule in 0..read.len() {
            let (first, span) = (self.flat.plain.literals.len(), read.span(rule));
            let mut is_defined = true;
            for &literal in &read.literals[read.range(rule)] {
                match self.plain_atom(literal, span) {
                    Some(atom) => self.flat.plain.literals.push(PlainLiteral { atom, ..literal }),
                    // An undefined element of a choice takes only itself away.
                    None => is_defined &= literal.role == Role::Choice,
                }
                self.eval.report(span, self.monitor)?;
            }
            let kept = &self.flat.plain.literals[first..];
            let was_choice = read.literals[read.range(rule)][0].role == Role::Choice;
            if is_defined && (!was_choice || kept.first().is_some_and(|it| it.role == Role::Choice))
            {
                self.flat.plain.end_rule(span);
            } else {
                self.flat.plain.literals.truncate(first);
            }
            self.spend(read.range(rule).len())?;
        }
        self.flat.memory += self.flat.plain.memory();
        Ok(())
    }

    fn plain_atom(&mut self, literal: PlainLiteral, span: Span) -> Option<Symbol> {
        let (signature, _) = self.eval.symbols.as_function(literal.atom)?;
        if literal.role.is_head() {
            self.defined_predicate(signature);
        }
        match signature.arity {
            0 => Some(literal.atom),
            _ => self.constants.apply(literal.atom, span, &mut self.eval),
        }
    }

    /// Lowers the blocks that have this name and as many parameters as there are `arguments`.
    pub(crate) fn part(&mut self, blocks: &[Block], name: &str, arguments: &[Symbol]) -> Fallible {
        let name = self.eval.symbols.name(name);
        for block in blocks.iter().filter(|block| block.name == name) {
            if parameters(block)?.len() == arguments.len() {
                self.block(block, arguments)?;
            }
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, arguments: &[Symbol]) -> Fallible {
        let bound = self.constants.bind(parameters(block)?, arguments);
        let lowered = self.rules(&block.rules);
        self.constants.unbind(&bound);
        lowered
    }

    /// Lowers the rules of parts that are never grounded, for their errors and their heads.
    pub(crate) fn check_ignored(&mut self, blocks: &[Block]) -> Fallible {
        let (outline, mentioned) = (self.flat.outline.clone(), self.flat.predicates.iter().len());
        self.on_trial(|this| this.rules(blocks.iter().flat_map(|block| &block.rules)))?;
        self.flat.outline = outline;
        self.warn_of_undefined_predicates(mentioned);
        Ok(())
    }

    /// Lowers the rules that may be grounded later, with 1 for each parameter. That finds their
    /// errors, their predicates, and whether they have `#show` or subjective literals.
    pub(crate) fn check_all(&mut self, base: &[Rule], blocks: &[Block]) -> Fallible {
        self.on_trial(|this| {
            this.rules(base)?;
            blocks.iter().try_for_each(|block| {
                this.block(block, &vec![Symbol::small(1); parameters(block)?.len()])
            })
        })?;
        self.warn_of_undefined_predicates(usize::MAX);
        Ok(())
    }

    /// Runs `lower`, and keeps no statement and no warning of it.
    fn on_trial(&mut self, lower: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let Flat { facts, statements, collectors, outline, memory, .. } = self.flat;
        let before = (statements.len(), collectors.len(), outline.exclusions, *memory);
        let (facts, warnings) = (std::mem::take(facts), self.monitor.warnings.clone());
        let projections = self.projections.clone();
        lower(self)?;
        self.flat.statements.truncate(before.0);
        self.flat.collectors.truncate(before.1);
        (self.flat.outline.exclusions, self.flat.memory) = (before.2, before.3);
        (self.flat.facts, self.monitor.warnings, self.projections) = (facts, warnings, projections);
        Ok(())
    }

    /// Looks only at the first predicates, up to `count`.
    fn warn_of_undefined_predicates(&mut self, count: usize) {
        for (_, predicate) in self.flat.predicates.iter().take(count) {
            if let Some(span) = predicate.first_use
                && !(predicate.is_defined || predicate.is_helper)
            {
                self.monitor.warn(DiagnosticKind::UndefinedAtom, span, || {
                    let name = self.eval.symbols.spell_signature(predicate.signature);
                    format!("`{name}` does not occur in any rule head")
                });
            }
        }
    }

    /// Gives the symbols back, or the errors of all unsafe rules.
    pub(crate) fn finish(self) -> Fallible<Symbols> {
        if !self.errors.is_empty() {
            return Err(Box::new(Error::Input(self.errors)));
        }
        for statement in &self.flat.statements {
            let printer = Printer { flat: self.flat, symbols: &self.eval.symbols, statement };
            self.monitor.trace(|| format!("rule: {}", printer.statement()));
        }
        Ok(self.eval.symbols)
    }
}

fn parameters(block: &Block) -> Fallible<&[Name]> {
    block.parameters.as_deref().map_err(|&span| {
        Diagnostic::new(DiagnosticKind::Syntax, span, "the parameter of a part must be a name")
            .with_help("write it in lower case, as in `#program step(t).`")
            .into()
    })
}
