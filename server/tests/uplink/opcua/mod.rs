//! The OPC UA server. Its client is asyncua, in the scripts beside this file.

use crate::harness::Server;

#[cfg(not(feature = "opcua"))]
#[test]
fn a_build_without_the_server_refuses_its_table() {
    let server = Server::start("");
    server.rewrite("[opcua]\n");
    let checked = server.cli(&["check"]);
    assert!(checked.code != Some(0) && checked.stderr.contains("built without its OPC UA server"), "{checked:?}");
}

#[cfg(feature = "opcua")]
mod built {
    use std::net::{TcpListener, TcpStream};

    use serde_json::json;

    use super::Server;
    use crate::harness::{eventually, python, run, stadera};

    fn script(name: &str) {
        let mut command = python(&format!("server/tests/uplink/opcua/{name}.py"));
        let ran = command.arg(env!("CARGO_BIN_EXE_stadera")).env("PYTHONDONTWRITEBYTECODE", "1").output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    }

    #[test]
    #[ignore = "needs asyncua"]
    fn asyncua_browses_reads_subscribes_and_follows_a_reload() {
        script("reading");
    }

    #[test]
    #[ignore = "needs asyncua"]
    fn asyncua_is_trusted_signs_in_commands_and_is_refused() {
        script("security");
    }

    #[test]
    #[ignore = "needs asyncua"]
    fn the_first_read_of_the_docs_works_on_the_demo() {
        script("demo");
    }

    #[test]
    fn a_port_that_is_taken_is_an_alarm_until_it_is_free() {
        let other = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = other.local_addr().unwrap();
        let server = Server::start(&format!("[opcua]\nlisten = '{address}'\n"));
        let alarms = eventually(|| server.items("alarms"), |all| !all.is_empty());
        assert!(alarms[0].to_string().contains(&format!("cannot listen at {address}")), "{alarms:?}");
        drop(other);
        server.wait_at("opcua", json!({ "url": format!("opc.tcp://{address}"), "trouble": null }));
        server.rewrite("");
        assert_eq!(server.cli(&["reload"]).code, Some(0));
        eventually(|| TcpStream::connect(address).is_ok(), |is_open| !is_open);
    }

    #[test]
    fn each_mistake_in_its_table_is_named() {
        let folder = tempfile::TempDir::new().unwrap();
        let path = folder.path().join("plant.toml");
        let unit = |id: &str, address: u8| {
            format!(
                "[[instrument]]\nid = '{id}'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-rtu'\naddress = {address}\n"
            )
        };
        let clashing = Server::bus("line", "127.0.0.1:1") + &unit("silo", 1) + &unit("silo.Net", 2);
        for (keys, words) in [
            ("listen = '4840'", "like \"0.0.0.0:4840\""),
            ("listen = '0.0.0.0:8080'", "already listens at 127.0.0.1:8080"),
            ("listen = '0.0.0.0:502'\n[modbus_server]\nlisten = '0.0.0.0:502'", "already listens at 0.0.0.0:502"),
            ("host = 'opc.tcp://scales:4840'", "with no port"),
            ("anonymus = true", "anonymous"),
            (&clashing, "could also name a part of \"silo\""),
        ] {
            std::fs::write(&path, format!("[opcua]\n{keys}\n")).unwrap();
            let checked = run(stadera(&["check", "--config"]).arg(&path));
            assert!(checked.code != Some(0) && checked.stderr.contains(words), "{keys}: {checked:?}");
        }
    }
}
