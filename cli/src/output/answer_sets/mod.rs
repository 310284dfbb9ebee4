//! clingo's layouts, for `--asp`: [`text`], which includes that of the competitions, and [`json`].

mod figures;
mod json;
mod text;

use elpis::{AnswerSet, Consequences, Symbol, Why};

use super::layout::Layout;
use super::summary::Answer;
use super::{explanations, report};
use crate::arguments::{Arguments, Format};
use crate::stand_in::Quiet;
use figures::Setting;
pub(super) use figures::exit_status;

pub(super) fn layout(arguments: &Arguments, inputs: Vec<String>) -> Box<dyn Layout> {
    let setting = Setting::new(arguments, inputs);
    match arguments.format() {
        Format::Json => Box::new(json::Json(setting)),
        _ => Box::new(text::Text { setting, style: text::Style::new(arguments) }),
    }
}

/// Turns answer sets into answers for the report.
pub(crate) struct Printer {
    /// None for JSON.
    style: Option<text::Style>,
    format: Format,
    is_brave: bool,
    lists_atoms: bool,
    is_silent: bool,
    hides_auxiliary: bool,
}

impl Printer {
    pub(crate) fn new(arguments: &Arguments) -> Self {
        let levels = arguments.levels();
        Self {
            style: (arguments.format() != Format::Json).then(|| text::Style::new(arguments)),
            format: arguments.format(),
            is_brave: arguments.reasoning().consequences == Some(Consequences::Brave),
            lists_atoms: levels.answers != Quiet::None,
            is_silent: levels.answers.min(levels.costs) == Quiet::None,
            hides_auxiliary: arguments.extras.hides_auxiliary,
        }
    }

    pub(crate) fn print(&self, number: u64, answer_set: &AnswerSet, whys: &[Why], to: &mut Answer) {
        to.reset(answer_set.costs());
        to.is_optimal = answer_set.is_optimal();
        if let Some(open) = answer_set.undecided() {
            to.size = answer_set.symbols().count();
            to.consequences = Some((to.size - if self.is_brave { 0 } else { open }, open));
        }
        if self.is_silent {
            return;
        }
        let is_hidden = |it: &Symbol<'_>| self.hides_auxiliary && it.to_string().starts_with('_');
        let atoms = answer_set.symbols().take_while(|_| self.lists_atoms);
        let atoms = atoms.filter(|symbol| !is_hidden(symbol));
        let seconds = report::elapsed().as_secs_f64();
        match &self.style {
            Some(style) => {
                style.answer(number, seconds, atoms, answer_set.costs(), to);
                to.write(|out| explanations::whys_as_text(out, whys, self.format));
            }
            None => json::witness(seconds, atoms, answer_set.costs(), whys, to),
        }
    }
}
