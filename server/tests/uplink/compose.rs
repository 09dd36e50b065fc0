//! docker-compose.yml without containers: its own commands and files, with each port moved to loopback and each mount
//! to a folder of the test's.

use std::fs;
use std::net::SocketAddr;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use super::broker::{mosquitto, reserve, retained};
use crate::harness::{Process, eventually, request, run};

const TO_JSON: &str = "docker-compose --profile mqtt config > \"$0\" && \
                       \"${PYTHON:-python3}\" -c 'import json, sys, yaml; print(json.dumps(yaml.safe_load(sys.stdin)))' < \"$0\"";
const PORTS: [(&str, u16); 4] = [("stadera", 8080), ("instruments", 1800), ("instruments", 1801), ("mosquitto", 1883)];

struct Rehearsal {
    services: Value,
    folder: TempDir,
    addresses: [SocketAddr; PORTS.len()],
}

impl Rehearsal {
    fn moved(&self, text: &str) -> String {
        let mut text = text.replace("\n# [mqtt]\n# ", "\n[mqtt]\n");
        for ((service, port), to) in PORTS.into_iter().zip(self.addresses) {
            for host in [service, "0.0.0.0", "127.0.0.1"] {
                text = text.replace(&format!("{host}:{port}"), &to.to_string());
            }
            let listener = format!("user root\nlistener {} {}", to.port(), to.ip());
            text = text.replace(&format!("listener {port}"), &listener);
        }
        assert!(!text.contains("0.0.0.0"), "{text}");
        let root = self.folder.path().display();
        let folders = ["/etc/stadera", "/var/lib/stadera", "/mosquitto/config", "/mosquitto/data"];
        folders.iter().fold(text, |text, folder| text.replace(folder, &format!("{root}{folder}")))
    }

    fn mount(&self, service: &str) {
        for volume in self.services[service]["volumes"].as_array().unwrap() {
            let parts: Vec<_> = volume.as_str().unwrap().split(':').collect();
            let (source, target) = (Path::new(parts[0]), self.folder.path().join(&parts[1][1..]));
            fs::create_dir_all(&target).unwrap();
            for file in source.is_absolute().then(|| fs::read_dir(source).unwrap()).into_iter().flatten() {
                let file = file.unwrap();
                fs::write(target.join(file.file_name()), self.moved(&fs::read_to_string(file.path()).unwrap()))
                    .unwrap();
            }
        }
    }

    fn command(&self, words: &[Value]) -> Command {
        let words: Vec<_> = words.iter().map(|word| self.moved(word.as_str().unwrap())).collect();
        let program = Path::new(env!("CARGO_BIN_EXE_stadera")).parent().unwrap().display();
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).env("no_proxy", "*");
        command.env("PATH", format!("{program}:{}", std::env::var("PATH").unwrap()));
        command
    }

    fn start(&self, service: &str) -> Process {
        self.mount(service);
        Process::start(&mut self.command(self.services[service]["command"].as_array().unwrap()))
    }
}

/// Stops a script as a container's end would, so that its children go too.
struct Stopped(Process);

impl Drop for Stopped {
    fn drop(&mut self) {
        self.0.signal("TERM");
        self.0.wait();
    }
}

#[test]
#[ignore = "needs docker-compose, curl, mosquitto, its clients, and Python with PyYAML"]
fn the_composed_services_weigh_and_publish() {
    let folder = TempDir::new().unwrap();
    let mut convert = Command::new("sh");
    let ran =
        run(convert.args(["-c", TO_JSON]).arg(folder.path().join("yaml")).current_dir(env!("CARGO_MANIFEST_DIR")));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let services = serde_json::from_str::<Value>(&ran.stdout).unwrap()["services"].take();
    let stage = Rehearsal { services, folder, addresses: PORTS.map(|_| reserve()) };
    let [web, .., broker] = stage.addresses;

    let health = &stage.services["stadera"]["healthcheck"]["test"].as_array().unwrap()[1..];
    assert_ne!(run(&mut stage.command(health)).code, Some(0));
    stage.mount("mosquitto");
    let _broker = mosquitto(stage.moved("/mosquitto/config/mosquitto.conf").into(), broker);
    let (_instruments, _server) = (Stopped(stage.start("instruments")), stage.start("stadera"));
    eventually(|| run(&mut stage.command(health)), |ran| ran.code == Some(0));

    let create = "stadera token create tester --role auditor --config /etc/stadera/plant.toml";
    let token = run(&mut stage.command(&create.split(' ').map(Value::from).collect::<Vec<_>>())).stdout;
    let bearer = format!("Bearer {}", token.trim());
    let items = |list: &str| {
        let reply = request("GET", &format!("http://{web}/api/v1/{list}"), &[("Authorization", &bearer)], "");
        reply.unwrap().json()["items"].as_array().unwrap().clone()
    };
    eventually(|| items("instruments"), |all| all.len() == 2 && all.iter().all(|each| each["state"] == "ok"));
    let weighings = eventually(|| items("weighings?kind=alibi"), |all| !all.is_empty());
    eventually(|| retained(broker, "compose/head"), |head| head["seq"].as_i64() >= weighings[0]["seq"].as_i64());
}
