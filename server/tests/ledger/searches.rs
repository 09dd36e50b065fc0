//! An auditor's searches, a weighing's page, voiding and totals.

use serde_json::{Value, json};
use stadera::ledger::{Capture, Source};

use super::books::{Books, SCALE};
use crate::harness::Server;

fn ids(server: &Server, query: &str) -> Vec<i64> {
    server.items(&format!("weighings?{query}")).iter().filter_map(|item| item["alibi_id"].as_i64()).collect()
}

#[test]
fn filters_find_exactly_their_weighings_and_pages_join_up() {
    let (server, ()) = Books::served(|books| {
        books.fill(7);
        let lot = Some("<b>Lot '7'</b>".to_owned());
        books
            .report(
                3,
                Capture { instrument: "other".into(), reference: lot, ..books.capture("3.0", Source::Commanded) },
            )
            .unwrap();
        books.wait(books.ledger.process_weighing(books.capture("9.0", Source::Observed))).unwrap();
        books.see(9, "1.0");
    });
    assert_eq!(ids(&server, "alibi_id=000003"), [3, 3]);
    assert_eq!(ids(&server, "alibi_id=3&instrument=other&from=&to="), [3]);
    assert_eq!(ids(&server, "reference=%3Cb%3Elot+%277%27%3C/b%3E"), [3]);
    assert_eq!(ids(&server, "instrument=%27+OR+1%3D1+--"), [0; 0]);
    assert_eq!(ids(&server, "order=newest&limit=1"), [9]);
    let process = server.items("weighings?kind=process");
    assert_eq!((process.len(), &process[0]["for_trade"], &process[0]["alibi_id"]), (1, &json!(false), &Value::Null));
    let gaps = server.items("gaps?instrument=scale");
    assert_eq!((gaps.len(), &gaps[0]["first_id"], &gaps[0]["last_id"]), (1, &json!(7), &json!(8)));

    let (mut found, mut after) = (Vec::new(), json!(0));
    while !after.is_null() {
        let page = server.get(&format!("/api/v1/weighings?instrument={SCALE}&kind=alibi&limit=4&after={after}")).json();
        found.push(page["items"].as_array().unwrap().iter().map(|item| item["alibi_id"].clone()).collect::<Vec<_>>());
        after = page["next"].clone();
    }
    assert_eq!(json!(found), json!([[0, 1, 2, 3], [4, 5, 6, 9]]));

    let page = server.get("/weighings").body;
    assert!(page.contains("Not for trade") && page.contains("2 alibi IDs are") && !page.contains("<b>Lot"), "{page}");
    let records = server.items("audit?order=newest&limit=1")[0]["seq"].as_i64().unwrap();
    (1..=records).for_each(|seq| assert_eq!(server.get(&format!("/records/{seq}")).status, 200));

    for query in [
        "alibi_id=960000",
        "alibi_id=1e3",
        "limit=0",
        "limit=1001",
        "from=1/2/2020",
        "alibi=3",
        "kind=a",
        "after=x",
        "limit=1&limit=2",
    ] {
        let reply = server.get(&format!("/api/v1/weighings?{query}"));
        assert_eq!((reply.status, reply.header("content-type")), (400, "application/problem+json"), "{query}");
    }
    let mistyped = server.get("/weighings?alibi_id=12a");
    assert!(mistyped.status == 400 && mistyped.body.contains("value=\"12a\"") && mistyped.body.contains("digits only"));
}

#[test]
fn a_page_finds_part_of_a_reference_in_any_case_and_an_instrument_by_its_name() {
    let (server, ()) = Books::served(|books| {
        for (id, reference) in (0..).zip([
            "ACME Srl / AB123CD",
            "Müller",
            "Mu\u{308}ller",
            "Muller",
            "lot [*]",
            "ΣΟΦΙΑ",
            "Straße",
            "STRASSE",
            "İzmir",
            "οδός",
        ]) {
            books
                .report(id, Capture { reference: Some(reference.into()), ..books.capture("1.0", Source::Commanded) })
                .unwrap();
        }
    });
    assert_eq!(ids(&server, "reference=M%C3%9CLLER"), [1, 2]);
    assert_eq!(ids(&server, "reference=%CF%83%CE%BF%CF%86%CE%B9%CE%B1"), [5]);
    assert_eq!([ids(&server, "reference=acme"), ids(&server, "reference_part=acme")], [vec![], vec![0]]);
    assert_eq!(ids(&server, "reference_part=%5B*"), [4]);
    for query in ["reference=STRASSE", "reference=stra%C3%9Fe", "reference_part=ASSE", "reference_part=%E1%BA%9E"] {
        assert_eq!(ids(&server, query), [6, 7], "{query}");
    }
    for query in ["reference=izmir", "reference=%C4%B0ZM%C4%B0R", "reference_part=IZM"] {
        assert_eq!(ids(&server, query), [8], "{query}");
    }
    assert_eq!(ids(&server, "reference=%CE%9F%CE%94%CE%8C%CE%A3"), [9]);

    let unit = "id = 'scale'\nname = 'Bilancia Più'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'";
    server.rewrite(&format!("{}[[instrument]]\n{unit}", Server::bus("line", "127.0.0.1:1")));
    assert_eq!(server.post("/api/v1/reload", json!({})).status, 200);
    for path in ["/weighings", "/exports/weighings"] {
        let found = server.get(&format!("{path}?reference=acme&instrument=bilancia+PI%C3%99")).body;
        assert!(found.contains("ACME Srl") && !found.contains("Muller"), "{found}");
    }
    let empty = server.get("/exports/bundle?from=2019-01-01&to=2019-01-31");
    assert!(empty.status == 303 && empty.header("location").contains("integrity?notice="), "{empty:?}");
    assert!(server.get("/totals").body.contains("totals?span=shift\""), "the running shift may be yesterday's");
}

