//! A question, checked against its program.

use std::fmt::{self, Display};
use std::sync::Arc;

use elpis_grounder::ground::Modality;
use elpis_grounder::{Grounding, Symbols, provenance};

use crate::error::{Diagnostic, Error, Location};
use crate::input::Origin;
use crate::limits::Meter;
use crate::options::Options;
use crate::program::Program;

/// A ground `&k{ l }`, `&m{ l }` or atom, to be put to the [world views](crate::WorldView::why) or
/// [answer sets](crate::AnswerSet::why) of one program. It displays as it was written.
#[derive(Clone)]
pub struct Question {
    pub(super) parsed: provenance::Question,
    /// Whether it is about a shown symbol, and not about an atom.
    pub(super) is_shown: bool,
    location: Location,
    pub(super) origin: Arc<Origin>,
    pub(super) solver: elpis_solver::Options,
    pub(super) meter: Meter,
}

impl Program {
    /// Reads a question in clingo's syntax. The literal need not be in the program, and may use
    /// its constants and arithmetic.
    ///
    /// ```
    /// use elpis::{Error, Program};
    ///
    /// let program = Program::new("eligible(mike).")?;
    /// assert!(program.question("&m{ not eligible(noor) }").is_ok());
    /// let Err(Error::Input(errors)) = program.question("&k{ eligble(mike) }") else { panic!() };
    /// assert_eq!(errors[0].help(), Some("the nearest that it has is `eligible/1`"));
    /// # Ok::<(), elpis::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it does not parse, is not ground, or has a predicate that the program lacks. The
    /// diagnostic is in a source named `<question>`.
    pub fn question(&self, text: &str) -> Result<Question, Error> {
        Question::new(
            text,
            &self.origin,
            self.listing.ground.symbols(),
            self.options(),
            &self.meter,
        )
    }

    /// Asks whether a symbol is shown, in all answer sets or in some, or without a modality in one.
    ///
    /// Unlike an atom's, this answer is right for the term of a `#show` statement, whose condition
    /// it explains. The symbol is spelled as it displays.
    ///
    /// ```
    /// let program = elpis::Program::new("do(left,1).\n#show (T,M) : do(M,T).")?;
    /// let view = program.world_views()?.next().unwrap()?;
    /// let why = view.why(&program.question_on_shown("(1,left)", Some(elpis::Modality::Known)))?;
    /// assert_eq!((why.holds(), why.rules()[0].line()), (true, Some(1)));
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn question_on_shown(&self, symbol: &str, modality: Option<Modality>) -> Question {
        let (parsed, sources) = provenance::Question::verbatim(symbol, modality);
        Question {
            location: Location::new(parsed.span, &Arc::new(sources)),
            parsed,
            is_shown: true,
            origin: Arc::clone(&self.origin),
            solver: self.options().solver.clone(),
            meter: self.meter.clone(),
        }
    }
}

impl Question {
    pub(crate) fn new(
        text: &str,
        origin: &Arc<Origin>,
        symbols: &Symbols,
        options: &Options,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let Grounding { result, sources, .. } =
            origin.replay(meter, |input, host| input.question(text.trim(), symbols, host));
        let sources = Arc::new(sources);
        let parsed = result.map_err(|error| Error::from_grounder(error, &sources, meter))?;
        Ok(Self {
            location: Location::new(parsed.span, &sources),
            parsed,
            is_shown: false,
            origin: Arc::clone(origin),
            solver: options.solver.clone(),
            meter: meter.clone(),
        })
    }

    /// `&k` or `&m`. An atom has none.
    pub fn modality(&self) -> Option<Modality> {
        self.parsed.modality
    }

    pub(super) fn refusal(&self, message: &str, help: &str) -> Error {
        Error::Input(vec![Diagnostic::unsupported(self.location.clone(), message, help)])
    }
}

impl Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.location.source_text())
    }
}

impl fmt::Debug for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
