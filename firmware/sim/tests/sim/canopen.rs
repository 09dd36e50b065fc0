//! The CANopen node, in slcan's text and frames worked out from CiA 301.

use stadera_core::canopen::Eds;
use stadera_sim::Setup;

use crate::rig::Rig;

impl Rig {
    fn frames(pieces: &[Vec<u8>]) -> Vec<String> {
        let text = String::from_utf8(pieces.concat()).unwrap();
        text.split('\r').filter_map(|line| Some(line.strip_prefix('t')?.to_owned())).collect()
    }

    /// Sends a frame, and gives all that come in the next 200 ms.
    fn can(&mut self, frame: &str) -> Vec<String> {
        Self::frames(&self.ask(format!("t{}\r", frame.replace(' ', "")).as_bytes()))
    }

    #[track_caller]
    fn sdo(&mut self, request: &str, reply: &str) {
        let [request, reply] = [request, reply].map(|bytes| format!("{:0<16}", bytes.replace(' ', "")));
        let replies: Vec<_> =
            self.can(&format!("6058{request}")).into_iter().filter(|frame| frame.starts_with("585")).collect();
        assert_eq!(replies, [format!("5858{reply}")]);
    }
}

/// Node 5, with no heartbeat to get in the way.
fn node(setup: Setup) -> Rig {
    let mut rig = Rig::new([setup.address(5).with("load 756.8")]);
    rig.sdo("2B 1710 00 0000", "60 1710 00");
    rig
}

#[test]
fn it_boots_beats_and_obeys_nmt() {
    let mut rig = node(Setup::canopen());
    assert_eq!(rig.can("0002 8205"), ["705100"]);
    for (command, state) in [("0106", "7F"), ("0100", "05"), ("0205", "04")] {
        let beats = [rig.can(&format!("0002{command}")), Rig::frames(&rig.pass(1800))].concat();
        assert_eq!(beats, [format!("7051{state}"), format!("7051{state}")]);
    }
    assert!(rig.can("6058 4000100000000000").iter().all(|frame| frame.starts_with("705")));
    assert_eq!(rig.ask(b"t60\rxyz\rt6059000000000000000000\r").concat().iter().filter(|&&byte| byte == 7).count(), 3);
}

#[test]
fn sdo_reads_and_writes_whole_or_in_segments_and_says_what_is_wrong() {
    let mut rig = node(Setup::canopen().trade());
    for (request, reply) in [
        ("40 0010 00", "43 0010 00 94010700"),
        ("40 0120 01", "43 0120 01 901D0000"),
        ("40 0810 00", "41 0810 00 10000000"),
        ("60", "00 53746164657261"),
        ("70", "10 20444154203134"),
        ("60", "0B 3030"),
        ("21 0C20 01 04", "60 0C20 01"),
        ("0A 8813", "20"),
        ("1B 0000", "30"),
        ("40 0C20 01", "43 0C20 01 88130000"),
        ("40 0810 00", "41 0810 00 10000000"),
        ("70", "80 0810 00 00000305"),
        ("40 3620 01", "80 3620 01 00000206"),
        ("40 0120 02", "80 0120 02 11000906"),
        ("40 0920 01", "80 0920 01 01000106"),
        ("23 0120 01", "80 0120 01 02000106"),
        ("2B 1820 01", "80 1820 01 10000706"),
        ("2F 1820 01 0A", "80 1820 01 30000906"),
        ("2F 1020 01 02", "80 1020 01 22000008"),
        ("23 1110 01 6C6F6164", "80 1110 01 22000008"),
        ("23 1010 01", "80 1010 01 20000008"),
        ("A0 0010 00", "80 0010 00 01000405"),
        ("2B 0620 01 0A", "60 0620 01"),
        ("40 0A20 01", "43 0A20 01 901D0000"),
    ] {
        rig.sdo(request, reply);
    }
}

