//! The parameter tables in the docs are the firmware's.

#[test]
fn each_page_holds_its_models_table() {
    for (model, table) in [("dat1400", &stadera_wire::dat1400::TABLE), ("dat400", &stadera_wire::dat400::TABLE)] {
        let path = format!("{}/../../docs/instruments/{model}.md", env!("CARGO_MANIFEST_DIR"));
        let reference = table.reference().to_string();
        let page = std::fs::read_to_string(path).unwrap_or_default();
        assert!(page.contains(&reference), "put this table in docs/instruments/{model}.md:\n{reference}");
    }
}
