//! `stadera man`: one manual page, with a section for each command, made from the texts of `--help`.

use std::io::{self, Write, stdout};

use clap_mangen::Man;

/// The sections that `--help` has no text for.
const CLOSING: &str = include_str!("man.roff");

pub(super) fn run(program: clap::Command) -> anyhow::Result<()> {
    let program = program.disable_help_subcommand(true);
    let man = Man::new(program.clone());
    let mut page = rendered(|page| {
        // The generator's own title drops an empty date, which shifts the fields after it.
        writeln!(page, r#".TH STADERA 1 "" "Stadera {}""#, crate::VERSION)?;
        man.render_name_section(page)?;
        man.render_synopsis_section(page)?;
        man.render_description_section(page)?;
        man.render_options_section(page)
    })?;
    page += &examples(&program);
    for command in program.get_subcommands() {
        page += &sections(program.get_name(), command)?;
    }
    page += CLOSING;
    // Each part that is rendered begins by defining the apostrophe, and once is enough.
    let preamble = rendered(|page| clap_mangen::roff::Roff::new().to_writer(page))?;
    Ok(write!(stdout(), "{preamble}{}", page.replace(&preamble, ""))?)
}

/// The section of `command`, followed by those of its own commands.
fn sections(parent: &str, command: &clap::Command) -> io::Result<String> {
    if command.is_hide_set() {
        return Ok(String::new());
    }
    let name = format!("{parent} {}", command.get_name());
    let man = Man::new(command.clone().bin_name(&name).disable_help_flag(true).disable_help_subcommand(true));
    let body = rendered(|page| {
        if !command.has_subcommands() {
            man.render_synopsis_section(page)?;
        }
        man.render_description_section(page)?;
        man.render_options_section(page)
    })?;
    let lines: Vec<_> = body.lines().map(|line| if line.starts_with(".SH ") { ".PP" } else { line }).collect();
    let mut section = format!(".SH \"{}\"\n{}\n{}", name.to_uppercase(), lines.join("\n"), examples(command));
    for command in command.get_subcommands() {
        section += &sections(&name, command)?;
    }
    Ok(section)
}

/// What ends the command's `--help`, with its lines kept as they are.
fn examples(command: &clap::Command) -> String {
    let Some(text) = command.get_after_help() else { return String::new() };
    let mut roff = clap_mangen::roff::Roff::new();
    roff.control("PP", []);
    for line in text.to_string().lines() {
        roff.text([clap_mangen::roff::roman(line)]).control("br", []);
    }
    roff.to_roff()
}

fn rendered(render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut page = Vec::new();
    render(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into())
}