#[test]
fn pdos_go_on_a_timer_at_each_sync_or_after_a_conversion() {
    const WEIGHTS: &str = "1858901D0000901D0000";
    let mut rig = node(Setup::canopen());
    assert!(rig.can("0002 0105").is_empty() && rig.can("0800").is_empty());
    rig.sdo("2B 0018 05 3200", "60 0018 05");
    assert_eq!(Rig::frames(&rig.pass(200)), [WEIGHTS; 4]);
    rig.sdo("2F 0018 02 01", "60 0018 02");
    rig.sdo("2F 0118 02 00", "60 0118 02");
    rig.sdo("23 011A 03 20010120", "80 011A 03 42000406");
    rig.sdo("23 011A 01 08010120", "80 011A 01 41000406");
    rig.sdo("2F 011A 00 01", "60 011A 00");
    rig.sdo("23 011A 01 08010420", "60 011A 01");
    assert_eq!(rig.can("0800"), [WEIGHTS, "285100"]);
    assert_eq!(rig.can("0800\rt0800"), [WEIGHTS, "285100", WEIGHTS], "no conversion falls between the two");
    rig.run(&["input 2 on"]);
    assert_eq!(rig.can("0800"), [WEIGHTS, "285102"]);
    assert!(rig.can("0002 8005").is_empty() && rig.can("0800").is_empty());
}

#[test]
fn sync_takes_any_identifier_that_is_not_restricted() {
    let mut rig = node(Setup::canopen());
    let write = |id: u32| format!("23 0510 00 {:08X}", id.swap_bytes());
    for id in [0, 1, 0x7F, 0x101, 0x120, 0x180, 0x581, 0x5FF, 0x601, 0x67F, 0x6E0, 0x701, 0x7FF, 0x800, 0x4000_0080] {
        rig.sdo(&write(id), "80 0510 00 30000906");
    }
    for id in [0x80, 0x100, 0x181, 0x580, 0x600, 0x680, 0x6DF, 0x700, 0x8000_0400] {
        rig.sdo(&write(id), "60 0510 00");
    }
    rig.sdo("2F 0018 02 01", "60 0018 02");
    rig.can("0002 0105");
    assert_eq!((rig.can("0800").len(), rig.can("4000").len()), (0, 1));
}

#[test]
fn faults_come_and_go_as_emergencies() {
    let mut rig = node(Setup::canopen());
    for (command, emergency) in
        [("cell broken", "305021"), ("cell ok", "000000"), ("signal 4", "01F021"), ("signal 1", "000000")]
    {
        rig.line.command(rig.now, 0, &command.parse().unwrap()).unwrap();
        assert_eq!(Rig::frames(&rig.pass(1000)), [format!("0858{emergency}0000000000")], "{command}");
    }
    assert!(rig.can("6058 231110036C6F6164").contains(&"08581063210000000000".to_owned()));
}

#[test]
fn only_what_is_stored_survives_a_reset() {
    let mut rig = node(Setup::canopen());
    for (which, heartbeat, setpoint) in [("02", "0000", "00"), ("03", "0000", "07")] {
        rig.sdo("23 0C20 01 07", "60 0C20 01");
        rig.sdo(&format!("23 1010 {which} 73617665"), &format!("60 1010 {which}"));
        assert_eq!(rig.can("0002 8105"), ["705100"]);
        rig.sdo("40 1710 00", &format!("4B 1710 00 {heartbeat}"));
        rig.sdo("40 0C20 01", &format!("43 0C20 01 {setpoint}"));
    }
    rig.sdo("23 1110 01 6C6F6164", "60 1110 01");
    rig.run(&["power off", "power on"]);
    rig.sdo("40 1710 00", "4B 1710 00 E803");
    rig.sdo("40 0C20 01", "43 0C20 01");
}

#[test]
fn the_published_data_sheet_is_the_dictionarys() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/dat1400.eds");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, Eds.to_string()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == Eds.to_string(), "run this test with UPDATE_DOCS=1");
}
