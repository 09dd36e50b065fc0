//! `/metrics`.

use std::process::Command;

use super::Site;
use crate::harness::{Server, request, run};

const NET: &str = r#"instrument_value{instrument="unit",quantity="net",unit="kg"}"#;

#[test]
fn a_value_is_there_only_while_it_is_good() {
    let mut site = Site::start("");
    let weighing = site.weigh();
    site.wait_for_metric(NET, "110.0");
    let number = |series| site.metric(series).unwrap().parse::<i64>().unwrap();
    assert!(number("ledger_records_total") >= weighing["seq"].as_i64().unwrap());
    assert!(number(r#"polls_total{instrument="unit"}"#) > 0);

    site.scale.run(0, "cell broken").unwrap();
    site.wait_for_metric(r#"instrument_state{instrument="unit",bus="line",state="fault"}"#, "1");
    site.wait_for_metric(r#"alarms_active{priority="high"}"#, "1");
    assert_eq!(site.metric(NET), None);
    assert_eq!(request("GET", &format!("{}/metrics", site.server.url), &[], "").unwrap().status, 401);
}

#[test]
#[ignore = "needs promtool"]
fn promtool_finds_nothing_to_mend() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let site = Site::start("");
    let awkward = r#"unit = 'k"g\'"#;
    let dead = "[[instrument]]\nid = 'dead'\nbus = 'silent'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'";
    let address = silent.local_addr().unwrap().to_string();
    let bus = Server::bus("silent", &address);
    site.server.rewrite(&format!("[mqtt]\nurl = 'mqtt://{address}'\n{}{awkward}\n{bus}{dead}", site.plant));
    site.server.process.signal("HUP");
    site.wait_for_metric(&NET.replace("kg", r#"k\"g\\"#), "100.0");
    let page =
        crate::harness::eventually(|| site.server.get("/metrics").body, |page| page.contains("fault=\"timeout\""));
    std::fs::write(site.server.path("metrics"), page).unwrap();
    let ran = run(Command::new("sh").args(["-c", "promtool check metrics < metrics"]).current_dir(&site.server.folder));
    assert_eq!((ran.code, ran.stderr.as_str()), (Some(0), ""));
}
