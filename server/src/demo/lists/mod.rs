//! The vehicles, customers and products of the built-in plant.

use crate::gate::{Import, Lists};
use crate::tickets::By;

const FILES: [&[u8]; 3] =
    [include_bytes!("vehicles.csv"), include_bytes!("customers.csv"), include_bytes!("products.csv")];

pub(crate) async fn fill_lists(lists: &Lists) -> anyhow::Result<()> {
    for (by, file) in By::ALL.into_iter().zip(FILES) {
        lists.import("demo", &Import::read(by, file)?, false).await?;
    }
    Ok(())
}
