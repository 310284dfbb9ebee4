//! Splitting a command line into flags and values, as clingo does.
//!
//! A long name may be cut short while it stays unique, and a value may share a word with its flag,
//! even after a space. A word that is no flag of theirs is left for our own parser.

use std::ffi::OsString;

use super::extras::{Extras, GroundFormat};
use super::meanings::{Snag, Translation};
use super::table::{Effect, Flag, Takes, flags};
use super::{Role, texts};

/// Why a call leads to no run.
pub(crate) enum Halt {
    /// It asks for this text.
    Print(String),
    /// It is wrong, for this reason.
    Wrong(String),
}

/// A flag, and the value that its word holds.
type Spelled<'a> = (&'static Flag, Option<&'a str>);

/// Rewrites the words after the binary's name. `ours` are the long names of our own options.
pub(crate) fn translate(
    role: Role,
    words: Vec<OsString>,
    ours: &[&str],
) -> Result<(Vec<OsString>, Extras), Halt> {
    let mut to = Translation { role, ..Translation::default() };
    match role {
        Role::Elpis | Role::Eclingo => {}
        Role::Clingo => to.words.push("--asp".into()),
        Role::Gringo => to.extras.ground = Some(GroundFormat::Aspif),
    }
    let (mut words, mut seen) = (words.into_iter(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_str().unwrap_or_default();
        if text == "--" {
            to.words.extend(std::iter::once(word).chain(words));
            break;
        } else if text == "--why" {
            // The question may be a strongly negated atom, such as `-clean`.
            to.words.extend(std::iter::once(word).chain(words.next()));
            continue;
        }
        let Some((flag, attached)) = recognize(role, text, ours)? else {
            leave(&mut to, word);
            continue;
        };
        if role.is_borrowed() && !flag.may_repeat() && seen.contains(&flag.name) {
            return Err(Halt::Wrong(format!("multiple occurrences: '{}'", flag.name)));
        }
        seen.push(flag.name);
        let value = value(flag, attached, &mut words)?;
        apply(&mut to, flag, &value)?;
    }
    Ok((to.words, to.extras))
}

/// Hands a word to our own parser, which would read eclingo's `-op` as a cluster of letters.
fn leave(to: &mut Translation, word: OsString) {
    let text = word.to_str().unwrap_or_default();
    to.words.push(match text.strip_prefix("-op") {
        Some("") => "--optimization".into(),
        Some(level) => format!("--optimization={}", level.trim_start_matches(['=', ' '])).into(),
        None if to.role == Role::Gringo && text.parse::<u128>().is_ok() => {
            format!("./{text}").into()
        }
        None => word,
    });
}

fn recognize<'a>(role: Role, word: &'a str, ours: &[&str]) -> Result<Option<Spelled<'a>>, Halt> {
    let Some(rest) = word.strip_prefix("--") else {
        return Ok(word.strip_prefix('-').and_then(|rest| by_letter(role, rest)));
    };
    let (name, value) = rest.split_once(['=', ' ']).unzip();
    Ok(by_name(role, name.unwrap_or(rest), ours)?.map(|flag| (flag, value)))
}

fn by_letter(role: Role, word: &str) -> Option<Spelled<'_>> {
    let mut letters = word.chars();
    let letter = letters.next().filter(|_| !word.starts_with("op"))?;
    let flag = flags(role).find(|flag| flag.letter(role) == Some(letter))?;
    let rest = letters.as_str();
    let value = rest.strip_prefix('=').unwrap_or(rest.trim_start());
    // Under our own name, `-qs` is two flags, `-V` is the version, and `-h` is the short help.
    let is_ours = !role.is_borrowed()
        && flag.takes != Takes::Value
        && letter != 'v'
        && !value.starts_with(|c: char| c.is_ascii_digit());
    (!is_ours).then_some((flag, (!value.is_empty()).then_some(value)))
}

fn by_name(role: Role, name: &str, ours: &[&str]) -> Result<Option<&'static Flag>, Halt> {
    if let Some(flag) = flags(role).find(|flag| flag.name == name) {
        return Ok(Some(flag));
    }
    if name.is_empty() || ours.contains(&name) {
        return Ok(None);
    }
    let negated = name.strip_prefix("no-").filter(|name| !name.is_empty());
    let fitting = flags(role).filter(|flag| {
        flag.name.starts_with(name)
            || flag.takes == Takes::Switch && negated.is_some_and(|it| flag.name.starts_with(it))
    });
    let mut names: Vec<&str> = fitting.clone().map(|flag| flag.name).collect();
    if !role.is_borrowed() && !names.is_empty() {
        names.extend(ours.iter().filter(|ours| ours.starts_with(name)));
    }
    names.sort_unstable();
    names.dedup();
    if names.len() > 1 {
        let names = names.join("\n  ");
        return Err(Halt::Wrong(format!("ambiguous option: '{name}' could be:\n  {names}")));
    }
    Ok(fitting.last())
}

fn value(
    flag: &Flag,
    attached: Option<&str>,
    rest: &mut impl Iterator<Item = OsString>,
) -> Result<String, Halt> {
    let wrong = |what| Halt::Wrong(format!("'{}' {what}", flag.name));
    match (flag.takes, attached.filter(|value| !value.is_empty())) {
        (Takes::Nothing | Takes::Switch, None) => Ok(String::new()),
        (Takes::Nothing | Takes::Switch, Some(_)) => Err(wrong("does not take a value")),
        (_, Some(value)) | (Takes::Implied(value), None) => Ok(value.to_owned()),
        (Takes::Value, None) => {
            let next = rest.next().filter(|word| !word.is_empty());
            let next = next.ok_or_else(|| wrong("requires a value"))?;
            next.into_string().map_err(|_| wrong("requires a value in UTF-8"))
        }
    }
}

fn apply(to: &mut Translation, flag: &Flag, value: &str) -> Result<(), Halt> {
    let (name, role) = (flag.name, to.role);
    let outcome = match flag.effect(role) {
        Effect::Help if role.is_borrowed() => return Err(Halt::Print(texts::help(role))),
        Effect::Version if role.is_borrowed() => return Err(Halt::Print(texts::version(role))),
        Effect::Help | Effect::Version => to.say(name, ""),
        Effect::Ours => to.say(name, value),
        Effect::Means(meaning) => meaning(to, value),
        Effect::Tunes => Err(Snag::Idle),
        Effect::Harmless => Ok(()),
        Effect::Refused(advice) => Err(Snag::Refused(advice)),
    };
    let spelled = || match flag.takes {
        Takes::Value => format!("--{name}={value}"),
        _ => format!("--{name}"),
    };
    match outcome {
        Ok(()) => {}
        Err(Snag::Idle) => to.extras.idle.push(spelled()),
        Err(Snag::Invalid) => return Err(Halt::Wrong(texts::invalid(name, value))),
        Err(Snag::Refused(advice)) => {
            return Err(Halt::Wrong(format!("elpis does not support '{}': {advice}", spelled())));
        }
    }
    Ok(())
}
