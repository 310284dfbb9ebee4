//! `--explain` and `--why`.

use elpis::{Consequences, Error, Explanation, Question, Why};

use super::ending::fail;
use crate::arguments::Arguments;
use crate::output::{explanations, messages, report};
use crate::stand_in::Quiet;

/// Reads the questions before the search starts, so that a wrong one is refused at once.
pub(super) fn questions(
    arguments: &Arguments,
    mut read: impl FnMut(&str) -> Result<Question, Error>,
) -> Vec<Question> {
    let question = |text: &String| {
        let question = read(text)?;
        let atom = text.trim().trim_end_matches('.');
        // An estimate of the consequences is no answer set, so an atom is about all of them.
        match (question.modality(), arguments.reasoning().consequences) {
            (None, Some(Consequences::Brave)) => read(&format!("&m{{ {atom} }}")),
            (None, Some(Consequences::Cautious)) => read(&format!("&k{{ {atom} }}")),
            (None, None) if !arguments.asp => read(&format!("&k{{ {atom} }}")),
            _ => Ok(question),
        }
    };
    let questions: Result<Vec<_>, _> = arguments.why.iter().map(question).collect();
    let questions = questions.unwrap_or_else(|error| fail(&error, &[]));
    if arguments.levels().answers == Quiet::None { Vec::new() } else { questions }
}

/// The answers that were found, and the error that kept back the others, if there was one.
pub(super) fn answers(
    questions: &[Question],
    why: impl Fn(&Question) -> Result<Why, Error>,
) -> (Vec<Why>, Result<(), Error>) {
    let mut answers = Vec::new();
    if questions.is_empty() {
        return (answers, Ok(()));
    }
    report::set_explaining(true);
    let outcome = questions.iter().try_for_each(|it| why(it).map(|answer| answers.push(answer)));
    report::set_explaining(false);
    (answers, outcome)
}

/// Follows a search that has ended by itself. Whatever happens here, its verdict stands.
pub(super) fn if_unsatisfiable(
    arguments: &Arguments,
    explain: impl FnOnce() -> Result<Option<Explanation>, Error>,
) {
    if !arguments.explain || !report::is_unsatisfiable() {
        return;
    }
    report::set_explaining(true);
    match explain() {
        Ok(Some(explanation)) => {
            report::explain(explanations::explanation(&explanation, arguments.format()));
        }
        Ok(None) => {
            messages::hint("the program has answer sets, but none within the bound on costs")
        }
        Err(Error::Input(errors)) => messages::errors(&errors, None),
        Err(error) => {
            messages::stopped(&error);
            messages::hint("the verdict stands, but there is no explanation yet");
        }
    }
}
