//! Follows a page of docs/guides as its reader would, in an empty folder.
//!
//! The page's numbered headings are its steps. The words after a code fence say what the reader does with the block:
//!
//! | fence | the reader |
//! | --- | --- |
//! | `sh` | runs each line |
//! | `text` | sees these lines in what the last command printed, where `…` is any text |
//! | `text simulator` | types this into the simulator |
//! | `toml NAME` | saves this as the file NAME |
//!
//! browser/guides.js reads the pages in the same way, and does their steps in a real browser.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::net::TcpListener;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::access::browser::PASSWORD;
use crate::harness::{Process, eventually, stadera};

/// The addresses that the pages use for the server and for the simulator.
pub const SERVER: &str = "127.0.0.1:8080";
pub const SCALE: &str = "127.0.0.1:1800";

/// The commands that keep a terminal until the reader stops them.
const LASTING: [&str; 3] = ["sim", "serve", "demo"];

#[derive(Debug)]
struct Block {
    step: u32,
    fence: String,
    text: String,
}

pub struct Walk {
    blocks: VecDeque<Block>,
    /// Text of the page, and what this reader has in its place.
    swaps: BTreeMap<&'static str, String>,
    /// By subcommand: the process that it started last.
    terminals: BTreeMap<String, Process>,
    last_command: String,
    pub folder: PathBuf,
    root: TempDir,
}

impl Walk {
    pub fn of(page: &str) -> Self {
        let page = fs::read_to_string(format!("{}/docs/guides/{page}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let root = TempDir::new().unwrap();
        let free = [SERVER, SCALE].map(|address| (address, TcpListener::bind("127.0.0.1:0").unwrap()));
        let swaps = free.iter().map(|(address, port)| (*address, port.local_addr().unwrap().to_string())).collect();
        let folder = root.path().into();
        Self { blocks: blocks(&page), swaps, terminals: BTreeMap::new(), last_command: String::new(), folder, root }
    }

    pub fn swap(&mut self, placeholder: &'static str, value: &str) {
        self.swaps.insert(placeholder, value.into());
    }

    pub fn swapped(&self, text: &str) -> String {
        self.swaps.iter().fold(text.into(), |text: String, (from, to)| text.replace(from, to))
    }

    pub fn terminal(&mut self, command: &str) -> &mut Process {
        self.terminals.get_mut(command).unwrap()
    }

    /// As Ctrl-C.
    pub fn stop(&mut self, command: &str) {
        self.terminal(command).signal("INT");
        assert_eq!(self.terminal(command).wait().code, Some(0));
    }

    /// Does all that the page's blocks say, up to the end of `step`.
    pub fn through(&mut self, step: u32) {
        self.watching(step, |_| ());
    }

    /// As [`Self::through`], and calls `watch` with each weight that is put on the simulator.
    pub fn watching(&mut self, step: u32, mut watch: impl FnMut(&str)) {
        while let Some(block) = self.blocks.pop_front_if(|block| block.step <= step) {
            let text = self.swapped(&block.text);
            match block.fence.split_once(' ').unwrap_or((&block.fence, "")) {
                ("sh", "") => text.lines().for_each(|line| self.run(line)),
                ("text", "") => self.expect(&text),
                ("text", "simulator") => {
                    self.terminal("sim").say(&text);
                    if let Some(weight) = text.strip_prefix("load ") {
                        watch(weight);
                    }
                }
                ("toml", name) => fs::write(self.folder.join(name), text).unwrap(),
                _ => panic!("the test does not know what to do with {block:?}"),
            }
        }
    }

    pub fn assert_finished(&self) {
        assert!(self.blocks.is_empty(), "the test has left out {:?}", self.blocks);
    }

    fn run(&mut self, line: &str) {
        let (command, file) = line.split_once(" > ").map_or((line, None), |(command, file)| (command, Some(file)));
        match command.split(' ').collect::<Vec<_>>()[..] {
            ["mkdir", name] => fs::create_dir(self.folder.join(name)).unwrap(),
            ["cd", name] => self.folder.push(name),
            ["stadera", ref arguments @ ..] => self.start(arguments),
            _ => panic!("the test cannot run `{line}`"),
        }
        if let Some(file) = file {
            fs::write(self.folder.join(file), self.terminals[&self.last_command].stdout()).unwrap();
        }
    }

    fn start(&mut self, arguments: &[&str]) {
        let name = arguments[0];
        let mut command = stadera(arguments);
        if matches!(arguments, ["serve" | "demo"]) {
            command.args(["--listen", &self.swapped(SERVER)]);
        }
        let mut process = Process::start(command.current_dir(&self.folder).env("TMPDIR", self.root.path()));
        if name == "user" {
            process.say(PASSWORD);
        }
        if LASTING.contains(&name) {
            process.after("listening on ");
        } else {
            let promises_error = self.blocks.front().is_some_and(|next| next.text.starts_with("error: "));
            let ran = process.wait();
            assert_eq!(ran.code, Some(promises_error.into()), "{arguments:?}: {ran:?}");
        }
        self.last_command = name.into();
        self.terminals.insert(name.into(), process);
    }

    fn expect(&self, promised: &str) {
        let process = &self.terminals[&self.last_command];
        let unmet = |printed: &str| promised.lines().find(|line| !printed.lines().any(|seen| fits(seen, line)));
        let look = || {
            let printed = process.stdout() + &process.stderr();
            (unmet(&printed), printed)
        };
        eventually(look, |(unmet, _)| unmet.is_none());
    }
}

fn blocks(page: &str) -> VecDeque<Block> {
    let mut found = VecDeque::new();
    let mut step = 0;
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(heading) = line.strip_prefix("## ") {
            step = heading.split('.').next().unwrap().parse().unwrap_or(u32::MAX);
        } else if let Some(fence) = line.strip_prefix("```") {
            let text = lines.by_ref().take_while(|line| *line != "```").collect::<Vec<_>>().join("\n");
            found.push_back(Block { step, fence: fence.into(), text });
        }
    }
    found
}

/// Whether `line` is `pattern`, with any text in place of each `…`.
fn fits(line: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else { return line == pattern };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|skipped| line.get(skipped..)).any(|tail| fits(tail, rest))
}

#[test]
fn promised_output_must_match_except_at_an_ellipsis() {
    assert!(fits("Records 1 to 7 are whole.", "Records 1 to … are whole."));
    assert!(fits("più: 900.0 kg", "… 900.0 kg…"));
    assert!(!fits("Records 2 to 7 are whole.", "Records 1 to … are whole."));
    assert!(!fits("exported 2 records, or not", "exported 2 records"));
}
