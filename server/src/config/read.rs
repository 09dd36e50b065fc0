//! Reads a plant file, table by table. It goes on after a mistake, so that one run reports them all.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::changes::{Packed, Written};
use super::file::Config;
use super::keys::{self, Models};
use super::problem::{ConfigError, Problem};
use super::section::read_each;
use super::size::{self, MAX_INSTRUMENTS};
use super::source::Source;
use super::table::Table;
use super::{backup, bus, crane, effect, line, modbus_server, mqtt, server, text};

impl Config {
    /// Reads and checks a plant file that may name these `models`.
    pub(crate) fn load_for(models: Models<'_>, path: &Path) -> Result<Self, ConfigError> {
        let text = text::read(path).map_err(|error| {
            let cause = message!("config-cannot-read-file", cause = text::explain(&error));
            let problem = Problem { line: None, cause, cure: message!("config-give-plant-file") };
            ConfigError { path: path.into(), problems: vec![problem] }
        })?;
        Self::parse_for(models, &text, path).map_err(|mut error| {
            if super::office::is_an_office_file(&text) {
                let cause = message!("office-config-not-a-plant");
                error.problems = vec![Problem { line: None, cause, cure: message!("office-config-give-plant") }];
            }
            error
        })
    }

    /// Checks `text` as if it were the file at `path`, to which its own paths are relative.
    pub(crate) fn parse_for(models: Models<'_>, text: &str, path: &Path) -> Result<Self, ConfigError> {
        let refuse = |problems| ConfigError { path: path.into(), problems };
        size::check(text).map_err(|problem| refuse(vec![problem]))?;
        let source = Source::new(text);
        let document = toml_edit::Document::parse(text).map_err(|error| refuse(vec![source.not_toml(&error)]))?;
        let config = read(models, &source, document.as_table(), path);
        let problems = source.take_problems();
        if problems.is_empty() { Ok(config) } else { Err(refuse(problems)) }
    }
}

/// Every table is dropped before this returns, which is when it reports its unknown keys.
fn read(models: Models<'_>, source: &Source<'_>, document: &toml_edit::Table, path: &Path) -> Config {
    let root = Table::root(source, document);
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut written = Written::new();

    let no_entries = toml_edit::Table::new();
    let no_source = Source::new("");
    let server_table = root.table("server").unwrap_or_else(|| Table::root(&no_source, &no_entries));
    let server = server::read(&server_table, folder);
    server::check_disk(&server, if root.has("server") { &server_table } else { &root });
    written.insert("server".into(), server_table.as_written());

    let backup_table = root.table("backup");
    let backup = backup_table.as_ref().and_then(|table| backup::read(table, folder, &server.data_dir));
    written.extend(backup_table.iter().map(|table| ("backup".into(), table.as_written())));

    let tickets_table = root.table("tickets");
    let tickets = tickets_table.as_ref().map(super::tickets::read).unwrap_or_default();
    written.extend(tickets_table.iter().map(|table| ("tickets".into(), table.as_written())));

    let bus_tables = root.tables("bus");
    let own_kinds = models.iter().filter_map(|(_, keys)| keys.table.as_ref());
    let own_tables: Vec<_> = own_kinds.map(|kind| (kind, root.tables(kind.key))).collect();
    let unit_tables = root.tables("instrument");
    let adder_tables = root.tables("adder");
    if let Some(extra) = unit_tables.get(MAX_INSTRUMENTS) {
        let cause = message!("config-too-many-instruments", most = MAX_INSTRUMENTS);
        extra.problem("id", cause, phrase!("config-use-two-servers"));
    }
    let mut buses = read_each(&bus_tables, |id, table| bus::read(id, table, folder));
    let own_sections: Vec<_> =
        own_tables.iter().map(|(kind, tables)| (kind.key, read_each(tables, |_, table| (kind.read)(table)))).collect();
    let mut units = read_each(&unit_tables, |id, table| keys::read(id, table, models, &buses, &own_sections));
    bus::check_ports(&buses, server.listen);
    line::check(&mut buses, &mut units);
    effect::check(&buses, &own_sections, &units);
    let adders = read_each(&adder_tables, |id, table| crane::read_adder(id, table, &units));
    crane::check_together(&units, &adders);
    written.extend(own_sections.iter().flat_map(|(kind, section)| section.written(kind)));
    written.extend(adders.written("adder"));

    let gate = super::gate::read(&root, &units, &buses, &mut written);

    let modbus_table = root.table("modbus_server");
    let modbus_server = modbus_server::read(modbus_table.as_ref(), &unit_tables, &adder_tables);
    if let Some((table, config)) = modbus_table.as_ref().zip(modbus_server.as_ref()) {
        modbus_server::check_port(config.listen, table, server.listen, &buses);
        written.insert("modbus_server".into(), table.as_written());
    }

    let areas = units.sound().filter_map(|(unit, _)| unit.area.as_deref());
    let areas = areas.chain(adders.sound().filter_map(|(adder, _)| adder.area.as_deref())).collect();
    let notify = source.keeping_values_secret(|| super::notify::read(&root, folder, &areas, &mut written));

    let opcua_table = root.table("opcua");
    let own_ports = [Some(server.listen), modbus_server.as_ref().map(|config| config.listen)];
    let opcua = opcua_table.as_ref().map(|table| super::opcua::read(table, &own_ports, &buses, &units, &adders));
    written.extend(opcua_table.iter().map(|table| ("opcua".into(), table.as_written())));

    let mqtt = source.keeping_values_secret(|| {
        let table = root.table("mqtt");
        written.insert("mqtt".into(), table.as_ref().map(Table::as_written).unwrap_or_default());
        mqtt::read(&table?, folder)
    });
    // Buses and instruments are many, so each is packed as it is listed.
    let written = Packed::of(written.into_iter().chain(buses.written("bus")).chain(units.written("instrument")));
    Config {
        path: path.into(),
        digest: hex::encode(Sha256::digest(source.text)),
        server,
        buses: buses.all(),
        instruments: units.all(),
        adders: adders.all(),
        mqtt,
        modbus_server,
        opcua,
        tickets,
        notify,
        gate,
        backup,
        warnings: source.take_warnings(),
        written,
    }
}
