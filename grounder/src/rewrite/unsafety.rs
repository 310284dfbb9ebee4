//! The error for an unsafe variable, and what to do about it.

use super::closure::Closure;
use super::variables::Origin;
use super::{Lowered, Rewriter};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::flat::{Effect, Expr, Goal, Pattern, Printer, Var};

impl Rewriter<'_, '_> {
    /// Refuses the variables that `goals` leave unbound. A binder would belong in `place`.
    pub(super) fn refuse_unsafe(
        &mut self,
        closure: &Closure,
        goals: &[Goal],
        place: &str,
    ) -> Lowered {
        let mut unbound = closure.unbound().filter_map(|it| match self.variables.origin(it) {
            Origin::Named(name, span) => Some((it, self.eval.symbols.text(name), span)),
            Origin::Anonymous(span) => Some((it, "_", span)),
            Origin::Helper | Origin::Retired => None,
        });
        let first = unbound.next();
        let (name, span) = first.map_or(("_", self.span), |it| (it.1, it.2));
        let message = format!("unsafe variable `{name}`");
        let mut error = Diagnostic::new(DiagnosticKind::UnsafeVariable, span, message);
        for (_, name, span) in unbound.take(8) {
            error = error.with_note(span, format!("`{name}` is unsafe too"));
        }
        let binder = format!("with a positive atom in {place}, such as");
        let help = if name == "_" {
            let projection = first.map(|it| it.0).and_then(|it| self.advise_projection(it, goals));
            projection.unwrap_or(format!("name it, say `Any`, and bind it {binder} `domain(Any)`"))
        } else {
            format!("bind it {binder} `domain({name})`")
        };
        self.refuse(error.with_help(help).with_statement(self.span))
    }

    /// The advice for a `_` in a subjective literal: ask about an atom that does without it.
    fn advise_projection(&mut self, anonymous: Var, goals: &[Goal]) -> Option<String> {
        let pattern = goals.iter().find_map(|goal| match goal {
            Goal::Subjective(it) if goal.any_variable(|it| it == anonymous) => Some(&it.pattern),
            _ => None,
        })?;
        pattern.arguments.iter().all(Expr::is_total).then(|| self.spell_projection(pattern))
    }

    fn spell_projection(&mut self, pattern: &Pattern) -> String {
        let (names, mut kept) = (self.variables.names(), Vec::new());
        for argument in &pattern.arguments {
            argument.each_variable(&mut |it| kept.extend(names[it.index()].map(|_| it)));
        }
        kept.sort_unstable();
        kept.dedup();
        let blank = self.eval.symbols.name("_");
        let mut statement = self.statement(Effect::Declare, Vec::new(), Vec::new(), Vec::new());
        statement.names = names.into_iter().map(|name| name.or(Some(blank))).collect();

        let symbols = &self.eval.symbols;
        let printer = Printer { flat: self.flat, symbols, statement: &statement };
        let name = symbols.text(self.flat.predicates[pattern.predicate].signature.name);
        let kept: Vec<_> = kept.into_iter().map(Expr::Variable).collect();
        let atom = match &kept[..] {
            [] => format!("some_{name}"),
            _ => format!("some_{name}({})", printer.list(&kept)),
        };
        let body = printer.pattern(pattern);
        format!("add `{atom} :- {body}.` and write `{atom}` in place of `{body}`")
    }
}