#[test]
fn days_of_23_and_25_hours_hold_their_own_weighings() {
    // Each is recorded a second after its time. Rome's clocks changed on 29 March and 25 October 2020.
    let times = ["03-28T22:59:58", "03-28T22:59:59", "03-29T21:59:58", "03-29T21:59:59"];
    let autumn = ["10-24T21:59:58", "10-24T21:59:59", "10-25T22:59:58", "10-25T22:59:59"];
    let (server, ()) = Books::served(|books| {
        for (id, time) in (0..).zip(times.iter().chain(&autumn)) {
            books.set_clock(&format!("2020-{time}Z"));
            books.see(id, "0.1");
        }
    });
    assert_eq!(ids(&server, "from=2020-03-29&to=2020-03-29"), [1, 2]);
    assert_eq!(ids(&server, "from=2020-10-25&to=2020-10-25"), [5, 6]);
    assert_eq!(ids(&server, "from=2020-10-25T22:59:59Z&to=2020-10-26T00:00"), [6]);
}

#[test]
fn a_clock_stepped_back_keeps_the_order_is_audited_and_hides_nothing_from_a_search() {
    let (server, ()) = Books::served(|books| {
        for (id, time) in (0..).zip(["09:10", "09:40", "10:05", "09:05", "09:35", "10:20"]) {
            books.set_clock(&format!("2020-03-02T{time}:00Z"));
            books.see(id, "1.0");
        }
    });
    assert_eq!(ids(&server, ""), [0, 1, 2, 3, 4, 5]);
    let steps = server.items("audit?action=clock.stepped_back&order=newest");
    assert_eq!(steps[0]["details"], json!({ "from": "2020-03-02T10:05:01.000Z", "to": "2020-03-02T09:05:01.000Z" }));
    for (from, to, found) in
        [("09:00", "09:20", vec![0, 3]), ("09:30", "10:00", vec![1, 4]), ("09:38", "11:00", vec![1, 2, 5])]
    {
        assert_eq!(ids(&server, &format!("from=2020-03-02T{from}:00Z&to=2020-03-02T{to}:00Z")), found);
    }
    assert_eq!(server.cli(&["verify"]).code, Some(0));
}

#[test]
fn a_void_weighing_stays_on_record_and_leaves_the_totals() {
    let (server, seq) = Books::served(|books| {
        let seqs = [("04:30", 0, "0.1"), ("08:00", 1, "0.2"), ("09:00", 2, "500.0"), ("21:30", 4, "0.4")].map(
            |(time, id, net)| {
                books.set_clock(&format!("2020-03-02T{time}:00Z"));
                let capture = books.capture(net, Source::Observed);
                books.report(id, Capture { after: Some(capture.by), ..capture }).unwrap().weighing.seq
            },
        );
        books.wait(books.ledger.process_weighing(books.capture("7", Source::Observed))).unwrap();
        seqs[2]
    });
    let void =
        |seq: i64, reason: &str| server.post(&format!("/api/v1/weighings/{seq}/void"), json!({ "reason": reason }));
    assert_eq!([void(seq, " ").status, void(1, "no weighing").status], [409, 404]);
    let voided = void(seq, "Wrong lorry").json();
    assert!(voided["net"] == "500.0" && voided["voided_by"].is_i64(), "{voided}");
    assert_eq!(void(seq, "again").status, 409);
    assert!(server.get(&format!("/records/{seq}")).body.contains("is void: Wrong lorry"));

    let totals = server.items("totals?from=2020-03-02&to=2020-03-02");
    let row = |total: &Value| json!(["kind", "sum", "count", "voided", "missing"].map(|name| &total[name]));
    assert_eq!(
        totals.iter().map(row).collect::<Vec<_>>(),
        [json!(["alibi", "0.7", 3, 1, 1]), json!(["process", "7", 1, 0, 0])]
    );
    let sums = |query: &str| {
        let page = server.get(&format!("/totals?{query}")).body;
        page.split("<strong>")
            .filter_map(|rest| rest.split_once('<')?.0.parse().ok())
            .map(|sum: rust_decimal::Decimal| sum.to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(sums("span=shift&date=2020-03-02"), ["0.2", "0.4", "7"]);
    assert_eq!(sums("span=shift&date=2020-03-01"), ["0.1"], "the night shift runs into the next day");
    assert_eq!(sums("span=month&date=2020-03-31"), ["0.7", "7"]);
}
