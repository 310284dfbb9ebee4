//! Symbols as clingo spells them.

use std::fmt::{self, Display, Write};

use smallvec::SmallVec;

use super::{Signature, Symbol, Symbols, Value};

impl Symbols {
    /// A symbol as clingo spells it, which is valid input.
    pub fn display(&self, symbol: Symbol) -> impl Display + '_ {
        Spelling { symbols: self, symbol }
    }

    /// The start of a symbol's spelling, for a message.
    pub(crate) fn abridged(&self, symbol: Symbol) -> String {
        let mut start = Start(String::new());
        if write!(start, "{}", self.display(symbol)).is_err() {
            start.0.push_str("...");
        }
        start.0
    }

    /// `p/2` or `-p/2`.
    pub(crate) fn spell_signature(&self, signature: Signature) -> String {
        let sign = if signature.negative { "-" } else { "" };
        format!("{sign}{}/{}", self.text(signature.name), signature.arity)
    }
}

/// Takes a few characters, and then fails.
struct Start(String);

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| {
            if self.0.len() < 40 { self.0.write_char(c) } else { Err(fmt::Error) }
        })
    }
}

struct Spelling<'a> {
    symbols: &'a Symbols,
    symbol: Symbol,
}

impl Display for Spelling<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each open parenthesis, the arguments still to come and what closes it.
        let mut open: SmallVec<[(&[Symbol], &str); 8]> = SmallVec::new();
        let mut next = self.symbol;
        loop {
            match self.symbols.value(next) {
                Value::Infimum => f.write_str("#inf")?,
                Value::Supremum => f.write_str("#sup")?,
                Value::Number(number) => f.write_str(itoa::Buffer::new().format(number))?,
                Value::String(content) => write_quoted(f, content)?,
                Value::Function { name, negative, arguments } => {
                    if negative {
                        f.write_char('-')?;
                    }
                    f.write_str(name)?;
                    if let Some((&first, rest)) = arguments.split_first() {
                        f.write_char('(')?;
                        open.push((
                            rest,
                            if name.is_empty() && rest.is_empty() { ",)" } else { ")" },
                        ));
                        next = first;
                        continue;
                    } else if name.is_empty() {
                        f.write_str("()")?;
                    }
                }
            }
            next = loop {
                match open.pop() {
                    None => return Ok(()),
                    Some(([], close)) => f.write_str(close)?,
                    Some(([first, rest @ ..], close)) => {
                        f.write_char(',')?;
                        open.push((rest, close));
                        break *first;
                    }
                }
            };
        }
    }
}

fn write_quoted(f: &mut fmt::Formatter<'_>, content: &str) -> fmt::Result {
    f.write_char('"')?;
    for c in content.chars() {
        match c {
            '"' => f.write_str("\\\"")?,
            '\\' => f.write_str("\\\\")?,
            '\n' => f.write_str("\\n")?,
            _ => f.write_char(c)?,
        }
    }
    f.write_char('"')
}
