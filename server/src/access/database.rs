//! Where users are kept: a site's `access.db`, or the PostgreSQL that a head office's processes share.
//!
//! Each query is written once, in the SQL that both understand.

use sqlx::postgres::{PgArguments, PgRow};
use sqlx::sqlite::{SqliteArguments, SqliteRow};
use sqlx::{Arguments, FromRow, PgPool, Postgres, Sqlite, SqlitePool};

#[derive(Clone)]
pub(super) enum Database {
    Own(SqlitePool),
    Shared(PgPool),
}

pub(super) enum Transaction {
    Own(sqlx::Transaction<'static, Sqlite>),
    Shared(sqlx::Transaction<'static, Postgres>),
}

/// What stands for `$1`, `$2` and so on.
#[derive(Clone, Copy)]
pub(super) enum Bound<'a> {
    Text(&'a str),
    MaybeText(Option<&'a str>),
    Bytes(&'a [u8]),
    Number(i64),
}

pub(super) trait Row: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> + Send + Unpin {}

impl<T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> + Send + Unpin> Row for T {}

macro_rules! arguments {
    ($kind:ty, $values:expr) => {{
        let mut arguments = <$kind>::default();
        for value in $values {
            let added = match *value {
                // PostgreSQL refuses a NUL in text. No name has one, so it may as well be any other wrong character.
                Bound::Text(text) => arguments.add(text.replace('\0', "\u{fffd}")),
                Bound::MaybeText(text) => arguments.add(text),
                Bound::Bytes(bytes) => arguments.add(bytes),
                Bound::Number(number) => arguments.add(number),
            };
            added.map_err(sqlx::Error::Encode)?;
        }
        arguments
    }};
}

/// Gives a type its two ways to run a query, on the executor that `$executor` makes of what a variant holds.
macro_rules! queries {
    ($receiver:ty, $held:ident => $executor:expr) => {
        pub(super) async fn rows<T: Row>(
            self: $receiver,
            sql: &'static str,
            values: &[Bound<'_>],
        ) -> sqlx::Result<Vec<T>> {
            match self {
                Self::Own($held) => {
                    let arguments = arguments!(SqliteArguments, values);
                    sqlx::query_as_with::<Sqlite, _, _>(sql, arguments).fetch_all($executor).await
                }
                Self::Shared($held) => {
                    let arguments = arguments!(PgArguments, values);
                    sqlx::query_as_with::<Postgres, _, _>(sql, arguments).fetch_all($executor).await
                }
            }
        }

        /// Gives the number of rows that were changed.
        pub(super) async fn execute(self: $receiver, sql: &'static str, values: &[Bound<'_>]) -> sqlx::Result<u64> {
            Ok(match self {
                Self::Own($held) => {
                    let arguments = arguments!(SqliteArguments, values);
                    sqlx::query_with::<Sqlite, _>(sql, arguments).execute($executor).await?.rows_affected()
                }
                Self::Shared($held) => {
                    let arguments = arguments!(PgArguments, values);
                    sqlx::query_with::<Postgres, _>(sql, arguments).execute($executor).await?.rows_affected()
                }
            })
        }
    };
}

impl Database {
    queries!(&Self, pool => pool);

    /// Begins a change. Changes take turns, whichever process makes them.
    pub(super) async fn begin(&self) -> sqlx::Result<Transaction> {
        Ok(match self {
            Self::Own(pool) => Transaction::Own(pool.begin_with("BEGIN IMMEDIATE").await?),
            Self::Shared(pool) => {
                let mut change = pool.begin().await?;
                sqlx::query("SELECT pg_advisory_xact_lock(0, 0)").execute(&mut *change).await?;
                Transaction::Shared(change)
            }
        })
    }

    pub(super) async fn close(&self) {
        match self {
            Self::Own(pool) => pool.close().await,
            Self::Shared(pool) => pool.close().await,
        }
    }
}

impl Transaction {
    queries!(&mut Self, change => &mut **change);

    pub(super) async fn commit(self) -> sqlx::Result<()> {
        match self {
            Self::Own(change) => change.commit().await,
            Self::Shared(change) => change.commit().await,
        }
    }
}
