//! The plant file's loader. It may not panic, and every mistake that it finds has a line, a cause and a cure.
#![no_main]

use stadera::config::Config;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Err(error) = Config::parse(text, "plant.toml".as_ref()) else { return };
    assert!(!error.problems.is_empty());
    for problem in error.problems {
        assert!(problem.line.is_some_and(|line| (1..=text.lines().count() + 1).contains(&line)), "{problem:?}");
        assert!(!problem.cause.is_empty() && !problem.cure.is_empty(), "{problem:?}");
    }
});
