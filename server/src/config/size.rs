//! Refuses a plant file whose parsing would exhaust the memory. A few bytes of TOML can cost a kilobyte.

use toml_parser::lexer::TokenKind::{Comma, Dot, Equals, LeftCurlyBracket, LeftSquareBracket};

use super::{MAX_INSTRUMENTS, Problem};

/// About three times what the largest plant takes, with a bus for each instrument.
const MAX_PARSED_BYTES: usize = 400 << 20;

pub(super) fn check(text: &str) -> Result<(), Problem> {
    let mut parsed_bytes = 0;
    for token in toml_parser::Source::new(text).lex() {
        // Each is at least what the parser allocates for it, a table being the dearest.
        parsed_bytes += match token.kind() {
            Dot | LeftSquareBracket | LeftCurlyBracket => 1200,
            Equals | Comma => 500,
            _ => 64,
        };
        if parsed_bytes > MAX_PARSED_BYTES {
            return Err(Problem {
                line: Some(1 + text.bytes().take(token.span().start()).filter(|byte| *byte == b'\n').count()),
                cause: format!("the file is too large: by here it holds more than {MAX_INSTRUMENTS} instruments need"),
                cure: "check that --config names the plant file, or spread the plant over two servers".into(),
            });
        }
    }
    Ok(())
}
