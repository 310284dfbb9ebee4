//! The parsed input, and grounding all of it at once.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::ground::{External, Program};
use crate::host::Monitor;
use crate::incmode::{self, Incmode};
use crate::instantiate::Instance;
use crate::rewrite::{Constants, Rewriter, Settings};
use crate::source::Span;
use crate::symbol::Symbols;
use crate::syntax::tree::{Facts, Tree};

#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) tree: Tree,
    /// The facts that the host has given, which constants do not reach into.
    pub(crate) given: Facts,
    pub(crate) symbols: Symbols,
    /// What the sources in aspif say, without its symbols.
    pub(crate) aspif: Program,
    /// Whether there is one source in aspif, and nothing else.
    pub(crate) is_only_aspif: bool,
    pub(crate) settings: Settings,
}

impl Input {
    /// Instantiates `base`; or with `#include <incmode>`, all that makes up its last step. Returns
    /// that, and the program to translate it into.
    pub(crate) fn instantiate(self, monitor: &mut Monitor<'_>) -> Fallible<(Instance, Program)> {
        let Self { mut tree, given, symbols, mut aspif, settings, .. } = self;
        let (mut instance, mut constants) = (Instance::default(), Constants::default());
        (instance.symbols, instance.flat.facts) = (symbols, given);
        instance.start_from(&mut aspif, monitor)?;
        for block in tree.blocks.iter().filter(|_| tree.incmode.is_none()) {
            let message = "only the part `base` is grounded, so this one is ignored";
            monitor.warn(DiagnosticKind::Ignored, block.span, || message.to_owned());
        }

        let (symbols, held) = (std::mem::take(&mut instance.symbols), tree.memory());
        let mut rewriter =
            Rewriter::new(&mut instance.flat, symbols, &mut constants, settings, held, monitor);
        rewriter.declare(&tree.directives, std::mem::take(&mut tree.facts))?;
        rewriter.rules(std::mem::take(&mut tree.rules))?;
        rewriter.plain_rules(std::mem::take(&mut tree.plain))?;
        let last = match tree.incmode {
            Some(span) => Some(unroll(&mut rewriter, &tree, span)?),
            None => rewriter.check_ignored(&tree.blocks).map(|()| None)?,
        };
        instance.symbols = rewriter.finish()?;
        drop((tree, constants));

        instance.instantiate(monitor)?;
        if let Some(last) = last {
            let query = incmode::query(last, &mut instance.symbols)?;
            let atom = instance.find(query, &instance.symbols).map(|lit| lit.atom());
            // The first value counts.
            instance.draft.externals.splice(..0, atom.map(|atom| (atom, External::True)));
        }
        instance.close();
        Ok((instance, aspif))
    }
}

/// Lowers the parts of all steps that `imax` allows, but for `base`. Returns the last step.
fn unroll(rewriter: &mut Rewriter<'_, '_>, tree: &Tree, span: Span) -> Fallible<usize> {
    let (constants, symbols) = rewriter.constants();
    let Some(last) = Incmode::new(constants, symbols).max.and_then(|max| max.checked_sub(1)) else {
        let message = "a horizon that grows without end has no one ground program";
        let help = "give the number of steps, as in `#const imax = 5.`";
        return Err(Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help).into());
    };
    rewriter.check_all(&[], &tree.blocks)?;
    for step in 0..=last {
        let number = [rewriter.constants().1.number(step as i32)];
        for (name, arguments) in incmode::parts(&number) {
            rewriter.part(&tree.blocks, name, arguments)?;
        }
    }
    Ok(last)
}
