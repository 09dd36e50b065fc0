//! A file sent as it is made. One that cannot be finished breaks the connection, so half never passes for the whole.

use std::io;
use std::time::Duration;

use actix_web::http::header::ContentDisposition;
use actix_web::{HttpResponse, web};
use futures_util::stream;
use tokio::sync::{Semaphore, SemaphorePermit, mpsc};

use super::problem::Problem;

/// A reader that takes nothing for this long loses its download, so that another can begin.
const STALL_LIMIT: Duration = Duration::from_secs(60);
static DOWNLOADS: Semaphore = Semaphore::const_new(16);

/// A turn to send a file.
pub(crate) struct Download {
    name: String,
    permit: SemaphorePermit<'static>,
}

impl Download {
    /// `name` ends in `.csv` or `.jsonl`.
    pub(crate) fn begin(name: &str) -> Result<Self, Problem> {
        let busy = |_| Problem::unavailable(phrase!("web-too-many-exports"));
        Ok(Self { name: name.into(), permit: DOWNLOADS.try_acquire().map_err(busy)? })
    }

    /// `next` gives each piece of the file, and `None` at its end.
    pub(crate) fn respond(self, next: impl AsyncFnMut() -> anyhow::Result<Option<Vec<u8>>> + 'static) -> HttpResponse {
        let Self { name, permit } = self;
        let (pieces, received) = mpsc::channel(1);
        actix::spawn(produce(next, pieces, permit));
        let body = stream::unfold(received, async |mut received| match received.recv().await {
            Some(Some(piece)) => Some((Ok(web::Bytes::from(piece)), received)),
            Some(None) => None,
            // Not in the catalogue: this only breaks the connection, and goes into the log.
            None => Some((Err(io::Error::other("the export was cut short")), received)),
        });
        let media_type = if name.ends_with(".csv") { "text/csv; charset=utf-8" } else { "application/x-ndjson" };
        let disposition = ContentDisposition::attachment(format!("stadera-{name}"));
        HttpResponse::Ok().content_type(media_type).insert_header(disposition).streaming(body)
    }
}

/// Sends each piece, and then `None` if the file is whole.
async fn produce(
    mut next: impl AsyncFnMut() -> anyhow::Result<Option<Vec<u8>>>,
    pieces: mpsc::Sender<Option<Vec<u8>>>,
    _permit: SemaphorePermit<'static>,
) {
    loop {
        let piece = match next().await {
            Ok(piece) => piece,
            Err(error) => return tracing::error!("an export was cut short: {error:#}"),
        };
        let whole = piece.is_none();
        if pieces.send_timeout(piece, STALL_LIMIT).await.is_err() || whole {
            return;
        }
    }
}
