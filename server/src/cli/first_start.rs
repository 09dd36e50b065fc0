//! Starts a new plant where `stadera serve` finds no plant file, unless the name looks like a slip for an existing one.

use std::fs::{self, File};
use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::bail;
use chrono_tz::Tz;
use toml_edit::{Document, DocumentMut, value};

use crate::config::{Config, text};
use crate::platform::process::zone_name;
use crate::storage::files::{names_in, sync_folder};
use crate::storage::names::{ACCESS, KEY, LEDGER};

const USUAL_PORTS: RangeInclusive<u16> = 8080..=8089;

/// What a new plant file is to say.
#[derive(clap::Args)]
pub(super) struct NewPlant {
    /// For a new plant file: where to serve the pages [default: 127.0.0.1:8080, or the next free port]
    #[arg(long, value_name = "ADDR", value_parser = super::address::resolve)]
    listen: Option<SocketAddr>,
    /// For a new plant file: the site's name, which its ledger keeps for good [default: plant]
    #[arg(long, value_name = "NAME")]
    site: Option<String>,
}

impl NewPlant {
    /// Reads the plant file, after making it if there is none.
    pub(super) fn load_or_make(&self, path: &Path) -> anyhow::Result<Config> {
        // A link that leads nowhere is a plant file that is missing, as on a disk that is not mounted.
        let is_absent = fs::symlink_metadata(path).is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound);
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        if is_absent && folder.is_dir() {
            self.make(path, folder)?;
        }
        let config = Config::load(path)?;
        let other_address = self.listen.is_some_and(|listen| listen != config.server.listen);
        let other_site = self.site.as_ref().is_some_and(|site| site.trim() != config.server.site);
        if other_address || other_site {
            bail!(message!("first-start-file-says-otherwise", file = path.display()));
        }
        Ok(config)
    }

    fn make(&self, path: &Path, folder: &Path) -> anyhow::Result<()> {
        let file = path.display();
        if let Some(other) = other_plant_in(folder) {
            bail!(message!("first-start-beside-other-plant", file, other = other.display()));
        }
        let text = format!("# {}\n\n{}", message!("first-start-file-comment"), self.server_table()?);
        Config::parse(&text, path)?;
        let write = || {
            let mut made = File::create_new(path)?;
            let written = made.write_all(text.as_bytes()).and_then(|()| made.sync_all());
            written.inspect_err(|_| drop(fs::remove_file(path)))?;
            sync_folder(folder)
        };
        write().map_err(|cause| message!("first-start-cannot-write", file, cause))?;
        let file = std::path::absolute(path)?;
        tracing::warn!("there was no plant file, so a new plant is started in {}", file.display());
        Ok(())
    }

    /// The address is tried first, so that a start that cannot work leaves no file that names it.
    fn server_table(&self) -> anyhow::Result<DocumentMut> {
        let local = |port| SocketAddr::from((Ipv4Addr::LOCALHOST, port));
        let free = || USUAL_PORTS.map(local).find(|address| TcpListener::bind(address).is_ok());
        let address = self.listen.or_else(free).unwrap_or(local(*USUAL_PORTS.start()));
        if let Err(cause) = TcpListener::bind(address) {
            bail!(message!("cli-serve-cannot-listen", address, cause));
        }
        let mut server = toml_edit::Table::new();
        server.extend(self.site.as_ref().map(|site| ("site", value(site.trim()))));
        server["listen"] = value(address.to_string());
        server["timezone"] = value(system_zone().unwrap_or(Tz::UTC).name());
        let mut document = DocumentMut::new();
        document["server"] = server.into();
        Ok(document)
    }
}

/// A plant file or a plant's data, in `folder` or just below it.
fn other_plant_in(folder: &Path) -> Option<PathBuf> {
    let holds_data = |folder: &Path| [LEDGER, KEY, ACCESS].iter().any(|name| folder.join(name).exists());
    let is_plant_file = |path: &Path| {
        // An editor may have saved it as `plant.toml.txt`.
        let is_toml = path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains(".toml"));
        let text = (is_toml && path.is_file()).then(|| text::read(path).ok()).flatten().unwrap_or_default();
        let has_tables = |file: Document<_>| ["server", "bus", "instrument"].iter().any(|key| file.contains_key(key));
        Document::parse(text.as_str()).map_or_else(|_| text.contains("[[instrument]]"), has_tables)
    };
    let entries: Vec<_> = names_in(folder).unwrap_or_default().iter().map(|name| folder.join(name)).collect();
    let file = entries.iter().find(|path| is_plant_file(path));
    let data = || entries.iter().map(PathBuf::as_path).chain([folder]).find(|path| holds_data(path));
    file.map(PathBuf::as_path).or_else(data).map(Into::into)
}

fn system_zone() -> Option<Tz> {
    std::env::var("TZ").ok().or_else(zone_name)?.trim_start_matches(':').parse().ok()
}
