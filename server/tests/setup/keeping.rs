//! An edit leaves the rest of the plant file as its author saved it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::{Site, notice};

const BEFORE: &str = r#"# Caffè, by hand
[server]
listen = '127.0.0.1:0'

[[bus]]
id = "line"   # the only one
serial = "no-port"

# The silos
[[instrument]]
  id = 'a'
  hoist.limit = 900
  bus = "line"
  model = "dat400"
  hoist.rated_load = 1_000
  name   =   'Old'   # as on the door
  area = "Yard" # goes with its line
  protocol = "modbus-rtu"
# trade = true

# About b
[[instrument]]
id = "b"
bus = "line"
model = "dat400"
# within b
protocol = "modbus-rtu"
address = 2
[instrument.hoist]
rated_load = 5

# The end"#;

const AFTER: &str = r#"# Caffè, by hand
[server]
listen = '127.0.0.1:0'

[[bus]]
id = "line"   # the only one
serial = "no-port"

# The silos
[[instrument]]
  id = 'a'
  hoist.limit = 950.5
  bus = "line"
  model = "dat400"
  hoist.rated_load = 1_000
  name   =   "New"   # as on the door
  protocol = "modbus-rtu"
  high = 800
# trade = true

# About b
# within b

# The end

[[bus]]
id = "spare"
tcp = "127.0.0.1:1"
"#;

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn comments_order_encoding_and_line_ends_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 8] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("[server]\n", "[server]\r\n").replace("id = 'a'", "id\u{a0}= 'a'").into(),
        |text| format!("{text}\x1a").into(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| text.chars().map(|letter| letter as u8).collect(),
    ];
    let mut site = Site::start("");
    for (number, saved) in forms.into_iter().enumerate() {
        site.rewrite(&saved(BEFORE));
        site.save("/plant/instrument/a", &[("name", "New"), ("area", ""), ("high", "800"), ("hoist.limit", "950,5")]);
        assert!(site.remove("/plant/instrument/b").contains("removed"));
        // No instrument is on it, so nothing connects there.
        site.save("/plant/bus", &[("id", "spare"), ("tcp", "127.0.0.1:1")]);
        let bytes = fs::read(site.server.path("plant.toml")).unwrap();
        assert!(bytes == saved(AFTER), "form {number}:\n{}", String::from_utf8_lossy(&bytes));
        site.save("/plant/instrument/a", &[("name", "Ã¨ 秤")]);
        assert_eq!(site.config().instruments[0].name, "Ã¨ 秤", "form {number}");
    }
}

#[test]
fn a_table_can_be_edited_in_each_of_tomls_forms() {
    let keys = ["id = 'a'", "bus = 'line'", "model = 'dat400'", "protocol = 'modbus-rtu'"];
    let headed = format!("[[instrument]]\n{}\n", keys.join("\n"));
    let mut site = Site::start("");
    for unit in [
        format!("{headed}hoist = {{ limit = 4, rated_load = 5 }}\n"),
        format!("{headed}hoist.limit = 4\nhoist.rated_load = 5\n"),
        format!("{headed}[instrument.hoist]\nlimit = 4\nrated_load = 5"),
        format!("instrument = [\n  {{ hoist = {{ rated_load = 5, limit = 4 }}, {} }}, # note\n]\n", keys.join(", ")),
    ] {
        site.rewrite(format!("bus = [{{ id = 'line', serial = 'no-port' }}]\n{unit}").as_bytes());
        site.save("/plant/instrument/a", &[("hoist.limit", ""), ("hoist.group", "M5"), ("name", "A")]);
        let hoist = site.config().instruments[0].hoist.clone().unwrap();
        assert_eq!((hoist.limit, hoist.group.unwrap().iso, hoist.rated_load), (None, "M5", 5.into()), "{unit}");
        site.save("/plant/instrument/a", &[("hoist.rated_load", ""), ("hoist.group", "")]);
        assert!(!site.file().contains("hoist"), "{}", site.file());
        let form = site.new_instrument("dat400/modbus-rtu");
        assert_eq!(site.send(&form, &[("bus", "line"), ("address", "2")]).status, 303);
        site.remove("/plant/instrument/a");
        assert_eq!(site.config().instruments.iter().map(|unit| &unit.id).collect::<Vec<_>>(), ["dat400-1"]);
        site.remove("/plant/instrument/dat400-1");
        assert_eq!(site.config().buses.len(), 0, "{}", site.file());
    }
}

#[test]
fn the_comments_in_a_list_of_members_outlast_it() {
    let unit = |id: u8| {
        format!(
            "[[instrument]]\nid = 'u{id}'\nbus = 'line'\nmodel = 'dat400'\nprotocol = 'modbus-rtu'\naddress = {id}\n"
        )
    };
    let adder = "[[adder]]\nid = 'sum'\nmembers = [\n  'u2', # north\n  'u1',\n]\n";
    let mut site =
        Site::start(&format!("[[bus]]\nid = 'line'\nserial = 'no-port'\n{}{adder}", [1, 2, 3].map(unit).concat()));
    site.save("/plant/adder/sum", &[]);
    assert!(site.file().ends_with(adder));
    site.save("/plant/adder/sum", &[("members", "u2"), ("members", "u3")]);
    assert!(site.file().ends_with("# north\nmembers = [\"u2\", \"u3\"]\n"), "{}", site.file());
}

#[test]
fn a_link_and_the_mode_are_kept_and_a_read_only_file_is_left_alone() {
    let mut site = Site::start("[[bus]]\nid = 'line'\nserial = 'no-port'\n");
    let real = site.server.path("etc/real.toml");
    fs::create_dir(site.server.path("etc")).unwrap();
    fs::rename(site.server.path("plant.toml"), &real).unwrap();
    symlink("etc/real.toml", site.server.path("plant.toml")).unwrap();
    fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
    site.save("/plant/bus/line", &[("baud", "19200")]);
    assert!(site.server.path("plant.toml").is_symlink() && site.file().ends_with("baud = 19200\n"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);

    fs::set_permissions(&real, Permissions::from_mode(0o440)).unwrap();
    let reply = site.fill("/plant/bus/line", &[("baud", "9600")]);
    assert!(reply.status == 409 && notice(&reply.body).contains("cannot write"), "{}", notice(&reply.body));
    assert_eq!(site.server.items("audit?action=config.edited").len(), 1);
    assert_eq!(site.server.path("etc").read_dir().unwrap().count(), 1);
}
