//! JSON with one value a line, as lists and bundles are exported.

pub(super) fn json_lines(values: &[impl serde::Serialize]) -> serde_json::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    values.iter().try_for_each(|value| push_line(&mut bytes, value))?;
    Ok(bytes)
}

pub(super) fn push_line(bytes: &mut Vec<u8>, value: &impl serde::Serialize) -> serde_json::Result<()> {
    serde_json::to_writer(&mut *bytes, value)?;
    bytes.push(b'\n');
    Ok(())
}
