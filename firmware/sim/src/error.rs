//! Why the simulator refuses something.

use std::io;
use std::path::PathBuf;

/// Each says the cause and the cure.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Error {
    #[error("\"{text}\" is not understood; {cure}")]
    Command { text: String, cure: String },
    #[error("\"{text}\" is no fault; write `fault NAME [MS] [once|always|1/N|N%]`, where NAME is one of {names}")]
    Fault { text: String, names: String },
    #[error("line {line}: {cause}; each row needs the time in seconds and then a value, with time rising")]
    Recording { line: usize, cause: &'static str },
    /// The unit cannot be set up so, or cannot do that.
    #[error("{0}")]
    Refused(String),
    #[error("the line has no unit {0}; they are counted from 0")]
    NoUnit(usize),
    #[error("there are already {most} {what}")]
    TooMany { what: &'static str, most: usize },
    #[error("cannot keep the flash in {}: {cause}; choose another folder", path.display())]
    State { path: PathBuf, cause: io::Error },
    #[error("cannot serve {name}: {cause}; free it, or choose another")]
    Port { name: String, cause: io::Error },
}

/// The choice of that name, in any letter case, or a refusal that lists the names.
pub(crate) fn by_name<T: Copy>(what: &str, text: &str, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        Error::Refused(format!("there is no {what} \"{text}\"; write one of {}", names.join(", ")))
    })
}
