use super::*;

/// Each entry's fields that have a value, joined by slashes.
fn read(by: By, file: impl AsRef<[u8]>) -> Vec<String> {
    let fields = |entry: ListEntry| [Some(entry.name), entry.code, entry.customer, entry.product, entry.note];
    let entries = Import::read(by, file.as_ref()).unwrap().entries.into_values();
    entries.map(|entry| fields(entry).into_iter().flatten().collect::<Vec<_>>().join("/")).collect()
}

fn refusal(by: By, file: impl AsRef<[u8]>) -> String {
    Import::read(by, file.as_ref()).unwrap_err().into()
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let plain = "plate,customer\nAB 123 CD,\"Caffè, Müller\"\nM-XY 42,\n";
    let files: [Vec<u8>; 9] = [
        plain.into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        "\u{feff}Targa\tCliente\r\nAB 123 CD\tCaffè, Müller\r\nM-XY 42\t"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        b"Kunde;Kfz-Kennzeichen;Tara\rCaff\xE8, M\xFCller;AB 123 CD;12.500\r;M-XY 42;9.800\r".into(),
        "sep=|\nPLATE|Customer\nAB 123 CD|Caffè, Müller\nM-XY 42|\n".into(),
        "Vehicles;;\nas of March;;\n;;\n;Plate;Customer\n\n; AB\u{a0}123  CD ;Caffe\u{300}, Müller\n;;\n;M-XY 42;\n"
            .into(),
        "AB 123 CD;Caffè, Müller\nM-XY 42;\n".into(),
        format!("{plain}{plain}").into(),
        "\"plate\";\"customer\";\n\"=\"\"AB 123 CD\"\"\";\"Caffè, Müller\";\n\"M-XY 42\";\"\";\n".into(),
    ];
    for file in files {
        assert_eq!(read(By::Vehicle, &file), ["AB 123 CD/Caffè, Müller", "M-XY 42"], "{}", file.escape_ascii());
    }
}

#[test]
fn a_comma_in_a_file_of_one_column_is_part_of_the_name() {
    for file in
        ["Prodotto\nGhiaia 0,5\nSabbia\n", "Ghiaia 0,5\nSabbia", "\"Ghiaia 0,5\"\nSabbia", "Ghiaia 0,5;\nSabbia;"]
    {
        assert_eq!(read(By::Product, file), ["Ghiaia 0,5", "Sabbia"], "{file}");
    }
}

#[test]
fn codes_need_no_heading_on_either_side() {
    for file in ["007;Rossi Srl\nK12;Bauer", "Rossi Srl,007\nBauer,K12", "Kd.-Nr.;Firma\n'007;Rossi Srl\nK12;Bauer"] {
        assert_eq!(read(By::Customer, file), ["Bauer/K12", "Rossi Srl/007"], "{file}");
    }
}

#[test]
fn a_bad_file_is_refused_by_its_row() {
    let long = format!("name\n\n\n{}", "x".repeat(101));
    let many: String = (0..=MAX_ENTRIES).map(|number| format!("N{number}\n")).collect();
    for (file, why) in [
        ("name,code\nRossi, Mario,12\n", "row 2: it has 3 cells"),
        ("name;code\nRossi;1\n\n;2\n", "row 4: the name is missing"),
        ("name;code\nRossi;1\nROSSI;2\n", "row 3: ROSSI is in row 2 too"),
        ("name;code\nRossi;1\nBauer;1\n", "row 3: the code 1 is in row 2 too"),
        ("name;note\nRossi;\"late\nBauer;x\n", "row 2: a quotation mark"),
        ("Rossi, Mario\nBauer, Eva\n", "row 1 has no heading"),
        ("Ghiaia 0,5\nGhiaia 0,8\nSabbia\n", "row 1 has no heading"),
        ("Our price list\n10,Rossi\n20,Bauer\n", "row 1 has no heading"),
        ("Targa\nAB123CD\n", "row 1 has no heading"),
        (long.as_str(), "row 4: the name must be one line"),
        (many.as_str(), "row 5001: a list holds at most"),
        ("name;code\n;\n", "no entries"),
        ("", "no entries"),
        ("PK\u{3}\u{4}", "workbook"),
        ("name\n\u{1b}@", "not a CSV"),
    ] {
        let refusal = refusal(By::Customer, file);
        assert!(refusal.contains(why), "{refusal}");
    }
    assert!(refusal(By::Vehicle, "AB123CD;12500\n").contains("no heading"), "a tare must not become a customer");
}

#[test]
fn a_heading_that_could_mean_two_things_loses_no_name() {
    assert_eq!(read(By::Customer, "Kunde;Name\n1001;Meier"), ["Meier/1001"]);
    assert_eq!(read(By::Product, "Articolo;Descrizione\nA12;Sabbia"), ["Sabbia/A12"]);
    assert_eq!(read(By::Product, "Product;Description\nSand;Washed"), ["Sand"]);
    assert!(refusal(By::Product, "Sand\nKies\nMaterial\nBeton").contains("row 1 has no heading"));
    assert_eq!(read(By::Product, "Product\nSand\nMaterial"), ["Material", "Sand"]);
    assert_eq!(read(By::Product, "As of March\n\nMaterial\nSand"), ["Sand"]);
}
