//! The lists, through the API.

use std::fs;

use serde_json::json;

use crate::harness::{Reply, Server};

fn import(server: &Server, path: &str, file: &str) -> Reply {
    server.send("POST", &format!("/api/v1/lists/{path}"), &[], file)
}

#[test]
fn an_import_is_whole_or_absent_and_on_record() {
    let server = Server::start("");
    server.post("/api/v1/lists/customers", json!({ "name": "rossi", "note": "Pays cash" }));
    let done = import(&server, "customers/csv", "Codice;Ragione sociale;Città\n1;Rossi;Roma\n2;Bauer;Bolzano\n").json();
    assert_eq!([&done["added"], &done["changed"], &done["ignored_columns"]], [&json!(1), &json!(1), &json!(["Città"])]);
    let before = server.items("lists/customers");
    assert_eq!(
        before[1],
        json!({ "name": "Rossi", "code": "1", "note": "Pays cash", "customer": null, "product": null })
    );

    for (file, status, why) in
        [("name;code\nNew;3\n;4\n", 400, "row 3"), ("name;code\nNew;2\n", 409, "both have the code 2")]
    {
        let refused = import(&server, "customers/csv", file);
        assert!(refused.status == status && refused.body.contains(why), "{refused:?}");
    }
    assert_eq!(server.items("lists/customers"), before);
    assert_eq!(import(&server, "customers/csv?replace=true", "Bauer").json()["removed"], 1);
    assert_eq!(server.post("/api/v1/lists/customers/remove", json!({ "name": "BAUER" })).status, 200);
    let audit = server.items("audit?action=list&order=oldest");
    let said: Vec<_> =
        audit.iter().map(|entry| entry["message"].as_str().unwrap().replace("Customers: ", "")).collect();
    assert_eq!(said, ["rossi added", "1 added, 1 changed, 0 removed", "Rossi removed", "Bauer removed"]);
}

#[test]
fn an_export_holds_no_formula_and_comes_back_as_it_was() {
    let server = Server::start("");
    for (name, code) in [("=1+1", "007"), ("a;@b \"c\"", "3-4"), ("'t Hoekje", "-5"), ("<b>Müller</b>", "12")] {
        assert_eq!(server.post("/api/v1/lists/vehicles", json!({ "name": name, "code": code })).status, 200);
    }
    for query in ["", "?semicolons=true"] {
        let file = server.get(&format!("/api/v1/lists/vehicles/csv{query}")).body;
        assert!(file.contains("\n'=1+1") && file.contains("'007") && file.contains(";'@b"), "{file}");
        let back = import(&server, "vehicles/csv?replace=true", &file).json();
        assert_eq!([&back["entries"], &back["added"], &back["changed"], &back["removed"]], [4, 0, 0, 0]);
    }
    for page in ["/lists/vehicles", "/gate"] {
        assert!(server.get(page).body.contains("&#60;b&#62;Müller"), "{page}");
    }
}

#[test]
fn damaged_lists_stop_nothing_else_and_come_back_from_a_backup() {
    let mut server = Server::start("");
    import(&server, "products/csv", "Sand\nGravel");
    let copy = server.path("copy").display().to_string();
    assert_eq!(server.cli(&["backup", "--output", &copy]).code, Some(0));
    server.stop();
    fs::write(server.path("data/lists.db"), [0xFF; 4096]).unwrap();
    server.restart();
    assert_eq!(server.get("/gate").status, 200);
    assert!(server.get("/api/v1/lists/products").body.contains("restore it from a backup"));
    server.stop();
    assert_eq!(server.cli(&["restore", &copy]).code, Some(0));
    server.restart();
    assert_eq!(server.items("lists/products").len(), 2);
}
