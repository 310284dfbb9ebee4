//! Parsers for the values of options.

use std::fmt::Write;
use std::thread::available_parallelism;
use std::time::Duration;

use elpis::Techniques;
use elpis::solver::Options;

/// As in clingo.
const MAX_THREADS: usize = 64;

pub(super) fn constant(text: &str) -> Result<(String, String), String> {
    match text.split_once('=').map(|(name, term)| (name.trim(), term.trim())) {
        Some((name, term)) if !name.is_empty() && !term.is_empty() => {
            Ok((name.into(), term.into()))
        }
        _ => Err("write a name, `=` and a term, as in `-c n=5`".into()),
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "write a number of seconds, such as 60 or 0.5".into())
}

/// Units are powers of 1024, and may end in `B` or `iB`.
pub(super) fn bytes(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "" | "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        "t" | "tb" | "tib" => Some(40),
        _ => None,
    };
    match (number.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number >= 0.0 => {
            Ok((number * (1u64 << shift) as f64) as usize)
        }
        _ => Err("write a size such as 500M or 2G".into()),
    }
}

pub(super) fn threads(text: &str) -> Result<usize, String> {
    if text == "auto" {
        return Ok(available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS)));
    }
    let threads = text.parse().ok().filter(|threads| (1..=MAX_THREADS).contains(threads));
    threads.ok_or_else(|| format!("write a number from 1 to {MAX_THREADS}, or `auto`"))
}

/// A `--as` that comes first never reaches the parser.
pub(super) fn misplaced_role(_: &str) -> Result<String, String> {
    Err("--as must be the first argument".into())
}

pub(super) fn setting(name: &str, value: &str) -> Result<(String, String), String> {
    Options::default().set(name, value).map_err(|error| error.to_string())?;
    Ok((name.into(), value.into()))
}

pub(super) fn named_setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in `vivify=no`")?;
    setting(name, value)
}

pub(super) fn settings_help() -> String {
    let mut help = String::from("Set a policy of the answer set solver:\n");
    for setting in Options::SETTINGS {
        let (name, values, default) = (setting.name, setting.values, setting.default);
        write!(help, "\n{name}={values} (default {default})\n    {}", setting.help).unwrap();
    }
    help
}

pub(super) fn techniques_help() -> String {
    let mut help = String::from("Take techniques away. These are their families:\n");
    for (family, names) in Techniques::FAMILIES {
        write!(help, "\n{family}: {}", names.join(", ")).unwrap();
    }
    help
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        assert_eq!(bytes("500"), Ok(500 << 20));
        assert_eq!(bytes("1.5G"), Ok(3 << 29));
        assert_eq!(bytes("64 KiB"), Ok(64 << 10));
        for wrong in ["", "G", "-1", "5X", "nan", "1e3"] {
            assert!(bytes(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn times_are_finite_and_not_negative() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        for wrong in ["", "-1", "inf", "nan", "1e300", "5s"] {
            assert!(seconds(wrong).is_err(), "{wrong}");
        }
    }
}
