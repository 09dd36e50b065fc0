//! `stadera backup`.

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) async fn run(_args: Args) -> anyhow::Result<()> {
    anyhow::bail!("this command is not written yet")
}

#[derive(clap::Args)]
pub(super) struct RestoreArgs {}

pub(super) async fn restore(_args: RestoreArgs) -> anyhow::Result<()> {
    anyhow::bail!("this command is not written yet")
}
