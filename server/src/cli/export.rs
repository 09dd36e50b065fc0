//! `stadera export`.

use std::io::{IsTerminal, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use serde_json::json;

use super::ConfigFile;
use super::progress::Progress;
use crate::access::{Access, console};
use crate::config::Config;
use crate::ledger::{
    AuditFilter, Contents, DecimalSign, EXPORTED, Export, Period, Plain, Selection, Store, WeighingFilter,
};
use crate::text::Language;
use crate::web::verifier;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    file: ConfigFile,
    /// The kind of file
    #[arg(long, default_value = "csv", ignore_case = true)]
    format: Format,
    /// Which records, if not the weighings; a bundle holds all
    #[arg(long, ignore_case = true)]
    records: Option<Records>,
    /// The first day or instant, like 2026-03-01 or 2026-03-01T06:00, in the site's zone
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// The last day, or the first instant to leave out
    #[arg(long, value_name = "TIME")]
    to: Option<String>,
    /// Whether the period holds weighings by when they were recorded, or by when they were made, as totals do
    #[arg(long, default_value = "recorded", ignore_case = true)]
    time: Time,
    /// Only this instrument's records
    #[arg(long, value_name = "ID")]
    instrument: Option<String>,
    /// How your spreadsheet writes numbers
    #[arg(long, default_value = "point", ignore_case = true)]
    decimal: DecimalSign,
    /// The file to write, which appears only once it is complete [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// For a spreadsheet
    Csv,
    /// Weighings for a spreadsheet, with only the columns that people read
    Plain,
    /// One JSON object a line
    Jsonl,
    /// Every record of the period, signed; with --output, a page that verifies it is saved beside it
    Bundle,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Records {
    Weighings,
    Gaps,
    Audit,
    Totals,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Time {
    Recorded,
    Made,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let config = args.file.load()?;
    let server = &config.server;
    let store = Store::open(&server.data_dir).await?;
    let contents = contents(&args, &config, &store).await?;
    // A bundle verifies its own stretch of the chain as it is written, so only the other formats can lack records.
    let may_lack_records = !matches!(contents, Contents::Bundle(_));
    let damaged_in_totals = match &contents {
        Contents::Totals(totals, _) => totals.iter().map(|total| total.damaged).sum(),
        _ => 0,
    };
    let what = contents.file_name();
    let mut export = Export::begin(&store, contents).await?;
    let details = json!({ "from": args.from, "to": args.to, "instrument": args.instrument });
    let access = Access::open(&server.data_dir).await?;
    access.audit(&console(), EXPORTED, &message!("cli-export-audited", file = what), details).await?;
    drop(access);
    match &args.output {
        Some(path) => to_file(&mut export, path)
            .await
            .with_context(|| message!("cli-export-not-written", file = path.display()))?,
        // A bar would be drawn over records that go to the screen.
        None => copy(&mut export, &mut stdout(), (!stdout().is_terminal()).then(Progress::new)).await?,
    }
    eprintln!("{}", message!("cli-export-record-count", count = export.written));
    if let Some(bundle) = args.output.as_deref().filter(|path| args.format == Format::Bundle && is_own_file(path)) {
        save_verifier(bundle, server.language);
    }
    ensure!(export.damaged == 0, message!("cli-export-has-damaged-records", count = export.damaged));
    let damaged = if may_lack_records { store.damage().await?.records.max(damaged_in_totals) } else { 0 };
    ensure!(damaged == 0, message!("cli-export-may-lack-records", count = damaged));
    Ok(())
}

async fn contents(args: &Args, config: &Config, store: &Store) -> anyhow::Result<Contents> {
    let server = &config.server;
    let period = Period::parse(args.from.as_deref(), args.to.as_deref(), server.zone())?;
    let instrument = args.instrument.clone();
    let by_time_made = args.time == Time::Made;
    if args.format == Format::Bundle {
        let is_unfiltered = instrument.is_none() && args.records.is_none() && !by_time_made;
        ensure!(is_unfiltered, message!("cli-export-bundle-takes-no-filter"));
        return Ok(Contents::Bundle(period));
    }
    if args.format == Format::Plain {
        ensure!(matches!(args.records, None | Some(Records::Weighings)), message!("auditor-plain-is-weighings"));
        let filter = WeighingFilter { instrument, period, by_time_made, ..WeighingFilter::default() };
        return Ok(Contents::Plain(filter, Plain::new(config, args.decimal)));
    }
    let csv = (args.format == Format::Csv).then_some(args.decimal);
    let selection = match args.records.unwrap_or(Records::Weighings) {
        Records::Totals => return Ok(Contents::Totals(store.totals(instrument, period).await?, csv)),
        Records::Weighings => {
            Selection::Weighings(WeighingFilter { instrument, period, by_time_made, ..WeighingFilter::default() })
        }
        _ if by_time_made => bail!(message!("cli-export-time-needs-weighings")),
        Records::Gaps => Selection::Gaps(instrument, period),
        Records::Audit => Selection::Audit(AuditFilter { subject: instrument, period, ..AuditFilter::default() }),
    };
    Ok(match csv {
        Some(sign) => Contents::Csv(selection, sign, server.timezone),
        None => Contents::JsonLines(selection),
    })
}

/// False for a pipe, and for a link such as `/dev/stdout`, beside which nothing belongs.
fn is_own_file(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|there| there.is_file())
}

/// The bundle is whole without it, so a failure is only a warning.
fn save_verifier(bundle: &Path, language: Language) {
    let path = bundle.with_extension("verifier.html");
    let file = path.display();
    match std::fs::write(&path, verifier(language)) {
        Ok(()) => eprintln!("{}", message!("verifier-saved", file)),
        Err(cause) => eprintln!("{}", message!("verifier-not-saved", file, cause)),
    }
}

async fn to_file(export: &mut Export, path: &Path) -> anyhow::Result<()> {
    // Renaming over a device or a pipe would replace it.
    if path.metadata().is_ok_and(|there| !there.is_file()) {
        return copy(export, &mut std::fs::File::create(path)?, Some(Progress::new())).await;
    }
    let mut draft = tempfile::NamedTempFile::new_in(std::path::absolute(path)?.parent().unwrap_or(path))?;
    copy(export, &mut draft, Some(Progress::new())).await?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

async fn copy(export: &mut Export, to: &mut impl Write, mut progress: Option<Progress>) -> anyhow::Result<()> {
    while let Some(bytes) = export.next().await? {
        to.write_all(&bytes)?;
        if let Some(progress) = &mut progress {
            let (seq, last_seq) = export.position();
            progress.exported(export.written, seq, last_seq);
        }
    }
    Ok(to.flush()?)
}
