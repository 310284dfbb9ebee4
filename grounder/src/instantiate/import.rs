//! A program in aspif as the start of one in text: the atoms that it shows are the text's too.

use super::Instance;
use super::draft::{Draft, TRUE};
use crate::diagnostic::Fallible;
use crate::ground::{Lit, Program, Rule};
use crate::host::Monitor;
use crate::symbol::Symbol;

impl Instance {
    /// Starts the draft with the rules of `program`, and takes over what it shows.
    pub(crate) fn start_from(
        &mut self,
        program: &mut Program,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        self.draft = Draft::over(program.take_rules());
        let always = std::mem::take(&mut program.always_shown).into_iter().map(|it| (it, TRUE));
        for (symbol, lit) in always.chain(std::mem::take(&mut program.shown)) {
            self.import(symbol, lit);
            monitor.spend(4, || self.draft.memory())?;
        }
        Ok(())
    }

    fn import(&mut self, symbol: Symbol, lit: Lit) {
        let Some((signature, arguments)) = self.symbols.as_atom(symbol) else {
            return self.draft.shown.push(symbol, &[lit]);
        };
        let arguments = arguments.to_vec();
        let predicate = self.flat.predicates.intern(signature, false);
        self.flat.predicates[predicate].is_defined = true;
        self.add_relations();
        let (relation, rules) = (&mut self.relations[predicate.index()], &mut self.draft.rules);
        if lit.is_positive() && relation.find(&arguments).is_none() {
            return relation.push(&arguments, lit);
        }
        // Two sources that show one atom share its rules.
        let own = relation.add_atom(&arguments, rules);
        rules.push(Rule::new(&[own.atom()], &[lit]));
        if lit.is_positive() {
            rules.push(Rule::new(&[lit.atom()], &[own]));
        }
    }
}
