//! What `stadera check` says of a file.

use std::path::Path;

use stadera::config::Config;
use tempfile::TempDir;

use crate::harness::{run, stadera};

/// Each line that is wrong says so, and what its report must hold.
const MISTAKES: &str = r#"[server]
listen = "everywhere"                   # an IP address and a port
timezone = "Mars/Olympus"               # Europe/Rome
[[bus]]
id = "line"
serial = "/dev/ttyUSB0"
baudrate = 19200                        # did you mean `baud`?
[[bus]]
id = "twin"
serial = "/dev/ttyUSB0"                 # already uses
[[bus]]                                 # exactly one of `serial` and `tcp`
id = "nowhere"
[[instrument]]
id = "a"
model = "DAT1400"
bus = "line"
protocol = "Modbus-RTU"
poll_ms = 10                            # of what 9600 baud can carry
[[instrument]]
id = "b"
model = "dat400"
bus = "line"
protocol = "modbus-rtu"
address = 1                             # duplicate address 1
trade = true                            # only a dat1400
[[instrument]]
id = "c"
model = "w2x"
bus = "line"
protocol = "slave"                      # "modbus-rtu", "modbus-tcp"
[[instrument]]
id = "d"
model = "rin1pl"
bus = "line"                            # two talkers
protocol = "continuous"
[[instrument]]
id = "a"                                # duplicate of the one on line 14
model = "dat140"                        # "dat1400" if that is what you mean
bus = "lien"                            # did you mean "line"?
protocol = "slave"
address = "3"                           # without quotes
[[adder]]
id = "crane"
members = ["a", "b", "d", "c", "c"]     # not 5
limit = "12,5"                          # a point for decimals
"#;

#[test]
fn every_mistake_is_reported_at_once_with_line_cause_and_cure() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.toml");
    std::fs::write(&path, MISTAKES).unwrap();
    for command in ["check", "serve"] {
        let ran = run(stadera(&[command, "--config"]).arg(&path));
        assert_eq!(ran.code, Some(1));
        let reports: Vec<_> = ran.stderr.split("plant.toml:").skip(1).collect();
        let expected: Vec<_> =
            MISTAKES.lines().zip(1..).filter_map(|(line, at)| Some((at, line.split_once("# ")?.1))).collect();
        for (at, words) in &expected {
            let fits = |report: &&str| {
                report.starts_with(&format!("{at}: ")) && report.contains(words) && report.contains("cure: ")
            };
            assert!(reports.iter().any(fits), "line {at} lacks {words:?} in {}", ran.stderr);
        }
        assert_eq!(reports.len(), expected.len(), "{}", ran.stderr);
    }
}

#[test]
fn broken_syntax_names_its_line() {
    let error = Config::parse("[server]\n\nsite = “North”\n", Path::new("plant.toml")).unwrap_err().to_string();
    assert!(error.contains("plant.toml:3: ") && error.contains("straight quotes"), "{error}");
}

#[test]
fn the_examples_of_the_reference_load() {
    let reference = include_str!("../../../docs/configuration.md");
    let examples: Vec<_> = reference.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(examples.len() >= 2);
    for example in examples {
        Config::parse(example, Path::new("plant.toml")).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn the_silence_is_short_only_where_every_model_allows_it() {
    for (baud, second, gap_us) in [(115_200, "dat1400", 303), (115_200, "w2x", 1750), (9600, "w2x", 3645)] {
        let text = format!(
            "bus = [{{ id = 'b', serial = '/dev/x', baud = {baud} }}]
             instrument = [{{ id = 'one', bus = 'b', model = 'dat1400', protocol = 'modbus-rtu' }},
                           {{ id = 'two', bus = 'b', model = '{second}', protocol = 'modbus-rtu', address = 2 }}]"
        );
        assert_eq!(Config::parse(&text, Path::new("plant.toml")).unwrap().buses[0].gap.as_micros(), gap_us);
    }
}
