use serde_json::json;

use super::device::{Gateway, Says};
use crate::harness::Server;

#[test]
fn a_peak_of_one_poll_is_in_the_years_view_after_a_restart() {
    let gateway = Gateway::start(&[Says::Tenths(100)]);
    let mut server = Server::start(&gateway.plant(&["poll_ms = 10\nhigh = 700"]));
    server.wait_for("unit-1", json!({ "gross": "10.0" }));
    gateway.script(1, &[Says::Tenths(6543), Says::Tenths(101)]);
    server.wait_for("unit-1", json!({ "gross": "10.1" }));
    server.stop();
    server.restart();

    for span in ["hour", "day", "week", "month", "year"] {
        let page = server.get(&format!("/trends/unit-1?span={span}")).body;
        assert!(page.contains("max 654.3 kg") && page.contains("High · 700"), "{span}");
    }
    let csv = server.get("/trends/unit-1/csv?span=year").body;
    assert!(csv.starts_with("\u{feff}from,seconds,\"min (kg)\"") && csv.contains(",654.3\r\n"), "{csv}");
    assert!(server.get("/trends/unit-1/csv?span=year&decimal=comma").body.contains(";654,3\r\n"));
}

#[test]
fn any_period_gets_a_page_or_a_reason() {
    let server = Server::start(&Gateway::start(&[Says::Nothing]).plant(&[""]));
    for to in [i64::MIN, 0, i64::MAX] {
        assert!(server.get(&format!("/trends/unit-1?span=year&to={to}")).body.contains("No values in this period"));
    }
    assert!(server.get("/trends/unit-1?span=decade").body.contains("must be one of minute"));
    assert_eq!(server.get("/trends/nobody").status, 404);
}
