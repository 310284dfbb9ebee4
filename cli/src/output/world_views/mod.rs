//! World views as answers, and the [`layouts`] around them.

mod eclingo;
mod layouts;

use std::fmt::{self, Display};
use std::io::{self, Write};

use elpis::{AnswerSet, Error, Modality, SubjectiveAtom, Symbol, Why, WorldView};

use super::summary::Answer;
use super::{explanations, write};
use crate::arguments::{Arguments, Format};
use crate::stand_in::Quiet;
use eclingo::Eclingo;
pub(super) use layouts::{close_json, layout, statistics};

/// Turns world views into answers for the report.
pub(crate) struct Printer<'a> {
    pub(crate) arguments: &'a Arguments,
    pub(crate) has_show: bool,
    /// The step of a growing horizon.
    pub(crate) step: Option<usize>,
}

/// The symbols that a world view shows in all its answer sets, and in some but not all.
type Consequences<'a> = [Vec<Symbol<'a>>; 2];

/// A plan, with one step on each line.
struct Steps<'a>(Vec<Vec<Symbol<'a>>>);

impl Display for Steps<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for step in &self.0 {
            for symbol in step {
                write!(f, "{}{symbol}", std::mem::replace(&mut gap, " "))?;
            }
            gap = "\n";
        }
        Ok(())
    }
}

impl Printer<'_> {
    /// With `consequences`, those stand in place of the world view's own line.
    pub(crate) fn view(
        &self,
        number: u64,
        view: &WorldView,
        consequences: Option<Vec<SubjectiveAtom<'_>>>,
        to: &mut Answer,
    ) -> Result<(), Error> {
        // Costs that are only listed make no verdict.
        to.reset(if self.arguments.extras.enumerates_costs { &[] } else { view.costs() });
        to.is_optimal = view.is_optimal();
        let (format, levels) = (self.arguments.format(), self.arguments.levels());
        if levels.answers.min(levels.costs) == Quiet::None {
            return Ok(());
        }
        if let Some(line) = consequences {
            match format {
                Format::Json => self.json(&line, None, view, to),
                _ => self.text("Answer", number, line, view, to),
            }
            return Ok(());
        }
        let mut shown = None;
        if self.arguments.consequences || format == Format::Eclingo && self.has_show {
            let possible = view.possible()?;
            shown = Some([view.known()?, possible]);
        }
        match (format, shown) {
            (Format::Json, both) => self.json(&view.literals()?, both, view, to),
            (Format::Eclingo, consequences) => {
                let atoms = consequences.map_or_else(
                    || eclingo::in_terms_of_k(view),
                    |both| modal(both).map(|atom| Eclingo::new(atom, 0, atom.modality())).collect(),
                );
                self.text("World view", number, eclingo::sorted(atoms), view, to);
            }
            (Format::Plan, _) => self.text("Answer", number, [Steps(view.plan()?)], view, to),
            (_, None) => self.text("Answer", number, view.literals()?, view, to),
            (_, Some(both)) => self.text("Answer", number, modal(both), view, to),
        }
        Ok(())
    }

    /// Follows [`view`](Self::view), with the answers to the questions.
    pub(crate) fn close_view(&self, whys: &[Why], to: &mut Answer) {
        let format = self.arguments.format();
        if format != Format::Json {
            to.write(|out| explanations::whys_as_text(out, whys, format));
            return;
        }
        to.write(|out| explanations::whys_as_json(out, ", ", whys));
        to.ending = "}";
        if self.arguments.expand {
            to.write(|out| write!(out, ", \"answer_sets\": ["));
            to.ending = "]}";
        }
    }

    pub(crate) fn answer_set(&self, number: u64, answer_set: &AnswerSet, out: &mut Vec<u8>) {
        let written = if self.arguments.format() == Format::Json {
            out.extend(if number == 1 { "" } else { ", " }.as_bytes());
            write::strings(out, answer_set.symbols())
        } else {
            let gap = if answer_set.symbols().next().is_some() { " " } else { "" };
            writeln!(out, "  Answer set {number}:{gap}{answer_set}")
        };
        written.expect("a vector takes any write");
    }

    fn text(
        &self,
        heading: &str,
        number: u64,
        atoms: impl IntoIterator<Item: Display>,
        view: &WorldView,
        to: &mut Answer,
    ) {
        if !self.arguments.extras.is_terse {
            to.write(|out| writeln!(out, "{heading}: {number}"));
        }
        to.atoms = to.write(|out| {
            write::joined(out, " ", atoms)?;
            if let Some(worst) = view.worst_case() {
                write!(out, "\nWorst case:")?;
                worst.iter().try_for_each(|symbol| write!(out, " {symbol}"))?;
            }
            writeln!(out)
        });
        to.measures = to.write(|out| write::costs(out, "Optimization: ", view.costs()));
    }

    /// An object is printed with its literals, or not at all.
    fn json(
        &self,
        literals: &[SubjectiveAtom<'_>],
        consequences: Option<Consequences<'_>>,
        view: &WorldView,
        to: &mut Answer,
    ) {
        to.write(|out| {
            write!(out, "{{\"literals\": ")?;
            write::strings(out, literals)?;
            self.step.map_or(Ok(()), |step| write!(out, ", \"step\": {step}"))?;
            if view.is_optimal() {
                write!(out, ", \"optimal\": true")?;
            }
            let worst = view.worst_case();
            let lists = ["known", "possible"].into_iter().zip(consequences.iter().flatten());
            let mut lists = lists.chain(worst.iter().map(|symbols| ("worst_case", symbols)));
            lists.try_for_each(|(key, symbols)| -> io::Result<()> {
                write!(out, ", \"{key}\": ")?;
                write::strings(out, symbols)
            })
        });
        if !view.costs().is_empty() {
            to.measures = to.write(|out| {
                write!(out, ", \"costs\": ").and_then(|()| write::numbers(out, view.costs()))
            });
        }
    }
}

fn modal([known, possible]: Consequences<'_>) -> impl Iterator<Item = SubjectiveAtom<'_>> {
    let under = |modality| move |symbol| SubjectiveAtom::new(modality, symbol);
    let known = known.into_iter().map(under(Modality::Known));
    known.chain(possible.into_iter().map(under(Modality::Possible)))
}
